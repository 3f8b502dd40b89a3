"""Every name in folded form, and the search over them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum
from itertools import islice

from frsad.model.answers.naming import EQUIVALENT_NOMEN, NAMING
from frsad.model.answers.roles import Role
from frsad.model.answers.status import RETIRED
from frsad.model.reading import Reading
from frsad.rdf.folding import fold, word_starts
from frsad.rdf.languages import tag_for
from frsad.rdf.terms import Literal, Term, text_and_tag
from frsad.store.database import Store, sql_text

_PAGE = 200
# A shorter word has too many neighbours for a slip in it to be guessed.
_SLIP_LENGTHS = range(4, 41)


class Fit(IntEnum):
    EXACT = 0
    START = 1
    PHRASE = 2
    WORDS = 3
    SLIP = 4


@dataclass(frozen=True, slots=True)
class Hit:
    node: Term
    name: Literal
    fit: Fit


def build(reading: Reading) -> str:
    """Make the table ``name(s, o, role, language, is_deprecated, folded)``; ``folded`` has a space at each end.

    A nomen is found through its thema, unless it names none.
    """
    store = reading.store
    if store.saved:
        return f"{store.saved}.name"
    naming = f"""(
        SELECT s, role, nomen, o, language FROM {reading[NAMING]} UNION ALL
        SELECT e.o, {Role.VARIANT}, nomen, n.o, language FROM {reading[NAMING]} n
        JOIN {reading[EQUIVALENT_NOMEN]} e USING (s)
    )"""
    store.run(f"""
        CREATE OR REPLACE TABLE named AS
        SELECT s, o, min(if(role IN ({Role.AUTHORIZED}, {Role.TITLE}), {Role.PREFERRED}, role)) AS role,
               max(language) AS stated_language
        FROM {naming} ANTI JOIN (SELECT nomen AS s FROM {naming} n WHERE nomen <> n.s AND o > 0) USING (s)
        WHERE o > 0 GROUP BY s, o
    """)
    _fold(store)
    store.run(f"""
        CREATE OR REPLACE TABLE name AS
        SELECT s, o, role, lower(if(tag = '', stated_language, tag)) AS language,
               s IN (FROM {reading[RETIRED]}) AS is_deprecated, folded
        FROM named JOIN folding USING (o) ORDER BY s, o;
        DROP TABLE named; DROP TABLE folding
    """)
    return "name"


def _fold(store: Store) -> None:
    """Make ``folding(o, tag, folded)``. Names without escapes that are ASCII but for accents need no Python."""
    literals = f"""(
        SELECT id, text, if(strlen(text) = length(text) OR regexp_matches(text, '[^\\x00-\\x{{36f}}]'), text,
                            strip_accents(replace(text, 'ß', 'ss'))) AS bare
        FROM term WHERE id < {store.first_iri} AND id IN (SELECT o FROM named)
    )"""
    is_plain = "strlen(bare) = length(bare) AND NOT contains(text, '\\')"
    signs = "".join(f"\\x{code:02x}" for code in range(33, 128) if not fold(chr(code)))
    gaps = f"[ {signs}]{{2,}}|[{signs}]"
    store.run(f"""
        CREATE OR REPLACE TABLE folding AS SELECT id AS o, if(parts[3] LIKE '@%', parts[3][2:], '') AS tag,
               ' ' || trim(regexp_replace(lower(parts[2]), '{gaps}', ' ', 'g')) || ' ' AS folded
        FROM (SELECT id, string_split(bare, '"') AS parts FROM {literals} WHERE {is_plain})
    """)
    others = store.stream(f"SELECT id, text FROM {literals} WHERE id NOT IN (SELECT o FROM folding)")
    while batch := [(number, *text_and_tag(text)) for number, text in islice(others, 500_000)]:
        store.put("spelt", "o INTEGER, tag VARCHAR, folded VARCHAR", ((n, tag, f" {fold(t)} ") for n, t, tag in batch))
        store.run("INSERT INTO folding FROM spelt; DROP TABLE spelt")


class _Parameters(list[str]):
    def __call__(self, value: str) -> str:
        """Take a user's text, and return what stands for it in SQL."""
        self.append(value)
        return f"${len(self)}"


class NameIndex:
    """Searches the names.

    ``within`` is SQL for the ids (s) of the resources that may be found, and ``names`` for the names (s, o) that count.
    """

    def __init__(self, reading: Reading) -> None:
        self._store = reading.store
        self._table = build(reading)

    def search(
        self,
        text: str,
        *,
        language: str | None = None,
        within: str | None = None,
        names: str | None = None,
        worst: Fit = Fit.SLIP,
    ) -> Iterator[Hit]:
        """Yield each resource's best name, best first. A slip is tolerated only when nothing matches without one."""
        words = fold(text).split()
        if not words:
            return
        found = False
        table = self._rows(names)
        for hit in self._ranked(table, words, language, within, min(worst, Fit.WORDS)):
            found = True
            yield hit
        if not found and worst is Fit.SLIP and any(len(word) in _SLIP_LENGTHS for word in words):
            yield from self._ranked(table, words, language, within, Fit.SLIP)

    def listing(self, within: str, language: str | None, limit: int | None) -> list[Term]:
        """List the resources in the order of their names."""
        given = _Parameters()
        ids = self._store.column(
            f"""
            SELECT s FROM ({within}) LEFT JOIN {self._table} USING (s) WHERE {_in_language(language, given)} GROUP BY s
            ORDER BY bool_or(is_deprecated), arg_min(folded, (role, language[:2] <> 'en', folded)), s
            {"" if limit is None else f"LIMIT {int(limit)}"}
            """,
            *given,
        )
        texts = self._store.texts(ids)
        return [texts[number] for number in ids]

    def listing_of_names(self, names: str | None, language: str | None, limit: int | None) -> list[Hit]:
        """List the best of each resource's names among these, in the order of those names."""
        given = _Parameters()
        rows = self._store.rows(
            f"""
            SELECT s, o FROM {self._rows(names)} WHERE {_in_language(language, given)}
            QUALIFY row_number() OVER (PARTITION BY s ORDER BY role, language[:2] <> 'en', folded, o) = 1
            ORDER BY is_deprecated, folded, s {"" if limit is None else f"LIMIT {int(limit)}"}
            """,
            *given,
        )
        texts = self._store.texts(number for row in rows for number in row)
        return [Hit(texts[s], Literal.of(texts[o]), Fit.EXACT) for s, o in rows]

    def shortlist(self, text: str, within: str | None) -> str:
        """Make a table of the names that a search for the text could find, or of all if there is no text."""
        given = _Parameters()
        has_words = _every_word(fold(text).split(), given, with_slips=True) or "true"
        is_within = f"s IN ({within})" if within else "true"
        self._store.run(
            f"CREATE OR REPLACE TABLE shortlist AS FROM {self._table} WHERE {has_words} AND {is_within}", *given
        )
        return "shortlist"

    def strings_called(self, text: str) -> str:
        """Return SQL for the strings (o) that are this name, but for case, accents and punctuation."""
        return f"SELECT o FROM {self._table} WHERE folded = {sql_text(f' {fold(text)} ')}"

    def _rows(self, names: str | None) -> str:
        return f"(FROM {self._table} SEMI JOIN ({names}) USING (s, o))" if names else self._table

    def _ranked(
        self, table: str, words: list[str], language: str | None, within: str | None, worst: Fit
    ) -> Iterator[Hit]:
        given = _Parameters()
        phrase = given(" " + " ".join(words))
        nearest = f"damerau_levenshtein(folded[:-2], {phrase})," if worst is Fit.SLIP else ""
        sql = f"""
            SELECT s, o, CASE WHEN folded = {phrase} || ' ' THEN 0 WHEN starts_with(folded, {phrase}) THEN 1
                              WHEN contains(folded, {phrase}) THEN 2 ELSE 3 END AS fit
            FROM {table}
            WHERE {_every_word(words, given, worst is Fit.SLIP)} AND {_in_language(language, given)}
                  AND {f"s IN ({within})" if within else "true"} AND fit <= {int(worst)}
            ORDER BY {nearest} fit, is_deprecated, role, strlen(folded), o, s
        """
        seen: set[int] = set()
        for rows in self._pages(sql, given):
            texts = self._store.texts(number for row in rows for number in row[:2])
            for s, o, fit in rows:
                if s not in seen:
                    seen.add(s)
                    yield Hit(texts[s], Literal.of(texts[o]), worst if worst is Fit.SLIP else Fit(fit))

    def _pages(self, sql: str, given: _Parameters) -> Iterator[list[tuple[int, ...]]]:
        """Yield ever larger pages. Most callers stop within the first, for which the store need not sort all."""
        offset = 0
        size = _PAGE
        while True:
            rows = self._store.rows(f"{sql} LIMIT {size} OFFSET {offset}", *given)
            yield rows
            if len(rows) < size:
                return
            offset += size
            size *= 8


def _in_language(language: str | None, given: _Parameters) -> str:
    if not language:
        return "true"
    tag = (tag_for(language) or language).lower()
    return f"starts_with(language || '-', {given(tag + '-')})"


def _every_word(words: list[str], given: _Parameters, with_slips: bool) -> str:
    """Return SQL that holds where each word starts a word of the name."""
    tests = []
    for word in dict.fromkeys(words):
        if 1 in word_starts("x" + word):  # in a script without spaces, a word can start anywhere
            starts = [word]
        elif word.isascii():
            starts = [f" {word}"]
        else:  # an Arabic word may follow the article
            starts = [f" {word}", f" ال{word}"]
        ways = [f"contains(folded, {given(start)})" for start in starts]
        if with_slips and len(word) in _SLIP_LENGTHS:
            ways.append(f"regexp_matches(folded, {given(_with_one_slip(word))})")
        tests.append(f"({' OR '.join(ways)})")
    return " AND ".join(tests)


def _with_one_slip(word: str) -> str:
    """Return a regular expression for the word with a letter wrong, missing, added, or swapped with the next."""
    letters = list(map(re.escape, word))
    ways = [[*letters, "[^ ]"]]
    for at in range(len(letters)):
        head = letters[:at]
        tail = letters[at:]
        ways.append([*head, "[^ ]?", *tail[1:]])  # wrong or missing
        ways.append([*head, "[^ ]", *tail])  # added
        ways.append([*head, *tail[1::-1], *tail[2:]])  # swapped
    return f" ({'|'.join(map(''.join, ways))}) "
