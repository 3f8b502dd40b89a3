"""Reading a built site as a visitor would, and serving it."""

import json
import re
import subprocess
from contextlib import contextmanager
from html import unescape
from html.parser import HTMLParser
from os.path import normpath
from pathlib import Path
from urllib.parse import unquote, urlsplit

from frsad.cli import cli
from frsad.cli.exits import status_of
from support import COMMAND


def publish(folder, *arguments):
    assert status_of(cli, ["publish", *map(str, arguments), "-o", str(folder)]) == 0
    return folder


class Page(HTMLParser):
    def __init__(self, path, source=None):
        super().__init__()
        self.path, self.source = Path(path), Path(path).read_text(encoding="utf-8") if source is None else source
        self.references, self.anchors, self.tags, self._words = [], [], [], []
        self._open, self._hidden = None, False
        self.feed(self.source)
        self.close()

    @staticmethod
    def of(html):
        return Page("", str(html))

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        self.tags.append((tag, attributes))
        self.references += [attributes[name] for name in ("href", "src") if name in attributes]
        self._hidden = tag in ("script", "style", "title")
        if tag == "a":
            self._open = [attributes.get("href"), ""]
            self.anchors.append(self._open)
        if tag in ("dt", "dd", "li", "h1", "h2", "p", "td", "th", "summary", "figcaption"):
            self._words.append(" ")

    def handle_endtag(self, tag):
        self._hidden = False
        if tag == "a":
            self._open = None

    def handle_data(self, data):
        if not self._hidden:
            self._words.append(data)
            if self._open:
                self._open[1] += data

    @property
    def text(self):
        return " ".join("".join(self._words).split())


def local_targets(page):
    """What each relative reference leads to. ``Page`` is too slow for a real vocabulary."""
    references = set(re.findall(r' (?:href|src)="([^"]*)"', page.read_text(encoding="utf-8")))
    relative = (parts.path for parts in map(urlsplit, map(unescape, references)) if not parts.scheme and parts.path)
    return {Path(normpath(f"{page.parent}/{unquote(path)}")) for path in relative}


def crawl(folder):
    """The files that can be reached from the home page without a script, and the links that lead nowhere."""
    reached, broken = {folder / "index.html"}, []
    queue = list(reached)
    for path in queue:
        for target in local_targets(path) - reached:
            reached.add(target)
            if not (target.is_relative_to(folder) and target.is_file()):
                broken.append((path, target))
            elif target.suffix == ".html":
                queue.append(target)
    return reached, broken


def unreachable_and_broken(folder):
    reached, broken = crawl(folder)
    unreached = set(folder.rglob("*.html")) - reached - {folder / "404.html", folder / "_site" / "search.html"}
    return sorted(page for page in unreached if 'http-equiv="refresh"' not in page.read_text("utf-8")), broken


@contextmanager
def previewed(folder):
    with subprocess.Popen([*COMMAND, "serve", folder, "--port", "0"], stderr=subprocess.PIPE, text=True) as server:
        try:
            yield re.search(r"http://[\d.:]+", server.stderr.readline())[0]
        finally:
            server.terminate()


def listed(page, container):
    """The texts of the items in the first list of a class."""
    items = re.search(rf'<ul class="{container}"[^>]*>(.*?)</ul>', page.read_text(encoding="utf-8"), re.DOTALL)[1]
    return [Page.of(item).text for item in re.findall(r"<li.*?</li>", items, re.DOTALL)]


def branches(folder, page):
    """Each tree of a front page as its script would open it: a list of hrefs, with a pair for one that has children."""
    lists = {}
    for shard in folder.glob("_site/tree/*"):
        lists |= json.loads(shard.read_text(encoding="utf-8").partition(",")[2][:-3])

    def opened(place):
        _, rest, found, *_ = lists[place]
        names = [(branch[0].removesuffix(".html"), branch[3]) for branch in found]
        return [(name, opened(below)) if below else name for name, below in names] + (opened(rest) if rest else [])

    return [opened(found["data-place"]) for _, found in Page(folder / page).tags if "data-place" in found]


def assert_accessible(page):
    """Axe finds no violation of WCAG 2.1 AA, and nothing is wider than the window."""
    from axe_playwright_python.sync_playwright import Axe

    wcag = {"runOnly": {"type": "tag", "values": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"]}}
    results = Axe().run(page, options=wcag)
    assert results.violations_count == 0, results.generate_report()
    assert page.evaluate("document.documentElement.scrollWidth") <= page.viewport_size["width"]


def search(page, words):
    page.get_by_role("searchbox").fill(words)
    return page.locator(".results li")
