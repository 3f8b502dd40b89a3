"""Every bundled rule fails where it should and passes where it should, in each way that it can be run."""

import random
import re

import pytest
from rdflib import SH

from frsad.validation.engines.shapes import TARGETS
from frsad.validation.profiles import rule_book
from frsad.validation.queries import QUERIES, SAME_AS_SHAPE
from rule_cases import CASES, concept, found_apart, runs
from support import EX, HEADER, seeds

RULES = {rule.id: rule for rule in rule_book().rules()}
IN_SHACL = [name for name, rule in RULES.items() if rule.is_shape and (name in SAME_AS_SHAPE or name not in QUERIES)]
FOCUS = {"non-http-iri": "urn:x", "nothing-to-check": None}


def test_every_rule_has_cases_wording_and_a_way_to_run():
    assert CASES.keys() == RULES.keys()
    assert all(rule.message and rule.description and rule.fix for rule in RULES.values())
    assert {*IN_SHACL, *QUERIES, "inconsistency", "nothing-to-check"} == RULES.keys()


def test_a_rule_is_a_shape_with_a_target_or_does_not_pose_as_one():
    shapes = rule_book().shapes
    for rule in RULES.values():
        has_target = any(shapes.objects(rule.shape, kind) for kind in TARGETS)
        uses_shacl = any(p.startswith(f"<{SH}") for _, p, _ in shapes.about(rule.shape))
        assert has_target == uses_shacl == rule.is_shape, rule.id


def test_composed_and_decomposed_accents_are_one_name(findings):
    data = concept("x", "skos:altLabel 'cafe\u0301'@en ; skos:hiddenLabel 'café'@en") + concept("y", label="café")
    assert {"ambiguous-nomen", "label-role-clash"} <= {finding["rule"] for finding in findings(data)}


def check(rules, engine):
    failing = found_apart(rules, [f"{HEADER}\n{CASES[rule][1]}" for rule in rules], engine=engine)
    passing = found_apart(rules, [f"{HEADER}\n{CASES[rule][2]}" for rule in rules], engine=engine)
    for number, rule in enumerate(rules):
        found = [f for f in failing[number] if "rdaregistry" not in (f.focus or "")]
        focus = FOCUS.get(rule, f"{EX}{number}/x")
        assert [(f.focus, f.line) for f in found] == [(focus, 2 if focus else None)], rule
        assert not re.search(r"\{[?$]", found[0].message), rule
        assert passing[number] == [], rule


@pytest.mark.parametrize("rules", runs(CASES))
def test_on_the_fast_engine(rules):
    check(rules, "fast")


@pytest.mark.slow
@pytest.mark.parametrize("rules", runs([*IN_SHACL, "inconsistency"]))
def test_on_the_reference_engine(rules):
    check(rules, "reference")


@seeds(range(8), quick=1)
def test_the_store_queries_agree_with_their_shapes_on_random_vocabularies(findings, seed):
    chance = random.Random(seed)
    links = ["skos:broader"] * 4 + ["skos:related", "skos:broaderTransitive", "skos:exactMatch", "skos:broadMatch"]
    data = "".join(
        concept(
            f"c{n}", chance.choice(["", f'skos:notation "{chance.randrange(4)}"']), f":s{n % 2}", chance.choice("abcde")
        )
        for n in range(12)
    )
    data += "\n".join(f":c{chance.randrange(14)} {chance.choice(links)} :c{chance.randrange(14)} ." for _ in range(16))
    assert findings(data) == findings(data, "--engine", "reference") != []
