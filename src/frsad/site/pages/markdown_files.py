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
class MarkdownFile:
    path: Path
    title: str  # its opening heading, which is not among the tokens
    tokens: list["Token"]


MarkdownPages = dict[str, dict[str, MarkdownFile]]  # by the page's name, and then by language


def parser() -> "MarkdownIt":
    """Return a parser of CommonMark with tables, which treats HTML as text."""
    from markdown_it import MarkdownIt

    return MarkdownIt("commonmark", {"html": False, "xhtmlOut": False}).enable("table")


def name_and_language(path: Path) -> tuple[str, str]:
    """Read ``about/1-staff.fr.md`` as the page ``about/staff`` in French, and ``x/index.md`` as the page ``x``."""
    match = _NAME.fullmatch(path.stem)
    name, tag = match.groups("") if match else (path.stem, "")
    if tag and correction(tag) is not None:  # not a language, so it is part of the name
        name = f"{name}.{tag}"
        tag = ""
    return path.with_name(name).as_posix().removesuffix(f"/{HOME}"), conventional_case(tag)


def titles(versions: dict[str, MarkdownFile]) -> dict[str, str]:
    """Map each language of a page to its title, where it has one."""
    return {language: file.title for language, file in versions.items() if file.title}


def read_folder(folder: Path) -> MarkdownPages:
    """Return the pages in the order of their files' names."""
    files = [path.relative_to(folder) for path in folder.rglob("*.md")]
    files = [file for file in files if not any(part.startswith(".") for part in file.parts)]
    if not files:
        raise InputError(str(folder), "is not a folder with Markdown files", hint="name them like index.md")
    pages: MarkdownPages = {}
    for file in sorted(files, key=lambda file: notation_key(file.as_posix(), "natural")):
        name, language = name_and_language(file)
        if other := _same_address(pages, name, language):
            raise InputError(str(folder / file), f"would have the same address as {other.path}")
        pages.setdefault(name, {})[language] = _read_file(folder / file)
    return pages


def _same_address(pages: MarkdownPages, name: str, language: str) -> MarkdownFile | None:
    """Return a file that has this name and language already, or whose name differs only in case."""
    if name in pages:
        return pages[name].get(language)
    for other, versions in pages.items():
        if other.casefold() == name.casefold():
            return next(iter(versions.values()))
    return None


def _read_file(path: Path) -> MarkdownFile:
    guard.reads(path)
    try:
        content = path.read_bytes()
        tokens = parser().parse(content.decode("utf-8-sig"))
    except OSError as error:
        raise InputError(str(path), (error.strerror or "unreadable").lower()) from None
    except UnicodeDecodeError as error:
        raise InputError(str(path), "is not UTF-8", line=content.count(b"\n", 0, error.start) + 1) from None
    if tokens and tokens[0].tag == "h1":
        _opening, heading, _closing, *body = tokens
        return MarkdownFile(path, "".join(child.content for child in heading.children or ()), body)
    return MarkdownFile(path, "", tokens)
