"""What the mappings of all three kinds of record share: where statements go, and what is counted."""

import datetime
from array import array
from collections import Counter
from functools import lru_cache
from pathlib import Path

from frsad.formats.marc import fields
from frsad.formats.marc.fields import CAPTIONS, Heading
from frsad.formats.marc.iso2709 import Damage
from frsad.formats.marc.links import Fallback, PendingLink, Register
from frsad.formats.marc.records import Field, Record
from frsad.formats.recorder import Minter, Recorder, literal
from frsad.rdf.prefixes import term, terms
from frsad.rdf.terms import XSD, Term, is_blank

TYPE, CONCEPT, IN_SCHEME, PREF_LABEL, NOTATION = terms(
    "rdf:type skos:Concept skos:inScheme skos:prefLabel skos:notation"
)
BROADER, NARROWER, RELATED, IDENTIFIER = terms("skos:broader skos:narrower skos:related frsadx:hasIdentifier")
SUBJECT = term("rdaw:P10256")
_LABEL, _FORM, _PARTS, _FIRST, _REST, _NIL = terms(
    "skosxl:Label skosxl:literalForm frsadx:partList rdf:first rdf:rest rdf:nil"
)
_CREATED, _MODIFIED, _DEPRECATED, _STUB = terms("dcterms:created dcterms:modified owl:deprecated frsadx:LinkStub")
# These are about the record, and have been used by the time its other fields are gone through.
ADMINISTRATIVE = frozenset(("001", "003", "005", "008", "010", "016", "035", "040"))


class Conversion:
    """Of a file, or of a batch of its records that starts with record number ``first``."""

    def __init__(self, scratch: Path, register: Register, minter: Minter, language: str, first: int = 0) -> None:
        self.register, self.minter, self.default_language = register, minter, language
        self.out = Recorder(scratch, f"r{first}n")
        self.add = self.out.add
        self.number = first - 1  # of the record in hand
        self.lines = array("q")  # of each record
        self.links: list[PendingLink] = []
        self.counts: Counter[str] = Counter()
        self.unmapped: Counter[str] = Counter()
        self.faults: list[tuple[int, Damage]] = []
        self.classification: tuple[str, str] | None = None  # the scheme and edition that were last named
        self.needs_classification = False  # a class came before any was named
        self.schemes: set[Term] = set()
        self.prefixes: dict[str, str] = {}
        self._place = 0, 0

    def start_record(self, line: int) -> None:
        self.number += 1
        self.lines.append(line)

    def bears_on(self, batch: "Conversion") -> bool:
        """Whether the batch, which was converted on its own, has to be converted again."""
        agencies = self.register.agencies
        is_clash = any(agencies.get(name, agency) != agency for name, agency in batch.register.agencies.items())
        return is_clash or (batch.needs_classification and self.classification is not None)

    def extend(self, batch: "Conversion") -> None:
        self.out.extend(batch.out)
        self.register.extend(batch.register)
        self.lines += batch.lines
        self.links += batch.links
        self.faults += batch.faults
        self.counts += batch.counts
        self.unmapped += batch.unmapped
        self.prefixes |= batch.prefixes
        self.classification = batch.classification or self.classification
        if batch.minter.has_guessed:
            self.prefixes[""] = self.minter.namespace  # which warns of it

    def describe(self, number: int, tag: int) -> tuple[int, str]:
        return self.lines[number - 1], f"record {number}" + (f", field {tag:03}" if tag else "")

    def at(self, field: Field | None = None) -> None:
        self._place = self.number, int(field.tag) if field and field.tag.isdecimal() else 0
        self.out.at(*self._place)

    def language(self, record: Record, usual: str = "") -> str:
        """The language of cataloguing."""
        return fields.language_tag(fields.first(record, "040", "b")) or self.default_language or usual

    def in_scheme(self, node: Term, scheme: Term, code: str, title: str, language: str = "") -> None:
        self.add(node, TYPE, CONCEPT)
        self.add(node, IN_SCHEME, scheme)
        if scheme not in self.schemes:
            self.schemes.add(scheme)
            self.add(scheme, TYPE, term("skos:ConceptScheme"))
            if code:
                self.add(scheme, NOTATION, literal(code))
                self.add(scheme, term("dcterms:title"), literal(title, language))

    def history(self, node: Term, record: Record, fixed: str, changed: str) -> None:
        """008 gives a year in two digits, and MARC began in the 1960s."""
        for predicate, digits in (
            (_CREATED, ("19" if fixed[:1] >= "6" else "20") + fixed[:6]),
            (_MODIFIED, changed[:8]),
        ):
            if day := _date(digits):
                self.add(node, predicate, day)
        if record.leader[5] in "dosx":
            self.add(node, _DEPRECATED, f'"true"^^<{XSD}boolean>')

    def nomen(self, owner: Term, predicate: Term, parts: list[str], language: str = "") -> Term:
        """Adds a nomen. It has no IRI: one made here would lie in another publisher's namespace."""
        add, blank = self.add, self.out.blank
        add(owner, predicate, nomen := blank())
        add(nomen, TYPE, _LABEL)
        add(nomen, _FORM, literal("--".join(parts), language))
        if len(parts) > 1:
            holder, link = nomen, _PARTS
            for part in parts:
                add(holder, link, holder := blank())
                add(holder, _FIRST, literal(part, language))
                link = _REST
            add(holder, _REST, _NIL)
        return nomen

    def link(
        self,
        subject: Term,
        predicates: tuple[Term, ...],
        heading: Heading,
        language: str,
        thesaurus: str | None,
        identifiers: list[str],
        fallback: Fallback = Fallback.BLANK_NODE,
        notation: str = "",
    ) -> None:
        self.links.append(
            PendingLink(subject, predicates, heading, language, thesaurus, identifiers, self._place, fallback, notation)
        )

    def resolve_links(self, named: set[Term]) -> None:
        """Turns links by heading into links between records.

        ``named`` has the IRIs from outside the run that have been given their headings already.
        """
        for link in self.links:
            self.out.at(*link.place)
            target = self.register.target(link)
            if target not in self.register.described:
                target = self._stand_in(link, target, named)
            if target:
                for predicate in link.predicates:
                    self.add(link.subject, predicate, target)
        self.links = []

    def _stand_in(self, link: PendingLink, target: Term | None, named: set[Term]) -> Term | None:
        """What has no record in the run keeps its heading."""
        if target is None and link.fallback is Fallback.NOTHING:
            return None
        self.counts["outside" if target else "unmatched"] += 1
        if SUBJECT in link.predicates and (main := self.register.main_heading(link)):
            self.add(link.subject, SUBJECT, main)
        text = link.heading.parts[-1] if link.heading.kind == CAPTIONS else link.heading.text
        name = literal(text, link.language) if text else None
        if target is None and link.fallback is Fallback.STRING:
            return name or literal(link.identifiers[0][1:])
        if target is None:
            target = self.out.blank()
            for number in link.identifiers:
                self.add(target, IDENTIFIER, literal(number[1:]))
        elif target in named:
            return target
        else:
            named.add(target)
        if name or link.notation or is_blank(target):
            self.add(target, TYPE, _STUB)
        if name:
            self.add(target, PREF_LABEL, name)
        if link.notation:
            self.add(target, NOTATION, literal(link.notation))
        return target


@lru_cache(1 << 15)
def _date(digits: str) -> Term | None:
    try:
        return f'"{datetime.date.fromisoformat(digits)}"^^<{XSD}date>' if digits.isdecimal() else None
    except ValueError:
        return None
