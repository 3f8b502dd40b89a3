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
        lines = [f"  <rdf:Description {_reference('about', subject)}>\n"]
        for predicate, values in properties.items():
            namespace, local = _qualified(predicate)
            tag = f"{declared[namespace]}:{local}" if namespace in declared else local
            opening = tag if namespace in declared else f'{tag} xmlns="{_escaped(namespace)}"'
            lines += [f"    <{opening}{_content(value, tag)}\n" for value in values]
        yield "".join(lines) + "  </rdf:Description>\n"
    yield "</rdf:RDF>\n"


@lru_cache(256)
def _opening(prefixes: tuple[tuple[str, str], ...]) -> tuple[dict[str, str], str]:
    """The prefix of each namespace, and the start of the document. A site's many small files have few of them."""
    declared = {
        namespace: prefix
        for prefix, namespace in prefixes
        if re.fullmatch(r"(?!xml|rdf$)[a-z][\w-]*", prefix, re.ASCII | re.IGNORECASE)
        and not namespace.startswith(("http://www.w3.org/XML/1998/", "http://www.w3.org/2000/xmlns/"))
    } | {PREFIXES["rdf"]: "rdf"}
    namespaces = "".join(f'\n    xmlns:{prefix}="{_escaped(namespace)}"' for namespace, prefix in declared.items())
    return declared, f'<?xml version="1.0" encoding="UTF-8"?>\n<rdf:RDF{namespaces}>\n'


@cache
def _qualified(predicate: Term) -> tuple[str, str]:
    name = re.search(_NAME + "$", predicate[1:-1])
    if name is None or predicate in _RESERVED:
        raise OutputError(f"RDF/XML cannot express the predicate {predicate}, which is no XML name; {_HINT}")
    return predicate[1 : name.start() + 1], name[0]


def _content(value: Term, tag: str) -> str:
    if not is_literal(value):
        return f" {_reference('resource', value)}/>"
    if plain := _PLAIN.fullmatch(value):
        return f' xml:lang="{plain[2]}">{plain[1]}</{tag}>' if plain[2] else f">{plain[1]}</{tag}>"
    literal = Literal.of(value)
    if fault := inexpressible(value):
        raise OutputError(f"{fault}; {_HINT}")
    attribute = f' xml:lang="{literal.language}"' if literal.language else ""
    attribute += f' rdf:datatype="{_escaped(literal.datatype)}"' if literal.datatype else ""
    return f"{attribute}>{_escaped(literal.text)}</{tag}>"


def inexpressible(value: Term) -> str | None:
    """Why XML cannot hold a literal, if it cannot."""
    literal = Literal.of(value)
    what = "control character" if _NOT_XML.search(literal.text) else "direction" * ("--" in literal.language)
    return f"RDF/XML cannot express the {what} in {printable(clip(value))}" if what else None


def _reference(attribute: str, node: Term) -> str:
    return f'rdf:nodeID="{node[2:]}"' if is_blank(node) else f'rdf:{attribute}="{_escaped(node[1:-1])}"'


def _escaped(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").replace("\r", "&#13;")
