"""Working tables that several queries share, each made when it is first needed."""

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from typing import Any, TypeAlias

from frsad.inference.closure import Closure, links
from frsad.inference.expansion import is_link
from frsad.rdf.algorithms import Ancestry, adjacency
from frsad.rdf.prefixes import term, terms
from frsad.store.database import among
from frsad.validation.findings import Detail, Result, Rule, Words

# All that the queries read of a closure. The reasoner may leave out whatever does not bear on these.
WHOLE = terms("""
    skos:prefLabel skos:altLabel skos:hiddenLabel skos:notation skos:inScheme skos:topConceptOf skos:note rdfs:comment
    dcterms:description owl:deprecated frsad:P2003 frsad:P3004 frsad:P3007 frsad:P3008 frsad:P3011 lrmer:E9A2
    skos:related skos:broadMatch skos:relatedMatch skos:member
""")
STEPS = terms(
    "skos:broader skos:broaderTransitive skos:semanticRelation skos:mappingRelation skos:closeMatch skos:exactMatch"
)
CLASSES = terms("frsad:C1001 frsad:C1002 lrmer:E2 skos:Concept skos:ConceptScheme skos:Collection")


class Tables:
    def __init__(self, closure: Closure) -> None:
        self.closure, self.store = closure, closure.store
        self.made: set[str] = set()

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
        return among("p", (key[0] for key, template in found if is_link(template)))

    def pairs(self, curies: str) -> str:
        return self.closure.pairs(*terms(curies))

    def steps(self, curies: str) -> str:
        """Single steps between resources."""
        return f"(FROM {self.closure.steps(*terms(curies))} WHERE least(s, o) >= {self.store.first_iri})"

    def stated(self, curies: str) -> str:
        return self.closure.stated(links(self.store, terms(curies)))

    def members(self, curies: str) -> str:
        return self.closure.members(*terms(curies))

    def make(self, name: str, sql: str) -> str:
        self.store.run(f"CREATE OR REPLACE TABLE {name} AS {sql}")
        self.made.add(name)
        return name

    @cached_property
    def deprecated(self) -> str:
        """(s)"""
        if not self.has("owl:deprecated"):
            return "(SELECT 0 AS s WHERE false)"
        is_true = """regexp_matches(text, '^"(true|1)"')"""
        return self.make(
            "deprecated", f"SELECT s FROM {self.pairs('owl:deprecated')} JOIN term ON id = o WHERE {is_true}"
        )

    @cached_property
    def schemes(self) -> str:
        """(s, scheme)"""
        return self.make("in_scheme", f"SELECT s, o AS scheme FROM {self.pairs('skos:inScheme')}")

    @cached_property
    def concepts(self) -> str:
        """(s, scheme): the concepts in use that the data describes, once for each scheme; 0 stands for none."""
        return self.make(
            "concept",
            f"""SELECT s, coalesce(scheme, 0) AS scheme FROM {self.members("skos:Concept")}
                SEMI JOIN {self.store.data} USING (s) ANTI JOIN {self.deprecated} USING (s)
                LEFT JOIN {self.schemes} USING (s)""",
        )

    @cached_property
    def broader(self) -> str:
        """(s, o)"""
        return self.make("broader", f"FROM {self.steps('skos:broader')}")

    @cached_property
    def parents(self) -> dict[int, list[int]]:
        return adjacency(self.store.rows(f"FROM {self.broader} ORDER BY ALL"))

    @cached_property
    def ancestry(self) -> Ancestry:
        return Ancestry(self.parents)

    def results(self, rule: Rule, sql: str) -> Iterator[Result]:
        """One result for each row. Columns are named for the fields of a result or the places of its message."""
        return self.spelled(rule, self.store.records(sql))

    def spelled(self, rule: Rule, rows: list[dict[str, Any]]) -> Iterator[Result]:
        """A number in a row is the id of a term, and a string is plain words."""
        positions = [row.pop("position", None) for row in rows]
        texts = self.store.texts(value for row in rows for value in row.values() if isinstance(value, int))
        for row, position in zip(rows, positions, strict=True):
            focus, value, path = (texts.get(row.pop(name, 0)) for name in ("focus", "value", "path"))
            details: dict[str, Detail] = {
                name: texts[cell] if isinstance(cell, int) else Words(cell) for name, cell in row.items()
            }
            yield Result(rule, focus, value, path, details, position=position)


Query: TypeAlias = Callable[[Tables, Rule], Iterable[Result]]
