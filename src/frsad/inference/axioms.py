"""The axioms in force, and the rule instances that they make."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import combinations

from frsad.inference.patterns import OBJECT, SUBJECT, Instance, Pattern, WordPattern, constant, parse_patterns
from frsad.inference.rules import RULES, Members, OwlRule
from frsad.rdf.terms import Term

# The ids that a rule's variables take in its axioms.
Binding = dict[str, int]
IdLookup = Callable[[Term], int]


def axiom_patterns(id_of: IdLookup) -> set[Pattern]:
    """Return the patterns that axioms match. Each names a predicate, and for ``rdf:type`` the class too."""
    patterns = set()
    for rule in RULES:
        for _, predicate, value in parse_patterns(rule.given):
            value_id = id_of(constant(value)) if predicate == "a" else OBJECT
            patterns.add((SUBJECT, id_of(constant(predicate)), value_id))
    return patterns


def list_predicates(id_of: IdLookup) -> set[int]:
    """Return the predicates of the axioms whose value is a list."""
    patterns = (pattern for rule in RULES for pattern in parse_patterns(rule.given))
    return {id_of(constant(predicate)) for _, predicate, value in patterns if value == "?list"}


class Axioms:
    """A set of axioms, indexed so that the rules' ``given`` patterns can be matched against it."""

    def __init__(self, triples: Iterable[Pattern], id_of: IdLookup, numerals: Mapping[int, int]) -> None:
        """``numerals`` maps each other spelling of the cardinalities 0 and 1 to the one that the rules use."""
        self.triples = frozenset(triples)
        self._id_of = id_of
        self._numerals = numerals
        self._by_predicate: dict[int, list[Pattern]] = defaultdict(list)
        self._by_subject_and_predicate: dict[tuple[int, int], list[Pattern]] = defaultdict(list)
        for triple in sorted(self.triples):
            subject, predicate, _ = triple
            self._by_predicate[predicate].append(triple)
            self._by_subject_and_predicate[subject, predicate].append(triple)

    def instances(self) -> Iterator[Instance]:
        """Yield the instances of every rule, for each way in which its ``given`` matches the axioms."""
        for rule in RULES:
            for binding, matched in self._match(parse_patterns(rule.given), {}, ()):
                if rule.members is None:
                    yield self.instantiate(rule, binding, matched)
                elif members := self._list_members(binding["?list"]):
                    yield from self._list_instances(rule, binding, matched, members)

    def instantiate(
        self, rule: OwlRule, binding: Binding, matched: tuple[Pattern, ...] = (), member_count: int = 0
    ) -> Instance:
        """Turn a rule's words into ids. The variables that ``binding`` leaves open are given negative numbers."""
        names = dict(binding)

        def encode(word: str) -> int:
            if word[0] == "?":
                return names.setdefault(word, -1 - len(names))
            return self._id_of(constant(word))

        when = tuple((encode(s), encode(p), encode(o)) for s, p, o in _unroll(rule.when, member_count))
        then = tuple((encode(s), encode(p), encode(o)) for s, p, o in _unroll(rule.then, member_count))
        return Instance(rule, when, then, axioms=matched, names=tuple(names.items()))

    def _match(
        self, patterns: tuple[WordPattern, ...], binding: Binding, matched: tuple[Pattern, ...]
    ) -> Iterator[tuple[Binding, tuple[Pattern, ...]]]:
        """Yield each way to extend ``binding`` so that all the patterns match, with the axioms that they match."""
        if not patterns:
            yield binding, matched
            return
        subject, predicate, value = patterns[0]
        predicate_id = self._id_of(constant(predicate))
        if subject in binding:
            candidates = self._by_subject_and_predicate.get((binding[subject], predicate_id), [])
        else:
            candidates = self._by_predicate[predicate_id]
        for triple in candidates:
            subject_id, _, value_id = triple
            if value[0] == "?":
                extended = {**binding, subject: subject_id, value: value_id}
            elif self._numerals.get(value_id, value_id) == self._id_of(constant(value)):
                extended = {**binding, subject: subject_id}
            else:
                continue
            yield from self._match(patterns[1:], extended, (*matched, triple))

    def _list_members(self, cell: int) -> list[list[int]]:
        """Return each member of a list as all the ids that equality gives it. A broken or circular list has none."""
        first, rest, nil = (self._id_of(constant(word)) for word in ("rdf:first", "rdf:rest", "rdf:nil"))
        members_by_cell: dict[int, list[int]] = {}
        while cell != nil:
            firsts = self._by_subject_and_predicate.get((cell, first))
            rests = self._by_subject_and_predicate.get((cell, rest))
            if cell in members_by_cell or not firsts or not rests:
                return []
            members_by_cell[cell] = [member for _, _, member in firsts]
            _, _, cell = rests[0]
        return list(members_by_cell.values())

    def _list_instances(
        self, rule: OwlRule, binding: Binding, matched: tuple[Pattern, ...], member_aliases: list[list[int]]
    ) -> Iterator[Instance]:
        """Yield the instances that a rule has for one list, in the way that ``rule.members`` says."""
        members = [aliases[0] for aliases in member_aliases]
        if rule.members is Members.EACH:
            for aliases in member_aliases:
                for alias in aliases:
                    yield self.instantiate(rule, {**binding, "?m": alias}, matched)
        elif rule.members is Members.PAIRS:
            for first, second in combinations(members, 2):
                yield self.instantiate(rule, {**binding, "?m1": first, "?m2": second}, matched)
        elif rule.members is Members.ALL:
            indexed = {f"?m[{index}]": member for index, member in enumerate(members)}
            yield self.instantiate(rule, binding | indexed, matched, member_count=len(members))
        else:
            unrestricted = self.instantiate(rule, binding, matched)
            yield Instance(
                rule,
                unrestricted.when,
                then=(),
                axioms=matched,
                names=unrestricted.names,
                allowed_values=tuple(members),
            )
            # By eq-ref, a member that is listed twice contradicts the list without any further triple.
            for member, times in Counter(members).items():
                if times > 1:
                    yield Instance(rule, when=(), then=(), axioms=matched, names=(("?m1", member), ("?m2", member)))


def _unroll(text: str, member_count: int) -> Iterator[WordPattern]:
    """Yield a rule's patterns, repeating each that has ``[i]`` for every member. ``[n]`` becomes their number."""
    if not member_count:
        yield from parse_patterns(text)
        return
    for pattern in parse_patterns(text):
        words = " ".join(pattern).replace("[n]", f"[{member_count}]")
        repeats = member_count if "[i" in words else 1
        for index in range(repeats):
            s, p, o = words.replace("[i]", f"[{index}]").replace("[i+1]", f"[{index + 1}]").split()
            yield s, p, o
