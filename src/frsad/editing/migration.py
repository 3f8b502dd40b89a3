"""Replaces RDA's descriptive designators of 2014 with today's, under which only a work has a subject."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache
from typing import NamedTuple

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

# RDA has each element in a canonical form, and as twins for resources (object/) and for strings (datatype/).
_ELEMENT = re.compile(rf"<(?P<namespace>{re.escape(RDA)}[a-z]/)(?P<twin>(?:object/|datatype/)?)(?P<number>P\d+)>")
_WORK, _EXPRESSION, _MANIFESTATION, _ITEM = terms("lrmer:E2 lrmer:E3 lrmer:E4 lrmer:E5")
_EXPRESSION_TO_WORK = ("rdae:P20231", "lrmer:R2i", "frbrer:P2002")
_WORK_TO_EXPRESSION = ("rdaw:P10078", "lrmer:R2", "frbrer:P2001")


class _CannotMigrate(Exception):
    """The statement cannot be migrated, for the reason given."""


class _Replacement(NamedTuple):
    successor: Term  # empty if the designator has none
    is_generic: bool  # the old designator ran both ways


def migrate(job: Job, writer: Writer) -> tuple[Outcome, str]:
    """Return the outcome, and a line that sums it up."""
    with open_store(job) as store:
        job.monitor.step("Migrating")
        reading = reading_of(job, store)
        changes = ChangeSet(all_statements(store))
        planned = list(_Migration(LoadedGraph(reading)).plan(changes.stated))
        nearby = NearbyStatements(reading)
        nearby.load(change.old[0] for change in planned if change.old)
        for change in planned:
            with_annotations = nearby.replacing(change.old, change.new) if change.old and change.new else [change]
            changes.apply(replace(part, rule="migrate") for part in with_annotations)
        outcome = writer.write(store, changes)
        return outcome, _summary(planned, left=len(outcome.left))


def _summary(planned: Iterable[Change], left: int) -> str:
    """Count the plan. The outcome has annotations too, and only a removal where the new statement is there already."""
    replaced = 0
    moved = 0
    for change in planned:
        if not (change.old and change.new):
            continue
        old_subject, old_predicate, old_value, _ = change.old
        new_subject, new_predicate, new_value, _ = change.new
        if new_predicate != old_predicate:
            replaced += 1
        if new_subject != old_subject or new_value != old_value:
            moved += 1
    return f"Replaced {counted(replaced, 'designator')}, moved {counted(moved, 'statement')} to a work, left {left:,}"


class _Migration:
    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._replacement = cache(self._find_replacement)

    def plan(self, statements: Iterable[Statement]) -> Iterator[Change]:
        """Yield a change for each statement that needs migrating, with the reason if it must be left."""
        for statement in statements:
            try:
                migrated = self._migrate(*statement[:3])
            except _CannotMigrate as reason:
                yield Change(statement, None, reason=str(reason))
                continue
            if migrated != statement[:3]:
                yield Change(statement, (*migrated, statement[3]))

    def _migrate(self, subject: Term, predicate: Term, value: Term) -> Triple:
        successor, is_generic = self._replacement(predicate)
        if is_generic:
            if not successor:
                raise _CannotMigrate("it does not say which of the two describes the other")
            return subject, successor, value

        if successor:
            # An old designator for expressions has, by its definition, an expression at the describing end too.
            is_expression = predicate.startswith(PREFIXES["rdae"], 1)
            if successor.startswith(PREFIXES["rdaw"], 1):
                return self._work_for(subject, is_expression), successor, value
            return subject, successor, self._work_for(value, is_expression)

        if self._graph.implies(predicate, "frsad:P2001"):  # has as subject
            return self._work_for(subject, is_expression=False), predicate, value
        if self._graph.implies(predicate, "frsad:P2002"):  # is subject of
            return subject, predicate, self._work_for(value, is_expression=False)
        return subject, predicate, value

    def _find_replacement(self, predicate: Term) -> _Replacement:
        """Look up what the ontology says replaces a designator. A twin is replaced by the same kind of twin."""
        element = _ELEMENT.fullmatch(predicate)
        if not element:
            return _Replacement(successor="", is_generic=False)
        definition = self._graph.background(f"<{element['namespace']}{element['number']}>")
        successors = definition.get(term("dcterms:isReplacedBy"), ())
        successor = re.sub(r"(?=P\d+>)", element["twin"], successors[0]) if successors else ""
        labels = definition.get(term("rdfs:label"), ())
        has_generic_label = any(label.startswith('"has descriptive ') for label in labels)
        return _Replacement(successor, is_generic=has_generic_label and term("owl:deprecated") in definition)

    def _work_for(self, node: Term, is_expression: bool) -> Term:
        """Return the work to put in the place of a node that was said to have a subject. It may be the node itself."""
        if is_literal(node):
            return node
        graph = self._graph
        stated_classes: set[Term] = set()
        for rdf_class in graph.outgoing(node).get(TYPE, ()):
            stated_classes.update(graph.semantics.classes.get(rdf_class, ()))
        if _MANIFESTATION in stated_classes or _ITEM in stated_classes:
            raise _CannotMigrate("only a work has a subject, and a manifestation or item may hold several works")
        if _WORK in stated_classes and _EXPRESSION not in stated_classes:
            return node

        linked = {work for curie in _EXPRESSION_TO_WORK for work in graph.values(node, curie)}
        linked |= {work for curie in _WORK_TO_EXPRESSION for work in graph.subjects(node, curie)}
        if not (linked or is_expression or _EXPRESSION in graph.classes(node)):
            return node
        works = [work for work in linked if not is_literal(work)]
        if not works:
            raise _CannotMigrate("the data names no work for the expression")
        if len(works) > 1:
            raise _CannotMigrate(f"the data names {len(works)} works for the expression")
        return works[0]
