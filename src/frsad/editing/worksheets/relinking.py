"""Turns the edits of a term's broader terms, related terms and mappings into changes."""

from collections.abc import Iterator
from functools import cache

from frsad.editing.changes import Change
from frsad.editing.operations.editor import Editor
from frsad.editing.operations.handing_on import HandOver
from frsad.editing.worksheets import fields
from frsad.editing.worksheets.comparing import CellEdit
from frsad.editing.worksheets.contents import SheetContents
from frsad.editing.worksheets.fields import Aspect, SheetField
from frsad.editing.worksheets.term_names import CellLeft
from frsad.model.answers.links import PARENT
from frsad.rdf.algorithms import adjacency, strong_components
from frsad.rdf.prefixes import terms
from frsad.rdf.terms import Statement, Term, Triple

_BROAD, _NARROW = terms("skos:broadMatch skos:narrowMatch")
_INVERSES = {_BROAD: _NARROW, _NARROW: _BROAD}  # the other links are symmetric


class Relinking:
    def __init__(self, contents: SheetContents, editor: Editor) -> None:
        self._contents = contents
        self._vocabulary = contents.vocabulary
        self._editor = editor
        self._has_reciprocals = cache(self._count_reciprocals)
        self._added: set[Triple] = set()
        self._named: set[Triple] = set()  # the links that edited cells have
        self._steps: dict[Term, CellEdit] = {}  # the edits of the hierarchy

    def check(self, node: Term, aspect: Aspect, others: list[Term]) -> None:
        for other in others:
            if other == node:
                raise CellLeft("a term cannot be linked to itself")
            if other in self._vocabulary.retired and aspect.holds is fields.Holds.TERMS:
                heir = self._vocabulary.heirs.get(other)
                advice = f"; use {self._vocabulary.shown(heir)}" if heir else ""
                raise CellLeft(f"{self._vocabulary.shown(other)} is deprecated{advice}")

    def keep(self, node: Term, aspect: Aspect, others: list[Term]) -> None:
        """Take note of the links in a cell. One that has only moved there from the row of its other end stays."""
        if aspect.is_mutual:
            self._named.update(_reverse((node, aspect.predicate, other)) for other in others)

    def changes(self, node: Term, aspect: Aspect, edit: CellEdit) -> list[Change]:
        edit = edit._replace(removed=[one for one in edit.removed if (node, aspect.predicate, one) not in self._named])
        self.check(node, aspect, edit.added)
        vocabulary = self._vocabulary
        cell = self._contents.cell(node, SheetField(aspect))
        old_links = [label.link for other in edit.removed for label in cell[other]]
        # Another broader term keeps the kind of hierarchy, as in ``move``. Another related term may be so in any way.
        keeps_kind = aspect is fields.BROADER or all(link[1] == aspect.predicate for link in old_links)
        if len(edit.removed) == len(edit.added) == 1 and keeps_kind:
            hand_over = HandOver(vocabulary, edit.removed[0], edit.added[0])
            changes = [change for link in old_links for change in hand_over.repointing(link)]
        else:
            changes = [change for link in old_links for change in vocabulary.removing(link)]
            changes += (change for other in edit.added for change in self.adding(node, aspect, other, model=node))
        if aspect is fields.BROADER:
            changes += self._top_concepts(node, had_parents=bool(cell), edit=edit, kept=len(cell) - len(edit.removed))
            self._steps[node] = edit
        return changes

    def _top_concepts(self, node: Term, *, had_parents: bool, edit: CellEdit, kept: int) -> Iterator[Change]:
        if not had_parents:
            yield from self._editor.leave_the_top(node)
        elif not kept and not edit.added:
            first = self._vocabulary.statements.of(node)[0]
            for scheme in self._vocabulary.catalogue.graph.schemes(node):
                yield from (Change(None, link, first) for link in self._vocabulary.top_links(node, scheme, first[3]))

    def adding(self, node: Term, aspect: Aspect, other: Term, model: Term) -> Iterator[Change]:
        first = self._vocabulary.statements.of(model)[0]
        links: list[Statement] = [(node, aspect.predicate, other, first[3])]
        if aspect is fields.BROADER:
            links = self._vocabulary.hierarchy_links(node, other, first[3])
        elif _reverse(links[0][:3]) in self._added:  # the row of the other end has it too
            return iter(())
        elif (other in self._contents.terms or other in self._editor.new_terms) and self._has_reciprocals(aspect):
            links.append((*_reverse(links[0][:3]), first[3]))
        self._added.add((node, aspect.predicate, other))
        return (Change(None, link, cause=first) for link in links)

    def _count_reciprocals(self, aspect: Aspect) -> bool:
        """Tell whether most such links between own terms are stated from both ends. With none, ask the hierarchy."""
        inverse = _reverse(("", aspect.predicate, ""))[1]
        own = self._contents.terms
        stated = {one[:3] for one in self._vocabulary.stated if one[1] in (aspect.predicate, inverse)}
        links = [(s, o) for s, p, o in stated if p == aspect.predicate and s in own and o in own]
        if not links:
            return aspect is fields.RELATED and len(self._vocabulary.hierarchy_links("", "", "")) == 2
        return 2 * sum((o, inverse, s) in stated for s, o in links) > len(links)

    def note_parents(self, node: Term, parents: list[Term]) -> None:
        self._steps[node] = CellEdit([], parents)

    def cycle(self) -> tuple[Term, Term] | None:
        """Return a term and its new broader term, if the edits together put the second below the first."""
        if not self._steps:
            return None
        parents = adjacency(self._vocabulary.rows(f"SELECT s, o FROM {self._vocabulary.reading[PARENT]}"))
        for node, edit in self._steps.items():
            parents[node] = [*(one for one in parents.get(node, ()) if one not in edit.removed), *edit.added]
        component = {node: number for number, nodes in enumerate(strong_components(parents)) for node in nodes}
        steps = ((node, parent) for node, edit in self._steps.items() for parent in edit.added)
        return next(((node, parent) for node, parent in steps if component[node] == component.get(parent)), None)


def _reverse(link: Triple) -> Triple:
    subject, predicate, value = link
    return value, _INVERSES.get(predicate, predicate), subject
