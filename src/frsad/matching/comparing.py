"""When two headings are the same, and when they are only near."""

import re
import unicodedata
from difflib import SequenceMatcher

from frsad.formats.marc import fields, naco
from frsad.formats.marc.links import HeadingUse
from frsad.model.entries.entry import Spelling
from frsad.model.headings import BODY, MEETING, NAME_KINDS, SUBDIVISIONS, TITLE, UNCODED_START, Heading, plain

_KEPT_BY_NACO = frozenset(("lcsh", "lcshac", "lcgft", "lcmpt", "lcdgt", "fast"))
_DIED = re.compile(r"(?<![\d?.])(?<![\d?] )-\s?\d{3}")
_QUALIFIER = re.compile(r" \(|,[^,]*\d")
_SYMBOLS = re.compile(r"(?<![^ ])\.(?=\w)|[*%=<>^~!]")  # they tell .NET from Net, and A* from A
LONGEST_ACRONYM = 5  # a longer heading in capitals is only typed so
_NEAR = 0.85  # the share of their letters that two spellings of one name have in common
# The subfields that begin a subordinate body, or a part or version of a work.
_UNITS = {BODY: "bkpl", MEETING: "ekpl", TITLE: "klps"}


def is_alike(one: Heading, other: Heading) -> bool:
    """Tell whether two headings have the very same letters."""
    return plain(one.text) == plain(other.text)


def is_same(sought: Heading, spelling: Spelling) -> bool:
    """Judge a name that has the sought heading's key.

    Accents tell words apart, but for the Latin script in files that are kept by NACO's rules. The first comma does so
    in those files, and everywhere the difference between a year of birth and one of death.
    """
    other = spelling.heading
    if sought.is_written_like(other):
        return True
    if sought.key != other.key:
        other = other.without_article()
    if not _have_same_parts(sought, other):
        return False
    text = sought.text
    other_text = other.text
    if bool(_DIED.search(text)) != bool(_DIED.search(other_text)):
        return False
    may_be_acronym = spelling.use is not HeadingUse.ESTABLISHED or len(other.key) <= LONGEST_ACRONYM
    if may_be_acronym and is_initialism(other_text) and not text.isupper():  # SEE is not the word that it spells
        return False
    if _KEPT_BY_NACO.isdisjoint(spelling.entry.thesaurus.codes) or not fields.is_latin(other_text):
        return _letters(text) == _letters(other_text) and _SYMBOLS.findall(text) == _SYMBOLS.findall(other_text)
    return _have_same_first_comma(sought, other)


def is_initialism(text: str) -> bool:
    return text.isupper() and text.replace(". ", "").replace(".", "").replace("&", "").isalpha()


def _letters(text: str) -> list[str]:
    decomposed = unicodedata.normalize("NFKD", plain(text)).casefold()
    return [sign for sign in decomposed if unicodedata.category(sign)[0] in "LM"]


def _have_same_first_comma(one: Heading, other: Heading) -> bool:
    """Compare the words before the first comma. A comma that leads on to dates is not one of the name's own."""
    heads = set()
    for heading in (one, other):
        main = " ".join(text for _, text in heading.elements[: heading.main_length or 1])
        first = heading.elements[0][1].rstrip(",")
        has_own_comma = "," in re.split(r",[^,]*\d", first)[0]
        heads.add(naco.normalised(main.partition(",")[0]) if has_own_comma else "")
    is_uncoded = UNCODED_START in (one.elements[0][0], other.elements[0][0])
    has_further_parts = max(one.main_length, other.main_length) > 1
    return len(heads) == 1 or (is_uncoded and has_further_parts and "" in heads)


def _have_same_parts(sought: Heading, authorized: Heading) -> bool:
    """Compare where the parts begin, since NACO's rules keep the subfield delimiters.

    A catalogue may have left out a delimiter where it has the full stop that goes with it, but not that of a title.
    """
    if _starts_of(sought, SUBDIVISIONS) != _starts_of(authorized, SUBDIVISIONS):
        return False
    both_are_coded = UNCODED_START not in (sought.elements[0][0], authorized.elements[0][0])
    if both_are_coded and _starts_of(sought, "t") != _starts_of(authorized, "t"):
        return False
    units = "t" + _UNITS.get(sought.kind or authorized.kind, "kpl")
    own = _starts_of(sought, units)
    theirs = _starts_of(authorized, units)
    if both_are_coded:
        return own <= _all_starts(authorized) and theirs <= own | _all_starts(sought) | _after_stops(sought)
    return own <= _after_stops(authorized) and theirs <= _after_stops(sought)


def _word_count(text: str) -> int:
    return len(naco.normalised(text).split())


def _starts_of(heading: Heading, codes: str) -> set[int]:
    """Return the number of words before each further element that has one of the codes."""
    starts = set()
    words = 0
    for code, text in heading.elements:
        if words and code in codes:
            starts.add(words)
        words += _word_count(text)
    return starts


def _all_starts(heading: Heading) -> set[int]:
    return _starts_of(heading, "".join(code for code, _ in heading.elements))


def _after_stops(heading: Heading) -> set[int]:
    """Return the number of words before each mark at which a further part could begin."""
    text = heading.text
    return {_word_count(text[: mark.end()]) for mark in re.finditer(r"[.?!,)-] ", text)}


def unqualified(text: str) -> str:
    """Return the key of a main heading without its dates or its qualifier."""
    return naco.normalised(_QUALIFIER.split(fields.split_subdivisions(text)[0])[0])


def resembles(one: str, other: str) -> bool:
    return SequenceMatcher(None, naco.normalised(one), naco.normalised(other), autojunk=False).ratio() >= _NEAR


def is_near(old: Heading, new: Heading) -> bool:
    """Tell whether a heading could be an earlier form of another: part by part, respelt or with dates added."""
    are_coded = old.is_coded and new.is_coded
    old_parts = _parts(old, are_coded)
    new_parts = _parts(new, are_coded)
    return len(old_parts) == len(new_parts) and all(map(_is_near_part, old_parts, new_parts))


def _parts(heading: Heading, by_codes: bool) -> list[str]:
    if not by_codes:
        return re.split(r"--(?!-)|(?<=[^\W\d]{3}|\d{3})\. ", heading.unclosed().text)
    starts_a_part = SUBDIVISIONS + "t" + _UNITS.get(heading.kind, "kpl")
    parts: list[str] = []
    for code, text in heading.elements:
        if not parts or code in starts_a_part:
            parts.append(text)
        else:
            parts[-1] += f", {text}" if heading.kind in NAME_KINDS and code == "d" else f" {text}"
    return parts


def _is_near_part(old: str, new: str) -> bool:
    if not set(re.findall(r"\d+", old)) <= set(re.findall(r"\d+", new)):
        return False
    has_other_qualifier = "(" in old and "(" in new and _in_brackets(old) != _in_brackets(new)
    if has_other_qualifier:
        return resembles(re.sub(r"[\d-]", "", old), re.sub(r"[\d-]", "", new))
    return resembles(unqualified(old), unqualified(new))


def _in_brackets(text: str) -> str:
    return naco.normalised(text.partition("(")[2].partition(")")[0])
