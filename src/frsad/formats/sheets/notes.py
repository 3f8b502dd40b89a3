"""Tells the user how a sheet was read: what each column was taken for, and what was hidden."""

from collections.abc import Mapping, Sequence

from frsad.formats.sheets.columns import Use, column
from frsad.formats.sheets.grids import column_at, letters
from frsad.formats.sheets.properties import LANGUAGE_TAGGED
from frsad.formats.sheets.tables import NO_HEADER, Table
from frsad.messages import clip
from frsad.rdf.prefixes import Prefixes

_USE_NAMES = {
    Use.ID: "identifier",
    Use.LEVEL_NUMBER: "level",
    Use.LANGUAGE: "language",
    Use.LABEL_TYPE: "kind of label",
    Use.USE_INSTEAD: "the term to use instead",
    Use.IGNORED: "left out",
}


def note_columns(table: Table, name_kinds: Mapping[int, str]) -> None:
    """Say how each column was read, unless nothing was guessed. ``name_kinds`` says how each link named its rows."""
    header = table.header
    meanings = {index: meaning for index, meaning in table.columns.items() if index in table.filled}
    are_explicit = all(
        meaning.is_explicit and column(header[index], table.namespaces) == meaning
        for index, meaning in meanings.items()
    )
    if are_explicit and not name_kinds:
        return
    prefixes = Prefixes()
    descriptions = []
    for index in meanings:
        if header[index] == "-":
            continue
        description = letters(index)
        if header[index]:
            description += f" “{clip(header[index], 30)}”"
        description += f" is {_describe_meaning(table, index, prefixes)}"
        if index in name_kinds:
            description += f" by {name_kinds[index]}"
        descriptions.append(description)
    message = f"column {', '.join(descriptions)} (--column changes this)"
    if header is not NO_HEADER and header is not table.grid.rows[0]:
        message = f"the header is row {header.number}; {message}"
    table.note(message)


def _describe_meaning(table: Table, index: int, prefixes: Prefixes) -> str:
    meaning = table.columns[index]
    if meaning.use in _USE_NAMES:
        text = _USE_NAMES[meaning.use]
    elif meaning.is_inverse:
        text = "^" + prefixes.shorten(meaning.predicate)
    else:
        text = prefixes.shorten(meaning.predicate)
    language = meaning.language
    takes_language = meaning.is_text and meaning.predicate in LANGUAGE_TAGGED
    if takes_language and not language and not _has_language_column(table, index):
        language = table.language
    if language:
        text += f"@{language}"
    if meaning.use is Use.LEVEL:
        text += f" at level {meaning.level}"
    return text


def _has_language_column(table: Table, index: int) -> bool:
    """Tell whether another column gives the language of this one's cells."""
    language_columns = (meaning for meaning in table.columns.values() if meaning.use is Use.LANGUAGE)
    return any(column_at(meaning.option("subjectColumn")) in (None, index) for meaning in language_columns)


def note_hidden(table: Table) -> None:
    parts = []
    for kind, addresses in table.hidden.items():
        noun = kind if len(addresses) == 1 else f"{kind}s"
        parts.append(f"{noun} {short_list(addresses)}")
    if parts:
        table.note(f"what is hidden or struck through is left out, unless you use --read-hidden: {'; '.join(parts)}")


def short_list(names: Sequence[str], limit: int = 8) -> str:
    """Join the first few names, and count the rest."""
    text = ", ".join(names[:limit])
    if len(names) > limit:
        text += f" and {len(names) - limit:,} more"
    return text
