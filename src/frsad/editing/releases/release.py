"""One release, seen as terms with facts that can be compared with another's."""

from collections.abc import Container, Iterator
from typing import TypeAlias

from frsad.editing.releases.changes import Value
from frsad.editing.releases.signatures import ANONYMOUS, Signatures
from frsad.model.answers.resources import Kind
from frsad.model.graph import TYPE
from frsad.model.hierarchy import Hierarchy
from frsad.model.loaded import LoadedGraph
from frsad.model.names import Names, choose, local_name
from frsad.rdf.prefixes import Prefixes, term
from frsad.rdf.terms import Literal, Term, bare, is_blank, is_iri, is_literal

# A statement about a term or one of its nomens, as (form, predicate, key). The form is the nomen's literal form, and
# is empty for the term itself. The key is the value, or the signature of a blank one.
Fact: TypeAlias = tuple[Term, Term, Term]
IDENTITY = term("owl:sameAs")  # the predicate of the fact that gives a nomen's IRI
_MAX_OUTLINE_DEPTH = 3


class Release:
    """Gives the terms of one release with their facts and parents, under keys that hold across releases."""

    def __init__(self, graph: LoadedGraph, prefixes: Prefixes, language: str) -> None:
        self.graph = graph
        self.names = Names(graph)
        self._prefixes = prefixes
        self._language = language
        self._hierarchy = Hierarchy(graph)
        self._signatures = Signatures(graph, graph.described)
        self.terms = {self._signatures.key(node): node for node in graph.described if self._stands_alone(node)}

    def _stands_alone(self, node: Term) -> bool:
        """Tell whether a resource is compared by itself.

        A nomen is part of its thema. A blank node is part of what refers to it, unless only cyclic blank nodes do.
        """
        incoming = self.graph.incoming(node)
        if is_blank(node):
            cyclic = self._signatures.cyclic
            if node not in cyclic:
                return not any(incoming.values())
            return all(cyclic.issuperset(referrers) for referrers in incoming.values())
        if self._is_nomen(node):
            for predicate, referrers in incoming.items():
                if self.names.role(predicate) and any(map(self._can_own_nomens, referrers)):
                    return False
        return True

    def _is_nomen(self, node: Term) -> bool:
        return not is_literal(node) and self.graph.kind(node) is Kind.NOMEN and len(self.names.forms(node)) == 1

    def _can_own_nomens(self, node: Term) -> bool:
        return is_iri(node) and self.graph.kind(node) is not Kind.NOMEN

    def facts(self, node: Term) -> dict[Fact, Term]:
        """Map each fact about a term and its nomens to the value that the fact's key stands for."""
        return dict(self._facts(node))

    def _facts(self, node: Term) -> Iterator[tuple[Fact, Term]]:
        key = self._signatures.key
        for predicate, values in self.graph.outgoing(node).items():
            is_naming = self.names.role(predicate) is not None and self._can_own_nomens(node)
            for value in values:
                if not (is_naming and self._is_nomen(value)):
                    yield ("", predicate, key(value)), value
                    continue
                form = self.names.forms(value)[0].term
                identity = value if is_iri(value) else ANONYMOUS
                yield ("", predicate, form), form
                yield (form, IDENTITY, identity), identity
                for attribute, attribute_values in self.graph.outgoing(value).items():
                    for attribute_value in attribute_values:
                        yield (form, attribute, key(attribute_value)), attribute_value

    def parents(self, node: Term) -> dict[Term, Term]:
        """Return the term's parents, by their keys."""
        return {self._signatures.key(parent): parent for parent in self._hierarchy.parents(node)}

    def value(self, node: Term, depth: int = 0) -> Value:
        """Return a node as a report shows it. ``depth`` counts the blank nodes that it is nested in."""
        if is_literal(node):
            literal = Literal.of(node)
            return Value(literal.text, literal.language, node)
        if labels := self.names.labels(node):
            tag = choose(labels, self._language)
            return Value(labels[tag], tag, "" if is_blank(node) else node)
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
            form, predicate, _ = fact
            if not form and fact not in shared:
                name = "a" if predicate == TYPE else local_name(predicate)
                entries.append(f"{name} {self.value(value, depth + 1).text}")
        entries.sort()
        if len(entries) < len(facts):
            entries.append("…")
        return Value(f"[{'; '.join(entries)}]")
