"""The review sheet: a row for each pair of terms, with both in their context."""

import json
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache, partial
from itertools import chain, groupby
from typing import BinaryIO, Literal, NamedTuple, TypeAlias

from frsad.aligning.columns import COLUMNS, OUTCOME, SOURCE_IRI, TARGET_IRI
from frsad.aligning.proposing import Proposal, Proposals
from frsad.aligning.settled import DECIDED
from frsad.aligning.terms import NameUse, TermSet
from frsad.formats.review_sheets import DecidedRow
from frsad.messages import clip, counted
from frsad.model.names import choose

_LISTED = 4  # names of each sort in a context
_LONGEST_CELL = 2_000

PairOutcome: TypeAlias = Literal["mapped", "candidate", "alternative", "unmatched"]


class ProposedMapping(NamedTuple):
    """What ``align`` made of one pair of terms. It has the fields of the JSON report."""

    outcome: PairOutcome
    source: str
    source_label: str
    target: str | None
    target_label: str | None
    match: str | None  # exact, close, broad, narrow or related; of a candidate, only what the evidence suggests
    rank: int | None  # among the pairs of the source term, from 1
    reason: str


def listed(proposals: Proposals, source: TermSet, target: TermSet, language: str) -> list[ProposedMapping]:
    """List the candidates, the likeliest terms first; then the terms without any; then what is mapped."""
    target_label = lru_cache(1 << 16)(partial(target.label, language=language))
    pairs = []

    def add(iri: str, *groups: tuple[PairOutcome, Sequence[Proposal]]) -> None:
        label = source.label(iri, language)
        ranked = [(outcome, one) for outcome, group in groups for one in group]
        for rank, (outcome, one) in enumerate(ranked, 1):
            match = one.match.value if one.match else None
            pairs.append(
                ProposedMapping(outcome, iri, label, one.target, target_label(one.target), match, rank, one.reason)
            )
        if not ranked:
            pairs.append(ProposedMapping("unmatched", iri, label, None, None, None, None, "no term is like it"))

    for iri, candidates in proposals.candidates.items():
        add(iri, ("candidate", candidates))
    for iri, sure in groupby(proposals.sure, key=lambda one: one.source):
        add(iri, ("mapped", list(sure)), ("alternative", proposals.alternatives.get(iri, ())))
    return pairs


def write_json(pairs: Sequence[ProposedMapping], stream: BinaryIO) -> None:
    encode = json.JSONEncoder(ensure_ascii=False).encode
    stream.write(b'{"pairs": [')
    separator = ""
    for pair in pairs:
        stream.write(f"{separator}\n  {encode(pair._asdict())}".encode(errors="replace"))
        separator = ","
    stream.write(b"\n]}\n")


def sheet_rows(
    pairs: Sequence[ProposedMapping], decided: Sequence[DecidedRow], source: TermSet, target: TermSet, language: str
) -> Iterator[Sequence[str | int]]:
    """Yield the header and the rows.

    The rows that were decided on before come last, with any columns of the user's own, so that one file can hold
    all decisions from release to release.
    """
    columns = list(dict.fromkeys([*COLUMNS, *(name for row in decided for name in row.cells)]))
    source_context = lru_cache(1)(partial(context, source, language=language))
    target_context = lru_cache(1 << 16)(partial(context, target, language=language))

    def cells(pair: ProposedMapping) -> Mapping[str, str | int]:
        return {
            "Source term": clip(pair.source_label, _LONGEST_CELL),
            "Target term": clip(pair.target_label or "", _LONGEST_CELL),
            "Reason": pair.reason,
            "Source context": source_context(pair.source),
            "Target context": target_context(pair.target) if pair.target else "",
            "Suggested": pair.match or "",
            "Rank": pair.rank or "",
            OUTCOME: pair.outcome,
            SOURCE_IRI: pair.source,
            TARGET_IRI: pair.target or "",
        }

    new = (cells(pair) for pair in pairs if pair.reason != DECIDED)
    yield columns
    for row in chain(new, ({**row.cells, OUTCOME: "decided"} for row in decided)):
        yield [row.get(name, "") for name in columns]


def context(terms: TermSet, iri: str, language: str) -> str:
    """Describe a term by its broader and narrower terms, its other names, its notations and its definition."""
    label = terms.label(iri, language)
    names = sorted(terms.names[iri], key=lambda name: (name.language != language, name.use))
    other_names = [name.text for name in names if name.use is NameUse.PREFERRED or name.language in (language, "")]
    lists = {
        "under": [terms.label(parent, language) for parent in terms.parents.get(iri, ())[: _LISTED + 1]],
        "over": [terms.label(child, language) for child in terms.children.get(iri, ())[: _LISTED + 1]],
        "also": [text for text in dict.fromkeys(other_names) if text != label],
        "notation": [code.text for code in terms.notations.get(iri, ())],
    }
    parts = [f"{word}: {_few(texts)}" for word, texts in lists.items() if texts]
    if notes := terms.notes.get(iri):
        parts.append(notes[choose(notes, language)])
    return clip(" | ".join(parts), _LONGEST_CELL)


def _few(texts: Sequence[str]) -> str:
    shown = [clip(text) for text in texts[:_LISTED]]
    return "; ".join([*shown, "…"] if len(texts) > _LISTED else shown)


def summary(proposals: Proposals, source: TermSet) -> str:
    mapped = {one.source for one in proposals.sure} - proposals.candidates.keys()
    to_review = sum(1 for candidates in proposals.candidates.values() if candidates)
    parts = [f"{len(mapped):,} mapped", f"{to_review:,} to review"]
    parts.append(f"{len(proposals.candidates) - to_review:,} without a candidate")
    if others := len(source.names.keys() - mapped - proposals.candidates.keys()):
        parts.append(f"{others:,} settled already")
    return f"{counted(len(source.names), 'term')}: {', '.join(parts)}"
