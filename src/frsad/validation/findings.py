"""What validation finds: raw results, and the findings and report that they become."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import TypeAlias

from frsad.rdf.documents import Place
from frsad.rdf.terms import Term, Triple

# From this many findings of a rule in one file, they are taken to have one cause.
COMMON_CAUSE_THRESHOLD = 200


class Severity(StrEnum):
    VIOLATION = "violation"
    WARNING = "warning"
    INFO = "info"

    @property
    def rank(self) -> int:
        """0 for the gravest."""
        return list(Severity).index(self)


@dataclass(frozen=True, slots=True)
class Rule:
    id: str
    shape: Term
    severity: Severity
    message: str = ""
    description: str = ""
    fix: str = ""
    blames: tuple[Term, ...] = ()
    common_cause: str = ""  # of very many findings in one file
    is_shape: bool = True  # a check, which SHACL cannot state, is none


@dataclass(frozen=True, slots=True)
class Listing:
    """Several terms in one place of a message."""

    terms: Sequence[Term]
    separator: str = ", "


@dataclass(frozen=True, slots=True)
class Phrase:
    """Words in a message, in which {0}, {1} and so on stand for terms."""

    words: str
    terms: Sequence[Term] = ()


Detail: TypeAlias = Term | Listing | Phrase
# A triple that a finding is about; any value will do where it has none.
Suspect: TypeAlias = tuple[Term, Term, Term | None]


@dataclass(slots=True)
class Result:
    rule: Rule
    focus: Term | None
    value: Term | None = None
    path: Term | None = None
    details: Mapping[str, Detail] | None = None
    suspects: Sequence[Suspect] | None = None  # by default, focus and value under what the rule blames
    further_suspects: Sequence[Suspect] = ()  # whose lines are shown too, but are not the first to point at
    position: int | None = None  # of the statement to point at, once that is known
    component: str | None = None
    shape: Term | None = None
    is_traced: bool = False  # to a statement from which a suspect follows, and not just to a mention
    proof_positions: Sequence[
        int
    ] = ()  # the positions of all the statements that it takes for that, if they are several
    premises: Sequence[Suspect] = ()  # triples that make the fault together, where it takes several
    same_as_positions: Sequence[int] = ()  # the positions of the owl:sameAs statements without which it would not exist
    weight: int = 1  # how many it stands for, where the others were only counted
    read_batches: Callable[[], Iterable[list["Result"]]] | None = None  # gives those others and this, in batches
    side_effects: Sequence["Result"] = ()  # other results that exist only through the same ones


def in_file_order(r: Result) -> tuple[int | str, ...]:
    return r.position or 0, r.focus or "", r.value or "", r.shape or "", r.component or "", r.path or ""


@dataclass(frozen=True, slots=True)
class Cause:
    """A statement from which a fault follows."""

    predicate: Term
    place: Place


@dataclass(frozen=True, slots=True)
class LocatedFinding:
    rule: str
    severity: Severity
    focus: Term | None
    message: str
    file: str | None = None
    line: int | None = None
    source_line: str | None = None
    label: str | None = None
    path: Term | None = None
    value: Term | None = None
    fix: str = ""
    component: str | None = None
    shape: Term | None = None
    part: str = ""  # the record or cell
    causes: Sequence[Cause] = ()
    also: Sequence[Place] = ()  # the further lines that the advice applies to

    @property
    def place(self) -> str:
        return str(Place(self.file or "", self.line, part=self.part))


@dataclass(frozen=True, slots=True)
class Group:
    """One rule's findings. Fewer than ``count`` are listed where the report was capped."""

    rule: Rule
    count: int
    findings: Iterable[LocatedFinding]  # very many are read from the store, each time
    common: Mapping[str, int] = field(default_factory=dict)  # the files whose findings are told as one, and how many

    def collapsed(self) -> Iterator[tuple[LocatedFinding, int]]:
        """The findings for a person to read, each with the number that it stands for."""
        seen = set()
        for finding in self.findings:
            if (file := finding.file or "") not in seen:
                yield finding, self.common.get(file, 1)
            if file in self.common:
                seen.add(file)


@dataclass(frozen=True, slots=True)
class Mendable:
    """How many findings ``fix`` mends."""

    by_default: int = 0
    on_request: Mapping[str, int] = field(default_factory=dict)  # by the --rule that asks for it
    estimated: frozenset[str] = frozenset()  # the repairs that were not tried, so that all their findings count


@dataclass(frozen=True, slots=True)
class Verdict:
    groups: Sequence[Group]
    files: Sequence[str]
    statements: int
    profile: str | None
    terms: int = 0  # that are the vocabulary's own
    known: int = 0  # findings that the baseline accounts for
    prefixes: Mapping[str, str] = field(default_factory=dict)
    paths: Sequence[Triple] = ()  # what the blank nodes of complex result paths stand for
    mendable: Mendable = field(default_factory=Mendable)

    @property
    def findings(self) -> Iterator[LocatedFinding]:
        return (finding for group in self.groups for finding in group.findings)

    @property
    def conforms(self) -> bool:
        return not self.count(Severity.VIOLATION)

    def count(self, severity: Severity) -> int:
        return sum(group.count for group in self.groups if group.rule.severity is severity)

    def fails(self, threshold: Severity) -> bool:
        return any(group.rule.severity.rank <= threshold.rank for group in self.groups)
