"""The answers of the API, as JSON values."""

from collections import Counter
from collections.abc import Iterator, Mapping
from html import escape
from itertools import islice
from typing import Any

from frsad.formats.marc.fields import clean
from frsad.linking.matcher import Matcher, Sought
from frsad.messages import clip
from frsad.model.answers.schemes import MEMBERSHIP
from frsad.model.catalogue import Catalogue
from frsad.model.name_index import Fit, NameIndex
from frsad.model.reading import Reading
from frsad.model.stored import StoredGraph
from frsad.rdf.folding import fold
from frsad.rdf.prefixes import PREFIXES, term
from frsad.rdf.terms import Term, bare, is_iri, quoted, split_iri
from frsad.reconciliation.facets import THEMA, Facets
from frsad.reconciliation.requests import EntityQuery
from frsad.version import __version__

Json = dict[str, Any]

_SCORES = {Fit.EXACT: 85, Fit.START: 70, Fit.PHRASE: 60, Fit.WORDS: 50, Fit.SLIP: 40}
_PAGE = 10
_SEARCHED = 200  # hits, for those that have the properties
_SCHEME = bare(term("skos:inScheme"))
_PREVIEWED = ("skos:altLabel", "skos:definition", "skos:scopeNote", "skos:broader", "dcterms:isReplacedBy")


class ReconciliationService:
    def __init__(self, matcher: Matcher, reading: Reading, language: str) -> None:
        self._matcher, self._language, self._shown = matcher, language, language or "en"
        self._reading, self._catalogue, self._index = reading, Catalogue(StoredGraph(reading)), NameIndex(reading)
        self._facets = Facets(self._catalogue, self._shown)
        store = reading.store
        largest = (
            f"SELECT scheme FROM {reading[MEMBERSHIP]} WHERE scheme > 0 GROUP BY ALL ORDER BY count(*) DESC, 1 LIMIT 3"
        )
        titles = [self._catalogue.label(store.text(scheme), self._shown) for scheme in store.column(largest)]
        self._title = ", ".join(titles) or "Authority data"
        self._space = Counter(split_iri(iri)[0] for iri in matcher.themas).most_common(1)[0][0]

    def manifest(self, address: str) -> Json:
        def at(path: str) -> Json:
            return {"service_url": address, "service_path": path}

        language = {"name": "language", "label": "Language", "type": "text", "default": self._language}
        limit = {"name": "limit", "label": "Limit", "type": "number", "default": 0}
        return {
            "versions": ["0.2"],
            "name": self._title,
            "serviceVersion": __version__,
            "identifierSpace": self._space,
            "schemaSpace": PREFIXES["skos"],
            "defaultTypes": [self._type(name) for name in islice(self._facets.types, 20)],
            "view": {"url": address + "/view?id={{id}}"},
            "preview": {"url": address + "/preview?id={{id}}", "width": 400, "height": 200},
            "suggest": {kind: at(f"/suggest/{kind}") for kind in ("entity", "type", "property")},
            "extend": {
                "propose_properties": at("/properties"),
                "property_settings": [
                    language | {"help_text": "A tag such as de; empty for all languages"},
                    limit | {"help_text": "The most values for a row; 0 for all"},
                ],
            },
        }

    def reconciled(self, queries: Mapping[str, EntityQuery]) -> Json:
        scored = {key: self._candidates(query) for key, query in queries.items()}
        self._catalogue.graph.expect(f"<{iri}>" for found in scored.values() for iri in found)
        return {
            key: {"result": [self._entity(iri, "type") | {"score": n, "match": n == 100} for iri, n in found.items()]}
            for key, found in scored.items()
        }

    def _candidates(self, query: EntityQuery) -> dict[str, int]:
        """Each with its score, which is 100 only where ``link`` would act and no property speaks against it."""
        facets, themas = self._facets, self._matcher.themas
        types = [facets.type_named(name) for name in query.types]
        properties = [(facets.property_named(name), values) for name, values in query.properties if any(values)]
        schemes = [{facets.type_named(value) for value in values} for name, values in properties if name == _SCHEME]
        properties = [(name, values) for name, values in properties if name != _SCHEME]

        def is_wanted(iri: str) -> bool:
            own = {THEMA, *facets.types_of.get(iri, ())}
            has_types = own.issuperset(types) if query.needs_all_types else not (types and own.isdisjoint(types))
            return iri in themas and has_types and not any(map(own.isdisjoint, schemes))

        text = clean(query.text)
        decision = self._matcher.decide(Sought(text, lambda name: is_wanted(name.thema.iri), self._language))
        scores = {decision.heading.thema.iri: 100 if decision.acts else 65} if decision.heading else {}
        if (cited := self._matcher.identified(text)) and text:
            scores.setdefault(cited.iri, 95)
        for thema in decision.candidates:
            scores.setdefault(thema.iri, 90 if decision.outcome == "ambiguous" else 75)
        for iri, score in self._searched(text, types, properties, query.limit):
            scores.setdefault(iri, score)
        scores = {iri: score for iri, score in scores.items() if is_wanted(iri)}
        self._catalogue.graph.expect(f"<{iri}>" for iri in scores)
        for name, values in properties:
            for iri in scores:
                if self._agrees(f"<{iri}>", name, values) is False:
                    scores[iri] = max(1, scores[iri] - 30)
        return dict(sorted(scores.items(), key=lambda item: -item[1])[: query.limit])

    def _searched(
        self, text: str, types: list[str], properties: list[tuple[str, list[str]]], limit: int
    ) -> Iterator[tuple[str, int]]:
        if text:
            hits = self._index.search(text, language=self._language or None, within=self._facets.members(types))
            yield from ((bare(hit.node), _SCORES[hit.fit]) for hit in islice(hits, _SEARCHED if properties else limit))
            return
        store = self._reading.store
        for name, values in properties:
            if name in self._facets.properties:
                given = "\n".join(start for value in values for start in (f"<{value}>", quoted(value)))
                sql = f"""SELECT s FROM {self._reading.pairs(f"<{name}>")} JOIN term ON id = o
                          WHERE regexp_replace(text, '"(@|\\^\\^)[^"]*$', '"')
                          IN (SELECT unnest(string_split(?, chr(10))))
                          ORDER BY s LIMIT {_SEARCHED}"""
                yield from ((bare(node), 80) for node in store.texts(store.column(sql, given)).values())

    def _agrees(self, node: Term, name: str, values: list[str]) -> bool | None:
        """None where the data does not say."""
        own = {spelling for value in self._facets.values(node, name) for spelling in self._catalogue.spellings(value)}
        return not own.isdisjoint(map(fold, values)) if own else None

    def _type(self, name: str) -> Json:
        return {"id": name, "name": self._facets.types[name]}

    def _entity(self, iri: str, types: str) -> Json:
        catalogue, node = self._catalogue, f"<{iri}>"
        above = [f"under {catalogue.label(parent, self._shown)}" for parent in catalogue.hierarchy.parents(node)[:1]]
        told = [*["deprecated"] * self._matcher.themas[iri].is_retired, *above]
        found = {"id": iri, "name": catalogue.label(node, self._shown)} | (
            {"description": ", ".join(told)} if told else {}
        )
        return found | {types: [self._type(name) for name in self._facets.types_of.get(iri) or [THEMA]]}

    def suggested(self, kind: str, prefix: str, cursor: int, type_name: str = "") -> Json:
        if kind != "entity":
            known = self._facets.types if kind == "type" else self._facets.properties
            found = ({"id": key, "name": name} for key, name in known.items() if fold(prefix) in fold(f"{name} {key}"))
            return {"result": list(islice(found, cursor, cursor + _PAGE))}
        within = self._facets.members([type_name] * bool(type_name))
        hits = (bare(hit.node) for hit in self._index.search(prefix, language=self._language or None, within=within))
        cited = self._matcher.identified(prefix) if prefix else None
        iris = list(islice([cited.iri] if cited else filter(self._matcher.themas.get, hits), cursor, cursor + _PAGE))
        self._catalogue.graph.expect(f"<{iri}>" for iri in iris)
        return {"result": [self._entity(iri, "notable") for iri in iris]}

    def proposed(self, type_name: str, limit: int) -> Json:
        properties = [{"id": key, "name": name} for key, name in self._facets.properties.items()]
        return {"type": type_name or THEMA, "properties": properties[: limit or None]} | (
            {"limit": limit} if limit else {}
        )

    def extended(self, ids: list[str], properties: Mapping[str, Mapping[str, Any]]) -> Json:
        def cells(iri: str, name: str, settings: Mapping[str, Any]) -> list[Json]:
            language, limit = str(settings.get("language") or self._language).lower(), str(settings.get("limit") or "")
            values = facets.values(f"<{iri}>", facets.property_named(name), language) if iri in themas else []
            return [
                self._cell(value, language) for value in values[: int(limit[:9]) or None if limit.isdecimal() else None]
            ]

        facets, themas = self._facets, self._matcher.themas
        self._catalogue.graph.expect(f"<{iri}>" for iri in ids if iri in themas)
        return {
            "meta": [
                {"id": name, "name": facets.properties.get(facets.property_named(name), name)} for name in properties
            ],
            "rows": {iri: {name: cells(iri, name, given) for name, given in properties.items()} for iri in ids},
        }

    def _cell(self, value: Term, language: str) -> Json:
        if is_iri(value) and bare(value) not in self._matcher.themas:
            return {"str": bare(value)}
        name = self._catalogue.in_words(value, language or "en")
        return {"id": bare(value), "name": name} if is_iri(value) else {"str": name}

    def preview(self, iri: str) -> str | None:
        if iri not in self._matcher.themas:
            return None
        node, facets, rows = f"<{iri}>", self._facets, []
        for name in (bare(term(curie)) for curie in _PREVIEWED):
            values = facets.values(node, name, self._shown) or facets.values(node, name)
            if text := "; ".join(self._catalogue.in_words(value, self._shown) for value in values[:12]):
                rows.append(f"<p><b>{escape(facets.properties[name])}:</b> {escape(clip(text, 600))}</p>")
        title, address = escape(self._catalogue.label(node, self._shown)), escape(iri)
        if iri.startswith(("http://", "https://")):
            address = f'<a href="{address}" target="_blank" rel="noreferrer">{address}</a>'
        style = "body{font:14px/1.35 system-ui,sans-serif;margin:.5em}h1{font-size:1.15em;margin:0}p{margin:.3em 0}"
        return (
            f'<!DOCTYPE html><html lang="en"><meta charset="utf-8"><title>{title}</title><style>{style}</style>'
            f'<h1 dir="auto">{title}</h1><p>{address}</p>{"".join(rows)}</html>'
        )
