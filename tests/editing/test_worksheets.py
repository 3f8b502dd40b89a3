"""``frsad edit sheet`` and ``frsad edit apply``."""

import datetime
import random
from pathlib import Path

import openpyxl
import pyoxigraph
import pytest

import frsad as library
from frsad.editing.worksheets import cell_text, fields
from support import EX, HEADER, graph_of, objects, seeds, swept, triples
from work_sheets import STAMP, WorkSheet

PETS = '''
: a skos:ConceptScheme ; skos:hasTopConcept :pets, :tools .
:pets a skos:Concept ; skos:inScheme : ; skos:prefLabel "Pets"@en, "Animaux"@fr ; skos:narrower :cats, :dogs, :mice .
:tools a skos:Concept ; skos:inScheme : ; skos:prefLabel "Tools"@en ; skos:narrower :pointers .
:cats a skos:Concept ; skos:inScheme : ; skos:notation "01.10"^^:code ;
    skos:prefLabel "Cats"@en, "Katzen"@de ;  # checked
    skos:altLabel "Felines"@en, "Cats; tame"@en ; skos:definition [ rdf:value """Small.

Furry."""@en ], "=Purring"@en ;
    skos:broader :pets ; skos:related :dogs .
:dogs a skos:Concept ; skos:inScheme : ; skos:prefLabel "Dogs"@en, "Псы"@ru ; skos:broader :pets ; skos:related :cats ;
    skos:definition [ rdf:value "Loyal."@en ] .
:mice a skos:Concept ; skos:inScheme : ; skos:prefLabel "Mice"@en ; skos:broader :pets ; skos:narrower :pups .
:pointers a skos:Concept ; skos:inScheme : ; skos:prefLabel "Mice"@en ; skos:broader :tools .
:pups a skos:Concept ; skos:inScheme : ; skos:prefLabel "Pups"@en ; skos:broader :mice .
:old a skos:Concept ; skos:inScheme : ; skos:prefLabel "Old"@en ; owl:deprecated true ; dcterms:isReplacedBy :cats .
'''
LABEL, SYNONYMS, DEFINITION = "Label (en)", "Synonyms (en)", "Definition (en)"
slow = pytest.mark.slow


def graph_in(file="data.ttl"):
    graph = graph_of(Path(file).read_bytes(), pyoxigraph.RdfFormat.TURTLE)
    return {tuple("_:" if node[0] == "_" else node for node in triple) for triple in graph}


def stating(body):
    return {tuple("_:" if node[0] == "_" else node for node in triple) for triple in triples(body)}


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    folder = tmp_path_factory.mktemp("exported")
    (folder / "data.ttl").write_text(f"{HEADER}\n{PETS}", encoding="utf-8")
    for kind in ("csv", "xlsx"):
        library.sheet(folder / "data.ttl", folder / f"work.{kind}")
    return folder


@pytest.fixture
def sheet(exported, request):
    """The sheet of PETS, which is in data.ttl."""
    name = f"work.{getattr(request, 'param', 'csv')}"
    for file in ("data.ttl", name):
        Path(file).write_bytes((exported / file).read_bytes())
    return WorkSheet(name)


def sheet_of(file, **options):
    library.sheet(file, "work.csv", **options)
    return WorkSheet("work.csv")


def check(sheet, removed="", added="", left=(), twice=False, **options):
    """Apply a sheet or a file, and compare the statements that go and come, and the reasons for what is left."""
    before = graph_in()
    file = sheet if isinstance(sheet, str) else sheet.save()
    result = library.apply("data.ttl", file, in_place=True, **options)
    reasons = [repair.reason for repair in result.left]
    assert len(reasons) == len(left), reasons
    assert [part for part in left if not any(part in reason for reason in reasons)] == [], reasons
    assert (before - graph_in(), graph_in() - before) == (stating(removed), stating(added))
    assert result.passes == (not left)
    if twice:
        again = library.apply("data.ttl", file)
        assert (again.changes, len(again.left)) == ((), len(left))


def change_file(old, new):
    text = Path("data.ttl").read_text("utf-8")
    assert old in text
    Path("data.ttl").write_text(text.replace(old, new), "utf-8")


def plain(text, encoding="utf-8"):
    Path("plain.csv").write_text(text, encoding=encoding)
    return "plain.csv"


# ---- The sheet


def test_a_row_has_labels_each_link_once_and_notes_as_text(sheet):
    assert [row[sheet.id].removeprefix(EX) for row in sheet.rows] == [
        "pets",
        "cats",
        "dogs",
        "mice",
        "pups",
        "tools",
        "pointers",
    ]
    assert {key: text for key, text in sheet["cats"].items() if text and key not in (sheet.id, STAMP)} == {
        LABEL: "Cats",
        "Label (de)": "Katzen",
        "Notation": "'01.10",
        "Broader": "Pets",
        "Related": "Dogs",
        SYNONYMS: "Felines\nCats; tame",
        DEFINITION: "Small.\n\nFurry.\n---\n=Purring",
    }
    assert (sheet["dogs"]["Related"], sheet["pups"]["Broader"]) == ("", f"Mice <{EX}mice>")


@pytest.mark.parametrize("sheet", ["xlsx"], indirect=True)
def test_a_workbook_has_only_text_and_hides_its_stamps(sheet):
    book = openpyxl.load_workbook("work.xlsx").active
    assert {cell.data_type for row in book for cell in row if cell.value} == {"s"}
    assert (sheet["cats"]["Notation"], sheet.headings[-1]) == ("01.10", STAMP)
    assert book.column_dimensions[book.cell(1, len(sheet.headings)).column_letter].hidden


def test_a_translator_gets_the_terms_that_lack_the_language(sheet, frsad):
    assert frsad("edit", "sheet", "data.ttl", "--translate", "French", "--under", "Pets", "-o", "work.csv").status == 0
    sheet = WorkSheet("work.csv")
    assert [row[LABEL] for row in sheet.rows] == ["Cats", "Dogs", "Mice", "Pups"]
    french = ["Label (fr)", "Synonyms (fr)", "Definition (fr)"]
    assert sheet.headings[1:-1] == [LABEL, french[0], "Notation", "Broader", SYNONYMS, french[1], DEFINITION, french[2]]
    sheet["cats"].update(zip(french, ["Chats", "Matous; Minets", "Petits."], strict=True))
    sheet["dogs"]["Label (fr)"] = "n/a"
    added = """:cats skos:prefLabel "Chats"@fr ; skos:altLabel "Matous"@fr, "Minets"@fr . [] rdf:value "Petits."@fr ."""
    check(sheet, added=added, twice=True)
    assert "# checked" in Path("data.ttl").read_text("utf-8")


@pytest.mark.sweep
def test_a_branch_shows_its_links_to_the_outside_and_the_chosen_languages(sheet):
    sheet = sheet_of("data.ttl", under="Dogs", show="ru")
    assert [(row["Label (ru)"], row["Related"]) for row in sheet.rows] == [("Псы", "Cats")]
    assert LABEL not in sheet.headings
    sheet["dogs"]["Related"] = ""
    check(sheet, removed=":cats skos:related :dogs . :dogs skos:related :cats .")


@slow
@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("sheet data.ttl -o work.json", "names no sheet"),
        ("sheet data.ttl --translate Elvish", "is not a language"),
        ("sheet data.ttl --show sv", "nothing in the language sv"),
        ("sheet plain.csv --namespace urn:x:", "convert it first"),
        ("apply data.ttl plain.csv", "has no column “IRI”"),
        ("apply data.ttl work.csv -o work.csv --to ttl", "is an input"),
        ("apply data.ttl missing.xlsx", "missing.xlsx"),
    ],
)
def test_bad_usage(sheet, frsad, arguments, message):
    plain("Label,Synonyms\nCats,Felines\n")
    outcome = frsad("edit", *arguments.split())
    assert (outcome.status, message in " ".join(outcome.err.split())) == (2, True), outcome.err


# ---- Edits


@pytest.mark.parametrize("sheet", ["xlsx", "csv"], indirect=True)
@pytest.mark.first_case_quick
def test_just_the_edits_are_made_after_sorting_and_cutting(sheet):
    sheet["cats"].update({LABEL: "House cats", DEFINITION: "Small.\r\n\r\nVery furry.\n---\n=Purring"})
    sheet["pups"]["Broader"] = "house cats"
    sheet["dogs"]["Label (ru)"] = ""
    sheet.rows.remove(sheet["tools"])
    sheet.rows.reverse()
    sheet.headings.reverse()
    sheet.remove_column(SYNONYMS)
    stamps = [row[STAMP] for row in sheet.rows]
    for row, stamp in zip(sheet.rows, sorted(stamps), strict=True):  # they were not sorted with their rows
        row[STAMP] = stamp
    check(
        sheet,
        r""":cats skos:prefLabel "Cats"@en . [] rdf:value "Small.\n\nFurry."@en . :dogs skos:prefLabel "Псы"@ru .
            :pups skos:broader :mice . :mice skos:narrower :pups .""",
        r""":cats skos:prefLabel "House cats"@en . [] rdf:value "Small.\n\nVery furry."@en .
            :pups skos:broader :cats . :cats skos:narrower :pups .""",
        twice=True,
    )


EDITS = {
    "a synonym with a semicolon is corrected": (
        {("cats", SYNONYMS): "Felines\nCats; tamed"},
        ':cats skos:altLabel "Cats; tame"@en .',
        ':cats skos:altLabel "Cats; tamed"@en .',
    ),
    "a pasted no-break space": (
        {("cats", SYNONYMS): "Felines\nCats; tame\nBig\xa0cats"},
        "",
        ':cats skos:altLabel "Big cats"@en .',
    ),
    "the order of values": ({("cats", SYNONYMS): " Cats; tame \n\nFelines"}, "", ""),
    "a synonym becomes the label": (
        {("cats", LABEL): "Felines"},
        ':cats skos:prefLabel "Cats"@en ; skos:altLabel "Felines"@en .',
        ':cats skos:prefLabel "Felines"@en .',
    ),
    "a notation keeps its datatype": (
        {("cats", "Notation"): "'01.1", ("dogs", "Notation"): "02"},
        ':cats skos:notation "01.10"^^:code .',
        ':cats skos:notation "01.1"^^:code . :dogs skos:notation "02"^^:code .',
    ),
    "a note goes with its node": (
        {("dogs", DEFINITION): ""},
        ':dogs skos:definition [ rdf:value "Loyal."@en ] .',
        "",
    ),
    "a sign of a formula": ({("dogs", SYNONYMS): "'=Hounds"}, "", ':dogs skos:altLabel "=Hounds"@en .'),
    "a term leaves the top": (
        {("tools", "Broader"): "Animaux"},
        ": skos:hasTopConcept :tools .",
        ":tools skos:broader :pets . :pets skos:narrower :tools .",
    ),
    "a term goes to the top": (
        {("pups", "Broader"): ""},
        ":pups skos:broader :mice . :mice skos:narrower :pups .",
        ": skos:hasTopConcept :pups .",
    ),
    "a homonym by its IRI": (
        {("dogs", "Related"): f"Mice <{EX}pointers>; Tools"},
        "",
        ":dogs skos:related :pointers, :tools . :pointers skos:related :dogs . :tools skos:related :dogs .",
    ),
    "a link moves to its other row": ({("cats", "Related"): "", ("dogs", "Related"): "Cats"}, "", ""),
    "new columns": (
        {("dogs", "Exact match"): "urn:x:1; urn:x:2", ("dogs", "Label (Welsh)"): "Cŵn", ("cats", "Notes"): "Ask"},
        "",
        ':dogs skos:exactMatch <urn:x:1>, <urn:x:2> ; skos:prefLabel "Cŵn"@cy .',
    ),
}


@slow
@pytest.mark.parametrize("name", [*list(EDITS)[:2], *swept(*list(EDITS)[2:])])
def test_an_edit(sheet, name):
    cells, removed, added = EDITS[name]
    for (row, heading), text in cells.items():
        sheet[row][heading] = text
    check(sheet, removed, added)


def test_what_needs_a_judgement_is_left_and_the_rest_is_made(sheet):
    sheet["pets"].update({LABEL: "Pets\nCompanions", "Related": "Old", "Label (de)": "Haustiere"})
    sheet["cats"].update({"Notation": "1.1", "Broader": "Mice", SYNONYMS: "#NAME?", "Label (de)": "-"})
    sheet["dogs"].update({"Label (ru)": "???", "Related": "Wolves", "Broader": "Dogs"})
    sheet["mice"][LABEL] = ""
    sheet["pups"].update({LABEL: "", "Broader": ""})
    sheet.rows.append({**sheet["tools"], LABEL: "Machines"})
    sheet.rows += [{sheet.id: f"{EX}cows", LABEL: "Cows"}, {SYNONYMS: "Kine"}, {LABEL: "Felines", "Broader": "Tools"}]
    left = [
        "cell B2: a term has one preferred label",
        "is deprecated; use “Cats”",
        "made 1.1 of 01.10",
        f"write “Mice <{EX}mice>” or “Mice <{EX}pointers>”",
        "its formula has failed",
        "“-” is no value",
        "has lost letters",
        "no term is called “Wolves”",
        "linked to itself",
        "would have no label",
        "row 6: the whole row is emptied",
        "is about the same term",
        f"has no term {EX}cows",
        "neither an IRI nor a label",
        "“Felines” is a name of “Cats”",
    ]
    check(sheet, added=':pets skos:prefLabel "Haustiere"@de .', left=left)


@slow
@pytest.mark.parametrize("sheet", ["xlsx"], indirect=True)
def test_what_a_workbook_has_done_to_a_cell_is_left(sheet):
    book = openpyxl.load_workbook("work.xlsx")
    cells = book.active
    column = {heading: index for index, heading in enumerate(sheet.headings, 1)}
    cells.cell(3, column["Notation"], datetime.date(2027, 10, 1)).number_format = "d-mmm"
    cells.cell(3, column[SYNONYMS]).font = openpyxl.styles.Font(strike=True)
    cells.cell(4, column[LABEL], "=A1")
    cells.merge_cells(start_row=4, end_row=5, start_column=column["Broader"], end_column=column["Broader"])
    cells.cell(6, column[LABEL], "Puppies")
    cells.row_dimensions[6].hidden = True
    book.save("work.xlsx")
    left = ["stored it as a number or a date", "struck through", "formula has failed", "merged"]
    check("work.xlsx", ':pups skos:prefLabel "Pups"@en .', ':pups skos:prefLabel "Puppies"@en .', left)


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ({("pets", "Broader"): "Pups"}, "work.csv, cell G2: the term would be below itself"),
        ({("cats", "Hidden labels (en)"): "Cats"}, r"violation\[label-role-clash\].*work.csv, cell L3"),
    ],
)
@pytest.mark.first_case_quick
def test_a_violation_refuses_the_whole_sheet(sheet, cells, message):
    before = Path("data.ttl").read_bytes()
    sheet["dogs"][LABEL] = "Hounds"
    for (row, heading), text in cells.items():
        sheet[row][heading] = text
    with pytest.raises(library.FrsadError, match=message):
        library.apply("data.ttl", sheet.save(), in_place=True)
    assert Path("data.ttl").read_bytes() == before


def test_new_rows_may_name_one_another(sheet):
    sheet.rows.insert(0, {LABEL: "Bantams", "Broader": "Hens", "Related": "Cats"})
    sheet.rows.append({**sheet["dogs"], sheet.id: "", LABEL: "Hens", "Label (ru)": "Куры", DEFINITION: ""})
    sheet["pups"]["Related"] = "Куры"
    added = """:hens a skos:Concept ; skos:inScheme : ; skos:prefLabel "Hens"@en, "Куры"@ru ; skos:broader :pets ;
            skos:narrower :bantams ; skos:related :pups .
        :bantams a skos:Concept ; skos:inScheme : ; skos:prefLabel "Bantams"@en ; skos:broader :hens ;
            skos:related :cats .
        :pets skos:narrower :hens . :cats skos:related :bantams . :pups skos:related :hens ."""
    check(sheet, added=added, twice=True)


@pytest.mark.sweep
def test_a_row_under_one_that_is_left_is_left(sheet):
    sheet.rows += [{LABEL: "Bantams", "Broader": "Hens"}, {LABEL: "Hens", "Broader": "Birds"}]
    sheet["pups"]["Related"] = "Bantams"
    check(sheet, left=["no term is called “Birds”", "row 9: it names a new term", "cell H6: it names a new term"])


# ---- A file that has changed meanwhile


def test_a_cell_that_has_changed_on_both_sides_is_a_conflict(sheet, frsad):
    change_file('"Cats"@en', '"Tabbies"@en')
    change_file('"Dogs"@en', '"Hounds"@en')
    change_file('"Pets"@en', '"Companions"@en')
    change_file('"Tools"@en', '"Devices"@en')
    sheet["cats"][LABEL] = "Moggies"
    sheet["tools"][LABEL] = "Devices"
    sheet["dogs"]["Broader"] = "Pets\nDevices"  # only the name of its broader term has changed in the file
    conflict = "work.csv, cell B3: conflict: the file has changed too, and now says “Tabbies”"
    check(sheet, added=":dogs skos:broader :tools . :tools skos:narrower :dogs .", left=[conflict])
    outcome = frsad("edit", "apply", "data.ttl", "work.csv", "--in-place")
    assert (outcome.status, conflict in outcome.out) == (1, True)


@pytest.mark.sweep
def test_terms_that_have_gone_meanwhile(sheet):
    change_file(":pups", ":whelps")
    change_file('"Dogs"@en,', '"Dogs"@en ; owl:deprecated true ; skos:prefLabel')
    check(sheet)
    sheet["pups"][LABEL] = sheet["dogs"][LABEL] = "Other"
    check(sheet, left=["no longer has this term", "is deprecated"])


@slow
@pytest.mark.parametrize("damage", ["removed", *swept("altered")])
def test_without_stamps_nothing_is_undone(sheet, damage):
    sheet["dogs"].update({LABEL: "Hounds", "Label (ru)": ""})
    sheet.rows = [sheet["dogs"], sheet["pets"]]
    if damage == "removed":
        sheet.remove_column(STAMP)
    else:
        sheet["dogs"][STAMP] = sheet["dogs"][STAMP].replace("/", "-")
    check(sheet, ':dogs skos:prefLabel "Dogs"@en .', ':dogs skos:prefLabel "Hounds"@en .')
    change_file('"Hounds"@en', '"Canines"@en')
    check(sheet, left=["has no stamp"])


@pytest.mark.sweep
def test_without_its_first_column_a_row_is_known_by_its_stamp(sheet):
    sheet["dogs"][LABEL] = "Hounds"
    sheet.remove_column(sheet.id)
    check(sheet, ':dogs skos:prefLabel "Dogs"@en .', ':dogs skos:prefLabel "Hounds"@en .')


@pytest.mark.sweep
def test_rows_that_were_sorted_without_their_iris_are_left(sheet):
    cats, dogs = sheet["cats"], sheet["dogs"]
    cats[sheet.id], dogs[sheet.id] = dogs[sheet.id], cats[sheet.id]
    check(sheet, left=["row 3: its IRI is another row's", "row 4: its IRI is another row's"])


def test_a_kept_stamp_is_still_read(sheet):
    """Sheets are kept for months, so the recipe of a stamp is fixed."""
    change_file('"Dogs"@en', '"Hounds"@en')
    check(plain(f"IRI,{LABEL},{STAMP}\n{EX}dogs,Dogs,s1:768ab424:09489d0611d8ea99 8c465661/eb438783\n"))


# ---- Plain sheets

RENAMED = ':dogs skos:prefLabel "Dogs"@en .', ':dogs skos:prefLabel "Hounds"@en .'


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f"IRI,New label\n{EX}dogs,Hounds\n{EX}cats,\n", RENAMED),
        (f"<{EX}dogs>\tHounds\n", RENAMED),
        ("Corrections\n\nID;Label;New label;Comment\ndogs;Dogs;Hounds;sure\ncats;Katze;;\n", RENAMED),
        ("URI,Old label,Label\n:dogs,Curs,Hounds\n", ("", "", ["conflict"])),
        ("IRI,Label\n:dogs,Dogs, tame\n", ("", "", ["do not line up"])),
        ("IRI,Definition\n:cats,Feline.\n", ("", "", ["the file has 2 values"])),
        ("IRI,Synonyms\n:cats,Mogs\n:cats,Chats@fr\n", ("", ':cats skos:altLabel "Mogs"@en, "Chats"@fr .')),
        (
            "IRI,Label,Language\n:dogs,Chiens,fr\n:dogs,Hunde,de\n",
            ("", ':dogs skos:prefLabel "Chiens"@fr, "Hunde"@de .'),
        ),
    ],
)
@pytest.mark.first_case_quick
def test_a_plain_sheet(sheet, text, expected):
    check(plain(text), *expected)


@pytest.mark.sweep
def test_a_label_without_a_language_is_replaced_by_one_without(sheet):
    change_file('"Dogs"@en', '"Dogs"')
    check(plain("IRI,Label\n:dogs,Hounds\n"), *(text.replace("@en", "") for text in RENAMED))


# ---- The file's habits

NOMENS = """
:c1 a skos:Concept ; skosxl:prefLabel :l1 ; skosxl:altLabel :l2, :l3, :shared ; skos:scopeNote :n1 .
:c2 a skos:Concept ; skosxl:prefLabel :l4 ; skosxl:altLabel :shared ; isothes:broaderPartitive :c1 .
:c3 a skos:Concept ; skosxl:prefLabel :l5 .
:l1 a skosxl:Label ; skosxl:literalForm "Cars"@en ; frsad:P3005 "OED" .
:l2 a skosxl:Label ; skosxl:literalForm "Autos"@en ; frsad:P3005 "Webster" .
:l3 a skosxl:Label ; skosxl:literalForm "Motors"@en ; dcterms:created "2020" .
:l4 a skosxl:Label ; skosxl:literalForm "Wheels"@en . :l5 a skosxl:Label ; skosxl:literalForm "Vans"@en .
:shared a skosxl:Label ; skosxl:literalForm "Rides"@en .
:n1 rdf:value "On roads."@en, "Auf Straßen."@de ; dcterms:source "Ours" .
[] a owl:Axiom ; owl:annotatedSource :l5 ; owl:annotatedProperty skosxl:literalForm ; owl:annotatedTarget "Vans"@en .
"""


def test_nomens_keep_their_attributes(turtle):
    sheet = sheet_of(turtle(NOMENS))
    sheet["c1"].update({LABEL: "Autos", SYNONYMS: "Cars\nRides", "Scope note (de)": ""})
    sheet["c2"]["Broader"] = "Vans"
    sheet["c3"][LABEL] = "Lorries"
    check(
        sheet,
        """:c1 skosxl:prefLabel :l1 ; skosxl:altLabel :l2, :l3 . :n1 rdf:value "Auf Straßen."@de .
            :l3 a skosxl:Label ; skosxl:literalForm "Motors"@en ; dcterms:created "2020" .
            :c2 isothes:broaderPartitive :c1 . :l5 skosxl:literalForm "Vans"@en . [] owl:annotatedTarget "Vans"@en .""",
        """:c1 skosxl:prefLabel :l2 ; skosxl:altLabel :l1 . :c2 isothes:broaderPartitive :c3 .
            :l5 skosxl:literalForm "Lorries"@en . [] owl:annotatedTarget "Lorries"@en .""",
    )


@slow
def test_new_texts_get_nodes_and_a_shared_nomen_stays_with_the_other_term(turtle):
    sheet = sheet_of(turtle(NOMENS))
    sheet["c2"].update({SYNONYMS: "Rims", "Scope note (en)": "Round."})
    sheet.rows.append({LABEL: "Tyres", SYNONYMS: "Tires", "Broader": "Wheels"})
    assert library.apply("data.ttl", sheet.save(), in_place=True).passes
    graph = graph_in()
    synonyms = [objects(graph, node, "skosxl:altLabel skosxl:literalForm") for node in ("c1", "c2", "c4")]
    assert synonyms == [['"Autos"@en', '"Motors"@en', '"Rides"@en'], ['"Rims"@en'], ['"Tires"@en']]
    assert objects(graph, "c2", "skos:scopeNote rdf:value") == ['"Round."@en']


@pytest.mark.sweep
def test_a_name_in_rda_gets_a_variant_in_rda(turtle):
    body = """:a a rdac:C10004 ; rdaa:P50411 "Austen, Jane" ; rdaa:P50412 "Lady, A" .
        :b a rdac:C10004 ; rdaa:P50411 "Eliot, George" ."""
    sheet = sheet_of(turtle(body))
    sheet["b"]["Synonyms"] = "Evans, Mary Ann"
    check(sheet, added=':b rdaa:P50412 "Evans, Mary Ann" .')


@pytest.mark.sweep
def test_wrapped_notes_are_added_to_n_triples_time_after_time(sheet):
    library.convert("data.ttl", "data.nt")
    for name in ("pets", "tools"):
        library.apply("data.nt", plain(f"IRI,Definition\n{name},On {name}.\n"), in_place=True)
    graph = graph_of(Path("data.nt").read_bytes())
    assert objects(graph, "tools", "skos:definition rdf:value") == ['"On tools."@en']


# ---- Text in cells


@pytest.mark.parametrize(
    ("old", "new", "is_converted"),
    [
        ("007", "7", True),
        ("1.10", "1,1", True),
        ("1.000", "1000", True),
        ("1-2", "02-Jan", True),
        ("1.2", "01. Feb", True),
        ("01.11.1", "01.11.2001", True),
        ("1234567890123456", "1.23457E+15", True),
        ("1e5", "1.00E+05", True),
        ("March 5", "05-Mar", True),
        ("true", "TRUE", True),
        ("1.10", "1.11", False),
        ("01.11.10", "01.11.20", False),
        ("1990", "1991", False),
        ("B.01", "B.1", False),
    ],
)
def test_what_a_spreadsheet_makes_of_text(old, new, is_converted):
    assert cell_text.is_converted(old, new) == is_converted


PIECES = [
    *"'\"=+-@;|, \n\t\\",
    "---",
    "\n---\n",
    "1.10",
    "007",
    "_x000D_",
    "#N/A",
    "#REF!",
    "é",
    "猫",
    "a",
    "<r>",
    "n/a",
]


def test_any_values_come_out_of_a_cell_as_they_went_in():
    rng = random.Random(1)
    for _ in range(1500):
        texts = ["".join(rng.choices(PIECES, k=rng.randint(1, 4))) for _ in range(rng.randint(1, 3))]
        texts = list(filter(None, map(cell_text.comparable, texts)))
        aspect = rng.choice([fields.SYNONYMS, fields.DEFINITION])
        cell = cell_text.joined(texts, aspect, is_workbook=rng.random() < 0.5)
        assert [value.text for value in cell_text.values_in(cell, aspect)] == texts, cell


@seeds(range(6), quick=1)
def test_random_edits_in_the_sheet_and_in_the_file_are_merged(turtle, seed):
    """A cell ends as the file has it if that has changed, and otherwise as the sheet has it."""
    rng = random.Random(seed)
    columns = {"prefLabel": LABEL, "altLabel": SYNONYMS, "scopeNote": "Scope note (en)"}
    cells = [(f"c{number}", name) for number in range(25) for name in columns]

    def turtle_of(values):
        lines = (f":{node} skos:{name} {pyoxigraph.Literal(text, language='en')} ." for (node, name), text in values)
        return "\n".join([*(f":{node} a skos:Concept ." for node, _ in cells[::3]), *lines])

    awkward = ("".join(rng.choices(PIECES, k=rng.randint(1, 3))) for _ in cells)
    base = {
        cell: text if cell[1] != "prefLabel" else f"{text}{cell[0]}" for cell, text in zip(cells, awkward, strict=True)
    }
    file = f"work.{('csv', 'xlsx')[seed % 2]}"
    library.sheet(turtle(turtle_of(base.items())), file)
    in_file = {cell: f"File {cell[1]} {cell[0]}" for cell in rng.sample(cells, 20)}
    in_sheet = {cell: f"Sheet {cell[1]} {cell[0]}" for cell in rng.sample(cells, 20)}
    turtle(turtle_of((base | in_file).items()))
    sheet = WorkSheet(file)
    for (node, name), text in in_sheet.items():
        sheet[node][columns[name]] = text
    rng.shuffle(sheet.rows)
    result = library.apply("data.ttl", sheet.save(), in_place=True)
    assert len(result.left) == len(in_file.keys() & in_sheet.keys())
    blank = {cell for cell, text in base.items() if not text.strip()}  # which a sheet does not show
    kept = [(cell, base[cell]) for cell in blank - in_file.keys()]
    assert graph_in() == stating(turtle_of([*(base | in_sheet | in_file).items(), *kept]))
