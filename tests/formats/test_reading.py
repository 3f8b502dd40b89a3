"""Files as they really come."""

import gzip
import json
import subprocess
from pathlib import Path

import pytest

from support import COMMAND, EX, graph_of

TURTLE = f'<{EX}a> <{EX}p> """Café\nžel"""@fr .\n'
XML = f"""<?xml version="1.0" encoding="{{}}"?>
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:e="{EX}">
<rdf:Description rdf:about="{EX}a"><e:p xml:lang="fr">Café\nžel</e:p></rdf:Description></rdf:RDF>"""
JSONLD = json.dumps({"@id": EX + "a", EX + "p": {"@value": "Café\nžel", "@language": "fr"}}, ensure_ascii=False)
LINE = f'<{EX}a> <{EX}p> "Café\\nžel"@fr'
ENTITIES = XML.format("UTF-8").replace(
    "?>", "?><!DOCTYPE rdf:RDF [<!ENTITY h 'https:'> <!ENTITY e \"&h;//example.org/v/\">]>"
)

SAME = {
    "bom.ttl": TURTLE.encode("utf-8-sig"),
    "utf16.ttl": TURTLE.encode("utf-16"),
    "utf16be-unmarked.ttl": TURTLE.encode("utf-16-be"),
    "crlf.ttl": TURTLE.replace("\n", "\r\n").encode(),
    "cr.ttl": TURTLE.replace("\n", "\r").encode(),
    "packed.ttl.gz": gzip.compress(TURTLE.encode("utf-8-sig")),
    "packed-unnamed.ttl": gzip.compress(TURTLE.encode()),
    "UPPER.TTL": TURTLE.encode(),
    "thé saurus [1]*.ttl": TURTLE.encode(),
    "no-extension": TURTLE.encode(),
    "turtle.rdf": TURTLE.encode(),
    "turtle.nt": TURTLE.encode(),
    "xml.ttl": XML.format("UTF-8").encode(),
    "json.owl": JSONLD.encode(),
    "bom.jsonld": JSONLD.encode("utf-8-sig"),
    "legacy.rdf": XML.format("windows-1252").encode("cp1252"),
    "utf16.rdf": XML.format("UTF-16").replace("\n", "\r\n").encode("utf-16"),
    "entities.rdf": ENTITIES.replace(f'"{EX}', '"&e;').encode(),
    "plain.nt": f"{LINE} .".encode(),
    "graphs.nq": f"{LINE} <{EX}g> .".encode(),
    "graphs.trig": f"<{EX}g> {{ {TURTLE} }}".encode(),
}


@pytest.fixture
def read(frsad):
    def run(name, content, *options):
        Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
        return frsad("infer", name, "--no-builtin", "--to", "nt", *options)

    return run


@pytest.mark.first_case_quick
@pytest.mark.parametrize("name", SAME)
def test_it_gives_the_same_as_the_clean_file(read, name):
    assert read(name, SAME[name]).out == f"{LINE} .\n"


def test_standard_input():
    done = subprocess.run(
        [*COMMAND, "infer", "-", "--to", "nt"], input=gzip.compress(JSONLD.encode()), capture_output=True
    )
    assert done.stdout.decode() == f"{LINE} .\n"


def test_a_legacy_encoding_is_refused_with_the_flag_that_reads_it(read):
    refused = read("a.ttl", TURTLE.encode("cp1252"))
    assert refused.status == 2
    assert "a.ttl:1:59: byte 0xE9 is not valid UTF-8" in refused.err
    assert "--encoding windows-1252" in refused.err
    assert read("a.ttl", TURTLE.encode("cp1252"), "--encoding", "windows-1252").out == f"{LINE} .\n"
    assert read("a.ttl", TURTLE, "--encoding", "windows-1252").out == f"{LINE} .\n"


@pytest.mark.parametrize(
    ("name", "content", "expected"),
    [
        ("a.ttl", f"{TURTLE}<a:a> <a:b> ;", ["a.ttl:3:13: not valid Turtle", "3 | <a:a> <a:b> ;", "hint:"]),
        ("a.ttl", "ex:a ex:b ex:c .", ["a.ttl:1:1", "declare the prefix"]),
        ("a.rdf", XML.format("UTF-8").removesuffix("</rdf:RDF>"), ["a.rdf:4:", "cut short"]),
        ("a.rdf", XML.format("UTF-8").replace("Café", "A & B"), ["a.rdf:3:", "&amp;"]),
        ("a.rdf", XML.format("klingon"), ["unknown encoding klingon"]),
        ("a.rdf", "<!DOCTYPE html><html><body></body></html>", ["is a web page"]),
        ("a.jsonld", '{"@id": "a:a",\n "a:b": }', ["a.jsonld:2:9: not valid JSON"]),
        ("a.jsonld", '{"@id": "a:a b", "a:b": 1}', ["<a:a b> is faulty", "--repair"]),
        ("a.ttl", "<a:a> <a:b> <<( <a:a> <a:b> 1 )>> .", ["a.ttl:1: uses an RDF 1.2 triple term"]),
        ("a.ttl.gz", gzip.compress(TURTLE.encode(), mtime=0)[:-9], ["damaged packed data"]),
        ("a.ttl", b"\xfd7zXZ\0\0", ["damaged packed data"]),
    ],
)
def test_unreadable_input_is_named_with_its_place_and_cause(read, name, content, expected):
    outcome = read(name, content)
    assert (outcome.status, outcome.out) == (2, "")
    assert [part for part in expected if part not in outcome.err] == []


@pytest.mark.parametrize(
    ("name", "cause"),
    [("missing.ttl", "no such file"), (".", "is a folder"), ("https://example.org/a", "fetches nothing")],
)
def test_a_path_that_is_no_file(frsad, name, cause):
    outcome = frsad("validate", name)
    assert (outcome.status, cause in outcome.err) == (2, True)


def test_repair_reads_the_rest_and_reports_each_change(read):
    content = XML.format("UTF-8").replace(f"{EX}a", f"{EX}a b").replace('"fr"', '"fr_CA"')
    assert "a.rdf:3:" in read("a.rdf", content).err
    outcome = read("a.rdf", content, "--repair")
    assert outcome.out == f'<{EX}a%20b> <{EX}p> "Café\\nžel"@fr-CA .\n'
    assert f"read <{EX}a b> as <{EX}a%20b>" in outcome.err
    assert outcome.err.count("warning") == 2


def test_a_remote_context_is_never_fetched_but_can_be_mapped(read):
    url = "https://example.org/context?v=1"
    document = json.dumps({"@context": [url], "@id": EX + "a", "p": "x", "unmapped": 1})
    assert f"--map {url}=FILE" in read("a.jsonld", document).err
    Path("context.json").write_text(json.dumps({"@context": {"p": EX + "p"}}))
    outcome = read("a.jsonld", document, "--map", f"{url}=context.json")
    assert outcome.out == f'<{EX}a> <{EX}p> "x" .\n'
    assert 'gives "unmapped" no IRI' in outcome.err


def test_an_import_is_never_fetched_but_can_be_mapped(frsad, turtle):
    file = turtle(": owl:imports <https://example.org/o>, <http://www.w3.org/2004/02/skos/core> . :a :p :b .")
    assert frsad("infer", file).err.count("--map ") == 1
    outcome = frsad(
        "infer", file, "--map", f"https://example.org/o={turtle(':p rdfs:domain :C .', 'o.ttl')}", "--only-new"
    )
    assert (outcome.err, outcome.out.endswith(":a\n    a :C .\n")) == ("", True)


def test_an_external_entity_is_never_read(read):
    Path("private.txt").write_text("confidential")
    content = (
        XML.format("UTF-8").replace("?>", '?><!DOCTYPE r [<!ENTITY x SYSTEM "private.txt">]>').replace("Café", "&x;")
    )
    outcome = read("a.rdf", content)
    assert (outcome.status, "external entities are never read" in outcome.err) == (2, True)
    assert "confidential" not in outcome.out + outcome.err


@pytest.mark.parametrize("engine", ["fast", "reference"])
def test_odd_literals_are_kept_as_spelled(inferred, engine):
    odd = '"+1"^^xsd:int, 01, 1.0, 1.0e0, "x"^^xsd:integer, "1"^^xsd:boolean, " a "^^:own, "e\u0301", "é", ""'
    graph = inferred(f":p rdfs:subPropertyOf :q . :a :p {odd} .", "--engine", engine)
    assert {o.split("^^")[0] for _, p, o in graph if p == f"<{EX}q>"} == {
        f'"{text}"' for text in ("+1", "01", "1.0", "1.0e0", "x", "1", " a ", "e\u0301", "é", "")
    }


def test_language_tags_come_out_in_their_conventional_case(read):
    outcome = read("a.ttl", '<a:a> <a:b> "a"@en-gb, "a"@en-GB, "b"@zh-Hant-TW, "c"@de-x-ab .')
    assert [line.split("@")[1] for line in outcome.out.splitlines()] == ["en-GB .", "zh-Hant-TW .", "de-x-ab ."]


def test_one_blank_label_in_two_files_is_two_nodes(frsad, turtle):
    outcome = frsad("infer", turtle("_:b1 :p 1 ."), turtle("_:b1 :p 2 .", "other.ttl"), "--to", "nt")
    assert len({subject for subject, _, _ in graph_of(outcome.out)}) == 2


def test_a_very_long_literal(read):
    line = f'<a:a> <a:b> "{"x y" * 1_000_000}" .\n'
    assert read("a.nt", line).out == line
