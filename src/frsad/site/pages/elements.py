"""What the page of a class or property says beyond its own statements."""

from collections.abc import Collection, Iterator

from frsad.model.answers.resources import Kind
from frsad.rdf.index import Index
from frsad.rdf.prefixes import terms
from frsad.rdf.terms import Term, is_iri, split_iri
from frsad.site.pages.models import Row, Section, ShapeEntry, Value
from frsad.site.pages.rows import Rows, inferred
from frsad.site.vocabulary import Vocabulary
from frsad.site.words import message
from frsad.validation.profiles import severity_of

SHOWN = frozenset(
    terms("""rdfs:domain rdfs:range rdfs:subClassOf rdfs:subPropertyOf owl:inverseOf owl:equivalentClass
    owl:equivalentProperty""")
)
_ABOUT_PROPERTIES = frozenset(terms("sh:path sh:targetSubjectsOf sh:targetObjectsOf frsadx:blames rdf:first"))


class Elements:
    def __init__(self, vocabulary: Vocabulary, rows: Rows, shapes: Index) -> None:
        self._vocabulary, self._graph, self._rows = vocabulary, vocabulary.graph, rows
        self._ontology = vocabulary.ontology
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

    def shapes(self, node: Term) -> list[ShapeEntry]:
        """Those that name the term or anything above it, since shapes see what is inferred."""
        found = {entry for name in (node, *self._ontology.ancestors(node)) for entry in self._shapes.get(name, ())}
        return sorted(found, key=lambda entry: (entry.name, entry.description, entry.severity))

    def section(self, node: Term, has_diagram: bool) -> Section:
        rows = [row for row in self._axioms(node, has_diagram) if row.values]
        return Section("axioms", "Definition in OWL and RDFS", rows, needs_title=False)

    def _axioms(self, node: Term, has_diagram: bool) -> Iterator[Row]:
        graph, ontology = self._graph, self._ontology
        ancestors, inverses = ontology.ancestors(node), ontology.both_ways(node, "owl:inverseOf")
        for title, end, opposite in ((message("Domain"), "domain", "range"), (message("Range"), "range", "domain")):
            follows = [value for ancestor in ancestors for value in ontology.values(ancestor, f"rdfs:{end}")]
            follows += [value for inverse in inverses for value in ontology.values(inverse, f"rdfs:{opposite}")]
            yield self._row(node, title, f"rdfs:{end}", follows)
        yield self._row(node, message("Inverse"), "owl:inverseOf", inverses)
        equivalents = ontology.equivalents(node)
        yield Row(self._rows.titled(message("Equivalent to")), [self._value(node, other) for other in equivalents])
        is_class = graph.kind(node) is Kind.CLASS
        title = message("Sub-class of") if is_class else message("Sub-property of")
        inherited = [other for other in ancestors if not (has_diagram and is_iri(other))]
        yield self._row(node, title, "rdfs:subClassOf rdfs:subPropertyOf", inherited, {node, *equivalents})
        children = ontology.children(node)
        twins = [child for child in children if ontology.element_of(child)]
        for title, nodes in (
            (
                message("Sub-classes") if is_class else message("Sub-properties"),
                [c for c in children if c not in twins],
            ),
            (message("Object and datatype forms"), twins),
            (message("In the domain of"), self._without_twins(graph.subjects(node, "rdfs:domain"))),
            (message("In the range of"), self._without_twins(graph.subjects(node, "rdfs:range"))),
        ):
            yield self._rows.row(node, self._rows.titled(title), nodes)

    def _without_twins(self, nodes: list[Term]) -> list[Term]:
        """A twin stands in a list only where its element does not."""
        present = set(nodes)
        return [node for node in nodes if self._ontology.element_of(node) not in present]

    def _row(self, node: Term, title: str, curies: str, following: list[Term], but: Collection[Term] = ()) -> Row:
        """The stated values, then those that follow, marked as inferred."""
        stated = [value for predicate in terms(curies) for value in self._graph.outgoing(node).get(predicate, ())]
        values = [self._value(node, value) for value in stated if value not in but]
        values += [inferred(self._value(node, value)) for value in dict.fromkeys(following) if value not in stated]
        return Row(self._rows.titled(title), values)

    def _value(self, owner: Term, node: Term) -> Value:
        if not is_iri(node):
            return self._rows.value(node, (owner,))
        return self._vocabulary.link_with_curie(node)
