"""From IRIs to file names that are safe and distinct on Linux, macOS and Windows."""

import hashlib
import re
import unicodedata
from collections.abc import Iterable
from urllib.parse import quote, unquote

from frsad.rdf.terms import Term, bare
from frsad.site.namespaces import is_home

HOME = "index"
SUPPORT = "_site"  # indexes, search and assets
ELSEWHERE = "_other"  # terms of other namespaces

_TAKEN = {HOME, "404", "void"}
_UNSAFE = re.compile(
    r"""[\x00-\x1f\x7f-\x9f<>:"\\|?*#%\ufffd]"""  # not allowed on Windows, or special in a URL
    r"|(^|/)([./ ]|$)|[. ](/|$)"  # an empty, hidden or relative part, or an ending that Windows drops
    r"|(^|/)(con|prn|aux|nul|com[0-9]|lpt[0-9])(\.|/|$)"
    r"|\.(html|ttl|jsonld|rdf|nt|xml)(/|$)"  # would be taken for a file of another term
    r"|~[0-9a-f]{10}$",
    re.IGNORECASE,
)
_LONGEST = 180


class Addresses:
    """Gives each term its place in the site.

    The term NAMESPACE + X has the stem X where that is safe. Otherwise it gets another, and servers an alias.
    """

    def __init__(self, namespace: str, nodes: Iterable[Term]) -> None:
        self.namespace = namespace
        self.stems: dict[Term, str] = {}
        self.aliases: dict[str, str] = {}  # from the path that is asked for to the stem
        taken, natural = set(_TAKEN), set()
        for node in nodes:
            iri = bare(node)
            if is_home(iri, namespace):
                self.stems[node] = HOME
                continue
            is_inside = iri.startswith(namespace)
            local = iri.removeprefix(namespace) if is_inside else f"{ELSEWHERE}/{re.sub(r'^[^:]*:/*', '', iri)}"
            path = unquote(local)
            stem = path.replace("#", "/") if is_inside else path.replace("#", "/").rstrip("/")
            key = unicodedata.normalize("NFD", stem).casefold()
            is_reserved = is_inside and key.partition("/")[0] in (SUPPORT, ELSEWHERE)
            if key in taken or is_reserved or _UNSAFE.search(stem) or len(stem.encode()) > _LONGEST:
                stem = _made_up(iri, stem)
                if is_inside and not re.search("[#?]", local) and not namespace.endswith("#"):
                    self.aliases.setdefault(path, stem)
            else:
                taken.add(key)
                natural.add(stem)
            self.stems[node] = stem
        # Two spellings of one URL, such as é and %C3%A9, cannot both be served.
        self.aliases = {path: stem for path, stem in self.aliases.items() if path not in natural}

    def href(self, node: Term) -> str | None:
        """The node's page, from the site's root."""
        stem = self.stems.get(node)
        return None if stem is None else url_of(stem) + ".html"


def url_of(path: str) -> str:
    return quote(path)


def root_of(path: str) -> str:
    """The way from a file back to the site's root."""
    return "../" * path.count("/")


def digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:10]


def _made_up(iri: str, stem: str) -> str:
    readable = re.sub(r"[^A-Za-z0-9]+", "-", stem.removeprefix(ELSEWHERE))[-40:].strip("-")
    return f"{readable or 'term'}~{digest(iri)}"
