"""A vocabulary under repair: its statements, what has been done to them, and what has been left."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

from frsad.model.answers.resources import THEMAS, Kind, entities, own
from frsad.model.answers.schemes import MEMBERSHIP
from frsad.model.answers.status import RETIRED
from frsad.model.reading import Reading
from frsad.rdf.algorithms import adjacency
from frsad.rdf.terms import Statement, Term, is_blank, is_literal

Link = tuple[Term, Term, Statement]  # two ends, and the statement that joins them in either direction


@dataclass(frozen=True, slots=True)
class Amendment:
    """A change; or, with a reason, one that is not made."""

    rule: str
    position: int  # of the statement that is changed, or that calls for a new one
    old: Statement | None
    new: Statement | None
    reason: str = ""


class RepairDraft:
    def __init__(self, reading: Reading, chosen: Mapping[str, str]) -> None:
        self.chosen = chosen  # the repairs to make, each with its policy
        self.reading, self.semantics, store = reading, reading.semantics, reading.store
        self._texts = texts = ["", *(text for (text,) in store.stream("SELECT text FROM term ORDER BY id"))]
        rows = store.stream(f"SELECT s, p, o, coalesce(graph, 0) FROM {store.data} ORDER BY position")
        self.stated: list[Statement] = [(texts[s], texts[p], texts[o], texts[g]) for s, p, o, g in rows]
        # By predicate, each statement with the positions that it has in the file.
        self._current: dict[Term, dict[Statement, list[int]]] = defaultdict(dict)
        for position, statement in enumerate(self.stated):
            self._current[statement[1]].setdefault(statement, []).append(position)
        self._graphs = {statement[3] for statement in self.stated}
        self._prompts: dict[Statement, int] = {}
        self.fates: dict[int, Statement | None] = {}
        self.steps: list[Amendment] = []
        self.left: list[Amendment] = []

    def of(self, *predicates: Term) -> list[Statement]:
        return [statement for predicate in predicates for statement in self._current.get(predicate, ())]

    def apart_from(self, curies: str) -> list[Statement]:
        return self.of(*(p for p in sorted(self._current) if not self.semantics.implies(p, curies)))

    def under(self, curies: str, without: str = "") -> list[Statement]:
        """Those whose predicate implies one of the properties."""
        implies = self.semantics.implies
        return self.of(*(p for p in sorted(self._current) if implies(p, curies) and not implies(p, without)))

    def links(self, curies: str, without: str = "") -> Iterator[Link]:
        """Between resources. A statement under the inverse property is turned round."""
        semantics = self.semantics
        yield from ((t[0], t[2], t) for t in self.under(curies, without) if not is_literal(t[2]))
        inverses = {p: q for curie in curies.split() for p, q in semantics.implying(curie)[1].items()}
        turned = self.of(*sorted(p for p, q in inverses.items() if not semantics.implies(q, without)))
        yield from ((t[2], t[0], t) for t in turned if not is_literal(t[2]))

    def has(self, s: Term, p: Term, o: Term) -> bool:
        return any((s, p, o, graph) in self._current.get(p, ()) for graph in self._graphs)

    def position(self, statement: Statement) -> int:
        return min(self._current[statement[1]][statement], default=self._prompts.get(statement, 0))

    def add(self, rule: str, new: Statement, position: int) -> None:
        if not self.has(*new[:3]):
            self._current[new[1]][new], self._prompts[new] = [], position
            self.steps.append(Amendment(rule, position, None, new))

    def replace(self, rule: str, old: Statement, new: Statement | None) -> None:
        """The subject stays. A replacement that is there already is not repeated."""
        if old not in self._current[old[1]]:
            return
        prompt, positions = self.position(old), self._current[old[1]].pop(old)
        if new and new in self._current[new[1]]:
            new = None
        elif new:
            self._current[new[1]][new], self._prompts[new] = positions, prompt
        self.fates.update(dict.fromkeys(positions, new))
        self.steps += (Amendment(rule, position, old, new) for position in positions or [prompt])

    def remove(self, rule: str, old: Statement) -> None:
        """A blank node goes with the last link to it, unless it is a thema."""
        pending = [old]
        for statement in pending:
            is_there = statement in self._current[statement[1]]
            self.replace(rule, statement, None)
            if is_there and is_blank(node := statement[2]) and node not in self.vocabularies:
                mentions = [self.fates.get(position, self.stated[position]) for position in self._of_blanks[node]]
                if not any(t and t[2] == node for t in mentions):
                    pending += (t for t in mentions if t)

    def leave(self, rule: str, statement: Statement, reason: str) -> None:
        self.left.append(Amendment(rule, self.position(statement), statement, None, reason))

    @property
    def added(self) -> list[Statement]:
        return [new for new in self._prompts if self._current[new[1]].get(new) == []]

    def result(self) -> list[Statement]:
        kept = (self.fates.get(position, statement) for position, statement in enumerate(self.stated))
        return [*filter(None, kept), *self.added]

    def rows(self, sql: str) -> list[tuple[Term, ...]]:
        """Of a query for terms, about the vocabulary as it was read."""
        return [tuple(self._texts[n] for n in row) for row in self.reading.store.rows(f"FROM {sql} ORDER BY ALL")]

    def nodes(self, sql: str) -> set[Term]:
        return {row[0] for row in self.rows(sql)}

    @cached_property
    def retired(self) -> set[Term]:
        return self.nodes(self.reading[RETIRED])

    @cached_property
    def entities(self) -> set[Term]:
        return self.nodes(entities(self.reading))

    @cached_property
    def concepts(self) -> set[Term]:
        """The vocabulary's own that are in use."""
        return self.nodes(own(self.reading, Kind.CONCEPT)) - self.retired

    @cached_property
    def schemes(self) -> dict[Term, list[Term]]:
        return adjacency(self.rows(f"(SELECT DISTINCT s, scheme FROM {self.reading[MEMBERSHIP]} WHERE scheme > 0)"))

    @cached_property
    def vocabularies(self) -> dict[Term, list[int]]:
        """Of each own thema."""
        reading = self.reading
        sql = f"SELECT s, list(vocabulary) FROM {reading[MEMBERSHIP]} SEMI JOIN {own(reading, *THEMAS)} USING (s)"
        return {self._texts[s]: found for s, found in reading.store.rows(f"{sql} GROUP BY s")}

    @cached_property
    def first_positions(self) -> dict[Term, int]:
        """Of each subject."""
        return {statement[0]: position for position, statement in reversed(list(enumerate(self.stated)))}

    @cached_property
    def _of_blanks(self) -> dict[Term, list[int]]:
        found = defaultdict(list)
        for position, (s, _, o, _) in enumerate(self.stated):
            for node in filter(is_blank, {s, o}):
                found[node].append(position)
        return found
