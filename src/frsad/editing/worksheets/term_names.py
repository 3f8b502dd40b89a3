"""Names a term in a cell, and finds the term that a cell names."""

import re
from collections import defaultdict
from collections.abc import Collection
from enum import IntEnum
from functools import cached_property

from frsad.editing.worksheets import fields
from frsad.editing.worksheets.cell_text import comparable
from frsad.editing.worksheets.contents import SheetContents
from frsad.editing.worksheets.fields import Aspect, Holds, SheetField
from frsad.formats.sheets.properties import expand_iri
from frsad.model.answers.naming import IS_HEADING
from frsad.model.answers.roles import Role
from frsad.model.names import choose, local_name
from frsad.rdf import relative_iris
from frsad.rdf.terms import Term, bare, text_and_tag


class CellLeft(Exception):
    """A cell or a row needs the editor's judgement, and none of its changes are made. The message says why."""


class _Claim(IntEnum):
    """How strongly a name points to its term. Only the terms with the strongest claim count."""

    USUAL_LABEL = 0  # in the vocabulary's language
    LABEL = 1
    FORMER_LABEL = 2  # the sheet replaces it
    NOTATION = 3
    OTHER = 4
    RETIRED = 5


def iri_text(node: Term) -> str:
    text = bare(node)
    return f"<{relative_iris.as_written(text)}>" if text.startswith(relative_iris.SCHEME) else text


class TermNames:
    def __init__(self, contents: SheetContents, language: str) -> None:
        self._contents = contents
        self._vocabulary = contents.vocabulary
        self._language = language

    @cached_property
    def _labels(self) -> dict[Term, dict[str, str]]:
        labels: dict[Term, dict[str, str]] = defaultdict(dict)
        for condition in (IS_HEADING, f"role IN ({Role.TITLE}, {Role.OTHER})"):
            for node, literal in self._contents.names(condition):
                text, tag = text_and_tag(literal)
                if text := " ".join(comparable(text).split()):
                    labels[node].setdefault(tag, text)
        return labels

    @cached_property
    def _claims(self) -> dict[str, dict[Term, _Claim]]:
        claims: dict[str, dict[Term, _Claim]] = defaultdict(dict)
        for claim, condition in (
            (_Claim.LABEL, IS_HEADING),
            (_Claim.NOTATION, f"role = {Role.IDENTIFIER}"),
            (_Claim.OTHER, f"role IN ({Role.TITLE}, {Role.OTHER}, {Role.VARIANT})"),
        ):
            for node, literal in self._contents.names(condition):
                if node in self._contents.terms:
                    text, tag = text_and_tag(literal)
                    own = _Claim.RETIRED if node in self._vocabulary.retired else self._in_language(claim, tag)
                    rivals = claims[_key(text)]
                    rivals[node] = min(own, rivals.get(node, own))
        return claims

    def _in_language(self, claim: _Claim, tag: str) -> _Claim:
        return _Claim.USUAL_LABEL if claim is _Claim.LABEL and tag == self._contents.language else claim

    def label(self, node: Term) -> str:
        labels = self._labels.get(node)
        return labels[choose(labels, self._language)] if labels else ""

    def shown(self, node: Term, aspect: Aspect) -> str:
        """Return a term's label, with its IRI if the label alone would not lead to it."""
        label = self.label(node)
        if not label:
            return iri_text(node)
        if aspect.holds is Holds.TERMS and self._strongest(label) == [node] and not self.by_iri(label):
            return label
        return f"{label} <{iri_text(node).strip('<>')}>"

    def rename(self, node: Term, field: SheetField, removed: list[str], added: list[str]) -> None:
        """Take note of an edit, so that other cells can name the term as the sheet does."""
        claim = {fields.LABEL: _Claim.LABEL, fields.NOTATION: _Claim.NOTATION}.get(field.aspect, _Claim.OTHER)
        for text in removed:
            rivals = self._claims[_key(text)]
            if claim is _Claim.LABEL:
                rivals[node] = _Claim.FORMER_LABEL
            elif rivals.get(node) is claim:
                del rivals[node]
        for text in added:
            rivals = self._claims[_key(text)]
            rivals[node] = min(self._in_language(claim, field.language), rivals.get(node, _Claim.RETIRED))

    def bearers(self, text: str) -> list[Term]:
        """Return the terms that will have this name in any role, the likeliest first."""
        rivals = self._claims.get(_key(text), {})
        named = [node for node, claim in rivals.items() if claim not in (_Claim.FORMER_LABEL, _Claim.NOTATION)]
        return sorted(named, key=lambda node: (rivals[node], node))

    def _strongest(self, text: str) -> list[Term]:
        rivals = self._claims.get(_key(text), {})
        return sorted(node for node, claim in rivals.items() if claim == min(rivals.values()))

    @cached_property
    def _by_text(self) -> dict[str, Term]:
        return {iri_text(node).strip("<>"): node for node in self._contents.terms}

    @cached_property
    def _by_local_name(self) -> dict[str, list[Term]]:
        nodes = defaultdict(list)
        for node in self._contents.terms:
            nodes[local_name(node)].append(node)
        return nodes

    def by_iri(self, text: str) -> Term | None:
        """Return the resource that the text names by an IRI or a CURIE, which may follow a label in angle brackets."""
        if bracketed := re.search(r"(?:^|\s)(<[^<>\s]+>)$", text):
            text = bracketed[1]
        if node := self._by_text.get(text.strip("<>")):
            return node
        return expand_iri(text, self._vocabulary.catalogue.prefixes.namespaces) if ":" in text else None

    def of_row(self, text: str) -> Term | None:
        """Return the resource that a row is about. The end of its IRI is enough, if no other ends so."""
        node = self.by_iri(text)
        if node is None and len(self._by_local_name.get(text, ())) == 1:
            return self._by_local_name[text][0]
        return node

    def linked(self, text: str, aspect: Aspect, current: Collection[Term]) -> list[Term]:
        """Return the term that a line names, or the terms if it names several between semicolons."""
        has_one_iri = text.count("<") == 1 and text.endswith(">")
        if self._strongest(text) or (has_one_iri and not self._strongest(re.split("[;|]", text)[0])):
            return [self._one(text, aspect, current)]
        pieces = re.split(r";\s|\||;$|[;,\s]+(?=https?:)" if "://" in text else "[;|]", text)
        return [self._one(piece.strip(), aspect, current) for piece in pieces if piece.strip()]

    def _one(self, text: str, aspect: Aspect, current: Collection[Term]) -> Term:
        is_mapping = aspect.holds is Holds.MAPPINGS
        if node := self.by_iri(text):
            if is_mapping or node in self._contents.terms or self._vocabulary.reading.store.id(node):
                return node
            raise CellLeft(f"the vocabulary has no term {iri_text(node)}")
        if is_mapping:
            raise CellLeft(f"“{text}” is not an IRI")
        nodes = self._strongest(text) or self._by_local_name.get(text, [])
        if len(nodes) > 1:  # letter case may tell them apart, or the link may be there already
            nodes = [node for node in nodes if text in self._labels.get(node, {}).values()] or nodes
            nodes = [node for node in nodes if node in current] or nodes
        if not nodes:
            raise CellLeft(f"no term is called “{text}”")
        if len(nodes) > 1:
            choices = " or ".join(f"“{text} <{iri_text(node)}>”" for node in sorted(nodes)[:5])
            raise CellLeft(f"“{text}” names {len(nodes)} terms; write {choices}")
        return nodes[0]


def _key(text: str) -> str:
    return " ".join(comparable(text).split()).casefold()
