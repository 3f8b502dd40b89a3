"""What a column holds, going by its heading."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto

from frsad.formats.recorder import iri
from frsad.rdf import languages
from frsad.rdf.prefixes import PREFIXES, term, terms
from frsad.rdf.terms import Term

SEARCHED_ROWS = 50  # for the header
NAMESPACES = {**PREFIXES, "dct": PREFIXES["dcterms"], "schema": "http://schema.org/"}


class Use(Enum):
    ID = auto()
    PROPERTY = auto()
    LEVEL_NUMBER = auto()
    LEVEL = auto()  # one of several, each with the labels at one depth
    IGNORED = auto()


PREF_LABEL, NOTATION, BROADER, NARROWER, TYPE = terms(
    "skos:prefLabel skos:notation skos:broader skos:narrower rdf:type"
)
DEPRECATED = term("owl:deprecated")
# Their cells name other rows.
LINKS = frozenset(
    terms("""skos:broader skos:narrower skos:related skos:member skos:inScheme skos:topConceptOf skos:hasTopConcept
          dcterms:isReplacedBy dcterms:replaces isothes:broaderGeneric isothes:broaderPartitive
          isothes:broaderInstantial""")
)
# Their cells may hold several names.
LISTS = frozenset(terms("skos:altLabel skos:hiddenLabel"))
# Their cells are text, even if it looks like an IRI.
TEXTS = LISTS | frozenset(
    terms("""skos:prefLabel skos:notation skos:definition skos:scopeNote skos:note skos:example skos:historyNote
          skos:editorialNote skos:changeNote dcterms:title dcterms:description rdfs:label rdfs:comment""")
)

# Each property answers to its own local name too. Headings are compared without spaces, case or a plural s.
_SYNONYMS = {
    "skos:prefLabel": "label term preferredlabel preferredterm preferred name heading caption descriptor concept",
    "skos:altLabel": "alternativelabel alternatelabel synonym variant uf usedfor nonpreferredterm entryterm",
    "skos:hiddenLabel": "hidden",
    "skos:notation": "code classnumber number",
    "skos:broader": "bt broaderterm broaderconcept broaderid broaderuri parent parentid parenturi parentiri parentcode "
    "parentnotation parentterm parentlabel",
    "skos:narrower": "nt narrowerterm narrowerconcept children",
    "skos:related": "rt relatedterm relatedconcept seealso",
    "skos:definition": "description",
    "skos:scopeNote": "sn",
    "skos:note": "comment",
    "skos:inScheme": "scheme",
    "dcterms:isReplacedBy": "replacedby",
    "frsad:P3001": "type",
    **dict.fromkeys(("skos:example", "skos:historyNote", "skos:editorialNote", "skos:changeNote"), ""),
    **dict.fromkeys((f"skos:{kind}Match" for kind in ("exact", "close", "broad", "narrow", "related")), ""),
    **dict.fromkeys(("dcterms:source", "dcterms:created", "dcterms:modified", "owl:deprecated", "rdf:type"), ""),
}
_BY_WORD = {
    word: term(curie)
    for curie, words in _SYNONYMS.items()
    for word in (*words.split(), *[curie.partition(":")[2].lower()] * (curie != "rdf:type"))
}
_SPELLINGS = {
    known.lower(): known
    for known in (*map(term, _SYNONYMS), *LINKS, *TEXTS, *terms("xsd:date xsd:dateTime xsd:string xsd:integer"))
}
_IDS = ("uri", "iri", "id", "identifier", "concepturi", "conceptiri", "conceptid", "termid")
_HEADING = re.compile(
    r"(?P<name>.+?)(?:\^\^(?P<datatype><.*>|[^\s(]+)|@(?P<tag>[A-Za-z][\w-]*))?\s*(?P<options>\(\w+=.*\))?", re.DOTALL
)
_TRAILING_TAG = re.compile(r"(.+?)[\s_.:/(\[-]+([A-Za-z]{2,3}(?:[-_][A-Za-z\d]{2,8})*)[)\]]?")


@dataclass(frozen=True, slots=True)
class Column:
    use: Use
    predicate: Term = ""
    language: str = ""
    datatype: Term = ""
    separator: str | None = None
    level: int = 0
    weight: int = 1  # how surely it is a heading, and not data or a remark
    is_resource: bool = False  # it has IRIs under a property that is meant for text

    @property
    def is_text(self) -> bool:
        return bool(self.language or self.datatype) or (self.predicate in TEXTS and not self.is_resource)


def column(heading: str, namespaces: Mapping[str, str] = NAMESPACES) -> Column | None:
    """Such as ``skos:prefLabel@en``, ``Synonyms (de)``, ``Level 2`` or ``dct:created^^xsd:date``."""
    heading = heading if "<" in heading else unicodedata.normalize("NFKC", heading)
    match = _HEADING.fullmatch(heading) if len(heading) < 2_000 else None
    if match is None:
        return None
    if heading == "-" or heading.startswith("#"):
        return Column(Use.IGNORED, weight=int(heading == "-"))
    name, language = match["name"].strip(), (match["tag"] or "").replace("_", "-")
    datatype = _property(match["datatype"], namespaces) if match["datatype"] else ""
    if datatype is None or not re.fullmatch(r"([A-Za-z]{1,8}(-[A-Za-z\d]{1,8})*)?", language):
        return None
    found = _named(name, namespaces)
    tagged = found is None and not language and _TRAILING_TAG.fullmatch(name)
    if tagged and (language := _language(tagged[2])):
        found = _named(tagged[1], namespaces)
    if found is None and not language and len(name) == 2 and name.lower() != "no" and (language := _language(name)):
        found = Column(Use.PROPERTY, PREF_LABEL)
    options = dict(re.findall(r'(\w+)\s*=\s*"(.+?)"', match["options"] or ""))
    separator, is_resource = options.get("separator"), options.get("type") == "IRI"
    return found and replace(found, language=language, datatype=datatype, separator=separator, is_resource=is_resource)


def _named(name: str, namespaces: Mapping[str, str]) -> Column | None:
    if predicate := _property(name, namespaces):
        return Column(Use.PROPERTY, predicate, weight=0 if name.startswith(("<", "http")) else 2)
    word = re.sub(r"[\W_]", "", name.lower())
    if word in _IDS:
        return Column(Use.ID)
    if word in ("level", "depth", "hierarchylevel"):
        return Column(Use.LEVEL_NUMBER)
    if level := re.fullmatch(r"(?:concept|term)?(?:level|lvl|l)(\d{1,3})", word):
        return Column(Use.LEVEL, PREF_LABEL, level=int(level[1]))
    word = word.rstrip("0123456789")  # "Synonym 2"
    predicate = _BY_WORD.get(word) or _BY_WORD.get(word.removesuffix("s"))
    return Column(Use.PROPERTY, predicate) if predicate else None


def _property(name: str, namespaces: Mapping[str, str]) -> Term | None:
    """The IRI that a heading names. The usual CURIEs may be in any letter case, and have spaces between their words."""
    plain = name.lower().replace(" ", "")
    usual = not name.startswith("<") and _SPELLINGS.get((expanded(plain, namespaces) or "").lower())
    return usual or expanded(name, namespaces)


def _language(text: str) -> str:
    tag = text.replace("_", "-").lower()
    return tag if (correction := languages.correction(tag)) is None else correction


def expanded(text: str, namespaces: Mapping[str, str]) -> Term | None:
    """The IRI that the text is, with or without brackets, or that it abbreviates."""
    if text.startswith("<") and text.endswith(">"):
        return iri(text[1:-1])
    prefix, colon, name = text.partition(":")
    if colon and prefix in namespaces and not name.startswith("//"):
        return iri(namespaces[prefix] + name)
    return iri(text) if prefix.lower() in ("http", "https", "urn") and colon else None


def header_score(cells: Sequence[str], namespaces: Mapping[str, str] = NAMESPACES) -> int:
    """0 unless some column could tell one term from another."""
    columns = [found for cell in cells if cell and (found := column(cell, namespaces))]
    has_key = any(found.use is Use.ID or found.predicate in (PREF_LABEL, NOTATION) for found in columns)
    return max(1, sum(found.weight for found in columns)) if has_key else 0
