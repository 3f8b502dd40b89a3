"""What both engines hand back: the stated triples with all that follows from them, as SQL to select from."""

from collections.abc import Callable, Iterable
from functools import cached_property

from frsad.inference import sql
from frsad.inference.conflicts import Conflict
from frsad.inference.expansion import Consequence, Expansion, Key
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
        self.facts, self.schema, self._expansion, self._find_conflicts = facts, schema, expansion, find_conflicts

    @property
    def store(self) -> Store:
        return self.facts.store

    @cached_property
    def conflicts(self) -> list[Conflict]:
        return self._find_conflicts()

    def sources(self, pattern: Pattern) -> list[tuple[Key, Consequence]]:
        """Nothing, if no triple can match."""
        return self._expansion.sources(pattern)

    def pairs(self, *predicates: Term) -> str:
        """SQL for the pairs (s, o) that any of the predicates links."""
        return sql.view(self._sources(self._expansion, links(self.store, predicates)))

    def steps(self, *predicates: Term) -> str:
        """Like ``pairs``, but without what transitivity adds."""
        sources = self._sources(self.facts.expansion, links(self.store, predicates))
        return sql.view(sources, self.facts.not_transitive())

    def stated(self, patterns: Iterable[Pattern]) -> str:
        """SQL for the triples (s, p, o) that follow from one statement of the data alone, with its ``position``."""
        return self.facts.expanded(self._sources(self.facts.expansion, patterns), self.store.data, ", f.position")

    def members(self, *classes: Term) -> str:
        """SQL for the members (s) of any of the classes."""
        patterns = memberships(self.store, classes)
        return sql.subjects(sorted(self._sources(self._expansion, patterns)), (name for _, _, name in patterns))

    def triples(self, patterns: Iterable[Pattern] | None = None, known: str | None = None) -> Selection:
        """All triples, or those that the patterns may match. With ``known``, none that is stated or in that table."""
        expansion = self._expansion
        sources = set(expansion.all_sources()) if patterns is None else self._sources(expansion, patterns)
        return distinct_triples(self.facts, sources, known)

    @staticmethod
    def _sources(expansion: Expansion, patterns: Iterable[Pattern]) -> set[tuple[Key, Consequence]]:
        return {source for pattern in patterns for source in expansion.sources(pattern)}


def links(store: Store, predicates: Iterable[Term]) -> list[Pattern]:
    return [any_link(number) for number in sorted(store.ids(predicates).values())]


def memberships(store: Store, classes: Iterable[Term]) -> list[Pattern]:
    return [(SUBJECT, store.id(term("rdf:type")), number) for number in sorted(store.ids(classes).values())]
