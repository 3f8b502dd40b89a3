"""``Graph(store="FRSAD")``. scripts/check_install.sh also runs this file against the wheel."""

import pickle
import random
import subprocess
import sys

import pyshacl
import pytest
import rdflib
import rdflib.compare
from rdflib import OWL, RDF, RDFS, SKOS, BNode, Dataset, Graph, Literal
from rdflib.store import NO_STORE, VALID_STORE

import frsad as library
from frsad.namespaces import FRSAD, ISOTHES, RDAW, SKOSXL
from frsad.plugin.inferred import Inferred
from support import EX, EXAMPLES, HEADER, seeds

pytestmark = pytest.mark.first_case_quick

V = rdflib.Namespace(EX)
ANALYSIS = (V.analysis, RDAW.P10140, V.novel)


@pytest.fixture
def runs(monkeypatch):
    """Counts the runs of the reasoner."""
    counted, reason = [], Inferred.from_reasoner
    monkeypatch.setattr(Inferred, "from_reasoner", lambda job: counted.append(job) or reason(job))
    return counted


def test_it_needs_no_import():
    program = f"""
import rdflib
graph = rdflib.Graph(store="FRSAD").parse(data="<a:analysis> <{RDAW.P10140}> <a:novel> .", format="nt")
print(*graph.subject_objects(rdflib.URIRef("{FRSAD.P2001}")))
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True)
    assert (done.stdout, done.stderr) == ("(rdflib.term.URIRef('a:analysis'), rdflib.term.URIRef('a:novel'))\n", "")


def random_triple(chance, nodes):
    one, other = chance.choice(nodes), chance.choice(nodes)
    plain = [RDAW.P10140, RDAW.hasSubject, FRSAD.hasAppellation, SKOS.related, V.p]
    return chance.choice(
        [
            *[(one, chance.choice(plain), other)] * 4,
            (one, chance.choice([FRSAD.hasAsSubject, FRSAD.isSubjectOf, SKOSXL.prefLabel, OWL.sameAs]), other),
            (one, chance.choice([SKOS.broader, ISOTHES.broaderGeneric]), other),
            (one, chance.choice([SKOSXL.literalForm, RDAW.hasSubject]), Literal(chance.choice("xy"), "en")),
            (one, RDF.type, chance.choice([SKOS.Concept, FRSAD.Thema])),
            (V.p, RDFS.subPropertyOf, chance.choice([SKOS.related, RDAW.hasSubject])),
        ]
    )


@seeds(range(6), quick=0)
def test_it_agrees_with_the_reference_engine_through_additions_and_removals(seed):
    chance, nodes = random.Random(seed), [V.a, V.b, V.c, V.d, BNode()]
    graph, plain = Graph(store="FRSAD"), Graph()
    for step in range(1, 25):
        if plain and chance.random() < 0.2:
            subject, predicate, value = chance.choice(sorted(graph))
            pattern = chance.choice([(subject, predicate, value), (subject, None, None), chance.choice(sorted(plain))])
            graph.remove(pattern)
            plain.remove(pattern)
        else:
            graph.add(triple := random_triple(chance, nodes))
            plain.add(triple)
        everything = list(graph)
        assert len(graph) == len(everything) == len(set(everything))
        if step % 6 == 0 and plain:
            expected = library.infer(plain, engine="reference")
            assert set(graph.store.asserted()) == set(plain)
            assert set(everything) == set(expected)
            for triple in chance.sample(sorted(expected), min(5, len(expected))):
                pattern = tuple(chance.choice([node, None]) for node in triple)
                assert sorted(graph.triples(pattern)) == sorted(expected.triples(pattern))


def test_it_does_not_reason_on_each_add(runs):
    graph = Graph(store="FRSAD")
    for file in EXAMPLES:
        graph.parse(file)
    graph.addN((V[f"w{n}"], RDAW.hasSubject, V.t, graph) for n in range(50))
    assert not runs
    for n in range(50, 80):
        graph.add((V[f"w{n}"], RDAW.hasSubject, V[f"t{n}"]))
        graph.add((V[f"w{n}"], RDAW.hasSubject, V[f"t{n}"]))
        assert graph.value(V[f"t{n}"], FRSAD.isSubjectOf) == V[f"w{n}"]
    assert len(runs) == 1
    assert set(graph) == set(library.infer(graph.store.asserted()))
    assert len(graph) == len(set(graph))


def test_an_inferred_triple_goes_only_with_its_reasons():
    graph, entailed = Graph(store="FRSAD").add(ANALYSIS), (V.analysis, FRSAD.hasAsSubject, V.novel)
    size = len(graph)
    assert entailed in graph.remove(entailed)
    assert len(graph.add(entailed)) == size
    assert entailed in graph.remove(ANALYSIS)
    assert len(graph.remove(entailed)) == 0


def test_sparql_and_pyshacl_see_the_entailments():
    graph = Graph(store="FRSAD").add(ANALYSIS)
    graph.bind("frsad", FRSAD)
    graph.update(f"INSERT DATA {{ <{V.novel}> <{SKOSXL.prefLabel}> [ <{SKOSXL.literalForm}> 'Emma' ] }}")
    rows = graph.query("SELECT ?work ?name { ?work frsad:P2001 / skos:prefLabel ?name }")
    assert [tuple(row) for row in rows] == [(V.analysis, Literal("Emma"))]
    shape = ":S sh:targetSubjectsOf frsad:P2001 ; sh:property [ sh:path dcterms:title ; sh:minCount 1 ] ."
    shapes = Graph().parse(data=HEADER + shape, format="turtle")
    conforms, report, _ = pyshacl.validate(graph, shacl_graph=shapes)
    assert (conforms, set(report.objects(None, rdflib.SH.focusNode))) == (False, {V.analysis})
    assert pyshacl.validate(graph.store.asserted(), shacl_graph=shapes)[0]


def test_the_graph_may_change_while_it_is_read():
    graph = Graph(store="FRSAD").parse(data=HEADER + ":a skos:broader :b . :b skos:broader :c .", format="turtle")
    for lower, upper in graph.subject_objects(SKOS.broaderTransitive):
        graph.remove((lower, SKOS.broader, upper)).add((lower, V.under, upper))
    assert set(graph) == {(V.a, V.under, V.b), (V.a, V.under, V.c), (V.b, V.under, V.c)}


def test_each_graph_of_a_dataset_has_its_own_entailments():
    dataset = Dataset(store="FRSAD", default_union=True)
    one, other = dataset.graph(V.one).add((V.a, SKOS.broader, V.b)), dataset.graph(V.two).add((V.b, SKOS.broader, V.c))
    assert set(one.objects(V.a, SKOS.broaderTransitive)) == {V.b}
    assert set(dataset.objects(V.a, SKOS.broaderTransitive)) == {V.b, V.c}
    dataset.remove_graph(other)
    assert set(dataset.objects(V.a, SKOS.broaderTransitive)) == {V.b}


def test_prefixes_pickling_and_an_ontology_of_ones_own(turtle):
    store = rdflib.plugin.get("FRSAD", rdflib.store.Store)(ontology=turtle(":p rdfs:subPropertyOf rdaw:P10256 ."))
    graph = Graph(store).add((V.w, V.p, V.t))
    graph.bind("my", V)
    assert "my:t" in graph.serialize()
    assert (V.t, FRSAD.isSubjectOf, V.w) in pickle.loads(pickle.dumps(graph))


def test_it_opens_a_saved_store_without_reasoning_and_leaves_it_alone(tmp_path):
    library.infer(EXAMPLES, file := tmp_path / "examples.frsad")
    before, graph = file.read_bytes(), Graph(store="FRSAD")
    assert graph.open(str(tmp_path / "missing.frsad")) == NO_STORE
    assert graph.open(str(file)) == VALID_STORE
    assert rdflib.compare.isomorphic(graph, library.infer(EXAMPLES))
    assert len(graph.store.asserted()) == sum(len(Graph().parse(example)) for example in EXAMPLES)
    assert graph.qname("https://example.org/authority/iron") == "iron"
    graph.close()
    assert (file.read_bytes(), len(graph)) == (before, 0)
    with pytest.raises(library.InputError, match="use parse"):
        graph.open(str(EXAMPLES[0]))


def test_changes_are_written_back_and_nothing_else_is_lost(frsad, turtle):
    data, own = turtle(":g { :a :p :b } :c :p :d .", "data.trig"), turtle(":p rdfs:subPropertyOf skos:related .")
    library.infer(data, "s.frsad", ontology=own)
    graph = Graph(store="FRSAD")
    graph.open("s.frsad")
    graph.add((V.x, V.p, V.y)).rollback()
    graph.add((V.e, V.p, V.f)).remove((V.c, None, None)).close()
    graph.open("s.frsad")
    assert set(graph.subjects(SKOS.related)) == {V.a, V.b, V.e, V.f}
    assert f"<{V.a}> <{V.p}> <{V.b}> <{V.g}> ." in frsad("infer", "s.frsad", "--to", "nq").out


def test_a_store_can_be_created_and_destroyed(tmp_path):
    graph = Graph(store="FRSAD")
    graph.open("new.frsad", create=True)
    graph.add(ANALYSIS).close()
    assert library.Authority("new.frsad").works_about(V.novel)[0].iri == str(V.analysis)
    graph.destroy("new.frsad")
    assert list(tmp_path.iterdir()) == []


@seeds(range(6), quick=1)
def test_a_read_between_changes_gives_what_reasoning_anew_would(seed):
    chance, nodes = random.Random(seed), [*(V[name] for name in "abcdef"), BNode()]
    graph, kinds = Graph(store="FRSAD"), [SKOS.broader, SKOS.broaderTransitive, SKOS.prefLabel, RDF.type, SKOS.related]
    triples = [triple for _ in range(60) if (triple := random_triple(chance, nodes))[1] != OWL.sameAs]
    graph += [*triples[:40], *[(V.a, OWL.sameAs, V.z)] * (seed % 2)]
    len(graph)
    for triple in triples[40:46]:
        graph.add(triple) if chance.random() < 0.8 else graph.remove(chance.choice(triples[:40]))
        expected = library.infer(graph)
        for predicate in chance.sample([*kinds, FRSAD.isSubjectOf, SKOS.narrower], 3):
            assert sorted(graph.subject_objects(predicate)) == sorted(expected.subject_objects(predicate))
    assert len(graph) == len(expected)


@pytest.mark.parametrize("link", [SKOS.broader, SKOS.narrower, SKOS.broadMatch, SKOSXL.prefLabel])
@pytest.mark.parametrize("name", [(), (V.g,)])
def test_asking_before_adding_needs_the_reasoner_once(runs, link, name):
    graph = (
        (Dataset if name else Graph)(store="FRSAD").add((V.x, OWL.sameAs, V.y, *name)).add((V.t0, link, V.top, *name))
    )
    for n in range(1, 40):
        if (statement := (V[f"t{n}"], link, V[f"t{n - 1}"], *name)) not in graph:
            graph.add(statement)
        assert statement in graph
    assert len(runs) == 1
    assert ((V.t39, SKOS.semanticRelation, V.top, *name) in graph) == (link != SKOSXL.prefLabel)


@pytest.mark.parametrize(
    "triple",
    [
        (rdflib.URIRef("http://example.org/a b"), V.p, V.o),
        (V.s, V.p, rdflib.URIRef("relative")),
        (V.s, V.p, Literal("1", datatype=rdflib.URIRef("no type"))),
        (Literal("a"), V.p, V.o),
        (V.s, BNode("b"), V.o),
        (V.s, V.p, "text"),
    ],
)
def test_what_is_not_rdf_is_refused_when_it_is_added(triple):
    graph = Graph(store="FRSAD").add(ANALYSIS)
    with pytest.raises(library.InputError, match="is not valid RDF"):
        graph.store.add(triple, graph)
    assert set(graph) == set(library.infer(Graph().add(ANALYSIS)))


def test_validation_judges_what_was_asserted(turtle):
    file = turtle(':a skos:prefLabel "A"@en ; skos:broader <https://other.example/b> ; skos:related :typo ; :p :a .')
    own = turtle(":p rdfs:subPropertyOf skos:related .", "own.ttl")
    expected = {(f.rule, f.focus) for f in library.validate(file, ontology=own).findings}
    for kind in (Graph, Dataset):
        graph = kind(rdflib.plugin.get("FRSAD", rdflib.store.Store)(ontology=own))
        graph.parse(file)
        assert {(f.rule, f.focus) for f in library.validate(graph).findings} == expected
    assert {("dangling-reference", EX + "typo"), ("self-relation", EX + "a")} <= expected


def test_a_dataset_does_not_assert_a_graphs_entailments_by_looking_it_up():
    dataset = Dataset(store="FRSAD")
    graph = dataset.graph(dataset.graph(V.g).add(ANALYSIS))
    assert set(dataset.store.asserted(graph)) == {ANALYSIS}
