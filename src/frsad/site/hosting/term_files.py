"""The RDF that a term's address gives: its statements and plain labels, with its nomens and blank nodes."""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain

from frsad.editing.labels import PLAIN, Labels
from frsad.formats import writers
from frsad.formats.syntaxes import JSONLD, TURTLE, Syntax
from frsad.formats.writers import Description
from frsad.model.answers.resources import THEMAS
from frsad.model.answers.roles import Role
from frsad.model.graph import TYPE
from frsad.rdf.terms import Literal, Term, Triple, is_blank, is_literal
from frsad.site.vocabulary import Vocabulary

# A page embeds its JSON-LD up to this many triples, and beyond that only the term's types and strings.
_EMBEDDED = 300


class TermFiles:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary, self._graph = vocabulary, vocabulary.graph
        self._labels = Labels(self._graph)
        self._hiding = {
            p for p in (*self._graph.predicates, *PLAIN.values()) if vocabulary.names.role(p) is Role.HIDDEN
        }

    def triples(self, node: Term) -> list[Triple]:
        """Blank nodes are numbered afresh, so that a term's files change only when the term does."""
        subjects = self._with_parts([node])
        triples = list(_triples(self._describer(subjects)()))
        labels = {node: f"_:b{number}" for number, node in enumerate(filter(is_blank, subjects), 1)}
        return [(labels.get(s, s), p, labels.get(o, o)) for s, p, o in triples] if labels else triples

    def texts(self, triples: list[Triple], syntaxes: Iterable[Syntax]) -> Iterator[tuple[Syntax, str]]:
        prefixes = self._vocabulary.prefixes.used_in(triples)
        descriptions = list(writers.describe(triples))
        has_blanks = self._graph.has_blanks and any(o[0] == "_" for _, _, o in triples)
        for syntax in syntaxes:
            nested = writers.nestable(triples) if syntax is TURTLE and has_blanks else {}
            yield syntax, "".join(writers.serialize(descriptions, syntax, prefixes, nested))

    def download(self, node: Term) -> Iterator[tuple[Syntax, Iterator[str]]]:
        """A scheme or a namespace with all its terms, in each format."""
        return self._streams(self._describer(self._with_parts([node, *self._vocabulary.contents(node)])))

    def dump(self) -> Iterator[tuple[Syntax, Iterator[str]]]:
        """The whole input. In a hash namespace it is also what each term's IRI gives, and so has the plain labels."""
        graph = self._graph
        if self._vocabulary.namespace.endswith("#"):
            return self._streams(self._describer(graph.described))
        return self._streams(lambda: (Description(subject, graph.outgoing(subject)) for subject in graph.described))

    def embedded(self, node: Term, triples: list[Triple], jsonld: str | None) -> str:
        """JSON-LD that is safe inside a script element. Search engines show it, so it has no hidden label."""
        shown = triples
        if hidden := {o for _, p, o in triples if p in self._hiding}:
            shown = [(s, p, o) for s, p, o in triples if s not in hidden and o not in hidden]
        if len(shown) > _EMBEDDED:
            shown = [(s, p, o) for s, p, o in shown if s == node and (is_literal(o) or p == TYPE)][:_EMBEDDED]
        if jsonld is None or shown is not triples:
            [(_, jsonld)] = self.texts(shown, [JSONLD])
        return jsonld.replace("\n      ", "").replace("\n", "").replace("<", "\\u003c")

    def _streams(self, descriptions: Callable[[], Iterable[Description]]) -> Iterator[tuple[Syntax, Iterator[str]]]:
        iris: set[Term] = set()
        with_blanks = []
        for description in descriptions():
            nodes = [description.subject, *description.properties, *chain(*description.properties.values())]
            iris.update([node for node in nodes if node[-1] == ">"])
            if self._graph.has_blanks and any(map(is_blank, nodes)):
                with_blanks.append(description)
        prefixes = self._vocabulary.prefixes.used_in([iris])
        for syntax in self._vocabulary.settings.formats:
            nested = writers.nestable(_triples(with_blanks)) if syntax is TURTLE else {}
            yield syntax, writers.serialize(descriptions(), syntax, prefixes, nested)

    def _with_parts(self, nodes: Iterable[Term]) -> list[Term]:
        """The nodes, their nomens, their blank nodes, and the nodes that hold their notes."""
        graph, queue = self._graph, list(dict.fromkeys(nodes))
        seen = set(queue)
        for subject in queue:
            nomens = [nomen for nomen in graph.values(subject, "frsad:P2003") if not is_literal(nomen)]
            blanks = [value for values in graph.outgoing(subject).values() for value in values if value[0] == "_"]
            for part in (*nomens, *blanks, *self._vocabulary.note_holders(subject)):
                if part not in seen:
                    seen.add(part)
                    queue.append(part)
        return queue

    def _describer(self, subjects: list[Term]) -> Callable[[], Iterator[Description]]:
        """Gives what is stated, and for clients that do not infer, the plain labels. Those are worked out only once."""
        plain = {s: labels for s in subjects if (labels := self._labels.unstated(s) or self._title_as_label(s))}

        def descriptions() -> Iterator[Description]:
            for subject in subjects:
                stated = self._graph.outgoing(subject)
                if subject in plain:
                    properties = {predicate: list(values) for predicate, values in stated.items()}
                    for predicate, value in plain[subject]:
                        properties.setdefault(predicate, []).append(value)
                    yield Description(subject, properties)
                elif stated:
                    yield Description(subject, stated)

        return descriptions

    def _title_as_label(self, subject: Term) -> list[tuple[Term, Term]]:
        """A work, say, may have a title and no name."""
        graph, names = self._graph, self._vocabulary.names
        if PLAIN[Role.PREFERRED] in graph.outgoing(subject) or graph.kind(subject) not in THEMAS:
            return []
        if graph.is_deprecated(subject) or is_blank(subject) or names.of(subject):
            return []
        return [(PLAIN[Role.PREFERRED], Literal(text, tag).term) for tag, text in names.labels(subject).items()]


def _triples(descriptions: Iterable[Description]) -> Iterator[Triple]:
    return ((s, p, o) for s, properties, _ in descriptions for p, values in properties.items() for o in values)
