"""Tells the rows that are no terms: a total, a line of units or a remark under the table."""

import re
from collections.abc import Sequence

from frsad.formats.sheets import cells, headings
from frsad.formats.sheets.columns import TYPE, Use
from frsad.formats.sheets.entries import SheetEntry
from frsad.formats.sheets.tables import Table
from frsad.messages import clip

_TOTAL = re.compile(r"(grand|sub)?tota(l|le|ls|al)(general)?|sum|summe|gesamt(summe|ergebnis)?|somme|suma|count|anzahl")
_NUMBER = re.compile(r"[-+]?[\d.,\s']+")


def without_totals(table: Table, entries: Sequence[SheetEntry]) -> list[SheetEntry]:
    """A row without a label is a term only if its identifier looks like those of the others, or is linked to."""
    labelled = [entry for entry in entries if entry.label]
    if table.having(Use.PROPERTY, TYPE) or not labelled:
        return list(entries)
    shapes = {_shape(entry.key) for entry in labelled}
    keys = {entry.key for entry in labelled}
    links = [n for n, column in table.columns.items() if column.is_link]
    keys.update(name.strip() for row in table.rows for n in links for name in re.split("[\n|;,]", row[n]))

    def is_term(entry: SheetEntry) -> bool:
        if entry is entries[-1] and _is_total(entry):
            return False
        if entry.label or entry.key in keys or cells.resource(entry.key, table.namespaces):
            return True
        return _shape(entry.key) in shapes and not _TOTAL.fullmatch(headings.plain(entry.key))

    terms = []
    for entry in entries:
        if is_term(entry):
            terms.append(entry)
        else:
            text = clip(entry.key or entry.label, 40)
            table.warn(entry.row, entry.named_in, f"“{text}” is read as a total or a remark, and its row is left out")
    return terms


def _is_total(entry: SheetEntry) -> bool:
    """The word, and then only numbers. A classification may have a class that is called Total, with its code."""
    first, *others = entry.row.cells.values()
    has_own_code = entry.key and entry.key != first
    is_counted = bool(others) and all(map(_NUMBER.fullmatch, others))
    return bool(_TOTAL.fullmatch(headings.plain(first))) and is_counted and not has_own_code


def _shape(key: str) -> frozenset[str]:
    """Whether it has digits, letters and spaces."""
    return frozenset(kind for kind in (r"\d", r"[^\W\d]", r"\s") if re.search(kind, key))
