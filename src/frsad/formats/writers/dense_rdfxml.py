"""RDF/XML in few bytes, for a site's many files: elements named by their class, nested nodes, and no indentation."""

from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache

from frsad.formats.writers import rdfxml
from frsad.formats.writers.descriptions import DEPTH, Description, Nested, Properties
from frsad.rdf.prefixes import term
from frsad.rdf.terms import Term, is_iri

_TYPE = term("rdf:type")
_UNTYPED = "rdf:Description"


def document(descriptions: Iterable[Description], prefixes: Mapping[str, str], nested: Nested) -> Iterator[str]:
    """Yield a document. It has no default language, since Oxigraph refuses the xml:lang="" that would undo one."""
    declared, opening = _opening(tuple(sorted(prefixes.items())))
    writer = _DenseXmlWriter(declared, nested)
    yield opening
    for subject, properties, _ in descriptions:
        if subject not in nested:
            yield writer.elements(subject, properties)
    yield "</rdf:RDF>\n"


@lru_cache(256)
def _opening(prefixes: tuple[tuple[str, str], ...]) -> tuple[dict[str, str], str]:
    declared = rdfxml.declarable(prefixes)
    namespaces = "".join(f' xmlns:{prefix}="{rdfxml.escape(namespace)}"' for namespace, prefix in declared.items())
    return declared, f'<?xml version="1.0" encoding="UTF-8"?>\n<rdf:RDF{namespaces}>\n'


class _DenseXmlWriter:
    def __init__(self, declared: Mapping[str, str], nested: Nested) -> None:
        self._declared = declared
        self._nested = nested
        self._pending: list[tuple[Term, Properties]] = []

    def elements(self, subject: Term, properties: Properties) -> str:
        """Return a subject's element, and after it those of the nodes that lie too deep, as in a long list."""
        self._pending = [(subject, properties)]
        elements = []
        for node, node_properties in self._pending:
            tag, content = self._node(node_properties, depth=1)
            elements.append(f"<{tag} {rdfxml.reference('about', node)}>\n{content}</{tag}>\n")
        return "".join(elements)

    def _node(self, properties: Properties, depth: int) -> tuple[str, str]:
        """Return the name of a node's element, and its content."""
        name = _UNTYPED
        lines = []
        for predicate, values in properties.items():
            start_tag, tag = rdfxml.property_tags(predicate, self._declared)
            if predicate != _TYPE and not self._nested:  # as most are, and this way is much quicker
                lines += [f"<{start_tag}{rdfxml.element_content(value, tag)}\n" for value in values]
                continue
            for value in values:
                if predicate == _TYPE and name == _UNTYPED and (class_name := self._class_name(value)):
                    name = class_name
                elif value in self._nested:
                    lines.append(f"<{start_tag}{self._nested_content(value, tag, depth)}\n")
                else:
                    lines.append(f"<{start_tag}{rdfxml.element_content(value, tag)}\n")
        return name, "".join(lines)

    def _nested_content(self, node: Term, tag: str, depth: int) -> str:
        if depth > DEPTH:
            self._pending.append((node, self._nested[node]))
            return rdfxml.element_content(node, tag)
        name, content = self._node(self._nested[node], depth + 1)
        if name == _UNTYPED:
            return f' rdf:parseType="Resource">{content}</{tag}>'
        return f"><{name}>\n{content}</{name}></{tag}>"

    def _class_name(self, node: Term) -> str | None:
        parts = rdfxml.split_name(node) if is_iri(node) else None
        if parts is None or parts[0] not in self._declared:
            return None
        return f"{self._declared[parts[0]]}:{parts[1]}"
