"""The attributes of a person, family, body, place or work as RDA elements."""

import re

from frsad.formats.marc import fields
from frsad.formats.marc.conversion import Conversion
from frsad.formats.marc.records import Field
from frsad.formats.recorder import literal
from frsad.rdf.prefixes import term, terms
from frsad.rdf.terms import Term

_NAME_PARTS = terms("rdaa:P50291 rdaa:P50292 rdaa:P50115")
_YEAR = r"(?:(?:ca\.|approximately) )?\d{1,4}\??(?: or \d{1,4})?(?: [A-Z][a-z]+\.? \d{1,2})?(?: [AB]\.[CD]\.?)?"
_LIFE = re.compile(rf"(?P<born>{_YEAR})?-(?P<died>{_YEAR})?|(?:b\.|born) (?P<b>{_YEAR})|(?:d\.|died) (?P<d>{_YEAR})")

# For each field and its subfields: the unconstrained element, which fits any thema, then those for a person, a family,
# a corporate body and a work, where RDA has one.
_ELEMENTS = """
    046 f     u:P60599 a:P50121 -        -        -
    046 g     u:P60598 a:P50120 -        -        -
    046 kl    u:P60527 -        -        -        w:P10219
    046 q     u:P60524 -        -        a:P50037 -
    046 r     u:P60525 -        -        a:P50038 -
    046 st    u:P60076 a:P50098 a:P50432 a:P50236 -
    368 ab    u:P60944 -        -        a:P50237 -
    368 c     u:P60370 a:P50108 -        a:P50033 -
    368 d     u:P60363 a:P50110 -        -        -
    370 a     u:P60593 a:P50119 -        -        -
    370 b     u:P60592 a:P50118 -        -        -
    370 c     u:P61040 a:P50097 a:P50354 a:P50350 w:P10316
    370 e     u:P60360 a:P50109 a:P50354 a:P50350 -
    370 f     u:P61040 a:P50346 a:P50354 a:P50350 w:P10316
    370 g     u:P60523 -        -        -        w:P10218
    371 abcdem u:P60512 a:P50114 a:P50420 a:P50036 -
    372 a     u:P60089 a:P50100 a:P50389 a:P50022 -
    373 a     u:P60482 a:P50101 -        -        -
    374 a     u:P60468 a:P50104 -        -        -
    375 a     u:P60531 a:P50116 -        -        -
    376 a     u:P60047 -        a:P50051 -        -
    376 b     u:P60362 -        a:P50060 -        -
    376 c     u:P60356 -        a:P50059 -        -
    377 al    u:P60099 a:P50102 a:P50235 a:P50023 -
    378 q     u:P60530 a:P50115 -        -        -
    380 a     u:P60058 -        -        -        w:P10004
    381 a     u:P60054 -        -        -        w:P10003
    382 abdp  u:P60536 -        -        -        w:P10220
    383 a     u:P60315 -        -        -        w:P10334
    383 b     u:P60315 -        -        -        w:P10333
    383 c     u:P60315 -        -        -        w:P10335
    384 a     u:P60580 -        -        -        w:P10221
    385 a     u:P60520 -        -        -        w:P10217
"""
_COLUMNS = {"person": 1, "family": 2, "corporate body": 3, "meeting": 3, "work": 4}
_BY_SUBFIELD = {
    (tag, code): [term(f"rda{curie if curie != '-' else curies[0]}") for curie in curies]
    for tag, codes, *curies in map(str.split, _ELEMENTS.strip().splitlines())
    for code in codes
}
# RDA has no element for what a work's creators have in common.
_BY_SUBFIELD["386", "a"] = [term("frsadx:hasCreatorCharacteristic")] * 5
TAGS = frozenset(tag for tag, _ in _BY_SUBFIELD)
# The GND's codes for dates in 548, as the subfields of 046 for their start and end.
_GND_DATES = {
    "datl": "fg",
    "datx": "fg",
    "datb": "qr",
    "datw": "st",
    "datz": "st",
    "datv": "st",
    "datj": "kl",
    "dats": "kl",
}


def describe_name(conversion: Conversion, node: Term, name: Field, dates: list[Field]) -> None:
    """Add the parts of a person's heading. Dates of activity are not those of a life, and 046 knows better."""
    # An authority heading has no closing full stop, so one that ends it belongs to an initial or an abbreviation.
    text = fields.clean(name.get("a") or "").rstrip(" ,;:")
    surname, _, given = text.partition(",")
    if name.indicator1 == "0":  # a forename
        surname = ""
        given = text
    fuller_form = (name.get("q") or "").strip("(),. ")
    for predicate, value in zip(_NAME_PARTS, (surname, given, fuller_form), strict=True):
        if value := fields.clean(value):
            conversion.add(node, predicate, literal(value))
    if life := _LIFE.fullmatch(fields.without_final_mark(fields.clean(name.get("d") or ""))):
        for code, year in (("f", life["born"] or life["b"]), ("g", life["died"] or life["d"])):
            if year and not any(field.get(code) for field in dates):
                conversion.add(node, _BY_SUBFIELD["046", code][1], literal(year))


def describe(conversion: Conversion, node: Term, kind: str, field: Field) -> str | None:
    """Map a field of attributes, and return the codes of the subfields that this has used."""
    values = [
        (code, text)
        for code, value in field.subfields
        if (field.tag, code) in _BY_SUBFIELD and (text := fields.clean(value))
    ]
    used = "".join(code for code, _ in values)
    if field.tag == "046":
        values = _periods(dict(values))
    elif field.tag == "371" and values:
        values = [("a", ", ".join(text for _, text in values))]
    for code, text in values:
        conversion.add(node, _BY_SUBFIELD[field.tag, code][_COLUMNS.get(kind, 0)], literal(text))
    return used or None


def gnd_dates(field: Field) -> Field | None:
    """Turn a 548 that gives the thema's own dates into the 046 that would say the same."""
    codes = next(filter(None, map(_GND_DATES.get, field.get_subfields("4"))), None)
    if field.tag != "548" or not codes:
        return None
    start, dash, end = (field.get("a") or "").partition("-")
    dates = [re.sub(r"^\s*(\d\d)\.(\d\d)\.(\d{4})\s*$", r"\3-\2-\1", date) for date in (start, end)]
    if codes == "st" and not dash:
        dates[1] = dates[0]
    return Field("046", subfields=list(zip(codes, dates, strict=True)))


def _periods(dates: dict[str, str]) -> list[tuple[str, str]]:
    """Join a start and an end into one period, as EDTF writes it. Older records write a day without hyphens."""
    dates = {code: re.sub(r"^(\d{4})(\d\d)(\d\d)$", r"\1-\2-\3", date) for code, date in dates.items()}
    for start, end in ("st", "kl"):
        if end in dates or (start == "s" and start in dates):
            first = dates.get(start, "")
            last = dates.pop(end, "")
            dates[start] = first if first == last else f"{first}/{last}"
    return list(dates.items())
