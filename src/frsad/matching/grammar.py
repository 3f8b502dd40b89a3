"""The little that matching knows of each language. Words are given as ``rdf.folding`` leaves them.

A stemmer would make one word of "universe" and "university". These rules take away only number and regional spelling,
and what they leave need not be a word.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

_SHORTEST_INFLECTED = 4  # letters: "gas" and "bus" are no plurals


@dataclass(frozen=True, slots=True)
class Grammar:
    conjunction: str = ""
    fillers: Sequence[str] = ()  # articles, and the prepositions that only join two nouns
    genitive: str = ""  # "history of art" is "art history"
    rewrites: Sequence[tuple[str, str]] = ()  # patterns with their replacements, applied to each word in turn


_ENGLISH = (
    ("children$", "child"),
    ("(?<!speci)(?<!regi)men$", "man"),
    ("^(f|t|g)ee(t|th|se)$", r"\1oo\2"),
    ("(kni|wi|li)ves$", r"\1fe"),
    ("(l|lea|loa|thie)ves$", r"\1f"),
    ("^(curricul|bacteri|memorand|symposi)a$", r"\1um"),
    ("ies?$", "y"),
    ("(?<=[^su])s$", ""),
    ("(?<=..[sxzho])e$", ""),
    ("(?<=[ye])si$", "s"),  # analysis and analyses
    # British and American spelling
    ("(?<=...)([iy])z(?=$|e|ing|ation)", r"\1s"),
    ("(?<=..[^fhpty])our(?=$|ed|ing|al|er|hood|is[mt])", "or"),
    ("(?<=..[tb])re$", "er"),
    ("(?<=..)[ao]e(?=[a-z]{3})", "e"),
    ("(?<=..)(og)ue$|(gram)me$", r"\1\2"),
    ("(?<=...)ll(?=ing$|ed$|er$)", "l"),
    ("(def|off|lic)ence$", r"\1ens"),
    ("(?<=graph)ical$|(?<=log)ical$", "ic"),
    # The name of a period takes any of these.
    ("^(age|era|epoch)$", "period"),
)
_GERMAN = (
    (
        "(haus|buch|kind|land|bild|feld|grab|gut|amt|dorf|wald|volk|blatt|rad|glas|lied|mann|tuch|dach|holz|tum)er$",
        r"\1",
    ),
    ("(?<=nis)se$|(?<=in)nen$|(?<=e[lr])n$|(?<=...)en?$|(?<=[aoy])s$", ""),
    ("ph", "f"),
)
_SCANDINAVIAN = (("(?<=...)([aeo]r|[ae])$", ""),)
_GRAMMARS: Mapping[str, Grammar] = {
    "en": Grammar("and", ("the",), "of", _ENGLISH),
    "de": Grammar("und", ("der", "die", "das", "des"), rewrites=_GERMAN),
    "nl": Grammar("en", ("de", "het"), rewrites=(("(?<=...)(en|s)$", ""), (r"(.)\1", r"\1"))),
    "fr": Grammar(
        "et", ("le", "la", "les", "l", "de", "du", "des", "d"), rewrites=(("(?<!e)aux$", "al"), ("[sx]$", ""))
    ),
    "es": Grammar("y", ("el", "la", "los", "las", "de", "del"), rewrites=(("ces$", "z"), ("e?s$|e$", ""))),
    "pt": Grammar(
        "e",
        ("de", "do", "da", "dos", "das"),
        rewrites=(("[oa]es$", "ao"), ("(?<=..[aeo])is$", "l"), ("ns$", "m"), ("e?s$|e$", "")),
    ),
    "it": Grammar(
        "e",
        ("il", "la", "le", "l", "di", "del", "della", "dell", "dei", "degli", "delle"),
        rewrites=(("(on|or|al|il|ar|nt)[eio]$", r"\1"), ("h?i?[oi]$", "o"), ("h?e$", "a")),
    ),
    "sv": Grammar("och", rewrites=_SCANDINAVIAN),
    **dict.fromkeys(("da", "no", "nb", "nn"), Grammar("og", rewrites=_SCANDINAVIAN)),
    "fi": Grammar("ja", rewrites=(("(?<=[aeiouy])t$", ""),)),
    "ru": Grammar("и", rewrites=(("(?<=...)(ые|ие|ая|ое|ыи|[аяыиьео])$", ""),)),
    "ar": Grammar("و", rewrites=(("^ال(?=...)", ""), ("(?<=...)(ات|ه)$", ""))),
}
_UNKNOWN = Grammar()


def grammar_of(language: str) -> Grammar:
    return _GRAMMARS.get(language, _UNKNOWN)


@lru_cache(1 << 18)
def base_form(word: str, language: str) -> str:
    """Return what a word has in common with its plural, and with its spelling in other countries."""
    if len(word) < _SHORTEST_INFLECTED and word not in ("age", "era", "men"):
        return word
    for pattern, replacement in _compiled(language):
        word = pattern.sub(replacement, word)
    return word


@lru_cache
def _compiled(language: str) -> list[tuple[re.Pattern[str], str]]:
    return [(re.compile(pattern), replacement) for pattern, replacement in grammar_of(language).rewrites]
