"""Applies ``--column KEY=MEANING``, by which the user says what a column holds."""

from dataclasses import dataclass, replace

from frsad.errors import InputError
from frsad.formats.sheets import headings
from frsad.formats.sheets.columns import Column, column
from frsad.formats.sheets.grids import column_at
from frsad.formats.sheets.tables import Table
from frsad.runtime.job import SheetOptions


@dataclass(frozen=True, slots=True)
class ColumnOverride:
    key: str  # as typed: a heading or a column's letters, perhaps after the sheet's name and an exclamation mark
    meaning: Column


class ColumnOverrides:
    """The ``--column`` options, as they apply to one sheet."""

    def __init__(self, table: Table, options: SheetOptions) -> None:
        self._table = table
        self._by_name: dict[str, ColumnOverride] = {}
        # A key that names the sheet comes last, so that it outweighs one that does not.
        for key in sorted(options.columns, key=lambda key: "!" in key):
            name = key.removeprefix(f"{table.grid.title}!").strip()
            self._by_name[name] = ColumnOverride(key, self._parse(key, options.columns[key]))
        self._by_heading = {name.casefold(): override for name, override in self._by_name.items()}

    def _parse(self, key: str, text: str) -> Column:
        meaning = column(text.strip(), self._table.namespaces, among_languages=True)
        if meaning and not meaning.fault:
            return replace(meaning, weight=2)
        problem = f"has {meaning.fault}" if meaning else "that meaning is not known"
        hint = "write it as a heading, such as prefLabel@de, broader or -"
        raise InputError(self._table.file, f"--column {key}={text}: {problem}", hint=hint)

    def meaning_of(self, heading: str) -> Column | None:
        """Return what a heading means: as the user says, else as the sheet's template says, else as usual."""
        if override := self._by_heading.get(heading.casefold()):
            return override.meaning
        if template := self._table.grid.template:
            heading = template.get(headings.normalize(heading), heading)
        return column(heading, self._table.namespaces)

    def meanings_given_by_letter(self) -> list[Column]:
        return [override.meaning for name, override in self._by_name.items() if column_at(name) is not None]

    def by_column(self) -> dict[int, ColumnOverride]:
        """Map the table's columns to their overrides. A key counts as letters only if it is not a heading."""
        header = self._table.header
        overrides = {}
        for index, heading in header.cells.items():
            if override := self._by_heading.get(heading.casefold()):
                overrides[index] = override
        heading_keys = {override.key for override in overrides.values()}
        for name, override in self._by_name.items():
            lettered = column_at(name)
            if lettered is None or override.key in heading_keys:
                continue
            if lettered in self._table.filled or header[lettered]:
                overrides[lettered] = override
        return overrides
