"""A report goes out, comes back with decisions, and stays the library's policy."""

import csv
import json
from pathlib import Path

import openpyxl
import pymarc
import pytest

import frsad as library
from marc_records import authorities, iso2709, record, shown
from support import EX

SH = "http://id.loc.gov/authorities/subjects/sh8500000"


def books(*fields):
    return iso2709(*(record(f"001 b{n}\n245 10 $aBook {n} /\n{field}", "a") for n, field in enumerate(fields)))


def last_fields(file):
    return [shown(made.fields[-1]) for made in pymarc.MARCReader(Path(file).read_bytes())]


def policy(*rows, header="Heading,Decision"):
    Path("policy.csv").write_text("\n".join([header, *rows]), encoding="utf-8")
    return "policy.csv"


def fill_in(file, decisions):
    book = openpyxl.load_workbook(file)
    header = [cell.value for cell in book.active[1]]
    for row in book.active.iter_rows(min_row=2):
        if decision := decisions.get(row[header.index("Heading")].value):
            row[header.index("Decision")].value = decision
    book.save(file)


def test_a_report_comes_back_and_holds_for_later_runs(frsad, authority):
    first = books("650 _0 $aFelines.", "650 _0 $aFelidea$zPeru.", "650 _0 $aKitties.", "650 _0 $aCoffee shops.")
    run = "link", first, "--authority", authority, "-o", "out.mrc", "--report", "todo.xlsx"
    frsad(*run)
    header, *rows = openpyxl.load_workbook("todo.xlsx").active.values
    felines = next(dict(zip(header, row, strict=True)) for row in rows if "Felines" in row)
    assert felines["Candidates"].splitlines() == [
        f"1. Cats [lcsh; topic] <{SH}1>",
        f"2. Felidae [lcsh; topic; The family, wild and tame] <{SH}2>",
    ]
    assert felines["Example title"] == "Book 0"
    fill_in("todo.xlsx", {"Felines": 2, "Felidea--Peru": "yes", "Kitties": "Cats", "Coffee shops": "Keep"})
    assert "has decisions that would be lost" in frsad(*run).err
    assert frsad(*run, "--decisions", "todo.xlsx").status == 0
    decided = [
        f"650 _0 $aFelidae.$0{SH}2",
        "650 _0 $aFelidae$zPeru.",
        f"650 _0 $aCats.$0{SH}1",
        "650 _0 $aCoffee shops.",
    ]
    assert last_fields("out.mrc") == decided

    books("650 _0 $aFelines$xHistory.", "650 _0 $aKitties$xBehavior.", "650 _0 $aCoffee shops$zPeru.")
    assert frsad(*run, "--decisions", "todo.xlsx").status == 0
    later = ["650 _0 $aFelidae$xHistory.", f"650 _0 $aCats$xBehavior.$0{SH}3", "650 _0 $aCoffee shops$zPeru."]
    assert last_fields("out.mrc") == later


def test_the_librarys_own_term_replaces_lcs_and_stays(linked):
    lc = authorities(
        "001 sh85000001\n150 __ $aIllegal aliens\n450 __ $aUndocumented immigrants\n450 __ $aAliens, Illegal",
        "001 sh85000002\n150 __ $aIllegal aliens$xEducation\n450 __ $aUndocumented immigrants$xEducation",
    )
    with library.Linker(lc, decisions=policy("Illegal aliens,Undocumented immigrants")) as linker:
        for old, new in {
            f"$aIllegal aliens.$0{SH}1": "$aUndocumented immigrants.",
            "$aAliens, Illegal$zOhio.": "$aUndocumented immigrants$zOhio.",
            f"$aIllegal aliens$xEducation.$0{SH}2": "$aUndocumented immigrants$xEducation.",
        }.items():
            assert linked(f"650 _0 {old}", linker)[1] == f"650 _0 {new}"
            assert linked(f"650 _0 {new}", linker)[1] is None


def test_a_term_of_another_thesaurus_takes_its_code_along(linked, authority, turtle):
    ours = turtle(': a skos:ConceptScheme ; skos:notation "ours" . :m a skos:Concept ; skos:prefLabel "Moggies"@en .')
    rows = f"Cats,{EX}m", "Felidae,650 _7 $aBig cats$2local", "Yaks,600 30 $aYak family"
    with library.Linker([authority, ours], decisions=policy(*rows)) as linker:
        assert linked(f"650 _0 $aCats.$0{SH}1", linker)[1] == f"650 _7 $aMoggies.$2ours$0{EX}m"
        assert linked("650 _0 $aFelidae$zPeru.", linker)[1] == "650 _7 $aBig cats$zPeru.$2local"
        assert linked("650 _0 $aYaks.", linker)[1] == "600 30 $aYak family."


def test_a_typed_heading_gets_no_guessed_codes(linked, authority):
    rows = "Yaks,Cattle--Tibet", "Zebus,$aCattle$zIndia", "Sick cats,Cats--Diseases"
    with library.Linker(authority, decisions=policy(*rows)) as linker:
        heading, new = linked("650 _0 $aYaks.", linker)
        assert (heading.outcome, new) == ("ambiguous", None)
        assert linked("650 _0 $aZebus.", linker)[1] == "650 _0 $aCattle$zIndia."
        assert linked("650 _0 $aSick cats.", linker)[1] == "650 _0 $aCats$xDiseases."


def test_a_decision_holds_only_for_its_kind_of_field_and_its_thesaurus(linked, authority):
    file = policy("ambiguous;Felines;650;lcsh;Cats", header="Outcome;heading;Field;Thesaurus;DECISION")
    with library.Linker(authority, decisions=file) as linker:
        fields = "650 _0 $aFelines", "650 _7 $aFelines$2fast", "651 _0 $aFelines"
        assert [bool(linked(field, linker)[1]) for field in fields] == [True, False, False]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (["Felines,3"], "policy.csv:2: cell B2: the row has no candidate 3"),
        (["Felines,yes"], "needs one candidate, and the row has 0"),
        (["Felines,?"], "“?” is no decision"),
        (["Felines,ask Ann"], "“ask Ann” is no decision"),
        ([f"Felines,{EX}none"], "is not in the authority data"),
        (["Felines,Cats", "felines.,keep"], "cell B3: cell B2 decides otherwise"),
        ([",keep"], "its row has no heading"),
    ],
)
def test_a_faulty_decision_is_refused_with_its_cell(frsad, authority, rows, message):
    outcome = frsad(
        "link", books("650 _0 $aFelines"), "--authority", authority, "-o", "o.mrc", "--decisions", policy(*rows)
    )
    assert (outcome.status, Path("o.mrc").exists()) == (2, False)
    assert message in " ".join(outcome.err.split())


def test_candidates_are_in_the_catalogues_language_with_their_broader_terms(turtle):
    file = turtle("""
        :sky a skos:Concept ; skos:prefLabel "Sky"@en, "Himmel"@de .
        :a skos:broader :sky ; skos:prefLabel "Cancer"@en, "Krebs (Sternbild)"@de ; skos:altLabel "Krebs"@de .
        :b a skos:Concept ; skos:prefLabel "Crab"@en, "Krabbe"@de ; skos:altLabel "Krebs"@de ;
            skos:definition "Tier"@de .
    """)
    library.link(books("040 __ $bger\n650 _4 $aKrebs"), file, report="todo.csv")
    [row] = csv.DictReader(Path("todo.csv").read_text("utf-8-sig").splitlines(True))
    assert row["Candidates"] == f"1. Krebs (Sternbild) [under Himmel] <{EX}a>\n2. Krabbe [Tier] <{EX}b>"


def test_the_changes_are_listed_before_and_after(authority):
    library.link(books("650 _0 $aHouse cats.\n650 _0 $aCats.", "650 _0 $aYaks"), authority, changes="changes.json")
    changes = [tuple(change.values()) for change in json.loads(Path("changes.json").read_text())["changes"]]
    assert changes == [
        ("b0", "650", "650 _0 $aHouse cats.", f"650 _0 $aCats.$0{SH}1", "it is a variant"),
        ("b0", "650", "650 _0 $aCats.", "", "it has become the same as another field"),
    ]


@pytest.mark.parametrize("is_saved", [False, True])
def test_the_records_that_are_used_are_extracted_unchanged(authority, is_saved):
    if is_saved:
        library.convert(authority, "saved.frsad")
    catalogue = books("650 _0 $aCat behavior$vFiction", "650 _0 $aFelines", "650 _0 $aYaks")
    library.link(catalogue, "saved.frsad" if is_saved else authority, extract="used.mrc")
    records = [raw + b"\x1d" for raw in Path(authority).read_bytes().split(b"\x1d")[:-1]]
    used = [raw for raw in records if pymarc.Record(raw)["001"].data in ("sh85000001", "sh85000003", "sh99000003")]
    assert Path("used.mrc").read_bytes() == b"".join(used)


def test_a_term_that_has_no_record_gets_one_in_the_extract(turtle):
    file = turtle(':a a skos:Concept ; skos:prefLabel "Owls"@en . :b a skos:Concept ; skos:prefLabel "Yaks"@en .')
    library.link(books("650 _4 $aOwls"), file, extract="used.xml")
    assert [made["150"]["a"] for made in pymarc.parse_xml_to_array("used.xml")] == ["Owls"]
