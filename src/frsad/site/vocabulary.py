"""The vocabulary as a site shows it: each resource's page, label and place in the order."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import chain

from frsad.errors import FrsadError
from frsad.model.answers.notes import NOTE
from frsad.model.answers.resources import Kind
from frsad.model.answers.roles import Role
from frsad.model.hierarchy import Hierarchy
from frsad.model.loaded import LoadedGraph
from frsad.model.names import Names, local_name
from frsad.rdf.languages import code_in, tag_for
from frsad.rdf.prefixes import Prefixes, term
from frsad.rdf.terms import Literal, Term, bare, is_blank, is_literal
from frsad.site import homonyms, languages, namespaces
from frsad.site.addresses import HOME, Addresses, check_folders
from frsad.site.collation import likely_order, notation_key
from frsad.site.groups import Groups
from frsad.site.history.record import GoneTerm
from frsad.site.markup import plain_text
from frsad.site.ontology import Ontology
from frsad.site.ordering import Order
from frsad.site.pages.models import Label, Link
from frsad.site.settings import Settings
from frsad.site.signatures import PropertySignatures
from frsad.site.translations import Translator

DEFINITIONS = "skos:definition rdfs:comment dcterms:description dc:description skos:scopeNote"
_LANGUAGE_PROPERTIES = ("dcterms:language", "dc:language", "frsadx:defaultLanguage")
_NOTATION = term("skos:notation")
_FOLLOWABLE = re.compile(r"<(https?://[^/?#]|ftp://|mailto:)", re.IGNORECASE)
# A list is sorted by pin before label. Most terms have the pin 0, and deprecated ones come last.
_FOLDER_PIN = -1
_LAST_PIN = 1
_FORM_PIN = 2
_FEW_CLASSES = 24

SearchNames = Mapping[Term, list[tuple[str, str, Role]]]  # the text, language and role of each name


class Vocabulary:
    def __init__(
        self,
        graph: LoadedGraph,
        prefixes: Prefixes,
        settings: Settings,
        page_titles: Mapping[str, Mapping[str, str]],
        gone: Mapping[Term, GoneTerm],
    ) -> None:
        """``page_titles`` has the titles of the publisher's Markdown pages, by name and language."""
        self.graph = graph
        self.settings = settings
        self.gone = gone  # these have addresses, but are in no list
        self.names = Names(graph)
        self.hierarchy = Hierarchy(graph)
        self.ontology = Ontology(graph)
        self.signatures = PropertySignatures(graph, self.ontology)
        self._list_heads: dict[Term, Term] = {}

        self.namespace = settings.namespace or namespaces.root_namespace(graph)
        self.terms = namespaces.published(graph, [self.namespace, *settings.folders.values()])
        check_folders(settings.folders, self.namespace, self.terms)
        self.by_kind: dict[Kind, list[Term]] = {kind: [] for kind in Kind}
        self._by_scheme: dict[Term, list[Term]] = {}
        for node in self.terms:
            self.by_kind[graph.kind(node)].append(node)
            for scheme in graph.schemes(node):
                self._by_scheme.setdefault(scheme, []).append(node)
        self.prefixes = namespaces.with_named_prefixes(graph, prefixes, self._containers(), self.namespace)
        self._namespaces = prefixes.namespaces | self.prefixes.namespaces  # with the empty prefix, which users may type
        self.namespace_pages = namespaces.with_pages(graph, self.terms, self.namespace, list(settings.folders.values()))
        self.front_pages = dict.fromkeys([*self.namespace_pages, *self._containers()])
        # In one order, so that of two terms that would share a file name the same one has it after either is gone.
        with_address = sorted([*self.terms, *gone]) if gone else self.terms
        self.addresses = Addresses(
            self.namespace, dict.fromkeys([*self.namespace_pages, *with_address]), settings.folders
        )

        labels = self._labels(page_titles)
        counts = languages.count_terms(labels.values())
        self.language = settings.language or languages.main_language(counts, self._declared_languages())
        self.languages = sorted({*counts, self.language})
        self.translator = Translator(settings.template_folders, self.language)

        self.groups = Groups(graph, self.terms)
        self.last = self._last_terms()
        self._pins = dict.fromkeys(filter(self.is_folder, self.namespace_pages), _FOLDER_PIN)
        for members in self.namespace_pages.values():
            main = self.main_classes(members)
            self._pins |= {node: pin for pin, node in enumerate(main, start=-len(main))}
        self._pins |= dict.fromkeys(self.last, _LAST_PIN)
        self._pins |= self._group_pins()
        self._links = {node: self._make_link(node, by_language) for node, by_language in labels.items()}
        self._links |= homonyms.with_hints(self._links, labels, self.language, self.curie)
        self.order = Order(self._links, self.link, list(dict.fromkeys([self.language, *self.languages])))

    def _containers(self) -> list[Term]:
        return [node for kind in namespaces.CONTAINERS for node in self.by_kind[kind]]

    def _labels(self, page_titles: Mapping[str, Mapping[str, str]]) -> dict[Term, dict[str, str]]:
        """Map each term but the nomens to its labels. A namespace without any takes the title of its introduction."""
        labels = {node: self.names.labels(node) for node in self.terms if self.graph.kind(node) is not Kind.NOMEN}
        for node in self.namespace_pages:
            labels[node] = self.names.labels(node) or dict(page_titles.get(self.page_name(node), {}))
        return labels

    def _declared_languages(self) -> set[str]:
        declared = set()
        for node in filter(self.graph.is_own, self._containers()):
            for curie in _LANGUAGE_PROPERTIES:
                for value in self.graph.values(node, curie):
                    if tag := tag_for(code_in(value)):
                        declared.add(tag)
        return declared

    def _last_terms(self) -> set[Term]:
        for name in self.settings.last:
            if not self.has_page(self.expand(name)):
                raise FrsadError(f"--last names {name}, which is not a term of this site")
        return set(map(self.expand, self.settings.last))

    def main_classes(self, members: Iterable[Term]) -> list[Term]:
        """Return the classes to start with, if there are too many among the members to take in at a glance."""
        classes = [node for node in members if self.graph.kind(node) is Kind.CLASS and node not in self.last]
        return self.signatures.main_classes(classes) if len(classes) > _FEW_CLASSES else []

    def _group_pins(self) -> dict[Term, int]:
        """Pin the groups and schemes that have a notation to the start of any list, in notation order."""
        notations = {}
        for node in (*self.groups.members, *self.by_kind[Kind.SCHEME]):
            if notation := self.notation(node):
                notations[node] = notation
        schemes = (scheme for node in notations for scheme in self.graph.schemes(node))
        order = self.notation_order(next(schemes, None)) or likely_order(
            (notations.get(parent, ""), notations[node]) for node in notations for parent in self.groups.parents(node)
        )
        ranked = sorted(notations, key=lambda node: notation_key(notations[node], order))
        return {node: pin for pin, node in enumerate(ranked, start=-len(ranked))}

    def notation_order(self, scheme: Term | None) -> str | None:
        """Return the order that the user has set for a scheme's notations, if any."""
        orders = self.settings.notation_orders
        if scheme is None:
            return orders.get("*")
        return orders.get(bare(scheme)) or orders.get(self.shorten(scheme)) or orders.get("*")

    def expand(self, name: str) -> Term:
        """Return the node that a CURIE or an IRI stands for."""
        prefix, colon, local = name.partition(":")
        if colon and prefix in self._namespaces and not local.startswith("//"):
            return f"<{self._namespaces[prefix]}{local}>"
        return f"<{name}>"

    def shorten(self, node: Term) -> str:
        """Return the node's CURIE, or else its whole IRI."""
        return bare(self.prefixes.shorten(node))

    def curie(self, node: Term) -> str:
        """Return the node's CURIE, or else what follows the site's namespace in its IRI."""
        short = self.shorten(node)
        return short.removeprefix(self.namespace) or short

    def contents(self, node: Term) -> list[Term]:
        """Return the terms of a scheme, an ontology or a namespace."""
        defined = filter(self.has_page, self.graph.subjects(node, "rdfs:isDefinedBy"))
        return list(dict.fromkeys([*self.namespace_pages.get(node, ()), *self._by_scheme.get(node, ()), *defined]))

    def has_page(self, node: Term) -> bool:
        return node in self.addresses.stems and node not in self.gone

    def page_name(self, node: Term) -> str:
        """Return the name of the Markdown file that would introduce a front page."""
        return self.addresses.stems[node].removesuffix(f"/{HOME}")

    def is_folder(self, node: Term) -> bool:
        """Tell whether the node is a namespace that ``--folder`` names."""
        return self.page_name(node) in self.settings.folders

    def link(self, node: Term) -> Link:
        if link := self._links.get(node):
            return link
        link = self._make_link(node, dict(self.gone[node].labels) if node in self.gone else self.names.labels(node))
        if self.graph.kind(node) is not Kind.NOMEN:  # there are many, and each is linked once or twice
            self._links[node] = link
        return link

    def link_with_curie(self, node: Term) -> Link:
        link = self.link(node)
        short = self.shorten(node)
        if short == link.label.text or "://" in short:
            return link
        return replace(link, hint=short, hint_for="")

    def _make_link(self, node: Term, labels: dict[str, str]) -> Link:
        href = self.addresses.href(node)
        hint = ""
        if labels:
            label = Label.of({tag: text.strip() for tag, text in labels.items()}, self.language)
        elif prefix := self._namespace_prefix(node):
            label = Label(prefix, "")
            hint = bare(node)
        else:
            label = Label(self._name_from_iri(node), "")
        # An undescribed IRI in the site's own namespace would be a broken link.
        is_external = href is None and bool(_FOLLOWABLE.match(node)) and not bare(node).startswith(self.namespace)
        notation = self.notation(node)
        is_deprecated = self.graph.is_deprecated(node) or node in self.gone
        pin = _LAST_PIN if is_deprecated else 0
        return Link(
            label,
            href=bare(node) if is_external else href,
            is_external=is_external,
            notation="" if label.text.startswith(notation) else notation,
            is_deprecated=is_deprecated,
            hint=hint,
            pin=_FORM_PIN if self.ontology.element_of(node) else self._pins.get(node, pin),
        )

    def _namespace_prefix(self, node: Term) -> str:
        """Return the prefix of a namespace that has a page, unless it is the site's own."""
        if node not in self.namespace_pages or self.addresses.stems[node] == HOME:
            return ""
        return next(iter(self.prefixes.of([bare(node), bare(node) + "#"])), "")

    def _name_from_iri(self, node: Term) -> str:
        if is_blank(node) or (self.has_page(node) and node not in self.namespace_pages):
            name = local_name(node)
        else:
            name = self.shorten(node)
        return bare(node) if name.endswith(":") else name

    def notation(self, node: Term) -> str:
        """Return the notation to show. A scheme's is shown only if it is a number, and not a code such as lcsh."""
        notations = self.graph.outgoing(node).get(_NOTATION)
        if not notations or self.settings.hide_notations:
            return ""
        text = next((Literal.of(value).text.strip() for value in notations if is_literal(value)), "")
        is_scheme = self.graph.kind(node) is Kind.SCHEME and node not in self.groups.members
        if is_scheme and not text[:1].isdigit():
            return ""
        return text

    def first_note(self, node: Term, curies: str) -> Label | None:
        """Return the first of these kinds of note that has any text, in each of its languages."""
        notes = self.graph.rows(NOTE, node)
        if not notes:
            return None
        for curie in curies.split():
            values = [value for predicate, value in notes if self.graph.implies(predicate, curie)]
            literals = [Literal.of(value) for value in values if is_literal(value)]
            # Reversed, so that the first note in each language wins.
            texts = {literal.language: plain_text(literal) for literal in reversed(literals) if literal.text.strip()}
            if texts:
                return Label.of(texts, self.language)
        return None

    def note_resources(self, node: Term) -> dict[Term, set[Term]]:
        """Map each of the node's notes that is a resource to the texts that the model finds in it."""
        graph = self.graph
        notes = set(graph.rows(NOTE, node))
        if not notes:
            return {}
        texts = {text for _, text in notes}
        stated = graph.outgoing(node)
        resources = {}
        for predicate in sorted({predicate for predicate, _ in notes}):
            for value in stated.get(predicate, ()):
                if (predicate, value) not in notes:
                    resources[value] = texts.intersection(chain.from_iterable(graph.outgoing(value).values()))
        return resources

    def list_head(self, cell: Term) -> Term:
        """Return the first cell of the RDF list that this cell is in."""
        visited: set[Term] = set()
        while cell not in self._list_heads and cell not in visited:
            visited.add(cell)
            cell = next(iter(self.graph.incoming(cell).get(term("rdf:rest"), ())), cell)
        head = self._list_heads.get(cell, cell)
        self._list_heads.update(dict.fromkeys(visited, head))
        return head

    def search_names(self) -> SearchNames:
        """Map each term that the indexes and search lead to, to every name by which it can be looked up.

        A nomen, a note, or an element's object or datatype form is left out if it can be found through its term.
        """
        graph = self.graph
        notes = {note for node in self.terms for note in self.note_resources(node) if not self.names.labels(note)}

        def is_found_through_another(node: Term) -> bool:
            if graph.kind(node) is Kind.NOMEN:
                return any(map(self.has_page, graph.subjects(node, "frsad:P2003")))
            return node in notes or self.ontology.element_of(node) is not None

        return {node: self._search_names_of(node) for node in self.terms if not is_found_through_another(node)}

    def names_of_gone(self) -> SearchNames:
        """Map each term that is gone, and has no new IRI, to its last labels."""
        return {
            node: self._search_names_of(node) for node, gone in self.gone.items() if gone.labels and not gone.leads_to
        }

    def _search_names_of(self, node: Term) -> list[tuple[str, str, Role]]:
        names = self.names.of(node)
        roles = {(name.text.strip(), name.language): name.role.broad for name in reversed(names) if name.text.strip()}
        for language, text in self.link(node).label.by_language().items():
            roles[text, language] = Role.PREFERRED
        if self.graph.kind(node) in namespaces.ELEMENTS:
            roles.setdefault((local_name(node), ""), Role.IDENTIFIER)
        return [(text, language, role) for (text, language), role in roles.items()]
