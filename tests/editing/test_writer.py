"""Every command that changes data does so through one writer."""

from pathlib import Path

import pytest

import frsad as library
from frsad.editing.changes import ChangeSet
from frsad.formats.outputs import FORMATS
from frsad.linking import linker
from support import EX, HEADER, triples

pytestmark = pytest.mark.first_case_quick

PERSON = ':p a rdac:C10004 ; rdaa:P50291 "Austen" ; rdaa:P50292 "Jane" .  # checked\n'
MOVES = {
    "its own line": (
        ":e rdae:P20231 :w ;\n    # from the jacket\n    rdaw:P10256 :cats . # sure\n:w a :C . # work\n:z a :C .\n",
        ":e rdae:P20231 :w .\n:w a :C . # work\n# from the jacket\n:w rdaw:P10256 :cats . # sure\n:z a :C .\n",
    ),
    "a shared line": (
        ":e rdae:P20231 :w ; rdaw:P10256 :cats . # both\n:w a :C ;\n  :p 1 .\n",
        ":e rdae:P20231 :w . # both\n:w a :C ;\n  rdaw:P10256 :cats ;\n  :p 1 .\n",
    ),
    "a subject that is not described": (
        ":e rdaw:P10256 :cats ; # sure\n  rdae:P20231 :w .",
        ":e\n  rdae:P20231 :w .\n:w rdaw:P10256 :cats . # sure\n",
    ),
    "a labelled blank node": (
        ":e rdae:P20231 _:w .\n:cats frsad:P2002 :e . # sure\n",
        ":e rdae:P20231 _:w .\n:cats frsad:P2002 _:w . # sure\n",
    ),
}


@pytest.mark.parametrize("case", MOVES)
def test_a_statement_moves_with_its_comments(frsad, turtle, case):
    before, after = MOVES[case]
    assert frsad("migrate", file := turtle(before), "--in-place").status == 0
    assert Path(file).read_text() == f"{HEADER}\n{after}"


def test_a_link_to_a_blank_node_in_brackets_is_written_anew_beside_the_original(frsad, turtle):
    original = Path(file := turtle(":e rdae:P20231 [ :p 1 ] . :cats frsad:P2002 :e . # sure")).read_text()
    assert frsad("migrate", file, "--in-place").status == 0
    assert (Path(f"{file}.orig").read_text(), library.migrate(file).changes) == (original, ())


def test_an_annotation_follows_a_moved_statement(frsad, turtle, converted):
    body = ":e rdae:P20231 :w . {0} rdaw:P10256 :cats ."
    body += " :r rdf:subject {0} ; rdf:predicate rdaw:P10256 ; rdf:object :cats ."
    done = frsad("migrate", turtle(body.format(":e")), "-o", "out.ttl", "--format", "json").json
    assert [change["action"] for change in done["changes"]] == ["moved", "changed"]
    assert converted("out.ttl") == triples(body.format(":w"))


def test_access_points_are_added_to_the_file_once(frsad, turtle, converted):
    original = Path(file := turtle(PERSON)).read_text()
    assert frsad("access-points", file, "-o", "new.ttl").status == 0
    expected = len(converted(file)) + len(converted("new.ttl"))
    assert "Austen, Jane" in frsad("access-points", file, "--diff").out
    assert Path(file).read_text() == original
    assert frsad("access-points", file, "--in-place").status == 0
    text = Path(file).read_text()
    assert (len(converted(file)), "# checked" in text, '( "Austen" "Jane" )' in text) == (expected, True, True)
    assert library.access_points(file).changes == ()


@pytest.mark.parametrize("command", ["fix", "migrate", "access-points"])
def test_an_edit_that_is_saved_meanwhile_is_not_overwritten(frsad, turtle, monkeypatch, command):
    file = Path(turtle(f'{PERSON} :a skos:prefLabel "A " . :w rdamd:P30041 "A book" .'))
    edited, result = file.read_text() + "\n# mine", ChangeSet.result
    monkeypatch.setattr(ChangeSet, "result", lambda changes: (file.write_text(edited), result(changes))[1])
    outcome = frsad(command, file, "--in-place")
    assert (outcome.status, "has changed since it was read" in outcome.err, file.read_text()) == (2, True, edited)


def test_link_writes_nothing_if_the_catalogue_changes_meanwhile(frsad, turtle, monkeypatch):
    Path("books.csv").write_text("Subject\nCats")
    monkeypatch.setattr(
        linker, "_note_missing_thesauri", lambda *_: Path("books.csv").write_text("Subject\nCats\nDogs")
    )
    outcome = frsad(
        "link", "books.csv", "--authority", turtle(':a a skos:Concept ; skos:prefLabel "Cats" .'), "-o", "out.csv"
    )
    assert (outcome.status, "has changed" in outcome.err, Path("out.csv").exists()) == (2, True, False)


@pytest.mark.parametrize("command", ["convert", "infer", "fix", "migrate", "access-points"])
@pytest.mark.parametrize("name", ["csv", pytest.param("xlsx", marks=pytest.mark.slow), "frsad"])
def test_every_command_writes_the_formats_that_are_no_rdf(frsad, turtle, converted, command, name):
    assert FORMATS[name].syntax is None
    assert frsad(command, turtle(PERSON), "-o", f"out.{name}").status == 0
    assert '"Austen"' in {value for _, _, value in converted(f"out.{name}")}


def test_each_command_has_a_function_that_gives_the_same(frsad, turtle):
    old, new = turtle(':a skos:prefLabel "A"@en ; skos:broader :b .', "old.ttl"), turtle(':a skos:prefLabel "B"@en .')
    library.convert(old, "out.ttl", model="skosxl")
    assert Path("out.ttl").read_text() == frsad("convert", old, "--model", "skosxl").out
    assert library.diff(old, new).render("markdown") == frsad("diff", old, new, "--format", "markdown").out
    assert (bool(library.diff(old, old)), f"{EX}a" in {one["iri"] for one in library.diff(old, new).changes}) == (
        False,
        True,
    )
    assert (
        library.explain(old, ":b skos:narrower :a").text == frsad("explain", old, "--triple", ":b skos:narrower :a").out
    )
    assert library.shapes("rda") == frsad("shapes", "--profile", "rda").out
    with pytest.raises(library.OutputError, match="is an input"):
        library.convert(old, old)
