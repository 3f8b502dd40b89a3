"""Reads the publisher's Markdown files."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from frsad.errors import InputError
from frsad.rdf.languages import correction
from frsad.rdf.terms import conventional_case
from frsad.runtime import guard
from frsad.site.addresses import HOME
from frsad.site.collation import notation_key

if TYPE_CHECKING:
    from markdown_it import MarkdownIt
    from markdown_it.token import Token

_NAME = re.compile(r"(?:\d+-)?(.+?)(?:\.([a-z]{2,3}(?:-[A-Za-z0-9]{2,8})*))?")


@dataclass(frozen=True, slots=True)
class Manuscript:
    path: Path
    title: str  # its opening heading, which is not among the tokens
    tokens: list["Token"]


def parser() -> "MarkdownIt":
    """CommonMark with tables. HTML in it stays text."""
    from markdown_it import MarkdownIt

    return MarkdownIt("commonmark", {"html": False, "xhtmlOut": False}).enable("table")


def name_of(path: Path) -> tuple[str, str]:
    """``about/1-staff.fr.md`` is the page ``about/staff`` in French. ``x/index.md`` is the page ``x``."""
    match = _NAME.fullmatch(path.stem)
    name, tag = match.groups("") if match else (path.stem, "")
    if tag and correction(tag) is not None:
        name, tag = f"{name}.{tag}", ""
    return path.with_name(name).as_posix().removesuffix(f"/{HOME}"), conventional_case(tag)


def read(folder: str | Path | None) -> dict[str, dict[str, Manuscript]]:
    """By name and language, in the order of the files."""
    if folder is None:
        return {}
    folder = Path(folder)
    files = [path.relative_to(folder) for path in folder.rglob("*.md")]
    files = sorted(
        (f for f in files if not any(part[0] == "." for part in f.parts)),
        key=lambda f: notation_key(f.as_posix(), "natural"),
    )
    if not files:
        raise InputError(str(folder), "is not a folder with Markdown files", hint="name them like index.md")
    found: dict[str, dict[str, Manuscript]] = {}
    for file in files:
        name, language = name_of(file)
        rivals = (other for other in found if other.casefold() == name.casefold())
        if rival := next(
            (found[o].get(language) if o == name else next(iter(found[o].values())) for o in rivals), None
        ):
            raise InputError(str(folder / file), f"would have the same address as {rival.path}")
        found.setdefault(name, {})[language] = _read(folder / file)
    return found


def _read(path: Path) -> Manuscript:
    guard.reads(path)
    try:
        content = path.read_bytes()
        tokens = parser().parse(content.decode("utf-8-sig"))
    except OSError as error:
        raise InputError(str(path), (error.strerror or "unreadable").lower()) from None
    except UnicodeDecodeError as error:
        raise InputError(str(path), "is not UTF-8", line=content.count(b"\n", 0, error.start) + 1) from None
    if tokens and tokens[0].tag == "h1":
        return Manuscript(path, "".join(child.content for child in tokens[1].children or ()), tokens[3:])
    return Manuscript(path, "", tokens)
