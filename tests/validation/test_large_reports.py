"""Findings that stay in the store give the same reports as those that are held."""

import json
from collections import Counter, defaultdict
from pathlib import Path

import pyoxigraph
import pytest

from frsad.editing.repairs import planning
from frsad.validation import locating, streaming
from frsad.validation.queries import sampling
from rule_cases import CASES
from support import EX, EXAMPLES, graph_of

UNTAGGED = "".join(f':u{n} a skos:Concept ; skos:prefLabel " u{n}" ; skos:broader :no{n} .\n' for n in range(450))
SHAPES = """:Noted sh:targetClass skos:Concept ; sh:property [ sh:path ( skos:broader skos:note ) ; sh:minCount 1 ] ,
    [ sh:path skos:prefLabel ; sh:pattern "u1" ; sh:maxLength 3 ] ."""


def all_cases_apart():
    """Each case in a namespace of its own."""
    bodies = [body for profile, *pair in CASES.values() if profile != "ontology" for body in pair]
    return "\n".join(f"@prefix : <{EX}{number}/> .\n{body}" for number, body in enumerate(bodies))


@pytest.mark.slow
def test_counting_in_the_store_changes_no_report(frsad, turtle, monkeypatch):
    files = turtle(all_cases_apart()), turtle(UNTAGGED, "untagged.ttl"), *EXAMPLES
    # A rule with too many findings to hold has too many to try its repair on, so these limits go down together.
    assert planning.MOST_TRIED_ON_REQUEST <= planning.MOST_TRIED <= sampling.MAX_HELD_WHEN_CAPPED
    monkeypatch.setattr(planning, "MOST_TRIED", 0)
    monkeypatch.setattr(planning, "MOST_TRIED_ON_REQUEST", 0)
    whole = frsad("validate", *files, "--profile", "rda").out
    monkeypatch.setattr(sampling, "MAX_HELD_WHEN_CAPPED", 0)
    assert frsad("validate", *files, "--profile", "rda").out == whole
    assert whole.count("finding") > 45


def in_any_order(form, text):
    if form in ("json", "sarif"):
        json.loads(text)
    return sorted(line.rstrip(",") for line in text.splitlines())


@pytest.mark.parametrize(
    "form", ["json", *(pytest.param(f, marks=pytest.mark.slow) for f in ("sarif", "html", "text"))]
)
def test_a_full_report_is_worded_in_batches(frsad, turtle, monkeypatch, form):
    command = "validate", turtle(UNTAGGED), "--shapes", turtle(SHAPES, "shapes.ttl"), "--all", "--format", form
    monkeypatch.setattr(planning, "MOST_TRIED", 300)
    whole, sizes = frsad(*command), []
    monkeypatch.setattr(sampling, "BATCH_SIZE", 300)
    monkeypatch.setattr(streaming, "locate", lambda c, some: sizes.append(len(some)) or locating.locate(c, some))
    parts = frsad(*command)
    assert (parts.status, in_any_order(form, parts.out)) == (whole.status, in_any_order(form, whole.out))
    assert max(sizes) == 300
    assert sum(sizes) > 5 * 300


@pytest.mark.slow
def test_so_are_a_turtle_report_and_a_baseline(frsad, turtle, monkeypatch):
    def written():
        command = "validate", turtle(UNTAGGED), "--shapes", turtle(SHAPES, "shapes.ttl")
        frsad(*command, "--write-baseline", "baseline.json")
        report = graph_of(frsad(*command, "--format", "turtle").out, pyoxigraph.RdfFormat.TURTLE)
        described = defaultdict(set)
        for s, p, o in report:
            described[s].add((p, "_" if o.startswith("_") else o))
        return len(report), Counter(map(frozenset, described.values())), Path("baseline.json").read_text()

    whole = written()
    monkeypatch.setattr(sampling, "BATCH_SIZE", 300)
    assert written() == whole
