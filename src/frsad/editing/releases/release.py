"""One release, seen as terms with facts that can be compared with another's."""

from collections.abc import Container, Iterator
from typing import TypeAlias

from frsad.editing.releases.changes import Value
from frsad.editing.releases.signatures import Signatures
from frsad.model.answers.resources import Kind
from frsad.model.graph import TYPE
from frsad.model.hierarchy import Hierarchy
from frsad.model.loaded import LoadedGraph
from frsad.model.names import Names, choose, local_name
from frsad.rdf.prefixes import Prefixes, term
from frsad.rdf.terms import Literal, Term, bare, is_blank, is_iri, is_literal

# The form of the nomen that it is about (or nothing), a predicate, and a value or its signature.
Fact: TypeAlias = tuple[Term, Term, Term]
IDENTITY = term("owl:sameAs")  # how a nomen's IRI appears among its facts
_SHOWN_DEPTH = 3


class Release:
    def __init__(self, graph: LoadedGraph, prefixes: Prefixes, language: str) -> None:
        self.graph, self._prefixes, self._language = graph, prefixes, language
        self.names, self._hierarchy = Names(graph), Hierarchy(graph)
        self.key = Signatures(graph, graph.described)
        self.terms = {self.key(node): node for node in graph.described if self._stands_alone(node)}

    def _stands_alone(self, node: Term) -> bool:
        """Whether a resource is compared by itself.

        A nomen is part of its thema, and a blank node part of what refers to it.
        """
        referrers = (s for subjects in self.graph.incoming(node).values() for s in subjects)
        if is_blank(node):
            return all(s in self.key.tangled and node in self.key.tangled for s in referrers)
        links = self.graph.incoming(node).items()
        return not (self._is_nomen(node) and any(self.names.role(p) and any(map(self._can_own, ss)) for p, ss in links))

    def _is_nomen(self, node: Term) -> bool:
        return not is_literal(node) and self.graph.kind(node) is Kind.NOMEN and len(self.names.forms(node)) == 1

    def _can_own(self, node: Term) -> bool:
        return is_iri(node) and self.graph.kind(node) is not Kind.NOMEN

    def facts(self, node: Term) -> dict[Fact, Term]:
        """Each with the value that it stands for."""
        return dict(self._facts(node))

    def _facts(self, node: Term) -> Iterator[tuple[Fact, Term]]:
        graph, key = self.graph, self.key
        for predicate, values in graph.outgoing(node).items():
            is_naming = self.names.role(predicate) is not None and self._can_own(node)
            for value in values:
                if not (is_naming and self._is_nomen(value)):
                    yield ("", predicate, key(value)), value
                    continue
                form = self.names.forms(value)[0].term
                yield ("", predicate, form), form
                yield (form, IDENTITY, value if is_iri(value) else "_:"), value if is_iri(value) else "_:"
                yield from (((form, p, key(o)), o) for p, objects in graph.outgoing(value).items() for o in objects)

    def parents(self, node: Term) -> dict[Term, Term]:
        return {self.key(parent): parent for parent in self._hierarchy.parents(node)}

    def value(self, node: Term, depth: int = 0) -> Value:
        if is_literal(node):
            literal = Literal.of(node)
            return Value(literal.text, literal.language, node)
        if labels := self.names.labels(node):
            tag = choose(labels, self._language)
            return Value(labels[tag], tag, "" if is_blank(node) else node)
        if is_iri(node):
            return Value(bare(self._prefixes.shorten(node)), "", node)
        return self.outline(node, depth) if depth < _SHOWN_DEPTH else Value("…")

    def outline(self, node: Term, depth: int = 0, shared: Container[Fact] = ()) -> Value:
        """What is said of a blank node, but for what it shares with its counterpart."""
        if members := self.graph.members(node):
            return Value(f"({', '.join(self.value(member, depth + 1).text for member in members)})")
        facts = self.facts(node)
        said = [(p, o) for (form, p, key), o in facts.items() if not form and (form, p, key) not in shared]
        pairs = sorted(f"{'a' if p == TYPE else local_name(p)} {self.value(o, depth + 1).text}" for p, o in said)
        return Value(f"[{'; '.join(pairs + ['…'] * (len(said) < len(facts)))}]")
