"""Works out which namespace a site stands for, and which resources get pages."""

import os
import re
from collections import Counter
from collections.abc import Sequence

from frsad.errors import FrsadError
from frsad.model.answers.resources import Kind
from frsad.model.loaded import LoadedGraph
from frsad.rdf.terms import Literal, Term, bare, is_iri, is_literal, split_iri

CONTAINERS = (Kind.SCHEME, Kind.ONTOLOGY)
ELEMENTS = (Kind.CLASS, Kind.PROPERTY)
_THEMAS = (Kind.CONCEPT, Kind.COLLECTION, Kind.WORK, Kind.THEMA)


def root_namespace(graph: LoadedGraph) -> str:
    """The namespace that a scheme or ontology declares for most of the terms, or else the one that they share."""
    iris = [node for node in graph.described if is_iri(node)]
    iris = [node for node in iris if graph.is_own(node)] or iris
    if not iris:
        raise FrsadError("there is nothing to publish: the input describes no resource that has an IRI")
    groups = [[bare(node) for node in iris if graph.kind(node) in kinds] for kinds in (_THEMAS, ELEMENTS)]
    groups[1] = [iri for iri in groups[1] if not iri.startswith("http://www.w3.org/")] or groups[1] * (not groups[0])
    terms = max(groups, key=len) or [bare(node) for node in iris]
    for declared in sorted(_declared(graph, iris), key=len, reverse=True):
        if sum(iri.startswith(declared) for iri in terms) >= 0.9 * len(terms):
            return declared
    [(origin, _)] = Counter(map(_origin, terms)).most_common(1)
    shared = os.path.commonprefix([iri for iri in terms if _origin(iri) == origin])  # noqa: RUF071 (not paths)
    return split_iri(shared)[0]


def _declared(graph: LoadedGraph, iris: Sequence[Term]) -> set[str]:
    found = set()
    for node in iris:
        if graph.kind(node) in CONTAINERS:
            found |= {bare(node).rstrip("/#") + ending for ending in "/#"}
            for value in graph.values(node, "vann:preferredNamespaceUri"):
                found.add(Literal.of(value).text if is_literal(value) else bare(value))
    return {namespace for namespace in found if namespace.endswith(("/", "#"))}


def _origin(iri: str) -> str:
    match = re.match(r"[^:]*:(//[^/#]*[/#]?)?", iri)
    return match[0] if match else iri


def is_home(iri: str, namespace: str) -> bool:
    """A scheme at /x with its terms under /x/ is the site itself."""
    return iri in (namespace, namespace[:-1])


def is_in(iri: str, namespace: str) -> bool:
    return iri.startswith(namespace) or iri == namespace[:-1]


def published(graph: LoadedGraph, namespaces: Sequence[str]) -> list[Term]:
    """Everything described in the namespaces, and from outside them the own terms and what a reader would browse to."""

    def has_page(node: Term) -> bool:
        if any(is_in(bare(node), namespace) for namespace in namespaces):
            return True
        kind = graph.kind(node)
        if kind in ELEMENTS:
            return graph.is_own(node) or bool(graph.values(node, "rdfs:label"))
        return kind in CONTAINERS or (kind in _THEMAS and graph.is_own(node))

    return [node for node in graph.described if is_iri(node) and has_page(node)]
