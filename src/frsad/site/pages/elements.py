"""Builds the parts that only the page of a class or property has: its axioms and its shapes."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace

from frsad.model.answers.resources import Kind
from frsad.rdf.index import Index
from frsad.rdf.prefixes import terms
from frsad.rdf.terms import Term, bare, is_iri, split_iri
from frsad.site.pages.models import Link, Phrase, Row, Section, ShapeEntry, Value
from frsad.site.pages.rows import Rows
from frsad.site.translations import message
from frsad.site.vocabulary import Vocabulary
from frsad.validation.profiles import severity_of

AXIOM_PREDICATES = frozenset(
    terms("""rdfs:domain rdfs:range rdfs:subClassOf rdfs:subPropertyOf owl:inverseOf owl:equivalentClass
    owl:equivalentProperty""")
)
_NAMING_A_PROPERTY = frozenset(terms("sh:path sh:targetSubjectsOf sh:targetObjectsOf frsadx:blames rdf:first"))


class Elements:
    def __init__(self, vocabulary: Vocabulary, rows: Rows, shapes: Index) -> None:
        self._vocabulary = vocabulary
        self._graph = vocabulary.graph
        self._ontology = vocabulary.ontology
        self._heading = vocabulary.translator.heading
        self._rows = rows
        self._shapes: dict[Term, set[ShapeEntry]] = defaultdict(set)
        for target in ("sh:targetClass", "sh:targetSubjectsOf", "sh:targetObjectsOf", "sh:targetNode"):
            for shape in shapes.subjects(target):
                self._index_shape(shapes, shape)

    def _index_shape(self, shapes: Index, shape: Term) -> None:
        """Record the shape under each class and property that it names."""
        texts = (shapes.text(shape, curie) for curie in ("rdfs:comment", "sh:description", "sh:message", "sh:name"))
        name = split_iri(bare(shape))[1] if is_iri(shape) else "unnamed shape"
        entry = ShapeEntry(name, severity_of(shapes, shape), description=next(filter(None, texts), ""))
        properties = [value for _, predicate, value in shapes.reached_from([shape]) if predicate in _NAMING_A_PROPERTY]
        for node in (*properties, *shapes.objects(shape, "sh:targetClass")):
            self._shapes[node].add(entry)

    def shapes(self, node: Term) -> list[ShapeEntry]:
        """Return the shapes that name the term or anything above it, since shapes see what is inferred."""
        found: set[ShapeEntry] = set()
        for element in (node, *self._ontology.ancestors(node)):
            found.update(self._shapes.get(element, ()))
        return sorted(found, key=lambda entry: (entry.name, entry.description, entry.severity))

    def axioms(self, node: Term, has_diagram: bool) -> Section:
        """Return the section with the term's definition in OWL and RDFS."""
        ancestors = self._ontology.ancestors(node)
        rows = [
            *self._domain_range_and_inverse(node, ancestors),
            *self._equivalents_and_ancestors(node, ancestors, has_diagram),
            *self._children_and_uses(node),
        ]
        return Section("axioms", [row for row in rows if row.values])

    def _domain_range_and_inverse(self, node: Term, ancestors: list[Term]) -> Iterator[Row]:
        ontology = self._ontology
        inverses = ontology.both_ways(node, "owl:inverseOf")
        for title, curie, opposite in (
            (message("Domain"), "rdfs:domain", "rdfs:range"),
            (message("Range"), "rdfs:range", "rdfs:domain"),
        ):
            inferred = [value for ancestor in ancestors for value in ontology.values(ancestor, curie)]
            inferred += [value for inverse in inverses for value in ontology.values(inverse, opposite)]
            yield self._row(node, title, curie, inferred)
        yield self._row(node, message("Inverse"), "owl:inverseOf", inverses)

    def _equivalents_and_ancestors(self, node: Term, ancestors: list[Term], has_diagram: bool) -> Iterator[Row]:
        equivalents = self._ontology.equivalents(node)
        yield Row(self._heading(message("Equivalent to")), [self._value(node, other) for other in equivalents])
        if has_diagram:  # it shows all the ancestors that have an IRI
            ancestors = [ancestor for ancestor in ancestors if not is_iri(ancestor)]
        title = message("Sub-class of") if self._graph.kind(node) is Kind.CLASS else message("Sub-property of")
        yield self._row(node, title, "rdfs:subClassOf rdfs:subPropertyOf", ancestors, omit={node, *equivalents})

    def _children_and_uses(self, node: Term) -> Iterator[Row]:
        ontology = self._ontology
        children = ontology.children(node)
        forms = [child for child in children if ontology.element_of(child)]
        children_title = message("Sub-classes") if self._graph.kind(node) is Kind.CLASS else message("Sub-properties")
        lists = {
            children_title: [child for child in children if child not in forms],
            message("Object and datatype forms"): forms,
        }
        for title, nodes in lists.items():
            yield self._rows.row(node, self._heading(title), nodes)

    def _row(self, node: Term, title: str, curies: str, inferred: list[Term], omit: Collection[Term] = ()) -> Row:
        """Return a row of the stated values, followed by those that are only inferred."""
        stated = [value for predicate in terms(curies) for value in self._graph.outgoing(node).get(predicate, ())]
        values = [self._value(node, value) for value in stated if value not in omit]
        values += [_mark_inferred(self._value(node, value)) for value in dict.fromkeys(inferred) if value not in stated]
        return Row(self._heading(title), values)

    def _value(self, owner: Term, node: Term) -> Value:
        if not is_iri(node):
            return self._rows.value(node, (owner,))
        return self._vocabulary.link_with_curie(node)


def _mark_inferred(value: Value) -> Value:
    return replace(value, is_inferred=True) if isinstance(value, Link | Phrase) else value
