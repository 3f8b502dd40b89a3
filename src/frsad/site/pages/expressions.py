"""Puts OWL class and property expressions into plain words."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from frsad.model.graph import Graph
from frsad.rdf.terms import Literal, Term, is_blank, is_literal
from frsad.site.pages.models import Phrase, Value
from frsad.site.translations import message

_VALUE_RESTRICTIONS = {
    "someValuesFrom": message("some"),
    "allValuesFrom": message("only"),
    "hasValue": message("the value"),
}
_CARDINALITIES = {
    "cardinality": message("exactly"),
    "qualifiedCardinality": message("exactly"),
    "minCardinality": message("at least"),
    "minQualifiedCardinality": message("at least"),
    "maxCardinality": message("at most"),
    "maxQualifiedCardinality": message("at most"),
}
_RESTRICTIONS = _VALUE_RESTRICTIONS | _CARDINALITIES
_AND = " " + message("and") + " "
_OR = " " + message("or") + " "
# The words before the first member, and those between members.
_LISTS = {"unionOf": ("", _OR), "intersectionOf": ("", _AND), "oneOf": (message("one of") + " ", ", ")}
_UNARY = {
    "inverseOf": message("the inverse of") + " ",
    "complementOf": message("not") + " ",
    "datatypeComplementOf": message("not") + " ",
}
_NAMES = (*_RESTRICTIONS, *_LISTS, *_UNARY, "onProperty", "onClass", "onDataRange", "hasSelf")
PREDICATES = frozenset({"rdf:type", *(f"owl:{name}" for name in _NAMES)})
_MAX_DEPTH = 8

Parts = list[Value | str]


def phrase(graph: Graph, node: Term, value_of: Callable[[Term], Value], depth: int = 0) -> Parts | None:
    """Put a class or property expression into words. Return ``None`` if the node is not one."""

    def operand(inner: Term) -> Parts:
        if is_blank(inner) and depth < _MAX_DEPTH:
            words = phrase(graph, inner, value_of, depth + 1)
            if words:
                return ["(", *words, ")"]
        return [value_of(inner)]

    def owl(name: str) -> list[Term]:
        return graph.known(node, f"owl:{name}")

    if properties := owl("onProperty"):
        conditions = list(_conditions(owl, operand))
        return _join([[*operand(properties[0]), ": ", *words] for words in conditions], _AND) or None
    for name, (opening, separator) in _LISTS.items():
        lists = owl(name)
        members = graph.members(lists[0]) if lists else None
        if members:
            return [opening, *_join([operand(member) for member in members], separator)]
    for name, opening in _UNARY.items():
        if values := owl(name):
            return [opening, *operand(values[0])]
    return None


def _conditions(owl: Callable[[str], list[Term]], operand: Callable[[Term], Parts]) -> Iterator[Parts]:
    """Yield what a restriction demands of its property."""
    for name, words in _RESTRICTIONS.items():
        for value in owl(name):
            if name in _CARDINALITIES and is_literal(value):
                parts: Parts = [f"{words} ", Literal.of(value).text]
                if classes := owl("onClass") or owl("onDataRange"):
                    parts += [" ", *operand(classes[0])]
                yield parts
            else:
                yield [f"{words} ", *operand(value)]
    if owl("hasSelf"):
        yield [message("itself")]


def all_of(values: Sequence[Value]) -> Value:
    return _combine(values, _AND)


def any_of(values: Sequence[Value]) -> Value:
    return _combine(values, _OR)


def _combine(values: Sequence[Value], separator: str) -> Value:
    if len(values) == 1:
        return values[0]
    return Phrase(_join([[_bracketed(value)] for value in values], separator))


def _bracketed(value: Value) -> Value:
    return replace(value, parts=["(", *value.parts, ")"]) if isinstance(value, Phrase) else value


def _join(groups: list[Parts], separator: str) -> Parts:
    joined: Parts = []
    for index, group in enumerate(groups):
        if index > 0:
            joined.append(separator)
        joined += group
    return joined
