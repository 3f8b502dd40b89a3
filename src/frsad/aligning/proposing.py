"""Gathers the evidence, and makes of it the sure mappings and the candidates for review."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from heapq import nsmallest

from frsad.aligning import by_codes, by_hierarchy
from frsad.aligning.by_names import NameFinder
from frsad.aligning.doubts import PairDoubts
from frsad.aligning.evidence import PairEvidence
from frsad.aligning.judging import PairJudge, PairVerdicts
from frsad.aligning.settled import Settled
from frsad.aligning.terms import MatchKind, Pair, TermSet
from frsad.rdf.algorithms import adjacency
from frsad.runtime.job import Job
from frsad.validation.crossings import blamed, crossings

MOST_CANDIDATES = 5
_ROUNDS = 4  # each can settle the homonyms one level further down
_OFF_IF_TAKEN = 0.7  # a target that is surely another term's is less likely this one's


@dataclass(frozen=True, slots=True)
class Proposal:
    """A mapping that is sure, or a candidate for one."""

    source: str
    target: str
    match: MatchKind | None  # of a candidate: what the evidence suggests, if anything
    reason: str
    justification: str = ""  # its name in the Semantic Mapping Vocabulary, which SSSOM uses


@dataclass(frozen=True, slots=True)
class Proposals:
    sure: Sequence[Proposal]
    candidates: Mapping[str, Sequence[Proposal]]  # of every source term that needs a person, the best first
    alternatives: Mapping[str, Sequence[Proposal]]  # of those with a sure mapping: others that share a name or a code


def propose(job: Job, source: TermSet, target: TermSet, settled: Settled) -> Proposals:
    evidence: dict[Pair, PairEvidence] = defaultdict(PairEvidence)
    names = NameFinder(job, source, target, evidence)
    names.add_shared_names()
    outside = by_codes.OutsideLinks(source, target, settled.links), by_codes.OutsideLinks(target, source, settled.links)
    by_codes.add_outside_links(*outside, evidence)
    by_codes.add_notations(source, target, evidence)

    judge = PairJudge(PairDoubts(source, target, outside, evidence), settled.mappings)
    _drop_settled(evidence, settled)
    exact = {iri for (iri, _), match in judge.judge(evidence).sure.items() if match is MatchKind.EXACT}
    names.add_similar_names([iri for iri in source.names if iri not in exact and iri not in settled.closed])

    job.monitor.step("Comparing the hierarchies")
    verdicts = _judge_with_hierarchy(source, target, judge, settled, evidence)
    _doubt_crossings(source, target, settled, verdicts)
    by_hierarchy.add_neighbours(source, target, _equivalent(settled, verdicts), evidence)
    _drop_settled(evidence, settled)

    job.monitor.step("Choosing candidates")
    sure = [_sure(pair, match, evidence[pair]) for pair, match in verdicts.sure.items()]
    sure += [Proposal(*pair, one.match, one.reason, one.justification) for pair, one in settled.to_write.items()]
    mapped = {iri for iri, _ in verdicts.sure} | settled.closed | settled.reviewed
    open_terms = [iri for iri in source.names if iri not in mapped]
    taken = {other for _, other in _equivalent(settled, verdicts)}
    others = {pair: found for pair, found in evidence.items() if found.names or found.codes}
    others = {pair: found for pair, found in others.items() if pair[0] in mapped and pair not in verdicts.sure}
    return Proposals(
        sure=sorted(sure, key=lambda one: (one.source, one.target)),
        candidates=_candidates(open_terms, evidence, verdicts, taken),
        alternatives=_candidates({iri for iri, _ in others}, others, verdicts, taken),
    )


def _drop_settled(evidence: dict[Pair, PairEvidence], settled: Settled) -> None:
    for pair in [pair for pair in evidence if not settled.is_open(pair)]:
        del evidence[pair]


def _equivalent(settled: Settled, verdicts: PairVerdicts) -> dict[Pair, MatchKind]:
    return {pair: match for pair, match in {**settled.mappings, **verdicts.sure}.items() if match.is_equivalence}


def _judge_with_hierarchy(
    source: TermSet, target: TermSet, judge: PairJudge, settled: Settled, evidence: dict[Pair, PairEvidence]
) -> PairVerdicts:
    """Judge the pairs, then again with what the sure ones say of their parents and children, until nothing changes."""
    _drop_settled(evidence, settled)
    verdicts = judge.judge(evidence)
    for _ in range(_ROUNDS):
        by_hierarchy.add_agreement(source, target, _equivalent(settled, verdicts), evidence)
        earlier, verdicts = verdicts, judge.judge(evidence)
        if verdicts.sure.keys() == earlier.sure.keys():
            break
    return verdicts


def _doubt_crossings(source: TermSet, target: TermSet, settled: Settled, verdicts: PairVerdicts) -> None:
    """Leave to a person the mappings that ``validate`` would find at odds with the hierarchies."""
    equivalent = _equivalent(settled, verdicts)
    upward = [pair for pair, match in settled.mappings.items() if match is MatchKind.BROAD]
    upward += [(other, iri) for (iri, other), match in settled.mappings.items() if match is MatchKind.NARROW]
    parents = {**source.parents, **target.parents}

    def sure_among(*steps: Pair) -> list[Pair]:
        return [pair for step in steps for pair in (step, step[::-1]) if pair in verdicts.sure]

    while found := [steps for steps in crossings(parents, equivalent, upward) if sure_among(*steps)]:
        doubtful = []
        for suspect, other, is_tie in blamed(found):
            if is_tie:
                doubtful += sure_among(suspect, other)
            elif sure_among(suspect):
                doubtful += sure_among(suspect)
            else:  # what is settled stays, so all that cross it must go
                doubtful += [pair for steps in found if {*suspect} in map(set, steps) for pair in sure_among(*steps)]
        for pair in set(doubtful):
            del verdicts.sure[pair], equivalent[pair]
            verdicts.doubts[pair] = "with another mapping, it would turn the hierarchy upside down"


def _sure(pair: Pair, match: MatchKind, found: PairEvidence) -> Proposal:
    justification = "LexicalMatching"
    if found.codes and not found.names:
        justification = "MappingChaining" if found.codes[0].is_link else "LexicalMatching"
    elif found.codes or found.parents or found.children or found.names[0].fits_context:
        justification = "CompositeMatching"
    return Proposal(*pair, match, "; ".join(found.reasons()), justification)


def _candidates(
    iris: Iterable[str], evidence: Mapping[Pair, PairEvidence], verdicts: PairVerdicts, taken: Collection[str]
) -> dict[str, list[Proposal]]:
    """Map terms to their best candidates. The terms with the best ones come first."""

    def rank(pair: Pair) -> tuple[float, Pair]:
        found = evidence[pair]
        is_less_likely = pair[1] in taken and not found.names
        return -found.points * (_OFF_IF_TAKEN if is_less_likely else 1), pair

    targets_of = adjacency(evidence)
    best = {iri: nsmallest(MOST_CANDIDATES, (rank((iri, other)) for other in targets_of.get(iri, ()))) for iri in iris}
    return {
        iri: [_candidate(pair, evidence[pair], verdicts.doubts.get(pair)) for _, pair in best[iri]]
        for iri in sorted(best, key=lambda iri: (best[iri][0][0] if best[iri] else 0, iri))
    }


def _candidate(pair: Pair, found: PairEvidence, doubt: str | None) -> Proposal:
    reason = "; ".join(found.reasons())
    suggested = next((code.match for code in found.codes if not code.match.is_equivalence), None)
    if found.is_above and not suggested:
        suggested = MatchKind.BROAD
    return Proposal(*pair, suggested, f"{reason}; but {doubt}" if doubt else reason)
