"""The user task *find*: themas by name, type, scheme and relationship, and the works about them."""

from collections.abc import Iterable, Iterator
from itertools import islice

from frsad.errors import FrsadError, NoMatchError
from frsad.model.answers.links import CHILD, WORK
from frsad.model.answers.naming import NAMING, SUBDIVISION
from frsad.model.answers.schemes import MEMBERSHIP
from frsad.model.name_index import Hit
from frsad.model.themas import Thema, node_of
from frsad.rdf.folding import fold
from frsad.rdf.terms import Term
from frsad.store.database import among
from frsad.tasks.options import Filters
from frsad.tasks.results import Aboutness, Match
from frsad.tasks.terms import Terms


class Finder:
    """Carries out the task *find*.

    Its private methods give SQL for sets of ids (s), so that a large set never passes through Python.
    """

    def __init__(self, terms: Terms) -> None:
        self._terms, self._catalogue = terms, terms.catalogue
        self._graph, self._store = terms.catalogue.graph, terms.catalogue.graph.store
        self._reading = self._graph.reading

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
        self._graph.expect(hit.node for hit in hits)
        matches = [match for hit in hits for match in self._matches(hit)][:limit]
        self._expect_in_context([node_of(match.thema) for match in matches])
        return matches

    def _matches(self, hit: Hit) -> Iterator[Match]:
        """A compound name leads to each of the themas that are used in its place."""
        themas = [Thema(self._catalogue, node) for node in self._terms.parts_of(hit.node) or [hit.node]]
        for thema in themas:
            yield Match(thema, hit.name.text, hit.fit.name.lower(), tuple(t for t in themas if t != thema))

    def works(self, term: str | Thema, narrower: bool) -> list[Aboutness]:
        """Each work once, through its nearest subject. For a compound, those that are about all of its parts."""
        first, *others = (self._works(found.node, narrower) for found in self._terms.together(term))
        works = self._catalogue.in_order(work for work in first if all(work in other for other in others))
        return [
            Aboutness(Thema(self._catalogue, work), Thema(self._catalogue, first[work][0]), first[work][1])
            for work in works
        ]

    def _works(self, node: Term, narrower: bool) -> dict[Term, tuple[Term, str]]:
        """The works about one thema.

        A work about a heading is about its entity and its exact matches too, and the other way round.
        """
        reading, pairs = self._reading, self._reading.pairs
        steps = {
            "exact match": f"FROM {pairs('skos:exactMatch')}",
            "same entity": f"FROM {(same := pairs('foaf:focus owl:sameAs'))} UNION ALL SELECT o, s FROM {same}",
        }
        if narrower:
            steps |= {"narrower": self._downward(), "subdivision": f"FROM {reading[SUBDIVISION]}"}
        ways = ["itself", "narrower", "subdivision", "same entity", "exact match"]
        edges = " UNION ALL ".join(f"SELECT s, o, {ways.index(way)} AS way FROM ({sql})" for way, sql in steps.items())
        rows = self._store.rows(f"""
            WITH RECURSIVE step AS MATERIALIZED ({edges}), subject(s, way) AS (
                SELECT {self._store.id(node)}, 0
                UNION SELECT o, greatest(subject.way, step.way) FROM subject JOIN step USING (s)
                WHERE o >= {self._store.first_iri}
            )
            SELECT o, first(s ORDER BY way, s), min(way) FROM subject JOIN {reading[WORK]} USING (s) GROUP BY o
        """)
        texts = self._store.texts(number for row in rows for number in row[:2])
        return {texts[work]: (texts[subject], ways[way]) for work, subject, way in rows}

    def _expect_in_context(self, nodes: list[Term]) -> None:
        """A match is shown with its parents and schemes, which are best fetched together."""
        graph, parents = self._graph, self._catalogue.hierarchy.parents
        graph.expect(nodes)
        graph.expect([*nodes, *(other for node in nodes for other in (*parents(node), *graph.schemes(node)))])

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
        membership = self._reading[MEMBERSHIP]
        known = self._store.texts(self._store.column(f"SELECT DISTINCT scheme FROM {membership} WHERE scheme > 0"))
        schemes = self._spelled(text, {*known.values(), *self._values("frsad:P3004")})
        if not schemes:
            raise NoMatchError(f"the data has no scheme called “{text}”")
        nomens = self._having("frsad:P3004", schemes)
        owners = f"SELECT s FROM {self._reading[NAMING]} WHERE nomen <> s AND nomen IN ({nomens})"
        return f"SELECT s FROM {membership} WHERE {self._reading.one_of('scheme', schemes)} UNION {owners}"

    def _downward(self) -> str:
        """(s, o): the steps down from a thema, or from a scheme to its top concepts."""
        return f"SELECT s, o FROM {self._reading[CHILD]} UNION ALL FROM {self._reading.pairs('skos:hasTopConcept')}"

    def _under(self, node: Term) -> str:
        """At any depth."""
        top = self._store.id(node)
        return f"""(
            WITH RECURSIVE step AS MATERIALIZED ({self._downward()}),
            below(s) AS (SELECT {top} UNION SELECT o FROM step JOIN below USING (s))
            FROM below WHERE s <> {top}
        )"""

    def _related(self, relationship: str, term: str | Thema) -> str:
        """Those that the term has the relationship to."""
        known = self._graph.semantics.predicates
        predicates = {p for text in (relationship, f"has {relationship}") for p in self._spelled(text, known)}
        if not predicates:
            raise NoMatchError(f"the data has no relationship called “{relationship}”")
        ends = f"s = {self._store.id(self._terms.one(term).node)} AND o >= {self._store.first_iri}"
        return " UNION ".join(f"SELECT o AS s FROM {self._reading.pairs(p)} AS t WHERE t.{ends}" for p in predicates)

    def _having(self, curie: str, values: Iterable[Term]) -> str:
        return f"SELECT s FROM {self._reading.pairs(curie)} WHERE {among('o', self._store.ids(values).values())}"

    def _values(self, curie: str) -> Iterable[Term]:
        return self._store.texts(self._store.column(f"SELECT DISTINCT o FROM {self._reading.pairs(curie)}")).values()

    def _spelled(self, text: str, nodes: Iterable[Term]) -> list[Term]:
        nodes = list(nodes)
        self._graph.expect(nodes)
        return [node for node in nodes if fold(text) in self._catalogue.spellings(node)]
