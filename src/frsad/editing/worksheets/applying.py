"""Works out the changes that were made in a sheet. What needs a judgement is listed with its cell, and left."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from frsad.editing.changes import Change
from frsad.editing.operations.editor import Editor
from frsad.editing.repairs.context import NeedsJudgement
from frsad.editing.worksheets import fields, stamps
from frsad.editing.worksheets.comparing import CellComparison, CellEdit, is_edited
from frsad.editing.worksheets.contents import SheetContents
from frsad.editing.worksheets.fields import SheetField
from frsad.editing.worksheets.new_terms import NewTerms
from frsad.editing.worksheets.reading import SheetTable, TypedCell, TypedRow, read_tables
from frsad.editing.worksheets.relinking import Relinking
from frsad.editing.worksheets.rewording import Rewording
from frsad.editing.worksheets.stamps import ExportedCell
from frsad.editing.worksheets.term_names import CellLeft, TermNames
from frsad.errors import FrsadError
from frsad.rdf.terms import Literal, Term
from frsad.runtime.job import Job


class _EditedCell(NamedTuple):
    node: Term
    field: SheetField
    cell: TypedCell
    exported: ExportedCell | None
    table: SheetTable


class SheetChanges:
    def __init__(self, file: str, job: Job, contents: SheetContents, editor: Editor) -> None:
        self._file = file
        self._job = job
        self._contents = contents
        self._vocabulary = contents.vocabulary
        self._editor = editor
        self._names = TermNames(contents, contents.language)
        self._comparison = CellComparison(
            self._names, job.read_options.encoding, lambda table: table.file_digest == self._file_digest
        )
        self._rewording = Rewording(contents)
        self._relinking = Relinking(contents, editor)
        writers = (self._rewording, self._relinking)
        self._new_terms = NewTerms(contents, self._names, self._comparison, editor, writers)
        self._left: list[Change] = []

    @cached_property
    def _file_digest(self) -> str:
        return stamps.file_digest(self._vocabulary.stated)

    def changes(self) -> Iterator[Change]:
        """Texts come first and links last, since a link may name a term as the sheet does."""
        rows = self._read()
        edited = list(self._edited_cells([row for row in rows if row.iri or (row.iri is None and row.stamp)], rows))
        self._contents.load({one.node for one in edited})
        by_term = defaultdict(list)
        for one in edited:
            if not one.field.aspect.is_link:
                by_term[one.node].append(one)
        for node, cells in by_term.items():
            yield from self._texts(node, cells)
        for row in rows:
            if not row.iri and not (row.iri is None and row.stamp) and any(c.is_filled for c in row.cells.values()):
                if row.fault:
                    self._leave_row(row, row.fault)
                else:
                    self._new_terms.announce(row)
        yield from self._new_terms.changes()
        for row, reason in self._new_terms.left:
            self._leave_row(row, reason)
        for node, place in self._new_terms.places.items():
            self._editor.origins[node] = f"{self._file}, {place}"
        yield from self._links([one for one in edited if one.field.aspect.is_link])
        yield from self._left

    def _read(self) -> list[TypedRow]:
        tables = read_tables(self._file, self._job, self._contents.tags, self._contents.language)
        for table in tables:
            for column in table.unread:
                self._job.monitor.note(f"{self._file}: column {column}, is not one that frsad applies")
            if table.is_exported and not table.has_stamps:
                self._job.monitor.note(f"{self._file} has lost its stamps, so an emptied cell deletes nothing")
        return [row for table in tables for row in table.rows()]

    def _edited_cells(self, rows: Sequence[TypedRow], all_rows: Sequence[TypedRow]) -> Iterator[_EditedCell]:
        """Yield the cells of known terms that are not as they were exported."""
        by_term = {(row.table, row.stamp.term): row.stamp for row in all_rows if row.stamp}
        nodes = {stamps.term_digest(node): node for node in self._contents.terms}
        found: dict[tuple[Term, SheetField], list[_EditedCell]] = defaultdict(list)
        for row in rows:
            node = self._names.of_row(row.iri) if row.iri else nodes.get(row.stamp.term if row.stamp else "")
            stamp = by_term.get((row.table, stamps.term_digest(node))) if node and row.iri else None
            if not row.iri:
                stamp = row.stamp
            cells = [
                _EditedCell(node or "", field, cell, stamp.cell(field) if stamp else None, row.table)
                for field, cell in row.cells.items()
            ]
            if reason := self._obstacle(row, node, cells):
                if any(is_edited(one.cell, one.exported) for one in cells):
                    self._leave_row(row, reason)
                continue
            for one in cells:
                found[one.node, one.field].append(one)
        for copies in found.values():
            if any(is_edited(one.cell, one.exported) for one in copies):
                yield from self._as_one(copies)

    def _obstacle(self, row: TypedRow, node: Term | None, cells: Sequence[_EditedCell]) -> str:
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

    def _as_one(self, copies: list[_EditedCell]) -> Iterator[_EditedCell]:
        """Join the cells of a term that has several rows. In an exported sheet they must agree."""
        first = copies[0]
        texts = {frozenset(value.text for value in one.cell.values) for one in copies}
        if len(texts) == 1:
            yield first
        elif any(one.table.is_exported for one in copies):
            other = next(one for one in copies if one.cell.values != first.cell.values)
            self._leave(other, f"{first.cell.place} is about the same term; for a new term, leave the IRI empty")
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

    def _edit(self, one: _EditedCell) -> CellEdit:
        current = self._contents.cell(one.node, one.field)
        return self._comparison.edit(one.cell, one.field.aspect, current, one.exported, one.table)

    def _texts(self, node: Term, cells: Sequence[_EditedCell]) -> Iterator[Change]:
        """A label may move between the columns of one language, so those are applied or left together."""
        groups: dict[object, list[_EditedCell]] = defaultdict(list)
        for one in cells:
            groups[one.field.language if one.field.aspect in fields.SKOS_LABELS else one.field].append(one)
        for group in groups.values():
            edits = self._text_edits(group)
            if not edits:
                continue
            try:
                self._keep_a_label(node, edits, cells)
                yield from self._rewording.changes(node, edits)
            except (CellLeft, NeedsJudgement) as reason:
                for one in group:
                    if one.field in edits:
                        self._leave(one, str(reason))
                continue
            self._note_origin(next(one for one in group if one.field in edits))
            for field, edit in edits.items():
                if field.aspect.holds is not fields.Holds.NOTES:
                    self._names.rename(node, field, edit.removed, edit.added)

    def _text_edits(self, group: Sequence[_EditedCell]) -> dict[SheetField, CellEdit]:
        edits = {}
        failed = []
        for one in group:
            try:
                edits[one.field] = self._edit(one)
            except CellLeft as reason:
                self._leave(one, str(reason))
                failed.append(one)
        for other in failed:
            typed = {value.text for value in other.cell.values}
            current = self._contents.cell(other.node, other.field)
            for one in group:
                edit = edits.get(one.field)
                if edit and (typed.intersection(edit.removed) or current.keys() & set(edit.added)):
                    self._leave(one, f"it trades a label with {other.cell.place}, which is left")
                    del edits[one.field]
        return {field: edit for field, edit in edits.items() if edit.removed or edit.added}

    def _keep_a_label(self, node: Term, edits: dict[SheetField, CellEdit], cells: Sequence[_EditedCell]) -> None:
        if not any(field.aspect is fields.LABEL and edit.removed for field, edit in edits.items()):
            return
        labels = {field: bool(cell) for field, cell in self._contents.row(node).items()}
        labels |= {one.field: one.cell.is_filled for one in cells}
        if not any(has_one for field, has_one in labels.items() if field.aspect is fields.LABEL):
            raise CellLeft("the term would have no label; to retire it, use `frsad edit deprecate`")

    def _links(self, cells: Sequence[_EditedCell]) -> Iterator[Change]:
        for one in cells:
            with suppress(CellLeft):  # which is listed below
                current = self._contents.cell(one.node, one.field)
                named = self._comparison.values(one.cell.values, one.field.aspect, current, one.exported)
                self._relinking.keep(one.node, one.field.aspect, named)
        for one in cells:
            try:
                edit = self._edit(one)
                if edit.removed or edit.added:
                    edit = CellEdit(edit.removed, self._new_terms.resolved(edit.added))
                    yield from self._relinking.changes(one.node, one.field.aspect, edit)
                    self._note_origin(one)
            except (CellLeft, NeedsJudgement) as reason:
                self._leave(one, str(reason))
        if cycle := self._relinking.cycle():
            raise FrsadError(
                f"{self._editor.origins[cycle[0]]}: the term would be below itself, so nothing was written"
            )

    def _note_origin(self, one: _EditedCell) -> None:
        origins = self._editor.origins
        origins[one.node] = f"{origins.get(one.node, self._file)}, {one.cell.place}"

    def _leave(self, one: _EditedCell, reason: str) -> None:
        """List a cell by what it says, at the line of its term."""
        text = Literal("\n".join(value.text for value in one.cell.values), one.field.language)
        wanted = (one.node, one.field.aspect.predicate, text.term, "")
        stated = [label.form for labels in self._contents.cell(one.node, one.field).values() for label in labels]
        cause = next(iter(stated or self._vocabulary.statements.of(one.node)), None)
        self._left.append(Change(None, wanted, cause, reason=f"{self._file}, {one.cell.place}: {reason}"))

    def _leave_row(self, row: TypedRow, reason: str) -> None:
        """List a row by its first cell that is filled."""
        filled = ((field, cell.values[0].text) for field, cell in row.cells.items() if cell.values)
        field, text = next(filled, (SheetField(fields.LABEL), ""))
        node = self._names.of_row(row.iri) if row.iri else None
        wanted = (node or "_:row", field.aspect.predicate, Literal(text, field.language).term, "")
        self._left.append(Change(None, wanted, reason=f"{self._file}, {row.place}: {reason}"))
