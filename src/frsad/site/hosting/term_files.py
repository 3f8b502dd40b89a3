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
_MAX_EMBEDDED = 300


class TermFiles:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        self._graph = vocabulary.graph
        self._labels = Labels(self._graph)
        predicates = (*self._graph.predicates, *PLAIN.values())
        self._hidden_label_predicates = {p for p in predicates if vocabulary.names.role(p) is Role.HIDDEN}

    def triples(self, node: Term) -> list[Triple]:
        """Return a term's RDF. Blank nodes are numbered afresh, so that its files change only when the term does."""
        subjects = self._with_parts([node])
        describe = self._describer(subjects)
        triples = list(_triples(describe()))
        renamed = {blank: f"_:b{number}" for number, blank in enumerate(filter(is_blank, subjects), 1)}
        if not renamed:
            return triples
        return [(renamed.get(s, s), p, renamed.get(o, o)) for s, p, o in triples]

    def serialize(self, triples: list[Triple], syntaxes: Iterable[Syntax]) -> Iterator[tuple[Syntax, str]]:
        prefixes = self._vocabulary.prefixes.used_in(triples)
        descriptions = list(writers.describe(triples))
        has_blanks = self._graph.has_blanks and any(o[0] == "_" for _, _, o in triples)
        for syntax in syntaxes:
            nested = writers.nestable(triples) if syntax is TURTLE and has_blanks else {}
            yield syntax, "".join(writers.serialize(descriptions, syntax, prefixes, nested))

    def download(self, node: Term) -> Iterator[tuple[Syntax, Iterator[str]]]:
        """Yield a scheme or a namespace with all its terms, in each format."""
        subjects = self._with_parts([node, *self._vocabulary.contents(node)])
        return self._streams(self._describer(subjects))

    def dump(self) -> Iterator[tuple[Syntax, Iterator[str]]]:
        """Yield the whole input, in each format."""
        graph = self._graph
        # In a hash namespace the dump is also what each term's IRI gives, and so it needs the plain labels.
        if self._vocabulary.namespace.endswith("#"):
            return self._streams(self._describer(graph.described))
        return self._streams(lambda: (Description(subject, graph.outgoing(subject)) for subject in graph.described))

    def embedded_jsonld(self, node: Term, triples: list[Triple], jsonld: str | None = None) -> str:
        """Return JSON-LD that is safe inside a script element. Search engines show it, so it has no hidden label.

        ``jsonld`` is the text of all the triples, if the caller has it already.
        """
        shown = triples
        if hidden := {o for _, p, o in triples if p in self._hidden_label_predicates}:
            shown = [(s, p, o) for s, p, o in shown if s not in hidden and o not in hidden]
        if len(shown) > _MAX_EMBEDDED:
            shown = [(s, p, o) for s, p, o in shown if s == node and (is_literal(o) or p == TYPE)][:_MAX_EMBEDDED]
        if jsonld is None or shown is not triples:
            [(_, jsonld)] = self.serialize(shown, [JSONLD])
        return jsonld.replace("\n      ", "").replace("\n", "").replace("<", "\\u003c")

    def _streams(self, describe: Callable[[], Iterable[Description]]) -> Iterator[tuple[Syntax, Iterator[str]]]:
        """Serialize much data piece by piece. A first pass finds the prefixes and the blank nodes."""
        iris: set[Term] = set()
        with_blanks = []
        for description in describe():
            nodes = [description.subject, *description.properties, *chain(*description.properties.values())]
            iris.update([node for node in nodes if node[-1] == ">"])
            if self._graph.has_blanks and any(map(is_blank, nodes)):
                with_blanks.append(description)
        prefixes = self._vocabulary.prefixes.used_in([iris])
        for syntax in self._vocabulary.settings.formats:
            nested = writers.nestable(_triples(with_blanks)) if syntax is TURTLE else {}
            yield syntax, writers.serialize(describe(), syntax, prefixes, nested)

    def _with_parts(self, nodes: Iterable[Term]) -> list[Term]:
        """Return the nodes with their nomens, their blank nodes and the notes that are resources."""
        graph = self._graph
        queue = list(dict.fromkeys(nodes))
        seen = set(queue)
        for subject in queue:
            nomens = [nomen for nomen in graph.values(subject, "frsad:P2003") if not is_literal(nomen)]
            blanks = [value for values in graph.outgoing(subject).values() for value in values if value[0] == "_"]
            for part in (*nomens, *blanks, *self._vocabulary.note_resources(subject)):
                if part not in seen:
                    seen.add(part)
                    queue.append(part)
        return queue

    def _describer(self, subjects: list[Term]) -> Callable[[], Iterator[Description]]:
        """Return a function that describes each subject, with plain labels for clients that do not infer.

        The function is called for each format, so the labels are worked out beforehand.
        """
        plain_labels = {}
        for subject in subjects:
            labels = self._labels.unstated(subject) or self._title_as_label(subject)
            if labels:
                plain_labels[subject] = labels

        def describe() -> Iterator[Description]:
            for subject in subjects:
                stated = self._graph.outgoing(subject)
                if subject in plain_labels:
                    properties = {predicate: list(values) for predicate, values in stated.items()}
                    for predicate, value in plain_labels[subject]:
                        properties.setdefault(predicate, []).append(value)
                    yield Description(subject, properties)
                elif stated:
                    yield Description(subject, stated)

        return describe

    def _title_as_label(self, subject: Term) -> list[tuple[Term, Term]]:
        """Return preferred labels for a thema that has a title and no name, as a work may."""
        graph = self._graph
        names = self._vocabulary.names
        if PLAIN[Role.PREFERRED] in graph.outgoing(subject) or graph.kind(subject) not in THEMAS:
            return []
        if graph.is_deprecated(subject) or is_blank(subject) or names.of(subject):
            return []
        return [(PLAIN[Role.PREFERRED], Literal(text, tag).term) for tag, text in names.labels(subject).items()]


def _triples(descriptions: Iterable[Description]) -> Iterator[Triple]:
    return ((s, p, o) for s, properties, _ in descriptions for p, values in properties.items() for o in values)
