"""What the page of a class or property says beyond its own statements."""

from collections.abc import Iterator
from dataclasses import replace

from frsad.model.answers.resources import Kind
from frsad.rdf.index import Index
from frsad.rdf.prefixes import term, terms
from frsad.rdf.terms import Term, is_blank, is_iri, is_literal, split_iri
from frsad.site.pages.models import Row, Section, ShapeEntry, Value
from frsad.site.pages.rows import Rows, heading, inferred
from frsad.site.vocabulary import Vocabulary
from frsad.validation.profiles import severity_of

SHOWN = frozenset(terms("rdfs:domain rdfs:range rdfs:subClassOf rdfs:subPropertyOf owl:inverseOf"))
_ABOUT_PROPERTIES = frozenset(terms("sh:path sh:targetSubjectsOf sh:targetObjectsOf frsadx:blames rdf:first"))
_ANCESTORS = 200


class Elements:
    def __init__(self, vocabulary: Vocabulary, rows: Rows, shapes: Index) -> None:
        self._vocabulary, self._graph, self._rows = vocabulary, vocabulary.graph, rows
        self._shapes: dict[Term, list[ShapeEntry]] = {}
        for kind in ("sh:targetClass", "sh:targetSubjectsOf", "sh:targetObjectsOf", "sh:targetNode"):
            for shape in shapes.subjects(kind):
                self._file_shape(shapes, shape)

    def _file_shape(self, shapes: Index, shape: Term) -> None:
        wording = (shapes.text(shape, curie) for curie in ("rdfs:comment", "sh:description", "sh:message", "sh:name"))
        name = split_iri(shape[1:-1])[1] if is_iri(shape) else "unnamed shape"
        entry = ShapeEntry(name, severity_of(shapes, shape), next(filter(None, wording), ""))
        named = [o for _, p, o in shapes.reached_from([shape]) if p in _ABOUT_PROPERTIES]
        for node in {*named, *shapes.objects(shape, "sh:targetClass")}:
            if entry not in self._shapes.setdefault(node, []):
                self._shapes[node].append(entry)

    def parents(self, node: Term) -> list[Term]:
        """Class expressions included."""
        known = self._graph.known
        found = [*known(node, "rdfs:subClassOf"), *known(node, "rdfs:subPropertyOf")]
        return [parent for parent in found if parent != node and not is_literal(parent)]

    def children(self, node: Term) -> list[Term]:
        found = [*self._graph.subjects(node, "rdfs:subClassOf"), *self._graph.subjects(node, "rdfs:subPropertyOf")]
        return [child for child in found if child != node and not is_blank(child)]

    def inverses(self, node: Term) -> list[Term]:
        return list(
            dict.fromkeys([*self._graph.known(node, "owl:inverseOf"), *self._graph.subjects(node, "owl:inverseOf")])
        )

    def ancestors(self, node: Term) -> list[Term]:
        """Nearest first."""
        found = dict.fromkeys(self.parents(node))
        queue = list(found)
        for ancestor in queue:
            fresh = [parent for parent in self.parents(ancestor) if parent not in found and parent != node]
            if len(found) < _ANCESTORS:
                found.update(dict.fromkeys(fresh))
                queue += fresh
        return list(found)

    def shapes(self, node: Term) -> list[ShapeEntry]:
        """Those that name the term or anything above it, since shapes see what is inferred."""
        found = {entry for name in (node, *self.ancestors(node)) for entry in self._shapes.get(name, ())}
        return sorted(found, key=lambda entry: (entry.name, entry.description, entry.severity))

    def section(self, node: Term) -> Section:
        return Section("axioms", "Definition in OWL and RDFS", [row for row in self._axioms(node) if row.values])

    def _axioms(self, node: Term) -> Iterator[Row]:
        graph = self._graph
        ancestors, inverses = self.ancestors(node), self.inverses(node)
        is_class = graph.kind(node) is Kind.CLASS
        for end, opposite in (("domain", "range"), ("range", "domain")):
            follows = [value for ancestor in ancestors for value in graph.known(ancestor, f"rdfs:{end}")]
            follows += [value for inverse in inverses for value in graph.known(inverse, f"rdfs:{opposite}")]
            yield self._row(node, end.title(), [f"rdfs:{end}"], follows)
        yield self._row(node, "Inverse", ["owl:inverseOf"], inverses)
        noun = "class" if is_class else "property"
        yield self._row(node, f"Sub-{noun} of", ["rdfs:subClassOf", "rdfs:subPropertyOf"], ancestors)
        for title, nodes in (
            ("Sub-classes" if is_class else "Sub-properties", self.children(node)),
            ("In the domain of", graph.subjects(node, "rdfs:domain")),
            ("In the range of", graph.subjects(node, "rdfs:range")),
        ):
            yield self._rows.row(node, heading(title), nodes)

    def _row(self, node: Term, title: str, curies: list[str], following: list[Term]) -> Row:
        """The stated values, then those that follow, marked as inferred."""
        stated = [value for curie in curies for value in self._graph.outgoing(node).get(term(curie), ())]
        values = [self._value(node, value) for value in stated]
        values += [inferred(self._value(node, value)) for value in dict.fromkeys(following) if value not in stated]
        return Row(heading(title), values)

    def _value(self, owner: Term, node: Term) -> Value:
        if not is_iri(node):
            return self._rows.value(node, (owner,))
        link, short = self._vocabulary.link(node), self._vocabulary.short(node)
        return link if short == link.label.text or "://" in short else replace(link, hint=short)
