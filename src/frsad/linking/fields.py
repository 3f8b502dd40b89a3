"""Finds the fields of a bibliographic record that are under authority control, and the heading in each."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from frsad.formats.marc import fields, schemes
from frsad.formats.marc.records import Field, Record
from frsad.formats.marc.works import CHAINED
from frsad.linking.options import LinkOptions
from frsad.linking.tags import FILING_IN_SECOND_INDICATOR, KINDS
from frsad.matching.questions import Sought
from frsad.model.entries.entry import Usage
from frsad.model.headings import TITLE, TOPIC, Heading

_USAGES = {"4": Usage.SERIES, "6": Usage.SUBJECT, "8": Usage.SERIES}


@dataclass(slots=True)
class ControlledField:
    index: int  # among the record's fields
    field: Field
    places: list[int]  # of the heading's subfields
    sought: Sought
    name: "ControlledField | None" = None  # the 1XX whose name a 240's heading begins with

    @property
    def is_local(self) -> bool:
        """Tell whether $5 marks it as one library's own."""
        return self.field.get("5") is not None and self.field.tag != "689"


@cache
def heading_codes(kind: str, is_subject: bool) -> frozenset[str]:
    """Return the codes of the subfields that make up a heading. Outside subjects, $v is a volume and $x an ISSN."""
    codes = fields.heading_codes(kind)
    return codes if is_subject else codes - set(fields.SUBDIVISIONS)


def controlled_fields(record: Record, options: LinkOptions) -> Iterator[ControlledField]:
    for index, field in enumerate(record.fields):
        if field.tag not in KINDS or not is_chosen(field.tag, options):
            continue
        found = _controlled(record, index, options)
        if found and field.tag == "240":
            found = _with_name(record, found, options)
        if found:
            yield found


def is_chosen(tag: str, options: LinkOptions) -> bool:
    return not options.tags or any(re.fullmatch(pattern, tag) for pattern in options.tags)


def _controlled(record: Record, index: int, options: LinkOptions) -> ControlledField | None:
    field = record.fields[index]
    usage = _USAGES.get(field.tag[0], Usage.NAME)
    kind = KINDS[field.tag]
    code = field.get("2") or ""
    other_kinds: tuple[str, ...] = ()
    if field.tag == "689":  # a link of a German chain; $A marks one that has no authority record
        if field.get("A"):
            return None
        code = "gnd"
        kind = CHAINED.get(field.get("D") or "", TOPIC)
        if field.get("t") and kind == TITLE:
            kind = "00"
        other_kinds = ("10", "11") if field.get("t") else ()
    elif usage is Usage.SUBJECT:
        code = code or schemes.BY_INDICATOR.get(field.indicator2, "")
    codes = heading_codes(kind, usage is Usage.SUBJECT)
    places = [
        place for place, (subfield, value) in enumerate(field.subfields) if subfield in codes and fields.clean(value)
    ]
    if not places:
        return None
    indicator = field.indicator2 if field.tag in FILING_IN_SECOND_INDICATOR else field.indicator1
    if field.tag == "689":  # its indicators number the chain and the link
        indicator = " "
    is_punctuated = record.is_punctuated and field.tag != "689"
    heading = Heading.from_subfields((field.subfields[place] for place in places), kind, indicator, is_punctuated)
    thesaurus, edition = schemes.source(code)
    language, record_language = _languages(record, usage, thesaurus, edition or options.language)
    cited = [
        (place, value.strip())
        for place, (subfield, value) in enumerate(field.subfields)
        if value.strip() and (subfield == "0" or (subfield == "9" and options.identifier == "koha"))
    ]
    sought = Sought(
        heading,
        usage=usage,
        thesaurus=thesaurus,
        language=language,
        record_language=record_language,
        cited=tuple(value for place, value in cited if not places[0] < place < places[-1]),
        cited_by_parts=tuple(value for place, value in cited if places[0] < place < places[-1]),
        other_kinds=other_kinds,
    )
    return ControlledField(index, field, places, sought)


def _languages(record: Record, usage: Usage, thesaurus: str, stated: str) -> tuple[str, str]:
    """Return the language that a name must be in, and the one that it is likely to be in."""
    if stated:
        return stated, ""
    of_cataloguing = fields.language_tag(record.subfield("040", "b"))
    if usage is not Usage.SUBJECT or thesaurus not in ("", "local"):
        return "", of_cataloguing
    # A subject that names no thesaurus is a word of the catalogue's language. That of the book is only a hint.
    return of_cataloguing, of_cataloguing or fields.language_tag(record.control("008")[35:38])


def _with_name(record: Record, title: ControlledField, options: LinkOptions) -> ControlledField | None:
    """Make the heading of a 240 a name and title. The name is in the record's 1XX."""
    index = next((index for index, field in enumerate(record.fields) if field.tag in ("100", "110", "111")), None)
    name = None if index is None else _controlled(record, index, options)
    if name is None:
        return None
    (_, first), *others = title.sought.heading.without_article().elements
    heading = name.sought.heading._replace(elements=(*name.sought.heading.elements, ("t", first), *others))
    title.sought = title.sought._replace(heading=heading, cited_by_parts=name.sought.cited)
    title.name = name
    return title
