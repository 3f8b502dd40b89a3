"""Strings without their stray white space and control characters."""

import re
from contextlib import suppress

# What the rules unprintable-label and unprintable-text find.
_IN_NAME = re.compile("[\x00-\x1f\x7f-\x97\x99-\x9b\x9d-\x9f\ufeff\ufffd]")
_IN_NOTE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x97\x99-\x9b\x9d-\x9f\ufffd-\uffff]")
# These may stand for a lost letter: an escape to another script, or what Windows-1252 has there.
_TELLING = re.compile("[\x1b\x80\x82-\x8c\x8e\x91-\x97\x99-\x9b\x9e\x9f\ufffd]")
_READ_AS_LATIN_1 = re.compile("[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}")
_CLASS_NUMBER = re.compile(r"[A-Z0-9.]+  +")


def printed(text: str, is_name: bool) -> str | None:
    """``None`` where a character is lost, or it takes judgement to say what was meant."""
    faulty = _IN_NAME if is_name else _IN_NOTE
    if not faulty.search(text):
        return text
    if any(faulty.search(sequence) for sequence in _READ_AS_LATIN_1.findall(text)):
        text = _READ_AS_LATIN_1.sub(_decoded, text)
    if _TELLING.search(text):
        return None
    if is_name:
        text = re.sub(r"(?<! ) *+[\t-\r][\t-\r ]*", " ", text.strip("\t\n\v\f\r"))
    text = faulty.sub("", re.sub("[\v\f]", "\n", text))
    return text if text.strip() else None


def trimmed(name: str) -> str:
    """Two spaces after a leading class number are layout. A name of nothing but space is another fault."""
    if not (text := name.strip()):
        return name
    lead = found[0] if (found := _CLASS_NUMBER.match(text)) else ""
    return lead + re.sub("  +", " ", text[len(lead) :])


def _decoded(match: re.Match[str]) -> str:
    with suppress(UnicodeDecodeError):
        return match[0].encode("latin-1").decode()
    return match[0]
