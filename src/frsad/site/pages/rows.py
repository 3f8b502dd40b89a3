"""Turns statements into the rows and values of a page."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial

from markupsafe import Markup

from frsad.model.graph import TYPE
from frsad.model.names import choose, local_name
from frsad.rdf.prefixes import term, terms
from frsad.rdf.terms import XSD, Literal, Term, is_blank, is_literal
from frsad.site import markup
from frsad.site.indexes.trees import Trees
from frsad.site.pages import expressions, wording
from frsad.site.pages.listings import PREVIEW_SIZE, LongLists
from frsad.site.pages.models import Label, Link, Nested, Ordered, Row, Text, Value
from frsad.site.vocabulary import Vocabulary

# A row with more links than this shows the first of them, and leads to pages that have all.
_MAX_LINKS = 200
_MAX_NESTING = 4
_MAX_EXPRESSION_DEPTH = 10
# These need no note, or are shown on the page of the class at their other end.
_AXIOMS_OF_EXPRESSIONS = frozenset(terms("rdf:type rdfs:subClassOf owl:equivalentClass owl:disjointWith"))
_LIST_PREDICATES = frozenset(terms("rdf:first rdf:rest rdf:type"))
_PREF_LABEL = term("skos:prefLabel")
_LINK_STUB = term("frsadx:LinkStub")
_WORD_BREAK = re.compile(r"(?<=[a-z])(?=[A-Z][a-z])|_")


class Rows:
    def __init__(self, vocabulary: Vocabulary, trees: Trees, long_lists: LongLists) -> None:
        self._vocabulary = vocabulary
        self._graph = vocabulary.graph
        self._trees = trees
        self._long_lists = long_lists
        self.heading = cache(self._heading)

    def _heading(self, predicate: Term) -> Link:
        """Return the heading of a predicate's row. A predicate without a label is shown as its local name, in words."""
        vocabulary = self._vocabulary
        link = vocabulary.link(predicate)
        if predicate in wording.PROPERTIES:
            label = vocabulary.translator.label(wording.PROPERTIES[predicate])
        elif labels := vocabulary.names.labels(predicate):
            labels = {tag: text.strip().removeprefix("has as ").removeprefix("has ") for tag, text in labels.items()}
            label = Label.of(labels, vocabulary.language)
        else:
            label = Label(_WORD_BREAK.sub(" ", local_name(predicate)).lower(), "")
        return Link(label, link.href, link.is_external, hint=vocabulary.shorten(predicate))

    def row(
        self,
        owner: Term,
        heading: Link,
        nodes: Sequence[Term],
        *,
        within: Collection[Term] = (),
        keep_order: bool = False,
        max_links: int = _MAX_LINKS,
    ) -> Row:
        """Return a row of the owner's values. ``within`` holds the resources that the row is nested in."""
        texts = [self._text(node) for node in nodes if is_literal(node)]
        resources = [node for node in nodes if not is_literal(node)] if texts else nodes
        is_by_label = False
        if len(resources) > 1 and not keep_order:
            resources, is_by_label = self._trees.sort(resources)
        shown, translations = self._split_by_language(texts)
        row = Row(heading, shown, translations=translations, total=len(resources))
        if len(resources) > max_links and not any(map(is_blank, resources)):
            long_list = self._long_lists.add(
                f"{owner} {heading.hint} {heading.label.message or heading.label.text}",
                heading.label,
                resources,
                owner=self._vocabulary.link(owner),
                is_by_label=is_by_label,
            )
            row.values = [*shown, *long_list.links[: min(PREVIEW_SIZE, max_links // 2)]]
            row.more = long_list.href
            row.versions = long_list.versions
        else:
            within = (*within, owner)
            row.values = [*shown, *[self.value(node, within) for node in resources]]
            row.is_sorted = is_by_label and not texts
        return row

    def notes_row(
        self, owner: Term, heading: Link, nodes: Sequence[Term], note_resources: Mapping[Term, set[Term]]
    ) -> Row:
        """Return a row in which a note that is a resource is shown as its text, with its details folded away."""
        texts = []
        for node in nodes:
            if node in note_resources:
                details = self._note_details(owner, node, note_resources[node])
                texts += [replace(self._text(text), details=details) for text in sorted(note_resources[node])]
        row = self.row(owner, heading, [node for node in nodes if node not in note_resources])
        plain_texts = [value for value in (*row.values, *row.translations) if isinstance(value, Text)]
        other_values = [value for value in row.values if not isinstance(value, Text)]
        shown, translations = self._split_by_language([*plain_texts, *texts])
        return replace(row, values=[*shown, *other_values], translations=translations, is_sorted=False)

    def _note_details(self, owner: Term, note: Term, texts: set[Term]) -> Nested | None:
        """Return what is said of a note, apart from its texts."""
        rows = []
        for predicate, values in self._graph.outgoing(note).items():
            if others := [value for value in values if value not in texts]:
                rows.append(self.row(note, self.heading(predicate), others, within=(owner,)))
        link = self._vocabulary.link(note) if self._vocabulary.has_page(note) else None
        return Nested(link, rows) if rows or link else None

    def _split_by_language(self, texts: list[Text]) -> tuple[Sequence[Text], Sequence[Text]]:
        """Return the texts to show, and those in other languages, which are folded away."""
        if len(texts) < 2:
            return texts, ()
        languages = {text.language: "" for text in texts if text.language}
        if len(languages) < 2:
            return texts, ()
        chosen = (choose(languages, self._vocabulary.language), "")
        shown = [text for text in texts if text.language in chosen]
        others = [text for text in texts if text.language not in chosen]
        return shown, sorted(others, key=lambda text: text.language)

    def value(self, node: Term, within: Collection[Term] = ()) -> Value:
        """Return a node as a link, a text or a description in place."""
        vocabulary = self._vocabulary
        if vocabulary.has_page(node):
            return vocabulary.link(node)
        if is_literal(node):
            return self._text(node)
        if is_blank(node):
            if expression := self._expression(node, within):
                return expression
            if node in within or len(within) > _MAX_NESTING:
                return vocabulary.link(node)
            return self._compact_value(node, within) or Nested(None, self._nested_rows(node, within))
        link = vocabulary.link(node)
        # A resource with an IRI is described in place only on the page's own level, as it may lead anywhere.
        if node in within or len(within) > 1 or not self._graph.outgoing(node):
            return link
        if self._graph.background(node):  # a term that the data merely declares again
            return link
        return Nested(link, self._nested_rows(node, within))

    def _nested_rows(self, node: Term, within: Collection[Term]) -> list[Row]:
        stated = self._graph.outgoing(node).items()
        return [self.row(node, self.heading(predicate), values, within=within) for predicate, values in stated]

    def _compact_value(self, node: Term, within: Collection[Term]) -> Value | None:
        """Return a blank node that needs no rows: a heading with no record, or a list."""
        stated = self._graph.outgoing(node)
        predicates = set(stated)
        if list(stated.get(TYPE, ())) == [_LINK_STUB]:
            predicates.remove(TYPE)
        within = (*within, node)
        if predicates == {_PREF_LABEL} and len(stated[_PREF_LABEL]) == 1:
            return self.value(stated[_PREF_LABEL][0], within)
        if predicates <= _LIST_PREDICATES and (members := self._graph.members(node)):
            return Ordered([self.value(member, within) for member in members])
        return None

    def _expression(self, node: Term, within: Collection[Term]) -> Value | None:
        """Return a blank node that is an OWL expression in words, with its annotations."""
        stated = self._graph.outgoing(node)
        if expressions.PREDICATES.isdisjoint(stated) or node in within or len(within) > _MAX_EXPRESSION_DEPTH:
            return None
        phrases = expressions.phrases(self._graph, node, partial(self.value, within=(*within, node)))
        if not phrases:
            return None
        notes = [
            self.row(node, self.heading(predicate), values, within=within)
            for predicate, values in stated.items()
            if predicate not in expressions.PREDICATES and predicate not in _AXIOMS_OF_EXPRESSIONS
        ]
        return expressions.with_notes(expressions.all_of(phrases), notes)

    def _text(self, node: Term) -> Text:
        literal = Literal.of(node)
        text = literal.text.strip()
        language = literal.language.partition("--")[0]
        if literal.datatype in markup.MARKED_UP:
            pieces = markup.marked_up_with_links(text, self._term_link)
            return Text(markup.plain_text(literal), language, tuple(pieces), is_block=True)
        if literal.datatype == XSD + "dateTime":
            return Text(text, pieces=(Markup('<span title="{}">{}</span>').format(text, text.partition("T")[0]),))
        return Text(text, language, tuple(markup.with_links(text, self._term_link)))

    def _term_link(self, address: str) -> Link | None:
        node = f"<{address}>"
        # The IRI of a namespace is quoted for its own sake, as in vann:preferredNamespaceUri.
        if self._vocabulary.has_page(node) and node not in self._vocabulary.namespace_pages:
            return self._vocabulary.link(node)
        return None
