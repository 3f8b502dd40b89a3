"""Statements as the rows and values of a page."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from functools import cache

from markupsafe import Markup

from frsad.model.graph import TYPE
from frsad.model.names import choose, local_name
from frsad.rdf.prefixes import term, terms
from frsad.rdf.terms import XSD, Literal, Term, is_blank, is_literal
from frsad.site import markup
from frsad.site.indexes.trees import Trees
from frsad.site.pages import expressions, wording
from frsad.site.pages.listings import START, Overflow
from frsad.site.pages.models import Label, Link, Nested, Ordered, Phrase, Row, Text, Value
from frsad.site.vocabulary import Vocabulary

# A row with more links than this shows the first of them, and leads to pages that have all.
LONGEST = 200
_NESTING = 4
_EXPRESSION = frozenset(map(term, expressions.UNDERSTOOD))
_PREFERRED, _STUB = terms("skos:prefLabel frsadx:LinkStub")
_CELL = frozenset(terms("rdf:first rdf:rest rdf:type"))


class Rows:
    def __init__(self, vocabulary: Vocabulary, trees: Trees, overflow: Overflow) -> None:
        self._vocabulary, self._graph, self._trees, self._overflow = vocabulary, vocabulary.graph, trees, overflow
        self.heading, self.titled = cache(self._heading), vocabulary.words.heading

    def _heading(self, predicate: Term) -> Link:
        """What to call a predicate. One without a label is shown by its local name, in words."""
        vocabulary = self._vocabulary
        link = vocabulary.link(predicate)
        if predicate in wording.PROPERTIES:
            label = self.titled(wording.PROPERTIES[predicate]).label
        elif labels := vocabulary.names.labels(predicate):
            labels = {tag: text.strip().removeprefix("has as ").removeprefix("has ") for tag, text in labels.items()}
            label = Label.of(labels, vocabulary.language)
        else:
            label = Label(re.sub(r"(?<=[a-z])(?=[A-Z][a-z])|_", " ", local_name(predicate)).lower(), "")
        return Link(label, link.href, link.is_external, hint=vocabulary.short(predicate))

    def row(
        self,
        owner: Term,
        title: Link,
        nodes: Sequence[Term],
        within: Collection[Term] = (),
        keep_order: bool = False,
        longest: int = LONGEST,
    ) -> Row:
        """``within`` holds the resources that this row is nested in."""
        texts = [self.text(node) for node in nodes if is_literal(node)]
        resources = [node for node in nodes if not is_literal(node)] if texts else nodes
        is_sorted = False
        if len(resources) > 1 and not keep_order:
            resources, is_sorted = self._trees.arranged(resources)
        shown, translations = self._in_language(texts) if len(texts) > 1 else (texts, ())
        if len(resources) > longest and not any(map(is_blank, resources)):
            key = f"{owner} {title.hint} {title.label.message or title.label.text}"
            listed = self._overflow(key, title.label, resources, self._vocabulary.link(owner), is_sorted)
            start = listed.links[: min(START, longest // 2)]
            return Row(title, [*shown, *start], False, translations, len(resources), listed.href, listed.versions)
        within = (*within, owner)
        values = [*shown, *[self.value(node, within) for node in resources]]
        return Row(title, values, is_sorted and not texts, translations, len(resources))

    def notes(self, owner: Term, title: Link, nodes: Sequence[Term], holders: Mapping[Term, set[Term]]) -> Row:
        """A note that is a resource is shown as its text, with the rest of what is said of it folded away."""
        vocabulary, texts = self._vocabulary, []
        for holder in (node for node in nodes if node in holders):
            stated = self._graph.outgoing(holder).items()
            rest = {p: [value for value in values if value not in holders[holder]] for p, values in stated}
            rows = [self.row(holder, self.heading(p), values, (owner,)) for p, values in rest.items() if values]
            link = vocabulary.link(holder) if vocabulary.has_page(holder) else None
            details = Nested(link, rows) if rows or link else None
            texts += [replace(self.text(text), details=details) for text in sorted(holders[holder])]
        row = self.row(owner, title, [node for node in nodes if node not in holders])
        plain = [value for value in (*row.values, *row.translations) if isinstance(value, Text)]
        shown, translations = self._in_language([*plain, *texts])
        values = [*shown, *(value for value in row.values if not isinstance(value, Text))]
        return replace(row, values=values, translations=translations, is_sorted=False)

    def _in_language(self, texts: list[Text]) -> tuple[Sequence[Text], Sequence[Text]]:
        languages = {text.language: "" for text in texts if text.language}
        if len(languages) < 2:
            return texts, ()
        chosen = (choose(languages, self._vocabulary.language), "")
        others = sorted((text for text in texts if text.language not in chosen), key=lambda text: text.language)
        return [text for text in texts if text.language in chosen], others

    def text(self, node: Term) -> Text:
        literal = Literal.of(node)
        datatype = self._vocabulary.short(f"<{literal.datatype}>") if literal.datatype else ""
        text, language = literal.text.strip(), literal.language.partition("--")[0]
        if literal.datatype in markup.MARKED_UP:
            return Text(markup.plain_text(literal), language, datatype, markup.sanitised(text), is_block=True)
        if literal.datatype == XSD + "dateTime":
            return Text(text, "", datatype, Markup('<span title="{}">{}</span>').format(text, text.partition("T")[0]))
        return Text(text, language, datatype, markup.with_links(text))

    def value(self, node: Term, within: Collection[Term] = ()) -> Value:
        vocabulary, graph = self._vocabulary, self._graph
        if vocabulary.has_page(node):
            return vocabulary.link(node)
        if is_literal(node):
            return self.text(node)
        stated = graph.outgoing(node)
        # A resource with an IRI is described in place only on the page's own level, as it may lead anywhere.
        if node in within or len(within) > (_NESTING if is_blank(node) else 1) or not (stated or is_blank(node)):
            return vocabulary.link(node)
        if is_blank(node) and (special := self._in_short(node, within)):
            return special
        link = None if is_blank(node) else vocabulary.link(node)
        if graph.background(node) and link:  # a term that the data merely declares again
            return link
        return Nested(link, self.of(node, within))

    def of(self, node: Term, within: Collection[Term] = (), without: Collection[Term] = ()) -> list[Row]:
        """A row for each predicate that the data states of the node."""
        stated = self._graph.outgoing(node).items()
        return [self.row(node, self.heading(p), values, within) for p, values in stated if p not in without]

    def _in_short(self, node: Term, within: Collection[Term]) -> Value | None:
        """A blank node that is a heading with no record, a list or a class expression needs no rows."""
        links = self._graph.outgoing(node)
        stated = links.keys() - {TYPE} if list(links.get(TYPE, ())) == [_STUB] else links.keys()
        if stated == {_PREFERRED} and len(labels := links[_PREFERRED]) == 1:
            return self.value(labels[0], (*within, node))
        if stated <= _CELL and (members := self._graph.members(node)):
            return Ordered([self.value(member, (*within, node)) for member in members])
        parts = stated <= _EXPRESSION and expressions.phrase(
            self._graph, node, lambda n: self.value(n, (*within, node))
        )
        return Phrase(parts) if parts else None


def inferred(value: Value) -> Value:
    return replace(value, is_inferred=True) if isinstance(value, Link | Phrase) else value
