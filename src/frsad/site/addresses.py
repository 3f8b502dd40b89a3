"""Maps IRIs to file names that are safe and distinct on Linux, macOS and Windows."""

import hashlib
import re
import unicodedata
from collections.abc import Collection, Mapping, Sequence
from urllib.parse import quote, unquote

from frsad.errors import FrsadError
from frsad.rdf.terms import Term, bare
from frsad.site.namespaces import is_home, is_in

HOME = "index"
SUPPORT = "_site"  # indexes, search and assets
_ELSEWHERE = "_other"  # terms of other namespaces

_RESERVED_STEMS = {HOME, "404", "void"}
_UNSAFE = re.compile(
    r"""[\x00-\x1f\x7f-\x9f<>:"\\|?*#%\ufffd]"""  # not allowed on Windows, or special in a URL
    r"|(^|/)([./ ]|$)|[. ](/|$)"  # an empty, hidden or relative part, or an ending that Windows drops
    r"|(^|/)(con|prn|aux|nul|com[0-9]|lpt[0-9])(\.|/|$)"
    r"|\.(html|ttl|jsonld|rdf|nt|xml)(/|$)"  # would be taken for a file of another term
    r"|~[0-9a-f]{10}$",
    re.IGNORECASE,
)
_PLAIN = re.compile(r"[A-Za-z0-9_.~/-]*")
_ENCODED_SLASH = re.compile("(%2[Ff])")
_URI_SCHEME = re.compile(r"^[^:]*:/*")
_MAX_STEM_BYTES = 180
_FOLDER = re.compile(r"[A-Za-z0-9][A-Za-z0-9_-]*(/[A-Za-z0-9][A-Za-z0-9_-]*)*")  # safe in servers' rules as it is


class Addresses:
    """Gives each term a stem: the path of its files in the site, without an extension.

    The term NAMESPACE + X has the stem X where that is safe. Otherwise it gets a hashed stem, and servers get an alias
    from X to that. The terms of a further namespace are treated likewise within its folder.
    """

    def __init__(self, namespace: str, nodes: Collection[Term], folders: Mapping[str, str] | None = None) -> None:
        self._namespace = namespace
        self._folders = folders or {}
        self._nodes = nodes
        self._taken = set(_RESERVED_STEMS)
        self._folder_spellings: dict[str, str] = {}  # by the name as a file system that ignores case sees it
        for name in self._folders:
            self._claim_folders(f"{name}/{HOME}")
        self.aliases: dict[str, str] = {}  # from the path that is asked for to the stem
        self._unhashed: set[str] = set()
        self.stems = {node: self._assign_stem(bare(node)) for node in nodes}
        # Two spellings of one URL, such as é and %C3%A9, cannot both be served.
        self.aliases = {path: stem for path, stem in self.aliases.items() if path not in self._unhashed}
        self._taken.clear()  # to free the memory
        self._unhashed.clear()

    def href(self, node: Term) -> str | None:
        """Return the address of the node's page, from the site's root."""
        stem = self.stems.get(node)
        return None if stem is None else url_of(stem) + ".html"

    def _assign_stem(self, iri: str) -> str:
        if is_home(iri, self._namespace):
            return HOME
        if path := self._path_in_folder(iri):
            if path.endswith("/") and _is_safe_folder(path[:-1]) and not self.has_clashing_folder(path):
                return self._assign_folder_home(path[:-1])
            return self._assign_inside(iri, path)
        if iri.startswith(self._namespace):
            return self._assign_inside(iri, iri.removeprefix(self._namespace))
        path = unquote(f"{_ELSEWHERE}/{_URI_SCHEME.sub('', iri)}")
        stem = path.replace("#", "/").rstrip("/")
        return stem if self._claim(stem) else _hashed_stem(iri, stem)

    def _path_in_folder(self, iri: str) -> str | None:
        """Return the IRI's path in the folder of the nearest namespace, unless the site's own namespace is nearer."""
        if not self._folders:
            return None
        fitting = [(start, name) for name, start in self._folders.items() if is_in(iri, start)]
        if iri.startswith(self._namespace):
            fitting = [(start, name) for start, name in fitting if start.startswith(self._namespace)]
        if not fitting:
            return None
        start, name = max(fitting)
        return f"{name}/{iri[len(start) :]}"

    def _assign_folder_home(self, folder: str) -> str:
        stem = f"{folder}/{HOME}"
        self.aliases[f"{folder}/"] = stem
        self.aliases[folder] = stem
        self._taken.add(stem.casefold())
        self._claim_folders(stem)
        return stem

    def _assign_inside(self, iri: str, encoded_path: str) -> str:
        """Return the stem for an IRI in the site's own namespace, or in that of a folder."""
        path = unquote(encoded_path)
        stem = path.replace("#", "/")
        is_reserved = stem.partition("/")[0].casefold() in (SUPPORT, _ELSEWHERE)
        has_encoded_slash = bool(_ENCODED_SLASH.search(encoded_path))
        # Of a%2Fb and a/b, which some servers cannot tell apart, the second is the one that must resolve.
        has_plain_twin = has_encoded_slash and f"<{_ENCODED_SLASH.sub('/', iri)}>" in self._nodes
        # A server's rules never see a fragment or a query as part of the path.
        is_seen_by_server = "#" not in encoded_path and "?" not in encoded_path and not self._namespace.endswith("#")
        if is_reserved or has_plain_twin or not self._claim(stem):
            stem = _hashed_stem(iri, stem)
            if is_seen_by_server and not has_plain_twin:
                self.aliases.setdefault(path, stem)
        if is_seen_by_server and has_encoded_slash:
            self.aliases.setdefault(_unquote_all_but_slashes(encoded_path), stem)
        return stem

    def _claim(self, stem: str) -> bool:
        """Take the stem if it is safe, and if no file system would confuse it with one that is taken."""
        key = _folded(stem)
        if key in self._taken or _UNSAFE.search(stem) or len(stem.encode()) > _MAX_STEM_BYTES:
            return False
        if self.has_clashing_folder(stem):
            return False
        self._taken.add(key)
        self._unhashed.add(stem)
        self._claim_folders(stem)
        return True

    def has_clashing_folder(self, stem: str) -> bool:
        """Tell whether a folder on the way to the stem differs only in case from one that the site has."""
        return any(self._folder_spellings.get(_folded(folder), folder) != folder for folder in _folders_above(stem))

    def _claim_folders(self, stem: str) -> None:
        for folder in _folders_above(stem):
            self._folder_spellings.setdefault(_folded(folder), folder)


def _folded(path: str) -> str:
    return unicodedata.normalize("NFD", path).casefold()


def _folders_above(stem: str) -> list[str]:
    parts = stem.split("/")
    return ["/".join(parts[:depth]) for depth in range(1, len(parts))]


def _unquote_all_but_slashes(path: str) -> str:
    """Return a path as Apache sees it under ``AllowEncodedSlashes NoDecode``."""
    return "".join(part if _ENCODED_SLASH.fullmatch(part) else unquote(part) for part in _ENCODED_SLASH.split(path))


def _is_safe_folder(name: str) -> bool:
    return bool(_FOLDER.fullmatch(name)) and not _UNSAFE.search(name)


def check_folders(folders: Mapping[str, str], namespace: str, nodes: Sequence[Term]) -> None:
    """Refuse a folder that is empty, or that would keep an IRI in the site's own namespace from resolving."""
    for name, start in folders.items():
        if not _is_safe_folder(name) or name.casefold() in _RESERVED_STEMS:
            problem = "choose another name, of ASCII letters, digits and hyphens"
        elif not any(is_in(bare(node), start) for node in nodes):
            problem = "the input describes nothing in that namespace"
        elif sum(other.casefold() == name.casefold() or folders[other] == start for other in folders) > 1:
            problem = "each folder needs its own name and namespace"
        elif start.startswith(namespace) and start != f"{namespace}{name}/":
            problem = f"a namespace inside {namespace} keeps its path, so give the folder that path as its name"
        elif not start.startswith(namespace) and any(is_in(bare(node), f"{namespace}{name}/") for node in nodes):
            problem = f"{namespace}{name} has that address already"
        else:
            continue
        raise FrsadError(f"--folder {name}={start}: {problem}")


def url_of(path: str) -> str:
    return path if _PLAIN.fullmatch(path) else quote(path)


def root_of(path: str) -> str:
    """Return the relative path from a file back to the site's root."""
    return "../" * path.count("/")


def digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:10]


def _hashed_stem(iri: str, stem: str) -> str:
    readable = re.sub(r"[^A-Za-z0-9]+", "-", stem.removeprefix(_ELSEWHERE))[-40:].strip("-")
    return f"{readable or 'term'}~{digest(iri)}"
