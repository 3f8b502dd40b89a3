"""An authority record as a thema with its nomens."""

from collections.abc import Container
from dataclasses import replace
from functools import cache

from frsad.formats.marc import attributes, fields, keys, relationships, schemes
from frsad.formats.marc.conversion import ADMINISTRATIVE, CONCEPT, IDENTIFIER, RETIRED, TYPE, Conversion
from frsad.formats.marc.fields import Heading
from frsad.formats.marc.identities import identify
from frsad.formats.marc.links import Fallback, HeadingUse, PendingLink, identifiers_in, things_in
from frsad.formats.marc.records import Field, Record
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
_UNUSABLE = {**dict.fromkeys("bcg", literal("reference only", "en")), "e": literal("node label", "en")}

Used = Container[str] | None  # the codes of the subfields that a mapping has used, if it has mapped the field


@cache
def _with_heading(kind: str, codes: str) -> frozenset[str]:
    return fields.heading_codes(kind) | set(codes)


class AuthorityRecord:
    def __init__(self, conversion: Conversion, record: Record, main: Field) -> None:
        """A deleted record may have lost its heading, and then has an empty ``main``."""
        self._to, self._record, self._main = conversion, record, main
        self._is_punctuated = record.leader[18] not in "cn"
        self._fixed = fields.control(record, "008")
        self._heading = fields.heading(main, self._is_punctuated)
        self._identity = identity = identify(conversion, record, main.tag + self._heading.text, self._fixed)
        self._node, self._thesaurus = identity.node, identity.scheme.thesaurus
        edition = schemes.source(identity.scheme.code)[1] if "/" in identity.scheme.code else ""
        self._language = edition or conversion.language(record, identity.scheme.language)
        self._is_retired = record.leader[5] in RETIRED or self._fixed[9:10] in ("b", "c")
        self._type = self._find_type()

    def convert(self) -> None:
        to = self._to
        self._describe()
        if to.options.for_matching:
            self._describe_for_matching()
        for field in self._record.fields:
            tag = field.tag
            if to.options.only_headings and tag[0] not in "1478" and tag not in ("260", "664", "682"):
                continue
            if field is self._main:
                to.account(field, _with_heading(self._heading.kind, self._describe_heading()))
            elif tag in _ADMINISTRATIVE:
                to.account(field, _ADMINISTRATIVE[tag])
            else:
                to.at(field)
                to.account(field, self._other_script(field) if tag == "880" else self._mapped(field))

    def _mapped(self, field: Field) -> Used:
        tag = field.tag
        if tag in _NOTES:
            return self._note(field)
        if tag == "856":
            return self._location(field)
        if tag == "548" and (dates := attributes.gnd_dates(field)):
            return self._dates(field, dates)
        if tag[0] in "457" and tag[1:] in _TYPES:
            mapping = self._variant if tag[0] == "4" else self._see_also if tag[0] == "5" else self._counterpart
            used = mapping(field, fields.heading(field, self._is_punctuated))
            return None if used is None else _with_heading(tag[1:], used)
        if tag in attributes.TAGS:
            return attributes.describe(self._to, self._node, self._type, field)
        if tag == "075" and field.get("2") == "gndgen":
            return "b2"
        return self._class_number(field) if tag in _CLASS_NUMBERS else self._number(field) if tag == "024" else None

    def _other_script(self, field: Field) -> Used:
        """The heading in another script is one more name. A link is made once, by the field in the record's own."""
        twin, is_paired = fields.twin_of(field)
        if twin.tag[0] == "1":
            twin.tag = "4" + twin.tag[1:]
        return None if twin.tag == "880" or (twin.tag[0] == "5" and is_paired) else self._mapped(twin)

    def _describe(self) -> None:
        to, node, record, scheme = self._to, self._node, self._record, self._identity.scheme
        to.at(self._main)
        if is_node_label := self._fixed[9:10] == "e":
            to.register.node_labels.add(node)
        to.in_scheme(
            node, scheme.node, scheme.code, scheme.title, scheme.language, _ARRAY if is_node_label else CONCEPT
        )
        if scheme.language:
            to.prefixes[scheme.code] = scheme.namespace
        to.history(node, self._fixed, fields.control(record, "005"))
        if self._is_retired:
            to.retire(node)
        if self._identity.number:
            to.add(node, IDENTIFIER, literal(self._identity.number))
        if self._type:
            to.add(node, _THEMA_TYPE, literal(self._type, "en"))
        if self._type in _CLASSES:
            to.add(node, TYPE, term(_CLASSES[self._type]))

    def _describe_for_matching(self) -> None:
        record, identity = self._record, self._identity
        agency, number = (fields.control(record, tag).strip() for tag in ("003", "001"))
        doubts = {
            "it has been split": record.leader[5] == "s",
            "it is only a reference": self._fixed[9:10] in _UNUSABLE,
            "several persons have this name": self._fixed[32:33] == "b",
        }
        said = {
            keys.THESAURUS: self._thesaurus,
            keys.NUMBER: number and (f"({agency}){number}" if agency else number),
            keys.DOUBT: next((doubt for doubt, holds in doubts.items() if holds), ""),
        }
        for predicate, text in said.items():
            if text:
                self._to.add(identity.node, predicate, literal(text))

    def _describe_heading(self) -> str:
        to, node, main, heading = self._to, self._node, self._main, self._heading
        if not heading.parts:
            return ""
        to.at(main)
        nomen, used = self._nomen(_PREFERRED, main, heading, self._language)
        unusable = _UNUSABLE.get(self._fixed[9:10])
        self._register(heading, main, HeadingUse.UNUSABLE if unusable else HeadingUse.RETIRED * self._is_retired)
        if status := unusable or (not self._is_retired and _LEVELS.get(self._fixed[33:34])):
            to.add(nomen, _STATUS, status)
        source = self._record.get("040")
        for rules in (source and source.get_subfields("e")) or filter(None, [_RULES.get(self._fixed[10:11])]):
            to.add(nomen, term("frsadx:usesRules"), literal(rules))
        for thing in things_in(main):
            to.add(node, _FOCUS, thing)
        if self._type == "person":
            dates = self._record.get_fields("046", "548")
            attributes.describe_name(to, node, main, [attributes.gnd_dates(field) or field for field in dates])
        return used + "1"

    def _nomen(self, predicate: Term, field: Field, heading: Heading, language: str) -> tuple[Term, str]:
        """With the language and script that the field states, and the codes of the subfields that say no more."""
        to, stated = self._to, fields.stated(field)
        language = (stated and fields.language_tag(stated.get("L", ""))) or language
        nomen = to.nomen(self._node, predicate, heading.parts, language)
        if to.options.for_matching:
            to.add(nomen, keys.MARC_KEY, literal(keys.key_of(field, fields.heading_codes(heading.kind))))
        if not stated:
            return nomen, ""
        if "U" in stated:
            self._to.add(nomen, _SCRIPT, literal(stated["U"].title()))
        return nomen, "79" * (len(stated) == len(field.get_subfields("7", "9")))

    def _register(self, heading: Heading, field: Field, standing: int) -> None:
        self._to.register.name(self._node, heading, self._thesaurus, int(standing))
        if heading.kind == "30" and (filed := fields.filed(heading, field.indicator2)):
            self._to.register.name(self._node, filed, self._thesaurus, int(standing))

    def _find_type(self) -> str:
        """A name with a title is a work, and anything with a subdivision is a topic, unless the GND says otherwise."""
        kind = self._heading.kind
        codes = (field.get("b") for field in self._record.get_fields("075") if field.get("2") == "gndgen")
        if self._record.get("075") and (stated := _GND_TYPES.get(next(codes, None) or "")):
            return "family" if stated == "person" and self._main.indicator1 == "3" else stated
        if self._fixed[9:10] in ("e", "g"):
            return "subdivision" if self._fixed[9] == "g" else ""
        if len(self._heading.parts) > 1 and kind < "80":
            return "topic"
        if kind in _NAMES and self._main.get("t"):
            return "work"
        return "family" if kind == "00" and self._main.indicator1 == "3" else _TYPES.get(kind, "")

    def _dates(self, field: Field, dates: Field) -> Used:
        """The GND gives a life both in years and in days, and the days are kept."""
        others = (other.get_subfields("4") for other in self._record.get_fields("548"))
        is_repeated = "datl" in field.get_subfields("4") and any("datx" in codes for codes in others)
        return "a4wi" if is_repeated or attributes.describe(self._to, self._node, self._type, dates) else None

    def _variant(self, field: Field, heading: Heading) -> str | None:
        if not heading.parts:
            return None
        to, control = self._to, (field.get("w") or "").lower()
        # A variant in another script is in another language, and the record does not say which.
        is_foreign = self._language and fields.is_latin(heading.text) != fields.is_latin(self._heading.text)
        predicate = _HIDDEN if control[3:4] in ("a", "b", "c", "d") else _VARIANT  # the reference is not to be shown
        nomen, used = self._nomen(predicate, field, heading, "und" if is_foreign else self._language)
        self._register(heading, field, HeadingUse.RETIRED if self._is_retired else HeadingUse.VARIANT)
        if control[:1] == "d" or "abku" in field.get_subfields("4"):
            to.add(nomen, _NOMEN_FORM, literal("acronym", "en"))
            used += "4i"
        if control[2:3] in ("a", "e", "o"):  # it was once the heading
            to.add(nomen, _STATUS, term("frsadx:Obsolete"))
        if phrase := "i" not in used and fields.clean(field.get("i") or "").rstrip(" :"):
            to.add(nomen, _NOMEN_FORM, literal(phrase, self._language))
        to.counts["4XX"] += 1
        return used + "wi"

    def _see_also(self, field: Field, heading: Heading) -> str | None:
        to, identifiers, things = self._to, identifiers_in(field, self._thesaurus), things_in(field)
        if not (heading.parts or identifiers):
            return None
        if self._identity.agency:
            prefix = f"#({self._identity.agency})"
            identifiers += [to.minter.iri(n.removeprefix(prefix)) for n in identifiers if n.startswith(prefix)]
        predicates, is_understood = relationships.of_tracing(field)
        # The codes b, c and d hide the reference too, but only because a note of the record shows it instead.
        is_public = (field.get("w") or "")[3:4].lower() != "a"
        if not is_public:
            predicates += (_NONPUBLIC_LINK,)
        to.link(
            PendingLink(self._node, predicates, heading, self._language, self._thesaurus, identifiers, things=things)
        )
        to.counts["5XX"] += 1
        to.counts["broader"] += predicates[0] in relationships.UPWARD
        if not is_understood and (phrase := fields.clean(" ".join(field.get_subfields("i"))).rstrip(" :")):
            self._add_texts(term("skos:note") if is_public else _NONPUBLIC_NOTE, [f"{phrase}: {heading.text}"])
        return "01wi4" if is_understood else "01wi"

    def _counterpart(self, field: Field, heading: Heading) -> str | None:
        """A 7XX is this thema in another language, its successor, or else its counterpart in another scheme."""
        to, node = self._to, self._node
        thesaurus, language = schemes.source(schemes.BY_INDICATOR.get(field.indicator2) or field.get("2") or "")
        if field.tag[1] == "8" and heading.parts:
            to.add(
                to.nomen(node, _APPELLATION, heading.parts, self._language), _NOMEN_FORM, literal("subdivision", "en")
            )
            return "w2"
        identifiers, is_own_scheme = identifiers_in(field, thesaurus), thesaurus == self._thesaurus != ""
        is_itself = node in identifiers or (is_own_scheme and language and not any(map(is_iri, identifiers)))
        if heading.parts and is_itself:
            is_other_language = (fields.language_tag(fields.stated(field).get("L", "")) or language) not in (
                "",
                self._language,
            )
            to.register.name(node, heading, self._thesaurus)
            return "024iw" + self._nomen(_PREFERRED if is_other_language else _VARIANT, field, heading, language)[1]
        if self._is_retired and is_own_scheme and (heading.parts or identifiers):
            to.link(PendingLink(node, (_REPLACED_BY,), heading, self._language, thesaurus, identifiers))
            return "02w"
        return self._elsewhere(field, heading, thesaurus, language, _APPELLATION)

    def _class_number(self, field: Field) -> Used:
        """In 053, 065, 083 and 087, $b ends a span; in the others it is an item number."""
        is_span = field.tag in ("053", "065", "083", "087")
        number = ("-" if is_span else " ").join(map(fields.clean, field.get_subfields("a", "b")))
        if number and (table := field.get("z")) and field.tag == "083":
            number = f"T{table}--{number}"
        scheme = _CLASS_NUMBERS[field.tag] or field.get("2") or ""
        if self._elsewhere(field, Heading([number] if number else [], ""), scheme, "", IDENTIFIER) is None:
            return None
        return "ab014" + "z" * (field.tag == "083") + "2" * (not _CLASS_NUMBERS[field.tag])

    def _elsewhere(self, field: Field, heading: Heading, scheme: str, language: str, naming: Term) -> str | None:
        to, node, mapping, used = self._to, self._node, relationships.of_mapping(field), "024w"
        identifiers = identifiers_in(field, scheme)
        targets = [target for target in dict.fromkeys(filter(is_iri, identifiers)) if target != node]
        is_same = mapping in relationships.EQUIVALENT
        for target in targets:
            to.add(node, mapping, target)
        if heading.parts and is_same:
            nomen, stated = self._nomen(naming, field, heading, language)
            used += stated + "1"
            if scheme:
                to.add(nomen, _SCHEME, literal(scheme))
            for thing in things_in(field):
                to.add(node, _FOCUS, thing)
            if not targets and heading.kind and scheme != self._thesaurus:
                to.link(PendingLink(node, (mapping,), heading, "", scheme, identifiers, Fallback.NOTHING))
        elif heading.parts and not targets:
            to.link(PendingLink(node, (mapping,), heading, language, scheme, identifiers))
        return used + "i" * bool(field.get("4")) if targets or heading.parts else None

    def _number(self, field: Field) -> Used:
        """In 024, $0 is another record of the same thing, and $1 the thing itself."""
        to, used = self._to, ""
        for thing in things_in(field):
            to.add(self._node, _FOCUS, thing)
            used = "12"
        for code, value in field.subfields:
            target = schemes.identifier(value) if code == "0" or value.startswith("http") else ""
            if code in "a0" and target.startswith("<"):
                if target != self._node:
                    to.add(
                        self._node, term("rdfs:seeAlso" if schemes.is_web_page(target) else "skos:exactMatch"), target
                    )
            elif code == "a" and (number := fields.clean(value)):
                if number != self._identity.number:
                    nomen = to.nomen(self._node, IDENTIFIER, [number])
                    to.add(nomen, _SCHEME, literal(field.get("2") or "unspecified"))
            else:
                continue
            used += code + "2"
        return used or None

    def _note(self, field: Field) -> Used:
        """In a note of 667 to 688, $x is not for the public."""
        public = field
        if field.tag >= "667" and field.get("x"):
            public = replace(field, subfields=[subfield for subfield in field.subfields if subfield[0] != "x"])
            self._add_texts(_NONPUBLIC_NOTE, field.get_subfields("x"))
        if text := fields.note(public):
            self._to.add(self._node, _NOTES[field.tag], literal(_LEADS.get(field.tag, "") + text, self._language))
        if field.tag == "682" or (field.tag in ("260", "664") and self._is_retired):
            self._successors(field)
            return _LETTERS + "0"
        return _LETTERS if text or public is not field else None

    def _location(self, field: Field) -> Used:
        """856 has addresses on the web, with a public note in $z and a non-public one in $x."""
        for address in filter(None, (iri(value.strip()) for value in field.get_subfields("u"))):
            self._to.add(self._node, term("rdfs:seeAlso"), address)
        self._add_texts(term("skos:note"), field.get_subfields("z"))
        self._add_texts(_NONPUBLIC_NOTE, field.get_subfields("x"))
        return "uxz"

    def _add_texts(self, predicate: Term, values: list[str]) -> None:
        for text in filter(None, map(fields.clean, values)):
            self._to.add(self._node, predicate, literal(text, self._language))

    def _successors(self, field: Field) -> None:
        """Those that the note on a deleted heading or a reference gives by number, or else by heading."""
        numbers = [schemes.identifiers(value, self._thesaurus) for value in field.get_subfields("0") if value.strip()]
        named = [(Heading([], ""), found) for found in numbers] or [
            (Heading(fields.unterminated(fields.clean(text)).split("--"), self._heading.kind), [])
            for text in field.get_subfields("b" if field.tag == "664" else "a")
        ]
        # To drop one of several would make a split look like a replacement.
        fallback = Fallback.BLANK_NODE if len(named) > 1 else Fallback.NOTHING
        for heading, found in named:
            link = PendingLink(self._node, (_REPLACED_BY,), heading, self._language, self._thesaurus, found, fallback)
            self._to.link(link)
