"""Real MARC, MADS and spreadsheets, and real releases. The expected figures are counted here by other means."""

import csv
import re
import string
import unicodedata
from collections import Counter
from pathlib import Path

import openpyxl
import pymarc
import pyoxigraph
import pytest
import rdflib
from rdflib import RDF, SKOS

from frsad.rdf.prefixes import term
from frsad.rdf.terms import Literal
from sites import Page
from support import EX, canonical, objects


def values(graph, curie):
    return [(s, o) for s, p, o in graph if p == term(curie)]


def texts(nodes):
    return sorted(Literal.of(node).text for node in nodes)


def concepts(graph):
    return {s for s, o in values(graph, "rdf:type") if o == term("skos:Concept")}


def words(text):
    return "".join(filter(str.isalnum, unicodedata.normalize("NFC", text)))


@pytest.mark.sweep
def test_lcsh_is_converted_whole(converted, corpus):
    file = corpus / "marc" / "lcsh-5000.mrc"
    graph, records = converted(file), list(pymarc.MARCReader(file.read_bytes()))
    fields = [(record["001"].data.replace(" ", ""), field) for record in records for field in record.fields]
    expected = {
        kind: Counter(
            (
                f"<http://id.loc.gov/authorities/subjects/{number}>",
                words("".join(v for c, v in field if c not in "wi5")),
            )
            for number, field in fields
            if field.tag[0] == tag and wanted(field.get("w", "")[:1])
        )
        for kind, tag, wanted in (
            ("skosxl:prefLabel", "1", lambda _: True),
            ("skosxl:altLabel", "4", lambda _: True),
            ("skos:broader", "5", lambda code: code == "g"),
            ("skos:related", "5", lambda code: code != "g"),
        )
    }
    assert [found.total() for found in expected.values()] == [5000, 1226, 920, 981 - 920]
    assert len(concepts(graph)) == 5000
    names = dict(values(graph, "skosxl:literalForm") + values(graph, "skos:prefLabel"))
    names |= {thema: names[nomen] for thema, nomen in values(graph, "skosxl:prefLabel")}
    for kind, found in expected.items():
        assert Counter((s, words(Literal.of(names[o]).text)) for s, o in values(graph, kind)) == found


@pytest.mark.sweep
def test_lcsh_validates_and_publishes_in_one_command_each(frsad, corpus, tmp_path):
    file = corpus / "marc" / "lcsh-5000.mrc"
    assert frsad("validate", file).status == 0
    assert "Published 5,001 pages" in frsad("publish", file, "-o", "site", "--formats", "turtle").err
    assert "Children's literature, Central American" in Page(tmp_path / "site" / "sh2009004630.html").text


@pytest.mark.parametrize("pattern", ["marc/[!l]*.*", "marc/lc-names*", "marc/mixed/*", "mads/*"])
@pytest.mark.sweep
def test_all_other_files_convert(frsad, corpus, pattern):
    files = sorted(corpus.glob(pattern))
    assert files
    for file in files:
        outcome = frsad("convert", file)
        assert (outcome.status, any(name in outcome.out for name in ("Label", "notation", "P10223"))) == (0, True), file


def retag(entry):
    return re.sub(rb"^500", b"650", entry[0])


def test_marc8_and_utf8_give_the_same_headings(frsad, corpus):
    """Their headings are all ASCII. So their notes, which have the whole character set, are made subjects too."""
    files = [corpus / "marc" / name for name in ("brkrtest.mrc", "brkrtest_UTF8.mrc")]
    assert frsad("convert", files[0]).out == frsad("convert", files[1]).out != ""
    for file in files:
        records = [raw + b"\x1d" for raw in file.read_bytes().split(b"\x1d")[:-1]]
        retagged = (
            raw[:24] + re.sub(rb"(?s)\d{12}", retag, raw[24:], count=raw.index(b"\x1e") // 12 - 2) for raw in records
        )
        Path(file.name).write_bytes(b"".join(retagged))
    marc8, utf8 = (frsad("convert", file.name).out for file in files)
    assert marc8 == utf8
    assert len(set(marc8) - set(string.printable)) > 50


def test_one_column_for_each_level(converted, corpus):
    file = corpus / "sheets" / "UAT.csv"
    paths = [[cell.strip() for cell in row if cell] for row in csv.reader(file.read_text("utf-8").splitlines())][1:]
    graph = converted(file)
    label = {s: Literal.of(o).text for s, o in values(graph, "skos:prefLabel")}
    assert sorted(label.values()) == sorted({cell for path in paths for cell in path})
    expected = {pair for path in paths for pair in zip(path[1:], path, strict=False)}
    assert {(label[s], label[o]) for s, o in values(graph, "skos:broader")} == expected


def test_a_level_number(converted, corpus):
    file, last, expected = corpus / "sheets" / "bibil-concepts.csv", {}, set()
    rows = list(csv.DictReader(file.read_text("utf-8").splitlines(True)))
    for row in rows:
        last[level := int(row["level"])] = f"<{EX}{row['notation']}>"
        expected |= {(last[level], last[level - 1])} if level else set()
    graph = converted(file)
    assert set(values(graph, "skos:broader")) == expected
    assert texts(o for _, o in values(graph, "skos:prefLabel")) == sorted(row["prefLabel"].strip() for row in rows)


def test_a_skos_play_workbook(converted, corpus):
    file = corpus / "sheets" / "excel2skos-use-case-1.xlsx"
    rows = [row for sheet in openpyxl.load_workbook(file, data_only=True) for row in sheet.values]
    column = next(row for row in rows if "skos:prefLabel" in row).index("skos:prefLabel")
    expected = [row[column].strip() for row in rows if "concept_" in str(row[0]) and row[column]]
    graph = converted(file)
    assert texts(o for s, o in values(graph, "skos:prefLabel") if s in concepts(graph)) == sorted(expected) != []


def test_mads_gives_the_skos_that_the_library_of_congress_publishes_beside_it(converted, corpus, tmp_path):
    published = rdflib.Graph().parse(corpus / "mads" / "lod_loc_term_found.rdf")
    mads = rdflib.Graph()
    mads += (t for t in published if "skos" not in t[1] and not (t[1] == RDF.type and "skos" in t[2]))
    mads.serialize(tmp_path / "mads.nt", "nt", encoding="utf-8")
    graph, science = converted("mads.nt", "--model", "skos"), "http://id.loc.gov/authorities/subjects/sh85118553"
    for name in ("prefLabel", "altLabel", "closeMatch", "inScheme"):
        expected = sorted(value.n3() for value in published.objects(rdflib.URIRef(science), SKOS[name]))
        assert objects(graph, f"<{science}>", f"skos:{name}") == expected != []


@pytest.mark.sweep
def test_stw_comes_back_unchanged_from_frsad(frsad, corpus):
    file = corpus / "skos" / "stw-skos.ttl"
    frsad("convert", file, "--model", "frsad", "-o", "lifted.nt")
    lifted = Path("lifted.nt").read_text(encoding="utf-8")
    assert ('core#prefLabel> "' in lifted, "/C1002>" in lifted) == (False, True)
    outcome = frsad("convert", "lifted.nt", "--model", "skos", "--to", "nt")
    same = canonical(pyoxigraph.parse(outcome.out, pyoxigraph.RdfFormat.N_TRIPLES)) == canonical(
        pyoxigraph.parse(path=file)
    )
    assert (same, outcome.err) == (True, "")


def test_the_data_theme_releases_differ_as_rdflib_counts(frsad, corpus):
    files = [corpus / "skos" / f"{age}-data-theme-skos-ap-act.rdf" for age in ("old", "new")]
    old, new = ({t for t in rdflib.Graph().parse(f) if not any(isinstance(n, rdflib.BNode) for n in t)} for f in files)
    expected = Counter(
        (side, str(s), str(p)) for side, only in (("removed", old - new), ("added", new - old)) for s, p, _ in only
    )
    report = frsad("diff", *files, "--format", "json", "--all").json
    found = Counter(
        (side, change["iri"], edit["property"])
        for change in report["changes"]
        for edit in change["edits"]
        for side in ("removed", "added")
        for value in edit[side]
        if value.get("iri", "a literal")
    )
    assert found == expected
    assert {kind: count for kind, count in report["summary"].items() if count} == {
        "changed": len({key[1] for key in expected})
    }


@pytest.mark.parametrize(
    "file",
    [
        "skos/subdivisions-new.ttl",
        "ontologies/bibframe.rdf",
        "marc/lc-names-100.mrc",
        "sheets/UAT.csv",
        "mads/iso639-1.rdf",
    ],
)
@pytest.mark.sweep
def test_a_file_against_itself_shows_nothing(frsad, corpus, file):
    outcome = frsad("diff", corpus / file, corpus / file)
    assert (outcome.status, outcome.out) == (0, "")
