"""Makes RDF/XML safe for the RDF parser: well formed, with flat entities and nothing external."""

import re
from collections import Counter
from pathlib import Path
from xml.parsers import expat

from frsad.errors import InputError
from frsad.formats import limits
from frsad.formats.decoding import CHUNK
from frsad.rdf.documents import source_lines
from frsad.runtime.scratch import scratch_file

_REFERENCE = re.compile(r"&([^\s#&;]+);")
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
        if doctype := _DOCTYPE.match(opening):
            entities = _Entities(name, path, doctype[0])
            entities.check_growth()
            opening = doctype[1] + entities.doctype() + _blanked(doctype[2]) + opening[doctype.end() :]
        output.write(opening)
        while chunk := stream.read(CHUNK):
            output.write(chunk)
    _check_well_formed(copy, path, name)
    return copy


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

    def refuse(entity: str, *_declaration: object) -> None:
        if entity not in flat:
            raise _xml_error(name, original, parser, "the DOCTYPE is too long or not at the top", None)

    with copy.open("rb") as stream:
        doctype = _DOCTYPE.match(stream.read(CHUNK * 2))
        flat = set(re.findall(r"<!ENTITY (\S+)", doctype[2].decode())) if doctype else set()
        parser.StartElementHandler, parser.EndElementHandler, parser.EntityDeclHandler = enter, leave, refuse
        stream.seek(0)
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
        for entity in self._declared:
            self._expand(entity, ())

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

    def check_growth(self) -> None:
        uses: Counter[str] = Counter()
        with self._path.open(encoding="utf-8") as stream:
            while chunk := stream.read(CHUNK):
                uses.update(_REFERENCE.findall(chunk))
        growth = sum(uses[entity] * len(text) for entity, text in self._expanded.items())
        allowed = max(limits.EXPANDED_CHARACTERS, limits.EXPANDED_RATIO * self._path.stat().st_size)
        if max(growth, sum(map(len, self._expanded.values())) * 32) > allowed:
            raise InputError(self._name, f"its entities expand past the limit of {allowed:,} characters")

    def doctype(self) -> bytes:
        escapes = str.maketrans({'"': "&#34;", "%": "&#37;", "\n": "&#10;", ">": "&#62;", "]": "&#93;"})
        entities = "".join(f'<!ENTITY {name} "{text.translate(escapes)}">' for name, text in self._expanded.items())
        return f"<!DOCTYPE RDF [{entities}]>".encode()
