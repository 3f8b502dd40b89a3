"""What the columns of a work sheet hold, and their headings."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from frsad.formats.sheets.columns import Column, Use, column
from frsad.rdf import languages
from frsad.rdf.prefixes import term
from frsad.rdf.terms import Term, conventional_case

NO_LANGUAGE = "no language"


class Holds(Enum):
    NAMES = auto()
    CODES = auto()
    NOTES = auto()
    TERMS = auto()
    MAPPINGS = auto()


@dataclass(frozen=True, slots=True, eq=False)
class Aspect:
    """One thing that is said of a term. It covers its property and all below it."""

    name: str
    curie: str
    holds: Holds
    is_list: bool = False  # a term usually has several values

    @property
    def predicate(self) -> Term:
        return term(self.curie)

    @property
    def is_link(self) -> bool:
        return self.holds in (Holds.TERMS, Holds.MAPPINGS)

    @property
    def has_language(self) -> bool:
        return self.holds in (Holds.NAMES, Holds.NOTES)

    @property
    def is_mutual(self) -> bool:
        """Tell whether a link could be shown in the row of either end."""
        return self.is_link and self is not BROADER


LABEL = Aspect("Label", "skos:prefLabel", Holds.NAMES)
TITLE = Aspect("Title", "rdfs:label", Holds.NAMES)
NOTATION = Aspect("Notation", "skos:notation", Holds.CODES)
BROADER = Aspect("Broader", "skos:broader", Holds.TERMS)
RELATED = Aspect("Related", "skos:related", Holds.TERMS, is_list=True)
SYNONYMS = Aspect("Synonyms", "skos:altLabel", Holds.NAMES, is_list=True)
HIDDEN = Aspect("Hidden labels", "skos:hiddenLabel", Holds.NAMES, is_list=True)
OTHER_NAMES = Aspect("Other names", "frsad:P2003", Holds.NAMES, is_list=True)
DEFINITION = Aspect("Definition", "skos:definition", Holds.NOTES)
SCOPE_NOTE = Aspect("Scope note", "skos:scopeNote", Holds.NOTES)
# In both lists, a property comes before those above it.
NOTES = (
    DEFINITION,
    SCOPE_NOTE,
    Aspect("Example", "skos:example", Holds.NOTES),
    Aspect("History note", "skos:historyNote", Holds.NOTES, is_list=True),
    Aspect("Change note", "skos:changeNote", Holds.NOTES, is_list=True),
    Aspect("Editorial note", "skos:editorialNote", Holds.NOTES, is_list=True),
    Aspect("Note", "skos:note", Holds.NOTES),
    Aspect("Description", "dcterms:description", Holds.NOTES),
    Aspect("dc:description", "dc:description", Holds.NOTES),
    Aspect("rdfs:comment", "rdfs:comment", Holds.NOTES),
)
MAPPINGS = tuple(
    Aspect(f"{kind.title()} match", f"skos:{kind}Match", Holds.MAPPINGS, is_list=True)
    for kind in ("exact", "close", "broad", "narrow", "related")
)
ASPECTS = (LABEL, TITLE, NOTATION, BROADER, RELATED, SYNONYMS, HIDDEN, OTHER_NAMES, *NOTES, *MAPPINGS)
SKOS_LABELS = (LABEL, SYNONYMS, HIDDEN)  # in the order of the roles in operations.names

_BY_NAME = {aspect.name.casefold(): aspect for aspect in ASPECTS}
_BY_PREDICATE = {aspect.predicate: aspect for aspect in ASPECTS}


class SheetField(NamedTuple):
    """What one column holds."""

    aspect: Aspect
    language: str = ""

    def heading(self, usual_language: str) -> str:
        if self.aspect.has_language and (self.language or usual_language):
            return f"{self.aspect.name} ({self.language or NO_LANGUAGE})"
        return self.aspect.name


def parse_heading(heading: str, tags: Collection[str]) -> tuple[Aspect, str | None] | None:
    """Return a column's aspect, and its language if the heading names one.

    ``tags`` are the file's language tags, which are taken as they are even if they are faulty. Any heading that
    frsad understands in a vocabulary's own sheet works too.
    """
    heading = " ".join(heading.split())
    if aspect := _BY_NAME.get(heading.casefold()):
        return aspect, None
    bracketed = re.fullmatch(r"(.+?) ?\((.+)\)", heading)
    if bracketed and (aspect := _BY_NAME.get(bracketed[1].casefold())):
        if bracketed[2].casefold() == NO_LANGUAGE:
            return aspect, ""
        if conventional_case(bracketed[2]) in tags:
            return aspect, conventional_case(bracketed[2])
        heading = f"{aspect.curie} ({bracketed[2]})"
        meaning = column(heading, among_languages=True) or _with_valid_tag(aspect, bracketed[2])
    else:
        meaning = column(heading, among_languages=True)
    if not meaning or meaning.use is not Use.PROPERTY or not meaning.is_about_row or meaning.fault:
        return None
    if aspect := _BY_PREDICATE.get(meaning.predicate):
        return aspect, conventional_case(meaning.language) or None
    return None


def _with_valid_tag(aspect: Aspect, tag: str) -> Column | None:
    if languages.correction(tag.lower()) is None:
        return Column(Use.PROPERTY, aspect.predicate, tag)
    return None
