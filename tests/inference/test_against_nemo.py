"""Nemo, a rule engine, is the one independent check on results that are too large for owlrl."""

import runpy
from pathlib import Path

import pytest

from frsad.inference import reasoner
from frsad.store import batches, database
from support import ROOT, graph_of

pytestmark = pytest.mark.slow


def spelled(node):
    return node if isinstance(node, str) else f'"{node.value()}"@{node.language()}'


def test_it_infers_the_same_triples(frsad, monkeypatch):
    rules, workloads = (runpy.run_path(str(ROOT / "benchmarks" / f"{name}.py")) for name in ("nemo_rules", "workloads"))
    Path("data.ttl").write_text(workloads["PREFIXES"] + "".join(workloads["authority"](1_000)))
    engine, relations = rules["reasoned"]("data.ttl")
    theirs = set()
    for (term, arity), name in relations.items():
        rows = ([spelled(node) for node in row] for row in engine.result(name))
        theirs.update((row[0], term, row[1]) if arity == 2 else (row[0], rules["TYPE"], term) for row in rows)
    monkeypatch.setattr(batches, "BATCH", 1 << 20)
    monkeypatch.setattr(database, "SLICE", 1_000)
    monkeypatch.setattr(reasoner, "CLOSED_AT_ONCE", 4_000)
    ours = graph_of(frsad("infer", "data.ttl", "--to", "nt").out)
    # frsad writes no literal as a subject, and does not say that something is an owl:Thing.
    assert ours == {t for t in theirs if t[0][0] == "<" and not t[2].endswith(("#Thing>", "#Resource>"))}
    assert len(ours) > 70_000
