"""OWL class and property expressions in plain words."""

from collections.abc import Callable, Iterator

from frsad.model.graph import Graph
from frsad.rdf.terms import Literal, Term, is_blank, is_literal
from frsad.site.pages.models import Value
from frsad.site.words import message

_RESTRICTIONS = {
    "someValuesFrom": message("some"),
    "allValuesFrom": message("only"),
    "hasValue": message("the value"),
    **dict.fromkeys(("cardinality", "qualifiedCardinality"), message("exactly")),
    **dict.fromkeys(("minCardinality", "minQualifiedCardinality"), message("at least")),
    **dict.fromkeys(("maxCardinality", "maxQualifiedCardinality"), message("at most")),
}
_AND, _OR = (f" {word} " for word in (message("and"), message("or")))
_LISTS = {"unionOf": ("", _OR), "intersectionOf": ("", _AND), "oneOf": (message("one of") + " ", ", ")}
_PREFIXED = {
    "inverseOf": message("the inverse of") + " ",
    **dict.fromkeys(("complementOf", "datatypeComplementOf"), message("not") + " "),
}
_NAMES = (*_RESTRICTIONS, *_LISTS, *_PREFIXED, "onProperty", "onClass", "onDataRange", "hasSelf")
UNDERSTOOD = frozenset({"rdf:type", *(f"owl:{name}" for name in _NAMES)})
_DEPTH = 8

Parts = list[Value | str]


def phrase(graph: Graph, node: Term, value_of: Callable[[Term], Value], depth: int = 0) -> Parts | None:
    """Puts a class or property expression into words. ``None`` if the node is no expression."""

    def part(inner: Term) -> Parts:
        words = phrase(graph, inner, value_of, depth + 1) if is_blank(inner) and depth < _DEPTH else None
        return ["(", *words, ")"] if words else [value_of(inner)]

    def owl(name: str) -> list[Term]:
        return graph.known(node, f"owl:{name}")

    if properties := owl("onProperty"):
        conditions = list(_conditions(owl, part))
        return _joined([[*part(properties[0]), ": ", *words] for words in conditions], _AND) or None
    for name, (opening, separator) in _LISTS.items():
        if (lists := owl(name)) and (members := graph.members(lists[0])):
            return [opening, *_joined([part(member) for member in members], separator)]
    return next(([opening, *part(owl(name)[0])] for name, opening in _PREFIXED.items() if owl(name)), None)


def _conditions(owl: Callable[[str], list[Term]], part: Callable[[Term], Parts]) -> Iterator[Parts]:
    for name, words in _RESTRICTIONS.items():
        for value in owl(name):
            if "ardinality" not in name or not is_literal(value):
                yield [f"{words} ", *part(value)]
                continue
            number, fillers = Literal.of(value).text, owl("onClass") or owl("onDataRange")
            yield [f"{words} ", number, *([" ", *part(fillers[0])] if fillers else [])]
    if owl("hasSelf"):
        yield [message("itself")]


def _joined(groups: list[Parts], separator: str) -> Parts:
    return [piece for index, group in enumerate(groups) for piece in ([separator] * bool(index) + group)]
