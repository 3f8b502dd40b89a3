"""What speaks for a pair of terms, how much it weighs, and how it is put in words."""

from dataclasses import dataclass, field
from typing import NamedTuple

from frsad.aligning.terms import MatchKind, NameUse, Pair, TermName
from frsad.matching.name_forms import Likeness
from frsad.messages import clip, counted

# The points only put a term's candidates in order. The rules in ``judging`` and ``doubts`` say which is sure.
_BY_LIKENESS = {
    Likeness.SAME: 100,
    Likeness.TURNED: 95,
    Likeness.FORM: 90,
    Likeness.SLIP: 75,
    Likeness.QUALIFIED: 70,
    Likeness.REORDERED: 60,
    Likeness.HOMOGRAPH: 45,
}
_OFF_BY_USE = {NameUse.PREFERRED: 0, NameUse.FORMER: 15, NameUse.VARIANT: 20}
_OFF_FOR_OTHER_LANGUAGE = 20
_FURTHER_NAME = 5
_MOST_FURTHER_NAMES = 3
_IDENTITY = 150  # a code that only these two have outweighs any name
_HINT = 40  # any other code
_SIMILARITY = 60  # for names that have all their letters in common
_CONTEXT = 35  # it makes up for a qualifier that one name lacks
_PARENT = 11  # it outweighs a difference of form, but not that between a preferred name and a variant
_CHILD = 4
_MOST_CHILDREN = 2

_LIKENESS_IN_WORDS = {
    Likeness.SAME: "same name",
    Likeness.TURNED: "same name turned round",
    Likeness.FORM: "same name in another form",
    Likeness.SLIP: "one letter apart",
    Likeness.QUALIFIED: "same but for a qualifier",
    Likeness.REORDERED: "same words in another order",
    Likeness.HOMOGRAPH: "spelt alike",
}
_USE_IN_WORDS = {NameUse.PREFERRED: "", NameUse.FORMER: "of a deprecated term", NameUse.VARIANT: "variant"}


class SharedName(NamedTuple):
    source: TermName
    target: TermName
    likeness: Likeness
    fits_context: bool = False  # the other term's place in the hierarchy says what this one's qualifier does

    @property
    def crosses_languages(self) -> bool:
        return len({self.source.language, self.target.language} - {""}) > 1

    @property
    def is_firm(self) -> bool:
        """Whether it is one name of one language."""
        return self.likeness <= Likeness.SLIP and not self.crosses_languages

    @property
    def use(self) -> NameUse:
        return max(self.source.use, self.target.use)

    @property
    def points(self) -> int:
        points = _BY_LIKENESS[self.likeness] - _OFF_BY_USE[self.source.use] - _OFF_BY_USE[self.target.use]
        if self.crosses_languages:
            points -= _OFF_FOR_OTHER_LANGUAGE
        if self.fits_context and self.likeness > Likeness.FORM:
            points += _CONTEXT
        return points

    def __str__(self) -> str:
        text = f"{_LIKENESS_IN_WORDS[self.likeness]}: {_shown(self.source)} and {_shown(self.target)}"
        return f"{text}, which the hierarchy explains" if self.fits_context else text


class SimilarName(NamedTuple):
    source: TermName
    target: TermName
    similarity: float


class SharedCode(NamedTuple):
    """A notation, an identifier or a term of a third vocabulary that both terms have."""

    reason: str
    match: MatchKind  # what follows for the two
    is_proof: bool = False  # it needs no further evidence
    is_link: bool = False  # and not a notation


@dataclass(slots=True)
class PairEvidence:
    names: list[SharedName] = field(default_factory=list)  # the best first
    similar: SimilarName | None = None
    codes: list[SharedCode] = field(default_factory=list)
    parents: Pair | None = None  # a parent of each, which are mapped
    children: int = 0  # of the source term, that are mapped to a child of the target
    is_above: bool = False  # the target is what the source term's parent is mapped to
    stands_apart: bool = False  # the parents of both are mapped, but to terms in other branches
    is_crowded: bool = False  # so many terms have the name that not all of them are listed as rivals

    def add_name(self, name: SharedName) -> None:
        if name not in self.names:
            self.names.append(name)
            self.names.sort(key=lambda one: (-one.points, one))

    @property
    def firm_names(self) -> int:
        """Count the different names that both terms have in one language."""
        if len(self.names) == 1:
            return int(self.names[0].is_firm)
        firm = [name for name in self.names if name.is_firm]
        # A word that is the same in several languages is no likelier to mean the same.
        sources = {name.source.text.casefold() for name in firm}
        return min(len(sources), len({name.target.text.casefold() for name in firm}))

    @property
    def has_same_preferred_name(self) -> bool:
        return any(name.is_firm and name.use is NameUse.PREFERRED for name in self.names)

    @property
    def is_placed(self) -> bool:
        """Whether the hierarchies agree on the pair."""
        return bool(self.parents or self.children or (self.names and self.names[0].fits_context))

    @property
    def proof(self) -> SharedCode | None:
        return next((code for code in self.codes if code.is_proof), None)

    @property
    def points(self) -> float:
        points = 0.0
        if self.names:
            further = min(max(self.firm_names - 1, 0), _MOST_FURTHER_NAMES)
            points = self.names[0].points + _FURTHER_NAME * further
        elif self.similar and not self.proof:  # a few letters must not decide between two proofs
            points = _SIMILARITY * self.similar.similarity
        if self.codes:
            points += _IDENTITY if self.proof else _HINT
        if self.parents or self.is_above:
            points += _PARENT
        return points + _CHILD * min(self.children, _MOST_CHILDREN)

    def reasons(self) -> list[str]:
        reasons = [code.reason for code in self.codes[:2]]
        reasons += map(str, self.names[:2])
        if len(self.names) > 2:
            reasons.append(f"and {counted(len(self.names) - 2, 'more name')}")
        if self.similar and not self.names:
            reasons.append(f"similar names: {_shown(self.similar.source)} and {_shown(self.similar.target)}")
        if self.parents:
            reasons.append("their broader terms are mapped")
        if self.children:
            reasons.append(f"they share {counted(self.children, 'narrower term')}")
        if self.is_above:
            reasons.append("the source term's broader term is mapped to it")
        return reasons


def _shown(name: TermName) -> str:
    facts = ", ".join(filter(None, (name.language, _USE_IN_WORDS[name.use])))
    return f"“{clip(name.text)}” ({facts})" if facts else f"“{clip(name.text)}”"
