"""The hierarchy that notations spell, in which 01.11 lies under 01.1."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence

from frsad.formats.sheets.columns import NOTATION, Use
from frsad.formats.sheets.entries import SheetEntry, first_in
from frsad.formats.sheets.tables import Table

_LAST_NUMBER = re.compile(r"(.*?)(\d{1,9})")
_LONGEST = 100  # characters of a notation that can be a parent's


def nest_by_notation(table: Table, entries: Sequence[SheetEntry], is_wanted: bool) -> None:
    """Puts each row under the one with the longest notation that its own begins with, or else says that it could."""
    if table.has_hierarchy and not is_wanted:
        return
    columns = table.having(Use.PROPERTY, NOTATION) or (table.having(Use.ID) if is_wanted else [])
    coded = {code: entry for entry in entries if (code := first_in(table, entry.row, columns))}
    parents = parents_of(coded)
    if is_wanted:
        for code, parent in parents.items():
            entry = coded[code]
            if not entry.parent and len(entry.path) == 1:
                entry.parent = coded[parent]
        table.is_nested = True
    elif parents:
        child, parent = next(iter(parents.items()))
        table.note(f"the notations spell a hierarchy, as {child} begins with {parent}; --notation-hierarchy adds it")


def parents_of(codes: Collection[str]) -> dict[str, str]:
    stems = _stems(codes)
    by_stem = {stem: code for code, stem in reversed(stems.items())}
    counting = _counting(codes)
    parents = {}
    for code, stem in stems.items():
        starts = (stem[:end] for end in range(min(len(stem) - 1, _LONGEST), 0, -1))
        for start in (start for start in starts if start in by_stem):
            # Where the numbers count on, 1.10 comes after 1.9 and is not under 1.1.
            splits_number = start[-1].isdigit() and stem[len(start)].isdigit()
            if not (splits_number and start.rstrip("0123456789") in counting):
                parents[code] = by_stem[start]
                break
    return parents


def _stems(codes: Collection[str]) -> dict[str, str]:
    """Without a closing full stop, and without the zeros that fill codes of one width, as in Dewey's 600 and 610."""
    widths = {len(code.partition(".")[0]) for code in codes}
    is_filled = len(widths) == 1 and min(widths) > 2
    return {
        code: code[0] + code[1:].rstrip("0") if is_filled and "." not in code else code.rstrip(".") for code in codes
    }


def _counting(codes: Collection[str]) -> set[str]:
    """The starts after which the numbers run from 1 to 10."""
    numbers: dict[str, set[str]] = defaultdict(set)
    for match in filter(None, (_LAST_NUMBER.fullmatch(code.rstrip(".")) for code in codes)):
        numbers[match[1]].add(match[2])
    return {start for start, found in numbers.items() if found.issuperset(map(str, range(1, 11)))}
