"""Which row is the header, and what each column holds, going by its heading, the user's word and its cells."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from frsad.errors import InputError
from frsad.formats.sheets import cells, headings
from frsad.formats.sheets.columns import (
    ALT_LABEL,
    HIDDEN_LABEL,
    LISTS,
    PREF_LABEL,
    SEARCHED_ROWS,
    Column,
    Use,
    column,
    header_score,
    paired_levels,
)
from frsad.formats.sheets.grids import SheetRow, column_at, letters
from frsad.formats.sheets.suggestions import nearest_meaning
from frsad.formats.sheets.tables import Table
from frsad.messages import clip
from frsad.rdf.prefixes import Prefixes
from frsad.runtime.job import SheetOptions

NO_HEADER = SheetRow(0, 0, {})
ROLES = {
    **{word: PREF_LABEL if is_set else ALT_LABEL for word, is_set in headings.FLAGS.items()},
    **dict.fromkeys(("pref", "preferred", "preflabel", "skospreflabel", "descriptor", "pt"), PREF_LABEL),
    **dict.fromkeys(("alt", "alternative", "altlabel", "skosaltlabel", "nonpreferred", "npt"), ALT_LABEL),
    **dict.fromkeys(("synonym", "variant", "nondescriptor"), ALT_LABEL),
    **dict.fromkeys(("hidden", "hiddenlabel", "skoshiddenlabel"), HIDDEN_LABEL),
}
_ROLE_HEADINGS = ("preferred", "ispreferred", "descriptor", "type", "labeltype", "termtype", "role")
_WORDS = {
    Use.ID: "identifier",
    Use.LEVEL_NUMBER: "level",
    Use.LANGUAGE: "language",
    Use.ROLE: "kind of label",
    Use.INSTEAD: "the term to use instead",
    Use.IGNORED: "left out",
}


class Meanings:
    """What the user has said of a sheet's columns. A key may start with the sheet's name and an exclamation mark."""

    def __init__(self, table: Table, options: SheetOptions) -> None:
        self._table = table
        self.given: dict[str, tuple[str, Column]] = {}
        for key, text in sorted(options.columns.items(), key=lambda item: "!" in item[0]):
            if (found := column(text.strip(), table.namespaces, among_languages=True)) is None or found.fault:
                cause = f"--column {key}={text}: " + (f"has {found.fault}" if found else "that meaning is not known")
                raise InputError(table.file, cause, hint="write it as a heading, such as prefLabel@de, broader or -")
            self.given[key.removeprefix(f"{table.grid.title}!").strip()] = key, replace(found, weight=2)
        self._by_heading = {key.casefold(): value for key, value in self.given.items()}

    def of_heading(self, heading: str) -> Column | None:
        if given := self._by_heading.get(heading.casefold()):
            return given[1]
        return column((self._table.grid.template or {}).get(headings.plain(heading), heading), self._table.namespaces)

    def stated(self, header: SheetRow, filled: Mapping[int, object]) -> dict[int, tuple[str, Column]]:
        """With the key that says it. A key is a letter only where it is no heading."""
        named = {n: given for n, cell in header.cells.items() if (given := self._by_heading.get(cell.casefold()))}
        used = {key for key, _ in named.values()}
        lettered = ((column_at(name), given) for name, given in self.given.items() if given[0] not in used)
        return named | {n: given for n, given in lettered if n is not None and (n in filled or header[n])}


def find_header(table: Table, rows: Sequence[SheetRow], meanings: Meanings, options: SheetOptions) -> SheetRow | None:
    """The row that has most headings."""
    if options.header_row is not None and table.grid.template is None:
        return next(
            (row for row in rows if row.number == options.header_row), None if options.header_row else NO_HEADER
        )
    scores = [_score(row, meanings) for row in rows[:SEARCHED_ROWS]]
    if any(scores):
        return rows[scores.index(max(scores))]
    if rows and header_score(found for key, (_, found) in meanings.given.items() if column_at(key) is not None):
        header = max(rows[:SEARCHED_ROWS], key=lambda row: len(row.cells) > 1)
        if _stands_out(header, rows[rows.index(header) + 1 :]):
            table.note(f"row {header.number} is read as the header, since it lacks the digits that the others have")
            return header
        hint = f"add --header-row {header.number} if it has the headings, or --header-row none if it is a term"
        raise table.error(header, min(header.cells), "begins a row that may be the header or the first term", hint)
    return None


def _stands_out(row: SheetRow, below: Sequence[SheetRow]) -> bool:
    """Whether it has a word in a column where every row below has a number or a code."""

    def has_digit(text: str) -> bool:
        return any(map(str.isdigit, text))

    columns = (n for n, text in row.cells.items() if not has_digit(text))
    return bool(below) and any(all(has_digit(other[n]) for other in below) for n in columns)


def _score(row: SheetRow, meanings: Meanings) -> float:
    """A property beside a value is more likely to be said of the scheme."""
    first, *others = map(meanings.of_heading, row.cells.values())
    score = header_score([first, *others, *paired_levels(row.cells).values()])
    return score / 4 if first and first.is_explicit and first.predicate and others and not any(others) else score


def read_columns(table: Table, meanings: Meanings) -> set[str]:
    """Fills in the table's columns, and returns the user's keys that applied."""
    header, filled = table.header, table.filled
    stated = meanings.stated(header, filled)
    columns = {n: found for n, cell in header.cells.items() if (found := meanings.of_heading(cell))}
    _add_rarer_languages(table, columns)
    if not any(found.predicate == PREF_LABEL for found in columns.values()):
        columns |= _from_the_top(table, paired_levels(header.cells))
    for index, found in columns.items():
        if found.fault and index not in stated:
            raise table.error(header, index, f"has {found.fault}", "--column can give the column another meaning")
    table.columns = columns | {n: replace(found, is_explicit=True) for n, (_, found) in stated.items()}
    for index in sorted(filled.keys() - stated.keys()):
        _judge_by_cells(table, index)
    for index in table.grid.hidden_columns & filled.keys() - stated.keys():
        if index not in table.having(Use.ID):
            table.columns[index] = Column(Use.IGNORED)
            table.hidden["column"].append(letters(index))
    table.columns = dict(sorted(table.columns.items()))
    for index in sorted(filled.keys() - table.columns.keys()):
        advice = f"--column {letters(index)}={nearest_meaning(table, index)} would keep it, "
        advice += f"and --column {letters(index)}=- silences this"
        if header[index]:
            table.warn(header, index, f"the column “{clip(header[index], 40)}” is not known, and is left out; {advice}")
        else:
            table.warn(filled[index][0], index, f"column {letters(index)} has no heading, and is left out; {advice}")
    return {key for key, _ in stated.values()}


def _add_rarer_languages(table: Table, columns: dict[int, Column]) -> None:
    """Beside "en" and "fr", "cy" is Welsh, and "tr" is Turkish and no Spanish tag."""
    header = table.header
    tagged = [header[n] for n, found in columns.items() if found.language and not found.is_explicit]
    for index, cell in header.cells.items() if tagged else ():
        is_alike = len(cell) > 3 or any(
            len(other) == len(cell) and other.islower() == cell.islower() for other in tagged
        )
        if is_alike and index not in columns and (found := column(cell, table.namespaces, among_languages=True)):
            columns[index] = found
        elif is_alike and cell.lower() == "tr" and {"TG", "TE"}.isdisjoint(map(str.upper, header.cells.values())):
            columns[index] = Column(Use.PROPERTY, PREF_LABEL, "tr")


def _judge_by_cells(table: Table, index: int) -> None:
    found, word, rows = table.columns.get(index), headings.plain(table.header[index]), table.filled[index]
    if found and (found.is_explicit or found.language):
        return
    has_other_labels = set(table.having(Use.PROPERTY, PREF_LABEL)) - {index}
    if word in _ROLE_HEADINGS and has_other_labels and all(headings.plain(row[index]) in ROLES for row in rows):
        table.columns[index] = Column(Use.ROLE)
    elif found and (found.predicate in LISTS or found.use is Use.INSTEAD):
        flags = {row[index].lower() for row in rows}
        # A column of flags has one word for yes, and one for no.
        are_flags = flags <= headings.FLAGS.keys() and len({headings.FLAGS[flag] for flag in flags}) == len(flags)
        are_ids = found.is_link and any(row[n] in ("0", "1") for n in table.having(Use.ID) for row in table.rows)
        if are_flags and not (are_ids and all(row[index].isdigit() for row in rows)):
            table.columns[index] = Column(Use.IGNORED)
            advice = f"to keep it, give it a meaning, as in --column {letters(index)}=deprecated"
            table.warn(
                table.header, index, f"this column says yes or no, so it has no labels and is left out; {advice}"
            )
    elif _could_be_id(table, index) and all(cells.resource(row[index], table.namespaces) for row in rows):
        table.columns[index] = Column(Use.ID)


def _could_be_id(table: Table, index: int) -> bool:
    """An IRI is no label, even under "Concept". In SKOS Play, the first column may have any heading."""
    if found := table.columns.get(index):
        return found.use is Use.PROPERTY and found.predicate == PREF_LABEL
    return bool(table.scheme) and index == min(table.filled) and not table.having(Use.ID)


def _from_the_top(table: Table, levels: dict[int, Column]) -> dict[int, Column]:
    """Some sheets begin with the lowest level, which is the one with most classes."""
    sizes = [len({row[n] for row in table.rows}) for n, found in levels.items() if found.predicate != PREF_LABEL]
    if sizes and sizes[0] > sizes[-1]:
        return {n: replace(found, level=len(sizes) + 1 - found.level) for n, found in levels.items()}
    return levels


def tell_columns(table: Table, spaces: Mapping[int, str]) -> None:
    """``spaces`` has, for each link, what its cells were looked up among."""
    columns, header = {n: found for n, found in table.columns.items() if n in table.filled}, table.header
    is_plain = all(column(header[n], table.namespaces) == found and found.is_explicit for n, found in columns.items())
    if is_plain and not spaces:
        return
    names, told = Prefixes(), []
    for index, found in columns.items():
        if header[index] == "-":
            continue
        words = _WORDS.get(found.use) or "^" * found.is_inverse + names.shorten(found.predicate)
        language = found.language
        if (
            not language
            and found.is_text
            and found.predicate in cells.IN_A_LANGUAGE
            and not _has_language(table, index)
        ):
            language = table.language
        words += f"@{language}" * bool(language) + f" at level {found.level}" * (found.use is Use.LEVEL)
        words += f" by {spaces[index]}" if index in spaces else ""
        told.append(letters(index) + f" “{clip(header[index], 30)}”" * bool(header[index]) + f" is {words}")
    start = f"the header is row {header.number}; " * (header is not NO_HEADER and header is not table.grid.rows[0])
    table.note(f"{start}column {', '.join(told)} (--column changes this)")


def _has_language(table: Table, index: int) -> bool:
    """Whether another column gives the language of this one's cells."""
    subjects = (found.option("subjectColumn") for found in table.columns.values() if found.use is Use.LANGUAGE)
    return any(column_at(subject) in (None, index) for subject in subjects)
