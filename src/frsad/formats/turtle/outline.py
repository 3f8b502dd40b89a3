"""Where the subjects, predicates, values and signs of a valid Turtle text stand. What they mean is the parser's job."""

import re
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
_MARK = "urn:verb:"


@dataclass(slots=True, eq=False)
class Passage:
    """What is said of one subject: a statement up to its full stop, or the inside of square brackets."""

    start: int
    scope: int  # the number of directives before it
    subject: Span | None  # None for square brackets
    end: int = 0
    verbs: list["Verb"] = field(default_factory=list)


@dataclass(slots=True, eq=False)
class Verb:
    """A predicate with its values."""

    block: Passage
    span: Span
    values: list[Span] = field(default_factory=list)
    signs: list[Span | None] = field(default_factory=list)  # the comma, semicolon or full stop after each value


Slot: TypeAlias = tuple[Verb, int]


class TextOutline:
    def __init__(self, text: str, base: str) -> None:
        self.text = text
        self.verbs: list[Verb] = []
        self.scopes: list[dict[str, str]] = [{}]  # the prefixes that hold after each directive
        self._flat: list[Passage] = []  # the statements without brackets
        self._scan()
        self.slots = self._slots(base)  # of each statement, in the parser's order; None for the cells of a list

    def _scan(self) -> None:
        text = self.text
        tokens = map(re.Match.span, _TOKEN.finditer(text, int(text.startswith("\ufeff"))), repeat(1))
        outer: list[tuple[Passage | None, Verb | None, int]] = []  # with the place of the bracket that left each
        bracket = -1  # the end of the last one that opened
        block: Passage | None = None
        verb: Verb | None = None  # whose value comes next
        for span in tokens:
            start, end = span
            if start == end:  # the text has ended, perhaps with a comment
                break
            first = text[start]
            if first in ",;" or (first == "." and end == start + 1):
                if verb:
                    verb.signs[-1] = span
                verb = verb if first == "," else None
                if first == "." and block:
                    if block.start > bracket:
                        self._flat.append(block)
                    block.end, block = end, None
                continue
            if first in "[(":
                bracket = end
                outer.append((block, verb, start))
                block, verb = Passage(start, len(self.scopes) - 1, None) if first == "[" else None, None
                continue
            if first in "])":
                if inner := block:
                    inner.end = end
                block, verb, start = outer.pop()
                span = start, end
            if verb:
                verb.values.append(span)
                verb.signs.append(None)
            elif block:
                block.verbs.append(verb := Verb(block, span))
                self.verbs.append(verb)
            elif outer:  # a member of a list
                continue
            elif (word := text[start:end].lower()).lstrip("@") in ("prefix", "base", "version"):
                prefixes, (start, end) = dict(self.scopes[-1]), next(tokens)
                if word.endswith("prefix"):
                    prefixes[text[start : end - 1]] = text[slice(*next(tokens))][1:-1]
                self.scopes.append(prefixes)
            else:
                block = Passage(start, len(self.scopes) - 1, span)

    def _slots(self, base: str) -> list[Slot | None]:
        """Among brackets the parser has an order of its own, which a copy with numbered predicates brings out.

        In that copy, one short statement stands for each run of those without brackets.
        """
        text, flat, runs = self.text, set(self._flat), list[list[Slot]]()
        pieces, end = list[str](), int(text.startswith("\ufeff"))
        previous: Passage | None = None
        for verb in self.verbs:
            if (block := verb.block) not in flat:
                pieces += text[end : verb.span[0]], f"<{_MARK}{len(runs)}>"
                runs.append([])
                end = verb.span[1]
            elif block is not previous:
                if not previous or previous not in flat or previous.scope != block.scope:
                    pieces += text[end : block.start], f"[] <{_MARK}{len(runs)}-> [] ."
                    runs.append([])
                end = block.end
            runs[-1] += [(verb, index) for index in range(len(verb.values))]
            previous = block
        slots: list[Slot | None] = []
        waiting = list(map(iter, runs))
        for quad in parse("".join([*pieces, text[end:]]).encode(), TURTLE, base, lenient=True):
            if not (mark := quad.predicate.value).startswith(_MARK):
                slots.append(None)
            else:
                slots += islice(waiting[int(mark[len(_MARK) :].rstrip("-"))], None if mark[-1] == "-" else 1)
        return slots
