"""Builds the lists of names on a term's page. A hidden label is never among them."""

from dataclasses import replace
from functools import cache
from itertools import groupby

from frsad.model.answers.roles import Role
from frsad.model.graph import TYPE
from frsad.model.names import Name
from frsad.rdf.folding import fold
from frsad.rdf.prefixes import term, terms
from frsad.rdf.terms import Literal, Term, is_blank, is_literal
from frsad.site.pages.models import Equivalents, Label, Naming, NomenEntry, Row, Text
from frsad.site.pages.rows import Rows
from frsad.site.translations import message
from frsad.site.vocabulary import Vocabulary

# A name that is given with any other predicate is tagged with that predicate's label.
_GENERIC_PREDICATES = frozenset(
    terms("""skos:prefLabel skos:altLabel skosxl:prefLabel skosxl:altLabel frsad:P2003 frsadx:hasPreferredNomen
    frsadx:hasVariantNomen""")
)
_ROLES = {
    Role.PREFERRED: message("preferred"),
    Role.VARIANT: message("variant"),
    Role.IDENTIFIER: message("Identifier"),
}
_VARIANT = Role.VARIANT.word
_NOMEN_CLASSES = frozenset(terms("skosxl:Label frsad:C1002 rdac:C10012 lrmer:E9"))
_STATUS = term("frsad:P3013")
_PART_LIST = term("frsadx:partList")
_HEADING_PREDICATES = frozenset({TYPE, term("skosxl:literalForm"), _STATUS, _PART_LIST})


class NameLists:
    def __init__(self, vocabulary: Vocabulary, rows: Rows) -> None:
        self._vocabulary = vocabulary
        self._graph = vocabulary.graph
        self._rows = rows
        self._role_label = cache(self._find_role_label)

    def of(self, node: Term) -> tuple[list[tuple[str, list[NomenEntry]]], Naming]:
        """Return a term's names twice: in detail by language, and summed up for an indexer.

        The site's own language comes first, and names without a language come last.
        """
        own = self._vocabulary.language
        names = [name for name in self._vocabulary.names.of(node) if name.role is not Role.HIDDEN]
        names.sort(key=lambda name: (name.language != own, not name.language, name.language))
        entries = [self._entry(node, name) for name in names]
        groups = groupby(entries, lambda entry: entry.text.language)
        return [(language, list(group)) for language, group in groups], self._summary(node, entries)

    def _summary(self, node: Term, entries: list[NomenEntry]) -> Naming:
        link = self._vocabulary.link(node)
        headings = {tag.partition("--")[0]: text for tag, text in link.label.by_language().items()}
        distinct: dict[tuple[str, str], NomenEntry] = {}
        for entry in entries:
            name = entry.text
            if name.text.strip() not in ("", headings.get(name.language), link.notation):
                distinct.setdefault((name.text, name.language), entry)
        variants = [entry.text for entry in distinct.values() if entry.role == _VARIANT]
        variants.sort(key=lambda variant: fold(variant.text))
        others = [entry for entry in distinct.values() if entry.role != _VARIANT]
        other_names = [entry.text for entry in others]
        return Naming(used_for=variants, others=others, languages=_equivalents(headings, other_names + variants))

    def _entry(self, owner: Term, name: Name) -> NomenEntry:
        text = Text(name.text, name.language.partition("--")[0])
        entry = NomenEntry(text, role=name.role.word, tag=self._role_label(name.predicate, name.role))
        if name.nomen is not None:
            if not is_blank(name.nomen):
                entry.link = replace(self._vocabulary.link(name.nomen), notation="")
            if not self._only_repeats(name, name.nomen):
                entry.rows = self._nomen_rows(owner, name.nomen)
        return entry

    def _only_repeats(self, name: Name, nomen: Term) -> bool:
        """Tell whether a nomen says no more than the heading does, as those from MARC records mostly do."""
        stated = self._graph.outgoing(nomen)
        if not stated.keys() <= _HEADING_PREDICATES or not _NOMEN_CLASSES.issuperset(stated.get(TYPE, ())):
            return False
        if sum(map(len, self._graph.incoming(nomen).values())) > 1:
            return False
        for head in stated.get(_PART_LIST, ()):
            parts = self._graph.members(head) or []
            if not all(map(is_literal, parts)) or "--".join(Literal.of(part).text for part in parts) != name.text:
                return False
        statuses = list(stated.get(_STATUS, ()))
        return not statuses or (name.role is Role.PREFERRED and statuses == [term("frsadx:Accepted")])

    def _find_role_label(self, predicate: Term, role: Role) -> Label | None:
        if predicate not in _GENERIC_PREDICATES:
            return self._rows.heading(predicate).label
        if role.broad in _ROLES:
            return self._vocabulary.translator.label(_ROLES[role.broad])
        return None

    def _nomen_rows(self, owner: Term, nomen: Term) -> list[Row]:
        """Return all that is said of a nomen, with its reciprocal links. Its string and its class are left out."""
        graph = self._graph
        links = {predicate: list(values) for predicate, values in graph.outgoing(nomen).items()}
        for predicate, subjects in graph.incoming(nomen).items():
            inverses = graph.semantics.meaning(predicate).backward
            if inverses and term("frsad:P2004") not in inverses:
                nearest = inverses[0]
                links[nearest] = list(dict.fromkeys([*links.get(nearest, ()), *subjects]))
        links[TYPE] = [rdf_class for rdf_class in links.get(TYPE, ()) if rdf_class not in _NOMEN_CLASSES]
        return [
            self._rows.row(nomen, self._rows.heading(predicate), values, within=(owner,))
            for predicate, values in links.items()
            if values and values != [owner] and not graph.implies(predicate, "lrmer:E9A2")
        ]


def _equivalents(headings: dict[str, str], other_names: list[Text]) -> list[Equivalents]:
    by_language: dict[str, list[str]] = {language: [] for language in headings}
    for name in other_names:
        by_language.setdefault(name.language, []).append(name.text)
    return [
        Equivalents(tag, headings.get(tag, ""), texts)
        for tag, texts in sorted(by_language.items())
        if tag not in ("", "zxx", "und")
    ]
