"""What the file says in each cell of a term's row, with the statements that say it."""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache, cached_property
from typing import TypeAlias

from frsad.editing.operations.vocabulary import EditedVocabulary
from frsad.editing.repairs.labels import StatedLabel
from frsad.editing.worksheets import fields
from frsad.editing.worksheets.cell_text import comparable
from frsad.editing.worksheets.fields import Aspect, Holds, SheetField
from frsad.model.answers.naming import NAMING
from frsad.model.answers.notes import NOTE
from frsad.model.answers.resources import TERMS, Kind, own
from frsad.model.answers.roles import TITLES, Role, role_of
from frsad.model.answers.status import own_themas
from frsad.rdf.terms import Statement, Term, conventional_case, is_iri, is_literal, text_and_tag

# A cell's values, each with all the ways in which the file states it. A value is a text, or the other end of a link.
StatedCell: TypeAlias = dict[str, list[StatedLabel]]

_BY_ROLE = {
    Role.AUTHORIZED: fields.LABEL,
    Role.PREFERRED: fields.LABEL,
    Role.VARIANT: fields.SYNONYMS,
    Role.HIDDEN: fields.HIDDEN,
    Role.OTHER: fields.OTHER_NAMES,
}


class SheetContents:
    def __init__(self, vocabulary: EditedVocabulary) -> None:
        self.vocabulary = vocabulary
        self._reading = vocabulary.reading
        self._statements = vocabulary.statements
        self._rows: dict[Term, dict[SheetField, StatedCell]] = {}
        self.aspect_of = cache(self._aspect_of)

    @cached_property
    def terms(self) -> set[Term]:
        """The own themas and collections that have an IRI. An element set has classes and properties instead."""
        sql = f"FROM {own_themas(self._reading)} UNION SELECT s FROM {own(self._reading, Kind.COLLECTION)}"
        rows = self.vocabulary.rows(sql) or self.vocabulary.rows(f"SELECT s FROM {own(self._reading, *TERMS)}")
        return {node for (node,) in rows if is_iri(node)}

    @cached_property
    def in_use(self) -> list[Term]:
        return sorted(self.terms - self.vocabulary.retired)

    @cached_property
    def tags(self) -> set[str]:
        sql = """SELECT DISTINCT regexp_extract(text, '"@([^"]+)$', 1) FROM term"""
        return set(map(conventional_case, filter(None, self._reading.store.column(sql))))

    @cached_property
    def language(self) -> str:
        """The language of most labels, or else of most names of any kind."""
        if self.vocabulary.live_labels:
            return self.vocabulary.language
        counts = Counter(text_and_tag(text)[1] for _, text in self.names(f"role <= {Role.OTHER}"))
        return min(counts, key=lambda tag: (-counts[tag], tag != "en", tag), default="")

    def names(self, condition: str) -> list[tuple[Term, ...]]:
        """Return each resource with each of its names whose role meets an SQL condition."""
        return self.vocabulary.rows(f"SELECT DISTINCT s, o FROM {self._reading[NAMING]} WHERE o > 0 AND {condition}")

    def load(self, nodes: Iterable[Term]) -> None:
        """Read the statements of many terms at once, with those of the nodes that hold their notes."""
        nodes = list(nodes)
        self._statements.load(nodes)
        about = (statement for node in nodes for statement in self._statements.of(node))
        self._statements.load(value for _, predicate, value, _ in about if self.aspect_of(predicate) in fields.NOTES)

    def row(self, node: Term) -> dict[SheetField, StatedCell]:
        if node not in self._rows:
            cells: dict[SheetField, StatedCell] = {}
            # A name without a role that only repeats a label is one more way of stating that label.
            for field, value, stated in sorted(self._values(node), key=lambda found: _is_roleless(found[0].aspect)):
                if _is_roleless(field.aspect):
                    labels = (SheetField(aspect, field.language) for aspect in fields.SKOS_LABELS)
                    field = next((label for label in labels if value in cells.get(label, ())), field)
                cells.setdefault(field, {}).setdefault(value, []).append(stated)
            self._rows[node] = cells
        return self._rows[node]

    def cell(self, node: Term, field: SheetField) -> StatedCell:
        return self.row(node).get(field, {})

    def _values(self, node: Term) -> Iterator[tuple[SheetField, str, StatedLabel]]:
        meaning = self._reading.semantics.meaning
        links = [(link[1], link[2], link) for link in self._statements.of(node)]
        for link in self._statements.to(node):
            inverse = next((p for p in meaning(link[1]).backward if self.aspect_of(p)), None)
            if inverse:
                links.append((inverse, link[0], link))
        for predicate, value, link in links:
            aspect = self.aspect_of(predicate)
            if aspect is None:
                continue
            if aspect.is_link:
                if is_iri(value) and value != node:
                    yield SheetField(aspect), value, StatedLabel(link, link)
                continue
            language = ""
            if not is_literal(value) and aspect.holds is Holds.NAMES:
                role, language = self._nomens.get((node, value), (Role.OTHER, ""))
                if aspect is fields.OTHER_NAMES and not (aspect := _BY_ROLE.get(role)):
                    continue
            for form in [link] if is_literal(value) else self._forms(node, value, aspect):
                text, tag = text_and_tag(form[2])
                if text := comparable(text):
                    tag = conventional_case(tag or language) if aspect.has_language else ""
                    yield SheetField(aspect, tag), text, StatedLabel(link, form)

    def _forms(self, node: Term, holder: Term, aspect: Aspect) -> list[Statement]:
        """Return the statements that give a nomen, or the node of a note, its text."""
        if aspect.holds is Holds.NOTES:
            return [one for one in self._statements.of(holder) if is_literal(one[2]) and (node, one[2]) in self._notes]
        return self._statements.forms(holder)

    @cached_property
    def _notes(self) -> set[tuple[Term, ...]]:
        return set(self.vocabulary.rows(f"SELECT s, o FROM {self._reading[NOTE]}"))

    @cached_property
    def _nomens(self) -> dict[tuple[Term, Term], tuple[Role, str]]:
        """The role and the language that the model gives to each nomen of each thema."""
        rows = self._reading.store.rows(f"""
            SELECT a.text, b.text, min(role), max(language) FROM {self._reading[NAMING]}
            JOIN term a ON a.id = s JOIN term b ON b.id = nomen WHERE role <> {Role.FORM} GROUP BY ALL
        """)
        return {(node, nomen): (Role(role), language) for node, nomen, role, language in rows}

    def _aspect_of(self, predicate: Term) -> Aspect | None:
        implies = self.vocabulary.implies
        if implies(predicate, fields.NOTATION.curie):
            return fields.NOTATION
        if role := role_of(self._reading.semantics, predicate):
            return _BY_ROLE.get(role)
        if implies(predicate, TITLES):
            return fields.TITLE
        links = fields.MAPPINGS if implies(predicate, "skos:mappingRelation") else (fields.BROADER, fields.RELATED)
        return next((aspect for aspect in (*links, *fields.NOTES) if implies(predicate, aspect.curie)), None)


def _is_roleless(aspect: Aspect) -> bool:
    return aspect in (fields.OTHER_NAMES, fields.TITLE)
