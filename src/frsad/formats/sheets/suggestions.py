"""Guesses what a column with an unknown heading holds, for the warning that it is left out."""

import re
from collections.abc import Sequence

from frsad.formats.sheets import cells, headings
from frsad.formats.sheets.columns import Use
from frsad.formats.sheets.grids import SheetRow
from frsad.formats.sheets.properties import NOTATION, PREF_LABEL
from frsad.formats.sheets.tables import Table

_DATE = re.compile(r"\d{4}-\d\d-\d\d.*|\d\d?[./]\d\d?[./]\d{4}")
_CODE = re.compile(r"\S*\d\S*")
_SAMPLED_CELLS = 200


def suggest_meaning(table: Table, index: int) -> str:
    """Return a meaning for ``--column``. The cells narrow the choice, and the heading picks from what is left."""
    sample = table.filled[index][:_SAMPLED_CELLS]
    fitting_cells = _meanings_that_fit(table, index, sample)
    like_heading = [curie.rpartition(":")[2] for curie in headings.similar_meanings(table.header[index])]
    if fitting_cells:
        return next((meaning for meaning in like_heading if meaning in fitting_cells), fitting_cells[0])
    if like_heading:
        return like_heading[0]
    texts = [row[index] for row in sample]
    if not table.columns_with(PREF_LABEL) and len(set(texts)) == len(texts):
        return "prefLabel"
    names = (name for text in texts for name in re.split("[;|\n]", text))
    if all(len(name.split()) <= 3 for name in names):
        return "altLabel"
    return "note"


def _meanings_that_fit(table: Table, index: int, sample: Sequence[SheetRow]) -> list[str]:
    """Return the meanings that fit the cells, the likeliest first. Ordinary text suggests none."""
    if _names_other_rows(table, index, sample):
        links = ["broader", "narrower", "related", "isReplacedBy", "use"]
        return ["related", *links] if table.has_hierarchy else links
    texts = [row[index] for row in sample]
    is_key = len(set(texts)) == len(texts) and len(table.filled[index]) == len(table.rows)
    if all(cells.parse_resource(text.split()[0].rstrip(",;"), table.namespaces) for text in texts):
        mappings = ["exactMatch", "closeMatch", "broadMatch", "narrowMatch", "relatedMatch"]
        if is_key and not table.columns_used_as(Use.ID) and index == min(table.filled):
            return ["id", *mappings]
        return [*mappings, "source", "id"]
    if all(map(_DATE.fullmatch, texts)):
        return ["created", "modified"]
    if all(text.lower() in headings.BOOLEANS for text in texts):
        return ["deprecated"]
    if is_key and all(map(_CODE.fullmatch, texts)):
        return ["notation", "id"]
    return []


def _names_other_rows(table: Table, index: int, sample: Sequence[SheetRow]) -> bool:
    naming_columns = [*table.columns_used_as(Use.ID), *table.columns_with(NOTATION), *table.columns_with(PREF_LABEL)]
    names = {row[naming] for row in table.rows for naming in naming_columns}
    for row in sample:
        own_names = [row[naming] for naming in naming_columns]
        if row[index] not in names or row[index] in own_names:
            return False
    return True
