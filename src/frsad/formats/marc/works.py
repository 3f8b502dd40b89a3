"""A bibliographic record as a work with its subjects and genres."""

import hashlib
import re
from collections.abc import Container
from dataclasses import replace

from frsad.formats.marc import fields, relationships, schemes
from frsad.formats.marc.conversion import ADMINISTRATIVE, IDENTIFIER, SUBJECT, TYPE, Conversion
from frsad.formats.marc.fields import FieldHeading
from frsad.formats.marc.links import Fallback, PendingLink, identifiers_in, things_in
from frsad.formats.marc.naco import DELIMITER
from frsad.formats.marc.records import Field, Record
from frsad.formats.recorder import literal
from frsad.rdf.prefixes import terms
from frsad.rdf.terms import Term

_WORK, _PREFERRED_TITLE, _TITLE, _GENRE = terms("rdac:C10001 rdaw:P10223 rdaw:P10088 rdaw:P10004")
_CREATOR, _AGENT, _FOCUS = terms("rdaw:P10065 rdaw:P10311 foaf:focus")
_AGENTS = frozenset(("100", "110", "111", "700", "710", "711"))
_SUBJECTS = frozenset(map(str, (600, 610, 611, 630, 647, 648, 650, 651, 654, 655, 656, 657, 662, 688, 689, 690, 691)))
_LOCAL = {"690": "50", "691": "51"}
# Germany's 689 says in $D what kind of record it cites, and in $A what it is if it cites none.
CHAINED = {"p": "00", "b": "10", "f": "11", "u": "30", "s": "50", "g": "51", "z": "48"}
_TITLES = {"130": "adfgklmnoprst", "240": "adfgklmnoprs", "245": "abfgknps"}
# In these, a subdivided heading always has a record of its own.
_ENUMERATED = ("fast", "gnd")

Used = Container[str] | None


class WorkRecord:
    """Each method that maps a field returns the codes of the subfields that it has used, or ``None`` for none."""

    def __init__(self, conversion: Conversion, record: Record) -> None:
        self._conversion = conversion
        self._record = record
        self._number = record.control("001").strip()
        name = self._number.replace(" ", "") or hashlib.sha256(record.text().encode(errors="replace")).hexdigest()[:12]
        self._node = conversion.settled_node or conversion.minter.iri("work", name)
        self._title_field = record.get("130") or record.get("240") or record.get("245")

    def convert(self) -> Term:
        conversion = self._conversion
        conversion.prefixes["work"] = f"{conversion.minter.namespace}work/"
        conversion.register.enter(self._node)
        conversion.at()
        conversion.add(self._node, TYPE, _WORK)
        if self._number:
            conversion.add(self._node, IDENTIFIER, literal(self._number))
        if self._record.leader[5] == "d":
            conversion.retire(self._node)
        for field in self._record.fields:
            if field.tag not in ADMINISTRATIVE:
                conversion.at(field)
                used = self._other_script(field) if field.tag == "880" else self._map_field(field)
                conversion.count_unmapped(field, used)
        return self._node

    def _other_script(self, field: Field) -> Used:
        """Map an 880. An agent is linked once, by the field in the record's own script."""
        linked, is_paired = fields.as_linked_field(field)
        return None if is_paired and linked.tag in _AGENTS else self._map_field(linked)

    def _map_field(self, field: Field) -> Used:
        if field.tag in _TITLES:
            return self._title(field)
        if field.tag in _SUBJECTS:
            return self._subject(field)
        if field.tag in _AGENTS:
            return self._agent(field)
        if field.tag == "653":
            predicate = _GENRE if field.indicator2 == "6" else SUBJECT
            for text in map(fields.clean, field.get_subfields("a")):
                self._conversion.add(self._node, predicate, literal(fields.without_final_mark(text)))
            return "a"
        return None

    def _title(self, field: Field) -> Used:
        codes = _TITLES[field.tag]
        title = coded = ""
        for code, value in field.subfields:
            text = fields.clean(value)
            if code in codes and text:
                mark = {"b": " :", "m": ",", "r": ","}.get(code, ".")
                has_mark = title.endswith((mark, ",", ":", ";", "=")) or text[0] == "("
                if self._record.is_punctuated or not title or has_mark:
                    mark = ""
                title += f"{mark} {text}"
                coded += f"{DELIMITER}{code}{text}"
            elif code == "h" and (ending := re.search(r"( [:=;]|[.,])$", text)):  # it belongs to what follows
                title += ending[0]
        title = fields.without_final_mark(title.strip())
        if not title:
            return None
        if field is not self._title_field:
            self._conversion.add(self._node, _TITLE, literal(title))
            return codes
        self._conversion.add(self._node, _PREFERRED_TITLE, literal(title))
        self._link_to_own_record(field, FieldHeading([title], "30", coded))
        return codes + "0"

    def _link_to_own_record(self, field: Field, title: FieldHeading) -> None:
        """Make the work the focus of the authority record for its title, or for its name and title."""
        names = [] if field.tag == "130" else self._record.get_fields("100", "110", "111")
        if not names and field.tag == "245":  # a bare title is too common to go by
            return
        heading = fields.filing_form(title, field.indicator1 if field.tag == "130" else field.indicator2) or title
        if names and (creator := fields.heading(names[0], self._record.is_punctuated)).parts:
            text = f"{creator.parts[0].rstrip(' .,')}. {heading.parts[0]}"
            heading = FieldHeading([text], creator.kind, f"{creator.coded}{DELIMITER}t{heading.coded[2:]}")
        identifiers = identifiers_in(field)
        self._conversion.link(
            PendingLink(
                self._node, (_FOCUS,), heading, identifiers=identifiers, fallback=Fallback.NOTHING, is_backward=True
            )
        )

    def _agent(self, field: Field) -> Used:
        """Map a name. An added entry counts only if it names a creator of this work, and not another work."""
        is_creator = relationships.is_creator(field)
        if field.tag[0] == "7" and (not is_creator or field.get("t")):
            return None
        predicate = _CREATOR if is_creator else _AGENT
        return self._link(field, predicate, kind=field.tag[1:], thesaurus=None, language="", used="4ej")

    def _subject(self, field: Field) -> Used:
        """Map a 6XX. A 655 says what the work is, never what it is about."""
        kind = _LOCAL.get(field.tag, field.tag[1:])
        thesaurus: str | None = schemes.BY_INDICATOR.get(field.indicator2)
        language = ""
        if source := field.get("2"):
            thesaurus, language = schemes.source(source)
        elif field.tag in ("654", "662"):  # their second indicator names no thesaurus
            thesaurus = None
        if field.tag == "689":
            if not (field.get("a") or field.get("t") or field.get("0")):  # it only closes a chain
                return ""
            kind = "55" if field.get("A") == "f" else CHAINED.get(field.get("D") or field.get("A") or "", "50")
            thesaurus = "gnd"
        self._conversion.counts["6XX"] += 1
        predicate = _GENRE if kind == "55" else SUBJECT
        return self._link(field, predicate, kind=kind, thesaurus=thesaurus, language=language, used="2AD")

    def _link(
        self, field: Field, predicate: Term, *, kind: str, thesaurus: str | None, language: str, used: str
    ) -> Used:
        """Link a field's heading. A $0 stands for what comes before it; that of a subdivision alone is no subject."""
        codes = fields.heading_codes(kind)
        language = language or next((scheme.language for scheme in schemes.KNOWN if scheme.thesaurus == thesaurus), "")
        language = fields.language_tag(fields.stated_in(field).language) or language
        places = [place for place, (code, _) in enumerate(field.subfields) if code in codes]
        first_subdivision = next((place for place in places[1:] if field.subfields[place][0] in "vxyz"), None)
        whole = field
        if first_subdivision and any(code == "0" for code, _ in field.subfields[places[0] : places[-1]]):
            main = replace(field, subfields=field.subfields[:first_subdivision])
            if main.get("0"):
                self._conversion.link(self._pending(main, predicate, thesaurus, language, kind))
            whole = replace(field, subfields=[subfield for subfield in field.subfields if subfield[0] != "0"])
            if dropped := len(field.get_subfields("0")) - len(main.get_subfields("0")):
                self._conversion.unmapped[f"{field.tag} $0"] += dropped
        link = self._pending(whole, predicate, thesaurus, language, kind)
        if not (link.heading.parts or link.identifiers or link.things):
            return None
        self._conversion.link(link)
        return codes | {"0", "1", *used}

    def _pending(self, field: Field, predicate: Term, thesaurus: str | None, language: str, kind: str) -> PendingLink:
        heading = fields.heading(field, self._record.is_punctuated and field.tag != "689", kind)
        parts = heading.parts
        if parts:
            parts[-1] = fields.without_final_mark(parts[-1], is_name=kind in ("00", "10", "11") and len(parts) == 1)
        if field.tag == "630":
            heading = fields.filing_form(heading, field.indicator1) or heading
        return PendingLink(
            self._node,
            (predicate,),
            heading,
            language=language,
            thesaurus=thesaurus,
            identifiers=identifiers_in(field, thesaurus),
            fallback=Fallback.STRING,
            things=things_in(field),
            is_doubtful=len(parts) > 1 and thesaurus not in _ENUMERATED and field.tag not in ("654", "662"),
        )
