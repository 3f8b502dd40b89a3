"""A catalogue comes back in its own form, and with nothing else changed."""

import io
import json
import random
import shutil
import subprocess
import unicodedata
import zipfile
from contextlib import suppress
from pathlib import Path

import openpyxl
import pymarc
import pytest
from hypothesis import given
from hypothesis import strategies as st

import frsad as library
from frsad.errors import FrsadError
from frsad.formats.marc import marc8
from frsad.formats.unpacking import Member
from frsad.linking.catalogues import MarcCatalogue
from frsad.linking.identifiers import Identifiers
from frsad.linking.opening import open_matcher
from frsad.linking.options import LinkOptions
from frsad.runtime.job import Job
from marc_records import iso2709, record, xml
from support import require

SH = "http://id.loc.gov/authorities/subjects/sh8500000"
XML = """<?xml version="1.0" encoding="{encoding}"?>
<!-- exported -->
<OAI-PMH><record><header/><metadata><m:record xmlns:m="http://www.loc.gov/MARC21/slim">
  <m:leader>00000nam a2200000 a 4500</m:leader>
  <m:datafield tag='245' ind1='1' ind2='0'><m:subfield code='a'>&#233;é<![CDATA[<&]]></m:subfield></m:datafield>
  <m:datafield ind1=' ' ind2='0' tag={tag}>
    <m:subfield code='3'/>
    {subfields}
  </m:datafield>
</m:record></metadata></record></OAI-PMH>
"""


@pytest.fixture
def written(frsad, authority):
    def link(name, content, *options, status=0):
        Path(name).write_bytes(content)
        outcome = frsad("link", name, "--authority", authority, "-o", f"out-{name}", "--report", "r.json", *options)
        assert outcome.status == status, outcome.err
        return Path(f"out-{name}").read_bytes()

    return link


@pytest.mark.parametrize("encoding", ["UTF-8", "ISO-8859-1", "UTF-16"])
def test_marcxml(written, encoding):
    old = XML.format(encoding=encoding, tag="'650'", subfields="<m:subfield code='a'>Nile (River)</m:subfield>")
    subfields = f'<m:subfield code="a">Nile River.</m:subfield>\n    <m:subfield code="0">{SH}4</m:subfield>'
    new = XML.format(encoding=encoding, tag='"651"', subfields=subfields)
    assert written("a.xml", old.replace("\n", "\r\n").encode(encoding)) == new.replace("\n", "\r\n").encode(encoding)


@pytest.mark.parametrize(("scheme", "spelled"), [("a", "Cafés"), ("\\", "Caf{acute}es")])
def test_mnemonics(written, scheme, spelled):
    text = f"=LDR  00000nam\\{scheme}2200000\\a\\4500\r\n=020  \\\\$c{{dollar}}5\r\n=650  \\0$aHEADING\r\n\r\n" * 2
    new = written("a.mrk", text.replace("HEADING", "Coffee shops").encode())
    assert new.decode() == text.replace("HEADING", f"{spelled}$0{SH}6")


@pytest.mark.parametrize("indent", [None, 2])
def test_json(written, indent):
    def dumped(*fields):
        return json.dumps([record(field, "a").as_dict() for field in fields], indent=indent).encode()

    new = written("a.json", dumped("650 _0 $aYaks", "650 _0 $aHouse cats"))
    assert new == dumped("650 _0 $aYaks", f"650 _0 $aCats$0{SH}1")


def in_marc8(text):
    made = record(text, "a").as_marc()
    return (made[:9] + b" " + made[10:]).replace(b"~", b"\xe2")


def test_marc8_stays_marc8(written):
    new = written("a.mrc", in_marc8("245 10 $aCaf~e\n650 _0 $aCoffee shops"))
    assert new == in_marc8(f"245 10 $aCaf~e\n650 _0 $aCaf~es$0{SH}6")


@given(st.text("aZ éĭŁơợṣĀ€中я\u0323\u0304").filter(lambda text: not unicodedata.combining((text or "a")[0])))
def test_what_is_written_in_marc8_reads_back(text):
    assert marc8.decode(marc8.encode(text)) == unicodedata.normalize("NFC", text)


def test_yaz_reads_our_marc8():
    require(shutil.which("yaz-iconv"), "yaz is not installed")
    text = "Ṣaffārzādah Nguyễn Thơ Łódź t\u0361s"
    command = ["yaz-iconv", "-f", "marc8", "-t", "utf8"]
    decoded = subprocess.run(command, input=marc8.encode(text), capture_output=True, check=True).stdout.decode()
    assert unicodedata.normalize("NFC", decoded) == text


def test_accents_are_decomposed_in_a_record_that_has_them_so(written):
    new = written("a.mrc", record("245 10 $aCafe\u0301\n650 _0 $aCoffee shops", "a").as_marc())
    assert pymarc.Record(new)["650"]["a"] == "Cafe\u0301s"


def test_damaged_records_other_records_and_padding_are_copied(written):
    good, new = (record(f"650 _0 $aCats{end}", "a").as_marc() for end in ("", f"$0{SH}1"))
    rest = b"\r\n" + good[:30] + b"?" + good[31:] + record("150 __ $aCats").as_marc() + b"\n"
    assert written("a.mrc", good + rest + good + b"\x1a", status=1) == new + rest + new + b"\x1a"


def test_a_record_that_has_no_room_is_reported(written):
    full = record(
        "\n".join(["500 __ $a" + "x" * 9_000] * 11 + ["500 __ $a" + "x" * 730, "650 _0 $aCats"]), "a"
    ).as_marc()
    assert len(full) in range(99_960, 100_000)
    assert written("a.mrc", full) == full
    assert "too long" in Path("r.json").read_text()


def test_many_blocks_keep_their_order(written):
    def catalogue(end):
        return Path(
            iso2709(*(record(f"001 {n}\n500 __ $a{'x' * 9_000}\n650 _0 $aCats{end}", "a") for n in range(500)))
        ).read_bytes()

    assert written("a.mrc", catalogue("")) == catalogue(f"$0{SH}1")
    assert [one["record"] for one in json.loads(Path("r.json").read_text())["headings"]] == [str(n) for n in range(500)]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1252"])
def test_csv(written, encoding):
    old = 'Title;Subject\r\n"Thé ""A""\nB";Coffee shops\r\n\r\nC;"Yaks; cats | House cats"\r\nD\r\nE;Yaks;'
    new = (
        f'Title;Subject;Subject IRI\r\n"Thé ""A""\nB";Cafés;{SH}6\r\n\r\n'
        f'C;"Yaks; Cats | Cats";"; {SH}1; {SH}1"\r\nD;;\r\nE;Yaks;'
    ).encode(encoding)
    options = ["--encoding", encoding] if encoding == "cp1252" else []
    assert written("a.csv", old.encode(encoding), *options) == new
    assert [one["record"] for one in json.loads(Path("r.json").read_text())["headings"]] == list("24446")
    assert written("b.csv", new, *options) == new


@pytest.mark.parametrize(("cell", "separator"), [('"Education, Higher"', ","), ("Education, Higher", ";")])
def test_a_comma_in_a_single_column_divides_nothing(written, cell, separator):
    new = written("a.csv", f"Subject\n{cell}\n".encode())
    assert new.decode() == f"Subject{separator}Subject IRI\n{cell}{separator}{SH}5\n"


def test_a_workbook_keeps_all_else(written, frsad, authority):
    book = openpyxl.Workbook()
    for row in (["Stock"], ["About", "Count"], ["House cats", "=1+1"], ["Yaks", 2.5]):
        book.active.append(row)
    book.active["A3"].font = openpyxl.styles.Font(bold=True)
    book.create_sheet("Other").append(["Cats"])
    book.save("books.xlsx")
    assert "one of: Stock" in frsad("link", "books.xlsx", "--authority", authority, "-o", "out.xlsx").err
    written("a.xlsx", Path("books.xlsx").read_bytes(), "--heading-column", "about")
    sheet = openpyxl.load_workbook("out-a.xlsx").active
    assert list(sheet.values)[1:] == [("About", "Count", "About IRI"), ("Cats", "=1+1", f"{SH}1"), ("Yaks", 2.5, None)]
    assert sheet["A3"].font.bold
    with zipfile.ZipFile("a.xlsx") as old, zipfile.ZipFile("out-a.xlsx") as new:
        assert [name for name in old.namelist() if old.read(name) != new.read(name)] == ["xl/worksheets/sheet1.xml"]


SERIALIZERS = {
    "mrc": pymarc.Record.as_marc,
    "xml": lambda made: xml(made).encode(),
    "mrk": lambda made: str(made).encode(),
    "json": lambda made: made.as_json().encode(),
}


@pytest.mark.parametrize("extension", SERIALIZERS)
def test_005_is_set_and_a_field_removed_in_every_form(authority, monkeypatch, extension):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "0")
    old = record("005 1\n650 _0 $aCats\n650 _0 $aMousers\n999 __ $aEnd", "a")
    new = record(f"005 19700101000000.0\n650 _0 $aCats$0{SH}1\n999 __ $aEnd", "a")
    Path(f"a.{extension}").write_bytes(SERIALIZERS[extension](old))
    library.link(f"a.{extension}", authority, f"b.{extension}")
    assert Path(f"b.{extension}").read_bytes() == SERIALIZERS[extension](new)


@pytest.mark.slow
def test_an_empty_indicator_in_json_is_a_blank(written):
    text = record("650 _0 $aHouse cats", "a").as_json().replace('"ind1": " "', '"ind1":""')
    assert '"ind1":""' in text
    assert SH.encode() in written("a.json", text.encode())


@pytest.mark.parametrize("form", ["iso2709", "xml", "mnemonics", "json"])
def test_a_damaged_catalogue_gives_a_result_or_one_of_our_errors(authority, form):
    made = record(
        "001 1\n005 1\n245 10 $aÉté\n650 _0 $aCoffee shops.\n650 _0 $aCafés\n730 4_ $aThe Arabian nights", "a"
    )
    sound = {
        "iso2709": made.as_marc(),
        "xml": xml(made).encode(),
        "mnemonics": str(made).encode(),
        "json": made.as_json().encode(),
    }[form]
    job, rng, changed = Job([authority]), random.Random(form), 0
    with open_matcher(job, LinkOptions(), []) as matcher:
        for _ in range(1_500):
            place, other = rng.randrange(len(sound)), rng.randrange(len(sound))
            filling = rng.choice(
                [b"", sound[other : other + rng.randrange(40)], bytes([rng.choice(b"\x1d\x1e\x1f$<\n\xe2")])]
            )
            Path("a").write_bytes(sound[:place] + filling + sound[place + rng.choice([0, 1, len(filling)]) :])
            with suppress(FrsadError):
                catalogue = MarcCatalogue(job, Member(Path("a"), "a", "a"), form, LinkOptions())
                changed += catalogue.write(catalogue.decide(matcher), Identifiers(None, None), io.BytesIO()).changed
    assert changed > 200
