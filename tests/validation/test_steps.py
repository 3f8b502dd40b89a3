"""Searching a hierarchy gives the answers of its whole closure."""

import random

from frsad.store.database import empty_store
from frsad.validation.queries import steps
from support import seeds


def closed(links):
    found = set(links)
    while more := {(s, far) for s, o in found for near, far in links if near == o} - found:
        found |= more
    return found


@seeds(range(12), quick=3)
def test_the_answers_are_those_of_the_whole_closure(seed):
    chance = random.Random(seed)
    links = {(n, chance.randrange(1, n)) for n in range(2, 30) for _ in range(chance.randrange(4))}
    if seed % 3 == 1:
        links |= {(5, 20), (20, 5)}
    if seed % 3 == 2:
        links |= {(n, n - 1) for n in range(30, 90)}
    above, pairs = closed(links), {(chance.randrange(35), chance.randrange(35)) for _ in range(300)}
    with empty_store() as store:
        store.put("link", "s INTEGER, o INTEGER", links)
        store.put("pair", "s INTEGER, o INTEGER", pairs)
        hierarchy = steps.Steps(store, "step", "FROM link")
        assert set(hierarchy.leading_up("pair")) == pairs & above
        assert {node for tangle in hierarchy.cycles for node in tangle} == {s for s, o in above if s == o}
        shortcuts = set(store.rows(f"FROM {hierarchy.shortcuts()}"))
    expected = {(s, o, p) for s, o in links for t, p in links if t == s and (p, o) in above and (o, p) not in above}
    assert shortcuts <= expected
    assert sorted(found[:2] for found in shortcuts) == sorted({found[:2] for found in expected})
