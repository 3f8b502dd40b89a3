"""The user task *find*: themas by their names, attributes and relationships, and the works about them."""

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
from frsad.tasks.nomen_criteria import LANGUAGE, SCHEME, asked_for
from frsad.tasks.nomen_filter import NomenFilter
from frsad.tasks.options import Filters
from frsad.tasks.results import Aboutness, Match
from frsad.tasks.terms import Terms

# How a work's subject may stand to the thema asked for, the nearest first.
_WAYS = ("itself", "narrower", "subdivision", "same entity", "exact match")


class Finder:
    """Carries out the task *find*.

    Each filter becomes SQL for a set of ids in the column ``s``, so that a large set never passes through Python.
    """

    def __init__(self, terms: Terms) -> None:
        self._terms = terms
        self._catalogue = terms.catalogue
        self._graph = terms.catalogue.graph
        self._store = self._graph.store
        self._reading = self._graph.reading

    def find(self, text: str, filters: Filters, limit: int | None) -> list[Match]:
        catalogue = self._catalogue
        terms = self._terms
        within = " INTERSECT ".join(f"({query})" for query in self._filter_queries(filters)) or None
        # The index knows each name's language, and a scheme is asked of the thema as well as of its nomens.
        criteria = list(asked_for(filters, LANGUAGE, SCHEME))
        if terms.by_iri(text.strip()):
            nodes = [found.node for found in terms.candidates(text)]
            if not within and not criteria:
                return [Match(Thema(catalogue, node), fit="exact") for node in nodes[:limit]]
            meant = f"SELECT unnest({sorted(self._store.ids(nodes).values())}) AS s"
            within = f"({meant}) INTERSECT {within}" if within else meant
            text = ""
        names = NomenFilter(terms, criteria).names(text, within) if criteria else None
        if not text.strip():
            return self._listing(within, names, filters.language, limit)
        hits = list(islice(terms.index.search(text, language=filters.language, within=within, names=names), limit))
        self._graph.expect(hit.node for hit in hits)
        matches = [match for hit in hits for match in self._matches(hit)][:limit]
        self._prefetch_context([node_of(match.thema) for match in matches])
        return matches

    def _listing(self, within: str | None, names: str | None, language: str | None, limit: int | None) -> list[Match]:
        """List all that passes the filters. If a nomen had to pass them, the match names it."""
        index = self._terms.index
        if within and not names:
            matches = [Match(Thema(self._catalogue, node)) for node in index.listing(within, language, limit)]
        elif names or language:
            hits = index.listing_of_names(names, language, limit)
            matches = [Match(Thema(self._catalogue, hit.node), name=hit.name.text) for hit in hits]
        else:
            raise FrsadError("give some text to find, or a filter such as a type, a scheme or a relationship")
        self._prefetch_context([node_of(match.thema) for match in matches])
        return matches

    def _matches(self, hit: Hit) -> Iterator[Match]:
        """Yield the match for a hit. A compound name gives one for each of the themas that are used in its place."""
        themas = [Thema(self._catalogue, node) for node in self._terms.parts_of(hit.node) or [hit.node]]
        for thema in themas:
            others = tuple(other for other in themas if other != thema)
            yield Match(thema, name=hit.name.text, fit=hit.fit.name.lower(), used_with=others)

    def works(self, term: str | Thema, narrower: bool) -> list[Aboutness]:
        """Return each work once, with its nearest subject. For a compound, a work must be about all of its parts."""
        first, *others = (self._works(found.node, narrower) for found in self._terms.together(term))
        works = self._catalogue.in_order(work for work in first if all(work in other for other in others))
        results = []
        for work in works:
            subject, way = first[work]
            results.append(Aboutness(Thema(self._catalogue, work), Thema(self._catalogue, subject), through=way))
        return results

    def _works(self, node: Term, narrower: bool) -> dict[Term, tuple[Term, str]]:
        """Map each work about a thema to the subject that it names, and to the way from the thema to that subject.

        A work about a heading is about its entity and its exact matches too, and the other way round.
        """
        reading = self._reading
        same = reading.pairs("foaf:focus owl:sameAs")
        steps = {
            "exact match": f"FROM {reading.pairs('skos:exactMatch')}",
            "same entity": f"FROM {same} UNION ALL SELECT o, s FROM {same}",
        }
        if narrower:
            steps |= {"narrower": self._steps_down(), "subdivision": f"FROM {reading[SUBDIVISION]}"}
        edges = " UNION ALL ".join(f"SELECT s, o, {_WAYS.index(way)} AS way FROM ({sql})" for way, sql in steps.items())
        rows = self._store.rows(f"""
            WITH RECURSIVE step AS MATERIALIZED ({edges}), subject(s, way) AS (
                SELECT {self._store.id(node)}, 0
                UNION SELECT o, greatest(subject.way, step.way) FROM subject JOIN step USING (s)
                WHERE o >= {self._store.first_iri}
            )
            SELECT o, first(s ORDER BY way, s), min(way) FROM subject JOIN {reading[WORK]} USING (s) GROUP BY o
        """)
        texts = self._store.texts(number for row in rows for number in row[:2])
        return {texts[work]: (texts[subject], _WAYS[way]) for work, subject, way in rows}

    def _prefetch_context(self, nodes: list[Term]) -> None:
        """Fetch the parents and schemes of the nodes in bulk, since each match is shown with them."""
        self._graph.expect(nodes)
        context: list[Term] = []
        for node in nodes:
            context += self._catalogue.hierarchy.parents(node)
            context += self._graph.schemes(node)
        self._graph.expect([*nodes, *context])

    def _filter_queries(self, filters: Filters) -> Iterator[str]:
        if filters.type:
            yield self._of_type(filters.type)
        if filters.scheme:
            yield self._in_scheme(filters.scheme)
        if filters.under:
            yield self._under(self._terms.one(filters.under).node)
        if filters.related:
            yield self._related(*filters.related)

    def _of_type(self, text: str) -> str:
        """Select the themas of a type or class, or of any type or class below it."""
        stated = self._graph.semantics.classes
        named = set(self._called(text, set().union(*stated.values())))
        classes = [name for name, above in stated.items() if above & named]
        values = list(self._values("frsad:P3001"))
        self._graph.expect(values)
        types = [value for value in values if fold(text) in self._catalogue.kind_spellings(value)]
        if not classes and not types:
            raise NoMatchError(f"the data has no type of thema or class called “{text}”")
        return f"{self._having('rdf:type', classes)} UNION {self._having('frsad:P3001', types)}"

    def _in_scheme(self, text: str) -> str:
        """Select a scheme's own themas, and those that have a nomen in it."""
        membership = self._reading[MEMBERSHIP]
        known = self._store.texts(self._store.column(f"SELECT DISTINCT scheme FROM {membership} WHERE scheme > 0"))
        schemes = self._called(text, {*known.values(), *self._values("frsad:P3004")})
        if not schemes:
            raise NoMatchError(f"the data has no scheme called “{text}”")
        nomens = self._having("frsad:P3004", schemes)
        owners = f"SELECT s FROM {self._reading[NAMING]} WHERE nomen <> s AND nomen IN ({nomens})"
        return f"SELECT s FROM {membership} WHERE {self._reading.one_of('scheme', schemes)} UNION {owners}"

    def _steps_down(self) -> str:
        """Select (s, o) for each step from a thema to a child, or from a scheme to a top concept."""
        return f"SELECT s, o FROM {self._reading[CHILD]} UNION ALL FROM {self._reading.pairs('skos:hasTopConcept')}"

    def _under(self, node: Term) -> str:
        """Select the themas at any depth below a node."""
        top = self._store.id(node)
        return f"""(
            WITH RECURSIVE step AS MATERIALIZED ({self._steps_down()}),
            below(s) AS (SELECT {top} UNION SELECT o FROM step JOIN below USING (s))
            FROM below WHERE s <> {top}
        )"""

    def _related(self, relationship: str, term: str | Thema) -> str:
        """Select the resources to which the term has the relationship."""
        known = self._graph.semantics.predicates
        predicates = {*self._called(relationship, known), *self._called(f"has {relationship}", known)}
        if not predicates:
            raise NoMatchError(f"the data has no relationship called “{relationship}”")
        ends = f"s = {self._store.id(self._terms.one(term).node)} AND o >= {self._store.first_iri}"
        return " UNION ".join(f"SELECT o AS s FROM {self._reading.pairs(p)} AS t WHERE t.{ends}" for p in predicates)

    def _having(self, curie: str, values: Iterable[Term]) -> str:
        return f"SELECT s FROM {self._reading.pairs(curie)} WHERE {among('o', self._store.ids(values).values())}"

    def _values(self, curie: str) -> Iterable[Term]:
        return self._store.texts(self._store.column(f"SELECT DISTINCT o FROM {self._reading.pairs(curie)}")).values()

    def _called(self, text: str, nodes: Iterable[Term]) -> list[Term]:
        """Return the nodes that a user may mean by the text."""
        nodes = list(nodes)
        self._graph.expect(nodes)
        return [node for node in nodes if fold(text) in self._catalogue.spellings(node)]
