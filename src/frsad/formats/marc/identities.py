"""Which thema an authority record describes: its IRI, its scheme, and the numbers by which others cite it."""

import hashlib
import re
from dataclasses import dataclass

from frsad.formats.marc import schemes
from frsad.formats.marc.conversion import Conversion
from frsad.formats.marc.records import Record
from frsad.formats.marc.schemes import Scheme
from frsad.rdf.terms import Term, is_iri, split_iri


@dataclass(slots=True)
class Identity:
    node: Term
    scheme: Scheme
    number: str
    is_minted: bool = False
    agency: str | None = None  # where the IRI is made from the number: whose numbers are made into IRIs alike


# Those who describe what many others describe too. A record that cites one of them is not its record.
_HUBS = re.compile(
    r"<https?://([^/]*\.)?(wikidata\.org|wikipedia\.org|dbpedia\.org|viaf\.org|isni\.org|orcid\.org|ror\.org|loc\.gov"
    r"|worldcat\.org|oclc\.org|d-nb\.info|getty\.edu|geonames\.org|idref\.fr|bnf\.fr|nlm\.nih\.gov|musicbrainz\.org"
    r"|imdb\.com|discogs\.com|scopus\.com|doi\.org|cerl\.org|snaccooperative\.org|openlibrary\.org)/"
)
_LCCN = re.compile(r"[a-z]{1,2} *\d")


@dataclass(slots=True)
class OtherNumbers:
    """A record's identifiers in 010, 016, 024 and 035."""

    uris: list[str]  # from 024
    valid: list[str]
    cancelled: list[str]


def other_numbers(record: Record) -> OtherNumbers:
    found = OtherNumbers([], [], [])
    for field in record.get_fields("010", "016", "024", "035"):
        if field.tag != "024":
            found.cancelled += field.get_subfields("z")
        if field.tag in ("016", "035"):
            found.valid += field.get_subfields("a")
        elif field.tag == "024" and field.get("2") in ("uri", "gnd"):
            values = field.get_subfields("a", "0")
            found.uris += [schemes.identifier(value) for value in values if value.startswith("http")]
    return found


def identify(conversion: Conversion, record: Record, heading: str) -> Identity:
    """Work out a record's identity, and enter it in the register.

    The control number decides the scheme, since 008 says "LCSH" of any name that could be used with LCSH.
    """
    number = record.control("001").strip()
    agency = record.control("003").strip()
    lccn = record.subfield("010", "a")
    code = record.subfield("040", "f").lower()
    others = other_numbers(record)
    thesaurus = schemes.source(code)[0] if code else schemes.BY_FIXED_FIELD.get(record.control("008")[11:12], "")
    with_agency = f"(DNLM){number}" if thesaurus == "mesh" and not agency else f"({agency}){number}"
    # 003 says whose number 001 is. Without it, only another thesaurus speaks against the Library of Congress.
    only_looks_like_lccn = _LCCN.match(number) and (agency or (code and not code.startswith("lc")))
    identity = _known([lccn, with_agency, "" if only_looks_like_lccn else number, *others.valid])

    numbers = [schemes.identifier(text) for text in others.valid]
    if number:
        numbers += [f"#{text.replace(' ', '')}" for text in (with_agency, number)]
    if identity is None:
        number = number or lccn or next(iter(others.valid), "")
        uris = [uri for uri in others.uris if is_iri(uri)]
        if node := _own_iri(conversion, uris, [number, *others.valid], thesaurus if code else ""):
            scheme = Scheme(code, code, split_iri(node[1:-1])[0], thesaurus, "")
            identity = _known([node[1:-1]]) or Identity(node, scheme, number)
        else:
            namespace = conversion.minter.iri(code)[1:-1] if code else conversion.minter.namespace
            identity = _minted(conversion, Scheme(code, code, namespace, thesaurus, ""), number, agency, heading)
    conversion.register.enter(identity.node, numbers, identity.scheme.thesaurus)
    if others.cancelled or others.uris:
        conversion.register.add_aliases(identity.node, [*map(schemes.identifier, others.cancelled), *others.uris])
    return identity


def _known(numbers: list[str]) -> Identity | None:
    for number in numbers:
        if number and (found := schemes.known(number)):
            scheme, node = found
            return Identity(node, scheme, split_iri(node[1:-1])[1])
    return None


def _own_iri(conversion: Conversion, uris: list[Term], numbers: list[str], code: str) -> Term | None:
    """Find the URI in 024 that names the record itself, and not a page or another agency's record of the same thing."""
    options = conversion.options
    if conversion.settled_node:
        candidates = [node for node in uris if node == conversion.settled_node]
    elif options.own:
        candidates = [node for node in uris if node.startswith(tuple(options.own), 1)]
    else:
        candidates = [node for node in uris if _names_record(node, numbers, code)]
        candidates += (node for node in uris if options.namespace and node.startswith(options.namespace, 1))
        if not candidates and not all(map(_HUBS.match, uris)):
            conversion.remark("the URI in 024 is read as a link; if it is the record's own, name its start with --own")
    # Two records that cite one URI are still two.
    return next((node for node in candidates if conversion.register.claim(node, numbers[0])), None)


def _names_record(node: Term, numbers: list[str], code: str) -> bool:
    """Tell whether the URI ends in one of the record's numbers, or has the code of its thesaurus."""
    if schemes.is_web_page(node):
        return False
    name = split_iri(node[1:-1].rstrip("/"))[1]
    if numbers[0] in (name, node[1:-1]) and not name.isdecimal():
        return True
    digits = {re.sub(r"\(.*\)|\D", "", number).lstrip("0") for number in numbers} - {""}
    tail = re.sub(r"\D", "", name).lstrip("0")
    if (tail in digits or name == numbers[0]) and (len(tail) > 2 or not _HUBS.match(node)):
        return True
    return bool(code) and code in re.split(r"\W+", node.lower())[1:-1]


def _minted(conversion: Conversion, scheme: Scheme, number: str, agency: str, heading: str) -> Identity:
    """Make an IRI of the number, or else of the heading. Two agencies may use one number for different things."""
    name = number.replace(" ", "") or hashlib.sha256(heading.encode(errors="replace")).hexdigest()[:12]
    plain = conversion.minter.iri(name)
    settled = conversion.settled_node
    if settled and settled != plain:
        return Identity(settled, scheme, number, is_minted=True)
    if not conversion.register.claim(name, agency) and not settled:
        return Identity(conversion.minter.iri(agency or "-", name), scheme, number, is_minted=True)
    return Identity(plain, scheme, number, is_minted=True, agency=agency)
