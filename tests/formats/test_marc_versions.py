"""Of two versions of a record the later counts, and a deleted one is deleted."""

import gzip
from itertools import permutations
from pathlib import Path

import pytest

import frsad as library
from marc_records import authorities, iso2709, record
from support import EX, ROOT, objects

FORM = "skosxl:prefLabel skosxl:literalForm"
SH = "http://id.loc.gov/authorities/subjects/sh85000001"
VERSIONS = [
    f"001 sh85000001\n005 20{year}0101000000.0\n150 __ $a{name}" for year, name in ((10, "A"), (20, "B"), (30, "C"))
]


@pytest.mark.parametrize("order", list(permutations(VERSIONS))[::2])
def test_the_latest_005_counts_in_whatever_order_and_file(converted, order):
    files = authorities(*order[:2], name="one.mrc"), authorities(order[2], name="two.mrc")
    assert objects(converted(*files), f"<{SH}>", FORM) == ['"C"@en']


def test_without_005_the_later_in_the_input_counts_and_links_are_made_anew(converted):
    old = authorities("001 a\n003 XX\n150 __ $aCats\n550 __ $wg$aPets", "001 b\n003 XX\n150 __ $aPets", name="old.mrc")
    new = authorities("001 b\n003 XX\n150 __ $aPests", "001 c\n003 XX\n150 __ $aPets", name="new.mrc")
    graph = converted(old, new)
    assert (objects(graph, "b", FORM), objects(graph, "a", "skos:broader")) == (['"Pests"'], [f"<{EX}c>"])


def test_a_deletion_without_a_heading_keeps_the_last_name(converted):
    graph = converted(authorities(VERSIONS[0] + "\n450 __ $aVariant", "d 001 sh85000001\n005 20200101000000.0"))
    assert objects(graph, f"<{SH}>", FORM) == ['"A"@en']
    assert objects(graph, f"<{SH}>", "owl:deprecated")
    assert not objects(graph, f"<{SH}>", "skosxl:altLabel")


@pytest.mark.parametrize(
    ("later", "names"),
    [
        ("001 1\n150 __ $aTaxes", {"1": '"Cats"', "1~2": '"Taxes"'}),
        ("001 1\n150 __ $aFelines\n450 __ $aCats", {"1": '"Felines"'}),
        ("c 001 1\n150 __ $aFelines", {"1": '"Felines"'}),
    ],
)
def test_a_number_without_an_agency_needs_a_sign_that_the_record_is_the_same(converted, later, names):
    graph = converted(authorities("001 1\n150 __ $aCats", name="a.mrc"), authorities(later, name="b.mrc"))
    assert {name: objects(graph, name, FORM) for name in ("1", "1~2") if objects(graph, name, FORM)} == {
        name: [form] for name, form in names.items()
    }


def test_a_bibliographic_record_has_versions_too(converted):
    versions = (record(f"001 b1\n003 XX\n245 10 $a{title}", "a") for title in ("Draft", "Final"))
    assert objects(converted(iso2709(*versions)), "work/b1", "rdaw:P10223") == ['"Final"']


def test_an_update_is_folded_into_a_store(frsad, converted):
    first = authorities("001 1\n150 __ $aCats", "001 2\n150 __ $aDogs", "001 3\n150 __ $aOwls", name="first.mrc")
    frsad("convert", first, "--namespace", EX, "-o", "a.frsad")
    authorities("001 1\n150 __ $aFelines", "d 001 2", "001 4\n150 __ $aYaks", name="update.mrc")
    assert "a.frsad now has 4 records, 1 of them new" in frsad("update", "a.frsad", "update.mrc").err
    once = converted("a.frsad")
    assert [objects(once, name, FORM) for name in "1234"] == [['"Felines"'], ['"Dogs"'], ['"Owls"'], ['"Yaks"']]
    assert [name for name in "1234" if objects(once, name, "owl:deprecated")] == ["2"]
    frsad("update", "a.frsad", "update.mrc")
    assert converted("a.frsad") == once

    # The catalogue still has the first heading, which no record mentions any more.
    frsad("update", "a.frsad", authorities("001 1\n150 __ $aFelidae"))
    books = iso2709(record("650 _7 $aCats$zPeru$2zoo\n650 _7 $aDogs$2zoo", "a"), name="books.mrc")
    cats, dogs = library.link(books, "a.frsad", thesaurus="zoo")
    assert (cats.outcome, cats.authorized, dogs.outcome) == ("updated", "Felidae--Peru", "unmatched")


def test_a_store_beside_an_update_gives_the_later_version(frsad):
    frsad("convert", authorities(VERSIONS[1]), "-o", "a.frsad")
    files = ["a.frsad", authorities(VERSIONS[0], VERSIONS[2], name="update.mrc")]
    books = iso2709(record("650 _0 $aA\n650 _0 $aB", "a"), name="books.mrc")
    assert [heading.authorized for heading in library.link(books, files)] == ["C", "C"]
    with library.Authority(files) as authority:
        assert [nomen.text for nomen in authority.thema(SH).nomens if nomen.role == "preferred"] == ["C"]


def test_an_update_that_cannot_be_folded_in_leaves_the_store(frsad, turtle):
    frsad("convert", authorities(VERSIONS[0]), "-o", "a.frsad")
    Path("old.frsad").write_bytes(gzip.decompress((ROOT / "tests/released/0.4.0/private.frsad.gz").read_bytes()))
    before = Path("a.frsad").read_bytes()
    damaged = iso2709(record(VERSIONS[1]), b"00030 damaged\x1d", name="damaged.mrc")
    for store, update, message in (
        ("a.frsad", damaged, "could not be read whole"),
        ("a.frsad", turtle(":a :b :c ."), "is not MARC"),
        ("old.frsad", "records.mrc", "save it again from its MARC records"),
        ("records.mrc", "a.frsad", "is not a saved store"),
    ):
        outcome = frsad("update", store, update)
        assert outcome.status == 2
        assert message in " ".join(outcome.err.split())
    assert Path("a.frsad").read_bytes() == before
