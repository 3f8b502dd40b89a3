"""Gives a new term the next IRI in the pattern of the others."""

import hashlib
import os
import re
import string
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from itertools import count
from typing import NamedTuple

from frsad.rdf.folding import fold

_NUMBERED = re.compile(r"(\D*)(\d+)(-[\dX])?")
_SPELLINGS: tuple[Callable[[list[str]], str], ...] = (
    "-".join,
    "_".join,
    lambda words: "".join(map(str.capitalize, words)),
    lambda words: words[0] + "".join(map(str.capitalize, words[1:])),
    lambda words: "_".join(words).upper(),
)


def _weighted_mod_7(digits: str) -> str:
    return str(sum(place * int(digit) for place, digit in enumerate(digits, 1)) % 7)


def _mod_11(digits: str) -> str:
    return "0123456789X"[-sum(place * int(digit) for place, digit in enumerate(reversed(digits), 2)) % 11]


def _luhn(digits: str) -> str:
    doubled = (int(digit) * (2 - place % 2) for place, digit in enumerate(reversed(digits)))
    return str(-sum(sum(divmod(value, 10)) for value in doubled) % 10)


_CHECK_DIGITS = (_weighted_mod_7, _mod_11, _luhn)  # those of STW, of ISSNs and of many library systems


class NameSeries:
    """Gives the ends of new terms' IRIs in one namespace.

    ``labels`` maps the names of the terms in the namespace to their labels. ``taken`` has every name in it which the
    file mentions, such as those of deprecated terms. None is used again, in any letter case.
    """

    def __init__(self, labels: Mapping[str, Collection[str]], taken: Collection[str]) -> None:
        self._used = {name.casefold() for name in taken}
        self._spell = _spelling_of(labels)
        self._numbers = None if self._spell else _numbered(labels, taken)
        self._codes = None if self._spell or self._numbers else _code_form(labels)

    def next(self, label: str) -> str:
        name = next(name for name in self._candidates(label) if name.casefold() not in self._used)
        self._used.add(name.casefold())
        return name

    def _candidates(self, label: str) -> Iterator[str]:
        if self._spell:
            words = fold(label).split() or ["term"]
            return (self._spell(words if number == 1 else [*words, str(number)]) for number in count(1))
        return _coded(self._codes, label) if self._codes else self._numbers or iter(())


def _spelling_of(labels: Mapping[str, Collection[str]]) -> Callable[[list[str]], str] | None:
    """Return the way in which the names spell their labels, unless they look like numbers or codes."""
    if sum(bool(re.search(r"\d", name)) for name in labels) > len(labels) / 2:
        return None
    fits = Counter(
        spell
        for name, texts in labels.items()
        for spell in _SPELLINGS
        if any(spell(words) == name for text in texts if (words := fold(text).split()))
    )
    return max(_SPELLINGS, key=lambda spelling: fits[spelling])


def _numbered(names: Collection[str], taken: Collection[str]) -> Iterator[str] | None:
    """Count on from the highest number, if nearly all the names are one prefix and a number."""
    matches = list(filter(None, map(_NUMBERED.fullmatch, names)))
    prefixes = Counter(match[1] for match in matches).most_common(1)
    if not prefixes or prefixes[0][1] < 0.8 * len(names):
        return None
    prefix = prefixes[0][0]
    matches = [match for match in matches if match[1] == prefix]
    width = min(len(match[2]) for match in matches)
    highest = max(int(match[2]) for match in filter(None, map(_NUMBERED.fullmatch, taken)) if match[1] == prefix)
    numbers = (str(number).zfill(width) for number in count(highest + 1))
    for check in _CHECK_DIGITS:
        if sum(match[3] == f"-{check(match[2])}" for match in matches) > 0.9 * len(matches):
            return (f"{prefix}{number}-{check(number)}" for number in numbers)
    return (prefix + number for number in numbers)


class _CodeForm(NamedTuple):
    prefix: str
    example: str  # of what follows it
    signs: Sequence[str]


def _code_form(names: Collection[str]) -> _CodeForm:
    """Return the commonest form of the codes, such as that of c_1a2b."""
    commonest = Counter(map(_form_of, names)).most_common(1)[0][0]
    models = sorted(name for name in names if _form_of(name) == commonest)
    prefix = os.path.commonprefix(models)  # noqa: RUF071 (these are no paths)
    prefix = prefix[: max(map(prefix.rfind, "-_.")) + 1] if len(models) < 10 else prefix
    signs = sorted({sign for name in models for sign in name[len(prefix) :] if sign.isalnum()})
    if len(signs) < 10:
        signs = list(string.hexdigits[:16])
    return _CodeForm(prefix, models[0][len(prefix) :], signs)


def _coded(form: _CodeForm, label: str) -> Iterator[str]:
    """Make codes that depend on the label, so that a run can be repeated."""
    prefix, example, signs = form
    for attempt in count():
        pattern = example + "0" * (attempt // 100)  # longer, once the short codes are used up
        digest = hashlib.shake_256(f"{attempt} {label}".encode()).digest(len(pattern))
        pairs = zip(pattern, digest, strict=True)
        yield prefix + "".join(signs[byte % len(signs)] if sign.isalnum() else sign for sign, byte in pairs)


def _form_of(name: str) -> str:
    return re.sub(r"[^\W_]", "x", name)
