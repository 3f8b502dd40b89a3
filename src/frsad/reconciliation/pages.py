"""The service's pages for people: its front page, and the preview and the view of a term."""

import base64
import hashlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any
from urllib.parse import quote

import jinja2

from frsad.messages import clip
from frsad.model.catalogue import Catalogue
from frsad.rdf.prefixes import terms
from frsad.rdf.terms import Term, bare, is_iri
from frsad.reconciliation.facets import Facets
from frsad.runtime import bundle

# OpenRefine leaves the # of an IRI unescaped, so the browser keeps what follows it from the service.
_SCRIPT = """if (location.hash) location.replace(
  "?id=" + encodeURIComponent(decodeURIComponent((location.search + location.hash).slice("?id=".length))))"""
SCRIPT_HASH = base64.b64encode(hashlib.sha256(_SCRIPT.encode()).digest()).decode()
_DATES = ("Born", "rdaa:P50121"), ("Died", "rdaa:P50120"), ("Established", "rdaa:P50037"), ("Ended", "rdaa:P50038")
_PREVIEWED = terms("skos:altLabel skos:definition skos:scopeNote skos:broader")
_VIEWED = (*_PREVIEWED, *terms("skos:narrower skos:related skos:notation skos:mappingRelation"))
_MOST_PREVIEWED = 12  # values in a row
_MOST_VIEWED = 200


@dataclass(frozen=True, slots=True)
class ShownValue:
    text: str
    address: str = ""


class ServicePages:
    def __init__(self, catalogue: Catalogue, facets: Facets, title: str, language: str) -> None:
        self._catalogue = catalogue
        self._facets = facets
        self._title = title
        self._language = language
        loader = jinja2.FileSystemLoader(bundle.TEMPLATES)
        environment = jinja2.Environment(loader=loader, autoescape=True, trim_blocks=True)
        self._template = environment.get_template("service.html")
        self._style = (bundle.TEMPLATES / "assets" / "site.css").read_text(encoding="utf-8")

    def _render(self, **values: Any) -> str:
        return self._template.render(vocabulary=self._title, style=self._style, script=_SCRIPT, **values)

    def front(self, address: str) -> str:
        return self._render(address=address + "/", count=len(self._facets.types_of))

    def term(self, spellings: Iterable[str], is_preview: bool) -> str | None:
        """Return the page of the first IRI that is known, or a list of the terms whose IRIs add a fragment to it."""
        spellings = list(spellings)
        for iri in spellings:
            if iri in self._facets.types_of:
                return self._term_page(iri, is_preview)
        starts = tuple(f"{iri}#" for iri in spellings)
        nodes = [f"<{iri}>" for iri in islice((i for i in self._facets.types_of if i.startswith(starts)), _MOST_VIEWED)]
        self._catalogue.graph.expect(nodes)
        return self._render(choices=list(map(self._value, nodes)), is_preview=is_preview) if nodes else None

    def _term_page(self, iri: str, is_preview: bool) -> str:
        catalogue = self._catalogue
        node = f"<{iri}>"
        schemes = [catalogue.label(scheme, self._language) for scheme in catalogue.graph.schemes(node)]
        return self._render(
            iri=iri,
            is_on_the_web=iri.startswith(("http://", "https://")),
            is_preview=is_preview,
            label=catalogue.label(node, self._language),
            kinds=list({kind.casefold(): kind for kind in [*catalogue.types(node)[:1], *schemes]}.values()),
            is_deprecated=catalogue.graph.is_deprecated(node),
            successors=list(map(self._value, catalogue.graph.successors(node))),
            rows=list(self._rows(node, is_preview)),
        )

    def _rows(self, node: Term, is_preview: bool) -> Iterator[tuple[str, list[ShownValue]]]:
        facets = self._facets
        for caption, curie in _DATES:
            if dates := self._catalogue.graph.values(node, curie):
                yield caption, list(map(self._value, dates))
        for name in map(bare, _PREVIEWED if is_preview else _VIEWED):
            values = facets.values(node, name, self._language) or facets.values(node, name)
            most = _MOST_PREVIEWED if is_preview else _MOST_VIEWED
            self._catalogue.graph.expect([node, *filter(is_iri, values[:most])])
            shown = list(map(self._value, values[:most]))
            if len(values) > most:
                shown.append(ShownValue(f"and {len(values) - most:,} more"))
            if shown:
                yield facets.properties[name], shown

    def _value(self, value: Term) -> ShownValue:
        text = clip(self._catalogue.in_words(value, self._language), 2_000)
        if not is_iri(value):
            return ShownValue(text)
        iri = bare(value)
        if iri in self._facets.types_of:
            return ShownValue(text, f"?id={quote(iri, safe='')}")
        has_label = bool(self._catalogue.names.labels(value))
        return ShownValue(text if has_label else iri, iri if iri.startswith(("http://", "https://")) else "")
