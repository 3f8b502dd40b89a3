"""Saved stores and graphs among several graphs, handles, threads and processes."""

import gc
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import chdir, suppress
from pathlib import Path

import pytest
import rdflib
from rdflib import SKOS, BNode, Dataset, Graph

import frsad as library
from support import EX, HEADER

pytestmark = pytest.mark.slow

V = rdflib.Namespace(EX)
QUADS = ":g { :a skos:broader :b } :h { :b skos:broader :c . :a skos:broader :b } _:n { :m :p :n } :c :p :d ."
LINUX = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")


@pytest.fixture(scope="module")
def originals(tmp_path_factory):
    with chdir(folder := tmp_path_factory.mktemp("saved")):
        Path("data.trig").write_text(f"{HEADER}\n{QUADS}", encoding="utf-8")
        library.infer("data.trig", "s.frsad")
    return folder


@pytest.fixture
def saved(originals, tmp_path):
    """A copy of the store, with its source beside it."""
    shutil.copytree(originals, tmp_path, dirs_exist_ok=True)
    return Path("s.frsad")


def opened(kind=Graph, **options):
    graph = kind(store="FRSAD", **options)
    graph.open("s.frsad")
    return graph


def quads(dataset):
    return {(*quad[:3], "_" if isinstance(quad[3], BNode) else quad[3]) for quad in dataset.quads()}


@pytest.mark.parametrize(
    "change",
    [
        lambda dataset: dataset.update(f"CLEAR GRAPH <{V.g}>"),
        lambda dataset: dataset.update(f"CLEAR GRAPH <{V.never}>"),
        lambda dataset: dataset.update(f"DROP GRAPH <{V.h}>"),
        lambda dataset: dataset.update(f"INSERT DATA {{ GRAPH <{V.new}> {{ <{V.c}> <{V.p}> <{V.d}> }} }}"),
        lambda dataset: dataset.update(f"DELETE DATA {{ GRAPH <{V.h}> {{ <{V.a}> <{SKOS.broader}> <{V.b}> }} }}"),
        lambda dataset: dataset.remove((V.a, None, None)),
        lambda dataset: dataset.default_graph.remove((None, None, None)),
        lambda dataset: dataset.get_context(BNode()).remove((None, None, None)),
        lambda dataset: dataset.remove_graph(Graph()),
        lambda dataset: dataset.add((V.x, V.p, V.y, BNode())),
    ],
)
def test_a_dataset_on_a_saved_store_changes_as_one_in_memory_does(frsad, saved, change):
    ours, plain = opened(Dataset), Dataset()
    plain.parse("data.trig")
    change(ours), change(plain)
    ours.close()
    written = Dataset()
    written.parse(data=frsad("convert", saved, "--to", "nq").out, format="nquads")
    assert quads(written) == quads(plain)


def test_each_saved_graph_has_its_own_entailments(saved):
    dataset = opened(Dataset, default_union=True)
    assert {V.g, V.h} < {graph.identifier for graph in dataset.graphs()}
    assert {name for *_, name in dataset.quads((V.a, SKOS.broader, V.b))} == {V.g, V.h}
    above = [set(graph.objects(V.a, SKOS.broaderTransitive)) for graph in (dataset.graph(V.g), dataset, opened())]
    assert above == [{V.b}, {V.b, V.c}, {V.b, V.c}]
    assert set(opened(Dataset).default_graph) == {(V.c, V.p, V.d)}


def test_a_handle_that_changed_nothing_writes_nothing(saved):
    idle, busy = opened(), opened()
    idle.add((V.c, V.p, V.d)).remove((V.absent, None, None)).add((V.x, V.p, V.y)).remove((V.x, None, None))
    busy.add((V.e, V.p, V.f)).commit()
    busy.add((V.f, V.p, V.g)).close()
    after = saved.read_bytes()
    idle.close()
    assert saved.read_bytes() == after


def test_a_conflict_is_an_error_and_loses_neither_side(saved):
    first, second = opened().add((V.e, V.p, V.f)), opened().add((V.x, V.p, V.y))
    first.close()
    with pytest.raises(library.OutputError, match="has changed since it was opened"):
        second.close()
    assert (V.x, V.p, V.y) in second
    second.rollback()
    second.add((V.x, V.p, V.y)).close()
    assert {V.e, V.x} < set(opened().subjects(V.p))


@pytest.mark.parametrize("source", ["s.frsad", "data.ttl"])
def test_threads_read_at_once(turtle, source):
    size = 3000
    terms = (f':t{n} skos:prefLabel "Term {n}"@en ; skos:broader :t{n // 2} .' for n in range(1, size))
    library.infer(turtle("".join(terms)), "s.frsad")
    graph, authority = (
        opened() if source == "s.frsad" else Graph(store="FRSAD").parse(source),
        library.Authority(source),
    )

    def read(n):
        thema = authority.find(f"Term {n}")[0].thema
        below = set(graph.objects(V[f"t{n}"], SKOS.narrower))
        return thema.iri, [parent.iri for parent in thema.broader], below, len(list(graph.predicates(V[f"t{n}"], V.t0)))

    numbers = range(2, size // 2, 25)
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(read, numbers)) == [
            (f"{EX}t{n}", [f"{EX}t{n // 2}"], {V[f"t{2 * n}"], V[f"t{2 * n + 1}"]}, 2) for n in numbers
        ]


POOL = """
import gc, multiprocessing, os, sys, rdflib, frsad

def work(graph):
    gc.collect()
    return len(list(graph.subject_objects(rdflib.SKOS.broaderTransitive))), len(frsad.Authority("s.frsad").find("x"))

if __name__ == "__main__":
    gc.disable()
    graphs = [rdflib.Graph(store="FRSAD") for _ in range(3)]
    for graph in graphs[1:]:
        graph.open("s.frsad")
    graphs[0] += graphs[1]
    authority = frsad.Authority("s.frsad")
    cycle = [frsad.Authority("s.frsad"), len(graphs[0]), graphs[1].triples((None, None, None))]
    cycle += next(cycle[2]), cycle
    del cycle, graphs[:2]
    with multiprocessing.get_context(sys.argv[1]).Pool(2) as pool:
        print(pool.map_async(work, [graph, graph]).get(60))
    if sys.argv[1] == "fork":
        sys.stdout.flush()
        if not (child := os.fork()):
            sys.exit()
        assert os.waitpid(child, 0)[1] == 0
    print(authority.thema(":a").broader[0].label, work(graph))
"""


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_other_processes_leave_the_parents_stores_alone(saved, method):
    Path("pool.py").write_text(POOL)
    done = subprocess.run([sys.executable, "pool.py", method], capture_output=True, text=True, timeout=120)
    assert (done.stdout, done.stderr) == ("[(3, 0), (3, 0)]\nb (3, 0)\n", "")


@LINUX
def test_graphs_in_memory_keep_no_database():
    def threads():
        return len(list(Path("/proc/self/task").iterdir()))

    dataset = Dataset(store="FRSAD")
    len(Graph(store="FRSAD").add((V.a, V.p, V.b)))
    gc.collect()
    before = threads()
    assert all(len(dataset.graph(V[f"g{n}"]).add((V.a, SKOS.broader, V[f"b{n}"]))) > 1 for n in range(4))
    assert threads() <= before


@LINUX
def test_a_saved_store_is_closed_before_it_is_replaced(frsad, saved, monkeypatch):
    """Windows refuses to replace an open file."""
    replace, was_open = Path.replace, []

    def watching(source, target):
        names = []
        for descriptor in Path("/proc/self/fd").iterdir():
            with suppress(OSError):
                names.append(descriptor.readlink())
        was_open.append(bool({source, target} & set(names)))
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", watching)
    frsad("infer", saved, "-o", saved)
    graph = opened()
    assert len(graph)
    graph.add((V.x, V.p, V.y)).commit()
    assert was_open == [False, False]
