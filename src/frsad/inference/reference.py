"""The reference engine: owlrl, on the same triples as the fast one."""

import re
from collections.abc import Iterable
from typing import Any

import owlrl
import rdflib

from frsad.inference.conflicts import Conflict
from frsad.inference.facts import OWLRL, Facts
from frsad.rdf.rdflib_terms import to_node, to_term

# owlrl reports an inconsistency as a sentence. These give the W3C rule, and last the term that it is about.
_ERRORS = {
    r"'sameAs' and 'differentFrom' .*: \((.*?), ": "eq-diff1",
    r"'sameAs' and 'AllDifferent' .*: \((.*?), ": "eq-diff2",
    r"Irreflexive property used on (.*) with ": "prp-irp",
    r"Erroneous usage of asymmetric property \S+ on (.*?) and ": "prp-asyp",
    r"Erroneous usage of disjoint properties \S+ and \S+ on (.*?) and ": "prp-pdw",
    r"Disjoint properties in an 'AllDisjointProperties' .*?: \((.*?), ": "prp-adp",
    r"Negative \(object\) .*?: \((.*?), ": "prp-npa1",
    r"Negative \(datatype\) .*?: \((.*?), ": "prp-npa2",
    r"(.*) is defined of type 'Nothing'": "cls-nothing2",
    r"Violation of complementarity .* on element (.*)": "cls-com",
    r"Erroneous usage of maximum cardinality with \S+ and (.*)": "cls-maxc1",
    r"Erroneous usage of maximum qualified cardinality with \S+, \S+ and (.*)": "cls-maxqc1",
    r"Disjoint classes (\S+) and (\S+) have a common individual (.*)": "cax-dw",
}


class _Semantics(owlrl.OWLRL_Semantics):  # type: ignore[misc]
    """Keeps the errors out of the graph."""

    def __init__(self, graph: rdflib.Graph) -> None:
        super().__init__(graph, axioms=False, daxioms=False)
        self.errors: set[str] = set()

    def add_error(self, message: str) -> None:
        self.errors.add(message)


def saturate(facts: Facts) -> list[Conflict]:
    """Adds owlrl's closure of the stored triples to them, and returns the inconsistencies that it met."""
    store = facts.store
    stored = store.rows("SELECT s, p, o FROM fact ORDER BY ALL")
    nodes = {number: to_node(text) for number, text in store.texts(n for row in stored for n in row).items()}
    graph = rdflib.Graph()
    for s, p, o in stored:
        graph.add((nodes[s], nodes[p], nodes[o]))
    semantics = _Semantics(graph)
    semantics.closure()

    numbers: dict[Any, int] = {node: number for number, node in nodes.items()}
    unknown = {node: to_term(node) for triple in graph for node in triple if node not in numbers}
    found = store.ids(unknown.values())
    # What is left over are owlrl's own terms, in statements about nothing but RDF and OWL themselves.
    numbers |= {node: found[text] for node, text in unknown.items() if text in found}
    derived = (tuple(numbers[node] for node in triple) for triple in graph if all(node in numbers for node in triple))
    store.put("derived", "c0 INTEGER, c1 INTEGER, c2 INTEGER", derived)
    facts.add("FROM derived", OWLRL)
    store.run("DROP TABLE derived")
    return _conflicts(sorted(semantics.errors), {str(node): n for n, node in sorted(nodes.items())})


def _conflicts(errors: Iterable[str], numbers: dict[str, int]) -> list[Conflict]:
    found = []
    for error in errors:
        for pattern, rule in _ERRORS.items():
            if (match := re.match(pattern, error, re.DOTALL)) and set(match.groups()) <= numbers.keys():
                wording = "{0} is inconsistent: " + error.replace("{", "{{").replace("}", "}}")
                found.append(Conflict(rule, wording, tuple(numbers[name] for name in reversed(match.groups()))))
    return sorted(found, key=lambda conflict: (conflict.terms, conflict.rule))
