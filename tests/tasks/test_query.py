"""``frsad query``: its answers, its formats and its errors."""

import csv
import io
import random
from collections import Counter
from pathlib import Path

import openpyxl
import pyoxigraph
import pytest
import rdflib
from rdflib.query import Result

import frsad as library
from frsad import InputError, OutputError
from frsad.rdf.prefixes import PREFIXES
from support import EX, HEADER, graph_of, local, seeds, triples

ANIMALS = """
    :owls a skos:Concept ; skos:prefLabel "Owls"@en-GB, "鸮"@zh ; skos:broader :birds ; :count 3 ; :parts ( :wing ) .
    :birds a skos:Concept ; skos:prefLabel "Birds"@en ; skos:broader :animals .
    :stone skos:prefLabel "Stone"@en .
"""


def column(data, query, **options):
    return sorted(local(str(row[0])) for row in library.query(data, query, **options))


def test_it_sees_the_inferences_unless_told_not_to(frsad, turtle):
    file = turtle(ANIMALS)
    query = "SELECT ?above { :owls skos:broaderTransitive ?above } ORDER BY ?above"
    assert frsad("query", query, file).out == "above\n--------\n:animals\n:birds\n"
    assert frsad("query", query, file, "--no-inference").out == "above\n-----\n"


@pytest.mark.slow
def test_a_saved_store_gives_the_same(turtle):
    library.infer(turtle(ANIMALS), "saved.frsad")
    query = "SELECT ?x { :animals skos:narrower+ ?x }"
    assert column("saved.frsad", query) == ["birds", "owls"]
    assert column("saved.frsad", query, inference=False) == []


def test_ask_says_it_with_the_exit_status_too(frsad, turtle):
    file = turtle(ANIMALS)
    outcome = frsad("query", "ASK { :owls skos:broader :stone }", file, "--no-inference")
    assert (outcome.status, outcome.out) == (1, "false\n")
    outcome = frsad("query", "ASK { :owls ?p :birds }", file, "--no-inference", "--format", "json")
    assert (outcome.status, outcome.json) == (0, {"head": {}, "boolean": True})


def test_json_is_read_by_rdflib(frsad, turtle):
    query = "SELECT ?o ?none { :owls skos:prefLabel|:count|:parts|skos:broader ?o }"
    frsad("query", query, turtle(ANIMALS), "--no-inference", "-o", "out.srj")
    result = Result.parse(io.BytesIO(Path("out.srj").read_bytes()), format="json")
    assert list(map(str, result.vars)) == ["o", "none"]
    assert {row.o.n3() for row in result} == {'"Owls"@en-GB', '"鸮"@zh', rdflib.Literal(3).n3(), "_:b1", f"<{EX}birds>"}


def test_sheets_hold_no_formula(frsad, turtle):
    file = turtle(r':a :v "=1+1", "@SUM(A1)", "\t=1", " -2+3", "a;=1", "two\nlines", -5, "-1+1"^^xsd:integer .')
    for name in ("out.csv", "out.xlsx"):
        assert frsad("query", "SELECT ?v { :a :v ?v }", file, "--no-inference", "-o", name).status == 0
    with Path("out.csv").open(encoding="utf-8-sig", newline="") as stream:
        cells = {cell for [cell] in csv.reader(stream)}
    assert cells == {"v", "'=1+1", "'@SUM(A1)", "'\t=1", "' -2+3", "a;=1", "two\nlines", "-5", "'-1+1"}
    assert '"a;=1"' in Path("out.csv").read_text(encoding="utf-8")
    kinds = {cell.value: cell.data_type for [cell] in openpyxl.load_workbook("out.xlsx").active.rows}
    assert (kinds["=1+1"], kinds[-5]) == ("s", "n")


def test_a_table_cannot_steer_the_terminal_and_lines_up_wide_letters(frsad, turtle):
    file = turtle(r':a :v "鸮鸮鸮" . :b :v "\u001B" .')
    out = frsad("query", "SELECT * { ?v ^:v ?s } ORDER BY ?s", file, "--no-inference").out
    assert out.splitlines()[2:] == ["鸮鸮鸮  :a", r"\u001B  :b"]


@pytest.mark.parametrize("extension", ["ttl", "nt", "rdf", "jsonld", "json", "trig"])
def test_construct_writes_rdf(frsad, turtle, extension):
    query = "CONSTRUCT { ?b :above ?a } { ?a skos:broader ?b }"
    assert frsad("query", query, turtle(ANIMALS), "--no-inference", "-o", f"out.{extension}").status == 0
    syntax = pyoxigraph.RdfFormat.from_extension(extension)
    assert graph_of(Path(f"out.{extension}").read_bytes(), syntax) == triples(
        ":birds :above :owls . :animals :above :birds ."
    )


@pytest.mark.slow
def test_a_failed_query_leaves_earlier_output_and_no_input_is_replaced(frsad, turtle):
    file = turtle(ANIMALS)
    Path("out.ttl").write_text("earlier")
    Path("q.txt").write_text("ASK {}")
    assert "only CONSTRUCT and DESCRIBE give RDF" in frsad("query", "SELECT * {}", file, "-o", "out.ttl").err
    assert "is an input" in frsad("query", "q.txt", file, "--no-inference", "-o", "q.txt").err
    assert "names no format" in frsad("query", "q.txt", file, "-o", "out.doc").err
    assert (Path("out.ttl").read_text(), Path("q.txt").read_text()) == ("earlier", "ASK {}")


def test_a_language_is_compared_as_the_query_spells_it(turtle):
    file = turtle(ANIMALS)
    for tag in ("en-GB", "en-gb"):
        query = f'SELECT ?s {{ ?s skos:prefLabel ?l FILTER(lang(?l) = "{tag}") }}'
        assert column(file, query, inference=False) == ["owls"]
    assert column(file, "SELECT (LANG(?l) AS ?t) { :owls skos:prefLabel ?l }", inference=False) == ["en-GB", "zh"]


def test_relative_iris_stay_relative(frsad, turtle, tmp_path):
    file = turtle("<#a> skos:broader <../b> .")
    Path("q.rq").write_text("SELECT ?o (STR(?s) AS ?text) (<c> AS ?new) { ?s skos:broader ?o FILTER(?s = <#a>) }")
    out = frsad("query", tmp_path / "q.rq", tmp_path / file, "--no-inference").out
    assert out.splitlines()[2].split() == ["<../b>", "#a", "<c>"]
    everything = "CONSTRUCT WHERE { ?s ?p ?o }"
    assert "<#a>\n    skos:broader <../b>" in frsad("query", everything, file, "--no-inference").out
    with pytest.raises(OutputError, match="<#a> is a relative IRI"):
        library.query(file, everything, "out.nt", inference=False)
    assert column(file, "q.rq", base=f"{EX}sub/file", inference=False) == ["b"]


@pytest.mark.slow
def test_named_graphs(turtle):
    file = turtle(":g { :a skos:broader :b } :h { :c :p :d } :e skos:broader :f .", "data.trig")
    assert column(file, "SELECT ?s { ?s skos:narrower ?o }") == ["b", "f"]
    assert column(file, "SELECT ?g { GRAPH ?g {} }", inference=False) == ["g", "h"]
    assert column(file, "SELECT ?s FROM :g { ?s skos:broader ?o }", inference=False) == ["a"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_query_file_as_windows_saves_it(turtle, encoding):
    Path("q.rq").write_bytes('# which?\r\nSELECT ?s\r\n{ ?s ?p "鸮"@zh }\r\n'.encode(encoding))
    assert column(turtle(ANIMALS), Path("q.rq"), inference=False) == ["owls"]


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("SELECT * {\n  ?s ?p 'é😀' ?x\n}", "query:2:14: unexpected “?x”"),
        ("SELECT * { ?s skso:broader ?o }", "query:1:15: the prefix skso: is not declared"),
        ("SELECT * { ?s ?p ?o", "query:1:20: the query ends too soon"),
        ('ASK { ?s ?p "open }', "query:1:13: this string is not closed"),
        ("ASK { ?s ?p “a” }", "query:1:13: unexpected left double quotation mark"),
        ("ASK { ?s ?p <http://a b> }", "query:1:13: <http://a b> is not a valid IRI"),
        ("\nSELECT ?s { ?s ?p ?o } GROUP BY ?p", "query:2:1: the SELECT contains a variable that is unbound"),
        ("ASK { ?s ?p ?o ?service }", "query:1:16: unexpected “?service”"),
        ("ASK { ?s ?p ?o FILTER(:f(?s)) }", f"query: cannot be run: The custom function <{EX}f>"),
        ("ASK " + "{" * 5000, "query:1:205: brackets are nested over 200 deep"),
        ("ASK {" + "{} UNION " * 10_000 + "{} }", "over 3,000 variables, operators and groups"),
        ("# nothing\n", "query: holds no query"),
        ("missing.rq", "missing.rq: "),
    ],
    ids=lambda value: value[:30],
)
def test_an_error_names_its_place(turtle, query, message):
    with pytest.raises(InputError) as error:
        library.query(turtle(ANIMALS), query, inference=False)
    assert message in str(error.value)


PATHS = ["?p", "a", ":p", ":q", "^:p", ":p/:q", ":p|a", "!:p", "!(:q|a)", ":p*", "(:p|:q)+", ":q?", f"<{EX}r>", "x:r"]
PATHS += ["^a", "rdf:type", "a/:p*", ":p*/:q?", "a*", "^:q*", ":p/^a", ":q?|a"]


@seeds(range(9), quick=1)
def test_leaving_out_what_a_query_cannot_reach_changes_no_answer(turtle, seed):
    """The reference is the engine with all the triples."""
    choose = random.Random(seed).choice
    nodes = [f":n{number}" for number in range(7)]
    body = "".join(f"{choose(nodes)} {choose([':p', ':q', ':r', 'a'])} {choose([*nodes, '1'])} ." for _ in range(12))
    whole = pyoxigraph.Store()
    whole.load(HEADER + body, pyoxigraph.RdfFormat.TURTLE)
    file = turtle(body)
    for _ in range(8):
        objects = choose(["?b", ":n1", ":n2, ?b", "?a"])
        first = f"{choose(['?a', choose(nodes)])} {choose(PATHS)} {objects}"
        second = choose([". {}", "OPTIONAL {{ {} }}", "FILTER NOT EXISTS {{ {} }}"]).format(f"?b {choose(PATHS)} ?c")
        query = f"PREFIX x: <{EX}> SELECT ?a ?b ?c {{ {first} {second} }}"
        expected = Counter(
            tuple(node and node.value for node in row) for row in whole.query(query, prefixes=PREFIXES | {"": EX})
        )
        result = library.query(file, query, inference=False)
        rows = (tuple(str(row[name]) if name in row else None for name in result.vars) for row in result.bindings)
        assert Counter(rows) == expected, query


@pytest.mark.sweep
def test_counts_on_a_real_thesaurus_are_rdflibs_also_when_the_engine_uses_the_disk(corpus, monkeypatch):
    file = corpus / "skos" / "stw-skos.ttl"
    expected = Counter(predicate for _, predicate, _ in rdflib.Graph().parse(file))
    query = "SELECT ?p (COUNT(*) AS ?n) { ?s ?p ?o } GROUP BY ?p"
    for size in (1, 10**9):
        monkeypatch.setattr("frsad.tasks.sparql.datasets._BYTES_PER_TRIPLE", size)
        assert {p: int(n) for p, n in library.query(file, query, inference=False)} == expected
