"""When two headings are the same, and when they are only near."""

import re
import unicodedata
from bisect import bisect_left
from collections.abc import Collection, Iterator

from frsad.formats.marc import fields, naco

_DIVIDER = re.compile("--| [—–] |—")
_DIED = re.compile(r"(?<![\d?.])(?<![\d?] )-\s?\d{3}")
_NEIGHBOURS = 3
_SHORTEST = 5  # a shorter heading is one slip away from too many


def parts_of(text: str) -> list[str]:
    return _DIVIDER.split(text)


def key_of(text: str) -> str:
    """Headings that are the same have the same key."""
    return "|".join(map(naco.normalised, parts_of(text)))


def is_alike(one: str, other: str) -> bool:
    return one.rstrip(" .") == fields.clean(other).rstrip(" .")


def is_same(text: str, first: str, other: str, other_first: str, by_naco: bool) -> bool:
    """Of two headings with one key, each with its subfield $a if that is known.

    Accents tell words apart, but for the Latin script in files that are kept by NACO's rules. So do the first comma in
    those, and everywhere the difference between a year of birth and one of death.
    """
    if bool(_DIED.search(text)) != bool(_DIED.search(other)):
        return False
    if not (by_naco and fields.is_latin(other)):
        return _accents(text) == _accents(other)
    heads = {naco.normalised(subfield.partition(",")[0]) for subfield in (first, other_first)}
    return len(heads) == 1 or not (first and other_first)


def _accents(text: str) -> list[str]:
    return [sign for sign in unicodedata.normalize("NFKD", text).casefold() if unicodedata.category(sign)[0] in "LM"]


def unqualified(text: str) -> str:
    """The key of a main heading without its dates or its qualifier."""
    return naco.normalised(re.split(r" \(|,[^,]*\d", parts_of(text)[0])[0])


class Neighbourhood:
    """Keys in order from the front and from the back, so that one slip leaves a neighbour in one of them."""

    def __init__(self, keys: Collection[str]) -> None:
        self._forward, self._backward = sorted(keys), sorted(key[::-1] for key in keys)

    def near(self, key: str) -> Iterator[tuple[str, bool]]:
        """Those that differ by one slip or by words at the end, each with whether it is by a slip."""
        for ordered, own, step in ((self._forward, key, 1), (self._backward, key[::-1], -1)):
            place = bisect_left(ordered, own)
            for other in ordered[max(0, place - _NEIGHBOURS) : place + _NEIGHBOURS]:
                shorter, longer = (own, other) if len(own) <= len(other) else (other, own)
                if step == 1 and longer.startswith(shorter + " "):
                    yield other, False
                elif len(longer) - len(shorter) < 2 and len(shorter) >= _SHORTEST and own != other:
                    start = next((n for n, (a, b) in enumerate(zip(own, other, strict=False)) if a != b), len(shorter))
                    if any(shorter[start + a :] == longer[start + b :] for a, b in ((0, 1), (1, 1), (2, 2))):
                        yield other[::step], True
