"""Builds the hierarchy that notations spell, in which 01.11 lies under 01.1."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence

from frsad.formats.sheets.columns import Use
from frsad.formats.sheets.entries import SheetEntry, first_value
from frsad.formats.sheets.properties import NOTATION
from frsad.formats.sheets.tables import Table

_LAST_NUMBER = re.compile(r"(?P<prefix>.*?)(?P<number>\d{1,9})")
_ONE_TO_TEN = frozenset(str(number) for number in range(1, 11))
_LONGEST_PARENT = 100  # characters


def nest_by_notation(table: Table, entries: Sequence[SheetEntry]) -> None:
    """Put each entry that has no parent yet under the one with the longest notation that its own begins with."""
    by_code = _by_code(entries, table.columns_with(NOTATION) or table.columns_used_as(Use.ID))
    for code, parent_code in parents_of(by_code).items():
        entry = by_code[code]
        if not entry.parent and len(entry.path) == 1:
            entry.parent = by_code[parent_code]
    table.is_nested_by_notation = True


def suggest_nesting(table: Table, entries: Sequence[SheetEntry]) -> None:
    """Point out ``--notation-hierarchy`` if it would give a flat table a hierarchy."""
    if table.has_hierarchy:
        return
    if parents := parents_of(_by_code(entries, table.columns_with(NOTATION))):
        child, parent = next(iter(parents.items()))
        table.note(f"the notations look like a hierarchy, with {child} under {parent}; --notation-hierarchy adds it")


def _by_code(entries: Sequence[SheetEntry], columns: list[int]) -> dict[str, SheetEntry]:
    by_code = {}
    for entry in entries:
        if code := first_value(entry.table, entry.row, columns):
            by_code[code] = entry
    return by_code


def parents_of(codes: Collection[str]) -> dict[str, str]:
    """Map each code to the longest other code that it begins with."""
    stems = _stems(codes)
    code_by_stem = {stem: code for code, stem in reversed(stems.items())}
    counted_prefixes = _prefixes_counted_to_ten(codes)
    parents = {}
    for code, stem in stems.items():
        for length in range(min(len(stem) - 1, _LONGEST_PARENT), 0, -1):
            start = stem[:length]
            if start not in code_by_stem:
                continue
            # Where the numbers count on, 1.10 comes after 1.9 and is not under 1.1.
            splits_number = start[-1].isdigit() and stem[length].isdigit()
            if splits_number and start.rstrip("0123456789") in counted_prefixes:
                continue
            parents[code] = code_by_stem[start]
            break
    return parents


def _stems(codes: Collection[str]) -> dict[str, str]:
    """Strip each code of a closing full stop, or of the zeros that pad codes of one width, as in Dewey's 600."""
    widths = {len(code.partition(".")[0]) for code in codes}
    are_padded = len(widths) == 1 and min(widths) > 2
    stems = {}
    for code in codes:
        if are_padded and "." not in code:
            stems[code] = code[0] + code[1:].rstrip("0")
        else:
            stems[code] = code.rstrip(".")
    return stems


def _prefixes_counted_to_ten(codes: Collection[str]) -> set[str]:
    numbers_by_prefix: dict[str, set[str]] = defaultdict(set)
    for code in codes:
        if match := _LAST_NUMBER.fullmatch(code.rstrip(".")):
            numbers_by_prefix[match["prefix"]].add(match["number"])
    return {prefix for prefix, numbers in numbers_by_prefix.items() if numbers >= _ONE_TO_TEN}
