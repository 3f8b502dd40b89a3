"""A heading and its parts: a name, a subordinate body, a title, a subdivision."""

from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from frsad.formats.marc import fields, naco
from frsad.formats.marc.records import Field

Element: TypeAlias = tuple[str, str]  # a subfield code, and the text with its punctuation

# RDF and spreadsheets give only text, so their elements have these in place of subfield codes.
UNCODED_START = "?"
UNCODED_SUBDIVISION = "-"
SUBDIVISIONS = fields.SUBDIVISIONS + UNCODED_SUBDIVISION

# Kinds of heading, by the last two digits of their MARC tags.
PERSON, BODY, MEETING, TITLE, TOPIC, PLACE = "00", "10", "11", "30", "50", "51"
NAME_KINDS = (PERSON, BODY, MEETING)
SUBDIVISION_KINDS = ("80", "81", "82", "85")

# The subfields before which a heading may stop and still name something that could have a record.
_TITLE_PARTS = "fklmnoprs"
_FURTHER_PARTS = {PERSON: "kt", BODY: "bcdknpt", MEETING: "cdeknt", TITLE: _TITLE_PARTS}
_MARKS = " .,;:/="


class Heading(NamedTuple):
    elements: tuple[Element, ...]
    kind: str = ""  # "" if the source does not say
    indicator: str = " "  # the type of a name, or the number of characters that filing skips in a title
    is_punctuated: bool = True  # whether its elements have the marks that stand between them

    @staticmethod
    def from_text(text: str, kind: str = "") -> "Heading":
        main, *subdivisions = fields.split_subdivisions(fields.clean(text))
        return Heading(((UNCODED_START, main), *((UNCODED_SUBDIVISION, part) for part in subdivisions if part)), kind)

    @staticmethod
    def from_subfields(subfields: Iterable[Element], kind: str, indicator: str, is_punctuated: bool) -> "Heading":
        """Make a heading of its own subfields. Dashes that were typed inside one set off subdivisions too."""
        elements: list[Element] = []
        for code, value in subfields:
            text = fields.clean(value)
            if "--" in text and kind not in (*NAME_KINDS, TITLE):
                text, *typed = fields.split_subdivisions(text)
                elements += [(code, text), *((UNCODED_SUBDIVISION, part) for part in typed)]
            else:
                elements.append((code, text))
        return Heading(tuple(element for element in elements if element[1]), kind, indicator, is_punctuated)

    @staticmethod
    def from_authority_field(field: Field, is_punctuated: bool = True) -> "Heading":
        kind = field.tag[1:]
        codes = fields.heading_codes(kind)
        subfields = (subfield for subfield in field.subfields if subfield[0] in codes)
        indicator = field.indicator2 if kind == TITLE else field.indicator1
        return Heading.from_subfields(subfields, kind, indicator or " ", is_punctuated)

    @property
    def text(self) -> str:
        """The heading as people write it, with dashes before its subdivisions."""
        main = self.elements[: self.main_length]
        if len(main) > 1 and not self.is_punctuated:
            parts = fields.heading(Field("", subfields=main), False, self.kind).parts
        else:
            parts = [" ".join([text for _, text in main])] if main else []
        return "--".join([*parts, *(text for _, text in self.elements[len(main) :])])

    @property
    def key(self) -> str:
        """Its words, normalised by NACO's rules. Headings that are the same have one key, but not only they."""
        return _key_of(self.elements)

    @property
    def main_length(self) -> int:
        """The number of elements before the first subdivision."""
        for place, (code, _) in enumerate(self.elements):
            if code in SUBDIVISIONS:
                return place
        return len(self.elements)

    @property
    def is_coded(self) -> bool:
        return not any(code in (UNCODED_START, UNCODED_SUBDIVISION) for code, _ in self.elements)

    @property
    def has_title(self) -> bool:
        return self.kind == TITLE or any(code == "t" for code, _ in self.elements)

    def start(self, length: int) -> "Heading":
        return self if length == len(self.elements) else self._replace(elements=self.elements[:length])

    def start_lengths(self) -> list[int]:
        """Return the lengths of the starts that could have a record, from the whole heading down."""
        if len(self.elements) == 1:
            return [1]
        further_parts = _FURTHER_PARTS.get(self.kind, "")
        lengths = []
        for place, (code, _) in enumerate(self.elements):
            if place and (code in SUBDIVISIONS or code in further_parts):
                lengths.append(place)
            if code == "t":
                further_parts = _TITLE_PARTS
            elif place and code in "ndc" and self.kind in (BODY, MEETING):  # (number : date : place) goes together
                further_parts = further_parts.translate(str.maketrans("", "", "dc"))
        return [len(self.elements), *reversed(lengths)]

    def unclosed(self) -> "Heading":
        """Return it without the mark that closes a field, or that leads on to a further part."""
        code, text = self.elements[-1]
        bare = fields.without_final_mark(text, is_name=self.kind in NAME_KINDS and code not in SUBDIVISIONS)
        return self if bare == text else self._replace(elements=(*self.elements[:-1], (code, bare)))

    def without_article(self) -> "Heading":
        if self.kind != TITLE:
            return self
        code, text = self.elements[0]
        first = code, fields.without_article(text, self.indicator)
        return self._replace(elements=(first, *self.elements[1:]), indicator="0")

    def with_start(self, new: "Heading", length: int) -> "Heading":
        """Replace the first elements. The kind of heading and its indicator come with the new ones."""
        elements = list(new.elements)
        if rest := self.elements[length:]:
            code, text = elements[-1]
            elements[-1] = code, text + _mark_between(text, self.elements[length - 1][1], rest[0])
        is_punctuated = self.is_punctuated and new.is_punctuated
        return Heading((*elements, *rest), new.kind or self.kind, new.indicator, is_punctuated)

    def is_written_like(self, other: "Heading") -> bool:
        """Tell whether both have the same subfields with the same letters. Marks at their ends do not count."""
        if len(self.elements) != len(other.elements):
            return False
        for (code, text), (other_code, other_text) in zip(self.elements, other.elements, strict=True):
            if code != other_code or plain(text) != plain(other_text):
                return False
        return True


@lru_cache(1 << 17)  # a heading is asked for its key many times while it is matched
def _key_of(elements: tuple[Element, ...]) -> str:
    return naco.normalised(" ".join([text for _, text in elements]))


def plain(text: str) -> str:
    """Drop the marks at the end of a text, and join the halves in which MARC-8 has a ligature."""
    text = text.rstrip(_MARKS)
    return text if text.isascii() else text.translate(fields.WHOLE_MARKS)


def _mark_between(new: str, old: str, following: Element) -> str:
    """Return the mark that leads from a new start to the next element, going by what the old start ended in."""
    code, text = following
    if code in SUBDIVISIONS or text.startswith("(") or new.endswith("-"):
        return ""
    if old.endswith(",") or (old.endswith((".", "-")) and code in "mr"):
        return ","
    if old.endswith((".", "-", "?", "!")) and not new.endswith((".", "?", "!")):
        return "."
    return ""
