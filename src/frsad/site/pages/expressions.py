"""Puts OWL's class, property and datatype expressions into plain words."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from frsad.model.graph import Graph
from frsad.rdf.prefixes import term
from frsad.rdf.terms import Term, is_blank
from frsad.site.pages.models import Phrase, Row, Value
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
_FACETS = {
    term("xsd:minInclusive"): [message("at least")],
    term("xsd:maxInclusive"): [message("at most")],
    term("xsd:minExclusive"): [message("more than")],
    term("xsd:maxExclusive"): [message("less than")],
    term("xsd:length"): [message("length"), message("exactly")],
    term("xsd:minLength"): [message("length"), message("at least")],
    term("xsd:maxLength"): [message("length"), message("at most")],
    term("xsd:pattern"): [message("matching")],
}
_AND = " " + message("and") + " "
_OR = " " + message("or") + " "
_THEN = " " + message("followed by") + " "
# The words before the first member, and those between members.
_LISTS = {"unionOf": ("", _OR), "intersectionOf": ("", _AND), "oneOf": (message("one of") + " ", ", ")}
_UNARY = {
    "inverseOf": message("the inverse of") + " ",
    "complementOf": message("not") + " ",
    "datatypeComplementOf": message("not") + " ",
}
_DETAILS = ("onProperty", "onClass", "onDataRange", "hasSelf", "onDatatype", "withRestrictions")
PREDICATES = frozenset(term(f"owl:{name}") for name in (*_RESTRICTIONS, *_LISTS, *_UNARY, *_DETAILS))

Parts = list[Value | str]
_ValueOf = Callable[[Term], Value]


def phrases(graph: Graph, node: Term, value_of: _ValueOf) -> list[Phrase]:
    """Put into words each expression that the node is. It is usually one, or none."""
    found = [*_restrictions(graph, node, value_of), *_restricted_datatypes(graph, node, value_of)]
    for name, (opening, separator) in _LISTS.items():
        for head in graph.known(node, f"owl:{name}"):
            if members := graph.members(head):
                found.append([opening, *_join([value_of(member) for member in members], separator)])
    for name, opening in _UNARY.items():
        if name != "inverseOf" or is_blank(node):  # a property that has a name has a row for its inverse
            found += [[opening, _bracketed(value_of(value))] for value in graph.known(node, f"owl:{name}")]
    return [Phrase(parts) for parts in found]


def _restrictions(graph: Graph, node: Term, value_of: _ValueOf) -> Iterator[Parts]:
    """Yield what a restriction demands of its property."""
    properties = graph.known(node, "owl:onProperty")
    if not properties:
        return
    start: Parts = [_bracketed(value_of(properties[0])), ": "]
    classes = graph.known(node, "owl:onClass") or graph.known(node, "owl:onDataRange")
    for name, words in _RESTRICTIONS.items():
        for value in graph.known(node, f"owl:{name}"):
            parts = [*start, f"{words} ", _bracketed(value_of(value))]
            if name in _CARDINALITIES and classes:
                parts += [" ", _bracketed(value_of(classes[0]))]
            yield parts
    if graph.known(node, "owl:hasSelf"):
        yield [*start, message("itself")]


def _restricted_datatypes(graph: Graph, node: Term, value_of: _ValueOf) -> Iterator[Parts]:
    """Yield a datatype with its facets, such as "xsd:integer, at least 18 and less than 65"."""
    for datatype in graph.known(node, "owl:onDatatype"):
        facets = [facet for head in graph.known(node, "owl:withRestrictions") for facet in graph.members(head) or ()]
        parts: Parts = [value_of(datatype)]
        for facet in facets:
            for predicate, values in graph.outgoing(facet).items():
                parts.append(", " if len(parts) == 1 else _AND)
                words: Sequence[Value | str] = _FACETS.get(predicate) or [value_of(predicate)]
                for word in words:
                    parts += [word, " "]
                parts += _join([value_of(value) for value in values], _AND)
        yield parts


def all_of(values: Sequence[Value]) -> Value:
    return _combine(values, _AND)


def any_of(values: Sequence[Value]) -> Value:
    return _combine(values, _OR)


def in_turn(values: Sequence[Value]) -> Value:
    return _combine(values, _THEN)


def with_notes(value: Value, notes: Sequence[Row]) -> Value:
    if not notes:
        return value
    if isinstance(value, Phrase):
        return replace(value, notes=[*value.notes, *notes])
    return Phrase([value], notes=notes)


def _combine(values: Sequence[Value], separator: str) -> Value:
    return values[0] if len(values) == 1 else Phrase(_join(values, separator))


def _join(values: Sequence[Value], separator: str) -> Parts:
    parts: Parts = []
    for value in values:
        if parts:
            parts.append(separator)
        parts.append(_bracketed(value))
    return parts


def _bracketed(value: Value) -> Value:
    if isinstance(value, Phrase) and len(value.parts) > 1:
        return replace(value, parts=["(", *value.parts, ")"])
    return value
