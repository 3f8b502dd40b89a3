"""The RDF syntaxes, and how a file's name and first characters tell them apart."""

import re
from dataclasses import dataclass
from pathlib import PurePath


@dataclass(frozen=True, slots=True)
class Syntax:
    name: str
    title: str
    media_type: str
    extensions: tuple[str, ...]
    has_graphs: bool = False


TURTLE = Syntax("turtle", "Turtle", "text/turtle", ("ttl", "turtle", "n3"))
NTRIPLES = Syntax("ntriples", "N-Triples", "application/n-triples", ("nt",))
RDFXML = Syntax("rdfxml", "RDF/XML", "application/rdf+xml", ("rdf", "owl", "xml", "rdfs"))
JSONLD = Syntax("jsonld", "JSON-LD", "application/ld+json", ("jsonld", "json"), has_graphs=True)
TRIG = Syntax("trig", "TriG", "application/trig", ("trig",), has_graphs=True)
NQUADS = Syntax("nquads", "N-Quads", "application/n-quads", ("nq",), has_graphs=True)

SYNTAXES = (TURTLE, NTRIPLES, RDFXML, JSONLD, TRIG, NQUADS)

# A tag with attributes, a declaration or a comment; an IRI in Turtle has no room for any of these.
_XML = re.compile(r"\s*<(\?xml|!--|!DOCTYPE|[\w.:-]+\s+[\w.:-]+\s*=)")
_JSON = re.compile(r'\s*(\{\s*["}]|\[\s*(\{|\]\s*$))')
_TURTLE = re.compile(r"\s*(#|@prefix|@base|PREFIX\s|BASE\s|_:|<\w+:[^\s<>]*>\s*<\w+:)", re.IGNORECASE)
_PREFIX_ROW = re.compile(r"\s*(#|@?prefix *[,;]|@?prefix\t[^\t]*\t *[^<\s])", re.IGNORECASE)
# A line of a table that has both of SSSOM's columns subject_id and predicate_id.
SSSOM_HEADER = re.compile(
    "".join(f'(?=(?:[^#\n]*[\t,;])?[ "]*{end}[_ ]id[ "]*(?:[\t,;]|$))' for end in ("subject", "predicate")),
    re.IGNORECASE | re.MULTILINE,
)
_SSSOM_METADATA = re.compile(r'"?# *(curie_map|mapping_set_id):')
_SSSOM_TITLE_LINES = 10  # that a person may have put above the header


def is_sssom(opening: str) -> bool:
    """Tell whether a file starts as an SSSOM table does. Its metadata may be longer than the opening."""
    lines = [line for line in opening.split("\n") if line.strip("\t,; ")]
    table = [line for line in lines if not line.startswith(("#", '"#'))]
    if any(map(SSSOM_HEADER.match, table[:_SSSOM_TITLE_LINES])):
        return not looks_like_rdf("\n".join(table))
    return any(map(_SSSOM_METADATA.match, lines)) and not looks_like_rdf("\n".join(table))


def by_name(name: str) -> Syntax | None:
    """Return the syntax with this name, title or extension, in any letter case."""
    key = re.sub(r"[^a-z0-9]", "", name.lower())
    return next((syntax for syntax in SYNTAXES if key == syntax.name or key in syntax.extensions), None)


def by_extension(file: str) -> Syntax | None:
    return by_name(PurePath(file.lower().removesuffix(".gz")).suffix)


def looks_like_rdf(opening: str) -> bool:
    """Tell whether a file starts as RDF does. Comments are skipped, since a sheet may begin with # too."""
    text = re.sub(r"\A(\s*#.*\n)+", "", opening)
    if _XML.match(text) or _JSON.match(text):
        return True
    return bool(_TURTLE.match(text)) and not _PREFIX_ROW.match(text)


def detect(file: str, opening: str) -> Syntax:
    """Return the syntax that the file is most likely in. Its content outweighs its extension."""
    if _XML.match(opening):
        return RDFXML
    if _JSON.match(opening):
        return JSONLD
    named = by_extension(file)
    if named is None or (named in (RDFXML, JSONLD) and _TURTLE.match(opening)):
        return TURTLE
    return named
