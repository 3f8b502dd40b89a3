"""Writes statements in any of the syntaxes.

The parser library's own writers are not used, because they lower-case language tags, nest no blank node, and write
malformed RDF/XML for a class whose IRI ends in a digit. Ours take terms as N-Triples text, and stream their output.
"""

from collections.abc import Iterable, Iterator, Mapping

from frsad.formats.syntaxes import JSONLD, NQUADS, NTRIPLES, RDFXML, Syntax
from frsad.formats.writers import jsonld, rdfxml, turtle
from frsad.formats.writers.descriptions import Description, Nested, describe, nestable
from frsad.rdf.terms import Triple

__all__ = ["Description", "Nested", "describe", "graph_text", "nestable", "serialize"]


def serialize(
    descriptions: Iterable[Description], syntax: Syntax, prefixes: Mapping[str, str], nested: Nested
) -> Iterator[str]:
    """Return a document in pieces. Turtle and TriG write the ``nested`` blank nodes where they are used."""
    if syntax in (NTRIPLES, NQUADS):
        return _lines(descriptions)
    if syntax is RDFXML:
        return rdfxml.document(descriptions, prefixes)
    if syntax is JSONLD:
        return jsonld.document(descriptions, prefixes)
    return turtle.document(descriptions, prefixes, nested)


def graph_text(triples: list[Triple], syntax: Syntax, prefixes: Mapping[str, str]) -> str:
    """Return a small graph as one document, in the order given."""
    return "".join(serialize(describe(triples), syntax, prefixes, nestable(triples)))


def _lines(descriptions: Iterable[Description]) -> Iterator[str]:
    for subject, properties, graph in descriptions:
        end = f" {graph} .\n" if graph else " .\n"
        yield "".join(f"{subject} {p} {o}{end}" for p, values in properties.items() for o in values)
