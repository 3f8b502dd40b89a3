"""What a column holds, going by its heading."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from enum import Enum, auto

from frsad.formats.recorder import iri
from frsad.formats.sheets import headings
from frsad.rdf.prefixes import PREFIXES, term, terms
from frsad.rdf.terms import Term

SEARCHED_ROWS = 50  # for the header
NAMESPACES = {**PREFIXES, "dct": PREFIXES["dcterms"], "schema": "http://schema.org/"}


class Use(Enum):
    ID = auto()
    PROPERTY = auto()
    LEVEL_NUMBER = auto()
    LEVEL = auto()  # one of several, each with the labels at one depth
    LANGUAGE = auto()  # of the row's text
    ROLE = auto()  # whether the row's label is preferred
    INSTEAD = auto()  # USE: the row is no term, but another name of the one in this column
    IGNORED = auto()


PREF_LABEL, ALT_LABEL, HIDDEN_LABEL, NOTATION, TYPE, DEPRECATED = terms(
    "skos:prefLabel skos:altLabel skos:hiddenLabel skos:notation rdf:type owl:deprecated"
)
TOP_TERM, MEMBER, MEMBER_LIST, IN_SCHEME = terms("skos:broaderTransitive skos:member skos:memberList skos:inScheme")
UPWARD = BROADER, *_ = terms("skos:broader isothes:broaderGeneric isothes:broaderPartitive isothes:broaderInstantial")
DOWNWARD = terms("skos:narrower isothes:narrowerGeneric isothes:narrowerPartitive isothes:narrowerInstantial")
MAPPINGS = frozenset(terms("skos:exactMatch skos:closeMatch skos:broadMatch skos:narrowMatch skos:relatedMatch"))
# Their cells name other rows.
LINKS = frozenset((*UPWARD, *DOWNWARD, TOP_TERM, MEMBER, MEMBER_LIST, IN_SCHEME)) | frozenset(
    terms("skos:related skos:topConceptOf skos:hasTopConcept dcterms:isReplacedBy dcterms:replaces")
)
# Their cells may hold several names.
LISTS = frozenset((ALT_LABEL, HIDDEN_LABEL))
# Their cells are text, even if it looks like an IRI.
TEXTS = LISTS | frozenset(
    terms("""skos:prefLabel skos:notation skos:definition skos:scopeNote skos:note skos:example skos:historyNote
          skos:editorialNote skos:changeNote dcterms:title dcterms:description rdfs:label rdfs:comment""")
)

_USES = {"id": Use.ID, "level": Use.LEVEL_NUMBER, "language": Use.LANGUAGE, "use": Use.INSTEAD}
_SPELLINGS = {
    known.lower(): known
    for known in (
        *map(term, headings.PROPERTIES),
        *LINKS,
        *TEXTS,
        *terms("rdf:type xsd:date xsd:dateTime xsd:string xsd:integer xsd:boolean"),
    )
}
_HEADING = re.compile(
    r"(?P<inverse>\^(?!\^))?(?P<name>.+?)(?:\^\^(?P<datatype><.*>|[^\s(]+)|@(?P<tag>[A-Za-z][\w-]*))?"
    r"\s*(?:\((?P<options>\s*[\w-]+\s*=.*)\))?",
    re.DOTALL,
)
_OPTION = re.compile(r"""([\w-]+)\s*=\s*(?:["“”„](.+?)["“”]|'(.+?)'|(\S+?(?=,\s*\w|\s|$)))""", re.DOTALL)
# SKOS Play's, and three of ours.
_OPTIONS = "separator subjectColumn lookupColumn id asList ignoreIf ignoreIfParenthesis copyTo reconcile reconcileOn "
_OPTIONS += "normalize-space type by order"
_LEVEL = re.compile(
    r"(?:concept|term)?(?:level|lvl|l|niveau|ebene|stufe|nivel|livello)(\d{1,3})(code|notation|number|label|name)?"
)
_CODE_WORDS = frozenset(("code", "notation", "number", "no", "no.", "nr", "nr.", "id"))
_CAPTION_WORDS = frozenset(("name", "label", "title", "caption", "description"))
_BRACKETED = re.compile(r"(.+?)\s*[(\[]([^()\[\]]+)[)\]]")


@dataclass(frozen=True, slots=True)
class Column:
    use: Use
    predicate: Term = ""
    language: str = ""
    datatype: Term = ""
    level: int = 0
    weight: int = 1  # how surely it is a heading, and not data or a remark
    is_explicit: bool = False  # it names its property, so that nothing has been guessed
    is_resource: bool = False  # it has IRIs under a property that is meant for text
    is_inverse: bool = False
    options: tuple[tuple[str, str], ...] = ()
    fault: str = ""

    def option(self, name: str) -> str:
        return next((value for key, value in self.options if key == name), "")

    @property
    def is_link(self) -> bool:
        """On a link, a language is that of the labels by which it names rows."""
        is_looked_up = self.is_inverse or self.option("lookupColumn") or self.option("reconcile")
        return not self.datatype and bool(self.predicate in LINKS or self.use is Use.INSTEAD or is_looked_up)

    @property
    def is_text(self) -> bool:
        if self.is_link or (self.predicate in MAPPINGS and not self.datatype):
            return False
        return bool(self.language or self.datatype) or (self.predicate in TEXTS and not self.is_resource)

    @property
    def is_of_row(self) -> bool:
        """The row's term is the subject of what it says."""
        return not self.is_inverse and not self.option("subjectColumn")


def column(heading: str, namespaces: Mapping[str, str] = NAMESPACES, among_languages: bool = False) -> Column | None:
    """Such as ``skos:prefLabel@en``, ``Synonyms (German)``, ``Level 2`` or ``dct:created^^xsd:date``."""
    heading = heading if "<" in heading or '="' in heading else unicodedata.normalize("NFKC", heading)
    match = _HEADING.fullmatch(heading) if len(heading) < 500 else None
    if match is None:
        return None
    if heading == "-" or heading.startswith("#"):
        return Column(Use.IGNORED, weight=int(heading == "-"), is_explicit=True)
    name, language = match["name"].strip(), (match["tag"] or "").replace("_", "-")
    datatype = _property(match["datatype"], namespaces) if match["datatype"] else ""
    if datatype is None or not re.fullmatch(r"([A-Za-z]{1,8}(-[A-Za-z\d]{1,8})*)?", language):
        return None
    found = _named(name, namespaces)
    if found is None and not language and len(name) < 80:
        found = next(_in_a_language(name, namespaces, among_languages), None)
    if found is None:
        return None
    if len(language) > 3 and language.isalpha():
        language = headings.language(language, is_expected=True) or language
    found = replace(found, language=language or found.language, datatype=datatype, is_inverse=bool(match["inverse"]))
    return _with_options(found, match["options"]) if match["options"] else found


def _named(name: str, namespaces: Mapping[str, str]) -> Column | None:
    if predicate := _property(name, namespaces):
        return Column(Use.PROPERTY, predicate, weight=0 if name.startswith(("<", "http")) else 2, is_explicit=True)
    if level := _LEVEL.fullmatch(headings.plain(name)):
        return Column(Use.LEVEL, PREF_LABEL if level[2] in (None, "label", "name") else NOTATION, level=int(level[1]))
    if (link := headings.link_and_space(name)) and term(link[0]) in LINKS:
        return Column(Use.PROPERTY, term(link[0]), options=(("by", link[1]),))
    if link and term(link[0]) in MAPPINGS and link[1] == "identifier":  # as in "Exact match URI"
        return Column(Use.PROPERTY, term(link[0]))
    if (meaning := headings.meaning(name)) in _USES:
        return Column(_USES[meaning], is_explicit=name.upper() in ("IRI", "URI"))
    return Column(Use.PROPERTY, term(meaning)) if meaning else None


def _in_a_language(name: str, namespaces: Mapping[str, str], among_languages: bool) -> Iterator[Column]:
    """A known heading with a language before or after it, or else a language by itself."""
    bracketed = _BRACKETED.fullmatch(name)
    parts = [(bracketed[1], bracketed[2], among_languages or len(bracketed[2]) != 3)] if bracketed else []
    for gap in re.finditer(r"[\s_.:/-]+|(?<=[a-z])(?=[A-Z][A-Za-z]$)", name):
        before, after = name[: gap.start()], name[gap.end() :]
        is_code = len(after) == 2 and (gap[0] == "_" or after.islower()) and after.lower() != "no"
        parts += [(before, after, among_languages or is_code), (after, before, False)]
    for stem, text, is_expected in parts:
        if (found := _named(stem, namespaces)) and (found.predicate or found.use is Use.INSTEAD):
            is_indonesian = bracketed and text == "id" and among_languages
            if language := "id" if is_indonesian else headings.language(text.strip(), is_expected):
                yield replace(found, language=language, is_explicit=False)
    if len(name) != 3 or among_languages or name.lower() in ("eng", "fre", "fra", "ger", "deu", "spa", "ita"):
        is_expected = among_languages and len(name) != 3 and name != "No"
        if language := headings.language(name, is_expected):
            yield Column(Use.PROPERTY, PREF_LABEL, language, weight=int(len(name) == 2))


def _with_options(found: Column, text: str) -> Column:
    """Brackets may also hold a remark, as in "Deprecated (1=yes)"."""
    known = {name.lower(): name for name in _OPTIONS.split()}
    options = dict(found.options)
    for key, *values in _OPTION.findall(text):
        value = "".join(values)
        if key.lower() in known:
            options[known[key.lower()]] = value
        elif key in ("manchester", "wrapper"):
            return replace(found, fault=f"SKOS Play's option {key}, which is not read")
        elif values[0] or values[1] or len(key) > 5:
            return replace(found, fault=f"the unknown option {key}; the options are {_OPTIONS.replace(' ', ', ')}")
    if options.get("reconcile", "local") != "local":
        return replace(found, fault=f'reconcile="{options["reconcile"]}", which is not read, since nothing is fetched')
    if options.get("by", "label") not in ("identifier", "notation", "label"):
        return replace(found, fault=f'by="{options["by"]}", which must be identifier, notation or label')
    if options.get("order", "dmy") not in ("dmy", "mdy"):
        return replace(found, fault=f'order="{options["order"]}", which must be dmy or mdy')
    return replace(found, options=tuple(options.items()), is_resource=options.get("type") == "IRI")


def _property(name: str, namespaces: Mapping[str, str]) -> Term | None:
    """The IRI that a heading names. The usual CURIEs may be in any letter case, and have spaces between their words."""
    plain = name.lower().replace(" ", "")
    usual = not name.startswith("<") and _SPELLINGS.get((expanded(plain, namespaces) or "").lower())
    return usual or expanded(name, namespaces)


def expanded(text: str, namespaces: Mapping[str, str]) -> Term | None:
    """The IRI that the text is, with or without brackets, or that it abbreviates."""
    if text.startswith("<") and text.endswith(">"):
        return iri(text[1:-1])
    prefix, colon, name = text.partition(":")
    if colon and prefix in namespaces and not name.startswith("//"):
        return iri(namespaces[prefix] + name)
    return iri(text) if prefix.lower() in ("http", "https", "urn", "mailto") and colon else None


def paired_levels(header: Mapping[int, str]) -> dict[int, Column]:
    """The levels of a classification that has a code and a caption for each, as "Division code" beside "Division"."""
    codes: dict[str, int] = {}
    captions: dict[str, int] = {}
    for index, heading in header.items():
        words = heading.lower().replace("_", " ").split()
        stem = " ".join(word for word in words if word not in (*_CODE_WORDS, *_CAPTION_WORDS))
        (captions if _CODE_WORDS.isdisjoint(words) else codes)[stem] = index
    stems = [stem for stem in codes if stem and stem in captions and not headings.meaning(stem)]
    return {
        places[stem]: Column(Use.LEVEL, predicate, level=level)
        for level, stem in enumerate(stems if len(stems) > 1 else (), 1)
        for places, predicate in ((codes, NOTATION), (captions, PREF_LABEL))
    }


def header_score(columns: Iterable[Column | None]) -> int:
    """0 unless some column could tell one term from another."""
    known = [found for found in columns if found]
    has_key = any(found.use is Use.ID or found.predicate in (PREF_LABEL, NOTATION) for found in known)
    return max(1, sum(found.weight for found in known)) if has_key else 0
