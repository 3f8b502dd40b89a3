"""Lists what a command changed and what it left, for people and for programs."""

import json
from collections import Counter
from typing import Any

from frsad.editing.changes import Change
from frsad.editing.writer import Outcome
from frsad.messages import clip, counted, printable
from frsad.rdf.documents import Place
from frsad.rdf.prefixes import Prefixes
from frsad.rdf.terms import Statement


def _as_nquads(statement: Statement | None) -> str | None:
    return " ".join(filter(None, statement)) + " ." if statement else None


def fields(place: Place, change: Change) -> dict[str, Any]:
    return {
        "rule": change.rule,
        "action": change.action,
        "file": place.file,
        "line": place.line,
        "old": _as_nquads(change.old),
        "new": _as_nquads(change.new),
        "reason": change.reason or None,
    }


def as_json(outcome: Outcome) -> str:
    document = {
        "changes": [fields(place, change) for place, change in outcome.made],
        "left": [fields(place, change) for place, change in outcome.left],
    }
    return json.dumps(document, ensure_ascii=False, indent=2) + "\n"


def in_words(change: Change, prefixes: Prefixes) -> str:
    """Describe a change, as in ``changed :cats skos:prefLabel "Cats " to "Cats"``."""

    def abbreviate(nodes: tuple[str, ...]) -> str:
        return " ".join(clip(prefixes.shown(node), 200) for node in nodes)

    statement = change.old or change.new or ()
    words = f"{change.action} {abbreviate(statement[:3])}"
    if change.reason:
        return f"{words}: {change.reason}"
    if change.old and change.new:
        first_difference = next(index for index in range(3) if change.old[index] != change.new[index])
        return f"{words} to {abbreviate(change.new[first_difference:3])}"
    return words


def as_text(outcome: Outcome) -> str:
    return "".join(
        printable(f"{place}: {in_words(change, outcome.prefixes)} [{change.rule}]") + "\n"
        for place, change in (*outcome.made, *outcome.left)
    )


def as_diff(outcome: Outcome) -> str:
    """Return a patch if the text was edited, and otherwise the removed and added statements in N-Quads."""
    if outcome.text_diff:
        return outcome.text_diff()
    lines = []
    for _, change in outcome.made:
        if change.old:
            lines.append(f"-{_as_nquads(change.old)}\n")
        if change.new:
            lines.append(f"+{_as_nquads(change.new)}\n")
    return "".join(lines)


def summary(outcome: Outcome, is_written: bool) -> str:
    text = "Nothing to change"
    if outcome.made:
        counts = Counter(change.rule for _, change in outcome.made).most_common()
        rules = ", ".join(f"{count:,} {rule}" for rule, count in counts)
        verb = "Made" if is_written else "Would make"
        text = f"{verb} {counted(len(outcome.made), 'change')} ({rules})"
    if outcome.left:
        text += f"; left {counted(len(outcome.left), 'statement')} to your judgement"
    return text
