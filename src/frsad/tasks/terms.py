"""Resolves what a user types, whether an IRI, a CURIE or a name, to the thema that is meant."""

from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from frsad.errors import NoMatchError
from frsad.model.answers.naming import COMPOUND, EQUIVALENT_NOMEN
from frsad.model.answers.resources import Kind
from frsad.model.answers.roles import Role
from frsad.model.catalogue import Catalogue
from frsad.model.name_index import Fit, Hit, NameIndex
from frsad.model.names import Name
from frsad.model.themas import Thema, node_of
from frsad.rdf.folding import fold
from frsad.rdf.terms import Term, is_blank, is_literal

_MAX_HOMONYMS = 50


@dataclass(frozen=True, slots=True)
class Candidate:
    node: Term
    name: Name | None = None  # the name that the user typed
    doubts: tuple[bool, ...] = ()  # what speaks against it, gravest first


class Terms:
    def __init__(self, catalogue: Catalogue) -> None:
        self.catalogue = catalogue
        self._graph = catalogue.graph

    @cached_property
    def index(self) -> NameIndex:
        return NameIndex(self._graph.reading)

    def by_iri(self, text: str) -> Term | None:
        """Return the resource that the text names as an IRI or a CURIE, if the data has it."""
        prefix, colon, name = text.partition(":")
        if not colon or not text.isprintable():
            return None
        namespace = self.catalogue.prefixes.namespaces.get(prefix)
        nodes = [text, f"<{text}>"]
        if namespace:
            nodes.append(f"<{namespace}{name}>")
        for node in nodes:
            if not is_literal(node) and self._graph.store.id(node):
                return node
        return None

    def candidates(self, term: str | Thema, scheme: str | None = None) -> list[Candidate]:
        """Return every thema that the term may mean, the likeliest first."""
        if isinstance(term, Thema):
            return [Candidate(node_of(term))]
        term = str(term).strip()
        if node := self.by_iri(term):
            return self._owners_of(node) or [Candidate(node)]
        hits = list(islice(self.index.search(term, worst=Fit.EXACT), _MAX_HOMONYMS))
        if not hits:
            raise self._no_such_name(term)
        self._graph.expect(hit.node for hit in hits)
        return sorted((self._candidate(hit, term, scheme) for hit in hits), key=lambda candidate: candidate.doubts)

    def one(self, term: str | Thema, scheme: str | None = None) -> Candidate:
        """Return the one thema that the term means. Exact matches of one another count as one thema."""
        best, *others = self.candidates(term, scheme)
        same = self.catalogue.same_things(best.node) if others else []
        rivals = [other for other in others if other.doubts == best.doubts and other.node not in same]
        if rivals:
            listed = "".join(f"\n  {self.catalogue.in_context(found.node)}" for found in (best, *rivals[:10]))
            raise NoMatchError(f"“{term}” names several themas; give the IRI of one:{listed}")
        return best

    def parts_of(self, nomen: Term | None) -> list[Term]:
        """Return the themas to use together for a compound nomen, in the order in which it names them."""
        if not (nomen and self._graph.reading.uses("isothes:plusUseTerm isothes:plusUse")):
            return []
        text = fold(self.catalogue.label(nomen))

        def position(part: Term) -> int:
            index = text.find(fold(self.catalogue.label(part)))
            return index if index >= 0 else len(text)

        return sorted(self.catalogue.in_order(self._graph.ends(COMPOUND, nomen)), key=position)

    def together(self, term: str | Thema, scheme: str | None = None) -> list[Candidate]:
        """Return the one thema that the term means, or all the parts of a compound."""
        best = self.candidates(term, scheme)[0]
        parts = self.parts_of(best.node)
        if not parts and best.name:
            parts = self.parts_of(best.name.nomen)
        return [Candidate(part) for part in parts] or [self.one(term, scheme)]

    def _no_such_name(self, term: str) -> NoMatchError:
        message = f"nothing is called “{term}”"
        similar = dict.fromkeys(f"“{hit.name.text}”" for hit in islice(self.index.search(term), 3))
        if similar:
            message += f"; did you mean {' or '.join(similar)}?"
        return NoMatchError(message)

    def _owners_of(self, nomen: Term) -> list[Candidate]:
        """Return the themas that a nomen names. There are none if the resource is not a nomen."""
        if self._graph.kind(nomen) is not Kind.NOMEN:
            return []
        candidates = []
        for owner in self._graph.subjects(nomen, "frsad:P2003") or self._graph.ends(EQUIVALENT_NOMEN, nomen):
            name = next((name for name in self.catalogue.names.of(owner) if name.nomen == nomen), None)
            candidates.append(Candidate(owner, name))
        return candidates

    def _is_in_scheme(self, node: Term, scheme: str) -> bool:
        return any(fold(scheme) in self.catalogue.spellings(found) for found in self._graph.schemes(node))

    def _candidate(self, hit: Hit, term: str, scheme: str | None) -> Candidate:
        names = self.catalogue.names.of(hit.node)
        name = next((name for name in names if name.text == hit.name.text and name.tag == hit.name.language), None)
        doubts = (
            self._graph.is_deprecated(hit.node),
            not self._is_in_scheme(hit.node, scheme) if scheme else False,
            name is not None and name.role is Role.PART,
            name is None or name.role.broad is not Role.PREFERRED,
            not self._graph.is_own(hit.node),
            is_blank(hit.node),
            hit.name.text != term,
        )
        return Candidate(hit.node, name, doubts)
