"""What the matcher is asked, and what it answers."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from frsad.formats.marc.successors import Successor
from frsad.model.entries.entry import AuthorityEntry, Usage
from frsad.model.headings import Heading

OutcomeName: TypeAlias = Literal["linked", "updated", "partial", "ambiguous", "unmatched", "kept"]
Candidate: TypeAlias = AuthorityEntry | Successor  # a successor stands for a heading that has no record here
MOST_CANDIDATES = 10
NOT_GIVEN = "its thesaurus is not among the authority files"


class Sought(NamedTuple):
    """A heading, with all that its field and its record say about it."""

    heading: Heading
    usage: Usage | None = None  # None for text that is not from a MARC field, and that any entry may answer
    thesaurus: str = ""  # the code by which the field names it
    language: str = ""  # only names in this language count
    record_language: str = ""  # names in this language are preferred
    cited: tuple[str, ...] = ()  # the identifiers that follow the heading
    cited_by_parts: tuple[str, ...] = ()  # those that stand inside it, after the part that they are for
    other_kinds: tuple[str, ...] = ()  # the kinds that it may be, beside the heading's own


@dataclass(frozen=True, slots=True, kw_only=True)
class Decision:
    outcome: OutcomeName
    heading: Heading | None = None  # what it is to become, if it changes
    entry: AuthorityEntry | None = None  # of the whole heading, or else of its longest known start
    authorized: str = ""  # that entry's heading
    is_whole: bool = False
    stale: Sequence[str] = ()  # those of its identifiers that must go
    cited_as: Sequence[str] = ()  # those that stand for the entry already
    thesaurus: str | None = None  # the code that the field is to name, if that changes
    reason: str = ""  # why it changes
    candidates: Sequence[Candidate] = ()
    part: str = ""  # the start that the candidates are for, unless that is the whole
    note: str = ""

    def declined(self, note: str) -> "Decision":
        """Leave to a person what was decided, but cannot be written."""
        return Decision(
            outcome="ambiguous",
            authorized=self.heading.unclosed().text if self.heading else "",
            candidates=[self.entry] if self.entry else self.candidates,
            part=self.part,
            note=note,
        )


def listed(candidates: Sequence[Candidate | None]) -> list[Candidate]:
    return list(dict.fromkeys(filter(None, candidates)))[:MOST_CANDIDATES]
