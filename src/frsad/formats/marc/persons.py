"""A person's name and dates as RDA elements."""

import re

from frsad.formats.marc import fields
from frsad.formats.marc.conversion import Conversion
from frsad.formats.marc.records import Field, Record
from frsad.formats.recorder import literal
from frsad.rdf.prefixes import terms
from frsad.rdf.terms import Term

_ELEMENTS = terms("rdaa:P50291 rdaa:P50292 rdaa:P50115 rdaa:P50121 rdaa:P50120")
[_PROFESSION] = terms("rdaa:P50104")
_YEAR = r"(?:(?:ca\.|approximately) )?\d{1,4}\??(?: or \d{1,4})?(?: [A-Z][a-z]+\.? \d{1,2})?(?: [AB]\.[CD]\.?)?"
_LIFE = re.compile(rf"(?P<born>{_YEAR})?-(?P<died>{_YEAR})?|(?:b\.|born) (?P<b>{_YEAR})|(?:d\.|died) (?P<d>{_YEAR})")


def describe(conversion: Conversion, node: Term, record: Record, name: Field) -> tuple[str, ...]:
    """Returns the tags of the further fields that it has used. Dates of activity are not those of a life."""
    # An authority heading has no closing full stop, so one that ends it belongs to an initial or an abbreviation.
    text = fields.clean(name.get("a") or "").rstrip(" ,;:")
    surname, _, given = ("", "", text) if name.indicator1 == "0" else text.partition(",")
    fuller = fields.clean(name.get("q") or "").strip("(),. ") or fields.first(record, "378", "q")
    life = _LIFE.fullmatch(fields.unterminated(fields.clean(name.get("d") or "")))
    born, died = (life["born"] or life["b"], life["died"] or life["d"]) if life else ("", "")
    coded = [_iso(fields.first(record, "046", code)) for code in "fg"]
    for predicate, value in zip(_ELEMENTS, (surname, given, fuller, coded[0] or born, coded[1] or died), strict=True):
        if value := fields.clean(value or ""):
            conversion.add(node, predicate, literal(value))
    for field in record.get_fields("374"):
        for profession in field.get_subfields("a"):
            conversion.add(node, _PROFESSION, literal(fields.clean(profession)))
    return ("374", "378", *["046"] * any(coded))


def _iso(date: str) -> str:
    """Older records write a day without hyphens."""
    return re.sub(r"^(\d{4})(\d\d)(\d\d)$", r"\1-\2-\3", date)
