"""A shapes graph made ready for an engine: its targets, and what it needs of the data."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from frsad.rdf.index import Index
from frsad.rdf.prefixes import PREFIXES, term, terms
from frsad.rdf.terms import Term, Triple, is_blank, is_iri

SH = f"<{PREFIXES['sh']}"
TARGETS = ("sh:targetClass", "sh:targetSubjectsOf", "sh:targetObjectsOf", "sh:targetNode", "sh:target")

_ANONYMOUS = "<urn:frsad:shape:"
_PATH_PARTS = frozenset(terms("sh:inversePath sh:alternativePath sh:zeroOrMorePath sh:oneOrMorePath sh:zeroOrOnePath"))
# With one of these, any triple of the data may matter.
_OPEN_ENDED = frozenset(terms("sh:closed sh:select sh:ask sh:construct sh:rule sh:expression sh:target"))
_REFERRING, _LISTING = ("sh:node", "sh:property", "sh:not", "sh:qualifiedValueShape"), ("sh:and", "sh:or", "sh:xone")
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
        """Anonymous shapes get IRIs, since an engine renames blank nodes and a result could not be traced."""
        triples = list(triples)
        anonymous = {s for s, p, _ in triples if is_blank(s) and p.startswith(SH) and p not in _PATH_PARTS}
        anonymous |= {o for _, p, o in triples if is_blank(o) and p == term("sh:property")}
        names = {node: named(node) for node in anonymous}
        self.graph = Index((names.get(s, s), p, names.get(o, o)) for s, p, o in triples)

    def only(self, roots: Collection[Term]) -> "Shapes":
        """The same shapes, of which only these have targets, and all of them explicit."""
        targets = set(map(term, TARGETS))
        kept = (
            (s, p, o)
            for s, p, o in self.graph
            if not (p in targets and s not in roots) and not (p == term("rdf:type") and o in self._metaclasses)
        )
        return Shapes([*kept, *((shape, term("sh:targetClass"), shape) for shape in roots if self.is_class(shape))])

    def root(self, shape: Term) -> Term:
        """The nearest shape with a name of its own that has this one as a property shape."""
        seen = {shape}
        while is_anonymous(shape) and (parents := set(self.graph.subjects("sh:property", shape)) - seen):
            shape = min(parents)
            seen.add(shape)
        return shape

    @cached_property
    def mentioned(self) -> set[Term]:
        """Every IRI that could be a predicate or a class of interest."""
        return {node for s, p, o in self.graph for node in ((s,) if p in _INERT else (s, o)) if is_iri(node)}

    @property
    def is_open_ended(self) -> bool:
        return not _OPEN_ENDED.isdisjoint(self.graph.predicates)

    def targets(self, kind: str) -> Sequence[Term]:
        found = self.graph.values(kind)
        if kind == "sh:targetClass":  # SHACL §2.1.3.3: a shape that is a class targets its instances
            found += filter(self.is_class, self.graph.subjects("rdf:type"))
        return found

    def is_class(self, shape: Term) -> bool:
        return not self._metaclasses.isdisjoint(self.graph.objects(shape, "rdf:type")) and any(
            p.startswith(SH) for _, p, _ in self.graph.about(shape)
        )

    @cached_property
    def _metaclasses(self) -> set[Term]:
        found = list(terms("rdfs:Class owl:Class"))
        for name in found:
            found += (below for below in self.graph.subjects("rdfs:subClassOf", name) if below not in found)
        return set(found)

    @property
    def targeted(self) -> set[Term]:
        explicit = (shape for kind in TARGETS for shape in self.graph.subjects(kind))
        return {*explicit, *filter(self.is_class, self.graph.subjects("rdf:type"))}

    def used_by(self, shape: Term) -> list[Term]:
        """The shapes that its constraints refer to."""
        graph = self.graph
        named = (other for kind in _REFERRING for other in graph.objects(shape, kind))
        return [
            *named,
            *(other for kind in _LISTING for cell in graph.objects(shape, kind) for other in graph.items(cell)),
        ]

    def reporting(self, root: Term) -> list[Term]:
        """The shape and its property shapes, at any depth: those whose failures become results."""
        found = [root]
        for shape in found:
            found += (child for child in self.graph.objects(shape, "sh:property") if child not in found)
        return found


def is_anonymous(shape: Term) -> bool:
    return shape.startswith(_ANONYMOUS)


def named(node: Term) -> Term:
    """The IRI that stands for an anonymous shape."""
    return f"{_ANONYMOUS}{node[2:]}>" if is_blank(node) else node


def unnamed(node: Term) -> Term:
    return f"_:{node[len(_ANONYMOUS) : -1]}" if is_anonymous(node) else node
