"""IRIs for nomens. Users store these, so the recipe must never change."""

import hashlib
import re

from frsad.rdf.terms import Literal, Term


def nomen_iri(owner: Term, form: Literal, namespace: str | None = None) -> Term:
    """Mint an IRI from the owner's IRI, an underscore, and ten hex digits that depend on the literal form alone.

    An owner outside the user's ``namespace`` is another publisher's, so its nomens are named inside that.
    """
    if namespace and not owner.startswith(namespace, 1):
        digest = _digest(f"{owner} {form.term}")
        return f"<{namespace}nomen/{digest[:20]}>"
    ends_with_host = re.fullmatch(r"<\w+://[^/?#]*>", owner)
    separator = "/" if ends_with_host else "_"
    return f"{owner[:-1]}{separator}{_digest(form.term)[:10]}>"


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()
