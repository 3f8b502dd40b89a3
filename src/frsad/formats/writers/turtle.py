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
    return {prefix: namespace for prefix, namespace in sorted(prefixes.items()) if _PREFIX.fullmatch(prefix)}


def header(prefixes: Mapping[str, str]) -> str:
    return "".join(f"@prefix {prefix}: <{namespace}> .\n" for prefix, namespace in prefixes.items())


def document(descriptions: Iterable[Description], prefixes: Mapping[str, str], nested: Nested) -> Iterator[str]:
    declared, opening = _opening(tuple(sorted(prefixes.items())))
    yield opening
    name = partial(_name, declared)
    for graph, group in groupby(descriptions, attrgetter("graph")):
        if graph:
            yield f"\n{name(graph)} {{\n"
        yield from statements(group, name, nested)
        if graph:
            yield "\n}\n"


def statements(descriptions: Iterable[Description], name: Callable[[Term], str], nested: Nested) -> Iterator[str]:
    """A paragraph for each subject. ``name`` gives a term as the document writes it."""
    writer = _Writer(name, nested)
    for subject, properties, _ in descriptions:
        if subject not in nested:
            yield f"\n{name(subject)}\n{writer.properties(properties, '    ')} .\n"


@lru_cache(256)
def _opening(prefixes: tuple[tuple[str, str], ...]) -> tuple[dict[str, str], str]:
    """The prefix of each namespace, and the start of the document. A site's many small files have few of them."""
    declared = usable(dict(prefixes))
    return {namespace: prefix for prefix, namespace in declared.items()}, header(declared)


@lru_cache(1 << 15)
def _parts(iri: Term) -> tuple[str, str | None]:
    """The namespace, and the local name if it can be written as it is."""
    namespace, local = split_iri(iri[1:-1])
    return namespace, local if LOCAL.fullmatch(local) else None


class _Writer:
    def __init__(self, name: Callable[[Term], str], nested: Nested) -> None:
        self.name = name
        self._nested = nested

    def properties(self, properties: Properties, indent: str) -> str:
        lines: list[str] = []
        gap = f",\n{indent}    "
        for predicate, values in properties.items():
            texts = self._values(values, indent) if self._nested else map(self.name, values)
            if predicate == _TYPE:
                lines.insert(0, f"{indent}a {', '.join(texts)}")
            else:
                lines.append(f"{indent}{self.name(predicate)} {gap.join(texts)}")
        text = " ;\n".join(lines)
        return text.replace(f"{gap}[", ", [") if self._nested else text

    def _values(self, values: Iterable[Term], indent: str) -> list[str]:
        """Nested nodes come last, in the order of what they say, since their labels mean nothing."""
        return sorted((self._value(value, indent) for value in values), key=lambda text: text * (text[0] in "[("))

    def _value(self, value: Term, indent: str) -> str:
        if value not in self._nested:
            return self.name(value)
        if members := list_members(value, self._nested):
            return f"( {' '.join(self._value(member, indent) for member in members)} )"
        properties = self._nested[value]
        return f"[\n{self.properties(properties, indent + '    ')}\n{indent}]" if properties else "[]"


def _name(prefixes: Mapping[str, str], node: Term) -> str:
    """``prefixes`` has the prefix of each namespace."""
    if node[0] == "<":
        namespace, local = _parts(node)
        prefix = prefixes.get(namespace)
        return f"{prefix}:{local}" if prefix is not None and local is not None else node
    if node[-1] != ">":
        return node
    if bare := BARE.fullmatch(node):
        return bare[1] or bare[2]
    text, marker, datatype = node.rpartition("^^")
    return text + marker + _name(prefixes, datatype)
