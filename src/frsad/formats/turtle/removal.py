"""Cuts statements out of a Turtle text, and leaves its punctuation valid."""

import re
from collections.abc import Collection

from frsad.formats.turtle.outline import Slot, Span, SubjectBlock, Verb, value_span
from frsad.formats.turtle.splices import TextEdits

_SUBJECT_WITH_STATEMENTS = re.compile(r"\[\s*[^\s\]]|\(")  # brackets with content, or a list


def remove_statements(edits: TextEdits, removed: Collection[Slot]) -> None:
    for block in dict.fromkeys(verb.block for verb, _ in removed):
        _remove_from_block(edits, block, removed)


def kept_values(verb: Verb, removed: Collection[Slot]) -> list[Span]:
    return [span for index, span in enumerate(verb.values) if (verb, index) not in removed]


def _remove_from_block(edits: TextEdits, block: SubjectBlock, removed: Collection[Slot]) -> None:
    emptied = [verb for verb in block.verbs if not kept_values(verb, removed)]
    edits.cuts += (verb.span for verb in emptied)
    is_empty = len(emptied) == len(block.verbs)
    if is_empty and block.subject and not _SUBJECT_WITH_STATEMENTS.match(edits.source.text_at(block.subject)):
        full_stop = (block.end - 1, block.end)
        edits.cuts += block.subject, full_stop

    previous: Slot | None = None  # the last value that stays
    separators: list[Span] = []  # since that value
    for verb in block.verbs:
        for index, (value, separator) in enumerate(zip(verb.values, verb.separators, strict=True)):
            if (verb, index) in removed:
                edits.cuts.append(value)
            else:
                if previous is None:
                    edits.cuts += separators
                elif previous[0] is verb:
                    _keep_one_separator(edits, separators, needed=",", after=previous, before=value[0])
                else:
                    _keep_one_separator(edits, separators, needed=";", after=previous, before=verb.span[0])
                previous = verb, index
                separators = []
            if separator:
                separators.append(separator)

    last = block.verbs[-1].separators[-1]
    closing = edits.source.text[last[0]] if last else ""
    if previous and closing:
        _keep_one_separator(edits, separators, needed=closing, after=previous, before=block.end)
    elif closing == ".":  # a subject in brackets stays, and needs its full stop
        edits.cuts += separators[:-1]
    else:
        edits.cuts += separators


def _keep_one_separator(edits: TextEdits, separators: list[Span], *, needed: str, after: Slot, before: int) -> None:
    """Cut all but one of the separators that follow a value, and turn that one into the one that is needed.

    One on the value's own line is preferred. ``before`` is the offset of the next thing that stays.
    """
    text = edits.source.text
    if len(separators) == 1 and text[separators[0][0]] == needed:
        return
    _, line_end = edits.source.line_around(value_span(after)[1])
    candidates = [span for span in separators if span[0] < before]
    on_same_line = [span for span in candidates if span[0] < line_end]
    kept = (on_same_line or candidates)[-1]
    if text[kept[0]] != needed:
        example = next(span for span in reversed(separators) if text[span[0]] == needed)
        needs_space = text[example[0] - 1] == " " and text[kept[0] - 1] not in " \t"
        edits.replace(kept, f" {needed}" if needs_space else needed)
    edits.cuts += (span for span in separators if span != kept)
