"""Relative IRIs in a file that has no base. They resolve against a stand-in, which tells nothing of this machine."""

import posixpath
import re
from urllib.parse import quote

SCHEME = "frsad-relative:"
FOLDER = SCHEME + "/_" * 8 + "/"  # deep enough for an IRI that begins with ../


def base_for(file_name: str) -> str:
    """Files are taken to lie side by side, so that one can refer to another by its name."""
    return FOLDER + quote(file_name, errors="surrogateescape")


def as_written(iri: str, base: str = "") -> str:
    """The relative form of an IRI that was resolved against the stand-in. That of ``base`` itself is empty."""
    if base and re.match(rf"{re.escape(base)}($|[#?])", iri):
        return iri.removeprefix(base)
    if not iri.startswith(SCHEME + "/_/"):
        return iri.removeprefix(SCHEME)
    shared = posixpath.commonprefix([iri, FOLDER]).rpartition("/")[0] + "/"
    path = "../" * FOLDER.removeprefix(shared).count("/") + iri.removeprefix(shared)
    is_misleading = not path or re.match(r"[^/#?]*:|[#?]", path)
    return f"./{path}" if is_misleading else path
