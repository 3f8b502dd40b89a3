"""Notes as HTML: links for the addresses in plain text, and marked-up text made harmless."""

import re
from collections.abc import Callable, Iterator
from functools import cache
from html import unescape
from typing import TYPE_CHECKING
from urllib.parse import quote

from markupsafe import Markup, escape

from frsad.rdf.prefixes import PREFIXES
from frsad.rdf.terms import Literal
from frsad.site.pages.models import Label, Link

if TYPE_CHECKING:
    from nh3 import Cleaner

MARKED_UP = (PREFIXES["rdf"] + "HTML", PREFIXES["rdf"] + "XMLLiteral")
# No images, which would be fetched, and no headings, which would upset the page's own.
_BLOCKS = "blockquote br dd div dl dt li ol p pre table tbody td th thead tr ul"
_INLINE = "a abbr b cite code del em i ins q s samp small strong sub sup u var"
_XML_PREFIX = re.compile(r"(?<=<)(/?)[\w.-]+:(?=[A-Za-z])")
_HOST = r"[a-z0-9\u00c0-\u06ff](?>[a-z0-9\u00c0-\u06ff.-]*)(?::[0-9]{1,5})?(?![\[\\@])"
_REST = r"""[^\s<>"“”«»\u3000-\u303f\uff01-\uff0f\uff1a-\uff1f]*"""
_ADDRESS = re.compile(rf"(?<![a-z])(?:https?|ftp)://{_HOST}(?:[/?#]{_REST})?", re.IGNORECASE)
_ORIGIN = re.compile("^(.*?//[^/?#]*)")
_LONE_PERCENT = re.compile("%(?![0-9A-Fa-f]{2})")
_BLOCK_TAG = re.compile(rf"</?(?:{'|'.join(_BLOCKS.split())}|h\d)\b")
_SENTENCE_PUNCTUATION = ".,;:!?'’،؛؟…"
_CLOSERS = {")": "(", "]": "[", "}": "{"}
# These read only what nh3 has written, which quotes every attribute.
_ATTRIBUTES = r"""(?:[^>"]|"[^"]*")*"""
_LINK_OR_TAG = re.compile(rf"(<a\b{_ATTRIBUTES}>(?:<{_ATTRIBUTES}>|[^<])*?</a>|<{_ATTRIBUTES}>)")
_PLAIN_ANCHOR = re.compile(r'<a href="([^"]*)"[^>]*>([^<]*)</a>')

TermLink = Callable[[str], Link | None]  # gives the link for an IRI that is a term of the site


@cache
def _cleaner(tags: str) -> "Cleaner":
    import nh3

    return nh3.Cleaner(
        tags=set(tags.split()),
        attributes={"*": set(), "a": {"href"}, "abbr": {"title"}} if tags else {},
        url_schemes={"http", "https", "ftp", "mailto"},
        url_relative="deny",
    )


def sanitised(markup: str) -> Markup:
    return Markup(_cleaner(f"{_BLOCKS} {_INLINE}").clean(_XML_PREFIX.sub(r"\1", markup)))


def plain_text(literal: Literal) -> str:
    if literal.datatype not in MARKED_UP:
        return literal.text
    # A space before each block keeps its words apart from those before it.
    spaced = _BLOCK_TAG.sub(r" \g<0>", _XML_PREFIX.sub(r"\1", literal.text))
    return " ".join(unescape(_cleaner("").clean(spaced)).split())


def addresses(text: str) -> Iterator[tuple[int, str]]:
    """Yield each web address in a text, with where it starts."""
    for match in _ADDRESS.finditer(text):
        yield match.start(), _without_punctuation(match[0])


def with_links(text: str, term_link: TermLink) -> list[Markup | Link]:
    """Return a plain text in pieces, with a link for each web address. Return no pieces if it has none."""
    if "://" not in text:
        return []
    pieces: list[Markup | Link] = []
    end = 0
    for start, address in addresses(text):
        pieces.append(escape(text[end:start]))
        link = term_link(address)
        pieces.append(link or Markup('<a href="{}" dir="ltr">{}</a>').format(_percent_encode(address), address))
        end = start + len(address)
    return [*pieces, escape(text[end:])] if pieces else []


def marked_up_with_links(markup: str, term_link: TermLink) -> list[Markup | Link]:
    """Return a marked-up text in harmless pieces, in which a link to a term of the site leads to its page."""
    pieces: list[Markup | Link] = []
    for index, piece in enumerate(_LINK_OR_TAG.split(sanitised(markup))):
        if index % 2 == 0:
            pieces += with_links(unescape(piece), term_link) or [Markup(piece)]
        else:
            pieces.append(_local_link(piece, term_link) or Markup(piece))
    return pieces


def _local_link(html: str, term_link: TermLink) -> Link | None:
    """Return the link to the term that an anchor leads to. It keeps its own words, unless they are just the IRI."""
    anchor = _PLAIN_ANCHOR.fullmatch(html)
    if anchor is None:
        return None
    address, words = map(unescape, anchor.groups())
    link = term_link(address)
    if link is None or words.strip() in ("", address):
        return link
    return Link(Label(words, ""), link.href)


def _percent_encode(address: str) -> str:
    _, origin, rest = _ORIGIN.split(address, maxsplit=1)
    return origin + quote(_LONE_PERCENT.sub("%25", rest), safe="%/:?#@!$&'()*+,;=~", errors="replace")


def _without_punctuation(address: str) -> str:
    """Strip the signs that end the sentence, and the brackets that opened before the address."""
    unopened = {closer: address.count(closer) - address.count(opener) for closer, opener in _CLOSERS.items()}
    end = len(address)
    while True:
        last = address[end - 1]
        if unopened.get(last, 0) > 0:
            unopened[last] -= 1
        elif last not in _SENTENCE_PUNCTUATION:
            return address[:end]
        end -= 1
