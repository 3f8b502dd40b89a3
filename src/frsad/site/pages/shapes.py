"""Finds the SHACL shapes that apply to a class or property."""

from collections import defaultdict
from collections.abc import Iterable

from frsad.rdf.index import Index
from frsad.rdf.prefixes import terms
from frsad.rdf.terms import Term, bare, is_iri, split_iri
from frsad.site.pages.models import ShapeEntry
from frsad.validation.profiles import severity_of

_NAMING_A_PROPERTY = frozenset(terms("sh:path sh:targetSubjectsOf sh:targetObjectsOf frsadx:blames rdf:first"))


class ShapeIndex:
    def __init__(self, shapes: Index) -> None:
        self._entries: dict[Term, set[ShapeEntry]] = defaultdict(set)
        for target in ("sh:targetClass", "sh:targetSubjectsOf", "sh:targetObjectsOf", "sh:targetNode"):
            for shape in shapes.subjects(target):
                self._add(shapes, shape)

    def _add(self, shapes: Index, shape: Term) -> None:
        """Record the shape under each class and property that it names."""
        texts = (shapes.text(shape, curie) for curie in ("rdfs:comment", "sh:description", "sh:message", "sh:name"))
        name = split_iri(bare(shape))[1] if is_iri(shape) else "unnamed shape"
        entry = ShapeEntry(name, severity_of(shapes, shape), description=next(filter(None, texts), ""))
        properties = [value for _, predicate, value in shapes.reached_from([shape]) if predicate in _NAMING_A_PROPERTY]
        for node in (*properties, *shapes.objects(shape, "sh:targetClass")):
            self._entries[node].add(entry)

    def naming(self, nodes: Iterable[Term]) -> list[ShapeEntry]:
        """Return the shapes that name any of the terms."""
        found = {entry for node in nodes for entry in self._entries.get(node, ())}
        return sorted(found, key=lambda entry: (entry.name, entry.description, entry.severity))
