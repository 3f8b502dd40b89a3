"""Guesses what a column with an unknown heading holds, for the warning that it is left out."""

import re

from frsad.formats.sheets import cells, headings
from frsad.formats.sheets.columns import NOTATION, PREF_LABEL, Use
from frsad.formats.sheets.tables import Table

_DATE = re.compile(r"\d{4}-\d\d-\d\d.*|\d\d?[./]\d\d?[./]\d{4}")
_CODE = re.compile(r"\S*\d\S*")
_SAMPLE = 200  # cells


def nearest_meaning(table: Table, index: int) -> str:
    """What the cells hold narrows the meanings, and the heading chooses among those."""
    possible = _by_cells(table, index)
    near = [meaning.rpartition(":")[2] for meaning in headings.near_meanings(table.header[index])]
    if possible:
        return next((meaning for meaning in near if meaning in possible), possible[0])
    texts = [row[index] for row in table.filled[index][:_SAMPLE]]
    if near:
        return near[0]
    if not table.having(Use.PROPERTY, PREF_LABEL) and len(set(texts)) == len(texts):
        return "prefLabel"
    return "altLabel" if all(len(name.split()) <= 3 for text in texts for name in re.split("[;|\n]", text)) else "note"


def _by_cells(table: Table, index: int) -> list[str]:
    """The meanings that fit, the likeliest first. Nothing for ordinary text."""
    rows = table.filled[index][:_SAMPLE]
    texts = [row[index] for row in rows]
    is_key = len(set(texts)) == len(texts) and len(table.filled[index]) == len(table.rows)
    naming = [*table.having(Use.ID), *table.having(Use.PROPERTY, NOTATION), *table.having(Use.PROPERTY, PREF_LABEL)]
    names = {row[n] for row in table.rows for n in naming}
    names_others = (row[index] in names and all(row[index] != row[n] for n in naming) for row in rows)
    if all(names_others):
        links = ["broader", "narrower", "related", "isReplacedBy", "use"]
        return ["related", *links] if table.has_hierarchy else links
    if all(cells.resource(text.split()[0].rstrip(",;"), table.namespaces) for text in texts):
        mappings = [f"{kind}Match" for kind in ("exact", "close", "broad", "narrow", "related")]
        if is_key and not table.having(Use.ID) and index == min(table.filled):
            return ["id", *mappings]
        return [*mappings, "source", "id"]
    if all(map(_DATE.fullmatch, texts)):
        return ["created", "modified"]
    if all(text.lower() in headings.FLAGS for text in texts):
        return ["deprecated"]
    if is_key and all(map(_CODE.fullmatch, texts)):
        return ["notation", "id"]
    return []
