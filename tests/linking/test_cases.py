"""Each folder of cases/link, from its files and from a store that was saved of them."""

from pathlib import Path

import pytest

import frsad as library
from support import CASES

SH, N = "$0http://id.loc.gov/authorities/subjects/sh", "$0http://id.loc.gov/authorities/names/n"
# The fields that the record has afterwards, where any has changed.
RESULTS = {
    "by-identifier": [f"100 1\\$aVexmoor, Ida,$d1931-2020.{N}2099000007"],
    "duplicates": [f"650 \\0$aZorbs.{SH}2099000001"],
    "fast-and-names": [f"100 1\\$aQuillfeather, Arno,$d1900-1980.{N}2099000002"],
    "from-store": [
        line[1:].replace("  ", " ", 1)
        for line in (CASES / "link/from-store/expected.mrk").read_text().splitlines()[3:]
        if line
    ],
    "local-policy": None,
    "malformed": [
        f"650 \\0$aZorbs$xDiseases{SH}2099000002",
        f"700 1\\$aQuillfeather, Arno,$d1900-1980.{N}2099000002",
    ],
    "non-filing": [f"630 40$aHe\u0304 Kaine\u0304 Diathe\u0304ke\u0304.{N}00000004"],
    "not-a-subject": None,
    "open-date": [f"650 \\0$aZorb Emergency, 2001-$xInfluence.{SH}2099000010"],
    "other-file": None,
    "other-language": None,
    "relator": [
        f"711 2\\$aConference on Zorbian Widgets,$jauthor.{N}2099000003",
        f"710 2\\$aCouncil for Zorbian Gadgets,$eauthor.{N}2099000004",
    ],
    "same-number": ["650 \\4$aCats.", "650 \\4$aTaxation."],
    "subdivided": [f"650 \\0$aZorbs.{SH}2099000001", "650 \\0$aZorbs$zOhio."],
    "subdivision-record": [f"650 \\0$aBuoyancy.{SH}99990001", "650 \\0$aCaulking."],
    "thesaurus-by-word": None,
    "title-as-name": None,
    "undated-name": None,
    "uniform-title": ["100 1\\$aQuillfeather, Maud.", "240 10$aSalt orchard$0(XxEx)w1"],
    "unknown-subfields": [
        f"650 \\0$aCooking$zFrance$vPeriodicals.{SH}1",
        "650 \\0$aItalian art catalogs.",
        "700 12$aShakespeare, William,$d1564-1616.$tAmleto.",
    ],
    "update": [f"650 \\0$aZorbs.{SH}2099000001"],
}


def link(name, is_saved=False, **options):
    folder = CASES / "link" / name
    files = sorted(folder.glob("auth*"))
    if is_saved:
        library.convert(files, "saved.frsad")
    return library.link(folder / "bib.mrk", "saved.frsad" if is_saved else files, "out.mrk", **options)


@pytest.mark.parametrize("is_saved", [False, pytest.param(True, marks=pytest.mark.slow)])
@pytest.mark.parametrize("name", sorted(folder.name for folder in (CASES / "link").iterdir()))
def test_case(name, is_saved):
    link(name, is_saved)
    if RESULTS[name] is None:
        assert Path("out.mrk").read_bytes() == (CASES / "link" / name / "bib.mrk").read_bytes()
    else:
        lines = [line[1:].replace("  ", " ", 1) for line in Path("out.mrk").read_text("utf-8").splitlines() if line]
        assert [line for line in lines if line[:3] not in ("LDR", "001", "245")] == RESULTS[name]


def test_a_place_that_is_no_subject_is_reported_with_its_later_name():
    [heading] = link("not-a-subject")
    assert heading.candidates == ("http://id.loc.gov/authorities/names/n2099000013",)


def test_records_with_one_bare_number_get_an_iri_each():
    headings = link("same-number", namespace="https://example.org/a/")
    assert [heading.thema.rpartition("/")[2] for heading in headings] == ["1", "1", "1~2"]


def test_a_second_run_changes_no_sheet_whose_heading_holds_the_separator_or_a_formula():
    vocabulary = CASES / "link" / "other-language" / "auth.ttl"
    Path("a.csv").write_text("Title,Subject\nA,Legal; Poisons\nB,formula\nC,Law; Bread\n")
    library.link("a.csv", vocabulary, "b.csv")
    library.link("b.csv", vocabulary, "c.csv")
    assert Path("c.csv").read_text() == Path("b.csv").read_text()
    assert Path("b.csv").read_text().replace("https://v.example/s/", "").splitlines()[1:] == [
        "A,Law; Bread; Poisons,semi; poison",
        "B,'=1+1,f",
        "C,Law; Bread,semi",
    ]
