"""The vocabulary as a site shows it: each resource's page, label and place in the order."""

import re
from collections.abc import Iterable
from dataclasses import replace

from frsad.model.answers.notes import NOTE
from frsad.model.answers.resources import Kind
from frsad.model.answers.roles import Role
from frsad.model.hierarchy import Hierarchy
from frsad.model.loaded import LoadedGraph
from frsad.model.names import Names, local_name
from frsad.rdf.languages import code_in, tag_for
from frsad.rdf.prefixes import Prefixes, term
from frsad.rdf.terms import Literal, Term, bare, is_blank, is_literal, split_iri
from frsad.site import languages, namespaces
from frsad.site.addresses import Addresses
from frsad.site.collation import Collator
from frsad.site.markup import plain_text
from frsad.site.ontology import Ontology
from frsad.site.pages.models import Label, Link
from frsad.site.settings import Settings
from frsad.site.words import Words

_LANGUAGE = "dcterms:language dc:language frsadx:defaultLanguage"
_FOLLOWABLE = re.compile(r"<(https?://[^/?#]|ftp://|mailto:)", re.IGNORECASE)


class Vocabulary:
    def __init__(self, graph: LoadedGraph, prefixes: Prefixes, settings: Settings, collator: Collator) -> None:
        self.graph, self.prefixes, self.settings = graph, prefixes, settings
        self.names, self.hierarchy = Names(graph), Hierarchy(graph)
        self.ontology = Ontology(graph)
        self.namespace = settings.namespace or namespaces.root_namespace(graph)
        self.terms = namespaces.published(graph, self.namespace)
        self.by_kind: dict[Kind, list[Term]] = {kind: [] for kind in Kind}
        for node in self.terms:
            self.by_kind[graph.kind(node)].append(node)
        self.members: dict[Term, list[Term]] = {}  # by scheme
        for node in self.terms:
            for scheme in graph.schemes(node):
                self.members.setdefault(scheme, []).append(node)
        self._heads: dict[Term, Term] = {}
        self.documents = self._documents()
        self.addresses = Addresses(self.namespace, dict.fromkeys([*self.documents, *self.terms]))

        labels = {node: self.names.labels(node) for node in self.terms if graph.kind(node) is not Kind.NOMEN}
        counts = languages.used_in(labels.values())
        self.language = settings.language or languages.main_language(counts, self._declared_languages())
        self.languages = sorted({*counts, self.language})
        self.words = Words(settings.template_folders, self.language)
        self._links = {node: self._link(node, found) for node, found in labels.items()}
        keys = collator.keys([link.label.text for link in self._links.values()], self.language)
        self._ranks = {node: rank for rank, (_, node) in enumerate(sorted(zip(keys, self._links, strict=True)))}

    def _documents(self) -> dict[Term, list[Term]]:
        """The namespaces that get a page of their own, with their terms.

        A hash namespace needs one, since its terms are all fetched at one address; an element set is read as one.
        """
        found: dict[str, list[Term]] = {self.namespace: []}
        for node in self.terms:
            namespace, name = split_iri(bare(node))
            is_element = self.graph.kind(node) in namespaces.ELEMENTS
            if name and (namespace.endswith("#") or is_element or namespace == self.namespace):
                found.setdefault(namespace, []).append(node)
        described = set(self.terms)

        def node_for(namespace: str) -> Term:
            spellings = (f"<{namespace[:-1]}>", f"<{namespace}>")
            fitting = (n for n in spellings if n in described and self.graph.kind(n) in namespaces.CONTAINERS)
            return next(fitting, spellings[0 if namespace.endswith("#") else 1])

        return {node_for(namespace): nodes for namespace, nodes in found.items()}

    def _declared_languages(self) -> set[str]:
        containers = (node for kind in namespaces.CONTAINERS for node in self.by_kind[kind] if self.graph.is_own(node))
        values = (v for node in containers for curie in _LANGUAGE.split() for v in self.graph.values(node, curie))
        return {tag for value in values if (tag := tag_for(code_in(value)))}

    def contents(self, node: Term) -> list[Term]:
        """The terms of a scheme, an ontology or a namespace."""
        defined = filter(self.has_page, self.graph.subjects(node, "rdfs:isDefinedBy"))
        return list(dict.fromkeys([*self.documents.get(node, ()), *self.members.get(node, ()), *defined]))

    def note_holders(self, node: Term) -> dict[Term, set[Term]]:
        """The resources that stand for the node's notes, each with the texts that the model finds in it."""
        graph = self.graph
        if not (notes := set(graph.rows(NOTE, node))):
            return {}
        texts, stated = {text for _, text in notes}, graph.outgoing(node)
        links = ((p, value) for p in sorted({p for p, _ in notes}) for value in stated.get(p, ()))
        holders = (value for p, value in links if (p, value) not in notes)
        return {node: {o for values in graph.outgoing(node).values() for o in values} & texts for node in holders}

    def has_page(self, node: Term) -> bool:
        return node in self.addresses.stems

    def link(self, node: Term) -> Link:
        if link := self._links.get(node):
            return link
        link = self._link(node, self.names.labels(node))
        if self.graph.kind(node) is not Kind.NOMEN:  # there are many, and each is linked once or twice
            self._links[node] = link
        return link

    def link_with_curie(self, node: Term) -> Link:
        link, short = self.link(node), self.short(node)
        return link if short == link.label.text or "://" in short else replace(link, hint=short)

    def short(self, node: Term) -> str:
        return bare(self.prefixes.shorten(node))

    def plain(self, value: Term) -> str:
        return Literal.of(value).text if is_literal(value) else self.link(value).label.text

    def list_head(self, cell: Term) -> Term:
        """The first cell of the list that this one is in."""
        trail: dict[Term, None] = {}
        while cell not in self._heads and cell not in trail:
            trail[cell] = None
            cell = next(iter(self.graph.incoming(cell).get(term("rdf:rest"), ())), cell)
        head = self._heads.get(cell, cell)
        self._heads.update(dict.fromkeys(trail, head))
        return head

    def in_order(self, nodes: Iterable[Term]) -> list[Term]:
        last = len(self._ranks)
        return sorted(nodes, key=lambda node: (self._ranks.get(node, last), node))

    def notation(self, node: Term) -> str:
        notations = self.graph.outgoing(node).get(term("skos:notation"), ())
        return next((Literal.of(value).text for value in notations if is_literal(value)), "")

    def texts(self, node: Term, curies: str) -> Label | None:
        """The first of these kinds of note that has text, in each of its languages."""
        for curie in curies.split():
            notes = (text for predicate, text in self.graph.rows(NOTE, node) if self.graph.implies(predicate, curie))
            literals = [Literal.of(value) for value in notes if is_literal(value)]
            if found := {one.language: plain_text(one) for one in reversed(literals) if one.text.strip()}:
                return Label.of(found, self.language)
        return None

    def searchable(self, node: Term) -> list[tuple[str, str, Role]]:
        """Text, language and role of every name by which the node can be looked up."""
        names = self.names.of(node)
        found = {(name.text, name.language): name.role.broad for name in reversed(names) if name.text.strip()}
        labels = self.names.labels(node) or {"": self.link(node).label.text}
        found |= {(text, language): Role.PREFERRED for language, text in labels.items()}
        if self.graph.kind(node) in namespaces.ELEMENTS:
            found.setdefault((local_name(node), ""), Role.IDENTIFIER)
        return [(text, language, role) for (text, language), role in found.items()]

    @property
    def listed(self) -> list[Term]:
        """What indexes and search lead to. A nomen is found through its thema, unless it names none."""
        graph = self.graph
        return [
            n
            for n in self.terms
            if graph.kind(n) is not Kind.NOMEN or not any(map(self.has_page, graph.subjects(n, "frsad:P2003")))
        ]

    def _link(self, node: Term, labels: dict[str, str]) -> Link:
        href = self.addresses.href(node)
        fallback = local_name(node) if is_blank(node) or (href and node not in self.documents) else self.short(node)
        if fallback.endswith(":"):  # a bare prefix says nothing
            fallback = bare(node)
        label = Label.of(labels, self.language) if labels else Label(fallback, "")
        # An undescribed IRI in the site's own namespace would be a broken link.
        is_external = href is None and bool(_FOLLOWABLE.match(node)) and not bare(node).startswith(self.namespace)
        notation = self.notation(node) if self.graph.kind(node) is not Kind.SCHEME else ""
        return Link(
            label,
            bare(node) if is_external else href,
            is_external,
            "" if label.text.startswith(notation) else notation,
            self.graph.is_deprecated(node),
        )
