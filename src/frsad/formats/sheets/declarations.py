"""Reads what the rows above the header declare: prefixes, the scheme's IRI and its description."""

from collections.abc import Sequence

from frsad.formats.recorder import iri
from frsad.formats.sheets import headings
from frsad.formats.sheets.columns import SEARCHED_ROWS, column
from frsad.formats.sheets.grids import Grid, SheetRow
from frsad.formats.sheets.properties import expand_iri
from frsad.formats.sheets.tables import NO_HEADER, SchemeCell, Table
from frsad.messages import clip


def prefixes_in(grid: Grid) -> dict[str, str]:
    return dict(filter(None, map(parse_prefix, grid.rows)))


def parse_prefix(row: SheetRow) -> tuple[str, str] | None:
    """Return the prefix and namespace of a row such as ``PREFIX, ex, https://example.org/``."""
    start = next(iter(row.cells))
    if row[start].lower() not in ("prefix", "@prefix"):
        return None
    namespace = row[start + 2].strip("<>")
    if not iri(namespace):
        return None
    return row[start + 1].removesuffix(":"), namespace


def has_only_declarations(table: Table, rows: Sequence[SheetRow], header: SheetRow) -> bool:
    """Tell whether the sheet lists properties beside their values, where "URI" only looks like a heading."""
    if table.grid.template is not None:
        return not table.grid.template
    if len(header.cells) != 2:
        return False
    # The sheet's own prefixes are left out here: a CURIE under one is more likely a value than a property.
    first, second = map(column, header.cells.values())
    if not first or not first.is_explicit or (second and second.weight):
        return False
    first_cells = [next(iter(row.cells.values())) for row in rows[:SEARCHED_ROWS]]
    properties = [meaning for meaning in map(column, first_cells) if meaning and meaning.is_explicit and meaning.weight]
    return len(first_cells) > 2 and len(properties) > len(first_cells) / 2


def read_declaration(table: Table, row: SheetRow, may_name_scheme: bool = False) -> None:
    """Read a row that has the scheme's IRI, or a property of the scheme beside its value.

    ``may_name_scheme`` is for the first row of a SKOS Play sheet, where any words may stand before the scheme's IRI.
    """
    start = next(iter(row.cells))
    key = row[start]
    value = row[start + 1]
    if not value:
        return
    value_iri = expand_iri(value, table.namespaces)
    if value_iri and key.lower().lstrip("@") in ("base", "vocab"):
        hint = "write whole IRIs or declare a PREFIX; for plain identifiers, use --namespace"
        raise table.error(row, start, f"is SKOS Play's {key.upper()}, which frsad does not read", hint)

    curie = headings.scheme_property(key)
    meaning = column(key, table.namespaces)
    if not (meaning and meaning.is_explicit and meaning.predicate):
        meaning = None
        if curie and curie != "id" and len(row.cells) == 2:
            meaning = column(curie)
    if meaning and meaning.fault:
        raise table.error(row, start, f"has {meaning.fault}")
    if meaning:
        table.scheme_cells.append(SchemeCell(row, start + 1, meaning))
    elif value_iri and table.scheme is None and (curie == "id" or may_name_scheme):
        table.scheme = value_iri
    elif value_iri and table.header is not NO_HEADER:
        advice = "write “Scheme IRI” here if the IRI names the scheme, or else a property such as dcterms:source"
        table.warn(row, start, f"“{clip(key, 40)}” is not known, so the IRI beside it is left out; {advice}")
