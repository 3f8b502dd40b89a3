"""Flat JSON-LD with an inline context of prefixes."""

import re
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, groupby
from json.encoder import encode_basestring as _string
from operator import attrgetter

from frsad.formats.writers.descriptions import Description
from frsad.rdf.prefixes import term
from frsad.rdf.terms import Term, bare, is_literal, split_iri

_TYPE = term("rdf:type")
_PREFIX = re.compile(r"[A-Za-z][\w-]*", re.ASCII)
_UNUSUAL = re.compile(r"<(?!https?://)")
_RESET = '"@context": null, '


def document(descriptions: Iterable[Description], prefixes: Mapping[str, str]) -> Iterator[str]:
    context = {
        prefix: namespace
        for prefix, namespace in sorted(prefixes.items())
        if _PREFIX.fullmatch(prefix) and namespace.endswith(("/", "#"))
    }
    usual = _JsonLdWriter(context)
    entries = ",".join(f'\n    "{prefix}": {_string(namespace)}' for prefix, namespace in context.items())
    yield f'{{\n  "@context": {{{entries}\n  }},\n  "@graph": ['
    comma = ""
    for graph, group in groupby(descriptions, attrgetter("graph")):
        writer = _JsonLdWriter({}) if graph and usual.mistakes(graph) else usual
        if graph:
            name = f'"@id": {_string(bare(graph))}'
            yield f'{comma}\n    {{{_RESET * (writer is not usual)}{name}, "@graph": ['
            comma = ""
        for description in group:
            yield comma + writer.node(description)
            comma = ","
        if graph:
            yield "\n    ]}"
    yield "\n  ]\n}\n"


class _JsonLdWriter:
    def __init__(self, context: Mapping[str, str]) -> None:
        self._prefixes = {namespace: prefix for prefix, namespace in context.items()}
        self._schemes = tuple(f"<{prefix}:" for prefix in context)

    def mistakes(self, node: Term) -> bool:
        """An IRI such as hdl:1/2 would be taken for a CURIE if its scheme were also a prefix."""
        iri = node[node.rfind("<") :] if node[-1] == ">" else ""
        return iri.startswith(self._schemes) and not iri.partition(":")[2].startswith("//")

    def node(self, description: Description, reset: str = "") -> str:
        subject, properties, _ = description
        nodes = [subject, *properties, *chain(*properties.values())]
        if _UNUSUAL.search(" ".join(nodes)) and any(map(self.mistakes, nodes)):
            return _JsonLdWriter({}).node(description, _RESET)
        entries = [f'"@id": {_string(bare(subject))}']
        for predicate, values in properties.items():
            if predicate == _TYPE and not any(map(is_literal, values)):
                entries.insert(1, f'"@type": {_array([self._name(bare(value)) for value in values])}')
            else:
                entries.append(f"{self._name(bare(predicate))}: {_array([self._value(value) for value in values])}")
        return "\n    {\n      " + reset + ",\n      ".join(entries) + "\n    }"

    def _name(self, iri: str) -> str:
        namespace, local = split_iri(iri)
        prefix = self._prefixes.get(namespace)
        return _string(f"{prefix}:{local}" if prefix and local and not local.startswith("/") else iri)

    def _value(self, value: Term) -> str:
        if value[0] != '"':
            return f'{{"@id": {_string(bare(value))}}}'
        # A string in N-Triples is a string in JSON too.
        text, _, suffix = value.rpartition('"')
        if suffix[:1] == "@":
            language, _, direction = suffix[1:].partition("--")
            direction = direction and f', "@direction": "{direction}"'
            return f'{{"@value": {text}", "@language": "{language}"{direction}}}'
        return f'{{"@value": {text}", "@type": {self._name(suffix[3:-1])}}}' if suffix else value


def _array(items: list[str]) -> str:
    return items[0] if len(items) == 1 else "[\n        " + ",\n        ".join(items) + "\n      ]"
