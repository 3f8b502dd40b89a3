"""Reads an RDF file into N-Quads, the form in which the store takes it in bulk."""

import os
import re
from functools import partial
from pathlib import Path, PurePath
from typing import BinaryIO

import pyoxigraph

from frsad.errors import InputError
from frsad.formats import long_terms, positions, syntax_errors
from frsad.formats.decoding import plain_text
from frsad.formats.repairs import LenientReading
from frsad.formats.splitting import Pieces
from frsad.formats.syntaxes import JSONLD, NQUADS, NTRIPLES, RDFXML, TRIG, TURTLE, Syntax, detect
from frsad.formats.unpacking import Member, unpacked
from frsad.rdf import relative_iris
from frsad.rdf.documents import Document, Input, Original
from frsad.runtime.job import ReadOptions
from frsad.runtime.monitor import SILENT, Monitor
from frsad.runtime.scratch import scratch_file

# What else a file may hold when it fails in the syntax that its name suggests.
_LOOK_ALIKES = {TURTLE: (TRIG, NQUADS), NTRIPLES: (TURTLE, NQUADS), NQUADS: (TRIG,), TRIG: (NQUADS,)}


def read(
    file: Input,
    scratch: Path,
    options: ReadOptions | None = None,
    monitor: Monitor = SILENT,
    name: str | None = None,
    content: Member | None = None,
) -> Document:
    """Parses ``file`` (``-`` is standard input), or its ``content`` if that has been unpacked already."""
    if callable(file):
        return file(scratch)
    options = options or ReadOptions()
    file = os.fspath(file)
    name = name or ("<stdin>" if file == "-" else file)
    content = content or unpacked(file, name, scratch)
    base, name = options.base or relative_iris.base_for(PurePath(content.name).name), content.name
    text = plain_text(content.path, name, scratch, options.encoding)
    with text.open(encoding="utf-8") as stream:
        opening = stream.read(4096)
    syntax = detect(content.inner_name, opening) if opening.strip() else TURTLE
    stand_ins: dict[bytes, bytes] = {}
    parsed = _prepared(text, name, syntax, scratch, options, stand_ins)
    quads = scratch_file(scratch, ".nq")

    if (pieces := Pieces(parsed, syntax, base, options.needs_lines)).parse(quads, name, monitor):
        first, *others = pieces.parts
        more = pieces.every_line, others, Original(content.path, syntax.name, base)
        return Document(name, first, pieces.prefixes, pieces.locate, text, syntax.has_graphs, *more)

    failures: list[tuple[SyntaxError, Syntax]] = []
    for candidate in (syntax, *_LOOK_ALIKES.get(syntax, ())):
        try:
            prefixes, is_repaired = _parse(parsed, name, candidate, base, quads, options, monitor)
        except SyntaxError as error:
            failures.append((error, candidate))
            continue
        if failures:
            monitor.warn(f"{name}: is not {syntax.title}; read as {candidate.title}")
        # JSON-LD gives no lines: its parser holds whole objects back.
        locate = None if candidate is JSONLD else partial(positions.statement_lines, parsed, candidate, base)
        origin = Original(content.path, candidate.name, base, is_repaired)
        document = Document(name, quads, prefixes, locate, text, candidate.has_graphs, origin=origin)
        if candidate in (JSONLD, RDFXML):
            _restore(quads, stand_ins, scratch)
            long_terms.check(document)
        return document
    # The syntax in which the parser got furthest is the one that the author meant.
    failure, meant = max(failures, key=lambda failure: failure[0].lineno or 0)
    raise syntax_errors.located(failure, name, meant, text=text, parsed=parsed, base=base)


def _prepared(
    text: Path, name: str, syntax: Syntax, scratch: Path, options: ReadOptions, stand_ins: dict[bytes, bytes]
) -> Path:
    if syntax is RDFXML:
        from frsad.formats import rdfxml

        return rdfxml.prepared(text, name, scratch, stand_ins)
    if syntax is JSONLD:
        from frsad.formats import jsonld

        return jsonld.prepared(text, name, scratch, options.local_copies, stand_ins)
    return text


def _restore(quads: Path, stand_ins: dict[bytes, bytes], scratch: Path) -> None:
    """Puts back what the parser could not be given."""
    if stand_ins:
        pattern = re.compile(b"|".join(map(re.escape, stand_ins)))
        with quads.open("rb") as lines, (copy := scratch_file(scratch)).open("wb") as output:
            output.writelines(pattern.sub(lambda match: stand_ins[match[0]], line) for line in lines)
        copy.replace(quads)


def _parse(
    path: Path, name: str, syntax: Syntax, base: str, quads: Path, options: ReadOptions, monitor: Monitor
) -> tuple[dict[str, str], bool]:
    """The prefixes, and whether the file had to be repaired."""
    lenient = LenientReading(path, name, syntax, base, monitor)
    try:
        with path.open("rb") as stream:
            parser = positions.parse(_Progress(stream, name, monitor), syntax, base)
            pyoxigraph.serialize(parser, quads, pyoxigraph.RdfFormat.N_QUADS)
        if syntax is JSONLD:
            lenient.refuse_faults()
    except (SyntaxError, InputError):
        if not options.repair:
            raise
        lenient.repair(quads)
        return lenient.prefixes, True
    except MemoryError:  # how the parser reports a token that outgrows its buffer
        raise InputError(name, long_terms.TOO_LONG) from None
    return dict(parser.prefixes), False


class _Progress:
    """Reports how far the parser is. Passing through Python on each read also lets Ctrl-C in."""

    def __init__(self, stream: BinaryIO, name: str, monitor: Monitor) -> None:
        self._stream, self._name, self._monitor = stream, name, monitor
        self._size = os.fstat(stream.fileno()).st_size
        self._reads = 0

    def read(self, size: int = -1) -> bytes:
        self._reads += 1
        if self._reads % 500 == 0:
            self._monitor.step(f"Reading {self._name} ({self._stream.tell() / self._size:.0%})")
        return self._stream.read(size)
