"""What the tests share, apart from fixtures."""

import os
import sys
from pathlib import Path

import pyoxigraph
import pytest

from frsad.rdf.prefixes import PREFIXES, terms

ROOT = Path(__file__).resolve().parent.parent
CORPUS = ROOT.parent / "shared" / "corpus"
CASES = ROOT / "tests" / "cases"
EXAMPLES = sorted((ROOT / "examples").glob("*.ttl"))
COMMAND = [sys.executable, "-m", "frsad"]
EX = "https://example.org/v/"
HEADER = " ".join(f"@prefix {name}: <{iri}> ." for name, iri in {**PREFIXES, "": EX}.items())
ENGINES = pytest.mark.parametrize("engine", ["fast", "reference"])


def require(present, reason):
    """Skips on a machine that lacks something, but fails in CI, which must have it all."""
    if not present:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


def graph_of(text, syntax=pyoxigraph.RdfFormat.N_TRIPLES):
    return {(str(quad.subject), str(quad.predicate), str(quad.object)) for quad in pyoxigraph.parse(text, syntax)}


def triples(body):
    """Turtle under the usual prefixes, as a set of triples."""
    return graph_of(f"{HEADER} {body}", pyoxigraph.RdfFormat.TURTLE)


def canonical(quads):
    """A form in which two graphs are equal whatever their blank nodes are called."""
    dataset = pyoxigraph.Dataset(quads)
    dataset.canonicalize(pyoxigraph.CanonicalizationAlgorithm.UNSTABLE)
    return set(map(str, dataset))


def local(iri):
    return iri and iri.removeprefix(EX)


def objects(graph, subject, path):
    """The values at the end of a path of CURIEs, sorted. A bare subject is in the example namespace."""
    nodes = {subject if subject[0] in "<_" else f"<{EX}{subject}>"}
    for predicate in terms(path):
        nodes = {o for s, p, o in graph if p == predicate and s in nodes}
    return sorted(nodes)


def swept(*values):
    """Parameters that only ``make release-check`` tries."""
    return [pytest.param(value, marks=pytest.mark.sweep) for value in values]


def tries(count):
    """How many random cases to try: a quarter of them, unless ALL_SEEDS is set."""
    return count if os.environ.get("ALL_SEEDS") else max(1, count // 4)


def seeds(numbers, quick):
    """For a test that takes a ``seed``. Only the first few are among the quick tests.

    A quarter of them are tried, unless ALL_SEEDS is set.
    """
    numbers = numbers[: max(quick + 1, tries(len(numbers)))]
    marks = [()] * quick + [pytest.mark.slow] * (len(numbers) - quick)
    return pytest.mark.parametrize("seed", [pytest.param(n, marks=m) for n, m in zip(numbers, marks, strict=True)])
