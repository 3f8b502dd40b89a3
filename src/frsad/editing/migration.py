"""From RDA's descriptive designators of 2014 to today's, under which only a work has a subject."""

import re
from collections.abc import Iterator
from functools import cache

from frsad.model.graph import TYPE, Graph
from frsad.rdf.prefixes import PREFIXES, RDA, term, terms
from frsad.rdf.terms import Term, Triple, is_literal

_ELEMENT = re.compile(f"<({re.escape(RDA)}[a-z]/)((?:object/|datatype/)?)(P\\d+)>")
_WORK, _EXPRESSION, _MANIFESTATION, _ITEM = terms("lrmer:E2 lrmer:E3 lrmer:E4 lrmer:E5")
_TO_WORK, _FROM_WORK = "rdae:P20231 lrmer:R2i frbrer:P2002", "rdaw:P10078 lrmer:R2 frbrer:P2001"


class _Stuck(Exception):
    """The statement cannot be migrated, for the reason given."""


class Migration:
    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._successor = cache(self._find_successor)
        self.replaced = self.moved = 0
        self.left: dict[int, tuple[Triple, str]] = {}  # by position

    def rewrite(self, triple: Triple, position: int) -> Iterator[Triple]:
        try:
            migrated = self._migrated(*triple)
        except _Stuck as reason:
            self.left[position], migrated = (triple, str(reason)), triple
        self.replaced += migrated[1] != triple[1]
        self.moved += migrated[::2] != triple[::2]
        yield migrated

    def _migrated(self, subject: Term, predicate: Term, value: Term) -> Triple:
        graph, (successor, is_generic) = self._graph, self._successor(predicate)
        if is_generic and not successor:
            raise _Stuck("it does not say which of the two describes the other")
        if is_generic:
            return subject, successor, value
        # By the old designator's definition, the describing end of an expression's is an expression too.
        is_of_expressions = bool(successor) and predicate.startswith(PREFIXES["rdae"], 1)
        if successor.startswith(PREFIXES["rdaw"], 1) if successor else graph.implies(predicate, "frsad:P2001"):
            return self._work(subject, is_of_expressions), successor or predicate, value
        if successor or graph.implies(predicate, "frsad:P2002"):
            return subject, successor or predicate, self._work(value, is_of_expressions)
        return subject, predicate, value

    def _find_successor(self, predicate: Term) -> tuple[Term, bool]:
        """The same twin of the replacement, if there is one, and whether the old designator ran both ways."""
        if not (element := _ELEMENT.fullmatch(predicate)):
            return "", False
        known = self._graph.background(f"<{element[1]}{element[3]}>")
        successor = next(iter(known.get(term("dcterms:isReplacedBy"), ())), "")
        is_generic = any(label.startswith('"has descriptive ') for label in known.get(term("rdfs:label"), ()))
        return re.sub(r"(?=P\d+>)", element[2], successor), is_generic and term("owl:deprecated") in known

    def _work(self, node: Term, is_expression: bool) -> Term:
        """The work that has the subject, where ``node`` was said to."""
        if is_literal(node):
            return node
        graph = self._graph
        stated = {
            above for name in graph.outgoing(node).get(TYPE, ()) for above in graph.semantics.classes.get(name, ())
        }
        if stated & {_MANIFESTATION, _ITEM}:
            raise _Stuck("only a work has a subject, and a manifestation or item may hold several works")
        works = {work for curie in _TO_WORK.split() for work in graph.values(node, curie)}
        works |= {work for curie in _FROM_WORK.split() for work in graph.subjects(node, curie)}
        if _WORK in stated and _EXPRESSION not in stated:
            return node
        if not (works or is_expression or _EXPRESSION in graph.classes(node)):
            return node
        if len(works := {work for work in works if not is_literal(work)}) != 1:
            raise _Stuck(f"the data names {len(works) or 'no'} work{'s' * bool(works)} for the expression")
        return works.pop()
