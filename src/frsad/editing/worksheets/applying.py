"""Works out the changes that were made in a sheet. What needs a judgement is listed with its cell, and left."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property

from frsad.editing.changes import Change
from frsad.editing.operations.editor import Editor
from frsad.editing.repairs.context import NeedsJudgement
from frsad.editing.worksheets import fields, stamps
from frsad.editing.worksheets.comparing import CellComparison, CellEdit
from frsad.editing.worksheets.contents import SheetContents
from frsad.editing.worksheets.edited_cells import EditedCell, EditedCells
from frsad.editing.worksheets.fields import SheetField
from frsad.editing.worksheets.new_terms import NewTerms
from frsad.editing.worksheets.reading import TypedRow, read_tables
from frsad.editing.worksheets.relinking import Relinking
from frsad.editing.worksheets.rewording import Rewording
from frsad.editing.worksheets.term_names import CellLeft, TermNames
from frsad.errors import FrsadError
from frsad.rdf.terms import Term
from frsad.runtime.job import Job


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
        self._cells = EditedCells(file, contents, self._names)

    @cached_property
    def _file_digest(self) -> str:
        return stamps.file_digest(self._vocabulary.stated)

    def changes(self) -> Iterator[Change]:
        """Texts come first and links last, since a link may name a term as the sheet does."""
        rows = self._read()
        edited = self._cells.among(rows)
        by_term = defaultdict(list)
        for one in edited:
            if not one.field.aspect.is_link:
                by_term[one.node].append(one)
        for node, cells in by_term.items():
            yield from self._texts(node, cells)
        for row in rows:
            if row.is_new and any(cell.is_filled for cell in row.cells.values()):
                if row.fault:
                    self._cells.leave_row(row, row.fault)
                else:
                    self._new_terms.announce(row)
        yield from self._new_terms.changes()
        for row, reason in self._new_terms.left:
            self._cells.leave_row(row, reason)
        for node, place in self._new_terms.places.items():
            self._editor.origins[node] = f"{self._file}, {place}"
        yield from self._links([one for one in edited if one.field.aspect.is_link])
        yield from self._cells.left

    def _read(self) -> list[TypedRow]:
        tables = read_tables(self._file, self._job, self._contents.tags, self._contents.language)
        for table in tables:
            for column in table.unread:
                self._job.monitor.note(f"{self._file}: column {column}, is not one that frsad applies")
            if table.is_exported and not table.has_stamps:
                self._job.monitor.note(f"{self._file} has lost its stamps, so an emptied cell deletes nothing")
        return [row for table in tables for row in table.rows()]

    def _edit(self, one: EditedCell) -> CellEdit:
        current = self._contents.cell(one.node, one.field)
        return self._comparison.edit(one.cell, one.field.aspect, current, one.exported, one.table)

    def _texts(self, node: Term, cells: Sequence[EditedCell]) -> Iterator[Change]:
        """A label may move between the columns of one language, so those are applied or left together."""
        groups: dict[object, list[EditedCell]] = defaultdict(list)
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
                        self._cells.leave(one, str(reason))
                continue
            self._note_origin(next(one for one in group if one.field in edits))
            for field, edit in edits.items():
                if field.aspect.holds is not fields.Holds.NOTES:
                    self._names.rename(node, field, edit.removed, edit.added)

    def _text_edits(self, group: Sequence[EditedCell]) -> dict[SheetField, CellEdit]:
        edits = {}
        failed = []
        for one in group:
            try:
                edits[one.field] = self._edit(one)
            except CellLeft as reason:
                self._cells.leave(one, str(reason))
                failed.append(one)
        for other in failed:
            typed = {value.text for value in other.cell.values}
            current = self._contents.cell(other.node, other.field)
            for one in group:
                edit = edits.get(one.field)
                if edit and (typed.intersection(edit.removed) or current.keys() & set(edit.added)):
                    self._cells.leave(one, f"it trades a label with {other.cell.place}, which is left")
                    del edits[one.field]
        return {field: edit for field, edit in edits.items() if edit.removed or edit.added}

    def _keep_a_label(self, node: Term, edits: dict[SheetField, CellEdit], cells: Sequence[EditedCell]) -> None:
        if not any(field.aspect is fields.LABEL and edit.removed for field, edit in edits.items()):
            return
        labels = {field: bool(cell) for field, cell in self._contents.row(node).items()}
        labels |= {one.field: one.cell.is_filled for one in cells}
        if not any(has_one for field, has_one in labels.items() if field.aspect is fields.LABEL):
            raise CellLeft("the term would have no label; to retire it, use `frsad edit deprecate`")

    def _links(self, cells: Sequence[EditedCell]) -> Iterator[Change]:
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
                self._cells.leave(one, str(reason))
        if cycle := self._relinking.cycle():
            raise FrsadError(
                f"{self._editor.origins[cycle[0]]}: the term would be below itself, so nothing was written"
            )

    def _note_origin(self, one: EditedCell) -> None:
        origins = self._editor.origins
        origins[one.node] = f"{origins.get(one.node, self._file)}, {one.cell.place}"
