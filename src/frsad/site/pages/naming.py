"""A term's names on its page. A hidden label is never among them."""

from dataclasses import replace
from functools import cache
from itertools import groupby

from frsad.model.answers.roles import Role
from frsad.model.graph import TYPE
from frsad.model.names import Name
from frsad.rdf.folding import fold
from frsad.rdf.prefixes import term, terms
from frsad.rdf.terms import Term, is_blank
from frsad.site.pages.models import Equivalents, Label, Naming, NomenEntry, Row, Text
from frsad.site.pages.rows import Rows
from frsad.site.vocabulary import Vocabulary
from frsad.site.words import message

_PLAIN_ROLES = frozenset(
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


class NameLists:
    def __init__(self, vocabulary: Vocabulary, rows: Rows) -> None:
        self._vocabulary, self._graph, self._rows = vocabulary, vocabulary.graph, rows
        self._role = cache(self._find_role)

    def of(self, node: Term) -> tuple[list[tuple[str, list[NomenEntry]]], Naming]:
        """Every name by language, starting with the site's own and ending with none; and the same for an indexer."""
        own = self._vocabulary.language
        names = [name for name in self._vocabulary.names.of(node) if name.role is not Role.HIDDEN]
        names.sort(key=lambda name: (name.language != own, not name.language, name.language))
        entries = [self._entry(node, name) for name in names]
        by_language = [(language, list(run)) for language, run in groupby(entries, lambda e: e.text.language)]
        return by_language, self._naming(node, entries)

    def _naming(self, node: Term, entries: list[NomenEntry]) -> Naming:
        link = self._vocabulary.link(node)
        headings = {tag.partition("--")[0]: text for tag, text in link.label.by_language().items()}
        rest: dict[tuple[str, str], NomenEntry] = {}
        for entry in entries:
            if entry.text.text not in ("", headings.get(entry.text.language), link.notation):
                rest.setdefault((entry.text.text, entry.text.language), entry)
        variants = [entry.text for entry in rest.values() if entry.role == _VARIANT]
        others = [entry for entry in rest.values() if entry.role != _VARIANT]
        variants.sort(key=lambda variant: fold(variant.text))
        by_language: dict[str, list[str]] = {language: [] for language in headings}
        for text in (*(entry.text for entry in others), *variants):
            by_language.setdefault(text.language, []).append(text.text)
        languages = [
            Equivalents(tag, headings.get(tag, ""), texts)
            for tag, texts in sorted(by_language.items())
            if tag not in ("", "zxx", "und")
        ]
        return Naming(variants, others, languages)

    def _entry(self, owner: Term, name: Name) -> NomenEntry:
        tag, word = self._role(name.predicate, name.role)
        text, role = Text(name.text, name.language.partition("--")[0]), tag.text if tag else ""
        if name.nomen is None:
            return NomenEntry(text, word, role, None, (), tag)
        link = None if is_blank(name.nomen) else replace(self._vocabulary.link(name.nomen), notation="")
        return NomenEntry(text, word, role, link, self._attributes(owner, name.nomen), tag)

    def _find_role(self, predicate: Term, role: Role) -> tuple[Label | None, str]:
        """For the reader, and as one of the five words that templates know."""
        if predicate not in _PLAIN_ROLES:
            return self._rows.heading(predicate).label, role.word
        return self._rows.titled(_ROLES[role.broad]).label if role.broad in _ROLES else None, role.word

    def _attributes(self, owner: Term, nomen: Term) -> list[Row]:
        """All that is said of a nomen, and its reciprocal links, but for its string and its being a nomen."""
        graph = self._graph
        links = {p: list(values) for p, values in graph.outgoing(nomen).items()}
        for predicate, subjects in graph.incoming(nomen).items():
            backward = graph.semantics.meaning(predicate).backward
            if backward and term("frsad:P2004") not in backward:
                links[backward[0]] = list(dict.fromkeys([*links.get(backward[0], ()), *subjects]))
        links[TYPE] = [name for name in links.get(TYPE, ()) if name not in _NOMEN_CLASSES]
        return [
            self._rows.row(nomen, self._rows.heading(predicate), values, (owner,))
            for predicate, values in links.items()
            if values and values != [owner] and not graph.implies(predicate, "lrmer:E9A2")
        ]
