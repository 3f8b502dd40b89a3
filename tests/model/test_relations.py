"""The short cuts that the relations take for large input change none of their rows."""

import random

import pytest

from frsad.inference.workspace import open_store
from frsad.model.answers.resources import RESOURCE, Standing
from frsad.model.answers.schemes import MEMBERSHIP
from frsad.model.opening import reading_of
from frsad.runtime.job import Job, ReadOptions
from support import EX, seeds

SAYINGS = [
    ":t{n} a skos:Concept .",
    ":t{n} skos:broader :t{m} .",
    ":t{n} skos:narrower :t{m} .",
    ':t{n} skos:prefLabel "T" ; skos:exactMatch <urn:other:{m}> .',
]
SCHEMES = [
    ":a a skos:ConceptScheme .",
    ":t0 skos:inScheme :a .",
    ":t1 skos:topConceptOf :a .",
    ":t2 skos:inScheme :b .",
]


@seeds(range(15), quick=5)
def test_repeated_statements_and_many_paths_give_each_row_once(turtle, seed):
    chance = random.Random(seed)
    lines = [chance.choice(SAYINGS).format(n=chance.randrange(20), m=chance.randrange(20)) for _ in range(40)]
    job = Job(files=[turtle("\n".join((lines + SCHEMES[: seed % 5]) * 2))])
    with open_store(job) as store:
        reading = reading_of(job, store)
        for relation in (RESOURCE, MEMBERSHIP):
            rows = store.rows(f"FROM {reading[relation]}")
            assert len(rows) == len(set(rows)) > 0


@pytest.mark.parametrize("own", [(), (EX,)], ids=["guessed", "named"])
@pytest.mark.parametrize(("ours", "theirs"), [(3, 1), (6_000, 1), (3, 6_000)])
def test_standing_is_the_same_whichever_namespace_has_most_iris(turtle, own, ours, theirs):
    lines = [f':t{n} a skos:Concept ; skos:prefLabel "T{n}" ; skos:broader :gone .' for n in range(ours)]
    lines += (f":t0 skos:exactMatch <urn:other:{n}> ." for n in range(theirs))
    lines.append(f":t0 skos:exactMatch <{EX}t1/below> ; skos:note [ rdf:value 1 ] .")
    job = Job(files=[turtle("\n".join(lines))], read_options=ReadOptions(own=own))
    with open_store(job) as store:
        counts = dict(store.rows(f"SELECT standing, count(*) FROM {reading_of(job, store)[RESOURCE]} GROUP BY ALL"))
    # The blank node is own, and skos:Concept foreign. A named namespace takes in those below it.
    below_is_own = bool(own)
    assert counts == {
        Standing.OWN: ours + 1,
        Standing.FOREIGN: theirs + 1 + (not below_is_own),
        Standing.DANGLING: 1 + below_is_own,
    }
