"""Plain RDF/XML: one ``rdf:Description`` for each subject."""

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import cache, lru_cache

from frsad.errors import OutputError
from frsad.formats.writers.descriptions import Description
from frsad.messages import clip, printable
from frsad.rdf.prefixes import PREFIXES
from frsad.rdf.terms import Literal, Term, is_blank, is_literal

# XML 1.0 names, kept to the letters that its fourth edition allows too, since common parsers still follow that.
_LETTERS = (
    "A-Za-z_\xc0-\xd6\xd8-\xf6\xf8-\u0131\u0134-\u013e\u0141-\u0148\u014a-\u017e\u03b1-\u03ce\u0410-\u044f\u4e00-\u9fa5"
)
_NAME = f"[{_LETTERS}][{_LETTERS}0-9.-]*"
# RDF/XML §5.1: these names are syntax, so no property can go by them.
_SYNTAX = "RDF ID about parseType resource nodeID datatype Description li aboutEach aboutEachPrefix bagID"
_RESERVED = {f"<{PREFIXES['rdf']}{name}>" for name in _SYNTAX.split()}
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_PLAIN = re.compile(r'"([^\\&<>]*)"(?:@(\w+(?:-\w+)*))?')  # most strings, which need no escape
_HINT = "use another syntax, such as Turtle"


def document(descriptions: Iterable[Description], prefixes: Mapping[str, str]) -> Iterator[str]:
    declared, opening = _opening(tuple(sorted(prefixes.items())))
    yield opening
    for subject, properties, _ in descriptions:
        lines = [f"  <rdf:Description {reference('about', subject)}>\n"]
        for predicate, values in properties.items():
            start_tag, tag = property_tags(predicate, declared)
            lines += [f"    <{start_tag}{element_content(value, tag)}\n" for value in values]
        yield "".join(lines) + "  </rdf:Description>\n"
    yield "</rdf:RDF>\n"


@lru_cache(256)
def _opening(prefixes: tuple[tuple[str, str], ...]) -> tuple[dict[str, str], str]:
    """Return the prefix of each namespace, and the start of the document. A site's many files share a few of these."""
    declared = declarable(prefixes)
    namespaces = "".join(f'\n    xmlns:{prefix}="{escape(namespace)}"' for namespace, prefix in declared.items())
    return declared, f'<?xml version="1.0" encoding="UTF-8"?>\n<rdf:RDF{namespaces}>\n'


def declarable(prefixes: Iterable[tuple[str, str]]) -> dict[str, str]:
    """Map each namespace that can be declared to its prefix. RDF's own is always among them."""
    declared = {namespace: prefix for prefix, namespace in prefixes if _can_declare(prefix, namespace)}
    declared[PREFIXES["rdf"]] = "rdf"
    return declared


def _can_declare(prefix: str, namespace: str) -> bool:
    if namespace.startswith(("http://www.w3.org/XML/1998/", "http://www.w3.org/2000/xmlns/")):
        return False
    return bool(re.fullmatch(r"(?!xml|rdf$)[a-z][\w-]*", prefix, re.ASCII | re.IGNORECASE))


def property_tags(predicate: Term, declared: Mapping[str, str]) -> tuple[str, str]:
    """Return what goes into the start tag and the end tag of a property's element."""
    parts = split_name(predicate)
    if parts is None:
        raise OutputError(f"RDF/XML cannot express the predicate {predicate}, which is no XML name; {_HINT}")
    namespace, local = parts
    if namespace not in declared:
        return f'{local} xmlns="{escape(namespace)}"', local
    tag = f"{declared[namespace]}:{local}"
    return tag, tag


@cache
def split_name(iri: Term) -> tuple[str, str] | None:
    """Return the namespace and the local name of an IRI, or ``None`` if it cannot be the name of an element."""
    name = re.search(_NAME + "$", iri[1:-1])
    if name is None or iri in _RESERVED:
        return None
    return iri[1 : name.start() + 1], name[0]


def element_content(value: Term, tag: str) -> str:
    """Return the rest of a property element, from the attributes of its start tag to its end."""
    if not is_literal(value):
        return _pointer(value)
    if plain := _PLAIN.fullmatch(value):
        text, language = plain.groups()
        return f' xml:lang="{language}">{text}</{tag}>' if language else f">{text}</{tag}>"
    if fault := inexpressible(value):
        raise OutputError(f"{fault}; {_HINT}")
    literal = Literal.of(value)
    attributes = ""
    if literal.datatype:
        attributes = f' rdf:datatype="{escape(literal.datatype)}"'
    elif literal.language:
        attributes = f' xml:lang="{literal.language}"'
    return f"{attributes}>{escape(literal.text)}</{tag}>"


@lru_cache(1 << 14)
def _pointer(node: Term) -> str:
    return f" {reference('resource', node)}/>"


def inexpressible(value: Term) -> str | None:
    """Return the reason why RDF/XML cannot hold a literal, or ``None`` if it can."""
    literal = Literal.of(value)
    if _NOT_XML.search(literal.text):
        what = "control character"
    elif "--" in literal.language:
        what = "direction"
    else:
        return None
    return f"RDF/XML cannot express the {what} in {printable(clip(value))}"


def reference(attribute: str, node: Term) -> str:
    return f'rdf:nodeID="{node[2:]}"' if is_blank(node) else f'rdf:{attribute}="{escape(node[1:-1])}"'


def escape(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").replace("\r", "&#13;")
