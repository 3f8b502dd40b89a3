"""Turtle and TriG laid out for reading and for version control: one value to a line."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import lru_cache, partial
from itertools import groupby
from operator import attrgetter

from frsad.formats.writers.descriptions import Description, Nested, Properties, list_members
from frsad.rdf.prefixes import term
from frsad.rdf.terms import XSD, Term, split_iri

_TYPE = term("rdf:type")
# Narrower than Turtle allows: a name that would need an escape is written as a whole IRI, which all parsers read.
_PREFIX = re.compile(r"([A-Za-z]([\w-]*\w)?)?", re.ASCII)
LOCAL = re.compile(r"(\w([\w.-]*[\w-])?)?", re.ASCII)
BARE = re.compile(f'"(true|false)"\\^\\^<{XSD}boolean>|"(0|-?[1-9][0-9]*)"\\^\\^<{XSD}integer>')


def usable(prefixes: Mapping[str, str]) -> dict[str, str]:
    """Return the prefixes that can be declared in Turtle, in alphabetical order."""
    return {prefix: namespace for prefix, namespace in sorted(prefixes.items()) if _PREFIX.fullmatch(prefix)}


def header(prefixes: Mapping[str, str]) -> str:
    return "".join(f"@prefix {prefix}: <{namespace}> .\n" for prefix, namespace in prefixes.items())


def document(descriptions: Iterable[Description], prefixes: Mapping[str, str], nested: Nested) -> Iterator[str]:
    format_term, opening = _opening(tuple(sorted(prefixes.items())))
    yield opening
    for graph, group in groupby(descriptions, attrgetter("graph")):
        if graph:
            yield f"\n{format_term(graph)} {{\n"
        yield from statements(group, format_term, nested)
        if graph:
            yield "\n}\n"


def statements(
    descriptions: Iterable[Description], format_term: Callable[[Term], str], nested: Nested
) -> Iterator[str]:
    """Yield a paragraph for each subject. ``format_term`` gives a term as the document writes it."""
    writer = _TurtleWriter(format_term, nested)
    for subject, properties, _ in descriptions:
        if subject not in nested:
            yield f"\n{format_term(subject)}\n{writer.properties(properties, '    ')} .\n"


@lru_cache(256)
def _opening(prefixes: tuple[tuple[str, str], ...]) -> tuple[Callable[[Term], str], str]:
    """Return how to write a term, and the start of the document. A site's many files share a few of these."""
    declared = usable(dict(prefixes))
    by_namespace = {namespace: prefix for prefix, namespace in declared.items()}
    return lru_cache(256)(partial(_format_term, by_namespace)), header(declared)


@lru_cache(1 << 15)
def _split(iri: Term) -> tuple[str, str | None]:
    """Return an IRI's namespace and local name. The name is ``None`` if it would need an escape."""
    namespace, local = split_iri(iri[1:-1])
    return namespace, local if LOCAL.fullmatch(local) else None


class _TurtleWriter:
    def __init__(self, format_term: Callable[[Term], str], nested: Nested) -> None:
        self._format = format_term
        self._nested = nested

    def properties(self, properties: Properties, indent: str) -> str:
        lines: list[str] = []
        gap = f",\n{indent}    "
        for predicate, values in properties.items():
            texts = self._values(values, indent) if self._nested else map(self._format, values)
            if predicate == _TYPE:
                lines.insert(0, f"{indent}a {', '.join(texts)}")
            else:
                lines.append(f"{indent}{self._format(predicate)} {gap.join(texts)}")
        text = " ;\n".join(lines)
        return text.replace(f"{gap}[", ", [") if self._nested else text

    def _values(self, values: Iterable[Term], indent: str) -> list[str]:
        """Format values. Nested nodes come last, sorted by their content, since their labels mean nothing."""
        texts = (self._value(value, indent) for value in values)
        return sorted(texts, key=lambda text: text if text[0] in "[(" else "")

    def _value(self, value: Term, indent: str) -> str:
        if value not in self._nested:
            return self._format(value)
        if members := list_members(value, self._nested):
            return f"( {' '.join(self._value(member, indent) for member in members)} )"
        properties = self._nested[value]
        return f"[\n{self.properties(properties, indent + '    ')}\n{indent}]" if properties else "[]"


def _format_term(prefixes: Mapping[str, str], node: Term) -> str:
    """Return a term in its shortest form. ``prefixes`` maps each namespace to its prefix."""
    if node[0] == "<":
        namespace, local = _split(node)
        prefix = prefixes.get(namespace)
        return f"{prefix}:{local}" if prefix is not None and local is not None else node
    if node[-1] != ">":
        return node
    if bare := BARE.fullmatch(node):
        return bare[1] or bare[2]
    text, marker, datatype = node.rpartition("^^")
    return text + marker + _format_term(prefixes, datatype)
