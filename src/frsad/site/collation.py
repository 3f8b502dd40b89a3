"""Sorting and filing by a language's rules (with DuckDB's ICU), and the two orders of notations."""

import os
import re
import unicodedata
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from functools import cache

import duckdb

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
DIGITS = "0–9"


@cache
def _database(process: int) -> tuple[duckdb.DuckDBPyConnection, set[str]]:
    """With the locales that it knows. Each process has its own, since none may be used across a fork."""
    connection = duckdb.connect(config={"autoinstall_known_extensions": False, "threads": 1})
    return connection, {name for (name,) in connection.execute("FROM pragma_collations()").fetchall()}


def sort_keys(texts: Sequence[str], language: str) -> list[str]:
    """Strings that sort as the texts do. Quotes and other signs at the start do not count."""
    return _keys([_LEADING.sub("", text[:200]) or text[:200] for text in texts], language)


def _keys(texts: Sequence[str], language: str) -> list[str]:
    if not texts:
        return []
    connection, locales = _database(os.getpid())
    tag = language.lower().replace("-", "_")
    primary = tag.partition("_")[0].replace("no", "nb")
    locale = next((name for name in (tag, primary) if name in locales), "en")
    joined = "\n".join(text.replace("\n", " ").replace("\0", " ") for text in texts)
    sql = f"SELECT icu_sort_key(text, '{locale}') FROM unnest(string_split(?, chr(10))) t(text)"
    with connection.cursor() as cursor:
        return [key for (key,) in cursor.execute(sql, [joined]).fetchall()]


def letters(texts: Sequence[str], keys: Sequence[str], language: str) -> list[str]:
    """The letter that each text is filed under: É under E in French, but Å by itself in Swedish."""
    primary = language.partition("-")[0]
    initials = {_LEADING.sub("", text)[:1].upper()[:1] for text in texts}
    candidates = {letter for letter in initials if letter.isalpha()} | set(_EXTRA_LETTERS.get(primary, "").split())
    candidates |= {_base(letter) for letter in candidates}
    if primary == "zh":
        candidates = {c for c in candidates if not _HAN.match(c)} | {_PINYIN + c for c in "ABCDEFGHJKLMNOPQRSTWXYZ"}
    ordered = sorted(candidates)
    by_weight: dict[str, str] = {}
    keyed = zip(_keys(ordered, language), ordered, strict=True)
    for key, letter in sorted(keyed, key=lambda pair: (_base(pair[1]) != pair[1], pair)):
        by_weight.setdefault(_primary_weight(key), letter.removeprefix(_PINYIN))
    weights = sorted(by_weight)
    names = [DIGITS, *(by_weight[weight] for weight in weights)]
    # A weight sorts just before the keys that start with it.
    return [names[bisect_right(weights, key)] for key in keys]


def _base(letter: str) -> str:
    return unicodedata.normalize("NFD", letter)[0] if letter < "\u1100" else letter


def _primary_weight(key: str) -> str:
    """An ICU sort key in hexadecimal, up to the byte 01 that ends its first level."""
    match = re.match(r"(?:(?!01)..)*", key)
    return match[0] if match else key


def notation_key(notation: str, order: str) -> tuple[tuple[int, str], ...]:
    """Natural order puts 1.2 before 1.10. Decimal order puts 30.11 between 30.1 and 30.8."""
    if order == "decimal":
        return ((0, notation),)
    parts = re.split(r"([0-9]+)", notation)
    return tuple((len(part.lstrip("0")), part.lstrip("0")) if n % 2 else (0, part) for n, part in enumerate(parts))


def likely_order(parent_and_child: Iterable[tuple[str, str]]) -> str:
    """Guesses how a scheme's notations sort.

    A scheme is decimal if its classes are mostly divided by adding digits, with no sign between.
    """
    votes = [
        child[len(parent)].isdigit()
        for parent, child in parent_and_child
        if parent[-1:].isdigit() and child.startswith(parent) and child != parent
    ]
    return "decimal" if votes and 3 * sum(votes) >= len(votes) else "natural"
