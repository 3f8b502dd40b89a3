"""Finds where the subjects, predicates, values and punctuation of a valid Turtle text stand.

What they mean is left to the parser.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice, repeat
from typing import TypeAlias

from frsad.formats.positions import parse
from frsad.formats.syntaxes import TURTLE

Span: TypeAlias = tuple[int, int]

_GAP = r"(?:[ \t\r\n]++|#[^\r\n]*+)*+"
_LETTER = r"""[^ \t\r\n<>"'#;,()\[\]\\.@]"""
_NAME = rf"@?(?:{_LETTER}++|\\.|\.++(?={_LETTER}|\\))++"
STRING = "|".join(
    [
        *(rf"{q * 3}(?:[^{q}\\]++|\\[\s\S]|{q}(?!{q * 2}))*+{q * 3}" for q in "\"'"),
        *(rf"{q}(?:[^{q}\\]++|\\.)*+{q}" for q in "\"'"),
    ]
)
_LITERAL = rf"(?:{STRING})(?:{_GAP}(?:@[A-Za-z0-9-]+|\^\^{_GAP}(?:<[^>]*>|{_NAME})))?"
_NUMBER = r"[+-]?(?:\d+\.\d*[eE][+-]?\d+|\d*\.?\d+(?:[eE][+-]?\d+)?)"
_TOKEN = re.compile(rf"{_GAP}(<[^>]*>|{_LITERAL}|;(?:[ \t\r\n]*;)*|{_NUMBER}|[.,()\[\]]|{_NAME}|\Z)", re.ASCII)
_MARKER = "urn:verb:"
_WHOLE_GROUP = "-"  # ends a marker that stands for all the slots of its group


@dataclass(slots=True, eq=False)
class SubjectBlock:
    """Holds what is said of one subject: a statement up to its full stop, or the inside of square brackets."""

    start: int
    scope: int  # the number of directives before it
    subject: Span | None  # None for square brackets
    end: int = 0
    verbs: list["Verb"] = field(default_factory=list)


@dataclass(slots=True, eq=False)
class Verb:
    """A predicate with its values."""

    block: SubjectBlock
    span: Span
    values: list[Span] = field(default_factory=list)
    separators: list[Span | None] = field(default_factory=list)  # the comma, semicolon or full stop after each value


# Where one statement stands: its verb, and the index of its value. There is one for each, so it is a plain tuple.
Slot: TypeAlias = tuple[Verb, int]


def value_span(slot: Slot) -> Span:
    verb, index = slot
    return verb.values[index]


class TextOutline:
    """``slots`` has the place of each statement, in the parser's order. It has ``None`` for the cells of a list."""

    def __init__(self, text: str, base: str) -> None:
        self.text = text
        self.verbs: list[Verb] = []
        self.scopes: list[dict[str, str]] = [{}]  # the prefixes that hold after each directive
        self._start = 1 if text.startswith("\ufeff") else 0
        self._plain_blocks: set[SubjectBlock] = set()  # the statements without brackets
        self._scan()
        self.slots = self._slots(base)

    @property
    def last_scope(self) -> int:
        return len(self.scopes) - 1

    def _scan(self) -> None:
        text = self.text
        tokens = map(re.Match.span, _TOKEN.finditer(text, self._start), repeat(1))
        enclosing: list[
            tuple[SubjectBlock | None, Verb | None, int]
        ] = []  # what each open bracket interrupted, and where
        last_bracket = -1  # the end of the last one that opened
        block: SubjectBlock | None = None
        verb: Verb | None = None  # whose value comes next
        for span in tokens:
            start, end = span
            if start == end:  # the text has ended, perhaps with a comment
                break
            first = text[start]
            if first in ",;" or (first == "." and end == start + 1):
                if verb:
                    verb.separators[-1] = span
                if first != ",":
                    verb = None
                if first == "." and block:
                    if block.start > last_bracket:
                        self._plain_blocks.add(block)
                    block.end = end
                    block = None
                continue
            if first in "[(":
                last_bracket = end
                enclosing.append((block, verb, start))
                block = SubjectBlock(start, self.last_scope, subject=None) if first == "[" else None
                verb = None
                continue
            if first in "])":
                if block:
                    block.end = end
                block, verb, start = enclosing.pop()
                span = start, end  # the brackets with their content count as one term
            if verb:
                verb.values.append(span)
                verb.separators.append(None)
            elif block:
                verb = Verb(block, span)
                block.verbs.append(verb)
                self.verbs.append(verb)
            elif enclosing:  # a member of a list
                continue
            elif text[start:end].lower().lstrip("@") in ("prefix", "base", "version"):
                self._read_directive(text[start:end], tokens)
            else:
                block = SubjectBlock(start, self.last_scope, span)

    def _read_directive(self, keyword: str, tokens: Iterator[Span]) -> None:
        prefixes = dict(self.scopes[-1])
        argument = self.text[slice(*next(tokens))]
        if keyword.lower().endswith("prefix"):
            iri = self.text[slice(*next(tokens))]
            prefixes[argument.removesuffix(":")] = iri[1:-1]
        self.scopes.append(prefixes)

    def _slots(self, base: str) -> list[Slot | None]:
        """Put the slots in the parser's order, which differs from the text's order where there are brackets."""
        copy, groups = self._marked_copy()
        remaining = [iter(group) for group in groups]
        slots: list[Slot | None] = []
        for quad in parse(copy.encode(), TURTLE, base, lenient=True):
            predicate = quad.predicate.value
            if not predicate.startswith(_MARKER):
                slots.append(None)
                continue
            group = remaining[int(predicate.removeprefix(_MARKER).removesuffix(_WHOLE_GROUP))]
            slots += group if predicate.endswith(_WHOLE_GROUP) else islice(group, 1)
        return slots

    def _marked_copy(self) -> tuple[str, list[list[Slot]]]:
        """Return a copy of the text in which each predicate is the number of a group of slots, and those groups.

        To keep the copy short, one statement stands for a whole run of statements without brackets.
        """
        text = self.text
        plain = self._plain_blocks
        groups: list[list[Slot]] = []
        pieces: list[str] = []
        copied_to = self._start
        previous: SubjectBlock | None = None
        for verb in self.verbs:
            block = verb.block
            if block not in plain:
                pieces += text[copied_to : verb.span[0]], f"<{_MARKER}{len(groups)}>"
                groups.append([])
                copied_to = verb.span[1]
            elif block is not previous:
                if not previous or previous not in plain or previous.scope != block.scope:
                    pieces += text[copied_to : block.start], f"[] <{_MARKER}{len(groups)}{_WHOLE_GROUP}> [] ."
                    groups.append([])
                copied_to = block.end
            groups[-1] += [(verb, index) for index in range(len(verb.values))]
            previous = block
        pieces.append(text[copied_to:])
        return "".join(pieces), groups
