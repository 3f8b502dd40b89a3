"""Works out which languages a site is in, and which way each runs."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping

from frsad.rdf.languages import script_in

_NOT_LANGUAGES = ("", "zxx", "und")
_RIGHT_TO_LEFT = {"ar", "arc", "ckb", "dv", "fa", "he", "ota", "ps", "sd", "syr", "ug", "ur", "yi"}
_RIGHT_TO_LEFT_SCRIPTS = {"Adlm", "Arab", "Hebr", "Nkoo", "Syrc", "Thaa"}
# Every page offers every language, so their number is bounded. Search finds names in the rest too.
_MAX_LANGUAGES = 200
_TIE = 0.98  # a language with this share of the highest count ties with it


def primary(tag: str) -> str:
    return tag.partition("-")[0]


def direction(tag: str) -> str:
    script = script_in(tag)
    if script in _RIGHT_TO_LEFT_SCRIPTS or (not script and primary(tag) in _RIGHT_TO_LEFT):
        return "rtl"
    return "ltr"


def nearest(tag: str, offered: Collection[str]) -> str | None:
    """Return the tag itself if it is offered, or else a parent tag, or else another tag of the same language."""

    def distance(other: str) -> tuple[bool, int, str]:
        is_same_or_parent = f"{tag}-".startswith(f"{other}-")
        return not is_same_or_parent, -len(other), other

    return min((other for other in offered if primary(other) == primary(tag)), key=distance, default=None)


def count_terms(labels: Iterable[Mapping[str, str]]) -> Counter[str]:
    """Count the terms that have a label in each language."""
    counts = Counter(tag for by_language in labels for tag in by_language if tag not in _NOT_LANGUAGES)
    return Counter(dict(counts.most_common(_MAX_LANGUAGES)))


def main_language(counts: Counter[str], declared: Collection[str]) -> str:
    """Return the one language that the vocabulary declares, if its labels bear that out.

    Otherwise return the language in which the most terms have labels. A tie goes to English.
    """
    if len(declared) == 1:
        [only] = declared
        if not counts:
            return only
        if tag := nearest(only, counts):
            return tag
    if not counts:
        return "en"
    leading = [tag for tag, count in counts.most_common() if count >= _TIE * max(counts.values())]
    return nearest("en", leading) or leading[0]
