"""A sheet that comes back unedited changes no byte, and one with an edited cell changes just that."""

import gzip
import random
import shutil
import subprocess
from itertools import pairwise
from pathlib import Path

import pyoxigraph
import pytest

import frsad
from support import ROOT, swept
from work_sheets import WorkSheet

COAR = "releases/coar-new.ttl.gz"
RDF = [
    "releases/coar-old.rdf.gz",
    "workbooks/voc4cat.ttl",
    "mads/iso639-1.rdf",
    "mads/lod_loc_term_found.rdf",
    "mads/sh2002003586.jsonld",
    "skos/MulDiCat.rdf",
    "skos/academic-disciplines.jsonld",
    "skos/ateco-2007.ttl",
    "skos/new-data-theme-skos-ap-act.rdf",
    "skos/old-data-theme-skos-ap-act.rdf",
    "skos/stw-skos.ttl",
    "skos/subdivisions-new.ttl",
    "skos/unesco-thesaurus.nt.gz",
    "skos/mop-iaml.ttl",
    "ontologies/bibframe.rdf",
]
ALIGNED = [
    f"alignments/{pair}/{side}.rdf.gz"
    for pair in ("arch1_defc-pactols", "arch4_pactols-parthenos", "cult1_idai-parthenos", "dhcs1_dha-unesco")
    for side in ("source", "target")
]
# These must be converted or repaired before they can be edited.
OTHERS = [
    "sheets/UAT.csv",
    "sheets/bibil-concepts.csv",
    "sheets/excel2skos-use-case-1.xlsx",
    "marc/lcsh-5000.mrc",
    "marc/lc-names-100.mrc",
    "skos/nievre_thesaurus_omt_skos.rdf",
]


def copy_of(source):
    name = source.name.removesuffix(".gz")
    content = source.read_bytes()
    Path(name).write_bytes(content if name == source.name else gzip.decompress(content))
    return name


def check_unedited(file, sheet):
    before = Path(file).read_bytes()
    copy = f"copy{Path(file).suffix}"
    result = frsad.apply(file, sheet, copy)
    assert (result.changes, result.left) == ((), ())
    assert Path(copy).read_bytes() == before


def texts_and_links(file):
    """The statements by an independent parser, with all blank nodes alike."""
    quads = pyoxigraph.parse(path=file, base_iri="https://example.org/", lenient=True)
    return {tuple("_" if isinstance(node, pyoxigraph.BlankNode) else node for node in quad.triple) for quad in quads}


def difference(file, sheet):
    """Apply a sheet to a copy, and return the removed and the added statements."""
    result = frsad.apply(file, sheet.save("edited.csv"), "edited.ttl")
    assert result.left == ()
    assert frsad.apply("edited.ttl", "edited.csv").render() == "", "the second time changes nothing"
    before, after = texts_and_links("unedited.ttl"), texts_and_links("edited.ttl")
    return before - after, after - before


def check_one_text(file, rng, kinds):
    """Only statements of that very text change: one, or one for each way in which the file repeats it."""
    sheet = WorkSheet("work.csv")
    cells = [
        (row, heading)
        for row in sheet.rows
        for heading, text in row.items()
        if heading.startswith(kinds) and text and "\n" not in text and text[0] != "'"
    ]
    if not cells:
        return None
    row, heading = rng.choice(cells)
    old = row[heading]
    row[heading] = new = f"Zz {' '.join(old.split(' ')[:1])}"
    removed, added = difference(file, sheet)
    assert {(s, p) for s, p, _ in removed} == {(s, p) for s, p, _ in added}
    assert {" ".join(o.value.split()) for _, _, o in removed} == {" ".join(old.split())}
    assert {o.value for _, _, o in added} == {new}
    assert len(removed) == len(added)
    return len(added)


def check_one_link(file, rng):
    """A term without narrower or related terms goes to a sibling."""
    sheet = WorkSheet("work.csv")
    named = {line for row in sheet.rows for line in f"{row['Broader']}\n{row['Related']}".split("\n")}
    leaves = [row for row in sheet.rows if row["Broader"] and "\n" not in row["Broader"] and not row["Related"]]
    leaves = [row for row in leaves if named.isdisjoint(filter(None, list(row.values())[1:3]))]
    pairs = [pair for pair in pairwise(leaves) if pair[0]["Broader"] == pair[1]["Broader"]]
    if not pairs:
        return None
    row, sibling = rng.choice(pairs)
    row["Broader"] = sibling[sheet.id]
    removed, added = difference(file, sheet)
    ends = [pyoxigraph.NamedNode(one[sheet.id]) for one in (row, sibling)]
    assert {(s, o) for s, _, o in added} <= {(ends[0], ends[1]), (ends[1], ends[0])}
    assert all(ends[0] in (s, o) for s, _, o in removed)
    assert sorted(p.value for _, p, _ in removed) == sorted(p.value for _, p, _ in added)
    return len(added)


def check(file):
    rng = random.Random(29)
    for sheet in ("work.xlsx", "work.csv"):
        assert frsad.sheet(file, sheet) == len(WorkSheet(sheet).rows) > 0
        check_unedited(file, sheet)
    frsad.apply(file, "work.csv", "unedited.ttl")
    labels = check_one_text(file, rng, ("Label", "Title"))
    notes = check_one_text(file, rng, ("Definition", "Scope note"))
    return labels, notes, check_one_link(file, rng)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["topics.ttl", *swept("names.ttl", "schemes.ttl", "works.ttl")])
def test_the_examples(name):
    assert set(check(copy_of(ROOT / "examples" / name))) - {None} == {1}


@pytest.mark.slow
@pytest.mark.sweep
def test_coar_has_each_label_plainly_and_as_a_nomen(corpus):
    assert check(copy_of(corpus / COAR)) == (2, 1, 1)
    assert len(WorkSheet("work.csv").rows) == 71 - 6  # the file has six concepts with the status Deprecated


@pytest.mark.sweep
@pytest.mark.parametrize("name", [*RDF, *ALIGNED, *OTHERS])
def test_every_vocabulary_of_the_corpus(corpus, name):
    file = "converted.ttl"
    if name in OTHERS:
        frsad.convert(corpus / name, file, namespace="https://example.org/t/", repair=True)
    else:
        file = copy_of(corpus / name)
    if name == "skos/mop-iaml.ttl":  # it is Turtle only as far as line 2063
        Path(file).write_bytes(b"\n".join(Path(file).read_bytes().split(b"\n")[:2063]))
    labels, notes, links = check(file)
    assert (labels in (1, 2, 3, 4), notes in (None, 1), links in (None, 1, 2)) == (True, True, True)


@pytest.mark.sweep
@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
@pytest.mark.parametrize("name", [COAR, "skos/stw-skos.ttl", "skos/ateco-2007.ttl", "skos/unesco-thesaurus.nt.gz"])
def test_a_sheet_that_libreoffice_has_saved(corpus, name, tmp_path):
    file = copy_of(corpus / name)
    as_csv = "csv:Text - txt - csv (StarCalc):59,34,76"  # with semicolons, in UTF-8
    for kind, targets in (("xlsx", ["xlsx", "ods", as_csv]), ("csv", ["xlsx", as_csv])):
        frsad.sheet(file, f"work.{kind}")
        for target in targets:
            command = ["soffice", f"-env:UserInstallation={tmp_path.as_uri()}/profile", "--headless"]
            if kind == "csv":
                command.append("--infilter=CSV:44,34,76,1,,0,false,true")  # it detects dates and numbers
            subprocess.run([*command, "--convert-to", target, "--outdir", kind, f"work.{kind}"], check=True)
            check_unedited(file, f"{kind}/work.{target.partition(':')[0]}")
