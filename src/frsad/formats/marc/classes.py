"""A classification record as a thema with a notation, a caption and index terms."""

import re

from frsad.formats.marc import fields, relationships
from frsad.formats.marc.conversion import ADMINISTRATIVE, BROADER, NARROWER, NOTATION, PREF_LABEL, RELATED, Conversion
from frsad.formats.marc.fields import CAPTIONS, Heading
from frsad.formats.marc.links import identifiers_in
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
_INDEX_TERMS = frozenset(("700", "710", "711", "720", "730", "748", "750", "751", "753", "754"))


class ClassRecord:
    """A record that names no scheme is in that of the record before it."""

    def __init__(self, conversion: Conversion, record: Record) -> None:
        self._to, self._record = conversion, record
        if record.get("084"):
            conversion.classification = fields.first(record, "084", "a"), fields.first(record, "084", "c")
        conversion.needs_classification |= conversion.classification is None
        self._code, self._edition = conversion.classification or ("", "")

    def convert(self, main: Field) -> None:
        to, record = self._to, self._record
        language = fields.language_tag(fields.first(record, "084", "e")) or to.language(record)
        [*_, notation], caption = _numbers(main, "a", "c"), fields.clean(main.get("j") or "")
        node = self._iri(notation)
        to.at(main)
        to.register.enter(node, to.number)
        to.in_scheme(node, self._iri(), self._code, f"{self._code.upper()} {self._edition}".strip())
        to.history(node, record, fields.control(record, "008"), fields.control(record, "005"))
        to.add(node, NOTATION, literal(notation))
        if caption:
            to.add(node, PREF_LABEL, literal(caption, language))
        self._place(node, main, caption, language)
        for field in record.fields:
            if field.tag not in ADMINISTRATIVE and field.tag != "084" and field is not main:
                to.at(field)
                if not self._other(node, field, caption, language):
                    to.unmapped[field.tag] += 1

    def _iri(self, *notation: str) -> Term:
        return self._to.minter.iri(self._code + self._edition or "classes", *(n.replace(" ", "_") for n in notation))

    def _place(self, node: Term, main: Field, caption: str, language: str) -> None:
        """Puts a class into the hierarchy. The parent is given by its number, or else by the captions above."""
        to, scheme = self._to, self._iri()
        above = [fields.clean(text) for text in main.get_subfields("h", "k")]
        to.register.name(node, Heading([*above, caption], CAPTIONS), scheme)
        if parents := _numbers(main, "e", "f"):
            heading = Heading(above[-1:], "")
            to.link(node, (BROADER,), heading, language, scheme, [self._iri(parents[-1])], notation=parents[-1])
        elif above:
            to.link(node, (BROADER,), Heading(above, CAPTIONS), language, scheme, [])
        else:
            to.add(node, term("skos:topConceptOf"), scheme)

    def _other(self, node: Term, field: Field, caption: str, language: str) -> bool:
        to = self._to
        if field.tag in _NOTES and (text := _note(field)):
            to.add(node, _NOTES[field.tag], literal(text, language))
        elif field.tag in _INDEX_TERMS and (text := fields.heading(field).text):
            if text != caption:
                to.add(node, term("skos:altLabel"), literal(text, language))
            mapping = relationships.of_mapping(field) if field.get("4") else term("skos:relatedMatch")
            for target in filter(is_iri, identifiers_in(field)):
                to.add(node, mapping, target)
        elif field.tag == "553" and (numbers := _numbers(field, "a", "c")):
            heading = Heading([fields.clean(text) for text in field.get_subfields("j")[:1]], "")
            to.link(node, (_tracing(field),), heading, language, None, [self._iri(numbers[0])], notation=numbers[0])
        else:
            return False
        return True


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
