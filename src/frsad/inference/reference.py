"""The reference engine: owlrl, on the same triples as the fast one."""

import re
from collections.abc import Iterable
from typing import Any

import owlrl
import rdflib

from frsad.inference.conflicts import Conflict
from frsad.inference.facts import OWLRL, Facts
from frsad.rdf.rdflib_terms import to_node, to_term

# owlrl reports an inconsistency as a sentence, so these patterns map the sentences to W3C rules.
# A pattern's last group is the term that the inconsistency is about.
_RULES_BY_ERROR = {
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


class _OwlrlSemantics(owlrl.OWLRL_Semantics):  # type: ignore[misc]
    """owlrl's rules, with the errors collected in a set and kept out of the graph."""

    def __init__(self, graph: rdflib.Graph) -> None:
        super().__init__(graph, axioms=False, daxioms=False)
        self.errors: set[str] = set()

    def add_error(self, message: str) -> None:
        self.errors.add(message)


def saturate(facts: Facts) -> list[Conflict]:
    """Add owlrl's closure of the stored triples to them, and return the inconsistencies that it met."""
    store = facts.store
    stored = store.rows("SELECT s, p, o FROM fact ORDER BY ALL")
    texts = store.texts(term_id for row in stored for term_id in row)
    nodes = {term_id: to_node(text) for term_id, text in texts.items()}
    graph = rdflib.Graph()
    for s, p, o in stored:
        graph.add((nodes[s], nodes[p], nodes[o]))
    semantics = _OwlrlSemantics(graph)
    semantics.closure()
    _store_derived(facts, graph, {node: term_id for term_id, node in nodes.items()})
    ids_by_name = {str(node): term_id for term_id, node in sorted(nodes.items())}
    return _parse_errors(sorted(semantics.errors), ids_by_name)


def _store_derived(facts: Facts, graph: rdflib.Graph, known_ids: dict[Any, int]) -> None:
    """Add the graph's triples to the stored ones. ``known_ids`` has the nodes that owlrl was given."""
    store = facts.store
    new_terms = {node: to_term(node) for triple in graph for node in triple if node not in known_ids}
    new_ids = store.ids(new_terms.values())
    # The nodes that still have no id are owlrl's own terms, in statements about nothing but RDF and OWL themselves.
    ids = known_ids | {node: new_ids[text] for node, text in new_terms.items() if text in new_ids}
    derived = ((ids[s], ids[p], ids[o]) for s, p, o in graph if s in ids and p in ids and o in ids)
    store.put("derived", "c0 INTEGER, c1 INTEGER, c2 INTEGER", derived)
    facts.add("FROM derived", OWLRL)
    store.run("DROP TABLE derived")


def _parse_errors(errors: Iterable[str], ids_by_name: dict[str, int]) -> list[Conflict]:
    conflicts = []
    for error in errors:
        for pattern, rule in _RULES_BY_ERROR.items():
            match = re.match(pattern, error, re.DOTALL)
            if match and all(name in ids_by_name for name in match.groups()):
                wording = "{0} is inconsistent: " + error.replace("{", "{{").replace("}", "}}")
                terms = tuple(ids_by_name[name] for name in reversed(match.groups()))
                conflicts.append(Conflict(rule, wording, terms))
    return sorted(conflicts, key=lambda conflict: (conflict.terms, conflict.rule))
