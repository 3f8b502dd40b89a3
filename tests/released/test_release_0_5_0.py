"""A saved store of format 2, which keeps its MARC records, still opens."""

import gzip
from pathlib import Path

import pytest

import frsad as library
from marc_records import authorities, iso2709, record
from support import EX, ROOT

OLD = ROOT / "tests" / "released" / "0.5.0"


@pytest.fixture
def store():
    Path("old.frsad").write_bytes(gzip.decompress((OLD / "format-2.frsad.gz").read_bytes()))
    return "old.frsad"


def test_it_has_all_that_its_records_say(converted, store):
    assert converted(store) == converted(OLD / "records.mrk")


def test_it_is_updated_and_linked_to(frsad, store):
    assert frsad("update", store, authorities("001 2\n003 XX\n005 20270101000000.0\n150 __ $aHounds")).status == 0
    books = iso2709(record("650 _7 $aFeline conduct$2zoo\n650 _7 $aDogs$2zoo", "a"), name="books.mrc")
    headings = library.link(books, store, "linked.mrc", thesaurus="zoo")
    assert [heading.authorized for heading in headings] == ["Cats--Behaviour", "Hounds"]
    assert f"$aCats$xBehaviour$2zoo$0{EX}1" in Path("linked.mrc").read_text().replace("\x1f", "$")
