"""RDF terms, held throughout frsad as their canonical N-Triples text."""

import re
import unicodedata
from dataclasses import dataclass
from typing import TypeAlias

Term: TypeAlias = str
Triple: TypeAlias = tuple[Term, Term, Term]
Statement: TypeAlias = tuple[Term, Term, Term, Term]  # with its named graph, or ""

XSD = "http://www.w3.org/2001/XMLSchema#"

_ESCAPES = {"\\": "\\", '"': '"', "\n": "n", "\r": "r", "\t": "t", "\b": "b", "\f": "f"}
_UNESCAPES = {letter: character for character, letter in _ESCAPES.items()}
_TO_ESCAPE = re.compile('[\x00-\x1f"\\\\\x7f\ufffe\uffff]')
_ESCAPED = re.compile(r"\\(u[0-9A-Fa-f]{4}|U[0-9A-Fa-f]{8}|.)")


@dataclass(frozen=True, slots=True)
class Literal:
    """A literal taken apart. A plain string has neither language nor datatype."""

    text: str
    language: str = ""
    datatype: str = ""

    @staticmethod
    def of(term: Term) -> "Literal":
        body, _, suffix = term[1:].rpartition('"')
        if "\\" in body:
            body = _ESCAPED.sub(_unescape, body)
        if suffix.startswith("@"):
            return Literal(body, language=suffix[1:])
        return Literal(body, datatype=suffix[3:-1])

    @property
    def term(self) -> Term:
        text = quoted(self.text)
        if self.language:
            return f"{text}@{conventional_case(self.language)}"
        if self.datatype in ("", XSD + "string"):
            return text
        return f"{text}^^<{self.datatype}>"


def text_and_tag(literal: Term) -> tuple[str, str]:
    """Return a literal's text and language tag. This is faster than ``Literal.of``."""
    body, _, suffix = literal[1:].rpartition('"')
    if "\\" in body:
        body = _ESCAPED.sub(_unescape, body)
    tag = suffix[1:] if suffix[:1] == "@" else ""
    return body, tag


def quoted(text: str) -> Term:
    """Return the term for a plain string."""
    if text.isprintable() and '"' not in text and "\\" not in text:
        return f'"{text}"'
    return f'"{_TO_ESCAPE.sub(_escape, text)}"'


def composed(term: Term) -> Term:
    return unicodedata.normalize("NFC", term)


def is_iri(term: Term) -> bool:
    return term[0] == "<"


def is_literal(term: Term) -> bool:
    return term[0] == '"'


def is_blank(term: Term) -> bool:
    return term[0] == "_"


def bare(term: Term) -> str:
    """Strip the angle brackets from an IRI. Any other term is returned as it is."""
    return term[1:-1] if term[0] == "<" else term


def split_iri(iri: str) -> tuple[str, str]:
    """Split an IRI into namespace and local name, after the last ``#``, or else ``/``, or else ``:``."""
    cut = iri.rfind("#") + 1
    if not cut:
        cut = iri.rfind("/") + 1
    if not cut:
        cut = iri.rfind(":") + 1
    return iri[:cut], iri[cut:]


def conventional_case(tag: str) -> str:
    """Put a language tag in the letter case of RFC 5646 §2.1.1, such as ``zh-Hant-TW``."""
    subtags = tag.lower().split("-")
    for index, subtag in enumerate(subtags):
        if len(subtag) < 2:  # an extension or a private part begins, and stays in lower case
            break
        if index and subtag.isalpha() and len(subtag) in (2, 4):
            subtags[index] = subtag.upper() if len(subtag) == 2 else subtag.title()
    return "-".join(subtags)


def _escape(match: re.Match[str]) -> str:
    return "\\" + _ESCAPES.get(match[0], f"u{ord(match[0]):04X}")


def _unescape(match: re.Match[str]) -> str:
    code = match[1]
    return chr(int(code[1:], 16)) if len(code) > 1 else _UNESCAPES.get(code, code)
