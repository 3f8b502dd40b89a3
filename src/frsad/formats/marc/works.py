"""A bibliographic record as a work with its subjects and genres."""

import hashlib
import re
from collections.abc import Container
from dataclasses import replace

from frsad.formats.marc import fields, relationships, schemes
from frsad.formats.marc.conversion import ADMINISTRATIVE, IDENTIFIER, SUBJECT, TYPE, Conversion
from frsad.formats.marc.fields import Heading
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
_CHAINED = {"p": "00", "b": "10", "f": "11", "u": "30", "s": "50", "g": "51", "z": "48"}
_TITLES = {"130": "adfgklmnoprst", "240": "adfgklmnoprs", "245": "abfgknps"}
# In these, a subdivided heading always has a record of its own.
_ENUMERATED = ("fast", "gnd")

Used = Container[str] | None


class WorkRecord:
    def __init__(self, to: Conversion, record: Record) -> None:
        self._to, self._record = to, record
        self._number = fields.control(record, "001").strip()
        name = self._number.replace(" ", "") or hashlib.sha256(record.text().encode(errors="replace")).hexdigest()[:12]
        self._node = to.minter.iri("work", name)
        self._is_punctuated = record.leader[18] not in "cn"
        self._named_by = record.get("130") or record.get("240") or record.get("245")

    def convert(self) -> None:
        to, node = self._to, self._node
        to.prefixes["work"] = f"{to.minter.namespace}work/"
        to.register.enter(node, to.number)
        to.at()
        to.add(node, TYPE, _WORK)
        if self._number:
            to.add(node, IDENTIFIER, literal(self._number))
        if self._record.leader[5] == "d":
            to.retire(node)
        for field in self._record.fields:
            if field.tag not in ADMINISTRATIVE:
                to.at(field)
                twin, is_paired = fields.twin_of(field) if field.tag == "880" else (field, False)
                # An agent is linked once, by the field in the record's own script.
                to.account(field, None if is_paired and twin.tag in _AGENTS else self._mapped(twin))

    def _mapped(self, field: Field) -> Used:
        tag = field.tag
        if tag in _TITLES:
            return self._title(field)
        if tag == "653":
            for text in map(fields.clean, field.get_subfields("a")):
                self._to.add(
                    self._node, _GENRE if field.indicator2 == "6" else SUBJECT, literal(fields.unterminated(text))
                )
            return "a"
        return self._subject(field) if tag in _SUBJECTS else self._agent(field) if tag in _AGENTS else None

    def _title(self, field: Field) -> Used:
        codes, title, coded = _TITLES[field.tag], "", ""
        for code, value in field.subfields:
            text = fields.clean(value)
            if code in codes and text:
                mark = {"b": " :", "m": ",", "r": ","}.get(code, ".")
                if self._is_punctuated or not title or title.endswith((mark, ",", ":", ";", "=")) or text[0] == "(":
                    mark = ""
                title += f"{mark} {text}"
                coded += f"{DELIMITER}{code}{text}"
            elif code == "h" and (ending := re.search(r"( [:=;]|[.,])$", text)):  # it belongs to what follows
                title += ending[0]
        if not (title := fields.unterminated(title.strip())):
            return None
        is_preferred = field is self._named_by
        self._to.add(self._node, _PREFERRED_TITLE if is_preferred else _TITLE, literal(title))
        if is_preferred:
            self._link_to_own_record(field, Heading([title], "30", coded))
        return codes + "0" * is_preferred

    def _link_to_own_record(self, field: Field, title: Heading) -> None:
        """The authority record for a title, or for a name and title, has the work as its focus."""
        name = next(filter(None, map(self._record.get, ("100", "110", "111"))), None) if field.tag != "130" else None
        if name is None and field.tag == "245":  # a bare title is too common to go by
            return
        heading = fields.filed(title, field.indicator1 if field.tag == "130" else field.indicator2) or title
        if name and (creator := fields.heading(name, self._is_punctuated)).parts:
            text = f"{creator.parts[0].rstrip(' .,')}. {heading.parts[0]}"
            heading = Heading([text], creator.kind, f"{creator.coded}{DELIMITER}t{heading.coded[2:]}")
        link = PendingLink(self._node, (_FOCUS,), heading, "", None, identifiers_in(field), Fallback.NOTHING)
        link.is_backward = True
        self._to.link(link)

    def _agent(self, field: Field) -> Used:
        """An added entry counts only if it names a creator of this work, and not another work."""
        is_creator = relationships.is_creator(field)
        if field.tag[0] == "7" and (not is_creator or field.get("t")):
            return None
        return self._link(field, _CREATOR if is_creator else _AGENT, None, "", field.tag[1:], "4ej")

    def _subject(self, field: Field) -> Used:
        """A 655 says what the work is, never what it is about."""
        tag, source = field.tag, field.get("2")
        kind, is_genre = _LOCAL.get(tag, tag[1:]), tag == "655"
        thesaurus, language = schemes.source(source) if source else (schemes.BY_INDICATOR.get(field.indicator2), "")
        if tag == "689":
            if not (field.get("a") or field.get("t") or field.get("0")):  # it only closes a chain
                return ""
            is_genre = field.get("A") == "f"
            kind, thesaurus = "55" if is_genre else _CHAINED.get(field.get("D") or field.get("A") or "", "50"), "gnd"
        elif tag in ("654", "662") and not source:  # their second indicator names no thesaurus
            thesaurus = None
        self._to.counts["6XX"] += 1
        return self._link(field, _GENRE if is_genre else SUBJECT, thesaurus, language, kind, "2AD")

    def _link(self, field: Field, predicate: Term, thesaurus: str | None, language: str, kind: str, used: str) -> Used:
        """A $0 stands for what comes before it. That of a subdivision alone is no subject."""
        codes = fields.heading_codes(kind)
        language = language or next((scheme.language for scheme in schemes.KNOWN if scheme.thesaurus == thesaurus), "")
        language = fields.language_tag(fields.stated(field).get("L", "")) or language
        places = [place for place, (code, _) in enumerate(field.subfields) if code in codes]
        division = next((place for place in places[1:] if field.subfields[place][0] in "vxyz"), None)
        inner = [
            place
            for place, (code, _) in enumerate(field.subfields)
            if code == "0" and places and places[0] < place < places[-1]
        ]
        whole = field
        if inner and division:
            main = replace(field, subfields=field.subfields[:division])
            if main.get("0"):
                self._to.link(self._pending(main, predicate, thesaurus, language, kind))
            whole = replace(field, subfields=[subfield for subfield in field.subfields if subfield[0] != "0"])
            if dropped := len(field.get_subfields("0")) - len(main.get_subfields("0")):
                self._to.unmapped[f"{field.tag} $0"] += dropped
        link = self._pending(whole, predicate, thesaurus, language, kind)
        if not (link.heading.parts or link.identifiers or link.things):
            return None
        self._to.link(link)
        return codes | {"0", "1", *used}

    def _pending(self, field: Field, predicate: Term, thesaurus: str | None, language: str, kind: str) -> PendingLink:
        heading = fields.heading(field, self._is_punctuated and field.tag != "689", kind)
        if parts := heading.parts:
            parts[-1] = fields.unterminated(parts[-1], is_name=kind in ("00", "10", "11") and len(parts) == 1)
        if field.tag == "630":
            heading = fields.filed(heading, field.indicator1) or heading
        is_doubtful = len(parts) > 1 and thesaurus not in _ENUMERATED and field.tag not in ("654", "662")
        identifiers, things = identifiers_in(field, thesaurus), things_in(field)
        return PendingLink(
            self._node,
            (predicate,),
            heading,
            language,
            thesaurus,
            identifiers,
            Fallback.STRING,
            "",
            things,
            is_doubtful,
        )
