"""Sorting and filing by a language's rules (with DuckDB's ICU), and the two orders of notations."""

import os
import re
import unicodedata
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cache

import duckdb

from frsad.site.languages import primary

# Letters that are written with two characters, or that a word can be filed under without starting with them.
_EXTRA_LETTERS = {
    **dict.fromkeys(("cs", "sk"), "Ch"),
    **dict.fromkeys(("da", "nb", "nn", "no"), "Å"),
    **dict.fromkeys(("hr", "bs"), "Dž Lj Nj"),
    "cy": "Ch Dd Ff Ng Ll Ph Rh Th",
    "hu": "Cs Dz Dzs Gy Ly Ny Sz Ty Zs",
    "sq": "Dh Gj Ll Nj Rr Sh Th Xh Zh",
}
_LEADING = re.compile(r"^[\W_]+")
_PINYIN = "\ufdd0"  # CLDR puts this and a letter at the start of each Pinyin initial
_HAN = re.compile("[\u3400-\u9fff]")
_SORTED_LENGTH = 200  # characters
DIGITS = "0–9"


@cache
def _database(process: int) -> tuple[duckdb.DuckDBPyConnection, set[str]]:
    """Return a connection and the locales that it knows. Each process has its own, since none survives a fork."""
    connection = duckdb.connect(config={"autoinstall_known_extensions": False, "threads": 1})
    return connection, {name for (name,) in connection.execute("FROM pragma_collations()").fetchall()}


def sort_keys(texts: Sequence[str], language: str) -> list[str]:
    """Return strings that sort as the texts do. Quotes and other signs at the start do not count.

    As in LCSH, a heading is followed by its subdivisions, its inverted forms, its qualified forms, and then by phrases.
    """
    starts = (_with_filing_signs(text[:_SORTED_LENGTH]) for text in texts)
    return _icu_keys([_LEADING.sub("", start) or start for start in starts], language)


def _with_filing_signs(text: str) -> str:
    """Replace the signs between the parts of a heading with ones that ICU sorts before a space. site.js does too."""
    return text.replace(" -- ", "\t").replace("--", "\t").replace("—", "\t").replace(", ", "\v").replace(" (", "\f")


def _icu_keys(texts: Sequence[str], language: str) -> list[str]:
    if not texts:
        return []
    connection, locales = _database(os.getpid())
    tag = language.lower().replace("-", "_")
    fallback = tag.partition("_")[0]
    if fallback == "no":  # ICU has Norwegian as Bokmål
        fallback = "nb"
    locale = next((name for name in (tag, fallback) if name in locales), "en")
    joined = "\n".join(text.replace("\n", " ").replace("\0", " ") for text in texts)
    sql = f"SELECT icu_sort_key(text, '{locale}') FROM unnest(string_split(?, chr(10))) t(text)"
    with connection.cursor() as cursor:
        return [key for (key,) in cursor.execute(sql, [joined]).fetchall()]


def letters(texts: Sequence[str], keys: Sequence[str], language: str) -> list[str]:
    """Return the letter that each text is filed under: É under E in French, but Å by itself in Swedish."""
    initials = Counter(_LEADING.sub("", text)[:1].upper()[:1] for text in texts)
    candidates = sorted(_candidate_letters(initials, primary(language)))
    keyed = sorted(zip(_icu_keys(candidates, language), candidates, strict=True))
    # Of the letters that share a weight, the commonest without an accent gives its name to all.
    keyed.sort(key=lambda pair: (_without_accents(pair[1]) != pair[1], -initials[pair[1]]))
    by_weight: dict[str, str] = {}
    for key, letter in keyed:
        by_weight.setdefault(_primary_weight(key), letter.removeprefix(_PINYIN))
    weights: list[str] = []
    for weight in sorted(by_weight):
        # A letter that sorts as two, such as Æ or آ, is filed under the first of them.
        if not (weights and weights[-1] and weight.startswith(weights[-1])):
            weights.append(weight)
    names = [DIGITS, *(by_weight[weight] for weight in weights)]
    # A weight sorts just before the keys that start with it.
    return [names[bisect_right(weights, key)] for key in keys]


def _candidate_letters(initials: Iterable[str], language: str) -> set[str]:
    candidates = {letter for letter in initials if letter.isalpha()}
    candidates.update(_EXTRA_LETTERS.get(language, "").split())
    candidates |= {_without_accents(letter) for letter in candidates}
    if language == "zh":
        candidates = {letter for letter in candidates if not _HAN.match(letter)}
        candidates |= {_PINYIN + letter for letter in "ABCDEFGHJKLMNOPQRSTWXYZ"}
    return candidates


def _without_accents(letter: str) -> str:
    # From Hangul on, decomposing a character would give parts that are not letters to file under.
    return unicodedata.normalize("NFD", letter)[0] if letter < "\u1100" else letter


def _primary_weight(key: str) -> str:
    """Return the start of a hexadecimal ICU sort key, up to the byte 01 that ends its first level."""
    match = re.match(r"(?:(?!01)..)*", key)
    return match[0] if match else key


def notation_key(notation: str, order: str) -> tuple[tuple[int, str], ...]:
    """Return a sort key. Natural order puts 1.2 before 1.10, and decimal order puts 30.11 between 30.1 and 30.8."""
    if order == "decimal":
        return ((0, notation),)
    key = []
    for index, part in enumerate(re.split(r"([0-9]+)", notation)):
        if index % 2:  # a number, and a longer one is greater
            digits = part.lstrip("0")
            key.append((len(digits), digits))
        else:
            key.append((0, part))
    return tuple(key)


def likely_order(parent_and_child: Iterable[tuple[str, str]]) -> str:
    """Guess how a scheme's notations sort.

    A scheme is decimal if at least a third of its subdivisions add a digit directly to the notation above.
    """
    votes = [
        child[len(parent)].isdigit()
        for parent, child in parent_and_child
        if parent[-1:].isdigit() and child.startswith(parent) and child != parent
    ]
    return "decimal" if votes and 3 * sum(votes) >= len(votes) else "natural"
