"""Flat JSON-LD with an inline context of prefixes."""

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from itertools import chain, groupby
from json.encoder import encode_basestring as _string
from operator import attrgetter

from frsad.formats.writers.descriptions import Description
from frsad.rdf.prefixes import term
from frsad.rdf.terms import Term, bare, is_literal, split_iri

_TYPE = term("rdf:type")
_PREFIX = re.compile(r"[A-Za-z][\w-]*", re.ASCII)
_NOT_HTTP = re.compile(r"<(?!https?://)")
_NO_CONTEXT = '"@context": null, '


def document(descriptions: Iterable[Description], prefixes: Mapping[str, str]) -> Iterator[str]:
    usual_writer, opening = _opening(tuple(sorted(prefixes.items())))
    yield opening
    comma = ""
    for graph, group in groupby(descriptions, attrgetter("graph")):
        writer = usual_writer
        if graph:
            context = ""
            if usual_writer.names.is_ambiguous(graph):
                writer = _WITHOUT_PREFIXES
                context = _NO_CONTEXT
            yield f'{comma}\n    {{{context}"@id": {_string(bare(graph))}, "@graph": ['
            comma = ""
        for description in group:
            yield comma + writer.node(description)
            comma = ","
        if graph:
            yield "\n    ]}"
    yield "\n  ]\n}\n"


@lru_cache(256)
def _opening(prefixes: tuple[tuple[str, str], ...]) -> tuple["_JsonLdWriter", str]:
    """Return the writer for these prefixes, and the start of the document. A site's many files share a few of these."""
    context = usable(prefixes)
    entries = ",".join(f'\n    "{prefix}": {_string(namespace)}' for prefix, namespace in context.items())
    return _JsonLdWriter(context), f'{{\n  "@context": {{{entries}\n  }},\n  "@graph": ['


def usable(prefixes: Iterable[tuple[str, str]]) -> dict[str, str]:
    """Return the prefixes that can be declared in a context."""
    return {
        prefix: namespace
        for prefix, namespace in prefixes
        if _PREFIX.fullmatch(prefix) and namespace.endswith(("/", "#"))
    }


class CompactNames:
    """Writes IRIs with the prefixes of a context."""

    def __init__(self, context: Mapping[str, str]) -> None:
        self._prefixes = {namespace: prefix for prefix, namespace in context.items()}
        self._schemes = tuple(f"<{prefix}:" for prefix in context)
        self.of = lru_cache(256)(self._compact)

    def is_ambiguous(self, node: Term) -> bool:
        """Tell whether an IRI would be taken for a CURIE, as hdl:1/2 would if hdl were also a prefix."""
        iri = node[node.rfind("<") :] if node[-1] == ">" else ""
        return iri.startswith(self._schemes) and not iri.partition(":")[2].startswith("//")

    def _compact(self, node: Term) -> str:
        iri = bare(node)
        namespace, local = split_iri(iri)
        prefix = self._prefixes.get(namespace)
        return _string(f"{prefix}:{local}" if prefix and local and not local.startswith("/") else iri)


class _JsonLdWriter:
    def __init__(self, context: Mapping[str, str]) -> None:
        self.names = CompactNames(context)
        self._name = self.names.of

    def node(self, description: Description, context: str = "") -> str:
        subject, properties, _ = description
        nodes = [subject, *properties, *chain(*properties.values())]
        if _NOT_HTTP.search(" ".join(nodes)) and any(map(self.names.is_ambiguous, nodes)):
            return _WITHOUT_PREFIXES.node(description, _NO_CONTEXT)
        entries = [f'"@id": {_string(bare(subject))}']
        for predicate, values in properties.items():
            if predicate == _TYPE and not any(map(is_literal, values)):
                entries.insert(1, f'"@type": {_array([*map(self._name, values)])}')
            else:
                entries.append(f"{self._name(predicate)}: {_array([*map(self._value, values)])}")
        return "\n    {\n      " + context + ",\n      ".join(entries) + "\n    }"

    def _value(self, value: Term) -> str:
        if value[0] != '"':
            return f'{{"@id": {_string(bare(value))}}}'
        # A string in N-Triples is a string in JSON too.
        text, _, suffix = value.rpartition('"')
        if suffix[:1] == "@":
            language, _, direction = suffix[1:].partition("--")
            if direction:
                return f'{{"@value": {text}", "@language": "{language}", "@direction": "{direction}"}}'
            return f'{{"@value": {text}", "@language": "{language}"}}'
        return f'{{"@value": {text}", "@type": {self._name(suffix[2:])}}}' if suffix else value


_WITHOUT_PREFIXES = _JsonLdWriter({})


def _array(items: list[str]) -> str:
    return items[0] if len(items) == 1 else "[\n        " + ",\n        ".join(items) + "\n      ]"
