"""What the mappings of all three kinds of record share: where statements go, and what is counted."""

import datetime
from collections import Counter
from collections.abc import Container
from functools import lru_cache
from pathlib import Path

from frsad.formats.marc import fields
from frsad.formats.marc.links import PendingLink, Register
from frsad.formats.marc.records import Damage, Field, Record
from frsad.formats.recorder import Minter, Recorder, literal
from frsad.rdf.prefixes import term, terms
from frsad.rdf.terms import XSD, Term
from frsad.runtime.job import ReadOptions

TYPE, CONCEPT, IN_SCHEME, PREF_LABEL, NOTATION = terms(
    "rdf:type skos:Concept skos:inScheme skos:prefLabel skos:notation"
)
BROADER, NARROWER, RELATED, IDENTIFIER = terms("skos:broader skos:narrower skos:related frsadx:hasIdentifier")
SUBJECT = term("rdaw:P10256")
_LABEL, _FORM, _PARTS, _FIRST, _REST, _NIL = terms(
    "skosxl:Label skosxl:literalForm frsadx:partList rdf:first rdf:rest rdf:nil"
)
_CREATED, _MODIFIED, _DEPRECATED = terms("dcterms:created dcterms:modified owl:deprecated")
# These are about the record. What is used of them is used before its other fields are gone through.
ADMINISTRATIVE = dict.fromkeys(("001", "003", "005", "008"), "")


class Conversion:
    """The conversion of a file, or of a batch of its records that starts with record number ``first``."""

    def __init__(self, scratch: Path, register: Register, minter: Minter, options: ReadOptions, first: int = 0) -> None:
        self.register = register
        self.minter = minter
        self.options = options
        self.out = Recorder(scratch, f"r{first}n")
        self.add = self.out.add
        self.number = 0  # of the record in hand
        self.settled_node: Term | None = None  # its IRI, if it was read before and has one already
        self.lines: dict[int, int] = {}  # the line of each record of a text file
        self.kept: list[bytes] = []  # lines for the file of kept records
        self.links: list[PendingLink] = []
        self.counts: Counter[str] = Counter()
        self.unmapped: Counter[str] = Counter()
        self.remarks: dict[str, list[int]] = {}  # what was guessed, with the number of the first record and a count
        self.faults: list[tuple[int, Damage]] = []
        self.classification: tuple[str, str] | None = None  # the scheme and edition that were last named
        self.needs_classification = False  # a class came before any was named
        self.schemes: set[Term] = set()
        self.prefixes: dict[str, str] = {}
        self._place = 0, 0

    def start_record(self, number: int, line: int, settled_node: Term | None = None) -> None:
        self.number = number
        self.settled_node = settled_node
        if line:
            self.lines[number] = line

    def bears_on(self, batch: "Conversion") -> bool:
        """Tell whether a batch that was converted on its own has to be converted again, in the light of this."""
        claims = self.register.claims
        is_clash = any(claims.get(name, claimant) != claimant for name, claimant in batch.register.claims.items())
        return is_clash or (batch.needs_classification and self.classification is not None)

    def extend(self, batch: "Conversion") -> None:
        self.out.extend(batch.out)
        self.register.extend(batch.register)
        self.number = batch.number
        self.lines |= batch.lines
        self.links += batch.links
        self.faults += batch.faults
        self.counts += batch.counts
        self.unmapped += batch.unmapped
        for text, (first, count) in batch.remarks.items():
            self.remarks.setdefault(text, [first, 0])[1] += count
        self.prefixes |= batch.prefixes
        self.classification = batch.classification or self.classification
        if batch.minter.has_guessed:
            self.prefixes[""] = self.minter.namespace  # which warns of it

    def describe(self, number: int, tag: int) -> tuple[int, str]:
        """Return the line of a place, and the place in words."""
        words = f"record {number}, field {tag:03}" if tag else f"record {number}"
        return self.lines.get(number, 0), words

    def at(self, field: Field | None = None) -> None:
        """Note that the statements from here on come from this field of the record in hand."""
        tag = int(field.tag) if field and field.tag.isdecimal() else 0
        self._place = self.number, tag
        self.out.at(*self._place)

    def remark(self, text: str) -> None:
        self.remarks.setdefault(text, [self.number, 0])[1] += 1

    def count_unmapped(self, field: Field, used: Container[str] | None) -> None:
        """Count the subfields that are not among those used, or the whole field if it is not mapped."""
        if used is None:
            self.unmapped[field.tag] += 1
            return
        for code, _ in field.subfields:
            if code not in used and code not in fields.LINKAGE:
                self.unmapped[f"{field.tag} ${code}"] += 1

    def retire(self, node: Term) -> None:
        self.add(node, _DEPRECATED, f'"true"^^<{XSD}boolean>')

    def language(self, record: Record, usual: str = "") -> str:
        """Return the language of cataloguing."""
        return fields.language_tag(record.subfield("040", "b")) or self.options.language or usual

    def in_scheme(
        self, node: Term, scheme: Term, code: str, title: str, language: str = "", kind: Term = CONCEPT
    ) -> None:
        self.add(node, TYPE, kind)
        self.add(node, IN_SCHEME, scheme)
        if scheme not in self.schemes:
            self.schemes.add(scheme)
            self.add(scheme, TYPE, term("skos:ConceptScheme"))
            if code:
                self.add(scheme, NOTATION, literal(code))
                self.add(scheme, term("dcterms:title"), literal(title, language))

    def add_dates(self, node: Term, record: Record) -> None:
        entered = record.control("008")[:6]
        century = "19" if entered[:1] >= "6" else "20"  # 008 gives a year in two digits, and MARC began in the 1960s
        for predicate, digits in ((_CREATED, century + entered), (_MODIFIED, record.control("005")[:8])):
            if day := _date(digits):
                self.add(node, predicate, day)

    def nomen(self, owner: Term, predicate: Term, parts: list[str], language: str = "") -> Term:
        """Add a nomen. It has no IRI: one made here would lie in another publisher's namespace."""
        nomen = self.out.blank()
        self.add(owner, predicate, nomen)
        self.add(nomen, TYPE, _LABEL)
        self.add(nomen, _FORM, literal("--".join(parts), language))
        if len(parts) > 1:
            holder = nomen
            for part in parts:
                cell = self.out.blank()
                self.add(holder, _PARTS if holder == nomen else _REST, cell)
                self.add(cell, _FIRST, literal(part, language))
                holder = cell
            self.add(holder, _REST, _NIL)
        return nomen

    def link(self, link: PendingLink) -> None:
        link.place = self._place
        self.links.append(link)


@lru_cache(1 << 15)
def _date(digits: str) -> Term | None:
    try:
        return f'"{datetime.date.fromisoformat(digits)}"^^<{XSD}date>' if digits.isdecimal() else None
    except ValueError:
        return None
