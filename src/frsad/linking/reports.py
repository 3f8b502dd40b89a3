"""The report: every heading as JSON, or each distinct one in a sheet for a cataloguer."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from pathlib import PurePath
from typing import BinaryIO

from frsad.errors import OutputError
from frsad.formats.sheets.cells import escape_formula
from frsad.linking.matcher import Matcher, OutcomeName
from frsad.linking.outcomes import HeadingOutcome
from frsad.messages import clip, counted

NOT_GIVEN = "its thesaurus is not among the authority files"
_ORDER: tuple[OutcomeName, ...] = ("unmatched", "ambiguous", "partial", "updated", "linked")
_HEADER = (
    "Outcome",
    "Count",
    "Heading",
    "Field",
    "Thesaurus",
    "Authorized form",
    "Thema",
    "Candidates",
    "Note",
    "Records",
)
_RECORDS_SHOWN = 200


def kind_of(file: str) -> str:
    if (kind := PurePath(file.lower().removesuffix(".gz")).suffix[1:]) not in ("json", "csv", "tsv", "xlsx"):
        raise OutputError(f"the extension of {file} names no report; use .xlsx, .csv, .tsv or .json")
    return kind


def write(headings: Sequence[HeadingOutcome], matcher: Matcher, kind: str, stream: BinaryIO) -> None:
    if kind == "json":
        encode = json.JSONEncoder(ensure_ascii=False).encode
        stream.write(b'{"headings": [')
        for number, heading in enumerate(headings):
            stream.write(f"{',' * bool(number)}\n  {encode(heading._asdict())}".encode(errors="replace"))
        stream.write(b"\n]}\n")
        return
    from frsad.formats.sheets.writing import write_rows

    rows = _rows(headings, matcher)
    if kind != "xlsx":
        rows = ([escape_formula(cell) if isinstance(cell, str) else cell for cell in row] for row in rows)
    write_rows(rows, kind, stream, "Headings")


def _rows(headings: Sequence[HeadingOutcome], matcher: Matcher) -> Iterator[Sequence[str | int]]:
    """What needs a person comes first, the commonest first. Headings of other thesauri need nobody."""

    def named(iri: str) -> str:
        return " ".join([*(heading.text for heading in matcher.themas[iri].headings[:1]), f"<{iri}>"])

    groups: dict[tuple[object, ...], list[HeadingOutcome]] = defaultdict(list)
    for heading in headings:
        groups[heading[1:]].append(heading)
    yield _HEADER
    for group in sorted(
        groups.values(), key=lambda g: (g[0].note == NOT_GIVEN, _ORDER.index(g[0].outcome), -len(g), g[0].text)
    ):
        one, records = group[0], list(dict.fromkeys(filter(None, (heading.record for heading in group))))
        shown = ", ".join(records[:_RECORDS_SHOWN]) + ", …" * (len(records) > _RECORDS_SHOWN)
        texts = one.text, one.field, one.thesaurus, one.authorized, one.thema, "\n".join(map(named, one.candidates))
        yield one.outcome, len(group), *(clip(text or "", 16_000) for text in (*texts, one.note, shown))


def summary(headings: Sequence[HeadingOutcome], changed: int, unit: str) -> str:
    counts = Counter(heading.outcome for heading in headings)
    listed = ", ".join(f"{counts[outcome]:,} {outcome}" for outcome in reversed(_ORDER))
    return f"{counted(len(headings), 'heading')}: {listed}; changes in {counted(changed, unit)}"
