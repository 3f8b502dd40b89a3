"""One release, seen as terms with facts that can be compared with another's."""

from collections.abc import Container, Iterator
from functools import cache
from typing import TypeAlias

from frsad.editing.labels import PLAIN, XL
from frsad.editing.releases.changes import Value
from frsad.editing.releases.signatures import Signatures
from frsad.model.answers.resources import TERMS, THEMAS, Kind
from frsad.model.answers.roles import Role
from frsad.model.graph import TYPE
from frsad.model.hierarchy import Hierarchy
from frsad.model.loaded import LoadedGraph
from frsad.model.names import Names, choose, local_name
from frsad.rdf.prefixes import Prefixes, term
from frsad.rdf.terms import Literal, Term, bare, composed, is_blank, is_iri, is_literal

# A statement about a term or one of its parts, as (part, predicate, key). A part is a nomen, or a note that is a
# resource, and goes by its text. It is empty for the term itself. The key is what the value is compared by.
Fact: TypeAlias = tuple[Term, Term, Term]
IDENTITY = term("owl:sameAs")  # the predicate of the fact that gives a part's IRI
_AS_PLAIN = {XL[role]: PLAIN[role] for role in PLAIN}
_CONTAINERS = (Kind.SCHEME, Kind.ONTOLOGY)
_MAX_OUTLINE_DEPTH = 3


def tidied(key: Term) -> Term:
    """Return a literal without stray spaces, and with composed accents. Any other key is returned as it is."""
    if not key or not is_literal(key):
        return key
    literal = Literal.of(key)
    return Literal(composed(" ".join(literal.text.split())), literal.language, literal.datatype).term


class Release:
    """Gives the resources of one release with their facts and parents, under keys that hold across releases."""

    def __init__(self, graph: LoadedGraph, prefixes: Prefixes, language: str) -> None:
        self.graph = graph
        self.names = Names(graph)
        self.hierarchy = Hierarchy(graph)
        self.new_iris: dict[Term, Term] = {}  # of the terms that have another IRI in the next release
        self._prefixes = prefixes
        self._language = language
        self._signatures = Signatures(graph, graph.described)
        self.texts = cache(self._texts)
        self.resources = {self.key(node): node for node in graph.described if self._stands_alone(node)}

    def key(self, node: Term) -> Term:
        return self.new_iris.get(node) or self._signatures.key(node)

    def _texts(self, node: Term) -> list[Term]:
        """Return the string of a nomen, or the texts of a note. Any other node has none."""
        kind = None if is_literal(node) else self.graph.kind(node)
        if kind is Kind.NOMEN:
            forms = self.names.forms(node)
            return [forms[0].term] if len(forms) == 1 else []
        if kind is Kind.RESOURCE:
            return sorted(filter(is_literal, self.graph.values(node, "rdf:value")))
        return []

    def owners(self, node: Term) -> list[Term]:
        """Return the resources of which a node is a nomen or a note."""
        if not self.texts(node):
            return []
        referrers = (referrer for referrers in self.graph.incoming(node).values() for referrer in referrers)
        return list(filter(self._can_have_parts, referrers))

    def _can_have_parts(self, node: Term) -> bool:
        return is_iri(node) and not self.texts(node)

    def _stands_alone(self, node: Term) -> bool:
        """Tell whether a resource is compared by itself.

        A blank node is part of what refers to it, unless only cyclic blank nodes do.
        """
        if not is_blank(node):
            return not self.owners(node)
        incoming = self.graph.incoming(node)
        cyclic = self._signatures.cyclic
        if node not in cyclic:
            return not any(incoming.values())
        return all(cyclic.issuperset(referrers) for referrers in incoming.values())

    def is_term(self, node: Term) -> bool:
        """Tell whether a resource can be added and removed. A label, a note, an axiom or another's term cannot."""
        graph = self.graph
        kind = graph.kind(node)
        if is_blank(node):
            return kind in THEMAS
        if kind is Kind.NOMEN or self.texts(node):
            return False
        return graph.is_own(node) or kind in _CONTAINERS or bool(graph.schemes(node))

    def count_in_use(self) -> int:
        graph = self.graph
        terms = [node for node in self.resources.values() if graph.kind(node) in TERMS and self.is_term(node)]
        return sum(not graph.is_deprecated(node) for node in terms)

    def facts(self, node: Term) -> dict[Fact, Term]:
        """Map each fact about a resource and its parts to the value that the fact's key stands for."""
        return dict(self._facts(node))

    def _facts(self, node: Term) -> Iterator[tuple[Fact, Term]]:
        can_have_parts = self._can_have_parts(node)
        for stated, values in self.graph.outgoing(node).items():
            for value in values:
                texts = self.texts(value) if can_have_parts and not is_literal(value) else []
                if not texts:
                    yield ("", stated, self.key(value)), value
                    continue
                for text in texts:
                    yield ("", _AS_PLAIN.get(stated, stated), text), text
                yield from self._facts_of_part(value, texts)

    def _facts_of_part(self, part: Term, texts: list[Term]) -> Iterator[tuple[Fact, Term]]:
        if is_iri(part):
            yield (texts[0], IDENTITY, part), part
        for predicate, values in self.graph.outgoing(part).items():
            for value in values:
                if value not in texts and (predicate, value) != (TYPE, term("skosxl:Label")):
                    other_part = self.texts(value) if is_iri(value) and self.owners(value) else []
                    yield (texts[0], predicate, other_part[0] if other_part else self.key(value)), value

    def implied(self, node: Term) -> set[Fact]:
        """Return the facts about a resource, tidied, with all that follows from any one statement about it."""
        graph = self.graph
        meaning = graph.semantics.meaning
        found = {("", TYPE, name) for name in graph.classes(node)}
        for part, predicate, key in self.facts(node):
            found.update((tidied(part), wider, tidied(key)) for wider in (predicate, *meaning(predicate).forward))
        for predicate, subjects in graph.incoming(node).items():
            for inverse in meaning(predicate).backward:
                found.update(("", inverse, self.key(subject)) for subject in subjects)
        names = self.names.of(node)
        for name in names:
            if name.nomen and name.role.broad in PLAIN:
                found.add(("", PLAIN[name.role.broad], tidied(Literal(name.text, name.tag).term)))
        if not names and graph.kind(node) in THEMAS:  # a title stands in for the preferred label
            labels = self.names.labels(node).items()
            found.update(("", PLAIN[Role.PREFERRED], tidied(Literal(text, tag).term)) for tag, text in labels)
        return found

    def notations(self, node: Term) -> list[Term]:
        """Return a resource's notations as literals, also those that are wrapped in nodes."""
        values = self.graph.values(node, "skos:notation")
        return sorted({text for value in values for text in ([value] if is_literal(value) else self.texts(value))})

    def parents(self, node: Term) -> dict[Term, Term]:
        """Return the term's parents, by their keys."""
        return {self.key(parent): parent for parent in self.hierarchy.parents(node)}

    def value(self, node: Term, depth: int = 0) -> Value:
        """Return a node as a report shows it. ``depth`` counts the blank nodes that it is nested in."""
        if is_literal(node):
            literal = Literal.of(node)
            return Value(literal.text, literal.language, node)
        if labels := self.names.labels(node):
            tag = choose(labels, self._language)
            text = labels[tag].strip()
            notation = next((Literal.of(value).text.strip() for value in self.notations(node)), "")
            return Value(text, tag, "" if is_blank(node) else node, "" if text.startswith(notation) else notation)
        if is_iri(node):
            return Value(bare(self._prefixes.shorten(node)), "", node)
        return self.outline(node, depth) if depth < _MAX_OUTLINE_DEPTH else Value("…")

    def outline(self, node: Term, depth: int = 0, shared: Container[Fact] = ()) -> Value:
        """Describe a blank node in one line, without the facts that it shares with its counterpart."""
        if members := self.graph.members(node):
            texts = [self.value(member, depth + 1).text for member in members]
            return Value(f"({', '.join(texts)})")
        facts = self.facts(node)
        entries = []
        for fact, value in facts.items():
            part, predicate, _ = fact
            if not part and fact not in shared:
                name = "a" if predicate == TYPE else local_name(predicate)
                entries.append(f"{name} {self.value(value, depth + 1).text}")
        entries.sort()
        if len(entries) < len(facts):
            entries.append("…")
        return Value(f"[{'; '.join(entries)}]")
