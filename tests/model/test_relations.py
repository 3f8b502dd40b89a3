"""A relation holds each row once, even one that is made without DISTINCT."""

import random

from frsad.inference.workspace import open_store
from frsad.model.answers.resources import RESOURCE
from frsad.model.answers.schemes import MEMBERSHIP
from frsad.model.opening import reading_of
from frsad.runtime.job import Job
from support import seeds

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
