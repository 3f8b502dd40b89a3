"""The reports: every heading as JSON, or each distinct one in a sheet for a cataloguer; and the list of changes."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import BinaryIO

from frsad.formats import review_sheets
from frsad.formats.review_sheets import DECISION, DecidedRow
from frsad.linking.outcomes import FieldChange, HeadingOutcome
from frsad.matching.questions import NOT_GIVEN, OutcomeName
from frsad.messages import clip, counted

HEADING, CANDIDATES, PART = "Heading", "Candidates", "Part in question"
COLUMNS = (
    "Outcome",
    "Count",
    HEADING,
    "Field",
    "Thesaurus",
    "Authorized form",
    "Thema",
    CANDIDATES,
    "Note",
    "Records",
    "Example title",
    PART,
    DECISION,
)
_ORDER: tuple[OutcomeName, ...] = ("unmatched", "ambiguous", "partial", "updated", "linked", "kept")
_RECORDS_SHOWN = 200
_LONGEST_CELL = 16_000


def write_json(name: str, rows: Iterable[HeadingOutcome | FieldChange], stream: BinaryIO) -> None:
    encode = json.JSONEncoder(ensure_ascii=False).encode
    stream.write(f'{{"{name}": ['.encode())
    separator = ""
    for row in rows:
        stream.write(f"{separator}\n  {encode(row._asdict())}".encode(errors="replace"))
        separator = ","
    stream.write(b"\n]}\n")


def write_sheet(
    headings: Sequence[HeadingOutcome],
    candidates: Mapping[str, str],
    decided: Sequence[DecidedRow],
    kind: str,
    stream: BinaryIO,
) -> None:
    """Write the report. ``candidates`` has each candidate in words, by its IRI.

    The rows that were decided on before come last, with any columns of the user's own, so that one file can hold
    all decisions from month to month.
    """
    columns = list(dict.fromkeys([*COLUMNS, *(name for row in decided for name in row.cells)]))
    rows: list[Mapping[str, str | int]] = [_row(group, candidates) for group in _groups(headings)]
    rows += [{**row.cells, "Outcome": "decided" if row["Outcome"] else "", "Count": ""} for row in decided]
    table = ([row.get(name, "") for name in columns] for row in rows)
    review_sheets.write([columns, *table], kind, stream, "Headings")


def _groups(headings: Sequence[HeadingOutcome]) -> list[list[HeadingOutcome]]:
    """Group equal outcomes. What needs a person comes first, the commonest first. Other thesauri need nobody."""
    groups: dict[HeadingOutcome, list[HeadingOutcome]] = defaultdict(list)
    for heading in headings:
        groups[heading._replace(record=None, title=None)].append(heading)

    def rank(group: list[HeadingOutcome]) -> tuple[bool, int, int, str]:
        return group[0].note == NOT_GIVEN, _ORDER.index(group[0].outcome), -len(group), group[0].text

    return sorted(groups.values(), key=rank)


def _row(group: list[HeadingOutcome], candidates: Mapping[str, str]) -> dict[str, str | int]:
    first = group[0]
    records = list(dict.fromkeys(heading.record for heading in group if heading.record))
    if len(records) > _RECORDS_SHOWN:
        records[_RECORDS_SHOWN:] = ["…"]
    lines = [
        f"{number}. {candidates.get(iri) or first.authorized or ''} <{iri}>"
        for number, iri in enumerate(first.candidates, 1)
    ]
    texts = {
        "Outcome": first.outcome,
        HEADING: first.text,
        "Field": first.field,
        "Thesaurus": first.thesaurus,
        "Authorized form": first.authorized,
        "Thema": first.thema,
        "Note": first.note,
        "Records": ", ".join(records),
        "Example title": first.title,
        PART: first.part,
    }
    clipped = {name: clip(text or "", _LONGEST_CELL) for name, text in texts.items()}
    return {**clipped, "Count": len(group), CANDIDATES: "\n".join(lines)}


def write_changes(changes: Sequence[FieldChange], kind: str, stream: BinaryIO) -> None:
    if kind == "json":
        write_json("changes", changes, stream)
        return

    def rows() -> Iterator[Sequence[str]]:
        yield "Record", "Field", "Before", "After", "Reason"
        for change in changes:
            yield [cell or "" for cell in change]

    review_sheets.write(rows(), kind, stream, "Changes")


def summary(headings: Sequence[HeadingOutcome], changed: int, unit: str) -> str:
    counts = Counter(heading.outcome for heading in headings)
    shown: list[OutcomeName] = ["linked", "updated", "partial", "ambiguous", "unmatched"]
    if counts["kept"]:
        shown.append("kept")
    listed = ", ".join(f"{counts[outcome]:,} {outcome}" for outcome in shown)
    return f"{counted(len(headings), 'heading')}: {listed}; changes in {counted(changed, unit)}"
