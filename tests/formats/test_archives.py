"""Compressed files and archives."""

import bz2
import gzip
import io
import lzma
import tarfile
import zipfile
from pathlib import Path

import pytest
import zstandard

from frsad.formats import limits
from marc_records import record
from support import EX, objects, triples

A, B = (f"<{EX}{name}> <{EX}p> [] .".replace("[]", '"x"').encode() for name in "ab")


def zipped(files):
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


def tarred(files):
    with tarfile.open(fileobj=(content := io.BytesIO()), mode="w") as archive:
        for name, data in files.items():
            (item := tarfile.TarInfo(name)).size = len(data)
            archive.addfile(item, io.BytesIO(data))
    return content.getvalue()


BOTH = {"dump/a.nt": A, "../b.ttl.gz": gzip.compress(B, mtime=0), "__MACOSX/._a.nt": b"\0", "README": b"Hello"}
PACKED = {
    "d.nt.bz2": lambda data: bz2.compress(data, 1),
    "d.ttl.xz": lzma.compress,
    "d.nt.zst": zstandard.compress,
    "d.zip": lambda data: zipped({"data": data}),
    "d.tar.gz": lambda data: gzip.compress(tarred({"d.nt": data})),
    "d.txz": lambda data: lzma.compress(tarred({"d.nt": data})),
}


def saved(name, content):
    Path(name).write_bytes(content)
    return name


@pytest.mark.parametrize("name", PACKED)
def test_each_kind_is_read_within_the_limit(frsad, converted, monkeypatch, name):
    assert converted(saved(name, PACKED[name](A))) == triples(':a :p "x" .')
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 1000)
    assert "past the limit" in frsad("convert", saved(name, PACKED[name](A + b" " * 3_000_000))).err
    outcome = frsad("convert", saved(name, PACKED[name](A * 50)[:-25]))
    assert (outcome.status, f"{name}: damaged" in outcome.err) == (2, True)


@pytest.mark.parametrize("pack", [zipped, tarred])
def test_every_data_file_of_an_archive_is_read_and_the_rest_are_named(frsad, tmp_path, pack):
    outcome = frsad("convert", saved("d", pack(BOTH)), "--to", "nt")
    assert (len(outcome.out.splitlines()), outcome.err.endswith("name no format: README\n")) == (2, True)
    assert [path.name for path in tmp_path.iterdir()] == ["d"]


def test_marc_and_sheets_are_read_from_one_too(converted):
    files = {"m.mrc": record("001 m\n150 __ $aCats").as_marc(), "s.csv": b"id,label\ns,Dogs"}
    graph = converted(saved("d.zip", zipped(files)))
    assert objects(graph, "m", "skosxl:prefLabel skosxl:literalForm") + objects(graph, "s", "skos:prefLabel") == [
        '"Cats"',
        '"Dogs"',
    ]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (zipped({"a.nt": A, "sub/b.ttl": b"\n<a:a> <a:b> ."}), "d.zip/sub/b.ttl:2:"),
        (zipped({"a.pdf": b"", "b.doc": b""}), "holds no file with the extension of a format"),
        (zipped({}), "holds no file"),
        (gzip.compress(gzip.compress(gzip.compress(gzip.compress(gzip.compress(A))))), "packed more than 4 times"),
        (b"7z\xbc\xaf\0", "is a 7z archive"),
    ],
    ids=["place", "no data", "empty", "nested", "7z"],
)
def test_a_fault_is_named(frsad, content, message):
    outcome = frsad("convert", saved("d.zip", content))
    assert (outcome.status, message in outcome.err) == (2, True)
