"""What a workbook shows, in each of its formats, and the conventions of SKOS Play and VocExcel."""

import datetime
import zipfile
from pathlib import Path

import pytest
import xlwt
from odf import opendocument, table, text
from openpyxl.styles import Font

from frsad.formats.sheets import workbooks
from sheet_files import delimited, said, sheet, workbook
from support import CASES, EX, graph_of, objects, triples

SHEETS = CASES / "sheets"
X = "https://x.example/"


def labels(graph):
    return sorted(o.strip('"') for _, p, o in graph if p.endswith("Label>"))


def test_what_is_hidden_is_not_published_unless_asked_for(frsad, converted):
    outcome = frsad("convert", SHEETS / "hidden.xlsx", "--to", "nt", "--namespace", EX)
    assert said(graph_of(outcome.out)) == triples(':cats skos:prefLabel "Cats" .')
    assert ("“Rejected”" in outcome.err, "column B; row 3" in outcome.err) == (True, True)
    assert labels(converted(SHEETS / "hidden.xlsx", "--read-hidden")) == ["Cats", "Rejected term", "Struck"]
    assert labels(converted(SHEETS / "hidden.xlsx", "--sheet", "rejected")) == ["Rejected term"]
    assert "it has Terms, Rejected" in frsad("convert", SHEETS / "hidden.xlsx", "--sheet", "Trems").err


def test_a_hidden_header_and_identifier_still_count_and_a_hidden_parent_gets_no_stand_in(converted):
    def hide(book):
        page = book.active
        page.row_dimensions[1].hidden = page.row_dimensions[4].hidden = page.column_dimensions["A"].hidden = True
        page.column_dimensions.group("E", "F", hidden=True)
        page["D3"].font = Font(strike=True)

    rows = ["id,level,label,uf,note,sn", "1,1,A,,x,y", "2,2,B,old", "3,1,Draft", "4,2,C"]
    assert said(converted(workbook(rows, change=hide))) == triples(
        ':1 skos:prefLabel "A" . :2 skos:prefLabel "B" ; skos:broader :1 . :4 skos:prefLabel "C" .'
    )


def test_a_merged_term_is_one_and_a_merged_heading_holds_for_its_columns(frsad):
    def merge(book):
        book.active.merge_cells("A2:A3")
        book.active.merge_cells("B1:C1")

    outcome = frsad(
        "convert", workbook(["label,synonyms", "A,u,v", ",w"], change=merge), "--to", "nt", "--namespace", EX
    )
    assert said(graph_of(outcome.out)) == triples(':a skos:prefLabel "A" ; skos:altLabel "u", "v", "w" .')
    assert "warning" not in outcome.err


def test_only_the_filled_cells_of_a_sheet_are_kept():
    (grid,) = workbooks.read(SHEETS / "sparse.xlsx", "sparse.xlsx")
    assert [len(row.cells) for row in grid.rows] == [2, 2]
    far = workbook(["label"], change=lambda book: book.active.cell(1_000_000, 16_384, "far"))
    assert [(row.number, row.cells) for row in workbooks.read(Path(far), far)[0].rows][1] == (
        1_000_000,
        {16_383: "far"},
    )


def test_an_error_or_a_formula_without_a_result_is_no_text(frsad):
    outcome = frsad("convert", workbook(["label,uf,note", "A,#REF!,=1+1"]), "--to", "nt", "--namespace", EX)
    assert said(graph_of(outcome.out)) == triples(':a skos:prefLabel "A" .')
    assert ("B2): an error" in outcome.err, "C2): a formula" in outcome.err) == (True, True)


ROWS = [[], ["", "ID", "Label", "Broader"], ["", 1, "Tiere", ""], ["", 2, "Kätzchen", 1], ["", 3, "Hunde", ""]]
READ = """:1 skos:prefLabel "Tiere" . :2 skos:prefLabel "Kätzchen" ; skos:broader :1 .
          :3 skos:prefLabel "Hunde" ; skos:broader :1 ."""


def xls():
    book = xlwt.Workbook()
    page, hidden = book.add_sheet("Terms"), book.add_sheet("Drafts")
    for number, row in enumerate(ROWS):
        for index, value in enumerate(row):
            if value and (number, index) != (3, 3):
                page.write(number, index, value)
    page.write_merge(3, 4, 3, 3, 1)
    hidden.write(0, 0, "Label")
    hidden.write(1, 0, "Draft")
    hidden.visibility = 1
    book.save("terms.xls")
    return "terms.xls"


def ods(repeats=1):
    book, page = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Terms")
    for number, row in enumerate([*ROWS, ["", 4, "Draft"]]):
        line = table.TableRow(**{"visibility": "collapse", "numberrowsrepeated": repeats} if number == 5 else {})
        for index, value in enumerate(row or [""]):
            kind = {"valuetype": "float", "value": value} if isinstance(value, int) else {"valuetype": "string"}
            cell = table.TableCell(
                **kind if value else {}, **{"numberrowsspanned": 2} if (number, index) == (3, 3) else {}
            )
            cell.addElement(text.P(text=str(value)))
            line.addElement(cell)
        page.addElement(line)
    book.spreadsheet.addElement(page)
    book.save("terms.ods")
    return "terms.ods"


@pytest.mark.parametrize("write", [xls, ods])
def test_xls_and_ods(frsad, converted, write):
    file = write()
    assert said(converted(file)) == triples(READ)
    Path(file).write_bytes(Path(file).read_bytes()[:900])
    outcome = frsad("convert", file)
    assert (outcome.status, f"is not a readable {file[-4:]} workbook" in outcome.err) == (2, True)


def test_a_small_ods_file_cannot_fill_the_memory(frsad):
    assert "past the limit" in frsad("convert", ods(repeats=10**9)).err


def test_a_workbook_in_an_archive(converted):
    with zipfile.ZipFile("all.zip", "w") as archive:
        archive.write(ods())
    assert said(converted("all.zip")) == triples(READ)


@pytest.mark.parametrize(
    ("file", "expected"),
    [
        ("subjectcol.csv", f'<{X}leo> <http://schema.org/name> "Leonardo" .'),
        ("broader-lang.csv", f"<{X}c> skos:broader <{X}a> . <{X}coll> skos:member <{X}c> ."),
    ],
)
def test_the_cases_of_skos_play(converted, file, expected):
    assert triples(expected) <= converted(SHEETS / file)


def played(*rows):
    return delimited([["Any words", f"{EX}s"], ["PREFIX", "x", EX], *rows])


def members(graph, node, path="skos:memberList"):
    found = []
    while heads := objects(graph, node, f"{path} rdf:first"):
        found, path = found + heads, f"{path} rdf:rest"
    return [head.removeprefix(f"<{EX}")[:-1] for head in found]


@pytest.mark.parametrize(
    ("heading", "cells", "expected"),
    [
        (
            ['x:by(id="w")', 'rdfs:label@en(subjectColumn="w")'],
            ["x:leo", "Leo"],
            ':b :by :leo . :leo rdfs:label "Leo"@en .',
        ),
        (["skos:related", 'skos:note(subjectColumn="C")'], ["A", "n"], ':b skos:related :a . :a skos:note "n" .'),
        (['x:p(lookupColumn="skos:prefLabel")'], ["A"], ":b :p :a ."),
        (['x:p(lookupColumn="B" separator=";")'], ["A; B"], ":b :p :a, :b ."),
        (['x:p(reconcile="local")'], ["A"], ":b :p :a ."),
        (["skos:broader@en"], ["A"], ":b skos:broader :a ."),
        (["^skos:broader"], ["x:a"], ":a skos:broader :b ."),
        (["skos:related"], ["x:a,x:c"], ":b skos:related :a, :c ."),
        (['skos:note(ignoreIfParenthesis="true")', 'x:p(ignoreIf="?")'], ["(ask)", "?"], ""),
        (['x:p(copyTo="x:q")'], ["v"], ':b :p "v" ; :q "v" .'),
        (["skos:altLabel@en", "x:p^^xsd:boolean"], ['"chat"@fr', "vrai"], ':b skos:altLabel "chat"@fr ; :p true .'),
        (["Synonym(separator=“,”)"], ["c, d"], ':b skos:altLabel "c", "d" .'),
    ],
)
def test_the_options_of_skos_play(converted, heading, cells, expected):
    graph = converted(
        played(["Identifiant du concept", "skos:prefLabel", *heading], ["x:a", "A"], ["x:b", "B", *cells])
    )
    assert said(graph) == triples(f':a skos:prefLabel "A" . :b skos:prefLabel "B" . {expected}')


@pytest.mark.parametrize(
    ("heading", "cell"),
    [("skos:memberList", "(x:b x:a)"), ("skos:memberList", "B; A"), ('rdf:value(asList="true")', "x:b, x:a")],
)
def test_an_ordered_list(converted, heading, cell):
    graph = converted(played(["URI", "skos:prefLabel", heading], ["x:a", "A"], ["x:b", "B"], ["x:c", "C", cell]))
    assert members(graph, "c", heading.partition("(")[0]) == ["b", "a"]


def test_a_row_with_members_is_a_collection_and_no_top_concept(converted):
    rows = (
        ["URI", "skos:prefLabel", "^skos:member", "rdf:type"],
        ["x:a", "A", "x:c"],
        ["x:c", "C"],
        ["x:p", "P", "", "x:T"],
    )
    assert converted(played(*rows)) == triples("""
        :s a skos:ConceptScheme . :a a skos:Concept ; skos:prefLabel "A" ; skos:inScheme :s ; skos:topConceptOf :s .
        :c a skos:Collection ; skos:prefLabel "C" ; skos:inScheme :s ; skos:member :a .
        :p a :T ; skos:prefLabel "P" .""")


def test_sheets_share_their_prefixes_their_scheme_and_their_rows(frsad):
    sheets = {
        "Prefixes": [f"PREFIX,x,{EX}"],
        "About": ["URI,x:s", "skos:prefLabel@en,Pets", "dct:creator,Us"],
        "Top": ["URI,skos:prefLabel", "x:a,A"],
        "Below": ["URI,skos:prefLabel,skos:broader", "x:b,B,A"],
        "Notes": ["label,definition", "B,b"],
    }
    outcome = frsad("convert", workbook(sheets), "--to", "nt", "--same-label", "one")
    assert graph_of(outcome.out) == triples("""
        :s a skos:ConceptScheme ; skos:prefLabel "Pets"@en ; dcterms:creator "Us" .
        :a a skos:Concept ; skos:prefLabel "A" ; skos:inScheme :s ; skos:topConceptOf :s .
        :b a skos:Concept ; skos:prefLabel "B" ; skos:inScheme :s ; skos:broader :a ; skos:definition "b" .""")
    assert "warning" not in outcome.err


@pytest.mark.parametrize(
    ("heading", "words"),
    [
        ('skos:note(seperator=",")', "the unknown option seperator"),
        ("skos:note(seperator=;)", "the unknown option seperator"),
        ('x:p(manchester="true")', "SKOS Play's option manchester"),
        ('x:p(reconcile="external")', 'reconcile="external"'),
        ('x:p(lookupColumn="skos:notation")', "refers to the column “skos:notation”, and there is none"),
        ('x:p(subjectColumn="C")', "names its own column"),
    ],
)
def test_what_is_not_read_is_refused_by_name(frsad, heading, words):
    outcome = frsad("convert", played(["URI", "skos:prefLabel", heading], ["x:a", "A", "text"]))
    assert (outcome.status, words in outcome.err) == (2, True), outcome.err


def test_a_misspelt_option_and_a_base_are_refused(frsad):
    assert "cell E1 has the unknown option" in frsad("convert", SHEETS / "column-option.csv").err
    assert "SKOS Play's BASE" in frsad("convert", sheet(f"BASE,{EX}\nURI,skos:prefLabel\na,A")).err


@pytest.mark.parametrize("is_new", [False, True])
def test_a_vocexcel_template(frsad, is_new):
    if is_new:
        header = "Concept IRI*,Preferred Label*,Definition*,Alternate Label,Narrower Concept IRIs"
        concepts = [header, "Its identifier,Its name", ["x:a", "Tiere@de", "d", "p, q", "x:b"], "x:b,Cats"]
    else:
        header = "Concept IRI*,Preferred Label*,Preferred Label Lang code,Definition*,Alternate Label,Children URI"
        concepts = [header, ["x:a", "Tiere", "de", "d", "p, q", "x:b"], "x:b,Cats"]
    sheets = {
        "Introduction": ["Name,Code", "not,terms"],
        "Concept Scheme": [
            "Concept Scheme",
            "Vocabulary IRI*,x:s,help",
            "Title*,Pets,help",
            ["Created*", datetime.date(2024, 1, 31)],
        ],
        "Concepts": ["Concepts", *concepts],
        "Additional Concept Features": ["Extras", "Concept IRI,Broader Match", f"x:b,{X}m"],
        "Collections": ["Collections", "Collection URI,Preferred Label,Members", ["x:c", "Both", "x:a, x:b"]],
        "Prefixes" if is_new else "Prefix Sheet": ["Prefix,Namespace", f"x,{EX}"],
    }
    outcome = frsad("convert", workbook(sheets), "--to", "nt")
    assert graph_of(outcome.out) == triples(f"""
        :s a skos:ConceptScheme ; skos:prefLabel "Pets"@en ; dcterms:created "2024-01-31"^^xsd:date .
        :a a skos:Concept ; skos:inScheme :s ; skos:topConceptOf :s ; skos:prefLabel "Tiere"@de ;
            skos:definition "d"@en ; skos:altLabel "p"@en, "q"@en ; skos:narrower :b .
        :b a skos:Concept ; skos:inScheme :s ; skos:prefLabel "Cats"@en ; skos:broadMatch <{X}m> .
        :c a skos:Collection ; skos:inScheme :s ; skos:prefLabel "Both"@en ; skos:member :a, :b .""")
    assert "warning" not in outcome.err


def test_an_old_vocexcel_template_is_refused_by_name(frsad):
    assert (
        "VocExcel template older than 0.4"
        in frsad("convert", workbook({"vocabulary": ["a"], "program info": ["b"]})).err
    )
