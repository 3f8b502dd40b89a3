"""The one writer of change sets. It edits Turtle where it stands, and writes any other format anew."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from frsad.editing.changes import Change, ChangeSet
from frsad.editing.output import write_data
from frsad.errors import FrsadError, InputError, OutputError
from frsad.formats import syntaxes
from frsad.formats.decoding import encode_with_escapes, verbatim
from frsad.formats.outputs import DEFAULT_FORMAT, FORMATS, OutputFormat, named_format
from frsad.formats.provided import provided
from frsad.formats.syntaxes import NTRIPLES, TURTLE
from frsad.formats.turtle.checking import is_graph
from frsad.formats.turtle.editor import TurtleEditor
from frsad.rdf.documents import Document, Original, Place, Provider
from frsad.rdf.prefixes import Prefixes
from frsad.rdf.terms import Statement
from frsad.runtime import guard
from frsad.runtime.job import Job
from frsad.runtime.output import destination
from frsad.store import saved
from frsad.store.database import Purpose, Store
from frsad.store.places import places


@dataclass(frozen=True, slots=True)
class Outcome:
    """What was changed and what was left, in the order of the input."""

    made: Sequence[tuple[Place, Change]]
    left: Sequence[tuple[Place, Change]]
    prefixes: Prefixes
    text_diff: Callable[[], str] | None  # where the text is edited


class Writer:
    """Make it before the input is read: it refuses a wrong output at once, and notices if the input changes."""

    def __init__(
        self, job: Job, output: str | None, to: str | None = None, *, in_place: bool = False, dry_run: bool = False
    ) -> None:
        """An ``output`` of ``-`` is standard output. A dry run writes nothing."""
        if in_place and (output or to):
            raise FrsadError("--in-place goes with neither -o nor --to")
        self._job = job
        self._in_place = in_place
        self.dry_run = dry_run
        self._format = named_format(to, output)
        self._output = _only_file(job) if in_place else output
        for file in job.files:
            if not callable(file):
                guard.watch(file)
        if in_place:
            guard.may_replace(str(self._output))
        if not dry_run:
            guard.writes(self._output)

    def write(self, store: Store, changes: ChangeSet, only_added: bool = False) -> Outcome:
        """Write the store's data with the changes made, or else only the statements that they add."""
        documents = [source.document for source in store.sources if source.role is Purpose.DATA]
        origin = documents[0].origin if len(documents) == 1 else None
        own_syntax = syntaxes.by_name(origin.syntax) if origin and not only_added else None
        output_format = self._format or (FORMATS[own_syntax.name] if own_syntax else DEFAULT_FORMAT)
        if self._in_place and not self.dry_run:
            _refuse_if_not_rewritable(str(self._output), documents)
        is_wanted = not self.dry_run and (bool(changes.made) or not self._in_place)
        is_verbatim = origin is not None and not origin.is_repaired

        if origin and is_verbatim and own_syntax in (TURTLE, NTRIPLES) and output_format.syntax in (own_syntax, TURTLE):
            outcome = self._edit_text(store, documents[0].name, origin, changes, is_wanted)
            if outcome:
                return outcome
        if is_wanted and origin and is_verbatim and own_syntax is output_format.syntax and not changes.made:
            self._write_bytes(origin.content.read_bytes())
        elif is_wanted:
            self._write_anew(as_input(store, changes.added if only_added else changes.result()), output_format)
        located = places(store, {position for position, _ in (*changes.made, *changes.left) if position is not None})
        return _outcome(store, changes, located.__getitem__, documents[0].name, None)

    def _edit_text(
        self, store: Store, name: str, origin: Original, changes: ChangeSet, is_wanted: bool
    ) -> Outcome | None:
        """Make the changes in the file's own text. Return ``None`` if they cannot be made there."""
        text, encoding = verbatim(origin.content, name, self._job.read_options.encoding)
        editor = TurtleEditor(text, origin.base, changes.stated, origin.syntax == NTRIPLES.name)
        if not editor.can_make(changes.replacements, changes.added):
            self._job.monitor.note(f"{name} is written anew, without its comments, since a blank node needs a label")
            return None
        splices = editor.splices(changes.replacements, changes.added) if editor.is_sound else []
        new_text = editor.source.spliced(splices)
        if not is_graph(new_text, origin.base, changes.result()):
            cause = "cannot be edited so that it reads back as intended; nothing was written"
            raise InputError(name, cause, hint="convert it to Turtle, and edit that")
        if is_wanted:
            self._write_bytes(encode_with_escapes(new_text, encoding, "\\U{:08X}"))
        diff = partial(editor.source.diff, splices, name)
        return _outcome(store, changes, lambda position: Place(name, editor.line_of(position)), name, diff)

    def _write_bytes(self, content: bytes) -> None:
        with destination(self._output, self._job.monitor) as stream:
            stream.write(content)

    def _write_anew(self, data: Provider, output_format: OutputFormat) -> None:
        if self._in_place:
            guard.keep_original(str(self._output))
        ontologies = () if output_format.syntax else self._job.ontologies  # a saved store holds them
        job = replace(
            self._job, files=[data], ontologies=ontologies, read_options=replace(self._job.read_options, repair=True)
        )
        write_data(job, self._output, output_format)


def as_input(store: Store, statements: Sequence[Statement]) -> Provider:
    """Wrap statements as the input of another job, with the name and the prefixes of the store's data."""
    documents = [source.document for source in store.sources if source.role is Purpose.DATA]
    name = documents[0].name if len(documents) == 1 else ", ".join(document.name for document in documents)
    quads = (statement if statement[3] else statement[:3] for statement in statements)
    return provided(name, quads, store.prefixes().namespaces, any(statement[3] for statement in statements))


def _only_file(job: Job) -> str:
    file = job.files[0]
    if len(job.files) > 1 or callable(file) or file == "-":
        raise OutputError("--in-place takes one file")
    if saved.is_saved(file):
        raise InputError(str(file), "is a saved store", hint="edit the file that it was made from")
    return os.fspath(file)


def _refuse_if_not_rewritable(file: str, documents: Sequence[Document]) -> None:
    """Only RDF is written in place, plain or gzipped."""
    origin = documents[0].origin
    if origin is None:
        raise InputError(file, "is not RDF, so it cannot be edited in place", hint="name another file with -o")
    with Path(file).open("rb") as stream:
        is_gzip = stream.read(2) == b"\x1f\x8b"
    is_packed = origin.content != Path(file)
    has_gzip_name = file.lower().endswith(".gz")
    if documents[0].name != file or is_packed != is_gzip or is_gzip != has_gzip_name:
        raise FrsadError(f"{file} is packed in a way that frsad does not write; name another file with -o")


def _outcome(
    store: Store, changes: ChangeSet, locate: Callable[[int], Place], name: str, text_diff: Callable[[], str] | None
) -> Outcome:
    def located(listed: list[tuple[int | None, Change]]) -> list[tuple[Place, Change]]:
        in_order = sorted(dict.fromkeys(listed), key=lambda pair: pair[0] or 0)
        return [(Place(name) if position is None else locate(position), change) for position, change in in_order]

    return Outcome(located(changes.made), located(changes.left), store.prefixes(), text_diff)
