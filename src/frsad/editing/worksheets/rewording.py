"""Turns the edits of a term's names, notations and notes into changes."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from difflib import SequenceMatcher

from frsad.editing.changes import Change
from frsad.editing.operations import names
from frsad.editing.repairs.context import NeedsJudgement
from frsad.editing.repairs.labels import StatedLabel
from frsad.editing.worksheets import fields
from frsad.editing.worksheets.comparing import CellEdit
from frsad.editing.worksheets.contents import SheetContents
from frsad.editing.worksheets.fields import SheetField
from frsad.editing.worksheets.habits import TextHabits
from frsad.rdf.prefixes import term
from frsad.rdf.terms import Literal, Statement, Term, is_blank

_RDFS_LABEL = term("rdfs:label")


class Rewording:
    def __init__(self, contents: SheetContents) -> None:
        self._contents = contents
        self._vocabulary = contents.vocabulary
        self._statements = contents.vocabulary.statements
        self._habits = TextHabits(contents)
        self._gone: set[Statement] = set()  # the forms and links that are removed so far

    def changes(self, node: Term, edits: Mapping[SheetField, CellEdit]) -> list[Change]:
        """Return the changes for edits that belong together: one cell's, or those of the labels in one language."""
        gone = set(self._gone)
        try:
            return list(self._changes(node, edits))
        except NeedsJudgement:
            self._gone = gone
            raise

    def _changes(self, node: Term, edits: Mapping[SheetField, CellEdit]) -> Iterator[Change]:
        removed = {field: list(edit.removed) for field, edit in edits.items()}
        added = {field: list(edit.added) for field, edit in edits.items()}
        for field, texts in added.items():
            if field.aspect in fields.SKOS_LABELS:
                yield from self._taking_roles(node, field, texts, removed)
        for field, texts in removed.items():
            cell = self._contents.cell(node, field)
            new_texts = added.get(field, [])
            for old, new in _corrections(texts, new_texts):
                if not any(map(self._is_shared, cell[old])):
                    yield from (change for label in cell[old] for change in self._correcting(label, new))
                    texts.remove(old)
                    new_texts.remove(new)
            yield from (change for old in texts for label in cell[old] for change in self._removing(label))
        for field, texts in added.items():
            for text in texts:
                yield from self.adding(node, field, text, model=node)

    def adding(self, node: Term, field: SheetField, text: str, model: Term) -> Iterator[Change]:
        cause = self._statements.of(model)[0]
        return (Change(None, statement, cause=cause) for statement in self._habits.adding(node, field, text, model))

    def _taking_roles(
        self, node: Term, field: SheetField, texts: list[str], removed: dict[SheetField, list[str]]
    ) -> Iterator[Change]:
        """Give a label that moves to another column its new role, so that a nomen keeps its attributes.

        A variant that becomes the preferred label is a variant no longer. What is done here leaves the two lists.
        """
        for aspect in fields.SKOS_LABELS:
            source = SheetField(aspect, field.language)
            cell = self._contents.cell(node, source)
            for text in [text for text in texts if text in cell]:
                leaving = removed.setdefault(source, [])
                if field.aspect is fields.LABEL and text not in leaving:
                    leaving.append(text)
                if text in leaving and all(label.link[1] in (*names.PLAIN, *names.WITH_NOMEN) for label in cell[text]):
                    for label in cell[text]:
                        yield from names.in_role(self._vocabulary, label, fields.SKOS_LABELS.index(field.aspect))
                    leaving.remove(text)
                    texts.remove(text)

    def _other_users(self, label: StatedLabel) -> list[Statement]:
        """Return the links by which other terms have the same nomen, or the same node for a note."""
        links = self._statements.to(label.nomen) if label.nomen else []
        return [
            link
            for link in links
            if link[0] not in label.link and link not in self._gone and self._contents.aspect_of(link[1])
        ]

    def _is_shared(self, label: StatedLabel) -> bool:
        return bool(self._other_users(label))

    def _correcting(self, label: StatedLabel, text: str) -> Iterator[Change]:
        old = label.form[2]
        new = replace(Literal.of(old), text=text).term
        details = self._statements.of(label.nomen) if label.nomen else []
        for form in (label.form, *(one for one in details if one[1:3] == (_RDFS_LABEL, old))):
            yield from self._statements.replacing(form, (form[0], form[1], new, form[3]))

    def _removing(self, label: StatedLabel) -> Iterator[Change]:
        """Remove a text. Its own node goes with its last text and its last link, with all that is said of it."""
        holder = label.nomen
        if holder is None:
            yield from self._vocabulary.removing(label.link)
            return
        owner = label.link[0] if label.link[2] == holder else label.link[2]
        others = [
            one.form
            for cell in self._contents.row(owner).values()
            for stated in cell.values()
            for one in stated
            if one.nomen == holder and one.form != label.form and one.form not in self._gone
        ]
        if self._is_shared(label):
            if others:
                raise NeedsJudgement(label.link, "another term shares its node, which has several texts")
            self._gone.add(label.link)
            yield from self._vocabulary.removing(label.link)
        elif others:
            self._gone.add(label.form)
            yield from self._vocabulary.removing(label.form)
        else:
            unlinking = list(self._vocabulary.removing(label.link))
            going = {change.old for change in unlinking} | self._gone
            if any(link[0] != owner and link not in going for link in self._statements.to(holder)):
                raise NeedsJudgement(label.link, "other statements refer to it")
            yield from unlinking
            yield from self._erasing(holder)

    def _erasing(self, node: Term) -> Iterator[Change]:
        for statement in self._statements.of(node):
            yield from self._vocabulary.removing(statement)
            if is_blank(statement[2]) and self._statements.to(statement[2]) == [statement]:
                yield from self._erasing(statement[2])


def _corrections(removed: list[str], added: list[str]) -> list[tuple[str, str]]:
    """Pair old texts with those that correct them. Where several leave or enter, a pair must be alike."""
    if len(removed) == len(added) == 1:
        return [(removed[0], added[0])]
    likeness = {(old, new): SequenceMatcher(None, old.lower(), new.lower()).ratio() for old in removed for new in added}
    pairs: dict[str, str] = {}
    for old, new in sorted(likeness, key=lambda pair: -likeness[pair]):
        if likeness[old, new] > 0.6 and old not in pairs and new not in pairs.values():
            pairs[old] = new
    return list(pairs.items())
