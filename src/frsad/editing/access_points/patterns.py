"""The pattern of a template: text, ``{element|filter}`` slots and ``[optional groups]``. It is data, never code."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from frsad.rdf.terms import Term

_TOKEN = re.compile(r"\\(?P<escaped>.)|\{(?P<slot>[^{}]*)\}|(?P<sign>[][{}\\])|(?P<text>[^][{}\\]+)", re.DOTALL)
_DEEPEST = 20


@dataclass(frozen=True, slots=True)
class Slot:
    element: str
    is_year: bool = False
    template: str | None = None  # by which an entity in this slot is named
    joiner: str | None = None  # between all its values; without one, only the first is used


Layout: TypeAlias = tuple["str | Slot | Layout", ...]


@dataclass(frozen=True, slots=True)
class Wording:
    """Text, with the nomens and strings that it was made of."""

    text: str = ""
    parts: tuple[Term, ...] = ()

    def __add__(self, other: "Wording") -> "Wording":
        # A full stop is not added after other closing punctuation, nor after an open date.
        is_closed = self.text.endswith((".", "?", "!", "-")) and re.match(r"\.(?!\S)", other.text)
        return Wording(self.text + other.text[bool(is_closed) :], self.parts + other.parts)


def parse(text: str) -> Layout:
    """Splits a pattern into its text, slots and groups. ``ValueError`` says what is wrong."""
    groups: list[list[str | Slot | Layout]] = [[]]
    for token in _TOKEN.finditer(text):
        if token["slot"] is not None:
            groups[-1].append(_slot(token["slot"]))
        elif token["sign"] == "[" and len(groups) < _DEEPEST:
            groups.append([])
        elif token["sign"] == "]" and len(groups) > 1:
            group = tuple(groups.pop())
            if not any(slots(group)):
                raise ValueError(r"has an optional part without an element; write \[ and \] for the signs themselves")
            groups[-1].append(group)
        elif token["sign"]:
            raise ValueError(f"has a stray {token['sign']} at character {token.start() + 1}")
        else:
            groups[-1].append(token["escaped"] or token["text"])
    if len(groups) > 1:
        raise ValueError("has a [ that is never closed")
    if not any(slots(pattern := tuple(groups[0]))):
        raise ValueError("uses no element; write one in braces, such as {surname}")
    return pattern


def _slot(text: str) -> Slot:
    """Reads an element and its filters. ``join`` comes last, and takes all the rest as it stands."""
    head, *joiner = re.split(r"\|\s*join ", text, maxsplit=1)
    element, *filters = (word.strip() for word in head.split("|"))
    templates = [name[3:].strip() for name in filters if name.startswith("as ")]
    if unknown := [name for name in filters if name != "year" and not name.startswith("as ")]:
        raise ValueError(f"uses the filter “{unknown[0]}”; there are year, as TEMPLATE and join TEXT")
    return Slot(element, "year" in filters, next(iter(templates), None), next(iter(joiner), None))


def slots(pattern: Layout) -> Iterator[Slot]:
    for item in pattern:
        if isinstance(item, Slot):
            yield item
        elif isinstance(item, tuple):
            yield from slots(item)


def fill(pattern: Layout, values: Callable[[Slot], Sequence[Wording]], is_optional: bool = False) -> Wording | None:
    """Puts an entity's elements into a pattern.

    ``None`` if an element outside all brackets is missing. An optional group needs one of its elements.
    """
    whole = Wording()
    for item in pattern:
        if isinstance(item, str):
            whole += Wording(item)
        elif isinstance(item, tuple):
            whole += fill(item, values, is_optional=True) or Wording()
        elif found := values(item):
            whole += Wording((item.joiner or "").join(v.text for v in found), tuple(p for v in found for p in v.parts))
        elif not is_optional:
            return None
    return whole if whole.parts else None
