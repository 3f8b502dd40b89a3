"""What the codes in $w, $4 and $i say that a link means."""

import re

from frsad.formats.marc.conversion import BROADER, NARROWER, RELATED
from frsad.formats.marc.records import Field
from frsad.formats.recorder import iri
from frsad.rdf.prefixes import PREFIXES, term, terms
from frsad.rdf.terms import Term

UPWARD = GENERAL, _GENERIC, _INSTANCE, _PART = terms(
    "skos:broader isothes:broaderGeneric isothes:broaderInstantial isothes:broaderPartitive"
)
EQUIVALENT = _EXACT, _CLOSE = terms("skos:exactMatch skos:closeMatch")

# The GND's codes and properties, and RDA's designators, by their last word in lower case.
_HIERARCHY = {
    **dict.fromkeys(("obal", "broadertermgeneral", "broader", "broaderterm", "bt"), GENERAL),
    **dict.fromkeys(("obge", "broadertermgeneric", "broadergeneric", "btg"), _GENERIC),
    **dict.fromkeys(("obin", "broaderterminstantial", "broaderinstantial", "bti"), _INSTANCE),
    **dict.fromkeys(("obpa", "broadertermpartitive", "broaderpartitive", "btp", "adue", "hierarchicalsuperior"), _PART),
    **dict.fromkeys(("narrower", "narrowerterm", "nt", "hierarchicalsubordinate"), NARROWER),
}
_BY_CONTROL = {
    "g": (BROADER,),
    "h": (NARROWER,),
    "t": (_PART,),
    "a": (RELATED, term("dcterms:replaces")),
    "b": (RELATED, term("dcterms:isReplacedBy")),
}
# ISO 25964-2's tags.
_MAPPINGS = {"=EQ": _EXACT, "~EQ": _CLOSE, "EQ": _CLOSE}
_MAPPINGS |= zip(("BM", "NM", "RM"), terms("skos:broadMatch skos:narrowMatch skos:relatedMatch"), strict=True)


def of_tracing(field: Field) -> tuple[Term, ...]:
    """For a 5XX: a relation of SKOS or ISO 25964 first, then any property that $4 names. None for the GND's dates."""
    codes = [code.strip() for code in field.get_subfields("4")]
    if field.tag == "548" and any(code.startswith("dat") for code in codes):
        return ()
    words = (re.sub(r".*[#/]|\W", "", text).lower() for text in (*codes, *field.get_subfields("i")))
    if found := next((_HIERARCHY[word] for word in words if word in _HIERARCHY), None):
        return (found,)
    named = [found for code in codes if code.startswith("http") and (found := iri(code))]
    if in_skos := [found for found in named if found.startswith(PREFIXES["skos"], 1)]:
        return tuple(in_skos)
    return *_BY_CONTROL.get((field.get("w") or "")[:1], (RELATED,)), *named


def of_mapping(field: Field) -> Term:
    for code in map(str.strip, field.get_subfields("4")):
        if found := _MAPPINGS.get(code) or (code.startswith(PREFIXES["skos"]) and iri(code)):
            return found
    return _CLOSE
