"""Spreadsheets as people save them, and sheets that read back as they were written."""

import csv
import zipfile
from pathlib import Path

import openpyxl
import pyoxigraph
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from frsad.rdf.prefixes import terms
from frsad.rdf.terms import XSD, Literal
from sheet_files import delimited, sheet, workbook
from support import EX, EXAMPLES, canonical, objects, tries, triples

ROWS = [
    ["Notation", "prefLabel@en", "prefLabel@fr", "Synonyms (en)", "Parent"],
    ["001", "Knowledge", "Connaissance", "", ""],
    ["001.10", "Intellectual life, general", "Vie éclairée", "Learning; Scholarship", "001"],
]
EXPECTED = triples("""
    : a skos:ConceptScheme .
    :001 a skos:Concept ; skos:inScheme : ; skos:topConceptOf : ; skos:notation "001" ;
        skos:prefLabel "Knowledge"@en, "Connaissance"@fr .
    :001.10 a skos:Concept ; skos:inScheme : ; skos:broader :001 ; skos:notation "001.10" ;
        skos:prefLabel "Intellectual life, general"@en, "Vie éclairée"@fr ;
        skos:altLabel "Learning"@en, "Scholarship"@en .
""")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("separator", ",;\t")
def test_any_usual_encoding_and_separator(converted, encoding, separator):
    assert converted(delimited(ROWS, encoding=encoding, delimiter=separator)) == EXPECTED


@pytest.mark.parametrize("write", [delimited, workbook])
def test_a_title_empty_rows_and_any_letter_case(converted, write):
    header = [f" {cell.upper()} " for cell in ROWS[0]]
    assert converted(write([["Our terms, 2026"], [], header, ROWS[1], [""] * 5, ROWS[2]])) == EXPECTED


def test_a_table_as_it_is_pasted_or_typed(converted):
    graph = converted(sheet("```csv\nID,DCT:CREATED^^XSD:DATE,Label（de）\na,2024-01-31,Katzen\0\n```\n"))
    assert graph == triples("""
        :a a skos:Concept ; skos:inScheme : ; skos:topConceptOf : ; skos:prefLabel "Katzen"@de ;
            dcterms:created "2024-01-31"^^xsd:date . : a skos:ConceptScheme .""")


@pytest.mark.parametrize(("text", "encoding"), [("Кошки", "cp1251"), ("Crème", "cp1252"), ("Čaj", "cp1250")])
def test_text_in_a_code_page_is_refused_rather_than_garbled(frsad, converted, text, encoding):
    file = delimited([["id", "label"], ["a", text]], encoding=encoding)
    refused = frsad("convert", file)
    assert (refused.status, "terms.csv:2" in refused.err, "--encoding" in refused.err) == (2, True, True)
    assert objects(converted(file, "--encoding", encoding), "a", "skos:prefLabel") == [f'"{text}"']


@pytest.mark.parametrize(
    "text",
    [
        "label,broader\nAnimals,\nCats,Animals\nLions,cats\nDogs,Animals",
        "level,label\n1,Animals\n2,Cats\n3,Lions\n2,Dogs",
        "level 1,level 2,level 3\nAnimals\n,Cats\n,,Lions\n,Dogs",
        "level 1,level 2,level 3\nAnimals,Cats,Lions\nAnimals,Dogs",
    ],
)
def test_each_way_to_give_a_hierarchy(converted, text):
    links = {triple for triple in converted(sheet(text)) if "broader" in triple[1] or "topConcept" in triple[1]}
    assert links == triples("""
        :animals skos:topConceptOf : . :cats skos:broader :animals . :dogs skos:broader :animals .
        :lions skos:broader :cats .""")


def test_labels_that_look_alike_get_iris_of_their_own(converted):
    graph = converted(sheet("label\nC++\nC\nC#"))
    assert len({s for s, p, _ in graph if "prefLabel" in p}) == 3
    assert objects(graph, "c", "skos:prefLabel") == ['"C"']


def test_a_number_keeps_its_format_or_is_warned_of(frsad):
    book = openpyxl.load_workbook(workbook([["notation", "label"], [1.1, "Formatted"], [2.5, "Bare"]]))
    book.active["A2"].number_format = "000.00"
    book.save("terms.xlsx")
    outcome = frsad("convert", "terms.xlsx", "--namespace", EX)
    assert 'skos:notation "001.10"' in outcome.out
    assert ("cell A3" in outcome.err, "cell A2" in outcome.err) == (True, False)


@pytest.mark.parametrize("write", [delimited, workbook])
def test_a_finding_points_at_its_cell(frsad, write):
    file = write([["Title"], ["id", "prefLabel@en", "altLabel@en"], ["a", "Cats", ""], ["b", "Dogs", "Dogs"]])
    assert f"{file}:4 (cell C4)" in frsad("validate", file, "--namespace", EX).out


@pytest.mark.parametrize(
    ("text", "status", "words"),
    [
        ('id,label\na,"Cats\nb,Dogs\n', 2, "terms.csv:2: a quotation mark in this row is never closed"),
        ("colour,size\nred,2\n", 2, "has no header that names a label or an identifier"),
        ("level,label\n1,A\ntwo,B\n", 2, "terms.csv:3: cell A3 has “two” as a level"),
        ("id,label,colour\na,A,red\n", 0, "(cell C1): the column “colour” is not known"),
        ("id,label,parent\na,A,z\n", 0, "terms.csv:2 (cell C2): no row has “z”"),
        (
            "id,dct:created^^xsd:date,label\na,in spring,A\n",
            0,
            "(cell B2): “in spring” is not a date, and is kept as typed",
        ),
        ("id,label\na,A,stray\n", 0, "column C has no heading"),
    ],
)
def test_nothing_is_lost_in_silence(frsad, text, status, words):
    outcome = frsad("convert", sheet(text), "--namespace", EX)
    assert (outcome.status, words in outcome.err) == (status, True), outcome.err


def test_a_damaged_workbook_gets_a_clear_error(frsad):
    path = Path(workbook(ROWS))
    path.write_bytes(path.read_bytes()[:-200])
    assert "terms.xlsx: is not a readable xlsx workbook" in frsad("convert", path).err


FORMULAS = ["=1+1", "+1", "-2", "@SUM(A1)", "\t=1", " =1", "\r=1"]


def test_no_text_becomes_a_formula(frsad, turtle):
    values = ", ".join(Literal(text).term for text in FORMULAS)
    file = turtle(f":a skos:altLabel {values} ; skos:note {values} ; :p -1, {values} .")
    for output in ("out.csv", "out.xlsx"):
        assert frsad("convert", file, "-o", output).status == 0
    cells = [cell for row in csv.reader(Path("out.csv").read_text("utf-8-sig").splitlines(True)) for cell in row]
    assert [cell for cell in cells if cell.lstrip().startswith(tuple("=+-@"))] == []
    assert sum("1+1" in cell for cell in cells) == 3
    assert b"<f>" not in zipfile.ZipFile("out.xlsx").read("xl/worksheets/sheet1.xml")


texts = (
    st.text(max_size=6)
    | st.text("\"'\\\n\r\t ,;|=-<>0._x", max_size=6)
    | st.sampled_from(["001.10", "true", "skos:a", EX + "a", "_:b1", "_x000D_", "<r>a</r>", "prefix", "IRI"])
)
nodes = st.sampled_from([f"<{EX}{name}>" for name in ("a", "b,c", "d;e", "é", "")] + ["<mailto:x@y>", "_:b1", "_:b2"])
literals = st.builds(Literal, texts, st.sampled_from(["", "en", "zh-Hant"])) | st.builds(
    Literal, texts, st.just(""), st.sampled_from([XSD + "boolean", EX + "t"])
)
known = terms("rdf:type skos:prefLabel skos:altLabel skos:notation skos:broader skos:note owl:deprecated skos:inScheme")
statements = st.tuples(nodes, st.sampled_from([*known, f"<{EX}p>"]), nodes | literals.map(lambda found: found.term))


def quads(text):
    return canonical(pyoxigraph.parse(text, pyoxigraph.RdfFormat.N_TRIPLES))


@pytest.mark.slow
@pytest.mark.parametrize("output", ["out.csv", "out.tsv", "out.xlsx"])
@settings(max_examples=tries(30))
@given(st.sets(statements, min_size=1, max_size=25))
def test_any_graph_reads_back_the_same_from_a_sheet(frsad, output, graph):
    text = "".join(f"{s} {p} {o} .\n" for s, p, o in graph)
    Path("in.nt").write_text(text, encoding="utf-8")
    assert frsad("convert", "in.nt", "-o", output).err == ""
    outcome = frsad("convert", output, "--to", "nt")
    assert (quads(outcome.out), outcome.err) == (quads(text), "")


@pytest.mark.parametrize("output", ["out.csv", "out.xlsx"])
def test_the_examples_read_back_the_same_and_the_same_input_gives_the_same_bytes(frsad, output):
    for name in (output, f"again-{output}"):
        frsad("convert", *EXAMPLES, "-o", name)
    assert quads(frsad("convert", output, "--to", "nt").out) == quads(frsad("convert", *EXAMPLES, "--to", "nt").out)
    assert Path(output).read_bytes() == Path(f"again-{output}").read_bytes()


def test_an_accent_in_an_identifier_may_be_encoded_either_way(converted):
    Path("t.csv").write_text("id,label,broader\ncafe\u0301,Cafes,\nbar,Bars,caf\u00e9\n", encoding="utf-8")
    graph = converted("t.csv")
    assert objects(graph, "bar", "skos:broader") == [f"<{EX}caf\u00e9>"]
    assert objects(graph, "bar", "skos:broader skos:prefLabel") == ['"Cafes"']


def test_an_empty_namespace_is_as_good_as_none(frsad):
    Path("t.csv").write_text("id,label\nbar,Bars\n")
    outcome = frsad("convert", "t.csv", "--namespace", "", "--to", "nt")
    assert "<https://example.org/vocabulary/bar>" in outcome.out
    assert "give your own with --namespace" in outcome.err


def test_a_row_without_a_label_is_told_of(frsad):
    outcome = frsad("convert", delimited([*ROWS, ["002", "", "", "text", ""]]), "--namespace", EX)
    assert "terms.csv:4 (cell A4): “002” has no preferred label, but is read as a term" in outcome.err


@pytest.mark.parametrize("heading", ["SKOS:TOPCONCEPTOF", "Skos:Top Concept Of"])
def test_a_curie_may_be_retyped_in_capitals_or_words(converted, heading):
    graph = converted(delimited([["id", "Skos:Pref Label@En", heading], ["a", "A", f"{EX}s"]]))
    assert triples(':a skos:prefLabel "A"@en ; skos:topConceptOf :s .') <= graph


def test_a_sheet_whose_title_looks_like_rdf_is_a_sheet(converted):
    Path("terms.csv").write_text("Base terms,\nid,prefLabel\n1,Cats\n")
    assert any(value == '"Cats"' for _, _, value in converted("terms.csv"))
