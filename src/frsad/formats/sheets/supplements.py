"""Finds the rows that are about terms of another file, as in a translator's sheet that has no IRIs."""

from collections.abc import Sequence

from frsad.formats.sheets import cells
from frsad.formats.sheets.columns import NOTATION, PREF_LABEL, Use
from frsad.formats.sheets.entries import SheetEntry, first_in
from frsad.formats.sheets.neighbours import Neighbours
from frsad.formats.sheets.tables import Table
from frsad.messages import counted
from frsad.rdf.terms import Term, split_iri


def adopt_known_terms(table: Table, entries: Sequence[SheetEntry], neighbours: Neighbours, namespace: str) -> None:
    """Gives rows the IRIs of the terms that they name, if most rows name one.

    A sheet with a hierarchy or a scheme, or with nothing but labels in one language, is a vocabulary of its own.
    """
    if table.has_hierarchy or table.scheme or len(table.filled) < 2:
        return
    rows = [entry for entry in entries if not cells.resource(entry.key, table.namespaces)]
    found = {entry: node for entry in rows if (node := _term_of(entry, neighbours)) and node.startswith(namespace, 1)}
    if 2 * len(found) > len(rows):
        for entry, node in found.items():
            entry.node = node
        table.note(f"{counted(len(found), 'row')} without an IRI: read as adding to the terms of the other files")


def _term_of(entry: SheetEntry, neighbours: Neighbours) -> Term | None:
    if entry.key:
        nodes = {node for node in neighbours.with_key(entry.key) if not other_label(entry, node, neighbours)}
    else:
        named = (neighbours.with_label(text) for text, _ in labels_of(entry))
        nodes = next(filter(None, named), set())
    return next(iter(nodes)) if len(nodes) == 1 else None


def other_label(entry: SheetEntry, node: Term, neighbours: Neighbours) -> str | None:
    """The label that another file gives the node, where the row gives another in that language."""
    if entry.table.having(Use.LANGUAGE) or entry.table.having(Use.ROLE):
        return None
    theirs = neighbours.labels.get(node, {})
    return next((theirs[tag] for text, tag in labels_of(entry) if theirs.get(tag, text) != text), None)


def labels_of(entry: SheetEntry) -> list[tuple[str, str]]:
    """The row's preferred labels, each with the language of its column."""
    table = entry.table
    columns = [n for n in entry.columns if table.columns[n].predicate == PREF_LABEL and entry.row[n]]
    return [(first_in(table, entry.row, [n]), (table.columns[n].language or table.language).lower()) for n in columns]


def make_known(entries: Sequence[SheetEntry], neighbours: Neighbours) -> None:
    """Lets the rows of other sheets name these terms."""
    for entry in entries:
        for text, tag in labels_of(entry):
            neighbours.add_label(entry.node, text, tag)
        notation = first_in(entry.table, entry.row, entry.table.having(Use.PROPERTY, NOTATION))
        for key in filter(None, (entry.key, notation, split_iri(entry.node[1:-1])[1])):
            neighbours.add_key(entry.node, key)
