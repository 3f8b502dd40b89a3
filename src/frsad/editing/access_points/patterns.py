"""The pattern of a template: text, ``{element|filter}`` slots and ``[optional groups]``. It is data, never code."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from frsad.rdf.terms import Term

_TOKEN = re.compile(r"\\(?P<escaped>.)|\{(?P<slot>[^{}]*)\}|(?P<sign>[][{}\\])|(?P<text>[^][{}\\]+)", re.DOTALL)
_MAX_DEPTH = 20


@dataclass(frozen=True, slots=True)
class Slot:
    """A place in a pattern for the value of an element, with its filters."""

    element: str
    is_year: bool = False
    template: str | None = None  # names an entity that fills this slot
    joiner: str | None = None  # goes between the values; without one, only the first is used


# A parsed pattern. A nested tuple is an optional group.
Layout: TypeAlias = tuple["str | Slot | Layout", ...]


@dataclass(frozen=True, slots=True)
class Wording:
    """Text, with the nomens and strings that it was made of."""

    text: str = ""
    parts: tuple[Term, ...] = ()

    def __add__(self, other: "Wording") -> "Wording":
        # A full stop is not added after other closing punctuation, nor after an open date.
        addition = other.text
        if self.text.endswith((".", "?", "!", "-")) and re.match(r"\.(?!\S)", addition):
            addition = addition[1:]
        return Wording(self.text + addition, self.parts + other.parts)


def parse(text: str) -> Layout:
    """Split a pattern into its text, slots and groups. ``ValueError`` says what is wrong."""
    groups: list[list[str | Slot | Layout]] = [[]]  # the whole pattern, then each group that is still open
    for token in _TOKEN.finditer(text):
        if token["slot"] is not None:
            groups[-1].append(_parse_slot(token["slot"]))
        elif token["sign"] == "[" and len(groups) < _MAX_DEPTH:
            groups.append([])
        elif token["sign"] == "]" and len(groups) > 1:
            group = tuple(groups.pop())
            if not any(slots(group)):
                raise ValueError(r"has an optional part without an element; write \[ and \] for literal brackets")
            groups[-1].append(group)
        elif token["sign"]:
            raise ValueError(f"has a stray {token['sign']} at character {token.start() + 1}")
        else:
            groups[-1].append(token["escaped"] or token["text"])
    if len(groups) > 1:
        raise ValueError("has a [ that is never closed")
    pattern = tuple(groups[0])
    if not any(slots(pattern)):
        raise ValueError("uses no element; write one in braces, such as {surname}")
    return pattern


def _parse_slot(text: str) -> Slot:
    """Read an element and its filters. ``join`` comes last, and takes all the rest as it stands."""
    head, *after_join = re.split(r"\|\s*join ", text, maxsplit=1)
    element, *filters = (word.strip() for word in head.split("|"))
    templates = [name.removeprefix("as ").strip() for name in filters if name.startswith("as ")]
    if unknown := [name for name in filters if name != "year" and not name.startswith("as ")]:
        raise ValueError(f"uses the filter “{unknown[0]}”; the filters are “year”, “as TEMPLATE” and “join TEXT”")
    return Slot(
        element,
        is_year="year" in filters,
        template=templates[0] if templates else None,
        joiner=after_join[0] if after_join else None,
    )


def slots(pattern: Layout) -> Iterator[Slot]:
    """Yield the slots of a pattern, and those of its groups."""
    for item in pattern:
        if isinstance(item, Slot):
            yield item
        elif isinstance(item, tuple):
            yield from slots(item)


def fill(pattern: Layout, values_for: Callable[[Slot], Sequence[Wording]], is_optional: bool = False) -> Wording | None:
    """Put an entity's elements into a pattern.

    Return ``None`` if an element outside all brackets is missing. An optional group needs one of its elements.
    """
    result = Wording()
    for item in pattern:
        if isinstance(item, str):
            result += Wording(item)
        elif isinstance(item, tuple):
            result += fill(item, values_for, is_optional=True) or Wording()
        elif values := values_for(item):
            text = (item.joiner or "").join(value.text for value in values)
            parts = tuple(part for value in values for part in value.parts)
            result += Wording(text, parts)
        elif not is_optional:
            return None
    return result if result.parts else None
