"""MarcEdit's text, and MARC-in-JSON."""

import json
import re
from collections.abc import Iterator
from functools import partial
from typing import TextIO

from frsad.formats.marc import transcriptions
from frsad.formats.marc.records import Damage
from frsad.formats.marc.rewriting.edits import Reviser


def mnemonics(stream: TextIO, revise: Reviser) -> Iterator[str]:
    lines: list[str] = []
    first = 1
    for line in stream:
        if lines and transcriptions.tidy_line(line).startswith("=LDR"):
            yield _mnemonic_record(lines, first, revise)
            first, lines = first + len(lines), []
        lines.append(line)
    yield _mnemonic_record(lines, first, revise)


def _mnemonic_record(lines: list[str], first: int, revise: Reviser) -> str:
    numbered = [(number, line) for number, line in enumerate(map(transcriptions.tidy_line, lines), first) if line]
    if not numbered:
        return "".join(lines)
    found = transcriptions.transcribed(numbered)
    is_unicode = numbered[0][1][15:16] == "a" or not "".join(lines).removeprefix("\ufeff").isascii()
    spell = partial(transcriptions.in_mnemonics, is_unicode=is_unicode)
    for edit in revise(found if isinstance(found, Damage) else found[0]):
        number, line = numbered[edit.index + 1]
        pieces = edit.pieces(list(filter(None, line[9:].split("$"))), lambda code, value: code + spell(value))
        indicators = (
            line[6:8] if line[6:8].replace("\\", " ") == edit.indicators else edit.indicators.replace(" ", "\\")
        )
        lines[number - first] = lines[number - first].replace(line, "$".join([f"={edit.tag}  {indicators}", *pieces]))
    return "".join(lines)


def in_json(text: str, name: str, revise: Reviser) -> Iterator[str]:
    """A record that changes is laid out again, with the indentation that it had."""
    done = 0
    for start, end, line in transcriptions.json_objects(text, name):
        found = transcriptions.from_object(source := text[start:end], line)
        if not (edits := revise(found if isinstance(found, Damage) else found[0])):
            continue
        record = json.loads(source, strict=False)
        for edit in edits:
            [field] = record["fields"][edit.index].values()
            old = [{code: value} for subfield in field["subfields"] for code, value in subfield.items()]
            subfields = edit.pieces(old, lambda code, value: {code: value})
            indicators = dict(zip(("ind1", "ind2"), edit.indicators, strict=True))
            record["fields"][edit.index] = {edit.tag: field | indicators | {"subfields": subfields}}
        yield text[done:start]
        yield _laid_out(record, source)
        done = end
    yield text[done:]


def _laid_out(record: object, model: str) -> str:
    if not (breaks := re.findall(r"\r?\n[ \t]*", model)):
        return json.dumps(record, ensure_ascii=model.isascii(), separators=None if '": ' in model else (",", ":"))
    indent = breaks[0].removeprefix(breaks[-1]).lstrip("\r\n")
    return json.dumps(record, ensure_ascii=model.isascii(), indent=indent).replace("\n", breaks[-1])
