"""Finds and scores the candidates for a query. docs/reconciling.md has the scale."""

import re
from collections.abc import Callable, Iterator
from itertools import islice

from frsad.formats.marc import schemes
from frsad.matching.matcher import Matcher
from frsad.matching.questions import Sought
from frsad.model.catalogue import Catalogue
from frsad.model.entries.entry import AuthorityEntry, Spelling
from frsad.model.headings import Heading
from frsad.model.name_index import Fit, NameIndex
from frsad.rdf.folding import fold
from frsad.rdf.prefixes import term
from frsad.rdf.terms import Term, bare, is_literal, quoted, text_and_tag
from frsad.reconciliation.facets import THEMA, Facets
from frsad.reconciliation.requests import EntityQuery

SURE = 100
_BY_IDENTIFIER = 95
_BY_FIT = {Fit.EXACT: 85, Fit.START: 70, Fit.PHRASE: 60, Fit.WORDS: 50, Fit.SLIP: 40}
_DISAGREEMENT = 30
_SEARCHED = 200  # hits, for those that have the properties
_SCHEME = bare(term("skos:inScheme"))
_SAME_THING = ("skos:closeMatch", "owl:sameAs", "foaf:focus")
_DATE = re.compile(r"-?\d{4}(-\d\d){0,2}")

Properties = list[tuple[str, list[str]]]


class Scorer:
    def __init__(
        self, matcher: Matcher, catalogue: Catalogue, facets: Facets, language: str, withholds_names: bool
    ) -> None:
        self._matcher = matcher
        self._catalogue = catalogue
        self._facets = facets
        self._language = language
        self._withholds_names = withholds_names
        self._index = NameIndex(catalogue.graph.reading)

    def candidates(self, query: EntityQuery) -> dict[str, int]:
        """Map IRIs to scores, best first. One is sure only if ``link`` would act, and no property disagrees."""
        facets = self._facets
        types = [facets.type_named(name) for name in query.types]
        properties = [(facets.property_named(name), values) for name, values in query.properties if any(values)]
        scheme_sets = [set(map(facets.type_named, values)) for name, values in properties if name == _SCHEME]
        properties = [(name, values) for name, values in properties if name != _SCHEME]

        def is_wanted(iri: str) -> bool:
            if iri not in facets.types_of:
                return False
            own = {THEMA, *facets.types_of[iri]}
            has_types = own.issuperset(types) if query.needs_all_types else not (types and own.isdisjoint(types))
            return has_types and not any(map(own.isdisjoint, scheme_sets))

        scores: dict[str, int] = {}
        matched = self._matched(query.text, is_wanted)
        for iri, score in (*matched, *self._searched(query.text.strip(), types, properties, query.limit)):
            if is_wanted(iri):
                scores.setdefault(iri, score)
        self._catalogue.graph.expect(f"<{iri}>" for iri in scores)
        for name, values in properties:
            for iri in scores:
                if self._disagrees(f"<{iri}>", name, values):
                    scores[iri] = max(1, scores[iri] - _DISAGREEMENT)
        return dict(sorted(scores.items(), key=lambda item: -item[1])[: query.limit])

    def _matched(self, text: str, is_wanted: Callable[[str], bool]) -> Iterator[tuple[str, int]]:
        sought = Sought(Heading.from_text(text), language=self._language)
        if not sought.heading.key:
            return
        decisions = self._matcher.decide_all(
            [sought], is_wanted=lambda name: is_wanted(name.entry.iri) and self._is_served(name)
        )
        decision = decisions[sought]
        if decision.entry and decision.is_whole:
            yield decision.entry.iri, SURE
        yield from ((iri, _BY_IDENTIFIER) for iri in self.identified(text))
        if decision.entry:
            yield decision.entry.iri, 65
        for candidate in decision.candidates:
            if isinstance(candidate, AuthorityEntry):
                yield candidate.iri, 90 if decision.outcome == "ambiguous" else 75

    def _is_served(self, name: Spelling) -> bool:
        """Tell whether a name is left after ``--withhold``, which takes statements away but not MARC records."""
        if not self._withholds_names:
            return True
        served = self._catalogue.names.of(f"<{name.entry.iri}>")
        return any(Heading.from_text(one.text).key == name.heading.key for one in served)

    def identified(self, text: str) -> list[str]:
        """Return the term that has this IRI or control number, or else those that are mapped to it."""
        entry = self._matcher.identify_all([text])[text]
        if entry and entry.iri in self._facets.types_of:
            return [entry.iri]
        node = schemes.identifier(text)
        if not node.startswith("<"):
            return []
        address = node[1:-1].partition("://")[2].rstrip("/")
        spellings = [node, *(f"<{scheme}://{address}{end}>" for scheme in ("http", "https") for end in ("", "/"))]
        graph = self._catalogue.graph
        graph.expect(spellings)
        mapped = (bare(s) for other in spellings for curie in _SAME_THING for s in graph.subjects(other, curie))
        return [iri for iri in dict.fromkeys(mapped) if iri in self._facets.types_of]

    def search(self, text: str, types: list[str]) -> Iterator[tuple[str, Fit]]:
        hits = self._index.search(text, language=self._language or None, within=self._facets.members(types))
        return ((bare(hit.node), hit.fit) for hit in hits)

    def _searched(self, text: str, types: list[str], properties: Properties, limit: int) -> Iterator[tuple[str, int]]:
        if text:
            for iri, fit in islice(self.search(text, types), _SEARCHED if properties else limit):
                yield iri, _BY_FIT[fit]
            return
        reading = self._catalogue.graph.reading
        for name, values in properties:
            if name in self._facets.properties:
                given = "\n".join(spelling for value in values for spelling in (f"<{value}>", quoted(value)))
                sql = f"""SELECT s FROM {reading.pairs(f"<{name}>")} JOIN term ON id = o
                          WHERE regexp_replace(text, '"(@|\\^\\^)[^"]*$', '"')
                          IN (SELECT unnest(string_split(?, chr(10))))
                          ORDER BY s LIMIT {_SEARCHED}"""
                nodes = reading.store.texts(reading.store.column(sql, given)).values()
                yield from ((bare(node), 80) for node in sorted(nodes))

    def _disagrees(self, node: Term, name: str, given: list[str]) -> bool:
        """Tell whether the data has values for a property, and none that is given."""
        values = self._facets.values(node, name)
        spellings = {spelling for value in values for spelling in self._catalogue.spellings(value)}
        texts = [text_and_tag(value)[0] for value in values if is_literal(value)]
        has_date = any(_is_same_date(own, other) for own in texts for other in given)
        return bool(values) and spellings.isdisjoint(map(fold, given)) and not has_date


def _is_same_date(one: str, other: str) -> bool:
    """Compare two dates as far as both go, so that 1902 agrees with 1902-05-06. A spreadsheet may add .0 or a time."""
    dates = [_DATE.fullmatch(re.sub(r"(T.*|\.0|[?~%])$", "", text.strip())) for text in (one, other)]
    shorter, longer = sorted((date[0] if date else "" for date in dates), key=len)
    return bool(shorter) and longer.startswith(shorter)
