"""Records out of MARCXML, whether it stands alone or inside an OAI-PMH or SRU response."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any
from xml import sax

import pymarc

from frsad.errors import InputError
from frsad.formats.marc.records import Damage, Record
from frsad.formats.xml import XmlFile, chunks

_MARC_ELEMENTS = frozenset(("record", "leader", "controlfield", "datafield", "subfield"))


def records(path: Path, name: str) -> Iterator[tuple[Record, int] | Damage]:
    """Yield each record with the line on which it starts."""
    for _ in XmlFile(path, name):  # the whole file is checked first
        pass
    return _parsed(chunks(path), name)


def _parsed(text: Iterable[str], name: str) -> Iterator[tuple[Record, int] | Damage]:
    parser: Any = sax.make_parser()
    handler = _RecordHandler(parser, name)
    parser.setContentHandler(handler)
    parser.setFeature(sax.handler.feature_namespaces, True)
    try:
        for chunk in text:
            parser.feed(chunk)
            yield from handler.found
            handler.found.clear()
        parser.close()
    except sax.SAXParseException as error:
        raise InputError(name, f"not well-formed XML: {error.getMessage()}", line=error.getLineNumber()) from None
    yield from handler.found


class _RecordHandler(pymarc.XmlHandler):
    """Collects the MARC records of an XML file.

    The envelopes have an element called record too; theirs hold no fields.
    """

    def __init__(self, parser: Any, name: str) -> None:
        super().__init__()  # type: ignore[no-untyped-call]
        self.found: list[tuple[Record, int] | Damage] = []
        self._parser = parser
        self._name = name
        self._line = 0
        self._damage: Damage | None = None

    def startElementNS(self, name: Any, qname: Any, attrs: Any) -> None:
        if name[1] == "record":
            self._line = self._parser.getLineNumber()
            self._damage = None
        try:
            super().startElementNS(name, qname, attrs)  # type: ignore[no-untyped-call]
        except KeyError:
            self._damage = Damage(f"a {name[1]} has no tag or code", self._parser.getLineNumber())

    def endElementNS(self, name: Any, qname: Any) -> None:
        element = name[1]
        if element == "leader":  # its trailing or leading blanks are often lost
            self._text = ["".join(self._text).strip("\r\n\t").ljust(24)[:24]]
        elif element == "recordData" and (packed := "".join(self._text).strip()).startswith("<"):
            self._unpack(packed)
        elif element in ("error", "message") and (text := " ".join("".join(self._text).split())):
            self.found.append(Damage(f"the server answered: {text}", self._parser.getLineNumber()))
        if element in _MARC_ELEMENTS:
            super().endElementNS(name, qname)  # type: ignore[no-untyped-call]

    def _unpack(self, packed: str) -> None:
        """Read a record that SRU has sent as escaped text."""
        line = self._parser.getLineNumber()
        try:
            if "<!DOCTYPE" in packed:
                raise InputError(self._name, "a packed record has a DOCTYPE")
            for found in _parsed([packed], self._name):
                self.found.append(Damage(found.cause, line) if isinstance(found, Damage) else (found[0], line))
        except InputError as error:
            self.found.append(Damage(error.cause, line))

    def process_record(self, record: pymarc.Record | None) -> None:
        if self._damage:
            self.found.append(self._damage)
        elif record is not None and record.fields:
            self.found.append((Record.of(record), self._line))
        self._damage = None
