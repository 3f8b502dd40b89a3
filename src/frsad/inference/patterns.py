"""Triple patterns over ids. A term's id is positive; a variable is negative."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from typing import TypeAlias

from frsad.inference.rules import DT_DIFF, DT_NOT_TYPE, RULES, OwlRule
from frsad.rdf.prefixes import term
from frsad.rdf.terms import Literal, Term

Pattern: TypeAlias = tuple[int, int, int]
WordTriple: TypeAlias = tuple[str, str, str]

# The variables for a triple's two ends.
SUBJECT, OBJECT = -1, -2

_COUNT = term("xsd:nonNegativeInteger")[1:-1]


@dataclass(frozen=True, slots=True)
class Instance:
    """A rule with its axioms filled in."""

    rule: OwlRule
    when: tuple[Pattern, ...]
    then: tuple[Pattern, ...]
    axioms: tuple[Pattern, ...] = ()
    names: tuple[tuple[str, int], ...] = ()  # what each of the rule's variables became
    among: tuple[int, ...] = ()  # the only values that its variables may take

    @property
    def unequal(self) -> tuple[int, ...]:
        return tuple(dict(self.names)[name] for name in self.rule.unequal.split())

    @property
    def is_replacement(self) -> bool:
        """The eq-rep rules, which alone match a triple whatever its predicate."""
        return any(predicate < 0 for _, predicate, _ in self.when)

    @property
    def is_transitivity(self) -> bool:
        if len(self.when) != 2 or len(self.then) != 1:
            return False
        (x, p, y), (y2, p2, z) = self.when
        return p == p2 and y == y2 and self.then[0] == (x, p, z) and max(x, y, z) < 0 and len({x, y, z}) == 3


@cache
def words(text: str) -> tuple[WordTriple, ...]:
    """The patterns of a rule's ``given``, ``when`` or ``then``."""
    return tuple((s, p, o) for s, p, o in (pattern.split() for pattern in text.split(" . ") if pattern))


@cache
def constant(word: str) -> Term:
    return Literal(word, datatype=_COUNT).term if word.isdigit() else term("rdf:type" if word == "a" else word)


def vocabulary() -> set[Term]:
    """Every term that a rule names, or that lists are made of."""
    texts = (text for rule in (*RULES, DT_DIFF, DT_NOT_TYPE) for text in (rule.given, rule.when, rule.then))
    used = {word for text in texts for pattern in words(text) for word in pattern if word[0] != "?"}
    return {constant(word) for word in used | {"rdf:first", "rdf:rest", "rdf:nil", "rdfs:Resource"}}


def bind(pattern: Pattern, triple: Pattern, binding: Mapping[int, int] | None = None) -> dict[int, int] | None:
    """The values that the pattern's variables take in the triple, if it matches."""
    bound = dict(binding or {})
    for part, value in zip(pattern, triple, strict=True):
        if (bound.setdefault(part, value) if part < 0 else part) != value:
            return None
    return bound


def fill(pattern: Pattern, binding: Mapping[int, int]) -> Pattern:
    s, p, o = pattern
    return binding.get(s, s), binding.get(p, p), binding.get(o, o)


def variables(patterns: Iterable[Pattern]) -> Iterator[int]:
    return iter(dict.fromkeys(part for pattern in patterns for part in pattern if part < 0))


@dataclass(frozen=True, slots=True)
class Firing:
    """An instance whose premises hold, with the values of its variables."""

    instance: Instance
    binding: Mapping[int, int]

    @property
    def premises(self) -> list[Pattern]:
        return list(dict.fromkeys(fill(premise, self.binding) for premise in self.instance.when))

    def value(self, name: str) -> int:
        number = dict(self.instance.names)[name]
        return self.binding.get(number, number)


def any_link(predicate: int) -> Pattern:
    """The pattern that every triple with this predicate matches."""
    return SUBJECT, predicate, OBJECT
