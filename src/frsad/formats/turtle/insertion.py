"""Finds the place for a new statement in a Turtle text, and lays it out like its neighbours."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from frsad.formats.turtle.comments import Comments
from frsad.formats.turtle.formatting import TermFormatter
from frsad.formats.turtle.outline import Slot, SubjectBlock, Verb
from frsad.formats.turtle.removal import kept_values
from frsad.formats.turtle.splices import SourceText, Splice
from frsad.rdf.terms import Term, Triple, is_blank

# The verbs that one subject keeps in the text, each with its predicate.
SubjectVerbs: TypeAlias = Mapping[Verb, Term]

_ONLY_A_COMMENT = re.compile(r"[ \t]*(#.*)?[\r\n]*")


@dataclass(frozen=True, slots=True, kw_only=True)
class Inserter:
    source: SourceText
    formatter: TermFormatter
    removed: Collection[Slot]
    last_scope: int
    is_ntriples: bool

    def insert(self, subject: Term, predicate: Term, values: Sequence[Term], verbs: SubjectVerbs) -> Splice:
        """Return the splice that gives a subject more values for a predicate."""
        verb = _best_neighbour(predicate, verbs)
        scope = verb.block.scope if verb else self.last_scope
        predicate_text = self.formatter.format(predicate, scope)
        value_texts = [self.formatter.format(value, scope) for value in values]
        if verb and not self.is_ntriples and (_is_abbreviated(verb) or is_blank(subject)):
            if verbs[verb] == predicate:
                return self._extend_values(verb, value_texts)
            return self._extend_block(verb, f"{predicate_text} {', '.join(value_texts)}")

        if verb and verb.block.subject:
            subject_text = self.source.text_at(verb.block.subject)
        else:
            subject_text = self.formatter.format(subject, scope)
        lines = [f"{subject_text} {predicate_text} {value} ." for value in value_texts]
        if verb is None:
            return self._lines_at(len(self.source.text), lines)
        return _insertion(self._place_beside(verb.block), self._join_lines(lines))

    def insert_with_comments(self, triple: Triple, comments: Comments, verbs: SubjectVerbs) -> Splice:
        """Return the splice that puts a statement on a line of its own, after the last about its subject if it can."""
        text = self.source.text
        offset = len(text)
        scope = self.last_scope
        blocks = [verb.block for verb in verbs if verb.block.subject]
        if blocks:
            _, line_end = self.source.line_around(blocks[-1].end - 1)
            if _ONLY_A_COMMENT.fullmatch(text, blocks[-1].end, line_end):
                offset = line_end
                scope = blocks[-1].scope
        line = " ".join(self.formatter.format(node, scope) for node in triple) + " ."
        if comments.after:
            line += " " + self.source.text_at(comments.after)
        return self._lines_at(offset, [*map(self.source.text_at, comments.above), line])

    def _extend_values(self, verb: Verb, values: Sequence[str]) -> Splice:
        start, end = kept_values(verb, self.removed)[-1]
        indent = self.source.indent_of(start)
        gap = " " if indent is None else self.source.line_break + indent
        return _insertion(end, "".join(f",{gap}{value}" for value in values))

    def _extend_block(self, verb: Verb, phrase: str) -> Splice:
        indent = self.source.indent_of(verb.span[0])
        if indent is None:
            _, end = kept_values(verb, self.removed)[-1]
            return _insertion(end, f" ; {phrase}")
        # The new line goes before the last, which so keeps its full stop.
        return _insertion(verb.span[0], f"{phrase} ;{self.source.line_break}{indent}")

    def _place_beside(self, block: SubjectBlock) -> int:
        """Return the offset of the line after a block, if the block ends its line, or else the offset before it."""
        _, line_end = self.source.line_around(block.end)
        if self.source.text[block.end : line_end].strip(" \t") == self.source.line_break:
            return line_end
        if self.source.indent_of(block.start) is None:
            return block.start
        return self.source.line_around(block.start)[0]

    def _lines_at(self, offset: int, lines: Sequence[str]) -> Splice:
        text = self._join_lines(lines)
        if self.source.text[offset - 1] not in "\r\n":
            text = self.source.line_break + text
        return _insertion(offset, text)

    def _join_lines(self, lines: Sequence[str]) -> str:
        return "".join(line + self.source.line_break for line in lines)


def _best_neighbour(predicate: Term, verbs: SubjectVerbs) -> Verb | None:
    """Choose the verb beside which to insert: best an abbreviated one, then one with the predicate, then the last."""
    return max(reversed(list(verbs)), key=lambda verb: (_is_abbreviated(verb), verbs[verb] == predicate), default=None)


def _is_abbreviated(verb: Verb) -> bool:
    """Tell whether the verb's block uses brackets, semicolons or commas, rather than being one plain triple."""
    return verb.block.subject is None or len(verb.block.verbs) > 1 or len(verb.values) > 1


def _insertion(offset: int, text: str) -> Splice:
    return Splice(offset, offset, text)
