"""The publisher's introductions and further pages, with their links to terms, pages and files worked out."""

import os
import re
from collections.abc import Callable, Iterator, Mapping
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
from frsad.site.namespaces import CONTAINERS, ELEMENTS
from frsad.site.pages import manuscripts
from frsad.site.pages.manuscripts import Manuscript
from frsad.site.pages.models import Article, Block, Choice, Label, Outline, Version
from frsad.site.pages.tables import row_for
from frsad.site.vocabulary import Vocabulary

if TYPE_CHECKING:
    from markdown_it.token import Token

_BLOCKS = ("terms", "tree", "chain")
_DEPTH = 30
_OPEN = 150  # a tree with more lines than this starts closed


class Articles:
    def __init__(
        self, vocabulary: Vocabulary, found: Mapping[str, Mapping[str, Manuscript]], write: Callable[[str, bytes], None]
    ) -> None:
        self._vocabulary, self._found, self._write = vocabulary, found, write
        self._folder = Path(vocabulary.settings.pages or "")
        fronts = (*vocabulary.documents, *(node for kind in CONTAINERS for node in vocabulary.by_kind[kind]))
        self._fronts = {vocabulary.page_name(node): node for node in fronts}
        self._copied: set[str] = set()
        articles = {name: self._article(name, versions) for name, versions in found.items()}
        self.introductions = {article.path: article for name, article in articles.items() if name in self._fronts}
        self.pages = [article for name, article in articles.items() if name not in self._fronts]
        self._titles = {name: article.title for name, article in articles.items()}

    def navigation(self) -> Iterator[Choice]:
        """The files at the top of the folder in their order, then the further namespaces that have none."""
        for name in dict.fromkeys(
            [*(name for name in self._found if "/" not in name), *self._vocabulary.settings.folders]
        ):
            if name != HOME:
                label = self._titles.get(name) or Label(name, "")
                yield Choice(label.text, url_of(self._path(name)), label=label)

    def _path(self, name: str) -> str:
        stem = (
            self._vocabulary.addresses.stems[self._fronts[name]] if name in self._fronts else f"{SUPPORT}/pages/{name}"
        )
        return stem + ".html"

    def _article(self, name: str, versions: Mapping[str, Manuscript]) -> Article:
        path, language = self._path(name), self._vocabulary.language
        titles = {tag: manuscript.title for tag, manuscript in versions.items() if manuscript.title}
        if not titles and name not in self._fronts:
            raise InputError(
                str(next(iter(versions.values())).path), "has no title", line=1, hint="start it with # Title"
            )
        shown = choose(dict.fromkeys(versions, ""), language)
        parts = [
            Version(tag, tag == shown, list(self._blocks(m, root_of(path), tag * (tag != shown))))
            for tag, m in versions.items()
        ]
        return Article(path, Label.of(titles, language) if titles else None, parts)

    def _blocks(self, manuscript: Manuscript, root: str, suffix: str) -> Iterator[Block]:
        parser, anchors = manuscripts.parser(), {"main"}
        for token, following in zip(manuscript.tokens, manuscript.tokens[1:], strict=False):
            if token.type == "heading_open":
                anchor = "-".join(re.findall(r"\w+", f"{following.content} {suffix}".lower()))
                token.attrs.update({"id": anchor} if anchor and anchor not in anchors else {})
                anchors.add(anchor)
            elif token.type == "inline":
                self._link_up(token, manuscript, root)
        for kind, tokens in groupby(manuscript.tokens, _kind_of_block):
            if kind:
                yield from (self._block(kind, token, manuscript) for token in tokens)
            else:
                yield Block("html", Markup(parser.renderer.render(list(tokens), parser.options, {})))

    def _block(self, kind: str, token: "Token", manuscript: Manuscript) -> Block:
        lines = enumerate(token.content.splitlines(), _line(token) + 1)
        nodes = [self._term(name, manuscript, number) for number, line in lines for name in line.split()]
        if kind != "tree":
            return Block(kind, rows=[row_for(self._vocabulary, node) for node in nodes])
        seen: list[Term] = []
        outlines = [self._outline(node, seen, set(), 0) for node in nodes]
        return Block(kind, outlines=outlines, is_open=len(seen) <= _OPEN)

    def _outline(self, node: Term, lines: list[Term], opened: set[Term], depth: int) -> Outline:
        """A term with several parents is under each, and has its own children under the first. Twins are left out."""
        vocabulary = self._vocabulary
        is_element = vocabulary.graph.kind(node) in ELEMENTS
        hierarchy = vocabulary.ontology if is_element else vocabulary.hierarchy
        children = [] if node in opened or depth == _DEPTH else hierarchy.children(node)
        opened.add(node)
        lines.append(node)
        shown = vocabulary.order.by_label(child for child in children if not vocabulary.ontology.element_of(child))
        link = vocabulary.link_with_curie(node) if is_element else vocabulary.link(node)
        return Outline(link, [self._outline(child, lines, opened, depth + 1) for child in shown])

    def _term(self, name: str, manuscript: Manuscript, line: int) -> Term:
        if not self._vocabulary.has_page(node := self._vocabulary.node_for(name)):
            raise InputError(str(manuscript.path), f"{name} is no term of this site", line=line)
        return node

    def _link_up(self, inline: "Token", manuscript: Manuscript, root: str) -> None:
        vocabulary, tokens = self._vocabulary, inline.children or []
        for place, token in enumerate(tokens):
            attribute = {"link_open": "href", "image": "src"}.get(token.type)
            if not attribute or (address := str(token.attrs[attribute]))[:1] in ("", "#", "/"):
                continue
            name, (scheme, colon, _) = unquote(address), address.partition(":")
            if not colon or "/" in scheme:
                token.attrs[attribute] = root + self._relative(address, manuscript, _line(inline))
            elif vocabulary.has_page(vocabulary.node_for(name)) or vocabulary.node_for(name) != f"<{name}>":
                link = vocabulary.link(self._term(name, manuscript, _line(inline)))
                token.attrs[attribute] = f"{root}{link.href}"
                if token.markup == "autolink":
                    tokens[place + 1].type, tokens[place + 1].content = "html_inline", link.label.__html__()

    def _relative(self, address: str, manuscript: Manuscript, line: int) -> str:
        """The address of another page, or of a file of the folder, which is copied into the site."""
        target, mark, fragment = address.partition("#")
        file = Path(os.path.normpath(manuscript.path.parent / unquote(target)))
        if not (file.is_file() and file.resolve().is_relative_to(self._folder.resolve())):
            raise InputError(str(manuscript.path), f"{unquote(target)} is no file of {self._folder}", line=line)
        inside = Path(os.path.relpath(file, self._folder))
        if file.suffix == ".md":
            return url_of(self._path(manuscripts.name_of(inside)[0])) + mark + fragment
        if (path := f"{SUPPORT}/files/{inside.as_posix()}") not in self._copied:
            self._copied.add(path)
            guard.reads(file)
            self._write(path, file.read_bytes())
        return url_of(path) + mark + fragment


def _kind_of_block(token: "Token") -> str:
    return token.info.strip() if token.type == "fence" and not token.level and token.info.strip() in _BLOCKS else ""


def _line(token: "Token") -> int:
    return token.map[0] + 1 if token.map else 1
