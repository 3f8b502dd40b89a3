"""Checks that each term of a sheet has a preferred label, and that no identifier stands for two terms."""

from collections.abc import Sequence, Set
from typing import NamedTuple

from frsad.errors import InputError
from frsad.formats.sheets.entries import SheetEntry
from frsad.formats.sheets.properties import TYPE
from frsad.messages import counted
from frsad.rdf.terms import Term


class LabelClash(NamedTuple):
    """Two entries with one key, and different preferred labels in one language."""

    earlier: SheetEntry
    later: SheetEntry


def report_clashes(clashes: Sequence[LabelClash]) -> None:
    """Refuse rows that share an ID. Rows that share an IRI are surely one term, and ``validate`` finds its labels."""
    one_for_each_entry = {clash.later: clash for clash in clashes}
    for earlier, later in one_for_each_entry.values():
        where = earlier.address
        if earlier.table.file != later.table.file:
            where += f" of {earlier.table.file}"
        cause = f"has “{later.key}”, as {where} does, but with another label"
        if not later.has_iri_as_key:
            raise later.error(cause, hint=_advice(earlier, later))
        later.warn(f"this row {cause}; they are merged")


def _advice(earlier: SheetEntry, later: SheetEntry) -> str:
    if later.naming_column in later.row.non_text:
        return "format the column as text and type it again: as numbers, 1.1 and 1.10 are the same"
    if earlier.table is not later.table and earlier.table.file == later.table.file:
        return "give each sheet its language with --sheet-language, or choose one with --sheet"
    return "give each term an identifier of its own; if the rows are one term, make one label a synonym"


def report_missing_labels(terms: Sequence[SheetEntry], labelled: Set[Term], is_only_file: bool) -> None:
    """Refuse a file whose terms have no labels at all, unless another file may have them. Warn if only some do not."""
    unlabelled = [entry for entry in terms if entry.node not in labelled and not entry.table.columns_with(TYPE)]
    if unlabelled and len(unlabelled) == len(terms):
        table = unlabelled[0].table
        has_unknown_columns = bool(table.filled.keys() - table.columns.keys())
        if is_only_file or has_unknown_columns:
            hint = "say which column has them, as in --column B=prefLabel@en"
            raise InputError(table.file, "has terms, but no labels for them", line=table.header.line or None, hint=hint)
        table.note("its terms have no labels, so another file must give them")
        return
    doubtful = [entry for entry in unlabelled if not entry.has_iri_as_key]
    if doubtful:
        first = doubtful[0]
        message = f"“{first.key or first.label}” has no preferred label, but is read as a term"
        if len(doubtful) > 1:
            message += f"; the same goes for {counted(len(doubtful) - 1, 'more row')}"
        first.warn(message)
