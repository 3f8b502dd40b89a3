"""A large file is parsed in pieces, and reads as it does whole."""

import random
import tempfile
from pathlib import Path

import duckdb
import pytest

from frsad.formats import splitting
from frsad.formats.reader import read
from frsad.formats.syntaxes import TURTLE
from frsad.rdf.documents import Document
from frsad.runtime.monitor import SILENT
from frsad.store import batches, database
from support import EXAMPLES, seeds, triples

pytestmark = pytest.mark.first_case_quick

PLAIN = [
    ':t{n} skos:prefLabel "T {n}."@en-gb, " x" ;\n    skos:broader :t{m}, _:shared .',
    "# a comment that ends like a statement .\n\n<rel{n}> skos:note [ rdf:value ( 1 2.0 ) ] .",
    ':t{n} skos:altLabel "late"\n  ; skos:note\n "n{m}" .',
    ':t{n} skos:note """two\nlines""" .',
]
HARD = [
    ':t{n} skos:note """' + "a line that ends like a statement .\n" * 20 + '""" .',
    "@prefix : <urn:other{n}:> .",
    "@base <urn:base:{n}/> .",
    ":t{n} skos:broader # no end .\n" * 20 + ":t{m} .",
]


def body(seed, kinds):
    chance = random.Random(seed)
    return "\n".join(chance.choice(kinds).format(n=n, m=chance.randrange(99)) for n in range(99))


def everything(frsad, file):
    saved = frsad("infer", file, "--no-builtin", "-o", "saved.frsad")
    if saved.status:
        return saved.err
    with duckdb.connect("saved.frsad", read_only=True) as store:
        tables = [store.sql(f"FROM {name} ORDER BY ALL").fetchall() for name in ("term", "statement", "place")]
    return tables, frsad("validate", file, "--no-builtin", "--format", "json").json, frsad("convert", file).out


@seeds(range(3), quick=1)
@pytest.mark.parametrize("kind", ["plain", "hard", "lines"])
def test_terms_statements_lines_and_errors_are_the_same(frsad, turtle, monkeypatch, kind, seed):
    file = turtle(body(seed, PLAIN * 9 + HARD[seed:][:2] if kind == "hard" else PLAIN[: 2 + seed]))
    if kind == "lines":
        lines = frsad("convert", file, "--to", "nt", "--base", "https://example.org/base").out
        Path(file := "data.nt").write_text(lines.replace("\n", "\n# a comment\n \n", 3 + 30 * seed) + "\n" * seed)
    whole = everything(frsad, file)
    monkeypatch.setattr(splitting, "PIECE", 400)
    monkeypatch.setattr(batches, "BATCH", 12_000)
    assert everything(frsad, file) == whole


@pytest.mark.parametrize(
    ("command", "name"),
    [(["infer"], "it's [a] folder"), (["find", "a"], "scratch"), (["validate", "--all"], "why?")],
    ids=["infer", "find", "validate"],
)
def test_commands_give_the_same_on_merged_batches_wherever_those_lie(frsad, monkeypatch, command, name):
    whole = frsad(*command, *EXAMPLES)
    (folder := Path(name).resolve()).mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    monkeypatch.setattr(database, "_LARGE", 0)
    monkeypatch.setattr(batches, "BATCH", 800_000)
    merged = frsad(*command, *EXAMPLES)
    assert whole.out
    assert (merged.status, merged.err, merged.out) == (0, whole.err, whole.out)
    assert not any(folder.iterdir())


def test_merged_batches_can_be_reasoned_about_twice(frsad, turtle, monkeypatch):
    """As they are where owl:sameAs merges two themas, to tell which faults come of that."""
    file = turtle(':a a skos:Concept ; skos:prefLabel "A"@en ; owl:sameAs :b . :b skos:prefLabel "B"@en .')
    whole = frsad("validate", file, "--all")
    monkeypatch.setattr(batches, "BATCH", 400_000)
    assert "owl:sameAs" in whole.out
    assert frsad("validate", file, "--all").out == whole.out


@pytest.mark.parametrize(("lines", "sizes"), [(10, [100]), (14, [140]), (15, [110, 40]), (25, [110, 110, 30])])
def test_input_is_cut_after_whole_lines_unless_little_would_remain(monkeypatch, lines, sizes):
    monkeypatch.setattr(batches, "BATCH", 100)
    (path := Path("lines.nq")).write_bytes(b"123456789\n" * lines)
    cut = batches.cut([Document("lines", path)])
    assert [sum(stretch.end - stretch.start for stretch in batch) for batch in cut] == sizes


def test_no_room_for_the_merged_batches_is_told(frsad, monkeypatch):
    resource = pytest.importorskip("resource")
    merge, limits = batches.merge, resource.getrlimit(resource.RLIMIT_FSIZE)

    def cramped(*arguments):
        resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, limits[1]))
        try:
            return merge(*arguments)
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, limits)

    monkeypatch.setattr(batches, "BATCH", 800_000)
    monkeypatch.setattr(batches, "merge", cramped)
    outcome = frsad("validate", *EXAMPLES)
    assert outcome.status == 2
    assert "file too large; set TMPDIR" in outcome.err


def test_a_plain_file_is_cut_and_one_that_changes_a_prefix_is_not(turtle, monkeypatch):
    monkeypatch.setattr(splitting, "PIECE", 400)

    def is_cut(text):
        return splitting.PiecewiseParser(Path(turtle(text)), TURTLE, "urn:x:/").parse(
            Path("out.nq"), "data.ttl", SILENT
        )

    assert is_cut(body(0, PLAIN))
    assert not is_cut(f"{body(0, PLAIN)}\n@prefix : <urn:other:> .\n{body(1, PLAIN)}")


@pytest.mark.parametrize("batch", [200, batches.BATCH], ids=["merged", "whole"])
def test_terms_that_share_a_hash_stay_apart(converted, turtle, monkeypatch, batch):
    one, other = '"Digitisation 13"@en', '"Digitization 16"@en'  # DuckDB gives these one hash
    body = f":a skos:prefLabel {one} ; skos:related :b, :c . :c skos:prefLabel {other} ; skos:altLabel {one} ."
    monkeypatch.setattr(batches, "BATCH", batch)
    assert converted(turtle(body)) == triples(body)


def test_pieces_are_packed_and_read_back_whole(turtle, monkeypatch):
    monkeypatch.setattr(splitting, "PIECE", 4_000)
    # The comments fill pieces that hold no statement.
    text = "".join(f':t{n} skos:prefLabel "Name {n}" .\n' for n in range(600)) + "# nothing\n" * 900
    (scratch := Path("scratch")).mkdir()
    document = read(turtle(text), scratch)
    assert [value for _, _, value in document.triples()] == [f'"Name {n}"' for n in range(600)]
    assert sum(file.stat().st_size for file in document.files) < len(text) / 2


def test_an_import_in_a_late_piece_is_followed_and_an_empty_piece_does_no_harm(frsad, turtle, monkeypatch):
    monkeypatch.setattr(splitting, "PIECE", 400)
    file = turtle(body(0, PLAIN[:2]) + "\n:o owl:imports <urn:other> .\n" + "# nothing\n" * 100)
    outcome = frsad("validate", file)
    assert outcome.status != 2
    assert "imports urn:other, which is not fetched" in outcome.err
