"""Gives the queries their shared working tables, each made on first use, and turns their rows into results."""

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property, partial
from typing import Any, TypeAlias

from frsad.inference.closure import Closure, links
from frsad.model.answers.links import PARENT
from frsad.model.answers.resources import THEMAS, Kind, is_kind, own
from frsad.model.answers.schemes import MEMBERSHIP
from frsad.model.answers.status import RETIRED
from frsad.model.reading import Reading
from frsad.rdf.prefixes import term, terms
from frsad.rdf.terms import Term
from frsad.store.database import Purpose, among
from frsad.store.relations import Rows, values
from frsad.validation.findings import Detail, MessagePart, Result, Rule
from frsad.validation.queries import sampling
from frsad.validation.queries.steps import Steps

# All that the queries read of a closure. The reasoner may leave out whatever does not bear on these.
FULL_PREDICATES = terms(
    "skos:related skos:broadMatch skos:relatedMatch frsad:P2001 frsad:P3007 frsad:P3008 frsad:P3011 lrmer:E9A2"
)
STEP_PREDICATES = terms("skos:broader skos:broaderTransitive skos:mappingRelation skos:closeMatch skos:exactMatch")
CLASSES = terms("lrmer:E2 skos:Concept")


_VERBATIM_COLUMNS = ("position", "component")  # these go into a result as they are


class Tables:
    def __init__(self, closure: Closure, reading: Reading, limit: sampling.Limit, long_chains: Rows) -> None:
        self.closure = closure
        self.reading = reading
        self.store = closure.store
        self.created: set[str] = set()  # the names of the tables so far
        self._limit = limit
        self._long_chains = long_chains  # the pairs (s, o) of owl:sameAs that the closure was not given

    def has(self, *curies: str) -> bool:
        """Return whether the closure has a triple for each of the predicates. Asking costs no query."""
        sources = self.closure.facts.expansion.sources
        return all(any(map(sources, links(self.store, [term(curie)]))) for curie in curies)

    @property
    def predicates(self) -> set[int]:
        """Return the predicates of the stored triples, without those that only follow from them."""
        return {predicate for predicate, _ in self.closure.facts.expansion.keys}

    def predicates_implying(self, curies: str) -> str:
        """Return an SQL condition that a statement with the predicate ``p`` implies a link with one of these."""
        predicates = []
        for pattern in links(self.store, terms(curies)):
            for key, template in self.closure.facts.expansion.sources(pattern):
                if template.is_link:
                    predicates.append(key.predicate)
        return among("p", predicates)

    def pairs(self, curies: str) -> str:
        return self.closure.pairs(*terms(curies))

    def steps(self, curies: str) -> str:
        """Return SQL for the single steps (s, o) between resources, without their transitive closure."""
        return f"(FROM {self.closure.steps(*terms(curies))} WHERE least(s, o) >= {self.store.first_iri})"

    def stated(self, curies: str) -> str:
        return self.closure.stated(links(self.store, terms(curies)))

    def members(self, curies: str) -> str:
        return self.closure.members(*terms(curies))

    def create(self, name: str, sql: str) -> Rows:
        self.store.run(f"CREATE OR REPLACE TABLE {name} AS {sql}")
        self.created.add(name)
        return Rows(name)

    @cached_property
    def in_use(self) -> Rows:
        """Return (s, kind, scheme, vocabulary) for each own thema that is not deprecated, once for each scheme."""
        reading = self.reading
        select = f"""
            SELECT s, kind, scheme, vocabulary FROM {own(reading, *THEMAS)}
            JOIN {reading[MEMBERSHIP]} USING (s) ANTI JOIN {reading[RETIRED]} USING (s)
        """
        return self.create("in_use", select)

    @cached_property
    def themas(self) -> Rows:
        """Return (s, identity, kind, vocabulary) for the themas in use. owl:sameAs gives themas one identity."""
        same = f"FROM {self.pairs('owl:sameAs')} UNION ALL FROM {self._long_chains}"
        return Rows(f"""(
            SELECT s, coalesce(least, s) AS identity, kind, vocabulary FROM {self.in_use}
            LEFT JOIN (SELECT s, least(s, min(o)) AS least FROM ({same}) GROUP BY s) USING (s)
        )""")

    @property
    def concepts(self) -> Rows:
        """Return (s, scheme, vocabulary) for the concepts in use."""
        return Rows(f"(SELECT s, scheme, vocabulary FROM {self.in_use} WHERE {is_kind(Kind.CONCEPT)})")

    @cached_property
    def hierarchy(self) -> Steps:
        return Steps(self.store, "broader", f"SELECT DISTINCT s, o FROM {self.reading[PARENT]}")

    @property
    def broader(self) -> Rows:
        """Return (s, o) for each step up the hierarchy."""
        return self.hierarchy.rows

    @cached_property
    def all_steps(self) -> Steps:
        """Return the hierarchy with the other steps that SKOS counts as broader, such as mappings and loops."""
        others = f"FROM {self.steps('skos:broaderTransitive')} ANTI JOIN {self.broader} USING (s, o)"
        if not self.store.rows(f"{others} LIMIT 1"):
            return self.hierarchy
        return Steps(self.store, "all_steps", f"{others} UNION ALL FROM {self.broader}")

    def results(self, rule: Rule, sql: str, decode: sampling.Decoder | None = None) -> Iterable[Result]:
        """Return one result for each row of the query, or a sample if there are too many to hold.

        Each column is named for a field of ``Result`` or a placeholder in the rule's message.
        """
        store = self.store
        decode = decode or partial(self.decode, rule)
        count = store.run(f"CREATE OR REPLACE TABLE found AS {sql}")
        if not count:
            return ()
        limit = self._limit(rule)
        if limit is None or count <= limit:
            return decode(store.records("FROM found ORDER BY ALL"))
        return sampling.sample(store, self._reportable_rows(), decode)

    def _reportable_rows(self) -> str:
        """Return SQL for the distinct rows of ``found`` that ``about_the_data`` would keep."""
        columns = self.store.column("SELECT column_name FROM (DESCRIBE found)")
        key = ", ".join(name for name in columns if name not in ("path", "component"))
        conditions = [f"focus NOT IN (FROM {self._ontology_only})"]
        conditions += [f"{name} NOT IN (FROM {self._aliases})" for name in ("focus", "value") if name in columns]
        return f"(SELECT DISTINCT ON ({key}) * FROM found WHERE {' AND '.join(conditions)} ORDER BY ALL)"

    def decode(self, rule: Rule, rows: list[dict[str, Any]]) -> Iterator[Result]:
        """Yield a result for each row. A number in a row is the id of a term, and a string is text for the message."""
        verbatim = [{name: row.pop(name) for name in _VERBATIM_COLUMNS if name in row} for row in rows]
        texts = self.store.texts(cell for row in rows for cell in row.values() if isinstance(cell, int) and cell)
        for row, fields in zip(rows, verbatim, strict=True):
            focus = texts.get(row.pop("focus", 0))
            value = texts.get(row.pop("value", 0))
            path = texts.get(row.pop("path", 0))
            details: dict[str, Detail] = {
                name: texts[cell] if isinstance(cell, int) else MessagePart(cell) for name, cell in row.items()
            }
            yield Result(rule, focus, value, path, details, **fields)

    @cached_property
    def _ontology_only(self) -> Rows:
        """Return the resources (s) that an ontology describes and the data does not."""
        store = self.store
        subjects = f"SELECT s FROM {store.statements(Purpose.ONTOLOGY, Purpose.BUNDLED)}"
        return self.create("not_in_data", f"{subjects} EXCEPT SELECT s FROM {store.data} WHERE s IN ({subjects})")

    @cached_property
    def _aliases(self) -> Rows:
        """Return the undescribed IRIs (s) to which owl:sameAs copies the faults of a described resource."""
        if not self.has("owl:sameAs"):
            return values("s", ())
        described = f"(SELECT s FROM {self.store.data} WHERE p <> {self.store.id(term('owl:sameAs'))})"
        select = f"SELECT s FROM {self.pairs('owl:sameAs')} WHERE o IN {described} AND s NOT IN {described}"
        return self.create("bare_alias", select)

    def about_the_data(self, results: list[Result]) -> list[Result]:
        """Return the results without those that are about an ontology's own term or a mere alias."""
        if not results:
            return results
        store = self.store
        nodes = (node for result in results for node in (result.focus, result.value) if node)
        is_mentioned = among("s", store.ids(nodes).values())

        def mentioned_in(table: Rows) -> set[Term]:
            return set(store.texts(store.column(f"FROM {table} WHERE {is_mentioned}")).values())

        aliases = mentioned_in(self._aliases)
        exempt = mentioned_in(self._ontology_only) | aliases
        return [result for result in results if result.focus not in exempt and result.value not in aliases]


Query: TypeAlias = Callable[[Tables, Rule], Iterable[Result]]
