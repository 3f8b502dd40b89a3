"""The user task *find*: themas by name, type, scheme and relationship, and the works about them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice

from frsad.errors import FrsadError, NoMatchError
from frsad.model.records import Match, Thema
from frsad.rdf.folding import fold
from frsad.rdf.terms import Term
from frsad.store.database import among
from frsad.tasks.terms import Terms


@dataclass(frozen=True, slots=True)
class Filters:
    type: str | None = None
    scheme: str | None = None
    language: str | None = None
    under: str | Thema | None = None
    related: tuple[str, str | Thema] | None = None


class Finder:
    """Its private methods give SQL for sets of ids (s), so that a large set never passes through Python."""

    def __init__(self, terms: Terms) -> None:
        self._terms, self._catalogue = terms, terms.catalogue
        self._graph, self._store = terms.catalogue.graph, terms.catalogue.graph.store

    def find(self, text: str, filters: Filters, limit: int | None) -> list[Match]:
        catalogue, terms = self._catalogue, self._terms
        within = " INTERSECT ".join(f"({scope})" for scope in self._scopes(filters)) or None
        if not text.strip():
            if within is None:
                raise FrsadError("give some text to find, or a type, scheme or relationship")
            nodes = terms.index.listing(within, filters.language, limit)
            self._expect_in_context(nodes)
            return [Match(Thema(catalogue, node)) for node in nodes]
        if not within and terms.by_iri(text.strip()):
            return [Match(Thema(catalogue, found.node), None, "exact") for found in terms.candidates(text)[:limit]]
        hits = list(islice(terms.index.search(text, language=filters.language, within=within), limit))
        self._expect_in_context([hit.node for hit in hits])
        return [Match(Thema(catalogue, hit.node), hit.name.text, hit.fit.name.lower()) for hit in hits]

    def works_about(self, term: str | Thema, narrower: bool) -> list[Thema]:
        """A work about a heading is about its entity too, and the other way round."""
        node = self._terms.one(term).node
        subjects = f"SELECT {self._store.id(node)} AS s" + (f" UNION {self._under(node)}" if narrower else "")
        same = f"(FROM {self._graph.pairs('foaf:focus')} UNION ALL FROM {self._graph.pairs('owl:sameAs')})"
        works = self._store.column(f"""
            WITH subject AS MATERIALIZED ({subjects}) SELECT DISTINCT s FROM {self._graph.pairs("frsad:P2001")}
            WHERE o IN (
                FROM subject UNION SELECT o FROM {same} WHERE s IN (FROM subject)
                UNION SELECT s FROM {same} WHERE o IN (FROM subject)
            )
        """)
        return self._catalogue.themas(self._store.texts(works).values())

    def _expect_in_context(self, nodes: list[Term]) -> None:
        """A match is shown with its parents and schemes, which are best fetched together."""
        graph, parents = self._graph, self._catalogue.hierarchy.parents
        graph.expect(nodes)
        around = (other for node in nodes for other in (*parents(node), *graph.values(node, "skos:inScheme")))
        graph.expect([*nodes, *around], with_names=True)

    def _scopes(self, filters: Filters) -> Iterator[str]:
        if filters.type:
            yield self._of_type(filters.type)
        if filters.scheme:
            yield self._in_scheme(filters.scheme)
        if filters.under:
            yield self._under(self._terms.one(filters.under).node)
        if filters.related:
            yield self._related(*filters.related)

    def _of_type(self, text: str) -> str:
        """By type of thema, or by a stated class or any above it."""
        stated = self._graph.semantics.classes
        named = set(self._spelled(text, set().union(*stated.values())))
        classes = [name for name, above in stated.items() if above & named]
        types = self._spelled(text, self._values("frsad:P3001"))
        if not classes and not types:
            raise NoMatchError(f"the data has no type of thema or class called “{text}”")
        return f"{self._having('rdf:type', classes)} UNION {self._having('frsad:P3001', types)}"

    def _in_scheme(self, text: str) -> str:
        """The scheme's own themas, and those that have a nomen in it."""
        schemes = self._spelled(text, {*self._values("skos:inScheme"), *self._values("frsad:P3004")})
        if not schemes:
            raise NoMatchError(f"the data has no scheme called “{text}”")
        nomens = self._having("frsad:P3004", schemes)
        owners = f"SELECT s FROM {self._graph.pairs('frsad:P2003')} WHERE o IN ({nomens})"
        return f"{self._having('skos:inScheme', schemes)} UNION {owners}"

    def _under(self, node: Term) -> str:
        """At any depth. A mapping to another scheme is no step."""
        pairs, top = self._graph.pairs, self._store.id(node)
        return f"""(
            WITH RECURSIVE step AS MATERIALIZED (
                (FROM {pairs("skos:broader")} EXCEPT FROM {pairs("skos:broadMatch")})
                UNION ALL FROM {pairs("skos:topConceptOf")}
            ),
            below(s) AS (SELECT {top} UNION SELECT step.s FROM step JOIN below ON step.o = below.s)
            FROM below WHERE s <> {top}
        )"""

    def _related(self, relationship: str, term: str | Thema) -> str:
        """Those that the term has the relationship to."""
        known = self._graph.semantics.predicates
        predicates = {p for text in (relationship, f"has {relationship}") for p in self._spelled(text, known)}
        if not predicates:
            raise NoMatchError(f"the data has no relationship called “{relationship}”")
        ends = f"s = {self._store.id(self._terms.one(term).node)} AND o >= {self._store.first_iri}"
        return " UNION ".join(f"SELECT o AS s FROM {self._graph.pairs(p)} AS t WHERE t.{ends}" for p in predicates)

    def _having(self, curie: str, values: Iterable[Term]) -> str:
        return f"SELECT s FROM {self._graph.pairs(curie)} WHERE {among('o', self._store.ids(values).values())}"

    def _values(self, curie: str) -> Iterable[Term]:
        return self._store.texts(self._store.column(f"SELECT DISTINCT o FROM {self._graph.pairs(curie)}")).values()

    def _spelled(self, text: str, nodes: Iterable[Term]) -> list[Term]:
        nodes = list(nodes)
        self._graph.expect(nodes, with_names=True)
        return [node for node in nodes if fold(text) in self._catalogue.spellings(node)]
