"""Cuts a query into rough tokens, to point at a place or to list its IRIs. Only the engine says what is valid."""

import re
from dataclasses import dataclass

_LETTER = r"[\w\x80-\U0010ffff]"
_IN_WORD = rf"(?:{_LETTER}|[:%]|\\.)"
_PATTERNS = {
    "comment": r"#[^\r\n]*",
    "string": "|".join(
        [rf"{quote * 3}(?:\\.|[^\\])*?{quote * 3}" for quote in "'\""]
        + [rf"{quote}(?:\\.|[^\\\r\n{quote}])*{quote}" for quote in "'\""]
    ),
    "iri": r'<[^<>"{}|^`\x00-\x20]*>|<\w+://[^<>\n]*>',  # the second is faulty, as with a space
    "variable": rf"[?$]{_LETTER}+",
    "tag": r"@[A-Za-z0-9-]+",
    "number": r"\d*\.?\d+(?:[eE][+-]?\d+)?",
    "word": rf"{_IN_WORD}(?:\.*(?:{_IN_WORD}|-))*",  # a keyword or a prefixed name
    "sign": r"<<\(|\)>>|<<|>>|\{\||\|\}|&&|\|\||\^\^|[!<>]=|[^ \t\r\n]",
}
_TOKEN = re.compile("|".join(f"(?P<{kind}>{pattern})" for kind, pattern in _PATTERNS.items()), re.DOTALL)


@dataclass(frozen=True, slots=True)
class QueryToken:
    kind: str
    text: str
    start: int

    @property
    def end(self) -> int:
        return self.start + len(self.text)

    @property
    def is_prefixed_name(self) -> bool:
        return self.kind == "word" and ":" in self.text and not self.text.startswith("_:")

    @property
    def is_iri(self) -> bool:
        return self.kind == "iri" or self.is_prefixed_name

    @property
    def keyword(self) -> str:
        """Return a keyword in capitals, and "" for any other token."""
        return self.text.upper() if self.kind == "word" and ":" not in self.text else ""


def tokenize(query: str) -> list[QueryToken]:
    tokens = (QueryToken(str(match.lastgroup), match[0], match.start()) for match in _TOKEN.finditer(query))
    return [token for token in tokens if token.kind != "comment"]
