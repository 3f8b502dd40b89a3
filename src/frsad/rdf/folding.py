"""The form in which names are searched: blind to case, accents and punctuation.

``site-templates/assets/search.js`` does the same in the browser, with these tables.
"""

import re
import unicodedata

# What decomposition leaves alone, and the letters that Arabic and Persian writers use for one another.
REPLACEMENTS = {
    "ß": "ss",
    "æ": "ae",
    "œ": "oe",
    "ø": "o",
    "đ": "d",
    "ð": "d",
    "þ": "th",
    "ł": "l",
    "ı": "i",
    "ς": "σ",
    "ى": "ي",
    "ی": "ي",
    "ة": "ه",
    "ک": "ك",
    "ٱ": "ا",
    "ـ": "",
    **dict.fromkeys("ʼʻʹʺʾʿ", ""),
}
# The scripts that have no spaces.
UNSPACED = "[\u0e00-\u0eff\u1000-\u109f\u1100-\u115f\u1780-\u17ff\u3040-\u30ff\u3400-\u9fff\uf900-\ufaff]"
# A word starts after a space, after the Arabic article, and at every character of such a script.
WORD_START = f"^|(?<= )|(?<=^ال)|(?<= ال)|(?={UNSPACED})"
_WORD_START = re.compile(WORD_START)
_WORD = re.compile("[^ ]+")


class _Table(dict[int, str]):
    """A table for ``str.translate`` that works out each character when it is first met."""

    def __missing__(self, code: int) -> str:
        character = chr(code)
        category = unicodedata.category(character)
        if character in REPLACEMENTS:
            folded = REPLACEMENTS[character]
        elif category in ("Mn", "Cf"):  # accents, and invisible formatting
            folded = ""
        elif category[0] in "LNMS":  # letters, numbers, other marks and symbols
            folded = character
        else:
            folded = " "
        self[code] = folded
        return folded


_TABLE = _Table()


def fold(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKD", text).lower().translate(_TABLE).split())


def word_starts(folded: str) -> list[int]:
    if folded.isascii():
        return [match.start() for match in _WORD.finditer(folded)]
    return [match.start() for match in _WORD_START.finditer(folded) if match.start() < len(folded)]
