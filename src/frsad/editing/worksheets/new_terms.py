"""Adds a term for each row that has no IRI."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

from frsad.editing.changes import Change
from frsad.editing.operations.editor import Editor
from frsad.editing.worksheets import fields
from frsad.editing.worksheets.comparing import CellComparison
from frsad.editing.worksheets.contents import SheetContents
from frsad.editing.worksheets.fields import SheetField
from frsad.editing.worksheets.reading import TypedRow
from frsad.editing.worksheets.relinking import Relinking
from frsad.editing.worksheets.rewording import Rewording
from frsad.editing.worksheets.stamps import ExportedCell
from frsad.editing.worksheets.term_names import CellLeft, TermNames
from frsad.errors import FrsadError
from frsad.rdf.terms import Literal, Term

_BROADER = SheetField(fields.BROADER)


@dataclass(slots=True)
class _NewRow:
    row: TypedRow
    label: Literal
    node: Term = ""  # once it has an IRI
    model: Term = ""  # the term that it is written like


class NewTerms:
    """Rows may name one another, so each is first announced under a stand-in, and gets its IRI after its parents."""

    def __init__(
        self,
        contents: SheetContents,
        names: TermNames,
        comparison: CellComparison,
        editor: Editor,
        writers: tuple[Rewording, Relinking],
    ) -> None:
        self._contents = contents
        self._names = names
        self._comparison = comparison
        self._editor = editor
        self._rewording, self._relinking = writers
        self._new: dict[Term, _NewRow] = {}  # by stand-in
        self._repeated: list[tuple[TypedRow, Literal, list[Term]]] = []
        self.left: list[tuple[TypedRow, str]] = []
        self.places: dict[Term, str] = {}

    def announce(self, row: TypedRow) -> None:
        try:
            texts = self._values(row, links=False)
            label = self._label_among(texts)
        except CellLeft as reason:
            self.left.append((row, str(reason)))
            return
        if bearers := self._names.bearers(label.text):
            self._repeated.append((row, label, bearers))
            return
        stand_in = f"_:row{len(self._new)}"
        self._new[stand_in] = _NewRow(row, label)
        for field, values in texts.items():
            if field.aspect.holds is not fields.Holds.NOTES:
                self._names.rename(stand_in, field, [], values)

    def _values(self, row: TypedRow, *, links: bool) -> dict[SheetField, list[str]]:
        values = {}
        for field, cell in row.cells.items():
            if cell.values and field.aspect.is_link == links:
                try:
                    values[field] = self._comparison.edit(cell, field.aspect, (), ExportedCell(), row.table).added
                except CellLeft as reason:
                    raise CellLeft(f"{cell.place}: {reason}") from None
        return values

    def _label_among(self, texts: dict[SheetField, list[str]]) -> Literal:
        labels = [Literal(found[0], tag) for (aspect, tag), found in texts.items() if aspect is fields.LABEL and found]
        if not labels:
            raise CellLeft("it has neither an IRI nor a label")
        return min(labels, key=lambda label: label.language != self._contents.language)

    def changes(self) -> Iterator[Change]:
        for row, label, bearers in self._repeated:
            if not any(self._is_in_file(row, node) for node in bearers if node not in self._new):
                self.left.append((row, self._taken(label, bearers[0])))
        links = self._links()
        for stand_in in self._parents_first(links):
            yield from self._adding(stand_in, links[stand_in])
        for stand_in, cells in links.items():
            new = self._new[stand_in]
            for (aspect, _), others in cells.items():
                if aspect is not fields.BROADER:
                    for other in self.resolved(others):
                        yield from self._relinking.adding(new.node, aspect, other, new.model)

    def _taken(self, label: Literal, bearer: Term) -> str:
        if bearer in self._new:
            return f"{self._new[bearer].row.place} adds “{label.text}” already"
        return (
            f"“{label.text}” is a name of {self._contents.vocabulary.shown(bearer)} already; "
            "give that IRI to change it, or use `frsad edit add` for a homonym"
        )

    def _is_in_file(self, row: TypedRow, node: Term) -> bool:
        """Tell whether the term has all that the row says, as it does when a sheet is applied again."""
        try:
            for field, cell in row.cells.items():
                current = self._contents.cell(node, field)
                values = self._comparison.values(cell.values, field.aspect, current, None) if cell.is_filled else []
                if not set(values) <= current.keys():
                    return False
        except CellLeft:
            return False
        return True

    def _links(self) -> dict[Term, dict[SheetField, list[Term]]]:
        links = {}
        for stand_in, new in self._new.items():
            try:
                found = self._values(new.row, links=True)
                for field, others in found.items():
                    self._relinking.check(stand_in, field.aspect, others)
                links[stand_in] = found
            except CellLeft as reason:
                self.left.append((new.row, str(reason)))
        # A row that names one that is left is left too.
        while orphans := [one for one, cells in links.items() if self._names_other_rows(cells, than=links)]:
            for stand_in in orphans:
                self.left.append((self._new[stand_in].row, "it names a new term whose row is left"))
                del links[stand_in]
        return links

    def _names_other_rows(self, cells: dict[SheetField, list[Term]], than: Collection[Term]) -> bool:
        return any(other in self._new and other not in than for others in cells.values() for other in others)

    def _parents_first(self, links: dict[Term, dict[SheetField, list[Term]]]) -> Iterator[Term]:
        """Yield the rows in the order of the sheet, except that each waits for its broader terms."""
        waiting = dict.fromkeys(links)
        while waiting:
            before = len(waiting)
            for stand_in in list(waiting):
                if waiting.keys().isdisjoint(links[stand_in].get(_BROADER, ())):
                    del waiting[stand_in]
                    yield stand_in
            if len(waiting) == before:
                places = " and ".join(self._new[stand_in].row.place for stand_in in list(waiting)[:5])
                raise FrsadError(f"the new terms in {places} would make a cycle, so nothing was written")

    def _adding(self, stand_in: Term, links: dict[SheetField, list[Term]]) -> Iterator[Change]:
        new = self._new[stand_in]
        named = links.get(_BROADER, [])
        parents = self.resolved(named)
        models = [self._new[parent].model for parent in named if parent in self._new]
        try:
            new.model = models[0] if models else self._editor.sibling_under(parents)
        except FrsadError as error:
            cause = str(error).partition("\n")[0]
            hint = "" if parents else "\nhint: give the term a broader term"
            raise FrsadError(f"{new.row.place}: {cause}, so nothing was written{hint}") from None
        yield from self._editor.add(new.label, parents, new.model)
        new.node = self._editor.new_terms[-1]
        self.places[new.node] = new.row.place
        self._relinking.note_parents(new.node, parents)
        for field, texts in self._values(new.row, links=False).items():
            for text in texts:
                if (field.aspect, Literal(text, field.language)) != (fields.LABEL, new.label):
                    yield from self._rewording.adding(new.node, field, text, new.model)

    def resolved(self, nodes: list[Term]) -> list[Term]:
        """Put the IRIs of new terms in the place of their stand-ins."""
        found = [self._new[node].node if node in self._new else node for node in nodes]
        if not all(found):
            raise CellLeft("it names a new term whose row is left")
        return found
