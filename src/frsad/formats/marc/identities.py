"""Which thema an authority record describes: its IRI, its scheme, and the numbers by which others cite it."""

import hashlib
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


def identify(conversion: Conversion, record: Record, heading: str, fixed: str) -> Identity:
    """The control number decides the scheme. 008 says "LCSH" of any name that could be used with LCSH."""
    number, agency = fields.control(record, "001").strip(), fields.control(record, "003").strip()
    lccn, code = fields.first(record, "010", "a"), fields.first(record, "040", "f").lower()
    stated, others = [], []
    for field in record.get_fields("016", "024", "035"):
        if field.tag != "024":
            others += field.get_subfields("a")
        elif field.get("2") in ("uri", "gnd"):
            stated += [value for value in field.get_subfields("a", "0") if value.startswith("http")]
    thesaurus = code or schemes.BY_FIXED_FIELD.get(fixed[11:12], "")
    own = f"({agency or 'DNLM' * (thesaurus == 'mesh')}){number}"
    identity = _known([*stated, lccn, own, number, *others], bool(stated))
    numbers = [schemes.identifier(text) for text in (*stated, *others)] + [
        f"#{n.replace(' ', '')}" for n in (own, number)
    ]
    if identity is None:
        number = number or lccn or next(iter(others), "")
        if node := next(filter(is_iri, numbers[: len(stated)]), None):
            identity = Identity(node, Scheme(code, code, split_iri(node[1:-1])[0], thesaurus, ""), number)
        else:
            identity = _minted(conversion, number, agency, heading, code, thesaurus)
    conversion.register.enter(identity.node, conversion.number, numbers if number else numbers[:-2])
    return identity


def _known(numbers: list[str], has_own_iri: bool) -> Identity | None:
    for number in numbers[:1] if has_own_iri else numbers:
        if number and (found := schemes.known(number)):
            return Identity(found[1], found[0], split_iri(found[1][1:-1])[1])
    return None


def _minted(conversion: Conversion, number: str, agency: str, heading: str, code: str, thesaurus: str) -> Identity:
    minter = conversion.minter
    name = number.replace(" ", "") or hashlib.sha256(heading.encode(errors="replace")).hexdigest()[:12]
    scheme = Scheme(code, code, minter.iri(code)[1:-1] if code else minter.namespace, thesaurus, "")
    # Two agencies may use one number for different things.
    if conversion.register.agencies.setdefault(name, agency) != agency:
        return Identity(minter.iri(agency or "-", name), scheme, number)
    return Identity(minter.iri(name), scheme, number, agency)
