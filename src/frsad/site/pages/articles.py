"""Builds the publisher's introductions and further pages, and resolves their links to terms, pages and files."""

import os
import re
from collections.abc import Callable, Iterator
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING
from urllib.parse import unquote

from markupsafe import Markup

from frsad.errors import InputError
from frsad.model.names import choose
from frsad.rdf.terms import Term
from frsad.runtime import guard
from frsad.site.addresses import HOME, SUPPORT, root_of, url_of
from frsad.site.namespaces import ELEMENTS
from frsad.site.pages import markdown_files
from frsad.site.pages.markdown_files import MarkdownFile, MarkdownPages
from frsad.site.pages.models import Article, Block, Choice, Label, Outline, Version
from frsad.site.pages.tables import table_row
from frsad.site.vocabulary import Vocabulary

if TYPE_CHECKING:
    from markdown_it.token import Token

_TERM_BLOCKS = ("terms", "tree", "chain")
_ADDRESS_ATTRIBUTES = {"link_open": "href", "image": "src"}
_MAX_DEPTH = 30
_MAX_OPEN_LINES = 150  # a tree with more lines than this starts closed


class Articles:
    def __init__(self, vocabulary: Vocabulary, markdown: MarkdownPages, write: Callable[[str, bytes], None]) -> None:
        self._vocabulary = vocabulary
        self._write = write
        self._folder = Path(vocabulary.settings.pages or "")
        self._front_pages = {vocabulary.page_name(node): node for node in vocabulary.front_pages}
        self._copied: set[str] = set()
        articles = {name: self._article(name, versions) for name, versions in markdown.items()}
        self.introductions = {article.path: article for name, article in articles.items() if name in self._front_pages}
        self.pages = [article for name, article in articles.items() if name not in self._front_pages]
        self._titles = {name: article.title for name, article in articles.items()}

    def navigation(self) -> Iterator[Choice]:
        """Yield the menu: the files at the top of the folder, then the further namespaces that have no file."""
        top_level = [name for name in self._titles if "/" not in name]
        for name in dict.fromkeys([*top_level, *self._vocabulary.settings.folders]):
            if name != HOME:
                label = self._titles.get(name) or Label(name, "")
                yield Choice(label.text, url_of(self._path(name)), label=label)

    def _path(self, name: str) -> str:
        if name in self._front_pages:
            return self._vocabulary.addresses.stems[self._front_pages[name]] + ".html"
        return f"{SUPPORT}/pages/{name}.html"

    def _article(self, name: str, files: dict[str, MarkdownFile]) -> Article:
        path = self._path(name)
        language = self._vocabulary.language
        titles = markdown_files.titles(files)
        if not titles and name not in self._front_pages:
            first = next(iter(files.values()))
            raise InputError(str(first.path), "has no title", line=1, hint="start it with # Title")
        shown = choose(dict.fromkeys(files, ""), language)
        versions = []
        for tag, file in files.items():
            # All versions are on one page, so the hidden ones need ids of their own.
            _add_heading_ids(file.tokens, suffix="" if tag == shown else tag)
            versions.append(Version(tag, is_shown=tag == shown, blocks=list(self._blocks(file, root_of(path)))))
        return Article(path, Label.of(titles, language) if titles else None, versions)

    def _blocks(self, file: MarkdownFile, root: str) -> Iterator[Block]:
        for token in file.tokens:
            if token.type == "inline":
                self._resolve_links(token, file, root)
        parser = markdown_files.parser()
        for kind, tokens in groupby(file.tokens, _block_kind):
            if kind == "html":
                yield Block(kind, Markup(parser.renderer.render(list(tokens), parser.options, {})))
            else:
                yield from (self._term_block(kind, token, file) for token in tokens)

    def _term_block(self, kind: str, token: "Token", file: MarkdownFile) -> Block:
        nodes = []
        for number, line in enumerate(token.content.splitlines(), _line(token) + 1):
            nodes += [self._term(name, file, number) for name in line.split()]
        if kind != "tree":
            return Block(kind, rows=[table_row(self._vocabulary, node) for node in nodes])
        outlines = [self._outline(node, expanded=set(), depth=0) for node in nodes]
        return Block(kind, outlines=outlines, is_open=sum(map(_count_lines, outlines)) <= _MAX_OPEN_LINES)

    def _outline(self, node: Term, expanded: set[Term], depth: int) -> Outline:
        """Return all that lies under a term. A term with several parents shows its children only under the first."""
        vocabulary = self._vocabulary
        is_element = vocabulary.graph.kind(node) in ELEMENTS
        hierarchy = vocabulary.ontology if is_element else vocabulary.hierarchy
        children = [] if node in expanded or depth == _MAX_DEPTH else hierarchy.children(node)
        expanded.add(node)
        shown = vocabulary.order.by_label(child for child in children if not vocabulary.ontology.element_of(child))
        link = vocabulary.link_with_curie(node) if is_element else vocabulary.link(node)
        return Outline(link, [self._outline(child, expanded, depth + 1) for child in shown])

    def _term(self, name: str, file: MarkdownFile, line: int) -> Term:
        node = self._vocabulary.expand(name)
        if not self._vocabulary.has_page(node):
            raise InputError(str(file.path), f"{name} is not a term of this site", line=line)
        return node

    def _resolve_links(self, inline: "Token", file: MarkdownFile, root: str) -> None:
        """Point the links and images of a paragraph at their places in the site."""
        tokens = inline.children or []
        for index, token in enumerate(tokens):
            attribute = _ADDRESS_ATTRIBUTES.get(token.type)
            if attribute is None:
                continue
            address = str(token.attrs[attribute])
            if not address or address.startswith(("#", "/")):
                continue
            scheme, colon, _ = address.partition(":")
            name = unquote(address)
            if not colon or "/" in scheme:
                token.attrs[attribute] = root + self._resolve_file(address, file, _line(inline))
            elif self._names_a_term(name):
                link = self._vocabulary.link(self._term(name, file, _line(inline)))
                token.attrs[attribute] = f"{root}{link.href}"
                if token.markup == "autolink":
                    text = tokens[index + 1]
                    text.type = "html_inline"
                    text.content = link.label.__html__()

    def _names_a_term(self, name: str) -> bool:
        """Tell whether an address is meant as a term of the site. A CURIE always is."""
        node = self._vocabulary.expand(name)
        return node != f"<{name}>" or self._vocabulary.has_page(node)

    def _resolve_file(self, address: str, source: MarkdownFile, line: int) -> str:
        """Return the address of another page, or copy another file into the site and return the copy's address."""
        target, mark, fragment = address.partition("#")
        file = Path(os.path.normpath(source.path.parent / unquote(target)))
        if not (file.is_file() and file.resolve().is_relative_to(self._folder.resolve())):
            raise InputError(str(source.path), f"{unquote(target)} is not a file in {self._folder}", line=line)
        relative = Path(os.path.relpath(file, self._folder))
        if file.suffix == ".md":
            name, _ = markdown_files.name_and_language(relative)
            return url_of(self._path(name)) + mark + fragment
        path = f"{SUPPORT}/files/{relative.as_posix()}"
        if path not in self._copied:
            self._copied.add(path)
            guard.reads(file)
            self._write(path, file.read_bytes())
        return url_of(path) + mark + fragment


def _add_heading_ids(tokens: list["Token"], suffix: str) -> None:
    taken = {"main"}
    for index, token in enumerate(tokens):
        if token.type == "heading_open":
            anchor = "-".join(re.findall(r"\w+", f"{tokens[index + 1].content} {suffix}".lower()))
            if anchor and anchor not in taken:
                token.attrs["id"] = anchor
                taken.add(anchor)


def _block_kind(token: "Token") -> str:
    if token.type == "fence" and token.level == 0 and token.info.strip() in _TERM_BLOCKS:
        return token.info.strip()
    return "html"


def _count_lines(outline: Outline) -> int:
    return 1 + sum(map(_count_lines, outline.children))


def _line(token: "Token") -> int:
    return token.map[0] + 1 if token.map else 1
