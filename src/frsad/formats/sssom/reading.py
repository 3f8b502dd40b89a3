"""Reads each row of an SSSOM table as a statement."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import takewhile
from pathlib import Path

from frsad.errors import InputError
from frsad.formats.recorder import Recorder, iri
from frsad.formats.sheets import delimited
from frsad.formats.sheets.grids import SheetRow
from frsad.formats.sssom import BUILT_IN_PREFIXES, metadata
from frsad.formats.syntaxes import SSSOM_HEADER
from frsad.messages import clip, counted
from frsad.rdf.documents import Document
from frsad.rdf.prefixes import term
from frsad.rdf.terms import Term
from frsad.runtime.job import ReadOptions
from frsad.runtime.monitor import Monitor
from frsad.runtime.scratch import scratch_file

_ENDS = ("subject", "predicate", "object")
_NO_TERM = f"<{BUILT_IN_PREFIXES['sssom']}NoTermFound>"
_WHOLE_IRI = ("http://", "https://", "urn:")  # SSSOM forbids one, but it can mean only one thing
_DENIAL = ("owl:sourceIndividual", "owl:assertionProperty", "owl:targetIndividual")
_PREFIX_NAME = re.compile(r"[A-Za-z]([\w.-]*[\w-])?", re.ASCII)  # that Turtle and XML can have too


def read(text: Path, name: str, scratch: Path, options: ReadOptions, monitor: Monitor) -> Document:
    """Read a file in UTF-8. A row that denies its mapping becomes an ``owl:NegativePropertyAssertion``."""
    with text.open(encoding="utf-8", newline="\n") as stream:
        lines = stream.readlines()
    above = list(takewhile(lambda line: not SSSOM_HEADER.match(line), lines))
    if len(above) == len(lines):
        hint = "below the lines that begin with #, SSSOM has the columns subject_id, predicate_id and object_id"
        raise InputError(name, "has SSSOM's metadata, but not its header", hint=hint)
    separator = max("\t,;", key=lines[len(above)].count)
    for number, line in enumerate(above, 1):  # as after the whole sheet has been sorted
        if not line.startswith(("#", '"#')) and sum(":" in cell for cell in line.split(separator)) >= len(_ENDS):
            raise InputError(name, "this row stands above the header", line=number, hint="move the header above it")
    declared = _prefixes(metadata.embedded_yaml(above, separator), name, scratch, options)
    table = scratch_file(scratch)
    table.write_text("\n" * len(above) + "".join(lines[len(above) :]), encoding="utf-8", newline="\n")
    header, *rows = delimited.grid_of(table, name, separator).rows
    reader = _MappingRows(name, header, {**declared, **BUILT_IN_PREFIXES})
    recorder = Recorder(scratch)
    left_out = 0
    for row in rows:
        recorder.at(row.line)
        triples = list(reader.statements(row, recorder))
        for triple in triples:
            recorder.add(*triple)
        if not triples:
            left_out += 1
    if left_out:
        monitor.note(f"{name}: left out {counted(left_out, 'row')} in which one side is no term")
    usable = {prefix: start for prefix, start in declared.items() if _PREFIX_NAME.fullmatch(prefix) and iri(start)}
    document = recorder.document(name, usable, lambda line, _: (line, ""), text)
    return replace(document, may_be_empty=True)  # its header shows that it is whole


def _prefixes(embedded: str, name: str, scratch: Path, options: ReadOptions) -> dict[str, str]:
    if not embedded.strip() and (file := metadata.file_beside(name)):
        return metadata.declared_prefixes(metadata.external_yaml(file, scratch, options.encoding), file)
    return metadata.declared_prefixes(embedded, name)


class _MappingRows:
    def __init__(self, name: str, header: SheetRow, prefixes: Mapping[str, str]) -> None:
        self._name = name
        self._prefixes = prefixes
        self._columns: dict[str, int] = {}
        for index, heading in header.cells.items():
            column = heading.lower().replace(" ", "_")
            if self._columns.setdefault(column, index) != index and column.startswith(_ENDS):
                raise InputError(name, f"has the column {column} twice", line=header.line)

    def _cell(self, row: SheetRow, column: str) -> str:
        return row[self._columns[column]] if column in self._columns else ""

    def statements(self, row: SheetRow, recorder: Recorder) -> Iterator[tuple[Term, Term, Term]]:
        """Yield nothing for a row that maps a mere text, or that says that no term was found."""
        if self._cell(row, "predicate_id").lower().replace(" ", "_") == "predicate_id":  # the header, repeated
            return
        if any(self._cell(row, f"{end}_type") == "rdfs literal" for end in ("subject", "object")):
            return
        subject, predicate, value = (self._term(row, f"{end}_id") for end in _ENDS)
        modifier = self._cell(row, "predicate_modifier")
        if modifier.lower() not in ("", "not"):
            raise InputError(self._name, f"predicate_modifier is “{clip(modifier)}”, and not Not", line=row.line)
        if _NO_TERM in (subject, value):
            return
        if not modifier:
            yield subject, predicate, value
            return
        denial = recorder.blank()
        yield denial, term("rdf:type"), term("owl:NegativePropertyAssertion")
        for curie, part in zip(_DENIAL, (subject, predicate, value), strict=True):
            yield denial, term(curie), part

    def _term(self, row: SheetRow, column: str) -> Term:
        text = self._cell(row, column)
        if not text:
            raise InputError(self._name, f"this row has no {column}", line=row.line)
        prefix, colon, rest = text.partition(":")
        if colon and prefix in self._prefixes:
            text = self._prefixes[prefix] + rest
        elif not text.startswith(_WHOLE_IRI):
            cause = f"the prefix {clip(prefix)} is not in the curie_map" if colon else f"“{clip(text)}” has no prefix"
            hint = "declare each prefix under #curie_map: above the header, or in NAME.sssom.yml beside the file"
            raise InputError(self._name, f"{column}: {cause}", line=row.line, hint=hint)
        node = iri(text)
        if node is None:
            raise InputError(self._name, f"{column}: “{clip(text)}” is not a valid IRI", line=row.line)
        return node
