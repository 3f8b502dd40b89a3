"""Every name in folded form, and the search over them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum

from frsad.model.names import TITLES, Names, Role
from frsad.model.stored import StoredGraph
from frsad.rdf.folding import fold, word_starts
from frsad.rdf.prefixes import term
from frsad.rdf.terms import Literal, Term

_ROLES = list(Role)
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


def build(graph: StoredGraph) -> None:
    """Makes ``name(s, o, role, language, is_deprecated, folded)``; ``folded`` has a space at each end."""
    store = graph.store
    store.put("naming", "p INTEGER, role INTEGER, is_backward BOOLEAN", _naming(graph))
    store.run(f"""
        CREATE OR REPLACE TABLE named AS
        WITH form AS MATERIALIZED (FROM {graph.pairs("lrmer:E9A2")} UNION FROM {graph.pairs("skosxl:literalForm")}),
        link AS MATERIALIZED (
            SELECT if(is_backward, o, s) AS s, if(is_backward, s, o) AS o, role FROM {store.data} JOIN naming USING (p)
        )
        SELECT s, o, min(role) AS role FROM (
            FROM link WHERE s NOT IN (SELECT s FROM form)
            UNION ALL SELECT link.s, form.o, role FROM link JOIN form ON form.s = link.o
            UNION ALL SELECT s, o, {_ROLES.index(Role.OTHER)} FROM form WHERE s NOT IN (SELECT o FROM link)
        ) WHERE o < {store.first_iri} AND s >= {store.first_iri} GROUP BY ALL
    """)
    literals = store.stream("SELECT id, text FROM term WHERE id IN (SELECT o FROM named)")
    spelled = ((number, Literal.of(text)) for number, text in literals)
    folded = ((number, literal.language.lower(), f" {fold(literal.text)} ") for number, literal in spelled)
    store.put("folding", "o INTEGER, language VARCHAR, folded VARCHAR", folded)
    store.run(f"""
        CREATE OR REPLACE TABLE name AS SELECT s, o, role, language, s IN (
            SELECT s FROM {graph.pairs("owl:deprecated")} JOIN term ON id = o WHERE regexp_matches(text, '^"(true|1)"')
        ) AS is_deprecated, folded FROM named JOIN folding USING (o) ORDER BY s, o;
        DROP TABLE named; DROP TABLE folding
    """)


def _naming(graph: StoredGraph) -> Iterator[tuple[int, int, bool]]:
    """Each predicate that gives a name, with the role, and whether it leads from the name."""
    names, meanings = Names(graph), graph.semantics.predicates
    for predicate, number in graph.store.ids([*meanings, *TITLES]).items():
        if role := Role.PREFERRED if predicate in TITLES else names.role(predicate):
            yield number, _ROLES.index(role), False
        inverses = graph.semantics.meaning(predicate).backward
        if term("frsad:P2003") in inverses:
            yield number, _ROLES.index(names.role(inverses[0]) or Role.OTHER), True


class _Parameters(list[str]):
    def __call__(self, value: str) -> str:
        """Takes a user's text, and gives what stands for it in SQL."""
        self.append(value)
        return f"${len(self)}"


class NameIndex:
    """``within`` is SQL for the ids (s) of the resources that may be found."""

    def __init__(self, graph: StoredGraph) -> None:
        self._store = graph.store
        self._table = f"{graph.store.saved}.name" if graph.store.saved else "name"
        if not graph.store.saved:
            build(graph)

    def search(
        self, text: str, *, language: str | None = None, within: str | None = None, worst: Fit = Fit.SLIP
    ) -> Iterator[Hit]:
        """The best name of each resource, best first. A slip is tolerated only when nothing matches without one."""
        words = fold(text).split()
        found = False
        for hit in self._ranked(words, language, within, min(worst, Fit.WORDS)) if words else ():
            found = True
            yield hit
        if not found and worst is Fit.SLIP and any(len(word) in _SLIP_LENGTHS for word in words):
            yield from self._ranked(words, language, within, Fit.SLIP)

    def listing(self, within: str, language: str | None, limit: int | None) -> list[Term]:
        """The resources in the order of their names."""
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

    def _ranked(self, words: list[str], language: str | None, within: str | None, worst: Fit) -> Iterator[Hit]:
        given = _Parameters()
        phrase = given(" " + " ".join(words))
        nearest = f"damerau_levenshtein(folded[:-2], {phrase})," if worst is Fit.SLIP else ""
        sql = f"""
            SELECT s, o, CASE WHEN folded = {phrase} || ' ' THEN 0 WHEN starts_with(folded, {phrase}) THEN 1
                              WHEN contains(folded, {phrase}) THEN 2 ELSE 3 END AS fit
            FROM {self._table}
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
        """Most callers stop within the first page, for which the store need not sort everything."""
        offset, size = 0, _PAGE
        while True:
            rows = self._store.rows(f"{sql} LIMIT {size} OFFSET {offset}", *given)
            yield rows
            if len(rows) < size:
                return
            offset, size = offset + size, size * 8


def _in_language(language: str | None, given: _Parameters) -> str:
    return f"starts_with(language || '-', {given(language.lower() + '-')})" if language else "true"


def _every_word(words: list[str], given: _Parameters, with_slips: bool) -> str:
    """SQL that holds where each word starts a word of the name."""
    tests = []
    for word in dict.fromkeys(words):
        # In a script without spaces, a word can start anywhere. An Arabic one may follow the article.
        starts = [word] if 1 in word_starts("x" + word) else [f" {word}", *[f" ال{word}"] * (not word.isascii())]
        ways = [f"contains(folded, {given(start)})" for start in starts]
        if with_slips and len(word) in _SLIP_LENGTHS:
            ways.append(f"regexp_matches(folded, {given(_with_one_slip(word))})")
        tests.append(f"({' OR '.join(ways)})")
    return " AND ".join(tests)


def _with_one_slip(word: str) -> str:
    """A regular expression for the word with a letter wrong, missing, added, or swapped with the next."""
    letters = list(map(re.escape, word))
    ways = [[*letters, "[^ ]"]]
    for at in range(len(letters)):
        head, tail = letters[:at], letters[at:]
        ways += [*head, "[^ ]?", *tail[1:]], [*head, "[^ ]", *tail], [*head, *tail[1::-1], *tail[2:]]
    return f" ({'|'.join(map(''.join, ways))}) "
