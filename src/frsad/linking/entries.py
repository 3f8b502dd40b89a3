"""The themas and names of authority data, as matching needs them."""

import re
import sys
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from frsad.formats.marc import keys, schemes
from frsad.formats.marc.links import HeadingUse
from frsad.model.answers.naming import NAMING
from frsad.model.answers.resources import THEMAS, Kind, own
from frsad.model.answers.roles import Role
from frsad.model.answers.schemes import MEMBERSHIP
from frsad.model.answers.status import RETIRED, SUCCESSOR
from frsad.model.reading import Reading
from frsad.rdf.terms import Term, bare, split_iri, text_and_tag
from frsad.store.relations import Rows

# The kinds of heading, as the last two digits of their tags, that a type of thema or a class allows.
KINDS: Mapping[str, tuple[str, str]] = {
    "person": ("00", "lrmer:E7 madsrdf:PersonalName"),
    "family": ("00", "rdac:C10008 madsrdf:FamilyName"),
    "corporate body": ("10 11", "rdac:C10005 madsrdf:CorporateName"),
    "meeting": ("11", "madsrdf:ConferenceName"),
    "work": ("00 10 11 30", "lrmer:E2 lrmer:E3 madsrdf:Title madsrdf:NameTitle"),
    "event": ("47 50", ""),
    "period": ("48", "lrmer:E11 madsrdf:Temporal"),
    "topic": ("50", "madsrdf:Topic"),
    "place": ("51", "lrmer:E10 madsrdf:Geographic"),
    "genre or form": ("55", "madsrdf:GenreForm"),
    "medium of performance": ("62", ""),
    "subdivision": ("80", ""),
}
_PUBLIC = {*schemes.BY_INDICATOR.values(), *schemes.BY_FIXED_FIELD.values(), *(s.thesaurus for s in schemes.KNOWN)}


@dataclass(frozen=True, slots=True)
class Thesaurus:
    """The codes under which fields may cite a thema."""

    codes: frozenset[str]
    is_guessed: bool  # from the words of an IRI
    home: str  # the scheme or namespace

    @property
    def is_public(self) -> bool:
        return not self.is_guessed and not _PUBLIC.isdisjoint(self.codes)


@dataclass(slots=True, eq=False)
class Authorized:
    """A thema."""

    iri: str
    thesaurus: Thesaurus
    kinds: tuple[str, ...] = ()
    is_retired: bool = False
    doubt: str = ""  # why nothing should be linked to it unseen
    number: str = ""  # of its record, with the agency
    successors: tuple["Authorized | None", ...] = ()
    headings: list["Spelling"] = field(default_factory=list)
    is_made_up: bool = False  # its IRI, for want of a namespace

    @property
    def identifier(self) -> str:
        """What a catalogue cites it by."""
        return self.number if self.is_made_up else self.iri


@dataclass(slots=True, eq=False)
class Spelling:
    """One of a thema's names."""

    thema: Authorized
    text: str
    language: str
    use: HeadingUse
    marc_key: str

    @property
    def kinds(self) -> tuple[str, ...]:
        """None if the data does not tell. With subdivisions, a topic may begin with anything."""
        if self.marc_key:
            return (self.marc_key[1:3],)
        return () if "--" in self.text and self.thema.kinds == ("50",) else self.thema.kinds


def targets(reading: Reading) -> Rows:
    """(s): the own themas. One that is deprecated has often lost its class."""
    untyped = f"SELECT s FROM {own(reading, Kind.RESOURCE)} SEMI JOIN {reading[RETIRED]} USING (s)"
    return Rows(f"(SELECT s FROM {own(reading, *THEMAS)} UNION ALL {untyped})")


def themas_of(reading: Reading, named: Mapping[str, str]) -> dict[int, Authorized]:
    """The own ones that have an IRI, by id. ``named`` has the code that the user gives a scheme or namespace."""
    store = reading.store

    def said(predicate: str) -> Iterator[tuple[int, str]]:
        rows = store.stream(f"SELECT s, text FROM {reading.pairs(predicate)} JOIN term ON id = o WHERE text < '<'")
        return ((s, text_and_tag(text)[0]) for s, text in rows)

    rows = store.rows(f"""
        SELECT s, any_value(text), list(DISTINCT scheme ORDER BY scheme) FILTER (scheme > 0)
        FROM {targets(reading)} JOIN term ON id = s LEFT JOIN {reading[MEMBERSHIP]} USING (s)
        WHERE s < {store.first_blank} GROUP BY s ORDER BY s
    """)
    homes = store.texts(scheme for _, _, found in rows for scheme in found or ())
    codes = defaultdict(list)
    for s, code in said("skos:notation vann:preferredNamespacePrefix") if rows else ():
        if s in homes:
            codes[s].append(code)
    stated, made, themas = dict(said(keys.THESAURUS)), dict[object, Thesaurus](), {}
    for s, node, found in rows:
        identity = split_iri(node[1:-1])[0], stated.get(s), *(found or ())
        if identity not in made:
            given = [*filter(None, identity[1:2]), *(code for scheme in found or () for code in codes[scheme])]
            made[identity] = _thesaurus(node, [homes[scheme] for scheme in found or ()], given, named)
        themas[s] = Authorized(node[1:-1], made[identity])
    for attribute, predicate in (("doubt", keys.DOUBT), ("number", keys.NUMBER)):
        for s, text in said(predicate):
            if s in themas:
                setattr(themas[s], attribute, text)
    for s in themas.keys() & store.column(f"FROM {reading[RETIRED]}"):
        themas[s].is_retired = True
    for s, o in store.rows(f"SELECT DISTINCT s, o FROM {reading[SUCCESSOR]} ORDER BY ALL"):
        if s in themas:
            themas[s].successors += (themas.get(o),)
    _give_kinds(reading, themas)
    return themas


def _thesaurus(node: Term, homes: list[Term], given: list[str], named: Mapping[str, str]) -> Thesaurus:
    iris = [*map(bare, homes), split_iri(bare(node))[0]]
    told = {code for code, start in named.items() if any(iri.startswith(start) for iri in iris)}
    if known := schemes.known(bare(node)):
        aliases = ("naf",) if known[0] is schemes.NAMES else ()
        return Thesaurus(frozenset({known[0].thesaurus, known[0].code, *aliases, *told}), False, iris[0])
    if codes := told | {schemes.source(code)[0] for code in given}:
        return Thesaurus(frozenset(codes), False, iris[0])
    return Thesaurus(frozenset(re.findall("[a-z0-9]+", " ".join(iris).lower())), True, iris[0])


def _give_kinds(reading: Reading, themas: Mapping[int, Authorized]) -> None:
    """A type of thema outweighs a class."""
    store = reading.store
    for kinds, classes in KINDS.values():
        for s in themas.keys() & store.column(f"FROM {reading.typed(classes)}") if classes else ():
            themas[s].kinds += tuple(kinds.split())
    for word, (kinds, _) in KINDS.items():
        allowed = tuple(kinds.split()[: 1 if word == "corporate body" else None])
        for s in themas.keys() & store.column(f"FROM {reading.saying('frsad:P3001', [word])}"):
            themas[s].kinds = allowed


def spellings_of(reading: Reading, themas: Mapping[int, Authorized]) -> Iterator[Spelling]:
    """Also gives each thema its headings: its names in the best role that it has.

    A preferred name that stands beside an authorized access point lacks what tells it apart, and is left out.
    """
    marc_keys = (
        f"(SELECT s AS holder, min(text) AS key FROM {reading.pairs(keys.MARC_KEY)} JOIN term ON id = o GROUP BY s)"
    )
    is_variant = f"role IN ({Role.VARIANT}, {Role.HIDDEN})"
    rows = reading.store.stream(f"""
        SELECT DISTINCT s, text, language, {is_variant}, coalesce(a.key, if({is_variant}, NULL, b.key), '""') FROM (
            FROM {reading[NAMING]} WHERE o > 0
            AND (role IN ({Role.AUTHORIZED}, {Role.PREFERRED}, {Role.OTHER}) OR {is_variant})
            QUALIFY {is_variant} OR role = min(role) OVER (PARTITION BY s)
        ) JOIN term ON id = o LEFT JOIN {marc_keys} a ON a.holder = nomen LEFT JOIN {marc_keys} b ON b.holder = s
        ORDER BY s, 4, 5 DESC, text
    """)
    last = None
    for s, name, language, is_other, key in rows:
        if (thema := themas.get(s)) is None or (last == (last := (s, name, is_other)) and key == '""'):
            continue
        text, tag = text_and_tag(name)
        use = HeadingUse.RETIRED if thema.is_retired else HeadingUse.VARIANT if is_other else HeadingUse.ESTABLISHED
        spelling = Spelling(thema, text, sys.intern((tag or language).lower()), use, text_and_tag(key)[0])
        if not is_other:
            thema.headings.append(spelling)
        yield spelling
