"""Finds the cells that were edited, and keeps the list of those that are left."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from frsad.editing.changes import Change
from frsad.editing.worksheets import fields, stamps
from frsad.editing.worksheets.comparing import is_edited
from frsad.editing.worksheets.contents import SheetContents
from frsad.editing.worksheets.fields import SheetField
from frsad.editing.worksheets.reading import SheetTable, TypedCell, TypedRow
from frsad.editing.worksheets.stamps import ExportedCell, RowStamp
from frsad.editing.worksheets.term_names import TermNames
from frsad.rdf.terms import Literal, Term


class EditedCell(NamedTuple):
    node: Term
    field: SheetField
    cell: TypedCell
    exported: ExportedCell | None
    table: SheetTable


class EditedCells:
    def __init__(self, file: str, contents: SheetContents, names: TermNames) -> None:
        self._file = file
        self._contents = contents
        self._vocabulary = contents.vocabulary
        self._names = names
        self.left: list[Change] = []

    def among(self, rows: Sequence[TypedRow]) -> list[EditedCell]:
        """Return the cells of known terms that are not as they were exported."""
        by_term = {(row.table, row.stamp.term): row.stamp for row in rows if row.stamp}
        nodes = {stamps.term_digest(node): node for node in self._contents.terms}
        found: dict[tuple[Term, SheetField], list[EditedCell]] = defaultdict(list)
        for row in rows:
            if row.is_new:
                continue
            stamp = row.stamp
            node = self._names.of_row(row.iri) if row.iri else nodes.get(stamp.term if stamp else "")
            wanted = stamps.term_digest(node or "")
            if row.iri and (not stamp or stamp.term != wanted):
                stamp = by_term.get((row.table, wanted))
                if row.stamp and _has_labels_of(row, row.stamp) and not (stamp and _has_labels_of(row, stamp)):
                    row.fault = "its IRI is another row's; was the sheet sorted without that column?"
            cells = [
                EditedCell(node or "", field, cell, stamp.cell(field) if stamp else None, row.table)
                for field, cell in row.cells.items()
            ]
            if reason := self._obstacle(row, node, cells):
                if any(is_edited(one.cell, one.exported) for one in cells):
                    self.leave_row(row, reason)
                continue
            for one in cells:
                found[one.node, one.field].append(one)
        edited = [copies for copies in found.values() if any(is_edited(one.cell, one.exported) for one in copies)]
        self._contents.load({copies[0].node for copies in edited})
        return [self._in_its_language(one) for copies in edited for one in self._as_one(copies)]

    def _in_its_language(self, one: EditedCell) -> EditedCell:
        """Where a plain sheet names no language, a text that has none is replaced by one that has none."""
        untagged = SheetField(one.field.aspect)
        row = self._contents.row(one.node)
        if one.cell.names_no_language and one.field not in row and untagged in row:
            return one._replace(field=untagged)
        return one

    def _obstacle(self, row: TypedRow, node: Term | None, cells: Sequence[EditedCell]) -> str:
        if row.fault:
            return row.fault
        if node not in self._contents.terms or node is None:
            if any(one.exported for one in cells):
                return "conflict: the file no longer has this term"
            return f"the vocabulary has no term {row.iri}; for a new term, leave the IRI empty"
        if node in self._vocabulary.retired:
            return f"{self._vocabulary.shown(node)} is deprecated"
        emptied = [one for one in cells if one.exported and one.exported.shown]
        if any(one.field.aspect is fields.LABEL for one in emptied) and not any(one.cell.values for one in cells):
            return "the whole row is emptied; to retire a term, use `frsad edit deprecate`"
        return ""

    def _as_one(self, copies: list[EditedCell]) -> Iterator[EditedCell]:
        """Join the cells of a term that has several rows. In an exported sheet they must agree."""
        first = copies[0]
        texts = {frozenset(value.text for value in one.cell.values) for one in copies}
        if len(texts) == 1:
            yield first
        elif any(one.table.is_exported for one in copies):
            other = next(one for one in copies if one.cell.values != first.cell.values)
            self.leave(other, f"{first.cell.place} is about the same term; for a new term, leave the IRI empty")
        else:
            cells = [one.cell for one in copies if one.cell.values]
            joined = replace(
                cells[0],
                values=[value for cell in cells for value in cell.values],
                old=[value for cell in cells for value in cell.old or ()] or None,
                fault=max(cell.fault for cell in cells),
                is_struck=any(cell.is_struck for cell in cells),
            )
            yield first._replace(cell=joined)

    def leave(self, one: EditedCell, reason: str) -> None:
        """List a cell by what it says, at the line of its term."""
        text = Literal("\n".join(value.text for value in one.cell.values), one.field.language)
        wanted = (one.node, one.field.aspect.predicate, text.term, "")
        stated = [label.form for labels in self._contents.cell(one.node, one.field).values() for label in labels]
        cause = next(iter(stated or self._vocabulary.statements.of(one.node)), None)
        self.left.append(Change(None, wanted, cause, reason=f"{self._file}, {one.cell.place}: {reason}"))

    def leave_row(self, row: TypedRow, reason: str) -> None:
        """List a row by its first cell that is filled."""
        filled = ((field, cell.values[0].text) for field, cell in row.cells.items() if cell.values)
        field, text = next(filled, (SheetField(fields.LABEL), ""))
        node = self._names.of_row(row.iri) if row.iri else None
        wanted = (node or "_:row", field.aspect.predicate, Literal(text, field.language).term, "")
        self.left.append(Change(None, wanted, reason=f"{self._file}, {row.place}: {reason}"))


def _has_labels_of(row: TypedRow, stamp: RowStamp) -> bool:
    """Tell whether the row still has one of the labels that the stamp was made for."""
    labels = ((field, cell) for field, cell in row.cells.items() if field.aspect is fields.LABEL and cell.values)
    return any(not is_edited(cell, stamp.cell(field)) for field, cell in labels)
