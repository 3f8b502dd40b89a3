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
            namespace, local = _split_predicate(predicate)
            if namespace in declared:
                tag = start_tag = f"{declared[namespace]}:{local}"
            else:
                tag = local
                start_tag = f'{local} xmlns="{_escape(namespace)}"'
            lines += [f"    <{start_tag}{_content(value, tag)}\n" for value in values]
        yield "".join(lines) + "  </rdf:Description>\n"
    yield "</rdf:RDF>\n"


@lru_cache(256)
def _opening(prefixes: tuple[tuple[str, str], ...]) -> tuple[dict[str, str], str]:
    """Return the prefix of each namespace, and the start of the document. A site's many files share a few of these."""
    declared = {namespace: prefix for prefix, namespace in prefixes if _can_declare(prefix, namespace)}
    declared[PREFIXES["rdf"]] = "rdf"
    namespaces = "".join(f'\n    xmlns:{prefix}="{_escape(namespace)}"' for namespace, prefix in declared.items())
    return declared, f'<?xml version="1.0" encoding="UTF-8"?>\n<rdf:RDF{namespaces}>\n'


def _can_declare(prefix: str, namespace: str) -> bool:
    if namespace.startswith(("http://www.w3.org/XML/1998/", "http://www.w3.org/2000/xmlns/")):
        return False
    return bool(re.fullmatch(r"(?!xml|rdf$)[a-z][\w-]*", prefix, re.ASCII | re.IGNORECASE))


@cache
def _split_predicate(predicate: Term) -> tuple[str, str]:
    name = re.search(_NAME + "$", predicate[1:-1])
    if name is None or predicate in _RESERVED:
        raise OutputError(f"RDF/XML cannot express the predicate {predicate}, which is no XML name; {_HINT}")
    return predicate[1 : name.start() + 1], name[0]


def _content(value: Term, tag: str) -> str:
    """Return the rest of a property element, from the attributes of its start tag to its end."""
    if not is_literal(value):
        return f" {_reference('resource', value)}/>"
    if plain := _PLAIN.fullmatch(value):
        text, language = plain.groups()
        return f' xml:lang="{language}">{text}</{tag}>' if language else f">{text}</{tag}>"
    if fault := inexpressible(value):
        raise OutputError(f"{fault}; {_HINT}")
    literal = Literal.of(value)
    attributes = ""
    if literal.language:
        attributes += f' xml:lang="{literal.language}"'
    if literal.datatype:
        attributes += f' rdf:datatype="{_escape(literal.datatype)}"'
    return f"{attributes}>{_escape(literal.text)}</{tag}>"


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


def _reference(attribute: str, node: Term) -> str:
    return f'rdf:nodeID="{node[2:]}"' if is_blank(node) else f'rdf:{attribute}="{_escape(node[1:-1])}"'


def _escape(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").replace("\r", "&#13;")
