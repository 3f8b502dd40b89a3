"""Defines what validation finds: raw results, and the findings and report that they become."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import TypeAlias

from frsad.rdf.documents import Place
from frsad.rdf.terms import Term, Triple

# If a rule has this many findings in one file, they are taken to have one cause.
COMMON_CAUSE_THRESHOLD = 200


class Severity(StrEnum):
    VIOLATION = "violation"
    WARNING = "warning"
    INFO = "info"

    @property
    def rank(self) -> int:
        """Return 0 for the most severe."""
        return list(Severity).index(self)


@dataclass(frozen=True, slots=True)
class Rule:
    id: str
    shape: Term
    severity: Severity
    message: str = ""
    description: str = ""
    fix: str = ""
    blames: tuple[Term, ...] = ()  # the properties whose statements a finding points at
    common_cause: str = ""  # the likely reason for very many findings in one file
    is_shape: bool = True  # false for a rule that SHACL cannot state


@dataclass(frozen=True, slots=True)
class Listing:
    """Several terms that fill one placeholder of a message."""

    terms: Sequence[Term]
    separator: str = ", "


@dataclass(frozen=True, slots=True)
class MessagePart:
    """Text that fills a placeholder of a message. In it, {0}, {1} and so on stand for the terms."""

    text: str
    terms: Sequence[Term] = ()


Detail: TypeAlias = Term | Listing | MessagePart
# A triple that a finding is about. A value of None matches any value.
Suspect: TypeAlias = tuple[Term, Term, Term | None]
# The rule, focus, path and value, by which a finding is matched with its result.
FindingKey: TypeAlias = tuple[str, Term | None, Term | None, Term | None]


@dataclass(slots=True)
class Result:
    """A fault as an engine or a query finds it, before it has a message and a place in a file."""

    rule: Rule
    focus: Term | None
    value: Term | None = None
    path: Term | None = None
    details: Mapping[str, Detail] | None = None  # by the placeholder that each fills

    # Which constraint failed. Only the results of users' shapes have a ``shape``.
    component: str | None = None
    shape: Term | None = None

    # Which triples are at fault.
    suspects: Sequence[Suspect] | None = None  # by default, the focus and value under each property the rule blames
    further_suspects: Sequence[Suspect] = ()  # their lines are shown too, but never first
    premises: Sequence[Suspect] = ()  # the triples that make the fault together, if it takes several

    # Where the fault is stated.
    position: int | None = None  # the statement to point at, once that is known
    is_traced: bool = False  # whether a suspect follows from that statement, which otherwise only mentions the focus
    proof_positions: Sequence[int] = ()  # all the statements from which the suspect follows, if it takes several

    # Set if the fault exists only because of owl:sameAs.
    equalities: Sequence[int] = ()  # the owl:sameAs statements
    side_effects: Sequence["Result"] = ()  # the other results that those statements cause

    # Set if this is a sample of very many results.
    weight: int = 1  # how many results it stands for
    sample_of: Callable[[], Iterable[list["Result"]]] | None = None  # reads them all, including this one

    @property
    def key(self) -> FindingKey:
        return self.rule.id, self.focus, self.path, self.value or self.focus


def in_file_order(result: Result) -> tuple[int | str, ...]:
    return (
        result.position or 0,
        result.focus or "",
        result.value or "",
        result.shape or "",
        result.component or "",
        result.path or "",
    )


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
    # Every term that it is about, though the message may not name all, with its label in each language.
    labels: Mapping[Term, Sequence[str]] = field(default_factory=dict)

    @property
    def key(self) -> FindingKey:
        return self.rule, self.focus, self.path, self.value or self.focus

    @property
    def place(self) -> str:
        return str(Place(self.file or "", self.line, part=self.part))


@dataclass(frozen=True, slots=True)
class Group:
    """One rule's findings. Fewer than ``count`` are listed where the report was capped."""

    rule: Rule
    count: int
    findings: Iterable[LocatedFinding]  # if they are very many, each iteration reads them from the store
    common: Mapping[str, int] = field(default_factory=dict)  # the count for each file whose findings have one cause

    def collapsed(self) -> Iterator[tuple[LocatedFinding, int]]:
        """Yield each finding with the number that it stands for. In a ``common`` file, the first stands for all."""
        shown_files = set()
        for finding in self.findings:
            file = finding.file or ""
            if file not in self.common:
                yield finding, 1
            elif file not in shown_files:
                shown_files.add(file)
                yield finding, self.common[file]


@dataclass(frozen=True, slots=True)
class Mendable:
    """The findings that ``fix`` mends."""

    by_default: int = 0
    on_request: Mapping[str, int] = field(default_factory=dict)  # by the --rule that asks for it
    estimated: frozenset[str] = frozenset()  # the repairs that were not tried, so that all their findings count
    repairs: Mapping[FindingKey, str] = field(default_factory=dict)  # the repair for each finding that was tried


@dataclass(frozen=True, slots=True)
class Verdict:
    groups: Sequence[Group]
    files: Sequence[str]
    statements: int
    profile: str | None
    terms: int = 0  # the vocabulary's own terms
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
