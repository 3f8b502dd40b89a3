"""The RDF that a term's address gives: its statements and plain labels, with its nomens and blank nodes."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import chain

from frsad.editing.labels import PLAIN, Labels
from frsad.formats import writers
from frsad.formats.syntaxes import JSONLD, RDFXML, TURTLE, Syntax
from frsad.formats.writers import Description, Nested, dense_jsonld, dense_rdfxml
from frsad.model.answers.resources import THEMAS
from frsad.model.answers.roles import Role
from frsad.model.graph import TYPE, Edges
from frsad.rdf.prefixes import PREFIXES, terms
from frsad.rdf.terms import Literal, Term, Triple, bare, is_blank, is_literal
from frsad.site.vocabulary import Vocabulary

# A front page embeds up to this many triples, and beyond that only its types and strings.
_MAX_EMBEDDED = 300
# A term's page embeds its types, labels and notes, and leaves its links and the details of its record to its files.
_EMBEDDED_NAMESPACES = tuple(f"<{PREFIXES[prefix]}" for prefix in ("rdf", "rdfs", "owl", "skos", "schema"))
_WRITTEN_AS_SYNTAX = frozenset(terms("rdf:type rdf:first rdf:rest rdf:nil"))


class TermFiles:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        self._graph = vocabulary.graph
        self._labels = Labels(self._graph)
        predicates = (*self._graph.predicates, *PLAIN.values())
        self._hidden_label_predicates = {p for p in predicates if vocabulary.names.role(p) is Role.HIDDEN}
        self._embedded_predicates = {p for p in (*predicates, TYPE) if p.startswith(_EMBEDDED_NAMESPACES)}
        self._prefixes_of = lru_cache(1024)(lambda names: vocabulary.prefixes.used_in([names]))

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
        descriptions = list(writers.describe(triples))
        has_blanks = self._graph.has_blanks and any(o[0] == "_" for _, _, o in triples)
        nested = writers.nestable(triples) if has_blanks else {}
        # Each syntax declares only the prefixes that it can use, since a small file is mostly declarations.
        names = _names(descriptions)
        for syntax in syntaxes:
            if syntax is TURTLE:
                prefixes = self._vocabulary.prefixes.used_in([set(chain(*triples)) - _WRITTEN_AS_SYNTAX])
            elif syntax is JSONLD:
                prefixes = self._prefixes_of(names | _datatypes(triples))
            else:
                prefixes = self._prefixes_of(names)
            yield syntax, "".join(self._document(descriptions, syntax, prefixes, nested))

    def download(self, node: Term) -> Iterator[tuple[Syntax, Iterator[str]]]:
        """Yield a scheme or a namespace with all its terms, in each format."""
        start = bare(node).rstrip("#") + "#"
        gone = [other for other in self._vocabulary.gone if bare(other).startswith(start)]  # their IRIs lead here
        subjects = self._with_parts([node, *self._vocabulary.contents(node), *gone])
        return self._streams(self._describer(subjects), self._vocabulary.settings.formats)

    def dump(self, syntaxes: Sequence[Syntax]) -> Iterator[tuple[Syntax, Iterator[str]]]:
        """Yield the whole input with the terms that are gone, in each format."""
        subjects = [*self._graph.described, *self._vocabulary.gone]
        # In a hash namespace the dump is also what each term's IRI gives, and so it needs the plain labels.
        if self._vocabulary.namespace.endswith("#"):
            return self._streams(self._describer(subjects), syntaxes)
        return self._streams(lambda: (Description(subject, self._stated(subject)) for subject in subjects), syntaxes)

    def _stated(self, node: Term) -> Edges:
        gone = self._vocabulary.gone.get(node)
        return gone.statements() if gone else self._graph.outgoing(node)

    def embedded_jsonld(self, node: Term, triples: list[Triple], jsonld: str | None = None) -> str:
        """Return a summary for search engines, safe inside a script element. They show it, so it has no hidden label.

        ``jsonld`` is the text of all the triples, if the caller has it already.
        """
        hidden = {o for _, p, o in triples if p in self._hidden_label_predicates}
        shown = [(s, p, o) for s, p, o in triples if s == node and o not in hidden and o[0] != "_"]
        is_term = node not in self._vocabulary.front_pages
        if is_term:
            shown = [(s, p, o) for s, p, o in shown if p in self._embedded_predicates]
        if is_term or len(shown) > _MAX_EMBEDDED:
            shown = [(s, p, o) for s, p, o in shown if is_literal(o) or p == TYPE][:_MAX_EMBEDDED]
        if jsonld is None or len(shown) < len(triples):
            [(_, jsonld)] = self.serialize(shown, [JSONLD])
        return jsonld.replace("\n", "").replace("<", "\\u003c")

    def _streams(
        self, describe: Callable[[], Iterable[Description]], syntaxes: Sequence[Syntax]
    ) -> Iterator[tuple[Syntax, Iterator[str]]]:
        """Serialize much data piece by piece. A first pass finds the prefixes and the blank nodes."""
        iris: set[Term] = set()
        with_blanks = []
        for description in describe():
            nodes = [description.subject, *description.properties, *chain(*description.properties.values())]
            iris.update([node for node in nodes if node[-1] == ">"])
            if self._graph.has_blanks and any(map(is_blank, nodes)):
                with_blanks.append(description)
        prefixes = self._vocabulary.prefixes.used_in([iris])
        nested = writers.nestable(_triples(with_blanks))
        for syntax in syntaxes:
            yield syntax, self._document(describe(), syntax, prefixes, nested)

    def _document(
        self, descriptions: Iterable[Description], syntax: Syntax, prefixes: Mapping[str, str], nested: Nested
    ) -> Iterator[str]:
        if syntax is JSONLD:
            return dense_jsonld.document(descriptions, prefixes, nested, self._vocabulary.language)
        if syntax is RDFXML:
            return dense_rdfxml.document(descriptions, prefixes, nested)
        return writers.serialize(descriptions, syntax, prefixes, nested)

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
                stated = self._stated(subject)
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


def _names(descriptions: Iterable[Description]) -> frozenset[Term]:
    """Return the properties and the classes that a document writes by name."""
    names: set[Term] = set()
    for _, properties, _ in descriptions:
        names.update(properties, properties.get(TYPE, ()))
    return frozenset(names - _WRITTEN_AS_SYNTAX)


def _datatypes(triples: Iterable[Triple]) -> set[Term]:
    return {o[o.rfind("<") :] for _, _, o in triples if o[0] == '"' and o[-1] == ">"}


def _triples(descriptions: Iterable[Description]) -> Iterator[Triple]:
    return ((s, p, o) for s, properties, _ in descriptions for p, values in properties.items() for o in values)
