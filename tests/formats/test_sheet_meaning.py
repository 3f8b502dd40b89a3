"""A sheet means what its author meant, alone and beside a vocabulary."""

import datetime
import random
from pathlib import Path

import pytest
import rdflib
from openpyxl.worksheet.table import Table
from rdflib import SKOS

from frsad.formats.sheets.notations import parents_of
from sheet_files import said, sheet, workbook
from support import CASES, EX, graph_of, objects, seeds, triples

SHEETS = CASES / "sheets"
X = "https://example.com/x/"
BASE = """:s a skos:ConceptScheme ; skos:hasTopConcept :t1 .
    :t1 a skos:Concept ; skos:prefLabel "Tools"@en ; skos:notation "A" .
    :t2 a skos:Concept ; skos:inScheme :s ; skos:broader :t1 ; skos:prefLabel "Saws"@en ; skos:notation "A.1" ."""


def source(text):
    return SHEETS / text if text.endswith((".csv", ".tsv", ".xlsx")) else sheet(text)


@pytest.fixture
def read(frsad):
    def convert(*arguments):
        outcome = frsad("convert", *arguments, "--to", "nt")
        assert outcome.status == 0, outcome.err
        return graph_of(outcome.out)

    return convert


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("two-parents.csv", ["C6", "B3", "B5", "2 or 4"]),
        ("homonyms.csv", ["A5", "A4", "--same-label many"]),
        ("label,de,broader\nMercury,Merkur,Sky\nMercury,Quecksilber,Ore\nSky\nOre", ["A3", "A2", "--same-label"]),
        ("label,definition\nCrane,A bird\nCrane,A machine", ["A3", "A2", "--same-label"]),
        ("id,label,related\n1,Crane\n2,Crane\n3,Heron,Crane", ["C4", "B2", "B3"]),
        ("label,use\nKitties,Cats\nDogs,", ["B2", "names no term"]),
        ("IRI,label\nex:cats,Cats", ["A2", "PREFIX"]),
    ],
)
def test_what_has_two_readings_is_refused_with_its_cells(frsad, text, words):
    outcome = frsad("convert", source(text), "--namespace", EX)
    assert (outcome.status, [word for word in words if word not in outcome.err]) == (2, []), outcome.err


def test_a_first_row_that_may_be_a_term_is_refused(frsad):
    outcome = frsad("convert", sheet("k1,Cats\nk2,Dogs"), "--column", "A=id", "--column", "B=label")
    assert (outcome.status, "--header-row none" in outcome.err) == (2, True)


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("total.csv", [], ':1 skos:prefLabel "Tools" . :2 skos:prefLabel "Saws" ; skos:broader :1 .'),
        ("id,label\n1,A\nSumme,1", [], ':1 skos:prefLabel "A" .'),
        ("id,label\n1,A\nExported on 1 May,", [], ':1 skos:prefLabel "A" .'),
        (
            "code,label\n1,A\n9,Total",
            [],
            ':1 skos:prefLabel "A" ; skos:notation "1" . :9 skos:prefLabel "Total" ; skos:notation "9" .',
        ),
        (
            "label,broader\nA,\nB,\nC,A\nC,B",
            [],
            ':a skos:prefLabel "A" . :b skos:prefLabel "B" . :c skos:prefLabel "C" ; skos:broader :a, :b .',
        ),
        ("label,synonym\nA,B\nA,C", [], ':a skos:prefLabel "A" ; skos:altLabel "B", "C" .'),
        ("id,label,broader\n1,A,\n2,A,A", [], ':1 skos:prefLabel "A" . :2 skos:prefLabel "A" ; skos:broader :1 .'),
        ("id,label,broader\n1,A,Anmals", [], ':1 skos:prefLabel "A" ; skos:broader "Anmals" .'),
        (
            "plural.csv",
            [],
            f':saws skos:prefLabel "Saws"@en ; skos:exactMatch <{X}1> ; skos:closeMatch <{X}2> ;'
            f" skos:broadMatch <{X}3> .",
        ),
        (
            f"label,Narrower matches,Exact match URI\nA,{X}1,{X}2",
            [],
            f':a skos:prefLabel "A" ; skos:narrowMatch <{X}1> ; skos:exactMatch <{X}2> .',
        ),
        ("concept-column.csv", [], '<https://example.org/t/saws> skos:prefLabel "Saws" .'),
        (f"Name,Term\nSaws,{X}1", [], f'<{X}1> skos:prefLabel "Saws" .'),
        ("comma.csv", [], f':saws skos:prefLabel "Saws"@en ; skos:exactMatch <{X}1>, <https://example.com/y/2> .'),
        (
            f'label,exactMatch\nA,"<{X}1>, <{X}2>;\n{X}3;"',
            [],
            f':a skos:prefLabel "A" ; skos:exactMatch <{X}1>, <{X}2>, <{X}3> .',
        ),
        (
            "annif.tsv",
            ["--input-language", "en"],
            ':a skos:prefLabel "Tide mills"@en ; skos:notation "621.2" .'
            ' :b skos:prefLabel "Windmills"@en ; skos:notation "621.4" .',
        ),
        (f'<{EX}a>\t"Old" town\n<{EX}b>\tName', [], r':a skos:prefLabel "\"Old\" town" . :b skos:prefLabel "Name" .'),
    ],
)
def test_what_has_one_reading_is_read_so(converted, text, options, expected):
    assert said(converted(source(text), *options)) == triples(expected)


@pytest.mark.parametrize("write", [workbook, lambda rows: sheet("\n".join(rows))])
@pytest.mark.parametrize("error", ["#DIV/0!", "#REF!", "#BEZUG!", "#NAME?"])
def test_a_failed_formula_makes_no_term_and_replaces_no_output(frsad, converted, write, error):
    file = write(["id,label,broader,synonym", "1,A", f"2,B,{error},{error}", f"{error},C,1,D"])
    graph = converted(file)
    assert said(graph) == triples(':1 skos:prefLabel "A" . :2 skos:prefLabel "B" .')
    assert objects(graph, "2", "skos:topConceptOf") == []
    Path("out.ttl").write_text("# earlier")
    assert (frsad("convert", file, "-o", "out.ttl").status, Path("out.ttl").read_text()) == (2, "# earlier")
    assert frsad("convert", file, "-o", "out.ttl", "--repair").status == 0


def test_a_workbook_may_have_both_a_hidden_row_and_a_failed_formula(converted):
    def hide_row(book):
        book.active.row_dimensions[3].hidden = True

    file = workbook(["id,label,synonym", "1,A,#REF!", "2,B"], change=hide_row)
    assert said(converted(file)) == triples(':1 skos:prefLabel "A" .')


def filter_on_sheet(page):
    page.auto_filter.ref = "A1:A3"
    page.auto_filter.add_filter_column(0, ["A"])


def filter_on_table(page):
    table = Table(displayName="Terms", ref="A1:A3")
    table._initialise_columns()
    table.autoFilter.add_filter_column(0, ["A"])
    page.add_table(table)


@pytest.mark.parametrize("hide", [filter_on_sheet, filter_on_table, lambda page: page.row_dimensions.group(3)])
def test_a_filter_or_a_folded_outline_takes_no_term_out(converted, hide):
    def change(book):
        hide(book.active)
        book.active.row_dimensions[3].hidden = True

    assert objects(converted(workbook(["label", "A", "B"], change=change)), "b", "skos:prefLabel") == ['"B"']


def test_the_translators_case_adds_one_label(read):
    added = read(SHEETS / "base.ttl", SHEETS / "french.csv") - read(SHEETS / "base.ttl")
    assert added == triples('<https://example.org/t/saws> skos:prefLabel "Scies"@fr .')


@pytest.mark.parametrize("base", ["data.ttl", "data.frsad", "data.csv"])
@pytest.mark.parametrize(
    "text",
    [f"IRI,fr\n{EX}t2,Scies", "ID,Label (fr)\nt2,Scies", "Label (en),Label (fr)\nSaws,Scies", "Code,fr\nA.1,Scies"],
)
def test_a_translation_adds_its_labels_and_nothing_else(frsad, read, turtle, base, text):
    turtle(BASE)
    Path("data.csv").write_text(f"IRI,en,code,broader\n{EX}t1,Tools,A,\n{EX}t2,Saws,A.1,Tools")
    if base == "data.frsad":
        assert frsad("convert", "data.ttl", "-o", base).status == 0
    assert read(sheet(text), base) - read(base) == triples(':t2 skos:prefLabel "Scies"@fr .')


@pytest.mark.parametrize("parent", ["Saws", "t2", "A.1", ":t2"])
def test_a_new_row_joins_the_scheme_of_its_parent(read, turtle, parent):
    added = read(turtle(BASE), sheet(f"ID,en,broader\nt3,Jigsaws,{parent}"), "--namespace", EX) - triples(BASE)
    assert added == triples(':t3 a skos:Concept ; skos:inScheme :s ; skos:broader :t2 ; skos:prefLabel "Jigsaws"@en .')


def test_a_vocabulary_of_its_own_stays_apart_from_its_neighbour(read, turtle):
    graph = read(turtle(BASE), sheet("en,broader\nTools,\nSaws,Tools"), "--namespace", X)
    assert objects(graph, f"<{X}saws>", "skos:broader skos:topConceptOf") == [f"<{X}>"]


def test_sheets_may_link_to_each_other_but_not_share_an_id(frsad, converted):
    Path("a.csv").write_text("id,label,related\na1,Cats,b1")
    Path("b.csv").write_text("id,label\nb1,Dogs")
    assert objects(converted("a.csv", "b.csv"), "a1", "skos:related") == [f"<{EX}b1>"]
    Path("b.csv").write_text("id,label\na1,Dogs")
    outcome = frsad("convert", "a.csv", "b.csv", "--namespace", EX)
    assert (outcome.status, "cell A2 of a.csv" in outcome.err) == (2, True)


@pytest.mark.parametrize(
    ("heading", "cells", "meaning"),
    [
        ("Defintion", ["A small tool", "A large tool"], "definition"),
        ("Wikidata", [f"{X}1", f"{X}2"], "exactMatch"),
        ("Close enough match", [f"{X}1", f"{X}2"], "exactMatch"),
        ("Belongs to", ["", "A"], "broader"),
        ("Last edit, modified", ["2024-01-31", "2024-02-01"], "modified"),
        ("Shelf mark", ["X1", "X2"], "notation"),
        ("Also known as", ["Rip saws; Blades", "Picks"], "altLabel"),
        ("What we found", ["It was first used in the old list", ""], "note"),
    ],
)
def test_an_unknown_heading_is_offered_its_nearest_meaning(frsad, heading, cells, meaning):
    file = workbook([["label", heading], *zip("AB", cells, strict=True)])
    assert f"--column B={meaning} would keep it" in frsad("convert", file).err


def test_our_own_export_can_be_edited(read):
    graph = {
        tuple(node.replace("example.org/t/", "example.org/v/") for node in t) for t in read(SHEETS / "exported.csv")
    }
    assert graph == triples("""
        :a a skos:Concept ; skos:prefLabel "Adzes"@en ; owl:deprecated true .
        :b a skos:Concept ; skos:prefLabel "Bills"@en ; owl:deprecated true .
        :c a skos:Concept ; skos:prefLabel "Chisels"@en .""")


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx"])
def test_what_the_reader_would_put_right_still_comes_back_from_an_export(frsad, read, turtle, name):
    body = ':a skos:prefLabel "#REF!" ; owl:deprecated "TRUE"^^xsd:boolean, "0"^^xsd:boolean . :b a "-" .'
    assert frsad("convert", turtle(body), "-o", name).status == 0
    assert read(name) == triples(body)


def test_a_vocexcel_workbook_keeps_its_languages_hierarchy_and_mappings(read):
    graph, t = read(SHEETS / "vocexcel.xlsx"), "https://example.org/t/"
    assert objects(graph, f"<{t}tools>", "skos:narrower skos:prefLabel") == ['"Harken"@de', '"Sägen"@de']
    assert objects(graph, f"<{t}saws>", "skos:exactMatch") == [f"<{X}1>"]


def test_a_vocexcel_column_that_is_not_understood_is_refused(frsad):
    concepts = ["Concepts", "Concept IRI*,Preferred Label*,Offspring", f"{EX}a,A,{EX}b", f"{EX}b,B"]
    file = workbook({"Concept Scheme": ["Scheme", f"Vocabulary IRI*,{EX}s"], "Concepts": concepts})
    refused = frsad("convert", file)
    assert (refused.status, "“Offspring”" in refused.err) == (2, True)
    assert "skos:narrower" in frsad("convert", file, "--column", "Offspring=narrower").out


def test_voc4cat_reads_as_its_editors_turtle(corpus, frsad):
    folder = corpus / "workbooks"
    ours = rdflib.Graph().parse(data=frsad("convert", folder / "voc4cat.xlsx").out)
    theirs = rdflib.Graph().parse(folder / "voc4cat.ttl")
    mappings = [SKOS.exactMatch, SKOS.closeMatch, SKOS.broadMatch, SKOS.narrowMatch, SKOS.relatedMatch]
    for predicate in (SKOS.narrower, SKOS.member, SKOS.altLabel, SKOS.topConceptOf, *mappings):
        assert set(ours[:predicate]) == set(theirs[:predicate]), predicate
    assert (len(set(ours[: SKOS.narrower])), sum(len(set(ours[:p])) for p in mappings)) == (541, 17)


@pytest.mark.parametrize(
    "text",
    [
        "code-per-level.csv",
        "Group name,Group no,Division name,Division no\nCrops,01.1,Farming,01\n"
        "Livestock,01.2,Farming,01\nLogging,02.1,Forestry,02",
        "Level 1 code,Level 1,Level 2 code,Level 2\n01,Farming,,\n,,01.1,Crops\n"
        ",,01.2,Livestock\n02,Forestry,02.1,Logging",
    ],
)
def test_a_code_and_a_caption_for_each_level(converted, text):
    assert said(converted(source(text))) == triples(f"""
        :01 skos:notation "01" ; skos:prefLabel "Farming" . :02 skos:notation "02" ; skos:prefLabel "Forestry" .
        <{EX}01.1> skos:notation "01.1" ; skos:prefLabel "Crops" ; skos:broader :01 .
        <{EX}01.2> skos:notation "01.2" ; skos:prefLabel "Livestock" ; skos:broader :01 .
        <{EX}02.1> skos:notation "02.1" ; skos:prefLabel "Logging" ; skos:broader :02 .""")


def test_one_option_gives_the_hierarchy_that_notations_spell(frsad, converted):
    assert "--notation-hierarchy" in frsad("convert", SHEETS / "notations.csv").err
    graph = converted(SHEETS / "notations.csv", "--notation-hierarchy")
    assert objects(graph, "01.11", "skos:broader skos:broader skos:topConceptOf") == [f"<{EX}>"]
    assert sum(p.endswith("#broader>") for _, p, _ in graph) == 2


def test_filled_notations_nest_as_deweys_do():
    assert parents_of(["600", "610", "611", "611.1", "620"]) == {
        "610": "600",
        "611": "610",
        "611.1": "611",
        "620": "600",
    }


@seeds(range(6), quick=2)
def test_a_numbered_outline_gives_its_own_tree_back(seed):
    chance, parents, codes = random.Random(seed), {}, [str(n) for n in range(1, 13)]
    for code in codes:
        children = [f"{code}.{n}" for n in range(1, chance.choice([1, 3, 14]))] if code.count(".") < 2 else []
        parents |= dict.fromkeys(children, code)
        codes += children
    assert parents_of(chance.sample(codes, len(codes))) == parents


@pytest.mark.parametrize(
    ("heading", "datatype"), [("Created", ""), ("dcterms:created^^xsd:date", "^^xsd:date")], ids=["plain", "typed"]
)
@pytest.mark.parametrize(
    "spelling",
    [
        "%d/%m/%Y",
        "%m/%d/%Y",
        "%d.%m.%y",
        "%Y/%m/%d",
        "%Y%m%d",
        "%d %b %Y",
        "%d-%b-%y",
        "%B %d, %Y",
        "%m/%d/%y 0:00",
        "",
    ],
)
def test_a_date_means_the_same_however_it_is_spelt(read, heading, datatype, spelling):
    days = {"a": datetime.date(2024, 3, 15), "b": datetime.date(2021, 1, 2)}
    serials = {"a": "45366", "b": "44198"}
    rows = "".join(f'{key},{key},"{day.strftime(spelling) or serials[key]}"\n' for key, day in days.items())
    graph = read(sheet(f"ID,Label,{heading}\n{rows}"), "--namespace", EX)
    expected = triples("".join(f':{key} dcterms:created "{day}"{datatype} .' for key, day in days.items()))
    assert {triple for triple in graph if "created" in triple[1]} == expected


def test_a_date_that_has_two_readings_needs_its_order(frsad):
    file = sheet("ID,Label,Created\na,A,01/02/2024\nb,B,2019")
    outcome = frsad("convert", file)
    assert (outcome.status, "cell C2" in outcome.err, "--column 'C=Created(order=dmy)'" in outcome.err) == (
        2,
        True,
        True,
    )
    for order, day in (("dmy", "2024-02-01"), ("mdy", "2024-01-02")):
        out = frsad("convert", file, "--column", f"C=Created(order={order})").out
        assert (f'"{day}"' in out, '"2019"' in out) == (True, True)


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx"])
def test_an_export_keeps_dates_as_the_graph_spells_them(frsad, read, turtle, name):
    body = ':a dcterms:created "01/02/2024", "45366", "1 May 2020"^^xsd:date, "2020-05-01 10:00"^^xsd:dateTime .'
    assert frsad("convert", turtle(body), "-o", name).status == 0
    assert read(name) == triples(body)


def test_rows_may_end_in_cr_while_lines_in_a_cell_end_in_lf(converted):
    Path("mac.csv").write_bytes(b'ID,Label,Definition\ra,Ash,"A tree.\nOr its wood."\rb,Birch,\r')
    graph = converted("mac.csv")
    assert objects(graph, "a", "skos:definition") == ['"A tree.\\nOr its wood."']
    assert objects(graph, "b", "skos:prefLabel") == ['"Birch"']
