"""Why a pair of terms would not be sure, even if it had no rival. docs/mapping.md has these rules in words."""

from collections.abc import Mapping, Sequence

from frsad.aligning.by_codes import OutsideLinks, rival_identities
from frsad.aligning.evidence import PairEvidence, SharedName
from frsad.aligning.terms import NameUse, Pair, TermSet
from frsad.matching.name_forms import Likeness
from frsad.model.headings import NAME_KINDS, PERSON, PLACE, TITLE
from frsad.rdf import languages

_PROPER_KINDS = {*NAME_KINDS, TITLE, PLACE}
_FEW_VARIANTS = 2  # in one language; a term with more has gathered the names of narrower ones
_FEWEST_GATHERERS = 5  # terms that are seen to do so, before that counts as their vocabulary's habit


class PairDoubts:
    def __init__(
        self,
        source: TermSet,
        target: TermSet,
        outside: Sequence[OutsideLinks],
        evidence: Mapping[Pair, PairEvidence],
    ) -> None:
        self._sides = source, target
        self._outside = outside
        self._gathers = [_gathers_narrower_names(evidence, side) for side in (0, 1)]

    def about(self, pair: Pair, found: PairEvidence) -> str:
        """Return the doubt in words, or "" if there is none."""
        if rivals := rival_identities(self._outside[0].identities(pair[0]), self._outside[1].identities(pair[1])):
            return f"one is an exact match of {rivals[0]}, and the other of {rivals[1]}"
        if found.proof:
            return ""
        if any(not code.match.is_equivalence for code in found.codes):
            return "their links suggest that they are not equivalent"
        if not found.names:
            return "their names differ"
        kinds = [set(terms.kinds.get(iri, ())) for terms, iri in zip(self._sides, pair, strict=True)]
        if all(kinds) and kinds[0].isdisjoint(kinds[1]):
            return "they are different kinds of thing"
        if found.codes or _is_mutual(found):
            return ""
        name = found.names[0]
        return _about_proper_name(name, kinds) or _about_homonyms(name, found) or self._about_variant(pair, name)

    def _about_variant(self, pair: Pair, name: SharedName) -> str:
        """Judge a name that is not both terms' preferred one. The hierarchy cannot tell a term from its sibling."""
        if name.use is NameUse.PREFERRED:
            return ""
        if min(name.source.use, name.target.use) is not NameUse.PREFERRED:
            return "it is the preferred name of neither"
        side = 0 if name.source.use is name.use else 1
        lesser = name.source if side == 0 else name.target
        names = self._sides[side].names[pair[side]]
        like_it = [one for one in names if (one.use, one.language) == (lesser.use, lesser.language)]
        if self._gathers[side] or len(like_it) > _FEW_VARIANTS or name.likeness > Likeness.FORM:
            return "that name may stand for a narrower term"
        return ""


def _gathers_narrower_names(evidence: Mapping[Pair, PairEvidence], side: int) -> bool:
    """Tell whether a vocabulary posts narrower terms upward, as in "Winter sports" with the variant "Skiing".

    That shows where a term has the name of one term of the other vocabulary, and that of another as a variant.
    """
    named = set()
    with_variant = set()
    for pair, found in evidence.items():
        if found.names and found.names[0].is_firm:
            uses = found.names[0].source.use, found.names[0].target.use
            if max(uses) is NameUse.PREFERRED:
                named.add(pair[side])
            elif uses[1 - side] is NameUse.PREFERRED:
                with_variant.add(pair[side])
    return len(named & with_variant) >= _FEWEST_GATHERERS


def _is_mutual(found: PairEvidence) -> bool:
    """Tell whether two names are shared, and each term's preferred one is among them. A narrower term's is alone."""
    firm = [name for name in found.names if name.is_firm]
    has_sources = any(name.source.use is NameUse.PREFERRED for name in firm)
    has_targets = any(name.target.use is NameUse.PREFERRED for name in firm)
    return found.firm_names > 1 and has_sources and has_targets


def _about_proper_name(name: SharedName, kinds: Sequence[set[str]]) -> str:
    texts = name.source.text, name.target.text
    if {PERSON} in kinds and not all(any(map(str.isdigit, text)) for text in texts):
        return "a name without dates may be another person's"
    is_proper = any(own and own <= _PROPER_KINDS for own in kinds)
    is_respelt = name.likeness in (Likeness.FORM, Likeness.SLIP) and not name.fits_context
    if is_proper and is_respelt:
        return "a proper name that is spelt otherwise may be another"
    singular, plural = sorted(texts, key=len)
    if is_respelt and plural.casefold() == singular.casefold() + "s" and languages.named(singular):
        return "one may be a language, and the other a people"
    return ""


def _about_homonyms(name: SharedName, found: PairEvidence) -> str:
    """Judge a pair that rests on one name. Its place in the hierarchy can tell it from a homonym."""
    if name.likeness is Likeness.HOMOGRAPH and not name.fits_context:
        return "they may only be spelt alike"
    if found.is_placed:
        return ""
    if found.is_crowded:
        return "very many terms have this name"
    if name.likeness is Likeness.QUALIFIED:
        return "the qualifier may set them apart"
    if name.likeness is Likeness.REORDERED:
        return "the order may change the sense"
    is_one_word = " " not in name.source.text
    if is_one_word and name.crosses_languages:
        return "the word may mean something else in the other language"
    if is_one_word and found.stands_apart:
        return "they stand in different branches, and may be homonyms"
    return ""
