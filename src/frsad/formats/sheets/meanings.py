"""Decides what each column of a table holds, from its heading, the user's options and its cells."""

from collections.abc import Collection
from dataclasses import replace

from frsad.formats.sheets import cells, headings
from frsad.formats.sheets.columns import Column, Use, column, paired_levels
from frsad.formats.sheets.grids import letters
from frsad.formats.sheets.overrides import ColumnOverrides
from frsad.formats.sheets.properties import ALT_LABEL, HIDDEN_LABEL, LABEL_LISTS, PREF_LABEL
from frsad.formats.sheets.suggestions import suggest_meaning
from frsad.formats.sheets.tables import Table
from frsad.messages import clip

# The words in a column of label types.
LABEL_TYPES = {
    **{word: PREF_LABEL if is_yes else ALT_LABEL for word, is_yes in headings.BOOLEANS.items()},
    **dict.fromkeys(("pref", "preferred", "preflabel", "skospreflabel", "descriptor", "pt"), PREF_LABEL),
    **dict.fromkeys(("alt", "alternative", "altlabel", "skosaltlabel", "nonpreferred", "npt"), ALT_LABEL),
    **dict.fromkeys(("synonym", "variant", "nondescriptor"), ALT_LABEL),
    **dict.fromkeys(("hidden", "hiddenlabel", "skoshiddenlabel"), HIDDEN_LABEL),
}
_LABEL_TYPE_HEADINGS = ("preferred", "ispreferred", "descriptor", "type", "labeltype", "termtype", "role")


def assign_meanings(table: Table, overrides: ColumnOverrides) -> set[str]:
    """Fill in ``table.columns``, and return the keys of the ``--column`` options that applied."""
    overridden = overrides.by_column()
    table.columns = _meanings_of_headings(table, overrides)
    for index, meaning in table.columns.items():
        if meaning.fault and index not in overridden:
            hint = "--column can give the column another meaning"
            raise table.error(table.header, index, f"has {meaning.fault}", hint)
    for index, override in overridden.items():
        table.columns[index] = replace(override.meaning, is_explicit=True)
    for index in sorted(table.filled.keys() - overridden.keys()):
        _correct_by_cells(table, index)
    _ignore_hidden_columns(table, overridden.keys())
    table.columns = dict(sorted(table.columns.items()))
    for index in sorted(table.filled.keys() - table.columns.keys()):
        _warn_of_unknown_column(table, index)
    return {override.key for override in overridden.values()}


def _meanings_of_headings(table: Table, overrides: ColumnOverrides) -> dict[int, Column]:
    meanings = {}
    for index, heading in table.header.cells.items():
        if meaning := overrides.meaning_of(heading):
            meanings[index] = meaning
    _add_rare_languages(table, meanings)
    if not any(meaning.predicate == PREF_LABEL for meaning in meanings.values()):
        meanings |= _number_from_the_top(table, paired_levels(table.header.cells))
    return meanings


def _add_rare_languages(table: Table, meanings: dict[int, Column]) -> None:
    """Read more headings as languages where some are. Beside "en" and "fr", "cy" is Welsh."""
    header = table.header
    with_language = [
        header[index] for index, meaning in meanings.items() if meaning.language and not meaning.is_explicit
    ]
    if not with_language:
        return
    # TR is Turkish, unless the sheet has the other Spanish tags of ISO 25964.
    has_spanish_tags = any(heading.upper() in ("TG", "TE") for heading in header.cells.values())
    for index, heading in header.cells.items():
        is_alike = any(len(other) == len(heading) and other.islower() == heading.islower() for other in with_language)
        if len(heading) <= 3 and not is_alike:
            continue
        meaning = None if index in meanings else column(heading, table.namespaces, among_languages=True)
        if meaning:
            meanings[index] = meaning
        elif heading.lower() == "tr" and not has_spanish_tags:
            meanings[index] = Column(Use.PROPERTY, PREF_LABEL, "tr")


def _number_from_the_top(table: Table, levels: dict[int, Column]) -> dict[int, Column]:
    """Reverse the levels of a sheet that begins with the lowest one, which is the one with most classes."""
    code_columns = [index for index, meaning in levels.items() if meaning.predicate != PREF_LABEL]
    sizes = [len({row[index] for row in table.rows}) for index in code_columns]
    if sizes and sizes[0] > sizes[-1]:
        return {index: replace(meaning, level=len(sizes) + 1 - meaning.level) for index, meaning in levels.items()}
    return levels


def _correct_by_cells(table: Table, index: int) -> None:
    """Change a guessed meaning that the column's cells contradict."""
    meaning = table.columns.get(index)
    if meaning and (meaning.is_explicit or meaning.language):
        return
    if _has_label_types(table, index):
        table.columns[index] = Column(Use.LABEL_TYPE)
    elif meaning and (meaning.predicate in LABEL_LISTS or meaning.use is Use.USE_INSTEAD):
        if _has_only_yes_and_no(table, index):
            table.columns[index] = Column(Use.IGNORED)
            advice = f"to keep it, give it a meaning, as in --column {letters(index)}=deprecated"
            table.warn(
                table.header, index, f"this column says yes or no, so it has no labels and is left out; {advice}"
            )
    elif _could_be_id(table, index) and _has_only_resources(table, index):
        table.columns[index] = Column(Use.ID)


def _has_label_types(table: Table, index: int) -> bool:
    if headings.normalize(table.header[index]) not in _LABEL_TYPE_HEADINGS:
        return False
    has_labels_elsewhere = any(other != index for other in table.columns_with(PREF_LABEL))
    return has_labels_elsewhere and all(headings.normalize(row[index]) in LABEL_TYPES for row in table.filled[index])


def _has_only_yes_and_no(table: Table, index: int) -> bool:
    words = {row[index].lower() for row in table.filled[index]}
    if not words <= headings.BOOLEANS.keys():
        return False
    # Such a column has one word for yes, and one for no.
    if len({headings.BOOLEANS[word] for word in words}) != len(words):
        return False
    if table.columns[index].is_link and all(word.isdigit() for word in words):  # 0 and 1 may be the IDs of rows
        ids = (row[id_index] for id_index in table.columns_used_as(Use.ID) for row in table.rows)
        return not any(text in ("0", "1") for text in ids)
    return True


def _could_be_id(table: Table, index: int) -> bool:
    if meaning := table.columns.get(index):  # an IRI is not a label, even under "Concept"
        return meaning.use is Use.PROPERTY and meaning.predicate == PREF_LABEL
    # In SKOS Play, the first column has the IRIs, whatever its heading.
    return bool(table.scheme) and index == min(table.filled) and not table.columns_used_as(Use.ID)


def _has_only_resources(table: Table, index: int) -> bool:
    return all(cells.parse_resource(row[index], table.namespaces) for row in table.filled[index])


def _ignore_hidden_columns(table: Table, overridden: Collection[int]) -> None:
    """Leave out hidden columns, except identifiers and those that the user has named."""
    for index in sorted(table.grid.hidden_columns & table.filled.keys()):
        if index not in overridden and index not in table.columns_used_as(Use.ID):
            table.columns[index] = Column(Use.IGNORED)
            table.hidden["column"].append(letters(index))


def _warn_of_unknown_column(table: Table, index: int) -> None:
    letter = letters(index)
    advice = f"--column {letter}={suggest_meaning(table, index)} would keep it, and --column {letter}=- silences this"
    if heading := table.header[index]:
        table.warn(table.header, index, f"the column “{clip(heading, 40)}” is not known, and is left out; {advice}")
    else:
        table.warn(table.filled[index][0], index, f"column {letter} has no heading, and is left out; {advice}")
