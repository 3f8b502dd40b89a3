"""Makes RDF/XML safe for the RDF parser: well formed, with its entities written out and nothing external."""

import mmap
import re
from pathlib import Path
from typing import BinaryIO
from xml.parsers import expat

from frsad.errors import InputError
from frsad.formats import limits
from frsad.formats.decoding import CHUNK
from frsad.rdf.documents import source_lines
from frsad.runtime.scratch import scratch_file

_REFERENCE = re.compile(r"&([^\s#&;]+);")
# The parts of a file in which nothing is markup. A comment or an instruction may stand in the middle of a text.
_VERBATIM = rb"""<!\[CDATA\[(?P<text>.*?)\]\]>|(?:<!--.*?-->|<\?.*?\?>)(?P<within>(?=\s*(?:[^<\s]|<!\[)))?|<[!?].*"""
_ENTITY = rb"|&(?P<entity>[^\s#&;<]+);"
_PREDEFINED = {"amp", "lt", "gt", "quot", "apos"}
_DECLARATION = re.compile(rb"\A\s*<\?xml\s[^>]*\?>")
_DOCTYPE = re.compile(
    rb"""((?:\s|<!--.*?-->|<\?.*?\?>)*+)"""
    rb"""(<!DOCTYPE(?:"[^"]*"|'[^']*'|\[(?:<!--.*?-->|"[^"]*"|'[^']*'|[^\]])*+\]|[^>])*+>)""",
    re.DOTALL,
)


def prepared(path: Path, name: str, scratch: Path) -> Path:
    """A copy that the RDF parser accepts, with every line under its old number."""
    copy = scratch_file(scratch)
    with path.open("rb") as stream, copy.open("wb") as output:
        # The text is UTF-8 by now, whatever its declaration says.
        opening = _DECLARATION.sub(lambda match: _blanked(match[0]), stream.read(CHUNK))
        doctype = _DOCTYPE.match(opening)
        entities = doctype and _Entities(name, path, doctype[0])
        prolog = doctype.end() if doctype else len(opening) - len(opening.lstrip())
        output.write(doctype[1] + _blanked(doctype[2]) if doctype else opening[:prolog])
        with mmap.mmap(stream.fileno(), 0, access=mmap.ACCESS_READ) as content:
            _write_plainly(content, stream.tell() - len(opening) + prolog, entities, output)
    _check_well_formed(copy, path, name)
    return copy


def _write_plainly(content: mmap.mmap, start: int, entities: "_Entities | None", output: BinaryIO) -> None:
    """The RDF parser takes a text only in one piece. Entities are written out, since each parser has its own limits."""

    def copy_until(end: int) -> None:
        output.writelines(content[place : min(place + CHUNK, end)] for place in range(start, end, CHUNK))

    pattern = re.compile(_VERBATIM + _ENTITY * bool(entities), re.DOTALL)
    while match := pattern.search(content, start):
        copy_until(match.start())
        if match["text"] is not None:
            output.write(match["text"].replace(b"&", b"&amp;").replace(b"<", b"&lt;").replace(b">", b"&gt;"))
        elif entities and match["entity"]:
            output.write(entities.used(match["entity"].decode()))
        elif match["within"] is None:
            output.write(match[0])
        start = match.end()
    copy_until(len(content))


def _blanked(markup: bytes) -> bytes:
    return b"\n" * markup.count(b"\n") or b" " * len(markup)


def _xml_error(name: str, path: Path, parser: expat.XMLParserType, cause: str, hint: str | None) -> InputError:
    line = parser.CurrentLineNumber
    text = source_lines(path, {line}).get(line)
    return InputError(name, cause, line=line, column=parser.CurrentColumnNumber + 1, source_line=text, hint=hint)


def _check_well_formed(copy: Path, original: Path, name: str) -> None:
    """The RDF parser gives no place for a fault in the XML, and takes a truncated file for whole."""
    parser = expat.ParserCreate("utf-8")
    depth = 0

    def enter(tag: str, _attributes: object) -> None:
        nonlocal depth
        if depth == 0 and tag.lower() == "html":
            raise InputError(name, "is a web page, not RDF", hint="download the vocabulary's RDF file itself")
        depth += 1
        if depth > limits.NESTING:
            raise _xml_error(name, original, parser, f"elements nest past the limit of {limits.NESTING} levels", None)

    def leave(_tag: str) -> None:
        nonlocal depth
        depth -= 1

    def refuse(*_declaration: object) -> None:
        raise _xml_error(name, original, parser, "the DOCTYPE is too long or not at the top", None)

    parser.StartElementHandler, parser.EndElementHandler, parser.EntityDeclHandler = enter, leave, refuse
    with copy.open("rb") as stream:
        try:
            parser.ParseFile(stream)
        except expat.ExpatError as error:
            hint = "the file ends early; was it cut short?" if "no element" in str(error) else None
            if "invalid token" in str(error):
                hint = "in text, write & as &amp; and < as &lt;"
            cause = f"not well-formed XML: {expat.ErrorString(error.code).removeprefix('not well-formed ')}"
            raise _xml_error(name, original, parser, cause, hint) from None


class _Entities:
    """The general entities that a DOCTYPE declares, each expanded once and within the limits."""

    def __init__(self, name: str, path: Path, prolog: bytes) -> None:
        self._name, self._path = name, path
        self._declared: dict[str, str] = {}
        self._expanded: dict[str, str] = {}
        self._parser = expat.ParserCreate("utf-8")
        self._parser.EntityDeclHandler = self._declare
        try:
            self._parser.Parse(prolog, False)
        except expat.ExpatError as error:
            raise _xml_error(
                name, path, self._parser, f"faulty DOCTYPE: {expat.ErrorString(error.code)}", None
            ) from None
        self._allowed = max(limits.EXPANDED_CHARACTERS, limits.EXPANDED_RATIO * path.stat().st_size)
        size = self._growth = 0
        for entity in self._declared:
            if (size := size + len(self._expand(entity, ()))) > self._allowed:
                raise self._too_much()

    def _declare(self, entity: str, is_parameter: bool, value: str | None, *_external: object) -> None:
        if value is None:
            cause = f"the entity {entity} is external, and external entities are never read"
            raise _xml_error(self._name, self._path, self._parser, cause, "put its text into the file")
        if not is_parameter and entity not in _PREDEFINED:
            self._declared.setdefault(entity, value)

    def _expand(self, entity: str, within: tuple[str, ...]) -> str:
        if entity in self._expanded:
            return self._expanded[entity]
        if entity in within or len(within) > limits.NESTING:
            raise InputError(self._name, f"the entity {entity} contains itself or nests past the limit")
        text = ""
        for index, piece in enumerate(_REFERENCE.split(self._declared[entity])):
            if index % 2:
                piece = self._expand(piece, (*within, entity)) if piece in self._declared else f"&{piece};"
            text += piece
            if len(text) > limits.ENTITY_CHARACTERS:
                cause = f"the entity {entity} expands past the limit of {limits.ENTITY_CHARACTERS:,} characters"
                raise InputError(self._name, cause)
        if "<" in text:
            raise InputError(self._name, f"the entity {entity} holds markup", hint="write the markup out in place")
        self._expanded[entity] = text
        return text

    def used(self, entity: str) -> bytes:
        """What to write for a reference. A line break becomes a reference itself, to keep the numbers of lines."""
        if (text := self._expanded.get(entity)) is None:
            return f"&{entity};".encode()
        self._growth += len(text)
        if self._growth > self._allowed:
            raise self._too_much()
        return text.replace('"', "&#34;").replace("'", "&#39;").replace("\n", "&#10;").replace(">", "&#62;").encode()

    def _too_much(self) -> InputError:
        return InputError(self._name, f"its entities expand past the limit of {self._allowed:,} characters")
