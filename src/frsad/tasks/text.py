"""The answers to the user tasks, for a person at a terminal."""

import io
import shutil
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from frsad.messages import clip, printable
from frsad.model.nomens import Nomen
from frsad.model.themas import Thema
from frsad.tasks.results import Aboutness, Exploration, Identification, Match, Selection

_COLUMN = 30  # the least width that a record needs beside another
_LISTED = 12


def matches(found: Sequence[Match]) -> str:
    labels = Counter(match.thema.label for match in found)
    return _text(line for match in found for line in _match(match, labels[match.thema.label] > 1))


def works(found: Sequence[Aboutness]) -> str:
    return _text(_named(a.work) + f"  ({a.through}: {a.subject.label})" * (a.through != "itself") for a in found)


def identification(answer: Identification) -> str:
    thema = answer.thema
    rows = [(kind, value) for kind, values in _summary(thema).items() if kind != "names" for value in values]
    rows += [("narrower", child.label) for child in thema.narrower]
    rows += [(kind, other.label) for kind, other in thema.related] + _mappings(thema)
    nomens = _section("Nomens", _nomens(thema.nomens, answer.nomens))
    look_alikes = _section("Look-alikes", (f"  {_named(other)}" for other in answer.look_alikes))
    return _text([_named(thema), *_aligned(rows), *nomens, *look_alikes]) + _side_by_side(thema, answer.look_alikes)


def selection(answer: Selection) -> str:
    parts = [answer, *answer.used_with]
    heading = " + ".join("  ".join(filter(None, [part.nomen.text, part.caption])) for part in parts)
    told = ([f"  for {_named(part.thema)}", *(f"  - {reason}" for reason in part.reasons)] for part in parts)
    return _text([heading, *(line for lines in told for line in lines)])


def exploration(answer: Exploration) -> str:
    thema = answer.thema
    paths = ["  " + " > ".join(step.label for step in (*path, thema)) for path in answer.paths]
    return _text(
        [
            _named(thema),
            *(_aligned([(key, value) for key, values in _description(thema).items() for value in values])),
            *_section("Broader", [*paths, *_aligned(_typed(thema.parents, "broader"))]),
            *_section("Narrower", _descendants(answer)),
            *_section("Components", (f"  {_named(part) if part else text}" for text, part in thema.components)),
            *_section("Component of", (f"  {other.label}" for other in thema.subdivisions)),
            *_section("Subjects", _aligned([(kind, other.label) for kind, other in thema.subjects])),
            *_section("Works about it", _aligned([(work.label, f"({kind})") for kind, work in thema.works])),
            *_section("Associations", _aligned([(kind, other.label) for kind, other in thema.related])),
            *_section("Equivalent nomens", _nomens(thema.nomens)),
            *_section("In other schemes", _aligned(_mappings(thema))),
        ]
    )


def path(start: Thema, steps: Sequence[tuple[str, Thema]]) -> str:
    return _text([start.label, *_aligned([(relationship, thema.label) for relationship, thema in steps])])


def _descendants(answer: Exploration) -> Iterator[str]:
    kinds = {child: f"  ({kind})" for kind, child in answer.thema.children if kind != "narrower"}
    for depth, child in answer.descendants:
        yield "  " * depth + child.label + kinds.get(child, "") * (depth == 1)


def _typed(links: Sequence[tuple[str, Thema]], plain: str) -> list[tuple[str, str]]:
    """Nothing, unless some link is of a particular kind."""
    return [(kind, other.label) for kind, other in links] * any(kind != plain for kind, _ in links)


def _match(match: Match, has_namesake: bool) -> Iterator[str]:
    thema = match.thema
    variant = f"{match.name} → " if match.name and match.name != thema.label else ""
    yield variant + _named(thema)
    context = [
        *(f"use with {other.label}" for other in match.used_with),
        *["deprecated"] * thema.is_deprecated,
        *thema.types,
        *(f"{key}: {clip(value, 40)}" for key, value in (thema.other[:4] if has_namesake else ())),
        *(f"under {parent.label}" for parent in thema.broader[:2]),
        *(f"in {scheme.label}" for scheme in thema.schemes[:2]),
    ]
    if context:
        yield "  " + "; ".join(context)


def _description(thema: Thema) -> dict[str, list[str]]:
    return {"type": thema.types, "scope note": [note for kind, note in thema.notes if kind == "scope note"]}


def _summary(thema: Thema) -> dict[str, list[str]]:
    """What tells one thema from another."""
    said: dict[str, list[str]] = {}
    for kind, value in (*thema.notes, *thema.other):
        said.setdefault(kind, []).append(value)
    summary = {
        "status": ["deprecated"] * thema.is_deprecated + ["described elsewhere"] * (not thema.is_own),
        "replaced by": [successor.label for successor in thema.replaced_by],
        "type": thema.types,
        "scheme": [scheme.label for scheme in thema.schemes],
        "names": [nomen.text for nomen in thema.nomens[:_LISTED]],
        "broader": [parent.label for parent in thema.broader],
    }
    return summary | {kind: [*summary.get(kind, ()), *values] for kind, values in said.items()}


def _mappings(thema: Thema) -> list[tuple[str, str]]:
    return [
        (kind, _named(other) + "".join(f"  in {scheme.label}" for scheme in other.schemes[:1]))
        for kind, other in thema.mappings
    ]


def _nomens(nomens: Sequence[Nomen], asked: Sequence[Nomen] = ()) -> Iterator[str]:
    """What all the nomens have in common is said once."""
    common = [pair for pair in nomens[0].attributes.items() if _all_have(nomens, *pair)] if len(nomens) > 1 else []
    for nomen in nomens:
        role = "authorized" if nomen.is_authorized else "part of a name" if nomen.is_part else nomen.role
        traits = ", ".join(filter(None, [role, nomen.language]))
        yield f"{'>' if nomen in asked else ' '} {nomen.text} ({traits})"
        own = [(key, ", ".join(values)) for key, values in nomen.attributes.items() if (key, values) not in common]
        parts = [("parts", " | ".join(nomen.parts))] if nomen.parts else []
        yield from (f"      {key}: {value}" for key, value in (*own, *nomen.relations, *parts))
    if common:
        yield "  All have " + "; ".join(f"{key}: {', '.join(values)}" for key, values in common)


def _all_have(nomens: Sequence[Nomen], key: str, values: tuple[str, ...]) -> bool:
    return all(nomen.attributes.get(key) == values for nomen in nomens)


def _side_by_side(thema: Thema, others: Sequence[Thema]) -> str:
    """As many tables as the terminal's width calls for, each starting with the thema itself."""
    if not others:
        return ""
    from rich import box
    from rich.console import Console
    from rich.table import Column, Table
    from rich.text import Text

    width = max(shutil.get_terminal_size((120, 0)).columns, 2 * _COLUMN)
    output = io.StringIO()
    console = Console(file=output, width=width, color_system=None)
    beside = max(1, width // _COLUMN - 2)
    for start in range(0, len(others), beside):
        themas = [thema, *others[start : start + beside]]
        summaries = [_summary(shown) for shown in themas]
        columns = (Column(Text(printable(shown.label)), overflow="fold") for shown in themas)
        table = Table("", *columns, box=box.SIMPLE_HEAD, show_edge=False)
        for key in dict.fromkeys(key for summary in summaries for key, values in summary.items() if values):
            cells = ([key], *(summary.get(key, []) for summary in summaries))
            table.add_row(*(Text("\n".join(map(printable, cell))) for cell in cells))
        console.print("", table)
    return "".join(line.rstrip() + "\n" for line in output.getvalue().splitlines())


def _named(thema: Thema) -> str:
    return f"{thema.label}  <{thema.iri}>"


def _aligned(rows: Sequence[tuple[str, str]]) -> list[str]:
    width = max((len(key) for key, _ in rows), default=0)
    return [f"  {key:{width}}  {value}" for key, value in rows]


def _section(title: str, lines: Iterable[str]) -> list[str]:
    body = list(lines)
    return ["", title, *body] if body else []


def _text(lines: Iterable[str]) -> str:
    return "".join(printable(line.replace("\n", " ")) + "\n" for line in lines)
