"""Any graph, written in any syntax, reads back the same; and mutated input gives a result or a clean error."""

import random
from pathlib import Path

import pyoxigraph
import pytest
import rdflib
from hypothesis import given, settings
from hypothesis import strategies as st
from rdflib.compare import isomorphic

from frsad.errors import OutputError
from frsad.formats.reader import read
from frsad.formats.syntaxes import RDFXML, SYNTAXES, TURTLE
from frsad.formats.writers import graph_text
from frsad.rdf.prefixes import Prefixes, term
from frsad.rdf.terms import XSD, Literal
from support import EX, EXAMPLES, HEADER, canonical, tries

iris = st.sampled_from(["a", "b.", "(c)", "1", "d/e", "f#g", "é", "h%20i", "j:k", "-l", "m&n='o'", ""]).map(
    lambda n: f"<{EX}{n}>"
)
blanks = st.integers(0, 5).map(lambda number: f"_:b{number}")
texts = st.text(max_size=8) | st.text("\"'\\\n\r\t <&>]01e.+-", max_size=6) | st.sampled_from(["true", "1", "01", "-0"])
literals = (
    st.builds(Literal, texts)
    | st.builds(Literal, texts, st.sampled_from(["en", "zh-Hant"]))
    | st.builds(
        Literal, texts, st.just(""), st.sampled_from([XSD + "integer", XSD + "boolean", XSD + "double", EX + "t"])
    )
).map(lambda literal: literal.term)
predicates = st.sampled_from([term("rdf:type"), term("rdf:first"), term("rdf:rest"), f"<{EX}p>", "<urn:x:1p>"])
graphs = st.sets(st.tuples(iris | blanks, predicates, iris | blanks | literals | st.just(term("rdf:nil"))), max_size=12)
EACH_SYNTAX = pytest.mark.parametrize("syntax", SYNTAXES, ids=lambda syntax: syntax.name)


def quads(path):
    return canonical(pyoxigraph.parse(path=path, format=pyoxigraph.RdfFormat.N_QUADS))


@EACH_SYNTAX
@given(graphs)
def test_any_graph_reads_back_the_same(tmp_path, syntax, graph):
    triples = sorted(graph)
    try:
        text = graph_text(triples, syntax, Prefixes({"": EX}).used_in(triples))
    except OutputError:
        assert syntax is RDFXML
        assert any(ord(c) < 32 or c in "\ufffe\uffff" for _, _, o in triples if o[0] == '"' for c in Literal.of(o).text)
        return
    file = tmp_path / f"graph.{syntax.extensions[0]}"
    file.write_bytes(text.encode())
    expected = pyoxigraph.parse("".join(f"{s} {p} {o} .\n" for s, p, o in triples), pyoxigraph.RdfFormat.N_TRIPLES)
    assert quads(read(file, tmp_path).quads) == canonical(expected)


@pytest.mark.slow
@settings(max_examples=tries(40))
@given(graphs, st.integers(0, 25), st.integers(0, 3))
@pytest.mark.sweep
def test_a_store_is_laid_out_as_a_small_graph_is(frsad, turtle, graph, depth, length):
    """SQL writes the one, and Python the other."""
    nested = f":z :p {'[ :q ( ' * depth}{' [] 1' * length}{' ) ]' * depth} ." if depth else ""
    file = turtle("".join(f"{s} {p} {o} .\n" for s, p, o in graph) + nested)
    triples = [tuple(line[:-2].split(" ", 2)) for line in frsad("convert", file, "--to", "nt").out.split("\n")[:-1]]
    assert frsad("convert", file).out == graph_text(triples, TURTLE, Prefixes({"": EX}).used_in(triples))


AWKWARD = f"""
    <{EX}end.> :p <{EX}(round)>, <{EX}a/b>, "line\\r\\nbreak" ; a <{EX}42> .
    :one :list _:a . :two :list _:b .
    _:a rdf:first 1 ; rdf:rest _:tail . _:b rdf:first 2 ; rdf:rest _:tail . _:tail rdf:first 3 ; rdf:rest () .
    _:ring :p [ :p _:ring ] .
    :deep :p {"[ :p " * 60} ( 1 ( 2 ) [ :p 3 ] ) {"]" * 60} .
"""


@EACH_SYNTAX
def test_rdflib_reads_awkward_output_as_the_same_graph(frsad, turtle, syntax):
    output = f"out.{syntax.extensions[0]}"
    assert frsad("infer", turtle(AWKWARD), "--no-builtin", "-o", output).status == 0
    written = rdflib.Graph()
    written += (
        (quad[:3] for quad in rdflib.Dataset().parse(output).quads()) if syntax.has_graphs else written.parse(output)
    )
    assert isomorphic(written, rdflib.Graph().parse(data=HEADER + AWKWARD))


@pytest.mark.parametrize("output", ["out.nq", "out.trig", "out.jsonld"])
def test_named_graphs_are_kept_where_the_syntax_has_them(frsad, turtle, tmp_path, output):
    file = turtle(':g { :a :p "x <y> z", _:b } _:h { :a :p "x <y> z" . _:b :p 1 } :a :p "w _:v" .', "in.trig")
    assert frsad("infer", file, "-o", output).err == ""
    assert quads(read(output, tmp_path).quads) == quads(read(file, tmp_path).quads)
    assert "merged" in frsad("infer", file, "-o", "out.ttl").err


@pytest.mark.parametrize("statement", [f":a <{EX}123> 1 .", ":a rdf:li 1 .", ':a :p "\\u0001" .'])
def test_what_rdf_xml_cannot_express_is_refused_and_the_old_file_kept(frsad, turtle, statement):
    Path("out.rdf").write_text("earlier")
    outcome = frsad("infer", turtle(statement), "-o", "out.rdf")
    assert (outcome.status, "RDF/XML cannot express" in outcome.err) == (2, True)
    assert {path.name: path.read_text() for path in Path().glob("*out*")} == {"out.rdf": "earlier"}


@pytest.mark.slow
@EACH_SYNTAX
def test_mutated_input_gives_a_result_or_a_clean_error(frsad, syntax):
    name = f"in.{syntax.extensions[0]}"
    frsad("infer", EXAMPLES[0], "--no-builtin", "-o", name)
    original, chance = Path(name).read_bytes(), random.Random(syntax.name)
    statuses = set()
    for _ in range(tries(45)):
        content, place = bytearray(original), chance.randrange(len(original))
        content[place : place + chance.choice([0, 1, 1, 5, 9999])] = chance.choice(
            [b"", b"x", b"\0", b"\xff", b'"', b"<", b"1", b" "]
        )
        Path(name).write_bytes(content)
        outcome = frsad("validate", name)
        assert outcome.status in (0, 1) or outcome.err.splitlines()[-4:][0].startswith(("error: " + name, "warning")), (
            outcome.err
        )
        statuses.add(outcome.status)
    assert {0, 2} <= statuses
