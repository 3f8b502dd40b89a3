"""examples/rda-core.ttl is the pattern for data that meets the rda profile."""

import pytest

from support import ENGINES, ROOT

CORE = ROOT / "examples" / "rda-core.ttl"


@ENGINES
def test_the_core_example_passes_the_rda_profile_by_itself(frsad, engine):
    outcome = frsad("validate", CORE, "--profile", "rda", "--engine", engine, "--format", "json")
    assert (outcome.status, outcome.json["findings"]) == (0, [])


@pytest.mark.parametrize(
    ("statement", "rule"),
    [
        ('frsad:P3001 "topic"@en', "core-type-of-thema"),
        ("rdaa:P50411 :darwin-heading", "core-preferred-nomen"),
        ("skos:inScheme :local-subjects", "core-scheme"),
        ('rdap:P70020 "local-0002"', "core-identifier"),
    ],
)
def test_the_core_example_needs_each_element(findings, statement, rule):
    without = CORE.read_text(encoding="utf-8").replace(statement, 'rdfs:comment "Left out."@en')
    assert findings(without, "--profile", "rda", rule=rule)
