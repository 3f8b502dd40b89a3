"""Mappings, checked against both their vocabularies."""

import random
from itertools import product

import pytest

from frsad.validation.crossings import crossings
from support import local, seeds

VOCABULARIES = "\n".join(
    f"""<{start}s> a skos:ConceptScheme ; dcterms:title "S" ; skos:hasTopConcept <{start}top> .
        <{start}top> skos:inScheme <{start}s> ; skos:prefLabel "top"@en ; skos:narrower <{start}middle> .
        <{start}middle> skos:inScheme <{start}s> ; skos:prefLabel "middle"@en ; skos:narrower <{start}low> .
        <{start}low> skos:inScheme <{start}s> ; skos:prefLabel "low"@en .
        <{start}old> a skos:Concept ; skos:inScheme <{start}s> ; skos:prefLabel "old"@en ; owl:deprecated true ."""
    for start in ("https://example.org/v/", "https://other.example/")
)
PREFIX = "@prefix b: <https://other.example/> ."


def test_a_term_that_is_deprecated_or_gone_is_found_once_at_either_end(findings):
    mappings = ":top skos:exactMatch b:old, b:gone . :old skos:closeMatch b:top . :gone skos:broadMatch b:low ."
    found = [
        (f["rule"], local(f["focus"])) for f in findings(PREFIX + VOCABULARIES + mappings) if f["severity"] != "info"
    ]
    assert sorted(found) == [
        ("dangling-reference", "https://other.example/gone"),
        ("link-to-deprecated", "top"),
        ("mapping-of-deprecated-term", "old"),
        ("mapping-of-missing-term", "gone"),
    ]


@pytest.mark.slow
def test_what_contradicts_the_hierarchies_and_what_is_only_imprecise(findings):
    def count(mappings):
        return len(findings(PREFIX + VOCABULARIES + mappings, rule="mapping-against-hierarchy"))

    assert count(":top skos:exactMatch b:low . b:top skos:closeMatch :low .") == 1
    assert count(":top skos:closeMatch b:low . :middle skos:closeMatch b:top . :low skos:closeMatch b:middle .") == 1
    assert count(":low skos:exactMatch b:top . b:low skos:narrowMatch :top .") == 1
    assert count(":top skos:closeMatch b:top, b:middle . :low skos:closeMatch b:middle ; skos:broadMatch b:top .") == 0


@seeds(range(60), quick=20)
def test_crossings_agree_with_a_comparison_of_every_two_mappings(seed):
    rng = random.Random(seed)
    parents = {start + n: [start + rng.randrange(n)] for start in (0, 100) for n in range(1, 8)}
    mappings = {(rng.randrange(8), 100 + rng.randrange(8)) for _ in range(4)}

    def above(node):
        return {one for parent in parents.get(node, ()) for one in (parent, *above(parent))}

    crossed = {(m, n) for m, n in product(mappings, repeat=2) if n[0] in above(m[0]) and m[1] in above(n[1])}
    found = {frozenset(tuple(sorted(step)) for step in steps) for steps in crossings(parents, mappings, [])}
    assert found <= set(map(frozenset, crossed))
    assert set().union(*found) == set().union(*crossed)
