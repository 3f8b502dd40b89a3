"""Compares a cell with what it said when it was exported and with what the file says now."""

import re
from collections.abc import Callable, Collection, Iterator
from typing import NamedTuple

from frsad.editing.worksheets import cell_text, fields
from frsad.editing.worksheets.cell_text import CellValue
from frsad.editing.worksheets.fields import Aspect, Holds
from frsad.editing.worksheets.reading import SheetTable, TypedCell
from frsad.editing.worksheets.stamps import ExportedCell, digest
from frsad.editing.worksheets.term_names import CellLeft, TermNames
from frsad.messages import clip

# Web pages leave no-break spaces between words. Beside a number or a punctuation mark, one is meant.
_PASTED_SPACE = re.compile(r"(?<=[^\W\d])\xa0(?=[^\W\d])")


class CellEdit(NamedTuple):
    """The values that leave a cell, and those that enter it."""

    removed: list[str]
    added: list[str]


def is_edited(cell: TypedCell, exported: ExportedCell | None) -> bool:
    """Tell whether a cell may call for a change. Without a stamp, any that is filled may."""
    if exported is None:
        return bool(cell.values)
    return cell.is_struck or {digest(value.text) for value in cell.values} != exported.shown.keys()


class CellComparison:
    def __init__(self, names: TermNames, encoding: str | None, is_file_unchanged: Callable[[SheetTable], bool]) -> None:
        self._names = names
        self._encoding = encoding
        self._is_file_unchanged = is_file_unchanged

    def edit(
        self,
        cell: TypedCell,
        aspect: Aspect,
        current: Collection[str],
        exported: ExportedCell | None,
        table: SheetTable,
    ) -> CellEdit:
        """Return the edit that was made in the sheet, and that the file does not have yet."""
        if cell.is_struck:
            raise CellLeft("it is struck through; to remove a value, delete it")
        if cell.values and not cell.is_filled and cell.values[0].text not in current:
            if current:
                raise CellLeft(f"“{cell.values[0].text}” is no value; to remove one, empty the cell")
            return CellEdit([], [])
        if cell.fault and {value.text for value in cell.values} != set(current):
            raise CellLeft(cell.fault)
        wanted = self.values(cell.values, aspect, current, exported)
        if set(wanted) == set(current):
            return CellEdit([], [])
        if exported is None:
            edit = self._without_stamp(cell, wanted, aspect, current, table)
        else:
            edit = self._against_stamp(wanted, aspect, current, exported)
        if not aspect.is_link:
            self._refuse_damage(edit, cell, table)
        if aspect is fields.LABEL and len(edit.added) > len(edit.removed) and len(wanted) > 1:
            raise CellLeft("a term has one preferred label in a language; put the others under Synonyms")
        return edit

    def _against_stamp(
        self, wanted: list[str], aspect: Aspect, current: Collection[str], exported: ExportedCell
    ) -> CellEdit:
        shown = set(exported.shown.values())
        if {digest(value) for value in wanted} == shown:  # the same values, in other words
            return CellEdit([], [])
        removed = [value for value in current if value not in wanted and digest(value) in shown]
        added = [value for value in wanted if value not in current]
        # Another row may have added to the links of this one, when the sheet was applied before.
        is_done = aspect.is_mutual and not removed and not added
        if not is_done and set(map(digest, current)) != exported.values:
            raise self._conflict(aspect, current)
        return CellEdit(removed, added)

    def _without_stamp(
        self, cell: TypedCell, wanted: list[str], aspect: Aspect, current: Collection[str], table: SheetTable
    ) -> CellEdit:
        added = [value for value in wanted if value not in current]
        others = [value for value in current if value not in wanted]
        if cell.old is not None:
            old = self.values(cell.old, aspect, current, None)
            if added and not set(old) <= set(current):
                raise self._conflict(aspect, current)
            return CellEdit([value for value in others if value in old], added)
        shows_all = table.is_exported and not table.has_stamps and not aspect.is_mutual
        if aspect.is_list and not shows_all:
            others = []
        if table.is_exported and (added or others) and not self._is_file_unchanged(table):
            raise CellLeft(
                "it differs from the file, which has changed since the export, and its row has no stamp that tells "
                "which is newer; to let the sheet win, remove any stamps and head the first column just “IRI”"
            )
        if len(current) > 1 and others and not shows_all:
            if not added:
                return CellEdit([], [])
            raise CellLeft(f"the file has {len(current)} values here; use a sheet from `frsad edit sheet`")
        return CellEdit(others, added)

    def _conflict(self, aspect: Aspect, current: Collection[str]) -> CellLeft:
        texts = [self._names.shown(value, aspect) if aspect.is_link else value for value in current]
        now = f"says “{clip('; '.join(texts))}”" if texts else "has nothing here"
        return CellLeft(f"conflict: the file has changed too, and now {now}")

    def values(
        self, typed: list[CellValue], aspect: Aspect, current: Collection[str], exported: ExportedCell | None
    ) -> list[str]:
        """Return the texts or the terms that a cell's lines stand for."""
        found = self._terms(typed, aspect, current, exported) if aspect.is_link else _texts(typed, aspect, current)
        return list(dict.fromkeys(found))

    def _terms(
        self, typed: list[CellValue], aspect: Aspect, current: Collection[str], exported: ExportedCell | None
    ) -> Iterator[str]:
        """A line that was exported means the term that it meant then, whatever that is called now."""
        by_digest = {digest(node): node for node in current}
        for text, _ in typed:
            known = by_digest.get(exported.shown.get(digest(text), "")) if exported else None
            yield from [known] if known else self._names.linked(text, aspect, current)

    def _refuse_damage(self, edit: CellEdit, cell: TypedCell, table: SheetTable) -> None:
        for new in edit.added:
            if CellValue(new, is_exact=True) in cell.values:
                continue
            may_be_converted = not table.is_workbook or new.isdigit() or new.isalpha()
            for old in edit.removed:
                if may_be_converted and cell_text.is_converted(old, new):
                    raise CellLeft(
                        f"a spreadsheet seems to have made {new} of {old}; if you mean it, begin it with an apostrophe"
                    )
                if cell_text.has_lost_letters(old, new, None if table.is_workbook else self._encoding):
                    raise CellLeft(f"“{clip(old)}” has lost letters; save the sheet as .xlsx, or as CSV in UTF-8")


def _texts(typed: list[CellValue], aspect: Aspect, current: Collection[str]) -> Iterator[str]:
    """Split a new line of synonyms at ; and |, unless it may be the correction of one that has that sign."""
    lines = {value.text for value in typed}
    leaving = "".join(text for text in current if text not in lines)
    separators = "".join(sign for sign in ";|" if sign not in leaving)
    for text, is_exact in typed:
        if not is_exact and text not in current:
            text = _PASTED_SPACE.sub(" ", text)
        if is_exact or text in current or aspect.holds is not Holds.NAMES:
            yield text
            continue
        pieces = re.split(f"[{separators}]", text) if aspect.is_list and separators else [text]
        for piece in filter(None, map(str.strip, pieces)):
            yield piece if piece in current else re.sub(" +", " ", piece)
