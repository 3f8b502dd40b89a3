"""MARC records keep their punctuation, their identity and their text."""

import shutil
import subprocess
from pathlib import Path

import pytest

from frsad.formats.marc import batches
from marc_records import iso2709, record
from support import CASES, EX, objects, require

FORM = "skosxl:prefLabel skosxl:literalForm"


def test_access_points_that_are_punctuated_stay_as_catalogued(converted):
    graph = converted(CASES / "marc" / "pcc.mrk")
    assert objects(graph, "work/b1", "rdaw:P10065") == ['"Twain, Mark, 1835-1910"']
    assert objects(graph, "work/b1", "rdaw:P10256") == [
        '"Bible. Genesis"@en',
        '"Lewis, C. S. (Clive Staples), 1898-1963"@en',
        '"Olympic Games (23rd : 1984 : Los Angeles, Calif.)"@en',
        '"United States. Army"@en',
    ]


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        (["100  1\\$aLewis, C. S.$d1898-1963", "100  1\\$aLewis, C. S.,$d1898-1963"], "Lewis, C. S., 1898-1963"),
        (["100  1\\$aDoe, Jo$d1950-$tPoems", "100  1\\$aDoe, Jo,$d1950-$tPoems"], "Doe, Jo, 1950- Poems"),
        (["111  2\\$aExpo$d1967$cMontréal", "111  2\\$aExpo$d(1967 :$cMontréal)"], "Expo (1967 : Montréal)"),
        (["130  \\0$aBible$lLatin", "130  \\0$aBible.$lLatin"], "Bible. Latin"),
    ],
)
def test_a_heading_is_the_same_with_or_without_its_punctuation(converted, fields, expected):
    records = (f"=LDR  00000nz  a2200000nc 4500\n=001  r{n}\n={field}\n" for n, field in enumerate(fields))
    Path("a.mrk").write_text("\n".join(records), encoding="utf-8")
    graph = converted("a.mrk")
    assert objects(graph, "r0", FORM) == objects(graph, "r1", FORM) == [f'"{expected}"']


def test_a_shared_uri_or_a_web_page_is_not_the_record(converted):
    graph = converted(CASES / "marc" / "shared-024.mrk")
    assert sorted(s for s, _, o in graph if o.endswith("#Concept>")) == [f"<{EX}p{n}>" for n in (1, 2, 3, 4)]
    assert objects(graph, "p4", "skos:exactMatch") == []
    assert objects(graph, "p4", "rdfs:seeAlso") == ["<https://www.imdb.com/name/nm0000001/>"]


@pytest.mark.parametrize("batch", [1, 1000])
def test_an_own_uri_that_two_records_cite_is_only_the_first_ones(converted, monkeypatch, batch):
    monkeypatch.setattr(batches, "SIZE", batch)
    file = iso2709(*(record(f"001 {n}\n024 7_ $a{EX}shared$2uri\n150 __ $a{n}") for n in "AB"))
    graph = converted(file)
    assert (objects(graph, "shared", FORM), objects(graph, "B", FORM)) == (['"A"'], ['"B"'])


def with_byte(byte):
    raw = record("001 1\n150 __ $aCaf?e?s").as_marc()
    return iso2709(raw[:9] + b" " + raw[10:].replace(b"Caf?e?s", b"Caf\xe2e" + byte + b"s"))


@pytest.mark.parametrize(("byte", "text"), [(b"\x7f", "Cafés"), (b"\x92", "Café\ufffds"), (b"\xaf", "Café\ufffds")])
def test_a_stray_byte_in_marc8_costs_no_record(frsad, converted, byte, text):
    assert objects(converted(with_byte(byte)), "1", FORM) == [f'"{text}"']
    assert ("no character of MARC-8" in frsad("convert", with_byte(byte)).err) == ("\ufffd" in text)


@pytest.mark.slow
def test_yaz_drops_a_delete_too():
    require(shutil.which("yaz-marcdump"), "yaz is not installed")
    command = ["yaz-marcdump", "-f", "marc8", "-t", "utf8", with_byte(b"\x7f")]
    assert "Cafe\u0301s" in subprocess.run(command, capture_output=True, check=True).stdout.decode()
