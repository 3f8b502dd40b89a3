"""Makes entries of the themas that statements describe."""

from collections.abc import Iterator, Mapping

from frsad.formats.marc import keys, schemes
from frsad.formats.marc.successors import Successor
from frsad.messages import clip
from frsad.model.answers.links import PARENT
from frsad.model.answers.resources import THEMAS, Kind
from frsad.model.answers.roles import Role
from frsad.model.catalogue import Catalogue
from frsad.model.entries.entry import AuthorityEntry, Thesaurus, thesaurus_of
from frsad.model.graph import TYPE
from frsad.model.headings import Heading
from frsad.model.names import Name
from frsad.rdf.prefixes import term, terms
from frsad.rdf.terms import Term, bare, is_iri, is_literal, text_and_tag

# The kinds of heading, as the last two digits of their tags, that a type of thema allows.
_KINDS_BY_TYPE: Mapping[str, tuple[str, ...]] = {
    "person": ("00",),
    "family": ("00",),
    "corporate body": ("10",),
    "meeting": ("11",),
    "work": ("30", "00", "10", "11"),
    "event": ("47", "50"),
    "period": ("48",),
    "topic": ("50",),
    "place": ("51",),
    "genre or form": ("55",),
    "medium of performance": ("62",),
    "subdivision": ("80",),
}
_KINDS_BY_CLASS: Mapping[str, tuple[str, ...]] = {
    "lrmer:E7 madsrdf:PersonalName rdac:C10008 madsrdf:FamilyName": ("00",),
    "rdac:C10005 madsrdf:CorporateName": ("10", "11"),
    "madsrdf:ConferenceName": ("11",),
    "lrmer:E2 lrmer:E3 madsrdf:Title madsrdf:NameTitle": ("30", "00", "10", "11"),
    "lrmer:E11 madsrdf:Temporal": ("48",),
    "madsrdf:Topic": ("50",),
    "lrmer:E10 madsrdf:Geographic": ("51",),
    "madsrdf:GenreForm": ("55",),
}
_COLLECTION = term("madsrdf:isMemberOfMADSCollection")
_SCHEME_CODES = terms("skos:notation vann:preferredNamespacePrefix")
_HEADING_ROLES = (Role.AUTHORIZED, Role.PREFERRED, Role.OTHER)
MATCHED_ROLES = (*_HEADING_ROLES, Role.VARIANT, Role.HIDDEN)


class EntryReader:
    """Reads entries out of a catalogue."""

    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue = catalogue
        self._graph = catalogue.graph
        below = self._graph.semantics.below
        self._kinds_by_class = [(below(classes), kinds) for classes, kinds in _KINDS_BY_CLASS.items()]
        self._has_marc_keys = keys.MARC_KEY in self._graph.semantics.predicates

    def entries(self, nodes: list[Term]) -> Iterator[AuthorityEntry]:
        self._graph.expect(nodes)
        names = {node: self._catalogue.names.of(node) for node in nodes}
        if self._has_marc_keys:
            self._graph.expect([*nodes, *(name.nomen for found in names.values() for name in found if name.nomen)])
        for node in nodes:
            yield self._entry(node, names[node])

    def _entry(self, node: Term, names: list[Name]) -> AuthorityEntry:
        graph = self._graph
        iri = bare(node)
        is_retired = graph.is_deprecated(node)
        is_thema = graph.kind(node) in THEMAS or (is_retired and graph.kind(node) is Kind.RESOURCE)  # it lost its class
        known = schemes.known(iri)
        entry = AuthorityEntry(
            iri,
            known[1] if known else node,
            self.thesaurus_of(node),
            kinds=self.kinds_of(node),
            is_retired=is_retired,
            successors=[self._successor(other) for other in graph.successors(node)] if is_retired else (),
            number=schemes.control_number(iri),
            is_own=is_thema and graph.is_own(node),
        )
        is_subdivision = entry.kinds == ("80",) or self._is_only_subdivision(node)
        # A preferred name that stands beside an authorized access point lacks what tells it apart, and is left out.
        best_role = min((name.role for name in names if name.role in _HEADING_ROLES), default=None)
        for name in names:
            is_authorized = name.role is best_role
            if name.text.strip() and (is_authorized or name.role in (Role.VARIANT, Role.HIDDEN)):
                heading = self.heading_of(node, name)
                entry.add(heading, name.language.lower(), is_authorized=is_authorized, is_subdivision=is_subdivision)
        return entry

    def thesaurus_of(self, node: Term) -> Thesaurus:
        scheme_nodes = self._graph.schemes(node)
        return thesaurus_of(bare(node), self._codes_of(scheme_nodes), map(bare, scheme_nodes))

    def _codes_of(self, scheme_nodes: list[Term]) -> Iterator[str]:
        for scheme in scheme_nodes:
            for predicate in _SCHEME_CODES:
                for value in filter(is_literal, self._graph.values(scheme, predicate)):
                    yield schemes.source(text_and_tag(value)[0])[0]

    def _successor(self, node: Term) -> Successor:
        if is_iri(node):
            return Successor(identifier=bare(node))
        return Successor(next(iter(self._catalogue.names.labels(node).values()), ""))

    def kinds_of(self, node: Term) -> tuple[str, ...]:
        """Return the kinds of heading that a thema may have. A type of thema outweighs a class."""
        for value in self._graph.values(node, "frsad:P3001"):
            if kinds := _KINDS_BY_TYPE.get(self._catalogue.label(value).lower()):
                return kinds
        classes = self._graph.outgoing(node).get(TYPE, ())
        found = (kind for below, kinds in self._kinds_by_class if not below.isdisjoint(classes) for kind in kinds)
        return tuple(dict.fromkeys(found))

    def _is_only_subdivision(self, node: Term) -> bool:
        """Tell a subdivision's record in the Library of Congress's MADS, where only its collections show it."""
        collections = self._graph.outgoing(node).get(_COLLECTION, ())
        is_heading = any(collection.endswith("AuthorizedHeadings>") for collection in collections)
        return not is_heading and any(collection.endswith("Subdivisions>") for collection in collections)

    def heading_of(self, node: Term, name: Name) -> Heading:
        """Return a name as a heading, with its subfield codes if a ``bflc:marcKey`` spells the same words."""
        heading = Heading.from_text(name.text)
        holders = filter(None, (name.nomen, node)) if self._has_marc_keys else ()
        for holder in holders:
            for value in filter(is_literal, self._graph.outgoing(holder).get(keys.MARC_KEY, ())):
                coded = Heading.from_authority_field(keys.field_of(text_and_tag(value)[0]))
                if coded.elements and coded.key == heading.key:
                    return coded
        return heading

    def contexts(self, nodes: list[Term], language: str) -> dict[Term, list[str]]:
        """Map themas to a few facts that tell them from their homonyms."""
        self._graph.expect_along(PARENT, nodes, 1)
        return {node: self._context_of(node, language) for node in nodes}

    def _context_of(self, node: Term, language: str) -> list[str]:
        catalogue = self._catalogue
        parents = [f"under {catalogue.label(parent, language)}" for parent in catalogue.hierarchy.parents(node)[:2]]
        notes = [*self._graph.values(node, "skos:definition"), *self._graph.values(node, "skos:scopeNote")]
        notes.sort(key=lambda note: not is_literal(note) or text_and_tag(note)[1] != language)
        return [*parents, *(clip(catalogue.in_words(note, language), 100) for note in notes[:1])]
