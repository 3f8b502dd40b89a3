"""Works out from a heading what its column holds."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import NamedTuple

from frsad.formats.sheets import headings
from frsad.formats.sheets.properties import LINKS, MAPPINGS, NAMESPACES, NOTATION, PREF_LABEL, TEXTS, expand_iri
from frsad.rdf.prefixes import term, terms
from frsad.rdf.terms import Term

SEARCHED_ROWS = 50  # the header is looked for in this many rows


class Use(Enum):
    ID = auto()
    PROPERTY = auto()
    LEVEL_NUMBER = auto()
    LEVEL = auto()  # one of several columns, each with the labels at one depth
    LANGUAGE = auto()  # the language of the row's text
    LABEL_TYPE = auto()  # whether the row's label is preferred, alternative or hidden
    USE_INSTEAD = auto()  # USE: the row's label is another name of the term in this column
    IGNORED = auto()


_USES = {"id": Use.ID, "level": Use.LEVEL_NUMBER, "language": Use.LANGUAGE, "use": Use.USE_INSTEAD}
_IRIS_BY_LOWER_CASE = {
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
_OPTIONAL_TAG = re.compile(r"([A-Za-z]{1,8}(-[A-Za-z\d]{1,8})*)?")
_OPTION = re.compile(r"""([\w-]+)\s*=\s*(?:["“”„](.+?)["“”]|'(.+?)'|(\S+?(?=,\s*\w|\s|$)))""", re.DOTALL)
_SKOS_PLAY_OPTIONS = (
    "separator subjectColumn lookupColumn id asList ignoreIf ignoreIfParenthesis copyTo reconcile reconcileOn "
    "normalize-space"
)
_OPTIONS_BY_LOWER_CASE = {name.lower(): name for name in (*_SKOS_PLAY_OPTIONS.split(), "type", "by", "order")}
_LEVEL = re.compile(
    r"(?:concept|term)?(?:level|lvl|l|niveau|ebene|stufe|nivel|livello)(?P<depth>\d{1,3})"
    r"(?P<content>code|notation|number|label|name)?"
)
_CODE_WORDS = frozenset(("code", "notation", "number", "no", "no.", "nr", "nr.", "id"))
_CAPTION_WORDS = frozenset(("name", "label", "title", "caption", "description"))
_BRACKETED = re.compile(r"(.+?)\s*[(\[]([^()\[\]]+)[)\]]")
_WORD_BREAK = re.compile(r"[\s_.:/-]+|(?<=[a-z])(?=[A-Z][A-Za-z]$)")
_USUAL_THREE_LETTER_CODES = ("eng", "fre", "fra", "ger", "deu", "spa", "ita")


@dataclass(frozen=True, slots=True)
class Column:
    """What a column means."""

    use: Use
    predicate: Term = ""
    language: str = ""  # in a link column, the language of the labels by which it names rows
    datatype: Term = ""
    level: int = 0
    weight: int = 1  # how surely the text is a heading, and not data or a remark
    is_explicit: bool = False  # the heading names its property, so nothing has been guessed
    is_resource: bool = False  # the column has IRIs under a property that is meant for text
    is_inverse: bool = False
    options: tuple[tuple[str, str], ...] = ()
    fault: str = ""  # what is wrong with the heading's options, to follow the word "has"

    def option(self, name: str) -> str:
        for key, value in self.options:
            if key == name:
                return value
        return ""

    @property
    def is_link(self) -> bool:
        """Tell whether the cells name other rows."""
        if self.datatype:
            return False
        if self.predicate in LINKS or self.use is Use.USE_INSTEAD or self.is_inverse:
            return True
        return bool(self.option("lookupColumn") or self.option("reconcile"))

    @property
    def is_text(self) -> bool:
        if self.is_link or (self.predicate in MAPPINGS and not self.datatype):
            return False
        if self.language or self.datatype:
            return True
        return self.predicate in TEXTS and not self.is_resource

    @property
    def is_about_row(self) -> bool:
        """Tell whether the row's term is the subject of the column's statements."""
        return not self.is_inverse and not self.option("subjectColumn")


def column(heading: str, namespaces: Mapping[str, str] = NAMESPACES, among_languages: bool = False) -> Column | None:
    """Parse a heading such as ``skos:prefLabel@en``, ``Synonyms (German)``, ``Level 2`` or ``dct:created^^xsd:date``.

    ``among_languages`` says that a language is likely here, so that the code of a rare one counts too.
    """
    if "<" not in heading and '="' not in heading:  # an IRI or an option's value must stay as typed
        heading = unicodedata.normalize("NFKC", heading)
    if len(heading) >= 500:
        return None
    match = _HEADING.fullmatch(heading)
    if match is None:
        return None
    if heading == "-":
        return Column(Use.IGNORED, is_explicit=True)
    if heading.startswith("#"):
        return Column(Use.IGNORED, weight=0, is_explicit=True)

    name = match["name"].strip()
    language = (match["tag"] or "").replace("_", "-")
    datatype = _parse_iri(match["datatype"], namespaces) if match["datatype"] else ""
    if datatype is None or not _OPTIONAL_TAG.fullmatch(language):
        return None
    meaning = _parse_name(name, namespaces)
    if meaning is None and not language and len(name) < 80:
        meaning = _parse_name_with_language(name, namespaces, among_languages)
    if meaning is None:
        return None

    if len(language) > 3 and language.isalpha():  # a name, as in "label@German"
        language = headings.language_tag(language, is_expected=True) or language
    language = language or meaning.language
    meaning = replace(meaning, language=language, datatype=datatype, is_inverse=bool(match["inverse"]))
    if match["options"]:
        return _add_options(meaning, match["options"])
    return meaning


def _parse_name(name: str, namespaces: Mapping[str, str]) -> Column | None:
    if predicate := _parse_iri(name, namespaces):
        weight = 0 if name.startswith(("<", "http")) else 2  # a whole IRI may as well be data
        return Column(Use.PROPERTY, predicate, weight=weight, is_explicit=True)
    if level := _LEVEL.fullmatch(headings.normalize(name)):
        predicate = PREF_LABEL if level["content"] in (None, "label", "name") else NOTATION
        return Column(Use.LEVEL, predicate, level=int(level["depth"]))
    if link := headings.parse_link(name):
        predicate = term(link.curie)
        if predicate in LINKS:
            return Column(Use.PROPERTY, predicate, options=(("by", link.name_kind),))
        if predicate in MAPPINGS and link.name_kind == "identifier":  # as in "Exact match URI"
            return Column(Use.PROPERTY, predicate)
    meaning = headings.meaning(name)
    if meaning is None:
        return None
    if meaning in _USES:
        return Column(_USES[meaning], is_explicit=name.upper() in ("IRI", "URI"))
    return Column(Use.PROPERTY, term(meaning))


class _Split(NamedTuple):
    """One way to divide a heading into a name and a language."""

    name: str
    language: str
    is_language_expected: bool


def _splits(heading: str, among_languages: bool) -> Iterator[_Split]:
    if bracketed := _BRACKETED.fullmatch(heading):
        name, language = bracketed.groups()
        yield _Split(name, language, is_language_expected=among_languages or len(language) != 3)
    for gap in _WORD_BREAK.finditer(heading):
        before = heading[: gap.start()]
        after = heading[gap.end() :]
        ends_in_code = len(after) == 2 and (gap[0] == "_" or after.islower()) and after.lower() != "no"
        yield _Split(name=before, language=after, is_language_expected=among_languages or ends_in_code)
        yield _Split(name=after, language=before, is_language_expected=False)


def _parse_name_with_language(heading: str, namespaces: Mapping[str, str], among_languages: bool) -> Column | None:
    """Parse a known heading with a language before or after it, or else a language by itself."""
    for split in _splits(heading, among_languages):
        meaning = _parse_name(split.name, namespaces)
        if meaning is None or not (meaning.predicate or meaning.use is Use.USE_INSTEAD):
            continue
        if split.language == "id" and among_languages and _BRACKETED.fullmatch(heading):
            language = "id"  # Indonesian
        else:
            language = headings.language_tag(split.language.strip(), split.is_language_expected)
        if language:
            return replace(meaning, language=language, is_explicit=False)

    # Many words of three letters happen to be the code of some language.
    has_three_letters = len(heading) == 3
    if has_three_letters and not among_languages and heading.lower() not in _USUAL_THREE_LETTER_CODES:
        return None
    is_expected = among_languages and not has_three_letters and heading != "No"
    if language := headings.language_tag(heading, is_expected):
        return Column(Use.PROPERTY, PREF_LABEL, language, weight=1 if len(heading) == 2 else 0)
    return None


def _add_options(meaning: Column, text: str) -> Column:
    """Apply the options in a heading's brackets. Brackets may also hold a remark, as in "Deprecated (1=yes)"."""
    options = dict(meaning.options)
    for key, double_quoted, single_quoted, unquoted in _OPTION.findall(text):
        quoted = double_quoted or single_quoted
        if key.lower() in _OPTIONS_BY_LOWER_CASE:
            options[_OPTIONS_BY_LOWER_CASE[key.lower()]] = quoted or unquoted
        elif key in ("manchester", "wrapper"):
            return replace(meaning, fault=f"SKOS Play's option {key}, which frsad does not read")
        elif quoted or len(key) > 5:
            known = ", ".join(_OPTIONS_BY_LOWER_CASE.values())
            return replace(meaning, fault=f"the unknown option {key}; the options are {known}")
    if fault := _fault_in_options(options):
        return replace(meaning, fault=fault)
    return replace(meaning, options=tuple(options.items()), is_resource=options.get("type") == "IRI")


def _fault_in_options(options: Mapping[str, str]) -> str:
    if options.get("reconcile", "local") != "local":
        return f'reconcile="{options["reconcile"]}", but frsad does not look terms up in other services'
    if options.get("by", "label") not in headings.NAME_KINDS:
        return f'by="{options["by"]}", which must be identifier, notation or label'
    if options.get("order", "dmy") not in ("dmy", "mdy"):
        return f'order="{options["order"]}", which must be dmy or mdy'
    return ""


def _parse_iri(name: str, namespaces: Mapping[str, str]) -> Term | None:
    """Return the IRI that a heading names. A well-known CURIE may be in any letter case, with spaces between words."""
    if not name.startswith("<"):
        lower_case = expand_iri(name.lower().replace(" ", ""), namespaces)
        if lower_case and lower_case.lower() in _IRIS_BY_LOWER_CASE:
            return _IRIS_BY_LOWER_CASE[lower_case.lower()]
    return expand_iri(name, namespaces)


def paired_levels(header: Mapping[int, str]) -> dict[int, Column]:
    """Find the levels of a classification with a code and a caption for each, as "Division code" beside "Division"."""
    codes: dict[str, int] = {}
    captions: dict[str, int] = {}
    for index, heading in header.items():
        words = heading.lower().replace("_", " ").split()
        level_name = " ".join(word for word in words if word not in _CODE_WORDS and word not in _CAPTION_WORDS)
        if _CODE_WORDS.isdisjoint(words):
            captions[level_name] = index
        else:
            codes[level_name] = index
    level_names = [name for name in codes if name and name in captions and not headings.meaning(name)]
    if len(level_names) < 2:
        return {}
    levels = {}
    for level, name in enumerate(level_names, 1):
        levels[codes[name]] = Column(Use.LEVEL, NOTATION, level=level)
        levels[captions[name]] = Column(Use.LEVEL, PREF_LABEL, level=level)
    return levels


def header_score(meanings: Iterable[Column | None]) -> int:
    """Rate how much a row looks like a header. The score is 0 unless some column could tell terms apart."""
    known = [meaning for meaning in meanings if meaning]
    if not any(meaning.use is Use.ID or meaning.predicate in (PREF_LABEL, NOTATION) for meaning in known):
        return 0
    return max(1, sum(meaning.weight for meaning in known))
