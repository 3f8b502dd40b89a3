"""An authority record as a thema with its nomens."""

from frsad.formats.marc import fields, persons, relationships, schemes
from frsad.formats.marc.conversion import ADMINISTRATIVE, IDENTIFIER, TYPE, Conversion
from frsad.formats.marc.fields import Heading
from frsad.formats.marc.identities import identify
from frsad.formats.marc.links import Fallback, identifiers_in
from frsad.formats.marc.records import Field, Record
from frsad.formats.recorder import iri, literal
from frsad.rdf.prefixes import term, terms
from frsad.rdf.terms import Term, is_iri

_PREFERRED, _VARIANT, _APPELLATION = terms("skosxl:prefLabel skosxl:altLabel frsad:P2003")
_THEMA_TYPE, _SCHEME, _NOMEN_FORM, _STATUS = terms("frsad:P3001 frsad:P3004 frsad:P3010 frsad:P3013")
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
        "skos:editorialNote": "667 675",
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


class AuthorityRecord:
    def __init__(self, conversion: Conversion, record: Record, main: Field) -> None:
        self._to, self._record, self._main = conversion, record, main
        self._is_punctuated = record.leader[18] not in "cn"
        self._fixed = fields.control(record, "008")
        self._heading = fields.heading(main, self._is_punctuated)
        self._identity = identity = identify(conversion, record, main.tag + self._heading.text, self._fixed)
        self._node, self._thesaurus = identity.node, identity.scheme.thesaurus
        self._language = conversion.language(record, identity.scheme.language)

    def convert(self) -> None:
        to, used = self._to, self._describe()
        for field in self._record.fields:
            tag = field.tag
            if tag in ADMINISTRATIVE or field is self._main or tag in used:
                continue
            to.at(field)
            if tag in _NOTES:
                is_mapped = self._note(field)
            elif tag[0] in "457" and tag[1:] in _TYPES:
                mapping = self._variant if tag[0] == "4" else self._see_also if tag[0] == "5" else self._counterpart
                is_mapped = mapping(field, fields.heading(field, self._is_punctuated))
            else:
                is_mapped = self._class_number(field) if tag in _CLASS_NUMBERS else tag == "024" and self._number(field)
            if not is_mapped:
                to.unmapped[tag] += 1

    def _describe(self) -> tuple[str, ...]:
        """Returns the tags of the further fields that it has used."""
        to, node, record, scheme = self._to, self._node, self._record, self._identity.scheme
        to.at(self._main)
        to.in_scheme(node, scheme.node, scheme.code, scheme.title, scheme.language)
        if scheme.language:
            to.prefixes[scheme.code] = scheme.namespace
        to.history(node, record, self._fixed, fields.control(record, "005"))
        if self._identity.number:
            to.add(node, IDENTIFIER, literal(self._identity.number))
        nomen = to.nomen(node, _PREFERRED, self._heading.parts, self._language)
        to.register.name(node, self._heading, self._thesaurus)
        is_reference = self._fixed[9:10] in ("b", "c")
        if status := literal("reference only", "en") if is_reference else _LEVELS.get(self._fixed[33:34]):
            to.add(nomen, _STATUS, status)
        source = record.get("040")
        for rules in (source and source.get_subfields("e")) or filter(None, [_RULES.get(self._fixed[10:11])]):
            to.add(nomen, term("frsadx:usesRules"), literal(rules))
        if kind := self._type():
            to.add(node, _THEMA_TYPE, literal(kind, "en"))
        if kind in _CLASSES:
            to.add(node, TYPE, term(_CLASSES[kind]))
        return persons.describe(to, node, record, self._main) if kind == "person" else ()

    def _type(self) -> str:
        """Gives the type of thema. A name with a title is a work, and anything with a subdivision is a topic."""
        kind = self._heading.kind
        if len(self._heading.parts) > 1 and kind < "80":
            return "topic"
        if kind in _NAMES and self._main.get("t"):
            return "work"
        return "family" if kind == "00" and self._main.indicator1 == "3" else _TYPES.get(kind, "")

    def _variant(self, field: Field, heading: Heading) -> bool:
        if not heading.parts:
            return False
        to, control = self._to, field.get("w") or ""
        # A variant in another script is in another language, and the record does not say which.
        is_foreign = self._language and fields.is_latin(heading.text) != fields.is_latin(self._heading.text)
        nomen = to.nomen(self._node, _VARIANT, heading.parts, "und" if is_foreign else self._language)
        to.register.name(self._node, heading, self._thesaurus, is_variant=True)
        if control[:1] == "d" or "abku" in field.get_subfields("4"):
            to.add(nomen, _NOMEN_FORM, literal("acronym", "en"))
        if control[2:3] in ("a", "e", "o"):  # it was once the heading
            to.add(nomen, _STATUS, term("frsadx:Obsolete"))
        to.counts["4XX"] += 1
        return True

    def _see_also(self, field: Field, heading: Heading) -> bool:
        to, identifiers = self._to, identifiers_in(field)
        predicates = relationships.of_tracing(field)
        if not predicates or not (heading.parts or identifiers):
            return False
        if self._identity.agency:
            prefix = f"#({self._identity.agency})"
            identifiers += [to.minter.iri(n.removeprefix(prefix)) for n in identifiers if n.startswith(prefix)]
        to.link(self._node, predicates, heading, self._language, self._thesaurus, identifiers)
        to.counts["5XX"] += 1
        to.counts["broader"] += predicates[0] in relationships.UPWARD
        if field.get("i") and predicates == (term("skos:related"),):
            to.unmapped[f"{field.tag} $i"] += 1
        return True

    def _counterpart(self, field: Field, heading: Heading) -> bool:
        """A 7XX gives a mapping where it identifies its target, and else this thema's name in another scheme."""
        thesaurus = schemes.BY_INDICATOR.get(field.indicator2) or field.get("2") or ""
        if field.tag[1] == "8" and heading.parts:
            nomen = self._to.nomen(self._node, _APPELLATION, heading.parts, self._language)
            self._to.add(nomen, _NOMEN_FORM, literal("subdivision", "en"))
            return True
        return self._elsewhere(field, heading, thesaurus, _APPELLATION)

    def _class_number(self, field: Field) -> bool:
        """In 053, 065, 083 and 087, $b ends a span; in the others it is an item number."""
        is_span = field.tag in ("053", "065", "083", "087")
        number = ("-" if is_span else " ").join(map(fields.clean, field.get_subfields("a", "b")))
        if number and (table := field.get("z")) and field.tag == "083":
            number = f"T{table}--{number}"
        scheme = _CLASS_NUMBERS[field.tag] or field.get("2") or ""
        return self._elsewhere(field, Heading([number] if number else [], ""), scheme, IDENTIFIER)

    def _elsewhere(self, field: Field, heading: Heading, scheme: str, naming: Term) -> bool:
        to, mapping = self._to, relationships.of_mapping(field)
        identifiers = identifiers_in(field)
        targets = list(dict.fromkeys(filter(is_iri, identifiers)))
        is_same = mapping in relationships.EQUIVALENT
        for target in targets:
            to.add(self._node, mapping, target)
        if heading.parts and is_same:
            nomen = to.nomen(self._node, naming, heading.parts)
            if scheme:
                to.add(nomen, _SCHEME, literal(scheme))
            if not targets and heading.kind and scheme != self._thesaurus:
                to.link(self._node, (mapping,), heading, "", scheme, identifiers, Fallback.NOTHING)
        elif heading.parts and not targets:
            to.link(self._node, (mapping,), heading, "", scheme, identifiers)
        return bool(targets or heading.parts)

    def _number(self, field: Field) -> bool:
        """Converts a field that holds a number or an identifier.

        In 024, $0 is another record of the same thing, and $1 the thing itself.
        """
        to, used = self._to, False
        for code, value in field.subfields:
            target = schemes.identifier(value) if code == "0" or value.startswith("http") else ""
            if code == "1" and (thing := iri(value.strip())):
                to.add(self._node, term("foaf:focus"), thing)
            elif code in "a0" and target.startswith("<"):
                if target != self._node:
                    to.add(self._node, term("skos:exactMatch"), target)
            elif code == "a" and (number := fields.clean(value)):
                if number != self._identity.number:
                    nomen = to.nomen(self._node, IDENTIFIER, [number])
                    to.add(nomen, _SCHEME, literal(field.get("2") or "unspecified"))
            else:
                continue
            used = True
        return used

    def _note(self, field: Field) -> bool:
        if text := fields.note(field):
            self._to.add(self._node, _NOTES[field.tag], literal(_LEADS.get(field.tag, "") + text, self._language))
        if field.tag == "682":
            self._successors(field)
        return bool(text)

    def _successors(self, field: Field) -> None:
        """Those that the note on a deleted heading gives by number, or else by heading."""
        named = [(Heading([], ""), [number]) for number in identifiers_in(field)] or [
            (Heading(fields.unterminated(fields.clean(text)).split("--"), self._heading.kind), [])
            for text in field.get_subfields("a")
        ]
        for heading, numbers in named:
            replaced = (term("dcterms:isReplacedBy"),)
            self._to.link(self._node, replaced, heading, self._language, self._thesaurus, numbers, Fallback.NOTHING)
