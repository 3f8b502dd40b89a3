"""JSON-LD in few bytes, for a site's many files: nested nodes and lists, a default language, and no indentation."""

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from itertools import chain
from json.encoder import encode_basestring as _string

from frsad.formats.writers import jsonld
from frsad.formats.writers.descriptions import Description, Nested, Properties, list_members
from frsad.rdf.prefixes import term
from frsad.rdf.terms import Term, bare, is_iri

_TYPE = term("rdf:type")
_NOT_HTTP = re.compile(r"<(?!https?://)")


def document(
    descriptions: Iterable[Description], prefixes: Mapping[str, str], nested: Nested, language: str
) -> Iterator[str]:
    """Yield a document with a line for each node. Its strings are in ``language`` unless they say otherwise."""
    names, opening = _opening(tuple(sorted(prefixes.items())), language)
    writer = _DenseJsonLdWriter(names, nested, language)
    yield opening
    separator = "\n"
    for subject, properties, _ in descriptions:
        if subject not in nested:
            yield separator + writer.node(subject, properties)
            separator = ",\n"
    yield "\n]}\n"


@lru_cache(256)
def _opening(prefixes: tuple[tuple[str, str], ...], language: str) -> tuple[jsonld.CompactNames, str]:
    context = jsonld.usable(prefixes)
    entries = [f'"{prefix}":{_string(namespace)}' for prefix, namespace in context.items()]
    if language:
        entries.insert(0, f'"@language":"{language}"')
    return jsonld.CompactNames(context), f'{{"@context":{{{",".join(entries)}}},"@graph":['


class _DenseJsonLdWriter:
    def __init__(self, names: jsonld.CompactNames, nested: Nested, language: str) -> None:
        self._names = names
        self._nested = nested
        self._default_suffix = f"@{language}" if language else ""

    def node(self, subject: Term, properties: Properties) -> str:
        """Return a node of the graph. One with an IRI that the context would misread goes without the context."""
        nodes = [subject]
        pending = [properties]
        for found in pending:
            values = list(chain.from_iterable(found.values()))
            nodes += [*found, *values]
            if self._nested:
                pending += [self._nested[value] for value in values if value in self._nested]
        identifier = f'"@id":{_string(bare(subject))}'
        if _NOT_HTTP.search(" ".join(nodes)) and any(map(self._names.is_ambiguous, nodes)):
            plain = _DenseJsonLdWriter(jsonld.CompactNames({}), self._nested, "")
            return plain._object(['"@context":null', identifier], properties)
        return self._object([identifier], properties)

    def _object(self, first_entries: list[str], properties: Properties) -> str:
        entries: list[str] = []
        for predicate, values in properties.items():
            if predicate == _TYPE and all(map(is_iri, values)):
                entries.insert(0, f'"@type":{_array([*map(self._names.of, values)])}')
            elif len(values) == 1:
                entries.append(f"{self._names.of(predicate)}:{self._value(values[0])}")
            else:
                entries.append(f"{self._names.of(predicate)}:[{','.join(map(self._value, values))}]")
        return f"{{{','.join(first_entries + entries)}}}"

    def _value(self, value: Term) -> str:
        if value[0] == '"':
            return self._literal(value)
        if value not in self._nested:
            return _reference(value)
        if members := list_members(value, self._nested):
            return f'{{"@list":[{",".join(map(self._value, members))}]}}'
        return self._object([], self._nested[value])

    def _literal(self, value: Term) -> str:
        # A string in N-Triples is a string in JSON too.
        text, _, suffix = value.rpartition('"')
        if suffix == self._default_suffix:
            return text + '"'
        if not suffix:
            return f'{{"@value":{text}"}}'
        if suffix[0] != "@":
            return f'{{"@value":{text}","@type":{self._names.of(suffix[2:])}}}'
        language, _, direction = suffix[1:].partition("--")
        if direction:
            return f'{{"@value":{text}","@language":"{language}","@direction":"{direction}"}}'
        return f'{{"@value":{text}","@language":"{language}"}}'


@lru_cache(1 << 14)
def _reference(node: Term) -> str:
    return f'{{"@id":{_string(bare(node))}}}'


def _array(items: list[str]) -> str:
    return items[0] if len(items) == 1 else f"[{','.join(items)}]"
