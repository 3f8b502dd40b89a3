"""MarcEdit's text, and MARC-in-JSON."""

import json
import re
from collections.abc import Iterator
from typing import Any, TextIO

from frsad.formats.marc import transcriptions
from frsad.formats.marc.records import Damage
from frsad.formats.marc.rewriting.edits import FieldEdit, Reviser


def mnemonics(stream: TextIO, revise: Reviser) -> Iterator[str]:
    lines: list[str] = []
    first = 1
    for line in stream:
        if lines and transcriptions.tidy_line(line).startswith("=LDR"):
            yield _mnemonic_record(lines, first, revise)
            first += len(lines)
            lines = []
        lines.append(line)
    yield _mnemonic_record(lines, first, revise)


def _mnemonic_record(lines: list[str], first: int, revise: Reviser) -> str:
    numbered = [(number, line) for number, line in enumerate(map(transcriptions.tidy_line, lines), first) if line]
    if not numbered:
        return "".join(lines)
    found = transcriptions.transcribed(numbered)
    is_unicode = numbered[0][1][15:16] == "a" or not "".join(lines).removeprefix("\ufeff").isascii()
    for edit in revise(found if isinstance(found, Damage) else found[0]):
        number, line = numbered[edit.index + 1]
        place = number - first
        lines[place] = "" if edit.removes else lines[place].replace(line, _edited_line(line, edit, is_unicode))
    return "".join(lines)


def _edited_line(line: str, edit: FieldEdit, is_unicode: bool) -> str:
    if edit.data:
        return f"={edit.tag}  {edit.data}"
    old = list(filter(None, line[9:].split("$")))
    pieces = edit.pieces(old, lambda code, value: code + transcriptions.in_mnemonics(value, is_unicode))
    indicators = line[6:8]
    if indicators.replace("\\", " ") != edit.indicators:
        indicators = edit.indicators.replace(" ", "\\")
    return "$".join([f"={edit.tag}  {indicators}", *pieces])


def in_json(text: str, name: str, revise: Reviser) -> Iterator[str]:
    """Copy the text. A record that changes is laid out again, with the indentation that it had."""
    done = 0
    for start, end, line in transcriptions.json_objects(text, name):
        source = text[start:end]
        found = transcriptions.from_object(source, line)
        edits = revise(found if isinstance(found, Damage) else found[0])
        if not edits:
            continue
        record = json.loads(source, strict=False)
        for edit in reversed(edits):
            if edit.removes:
                del record["fields"][edit.index]
            else:
                [field] = record["fields"][edit.index].values()
                record["fields"][edit.index] = {edit.tag: edit.data or _edited_object(field, edit)}
        yield text[done:start]
        yield _laid_out(record, source)
        done = end
    yield text[done:]


def _edited_object(field: dict[str, Any], edit: FieldEdit) -> dict[str, Any]:
    old = [{code: value} for subfield in field["subfields"] for code, value in subfield.items()]
    subfields = edit.pieces(old, lambda code, value: {code: value})
    return field | {"ind1": edit.indicators[0], "ind2": edit.indicators[1], "subfields": subfields}


def _laid_out(record: object, model: str) -> str:
    breaks = re.findall(r"\r?\n[ \t]*", model)
    if not breaks:
        return json.dumps(record, ensure_ascii=model.isascii(), separators=None if '": ' in model else (",", ":"))
    indent = breaks[0].removeprefix(breaks[-1]).lstrip("\r\n")
    return json.dumps(record, ensure_ascii=model.isascii(), indent=indent).replace("\n", breaks[-1])
