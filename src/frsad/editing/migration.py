"""From RDA's descriptive designators of 2014 to today's, under which only a work has a subject."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache

from frsad.editing.changes import Change, ChangeSet
from frsad.editing.statements import NearbyStatements, all_statements
from frsad.editing.writer import Outcome, Writer
from frsad.inference.workspace import open_store
from frsad.messages import counted
from frsad.model.graph import TYPE, Graph
from frsad.model.loaded import LoadedGraph
from frsad.model.opening import reading_of
from frsad.rdf.prefixes import PREFIXES, RDA, term, terms
from frsad.rdf.terms import Statement, Term, Triple, is_literal
from frsad.runtime.job import Job

_ELEMENT = re.compile(f"<({re.escape(RDA)}[a-z]/)((?:object/|datatype/)?)(P\\d+)>")
_WORK, _EXPRESSION, _MANIFESTATION, _ITEM = terms("lrmer:E2 lrmer:E3 lrmer:E4 lrmer:E5")
_TO_WORK, _FROM_WORK = "rdae:P20231 lrmer:R2i frbrer:P2002", "rdaw:P10078 lrmer:R2 frbrer:P2001"


class _Stuck(Exception):
    """The statement cannot be migrated, for the reason given."""


def migrate(job: Job, writer: Writer) -> Outcome:
    with open_store(job) as store:
        job.monitor.step("Migrating")
        reading = reading_of(job, store)
        changes = ChangeSet(all_statements(store))
        planned = list(_Migration(LoadedGraph(reading)).changes(changes.stated))
        nearby = NearbyStatements(reading)
        nearby.load(change.old[0] for change in planned if change.old)
        for change in planned:
            followed = nearby.replacing(change.old, change.new) if change.old and change.new else [change]
            changes.apply(replace(one, rule="migrate") for one in followed)
        return writer.write(store, changes)


def summary(outcome: Outcome) -> str:
    made = [change for _, change in outcome.made]
    replaced = sum(one.new[1] != one.old[1] for one in made if one.old and one.new)
    moved = sum(one.new[::2] != one.old[::2] for one in made if one.old and one.new)
    left = len(outcome.left)
    return f"Replaced {counted(replaced, 'designator')}, moved {counted(moved, 'statement')} to a work, left {left:,}"


class _Migration:
    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._successor = cache(self._find_successor)

    def changes(self, stated: Iterable[Statement]) -> Iterator[Change]:
        for statement in stated:
            try:
                migrated = self._migrated(*statement[:3])
            except _Stuck as reason:
                yield Change(statement, None, reason=str(reason))
                continue
            if migrated != statement[:3]:
                yield Change(statement, (*migrated, statement[3]))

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
            raise _Stuck(f"the data names {f'{len(works)} works' if works else 'no work'} for the expression")
        return works.pop()
