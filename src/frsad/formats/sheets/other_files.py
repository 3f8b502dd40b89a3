"""Indexes the other files of a run, so that a sheet beside a vocabulary adds to it and does not make a second one."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator

from frsad.formats.decoding import CHUNK
from frsad.formats.sheets.properties import (
    DOWNWARD,
    HAS_TOP_CONCEPT,
    IN_SCHEME,
    NOTATION,
    PREF_LABEL,
    TOP_CONCEPT_OF,
    TYPE,
    UPWARD,
)
from frsad.rdf import quad_files
from frsad.rdf.documents import Document
from frsad.rdf.prefixes import term
from frsad.rdf.terms import Term, Triple, is_iri, is_literal, split_iri, text_and_tag

_XL_PREF_LABEL = term("skosxl:prefLabel")
_LITERAL_FORM = term("skosxl:literalForm")
_NAMING = (PREF_LABEL, NOTATION, _XL_PREF_LABEL, _LITERAL_FORM)
_PLACING = (TYPE, IN_SCHEME, TOP_CONCEPT_OF, HAS_TOP_CONCEPT, *UPWARD, *DOWNWARD)
_PREDICATES = "|".join(map(re.escape, _NAMING + _PLACING))
_STATEMENT = re.compile(rf'^(\S+) ({_PREDICATES}) ("(?:[^"\\]++|\\.)*+"\S*|\S+) '.encode(), re.MULTILINE)


class OtherFiles:
    def __init__(self) -> None:
        self.prefixes: dict[str, str] = {}
        self.placed: set[Term] = set()  # the terms that have a class or a scheme
        self.with_parent: set[Term] = set()
        self.scheme_by_term: dict[Term, Term] = {}
        self.pref_labels: dict[Term, dict[str, str]] = defaultdict(dict)  # by term, then by language
        self._by_key: dict[str, set[Term]] = defaultdict(set)  # by notation, and by the end of the IRI
        self._by_label: dict[str, set[Term]] = defaultdict(set)
        self._schemes_by_namespace: dict[str, Counter[Term]] = defaultdict(Counter)

    def read(self, document: Document) -> None:
        self.prefixes = {**document.prefixes, **self.prefixes}
        xl_labels = []
        literal_forms = {}
        for subject, predicate, value in _statements(document):
            if predicate == _LITERAL_FORM:
                literal_forms[subject] = value
            elif not is_iri(subject):
                continue
            elif predicate == _XL_PREF_LABEL:
                xl_labels.append((subject, value))
            elif is_literal(value):
                if predicate == PREF_LABEL:
                    self.add_label(subject, *text_and_tag(value))
                elif predicate == NOTATION:
                    self.add_key(subject, text_and_tag(value)[0])
            elif predicate in UPWARD:
                self.with_parent.add(subject)
            elif predicate in DOWNWARD:
                self.with_parent.add(value)
            elif predicate == HAS_TOP_CONCEPT:
                self._add_placed(value, scheme=subject)
            elif predicate == TYPE:
                self._add_placed(subject, scheme=None)
            else:
                self._add_placed(subject, scheme=value)
        for node, xl_label in xl_labels:
            form = literal_forms.get(xl_label, xl_label)
            if is_literal(form):
                self.add_label(node, *text_and_tag(form))

    def _add_placed(self, node: Term, scheme: Term | None) -> None:
        namespace, local_name = split_iri(node[1:-1])
        self.placed.add(node)
        self.add_key(node, local_name)
        if scheme and is_iri(scheme):
            self.scheme_by_term.setdefault(node, scheme)
            self._schemes_by_namespace[namespace][scheme] += 1

    def add_label(self, node: Term, text: str, language: str) -> None:
        self.pref_labels[node].setdefault(language.lower(), text)
        self._by_label[text].add(node)

    def add_key(self, node: Term, key: str) -> None:
        self._by_key[key].add(node)

    def with_key(self, key: str) -> set[Term]:
        return self._by_key.get(key, set())

    def with_label(self, text: str) -> set[Term]:
        return self._by_label.get(text, set())

    def scheme_of_namespace(self, node: Term) -> Term | None:
        """Return the scheme that most terms in the node's namespace are in."""
        namespace, _ = split_iri(node[1:-1])
        counts = self._schemes_by_namespace.get(namespace)
        return counts.most_common(1)[0][0] if counts else None


def _statements(document: Document) -> Iterator[Triple]:
    for path in document.files:
        with quad_files.opened(path) as lines:
            while chunk := lines.read(CHUNK) + lines.readline():
                for subject, predicate, value in _STATEMENT.findall(chunk):
                    yield subject.decode(), predicate.decode(), value.decode()
