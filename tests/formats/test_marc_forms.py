"""MARC's character sets, and the forms in which records are exchanged."""

import json
import random
import shutil
import subprocess
import unicodedata
from pathlib import Path

import pymarc
import pytest
from pymarc.marc8_mapping import CODESETS

from frsad.formats.marc import iso2709 as reader
from marc_records import iso2709, marcxml, record
from support import CASES, EX, graph_of, objects, require

MARC = CASES / "marc"
FORM = "skosxl:prefLabel skosxl:literalForm"


def legacy(*headings):
    """Records whose leaders say MARC-8, with these bytes as their headings."""
    made = (
        record(f"001 {n + 1}\n150 __ $a{'~' * len(text)}").as_marc().replace(b"~" * len(text), text)
        for n, text in enumerate(headings)
    )
    return iso2709(*(raw[:9] + b" " + raw[10:] for raw in made))


def test_a_space_is_valid_in_every_set(converted):
    assert objects(converted(MARC / "marc8-space.mrc"), "1", "skosxl:altLabel skosxl:literalForm") == ['"Толстой Лев"']
    graph = converted(legacy(b"\x1b(2ylem rlikm\x1b(B", b"\x1b$1!04 !BX\x1b(B"))
    assert [objects(graph, name, FORM) for name in "12"] == [['"שלום עליכם"'], ['"中 文"']]


@pytest.mark.slow
def test_marc8_is_decoded_as_yaz_decodes_it():
    require(shutil.which("yaz-marcdump"), "yaz is not installed")
    chance, headings = random.Random(1), []
    escapes = {0x31: b"$1", 0x32: b"(2", 0x33: b"(3", 0x4E: b"(N", 0x53: b"(S", 0x62: b"b", 0x67: b"g", 0x70: b"p"}
    for final, escape in (escapes | {0x34: b")4", 0x45: b")!E", 0x51: b")Q"}).items():
        high, size = 0x80 * (escape[0] == ord(")")), 3 if final == 0x31 else 1
        table = {
            (code | high).to_bytes(size): is_mark
            for code, (_, is_mark) in CODESETS[final].items()
            if code & 0x7F > 0x20
        }
        letters = [code for code, is_mark in table.items() if not is_mark]
        marked = [
            code + (b"a" if high else letters[-1])
            for code, is_mark in table.items()
            if is_mark and code not in b"\xeb\xec\xfa\xfb"
        ]
        for code in (*chance.sample(letters, min(len(letters), 400)), *marked):
            headings.append(b"x\x1b" + escape + code + b" " + code + b"\x1b(B\x1b)!Ez")
    file = legacy(*headings, b"\xebt\xecs \xfan\xfbg")
    command = ["yaz-marcdump", "-f", "marc8", "-t", "utf8", "-l", "9=97", "-o", "marc", file]
    theirs = [r["150"]["a"] for r in pymarc.MARCReader(subprocess.run(command, capture_output=True, check=True).stdout)]
    ours = [reader.decoded(raw, None)[0].get("150").get("a") for raw in reader.records(Path(file))]
    assert len(ours) > 900
    assert [pair for pair in zip(ours, theirs, strict=True) if pair[0] != unicodedata.normalize("NFC", pair[1])] == []


@pytest.mark.parametrize("heading", ["Bibliothèques spécialisées", "Café", "Universität Köln", "Façade", "Québec"])
def test_latin_1_is_refused_with_the_flag_that_reads_it(frsad, converted, heading):
    file = MARC / "latin1.mrc" if heading.startswith("Bib") else legacy(heading.encode("latin-1"))
    outcome = frsad("convert", file)
    assert (outcome.status, heading in outcome.err, "--encoding" in outcome.err) == (2, True, True)
    assert objects(converted(file, "--encoding", "latin-1"), "1", FORM) == [f'"{heading}"']


def test_what_could_be_either_is_read_as_the_leader_says_with_a_warning(frsad):
    file = legacy(b"\xe9Cech")
    outcome = frsad("convert", file)
    assert ("Čech" in outcome.out, "as Windows-1252 it has “éCech”" in outcome.err) == (True, True)
    assert (
        "Windows" not in frsad("convert", file, "--encoding", "MARC-8").err + frsad("convert", legacy(b"Caf\xe2e")).err
    )


@pytest.mark.parametrize("heading", ["Cafés", "猫と犬"])
def test_lengths_that_count_characters(frsad, heading):
    other = (
        record(f"001 1\n150 __ $a{'~' * len(heading)}\n450 __ $aB")
        .as_marc()
        .replace(b"~" * len(heading), heading.encode())
    )
    outcome = frsad(
        "convert", MARC / "char-lengths.mrc" if heading == "Cafés" else iso2709(other), "--to", "nt", "--namespace", EX
    )
    assert (outcome.status, objects(graph_of(outcome.out), "1", FORM)) == (0, [f'"{heading}"'])
    assert "in record 1, lengths are counted in characters" in outcome.err


RECORDS = [
    record("001 t1\n008 860211i| a\n150 __ $aCats$xUS~ prices\n550 _0 $wg$aDvořák"),
    record("001 t2\n150 __ $aDvořák"),
]


@pytest.mark.parametrize(
    "text",
    [
        "\r\n".join(map(str, RECORDS)),
        "".join(map(str, RECORDS)).replace("ř", "{caron}r").replace("á", "{aacute}"),
        json.dumps([made.as_dict() for made in RECORDS], indent=1),
        "\n".join(json.dumps(dict(reversed(made.as_dict().items()))) for made in RECORDS),
    ],
    ids=["mrk", "mnemonics", "JSON array", "JSON lines"],
)
def test_each_form_gives_what_iso_2709_gives(converted, text):
    Path("records").write_text(text, encoding="utf-8")
    assert converted("records") == converted(iso2709(*RECORDS))


@pytest.mark.parametrize("name", ["cats.mrk", "cats-mij.json"])
def test_the_smallest_of_each(converted, name):
    assert objects(converted(MARC / name), "t1", FORM) == ['"Cats"']


@pytest.mark.parametrize(
    ("text", "status", "words"),
    [
        ("=LDR  00000nz\n=001  a\n=150  \\\\$aUS{dollar} {odd}", 0, "such as {odd}, is kept"),
        (
            "=LDR  00000nz\n=150  \\\\$aA\n\n=LDR  00000nz\n=150  Cats",
            1,
            "r:5: record 2 is left out: “=150  Cats” is no",
        ),
        ('[{"leader": "x", "fields": []}]', 2, "r:1: record 1 is left out: it is not MARC-in-JSON"),
        ('{"leader": "x",\n "fields": [', 2, "r:2: not valid JSON"),
        ((MARC / "cats.seq").read_text(), 2, "is Aleph sequential MARC"),
        ("003@ $0123\n041A $aKatze", 2, "is PICA"),
        ('<mods xmlns="http://www.loc.gov/mods/v3"/>', 2, "is MODS"),
        ((MARC / "unimarc-bib.xml").read_text(), 2, "it is UNIMARC"),
        ((MARC / "unimarc-auth.xml").read_text(), 2, "it is UNIMARC"),
    ],
    ids=range(9),
)
def test_what_is_not_read_is_named(frsad, text, status, words):
    Path("r").write_text(text, encoding="utf-8")
    outcome = frsad("convert", "r")
    assert (outcome.status, words in outcome.err) == (status, True), outcome.err


@pytest.mark.parametrize("write", [iso2709, marcxml])
def test_unimarc_is_known_without_its_coded_data(frsad, write):
    assert "UNIMARC" in frsad("convert", write(record("001 u\n200 1_ $aLes chats\n606 __ $aChats", "a"))).err
