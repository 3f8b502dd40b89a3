"""How the file states a name, a notation or a note, so that a new one is written like the others."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cached_property
from itertools import count
from typing import NamedTuple, TypeAlias

from frsad.editing.minting import nomen_iri
from frsad.editing.operations import names
from frsad.editing.repairs.context import TYPE
from frsad.editing.repairs.labels import StatedLabel
from frsad.editing.worksheets import fields
from frsad.editing.worksheets.contents import SheetContents
from frsad.editing.worksheets.fields import Aspect, Holds, SheetField
from frsad.editing.worksheets.stamps import digest
from frsad.rdf.prefixes import term
from frsad.rdf.terms import Literal, Statement, Term, is_blank


class _Way(NamedTuple):
    """One way to state a text: directly, or in a node of its own such as a SKOS-XL label."""

    predicate: Term
    text_predicate: Term = ""
    classes: tuple[Term, ...] = ()
    is_blank: bool = False
    datatype: str = ""


_Ways: TypeAlias = tuple[_Way, ...]  # a file may state each label both plainly and as a nomen


class TextHabits:
    def __init__(self, contents: SheetContents) -> None:
        self._contents = contents
        self._vocabulary = contents.vocabulary
        self._minted: set[Term] = set()
        self._numbers = count(1)

    def adding(self, node: Term, field: SheetField, text: str, model: Term) -> Iterator[Statement]:
        """Yield the statements that give a term a text. A new term has another as its model, and an old one itself."""
        graph = self._vocabulary.statements.of(model)[0][3]
        for way in self._ways_for(model, field.aspect):
            literal = Literal(text, field.language, way.datatype)
            if not way.text_predicate:
                yield node, way.predicate, literal.term, graph
                continue
            holder = self._new_blank(node, literal) if way.is_blank else self._new_iri(node, literal)
            yield node, way.predicate, holder, graph
            yield from ((holder, TYPE, name, graph) for name in way.classes)
            yield holder, way.text_predicate, literal.term, graph

    def _new_blank(self, node: Term, literal: Literal) -> Term:
        """N-Triples keeps the label, so it must differ from those that earlier runs have left in the file."""
        return "_:n" + digest(f"{len(self._vocabulary.stated)} {next(self._numbers)} {node} {literal.term}", 8)

    def _new_iri(self, node: Term, literal: Literal) -> Term:
        holder = nomen_iri(node, literal)
        while holder in self._minted or holder in self._mentioned:
            holder = nomen_iri(holder, literal)
        self._minted.add(holder)
        return holder

    @cached_property
    def _mentioned(self) -> set[Term]:
        return {node for statement in self._vocabulary.stated for node in statement}

    def _ways_for(self, model: Term, aspect: Aspect) -> _Ways:
        """Return the commonest way among the terms that are named as this one is, or else SKOS's way."""
        naming = self._naming_of(model) if aspect.holds is Holds.NAMES else frozenset()
        if counts := self._counts.get((aspect, naming)):
            return counts.most_common(1)[0][0]
        if aspect not in fields.SKOS_LABELS:
            return (_Way(aspect.predicate),)
        role = fields.SKOS_LABELS.index(aspect)
        nomen = _Way(names.WITH_NOMEN[role], term("skosxl:literalForm"), (term("skosxl:Label"),))
        styles = names.naming_styles(self._vocabulary, model)
        return tuple(nomen if as_nomen else _Way(aspect.predicate) for as_nomen in styles)

    def _naming_of(self, node: Term) -> frozenset[Term]:
        """Return the properties that give a term its preferred labels."""
        cells = (cell for field, cell in self._contents.row(node).items() if field.aspect is fields.LABEL)
        return frozenset(label.link[1] for cell in cells for stated in cell.values() for label in stated)

    @cached_property
    def _counts(self) -> dict[tuple[Aspect, frozenset[Term]], Counter[_Ways]]:
        contents = self._contents
        contents.load(contents.in_use)
        counts: dict[tuple[Aspect, frozenset[Term]], Counter[_Ways]] = defaultdict(Counter)
        for node in contents.in_use:
            naming = self._naming_of(node)
            is_skos = not naming.isdisjoint((names.PLAIN[0], names.WITH_NOMEN[0]))
            for (aspect, _), cell in contents.row(node).items():
                if aspect.is_link:
                    continue
                is_name = aspect.holds is Holds.NAMES
                for stated in cell.values():
                    ways = {
                        self._way_of(label, aspect)
                        for label in stated
                        if label.link[0] == node and ((is_name and not is_skos) or self._is_usual(label, aspect))
                    }
                    if ways:
                        counts[aspect, naming if is_name else frozenset()][tuple(sorted(ways))] += 1
        return counts

    def _is_usual(self, label: StatedLabel, aspect: Aspect) -> bool:
        """Tell whether the property says no more than the column does. One for acronyms would."""
        predicate = label.link[1]
        return predicate in names.WITH_NOMEN or self._vocabulary.implies(aspect.predicate, predicate)

    def _way_of(self, label: StatedLabel, aspect: Aspect) -> _Way:
        datatype = Literal.of(label.form[2]).datatype if aspect is fields.NOTATION else ""
        if label.nomen is None:
            return _Way(label.link[1], datatype=datatype)
        classes = sorted(one[2] for one in self._vocabulary.statements.of(label.nomen) if one[1] == TYPE)
        return _Way(label.link[1], label.form[1], tuple(classes), is_blank(label.nomen), datatype)
