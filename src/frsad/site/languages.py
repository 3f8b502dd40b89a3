"""Which languages a site is in, and which way each runs."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping

from frsad.rdf.languages import script_in

_NOT_LANGUAGES = ("", "zxx", "und")
_RIGHT_TO_LEFT = {"ar", "arc", "ckb", "dv", "fa", "he", "ota", "ps", "sd", "syr", "ug", "ur", "yi"}
_RIGHT_TO_LEFT_SCRIPTS = {"Adlm", "Arab", "Hebr", "Nkoo", "Syrc", "Thaa"}
# Every page offers every language, so their number is bounded. Search finds names in the rest too.
_MOST = 200
_TIE = 0.98


def primary(tag: str) -> str:
    return tag.partition("-")[0]


def direction(tag: str) -> str:
    script = script_in(tag)
    return "rtl" if (script in _RIGHT_TO_LEFT_SCRIPTS if script else primary(tag) in _RIGHT_TO_LEFT) else "ltr"


def nearest(tag: str, offered: Collection[str]) -> str | None:
    """The tag itself, a parent tag, or a sister tag."""
    sisters = (other for other in offered if primary(other) == primary(tag))
    return min(sisters, key=lambda other: (not f"{tag}-".startswith(f"{other}-"), -len(other), other), default=None)


def used_in(labels: Iterable[Mapping[str, str]]) -> Counter[str]:
    """How many terms each language names."""
    counts = Counter(tag for found in labels for tag in found if tag not in _NOT_LANGUAGES)
    return Counter(dict(counts.most_common(_MOST)))


def main_language(counts: Counter[str], declared: Collection[str]) -> str:
    """The one language that the vocabulary declares, if its names bear that out. Else the one that names most terms.

    A tie goes to English.
    """
    if len(declared) == 1 and (tag := nearest(min(declared), counts) if counts else min(declared)):
        return tag
    leading = [tag for tag, count in counts.most_common() if count >= _TIE * max(counts.values())]
    return nearest("en", leading) or next(iter(leading), "en")
