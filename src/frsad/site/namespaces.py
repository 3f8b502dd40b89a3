"""Works out which namespace a site stands for, and which resources get pages."""

import os
import re
from collections import Counter
from collections.abc import Iterator, Sequence

from frsad.errors import FrsadError
from frsad.model.answers.resources import Kind
from frsad.model.loaded import LoadedGraph
from frsad.rdf.prefixes import Prefixes
from frsad.rdf.terms import Literal, Term, bare, is_iri, is_literal, split_iri

CONTAINERS = (Kind.SCHEME, Kind.ONTOLOGY)
ELEMENTS = (Kind.CLASS, Kind.PROPERTY)
_THEMAS = (Kind.CONCEPT, Kind.COLLECTION, Kind.WORK, Kind.THEMA)
# The prefixes that W3C's ontologies go by, for a file that gives them none.
_CUSTOMARY_PREFIXES = {
    "csvw": "http://www.w3.org/ns/csvw#",
    "dcat": "http://www.w3.org/ns/dcat#",
    "oa": "http://www.w3.org/ns/oa#",
    "odrl": "http://www.w3.org/ns/odrl/2/",
    "org": "http://www.w3.org/ns/org#",
    "prov": "http://www.w3.org/ns/prov#",
    "qb": "http://purl.org/linked-data/cube#",
    "sosa": "http://www.w3.org/ns/sosa/",
    "ssn": "http://www.w3.org/ns/ssn/",
    "time": "http://www.w3.org/2006/time#",
    "vcard": "http://www.w3.org/2006/vcard/ns#",
}
_PREFIX = re.compile(r"[A-Za-z][A-Za-z0-9_-]*")


def root_namespace(graph: LoadedGraph) -> str:
    """Return the namespace that a scheme or ontology declares for most terms, or else the one that they share."""
    nodes = [node for node in graph.described if is_iri(node)]
    nodes = [node for node in nodes if graph.is_own(node)] or nodes
    if not nodes:
        raise FrsadError("there is nothing to publish: the input describes no resource that has an IRI")
    iris = _main_iris(graph, nodes)
    for declared in sorted(_declared(graph, nodes), key=len, reverse=True):
        if sum(iri.startswith(declared) for iri in iris) >= 0.9 * len(iris):
            return declared
    [(origin, _)] = Counter(map(_origin, iris)).most_common(1)
    shared = os.path.commonprefix([iri for iri in iris if _origin(iri) == origin])  # noqa: RUF071 (not paths)
    return split_iri(shared)[0]


def _main_iris(graph: LoadedGraph, nodes: Sequence[Term]) -> list[str]:
    """Return the IRIs of the themas or of the elements, whichever are more. W3C's elements are a last resort."""
    themas = [bare(node) for node in nodes if graph.kind(node) in _THEMAS]
    elements = [bare(node) for node in nodes if graph.kind(node) in ELEMENTS]
    own_elements = [iri for iri in elements if not iri.startswith("http://www.w3.org/")]
    return max(themas, own_elements, key=len) or elements or [bare(node) for node in nodes]


def _declared(graph: LoadedGraph, nodes: Sequence[Term]) -> set[str]:
    """Return the namespaces that schemes and ontologies name, or that their own IRIs suggest."""
    found = set()
    for node in nodes:
        if graph.kind(node) in CONTAINERS:
            found |= {bare(node).rstrip("/#") + ending for ending in "/#"}
            found.update(map(_text_or_iri, graph.values(node, "vann:preferredNamespaceUri")))
    return {namespace for namespace in found if namespace.endswith(("/", "#"))}


def with_named_prefixes(graph: LoadedGraph, prefixes: Prefixes, containers: Sequence[Term], root: str) -> Prefixes:
    """Give a namespace that has no prefix, or only the empty one, the prefix that it prefers or is known by."""
    chosen = {prefix: namespace for prefix, namespace in prefixes.namespaces.items() if prefix}
    for prefix, namespace in (*_preferred_prefixes(graph, containers, root), *_CUSTOMARY_PREFIXES.items()):
        if namespace not in chosen.values():
            chosen.setdefault(prefix, namespace)
    if "" in prefixes.namespaces and prefixes.namespaces[""] not in chosen.values():
        chosen[""] = prefixes.namespaces[""]
    return Prefixes(chosen)


def _preferred_prefixes(graph: LoadedGraph, containers: Sequence[Term], root: str) -> Iterator[tuple[str, str]]:
    """Yield each prefix that a scheme or ontology asks for with VANN, and its namespace."""
    for node in containers:
        stated = [_text_or_iri(value) for value in graph.values(node, "vann:preferredNamespaceUri")]
        namespace = next(iter(stated), root if is_home(bare(node), root) else bare(node))
        for value in graph.values(node, "vann:preferredNamespacePrefix"):
            if _PREFIX.fullmatch(_text_or_iri(value)) and namespace.endswith(("/", "#")):
                yield _text_or_iri(value), namespace


def _text_or_iri(value: Term) -> str:
    return Literal.of(value).text.strip() if is_literal(value) else bare(value)


def _origin(iri: str) -> str:
    match = re.match(r"[^:]*:(//[^/#]*[/#]?)?", iri)
    return match[0] if match else iri


def is_home(iri: str, namespace: str) -> bool:
    """Tell whether the IRI is the site itself, as a scheme at /x is if its terms are under /x/."""
    return iri in (namespace, namespace[:-1])


def is_in(iri: str, namespace: str) -> bool:
    return iri.startswith(namespace) or iri == namespace[:-1]


def published(graph: LoadedGraph, namespaces: Sequence[str]) -> list[Term]:
    """Return the resources that get a page.

    These are all that is described in the namespaces. From outside them come the vocabulary's own terms, and the
    schemes, ontologies and labelled elements that a reader would browse to.
    """

    def has_page(node: Term) -> bool:
        if any(is_in(bare(node), namespace) for namespace in namespaces):
            return True
        kind = graph.kind(node)
        if kind in ELEMENTS:
            return graph.is_own(node) or bool(graph.values(node, "rdfs:label"))
        return kind in CONTAINERS or (kind in _THEMAS and graph.is_own(node))

    return [node for node in graph.described if is_iri(node) and has_page(node)]


def with_pages(graph: LoadedGraph, terms: Sequence[Term], root: str, folders: Sequence[str]) -> dict[Term, list[Term]]:
    """Map each namespace that gets a front page to its terms, starting with the site's own.

    A hash namespace needs a page, since its terms are all fetched at one address. An element set is read as a whole.
    """
    members: dict[str, list[Term]] = {root: []}
    for namespace in folders:
        members[namespace] = [node for node in terms if bare(node).startswith(namespace) and bare(node) != namespace]
    for node in terms:
        namespace, name = split_iri(bare(node))
        if not name or namespace in folders:
            continue
        if namespace == root or namespace.endswith("#") or graph.kind(node) in ELEMENTS:
            members.setdefault(namespace, []).append(node)
    containers = {node for node in terms if graph.kind(node) in CONTAINERS}
    return {_node_for(namespace, containers): nodes for namespace, nodes in members.items()}


def _node_for(namespace: str, containers: set[Term]) -> Term:
    """Return the resource that stands for a namespace: a scheme or ontology at that address, if there is one."""
    trimmed = f"<{namespace[:-1]}>"
    whole = f"<{namespace}>"
    for node in (trimmed, whole):
        if node in containers:
            return node
    return trimmed if namespace.endswith("#") else whole
