"""The answers to the user tasks, for a person at a terminal."""

import io
import shutil
from collections.abc import Iterable, Iterator, Sequence

from frsad.messages import printable
from frsad.model.records import Exploration, Identification, Match, Nomen, Selection, Thema

_COLUMN = 30  # the least width that a record needs beside another
_LISTED = 12


def matches(found: Sequence[Match]) -> str:
    return _text(line for match in found for line in _match(match))


def works(found: Sequence[Thema]) -> str:
    return _text(map(_named, found))


def identification(answer: Identification) -> str:
    thema = answer.thema
    rows = [(kind, value) for kind, values in _summary(thema).items() if kind != "names" for value in values]
    rows += [("narrower", child.label) for child in thema.narrower]
    rows += [(kind, other.label) for kind, other in thema.related] + _mappings(thema) + thema.other
    nomens = _section("Nomens", _nomens(thema.nomens, answer.nomens))
    look_alikes = _section("Look-alikes", (f"  {_named(other)}" for other in answer.look_alikes))
    return _text([_named(thema), *_aligned(rows), *nomens, *look_alikes]) + _side_by_side(thema, answer.look_alikes)


def selection(answer: Selection) -> str:
    reasons = (f"  - {reason}" for reason in answer.reasons)
    return _text([answer.nomen.text, f"  for {_named(answer.thema)}", *reasons])


def exploration(answer: Exploration) -> str:
    thema = answer.thema
    paths = ["  " + " > ".join(step.label for step in (*path, thema)) for path in answer.paths]
    return _text(
        [
            _named(thema),
            *_section("Broader", paths),
            *_section("Narrower", ("  " * depth + child.label for depth, child in answer.descendants)),
            *_section("Associations", _aligned([(kind, other.label) for kind, other in thema.related])),
            *_section("Equivalent nomens", _nomens(thema.nomens)),
            *_section("In other schemes", _aligned(_mappings(thema))),
        ]
    )


def path(start: Thema, steps: Sequence[tuple[str, Thema]]) -> str:
    return _text([start.label, *_aligned([(relationship, thema.label) for relationship, thema in steps])])


def _match(match: Match) -> Iterator[str]:
    thema = match.thema
    variant = f"{match.name} → " if match.name and match.name != thema.label else ""
    yield variant + _named(thema)
    context = [
        *["deprecated"] * thema.is_deprecated,
        *thema.types,
        *(f"under {parent.label}" for parent in thema.broader[:2]),
        *(f"in {scheme.label}" for scheme in thema.schemes[:2]),
    ]
    if context:
        yield "  " + "; ".join(context)


def _summary(thema: Thema) -> dict[str, list[str]]:
    """What tells one thema from another."""
    notes: dict[str, list[str]] = {}
    for kind, note in thema.notes:
        notes.setdefault(kind, []).append(note)
    return {
        "status": ["deprecated"] * thema.is_deprecated,
        "replaced by": [successor.label for successor in thema.replaced_by],
        "type": thema.types,
        "scheme": [scheme.label for scheme in thema.schemes],
        "names": [nomen.text for nomen in thema.nomens[:_LISTED]],
        "broader": [parent.label for parent in thema.broader],
        **notes,
    }


def _mappings(thema: Thema) -> list[tuple[str, str]]:
    return [
        (kind, _named(other) + "".join(f"  in {scheme.label}" for scheme in other.schemes[:1]))
        for kind, other in thema.mappings
    ]


def _nomens(nomens: Sequence[Nomen], asked: Sequence[Nomen] = ()) -> Iterator[str]:
    """What all the nomens have in common is said once."""
    common = [pair for pair in nomens[0].attributes.items() if _all_have(nomens, *pair)] if len(nomens) > 1 else []
    for nomen in nomens:
        traits = ", ".join(filter(None, [nomen.role, nomen.language]))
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
