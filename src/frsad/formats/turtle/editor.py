"""Turns changes to a graph into the smallest changes to its Turtle text, in the style of that text."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from functools import partial
from itertools import groupby
from operator import itemgetter
from typing import TypeAlias

from frsad.formats.turtle.comments import Comments, comments_on
from frsad.formats.turtle.formatting import TermFormatter
from frsad.formats.turtle.insertion import Inserter
from frsad.formats.turtle.outline import Slot, TextOutline, Verb, value_span
from frsad.formats.turtle.removal import remove_statements
from frsad.formats.turtle.splices import SourceText, Splice, TextEdits
from frsad.formats.writers import turtle
from frsad.formats.writers.descriptions import describe, nestable
from frsad.rdf.terms import Statement, Term, Triple, is_blank

# What takes the place of the statement at a position, or None to remove it.
_Replacements: TypeAlias = Mapping[int, Statement | None]
# A statement to insert, and the slot that its value comes from, if it is moved.
_Insertion: TypeAlias = tuple[Statement, Slot | None]


class TurtleEditor:
    """Edits one text. ``stated`` has its statements in the parser's order, and a position is an index into that."""

    def __init__(self, text: str, base: str, stated: Sequence[Statement], is_ntriples: bool) -> None:
        self.source = SourceText(text)
        self._outline = TextOutline(text, base)
        self._stated = stated
        self._is_ntriples = is_ntriples
        self.is_sound = len(self._outline.slots) == len(stated)  # the outline agrees with the parser
        self._formatter = TermFormatter(self.source, self._outline, stated, base)
        self._edits = TextEdits(self.source)
        self._removed: set[Slot] = set()
        self._comments: dict[Statement, Comments] = {}  # for the statements that move to another subject

    def line_of(self, position: int) -> int | None:
        slot = self._outline.slots[position]
        return None if slot is None else self.source.line_of(value_span(slot)[0])

    def can_make(self, replacements: _Replacements, added: Sequence[Statement]) -> bool:
        """Return false if a new link leads to a blank node that the text has in brackets, and so without a label."""
        new_values = [value for _, _, value, _ in added]
        for position, new in replacements.items():
            if new and new[2] != self._stated[position][2]:
                new_values.append(new[2])
        blanks = set(filter(is_blank, new_values))
        if not blanks:
            return True
        return all(node in self._formatter.blank_labels for node in blanks & self._nodes_in_text())

    def splices(self, replacements: _Replacements, added: Sequence[Statement]) -> list[Splice]:
        """Return the changes to the text that replace, remove and add these statements."""
        insertions, moved_from = self._replace_or_remove(replacements)
        for statement, slot in moved_from.items():
            self._take_comments(statement, slot)
        insertions += [(statement, None) for statement in self._append_new_subjects(added)]
        remove_statements(self._edits, self._removed)
        if insertions:
            self._insert(insertions, replacements)
        return self._edits.all_splices()

    def _replace_or_remove(self, replacements: _Replacements) -> tuple[list[_Insertion], dict[Statement, Slot]]:
        """Edit each statement where it stands, or else mark it as removed.

        Return what must be inserted elsewhere, and the old slot of each statement that goes to another subject.
        """
        insertions: list[_Insertion] = []
        moved_from: dict[Statement, Slot] = {}
        for position, new in replacements.items():
            slot = self._outline.slots[position]
            if slot is None:
                continue  # it goes with the list that it is in
            if new is None:
                self._removed.add(slot)
                continue
            verb, _ = slot
            subject, predicate, value, _ = self._stated[position]
            new_subject, new_predicate, new_value, _ = new
            if new_subject != subject:
                moved_from[new] = slot
            if new_subject != subject or (new_predicate != predicate and len(verb.values) > 1):
                self._removed.add(slot)
                insertions.append((new, slot if new_value == value else None))
                continue
            if new_value != value:
                self._edits.replace(value_span(slot), self._formatter.format_replacement(slot, value, new_value))
            if new_predicate != predicate:
                self._edits.replace(verb.span, self._formatter.format(new_predicate, verb.block.scope))
        return insertions, moved_from

    def _take_comments(self, statement: Statement, slot: Slot) -> None:
        """Cut out the comments that are about the statement alone, to put them in its new place."""
        subject = statement[0]
        if is_blank(subject) and subject not in self._formatter.blank_labels:
            return
        comments = comments_on(self.source, slot, self._removed)
        if comments and not any(span in self._edits.cuts for span in comments.spans):
            self._comments[statement] = comments
            self._edits.cuts += comments.spans

    def _append_new_subjects(self, added: Sequence[Statement]) -> list[Statement]:
        """Describe new resources and new blank nodes at the end of the text. Return the other statements."""
        if not added or self._is_ntriples:
            return list(added)
        in_text = self._nodes_in_text()
        subjects = {statement[0] for statement in self._stated}
        appended: list[Triple] = []
        others = []
        for statement in added:
            subject, predicate, value, _ = statement
            if subject not in subjects or (is_blank(value) and value not in in_text):
                appended.append((subject, predicate, value))
            else:
                others.append(statement)
        if appended:
            self._append(sorted(appended, key=itemgetter(0)), in_text)
        return others

    def _append(self, triples: list[Triple], in_text: Collection[Term]) -> None:
        nested = {node: properties for node, properties in nestable(triples).items() if node not in in_text}
        format_term = partial(self._formatter.format, scope=self._outline.last_scope)
        text = "".join(turtle.statements(describe(triples), format_term, nested))
        if self.source.text[-1] not in "\r\n":
            text = "\n" + text
        end = len(self.source.text)
        self._edits.replace((end, end), text.replace("\n", self.source.line_break))

    def _insert(self, insertions: list[_Insertion], replacements: _Replacements) -> None:
        verbs = self._remaining_verbs({statement[0] for statement, _ in insertions}, replacements)
        inserter = Inserter(
            source=self.source,
            formatter=self._formatter,
            removed=self._removed,
            last_scope=self._outline.last_scope,
            is_ntriples=self._is_ntriples,
        )
        splices = []
        without_comments = []
        for statement, slot in sorted(insertions, key=itemgetter(0)):
            subject, predicate, value, _ = statement
            if slot and is_blank(value):  # a value in brackets has no name, so its text moves
                value = self._edits.edited_text(value_span(slot))
            triple = subject, predicate, value
            if statement in self._comments:
                splices.append(inserter.insert_with_comments(triple, self._comments[statement], verbs[subject]))
            else:
                without_comments.append(triple)
        for (subject, predicate), group in groupby(without_comments, itemgetter(0, 1)):
            values = [value for _, _, value in group]
            splices.append(inserter.insert(subject, predicate, values, verbs[subject]))
        # More values go before another predicate that starts at the same place.
        self._edits.splices += sorted(splices, key=lambda splice: not splice.text.lstrip().startswith(","))

    def _remaining_verbs(self, subjects: Collection[Term], replacements: _Replacements) -> dict[Term, dict[Verb, Term]]:
        """Map each subject to the verbs that it keeps, and each of those to its predicate after the edit."""
        verbs: dict[Term, dict[Verb, Term]] = defaultdict(dict)
        for position, slot in enumerate(self._outline.slots):
            if slot and self._stated[position][0] in subjects and slot not in self._removed:
                verb, _ = slot
                subject, predicate, _, _ = replacements.get(position) or self._stated[position]
                verbs[subject][verb] = predicate
        return verbs

    def _nodes_in_text(self) -> set[Term]:
        return {node for subject, _, value, _ in self._stated for node in (subject, value)}
