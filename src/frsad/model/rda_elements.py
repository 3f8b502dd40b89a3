"""The words for any of RDA's elements, of which the bundled ontology has only some."""

import re
from functools import cache

from frsad.rdf.prefixes import RDA
from frsad.rdf.terms import Term
from frsad.runtime import bundle

_ELEMENT = re.compile(rf"<{RDA}(\w/)(?:object/|datatype/)?(\w+)>")


def rda_label(node: Term) -> str | None:
    return bundle.rda_labels().get(_element(node))


def rda_inverse(node: Term) -> Term | None:
    inverse = _inverses().get(_element(node))
    return f"<{RDA}{inverse}>" if inverse else None


def _element(node: Term) -> str:
    """Return an element's key in the tables, such as ``w/P10256``, which its twins share. Any other node gives ""."""
    match = _ELEMENT.fullmatch(node)
    return "".join(match.groups()) if match else ""


@cache
def _inverses() -> dict[str, str]:
    inverses = {}
    for line in (bundle.ONTOLOGY / "rda-inverses.tsv").read_text(encoding="utf-8").splitlines():
        if not line.startswith("#"):
            one, other = line.split("\t")
            inverses[one] = other
            inverses[other] = one
    return inverses
