"""A hierarchy gives the same answers whether the store closes it or it is searched."""

import random

import pytest

from frsad.store.database import empty_store
from frsad.validation.queries import steps
from support import seeds


def closed(links):
    found = set(links)
    while more := {(s, far) for s, o in found for near, far in links if near == o} - found:
        found |= more
    return found


@seeds(range(12), quick=3)
@pytest.mark.parametrize("large", [0, 10_000], ids=["closed", "searched"])
def test_the_answers_are_those_of_the_whole_closure(monkeypatch, large, seed):
    monkeypatch.setattr(steps, "LARGE", large)
    chance = random.Random(seed)
    links = {(n, chance.randrange(1, n)) for n in range(2, 30) for _ in range(chance.randrange(4))}
    if seed % 3 == 1:
        links |= {(5, 20), (20, 5)}
    if seed % 3 == 2:  # too deep to close
        links |= {(n, n - 1) for n in range(30, 90)}
    above, pairs = closed(links), {(chance.randrange(35), chance.randrange(35)) for _ in range(300)}
    with empty_store() as store:
        store.put("link", "s INTEGER, o INTEGER", links)
        store.put("pair", "s INTEGER, o INTEGER", pairs)
        hierarchy = steps.Steps(store, "step", "FROM link")
        assert set(hierarchy.leading_up("pair")) == pairs & above
        assert {node for tangle in hierarchy.tangles for node in tangle} == {s for s, o in above if s == o}
        shortcuts = set(store.rows(f"FROM {hierarchy.shortcuts()}"))
    expected = {(s, o, p) for s, o in links for t, p in links if t == s and (p, o) in above and (o, p) not in above}
    assert shortcuts <= expected
    assert sorted(found[:2] for found in shortcuts) == sorted({found[:2] for found in expected})
