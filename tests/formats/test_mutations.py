"""Damaged input gives a result or one of our errors. A traceback fails the test, and a hang trips pytest's timer."""

import random
from pathlib import Path

import pytest

from marc_records import iso2709, marcxml, record
from sheet_files import delimited
from support import CASES, seeds

SEEDS = seeds(range(2), quick=0)
RECORDS = [
    record(
        """001 sh1
        008 860211i| anannbabn          |a ana
        046 __ $f1775-12-16$2edtf
        100 1_ $aAusten, Jane,$d1775-1817.$tEmma
        400 1_ $wnne$aOsten, Džein
        550 __ $wg$aCats$0(DLC)sh2
        680 __ $iSee$aCats
        750 _7 $aChats$2ram$4EQ"""
    ),
    record("001 c1\n084 0_ $addc$c23\n153 __ $z1$a09$c093$e0$hHistory$jPlaces\n553 0_ $wl$a900", "w"),
    record("001 b1\n100 1_ $aAuthor.\n245 14 $aThe cat /$cby me.\n650 _0 $aCats$xBehavior$0http://e.org/c", "a"),
]
BYTES = [b"", b"9", b"0", b" ", b"\xff", b"\x1b", b"\x1b(", b"\x1f", b"\x1e", b"\x1d", b"<", b"$", b"\n", b"{", b'"']
HEADINGS = [
    *("URI", "ID", "Label", "skos:prefLabel@en", "Synonyms (de)", "BT", "Parent code", "Code", "Level", "USE", "TT"),
    *("Level 1", "Level 2", "Language", "Deprecated", "rdf:type", "^skos:member", "skos:memberList", "fr", "Type"),
    *("dct:created^^xsd:date", 'skos:note(separator=",")', "skos:broader(lookupColumn=B)", "Exact match"),
    *('skos:related(subjectColumn="A")', 'rdf:value(asList="true")', 'skos:note(copyTo="dct:title", id="n")'),
]
CELLS = [
    *("a", "b", "1", "2", "0", "x:a", "https://e.org/a", "<urn:a>", "a; b", "a, b|c", "(x:a x:b)", "_:n", "yes", "en"),
    *('[ skos:note "n" ]', '"a"@en', """'"a\\u0000\\uD800b\"""", "'=1", "2026-01-31", "N/A", "", "", "a\nb"),
]
SIGNS = [*"\"'()[]{}<>@^=,;|:#\\ \n\t\0%/-_", "^^", "é", "\u202e", "٣", "²", "9" * 5000, ""]
PATTERNS = ["{surname}[, {given}][ (born {born|year})]", r"\[{title}\][. {creator|as person}]", "{subject|join --}"]


def mutated(chance, original, pieces):
    for _ in range(chance.choice([1, 1, 2, 4])):
        place = chance.randrange(len(original) + 1)
        original = original[:place] + chance.choice(pieces) + original[place + chance.choice([0, 0, 1, 1, 5]) :]
    return original


def check(outcomes, file):
    assert [outcome.err for outcome in outcomes if outcome.status and f"error: {file}" not in outcome.err] == []
    assert len({outcome.status for outcome in outcomes}) > 1, "the mutations reach only one way out"


@SEEDS
@pytest.mark.parametrize("form", [iso2709, marcxml, "cats.mrk", "cats-mij.json", "marc8-space.mrc"])
def test_records(frsad, form, seed):
    original = (Path(form(*RECORDS)) if callable(form) else CASES / "marc" / form).read_bytes()
    path, chance, outcomes = Path(form(*RECORDS) if callable(form) else form), random.Random(seed), []
    for content in [original, original[:20], *(mutated(chance, original, BYTES) for _ in range(12))]:
        path.write_bytes(content)
        outcomes.append(frsad("convert", path, "--to", "nt"))
    check(outcomes, path)


@SEEDS
@pytest.mark.parametrize("part", ["headings", "cells"])
def test_sheets(frsad, part, seed):
    chance, outcomes = random.Random(seed), []

    def some(texts, count, is_mutated):
        picked = chance.choices(texts, k=count)
        return [mutated(chance, text, SIGNS) if is_mutated and chance.random() < 0.4 else text for text in picked]

    for _ in range(30):
        above = [["PREFIX", "x", "https://e.org/"], ["Scheme IRI", "x:s"]][: chance.randrange(3)]
        header = [chance.choice(HEADINGS[:4]), *some(HEADINGS, 4, part == "headings")]
        rows = [some(CELLS, 5, part == "cells") for _ in range(4)]
        outcomes.append(frsad("convert", delimited([*above, header, *rows]), "--to", "nt"))
    check(outcomes, "terms.csv")


@SEEDS
def test_access_point_patterns(frsad, turtle, seed):
    data = turtle(':p rdaa:P50291 "A" ; rdaa:P50121 "1775" . :w rdaw:P10223 "T" ; rdaw:P10065 :p ; rdaw:P10256 :p .')
    chance, outcomes = random.Random(seed), []
    for text in [PATTERNS[0], *(mutated(chance, chance.choice(PATTERNS), SIGNS) for _ in range(20))]:
        escaped = "".join(f"\\u{ord(sign):04X}" for sign in text)
        Path("t.toml").write_text(f'[templates.person]\npattern = "{escaped}"\nproperty = "rdaa:P50412"\n', "utf-8")
        outcomes.append(frsad("access-points", data, "--templates", "t.toml"))
    check(outcomes, "t.toml")
