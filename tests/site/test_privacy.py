"""Nothing private goes into a site, and no path of the publisher's machine or made-up IRI goes into any output."""

import gzip
import re
from pathlib import Path
from urllib.parse import urljoin

import pytest

import frsad as library
from marc_records import iso2709, record
from sheet_files import sheet
from sites import publish
from support import CASES, EX, ROOT, graph_of, triples

pytestmark = pytest.mark.first_case_quick

PRIVATE, RELATIVE = CASES / "site" / "private.mrk", CASES / "site" / "relative.ttl"
PUBLIC = {"SECRET400", "SECRET670", "SECRET688"}  # a hidden label, a source and a history note


def found(folder, pattern=r"SECRET\w*", files="*"):
    texts = (path.read_text(encoding="utf-8") for path in Path(folder).rglob(files) if path.is_file())
    return {word for text in texts for word in re.findall(pattern, text)}


@pytest.mark.parametrize(
    "steps",
    [
        [],
        ["convert", "-o", "names.frsad"],
        ["convert", "-o", "names.xlsx"],
        ["convert", "--model", "skos", "-o", "names.ttl"],
        ["infer", "-o", "names.nt"],
    ],
    ids=lambda steps: " ".join(steps),
)
def test_what_marc_marks_as_private_is_withheld_however_it_came(frsad, steps):
    assert not steps or frsad(*steps, PRIVATE, "--namespace", EX).status == 0
    publish("site", steps[-1] if steps else PRIVATE, "--namespace", EX)
    assert found("site") == PUBLIC
    assert "SECRET400" not in found("site", files="*.html")


def test_a_store_of_an_earlier_release_is_withheld_from_too():
    Path("old.frsad").write_bytes(gzip.decompress((ROOT / "tests/released/0.4.0/private.frsad.gz").read_bytes()))
    assert found(publish("site", "old.frsad")) == PUBLIC


def test_convert_keeps_everything_and_one_option_publishes_it(frsad):
    everything = PUBLIC | {"SECRET371", "SECRETMAIL", "SECRET667", "SECRET856x"}
    assert set(re.findall(r"SECRET\w*", frsad("convert", PRIVATE).out)) == everything
    assert found(publish("site", PRIVATE, "--include-private")) == everything


def test_the_library_and_no_builtin_withhold_alike():
    library.publish(PRIVATE, "site", builtin=False, withhold="dcterms:source")
    assert found("site") == PUBLIC - {"SECRET670"}


def test_other_private_parts_of_a_record():
    file = iso2709(
        record("""001 1
            100 1_ $aPen, Name
            500 1_ $wnnna$iSECRET role:$aSECRET, Real
            500 1_ $wnnna$aSECRET, Other$0https://other.example/SECRET
            500 1_ $aSeen, Also
            678 0_ $aWrites.$xSECRET phone
            880 __ $6667-00$aSECRET тайна""")
    )
    assert found(publish("site", file, "--namespace", EX), r"SECRET|Seen|Writes") == {"Seen", "Writes"}


def test_the_page_of_changes_tells_nothing_of_what_is_withheld(turtle):
    label = ':a a skos:Concept ; skos:prefLabel "A"@en'
    old = turtle(f'{label} ; frsadx:nonpublicNote "SECRET" ; :memo "SECRET" .', "old.ttl")
    new = turtle(f'{label} ; :memo "SECRET2" .')
    assert found(publish("site", new, "--previous", old, "--withhold", ":memo")) == set()


@pytest.mark.parametrize(
    ("statements", "withheld"),
    [
        (':a skos:editorialNote "SECRET" .', "skos:editorialNote"),
        (
            ':a skos:editorialNote :note . :note rdf:value "SECRET" ; dcterms:creator [ foaf:name "SECRET" ] .',
            "skos:editorialNote",
        ),
        (
            ':a :memo "SECRET" . :memo rdfs:subPropertyOf skos:editorialNote .',
            "<http://www.w3.org/2004/02/skos/core#editorialNote>",
        ),
        (':a skosxl:altLabel :n . :n skosxl:literalForm "SECRET"@en .', "skos:altLabel"),
        (
            """:a skos:changeNote "SECRET" .
               [] a owl:Axiom ; owl:annotatedSource :a ; owl:annotatedProperty skos:changeNote ;
                  owl:annotatedTarget "SECRET" .""",
            "skos:changeNote",
        ),
        (':a foaf:mbox <mailto:SECRET@x.example> ; schema:address [ schema:streetAddress "SECRET" ] .', None),
    ],
)
def test_a_withheld_statement_takes_along_what_hangs_on_it(turtle, statements, withheld):
    file = turtle(f':a a skos:Concept ; skos:prefLabel "Kept"@en . {statements}')
    publish("site", file, *(["--withhold", withheld] if withheld else []))
    assert found("site", "SECRET|Kept") == {"Kept"}


def test_the_publishers_own_address_is_published(turtle):
    file = turtle(
        ":s a skos:ConceptScheme ; dcterms:publisher [ foaf:mbox <mailto:desk@x.example> ] . :a a skos:Concept ."
    )
    assert found(publish("site", file), "desk@") == {"desk@"}


def test_a_misspelt_property_stops_the_build(frsad):
    outcome = frsad("publish", RELATIVE, "-o", "site", "--withhold", "skos:editorialnote")
    assert (outcome.status, "did you mean skos:editorialNote?" in outcome.err, Path("site").exists()) == (
        2,
        True,
        False,
    )


@pytest.mark.parametrize(("options", "start"), [([], "https://v.example/s/"), (["--base-url", EX], EX)])
def test_a_relative_iri_in_a_site_is_relative_to_the_site(options, start):
    assert found(publish("site", RELATIVE, *options), r"[^\s<>\"]*notes/internal") == {f"{start}notes/internal"}
    assert found("site", "file:|frsad-relative") == set()


REFERENCES = ["", "#a", "?q=1", "b", "sub/c#d", "../e", "../../f/", "./", "./g:h", "/i", "//host.example/j"]


@pytest.mark.parametrize("name", ["out.ttl", "out.trig", "out.rdf", "out.jsonld"])
def test_relative_iris_stay_relative(frsad, turtle, name):
    file = turtle("".join(f"<{reference}> :p {n} ." for n, reference in enumerate(REFERENCES)))
    assert frsad("convert", file, "-o", name).status == 0
    base = ["--base", "https://x.example/1/2/3/4", "--to", "nt"]
    resolved = "".join(f"<{urljoin(base[1], reference)}> :p {n} ." for n, reference in enumerate(REFERENCES))
    assert graph_of(frsad("convert", name, *base).out) == triples(resolved)


@pytest.mark.parametrize(
    ("command", "option"),
    [
        (["convert", "--to", "nt"], "--base"),
        (["convert", "-o", "out.csv"], "--base"),
        (["publish", "-o", "site"], "--base-url"),
        (["link", "books.csv", "-o", "out.csv", "--authority"], "--base"),
    ],
)
def test_where_a_whole_iri_is_needed_the_option_is_named(frsad, command, option):
    Path("books.csv").write_text("Subject\nMills")
    outcome = frsad(*command, CASES / "rdf" / "relative.rdf")
    assert (outcome.status, "<#a" in outcome.err or "rdf#a" in outcome.err, option in outcome.err) == (2, True, True)


@pytest.mark.parametrize(
    "command",
    [["fix"], ["infer"], ["validate", "--format", "json"], ["validate", "--format", "turtle"], ["find", "mills"]],
)
def test_no_output_has_the_folder_of_its_input(frsad, tmp_path, command):
    Path("a.rdf").write_bytes((CASES / "rdf" / "relative.rdf").read_bytes())
    outcome = frsad(*command, "a.rdf")
    assert ("#a1" in outcome.out, "file:" in outcome.out, tmp_path.name in outcome.out) == (True, False, False)


def test_fix_writes_a_new_link_between_relative_iris_relative(frsad, turtle):
    file = turtle("""<#a> skos:prefLabel "A"@en ; skos:related <#old> .
        <#old> owl:deprecated true ; dcterms:isReplacedBy <#new> . <#new> skos:prefLabel "N"@en .""")
    assert "skos:related <#new>" in frsad("fix", file).out


@pytest.mark.parametrize("source", [lambda: sheet("label\nCats"), lambda: iso2709(record("001 cats\n150 __ $aCats"))])
def test_terms_without_iris_get_them_under_the_sites_address(source):
    publish("site", source(), "--base-url", "https://library.example/terms")
    assert found("site", r"https://[\w.]*example[\w./]*cats\b", "*.nt") == {"https://library.example/terms/cats"}
    assert found("site", r"example\.org") == set()


def test_made_up_iris_go_into_no_site_with_an_address_and_into_no_catalogue(frsad):
    assert frsad("convert", sheet("label\nCats"), "-o", "terms.frsad").status == 0
    Path("books.csv").write_text("Subject\nCats")
    for command in (
        ["publish", "terms.frsad", "--base-url", "https://library.example/", "-o", "out"],
        ["link", "books.csv", "--authority", "terms.csv", "-o", "out"],
    ):
        outcome = frsad(*command)
        assert (outcome.status, "--namespace" in outcome.err, Path("out").exists()) == (2, True, False)
