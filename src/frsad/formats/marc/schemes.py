"""The schemes whose records have IRIs of their own, and the way from a control number to such an IRI."""

import re
from dataclasses import dataclass

from frsad.formats.marc.fields import language_tag
from frsad.formats.recorder import iri
from frsad.rdf.terms import Term


@dataclass(frozen=True, slots=True)
class Scheme:
    code: str
    title: str
    namespace: str
    thesaurus: str  # the code under which subject fields cite it
    language: str = "en"

    @property
    def node(self) -> Term:
        return f"<{self.namespace.removesuffix('/')}>"


_LC = "http://id.loc.gov/authorities/"
LCSH = Scheme("lcsh", "Library of Congress Subject Headings", _LC + "subjects/", "lcsh")
NAMES = Scheme("lcnaf", "Library of Congress Name Authority File", _LC + "names/", "lcsh")
GND = Scheme("gnd", "Gemeinsame Normdatei", "https://d-nb.info/gnd/", "gnd", "de")
MESH = Scheme("mesh", "Medical Subject Headings", "http://id.nlm.nih.gov/mesh/", "mesh")
FAST = Scheme("fast", "Faceted Application of Subject Terminology", "http://id.worldcat.org/fast/", "fast")
_BY_LCCN_PREFIX = {
    **dict.fromkeys(("n", "nb", "no", "nr", "ns"), NAMES),
    "sh": LCSH,
    "sj": Scheme("lcshac", "Library of Congress Children's Subject Headings", _LC + "childrensSubjects/", "lcshac"),
    "gf": Scheme("lcgft", "Library of Congress Genre/Form Terms", _LC + "genreForms/", "lcgft"),
    "mp": Scheme("lcmpt", "Library of Congress Medium of Performance Thesaurus", _LC + "performanceMediums/", "lcmpt"),
    "dg": Scheme("lcdgt", "Library of Congress Demographic Group Terms", _LC + "demographicTerms/", "lcdgt"),
}
KNOWN = (*dict.fromkeys(_BY_LCCN_PREFIX.values()), GND, MESH, FAST)

# The thesaurus that a subject field's second indicator names, and that position 11 of an authority's 008 does.
BY_INDICATOR = {"0": "lcsh", "1": "lcshac", "2": "mesh", "3": "nal", "5": "cash", "6": "rvm"}
BY_FIXED_FIELD = {
    "a": "lcsh",
    "b": "lcshac",
    "c": "mesh",
    "d": "nal",
    "k": "cash",
    "r": "aat",
    "s": "sears",
    "v": "rvm",
}

_LCCN = re.compile(r"(?:\(DLC\))?([a-z]{1,2})(\d{8}|\d{10})(/.*)?")
_NUMBERS = (
    (re.compile(r"\(DE-588\)([\dX-]+)"), GND),
    (re.compile(r"(?:\(OCoLC\))?fst0*(\d+)"), FAST),
    (re.compile(r"\(DNLM\)([DQC]\d{6,9}(?:Q\d{6,9})?)"), MESH),
)


_WEB_PAGE = re.compile(r"<https?://([^/]*\.)?(wikipedia\.org|wikisource\.org|imdb\.com|discogs\.com)/|.*\.(html?|pdf)>")


def is_web_page(node: Term) -> bool:
    """Tell a page about a thing from a record of it."""
    return bool(_WEB_PAGE.match(node))


def known(number: str) -> tuple[Scheme, Term] | None:
    """Find the scheme and the IRI of a control number, such as (DE-588)4050471-2, or of an http or https IRI."""
    number = number.replace(" ", "").removeprefix("(uri)")
    if match := _LCCN.fullmatch(number):
        scheme = _BY_LCCN_PREFIX.get(match[1])
        return (scheme, f"<{scheme.namespace}{match[1]}{match[2]}>") if scheme else None
    for pattern, scheme in _NUMBERS:
        if match := pattern.fullmatch(number):
            return scheme, f"<{scheme.namespace}{match[1]}>"
    if not number.startswith("http"):
        return None
    for scheme in KNOWN:
        name = number.partition("://")[2].removeprefix(scheme.namespace.partition("://")[2]).removesuffix(".html")
        if re.fullmatch(r"[A-Za-z\d-]+", name):
            return scheme, f"<{scheme.namespace}{name.lstrip('0') if scheme is FAST else name}>"
    return None


def control_number(iri: str) -> str:
    """Return the control number, with its agency, that the IRI of a known scheme stands for. Otherwise return ""."""
    found = known(iri)
    if not found:
        return ""
    scheme, node = found
    name = node[1:-1].removeprefix(scheme.namespace)
    if scheme is FAST:
        return f"(OCoLC)fst{name.zfill(8)}"
    agency = {GND: "DE-588", MESH: "DNLM"}.get(scheme, "DLC")
    return f"({agency}){name}"


def identifier(text: str) -> str:
    """Return what a $0 stands for: an IRI as a term, or else # and a control number without its spaces."""
    if found := known(text):
        return found[1]
    text = text.strip().removeprefix("(uri)").strip()
    node = iri(text) if text.startswith(("http://", "https://", "urn:")) else None
    return node or "#" + text.replace(" ", "")


def identifiers(text: str, thesaurus: str | None) -> list[str]:
    """Return all that a $0 may stand for in a field of this thesaurus, whose number it is if it names no agency."""
    if thesaurus == "fast" and (number := re.fullmatch(r"(?:\(OCoLC\))?(\d+)", text.strip())):
        text = f"fst{number[1]}"
    found = None if text.lstrip().startswith(("(", "http", "urn:")) else known(text)
    if not found:
        return [identifier(text)]
    scheme, node = found
    as_number = "#" + text.replace(" ", "")
    is_from_lc = thesaurus == "lcsh" and scheme.namespace.startswith(_LC)
    if is_from_lc or thesaurus in (scheme.thesaurus, scheme.code, "naf", "", None):
        return [as_number, node]
    return [as_number]


def source(code: str) -> tuple[str, str]:
    """Split a source code, such as yso/swe, into the thesaurus's code and the language of its edition."""
    name, _, edition = code.strip(" .").lower().partition("/")
    return name, language_tag(edition) if len(edition) == 3 else ""
