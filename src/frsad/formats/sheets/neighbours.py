"""What the other files of a run say, so that a sheet beside a vocabulary adds to it and does not make a second one."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator

from frsad.formats.decoding import CHUNK
from frsad.formats.sheets.columns import DOWNWARD, IN_SCHEME, NOTATION, PREF_LABEL, TYPE, UPWARD
from frsad.rdf import quad_files
from frsad.rdf.documents import Document
from frsad.rdf.prefixes import terms
from frsad.rdf.terms import Term, Triple, is_iri, is_literal, split_iri, text_and_tag

_TOP_OF, _HAS_TOP, _XL_LABEL, _XL_FORM = terms(
    "skos:topConceptOf skos:hasTopConcept skosxl:prefLabel skosxl:literalForm"
)
_READ = (TYPE, IN_SCHEME, _TOP_OF, _HAS_TOP, PREF_LABEL, NOTATION, _XL_LABEL, _XL_FORM, *UPWARD, *DOWNWARD)
_STATEMENT = re.compile(
    rf'^(\S+) ({"|".join(map(re.escape, _READ))}) ("(?:[^"\\]++|\\.)*+"\S*|\S+) '.encode(), re.MULTILINE
)


class Neighbours:
    def __init__(self) -> None:
        self.prefixes: dict[str, str] = {}
        self.placed: set[Term] = set()  # the terms that have a class or a scheme
        self.children: set[Term] = set()  # those that have a parent
        self.schemes: dict[Term, Term] = {}  # of each term
        self.labels: dict[Term, dict[str, str]] = defaultdict(dict)  # the preferred ones, by language
        self._by_key: dict[str, set[Term]] = defaultdict(set)  # by notation, and by the end of the IRI
        self._by_label: dict[str, set[Term]] = defaultdict(set)
        self._in_namespace: dict[str, Counter[Term]] = defaultdict(Counter)  # the schemes of its terms

    def read(self, document: Document) -> None:
        self.prefixes = {**document.prefixes, **self.prefixes}
        nomens, forms = [], {}
        for s, p, o in _statements(document):
            if p == _XL_FORM:
                forms[s] = o
            elif not is_iri(s):
                continue
            elif p == _XL_LABEL:
                nomens.append((s, o))
            elif is_literal(o):
                if p == PREF_LABEL:
                    self.add_label(s, *text_and_tag(o))
                elif p == NOTATION:
                    self.add_key(s, text_and_tag(o)[0])
            elif p in UPWARD or p in DOWNWARD:
                self.children.add(s if p in UPWARD else o)
            elif p == _HAS_TOP:
                self._place(o, s)
            else:
                self._place(s, None if p == TYPE else o)
        for node, nomen in nomens:
            if is_literal(form := forms.get(nomen, nomen)):
                self.add_label(node, *text_and_tag(form))

    def _place(self, node: Term, scheme: Term | None) -> None:
        namespace, name = split_iri(node[1:-1])
        self.placed.add(node)
        self.add_key(node, name)
        if scheme and is_iri(scheme):
            self.schemes.setdefault(node, scheme)
            self._in_namespace[namespace][scheme] += 1

    def add_label(self, node: Term, text: str, language: str) -> None:
        self.labels[node].setdefault(language.lower(), text)
        self._by_label[text].add(node)

    def add_key(self, node: Term, key: str) -> None:
        self._by_key[key].add(node)

    def with_key(self, key: str) -> set[Term]:
        return self._by_key.get(key, set())

    def with_label(self, text: str) -> set[Term]:
        return self._by_label.get(text, set())

    def scheme_beside(self, node: Term) -> Term | None:
        """The scheme of most terms in the node's namespace."""
        counts = self._in_namespace.get(split_iri(node[1:-1])[0])
        return counts.most_common(1)[0][0] if counts else None


def _statements(document: Document) -> Iterator[Triple]:
    for path in document.files:
        with quad_files.opened(path) as lines:
            while chunk := lines.read(CHUNK) + lines.readline():
                yield from ((s.decode(), p.decode(), o.decode()) for s, p, o in _STATEMENT.findall(chunk))
