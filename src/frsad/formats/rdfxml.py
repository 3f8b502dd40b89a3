"""Copies RDF/XML into the plain form that the RDF parser reads correctly.

That parser knows no DTD, takes a text only in one piece, keeps line breaks in attributes and refuses an empty
``xml:lang``. It also accepts a truncated file. So expat reads the XML, and the RDF parser gets what expat saw.
"""

import re
from collections import ChainMap
from pathlib import Path
from xml.etree.ElementTree import canonicalize

from frsad.errors import InputError
from frsad.formats import limits
from frsad.formats.xml import XmlFile
from frsad.rdf.prefixes import PREFIXES
from frsad.runtime.scratch import scratch_file

_NO_LANGUAGE = "x-frsad-none"  # stands for an empty xml:lang until the file is parsed
_SPECIAL = re.compile('[&<>"\t\n\r]')


def prepare(path: Path, name: str, scratch: Path, stand_ins: dict[bytes, bytes]) -> Path:
    """Return a copy in which each element starts on the same line as in the original.

    ``stand_ins`` receives what must be put back in the parsed statements.
    """
    source = XmlFile(path, name)
    copier = _Copier(source, name)
    copy = scratch_file(scratch)
    with copy.open("w", encoding="utf-8", newline="") as output:
        for _ in source:
            output.write("".join(copier.pieces))
            copier.pieces.clear()
    if copier.has_empty_language:
        stand_ins[f'"@{_NO_LANGUAGE} .\n'.encode()] = b'" .\n'
    return copy


class _Copier:
    def __init__(self, source: XmlFile, name: str) -> None:
        self.pieces: list[str] = []
        self.has_empty_language = False
        self._source = source
        self._parser = source.parser
        self._name = name
        self._line = 1
        self._text: list[str] = []  # since the last tag
        self._open: list[dict[str, str]] = []  # the attributes of each open element
        self._markup: list[str] = []  # the content of an XML literal
        self._literal_depth = 0  # the depth of the element that holds the XML literal, or 0 outside one
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        self._parser.CharacterDataHandler = self._text.append

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if not self._open and tag.lower() == "html":
            raise InputError(self._name, "is a web page, not RDF", hint="download the vocabulary's RDF file itself")
        self._open.append(attributes)
        if len(self._open) > limits.NESTING:
            raise self._source.too_deep()
        text = "".join(self._text)
        self._text.clear()
        if self._literal_depth:
            self._markup.append(f"{_escape(text)}<{tag}{_attribute_list(attributes)}>")
            return
        if text.strip():
            raise self._source.error("not valid RDF/XML: text and elements are mixed", 'add rdf:parseType="Literal"')
        if attributes.get("xml:lang") == "":
            attributes["xml:lang"] = _NO_LANGUAGE
            self.has_empty_language = True
        if "Literal" in attributes.values():
            self._start_literal(attributes)
        line = self._parser.CurrentLineNumber
        self.pieces.append("\n" * (line - self._line) + f"<{tag}{_attribute_list(attributes)}>")
        self._line = line

    def _end(self, tag: str) -> None:
        text = _escape("".join(self._text))
        self._text.clear()
        if not self._literal_depth:
            self.pieces.append(f"{text}</{tag}>")
        elif len(self._open) > self._literal_depth:
            self._markup.append(f"{text}</{tag}>")
        else:
            literal = self._canonical("".join(self._markup) + text)
            self.pieces.append(f"{_escape(literal)}</{tag}>")
            self._markup.clear()
            self._literal_depth = 0
        self._open.pop()

    def _start_literal(self, attributes: dict[str, str]) -> None:
        """Turn ``rdf:parseType="Literal"`` into the datatype that it stands for."""
        namespaces = self._namespaces()
        for key in [key for key, value in attributes.items() if value == "Literal"]:
            prefix, _, local = key.partition(":")
            if local == "parseType" and namespaces.get(f"xmlns:{prefix}") == PREFIXES["rdf"]:
                del attributes[key]
                attributes[f"{prefix}:datatype"] = PREFIXES["rdf"] + "XMLLiteral"
                self._literal_depth = len(self._open)

    def _namespaces(self) -> dict[str, str]:
        """Return the namespace declarations that are in force."""
        return {key: value for key, value in ChainMap(*reversed(self._open)).items() if key.startswith("xmlns")}

    def _canonical(self, markup: str) -> str:
        """Return an XML literal in canonical form, with just the namespaces that it uses (RDF/XML §7.2.17)."""
        declarations = _attribute_list(self._namespaces() | {"xmlns:frsad-wrapper": "urn:frsad:wrapper"})
        try:
            wrapped = canonicalize(f"<frsad-wrapper:x{declarations}>{markup}</frsad-wrapper:x>")
        except (SyntaxError, ValueError) as error:
            raise self._source.error(f"not well-formed XML: {str(error).partition(':')[0]}") from None
        return wrapped[wrapped.index(">") + 1 : wrapped.rindex("<")]


def _attribute_list(attributes: dict[str, str]) -> str:
    return "".join([f' {key}="{_escape(value)}"' for key, value in attributes.items()])


def _escape(text: str) -> str:
    """Escape text for XML. Line breaks are escaped too, so that they do not shift the copy's line numbers."""
    return _SPECIAL.sub(_character_reference, text)


def _character_reference(match: re.Match[str]) -> str:
    return f"&#{ord(match[0])};"
