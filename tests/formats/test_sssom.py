"""SSSOM/TSV as input, by version 1.0 of its specification and as spreadsheet programs save it."""

import gzip
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from frsad.formats import reader
from frsad.formats.sssom.writing import SssomRow, serialize
from support import EX, triples

METADATA = f"""#curie_map:
#  NO: {EX}
#  b: "{EX}b_"
#mapping_set_id: https://example.org/set
#creator_id: NO:someone
"""
TABLE = """subject_id\tsubject_label\tpredicate_id\tobject_id\tmapping_justification\tcomment
NO:a\tÄ\tskos:exactMatch\tb:1\tsemapv:LexicalMatching\t"two
#lines, with a \t and ""quotes""."
"NO:c"\t\towl:equivalentClass\tb:2\tsemapv:ManualMappingCuration\t
"""
EXPECTED = triples(":a skos:exactMatch :b_1 . :c owl:equivalentClass :b_2 .")
FROM_EXCEL = METADATA.replace(f'#  b: "{EX}b_"', f'"#  b: ""{EX}b_"""').replace("\n", "\t\t\t\n")
HEADER = "subject_id\tpredicate_id\tobject_id\tpredicate_modifier\tsubject_type\n"


def written(text, name="m.sssom.tsv", encoding="utf-8"):
    content = text.encode(encoding)
    Path(name).write_bytes(gzip.compress(content) if name.endswith(".gz") else content)
    return name


@pytest.mark.parametrize(
    ("text", "name", "encoding"),
    [
        (METADATA + TABLE, "m.sssom.tsv", "utf-8"),
        (METADATA.replace("#", "# ") + TABLE, "any.name.gz", "utf-8"),
        ((FROM_EXCEL + "\t\t\n" + TABLE).replace("\n", "\r\n"), "m.txt", "utf-16"),
        (METADATA + TABLE.replace("\t", ";"), "m.csv", "utf-8-sig"),
        (METADATA + TABLE.replace("NO:a", EX + "a"), "m.tsv", "utf-8"),
        (METADATA + f"#comment: {'x' * 70_000}\n" + TABLE, "m.tsv", "utf-8"),
    ],
    ids=["plain", "spaces", "from Excel", "semicolons", "whole IRI", "long metadata"],
)
def test_each_row_is_a_statement(converted, text, name, encoding):
    assert converted(written(text, name, encoding)) == EXPECTED


def test_the_metadata_may_lie_beside_the_table(converted):
    written(METADATA.replace("#", ""), "m.sssom.yml")
    assert converted(written(TABLE)) == EXPECTED


@pytest.mark.slow
def test_what_a_row_denies_or_does_not_find_is_no_mapping(frsad, turtle):
    rows = "NO:a\tskos:exactMatch\tb:1\tNot\nNO:c\tskos:exactMatch\tsssom:NoTermFound\n"
    file = written(METADATA + HEADER + rows + "\tskos:exactMatch\tb:2\t\trdfs literal\n")
    outcome = frsad("convert", file, "--to", "nt")
    assert (f"<{EX}a> <" in outcome.out, "left out 2 rows" in outcome.err) == (False, True)
    findings = frsad("validate", file, turtle(":a skos:exactMatch :b_1 ."), "--format", "json").json["findings"]
    assert "inconsistency" in {finding["rule"] for finding in findings}


@pytest.mark.slow
def test_a_finding_points_at_its_row(frsad, turtle):
    vocabulary = turtle(':c a skos:Concept ; skos:prefLabel "c"@en . :b_2 owl:deprecated true ; rdfs:label "b" .')
    file = written(METADATA + TABLE.replace("owl:equivalentClass", "skos:closeMatch"))
    findings = frsad("validate", vocabulary, file, "--format", "json").json["findings"]
    assert [(f["file"], f["line"]) for f in findings if f["rule"] == "link-to-deprecated"] == [(file, 9)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (METADATA + HEADER + "x:a\tskos:exactMatch\tb:1", ":7: subject_id: the prefix x is not in the curie_map"),
        (TABLE, ":2: subject_id: the prefix NO is not in the curie_map"),
        (METADATA + HEADER + "NO:a\t\tb:1", ":7: this row has no predicate_id"),
        (METADATA + HEADER + "NO:a b\tskos:exactMatch\tb:1", ":7: subject_id: “https://example.org/v/a b” is not a"),
        (METADATA + HEADER + "NO:a\tskos:exactMatch\tb:1\tMaybe", ":7: predicate_modifier is “Maybe”"),
        (METADATA + HEADER + '"NO:a\tskos:exactMatch\tb:1', ":7: a quotation mark in this row is never closed"),
        (METADATA + "#title: a: b\n" + TABLE, ":6: its SSSOM metadata is not YAML"),
        ("#curie_map:\n#  skos: https://other.example/\n" + TABLE, ": its curie_map has https://other.example/"),
        ("#curie_map: [a, b]\n" + TABLE, ": its curie_map is not a list of prefixes"),
        (METADATA + "NO:a\tskos:exactMatch\tb:1\n" + HEADER, ":6: this row stands above the header"),
        (METADATA, ": has SSSOM's metadata, but not its header"),
    ],
    ids=range(11),
)
def test_a_fault_is_named_with_its_line(frsad, text, message):
    outcome = frsad("convert", written(text))
    assert (outcome.status, f"m.sssom.tsv{message}" in outcome.err) == (2, True), outcome.err


def test_turtle_that_only_mentions_sssom_stays_turtle(converted):
    text = f'# curie_map: none\n<{EX}a> <{EX}b> """\nsubject_id\tpredicate_id\n""" .'
    assert len(converted(written(text, "m.ttl"))) == 1


IRIS = st.builds(str.__add__, st.sampled_from([EX, "urn:x:", "https://a.example/b#"]), st.text("aé1_/:", max_size=5))


@given(st.lists(st.tuples(IRIS, st.text('a"\t\n\r#= '), IRIS), max_size=5))
def test_what_is_written_reads_back(rows):
    table = [SssomRow(s, label, "skos:closeMatch", o, label, "semapv:LexicalMatching", "") for s, label, o in rows]
    document = reader.read(written(serialize(table, {"source": "urn:other:"}, None, None)), Path())
    assert {(s, o) for s, _, o in document.triples()} == {(f"<{s}>", f"<{o}>") for s, _, o in rows}
