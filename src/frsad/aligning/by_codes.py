"""Finds the pairs of terms that share a notation, an identifier, or a mapping to a third vocabulary."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import product

from frsad.aligning.evidence import PairEvidence, SharedCode
from frsad.aligning.terms import WORLDWIDE, MatchKind, Pair, StatedLink, TermCode, TermSet
from frsad.formats.marc import schemes
from frsad.messages import clip
from frsad.rdf.algorithms import adjacency
from frsad.rdf.terms import bare, split_iri

_MOST_PAIRS = 25  # a code that more pairs share is a class, and says little about any two of them
_FEWEST_WITNESSES = 3
_LEAST_UNIQUE = 0.9  # the share of notations with one bearer, below which they are class numbers


def address(iri: str) -> str:
    """Return what the spellings of one IRI have in common: http or https, a slash at the end, a page about it."""
    usual = bare(schemes.identifier(iri)) if iri.startswith("http") else iri
    usual = usual.replace("https://", "http://", 1).rstrip("/")
    return usual.replace("wikidata.org/wiki/", "wikidata.org/entity/")


class OutsideLinks:
    """What the terms of one vocabulary are mapped to, or identified as, outside both vocabularies."""

    def __init__(self, terms: TermSet, others: TermSet, links: Iterable[StatedLink]) -> None:
        self.by_address: dict[str, dict[str, MatchKind]] = defaultdict(dict)
        self._identities: dict[str, set[str]] = defaultdict(set)
        for subject, match, other in links:
            if match and subject in terms and other not in terms and other not in others:
                self._add(terms, subject, match, other)
            elif match and other in terms and subject not in terms and subject not in others:
                self._add(terms, other, match.inverse, subject)
        for iri, codes in terms.notations.items():
            for code in codes:
                if code.system == WORLDWIDE and address(code.text) != address(iri):
                    self._add(terms, iri, MatchKind.EXACT, code.text)

    def _add(self, terms: TermSet, iri: str, match: MatchKind, outside: str) -> None:
        heirs = terms.in_use(iri)
        if len(heirs) != 1:
            return
        if match is MatchKind.EXACT and heirs[0] != iri:  # its successor may be wider
            match = MatchKind.CLOSE
        key = address(outside)
        bearers = self.by_address[key]
        if match is MatchKind.EXACT:
            bearers[heirs[0]] = match
            self._identities[heirs[0]].add(key)
        else:
            bearers.setdefault(heirs[0], match)

    def identities(self, iri: str) -> set[str]:
        """Return the addresses of what a term matches exactly."""
        return self._identities.get(iri, set())


def add_outside_links(source: OutsideLinks, target: OutsideLinks, evidence: dict[Pair, PairEvidence]) -> None:
    for key in sorted(source.by_address.keys() & target.by_address.keys()):
        sources = source.by_address[key]
        targets = target.by_address[key]
        for pair in _pairs_worth_a_look(sources, targets):
            first, second = sources[pair[0]], targets[pair[1]]
            if match := _chained(first, second.inverse):
                # Close matches do not chain (SKOS §10.6.3), so two of them are only a hint.
                is_proof = match.is_equivalence and MatchKind.EXACT in (first, second)
                reason = f"both are linked to {clip(key)}"
                evidence[pair].codes.append(SharedCode(reason, match, is_proof, is_link=True))
                evidence[pair].codes.sort(key=lambda code: (not code.is_proof, code.match is not MatchKind.EXACT))


def _pairs_worth_a_look(sources: Mapping[str, MatchKind], targets: Mapping[str, MatchKind]) -> Iterable[Pair]:
    """Pair the terms that are linked to one thing. If they are many, pair only those that are equivalent to it."""
    if len(sources) * len(targets) > _MOST_PAIRS:
        sources = {iri: match for iri, match in sources.items() if match.is_equivalence}
        targets = {iri: match for iri, match in targets.items() if match.is_equivalence}
    return product(sources, targets) if len(sources) * len(targets) <= _MOST_PAIRS else ()


def _chained(first: MatchKind, second: MatchKind) -> MatchKind | None:
    """Return what two mappings in a row come to, if anything."""
    if first is MatchKind.EXACT or (first is MatchKind.CLOSE and not second.is_equivalence):
        return second
    if second.is_equivalence:
        return first
    return first if first is second and first is not MatchKind.RELATED else None


def rival_identities(sources: set[str], targets: set[str]) -> tuple[str, str] | None:
    """Find two different terms of one third vocabulary, of which each of a pair matches one exactly."""
    if not sources.isdisjoint(targets):
        return None
    pairs = product(sorted(sources), sorted(targets))
    return next(((one, other) for one, other in pairs if split_iri(one)[0] == split_iri(other)[0] != ""), None)


def add_notations(source: TermSet, target: TermSet, evidence: dict[Pair, PairEvidence]) -> None:
    """Add shared notations. Call this once the shared names are known.

    Any two vocabularies may number their terms 1, 2, 3. So a notation is proof only if both name the same system for
    it, or if most terms that have the same name have the same notation too. Nor is it proof if it is a class number
    that several terms may bear, or if the names show that it has been given to another term.
    """
    sources = _bearers(source)
    targets = _bearers(target)
    namesakes = {pair for pair, found in evidence.items() if found.has_same_preferred_name}
    with_namesake = {iri for pair in namesakes for iri in pair}
    agreeing, differing = _witnesses(source, target, namesakes)
    are_shared = agreeing >= _FEWEST_WITNESSES and agreeing > differing
    texts = sorted(sources.keys() & targets.keys())
    unique = {text for text in texts if len(sources[text]) == len(targets[text]) == 1}
    are_identifiers = len(unique) >= _LEAST_UNIQUE * len(texts)
    for text in texts:
        if len(sources[text]) * len(targets[text]) > _MOST_PAIRS:
            continue
        for pair in product(sources[text], targets[text]):
            is_one_system = sources[text][pair[0]] == targets[text][pair[1]] != ""
            if differing > agreeing and not is_one_system:
                continue
            is_trusted = are_shared or (is_one_system and differing <= agreeing)
            is_contested = pair not in namesakes and not with_namesake.isdisjoint(pair)
            is_proof = is_trusted and are_identifiers and text in unique and not is_contested
            evidence[pair].codes.append(SharedCode(f"same notation {clip(text)}", MatchKind.EXACT, is_proof))


def _local(codes: Sequence[TermCode]) -> list[TermCode]:
    return [code for code in codes if code.system != WORLDWIDE]


def _bearers(terms: TermSet) -> dict[str, dict[str, str]]:
    """Map each notation to the terms in use that have it, and each of those to the system that it names."""
    bearers: dict[str, dict[str, str]] = defaultdict(dict)
    for iri, codes in terms.notations.items():
        for code in sorted(_local(codes)) if iri in terms.names else ():
            bearers[code.text][iri] = code.system
    return bearers


def _witnesses(source: TermSet, target: TermSet, namesakes: Iterable[Pair]) -> tuple[int, int]:
    """Count the source's terms that have a notation in common with a namesake, and those that have none."""
    agreeing = differing = 0
    for iri, others in adjacency(namesakes).items():
        own = {code.text for code in _local(source.notations.get(iri, ()))}
        theirs = {code.text for other in others for code in _local(target.notations.get(other, ()))}
        if own & theirs:
            agreeing += 1
        elif own and theirs:
            differing += 1
    return agreeing, differing
