"""Turns changes to a graph into the smallest changes to its Turtle text, in the style of what stands there."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property, partial
from itertools import groupby

from frsad.formats.turtle.comments import Comments, comments_on
from frsad.formats.turtle.outline import STRING, Passage, Slot, Span, TextOutline, Verb
from frsad.formats.turtle.splices import SourceText, Splice
from frsad.formats.writers import turtle
from frsad.formats.writers.descriptions import describe, nestable
from frsad.rdf import relative_iris
from frsad.rdf.prefixes import Prefixes
from frsad.rdf.terms import Literal, Statement, Term, is_blank, is_literal, quoted


class TurtleEditor:
    """``stated`` has the text's statements in the parser's order. A position is an index to it."""

    def __init__(self, text: str, base: str, stated: Sequence[Statement], is_ntriples: bool) -> None:
        self._base = base
        self.source, self._outline = SourceText(text), TextOutline(text, base)
        self._text, self._stated, self._is_ntriples = text, stated, is_ntriples
        self.is_sound = len(self._outline.slots) == len(stated)
        self._gone: set[Slot] = set()
        self._cuts: list[Span] = []
        self._moved_from: dict[Statement, Slot] = {}  # the statements that go to another subject
        self._comments: dict[Statement, Comments] = {}  # which go with them
        self._splices: list[Splice] = []

    def line_of(self, position: int) -> int | None:
        slot = self._outline.slots[position]
        return slot and self.source.line_of(slot[0].values[slot[1]][0])

    def can_make(self, replacements: Mapping[int, Statement | None], added: Sequence[Statement]) -> bool:
        """Whether no new link leads to a blank node that the text has only in brackets."""
        values = [new[2] for position, new in replacements.items() if new and new[2] != self._stated[position][2]]
        blanks = {value for value in (*values, *(statement[2] for statement in added)) if is_blank(value)}
        if not blanks:
            return True
        in_text = {node for statement in self._stated for node in statement[::2]}
        return all(node in self._blank_labels for node in blanks & in_text)

    def splices(self, replacements: Mapping[int, Statement | None], added: Sequence[Statement]) -> list[Splice]:
        """``replacements`` has what takes the place of the statement at a position, or ``None`` to remove it."""
        moved: list[tuple[Statement, Slot | None]] = []
        for position, new in replacements.items():
            slot = self._outline.slots[position]
            if slot is None:
                continue  # it goes with the list that it is in
            verb, index = slot
            s, p, o, _ = self._stated[position]
            if new is None or new[0] != s or (new[1] != p and len(verb.values) > 1):
                self._gone.add(slot)
                if new:
                    moved.append((new, slot if new[2] == o else None))
                if new and new[0] != s:
                    self._moved_from[new] = slot
                continue
            if new[2] != o:
                self._replace(verb.values[index], self._respelled(verb, index, o, new[2]))
            if new[1] != p:
                self._replace(verb.span, self._spelled(new[1], verb.block.scope))
        for statement, slot in self._moved_from.items():
            self._take_comments(statement, slot)
        added = self._append_new_subjects(added)
        for block in dict.fromkeys(verb.block for verb, _ in self._gone):
            self._take_out(block)
        if moved or added:
            self._add([*moved, *((statement, None) for statement in added)], replacements)
        return [*self._splices, *self.source.cuts(self._cuts)]

    def _take_comments(self, statement: Statement, slot: Slot) -> None:
        """Cuts out the comments that are about the statement alone, to put them in its new place."""
        if is_blank(statement[0]) and statement[0] not in self._blank_labels:
            return
        comments = comments_on(self.source, slot, self._gone)
        if comments and not any(span in self._cuts for span in comments.spans):
            self._comments[statement] = comments
            self._cuts += comments.spans

    def _append_new_subjects(self, added: Sequence[Statement]) -> list[Statement]:
        """Describes new resources and new blank nodes at the end of the text. Returns the other statements."""
        if not added or self._is_ntriples:
            return list(added)
        in_text = {node for statement in self._stated for node in statement[::2]}
        described = {statement[0] for statement in self._stated}
        is_new = {one: one[0] not in described or (is_blank(one[2]) and one[2] not in in_text) for one in added}
        triples = sorted((statement[:3] for statement in added if is_new[statement]), key=lambda triple: triple[0])
        if triples:
            scope = len(self._outline.scopes) - 1
            nested = {node: properties for node, properties in nestable(triples).items() if node not in in_text}
            text = "".join(turtle.statements(describe(triples), partial(self._spelled, scope=scope), nested))
            if self._text[-1] not in "\r\n":
                text = "\n" + text
            self._replace((len(self._text), len(self._text)), text.replace("\n", self.source.line_break))
        return [statement for statement in added if not is_new[statement]]

    def _replace(self, span: Span, text: str) -> None:
        self._splices.append(Splice(*span, text))

    def _kept(self, verb: Verb) -> list[int]:
        return [index for index in range(len(verb.values)) if (verb, index) not in self._gone]

    def _take_out(self, block: Passage) -> None:
        """Of the signs between two values that stay, one stays, and becomes the sign that is needed there."""
        verbs, text = {verb for verb in block.verbs if self._kept(verb)}, self._text
        self._cuts += (verb.span for verb in block.verbs if verb not in verbs)
        is_bare = (
            not verbs and block.subject is not None and not re.match(r"\[\s*[^\s\]]|\(", text[slice(*block.subject)])
        )
        if is_bare and block.subject:
            self._cuts += block.subject, (block.end - 1, block.end)
        run: list[Span] = []
        previous: Slot | None = None
        for verb in block.verbs:
            for index, (value, sign) in enumerate(zip(verb.values, verb.signs, strict=True)):
                if (verb, index) in self._gone:
                    self._cuts.append(value)
                else:
                    is_same = previous is not None and previous[0] is verb
                    self._settle(previous, run, "," if is_same else ";", value[0] if is_same else verb.span[0])
                    previous, run = (verb, index), []
                run += [sign] if sign else []
        last = block.verbs[-1].signs[-1]
        closing = text[last[0]] if last else ""
        if previous is None and closing == ".":
            run.pop()
        self._settle(previous if closing else None, run, closing, block.end)

    def _settle(self, after: Slot | None, signs: list[Span], needed: str, before: int) -> None:
        kept = None
        if after and len(signs) == 1 and self._text[signs[0][0]] == needed:
            return
        if after:
            text, fitting = self._text, [sign for sign in signs if sign[0] < before]
            line_end = self.source.line_around(after[0].values[after[1]][1])[1]
            kept = ([sign for sign in fitting if sign[0] < line_end] or fitting)[-1]
            if text[kept[0]] != needed:
                model = next(sign for sign in reversed(signs) if text[sign[0]] == needed)
                self._replace(kept, " " * (text[model[0] - 1] == " " and text[kept[0] - 1] not in " \t") + needed)
        self._cuts += (sign for sign in signs if sign != kept)

    def _add(
        self, additions: list[tuple[Statement, Slot | None]], replacements: Mapping[int, Statement | None]
    ) -> None:
        subjects = {statement[0] for statement, _ in additions}
        verbs: dict[Term, dict[Verb, Term]] = defaultdict(dict)
        for position, slot in enumerate(self._outline.slots):
            if slot and self._stated[position][0] in subjects and slot not in self._gone:
                verbs[self._stated[position][0]][slot[0]] = (replacements.get(position) or self._stated[position])[1]
        splices = []
        plain = []
        for statement, slot in sorted(additions, key=lambda addition: addition[0]):
            s, p, value, _ = statement
            if slot and is_blank(value):  # a value in brackets has no name, so its text moves
                value = self._edited(slot[0].values[slot[1]])
            if statement in self._comments:
                splices.append(self._commented_insertion(s, p, value, self._comments[statement], verbs[s]))
            else:
                plain.append((s, p, value))
        for (s, p), group in groupby(plain, lambda triple: triple[:2]):
            splices.append(self._insertion(s, p, [value for _, _, value in group], verbs[s]))
        # More values go before another predicate that starts at the same place.
        self._splices += sorted(splices, key=lambda splice: not splice.text.lstrip().startswith(","))

    def _edited(self, span: Span) -> str:
        inner = (cut for cut in self._cuts if span[0] < cut[0] < span[1])
        return self.source.spliced([*self._splices, *self.source.cuts(inner)], span)

    def _commented_insertion(
        self, s: Term, p: Term, value: str, comments: Comments, verbs: Mapping[Verb, Term]
    ) -> Splice:
        """A statement on a line of its own, after the last that is about its subject, or else at the end."""
        text, newline = self._text, self.source.line_break
        block = next((verb.block for verb in reversed(list(verbs)) if verb.block.subject), None)
        at, scope = len(text), len(self._outline.scopes) - 1
        if block:
            line_end = self.source.line_around(block.end - 1)[1]
            if re.fullmatch(r"[ \t]*(#.*)?[\r\n]*", text[block.end : line_end]):
                at, scope = line_end, block.scope
        line = " ".join([*(self._spelled(node, scope) for node in (s, p, value)), "."])
        if comments.after:
            line += " " + text[slice(*comments.after)]
        lines = "".join(f"{one}{newline}" for one in (*(text[slice(*span)] for span in comments.above), line))
        return Splice(at, at, lines if text[at - 1] in "\r\n" else newline + lines)

    def _insertion(self, s: Term, p: Term, values: list[str], verbs: Mapping[Verb, Term]) -> Splice:
        text, source, newline = self._text, self.source, self.source.line_break
        alike = [verb for verb, predicate in verbs.items() if predicate == p]
        rich = [v for v in verbs if v.block.subject is None or len(v.block.verbs) > 1 or len(v.values) > 1]
        verb = next(reversed([v for v in alike if v in rich] or rich or alike or list(verbs)), None)
        scope = verb.block.scope if verb else len(self._outline.scopes) - 1
        predicate, *spelled = (self._spelled(node, scope) for node in (p, *values))
        if verb is None or (verb not in rich and not is_blank(s)) or self._is_ntriples:
            subject = text[slice(*verb.block.subject)] if verb and verb.block.subject else self._spelled(s, scope)
            lines = "".join(f"{subject} {predicate} {value} .{newline}" for value in spelled)
            if verb is None:
                return Splice(len(text), len(text), newline * (text[-1] not in "\r\n") + lines)
            start = source.line_around(verb.block.start)[0]
            start = start if source.indent_of(verb.block.start) is not None else verb.block.start
            end = source.line_around(verb.block.end)[1]
            at = end if text[verb.block.end : end].strip(" \t") == newline else start
            return Splice(at, at, lines)
        last = verb.values[self._kept(verb)[-1]]
        if verb in alike:
            indent = source.indent_of(last[0])
            return Splice(
                last[1], last[1], "".join(f",{' ' if indent is None else newline + indent}{v}" for v in spelled)
            )
        phrase = f"{predicate} {', '.join(spelled)}"
        if (indent := source.indent_of(verb.span[0])) is None:
            return Splice(last[1], last[1], f" ; {phrase}")
        # A line of its own before the last, which keeps its full stop.
        return Splice(verb.span[0], verb.span[0], f"{phrase} ;{newline}{indent}")

    def _respelled(self, verb: Verb, index: int, old: Term, new: Term) -> str:
        """A string keeps its quotation marks, its way with letters beyond ASCII, and the spelling of its tag."""
        token = self._text[slice(*verb.values[index])]
        if not (is_literal(new) and (string := re.match(STRING, token))):
            return self._spelled(new, verb.block.scope)
        before, after, body = Literal.of(old), Literal.of(new), string[0]
        if before.text != after.text:
            quote = body[:3] if body[:3] == body[0] * 3 else body[0]
            inner = "".join(self._in_string(after.text, quote, body))
            body = quote + inner + quote
        return body + (token[string.end() :] if before.language == after.language else f"@{after.language}")

    def _in_string(self, text: str, quote: str, model: str) -> Iterator[str]:
        is_escaping = model.isascii() and "\\u" in model.lower() and not text.isascii()
        is_escaping &= bool(re.search(r"(?i)\\u0*[1-9a-f][0-9a-f]{2}|\\u0+[a-f][0-9a-f]", model))
        for number, character in enumerate(text, 1):
            if character == "\n" and len(quote) == 3:
                yield self.source.line_break
            elif character == quote[0]:
                yield "\\" * (len(quote) == 1 or text[number : number + 1] in quote) + character
            elif character == '"' or (character == "\t" and "\t" in model):
                yield character
            elif character > "\x7f" and is_escaping:
                yield f"\\u{ord(character):04X}" if character <= "\uffff" else f"\\U{ord(character):08X}"
            else:
                yield quoted(character)[1:-1]

    def _spelled(self, node: Term, scope: int) -> str:
        """As the file has it, or else as short as its prefixes allow."""
        if node in self._blank_labels:
            return self._blank_labels[node]
        if known := self._spellings.get((node, scope)):
            return self._text[slice(*known)]
        prefixes = {name: iri for name, iri in self._outline.scopes[scope].items() if ":" in iri}
        short = Prefixes(prefixes).shorten(node)
        if short.rpartition('"^^')[2].partition(":")[0] in prefixes:
            return short
        return (
            f"<{relative_iris.as_written(node[1:-1], self._base)}>"
            if node.startswith(f"<{relative_iris.SCHEME}")
            else node
        )

    @cached_property
    def _blank_labels(self) -> dict[Term, str]:
        """The label that the text gives each blank node, if it has one."""
        labels = {}
        for (s, _, o, _), slot in zip(self._stated, self._outline.slots, strict=True):
            if slot is None:
                continue
            for node, span in ((s, slot[0].block.subject), (o, slot[0].values[slot[1]])):
                if span and is_blank(node) and self._text.startswith("_:", span[0]):
                    labels[node] = self._text[slice(*span)]
        return labels

    @cached_property
    def _spellings(self) -> dict[tuple[Term, int], Span]:
        found = {}
        for (s, p, o, _), slot in zip(self._stated, self._outline.slots, strict=True):
            if slot:
                verb, scope = slot[0], slot[0].block.scope
                if o[0] == "<":
                    found[o, scope] = verb.values[slot[1]]
                if not slot[1]:
                    found[p, scope] = verb.span
                    if s[0] == "<" and verb.block.subject:
                        found[s, scope] = verb.block.subject
        return found
