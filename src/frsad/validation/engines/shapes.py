"""Prepares a shapes graph for an engine, and says what it targets and what it needs of the data."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from frsad.rdf.index import Index
from frsad.rdf.prefixes import PREFIXES, term, terms
from frsad.rdf.terms import Term, Triple, is_blank, is_iri

SH = f"<{PREFIXES['sh']}"
TARGETS = ("sh:targetClass", "sh:targetSubjectsOf", "sh:targetObjectsOf", "sh:targetNode", "sh:target")
SHAPE_PARAMETERS = ("sh:node", "sh:property", "sh:not", "sh:qualifiedValueShape")
SHAPE_LIST_PARAMETERS = ("sh:and", "sh:or", "sh:xone")

_ANONYMOUS = "<urn:frsad:shape:"
_PATH_PARTS = frozenset(terms("sh:inversePath sh:alternativePath sh:zeroOrMorePath sh:oneOrMorePath sh:zeroOrOnePath"))
# With one of these, any triple of the data may matter.
_OPEN_ENDED = frozenset(terms("sh:closed sh:select sh:ask sh:construct sh:rule sh:expression sh:target"))
# The values of these are never looked for in the data.
_INERT = frozenset(terms("rdf:type frsadx:blames"))


@dataclass(frozen=True, slots=True)
class ShaclResult:
    """One result as either engine gives it."""

    shape: Term
    component: str
    focus: Term
    value: Term | None
    path: Term | None  # only where it is a single predicate
    message: str | None = None  # only where a SPARQL constraint filled it in


class Shapes:
    def __init__(self, triples: Iterable[Triple]) -> None:
        # Anonymous shapes get IRIs, since an engine renames blank nodes and a result could not be traced to its shape.
        triples = list(triples)
        anonymous = {s for s, p, _ in triples if is_blank(s) and p.startswith(SH) and p not in _PATH_PARTS}
        anonymous |= {o for _, p, o in triples if is_blank(o) and p == term("sh:property")}
        names = {node: skolemize(node) for node in anonymous}
        self.graph = Index((names.get(s, s), p, names.get(o, o)) for s, p, o in triples)

    def targeting_only(self, roots: Collection[Term]) -> "Shapes":
        """Return a copy in which only ``roots`` have targets, and implicit class targets are made explicit."""
        target_predicates = set(map(term, TARGETS))
        triples = []
        for s, p, o in self.graph:
            is_other_target = p in target_predicates and s not in roots
            is_implicit_target = p == term("rdf:type") and o in self._metaclasses
            if not is_other_target and not is_implicit_target:
                triples.append((s, p, o))
        triples += [(shape, term("sh:targetClass"), shape) for shape in roots if self.is_class(shape)]
        return Shapes(triples)

    def root(self, shape: Term) -> Term:
        """Return the nearest named shape that has this one as a property shape. A named shape is its own root."""
        seen = {shape}
        while is_anonymous(shape):
            parents = set(self.graph.subjects("sh:property", shape)) - seen
            if not parents:
                break
            shape = min(parents)
            seen.add(shape)
        return shape

    @cached_property
    def mentioned(self) -> set[Term]:
        """Return every IRI that the shapes may look for in the data, as a predicate or a class."""
        subjects = {s for s, _, _ in self.graph}
        values = {o for _, p, o in self.graph if p not in _INERT}
        return set(filter(is_iri, subjects | values))

    @property
    def is_open_ended(self) -> bool:
        return not _OPEN_ENDED.isdisjoint(self.graph.predicates)

    def targets(self, kind: str) -> Sequence[Term]:
        found = self.graph.values(kind)
        if kind == "sh:targetClass":  # SHACL §2.1.3.3: a shape that is a class targets its instances
            found += filter(self.is_class, self.graph.subjects("rdf:type"))
        return found

    def is_class(self, shape: Term) -> bool:
        """Return whether the node is both a class and a shape."""
        if self._metaclasses.isdisjoint(self.graph.objects(shape, "rdf:type")):
            return False
        return any(p.startswith(SH) for _, p, _ in self.graph.about(shape))

    @cached_property
    def _metaclasses(self) -> set[Term]:
        found = list(terms("rdfs:Class owl:Class"))
        for name in found:
            found += (below for below in self.graph.subjects("rdfs:subClassOf", name) if below not in found)
        return set(found)

    @property
    def targeted(self) -> set[Term]:
        """Return the shapes that have a target."""
        explicit = (shape for kind in TARGETS for shape in self.graph.subjects(kind))
        return {*explicit, *filter(self.is_class, self.graph.subjects("rdf:type"))}

    def referenced_shapes(self, shape: Term) -> list[Term]:
        """Return the shapes that this shape's constraints refer to."""
        found: list[Term] = []
        for parameter in SHAPE_PARAMETERS:
            found += self.graph.objects(shape, parameter)
        for parameter in SHAPE_LIST_PARAMETERS:
            for members in self.graph.objects(shape, parameter):
                found += self.graph.items(members)
        return found

    def with_property_shapes(self, root: Term) -> list[Term]:
        """Return the shape and its property shapes, at any depth. Only their failures become results."""
        found = [root]
        for shape in found:
            found += (child for child in self.graph.objects(shape, "sh:property") if child not in found)
        return found


def is_anonymous(shape: Term) -> bool:
    return shape.startswith(_ANONYMOUS)


def skolemize(node: Term) -> Term:
    """Return the IRI that stands for an anonymous shape. Any other node is returned as it is."""
    return f"{_ANONYMOUS}{node[2:]}>" if is_blank(node) else node


def deskolemize(node: Term) -> Term:
    return f"_:{node[len(_ANONYMOUS) : -1]}" if is_anonymous(node) else node
