"""Gives subfield codes to a heading that came as text, where the heading that it replaces shows them."""

import re

from frsad.formats.marc import naco
from frsad.model.headings import (
    BODY,
    MEETING,
    NAME_KINDS,
    PERSON,
    TITLE,
    UNCODED_START,
    UNCODED_SUBDIVISION,
    Element,
    Heading,
    plain,
)

# What may begin a further subfield inside a name or a title.
_MAY_DIVIDE = {
    PERSON: re.compile(r"[\d(]|,.*,|[^\W\d]{2}\. |\b[IVX]+\b(?!\.)|, [a-z]"),
    BODY: re.compile(r"\. |\(.*\d"),
    MEETING: re.compile(r"\. |\("),
    TITLE: re.compile(r"\. |, |\(.*\d"),
}


def with_codes(new: Heading, old: Heading, known: dict[str, str] | None = None) -> Heading | None:
    """Return the new heading with all its codes, or ``None`` if one of them would be a guess.

    ``known`` maps the keys of further subdivisions to their codes.
    """
    if new.is_coded:
        return new
    coded = new
    if new.elements[0][0] == UNCODED_START:
        kind = new.kind or old.kind
        main = _main_with_codes(new.elements[0][1], old.start(old.main_length), kind)
        if main is None:
            return None
        coded = Heading((*main, *new.elements[1:]), kind, _indicator(main[0][1], kind, old))
    old_subdivisions = old.elements[old.main_length :]
    codes = (known or {}) | {naco.normalised(text): code for code, text in old_subdivisions}
    elements = list(coded.elements[: coded.main_length])
    subdivisions = coded.elements[coded.main_length :]
    for place, (code, text) in enumerate(subdivisions):
        if code == UNCODED_SUBDIVISION:
            code = codes.get(naco.normalised(text), code)
        if code == UNCODED_SUBDIVISION and len(subdivisions) == len(old_subdivisions):
            old_code, old_text = old_subdivisions[place]
            code = old_code if _is_reworded(old_text, text) else code
        if code == UNCODED_SUBDIVISION:
            return None
        elements.append((code, text))
    return coded._replace(elements=tuple(elements))


def _is_reworded(old: str, new: str) -> bool:
    """Tell whether a subdivision is still the same one: it has as many words, and at least half of them stay."""
    old_words = naco.normalised(old).split()
    new_words = naco.normalised(new).split()
    staying = sum(one == other for one, other in zip(old_words, new_words, strict=False))
    return len(old_words) == len(new_words) and 2 * staying >= len(old_words)


def _main_with_codes(text: str, old: Heading, kind: str) -> list[Element] | None:
    """Divide a main heading into subfields. The old heading's further subfields must still be at its end."""
    if kind != old.kind:
        old = old.start(1)
    elif plain(text) == plain(old.text):
        return list(old.unclosed().elements)
    further: list[Element] = []
    for code, old_text in reversed(old.elements[1:]):
        words = re.escape(plain(old_text))
        if code == "d" and words.endswith("-"):
            words += r"(\d{3,4})?"  # a life that has ended since
        found = re.search(rf"(?i)(?<= ){words}[.,]?$", text)
        if not found:
            return None
        further.insert(0, (code, found[0]))
        text = text[: found.start()].rstrip()
    is_same_start = naco.normalised(text) == naco.normalised(old.elements[0][1])
    if kind in _MAY_DIVIDE and not is_same_start and _MAY_DIVIDE[kind].search(plain(text)):
        return None
    return [("a", text), *further]


def _indicator(name: str, kind: str, old: Heading) -> str:
    """Return the old indicator, unless the new name shows another. A name with a comma begins with a surname."""
    if kind == PERSON and "," in name.rstrip(",") and old.indicator != "3":
        return "1"
    if kind == TITLE:
        is_same_start = old.kind == TITLE and name[:3] == old.elements[0][1][:3]
        return old.indicator if is_same_start else "0"
    if kind == old.kind:
        return old.indicator
    return {PERSON: "0", BODY: "2", MEETING: "2"}[kind] if kind in NAME_KINDS else " "
