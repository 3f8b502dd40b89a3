"""IRIs for nomens. Users store these, so the recipe must never change."""

import hashlib
import re

from frsad.terms import Literal, Term


def nomen_iri(owner: Term, form: Literal) -> Term:
    """The owner's IRI, an underscore, and ten hex digits that depend on the literal form alone."""
    digest = hashlib.sha256(form.term.encode()).hexdigest()[:10]
    has_path = not re.fullmatch(r"<\w+://[^/?#]*>", owner)
    return f"{owner[:-1]}{'_' if has_path else '/'}{digest}>"
