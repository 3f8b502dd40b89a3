"""For every rule, doing what a finding says at the lines that it shows clears the finding."""

import random

import pytest

import frsad as library
from frsad.rdf.prefixes import term, terms
from rule_cases import CASES, found_apart, runs
from support import CASES as FILES
from support import EX, seeds, triples

BROADER, NARROWER, RELATED, TOP_OF, HAS_TOP = terms(
    "skos:broader skos:narrower skos:related skos:topConceptOf skos:hasTopConcept"
)
RECIPROCALS = {BROADER: NARROWER, NARROWER: BROADER, RELATED: RELATED, TOP_OF: HAS_TOP, HAS_TOP: TOP_OF}
RECIPROCALS |= {name: name for name in terms("skos:exactMatch skos:closeMatch skos:relatedMatch")}
RECIPROCALS[term("skos:broadMatch")] = term("skos:narrowMatch")


def spelled(text):
    [(_, _, node)] = triples(f":s :p {text} .")
    return node


# Each remedy takes the statements at the lines that are shown, and gives what stands there afterwards.
def remove(shown):
    return []


def keep_one(shown):
    return shown[:1]


def remove_one_link(shown):
    """From both its ends."""
    s, p, o = shown[0]
    return [t for t in shown if t not in ((s, p, o), (o, RECIPROCALS.get(p), s))]


def remove_only(curies):
    return lambda shown: [t for t in shown if t[1] not in terms(curies)]


def value(text):
    return lambda shown: [(s, p, spelled(text)) for s, p, _ in shown]


def first_value(text):
    return lambda shown: [(*shown[0][:2], spelled(text)), *shown[1:]]


def predicate(curie):
    return lambda shown: [(s, term(curie), o) for s, _, o in shown]


def others_become(curie):
    return lambda shown: [shown[0], *((s, term(curie), o) for s, _, o in shown[1:])]


def add(text):
    """Beside the first line, about :x, which must be on it."""

    def remedy(shown):
        assert f"<{EX}x>" in shown[0]
        return [*shown, *triples(f":x {text} .")]

    return remedy


def correct_iri(old, new):
    return lambda shown: [tuple(spelled(new) if node == spelled(old) else node for node in t) for t in shown]


def weaken_other_matches(shown):
    exact, close, keeper = *terms("skos:exactMatch skos:closeMatch"), min(n for n in shown[0] if n.startswith(f"<{EX}"))
    return [(s, p if keeper in (s, o) else close, o) for s, p, o in shown if p == exact]


REMEDIES = {
    "inconsistency": remove,
    "unprintable-text": value('"a"@en'),
    "padded-note": value('"a"@en'),
    "untagged-note": value('"a"@en'),
    "ends-disagree": remove,
    "ill-typed-literal": value('"2023-02-28"^^xsd:date'),
    "misspelt-term": predicate("skos:prefLabel"),
    "subject-of-non-work": lambda shown: [(f"<{EX}w>", p, o) for _, p, o in shown],
    "subject-as-string": value("<https://other.example/cats>"),
    "deprecated-element": predicate("rdaw:P10140"),
    "literal-form-count": keep_one,
    "nomen-attribute-on-thema": predicate("skos:inScheme"),
    "ambiguous-nomen": first_value('"café (drink)"@en'),
    "repeated-identifier": first_value('"n 2"'),
    "rival-access-points": others_become("rdaa:P50412"),
    "unreadable-validity": value('"1949"'),
    "wrong-entity": remove,
    "swapped-subject": lambda shown: [(o, p, s) for s, p, o in shown],
    "unreachable-concept": add("skos:broader :a"),
    "compound-equivalence": add("isothes:plusUse :c"),
    "nomen-language-mismatch": value('"de"'),
    "nomen-script-mismatch": value('"Latn"'),
    "validity-order": value('"1945/1967"'),
    "preferred-per-language": others_become("skos:altLabel"),
    "label-role-clash": remove,
    "label-not-literal": predicate("skosxl:prefLabel"),
    "nomen-not-resource": predicate("skos:prefLabel"),
    "missing-preferred-label": add('skos:prefLabel "X"@en'),
    "missing-nomen": add('rdfs:label "X"'),
    "empty-label": remove,
    "padded-label": value('"Mobile health"@en'),
    "unprintable-label": value('"café"@en'),
    "missing-language-tag": value('"a"@en'),
    "invalid-language-tag": value('"a"@de'),
    "language-coverage": add('skos:prefLabel "x"@de'),
    "sparse-language": lambda shown: [*shown, *triples(':b skos:prefLabel "b"@de .')],
    "overlapping-labels": value('"turkey (bird)"@en'),
    "repeated-notation": first_value('"2"'),
    "hierarchy-cycle": remove_one_link,
    "related-in-hierarchy": remove,
    "self-relation": remove,
    "redundant-broader": remove,
    "related-siblings": remove,
    "unsupported-transitive": remove,
    "missing-top-concept": add("skos:hasTopConcept :a"),
    "top-concept-with-parent": remove,
    "orphan-concept": add("skos:broader :a"),
    "disconnected-cluster": add("skos:broader :a"),
    "one-sided-link": lambda shown: [*shown, *((o, RECIPROCALS[p], s) for s, p, o in shown)],
    "exact-match-clash": remove,
    "close-match-clash": remove_only("skos:closeMatch"),
    "mapping-within-scheme": predicate("skos:related"),
    "shared-exact-match": weaken_other_matches,
    "mapping-against-hierarchy": remove_one_link,
    "mapping-of-deprecated-term": remove,
    "mapping-of-missing-term": remove,
    "successor-of-live-term": remove,
    "successor-cycle": remove_one_link,
    "untitled-scheme": add('dcterms:title "X"'),
    "undocumented-concept": add('skos:definition "X"@en'),
    "sparse-documentation": lambda shown: [*shown, *triples(':a skos:scopeNote "n"@en .')],
    "class-clash": remove,
    "link-as-string": value(":a"),
    "dangling-reference": correct_iri(":x", "<https://other.example/x>"),
    "link-to-deprecated": remove,
    "non-http-iri": correct_iri("<urn:x>", ":x"),
    "core-type-of-thema": add('frsad:P3001 "t"'),
    "core-preferred-nomen": add('skos:prefLabel "y"@en'),
    "core-scheme": add("skos:inScheme :s"),
    "core-identifier": add('skos:notation "1"'),
    "term-without-label": add('rdfs:label "X"'),
    "term-without-definition": add('rdfs:comment "X"'),
    "undefined-term": correct_iri(":x", "foaf:Agent"),
    "designator-domain": value("rdac:C10001"),
    "designator-range": remove,
    "wider-than-parent": remove,
    "two-way-aboutness": remove,
    "nomen-subclass": remove,
    "axiom-cycle": remove,
}
# A reciprocal would itself change what these rules find.
AS_WRITTEN = (
    "ends-disagree",
    "one-sided-link",
    "missing-preferred-label",
    "class-clash",
    "link-as-string",
    "dangling-reference",
    "mapping-of-deprecated-term",
)
FURTHER = [
    ("label-role-clash", ':x skos:prefLabel "a"@en ; skos:altLabel "a"@en, "b"@en ; skos:hiddenLabel "a"@en .'),
    ("label-role-clash", ':x skos:prefLabel "p"@en ; skos:altLabel "a"@en ; skos:hiddenLabel "a"@en .'),
    ("label-role-clash", ':x skosxl:prefLabel :n ; skosxl:altLabel :n . :n skosxl:literalForm "a"@en .'),
    (
        "label-role-clash",
        ':x skosxl:prefLabel :n ; skosxl:altLabel :m ; skos:altLabel "a"@en .'
        ':n skosxl:literalForm "a"@en . :m skosxl:literalForm "a"@en .',
    ),
    ("preferred-per-language", ':x skos:prefLabel "a"@en, "b"@en, "c"@en, "d"@de .'),
    ("padded-label", ':x skos:prefLabel "a "@en ; skosxl:prefLabel :n . :n skosxl:literalForm "a "@en .'),
    ("self-relation", ":x skos:related :a, :b, :x, :y ."),
    ("link-to-deprecated", ':x skos:broader :a ; skos:prefLabel "x"@en . :a owl:deprecated true .'),
    ("dangling-reference", ':a skos:related :x ; skos:prefLabel "a"@en . :b skos:broader :x ; skos:prefLabel "b"@en .'),
    ("deprecated-element", ":x rdae:P20136 :a, :b ."),
    ("misspelt-term", ':x skos:preflabel "x"@en, "y"@de .'),
    ("subject-of-non-work", ":x a rdac:C10006 ; rdaw:P10256 <urn:a>, <urn:b> ."),
    ("hierarchy-cycle", ":x skos:broader :y . :y skos:broader :z . :z skos:broader :x ."),
]


def found(rules, graphs):
    texts = ["".join(f"{s} {p} {o} .\n" for s, p, o in statements) for statements in graphs]
    return [[f for f in findings if "rdaregistry" not in f.focus] for findings in found_apart(rules, texts)]


def shuffled(rule, body, seed):
    """The statements get a line each, in any order, and on even seeds each link is stated from both ends."""
    statements = triples(body)
    if seed % 2 == 0 and rule not in AS_WRITTEN:
        statements |= {(o, RECIPROCALS[p], s) for s, p, o in statements if p in RECIPROCALS}
    statements = sorted(statements, key=lambda t: [node for node in t if node[0] != "_"])
    random.Random(seed).shuffle(statements)
    return statements


def remedied(rule, statements, findings):
    assert len(findings) == 1, rule
    lines = [findings[0].line, *(place["line"] for place in findings[0].also)]
    changed = REMEDIES[rule]([statements[line - 1] for line in lines])
    return [*(t for line, t in enumerate(statements, 1) if line not in lines), *changed]


def follow_the_advice(cases, seed):
    """Returns each case's rule, with its statements before and after."""
    rules = [rule for rule, _ in cases]
    before = [shuffled(rule, body, seed) for rule, body in cases]
    after = list(map(remedied, rules, before, found(rules, before)))
    assert [(f.rule, f.message) for findings in found(rules, after) for f in findings] == []
    return list(zip(rules, before, after, strict=True))


def test_every_rule_that_shows_a_line_has_a_remedy():
    assert REMEDIES.keys() == CASES.keys() - {"nothing-to-check"}


@pytest.mark.slow
@pytest.mark.parametrize("rules", runs(REMEDIES))
@seeds(range(3), quick=0)
def test_the_advice_works(rules, seed):
    follow_the_advice([(rule, CASES[rule][1]) for rule in rules], seed)


@pytest.mark.parametrize("rules", runs(dict(FURTHER)))
@seeds(range(6), quick=1)
def test_the_advice_works_where_several_lines_have_the_fault(rules, seed):
    for rule, before, after in follow_the_advice([case for case in FURTHER if case[0] in rules], seed):
        if rule == "label-role-clash":
            preferred = terms("skos:prefLabel skosxl:prefLabel skosxl:literalForm")
            assert all(t in after for t in before if t[1] in preferred)
            assert '"a"@en' in [o for _, _, o in after]


def test_a_clash_of_roles_is_shown_at_the_alternative_label():
    assert [(f.line, f.also) for f in library.validate(FILES / "findings" / "which-line.ttl").findings] == [
        (6, ()),
        (8, ()),
    ]


def test_each_report_shows_both_ends_of_a_link(frsad, turtle):
    file = turtle(":a skos:broader :b .\n:a skos:related :b .\n:b skos:related :a .")
    assert "3 | :a skos:related :b .\n     4 | :b skos:related :a ." in frsad("validate", file).out
    assert "<pre>:b skos:related :a .</pre>" in frsad("validate", file, "--format", "html").out
    [result, *_] = frsad("validate", file, "--format", "sarif").json["runs"][0]["results"]
    assert [one["physicalLocation"]["region"] for one in result["relatedLocations"]] == [{"startLine": 4}]


@pytest.mark.parametrize("size", [2, 30])
def test_what_same_as_causes_is_cleared_at_its_lines(findings, size):
    lines = [
        line for n in range(size) for line in (f':t{n} skos:prefLabel "T{n}"@en .', f":t{n} owl:sameAs <urn:hub> .")
    ]
    [finding] = findings("\n".join(lines), rule="preferred-per-language")
    shown = {finding["line"], *(place["line"] for place in finding["also"])}
    assert "owl:sameAs" in finding["fix"]
    assert {lines[line - 2] for line in shown} == set(lines[1::2])
