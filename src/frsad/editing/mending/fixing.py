"""``fix`` from end to end."""

import os
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from frsad.editing.mending import repairs
from frsad.editing.mending.draft import Amendment, RepairDraft
from frsad.errors import FrsadError, InputError, OutputError
from frsad.formats import syntaxes
from frsad.formats.decoding import escaping, verbatim
from frsad.formats.provided import provided
from frsad.formats.syntaxes import NTRIPLES, TURTLE, Syntax
from frsad.formats.turtle.checking import is_graph
from frsad.formats.turtle.editor import TurtleEditor
from frsad.inference.workspace import open_store
from frsad.model.opening import reading_of
from frsad.rdf.documents import Original
from frsad.rdf.prefixes import Prefixes
from frsad.runtime import guard
from frsad.runtime.job import Job
from frsad.runtime.output import destination
from frsad.runtime.workers import without_cycle_collection
from frsad.store import export, saved
from frsad.store.database import Purpose, Store
from frsad.store.places import places


@dataclass(frozen=True, slots=True)
class Mended:
    file: str
    made: Sequence[Amendment]
    left: Sequence[Amendment]
    lines: dict[int, int | None]  # by position
    prefixes: Prefixes
    diff: Callable[[], str] | None  # where the text is edited


@without_cycle_collection()
def fix(
    job: Job,
    output: str | None,
    to: str | None,
    rules: Iterable[str],
    ignore: Collection[str],
    *,
    in_place: bool = False,
    only_diff: bool = False,
) -> Mended:
    chosen, [file] = repairs.choose(job, rules, ignore), job.files
    if saved.is_saved(file):
        raise InputError(str(file), "is a saved store", hint="fix the file that it was made from")
    if in_place:
        if callable(file) or file == "-":
            raise OutputError("only a file can be fixed in place")
        guard.may_replace(output := os.fspath(file))
    is_named = to or (not in_place and Path((output or "").lower().removesuffix(".gz")).suffix)
    asked = syntaxes.for_output(to, output) if is_named else None
    if not only_diff:
        guard.writes(output)
    with open_store(job) as store:
        name, origin = _source(store, file)
        if in_place and origin and not only_diff:
            _refuse_archive(str(output), name, origin)
        job.monitor.step("Mending")
        draft = repairs.mend(job, reading_of(job, store), chosen)
        own = syntaxes.by_name(origin.syntax) if origin else None
        syntax, positions, diff = asked or own or TURTLE, {s.position for s in (*draft.steps, *draft.left)}, None
        is_wanted = not only_diff and (bool(draft.steps) or not in_place)
        if origin and own in (TURTLE, NTRIPLES) and syntax in (own, TURTLE) and not origin.is_repaired:
            text, encoding = verbatim(origin.content, name, job.reading.encoding)
            editor = TurtleEditor(text, origin.base, draft.stated, own is NTRIPLES)
            splices = editor.splices(draft.fates, draft.added) if editor.is_sound else []
            if not is_graph(new := editor.source.spliced(splices), origin.base, draft.result()):
                cause = "cannot be edited so that it reads back as intended; nothing was written"
                raise InputError(name, cause, hint="convert it to Turtle, and fix that")
            lines = {position: editor.line_of(position) for position in positions}
            diff = partial(editor.source.diff, splices, name)
            content: bytes | None = escaping(new, encoding, "\\U{:08X}")
        else:
            lines = {position: place.line for position, place in places(store, positions).items()}
            is_same = origin and syntax is own and not draft.steps and not origin.is_repaired
            content = origin.content.read_bytes() if origin and is_same else None
        if is_wanted and content is not None:
            with destination(output, job.monitor) as stream:
                stream.write(content)
        elif is_wanted:
            if in_place:
                guard.keep_original(str(output))
            _write_anew(job, store, draft, syntax, output)
        return Mended(name, _by_place(draft.steps), _by_place(draft.left), lines, store.prefixes(), diff)


def _source(store: Store, file: object) -> tuple[str, Original | None]:
    first, *others = (source.document for source in store.sources if source.role is Purpose.DATA)
    if others:
        raise InputError(str(file), f"holds {len(others) + 1} files, and fix takes one", hint="unpack it first")
    if not (first.origin or callable(file)):
        raise InputError(first.name, "is not RDF, which is what fix mends", hint="convert it first")
    return first.name, first.origin


def _refuse_archive(file: str, name: str, origin: Original) -> None:
    with Path(file).open("rb") as stream:
        is_gzip = stream.read(2) == b"\x1f\x8b"
    if name != file or (origin.content != Path(file)) != is_gzip or is_gzip != file.lower().endswith(".gz"):
        raise FrsadError(f"{file} is packed in a way that fix does not write; name another file with -o")


def _by_place(steps: Iterable[Amendment]) -> list[Amendment]:
    return sorted(dict.fromkeys(steps), key=lambda step: step.position)


def _write_anew(job: Job, store: Store, draft: RepairDraft, syntax: Syntax, output: str | None) -> None:
    document = store.sources[0].document
    statements = (tuple(filter(None, statement)) for statement in draft.result())
    result = provided(document.name, statements, store.prefixes().namespaces, document.has_graphs)
    with (
        destination(output, job.monitor) as stream,
        open_store(replace(job, files=[result], ontologies=()), False) as new,
    ):
        export.write(new, syntax, stream, job.monitor)
