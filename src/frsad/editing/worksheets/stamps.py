"""Remembers what each cell said when its sheet was written, so that an edit can be told from a stale cell.

A row's stamp has a digest of its term, and of each value in each of its cells. It is a cell of the sheet, so it
survives any program and any format. It names its term, so it holds wherever sorting puts it. Sheets are kept for
months, so this recipe must not change.
"""

import hashlib
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from frsad.editing.worksheets.fields import SheetField
from frsad.rdf.terms import Statement, Term, is_blank

HEADING = "Stamp (do not edit)"
_STAMP = re.compile(r"s1:(?P<check>[0-9a-f]{8}):(?P<body>(?P<term>[0-9a-f]{16})(?P<cells>.*))")
_ID_HEADING = re.compile(r"IRI\s*\(export\s+([0-9a-f]{8})\)", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class ExportedCell:
    """All are digests. A link's text is its label, and its value is its IRI. Otherwise the two are the same."""

    shown: Mapping[str, str] = field(default_factory=dict)  # the values by their texts
    elsewhere: frozenset[str] = frozenset()  # the links that the row of their other end shows

    @property
    def values(self) -> set[str]:
        return {*self.shown.values(), *self.elsewhere}


@dataclass(frozen=True, slots=True)
class RowStamp:
    term: str  # its digest
    cells: str

    def cell(self, field: SheetField) -> ExportedCell:
        """Return what a cell said. One that was not exported said nothing."""
        _, _, rest = self.cells.partition(f" {_field_digest(field)}/")
        pairs = [value.partition(".") for value in rest.partition(" ")[0].split("/") if value]
        return ExportedCell(
            {text: value or text for text, _, value in pairs if text},
            frozenset(value for text, _, value in pairs if not text),
        )


def digest(text: str, size: int = 4) -> str:
    return hashlib.blake2s(text.encode(errors="replace"), digest_size=size).hexdigest()


def term_digest(node: Term) -> str:
    return digest(node, 8)


def _field_digest(field: SheetField) -> str:
    return digest(f"{field.aspect.curie}@{field.language}")


def stamp_of(node: Term, cells: Mapping[SheetField, Mapping[str, str]]) -> str:
    """Return the stamp for cells that map each value to its text. A link that is shown elsewhere has no text."""
    parts = [term_digest(node)]
    for column, values in cells.items():
        if column.aspect.is_link:
            digests = [f"{digest(text) if text else ''}.{digest(value)}" for value, text in values.items()]
        else:
            digests = list(map(digest, values))
        if digests:
            parts.append("/".join([_field_digest(column), *digests]))
    body = " ".join(parts)
    return f"s1:{digest(body)}:{body}"


def parse(text: str) -> RowStamp | None:
    """Read a stamp, unless it has been altered, as by a search and replace."""
    match = _STAMP.fullmatch(text)
    if match and digest(match["body"]) == match["check"]:
        return RowStamp(match["term"], match["cells"])
    return None


def file_digest(stated: Iterable[Statement]) -> str:
    """Return a digest of the statements, whatever their order and the labels of their blank nodes."""
    lines = {" ".join("_" if is_blank(node) else node for node in statement[:3]) for statement in stated}
    return digest("\n".join(sorted(lines)))


def id_heading(stated: Iterable[Statement]) -> str:
    """Return the first heading. It tells whether the file has changed, even if the stamps have been removed."""
    return f"IRI (export {file_digest(stated)})"


def digest_in(heading: str) -> str | None:
    match = _ID_HEADING.fullmatch(heading)
    return match[1].lower() if match else None
