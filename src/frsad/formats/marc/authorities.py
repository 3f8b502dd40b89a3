"""An authority record as a thema with its nomens."""

from collections.abc import Container
from dataclasses import replace
from functools import cache
from typing import Any

from frsad.formats.marc import attributes, fields, relationships, schemes
from frsad.formats.marc.conversion import ADMINISTRATIVE, CONCEPT, IDENTIFIER, TYPE, Conversion
from frsad.formats.marc.fields import FieldHeading
from frsad.formats.marc.identities import identify
from frsad.formats.marc.kept import RecordFacts
from frsad.formats.marc.links import Fallback, HeadingUse, PendingLink, identifiers_in, things_in
from frsad.formats.marc.records import Field, Record
from frsad.formats.marc.successors import successors_in
from frsad.formats.recorder import iri, literal
from frsad.rdf.prefixes import term, terms
from frsad.rdf.terms import Term, is_iri

_PREFERRED, _VARIANT, _HIDDEN, _APPELLATION = terms("skosxl:prefLabel skosxl:altLabel skosxl:hiddenLabel frsad:P2003")
_THEMA_TYPE, _SCHEME, _SCRIPT, _NOMEN_FORM, _STATUS = terms(
    "frsad:P3001 frsad:P3004 frsad:P3008 frsad:P3010 frsad:P3013"
)
_FOCUS, _REPLACED_BY, _ARRAY = terms("foaf:focus dcterms:isReplacedBy isothes:ThesaurusArray")
_NONPUBLIC_NOTE, _NONPUBLIC_LINK = terms("frsadx:nonpublicNote frsadx:nonpublicLink")
_ADMINISTRATIVE = ADMINISTRATIVE | {"010": "az", "016": "az2", "035": "az", "040": "bef"}
_GND_TYPES = {
    "p": "person",
    "n": "person",
    "b": "corporate body",
    "f": "meeting",
    "u": "work",
    "g": "place",
    "s": "topic",
}
_LETTERS = "abcdefghijklmnopqrstuvxyz"  # $w is a code or a number
_TYPES = {
    "00": "person",
    "10": "corporate body",
    "11": "meeting",
    "30": "work",
    "47": "event",
    "48": "period",
    "50": "topic",
    "51": "place",
    "55": "genre or form",
    "62": "medium of performance",
    **dict.fromkeys(("80", "81", "82", "85"), "subdivision"),
}
_CLASSES = {"person": "rdac:C10004", "family": "rdac:C10008", "corporate body": "rdac:C10005", "meeting": "rdac:C10005"}
_NOTES = {
    tag: term(curie)
    for curie, tags in {
        "skos:note": "260 360 663 664 666 678",
        "skos:historyNote": "665 688",
        "frsadx:nonpublicNote": "667",
        "skos:editorialNote": "675",
        "dcterms:source": "670",
        "skos:definition": "677",
        "skos:scopeNote": "680",
        "skos:example": "681",
        "skos:changeNote": "682",
    }.items()
    for tag in tags.split()
}
_LEADS = {"675": "Not found in: "}
_CLASS_NUMBERS = {"050": "lcc", "053": "lcc", "055": "lcc", "060": "nlm", "065": "", "070": "nal"}
_CLASS_NUMBERS |= {"080": "udc", "082": "ddc", "083": "ddc", "086": "", "087": ""}
_RULES = {"a": "earlier rules", "b": "AACR 1", "c": "AACR 2", "d": "AACR 2 compatible"}  # 008/10
_LEVELS = {  # of establishment, 008/33
    "a": term("frsadx:Accepted"),
    "b": literal("memorandum", "en"),
    "c": literal("provisional", "en"),
    "d": literal("preliminary", "en"),
}
_NAMES = ("00", "10", "11", "30")


# Position 09 of 008: the records whose heading is not to be used.
UNUSABLE = {**dict.fromkeys("bcg", literal("reference only", "en")), "e": literal("node label", "en")}

Used = Container[str] | None  # the codes of the subfields that a mapping has used, if it has mapped the field


@cache
def _with_heading(kind: str, codes: str) -> frozenset[str]:
    return fields.heading_codes(kind) | set(codes)


def type_of_thema(record: Record) -> str:
    """Tell what an authority record is for.

    A name with a title is a work, and anything with a subdivision is a topic, unless the GND's 075 says otherwise.
    """
    main = record.heading_field or Field("1__")
    kind = main.tag[1:]
    is_family = main.indicator1 == "3"
    if record.get("075"):
        codes = [field.get("b") for field in record.get_fields("075") if field.get("2") == "gndgen"]
        if codes and (stated := _GND_TYPES.get(codes[0] or "")):
            return "family" if stated == "person" and is_family else stated
    kind_of_record = record.control("008")[9:10]
    if kind_of_record == "e":  # a node label
        return ""
    if kind_of_record == "g":
        return "subdivision"
    if kind < "80" and any(code in fields.SUBDIVISIONS and value.strip() for code, value in main.subfields[1:]):
        return "topic"
    if kind in _NAMES and main.get("t"):
        return "work"
    return "family" if kind == "00" and is_family else _TYPES.get(kind, "")


class AuthorityRecord:
    """Each method that maps a field returns the codes of the subfields that it has used, or ``None`` for none."""

    def __init__(self, conversion: Conversion, record: Record) -> None:
        self._conversion = conversion
        self._add = conversion.add
        self._record = record
        self._main = record.heading_field or Field("1__")  # a deleted record may have lost its heading
        self._fixed = record.control("008")
        self._heading = fields.heading(self._main, record.is_punctuated)
        self._identity = identify(conversion, record, self._main.tag + self._heading.text)
        self.node = self._identity.node
        scheme = self._identity.scheme
        self._thesaurus = scheme.thesaurus
        edition = schemes.source(scheme.code)[1] if "/" in scheme.code else ""
        self._language = edition or conversion.language(record, scheme.language)
        self._is_retired = record.is_deleted or self._fixed[9:10] in ("b", "c")
        self._type = type_of_thema(record)

    def facts(self) -> RecordFacts:
        return RecordFacts(is_minted=self._identity.is_minted, thesaurus=self._thesaurus, language=self._language)

    def convert(self) -> None:
        self._describe_record()
        for field in self._record.fields:
            used: Used
            if field is self._main:
                used = _with_heading(self._heading.kind, self._describe_heading())
            elif field.tag in _ADMINISTRATIVE:
                used = _ADMINISTRATIVE[field.tag]
            else:
                self._conversion.at(field)
                used = self._other_script(field) if field.tag == "880" else self._map_field(field)
            self._conversion.count_unmapped(field, used)

    def _map_field(self, field: Field) -> Used:
        tag = field.tag
        if tag in _NOTES:
            return self._note(field)
        if tag == "856":
            return self._location(field)
        if tag == "548" and (dates := attributes.gnd_dates(field)):
            return self._dates(field, dates)
        if tag[0] in "457" and tag[1:] in _TYPES:
            mapping = {"4": self._variant, "5": self._see_also, "7": self._counterpart}[tag[0]]
            used = mapping(field, fields.heading(field, self._record.is_punctuated))
            return None if used is None else _with_heading(tag[1:], used)
        if tag in attributes.TAGS:
            return attributes.describe(self._conversion, self.node, self._type, field)
        if tag == "075" and field.get("2") == "gndgen":
            return "b2"
        if tag in _CLASS_NUMBERS:
            return self._class_number(field)
        return self._other_identifier(field) if tag == "024" else None

    def _other_script(self, field: Field) -> Used:
        """Map an 880. The heading in another script is one more name, but a link is made only once."""
        linked, is_paired = fields.as_linked_field(field)
        if linked.tag[0] == "1":
            linked.tag = "4" + linked.tag[1:]
        if linked.tag == "880" or (linked.tag[0] == "5" and is_paired):
            return None
        return self._map_field(linked)

    def _describe_record(self) -> None:
        conversion = self._conversion
        scheme = self._identity.scheme
        conversion.at(self._main)
        is_node_label = self._fixed[9:10] == "e"
        if is_node_label:
            conversion.register.node_labels.add(self.node)
        kind = _ARRAY if is_node_label else CONCEPT
        conversion.in_scheme(self.node, scheme.node, scheme.code, scheme.title, scheme.language, kind)
        if scheme.language:
            conversion.prefixes[scheme.code] = scheme.namespace
        conversion.add_dates(self.node, self._record)
        if self._is_retired:
            conversion.retire(self.node)
        if self._identity.number:
            self._add(self.node, IDENTIFIER, literal(self._identity.number))
        if self._type:
            self._add(self.node, _THEMA_TYPE, literal(self._type, "en"))
        if self._type in _CLASSES:
            self._add(self.node, TYPE, term(_CLASSES[self._type]))

    def _describe_heading(self) -> str:
        if not self._heading.parts:
            return ""
        self._conversion.at(self._main)
        nomen, used = self._nomen(_PREFERRED, self._main, self._heading, self._language)
        if status := UNUSABLE.get(self._fixed[9:10]):
            use = HeadingUse.UNUSABLE
        elif self._is_retired:
            use = HeadingUse.RETIRED
        else:
            use = HeadingUse.ESTABLISHED
            status = _LEVELS.get(self._fixed[33:34])
        self._register(self._heading, self._main, use)
        if status:
            self._add(nomen, _STATUS, status)
        source = self._record.get("040") or Field("040")
        for rules in source.get_subfields("e") or filter(None, [_RULES.get(self._fixed[10:11])]):
            self._add(nomen, term("frsadx:usesRules"), literal(rules))
        for thing in things_in(self._main):
            self._add(self.node, _FOCUS, thing)
        if self._type == "person":
            dates = [attributes.gnd_dates(field) or field for field in self._record.get_fields("046", "548")]
            attributes.describe_name(self._conversion, self.node, self._main, dates)
        return used + "1"

    def _nomen(self, predicate: Term, field: Field, heading: FieldHeading, language: str) -> tuple[Term, str]:
        """Add a nomen with the language and script that its field states. Also return the codes that this uses up."""
        stated = fields.stated_in(field)
        language = fields.language_tag(stated.language) or language
        nomen = self._conversion.nomen(self.node, predicate, heading.parts, language)
        if stated.script:
            self._add(nomen, _SCRIPT, literal(stated.script.title()))
        says_no_more = any(stated) and sum(map(bool, stated)) == len(field.get_subfields("7", "9"))
        return nomen, "79" if says_no_more else ""

    def _register(self, heading: FieldHeading, field: Field, use: HeadingUse) -> None:
        register = self._conversion.register
        register.add_heading(self.node, heading, self._thesaurus, use)
        if without_article := fields.filing_form(heading, field.indicator2):
            register.add_heading(self.node, without_article, self._thesaurus, use)

    def _link(self, predicates: tuple[Term, ...], heading: FieldHeading, **details: Any) -> None:
        """Add a link. Unless ``details`` say otherwise, it stays within the record's language and thesaurus."""
        details = {"language": self._language, "thesaurus": self._thesaurus} | details
        self._conversion.link(PendingLink(self.node, predicates, heading, **details))

    def _dates(self, field: Field, dates: Field) -> Used:
        """Map a 548. The GND gives a life both in years and in days, and the days are kept."""
        has_days = any("datx" in other.get_subfields("4") for other in self._record.get_fields("548"))
        if has_days and "datl" in field.get_subfields("4"):
            return "a4wi"
        return "a4wi" if attributes.describe(self._conversion, self.node, self._type, dates) else None

    def _variant(self, field: Field, heading: FieldHeading) -> str | None:
        if not heading.parts:
            return None
        control = (field.get("w") or "").lower()
        # A variant in another script is in another language, and the record does not say which.
        is_foreign = self._language and fields.is_latin(heading.text) != fields.is_latin(self._heading.text)
        predicate = _HIDDEN if control[3:4] in ("a", "b", "c", "d") else _VARIANT  # the reference is not to be shown
        nomen, used = self._nomen(predicate, field, heading, "und" if is_foreign else self._language)
        self._register(heading, field, HeadingUse.RETIRED if self._is_retired else HeadingUse.VARIANT)
        is_acronym = control[:1] == "d" or "abku" in field.get_subfields("4")
        if is_acronym:
            self._add(nomen, _NOMEN_FORM, literal("acronym", "en"))
            used += "4"
        if control[2:3] in ("a", "e", "o"):  # it was once the heading
            self._add(nomen, _STATUS, term("frsadx:Obsolete"))
        phrase = fields.clean(field.get("i") or "").rstrip(" :")
        if phrase and not is_acronym:
            self._add(nomen, _NOMEN_FORM, literal(phrase, self._language))
        self._conversion.counts["4XX"] += 1
        return used + "wi"

    def _see_also(self, field: Field, heading: FieldHeading) -> str | None:
        identifiers = identifiers_in(field, self._thesaurus)
        if not (heading.parts or identifiers):
            return None
        if self._identity.agency:
            prefix = f"#({self._identity.agency})"
            numbers = [number.removeprefix(prefix) for number in identifiers if number.startswith(prefix)]
            identifiers += map(self._conversion.minter.iri, numbers)
        predicates, is_understood = relationships.of_tracing(field)
        # The codes b, c and d hide the reference too, but only because a note of the record shows it instead.
        is_public = (field.get("w") or "")[3:4].lower() != "a"
        if not is_public:
            predicates += (_NONPUBLIC_LINK,)
        self._link(predicates, heading, identifiers=identifiers, things=things_in(field))
        self._conversion.counts["5XX"] += 1
        if predicates[0] in relationships.UPWARD:
            self._conversion.counts["broader"] += 1
        if is_understood:
            return "01wi4"
        if phrase := fields.clean(" ".join(field.get_subfields("i"))).rstrip(" :"):
            self._add_texts(term("skos:note") if is_public else _NONPUBLIC_NOTE, [f"{phrase}: {heading.text}"])
        return "01wi"

    def _counterpart(self, field: Field, heading: FieldHeading) -> str | None:
        """Map a 7XX: this thema in another language, its successor, or else its counterpart in another scheme."""
        if field.tag[1] == "8" and heading.parts:
            nomen = self._conversion.nomen(self.node, _APPELLATION, heading.parts, self._language)
            self._add(nomen, _NOMEN_FORM, literal("subdivision", "en"))
            return "w2"
        thesaurus, language = thesaurus_of(field)
        identifiers = identifiers_in(field, thesaurus)
        if heading.parts and is_translation(field, self.node, self._thesaurus):
            stated = fields.language_tag(fields.stated_in(field).language) or language
            predicate = _VARIANT if stated in ("", self._language) else _PREFERRED
            self._conversion.register.add_heading(self.node, heading, self._thesaurus)
            return "024iw" + self._nomen(predicate, field, heading, language)[1]
        if self._is_retired and thesaurus == self._thesaurus != "" and (heading.parts or identifiers):
            self._link((_REPLACED_BY,), heading, identifiers=identifiers)
            return "02w"
        return self._in_other_scheme(field, heading, thesaurus, language, _APPELLATION)

    def _class_number(self, field: Field) -> Used:
        """Map a class number. In 053, 065, 083 and 087, $b ends a span; in the others it is an item number."""
        separator = "-" if field.tag in ("053", "065", "083", "087") else " "
        number = separator.join(map(fields.clean, field.get_subfields("a", "b")))
        used = "ab014"
        if field.tag == "083":
            used += "z"
            if number and (table := field.get("z")):
                number = f"T{table}--{number}"
        scheme = _CLASS_NUMBERS[field.tag]
        if not scheme:
            scheme = field.get("2") or ""
            used += "2"
        heading = FieldHeading([number] if number else [], "")
        return used if self._in_other_scheme(field, heading, scheme, "", IDENTIFIER) else None

    def _in_other_scheme(
        self, field: Field, heading: FieldHeading, scheme: str, language: str, naming: Term
    ) -> str | None:
        """Add a mapping. An equivalent heading also becomes a nomen of this thema, under the predicate ``naming``."""
        mapping = relationships.of_mapping(field)
        identifiers = identifiers_in(field, scheme)
        targets = [target for target in dict.fromkeys(filter(is_iri, identifiers)) if target != self.node]
        if not targets and not heading.parts:
            return None
        used = "024wi" if field.get("4") else "024w"
        for target in targets:
            self._add(self.node, mapping, target)
        if heading.parts and mapping in relationships.EQUIVALENT:
            nomen, stated = self._nomen(naming, field, heading, language)
            used += stated + "1"
            if scheme:
                self._add(nomen, _SCHEME, literal(scheme))
            for thing in things_in(field):
                self._add(self.node, _FOCUS, thing)
            if not targets and heading.kind and scheme != self._thesaurus:
                self._link(
                    (mapping,),
                    heading,
                    language="",
                    thesaurus=scheme,
                    identifiers=identifiers,
                    fallback=Fallback.NOTHING,
                )
        elif not targets:
            self._link((mapping,), heading, language=language, thesaurus=scheme, identifiers=identifiers)
        return used

    def _other_identifier(self, field: Field) -> Used:
        """Map a 024, in which $0 is another record of the same thing, and $1 the thing itself."""
        used = ""
        for thing in things_in(field):
            self._add(self.node, _FOCUS, thing)
            used = "12"
        for code, value in field.subfields:
            target = schemes.identifier(value) if code == "0" or value.startswith("http") else ""
            if code in "a0" and target.startswith("<"):
                if target != self.node:
                    predicate = "rdfs:seeAlso" if schemes.is_web_page(target) else "skos:exactMatch"
                    self._add(self.node, term(predicate), target)
            elif code == "a" and (number := fields.clean(value)):
                if number != self._identity.number:
                    nomen = self._conversion.nomen(self.node, IDENTIFIER, [number])
                    self._add(nomen, _SCHEME, literal(field.get("2") or "unspecified"))
            else:
                continue
            used += code + "2"
        return used or None

    def _note(self, field: Field) -> Used:
        """Map a note. In 667 to 688, $x is not for the public."""
        public = field
        if field.tag >= "667" and field.get("x"):
            public = replace(field, subfields=[subfield for subfield in field.subfields if subfield[0] != "x"])
            self._add_texts(_NONPUBLIC_NOTE, field.get_subfields("x"))
        language = fields.language_tag(fields.stated_in(field).language)
        used = _LETTERS + "7" if language else _LETTERS
        if text := fields.note(public):
            self._add(
                self.node, _NOTES[field.tag], literal(_LEADS.get(field.tag, "") + text, language or self._language)
            )
        if field.tag == "682" or (field.tag in ("260", "664") and self._is_retired):
            self._successors(field)
            return used + "0"
        return used if text or public is not field else None

    def _location(self, field: Field) -> Used:
        """Map an 856, which has addresses on the web, a public note in $z and a non-public one in $x."""
        for value in field.get_subfields("u"):
            if address := iri(value.strip()):
                self._add(self.node, term("rdfs:seeAlso"), address)
        self._add_texts(term("skos:note"), field.get_subfields("z"))
        self._add_texts(_NONPUBLIC_NOTE, field.get_subfields("x"))
        return "uxz"

    def _add_texts(self, predicate: Term, values: list[str]) -> None:
        for text in filter(None, map(fields.clean, values)):
            self._add(self.node, predicate, literal(text, self._language))

    def _successors(self, field: Field) -> None:
        successors = successors_in(field)
        # A reference's $a may be only an example. But dropping one of several would make a split look like a change.
        is_named_anyway = field.tag == "682" or len(successors) > 1
        for successor in successors:
            parts = fields.split_subdivisions(successor.heading) if successor.heading else []
            self._link(
                (_REPLACED_BY,),
                FieldHeading(parts, self._heading.kind),
                identifiers=schemes.identifiers(successor.identifier, self._thesaurus) if successor.identifier else [],
                fallback=Fallback.BLANK_NODE if is_named_anyway else Fallback.NOTHING,
            )


def thesaurus_of(field: Field) -> tuple[str, str]:
    """Return the code of the thesaurus that a field names in its second indicator or $2, and its edition's language."""
    return schemes.source(schemes.BY_INDICATOR.get(field.indicator2) or field.get("2") or "")


def is_translation(field: Field, node: Term, own_thesaurus: str) -> bool:
    """Tell whether a 7XX gives its own record's heading in another language."""
    thesaurus, language = thesaurus_of(field)
    identifiers = identifiers_in(field, thesaurus)
    if node in identifiers:
        return True
    return bool(language) and thesaurus == own_thesaurus != "" and not any(map(is_iri, identifiers))
