"""Leaves out the rows that are not terms: a total, a line of units or a remark under the table."""

import re
from collections.abc import Sequence

from frsad.formats.sheets import headings
from frsad.formats.sheets.entries import SheetEntry
from frsad.formats.sheets.properties import TYPE
from frsad.formats.sheets.tables import Table
from frsad.messages import clip

_TOTAL = re.compile(r"(grand|sub)?tota(l|le|ls|al)(general)?|sum|summe|gesamt(summe|ergebnis)?|somme|suma|count|anzahl")
_NUMBER = re.compile(r"[-+]?[\d.,\s']+")


def without_totals(table: Table, entries: Sequence[SheetEntry]) -> list[SheetEntry]:
    """Return the terms. A row without a label is one only if its key looks like the others, or is linked to."""
    labelled = [entry for entry in entries if entry.label]
    if table.columns_with(TYPE) or not labelled:
        return list(entries)
    key_patterns = {_character_classes(entry.key) for entry in labelled}
    known_keys = {entry.key for entry in labelled} | _linked_names(table)

    def is_term(entry: SheetEntry) -> bool:
        if entry is entries[-1] and _is_total(entry):
            return False
        if entry.label or entry.key in known_keys or entry.has_iri_as_key:
            return True
        return _character_classes(entry.key) in key_patterns and not _says_total(entry.key)

    terms = []
    for entry in entries:
        if is_term(entry):
            terms.append(entry)
        else:
            entry.warn(
                f"“{clip(entry.key or entry.label, 40)}” is read as a total or a remark, and its row is left out"
            )
    return terms


def _linked_names(table: Table) -> set[str]:
    names: set[str] = set()
    for index, column in table.columns.items():
        if column.is_link:
            for row in table.rows:
                names.update(map(str.strip, re.split("[\n|;,]", row[index])))
    return names


def _is_total(entry: SheetEntry) -> bool:
    """Tell whether the row has a word such as "Total", and then only numbers."""
    first, *others = entry.row.cells.values()
    if entry.key and entry.key != first:  # a classification may have a class called Total, with its own code
        return False
    return _says_total(first) and bool(others) and all(map(_NUMBER.fullmatch, others))


def _says_total(text: str) -> bool:
    return bool(_TOTAL.fullmatch(headings.normalize(text)))


def _character_classes(key: str) -> frozenset[str]:
    """Return which of digits, letters and spaces the key has."""
    return frozenset(pattern for pattern in (r"\d", r"[^\W\d]", r"\s") if re.search(pattern, key))
