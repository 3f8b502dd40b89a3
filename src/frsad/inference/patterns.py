"""Triple patterns over ids, and the rule instances made of them. A term's id is positive; a variable is negative."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from typing import TypeAlias

from frsad.inference.rules import DT_DIFF, DT_NOT_TYPE, RULES, OwlRule
from frsad.rdf.prefixes import term
from frsad.rdf.terms import Literal, Term

Pattern: TypeAlias = tuple[int, int, int]
# A pattern as the table of rules writes it, such as ("?x", "a", "owl:Class").
WordPattern: TypeAlias = tuple[str, str, str]

# The variables for a triple's two ends.
SUBJECT = -1
OBJECT = -2

_CARDINALITY_DATATYPE = term("xsd:nonNegativeInteger")[1:-1]


@dataclass(frozen=True, slots=True)
class Instance:
    """A rule with its axioms filled in."""

    rule: OwlRule
    when: tuple[Pattern, ...]
    then: tuple[Pattern, ...]
    axioms: tuple[Pattern, ...] = ()
    names: tuple[tuple[str, int], ...] = ()  # each of the rule's variables, with the id or variable that it became
    allowed_values: tuple[int, ...] = ()  # if any, the only values that its variables may take

    @property
    def unequal(self) -> tuple[int, ...]:
        """The two variables that must have different values, if the rule has such a pair."""
        return tuple(dict(self.names)[name] for name in self.rule.unequal.split())

    @property
    def is_replacement(self) -> bool:
        """Whether this is an eq-rep rule. Only those match a triple whatever its predicate."""
        return any(predicate < 0 for _, predicate, _ in self.when)

    @property
    def is_transitivity(self) -> bool:
        """Whether it has the form ``?x p ?y . ?y p ?z``, therefore ``?x p ?z``, with three different variables."""
        if len(self.when) != 2 or len(self.then) != 1:
            return False
        (x, p, y), (y2, p2, z) = self.when
        is_chain = p == p2 and y == y2 and self.then[0] == (x, p, z)
        return is_chain and max(x, y, z) < 0 and len({x, y, z}) == 3


@dataclass(frozen=True, slots=True)
class Firing:
    """An instance whose premises hold, with the values of its variables."""

    instance: Instance
    binding: Mapping[int, int]

    @property
    def premises(self) -> list[Pattern]:
        """The triples that the instance matched, each once."""
        return list(dict.fromkeys(fill(premise, self.binding) for premise in self.instance.when))

    def value(self, name: str) -> int:
        """Return the id that one of the rule's variables, such as ``?x``, stands for."""
        part = dict(self.instance.names)[name]
        return self.binding.get(part, part)


@cache
def parse_patterns(text: str) -> tuple[WordPattern, ...]:
    """Split a rule's ``given``, ``when`` or ``then`` into its patterns."""
    patterns = (pattern.split() for pattern in text.split(" . ") if pattern)
    return tuple((s, p, o) for s, p, o in patterns)


@cache
def constant(word: str) -> Term:
    """Return the term that a word of a rule stands for. The word is a cardinality, ``a`` or a CURIE."""
    if word.isdigit():
        return Literal(word, datatype=_CARDINALITY_DATATYPE).term
    return term("rdf:type" if word == "a" else word)


def vocabulary() -> set[Term]:
    """Return every term that a rule names, or that lists are made of."""
    words = {"rdf:first", "rdf:rest", "rdf:nil", "rdfs:Resource"}
    for rule in (*RULES, DT_DIFF, DT_NOT_TYPE):
        for text in (rule.given, rule.when, rule.then):
            words.update(*parse_patterns(text))
    return {constant(word) for word in words if not word.startswith("?")}


def any_link(predicate: int) -> Pattern:
    """Return the pattern that every triple with this predicate matches."""
    return SUBJECT, predicate, OBJECT


def bind(pattern: Pattern, triple: Pattern) -> dict[int, int] | None:
    """Return the values that the pattern's variables take in the triple, or ``None`` if it does not match."""
    binding: dict[int, int] = {}
    for part, value in zip(pattern, triple, strict=True):
        expected = binding.setdefault(part, value) if part < 0 else part
        if value != expected:
            return None
    return binding


def fill(pattern: Pattern, binding: Mapping[int, int]) -> Pattern:
    """Replace the pattern's variables by their values."""
    s, p, o = pattern
    return binding.get(s, s), binding.get(p, p), binding.get(o, o)


def variables(patterns: Iterable[Pattern]) -> Iterator[int]:
    """Yield each variable of the patterns once, in the order of first use."""
    return iter(dict.fromkeys(part for pattern in patterns for part in pattern if part < 0))
