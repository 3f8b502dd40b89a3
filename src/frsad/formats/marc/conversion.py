"""What the mappings of all three kinds of record share: where statements go, and what is counted."""

import datetime
from array import array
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
RETIRED = "dosx"  # in position 05 of the leader: deleted, obsolete, split or replaced
# These are about the record. What is used of them is used before its other fields are gone through.
ADMINISTRATIVE = dict.fromkeys(("001", "003", "005", "008"), "")


class Conversion:
    """Of a file, or of a batch of its records that starts with record number ``first``."""

    def __init__(self, scratch: Path, register: Register, minter: Minter, options: ReadOptions, first: int = 0) -> None:
        self.register, self.minter, self.options = register, minter, options
        self.out = Recorder(scratch, f"r{first}n")
        self.add = self.out.add
        self.number = first - 1  # of the record in hand
        self.lines = array("q")  # of each record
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

    def start_record(self, line: int) -> None:
        self.number += 1
        self.lines.append(line)

    def bears_on(self, batch: "Conversion") -> bool:
        """Whether the batch, which was converted on its own, has to be converted again."""
        claims = self.register.claims
        is_clash = any(claims.get(name, claimant) != claimant for name, claimant in batch.register.claims.items())
        return is_clash or (batch.needs_classification and self.classification is not None)

    def extend(self, batch: "Conversion") -> None:
        self.out.extend(batch.out)
        self.register.extend(batch.register)
        self.lines += batch.lines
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
        return self.lines[number - 1], f"record {number}" + (f", field {tag:03}" if tag else "")

    def at(self, field: Field | None = None) -> None:
        self._place = self.number, int(field.tag) if field and field.tag.isdecimal() else 0
        self.out.at(*self._place)

    def remark(self, text: str) -> None:
        self.remarks.setdefault(text, [self.number, 0])[1] += 1

    def account(self, field: Field, used: Container[str] | None, tag: str = "") -> None:
        """Counts the subfields that are not among those used, or the whole field if it is not mapped."""
        if used is None:
            self.unmapped[tag or field.tag] += 1
            return
        for code, _ in field.subfields:
            if code not in used and code not in fields.LINKAGE:
                self.unmapped[f"{tag or field.tag} ${code}"] += 1

    def retire(self, node: Term) -> None:
        self.add(node, _DEPRECATED, f'"true"^^<{XSD}boolean>')

    def language(self, record: Record, usual: str = "") -> str:
        """The language of cataloguing."""
        return fields.language_tag(fields.first(record, "040", "b")) or self.options.language or usual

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

    def history(self, node: Term, fixed: str, changed: str) -> None:
        """008 gives a year in two digits, and MARC began in the 1960s."""
        for predicate, digits in (
            (_CREATED, ("19" if fixed[:1] >= "6" else "20") + fixed[:6]),
            (_MODIFIED, changed[:8]),
        ):
            if day := _date(digits):
                self.add(node, predicate, day)

    def nomen(self, owner: Term, predicate: Term, parts: list[str], language: str = "") -> Term:
        """Adds a nomen. It has no IRI: one made here would lie in another publisher's namespace."""
        add, blank = self.add, self.out.blank
        add(owner, predicate, nomen := blank())
        add(nomen, TYPE, _LABEL)
        add(nomen, _FORM, literal("--".join(parts), language))
        if len(parts) > 1 and not self.options.only_headings:
            holder, link = nomen, _PARTS
            for part in parts:
                add(holder, link, holder := blank())
                add(holder, _FIRST, literal(part, language))
                link = _REST
            add(holder, _REST, _NIL)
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
