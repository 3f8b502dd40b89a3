"""A small picture of a term with what is above, below and beside it."""

from collections.abc import Sequence

from frsad.messages import clip
from frsad.site.pages.models import Box, Diagram, Link

WIDTH, BOX_WIDTH, BOX_HEIGHT, _ROW = 540, 160, 34, 72
_CHARACTERS = 22
_COLUMNS = {1: (270,), 2: (176, 364), 3: (82, 270, 458)}


def neighbourhood(centre: Link, above: Sequence[Link], below: Sequence[Link], beside: Sequence[Link]) -> Diagram | None:
    """Coordinates are those of a box's centre."""
    if not (above or below or beside):
        return None
    middle = BOX_HEIGHT // 2 + 2 + (_ROW if above else 0)
    boxes = [Box(WIDTH // 2, middle, clip(centre.label.text, _CHARACTERS), centre, "self")]
    lines = []
    for relation, links, sign in (("above", above, -1), ("below", below, 1)):
        y = middle + sign * _ROW
        for x, box in zip(_COLUMNS.get(min(len(links), 3), ()), _fitting(links, 3), strict=True):
            boxes.append(Box(x, y, *box, relation if box[1] else "more"))
            start, end = middle + sign * BOX_HEIGHT // 2, y - sign * BOX_HEIGHT // 2
            lines.append((f"M{WIDTH // 2} {start}C{WIDTH // 2} {end} {x} {start} {x} {end}", relation))
    for x, box in zip((82, 458), _fitting(beside, 2), strict=False):
        boxes.append(Box(x, middle, *box, "beside" if box[1] else "more"))
        sign = 1 if x > WIDTH // 2 else -1
        lines.append((f"M{WIDTH // 2 + sign * BOX_WIDTH // 2} {middle}H{x - sign * BOX_WIDTH // 2}", "beside"))
    return Diagram(WIDTH, middle + BOX_HEIGHT // 2 + 2 + (_ROW if below else 0), boxes, lines)


def _fitting(links: Sequence[Link], room: int) -> list[tuple[str, Link | None]]:
    shown = links if len(links) <= room else links[: room - 1]
    boxes: list[tuple[str, Link | None]] = [(clip(link.label.text, _CHARACTERS), link) for link in shown]
    return boxes if shown is links else [*boxes, (f"{len(links) - len(shown):,} more", None)]
