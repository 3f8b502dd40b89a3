"""From what a user types, an IRI, a CURIE or a name, to the thema that is meant."""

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

_HOMONYMS = 50


@dataclass(frozen=True, slots=True)
class Candidate:
    node: Term
    name: Name | None = None  # the one that the term spells
    doubts: tuple[bool, ...] = ()  # what speaks against it, gravest first


class Terms:
    def __init__(self, catalogue: Catalogue) -> None:
        self.catalogue, self._graph = catalogue, catalogue.graph

    @cached_property
    def index(self) -> NameIndex:
        return NameIndex(self._graph.reading)

    def by_iri(self, text: str) -> Term | None:
        prefix, colon, name = text.partition(":")
        if not colon or not text.isprintable():
            return None
        namespace = self.catalogue.prefixes.namespaces.get(prefix)
        spellings = [text, f"<{text}>", *([f"<{namespace}{name}>"] if namespace else [])]
        return next((node for node in spellings if not is_literal(node) and self._graph.store.id(node)), None)

    def candidates(self, term: str | Thema, scheme: str | None = None) -> list[Candidate]:
        """Every thema that the term may mean, the likeliest first."""
        if isinstance(term, Thema):
            return [Candidate(node_of(term))]
        term = str(term).strip()
        if node := self.by_iri(term):
            return self._named_by(node) or [Candidate(node)]
        hits = list(islice(self.index.search(term, worst=Fit.EXACT), _HOMONYMS))
        if not hits:
            near = " or ".join(dict.fromkeys(f"“{hit.name.text}”" for hit in islice(self.index.search(term), 3)))
            raise NoMatchError(f"nothing is called “{term}”" + (f"; did you mean {near}?" if near else ""))
        self._graph.expect(hit.node for hit in hits)
        return sorted((self._judged(hit, term, scheme) for hit in hits), key=lambda candidate: candidate.doubts)

    def one(self, term: str | Thema, scheme: str | None = None) -> Candidate:
        """Exact matches of one another count as one thema."""
        best, *others = self.candidates(term, scheme)
        same = self.catalogue.same_things(best.node) if others else []
        if rivals := [other for other in others if other.doubts == best.doubts and other.node not in same]:
            listed = "".join(f"\n  {self.catalogue.in_context(found.node)}" for found in (best, *rivals[:10]))
            raise NoMatchError(f"“{term}” names several themas; give the IRI of one:{listed}")
        return best

    def parts_of(self, nomen: Term | None) -> list[Term]:
        """The themas to use together for a compound nomen, in the order in which it names them."""
        if not (nomen and self._graph.reading.uses("isothes:plusUseTerm isothes:plusUse")):
            return []
        text, label = fold(self.catalogue.label(nomen)), self.catalogue.label
        parts = self.catalogue.in_order(self._graph.ends(COMPOUND, nomen))
        return sorted(parts, key=lambda part: text.find(fold(label(part))) % (len(text) + 1))

    def together(self, term: str | Thema, scheme: str | None = None) -> list[Candidate]:
        """The one thema that the term means, or all the parts of a compound."""
        best = self.candidates(term, scheme)[0]
        parts = self.parts_of(best.node) or self.parts_of(best.name.nomen if best.name else None)
        return [Candidate(part) for part in parts] or [self.one(term, scheme)]

    def _named_by(self, nomen: Term) -> list[Candidate]:
        if self._graph.kind(nomen) is not Kind.NOMEN:
            return []
        owners = self._graph.subjects(nomen, "frsad:P2003") or self._graph.ends(EQUIVALENT_NOMEN, nomen)
        names = self.catalogue.names
        return [Candidate(owner, next((n for n in names.of(owner) if n.nomen == nomen), None)) for owner in owners]

    def _judged(self, hit: Hit, term: str, scheme: str | None) -> Candidate:
        names, spelled = self.catalogue.names.of(hit.node), (hit.name.text, hit.name.language)
        name = next((name for name in names if (name.text, name.tag) == spelled), None)
        schemes = self._graph.schemes(hit.node) if scheme else []
        doubts = (
            self._graph.is_deprecated(hit.node),
            bool(scheme) and not any(fold(scheme or "") in self.catalogue.spellings(found) for found in schemes),
            name is not None and name.role is Role.PART,
            name is None or name.role.broad is not Role.PREFERRED,
            not self._graph.is_own(hit.node),
            is_blank(hit.node),
            hit.name.text != term,
        )
        return Candidate(hit.node, name, doubts)
