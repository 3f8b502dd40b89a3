"""Reads which headings have taken the place of a deleted one, or are to be used instead of a reference."""

import re
from typing import NamedTuple

from frsad.formats.marc import fields
from frsad.formats.marc.records import Field

# Before 682 had a $0, the Library of Congress put the number in the text.
_NUMBER_IN_TEXT = re.compile(r"\(DLC\) ?[a-z]{1,2} ?\d{8,10}")


class Successor(NamedTuple):
    """Either may be missing. A heading that uses a free-floating subdivision has no record, and so no identifier."""

    heading: str = ""
    identifier: str = ""


def successors_in(field: Field) -> list[Successor]:
    """Read a 682, 260 or 664. A number belongs to the heading before it, unless that has one already."""
    heading_code = "b" if field.tag == "664" else "a"
    found: list[Successor] = []
    lists_numbers_last = _lists_numbers_last(field, heading_code)
    for code, value in field.subfields:
        text = fields.clean(value)
        numbers = [text] if code == "0" else _NUMBER_IN_TEXT.findall(text)
        if code == heading_code and (heading := fields.without_final_mark(_NUMBER_IN_TEXT.sub("", text))):
            found.append(Successor(heading))
        for number in filter(None, numbers):
            if not found or found[-1].identifier:
                found.append(Successor(identifier=number))
                continue
            unnumbered = [place for place, one in enumerate(found) if not one.identifier]
            place = unnumbered[0] if lists_numbers_last else unnumbered[-1]
            found[place] = found[place]._replace(identifier=number)
    return found


def _lists_numbers_last(field: Field, heading_code: str) -> bool:
    """Tell whether the field has all its headings first, and then a $0 for each."""
    codes = "".join(code for code, _ in field.subfields if code in (heading_code, "0"))
    half = len(codes) // 2
    return codes == heading_code * half + "0" * half
