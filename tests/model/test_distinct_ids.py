"""SQL that stands in for a plainer, slower query gives the same rows."""

import random

import pytest

from frsad.store.database import empty_store
from frsad.store.relations import distinct_ids


@pytest.mark.parametrize("seed", range(4))
def test_distinct_ids_are_the_set_of_the_ids(seed):
    chance = random.Random(seed)
    edges = [-65, -64, -1, 0, 63, 64, 2**31 - 1]  # nodes that only shapes have are negative
    ids = [*(chance.randrange(-200, 10 ** (seed + 2)) for _ in range(500)), *edges][: 1000 * seed]
    with empty_store() as store:
        store.put("given", "s INTEGER", zip(ids))
        assert sorted(store.column(f"FROM {distinct_ids('FROM given')}")) == sorted(set(ids))
