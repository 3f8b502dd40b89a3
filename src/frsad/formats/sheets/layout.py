"""From a grid to a table: the header, what the rows above it declare, and what is merged or hidden."""

import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from frsad.errors import InputError
from frsad.formats.recorder import iri
from frsad.formats.sheets import cells, headers, headings
from frsad.formats.sheets.columns import NOTATION, PREF_LABEL, SEARCHED_ROWS, Column, Use, column, expanded
from frsad.formats.sheets.grids import NO_RESULT, Grid, SheetRow, letters
from frsad.formats.sheets.tables import Table
from frsad.messages import clip
from frsad.runtime.job import SheetOptions

_FAILED = "an error such as #REF! is read as empty{}"
_NO_RESULT = "a formula without a saved result is read as empty{}; open and save the workbook to have it worked out"
_ANNIF = {0: Column(Use.ID), 1: Column(Use.PROPERTY, PREF_LABEL), 2: Column(Use.PROPERTY, NOTATION)}


def prefixes_in(grid: Grid) -> dict[str, str]:
    return dict(filter(None, map(_prefix, grid.rows)))


def _prefix(row: SheetRow) -> tuple[str, str] | None:
    start = next(iter(row.cells))
    if row[start].lower() in ("prefix", "@prefix") and iri(namespace := row[start + 2].strip("<>")):
        return row[start + 1].removesuffix(":"), namespace
    return None


def lay_out(table: Table, options: SheetOptions) -> set[str]:
    """Returns the keys of ``options.columns`` that applied. A sheet without a header may still describe the scheme."""
    # A table pasted from Markdown has a fence.
    rows = [
        row for row in table.grid.rows if not _prefix(row) and not re.fullmatch(r"```\w*", "".join(row.cells.values()))
    ]
    meanings = headers.Meanings(table, options)
    if _is_annif(rows) and not options.columns and not options.header_row:
        table.header, table.rows, table.columns = headers.NO_HEADER, rows, dict(_ANNIF)
        return set()
    header = headers.find_header(table, rows, meanings, options)
    if header is None or _only_declares(table, rows, header):
        table.header = headers.NO_HEADER
        for row in rows[:SEARCHED_ROWS]:
            _read_declaration(table, row, is_first=False)
        return set()
    table.header = _widened(table.grid, header)
    above = [row for row in rows if row.number < header.number]
    is_skos_play = any(found.is_explicit for cell in header.cells.values() if (found := column(cell, table.namespaces)))
    for row in above:
        _read_declaration(table, row, is_first=is_skos_play and row is above[0])
    below = _unmerged(table.grid, rows[len(above) + (header is not headers.NO_HEADER) :], header.number)
    # A sheet that was printed or pasted together may repeat its header.
    table.rows = [row for row in below if row.cells != header.cells or len(header.cells) == 1]
    used = headers.read_columns(table, meanings)
    _leave_out_struck(table)
    _leave_out_errors(table)
    return used


def _is_annif(rows: Sequence[SheetRow]) -> bool:
    """Annif's vocabulary file has no header, and an IRI in brackets at the start of each row."""
    return bool(rows) and all(re.fullmatch(r"<\w+:\S+>", row[0]) and max(row.cells) < len(_ANNIF) for row in rows)


def _only_declares(table: Table, rows: Sequence[SheetRow], header: SheetRow) -> bool:
    """In a sheet of properties and their values, "URI" and "skos:prefLabel" look like headings."""
    if table.grid.template is not None:
        return not table.grid.template
    if len(header.cells) != 2:
        return False
    # A CURIE under the sheet's own prefix is more likely a value than a property.
    first, second = map(column, header.cells.values())
    if not first or not first.is_explicit or (second and second.weight):
        return False
    named = [column(next(iter(row.cells.values()))) for row in rows[:SEARCHED_ROWS]]
    return 2 * sum(bool(found and found.is_explicit and found.weight) for found in named) > len(named) > 2


def _read_declaration(table: Table, row: SheetRow, is_first: bool) -> None:
    """A property of the scheme beside its value, or the scheme's IRI. In SKOS Play, any first words name that."""
    start = next(iter(row.cells))
    key, value = row[start], row[start + 1]
    if not value:
        return
    target, found, word = expanded(value, table.namespaces), column(key, table.namespaces), headings.about_scheme(key)
    if target and key.lower().lstrip("@") in ("base", "vocab"):
        hint = "write whole IRIs or declare a PREFIX; --namespace serves for plain identifiers"
        raise table.error(row, start, f"is SKOS Play's {key.upper()}, which is not read", hint)
    if not (found and found.is_explicit and found.predicate):
        found = column(word) if word and word != "id" and len(row.cells) == 2 else None
    if found and found.fault:
        raise table.error(row, start, f"has {found.fault}")
    if found:
        table.about_scheme.append((row, start + 1, found))
    elif target and table.scheme is None and (word == "id" or is_first):
        table.scheme = target
    elif target and table.header is not headers.NO_HEADER:
        advice = "write “Scheme IRI” there if it is that, or else a property such as dcterms:source"
        table.warn(row, start, f"“{clip(key, 40)}” is not known, so the IRI beside it is left out; {advice}")


def _widened(grid: Grid, header: SheetRow) -> SheetRow:
    """A merged heading holds for all its columns."""
    spans = [span for span in grid.spans if span.top == header.number and header[span.left]]
    texts = {n: header[span.left] for span in spans for n in range(span.left, min(span.right, span.left + 200) + 1)}
    return replace(header, cells=dict(sorted((texts | header.cells).items()))) if texts else header


def _unmerged(grid: Grid, rows: list[SheetRow], start: int) -> list[SheetRow]:
    """A merged cell holds for all its rows."""
    numbers = [row.number for row in rows]
    for span in (span for span in grid.spans if start < span.top < span.bottom):
        first, end = bisect_left(numbers, span.top), bisect_right(numbers, span.bottom)
        if first < end and rows[first].number == span.top and (text := rows[first][span.left]):
            for place in range(first + 1, end):
                row, struck = rows[place], rows[first].struck & {span.left}
                texts = dict(sorted((row.cells | {span.left: text}).items()))
                rows[place] = replace(row, cells=texts, merged=row.merged | {span.left}, struck=row.struck | struck)
    return rows


def _leave_out_struck(table: Table) -> None:
    """A term whose identifier or first label is struck through is left out whole."""
    labels = table.having(Use.PROPERTY, PREF_LABEL)[:1] or table.having(Use.PROPERTY, NOTATION)[:1]
    naming = {*table.having(Use.ID), *table.having(Use.LEVEL), *labels}
    for place, row in enumerate(table.rows):
        if row.is_hidden or row.struck & naming:
            table.rows[place] = replace(row, is_hidden=True)
            table.hidden["row"].append(str(row.number))
        elif row.struck:
            table.rows[place] = replace(row, cells={n: cell for n, cell in row.cells.items() if n not in row.struck})
            table.hidden["cell"] += [f"{letters(n)}{row.number}" for n in sorted(row.struck)]
    if table.hidden["row"] or table.hidden["cell"]:
        del table.filled


def _leave_out_errors(table: Table) -> None:
    """A failed formula is no value. Where it should have told which term the row is about, the row goes too."""
    read = {n for n, found in table.columns.items() if found.use is not Use.IGNORED}
    keys = table.having(Use.ID) or table.having(Use.PROPERTY, NOTATION) or table.having(Use.PROPERTY, PREF_LABEL)[:1]
    naming = {*keys, *table.having(Use.LEVEL), *table.having(Use.LEVEL_NUMBER), *table.having(Use.LANGUAGE)}
    failed: dict[str, list[tuple[SheetRow, int]]] = defaultdict(list)
    for place, row in enumerate(table.rows):
        errors = read & {n for n, text in row.cells.items() if n in row.errors or cells.is_error(text)}
        if errors and not row.is_hidden:
            for index in sorted(errors):
                failed[_NO_RESULT if row[index] == NO_RESULT else _FAILED].append((row, index))
            rest = {n: text for n, text in row.cells.items() if n not in errors}
            table.rows[place] = replace(
                row, cells=rest, errors=frozenset(errors), is_hidden=bool(errors & naming) or not rest
            )
    for message, places in failed.items():
        more = f", as are {len(places) - 1:,} more" if len(places) > 1 else ""
        table.warn(*places[0], message.format(more))
    if failed:
        table.has_errors = True
        del table.filled


def no_header(file: str, grids: Sequence[Grid], options: SheetOptions) -> InputError:
    first = grids[0].rows[0] if grids and grids[0].rows else None
    line, text = (first.line, ", ".join(first.cells.values())) if first else (None, None)
    if options.header_row and not any(row.number == options.header_row for grid in grids for row in grid.rows):
        return InputError(file, f"has nothing in row {options.header_row}, which --header-row names")
    hint = "say what the columns hold, as in --column A=id --column B=prefLabel@en, with --header-row N or none"
    return InputError(file, "has no header that names a label or an identifier", line=line, source_line=text, hint=hint)
