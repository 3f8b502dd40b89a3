"""A 240 and its 1XX are one heading in two fields, and change together."""

from collections.abc import Mapping
from dataclasses import replace

from frsad.linking.fields import ControlledField
from frsad.matching.questions import Decision, Sought
from frsad.model.entries.entry import Usage
from frsad.model.headings import NAME_KINDS, TITLE, Heading


def _name_length(heading: Heading) -> int | None:
    codes = [code for code, _ in heading.elements]
    return codes.index("t") if heading.kind in NAME_KINDS and "t" in codes[1:] else None


def title_of(heading: Heading) -> Heading:
    """Return the title of a name and title, as a 240 has it."""
    (_, first), *others = heading.elements[_name_length(heading) :]
    return Heading((("a", first), *others), TITLE, "0")


def changes_title(title: ControlledField, decision: Decision) -> bool:
    return decision.heading is not None and title_of(decision.heading) != title_of(title.sought.heading)


def new_name(sought: Sought, decision: Decision) -> Sought | None:
    """Return the name that a corrected name and title begins with."""
    length = _name_length(decision.heading) if decision.heading and sought.usage is Usage.NAME else None
    if decision.heading is None or length is None:
        return None
    return sought._replace(heading=decision.heading.start(length).unclosed(), cited=(), cited_by_parts=())


def reconcile(title: ControlledField, decisions: dict[int, Decision], all_decisions: Mapping[Sought, Decision]) -> None:
    """Adjust the decisions on a 240 and its 1XX, which ``decisions`` has by the fields' indexes, so that they agree."""
    decision = decisions[title.index]
    name = title.name
    if name is None or decision.outcome not in ("linked", "updated"):
        return
    sought_name = new_name(title.sought, decision)
    if decision.heading and sought_name is None:
        decisions[title.index] = decision.declined("its authorized form is a title without a name, for field 130")
        return
    if not decision.is_whole and not changes_title(title, decision):  # only the name is known, which the 1XX sees to
        decisions[title.index] = Decision(outcome="partial", entry=decision.entry, authorized=decision.authorized)
        return
    on_name = decisions.get(name.index)
    name_will_be = (on_name and on_name.heading) or name.sought.heading
    name_must_be = sought_name.heading if sought_name else name.sought.heading
    if name_will_be.key == name_must_be.key:
        return
    if sought_name and on_name and on_name.outcome in ("unmatched", "ambiguous") and not name.sought.cited:
        found = all_decisions[sought_name]
        known = found if found.outcome == "linked" else Decision(outcome="updated")
        decisions[name.index] = replace(known, outcome="updated", heading=name_must_be, reason="its 240 shows the name")
    else:
        decisions[title.index] = decision.declined(f"its authorized form has another name than field {name.field.tag}")
