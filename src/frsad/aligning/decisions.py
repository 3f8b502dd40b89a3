"""Reads the Decision column of a review sheet."""

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from frsad.aligning.columns import COLUMNS, SOURCE_IRI, TARGET_IRI
from frsad.aligning.terms import MatchKind, StatedLink
from frsad.formats import review_sheets
from frsad.formats.review_sheets import DECISION, DecidedRow
from frsad.runtime.job import Job

_NO = ("no", "n", "not", "none", "reject", "rejected")
_WORDS = {
    **{match.value: match for match in MatchKind},
    "broader": MatchKind.BROAD,
    "narrower": MatchKind.NARROW,
}
_HINT = "write exact, close, broad, narrow, related or no"


class PairDecision(NamedTuple):
    row: DecidedRow
    link: StatedLink


def read_rows(file: str, job: Job) -> list[DecidedRow]:
    return review_sheets.decided_rows(file, job, COLUMNS, key=SOURCE_IRI)


def decisions_in(rows: Sequence[DecidedRow]) -> list[PairDecision]:
    """Understand each row, and check it against the others."""
    decisions: dict[frozenset[str], PairDecision] = {}
    for row in rows:
        link = _link(row)
        earlier = decisions.setdefault(frozenset((link.subject, link.object)), PairDecision(row, link))
        turned = StatedLink(link.object, link.match.inverse if link.match else None, link.subject)
        if earlier.link not in (link, turned):
            raise row.error(f"{earlier.row.place} decides otherwise on the same two terms", "empty one of the two")
    return list(decisions.values())


def _link(row: DecidedRow) -> StatedLink:
    typed = unicodedata.normalize("NFKC", row[DECISION]).casefold().rstrip(".!")
    word = re.sub(r"^skos:|[\s_-]*match$", "", typed).strip()
    if word not in _WORDS and word not in _NO:
        raise row.error(f"“{row[DECISION]}” is no decision", _HINT)
    match = _WORDS.get(word)
    subject, other = (row[column].removeprefix("<").removesuffix(">") for column in (SOURCE_IRI, TARGET_IRI))
    if not subject:
        raise row.error(f"its row has no {SOURCE_IRI}")
    if not other and (match or TARGET_IRI not in row.cells):
        raise row.error(f"its row has no {TARGET_IRI}", "paste the IRI of the term that you have chosen there")
    return StatedLink(subject, match, other)
