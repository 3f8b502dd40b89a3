"""Relative IRIs in a file that has no base. They resolve against a placeholder, which reveals no local path."""

import posixpath
import re
from urllib.parse import quote

SCHEME = "frsad-relative:"
FOLDER = SCHEME + "/_" * 8 + "/"  # deep enough for an IRI that begins with ../


def base_for(file_name: str) -> str:
    """Return a file's placeholder base. All files count as in one folder, so that they can refer to each other."""
    return FOLDER + quote(file_name, errors="surrogateescape")


def as_written(iri: str, base: str = "") -> str:
    """Return the relative form of an IRI that was resolved against the placeholder. For ``base`` itself that is ""."""
    if base and re.match(rf"{re.escape(base)}($|[#?])", iri):
        return iri.removeprefix(base)
    if not iri.startswith(SCHEME + "/_/"):
        return iri.removeprefix(SCHEME)
    common_folder = posixpath.commonprefix([iri, FOLDER]).rpartition("/")[0] + "/"
    levels_up = FOLDER.removeprefix(common_folder).count("/")
    path = "../" * levels_up + iri.removeprefix(common_folder)
    # Without "./", such a path would be read as an absolute IRI, or as relative to the file and not its folder.
    is_misleading = not path or re.match(r"[^/#?]*:|[#?]", path)
    return f"./{path}" if is_misleading else path
