"""Takes stray white space and control characters out of strings."""

import re
from contextlib import suppress

# What the rules unprintable-label and unprintable-text find.
_IN_NAME = re.compile("[\x00-\x1f\x7f-\x97\x99-\x9b\x9d-\x9f\ufeff\ufffd]")
_IN_NOTE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x97\x99-\x9b\x9d-\x9f\ufffd-\uffff]")
# These may stand for a lost letter: an escape to another script, or what Windows-1252 has there.
_LOST_LETTER = re.compile("[\x1b\x80\x82-\x8c\x8e\x91-\x97\x99-\x9b\x9e\x9f\ufffd]")
_SEPARATOR = re.compile("[\x1c-\x1f]")  # of records, fields and subfields in MARC
_BETWEEN_WORDS = re.compile(r"\w[.,:;!?)]?[\x00-\x08\x0e-\x1a\x7f-\x97\x9d]+\w")
_READ_AS_LATIN_1 = re.compile("[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}")
_CLASS_NUMBER = re.compile(r"[A-Z0-9.]+  +")


class Unclear(Exception):
    """Only a person can say what the text should be. The argument says why."""


def strip_control_characters(text: str, is_name: bool) -> str:
    """Remove control characters, or raise ``Unclear``. In a name, a tab or a line break becomes a space."""
    faulty = _IN_NAME if is_name else _IN_NOTE
    if any(faulty.search(sequence) for sequence in _READ_AS_LATIN_1.findall(text)):
        text = _READ_AS_LATIN_1.sub(_redecode_as_utf8, text)
    if _LOST_LETTER.search(text):
        raise Unclear("a character is lost, and must be typed again")
    if _SEPARATOR.search(text):
        raise Unclear("it has one of MARC's separators, which may mean something")
    text = text.replace("\x85", "\n")
    if _BETWEEN_WORDS.search(text):
        raise Unclear("the character may stand for a space, or for nothing")
    if is_name:
        text = re.sub(r"(?<! ) *+[\t-\r][\t-\r ]*", " ", text)
    text = faulty.sub("", re.sub("[\v\f]", "\n", text))
    if not text.strip():
        raise Unclear("nothing would be left of it")
    return trim_name(text) if is_name else text


def trim_name(name: str) -> str:
    """Remove white space at the ends, and doubled spaces within.

    Two spaces after a leading class number are layout, and stay.
    """
    if _SEPARATOR.search(name):  # which Python takes for white space
        raise Unclear("it has one of MARC's separators, which may mean something")
    text = name.strip()
    class_number = _CLASS_NUMBER.match(text)
    start = class_number[0] if class_number else ""
    return start + re.sub("  +", " ", text[len(start) :])


def _redecode_as_utf8(match: re.Match[str]) -> str:
    with suppress(UnicodeDecodeError):
        return match[0].encode("latin-1").decode()
    return match[0]
