"""Gives a term a name, as a plain label or as a nomen."""

import datetime
import re
from collections.abc import Iterator

from frsad.editing.changes import Change
from frsad.editing.minting import nomen_iri
from frsad.editing.operations.vocabulary import EditedVocabulary
from frsad.editing.repairs.context import TYPE
from frsad.editing.repairs.labels import PREFERRED_PROPERTIES, StatedLabel, labels_of, role_rank
from frsad.errors import FrsadError
from frsad.rdf import languages
from frsad.rdf.prefixes import term, terms
from frsad.rdf.terms import Literal, Statement, Term, composed, conventional_case, is_literal

_LABEL, _FORM, _VALIDITY, _RDFS_LABEL = terms("skosxl:Label skosxl:literalForm frsad:P3011 rdfs:label")
# The properties for a preferred, an alternative and a hidden label.
PLAIN = terms("skos:prefLabel skos:altLabel skos:hiddenLabel")
WITH_NOMEN = terms("skosxl:prefLabel skosxl:altLabel skosxl:hiddenLabel")
PREFERRED, ALTERNATIVE, HIDDEN = range(3)


def typed_label(text: str, usual_language: str) -> Literal:
    """Read a label, which may end in its language, as in ``Katzen@de``."""
    tagged = re.fullmatch(r"(.+)@([A-Za-z]{2,3}(?:-[A-Za-z\d]+)*)", text, re.DOTALL)
    if tagged and languages.correction(tagged[2].lower()) is None:
        text = tagged[1]
        usual_language = conventional_case(tagged[2].lower())
    if not text.strip():
        raise FrsadError("a label cannot be empty")
    return Literal(composed(" ".join(text.split())), usual_language)


def adding_name(
    vocabulary: EditedVocabulary,
    node: Term,
    label: Literal,
    role: int,
    *,
    as_nomen: bool,
    graph: Term,
    validity: str = "",
) -> Iterator[Statement]:
    if not as_nomen:
        yield node, PLAIN[role], label.term, graph
        return
    nomen = nomen_iri(node, label)
    while vocabulary.reading.store.id(nomen):  # it was minted for this text before, and has been edited since
        nomen = nomen_iri(nomen, label)
    yield node, WITH_NOMEN[role], nomen, graph
    yield nomen, TYPE, _LABEL, graph
    yield nomen, _FORM, label.term, graph
    if validity:
        yield nomen, _VALIDITY, Literal(validity).term, graph


def naming_styles(vocabulary: EditedVocabulary, model: Term | None) -> list[bool]:
    """Return for each way in which a term states its preferred labels whether it is as nomens."""
    labels = labels_of(vocabulary, model, PREFERRED_PROPERTIES) if model else []
    plain = {label.string for label in labels if not label.nomen}
    with_nomen = {label.string for label in labels if label.nomen}
    if plain & with_nomen:
        return [False, True]
    return [len(with_nomen) > len(plain)]


def in_role(vocabulary: EditedVocabulary, label: StatedLabel, role: int, node: Term | None = None) -> Iterator[Change]:
    """Give a stated label another role, or to another term. Its comment and annotations go along."""
    subject, predicate, value, graph = label.link
    if role != role_rank(vocabulary, label):
        predicate = (WITH_NOMEN if label.nomen else PLAIN)[role]
    yield from vocabulary.statements.replacing(label.link, (node or subject, predicate, value, graph))


def renaming(vocabulary: EditedVocabulary, node: Term, new: Literal, today: datetime.date) -> Iterator[Change]:
    """Make a label the preferred one in its language. The old one stays as a variant."""
    labels = [label for label in labels_of(vocabulary, node) if role_rank(vocabulary, label) is not None]
    preferred = [label for label in labels if role_rank(vocabulary, label) == PREFERRED]
    old = [label for label in preferred if Literal.of(label.string).language.lower() == new.language.lower()]
    if any(label.string == new.term for label in old):
        return
    variants = [label for label in labels if label.string == new.term]
    first = vocabulary.statements.of(node)[0]
    for label in old:
        yield from in_role(vocabulary, label, ALTERNATIVE)
        if label.nomen:
            yield from _with_validity(vocabulary, label, end=today - datetime.timedelta(days=1))
    for label in variants:
        yield from in_role(vocabulary, label, PREFERRED)
        if label.nomen and old:
            yield Change(None, (label.form[0], _VALIDITY, Literal(f"{today}/..").term, label.form[3]), label.form)
    styles = {bool(label.nomen) for label in old} or set(naming_styles(vocabulary, node))
    for as_nomen in sorted(styles - {bool(label.nomen) for label in variants}):
        validity = f"{today}/.." if old else ""
        names = adding_name(vocabulary, node, new, PREFERRED, as_nomen=as_nomen, graph=first[3], validity=validity)
        yield from (Change(None, statement, cause=old[0].link if old else first) for statement in names)
    for statement in vocabulary.statements.of(node):  # a copy for tools that know no SKOS
        if statement[1] == _RDFS_LABEL and any(statement[2] == label.string for label in old):
            yield from vocabulary.statements.replacing(statement, (node, _RDFS_LABEL, new.term, statement[3]))


def _with_validity(vocabulary: EditedVocabulary, label: StatedLabel, end: datetime.date) -> Iterator[Change]:
    """End a nomen's time of validity (FRSAD §4.2.9). One that has ended already stays as it is."""
    nomen, _, _, graph = label.form
    stated = [one for one in vocabulary.statements.of(nomen) if one[1] == _VALIDITY and is_literal(one[2])]
    if not stated:
        yield Change(None, (nomen, _VALIDITY, Literal(f"../{end}").term, graph), cause=label.form)
    for statement in stated:
        start, slash, rest = Literal.of(statement[2]).text.partition("/")
        if slash and rest in ("", ".."):
            period = Literal(f"{start}/{max(start, str(end))}")
            yield Change(statement, (nomen, _VALIDITY, period.term, statement[3]))


def as_plain_titles(vocabulary: EditedVocabulary, node: Term) -> Iterator[Change]:
    """Turn a term's plain preferred labels into ``rdfs:label``, as some files do for deprecated terms."""
    for label in labels_of(vocabulary, node, "skos:prefLabel"):
        yield from vocabulary.statements.replacing(label.link, (node, term("rdfs:label"), *label.link[2:]))
