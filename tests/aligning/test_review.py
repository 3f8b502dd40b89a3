"""The files that ``align`` writes, and the decisions that come back."""

import csv
import shutil
from pathlib import Path

import openpyxl
import pytest
import rdflib

from support import ROOT, graph_of

SKOS = "http://www.w3.org/2004/02/skos/core#"
LIBRARY = "https://example.org/library/"
MUSEUM = "https://example.org/museum/"
FILES = "library.ttl", "museum.ttl"
SURE = {"birds exact m1", "crafts exact m8", "cranes exact m2", "looms exact m5", "machines exact m3"}


@pytest.fixture(autouse=True)
def examples(in_empty_folder):
    shutil.copytree(ROOT / "examples" / "mapping", ".", dirs_exist_ok=True)


def short(triples):
    return {
        " ".join(one).replace(LIBRARY, "").replace(MUSEUM, "").replace(SKOS, "").replace("Match", "") for one in triples
    }


def mappings_in(text):
    return short([node[1:-1] for node in triple] for triple in graph_of(text))


def decide(*rows, header=("Source IRI", "Target IRI", "Decision")):
    lines = [(LIBRARY + source, target and MUSEUM + target, word) for source, target, word in rows]
    with Path("decided.csv").open("w", newline="", encoding="utf-8") as stream:
        csv.writer(stream, delimiter=";").writerows([header, *lines])
    return "--decisions", "decided.csv"


def test_a_workbook_goes_out_and_comes_back_with_its_decisions(frsad):
    first = frsad("align", *FILES, "-o", "out.rdf", "--report", "review.xlsx")
    assert (first.status, first.err) == (0, "7 terms: 5 mapped, 2 to review, 0 without a candidate\n")
    assert short(rdflib.Graph().parse("out.rdf")) == SURE
    book = openpyxl.load_workbook("review.xlsx")
    header, *cells = book.active.rows
    rows = {(row[0].value, row[1].value): dict(zip((c.value for c in header), row, strict=True)) for row in cells}
    mill = rows["Windmills", "mill"]
    assert (mill["Rank"].value, mill["Source context"].value) == (1, "under: Machines and tools")
    assert mill["Target context"].value == "under: tools and machines | A machine that grinds grain."
    mill["Decision"].value = "Broad "
    rows["Basket weaving", "basketry"]["Decision"].value = "no"
    rows["Birds", "bird"]["Decision"].value = "no"
    rows["Handicraft", "manual trade"]["Decision"].value = "skos:closeMatch"
    book.save("review.xlsx")

    refused = frsad("align", *FILES, "--report", "review.xlsx")
    assert (refused.status, "decisions that would be lost" in refused.err) == (2, True)
    expected = SURE - {"birds exact m1", "crafts exact m8"} | {"mills broad m6", "crafts close m8"}
    for _ in range(2):  # the new report keeps them
        again = frsad("align", *FILES, "--to", "nt", "--decisions", "review.xlsx", "--report", "review.xlsx")
        assert mappings_in(again.out) == expected
    rows = list(openpyxl.load_workbook("review.xlsx").active.values)
    assert [(row[2], row[8]) for row in rows if row[:2] == ("Basket weaving", "basketry")] == [("no", "decided")]
    assert [row[8] for row in rows if row[0] == "Windmills"] == ["decided"]


@pytest.mark.slow
def test_decisions_may_be_typed_and_follow_a_term_to_its_successor(frsad):
    rows = ("mills", "m6", "narrower"), ("weaving", "m7", "related"), ("cranes", "", "no"), ("gone", "m1", "no")
    outcome = frsad("align", *FILES, "--to", "nt", *decide(*rows))
    assert mappings_in(outcome.out) == SURE - {"cranes exact m2"} | {"mills narrow m6", "weaving related m5"}
    turned = frsad("align", *FILES[::-1], "--to", "nt", *decide(rows[0]))
    assert "m6 broad mills" in mappings_in(turned.out)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([("mills", "m6", "yes")], "decided.csv:2: cell C2: “yes” is no decision"),
        ([("mills", "", "exact")], "cell C2: its row has no Target IRI"),
        ([("mills", "m66", "exact")], f"cell C2: {MUSEUM}m66 is not a term of museum.ttl"),
        ([("mills", "m6", "exact"), ("mills", "m6", "no")], "cell C3: cell C2 decides otherwise"),
    ],
)
def test_a_decision_that_cannot_be_followed_stops_the_run(frsad, rows, message):
    outcome = frsad("align", *FILES, "-o", "out.ttl", *decide(*rows))
    assert (outcome.status, message in outcome.err, Path("out.ttl").exists()) == (2, True, False), outcome.err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((*FILES, "-o", "museum.ttl"), "is an input"),
        ((*FILES, "-o", "x.csv", "--report", "x.csv"), "both the output and the report"),
        ((*FILES, "-o", "x.mrc"), "names no format for mappings"),
        ((*FILES, "--report", "x.pdf"), "names no report"),
        (("library.ttl", "library.ttl"), "nothing to map"),
        (("library.ttl", "relative.ttl"), "relative.ttl: has relative IRIs"),
        (("library.ttl", "empty.ttl"), "empty.ttl: holds no term"),
        (("one.csv", "two.csv", "--namespace", LIBRARY), "--target-namespace"),
    ],
)
def test_what_cannot_be_done_is_refused(frsad, turtle, arguments, message):
    turtle('<#x> a skos:Concept ; skos:prefLabel "Birds"@en .', "relative.ttl")
    turtle(":a skos:exactMatch :b .", "empty.ttl")
    Path("one.csv").write_text("ID,Label (en)\n1,Cats\n2,Dogs\n")
    Path("two.csv").write_text("ID,Label (en)\n1,Dogs\n2,Cats\n")
    outcome = frsad("align", *arguments)
    assert (outcome.status, message in outcome.err) == (2, True), outcome.err


@pytest.mark.slow
def test_two_sheets_get_a_namespace_each_and_their_text_stays_text(frsad):
    Path("one.csv").write_text("ID,Label (en)\n1,=Cats\n2,Dogs\n")
    Path("two.csv").write_text("ID,Label (en)\n1,Dogs\n2,=Cats\n")
    options = "--namespace", LIBRARY, "--target-namespace", MUSEUM, "--own", LIBRARY, "--report", "review.csv"
    outcome = frsad("align", "one.csv", "two.csv", *options, "--to", "sssom")
    table = list(csv.reader((line for line in outcome.out.splitlines() if line[0] != "#"), delimiter="\t"))
    assert [row[:5] for row in table[1:]] == [
        ["source:1", "", "skos:exactMatch", "target:2", ""],
        ["source:2", "Dogs", "skos:exactMatch", "target:1", "Dogs"],
    ]
    assert Path("review.csv").read_text(encoding="utf-8").splitlines()[1].startswith('"\'=Cats","\'=Cats"')


@pytest.mark.slow
def test_sssom_has_the_required_slots_and_reads_back_as_the_same_mappings(frsad):
    licence = "https://creativecommons.org/publicdomain/zero/1.0/"
    frsad("align", *FILES, "-o", "m.sssom.tsv", "--set-license", licence, *decide(("mills", "m6", "broad")))
    lines = Path("m.sssom.tsv").read_bytes().decode().split("\n")
    assert lines[:3] == ["#curie_map:", f"#  library: {LIBRARY}", f"#  museum: {MUSEUM}"]
    assert (lines[3].startswith("#mapping_set_id: urn:uuid:"), lines[4]) == (True, f"#license: {licence}")
    rows = {row["subject_id"]: row["mapping_justification"] for row in csv.DictReader(lines[5:], delimiter="\t")}
    assert (rows["library:mills"], rows["library:crafts"]) == ("semapv:ManualMappingCuration", "semapv:MappingChaining")
    assert mappings_in(frsad("convert", "m.sssom.tsv", "--to", "nt").out) == SURE | {"mills broad m6"}
    again = frsad("align", *FILES, "--mappings", "m.sssom.tsv", "--to", "nt")
    assert (again.out, "5 settled already" in again.err) == ("", True)
