"""A classification record as a thema with a notation, a caption and index terms."""

import re
from collections.abc import Container
from string import ascii_lowercase
from typing import Any

from frsad.formats.marc import fields, relationships
from frsad.formats.marc.conversion import (
    ADMINISTRATIVE,
    BROADER,
    NARROWER,
    NOTATION,
    PREF_LABEL,
    RELATED,
    Conversion,
)
from frsad.formats.marc.fields import CAPTIONS, FieldHeading
from frsad.formats.marc.links import Fallback, PendingLink, identifiers_in
from frsad.formats.marc.records import Field, Record
from frsad.formats.recorder import literal
from frsad.rdf.prefixes import term
from frsad.rdf.terms import Term, is_iri

_NOTES = {
    "253": term("skos:note"),
    "353": term("skos:note"),
    "680": term("skos:scopeNote"),
    "681": term("skos:example"),
    "683": term("skos:editorialNote"),
    "684": term("skos:note"),
    "685": term("skos:historyNote"),
}
_ADMINISTRATIVE = ADMINISTRATIVE | {"040": "b", "084": "ace"}
_NUMBER_CODES = "acefhjkyz"  # of a 153
_REPLACED_BY = term("dcterms:isReplacedBy")
_INDEX_TERMS = frozenset(("700", "710", "711", "720", "730", "748", "750", "751", "753", "754"))


class ClassRecord:
    """Converts one record. If it names no scheme, it is in that of the record before it."""

    def __init__(self, conversion: Conversion, record: Record) -> None:
        self._conversion = conversion
        self._add = conversion.add
        self._record = record
        if record.get("084"):
            conversion.classification = record.subfield("084", "a"), record.subfield("084", "c")
        conversion.needs_classification |= conversion.classification is None
        self._code, self._edition = conversion.classification or ("", "")
        # Position 08 of 008 says that the number is wholly invalid, or obsolete.
        self._is_retired = record.is_deleted or record.control("008")[8:9] in ("d", "e")
        self._language = fields.language_tag(record.subfield("084", "e")) or conversion.language(record)
        self._main = record.get_fields("153")[0]
        self._notation = _numbers(self._main, "a", "c")[-1]
        self._caption = fields.clean(self._main.get("j") or "")
        self._node = conversion.settled_node or self._iri(self._notation)

    def convert(self) -> Term:
        conversion = self._conversion
        conversion.at(self._main)
        conversion.register.enter(self._node)
        conversion.in_scheme(self._node, self._iri(), self._code, f"{self._code.upper()} {self._edition}".strip())
        conversion.add_dates(self._node, self._record)
        if self._is_retired:
            conversion.retire(self._node)
        self._add(self._node, NOTATION, literal(_shown(self._notation)))
        if self._caption:
            self._add(self._node, PREF_LABEL, literal(self._caption, self._language))
        self._place_in_hierarchy()
        for field in self._record.fields:
            used: Container[str] | None
            if field is self._main:
                used = _NUMBER_CODES
            elif field.tag in _ADMINISTRATIVE:
                used = _ADMINISTRATIVE[field.tag]
            else:
                conversion.at(field)
                used = self._map_field(fields.as_linked_field(field)[0] if field.tag == "880" else field)
            conversion.count_unmapped(field, used)
        return self._node

    def _iri(self, *notation: str) -> Term:
        scheme = self._code + self._edition or "classes"
        return self._conversion.minter.iri(scheme, *(number.replace(" ", "_") for number in notation))

    def _place_in_hierarchy(self) -> None:
        """Link the class to its parent, which is given by its number, or else by the captions above."""
        scheme = self._iri()
        above = [fields.clean(text) for text in self._main.get_subfields("h", "k")]
        self._conversion.register.add_heading(self._node, FieldHeading([*above, self._caption], CAPTIONS), scheme)
        if parents := _numbers(self._main, "e", "f"):
            self._link(BROADER, parents[-1], above[-1:])
        elif above:
            parent = FieldHeading(above, CAPTIONS)
            self._conversion.link(
                PendingLink(self._node, (BROADER,), parent, language=self._language, thesaurus=scheme)
            )
        elif not self._is_retired:
            self._add(self._node, term("skos:topConceptOf"), scheme)

    def _link(self, predicate: Term, number: str, caption: list[str], **details: Any) -> None:
        details = {"language": self._language, "notation": _shown(number)} | details
        heading = FieldHeading(caption, "")
        self._conversion.link(
            PendingLink(self._node, (predicate,), heading, identifiers=[self._iri(number)], **details)
        )

    def _map_field(self, field: Field) -> Container[str] | None:
        """Map a field, and return the codes of the subfields that this has used."""
        tag = field.tag
        captions = [fields.clean(text) for text in field.get_subfields("j")[:1]]
        numbers = _numbers(field, "a", "c")
        if tag in _NOTES and (text := _note(field)):
            self._add(self._node, _NOTES[tag], literal(text, self._language))
            if tag == "253" and self._is_retired:
                for number in numbers:
                    self._link(_REPLACED_BY, number, [])
            return ascii_lowercase
        if tag in _INDEX_TERMS and (text := fields.heading(field).text):
            return self._index_term(field, text)
        if tag == "153" and captions:  # from an 880
            self._add(self._node, term("skos:altLabel"), literal(captions[0], "und" if self._language else ""))
            return _NUMBER_CODES
        if tag == "453" and numbers:  # a number that is not to be used, and leads here
            self._add(self._node, term("skos:hiddenLabel"), literal(_shown(numbers[0]), "zxx"))
            self._link(_REPLACED_BY, numbers[0], [], fallback=Fallback.RECORD_ONLY, is_backward=True)
            return "acyzw"
        if tag == "553" and numbers:
            is_new_number = self._is_retired and (field.get("w") or "")[:1] == "b"
            self._link(_REPLACED_BY if is_new_number else _tracing(field), numbers[0], captions)
            return "acjyzw"
        return None

    def _index_term(self, field: Field, text: str) -> Container[str]:
        if text != self._caption:
            self._add(self._node, term("skos:altLabel"), literal(text, self._language))
        mapping = relationships.of_mapping(field) if field.get("4") else term("skos:relatedMatch")
        used = set(fields.heading_codes(field.tag[1:]))
        for target in filter(is_iri, identifiers_in(field)):
            self._add(self._node, mapping, target)
            used.update("024")
        return used


def _shown(number: str) -> str:
    """Drop the T before a table that has a name, as LCC's have."""
    return re.sub(r"^T(?=[A-Z][^-]*--)", "", number)


def _tracing(field: Field) -> Term:
    """Return what a 553 means. One that sends a topic ($t) here, or tells of a change of number, is no hierarchy."""
    control = field.get("w") or ""
    if control[:1] in ("a", "b", "j", "k", "m"):
        return term("rdfs:seeAlso")
    if field.get("t"):
        return RELATED
    return {"g": BROADER, "h": NARROWER}.get(control[1:2], RELATED)


def has_number(field: Field) -> bool:
    return bool(_numbers(field, "a", "c"))


def _numbers(field: Field, start: str, end: str) -> list[str]:
    """Read each number or span, as T6--9835 if it is from a table, and as 093-099:01 if from one inside a class."""
    numbers: list[str] = []
    table = ""
    is_internal = False
    for code, value in field.subfields:
        value = fields.clean(value)
        if code == start and value and is_internal and numbers:
            numbers[-1] += f":{value}"
        elif code == start and value:
            numbers.append(table + value)
        elif code == end and numbers:
            numbers[-1] += f"-{value}"
        table = f"T{value}--" if code == "z" else ""
        is_internal = code == "y"
    return numbers


def _note(field: Field) -> str:
    """Return the text of a note, in which $z is the table of the number that follows it, and $c the end of a span."""
    forms = {"z": " T{}--\0", "c": "-{}", "y": ""}  # the NUL marks where no space may follow
    text = "".join(forms.get(code, " {}").format(value) for code, value in field.subfields if not code.isdigit())
    text = fields.clean(re.sub("\0 ?", "", text))
    return re.sub(r" (?=[,.;)](\s|$))", "", text)
