"""Writes terms in the style of the Turtle text that they go into."""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property

from frsad.formats.turtle.outline import STRING, Slot, Span, TextOutline, value_span
from frsad.formats.turtle.splices import SourceText
from frsad.rdf import relative_iris
from frsad.rdf.prefixes import Prefixes
from frsad.rdf.terms import Literal, Statement, Term, is_blank, is_literal, quoted

_ESCAPED_LETTER = re.compile(r"\\u0*[1-9a-f][0-9a-f]{2}|\\u0+[a-f][0-9a-f]", re.IGNORECASE)  # from U+00A0 on


class TermFormatter:
    def __init__(self, source: SourceText, outline: TextOutline, stated: Sequence[Statement], base: str) -> None:
        self._source = source
        self._outline = outline
        self._stated = stated
        self._base = base

    def format(self, node: Term, scope: int) -> str:
        """Return a term as the text already writes it, or else as short as the prefixes in scope allow."""
        if node in self.blank_labels:
            return self.blank_labels[node]
        if span := self._iri_spans.get((node, scope)):
            return self._source.text_at(span)
        prefixes = {name: iri for name, iri in self._outline.scopes[scope].items() if ":" in iri}
        short = Prefixes(prefixes).shorten(node)
        name_or_datatype = short.rpartition('"^^')[2]
        if name_or_datatype.partition(":")[0] in prefixes:
            return short
        if node.startswith(f"<{relative_iris.SCHEME}"):
            return f"<{relative_iris.as_written(node[1:-1], self._base)}>"
        return node

    def format_replacement(self, slot: Slot, old: Term, new: Term) -> str:
        """Return the text for a new value. A string keeps its quotation marks, its escapes and the case of its tag."""
        verb, _ = slot
        token = self._source.text_at(value_span(slot))
        old_string = re.match(STRING, token)
        if old_string is None or not is_literal(new):
            return self.format(new, verb.block.scope)
        before, after = Literal.of(old), Literal.of(new)
        string = old_string[0]
        if before.text != after.text:
            quote = string[:3] if string.startswith(('"""', "'''")) else string[0]
            string = quote + "".join(self._escape(after.text, quote, old_string[0])) + quote
        if before.language == after.language:
            return string + token[old_string.end() :]
        return f"{string}@{after.language}"

    def _escape(self, text: str, quote: str, old_string: str) -> Iterator[str]:
        """Yield each character of the text as the old string would write it."""
        is_long = len(quote) == 3
        escapes_letters = old_string.isascii() and _ESCAPED_LETTER.search(old_string) is not None
        for index, character in enumerate(text):
            if character == "\n" and is_long:
                yield self._source.line_break
            elif character == quote[0]:
                following = text[index + 1 : index + 2]
                may_close_string = not is_long or following in ("", character)
                yield "\\" + character if may_close_string else character
            elif character == '"' or (character == "\t" and "\t" in old_string):
                yield character
            elif character > "\x7f" and escapes_letters:
                yield f"\\u{ord(character):04X}" if character <= "\uffff" else f"\\U{ord(character):08X}"
            else:
                yield quoted(character)[1:-1]

    @cached_property
    def blank_labels(self) -> dict[Term, str]:
        """Map each blank node that has a label in the text to that label."""
        labels = {}
        for (s, _, o, _), slot in zip(self._stated, self._outline.slots, strict=True):
            if slot is None:
                continue
            verb, index = slot
            for node, span in ((s, verb.block.subject), (o, verb.values[index])):
                if span and is_blank(node) and self._source.text.startswith("_:", span[0]):
                    labels[node] = self._source.text_at(span)
        return labels

    @cached_property
    def _iri_spans(self) -> dict[tuple[Term, int], Span]:
        """Map each IRI and scope to a place where the text writes that IRI."""
        spans = {}
        for (s, p, o, _), slot in zip(self._stated, self._outline.slots, strict=True):
            if slot is None:
                continue
            verb, index = slot
            scope = verb.block.scope
            if o[0] == "<":
                spans[o, scope] = verb.values[index]
            if index == 0:
                spans[p, scope] = verb.span
                if s[0] == "<" and verb.block.subject:
                    spans[s, scope] = verb.block.subject
        return spans
