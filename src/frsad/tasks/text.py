"""The answers to the user tasks, for a person at a terminal."""

import io
import shutil
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from frsad.messages import clip, printable
from frsad.model.nomens import Nomen
from frsad.model.themas import Thema
from frsad.tasks.results import Aboutness, Exploration, Identification, Match, Selection

_COLUMN_WIDTH = 30  # the least width that a record needs beside another
_NAMES_SHOWN = 12


def matches(found: Sequence[Match]) -> str:
    labels = Counter(match.thema.label for match in found)
    lines: list[str] = []
    for match in found:
        lines += _match(match, has_namesake=labels[match.thema.label] > 1)
    return _text(lines)


def works(found: Sequence[Aboutness]) -> str:
    lines = []
    for aboutness in found:
        line = _label_and_iri(aboutness.work)
        if aboutness.through != "itself":
            line += f"  ({aboutness.through}: {aboutness.subject.label})"
        lines.append(line)
    return _text(lines)


def identification(answer: Identification) -> str:
    thema = answer.thema
    summary = _summary(thema)
    del summary["names"]  # the nomens have a section of their own
    rows = [(kind, value) for kind, values in summary.items() for value in values]
    rows += [("narrower", child.label) for child in thema.narrower]
    rows += _link_rows(thema.related)
    rows += _mappings(thema)
    nomens = _section("Nomens", _nomens(thema.nomens, answer.nomens))
    look_alikes = _section("Look-alikes", (f"  {_label_and_iri(other)}" for other in answer.look_alikes))
    return _text([_label_and_iri(thema), *_aligned(rows), *nomens, *look_alikes]) + _side_by_side(
        thema, answer.look_alikes
    )


def selection(answer: Selection) -> str:
    headings = []
    lines = []
    for part in (answer, *answer.used_with):
        headings.append(f"{part.nomen.text}  {part.caption}" if part.caption else part.nomen.text)
        lines.append(f"  for {_label_and_iri(part.thema)}")
        lines += [f"  - {reason}" for reason in part.reasons]
    return _text([" + ".join(headings), *lines])


def exploration(answer: Exploration) -> str:
    thema = answer.thema
    description = [("type", kind) for kind in thema.types]
    description += [(kind, note) for kind, note in thema.notes if kind == "scope note"]
    return _text(
        [
            _label_and_iri(thema),
            *_aligned(description),
            *_section("Broader", _ancestors(answer)),
            *_section("Narrower", _descendants(answer)),
            *_section("Components", _components(thema)),
            *_section("Component of", (f"  {other.label}" for other in thema.subdivisions)),
            *_section("Subjects", _aligned(_link_rows(thema.subjects))),
            *_section("Works about it", _aligned([(work.label, f"({kind})") for kind, work in thema.works])),
            *_section("Associations", _aligned(_link_rows(thema.related))),
            *_section("Relationships", _aligned(_link_rows(answer.relationships))),
            *_section("Equivalent nomens", _nomens(thema.nomens)),
            *_section("In other schemes", _aligned(_mappings(thema))),
        ]
    )


def path(start: Thema, steps: Sequence[tuple[str, Thema]]) -> str:
    if not steps:
        return _text([start.label, "  Both terms name this one thema."])
    return _text([start.label, *_aligned(_link_rows(steps))])


def _ancestors(answer: Exploration) -> Iterator[str]:
    thema = answer.thema
    for ancestors in answer.paths:
        yield "  " + " > ".join(step.label for step in (*ancestors, thema))
    # The paths show the parents already, so they are listed only to tell the kinds of link.
    if any(kind != "broader" for kind, _ in thema.parents):
        yield from _aligned(_link_rows(thema.parents))


def _descendants(answer: Exploration) -> Iterator[str]:
    kinds = {child: kind for kind, child in answer.thema.children if kind != "narrower"}
    for depth, child in answer.descendants:
        line = "  " * depth + child.label
        if depth == 1 and child in kinds:
            line += f"  ({kinds[child]})"
        yield line


def _components(thema: Thema) -> Iterator[str]:
    for text, part in thema.components:
        yield f"  {_label_and_iri(part) if part else text}"


def _link_rows(links: Sequence[tuple[str, Thema]]) -> list[tuple[str, str]]:
    return [(kind, other.label) for kind, other in links]


def _match(match: Match, has_namesake: bool) -> Iterator[str]:
    thema = match.thema
    variant = f"{match.name} → " if match.name and match.name != thema.label else ""
    yield variant + _label_and_iri(thema)
    context = [f"use with {other.label}" for other in match.used_with]
    if thema.is_deprecated:
        context.append("deprecated")
    context += thema.types
    if has_namesake:
        context += [f"{key}: {clip(value, 40)}" for key, value in thema.other[:4]]
    context += [f"under {parent.label}" for parent in thema.broader[:2]]
    context += [f"in {scheme.label}" for scheme in thema.schemes[:2]]
    if context:
        yield "  " + "; ".join(context)


def _summary(thema: Thema) -> dict[str, list[str]]:
    """Return what tells one thema from another, as the values under each heading."""
    status = []
    if thema.is_deprecated:
        status.append("deprecated")
    if not thema.is_own:
        status.append("described elsewhere")
    summary = {
        "status": status,
        "replaced by": [successor.label for successor in thema.replaced_by],
        "type": list(thema.types),
        "scheme": [scheme.label for scheme in thema.schemes],
        "names": [nomen.text for nomen in thema.nomens[:_NAMES_SHOWN]],
        "broader": [parent.label for parent in thema.broader],
    }
    for kind, value in (*thema.notes, *thema.other):
        summary.setdefault(kind, []).append(value)
    return summary


def _mappings(thema: Thema) -> list[tuple[str, str]]:
    rows = []
    for kind, other in thema.mappings:
        text = _label_and_iri(other)
        if numbers := [
            nomen.text for nomen in other.nomens if nomen.role == "identifier" and nomen.text != other.label
        ]:
            text += f"  ({', '.join(numbers)})"
        if other.schemes:
            text += f"  in {other.schemes[0].label}"
        rows.append((kind, text))
    return rows


def _nomens(nomens: Sequence[Nomen], asked: Sequence[Nomen] = ()) -> Iterator[str]:
    """Yield the lines for the nomens, marking those that were asked for. What they all share is said once."""
    shared = _shared_attributes(nomens)
    for nomen in nomens:
        marker = ">" if nomen in asked else " "
        traits = ", ".join(filter(None, [_role(nomen), nomen.language]))
        yield f"{marker} {nomen.text} ({traits})"
        for key, values in nomen.attributes.items():
            if key not in shared:
                yield f"      {key}: {', '.join(values)}"
        for key, value in nomen.relations:
            yield f"      {key}: {value}"
        if nomen.parts:
            yield f"      parts: {' | '.join(nomen.parts)}"
    if shared:
        yield "  All have " + "; ".join(f"{key}: {', '.join(values)}" for key, values in shared.items())


def _role(nomen: Nomen) -> str:
    if nomen.is_authorized:
        return "authorized"
    return "part of a name" if nomen.is_part else nomen.role


def _shared_attributes(nomens: Sequence[Nomen]) -> dict[str, tuple[str, ...]]:
    if len(nomens) < 2:
        return {}
    first, *others = nomens
    return {
        key: values
        for key, values in first.attributes.items()
        if all(other.attributes.get(key) == values for other in others)
    }


def _side_by_side(thema: Thema, others: Sequence[Thema]) -> str:
    """Compare a thema with others, in as many tables as the terminal's width calls for. Each starts with the thema."""
    if not others:
        return ""
    from rich import box
    from rich.console import Console
    from rich.table import Column, Table
    from rich.text import Text

    width = max(shutil.get_terminal_size((120, 0)).columns, 2 * _COLUMN_WIDTH)
    output = io.StringIO()
    console = Console(file=output, width=width, color_system=None)
    per_table = max(1, width // _COLUMN_WIDTH - 2)
    for start in range(0, len(others), per_table):
        themas = [thema, *others[start : start + per_table]]
        summaries = [_summary(shown) for shown in themas]
        columns = (Column(Text(printable(shown.label)), overflow="fold") for shown in themas)
        table = Table("", *columns, box=box.SIMPLE_HEAD, show_edge=False)
        filled_keys = [key for summary in summaries for key in summary if summary[key]]
        for key in dict.fromkeys(filled_keys):
            cells = ([key], *(summary.get(key, []) for summary in summaries))
            table.add_row(*(Text("\n".join(map(printable, cell))) for cell in cells))
        console.print("", table)
    return "".join(line.rstrip() + "\n" for line in output.getvalue().splitlines())


def _label_and_iri(thema: Thema) -> str:
    return f"{thema.label}  <{thema.iri}>"


def _aligned(rows: Sequence[tuple[str, str]]) -> list[str]:
    width = max((len(key) for key, _ in rows), default=0)
    return [f"  {key:{width}}  {value}" for key, value in rows]


def _section(title: str, lines: Iterable[str]) -> list[str]:
    body = list(lines)
    return ["", title, *body] if body else []


def _text(lines: Iterable[str]) -> str:
    return "".join(printable(line.replace("\n", " ")) + "\n" for line in lines)
