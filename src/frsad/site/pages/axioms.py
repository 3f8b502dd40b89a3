"""Builds the rows that say in words what OWL and RDFS state about the term."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain

from frsad.model.answers.resources import Kind
from frsad.model.graph import TYPE
from frsad.rdf.prefixes import term, terms
from frsad.rdf.terms import Term, is_blank, is_iri
from frsad.site.namespaces import ELEMENTS
from frsad.site.pages import expressions, wording
from frsad.site.pages.models import Link, Phrase, Row, Value
from frsad.site.pages.rows import Rows
from frsad.site.signatures import End
from frsad.site.translations import message
from frsad.site.vocabulary import Vocabulary

_ELEMENT_PREDICATES = frozenset(
    terms("""rdfs:domain rdfs:range rdfs:subClassOf rdfs:subPropertyOf owl:inverseOf owl:equivalentClass
    owl:equivalentProperty owl:disjointWith owl:propertyDisjointWith owl:disjointUnionOf owl:hasKey
    owl:propertyChainAxiom""")
)
_REIFYING = frozenset(terms("rdf:type owl:annotatedSource owl:annotatedProperty owl:annotatedTarget"))
_DIFFERENT_FROM = term("owl:differentFrom")
_INDIVIDUAL_PREDICATES = frozenset(terms("owl:differentFrom owl:sourceIndividual owl:members owl:distinctMembers"))


class AxiomRows:
    def __init__(self, vocabulary: Vocabulary, rows: Rows) -> None:
        self._vocabulary = vocabulary
        self._graph = vocabulary.graph
        self._ontology = vocabulary.ontology
        self._signatures = vocabulary.signatures
        self._heading = vocabulary.translator.heading
        self._rows = rows
        self._has_individual_axioms = not self._graph.predicates.isdisjoint(_INDIVIDUAL_PREDICATES)

    def of(self, node: Term, has_diagram: bool) -> tuple[list[Row], frozenset[Term]]:
        """Return the rows of the term's axioms, and the predicates that they show."""
        if self._graph.kind(node) in ELEMENTS:
            return self._of_element(node, has_diagram)
        if self._has_individual_axioms:
            return self._of_individual(node)
        return [], frozenset()

    def _of_element(self, node: Term, has_diagram: bool) -> tuple[list[Row], frozenset[Term]]:
        ontology = self._ontology
        definitions = expressions.phrases(self._graph, node, partial(self._rows.value, within=(node,)))
        equivalents = [*definitions, *self._values(node, ontology.equivalents(node))]
        characteristics = [Phrase([words]) for words in self._characteristics(node)]
        disjoint = [*ontology.both_ways(node, "owl:disjointWith owl:propertyDisjointWith"), *ontology.set_apart(node)]
        rows = [
            *(self._end_row(node, end) for end in End),
            self._row(message("Inverse"), self._stated_first(node, "owl:inverseOf", ontology.inverses(node))),
            self._row(message("Characteristics"), characteristics),
            self._row(message("Equivalent to"), equivalents),
            self._list_row(message("Exactly one of"), node, "owl:disjointUnionOf", expressions.any_of),
            self._list_row(message("Follows from"), node, "owl:propertyChainAxiom", expressions.in_turn),
            self._ancestors_row(node, has_diagram),
            *self._children_rows(node),
            self._rows.row(node, self._heading(message("Disjoint with")), list(dict.fromkeys(disjoint))),
            self._list_row(message("Identified by"), node, "owl:hasKey", expressions.all_of),
        ]
        shown = _ELEMENT_PREDICATES
        if definitions:
            shown |= expressions.PREDICATES
        return _filled(rows), shown

    def _of_individual(self, node: Term) -> tuple[list[Row], frozenset[Term]]:
        others = [*self._ontology.both_ways(node, "owl:differentFrom"), *self._ontology.set_apart(node)]
        rows = [
            self._rows.row(node, self._heading(message("Different from")), list(dict.fromkeys(others))),
            self._row(message("Does not hold"), self._denials(node)),
        ]
        return _filled(rows), frozenset([_DIFFERENT_FROM])

    def _denials(self, node: Term) -> Iterator[Phrase]:
        known = self._graph.known
        for assertion in self._graph.subjects(node, "owl:sourceIndividual"):
            for predicate in known(assertion, "owl:assertionProperty"):
                for target in (*known(assertion, "owl:targetIndividual"), *known(assertion, "owl:targetValue")):
                    yield Phrase([self._rows.value(predicate, (node,)), ": ", self._rows.value(target, (node,))])

    def _characteristics(self, node: Term) -> list[str]:
        classes = self._graph.outgoing(node).get(TYPE, ())
        return [words for rdf_class, words in wording.CHARACTERISTICS.items() if rdf_class in classes]

    def _end_row(self, node: Term, end: End) -> Row:
        """Return the domains or the ranges as one phrase, since all hold at once.

        An inferred one is left out if it follows from one before it.
        """
        shown = list(self._graph.outgoing(node).get(term(end.curie), ()))
        implied = {above for name in shown for above in self._ontology.lineage(name)}
        for other in chain.from_iterable(self._signatures.declared(node, end)):
            if not self._signatures.is_met(other, implied):
                shown.append(other)
                implied.update(self._ontology.lineage(other))
        values = _distinct(self._stated_first(node, end.curie, shown))
        return self._row(wording.ENDS[end], [expressions.all_of(values)] if values else [])

    def _list_row(self, title: str, node: Term, curie: str, combine: Callable[[Sequence[Value]], Value]) -> Row:
        """Return a row that has each list on a line. What is no proper list is shown as it is."""
        lines = []
        for head in self._graph.outgoing(node).get(term(curie), ()):
            members = self._graph.members(head) or [head]
            lines.append(combine([self._rows.value(member, (node,)) for member in members]))
        return self._row(title, lines)

    def _ancestors_row(self, node: Term, has_diagram: bool) -> Row:
        ancestors = self._ontology.ancestors(node)
        if has_diagram:  # it shows all the ancestors that have an IRI
            ancestors = [ancestor for ancestor in ancestors if not is_iri(ancestor)]
        omitted = {node, *self._ontology.equivalents(node)}
        values = self._stated_first(node, "rdfs:subClassOf rdfs:subPropertyOf", ancestors, omitted)
        is_class = self._graph.kind(node) is Kind.CLASS
        return self._row(message("Sub-class of") if is_class else message("Sub-property of"), values)

    def _children_rows(self, node: Term) -> Iterator[Row]:
        children = self._ontology.children(node)
        children += filter(is_blank, self._graph.subjects(node, "rdfs:subClassOf"))
        forms = [child for child in children if self._ontology.element_of(child)]
        title = message("Sub-classes") if self._graph.kind(node) is Kind.CLASS else message("Sub-properties")
        yield self._rows.row(node, self._heading(title), [child for child in children if child not in forms])
        yield self._rows.row(node, self._heading(message("Object and datatype forms")), forms)

    def _stated_first(
        self, node: Term, curies: str, others: Iterable[Term], omitted: Iterable[Term] = ()
    ) -> list[Value]:
        """Return the stated values, with the deprecated ones last, and then the others, marked as inferred."""
        stated = [value for predicate in terms(curies) for value in self._graph.outgoing(node).get(predicate, ())]
        stated.sort(key=self._graph.is_deprecated)
        inferred = [other for other in others if other not in stated]
        left_out = set(omitted)
        values = self._values(node, [value for value in stated if value not in left_out])
        # Two blank nodes may spell the same expression.
        unseen = [value for value in self._values(node, inferred) if value not in values]
        annotated = [expressions.with_notes(value, self._annotations(node, curies, value)) for value in values]
        return annotated + [_mark_inferred(value) for value in unseen]

    def _annotations(self, node: Term, curies: str, value: Value) -> list[Row]:
        """Return what each ``owl:Axiom`` says about the statement that gives the node this value."""
        rows = []
        for axiom in self._graph.subjects(node, "owl:annotatedSource"):
            predicates = self._graph.known(axiom, "owl:annotatedProperty")
            targets = self._values(node, self._graph.known(axiom, "owl:annotatedTarget"))
            if value in targets and not set(predicates).isdisjoint(terms(curies)):
                for predicate, notes in self._graph.outgoing(axiom).items():
                    if predicate not in _REIFYING:
                        rows.append(self._rows.row(axiom, self._rows.heading(predicate), notes, within=(node,)))
        return rows

    def _values(self, owner: Term, nodes: Iterable[Term]) -> list[Value]:
        with_curie = self._vocabulary.link_with_curie
        return [with_curie(node) if is_iri(node) else self._rows.value(node, (owner,)) for node in nodes]

    def _row(self, title: str, values: Iterable[Value]) -> Row:
        return Row(self._heading(title), _distinct(values))


def _filled(rows: Iterable[Row]) -> list[Row]:
    return [row for row in rows if row.values]


def _distinct(values: Iterable[Value]) -> list[Value]:
    distinct: list[Value] = []
    for value in values:
        if value not in distinct:
            distinct.append(value)
    return distinct


def _mark_inferred(value: Value) -> Value:
    return replace(value, is_inferred=True) if isinstance(value, Link | Phrase) else value
