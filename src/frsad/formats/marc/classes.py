"""A classification record as a thema with a notation, a caption and index terms."""

import re
from collections.abc import Container
from string import ascii_lowercase

from frsad.formats.marc import fields, relationships
from frsad.formats.marc.conversion import (
    ADMINISTRATIVE,
    BROADER,
    NARROWER,
    NOTATION,
    PREF_LABEL,
    RELATED,
    RETIRED,
    Conversion,
)
from frsad.formats.marc.fields import CAPTIONS, Heading
from frsad.formats.marc.links import Fallback, PendingLink, identifiers_in
from frsad.formats.marc.records import Field, Record
from frsad.formats.recorder import literal
from frsad.rdf.prefixes import term, terms
from frsad.rdf.terms import Term, is_iri

_NOTES = dict(
    zip(
        ("253", "353", "680", "681", "683", "684", "685"),
        terms("skos:note skos:note skos:scopeNote skos:example skos:editorialNote skos:note skos:historyNote"),
        strict=True,
    )
)
_ADMINISTRATIVE = ADMINISTRATIVE | {"040": "b", "084": "ace"}
_REPLACED_BY = term("dcterms:isReplacedBy")
_INDEX_TERMS = frozenset(("700", "710", "711", "720", "730", "748", "750", "751", "753", "754"))


class ClassRecord:
    """A record that names no scheme is in that of the record before it."""

    def __init__(self, conversion: Conversion, record: Record) -> None:
        self._to, self._record = conversion, record
        if record.get("084"):
            conversion.classification = fields.first(record, "084", "a"), fields.first(record, "084", "c")
        conversion.needs_classification |= conversion.classification is None
        self._code, self._edition = conversion.classification or ("", "")
        # Position 08 of 008 says that the number is wholly invalid, or obsolete.
        self._is_retired = record.leader[5] in RETIRED or fields.control(record, "008")[8:9] in ("d", "e")

    def convert(self, main: Field) -> None:
        to, record = self._to, self._record
        language = fields.language_tag(fields.first(record, "084", "e")) or to.language(record)
        [*_, notation], caption = _numbers(main, "a", "c"), fields.clean(main.get("j") or "")
        node = self._iri(notation)
        to.at(main)
        to.register.enter(node, to.number)
        to.in_scheme(node, self._iri(), self._code, f"{self._code.upper()} {self._edition}".strip())
        to.history(node, fields.control(record, "008"), fields.control(record, "005"))
        if self._is_retired:
            to.retire(node)
        to.add(node, NOTATION, literal(_shown(notation)))
        if caption:
            to.add(node, PREF_LABEL, literal(caption, language))
        self._place(node, main, caption, language)
        for field in record.fields:
            if field is main or field.tag in _ADMINISTRATIVE:
                to.account(field, "acefhjkyz" if field is main else _ADMINISTRATIVE[field.tag])
            else:
                to.at(field)
                twin = fields.twin_of(field)[0] if field.tag == "880" else field
                to.account(field, self._other(node, twin, caption, language))

    def _iri(self, *notation: str) -> Term:
        return self._to.minter.iri(self._code + self._edition or "classes", *(n.replace(" ", "_") for n in notation))

    def _place(self, node: Term, main: Field, caption: str, language: str) -> None:
        """Puts a class into the hierarchy. The parent is given by its number, or else by the captions above."""
        to, scheme = self._to, self._iri()
        above = [fields.clean(text) for text in main.get_subfields("h", "k")]
        to.register.name(node, Heading([*above, caption], CAPTIONS), scheme)
        if parents := _numbers(main, "e", "f"):
            self._link(node, BROADER, parents[-1], above[-1:], language)
        elif above:
            to.link(PendingLink(node, (BROADER,), Heading(above, CAPTIONS), language, scheme, []))
        elif not self._is_retired:
            to.add(node, term("skos:topConceptOf"), scheme)

    def _link(self, node: Term, predicate: Term, number: str, caption: list[str], language: str) -> None:
        numbers, heading = [self._iri(number)], Heading(caption, "")
        self._to.link(PendingLink(node, (predicate,), heading, language, None, numbers, notation=_shown(number)))

    def _other(self, node: Term, field: Field, caption: str, language: str) -> Container[str] | None:
        """Returns the codes of the subfields that it has used."""
        to, tag = self._to, field.tag
        captions = [fields.clean(text) for text in field.get_subfields("j")[:1]]
        if tag in _NOTES and (text := _note(field)):
            to.add(node, _NOTES[tag], literal(text, language))
            for number in _numbers(field, "a", "c") if tag == "253" and self._is_retired else ():
                self._link(node, _REPLACED_BY, number, [], language)
            return ascii_lowercase
        if tag in _INDEX_TERMS and (text := fields.heading(field).text):
            if text != caption:
                to.add(node, term("skos:altLabel"), literal(text, language))
            mapping = relationships.of_mapping(field) if field.get("4") else term("skos:relatedMatch")
            targets = [*filter(is_iri, identifiers_in(field))]
            for target in targets:
                to.add(node, mapping, target)
            return fields.heading_codes(tag[1:]) | set("024" * bool(targets))
        if tag == "153" and captions:  # from an 880
            to.add(node, term("skos:altLabel"), literal(captions[0], language and "und"))
            return "acefhjkyz"
        if tag not in ("453", "553") or not (numbers := _numbers(field, "a", "c")):
            return None
        if tag == "453":  # a number that is not to be used, and leads here
            to.add(node, term("skos:hiddenLabel"), literal(_shown(numbers[0]), "zxx"))
            old = [self._iri(numbers[0])]
            to.link(
                PendingLink(
                    node, (_REPLACED_BY,), Heading([], ""), "", None, old, Fallback.RECORD_ONLY, is_backward=True
                )
            )
            return "acyzw"
        is_new_number = self._is_retired and (field.get("w") or "")[:1] == "b"
        self._link(node, _REPLACED_BY if is_new_number else _tracing(field), numbers[0], captions, language)
        return "acjyzw"


def _shown(number: str) -> str:
    """A table that has a name, as LCC's have, needs no T before it."""
    return re.sub(r"^T(?=[A-Z][^-]*--)", "", number)


def _tracing(field: Field) -> Term:
    """A reference that sends one topic ($t) here, or tells of a change of number, does not relate the two classes."""
    control = field.get("w") or ""
    if control[:1] in ("a", "b", "j", "k", "m"):
        return term("rdfs:seeAlso")
    return RELATED if field.get("t") else {"g": BROADER, "h": NARROWER}.get(control[1:2], RELATED)


def has_number(field: Field) -> bool:
    return bool(_numbers(field, "a", "c"))


def _numbers(field: Field, start: str, end: str) -> list[str]:
    """Each number or span, as T6--9835 if it is from a table, and as 093-099:01 if from one inside a class."""
    numbers: list[str] = []
    table, is_internal = "", False
    for code, value in field.subfields:
        value = fields.clean(value)
        if code == start and value:
            numbers.append(f"{numbers.pop()}:{value}" if is_internal and numbers else table + value)
        elif code == end and numbers:
            numbers[-1] += f"-{value}"
        table, is_internal = f"T{value}--" if code == "z" else "", code == "y"
    return numbers


def _note(field: Field) -> str:
    """Converts a note. In a note, $z is the table of the number that follows it, and $c the end of a span."""
    forms = {"z": " T{}--\0", "c": "-{}", "y": ""}
    text = "".join(forms.get(code, " {}").format(value) for code, value in field.subfields if not code.isdigit())
    return re.sub(r" (?=[,.;)](\s|$))", "", fields.clean(re.sub("\0 ?", "", text)))
