"""MARCXML, in whatever envelope it has."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TextIO
from xml.parsers import expat
from xml.sax.saxutils import escape, quoteattr

from frsad.errors import InputError
from frsad.formats.decoding import CHUNK
from frsad.formats.marc.records import Field, Record
from frsad.formats.marc.rewriting.edits import FieldEdit, Reviser


@dataclass(slots=True)
class _Element:
    """A field, with the offsets of its start tag, of each subfield's, and of its end tag."""

    field: Field
    offsets: list[int]
    subfields: list[tuple[str, str]]


class XmlRewriter:
    def __init__(self, name: str, revise: Reviser) -> None:
        self._name = name
        self._revise = revise
        self._parser = parser = expat.ParserCreate("utf-8")
        parser.buffer_text = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.EntityDeclHandler = self._refuse_entity
        self._text: list[str] = []
        parser.CharacterDataHandler = self._text.append
        self._held = bytearray()  # what has not been passed on
        self._done = 0  # the offset of that
        self._ready: list[str] = []
        self._leader = self._code = ""
        self._elements: list[_Element] = []

    def rewritten(self, stream: TextIO) -> Iterator[str]:
        try:
            while chunk := stream.read(CHUNK).encode():
                self._held += chunk
                self._parser.Parse(chunk)
                yield from self._ready
                self._ready.clear()
            self._parser.Parse(b"", True)
        except expat.ExpatError as error:
            cause = f"not well-formed XML: {expat.ErrorString(error.code)}"
            raise InputError(self._name, cause, line=error.lineno) from None
        yield from [*self._ready, self._held.decode()]

    def _refuse_entity(self, *_: object) -> None:
        line = self._parser.CurrentLineNumber
        raise InputError(self._name, "declares an entity", line=line, hint="expand it first, as xmllint --noent does")

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        name = name.rpartition(":")[2]
        offset = self._parser.CurrentByteIndex
        self._text.clear()
        if name == "subfield" and self._elements:
            self._code = attributes.get("code", "")
            self._elements[-1].offsets.append(offset)
        elif name in ("datafield", "controlfield"):
            first, second = ((attributes.get(key) or " ")[0] for key in ("ind1", "ind2"))
            self._elements.append(_Element(Field(attributes.get("tag", ""), "", first, second), [offset], []))
        elif name == "record":
            self._leader = ""
            self._elements = []

    def _end(self, name: str) -> None:
        name = name.rpartition(":")[2]
        elements = self._elements
        if name == "leader":
            self._leader = "".join(self._text).strip("\r\n\t").ljust(24)
        elif not elements:
            return
        elif name == "subfield":
            elements[-1].subfields.append((self._code, "".join(self._text)))
        elif name == "controlfield":
            elements[-1].field.data = "".join(self._text)
            elements[-1].offsets.append(self._parser.CurrentByteIndex)
        elif name == "datafield":
            elements[-1].field.subfields = elements[-1].subfields
            elements[-1].offsets.append(self._parser.CurrentByteIndex)
        elif name == "record":
            for edit in self._revise(Record(self._leader or " " * 24, [element.field for element in elements])):
                self._apply(edit, elements[edit.index].offsets)
            self._ready.append(self._take(max(elements[-1].offsets[0], self._done)))
            self._elements = []

    def _apply(self, edit: FieldEdit, offsets: list[int]) -> None:
        before = self._take(offsets[0])
        parts = [self._take(end) for end in offsets[1:]]
        if edit.removes:
            self._take(self._done + self._held.index(b">") + 1)  # its end tag
            self._ready.append(before.rstrip())
        elif edit.data:
            start_tag = parts[0].partition(">")[0]
            closed = f"</{start_tag[1:].split()[0]}>" if start_tag.endswith("/") else ""
            self._ready.append(f"{before}{start_tag.removesuffix('/')}>{edit.data}{closed}")
        else:
            self._ready.append(before + _edited(parts, edit))

    def _take(self, end: int) -> str:
        taken = self._held[: end - self._done].decode()
        del self._held[: end - self._done]
        self._done = end
        return taken


def _edited(parts: list[str], edit: FieldEdit) -> str:
    """Rebuild a field from its start tag and each of its subfields, with the space after them."""
    opening, *old = (part.rstrip() for part in parts)
    between = parts[0][len(opening) :]
    last = parts[-1][len(old[-1]) :]
    name = re.split(r"[\s/>]", old[0][1:])[0]
    for key, value in zip(("tag", "ind1", "ind2"), (edit.tag, *edit.indicators), strict=True):
        found = re.search(rf"""\s{key}\s*=\s*(("|').*?\2)""", opening)
        if found and (found[1][1:-1] or " ") != value:
            opening = opening[: found.start(1)] + quoteattr(value) + opening[found.end(1) :]
    subfields = edit.pieces(old, lambda code, value: f"<{name} code={quoteattr(code)}>{escape(value)}</{name}>")
    return between.join([opening, *subfields]) + last
