"""The vocabulary as a site shows it: each resource's page, label and place in the order."""

import re
from collections.abc import Mapping
from dataclasses import replace

from frsad.errors import FrsadError
from frsad.model.answers.notes import NOTE
from frsad.model.answers.resources import Kind
from frsad.model.answers.roles import Role
from frsad.model.hierarchy import Hierarchy
from frsad.model.loaded import LoadedGraph
from frsad.model.names import Names, local_name
from frsad.rdf.languages import code_in, tag_for
from frsad.rdf.prefixes import Prefixes, term
from frsad.rdf.terms import Literal, Term, bare, is_blank, is_literal, split_iri
from frsad.site import homonyms, languages, namespaces
from frsad.site.addresses import HOME, Addresses, check_folders
from frsad.site.collation import likely_order, notation_key
from frsad.site.groups import Groups
from frsad.site.markup import plain_text
from frsad.site.ontology import Ontology
from frsad.site.ordering import Order
from frsad.site.pages.models import Label, Link
from frsad.site.settings import Settings
from frsad.site.words import Interface

_LANGUAGE = "dcterms:language dc:language frsadx:defaultLanguage"
_NOTATION = term("skos:notation")
_FOLLOWABLE = re.compile(r"<(https?://[^/?#]|ftp://|mailto:)", re.IGNORECASE)


class Vocabulary:
    def __init__(
        self, graph: LoadedGraph, prefixes: Prefixes, settings: Settings, titles: Mapping[str, Mapping[str, str]]
    ) -> None:
        """``titles`` has those of the publisher's pages, by name and language."""
        self.graph, self.prefixes, self.settings = graph, prefixes, settings
        self.names, self.hierarchy = Names(graph), Hierarchy(graph)
        self.ontology = Ontology(graph)
        self.namespace = settings.namespace or namespaces.root_namespace(graph)
        self.terms = namespaces.published(graph, [self.namespace, *settings.folders.values()])
        check_folders(settings.folders, self.namespace, self.terms)
        self.by_kind: dict[Kind, list[Term]] = {kind: [] for kind in Kind}
        for node in self.terms:
            self.by_kind[graph.kind(node)].append(node)
        self.members: dict[Term, list[Term]] = {}  # by scheme
        for node in self.terms:
            for scheme in graph.schemes(node):
                self.members.setdefault(scheme, []).append(node)
        self._heads: dict[Term, Term] = {}
        self.documents = self._documents()
        self.addresses = Addresses(self.namespace, dict.fromkeys([*self.documents, *self.terms]), settings.folders)

        labels = {node: self.names.labels(node) for node in self.terms if graph.kind(node) is not Kind.NOMEN}
        for node in self.documents:
            labels[node] = labels.get(node) or self.names.labels(node) or dict(titles.get(self.page_name(node), {}))
        counts = languages.used_in(labels.values())
        self.language = settings.language or languages.main_language(counts, self._declared_languages())
        self.languages = sorted({*counts, self.language})
        self.words = Interface(settings.template_folders, self.language)
        self.groups = Groups(graph, self.terms)
        self.last = {self.node_named(name, "--last") for name in settings.last}
        in_folders = (node for node in self.documents if self.page_name(node) in settings.folders)
        self._pins = dict.fromkeys(in_folders, -1) | dict.fromkeys(self.last, 1) | self._group_pins()
        self._links = {node: self._link(node, found) for node, found in labels.items()}
        self._links |= homonyms.with_hints(self._links, labels, self.language, self.curie)
        self.order = Order(self._links, self.link, list(dict.fromkeys([self.language, *self.languages])))

    def _group_pins(self) -> dict[Term, int]:
        """Groups and schemes with a notation come first in any list, in its order."""
        nodes = dict.fromkeys([*self.groups.members, *self.by_kind[Kind.SCHEME]])
        notations = {node: notation for node in nodes if (notation := self.notation(node))}
        pairs = ((notations.get(up, ""), notations[node]) for node in notations for up in self.groups.parents(node))
        scheme = next((scheme for node in notations for scheme in self.graph.schemes(node)), None)
        order = self.notation_order(scheme) or likely_order(pairs)
        ranked = sorted(notations, key=lambda node: notation_key(notations[node], order))
        return {node: rank - len(ranked) for rank, node in enumerate(ranked)}

    def notation_order(self, scheme: Term | None) -> str | None:
        """The one that the user has set."""
        names = (bare(scheme), self.short(scheme), "*") if scheme else ("*",)
        return next(filter(None, map(self.settings.notation_orders.get, names)), None)

    def node_for(self, name: str) -> Term:
        """The node that a CURIE or an IRI stands for."""
        prefix, colon, local = name.partition(":")
        is_curie = colon and prefix in self.prefixes.namespaces and not local.startswith("//")
        return f"<{self.prefixes.namespaces[prefix]}{local}>" if is_curie else f"<{name}>"

    def node_named(self, name: str, option: str) -> Term:
        if not self.has_page(node := self.node_for(name)):
            raise FrsadError(f"{option} names {name}, which is no term of this site")
        return node

    def _documents(self) -> dict[Term, list[Term]]:
        """The namespaces that get a page of their own, with their terms.

        A hash namespace needs one, since its terms are all fetched at one address; an element set is read as one.
        """
        found: dict[str, list[Term]] = {self.namespace: []}
        folders = list(self.settings.folders.values())
        for start in folders:
            found[start] = [node for node in self.terms if bare(node).startswith(start) and bare(node) != start]
        for node in self.terms:
            namespace, name = split_iri(bare(node))
            is_element = self.graph.kind(node) in namespaces.ELEMENTS
            if (
                name
                and namespace not in folders
                and (namespace.endswith("#") or is_element or namespace == self.namespace)
            ):
                found.setdefault(namespace, []).append(node)
        described = set(self.terms)

        def document(namespace: str) -> Term:
            spellings = (f"<{namespace[:-1]}>", f"<{namespace}>")
            fitting = (n for n in spellings if n in described and self.graph.kind(n) in namespaces.CONTAINERS)
            return next(fitting, spellings[0 if namespace.endswith("#") else 1])

        return {document(namespace): nodes for namespace, nodes in found.items()}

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

    def page_name(self, node: Term) -> str:
        """What the Markdown file that introduces a front page is called."""
        return self.addresses.stems[node].removesuffix(f"/{HOME}")

    def moved(self) -> dict[Term, str]:
        """The stems that terms would have without folders, and so may have been published under."""
        stems = self.addresses.stems
        before = Addresses(self.namespace, stems).stems if self.settings.folders else {}
        taken = {stem.casefold() for stem in stems.values()} if before else set()
        return {node: stem for node, stem in before.items() if stem.casefold() not in taken}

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
        return link if short == link.label.text or "://" in short else replace(link, hint=short, hint_for="")

    def curie(self, node: Term) -> str:
        """Without a prefix, what follows the site's namespace."""
        short = self.short(node)
        return short.removeprefix(self.namespace) or short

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

    def notation(self, node: Term) -> str:
        """The one to show. That of a scheme is shown only if it is a number, and not a code such as lcsh."""
        notations = () if self.settings.hide_notations else self.graph.outgoing(node).get(_NOTATION)
        text = next((Literal.of(v).text.strip() for v in notations if is_literal(v)), "") if notations else ""
        is_code = text and self.graph.kind(node) is Kind.SCHEME and node not in self.groups.members
        return "" if is_code and not text[0].isdigit() else text

    def texts(self, node: Term, curies: str) -> Label | None:
        """The first of these kinds of note that has text, in each of its languages."""
        rows = self.graph.rows(NOTE, node)
        for curie in curies.split() if rows else ():
            notes = (text for predicate, text in rows if self.graph.implies(predicate, curie))
            literals = [Literal.of(value) for value in notes if is_literal(value)]
            if found := {one.language: plain_text(one) for one in reversed(literals) if one.text.strip()}:
                return Label.of(found, self.language)
        return None

    def searchable(self, node: Term) -> list[tuple[str, str, Role]]:
        """Text, language and role of every name by which the node can be looked up."""
        names = self.names.of(node)
        found = {(name.text, name.language): name.role.broad for name in reversed(names) if name.text.strip()}
        labels = self.link(node).label.by_language()
        found |= {(text, language): Role.PREFERRED for language, text in labels.items()}
        if self.graph.kind(node) in namespaces.ELEMENTS:
            found.setdefault((local_name(node), ""), Role.IDENTIFIER)
        return [(text, language, role) for (text, language), role in found.items()]

    @property
    def listed(self) -> list[Term]:
        """What indexes and search lead to. A nomen, a note or a twin is found through its term, if it has one."""
        graph = self.graph
        holders = {holder for node in self.terms for holder in self.note_holders(node) if not self.names.labels(holder)}

        def is_found_through_another(node: Term) -> bool:
            if graph.kind(node) is Kind.NOMEN:
                return any(map(self.has_page, graph.subjects(node, "frsad:P2003")))
            return node in holders or self.ontology.element_of(node) is not None

        return [node for node in self.terms if not is_found_through_another(node)]

    def _prefix_of(self, namespace: Term) -> str:
        """What a namespace without a title goes by, unless it is the site's own."""
        if self.addresses.stems[namespace] == HOME:
            return ""
        return next(iter(self.prefixes.of([bare(namespace), bare(namespace) + "#"])), "")

    def _link(self, node: Term, labels: dict[str, str]) -> Link:
        href = self.addresses.href(node)
        fallback = local_name(node) if is_blank(node) or (href and node not in self.documents) else self.short(node)
        prefix = "" if labels or node not in self.documents else self._prefix_of(node)
        if prefix or fallback.endswith(":"):
            fallback = prefix or bare(node)
        label = Label.of(labels, self.language) if labels else Label(fallback, "")
        # An undescribed IRI in the site's own namespace would be a broken link.
        is_external = href is None and bool(_FOLLOWABLE.match(node)) and not bare(node).startswith(self.namespace)
        notation = self.notation(node)
        return Link(
            label,
            bare(node) if is_external else href,
            is_external,
            "" if label.text.startswith(notation) else notation,
            self.graph.is_deprecated(node),
            bare(node) if prefix else "",
            pin=2 if self.ontology.element_of(node) else self._pins.get(node, 0),
        )
