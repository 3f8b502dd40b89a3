"""From IRIs to file names that are safe and distinct on Linux, macOS and Windows."""

import hashlib
import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from urllib.parse import quote, unquote

from frsad.errors import FrsadError
from frsad.rdf.terms import Term, bare
from frsad.site.namespaces import is_home, is_in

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
_PLAIN = re.compile(r"[A-Za-z0-9_.~/-]*")
_LONGEST = 180
_FOLDER = r"[A-Za-z0-9][A-Za-z0-9_-]*(/[A-Za-z0-9][A-Za-z0-9_-]*)*"  # safe in servers' rules as it is


class Addresses:
    """Gives each term its place in the site.

    The term NAMESPACE + X has the stem X where that is safe. Otherwise it gets another, and servers an alias.
    A further namespace has the same in its folder.
    """

    def __init__(self, namespace: str, nodes: Iterable[Term], folders: Mapping[str, str] | None = None) -> None:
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
            if folder := _in_folder(iri, namespace if is_inside else "", folders or {}):
                is_inside, local = True, folder
                if local.endswith("/") and not _UNSAFE.search(local[:-1]) and re.fullmatch(_FOLDER, local[:-1]):
                    self.stems[node] = self.aliases[local] = self.aliases[local[:-1]] = local + HOME
                    taken.add((local + HOME).casefold())
                    continue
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


def _in_folder(iri: str, within: str, folders: Mapping[str, str]) -> str | None:
    """The path of an IRI in the nearest further namespace, of those that start as ``within`` does."""
    fitting = [(start, name) for name, start in folders.items() if is_in(iri, start) and start.startswith(within)]
    start, name = max(fitting, default=("", ""))
    return f"{name}/{iri[len(start) :]}" if name else None


def check_folders(folders: Mapping[str, str], namespace: str, nodes: Sequence[Term]) -> None:
    """Refuses a folder that is empty, or that would keep an IRI in the site's own namespace from resolving."""
    for name, start in folders.items():
        problem = ""
        if not re.fullmatch(_FOLDER, name) or _UNSAFE.search(name) or name.casefold() in _TAKEN:
            problem = "choose another name, of ASCII letters, digits and hyphens"
        elif not any(is_in(bare(node), start) for node in nodes):
            problem = "the input describes nothing in that namespace"
        elif sum(other.casefold() == name.casefold() or folders[other] == start for other in folders) > 1:
            problem = "each folder needs its own name and namespace"
        elif start.startswith(namespace) and start != f"{namespace}{name}/":
            problem = "a namespace inside the site's own keeps its path, which must be the folder's name"
        elif not start.startswith(namespace) and any(is_in(bare(node), f"{namespace}{name}/") for node in nodes):
            problem = f"{namespace}{name} has that address already"
        if problem:
            raise FrsadError(f"--folder {name}={start}: {problem}")


def url_of(path: str) -> str:
    return path if _PLAIN.fullmatch(path) else quote(path)


def root_of(path: str) -> str:
    """The way from a file back to the site's root."""
    return "../" * path.count("/")


def digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:10]


def _made_up(iri: str, stem: str) -> str:
    readable = re.sub(r"[^A-Za-z0-9]+", "-", stem.removeprefix(ELSEWHERE))[-40:].strip("-")
    return f"{readable or 'term'}~{digest(iri)}"
