"""Reads XML with expat, which expands entities and limits their growth. Nothing external is ever read."""

import re
from collections.abc import Iterator
from itertools import count
from pathlib import Path
from xml.parsers import expat

from frsad.errors import InputError
from frsad.formats import limits
from frsad.formats.decoding import CHUNK
from frsad.rdf.documents import source_lines

_DECLARATION = re.compile(r"\A\s*<\?xml\s[^>]*\?>")
# The text is UTF-8 by now. Unless it stands alone, expat would take an undefined entity for an empty one.
_OUR_DECLARATION = '<?xml version="1.0" standalone="yes"?>'
_HINTS = {
    expat.errors.XML_ERROR_NO_ELEMENTS: "the file ends early; was it cut short?",
    expat.errors.XML_ERROR_UNCLOSED_TOKEN: "the file ends early; was it cut short?",
    expat.errors.XML_ERROR_INVALID_TOKEN: "in text, write & as &amp; and < as &lt;",
    expat.errors.XML_ERROR_UNDEFINED_ENTITY: "write the character itself, or declare the entity in this file",
}


def chunks(path: Path) -> Iterator[str]:
    """Yield the file's text with our own XML declaration in place of its own. Line numbers stay the same."""
    with path.open(encoding="utf-8", newline="") as stream:
        opening = stream.read(CHUNK)
        yield _OUR_DECLARATION + _DECLARATION.sub(lambda match: re.sub(r"\S", " ", match[0]), opening)
        yield from iter(lambda: stream.read(CHUNK), "")


class XmlFile:
    """Parses a file as it is iterated over. The caller sets the handlers of ``parser``."""

    def __init__(self, path: Path, name: str) -> None:
        self._path = path
        self._name = name
        self._entities = count(1)
        self.parser = expat.ParserCreate()
        self.parser.buffer_text = True
        self.parser.EntityDeclHandler = self._check_entity

    def __iter__(self) -> Iterator[None]:
        """Parse the file, and yield after each chunk."""
        try:
            for chunk in chunks(self._path):
                self.parser.Parse(chunk, False)
                yield
            self.parser.Parse("", True)
            yield
        except expat.ExpatError as error:
            cause = expat.ErrorString(error.code)
            if "amplification" in cause:
                raise self.error("its entities expand past the limit of 100 times the file's size") from None
            message = f"not well-formed XML: {cause.removeprefix('not well-formed ')}"
            raise self.error(message, _HINTS.get(cause)) from None

    def error(self, cause: str, hint: str | None = None) -> InputError:
        """Return an error at the place that the parser has reached."""
        line, column = self.parser.CurrentLineNumber, self.parser.CurrentColumnNumber + 1
        if line == 1:
            column -= len(_OUR_DECLARATION)
        text = source_lines(self._path, {line}).get(line)
        return InputError(self._name, cause, line=line, column=column, source_line=text, hint=hint)

    def too_deep(self) -> InputError:
        return self.error(f"elements nest past the limit of {limits.NESTING} levels")

    def _check_entity(self, entity: str, _is_parameter: bool, value: str | None, *_external: object) -> None:
        if value is None:
            cause = f"the entity {entity} is external, and external entities are never read"
            raise self.error(cause, "put its text into the file")
        if next(self._entities) > limits.ENTITIES:
            raise self.error(f"declares entities past the limit of {limits.ENTITIES:,}")
