"""What the codes in $w, $4 and $i say that a link means."""

import re
from functools import cache

from frsad.formats.marc.conversion import BROADER, NARROWER, RELATED
from frsad.formats.marc.records import Field
from frsad.formats.recorder import iri
from frsad.rdf.prefixes import PREFIXES, RDA, term, terms
from frsad.rdf.terms import Term
from frsad.runtime import bundle

UPWARD = _, _GENERIC, _INSTANCE, _PART = terms(
    "skos:broader isothes:broaderGeneric isothes:broaderInstantial isothes:broaderPartitive"
)
DOWNWARD = terms("skos:narrower isothes:narrowerGeneric isothes:narrowerInstantial isothes:narrowerPartitive")
EQUIVALENT = _EXACT, _CLOSE = terms("skos:exactMatch skos:closeMatch")
_EARLIER, _LATER = (RELATED, term("dcterms:replaces")), (RELATED, term("dcterms:isReplacedBy"))

# ISO 25964's tags, the GND's codes, properties and RDA's designators, by their last word in lower case.
_BY_WORD: dict[str, tuple[Term, ...]] = {
    word: (predicate,)
    for side, tag, predicates in (("broader", "bt", UPWARD), ("narrower", "nt", DOWNWARD))
    for kind, predicate in zip(("", "generic", "instantial", "partitive"), predicates, strict=True)
    for word in (side + kind, f"{side}term{kind}", f"{side}term{kind or 'general'}", tag + kind[:1])
}
_BY_WORD |= {word: (predicate,) for word, predicate in zip(("obal", "obge", "obin", "obpa"), UPWARD, strict=True)}
_BY_WORD |= dict.fromkeys(("adue", "hierarchicalsuperior"), (_PART,)) | {"hierarchicalsubordinate": (DOWNWARD[3],)}
_BY_WORD |= dict.fromkeys(("rt", "vbal", "related", "relatedterm"), (RELATED,))
_BY_WORD |= dict.fromkeys(("vorg", "predecessor"), _EARLIER) | dict.fromkeys(("nach", "successor"), _LATER)
_BY_CONTROL = {"g": (BROADER,), "h": (NARROWER,), "t": (_PART,), "a": _EARLIER, "b": _LATER}
# ISO 25964-2's tags.
_MAPPINGS = {"=EQ": _EXACT, "~EQ": _CLOSE, "EQ": _CLOSE}
_MAPPINGS |= zip(("BM", "NM", "RM"), terms("skos:broadMatch skos:narrowMatch skos:relatedMatch"), strict=True)
# Relator codes and terms.
_CREATING = re.compile(
    "aut|author|cre|creator|cmp|composer|art|artist|pht|photographer|ctg|cartographer|dis|dissertant"
)
_HELPING = re.compile(
    "edt|editor|ed|trl|translator|tr|ill|illustrator|prf|performer|cnd|conductor|pbl|publisher|isb|issuing|dgs|ctb"
    "|contributor|hnr|honou?ree|dte|dedicatee|fmo|nrt|narrator|act|actor|pro|producer|hrsg|herausgeber(in)?"
)


def of_tracing(field: Field) -> tuple[tuple[Term, ...], bool]:
    """Return the predicates of a 5XX, and whether its $4 or $i was understood.

    A relation of SKOS or ISO 25964 comes first, and then any other property.
    """
    codes = [code.strip() for code in field.get_subfields("4")]
    phrases = field.get_subfields("i")
    usual = _BY_CONTROL.get((field.get("w") or "")[:1].lower(), (RELATED,))
    if not codes and not phrases:
        return usual, True
    named = list(filter(None, map(_property, codes)))
    designated = list(filter(None, (_designators().get(_words(phrase)) for phrase in phrases)))
    words = (re.sub(r".*[#/]|\W", "", text).lower() for text in (*codes, *phrases))
    known = next((_BY_WORD[word] for word in words if word in _BY_WORD), None)
    in_skos = tuple(found for found in named if found.startswith(PREFIXES["skos"], 1))
    first = known or in_skos or usual
    return tuple(dict.fromkeys((*first, *named, *designated))), bool(known or named or designated)


def of_mapping(field: Field) -> Term:
    for code in map(str.strip, field.get_subfields("4")):
        found = _MAPPINGS.get(code.upper()) or _property(code)
        if found and found.startswith(PREFIXES["skos"], 1):
            return found
    return _CLOSE


def is_creator(field: Field) -> bool:
    """Judge a name by its relators. A main entry is a creator unless they deny it, an added one only if they say so."""
    roles = field.get_subfields("j" if field.tag[1:] == "11" else "e", "4")
    words = [re.sub(r".*/|\W.*", "", role.strip().lower()) for role in roles]
    if field.tag[0] == "1":
        return not words or not all(map(_HELPING.fullmatch, words))
    return any(map(_CREATING.fullmatch, words)) and not any(" of " in role for role in roles)


def _property(address: str) -> Term | None:
    """Read a property's IRI. It is often copied from a browser, which has made it https."""
    if not address.startswith("http"):
        return None
    return iri(re.sub(r"^https(?=://(www\.w3\.org|purl\.org|rdaregistry\.info)/)", "http", address))


def _words(phrase: str) -> str:
    """Reduce a designator to its words. "Adapted as motion picture (work):" is the same whatever the entity."""
    return " ".join(re.findall(r"\w+", re.sub(r"\(.*\)", "", phrase.lower())))


@cache
def _designators() -> dict[str, Term]:
    """Map designators to RDA's unconstrained elements, which say nothing of what kind of thing they link."""
    labels = ((label, name) for name, label in bundle.rda_labels().items() if name.startswith("u/"))
    return {_words(re.sub("^(has|is) ", "", label)): f"<{RDA}{name}>" for label, name in sorted(labels, reverse=True)}
