"""Restates data in one of three models: plain SKOS, SKOS-XL, or FRSAD on top of SKOS-XL.

Each statement goes through two steps. The first translates it into the terms of SKOS and SKOS-XL. The second turns
nomens into plain labels for plain SKOS, and plain labels into nomens for the other two models.
"""

from collections import Counter
from collections.abc import Iterator
from functools import cache

from frsad.editing.labels import PLAIN, XL, Labels
from frsad.editing.nomen_iris import NomenIris
from frsad.messages import counted
from frsad.model.answers.resources import Kind
from frsad.model.answers.roles import Role
from frsad.model.graph import TYPE
from frsad.model.loaded import LoadedGraph
from frsad.rdf.prefixes import PREFIXES, RDA, Prefixes, term, terms
from frsad.rdf.terms import XSD, Term, Triple, is_blank, is_literal

_CONCEPT = term("skos:Concept")
_LABEL = term("skosxl:Label")
_LITERAL_FORM = term("skosxl:literalForm")
_THEMA = term("frsad:C1001")
_NOMEN = term("frsad:C1002")
_APPELLATION = term("frsad:P2003")
_DEPRECATED_AUTHORITY = term("madsrdf:DeprecatedAuthority")
_NONPUBLIC = terms("frsadx:nonpublicNote frsadx:nonpublicLink")
_PLAIN_ROLES = {predicate: role for role, predicate in PLAIN.items()}
_XL_TO_PLAIN = {XL[role]: PLAIN[role] for role in XL}
_SKOS_CLASSES = terms("skos:Concept skos:ConceptScheme skos:Collection skosxl:Label")
_RDA_START = f"<{RDA}"
# A property is translated to the nearest one above it in these namespaces.
_TARGET_NAMESPACES = tuple(f"<{PREFIXES[prefix]}" for prefix in ("skos", "skosxl", "dcterms", "foaf"))
# SKOS has no terms of its own for these.
_DUBLIN_CORE = {
    term("frsad:P2001"): term("dcterms:subject"),
    term("frsad:P3001"): term("dcterms:type"),
    term("frsadx:hasIdentifier"): term("dcterms:identifier"),
}


class ModelConverter:
    """Restates statements in the model ``skos``, ``skosxl`` or ``frsad``, and counts what is lost on the way.

    It translates the terms of MADS/RDF, and those of FRSAD unless that is the model. The terms of other vocabularies,
    and the sub-properties that the data declares, stay as they are.
    """

    def __init__(self, graph: LoadedGraph, model: str, namespace: str | None) -> None:
        self._graph = graph
        self._model = model
        source_prefixes = ("madsrdf",) if model == "frsad" else ("madsrdf", "frsad", "frsadx")
        self._source_namespaces = tuple(f"<{PREFIXES[prefix]}" for prefix in source_prefixes)
        self._labels = Labels(graph)
        self._iris = NomenIris(graph, self._labels.names, namespace)
        self._translation = cache(self._find_translation)
        self._dropped_nodes = self._nomens_and_their_parts() if model == "skos" else set()
        self._lost: Counter[Term] = Counter()  # statements that are left out, by predicate
        self._generalized: Counter[tuple[Term, Term]] = Counter()  # by the old predicate and the new

    def rewrite(self, triple: Triple, _position: int) -> Iterator[Triple]:
        """Yield the triples that take the place of this one."""
        for translated in self._translate(*triple):
            if self._model == "skos":
                yield from self._to_plain_labels(*translated)
            else:
                yield from self._to_nomens(*translated)

    def losses(self, prefixes: Prefixes) -> Iterator[str]:
        """Yield a warning for each kind of detail that the rewriting has lost."""
        shorten = prefixes.shorten
        if self._lost:
            total = counted(self._lost.total(), "was", "were")
            listed = ", ".join(f"{shorten(predicate)} ({count:,})" for predicate, count in sorted(self._lost.items()))
            yield f"plain SKOS cannot keep details of labels, such as their dates; {total} left out: {listed}"
        for (specific, general), count in sorted(self._generalized.items()):
            yield f"SKOS has no {shorten(specific)}, so {count:,} of them became {shorten(general)}"
        if self._labels.demoted:
            demoted = counted(len(self._labels.demoted), "further preferred label")
            yield f"SKOS allows one preferred label in each language, so {demoted} became alternative"

    def _translate(self, subject: Term, predicate: Term, value: Term) -> Iterator[Triple]:
        """Restate a triple in the terms of SKOS and SKOS-XL, where the model wants them."""
        if predicate == TYPE:
            yield from self._translate_type(subject, value)
            return
        if predicate in _NONPUBLIC:  # as a plain note it would be published
            yield subject, predicate, value
            return

        graph = self._graph
        names = self._labels.names
        needs_translation = predicate.startswith(self._source_namespaces)
        # Turn the triple round if it leads from a nomen to its owner, or if only its inverse can be translated.
        inverses = graph.semantics.meaning(predicate).backward
        if inverses and not is_literal(value):
            inverse = inverses[0]
            leads_to_owner = names.role(inverse) and (needs_translation or self._model == "skos")
            if leads_to_owner or (
                needs_translation and not self._translation(predicate) and self._translation(inverse)
            ):
                subject, predicate, value = value, inverse, subject

        stated_role = names.role(predicate)
        needs_plain_label = not is_literal(value) and self._model == "skos"
        if stated_role not in (None, Role.IDENTIFIER) and (needs_translation or needs_plain_label):
            if predicate.startswith(_RDA_START):  # RDA allows a string in a nomen's place
                yield subject, predicate, value
                if graph.kind(subject) is Kind.WORK:
                    return
            if role := self._labels.role(subject, predicate, value):
                label_properties = PLAIN if is_literal(value) else XL
                yield subject, label_properties[role], value
        elif needs_translation and graph.kind(subject) is Kind.NOMEN and graph.implies(predicate, "skosxl:literalForm"):
            text_property = term("skos:hiddenLabel") if graph.is_deprecated(subject) else _LITERAL_FORM
            yield subject, text_property, value
        elif stated_role is Role.IDENTIFIER and not is_literal(value):
            yield from self._translate_identifier(subject, predicate, value)
        elif needs_translation and subject not in self._dropped_nodes:
            translation = self._translation(predicate)
            if translation and predicate.startswith(PREFIXES["frsadx"], 1) and predicate not in _DUBLIN_CORE:
                self._generalized[predicate, translation] += 1
            yield subject, translation or predicate, value
        else:
            yield subject, predicate, value

    def _translate_type(self, node: Term, rdf_class: Term) -> Iterator[Triple]:
        if rdf_class == _DEPRECATED_AUTHORITY:
            yield node, TYPE, _CONCEPT
            yield node, term("owl:deprecated"), f'"true"^^<{XSD}boolean>'
        elif rdf_class == _THEMA:
            yield node, TYPE, _CONCEPT
        elif rdf_class == _NOMEN:
            yield node, TYPE, _LABEL
        elif rdf_class.startswith(self._source_namespaces):
            superclasses = self._graph.semantics.classes.get(rdf_class, frozenset())
            skos_classes = [skos_class for skos_class in _SKOS_CLASSES if skos_class in superclasses]
            if not skos_classes:
                yield node, TYPE, rdf_class
            elif _DEPRECATED_AUTHORITY not in self._graph.outgoing(node)[TYPE]:
                yield node, TYPE, skos_classes[0]
        else:
            yield node, TYPE, rdf_class

    def _translate_identifier(self, owner: Term, predicate: Term, nomen: Term) -> Iterator[Triple]:
        """Make an identifier a notation for plain SKOS, unless it belongs to another scheme than its owner does.

        Without its scheme, a number from another scheme would pass for the thema's own.
        """
        if self._model != "skos" or not predicate.startswith(self._source_namespaces):
            yield owner, predicate, nomen
        elif set(self._graph.values(nomen, "frsad:P3004")) <= set(self._graph.values(owner, "skos:inScheme")):
            yield owner, term("skos:notation"), nomen
        else:
            self._lost[predicate] += 1

    def _find_translation(self, predicate: Term) -> Term | None:
        if predicate in _DUBLIN_CORE:
            return _DUBLIN_CORE[predicate]
        for superproperty in self._graph.semantics.meaning(predicate).forward:
            if superproperty.startswith(_TARGET_NAMESPACES):
                return superproperty
        return None

    def _to_nomens(self, subject: Term, predicate: Term, value: Term) -> Iterator[Triple]:
        """Turn a plain label into a nomen, and give blank nomens their IRIs."""
        new_subject = self._iris.for_node(subject)
        new_value = self._iris.for_node(value)
        role = _PLAIN_ROLES.get(predicate)
        if role and is_literal(value) and not is_blank(subject) and self._graph.kind(subject) is not Kind.NOMEN:
            predicate = XL[role]
            new_value = self._iris.for_label(subject, value, role)
            yield from self._add_frsad_terms(new_value, TYPE, _LABEL)
            yield new_value, _LITERAL_FORM, value
        yield from self._add_frsad_terms(new_subject, predicate, new_value)

    def _add_frsad_terms(self, subject: Term, predicate: Term, value: Term) -> Iterator[Triple]:
        """Yield the triple. In the FRSAD model, also state what it implies, for readers that do not infer."""
        yield subject, predicate, value
        if self._model != "frsad":
            return
        if predicate == TYPE and value == _CONCEPT:
            yield subject, TYPE, _THEMA
        elif predicate == TYPE and value == _LABEL:
            yield subject, TYPE, _NOMEN
        elif predicate in XL.values():
            yield subject, _APPELLATION, value

    def _to_plain_labels(self, subject: Term, predicate: Term, value: Term) -> Iterator[Triple]:
        """Put a nomen's text in the place of a link to it, and drop the statements about nomens."""
        graph = self._graph
        if subject in self._dropped_nodes:
            if predicate == TYPE:
                return
            is_text = graph.implies(predicate, "lrmer:E9A2") or predicate == _LITERAL_FORM
            becomes_label = is_text and (graph.incoming(subject) or graph.subjects(subject, "frsad:P2003"))
            if not becomes_label and graph.kind(subject) is Kind.NOMEN:
                self._lost[predicate] += 1
            return
        plain_predicate = _XL_TO_PLAIN.get(predicate, predicate)
        if is_literal(value) or (plain_predicate == predicate and value not in self._dropped_nodes):
            yield subject, predicate, value
        elif forms := self._labels.names.forms(value):
            for form in forms:
                yield subject, plain_predicate, form.term
        else:
            self._lost[predicate] += 1

    def _nomens_and_their_parts(self) -> set[Term]:
        """Return the nomens, and the blank nodes that nothing but they lead to."""
        graph = self._graph
        pending = [
            node
            for node in graph.described
            if graph.kind(node) is Kind.NOMEN and _DEPRECATED_AUTHORITY not in graph.outgoing(node).get(TYPE, ())
        ]
        dropped = set(pending)
        for node in pending:  # the list grows
            for values in graph.outgoing(node).values():
                for value in values:
                    if not is_blank(value) or value in dropped:
                        continue
                    if all(dropped.issuperset(referrers) for referrers in graph.incoming(value).values()):
                        dropped.add(value)
                        pending.append(value)
        return dropped
