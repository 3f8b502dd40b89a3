"""The axioms in force, and the rule instances that they make."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import combinations

from frsad.inference.patterns import OBJECT, SUBJECT, Instance, Pattern, WordTriple, constant, words
from frsad.inference.rules import RULES, Members, OwlRule
from frsad.rdf.terms import Term

Binding = dict[str, int]
Lookup = Callable[[Term], int]


def axiom_patterns(id_of: Lookup) -> set[Pattern]:
    """What an axiom can look like: a predicate, and for ``rdf:type`` the class too."""
    return {
        (SUBJECT, id_of(constant(p)), id_of(constant(o)) if p == "a" else OBJECT)
        for rule in RULES
        for _, p, o in words(rule.given)
    }


def list_predicates(id_of: Lookup) -> set[int]:
    return {id_of(constant(p)) for rule in RULES for _, p, o in words(rule.given) if o == "?list"}


class Axioms:
    def __init__(self, triples: Iterable[Pattern], id_of: Lookup, numerals: Mapping[int, int]) -> None:
        """``numerals`` maps each other spelling of the cardinalities 0 and 1 to the one that the rules use."""
        self.triples = frozenset(triples)
        self._id_of, self._numerals = id_of, numerals
        self._by_predicate: dict[int, list[Pattern]] = defaultdict(list)
        self._by_subject: dict[tuple[int, int], list[Pattern]] = defaultdict(list)
        for triple in sorted(self.triples):
            self._by_predicate[triple[1]].append(triple)
            self._by_subject[triple[:2]].append(triple)

    def instances(self, rules: Iterable[OwlRule] = RULES) -> Iterator[Instance]:
        for rule in rules:
            for binding, matched in self._matches(words(rule.given), {}, ()):
                if rule.members is None:
                    yield self.instance(rule, binding, matched)
                elif cells := self._cells(binding["?list"]):
                    yield from self._over_members(rule, binding, matched, cells)

    def instance(self, rule: OwlRule, binding: Binding, matched: tuple[Pattern, ...] = (), count: int = 0) -> Instance:
        names = dict(binding)

        def number(word: str) -> int:
            return names.setdefault(word, -1 - len(names)) if word[0] == "?" else self._id_of(constant(word))

        when, then = (
            tuple((number(s), number(p), number(o)) for s, p, o in _unrolled(words(text), count))
            for text in (rule.when, rule.then)
        )
        return Instance(rule, when, then, matched, tuple(names.items()))

    def _matches(
        self, patterns: tuple[WordTriple, ...], binding: Binding, matched: tuple[Pattern, ...]
    ) -> Iterator[tuple[Binding, tuple[Pattern, ...]]]:
        if not patterns:
            yield binding, matched
            return
        subject, predicate, value = patterns[0]
        p = self._id_of(constant(predicate))
        for triple in self._by_subject.get((binding[subject], p), ()) if subject in binding else self._by_predicate[p]:
            if value[0] == "?":
                extended = {**binding, subject: triple[0], value: triple[2]}
            elif self._numerals.get(triple[2], triple[2]) == self._id_of(constant(value)):
                extended = {**binding, subject: triple[0]}
            else:
                continue
            yield from self._matches(patterns[1:], extended, (*matched, triple))

    def _cells(self, cell: int) -> list[list[int]]:
        """Each member of a list, under all the names that equality gives it. A broken or circular list has none."""
        first, rest, nil = (self._id_of(constant(word)) for word in ("rdf:first", "rdf:rest", "rdf:nil"))
        members: dict[int, list[int]] = {}
        while cell != nil:
            firsts, rests = self._by_subject.get((cell, first)), self._by_subject.get((cell, rest))
            if cell in members or not firsts or not rests:
                return []
            members[cell], cell = [triple[2] for triple in firsts], rests[0][2]
        return list(members.values())

    def _over_members(
        self, rule: OwlRule, binding: Binding, matched: tuple[Pattern, ...], cells: list[list[int]]
    ) -> Iterator[Instance]:
        members = [names[0] for names in cells]
        if rule.members is Members.EACH:
            yield from (self.instance(rule, {**binding, "?m": name}, matched) for names in cells for name in names)
        elif rule.members is Members.PAIRS:
            for pair in combinations(members, 2):
                yield self.instance(rule, {**binding, "?m1": pair[0], "?m2": pair[1]}, matched)
        elif rule.members is Members.ALL:
            named = {f"?m[{index}]": member for index, member in enumerate(members)}
            yield self.instance(rule, binding | named, matched, len(members))
        else:
            plain = self.instance(rule, binding, matched)
            yield Instance(rule, plain.when, (), matched, plain.names, tuple(members))
            # By eq-ref, a member that is listed twice contradicts the list without any further triple.
            for member in (member for member, times in Counter(members).items() if times > 1):
                yield Instance(rule, (), (), matched, (("?m1", member), ("?m2", member)))


def _unrolled(patterns: tuple[WordTriple, ...], count: int) -> Iterator[WordTriple]:
    if not count:
        yield from patterns
        return
    for pattern in patterns:
        text = " ".join(pattern).replace("[n]", f"[{count}]")
        for index in range(count if "[i" in text else 1):
            s, p, o = text.replace("[i]", f"[{index}]").replace("[i+1]", f"[{index + 1}]").split()
            yield s, p, o
