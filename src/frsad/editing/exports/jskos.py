"""JSKOS, the JSON format of Cocoda and JSKOS Server: schemes, concepts and mappings, one to a line."""

import datetime
import html
import json
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import chain
from typing import Any, TypeAlias

import nh3

from frsad.editing.exports.source import ExportSource, identifiers, language, one_line, preferred_labels
from frsad.errors import OutputError
from frsad.model.answers.links import PARENT
from frsad.model.answers.notes import NOTE
from frsad.model.answers.resources import Kind, own
from frsad.model.answers.roles import Role
from frsad.model.answers.schemes import MEMBERSHIP
from frsad.model.catalogue import Catalogue
from frsad.model.graph import TYPE
from frsad.rdf.algorithms import adjacency
from frsad.rdf.prefixes import term
from frsad.rdf.terms import Literal, Term, bare, is_iri, is_literal
from frsad.tasks.statistics.mappings import MAPPING_TYPES, TARGET_NAMESPACE, mapping_type

JskosObject: TypeAlias = dict[str, Any]

_LABELS = {Role.HIDDEN: "hiddenLabel", Role.IDENTIFIER: None, Role.PART: None}  # any other name is an altLabel
_NOTES = ("definition", "scopeNote", "example", "historyNote", "changeNote", "editorialNote")
_DESCRIPTIONS = "dcterms:description dc:description"
_DATE = re.compile(r"\d{4}(-\d\d(-\d\d(T\d\d:\d\d:\d\d((\.\d+)?(Z|[+-]\d\d:\d\d))?)?)?)?", re.ASCII)
_RECIPROCALS = {"broad": "narrow", "narrow": "broad"}


def as_lines(source: ExportSource, part: str) -> Iterator[str]:
    """Write the ``schemes``, the ``concepts`` or the ``mappings``, or with "" all three."""
    builder = JskosBuilder(source)
    parts = {"schemes": builder.schemes, "concepts": builder.concepts, "mappings": builder.mappings}
    is_empty = True
    for found in chain.from_iterable(build() for name, build in parts.items() if part in ("", name)):
        is_empty = False
        yield json.dumps({key: value for key, value in found.items() if value}, ensure_ascii=False) + "\n"
    if is_empty:
        raise OutputError(f"the input has no {part or 'concepts or mappings'} with IRIs, so there is nothing to write")


class JskosBuilder:
    def __init__(self, source: ExportSource) -> None:
        self._source = source
        self._reading = source.reading
        self._store = source.reading.store
        self._languages: set[str] = set()  # of the labels so far

    def _schemes_of(self, nodes: str) -> dict[Term, list[Term]]:
        """Map each node that the query selects to its schemes. Cocoda needs one, so a namespace may stand in."""
        rows = self._store.rows(f"""
            WITH home AS (
                SELECT s AS id, text AS scheme_text FROM {self._reading[MEMBERSHIP]} JOIN term ON term.id = scheme
                WHERE scheme < {self._store.first_blank}
            )
            SELECT text, coalesce(scheme_text, {TARGET_NAMESPACE}) FROM term LEFT JOIN home USING (id)
            WHERE id IN ({nodes}) ORDER BY ALL
        """)
        return adjacency(rows)

    @cached_property
    def _homes(self) -> dict[Term, list[Term]]:
        return self._schemes_of(f"SELECT s FROM {self._source.rows}")

    @cached_property
    def _tops(self) -> dict[Term, list[Term]]:
        """Map each top concept to its schemes. In a scheme that names none, they are those with no parent there."""
        homes = self._homes
        stated = {pair for pair in self._links(self._reading.pairs("skos:topConceptOf")) if pair[0] in homes}
        with_tops = {scheme for _, scheme in stated}
        retired = self._source.retired
        below = {
            (node, scheme)
            for node, parent in self._links(self._reading[PARENT])
            for scheme in homes.get(parent, ())
            if parent not in retired
        }
        members = ((node, scheme) for node in self._source.in_use for scheme in homes[node] if scheme not in with_tops)
        return adjacency(sorted(stated.union(pair for pair in members if pair not in below)))

    def _links(self, rows: str) -> list[tuple[Term, Term]]:
        return self._store.rows(f"SELECT a.text, b.text FROM {rows} JOIN term a ON a.id = s JOIN term b ON b.id = o")

    def schemes(self) -> Iterator[JskosObject]:
        described = self._store.column(f"SELECT text FROM {own(self._reading, Kind.SCHEME)} JOIN term ON id = s")
        schemes = sorted(filter(is_iri, {*described, *chain.from_iterable(self._homes.values())}))
        tops = adjacency((scheme, node) for node, found in self._tops.items() for scheme in found)
        for catalogue, node in self._source.each(schemes):
            graph = catalogue.graph
            item = self._item(catalogue, node, "skos:ConceptScheme")
            prefixes = filter(is_literal, graph.values(node, "vann:preferredNamespacePrefix"))
            yield item | {
                "prefLabel": item["prefLabel"] or {"und": bare(node)},
                "notation": item["notation"] or [Literal.of(prefix).text for prefix in prefixes],
                "license": _references(graph.values(node, "dcterms:license")),
                "topConcepts": _references(tops.get(node, ())),
            }

    def concepts(self) -> Iterator[JskosObject]:
        for catalogue, node in self._source.each(self._source.themas):
            graph = catalogue.graph
            hierarchy = catalogue.hierarchy
            yield self._item(catalogue, node, "skos:Concept") | {
                "inScheme": _references(self._homes[node]),
                "topConceptOf": _references(self._tops.get(node, ())),
                "broader": _references(hierarchy.parents(node)),
                "narrower": _references(hierarchy.children(node)),
                "related": _references(hierarchy.related(node)),
                "deprecated": node in self._source.retired,
                "replacedBy": _references(graph.successors(node)),
            }
        self._source.check_languages(self._languages)

    def mappings(self) -> Iterator[JskosObject]:
        """Yield each mapping in the direction in which it is first stated, whoever's terms it joins."""
        store = self._store
        semantics = self._reading.semantics
        predicates = self._reading.one_of("p", semantics.implying("skos:mappingRelation")[0])
        stated = f"""(
            FROM {store.data} WHERE {predicates} AND s <> o
            AND o >= {store.first_iri} AND greatest(s, o) < {store.first_blank}
        )"""
        homes = self._schemes_of(f"SELECT unnest([s, o]) FROM {stated}")
        types: dict[tuple[Term, Term], set[str]] = {}
        for start, predicate, end in store.stream(f"""
            SELECT a.text, link.text, b.text FROM {stated}
            JOIN term a ON a.id = s JOIN term link ON link.id = p JOIN term b ON b.id = o ORDER BY position
        """):
            name = mapping_type(semantics, predicate) or "other"
            if (end, start) in types:
                types[end, start].add(_RECIPROCALS.get(name, name))
            else:
                types.setdefault((start, end), set()).add(name)
        for (start, end), names in sorted(types.items()):
            implied = {"other", "close"} if "exact" in names else {"other"}
            for name in sorted(names - implied) or ["other"]:
                yield {
                    "type": [bare(term(MAPPING_TYPES[name]))],
                    "from": {"memberSet": _references([start])},
                    "to": {"memberSet": _references([end])},
                    "fromScheme": {"uri": bare(homes[start][0])},
                    "toScheme": {"uri": bare(homes[end][0])},
                }

    def _item(self, catalogue: Catalogue, node: Term, main_class: str) -> JskosObject:
        """Return the fields that schemes and concepts share. The first type must be the class in SKOS."""
        graph = catalogue.graph
        classes = filter(is_iri, [term(main_class), *graph.outgoing(node).get(TYPE, ())])
        notations, other_identifiers = identifiers(catalogue, node)
        same = map(bare, filter(is_iri, graph.values(node, "owl:sameAs")))
        labels = preferred_labels(catalogue, node)
        self._languages.update(labels)
        return {
            "uri": bare(node),
            "type": list(map(bare, dict.fromkeys(classes))),
            "notation": notations,
            "identifier": [*other_identifiers, *same],
            "prefLabel": {_key(tag): text for tag, text in labels.items() if self._source.wants(tag)},
            **self._by_field_and_language(
                [*_other_names(catalogue, node, labels), *_notes(catalogue, node, main_class)]
            ),
            **{name: _date(graph.values(node, f"dcterms:{name}")) for name in ("created", "issued", "modified")},
        }

    def _by_field_and_language(self, texts: Iterable[tuple[str, str, str]]) -> dict[str, dict[str, list[str]]]:
        fields: dict[str, dict[str, list[str]]] = defaultdict(dict)
        for field, tag, text in dict.fromkeys(texts):
            if text and self._source.wants(tag):
                fields[field].setdefault(_key(tag), []).append(text)
        return fields


def _other_names(catalogue: Catalogue, node: Term, preferred: dict[str, str]) -> Iterator[tuple[str, str, str]]:
    """Yield the field, the language and the text of each name but the one preferred label in each language."""
    for name in catalogue.names.of(node):
        field = _LABELS.get(name.role, "altLabel")
        tag = language(name.language)
        text = one_line(name.text)
        if field and text != preferred.get(tag):
            yield field, tag, text


def _notes(catalogue: Catalogue, node: Term, main_class: str) -> Iterator[tuple[str, str, str]]:
    """Yield the field, the language and the text of each note. A scheme's description is its definition."""
    semantics = catalogue.graph.semantics
    notes = []
    for predicate, value in catalogue.graph.rows(NOTE, node):
        if is_literal(value):
            field = next((name for name in _NOTES if semantics.implies(predicate, f"skos:{name}")), "note")
            if main_class == "skos:ConceptScheme" and semantics.implies(predicate, _DESCRIPTIONS):
                field = "definition"
            notes.append((field, value))
    specific = {value for field, value in notes if field != "note"}  # inference repeats each as a plain note
    for field, value in notes:
        if field != "note" or value not in specific:
            literal = Literal.of(value)
            text = literal.text
            if literal.datatype in (bare(term("rdf:HTML")), bare(term("rdf:XMLLiteral"))):
                text = html.unescape(nh3.clean(text, tags=set()))
            yield field, language(literal.language), unicodedata.normalize("NFC", text).strip()


def _key(tag: str) -> str:
    return tag.lower() or "und"


def _references(nodes: Iterable[Term]) -> list[JskosObject]:
    return [{"uri": bare(node)} for node in nodes if is_iri(node)]


def _date(values: Iterable[Term]) -> str | None:
    """Return the latest date, or as much of its start as JSKOS allows."""
    dates = []
    for value in filter(is_literal, values):
        text = Literal.of(value).text.strip()
        match = _DATE.match(text)
        if not match or (len(match[0]) < len("2000-01-01") and match[0] != text):
            continue
        try:
            datetime.datetime.fromisoformat(match[0] + "0000-01-01"[len(match[0]) :])
        except ValueError:
            continue
        dates.append(match[0])
    return max(dates, default=None)
