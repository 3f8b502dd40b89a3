"""Decides which pairs are sure: those that nothing speaks against, and that have no rival as good."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from frsad.aligning.doubts import PairDoubts
from frsad.aligning.evidence import PairEvidence
from frsad.aligning.terms import MatchKind, NameUse, Pair
from frsad.matching.name_forms import Likeness
from frsad.rdf.algorithms import adjacency


@dataclass(frozen=True, slots=True)
class PairVerdicts:
    sure: dict[Pair, MatchKind] = field(default_factory=dict)
    doubts: dict[Pair, str] = field(default_factory=dict)  # of each other source term's best pairs


class PairJudge:
    """``settled`` are the mappings that exist already, or that a person has decided on."""

    def __init__(self, doubts: PairDoubts, settled: Mapping[Pair, MatchKind]) -> None:
        self._doubts = doubts
        self._taken = {other for (_, other), match in settled.items() if match is MatchKind.EXACT}

    def judge(self, evidence: Mapping[Pair, PairEvidence]) -> PairVerdicts:
        points = {pair: found.points for pair, found in evidence.items() if found.names or found.codes}
        best_first = sorted(points, key=lambda pair: (-points[pair], pair))
        sources_of = adjacency((other, iri) for iri, other in best_first)
        verdicts = PairVerdicts()
        for iri, others in adjacency(best_first).items():
            pairs = [(iri, other) for other in others]
            best = [pair for pair in pairs if points[pair] == points[pairs[0]]]
            shared_doubt = _about_other_targets([evidence[pair] for pair in pairs], len(best))
            for pair in best:
                contenders = ((rival, pair[1]) for rival in sources_of[pair[1]] if rival != iri)
                rivals = [evidence[rival] for rival in contenders if points[rival] >= points[pair]]
                found = evidence[pair]
                if doubt := shared_doubt or self._doubts.about(pair, found) or self._about_rivals(pair, found, rivals):
                    verdicts.doubts[pair] = doubt
                else:
                    verdicts.sure[pair] = MatchKind.CLOSE if rivals or len(best) > 1 else _kind(found)
        return verdicts

    def _about_rivals(self, pair: Pair, found: PairEvidence, rivals: Sequence[PairEvidence]) -> str:
        """Let two terms share a target only if each has another of its preferred names, as in two languages."""
        if pair[1] in self._taken:
            return "the target has an exact match already"
        if not rivals:
            return ""
        claimed = {name.target.text.casefold() for rival in rivals for name in rival.names}
        has_own_name = any(
            name.is_firm and name.use is NameUse.PREFERRED and name.target.text.casefold() not in claimed
            for name in found.names
        )
        if has_own_name and not any(rival.proof for rival in rivals):
            return ""
        return "another term of the source fits the target at least as well"


def _about_other_targets(candidates: Sequence[PairEvidence], tied: int) -> str:
    """Judge a term's candidates together. They come best first, and the first ``tied`` are equally good."""
    if tied > 1 and not _are_forms_of_one_name(candidates[:tied]):
        return "another candidate is as good"
    first = candidates[0]
    if first.codes or first.firm_names > 1 or first.is_placed:
        return ""
    placed_names = (name.source for other in candidates[tied:] if other.parents for name in other.names)
    return "a namesake stands in the matching branch" if first.names[0].source in placed_names else ""


def _are_forms_of_one_name(candidates: Sequence[PairEvidence]) -> bool:
    """Tell whether the target has a term for each of several forms of a name. Homonyms would have the same form."""
    names = [found.names[0] for found in candidates if found.names]
    are_forms = all(name.likeness is Likeness.FORM and name.use is NameUse.PREFERRED for name in names)
    sources = {name.source for name in names}
    targets = {name.target.text.casefold() for name in names}
    return are_forms and len(sources) == 1 and len(targets) == len(candidates)


def _kind(found: PairEvidence) -> MatchKind:
    if found.proof:
        return found.proof.match
    name = found.names[0]
    is_same_name = name.likeness <= Likeness.FORM or name.fits_context
    is_exact = is_same_name and name.use is NameUse.PREFERRED and not name.crosses_languages
    return MatchKind.EXACT if is_exact else MatchKind.CLOSE
