"""Builds the tables of the properties that a class may use, and of those that point to it."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import cache, partial

from frsad.messages import clip
from frsad.model.answers.resources import Kind
from frsad.rdf.terms import Term, is_iri
from frsad.site.pages import expressions, wording
from frsad.site.pages.listings import PREVIEW_SIZE, LongLists
from frsad.site.pages.models import ClassProperties, Label, Link, PropertyGroup, Row, TableLink, TableRow, Value
from frsad.site.pages.rows import Rows
from frsad.site.signatures import End
from frsad.site.translations import message
from frsad.site.vocabulary import DEFINITIONS, Vocabulary

_TITLES = {End.DOMAIN: message("Properties"), End.RANGE: message("Properties that point to it")}
_MAX_ROWS = 150  # a class that has more properties shows the first, and leads to pages that have all
_DEFINITION_LENGTH = 240


class PropertyTables:
    def __init__(self, vocabulary: Vocabulary, rows: Rows, long_lists: LongLists) -> None:
        self._vocabulary = vocabulary
        self._signatures = vocabulary.signatures
        self._rows = rows
        self._long_lists = long_lists
        self._row = cache(self._make_row)
        self._long_tables: dict[tuple[Term, End], str] = {}
        self._for_any_class: TableLink | None = None

    def write_shared_pages(self) -> None:
        """Write the tables that several classes lead to. This must come before any class's page."""
        vocabulary = self._vocabulary
        classes = vocabulary.by_kind[Kind.CLASS]
        if not classes:
            return
        reached = {above for node in classes for above in vocabulary.ontology.lineage(node)}
        for (owner, end), nodes in self._signatures.by_class.items():
            if len(nodes) > _MAX_ROWS and owner in reached:
                self._long_tables[owner, end] = self._write_table(_TITLES[end], nodes, end, owner)
        published = filter(vocabulary.has_page, self._signatures.properties)
        nodes = [node for node in published if vocabulary.graph.is_own(node) and self._signatures.has_no_domain(node)]
        if nodes:
            title = message("Properties for any class")
            self._for_any_class = TableLink(title, self._write_table(title, nodes, End.DOMAIN), len(nodes))

    def _write_table(self, title: str, nodes: Sequence[Term], end: End, owner: Term | None = None) -> str:
        vocabulary = self._vocabulary
        return self._long_lists.add(
            f"properties {owner} {title}",
            vocabulary.translator.label(title),
            vocabulary.order.by_label(nodes),
            owner=vocabulary.link(owner) if owner else None,
            table_row=partial(self._translated_row, end),
        ).href

    def _translated_row(self, end: End, node: Term, link: Link) -> TableRow:
        row = self._row(node, end)
        return replace(row, link=row.link.with_label(link.label))

    def of(self, node: Term) -> ClassProperties:
        lineage = self._vocabulary.ontology.lineage(node)
        return ClassProperties(
            outgoing=self._groups(lineage, End.DOMAIN),
            incoming=self._groups(lineage, End.RANGE),
            for_any_class=self._for_any_class,
        )

    def _groups(self, lineage: Sequence[Term], end: End) -> list[PropertyGroup]:
        """Put each property under the nearest class that it names."""
        groups = []
        seen: set[Term] = set()
        for owner in lineage:
            all_nodes = self._signatures.by_class.get((owner, end), [])
            nodes = self._vocabulary.order.by_label(node for node in all_nodes if node not in seen)
            if not nodes:
                continue
            seen.update(nodes)
            more = self._long_tables.get((owner, end))
            if more:
                nodes = nodes[:PREVIEW_SIZE]
            rows = [replace(self._row(node, end), condition=self._condition(node, end, lineage)) for node in nodes]
            source = None if owner == lineage[0] else self._vocabulary.link_with_curie(owner)
            groups.append(PropertyGroup(source, rows, more, total=len(all_nodes)))
        return groups

    def _make_row(self, node: Term, end: End) -> TableRow:
        link = self._vocabulary.link_with_curie(node)
        return TableRow(link, self._short_definition(node), other_end=self._end_row(node, end.opposite))

    def _condition(self, node: Term, end: End, lineage: Collection[Term]) -> Row | None:
        """Return the whole domain or range, if it asks for more than the class gives."""
        if all(self._signatures.is_met(required, lineage) for required in self._signatures.required(node, end)):
            return None
        return self._end_row(node, end)

    def _end_row(self, node: Term, end: End) -> Row:
        values = [self._value(node, other) for other in self._signatures.required(node, end)]
        if suggested := self._signatures.suggested(node, end):
            values.append(expressions.any_of([self._value(node, other) for other in suggested]))
        heading = self._vocabulary.translator.heading(wording.ENDS[end])
        return Row(heading, [expressions.all_of(values)] if values else [])

    def _value(self, owner: Term, node: Term) -> Value:
        return self._vocabulary.link(node) if is_iri(node) else self._rows.value(node, (owner,))

    def _short_definition(self, node: Term) -> Label | None:
        definition = self._vocabulary.first_note(node, DEFINITIONS)
        if definition is None:
            return None
        texts = definition.by_language()
        lines = {tag: clip(" ".join(text.split()), _DEFINITION_LENGTH) for tag, text in texts.items()}
        return Label.of(lines, self._vocabulary.language)
