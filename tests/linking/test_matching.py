"""Which headings are linked, which are changed, and which are only reported."""

import csv
import re
from pathlib import Path

import openpyxl
import pytest

import frsad as library
from marc_records import iso2709, record
from support import EX

SH, N = "http://id.loc.gov/authorities/subjects/sh8500000", "http://id.loc.gov/authorities/names/n7900000"
# A field, its outcome, and what it becomes or else its candidates.
CASES = [
    ("650 _0 $aCats.", "linked", f"650 _0 $aCats.$0{SH}1"),
    ("650 _0 $aCATS", "linked", f"650 _0 $aCATS$0{SH}1"),
    ("650 _0 $aCafes", "linked", f"650 _0 $aCafes$0{SH}6"),
    ("650 _0 $aCats$xBehavior.", "linked", f"650 _0 $aCats$xBehavior.$0{SH}3"),
    ("650 _7 $aCats.$2lcsh", "linked", f"650 _7 $aCats.$2lcsh$0{SH}1"),
    ("650 _0 $aCats$0http://other.example/1", "linked", f"650 _0 $aCats$0http://other.example/1$0{SH}1"),
    ("650 _0 $aCats$0(DLC)sh 85000001", "linked", None),
    (
        "655 _7 $aFiction.$2lcgft",
        "linked",
        "655 _7 $aFiction.$2lcgft$0http://id.loc.gov/authorities/genreForms/gf2014026001",
    ),
    ("100 1_ $aTwain, Mark,$d1835-1910,$eauthor.", "linked", f"100 1_ $aTwain, Mark,$d1835-1910,$eauthor.$0{N}1"),
    ("600 10 $aTwain, Mark$d1835-1910", "linked", f"600 10 $aTwain, Mark$d1835-1910$0{N}1"),
    ("710 1_ $aSmyrna (Del.)", "linked", f"710 1_ $aSmyrna (Del.)$0{N}3"),
    ("730 4_ $aThe Arabian nights.", "linked", f"730 4_ $aThe Arabian nights.$0{N}4"),
    ("650 _0 $3v. 1$aHouse cats.", "updated", f"650 _0 $3v. 1$aCats.$0{SH}1"),
    ("650 _0 $aPets (Cats)", "updated", f"650 _0 $aCats.$0{SH}1"),
    ("650 _0 $aCat behavior", "updated", f"650 _0 $aCats$xBehavior$0{SH}3"),
    ("650 _0 $aHouse cats$xBehavior.", "updated", f"650 _0 $aCats$xBehavior.$0{SH}3"),
    ("650 10 $aNile (River)", "updated", f"651 _0 $aNile River.$0{SH}4"),
    (f"650 _0 $aMousers.$0{SH}7", "updated", f"650 _0 $aCats.$0{SH}1"),
    (f"650 _0 $aFelines$0{SH}2", "updated", f"650 _0 $aFelidae$0{SH}2"),
    ("700 0_ $aSnodgrass,$eeditor.", "updated", f"700 1_ $aTwain, Mark,$d1835-1910,$eeditor.$0{N}1"),
    ("700 1_ $aPeiko, N.,$eeditor.", "updated", f"700 1_ $aPeĭko, Nikolaĭ,$d1916-$eeditor.$0{N}2"),
    ("710 1_ $aDuck Creek (Del.)", "updated", f"710 1_ $aSmyrna (Del.)$0{N}3"),
    ("830 _0 $aThousand and one nights ;$vv. 2.", "updated", f"830 _0 $aArabian nights ;$vv. 2.$0{N}4"),
    ("650 _0 $aCats$vFiction.", "partial", []),
    ("650 _0 $aHouse cats$zPeru.", "partial", []),
    ("700 12 $aTwain, Mark,$d1835-1910.$tSketches.", "partial", []),
    ("650 _0 $aFelines.", "ambiguous", [f"{SH}1", f"{SH}2"]),
    ("650 _0 $aPets and pests", "ambiguous", [f"{SH}1"]),
    (f"650 _0 $aCats$0{SH}4", "ambiguous", [f"{SH}1", f"{SH}4"]),
    ("650 _0 $6880-01$aNile (River)", "ambiguous", [f"{SH}4"]),
    ("650 _0 $aGone", "unmatched", [f"{SH}9"]),
    ("650 _0 $aFelidea", "unmatched", [f"{SH}2"]),
    ("650 _0 $aEducation (Higher)", "unmatched", [f"{SH}5"]),
    ("650 _2 $aFelidae", "unmatched", [f"{SH}2"]),
    ("650 _4 $aFelidae", "unmatched", [f"{SH}2"]),
    ("650 _7 $aFelidae$2fast", "unmatched", [f"{SH}2"]),
    ("651 _0 $aFelidae", "unmatched", [f"{SH}2"]),
    ("100 1_ $aTwain, Mark.", "unmatched", [f"{N}1"]),
    ("100 1_ $aPeĭko, Nikolaĭ,$d-1916.", "unmatched", [f"{N}2"]),
]
CRAFTS = """
    <https://example.org/crafts> a skos:ConceptScheme .
    :bear a skos:Concept ; skos:prefLabel "Bär"@de, "Bears"@en ; skos:altLabel "Petz"@de .
    :poison a skos:Concept ; skos:prefLabel "Gift"@de . :gift a skos:Concept ; skos:prefLabel "Gift"@en .
    :old owl:deprecated true ; skos:prefLabel "Bruins"@en ; dcterms:isReplacedBy :bear .
    :air a skos:Concept ; skos:prefLabel "Air--Pollution"@en ; skos:altLabel "Smog"@en, "APE"@en .
"""


@pytest.mark.parametrize(("field", "outcome", "result"), CASES, ids=[case[0][:40] for case in CASES])
def test_against_marc_authorities(linked, authority, field, outcome, result):
    heading, new = linked(field, authority)
    assert (heading["outcome"], heading["record"], heading["field"]) == (outcome, "b1", field[:3])
    assert (new, heading["candidates"]) == ((None, result) if isinstance(result, list) else (result, []))
    assert bool(heading["thema"]) == (outcome in ("linked", "updated", "partial"))
    if new:
        assert linked(new, authority)[1] is None


@pytest.mark.parametrize(
    ("field", "options", "result"),
    [
        ("650 _7 $aPetz$2crafts", "", f"650 _7 $aBär$2crafts$0{EX}bear"),
        ("650 _4 $aBruins", "", f"650 _4 $aBears$0{EX}bear"),
        ("650 _4 $aApe", "", None),
        ("650 _7 $aBar$2crafts", "", None),
        ("650 _7 $aGift$2crafts", "", None),
        ("650 _7 $aGift$2crafts/ger", "", f"650 _7 $aGift$2crafts/ger$0{EX}poison"),
        ("650 _4 $aGift", "--language en", f"650 _4 $aGift$0{EX}gift"),
        ("650 _0 $aBears", "", None),
        ("650 _0 $aBears", "--thesaurus lcsh", f"650 _0 $aBears$0{EX}bear"),
        ("650 _7 $aBears$2zoo", f"--thesaurus zoo={EX}", f"650 _7 $aBears$2zoo$0{EX}bear"),
        ("700 1_ $aBears", "", None),
    ],
)
def test_against_skos(linked, turtle, field, options, result):
    assert linked(field, turtle(CRAFTS), *options.split())[1] == result


def test_guessed_subfield_codes_are_marked(linked, turtle):
    heading, new = linked("650 _4 $aSmog", turtle(CRAFTS))
    assert new == f"650 _4 $aAir$xPollution$0{EX}air"
    assert "guessed" in heading["note"]


def test_mads_gives_kinds_and_subfields(linked, turtle):
    file = turtle(f"""<{N}1> a madsrdf:Authority, madsrdf:CorporateName ; madsrdf:authoritativeLabel "Peru. Senado" ;
        <http://id.loc.gov/ontologies/bflc/marcKey> "1101 $aPeru.$bSenado" ;
        madsrdf:hasVariant [ a madsrdf:Variant ; madsrdf:variantLabel "Senado del Peru" ] .""")
    assert linked("710 2_ $aSenado del Peru.", file)[1] == f"710 1_ $aPeru.$bSenado.$0{N}1"
    assert linked("650 _0 $aPeru. Senado", file)[1] is None


def test_a_saved_store_serves_as_authority(frsad, linked, authority):
    assert frsad("infer", authority, "-o", "saved.frsad").status == 0
    assert linked("700 0_ $aSnodgrass", "saved.frsad")[1] == f"700 1_ $aTwain, Mark,$d1835-1910$0{N}1"
    assert linked("651 _0 $aFelidae", "saved.frsad")[1] is None
    assert linked("650 _0 $aPets and pests", "saved.frsad")[1] is None


def test_two_files_that_have_the_name_are_ambiguous(linked, authority):
    other = iso2709(record("001 118624822\n003 DE-101\n035 __ $a(DE-588)118624822\n100 1_ $aTwain, Mark$d1835-1910"))
    assert linked("100 1_ $aTwain, Mark,$d1835-1910", authority, other)[0]["outcome"] == "ambiguous"
    assert linked("600 10 $aTwain, Mark,$d1835-1910", authority, other)[0]["thema"] == f"{N}1"


def test_an_undifferentiated_name_is_not_linked(linked):
    names = iso2709(record(f"001 n79000009\n008 {'860211n| acannaabn':32}ba\n100 1_ $aLi, Wei"))
    assert linked("100 1_ $aLi, Wei", names)[0]["note"] == "several persons have this name"


def test_a_made_up_iri_is_not_written(linked):
    local = iso2709(record("001 42\n003 XX\n040 __ $fzoo\n150 __ $aOwls"))
    assert linked("650 _7 $aOwls$2zoo", local)[1] == "650 _7 $aOwls$2zoo$0(XX)42"
    assert linked("650 _7 $aOwls$2zoo$0(XX)42", local, "--namespace", EX)[1] is None
    assert linked("650 _7 $aOwls$2zoo", local, "--namespace", EX)[1] == f"650 _7 $aOwls$2zoo$0{EX}42"


@pytest.mark.parametrize("report", ["todo.csv", "todo.xlsx"])
def test_the_commonest_unmatched_headings_come_first(authority, report):
    fields = ["650 _0 $aCats"] * 5 + ["650 _7 $aDogs$2fast"] * 4 + ["650 _0 $aYaks"] * 3 + ["650 _0 $a=Ants()"]
    books = iso2709(*(record(f"001 b{n}\n{field}", "a") for n, field in enumerate(fields)))
    assert [heading.outcome for heading in library.link(books, authority, report=report)].count("linked") == 5
    if report.endswith("csv"):
        rows, ants = list(csv.reader(Path(report).read_text("utf-8-sig").splitlines())), "'=Ants()"
    else:
        rows, ants = [[str(cell) for cell in row] for row in openpyxl.load_workbook(report).active.values], "=Ants()"
    assert [row[1:3] for row in rows[1:]] == [["3", "Yaks"], ["1", ants], ["5", "Cats"], ["4", "Dogs"]]
    assert rows[1][-1] == "b9, b10, b11"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("authority.mrc --authority authority.mrc -o out.mrc", "holds no bibliographic record"),
        ("records.mrc --authority authority.mrc -o out.xml", "named for another format"),
        ("records.mrc --authority authority.mrc -o records.mrc", "is an input"),
        ("records.mrc --authority authority.mrc --report out.txt", "names no report"),
        ("records.mrc --authority authority.mrc", "-o, --report or both"),
        ("records.mrc --authority authority.mrc -o out.mrc --thesaurus x=urn:no", "no scheme or namespace"),
    ],
)
def test_refusals(frsad, authority, arguments, message):
    iso2709(record("650 _0 $aCats", "a"))
    outcome = frsad("link", *arguments.split())
    assert outcome.status == 2
    assert re.search(message, outcome.err)
    assert not list(Path().glob("out.*"))


@pytest.mark.parametrize(
    "arguments",
    [
        "a.csv --authority data.ttl authority.mrc --heading-column About --report r.json",
        "--report r.json --heading-column B --authority data.ttl authority.mrc a.csv",
        "--report r.json a.csv --authority data.ttl --authority authority.mrc --heading-column B",
    ],
)
def test_files_and_the_column_may_be_named_in_any_order(frsad, turtle, authority, arguments):
    turtle(CRAFTS)
    Path("a.csv").write_text("Title,About\nA,Cats\nB,Bears\n")
    assert "2 headings: 2 linked" in frsad("link", *arguments.split()).err


def test_a_cell_of_data_is_not_taken_for_the_header(frsad, authority):
    Path("a.csv").write_text("Stock list\nTitle,Tags\nTopic,Cats\nB,Cats\n")
    arguments = "link", "a.csv", "--authority", authority, "--report", "r.json"
    assert "has no column that is named for subjects" in frsad(*arguments).err
    assert "2 headings: 2 linked" in frsad(*arguments, "--heading-column", "B", "--header-row", "2").err
