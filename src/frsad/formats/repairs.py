"""Finds faulty IRIs and language tags statement by statement, to repair or to refuse them."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from urllib.parse import quote

import pyoxigraph
from pyoxigraph import Literal, NamedNode

from frsad.errors import InputError
from frsad.formats.positions import LineFeeder, parse
from frsad.formats.syntaxes import JSONLD, Syntax
from frsad.runtime.monitor import Monitor

_FORBIDDEN = re.compile(r'[\x00-\x20\x7f-\x9f<>"{}|\\^`\[\]]|%(?![0-9A-Fa-f]{2})')


class LenientParser:
    """Parses a file without checking its terms, and then checks them one by one."""

    def __init__(self, path: Path, name: str, syntax: Syntax, base: str, monitor: Monitor) -> None:
        self._path = path
        self._name = name
        self._syntax = syntax
        self._base = base
        self._monitor = monitor
        self._warned: set[str] = set()
        self.prefixes: dict[str, str] = {}

    def repair(self, target: Path) -> None:
        """Write the statements as N-Quads, and report each change."""

        def report(faulty: object, mended: str, line: int | None) -> None:
            place = f"{self._name}:{line}" if line else self._name
            self._warn_once(str(faulty), f"{place}: read {faulty} as {mended}")

        with target.open("w", encoding="utf-8", newline="") as output:
            output.writelines(self._statements(report))

    def refuse_faults(self) -> None:
        """Raise ``InputError`` at the first faulty term. The JSON-LD standard would drop its statement silently."""

        def refuse(faulty: object, mended: str, _line: int | None) -> None:
            raise InputError(self._name, f"{faulty} is faulty", hint=f"correct it, or add --repair to read {mended}")

        for _ in self._statements(refuse):
            pass

    def _statements(self, on_fault: Callable[[object, str, int | None], None]) -> Iterator[str]:
        with self._path.open("rb") as stream:
            feeder = LineFeeder(stream)
            parser = parse(feeder, self._syntax, self._base, lenient=True)
            for quad in parser:
                key = quad.predicate.value
                if self._syntax is JSONLD and ":" not in key:
                    self._warn_once(key, f'{self._name}: the context gives "{key}" no IRI, so its values are not read')
                    continue
                line = None if self._syntax is JSONLD else feeder.line
                nodes = [node for node in quad if not isinstance(node, pyoxigraph.DefaultGraph)]
                mended = [self._mend(node, line) for node in nodes]
                for node, text in zip(nodes, mended, strict=True):
                    if text != str(node):
                        on_fault(node, text, line)
                yield " ".join(mended) + " .\n"
            self.prefixes = dict(parser.prefixes)

    def _mend(self, node: object, line: int | None) -> str:
        try:
            if isinstance(node, NamedNode):
                return str(_mend_iri(node))
            if not isinstance(node, Literal):
                return str(node)
            if node.language is None:
                return str(Literal(node.value, datatype=_mend_iri(node.datatype)))
            tag = _mend_tag(node.language)
            tidy = Literal(node.value, language=tag or None)
            return str(node if tag == node.language else tidy)
        except ValueError as error:
            raise InputError(self._name, f"{node} is faulty beyond repair: {error}", line=line) from None

    def _warn_once(self, key: str, message: str) -> None:
        if key not in self._warned:
            self._warned.add(key)
            self._monitor.warn(message)


def _mend_iri(node: NamedNode) -> NamedNode:
    try:
        return NamedNode(node.value)
    except ValueError:
        encoded = _FORBIDDEN.sub(lambda match: quote(match[0]), node.value.strip())
        start, mark, fragment = encoded.partition("#")
        return NamedNode(start + mark + fragment.replace("#", "%23"))


def _mend_tag(tag: str) -> str:
    """Return the longest start of the tag that is valid, which may be empty."""
    subtags = tag.strip().replace("_", "-").split("-")
    for end in range(len(subtags), 0, -1):
        start = "-".join(subtags[:end])
        with suppress(ValueError):
            Literal("", language=start)
            return start
    return ""
