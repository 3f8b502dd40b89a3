"""What a repair may ask about the vocabulary, and how it declines a finding."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, TypeVar, cast

from frsad.editing.changes import Change
from frsad.editing.statements import NearbyStatements
from frsad.model.answers.schemes import MEMBERSHIP
from frsad.model.answers.status import RETIRED, heirs
from frsad.model.reading import Reading
from frsad.rdf.algorithms import adjacency
from frsad.rdf.prefixes import term
from frsad.rdf.terms import Statement, Term
from frsad.store.database import among
from frsad.validation.findings import Result

T = TypeVar("T")
TYPE = term("rdf:type")


class NeedsJudgement(Exception):
    """A repair raises this to leave a finding to the editor. None of its changes are made."""

    def __init__(self, statement: Statement, reason: str) -> None:
        super().__init__(reason)
        self.statement = statement
        self.reason = reason


class Context:
    """The vocabulary as it was validated. No repair sees another's changes before the next round."""

    def __init__(self, reading: Reading, findings: Sequence[Result], policies: Mapping[str, str]) -> None:
        self.reading = reading
        self.findings = findings
        self.policies = policies  # of the repairs that were asked for by name
        self.implies = reading.semantics.implies
        self.statements = NearbyStatements(reading)
        self.statements.load(node for finding in findings for node in (finding.focus, finding.value) if node)
        self._shared: dict[Callable[[Context], Any], Any] = {}

    def shared(self, compute: Callable[["Context"], T]) -> T:
        """Call ``compute`` once, and keep its result for all the findings."""
        if compute not in self._shared:
            self._shared[compute] = compute(self)
        return cast(T, self._shared[compute])

    def focus_nodes(self, *rules: str) -> set[Term]:
        """Return the resources that the findings of these rules are about."""
        return {finding.focus for finding in self.findings if finding.focus and finding.rule.id in rules}

    def rows(self, sql: str) -> list[tuple[Term, ...]]:
        """Run a query whose columns are all terms."""
        store = self.reading.store
        rows = store.rows(f"FROM ({sql}) ORDER BY ALL")
        texts = store.texts({number for row in rows for number in row})
        return [tuple(texts[number] for number in row) for row in rows]

    def among(self, column: str, nodes: Iterable[Term]) -> str:
        """Return an SQL condition that holds where the column has one of the nodes."""
        return among(column, self.reading.store.ids(nodes).values())

    def uses_predicate(self, predicate: Term) -> bool:
        """Tell whether the data has this very predicate. One below it does not count."""
        store = self.reading.store
        return bool(store.rows(f"FROM {store.data} WHERE p = {store.id(predicate)} LIMIT 1"))

    @cached_property
    def retired(self) -> set[Term]:
        return {node for (node,) in self.rows(f"FROM {self.reading[RETIRED]}")}

    @cached_property
    def heirs(self) -> dict[Term, Term]:
        """The term that takes a deprecated term's place, where there is exactly one."""
        return heirs(self.reading)

    def schemes_of(self, nodes: Iterable[Term]) -> dict[Term, list[Term]]:
        membership = self.reading[MEMBERSHIP]
        sql = f"SELECT DISTINCT s, scheme FROM {membership} WHERE scheme > 0 AND {self.among('s', nodes)}"
        return adjacency(self.rows(sql))

    def steps_above(self, nodes: Iterable[Term], steps: str) -> list[tuple[Term, ...]]:
        """Return the rows (s, o, p) of the relation ``steps`` on all the ways up from the nodes."""
        return self.rows(f"""
            WITH RECURSIVE step AS MATERIALIZED (SELECT s, o, p FROM {steps}), reached(id) AS (
                SELECT s FROM step WHERE {self.among("s", nodes)} UNION SELECT o FROM step JOIN reached ON s = id
            ) SELECT DISTINCT s, o, p FROM step SEMI JOIN reached ON s = id
        """)

    @property
    def all_steps(self) -> str:
        """SQL for the steps up as SKOS's conditions count them, with mappings and what is stated as transitive."""
        return f"(FROM {self.reading.links('skos:broaderTransitive')} WHERE o >= {self.reading.store.first_iri})"

    def removing(self, statement: Statement) -> Iterator[Change]:
        """Yield the changes that remove a statement and its empty annotations.

        An annotation with a note or a source keeps the statement in place.
        """
        yield Change(statement, None)
        for references in self.statements.annotations(statement):
            annotation = references[0][0]
            details = self.statements.of(annotation)
            has_content = any(detail not in references and detail[1] != TYPE for detail in details)
            if has_content or self.statements.to(annotation):
                raise NeedsJudgement(statement, "it has an annotation, which would be lost")
            yield from (Change(detail, None) for detail in details)
