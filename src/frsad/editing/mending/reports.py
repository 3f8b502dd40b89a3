"""What ``fix`` did and what it left, for people and for programs."""

import json
from collections import Counter
from typing import Any

from frsad.editing.mending.draft import Amendment
from frsad.editing.mending.fixing import Mended
from frsad.messages import clip, counted, printable
from frsad.rdf.terms import Statement


def _action(step: Amendment) -> str:
    return "left" if step.reason else "added" if not step.old else "changed" if step.new else "removed"


def fields(mended: Mended, step: Amendment) -> dict[str, Any]:
    old, new = (statement and " ".join(filter(None, statement)) + " ." for statement in (step.old, step.new))
    place = {"file": mended.file, "line": mended.lines[step.position]}
    return {"rule": step.rule, "action": _action(step), **place, "old": old, "new": new, "reason": step.reason or None}


def as_json(mended: Mended) -> str:
    parts = {"changes": mended.made, "left": mended.left}
    listed = {name: [fields(mended, step) for step in steps] for name, steps in parts.items()}
    return json.dumps(listed, ensure_ascii=False, indent=2) + "\n"


def as_text(mended: Mended) -> str:
    def short(statement: Statement | None, start: int = 0) -> str:
        return " ".join(clip(mended.prefixes.shown(node), 200) for node in (statement or ())[start:3])

    lines = []
    for step in (*mended.made, *mended.left):
        line, ending = mended.lines[step.position], f": {step.reason}" if step.reason else ""
        if step.old and step.new:
            ending = " to " + short(step.new, 1 + (step.old[1] == step.new[1]))
        place = f"{mended.file}:{line}" if line else mended.file
        lines.append(printable(f"{place}: {_action(step)} {short(step.old or step.new)}{ending} [{step.rule}]") + "\n")
    return "".join(lines)


def as_diff(mended: Mended) -> str:
    """Of the text where it is edited, and otherwise of the statements."""
    if mended.diff:
        return mended.diff()
    described = (fields(mended, step) for step in mended.made)
    return "".join(
        f"{sign}{one[side]}\n" for one in described for sign, side in (("-", "old"), ("+", "new")) if one[side]
    )


def summary(mended: Mended, is_done: bool) -> str:
    rules = ", ".join(f"{count:,} {rule}" for rule, count in Counter(step.rule for step in mended.made).most_common())
    made = f"{'Made' if is_done else 'Would make'} {counted(len(mended.made), 'change')} ({rules})"
    left = f"; left {counted(len(mended.left), 'statement')} to your judgement" if mended.left else ""
    return (made if mended.made else "Nothing to change") + left
