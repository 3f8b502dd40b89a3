"""The answers of the API, as JSON values."""

from collections import Counter
from collections.abc import Mapping
from itertools import islice
from typing import Any

from frsad.matching.matcher import Matcher
from frsad.model.answers.schemes import MEMBERSHIP
from frsad.model.catalogue import Catalogue
from frsad.model.reading import Reading
from frsad.model.stored import StoredGraph
from frsad.rdf.folding import fold
from frsad.rdf.prefixes import PREFIXES
from frsad.rdf.terms import Term, bare, is_iri, split_iri
from frsad.reconciliation.facets import THEMA, Facets
from frsad.reconciliation.pages import ServicePages
from frsad.reconciliation.requests import EntityQuery
from frsad.reconciliation.scoring import SURE, Scorer
from frsad.version import __version__

Json = dict[str, Any]

_PAGE = 10


class ReconciliationService:
    def __init__(self, matcher: Matcher, reading: Reading, language: str, *, withholds_names: bool, name: str) -> None:
        """``name`` stands for the data if it has no scheme with a title."""
        self._language = language
        self._shown = language or "en"
        self._catalogue = Catalogue(StoredGraph(reading))
        self._facets = Facets(self._catalogue, self._shown)
        self._scorer = Scorer(matcher, self._catalogue, self._facets, language, withholds_names)
        largest = reading.store.column(
            f"SELECT scheme FROM {reading[MEMBERSHIP]} WHERE scheme > 0 GROUP BY ALL ORDER BY count(*) DESC, 1 LIMIT 3"
        )
        titles = [self._catalogue.label(reading.store.text(scheme), self._shown) for scheme in largest]
        self._title = ", ".join(titles) or name
        self._space = Counter(split_iri(iri)[0] for iri in self._facets.types_of).most_common(1)[0][0]
        self.pages = ServicePages(self._catalogue, self._facets, self._title, self._shown)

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
        scored = {key: self._scorer.candidates(query) for key, query in queries.items()}
        self._catalogue.graph.expect(f"<{iri}>" for found in scored.values() for iri in found)
        return {key: {"result": [self._candidate(*item) for item in found.items()]} for key, found in scored.items()}

    def _candidate(self, iri: str, score: int) -> Json:
        return self._entity(iri, "type") | {"score": score, "match": score == SURE}

    def _type(self, name: str) -> Json:
        return {"id": name, "name": self._facets.types[name]}

    def _entity(self, iri: str, key_for_types: str) -> Json:
        catalogue = self._catalogue
        node = f"<{iri}>"
        entity: Json = {"id": iri, "name": catalogue.label(node, self._shown)}
        facts = ["deprecated"] if catalogue.graph.is_deprecated(node) else []
        facts += [f"under {catalogue.label(parent, self._shown)}" for parent in catalogue.hierarchy.parents(node)[:1]]
        if facts:
            entity["description"] = ", ".join(facts)
        entity[key_for_types] = [self._type(name) for name in self._facets.types_of[iri] or [THEMA]]
        return entity

    def suggested(self, kind: str, prefix: str, cursor: int, type_name: str = "") -> Json:
        if kind != "entity":
            known = self._facets.types if kind == "type" else self._facets.properties
            found = ({"id": key, "name": name} for key, name in known.items() if fold(prefix) in fold(f"{name} {key}"))
            return {"result": list(islice(found, cursor, cursor + _PAGE))}
        identified = self._scorer.identified(prefix) if prefix.strip() else []
        hits = (iri for iri, _ in self._scorer.search(prefix, [type_name] if type_name else []))
        iris = list(islice(identified or hits, cursor, cursor + _PAGE))
        self._catalogue.graph.expect(f"<{iri}>" for iri in iris)
        return {"result": [self._entity(iri, "notable") for iri in iris]}

    def proposed(self, type_name: str, limit: int) -> Json:
        properties = [{"id": key, "name": name} for key, name in self._facets.properties.items()]
        answer: Json = {"type": type_name or THEMA, "properties": properties[: limit or None]}
        if limit:
            answer["limit"] = limit
        return answer

    def extended(self, ids: list[str], properties: Mapping[str, Mapping[str, Any]]) -> Json:
        facets = self._facets
        self._catalogue.graph.expect(f"<{iri}>" for iri in ids if iri in facets.types_of)
        meta = [{"id": name, "name": facets.properties.get(facets.property_named(name), name)} for name in properties]
        rows = {iri: {name: self._cells(iri, name, given) for name, given in properties.items()} for iri in ids}
        return {"meta": meta, "rows": rows}

    def _cells(self, iri: str, name: str, settings: Mapping[str, Any]) -> list[Json]:
        if iri not in self._facets.types_of:
            return []
        language = str(settings.get("language") or self._language).lower()
        values = self._facets.values(f"<{iri}>", self._facets.property_named(name), language)
        limit = str(settings.get("limit") or "")
        if limit.isdecimal():
            values = values[: int(limit[:9]) or None]
        return [self._cell(value, language) for value in values]

    def _cell(self, value: Term, language: str) -> Json:
        if is_iri(value) and bare(value) not in self._facets.types_of:
            return {"str": bare(value)}
        name = self._catalogue.in_words(value, language or "en")
        return {"id": bare(value), "name": name} if is_iri(value) else {"str": name}
