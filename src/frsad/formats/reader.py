"""Reads an RDF or SSSOM file into N-Quads, the form in which the store takes it in bulk."""

import os
import re
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePath
from typing import BinaryIO

import pyoxigraph

from frsad.errors import InputError
from frsad.formats import long_terms, positions, syntax_errors
from frsad.formats.decoding import plain_text
from frsad.formats.repairs import LenientParser
from frsad.formats.splitting import PiecewiseParser
from frsad.formats.syntaxes import JSONLD, NQUADS, NTRIPLES, RDFXML, TRIG, TURTLE, Syntax, detect, is_sssom
from frsad.formats.unpacking import Member, unpacked
from frsad.rdf import relative_iris
from frsad.rdf.documents import Document, Input, Original
from frsad.runtime.job import ReadOptions
from frsad.runtime.monitor import SILENT, Monitor
from frsad.runtime.scratch import scratch_file

# What else a file may hold when it fails in the syntax that its name suggests.
_LOOK_ALIKES = {TURTLE: (TRIG, NQUADS), NTRIPLES: (TURTLE, NQUADS), NQUADS: (TRIG,), TRIG: (NQUADS,)}


@dataclass(frozen=True, slots=True, kw_only=True)
class _RdfFile:
    """A file that is ready for the parser."""

    name: str
    content: Path  # unpacked, and otherwise as it came
    text: Path  # as UTF-8 with line feeds
    parser_input: Path  # the text, or a copy of it that the parser can take
    stand_ins: dict[bytes, bytes]  # what must be put back in the statements of that copy
    syntax: Syntax  # the likeliest
    base: str


def read(
    file: Input,
    scratch: Path,
    options: ReadOptions | None = None,
    monitor: Monitor = SILENT,
    name: str | None = None,
    content: Member | None = None,
) -> Document:
    """Parse ``file`` (``-`` is standard input), or its ``content`` if that has been unpacked already."""
    if callable(file):
        return file(scratch)
    options = options or ReadOptions()
    if content is None:
        file = os.fspath(file)
        default_name = "<stdin>" if file == "-" else file
        content = unpacked(file, name or default_name, scratch)
    text = plain_text(content.path, content.name, scratch, options.encoding)
    with text.open(encoding="utf-8") as stream:
        opening = stream.read(1 << 16)
    if is_sssom(opening):
        from frsad.formats.sssom import reading

        return reading.read(text, content.name, scratch, options, monitor)
    source = _prepare(content, text, opening[:4096], scratch, options)
    quads = scratch_file(scratch, ".nq")
    return _read_in_pieces(source, quads, options, monitor) or _read_whole(source, quads, scratch, options, monitor)


def _prepare(content: Member, text: Path, opening: str, scratch: Path, options: ReadOptions) -> _RdfFile:
    syntax = detect(content.inner_name, opening) if opening.strip() else TURTLE
    stand_ins: dict[bytes, bytes] = {}
    parser_input = text
    if syntax is RDFXML:
        from frsad.formats import rdfxml

        parser_input = rdfxml.prepare(text, content.name, scratch, stand_ins)
    elif syntax is JSONLD:
        from frsad.formats import jsonld

        parser_input = jsonld.prepare(text, content.name, scratch, options.local_copies, stand_ins)
    return _RdfFile(
        name=content.name,
        content=content.path,
        text=text,
        parser_input=parser_input,
        stand_ins=stand_ins,
        syntax=syntax,
        base=options.base or relative_iris.base_for(PurePath(content.name).name),
    )


def _read_in_pieces(source: _RdfFile, quads: Path, options: ReadOptions, monitor: Monitor) -> Document | None:
    """Parse a large file on every core. Return ``None`` if it must be left to a single parser."""
    parser = PiecewiseParser(source.parser_input, source.syntax, source.base, options.needs_lines)
    if not parser.parse(quads, source.name, monitor):
        return None
    return Document(
        name=source.name,
        quads=parser.parts[0],
        more_quads=parser.parts[1:],
        prefixes=parser.prefixes,
        locate=parser.locate,
        every_line=parser.every_line,
        text=source.text,
        has_graphs=source.syntax.has_graphs,
        origin=Original(source.content, source.syntax.name, source.base),
    )


def _read_whole(source: _RdfFile, quads: Path, scratch: Path, options: ReadOptions, monitor: Monitor) -> Document:
    """Parse a file in its likeliest syntax, or else in one that looks like it."""
    failures: list[tuple[SyntaxError, Syntax]] = []
    for syntax in (source.syntax, *_LOOK_ALIKES.get(source.syntax, ())):
        try:
            document = _parse(source, syntax, quads, options, monitor)
        except SyntaxError as error:
            failures.append((error, syntax))
            continue
        if failures:
            monitor.warn(f"{source.name}: is not {source.syntax.title}; read as {syntax.title}")
        if syntax in (JSONLD, RDFXML):
            _restore(quads, source.stand_ins, scratch)
            long_terms.check(document)
        return document
    # The syntax in which the parser got furthest is the one that the author meant.
    failure, syntax = max(failures, key=lambda failure: failure[0].lineno or 0)
    raise syntax_errors.to_input_error(
        failure, source.name, syntax, text=source.text, parser_input=source.parser_input, base=source.base
    )


def _parse(source: _RdfFile, syntax: Syntax, quads: Path, options: ReadOptions, monitor: Monitor) -> Document:
    lenient = LenientParser(source.parser_input, source.name, syntax, source.base, monitor)
    is_repaired = False
    try:
        with source.parser_input.open("rb") as stream:
            parser = positions.parse(_Progress(stream, source.name, monitor), syntax, source.base)
            pyoxigraph.serialize(parser, quads, pyoxigraph.RdfFormat.N_QUADS)
        if syntax is JSONLD:
            lenient.refuse_faults()
        prefixes = dict(parser.prefixes)
    except (SyntaxError, InputError):
        if not options.repair:
            raise
        lenient.repair(quads)
        prefixes = lenient.prefixes
        is_repaired = True
    except MemoryError:  # how the parser reports a token that outgrows its buffer
        raise InputError(source.name, long_terms.TOO_LONG) from None
    # JSON-LD gives no lines: its parser holds whole objects back.
    locate = None if syntax is JSONLD else partial(positions.statement_lines, source.parser_input, syntax, source.base)
    return Document(
        name=source.name,
        quads=quads,
        prefixes=prefixes,
        locate=locate,
        text=source.text,
        has_graphs=syntax.has_graphs,
        origin=Original(source.content, syntax.name, source.base, is_repaired),
    )


def _restore(quads: Path, stand_ins: dict[bytes, bytes], scratch: Path) -> None:
    """Replace each stand-in by the text that the parser could not be given."""
    if not stand_ins:
        return
    pattern = re.compile(b"|".join(map(re.escape, stand_ins)))
    copy = scratch_file(scratch)
    with quads.open("rb") as lines, copy.open("wb") as output:
        output.writelines(pattern.sub(lambda match: stand_ins[match[0]], line) for line in lines)
    copy.replace(quads)


class _Progress:
    """Reports how far the parser is. Passing through Python on each read also lets Ctrl-C in."""

    def __init__(self, stream: BinaryIO, name: str, monitor: Monitor) -> None:
        self._stream = stream
        self._name = name
        self._monitor = monitor
        self._size = os.fstat(stream.fileno()).st_size
        self._reads = 0

    def read(self, size: int = -1) -> bytes:
        self._reads += 1
        if self._reads % 500 == 0:
            self._monitor.step(f"Reading {self._name} ({self._stream.tell() / self._size:.0%})")
        return self._stream.read(size)
