"""What both engines hand back: the stated triples with all that follows from them, as SQL to select from."""

from collections.abc import Callable, Iterable
from functools import cached_property

from frsad.inference import sql
from frsad.inference.conflicts import Conflict
from frsad.inference.expansion import Expansion, TripleSource
from frsad.inference.facts import Facts
from frsad.inference.masks import distinct_triples
from frsad.inference.patterns import SUBJECT, Pattern, any_link
from frsad.inference.schema import Schema
from frsad.rdf.prefixes import term
from frsad.rdf.terms import Term
from frsad.store.database import Selection, Store


class Closure:
    """All that follows from a store, as SQL to select from.

    The triples may be generalised: a literal can be a subject here, though never in any output.
    """

    def __init__(
        self, facts: Facts, schema: Schema, expansion: Expansion, find_conflicts: Callable[[], list[Conflict]]
    ) -> None:
        """``expansion`` yields the closure from the stored triples; the reference engine stores it whole."""
        self.facts = facts
        self.schema = schema
        self._expansion = expansion
        self._find_conflicts = find_conflicts

    @property
    def store(self) -> Store:
        return self.facts.store

    @cached_property
    def conflicts(self) -> list[Conflict]:
        return self._find_conflicts()

    def sources(self, pattern: Pattern) -> list[TripleSource]:
        """Return what can yield a match for the pattern. The list is empty if no triple can match."""
        return self._expansion.sources(pattern)

    def pairs(self, *predicates: Term) -> str:
        """Return SQL for the pairs (s, o) that any of the predicates links."""
        return sql.view(_sources_of(self._expansion, links(self.store, predicates)))

    def steps(self, *predicates: Term) -> str:
        """Return SQL like that of ``pairs``, but without what transitivity adds."""
        sources = _sources_of(self.facts.expansion, links(self.store, predicates))
        return sql.view(sources, self.facts.not_transitive())

    def stated(self, patterns: Iterable[Pattern]) -> str:
        """Return SQL for the triples (s, p, o) that follow from one statement of the data, with its ``position``."""
        sources = _sources_of(self.facts.expansion, patterns)
        return self.facts.expand(sources, self.store.data, extra_column="position")

    def members(self, *classes: Term) -> str:
        """Return SQL for the members (s) of any of the classes."""
        patterns = memberships(self.store, classes)
        class_ids = (class_id for _, _, class_id in patterns)
        return sql.subjects(sorted(_sources_of(self._expansion, patterns)), class_ids)

    def triples(self, patterns: Iterable[Pattern] | None = None, known: str | None = None) -> Selection:
        """Select all triples, or those that the patterns may match.

        If ``known`` names a table, the triples in it are left out, and so are the stated ones.
        """
        expansion = self._expansion
        sources = set(expansion.all_sources()) if patterns is None else _sources_of(expansion, patterns)
        return distinct_triples(self.facts, sources, known)


def _sources_of(expansion: Expansion, patterns: Iterable[Pattern]) -> set[TripleSource]:
    return {source for pattern in patterns for source in expansion.sources(pattern)}


def links(store: Store, predicates: Iterable[Term]) -> list[Pattern]:
    """Return the pattern ``?s predicate ?o`` for each of the predicates that the store holds."""
    return [any_link(predicate_id) for predicate_id in sorted(store.ids(predicates).values())]


def memberships(store: Store, classes: Iterable[Term]) -> list[Pattern]:
    """Return the pattern ``?s rdf:type class`` for each of the classes that the store holds."""
    return [(SUBJECT, store.id(term("rdf:type")), class_id) for class_id in sorted(store.ids(classes).values())]
