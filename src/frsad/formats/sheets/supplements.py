"""Finds the rows that are about terms of another file, as in a translator's sheet that has no IRIs."""

from collections.abc import Iterator, Sequence

from frsad.formats.sheets.columns import Use
from frsad.formats.sheets.entries import SheetEntry, first_value
from frsad.formats.sheets.other_files import OtherFiles
from frsad.formats.sheets.properties import NOTATION, PREF_LABEL
from frsad.formats.sheets.tables import Table
from frsad.messages import counted
from frsad.rdf.terms import Term, split_iri


def adopt_known_terms(table: Table, entries: Sequence[SheetEntry], other_files: OtherFiles, namespace: str) -> None:
    """Give rows the IRIs of the terms that they name in other files, if most rows name one.

    A sheet with a hierarchy or a scheme, or with only one column, is a vocabulary of its own.
    """
    if table.has_hierarchy or table.scheme or len(table.filled) < 2:
        return
    without_iri = [entry for entry in entries if not entry.has_iri_as_key]
    matches = {}
    for entry in without_iri:
        node = _matching_term(entry, other_files)
        if node and node.startswith(f"<{namespace}"):
            matches[entry] = node
    if len(matches) > len(without_iri) / 2:
        for entry, node in matches.items():
            entry.node = node
        table.note(f"{counted(len(matches), 'row')} without an IRI: read as adding to the terms of the other files")


def _matching_term(entry: SheetEntry, other_files: OtherFiles) -> Term | None:
    """Return the one term that has the entry's key or, for an entry without a key, one of its labels."""
    if entry.key:
        nodes = {node for node in other_files.with_key(entry.key) if not has_other_label(entry, node, other_files)}
    else:
        by_label = (other_files.with_label(text) for text, _ in _pref_labels(entry))
        nodes = next(filter(None, by_label), set())
    return next(iter(nodes)) if len(nodes) == 1 else None


def has_other_label(entry: SheetEntry, node: Term, other_files: OtherFiles) -> bool:
    """Tell whether the entry and another file give the node different preferred labels in one language."""
    if entry.table.columns_used_as(Use.LANGUAGE) or entry.table.columns_used_as(Use.LABEL_TYPE):
        return False
    known_labels = other_files.pref_labels.get(node, {})
    for text, language in _pref_labels(entry):
        if known_labels.get(language, text) != text:
            return bool(known_labels[language])
    return False


def _pref_labels(entry: SheetEntry) -> Iterator[tuple[str, str]]:
    """Yield each preferred label of the entry, with the language of its column."""
    table = entry.table
    for index in entry.columns:
        column = table.columns[index]
        if column.predicate == PREF_LABEL and entry.row[index]:
            yield first_value(table, entry.row, [index]), (column.language or table.language).lower()


def register_terms(entries: Sequence[SheetEntry], other_files: OtherFiles) -> None:
    """Let the rows of other sheets name these terms."""
    for entry in entries:
        for text, language in _pref_labels(entry):
            other_files.add_label(entry.node, text, language)
        notation = first_value(entry.table, entry.row, entry.table.columns_with(NOTATION))
        _, local_name = split_iri(entry.node[1:-1])
        for key in (entry.key, notation, local_name):
            if key:
                other_files.add_key(entry.node, key)
