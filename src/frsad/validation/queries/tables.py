"""Working tables that several queries share, each made when it is first needed."""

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
from frsad.store.database import Purpose, among
from frsad.store.relations import Rows, values
from frsad.validation.findings import Detail, Phrase, Result, Rule
from frsad.validation.queries import sampling
from frsad.validation.queries.steps import Steps

# All that the queries read of a closure. The reasoner may leave out whatever does not bear on these.
FULL_PREDICATES = terms(
    "skos:related skos:broadMatch skos:relatedMatch frsad:P2001 frsad:P3007 frsad:P3008 frsad:P3011 lrmer:E9A2"
)
STEP_PREDICATES = terms("skos:broader skos:broaderTransitive skos:mappingRelation skos:closeMatch skos:exactMatch")
CLASSES = terms("lrmer:E2 skos:Concept")


class Tables:
    def __init__(self, closure: Closure, reading: Reading, limit: sampling.Limit, long_chains: Rows) -> None:
        """``long_chains`` has the pairs (s, o) of owl:sameAs that the closure was not given."""
        self._long_chains = long_chains
        self.closure, self.reading, self.store = closure, reading, closure.store
        self.created: set[str] = set()
        self._limit = limit

    def has(self, *curies: str) -> bool:
        """Whether the closure has a triple for each of the predicates; asking costs no query."""
        sources = self.closure.facts.expansion.sources
        return all(any(map(sources, links(self.store, [term(curie)]))) for curie in curies)

    @property
    def predicates(self) -> set[int]:
        """Those of the stored triples, as opposed to their consequences."""
        return {predicate for predicate, _ in self.closure.facts.expansion.keys}

    def predicates_implying(self, curies: str) -> str:
        """A condition on ``p``: a statement with it yields a link with one of these predicates."""
        sources = self.closure.facts.expansion.sources
        found = (source for pattern in links(self.store, terms(curies)) for source in sources(pattern))
        return among("p", (key.predicate for key, template in found if template.is_link))

    def pairs(self, curies: str) -> str:
        return self.closure.pairs(*terms(curies))

    def steps(self, curies: str) -> str:
        """Single steps between resources."""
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
        """(s, kind, scheme, vocabulary): the own themas that are not deprecated, once for each scheme."""
        reading = self.reading
        select = f"""SELECT s, kind, scheme, vocabulary FROM {own(reading, *THEMAS)}
        JOIN {reading[MEMBERSHIP]} USING (s)
                     ANTI JOIN {reading[RETIRED]} USING (s)"""
        return self.create("in_use", select)

    @cached_property
    def themas(self) -> Rows:
        """(s, identity, kind, vocabulary): the same themas. Those that are owl:sameAs one another share an identity."""
        same = f"FROM {self.pairs('owl:sameAs')} UNION ALL FROM {self._long_chains}"
        return Rows(f"""(
            SELECT s, coalesce(least, s) AS identity, kind, vocabulary FROM {self.in_use}
            LEFT JOIN (SELECT s, least(s, min(o)) AS least FROM ({same}) GROUP BY s) USING (s)
        )""")

    @property
    def concepts(self) -> Rows:
        """(s, scheme, vocabulary): the concepts among those."""
        return Rows(f"(SELECT s, scheme, vocabulary FROM {self.in_use} WHERE {is_kind(Kind.CONCEPT)})")

    @cached_property
    def hierarchy(self) -> Steps:
        return Steps(self.store, "broader", f"SELECT DISTINCT s, o FROM {self.reading[PARENT]}")

    @property
    def broader(self) -> Rows:
        """(s, o): each step up the hierarchy."""
        return self.hierarchy.rows

    @cached_property
    def all_steps(self) -> Steps:
        """With the other steps of skos:broaderTransitive, such as mappings and loops, which SKOS's conditions count."""
        others = f"FROM {self.steps('skos:broaderTransitive')} ANTI JOIN {self.broader} USING (s, o)"
        if not self.store.rows(f"{others} LIMIT 1"):
            return self.hierarchy
        return Steps(self.store, "all_steps", f"{others} UNION ALL FROM {self.broader}")

    def results(self, rule: Rule, sql: str, spell: sampling.Decoder | None = None) -> Iterable[Result]:
        """One result for each row. Columns are named for the fields of a result or the places of its message."""
        store, spell, limit = self.store, spell or partial(self.decode, rule), self._limit(rule)
        if not (count := store.run(f"CREATE OR REPLACE TABLE found AS {sql}")):
            return ()
        if limit is None or count <= limit:
            return spell(store.records("FROM found ORDER BY ALL"))
        columns, (foreign, aliases) = store.column("SELECT column_name FROM (DESCRIBE found)"), self._unjudged
        telling = ", ".join(name for name in columns if name not in ("path", "component"))
        tests = [f"focus NOT IN (FROM {foreign})"]
        tests += (f"{name} NOT IN (FROM {aliases})" for name in ("focus", "value") if name in columns)
        judged = f"(SELECT DISTINCT ON ({telling}) * FROM found WHERE {' AND '.join(tests)} ORDER BY ALL)"
        return sampling.sample(store, judged, spell)

    def decode(self, rule: Rule, rows: list[dict[str, Any]]) -> Iterator[Result]:
        """Makes results of rows. A number in a row is the id of a term, and a string is plain words."""
        plain = [{name: row.pop(name) for name in ("position", "component") if name in row} for row in rows]
        texts = self.store.texts(value for row in rows for value in row.values() if isinstance(value, int) and value)
        for row, fields in zip(rows, plain, strict=True):
            focus, value, path = (texts.get(row.pop(name, 0)) for name in ("focus", "value", "path"))
            details: dict[str, Detail] = {
                name: texts[cell] if isinstance(cell, int) else Phrase(cell) for name, cell in row.items()
            }
            yield Result(rule, focus, value, path, details, **fields)

    @cached_property
    def _unjudged(self) -> tuple[Rows, Rows]:
        """(s): what only an ontology describes; and the other IRIs to which owl:sameAs copies a resource's faults."""
        store, same_as = self.store, term("owl:sameAs")
        theirs = f"SELECT s FROM {store.statements(Purpose.ONTOLOGY, Purpose.BUNDLED)}"
        foreign = self.create("not_in_data", f"{theirs} EXCEPT SELECT s FROM {store.data} WHERE s IN ({theirs})")
        if not self.has("owl:sameAs"):
            return foreign, values("s", ())
        described = f"(SELECT s FROM {store.data} WHERE p <> {store.id(same_as)})"
        aliases = f"SELECT s FROM {self.closure.pairs(same_as)} WHERE o IN {described} AND s NOT IN {described}"
        return foreign, self.create("bare_alias", aliases)

    def about_the_data(self, results: list[Result]) -> list[Result]:
        """Those that are about what the data describes."""
        if not results:
            return results
        store = self.store
        named = among("s", store.ids(node for r in results for node in (r.focus, r.value) if node).values())
        foreign, aliases = ({*store.texts(store.column(f"FROM {t} WHERE {named}")).values()} for t in self._unjudged)
        return [r for r in results if r.focus not in foreign and r.focus not in aliases and r.value not in aliases]


Query: TypeAlias = Callable[[Tables, Rule], Iterable[Result]]
