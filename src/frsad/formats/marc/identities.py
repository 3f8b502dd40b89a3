"""Which thema an authority record describes: its IRI, its scheme, and the numbers by which others cite it."""

import hashlib
import re
from dataclasses import dataclass

from frsad.formats.marc import fields, schemes
from frsad.formats.marc.conversion import Conversion
from frsad.formats.marc.records import Record
from frsad.formats.marc.schemes import Scheme
from frsad.rdf.terms import Term, is_iri, split_iri


@dataclass(slots=True)
class Identity:
    node: Term
    scheme: Scheme
    number: str
    agency: str | None = None  # where the IRI is made from the number: whose numbers are made into IRIs alike


# Those who describe what many others describe too. A record that cites one of them is not its record.
_HUBS = re.compile(
    r"<https?://([^/]*\.)?(wikidata\.org|wikipedia\.org|dbpedia\.org|viaf\.org|isni\.org|orcid\.org|ror\.org|loc\.gov"
    r"|worldcat\.org|oclc\.org|d-nb\.info|getty\.edu|geonames\.org|idref\.fr|bnf\.fr|nlm\.nih\.gov|musicbrainz\.org"
    r"|imdb\.com|discogs\.com|scopus\.com|doi\.org|cerl\.org|snaccooperative\.org|openlibrary\.org)/"
)
_LCCN = re.compile(r"[a-z]{1,2} *\d")


def identify(conversion: Conversion, record: Record, heading: str, fixed: str) -> Identity:
    """The control number decides the scheme. 008 says "LCSH" of any name that could be used with LCSH."""
    number, agency = fields.control(record, "001").strip(), fields.control(record, "003").strip()
    lccn, code = fields.first(record, "010", "a"), fields.first(record, "040", "f").lower()
    stated: list[str] = []
    others: list[str] = []
    cancelled: list[str] = []
    for field in record.get_fields("010", "016", "024", "035"):
        if field.tag != "024":
            others += field.get_subfields("a") if field.tag != "010" else ()
            cancelled += field.get_subfields("z")
        elif field.get("2") in ("uri", "gnd"):
            stated += [schemes.identifier(value) for value in field.get_subfields("a", "0") if value.startswith("http")]
    thesaurus = schemes.source(code)[0] if code else schemes.BY_FIXED_FIELD.get(fixed[11:12], "")
    own = f"({agency or 'DNLM' * (thesaurus == 'mesh')}){number}"
    # 003 says whose number 001 is. Without it, only another thesaurus speaks against the Library of Congress.
    is_theirs = not _LCCN.match(number) or not (agency or (code and not code.startswith("lc")))
    identity = _known([lccn, own, number * is_theirs, *others])
    numbers = [schemes.identifier(text) for text in others]
    if number:
        numbers += [f"#{text.replace(' ', '')}" for text in (own, number)]
    if identity is None:
        number = number or lccn or next(iter(others), "")
        if node := _own_iri(conversion, [*filter(is_iri, stated)], [number, *others], thesaurus * bool(code)):
            identity = _known([node[1:-1]]) or Identity(node, _scheme_of(node, code, thesaurus), number)
        else:
            identity = _minted(conversion, number, agency, heading, code, thesaurus)
    register = conversion.register
    register.enter(identity.node, conversion.number, numbers, identity.scheme.thesaurus)
    if cancelled or stated:
        register.also(identity.node, [*map(schemes.identifier, cancelled), *stated])
    return identity


def _known(numbers: list[str]) -> Identity | None:
    for number in numbers:
        if number and (found := schemes.known(number)):
            return Identity(found[1], found[0], split_iri(found[1][1:-1])[1])
    return None


def _own_iri(conversion: Conversion, stated: list[Term], numbers: list[str], code: str) -> Term | None:
    """The URI in 024 that names the record itself, and not a page or another agency's record of the same thing."""
    options = conversion.options
    if options.own:
        candidates = [node for node in stated if node.startswith(tuple(options.own), 1)]
    else:
        candidates = [node for node in stated if _names_record(node, numbers, code)]
        candidates += (node for node in stated if options.namespace and node.startswith(options.namespace, 1))
        if not candidates and not all(map(_HUBS.match, stated)):
            conversion.remark("the URI in 024 is read as a link; if it is the record's own, name its start with --own")
    # Two records that cite one URI are still two.
    return next((node for node in candidates if conversion.register.claim(node, numbers[0])), None)


def _names_record(node: Term, numbers: list[str], code: str) -> bool:
    """Whether the URI ends in one of the record's numbers, or has the code of its thesaurus."""
    digits = {re.sub(r"\(.*\)|\D", "", number).lstrip("0") for number in numbers} - {""}
    tail = re.sub(r"\D", "", split_iri(node[1:-1].rstrip("/"))[1]).lstrip("0")
    if schemes.is_web_page(node):
        return False
    if tail in digits and (len(tail) > 2 or not _HUBS.match(node)):
        return True
    return bool(code) and code in re.split(r"\W+", node.lower())[1:-1]


def _scheme_of(node: Term, code: str, thesaurus: str) -> Scheme:
    return Scheme(code, code, split_iri(node[1:-1])[0], thesaurus, "")


def _minted(conversion: Conversion, number: str, agency: str, heading: str, code: str, thesaurus: str) -> Identity:
    minter = conversion.minter
    name = number.replace(" ", "") or hashlib.sha256(heading.encode(errors="replace")).hexdigest()[:12]
    scheme = Scheme(code, code, minter.iri(code)[1:-1] if code else minter.namespace, thesaurus, "")
    # Two agencies may use one number for different things.
    if not conversion.register.claim(name, agency):
        return Identity(minter.iri(agency or "-", name), scheme, number)
    return Identity(minter.iri(name), scheme, number, agency)
