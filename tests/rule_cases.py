"""For each rule, data that fails it and the nearest data that passes. A failure is expected on :x, and on line 2."""

from pathlib import Path

import pytest

import frsad
from support import EX, triples


def concept(name, rest="", scheme=":s", label=None):
    return f':{name} a skos:Concept ; skos:inScheme {scheme} ; skos:prefLabel "{label or name}"@en ; {rest} .\n'


A, B, C, X = (concept(name) for name in "abcx")
SCHEME = ':s a skos:ConceptScheme ; dcterms:title "S" .\n'
LABEL = ":x a skos:Concept ; skos:prefLabel {} ."
NOMEN = ":x a skosxl:Label ; skosxl:literalForm {} ."
TREE = ":a skos:topConceptOf :s . :b skos:broader :a . :c skos:broader :a ." + A + B + C
OTHER_TREE = concept("z", "skos:broader :zz", ":t") + concept("zz", "", ":t")
NOTED = "skos:scopeNote 'n'@en"
GERMAN = "skos:prefLabel 'd'@de"
CORE = ':x a skos:Concept ; frsad:P3001 "t" ; skos:prefLabel "x"@en ; skos:inScheme :s ; skos:notation "1" .'
DESIGNATOR = ":x a rdf:Property ; rdfs:subPropertyOf rdaw:P10256 ; "

FRSAD = {
    "inconsistency": (":x a :A, :B . :A owl:disjointWith :B .", ":x a :A . :A owl:disjointWith :B ."),
    "unprintable-text": (r':x skos:note "a\u0001"@en .', r':x skos:note "a\tb\nc \\u0001 \\f \u0098"@en .'),
    "padded-note": (r':x skos:note "a\n"@en .', r':x skos:note "a \n b\\n"@en, " "@en .'),
    "untagged-note": (':x skos:note "a" .', ':x skos:note "a"@en ; rdfs:comment "b" .'),
    "ill-typed-literal": (':x dcterms:created "2023-02-29"^^xsd:date .', ':x dcterms:created "2024-02-29"^^xsd:date .'),
    "misspelt-term": (':x skos:preflabel "x"@en .', ':x skos:prefLabel "x"@en ; rdaw:P10061 :a ; rdaw:subject.en :b .'),
    "subject-of-non-work": (":x rdaw:P10140 :a .\n:x rdae:P20231 :w .", ":w rdaw:P10140 :a . :x rdae:P20231 :w ."),
    "subject-as-string": (':x rdawd:P10256 "Cats" .', ":x rdaw:P10256 :cats ."),
    "deprecated-element": (":x rdae:P20136 :a .", ":x rdaw:P10140 :a ."),
    "literal-form-count": (NOMEN.format('"a"@en ; rdan:P80068 "b"@en'), NOMEN.format('"a"@en ; rdan:P80068 "a"@en')),
    "nomen-attribute-on-thema": (":x frsad:P3004 :s .\n" + X, X),
    "ambiguous-nomen": (
        concept("x", "skosxl:altLabel [ skosxl:literalForm 'café'@en ]") + concept("y", label="café"),
        concept("x", "skos:altLabel 'café'@en") + concept("y", "owl:deprecated true", label="café"),
    ),
    "repeated-identifier": (
        ':x rdaa:P50094 "n 1" .\n:y rdaa:P50094 [ rdan:P80068 "n 1" ] .',
        ':x rdaa:P50094 [ rdan:P80068 "PR1" ; frsad:P3004 "lcc" ] .'
        ':y rdaa:P50094 [ rdan:P80068 "PR1" ; frsad:P3004 "lcc" ] .',
    ),
    "rival-access-points": (
        ':x rdaa:P50411 "B, 1900-", "B, 1901-" .',
        ':x rdaa:P50411 "B, 1900-", [ rdan:P80068 "B, 1901-" ; frsad:P3004 "viaf" ] ; rdaa:P50117 "B" .',
    ),
    "unreadable-validity": (
        NOMEN.format('"a"@en ; frsad:P3011 "in olden days"'),
        NOMEN.format('"a"@en ; frsad:P3011 "until May 11, 1949"'),
    ),
    "wrong-entity": (":w rdawo:P10140 :x .\n:x a rdac:C10004 .", ":w rdaw:P10256 :x . :x a rdac:C10004 ."),
    "swapped-subject": (":x rdaw:P10256 :w .\n:w a rdac:C10001 ." + X, ":w rdaw:P10256 :x ." + X),
    "unreachable-concept": (concept("x", "skos:related :b") + TREE, concept("x", "skos:broader :b") + TREE),
    "compound-equivalence": (
        ":x isothes:plusUF :a ; isothes:plusUse :b .",
        ":x isothes:plusUF :a ; isothes:plusUse :b, :c .",
    ),
    "nomen-language-mismatch": (
        NOMEN.format('"Eisen"@de ; frsad:P3007 <http://id.loc.gov/vocabulary/iso639-2/fre>'),
        NOMEN.format('"Eisen"@de-CH ; frsad:P3007 <http://id.loc.gov/vocabulary/iso639-2/ger>'),
    ),
    "nomen-script-mismatch": (
        NOMEN.format('"a"@sr-Latn ; frsad:P3008 "Cyrl"'),
        NOMEN.format('"a"@zh-Hant ; frsad:P3008 "Hani"'),
    ),
    "validity-order": (
        NOMEN.format('"a"@en ; frsad:P3011 "1967/1945"'),
        NOMEN.format('"a"@en ; frsad:P3011 "1945-06/1945"'),
    ),
    "preferred-per-language": (LABEL.format('"a"@en-GB, "b"@en-gb'), LABEL.format('"a"@en-GB, "b"@en, "c"')),
    "label-role-clash": (
        LABEL.format('"é"@fr ; skosxl:hiddenLabel [ skosxl:literalForm "é"@fr ]'),
        LABEL.format('"é"@fr ; skos:altLabel "é"@pt'),
    ),
    "label-not-literal": (LABEL.format(":a"), LABEL.format('"a"@en')),
    "nomen-not-resource": (':x skosxl:prefLabel "a"@en .', ":x skosxl:prefLabel :a ."),
    "missing-preferred-label": (
        ":x skos:broader <https://other.example/a> .",
        X + ":x skos:broader <https://other.example/a> .",
    ),
    "missing-nomen": (':x frsad:P3001 "place" .', ':x frsad:P3001 "place" ; frsad:P2003 "Paris" .'),
    "empty-label": (LABEL.format('" "@en'), LABEL.format('"a"@en')),
    "padded-label": (LABEL.format('"Mobile  health"@en'), LABEL.format('"W.32  Waste management"@en')),
    "unprintable-label": (LABEL.format(r'"caf\uFFFD"@en'), LABEL.format(r'"a\u200Db\u200Cc\u200Fd\u202Be"@fa')),
    "missing-language-tag": (LABEL.format('"a"'), LABEL.format('"Fe"@zxx')),
    "invalid-language-tag": (LABEL.format('"a"@ger'), LABEL.format('"a"@grc, "b"@zh-Hant, "c"@en-gb, "d"@de-x-local')),
    "language-coverage": (
        X + concept("a", GERMAN) + concept("b", GERMAN),
        concept("x", "skos:prefLabel 'd'@de-CH") + concept("a", GERMAN) + concept("b", GERMAN),
    ),
    "sparse-language": (
        ":x a skos:ConceptScheme .\n" + concept("a", GERMAN, ":x") + concept("b", "", ":x"),
        ":x a skos:ConceptScheme .\n" + concept("a", GERMAN, ":x") + concept("b", GERMAN, ":x"),
    ),
    "overlapping-labels": (
        concept("x", label="turkey") + concept("a", label="Turkey"),
        concept("x", "skos:altLabel 'X'@en") + A,
    ),
    "repeated-notation": (
        concept("x", 'skos:notation "1"') + concept("y", 'skos:notation "1"'),
        concept("x", 'skos:notation "1"') + concept("y", 'skos:notation "1"', ":t"),
    ),
    "hierarchy-cycle": (
        ":x skos:broader :y . :z skos:narrower :y ; isothes:broaderGeneric :x .",
        ":x skos:broader :y, :z . :z skos:narrower :y .",
    ),
    "related-in-hierarchy": (
        ":b skos:related :x .\n:x skos:broader :a . :a skos:broader :b .",
        ":b skos:related :x . :x skos:broader :a . :b skos:broader :a .",
    ),
    "self-relation": (":x frsadx:hasEffect :x .", ":x frsadx:hasEffect :a ."),
    "redundant-broader": (
        ":x skos:broader :a, :b .\n:a skos:broader :b .",
        ":x skos:broader :a, :b . :a skos:broader :c .",
    ),
    "related-siblings": (
        ":x skos:related :y .\n:a skos:narrower :x, :y .",
        ":x skos:related :y . :a skos:narrower :x .",
    ),
    "unsupported-transitive": (
        ":a skos:narrowerTransitive :x .",
        ":a skos:narrowerTransitive :x ; skos:narrower [ skos:narrower :x ] .",
    ),
    "missing-top-concept": (
        ":x a skos:ConceptScheme .\n" + concept("a", "", ":x") + concept("b", "skos:broader :a", ":x"),
        ":x skos:hasTopConcept :a .\n" + concept("a", "", ":x") + concept("b", "skos:broader :a", ":x"),
    ),
    "top-concept-with-parent": (
        ":s skos:hasTopConcept :x .\n" + A + concept("x", "skos:broader :a"),
        ":micro skos:hasTopConcept :x .\n" + A + concept("x", "skos:broader :a"),
    ),
    "orphan-concept": (X + TREE, X + TREE + ":x skos:topConceptOf :s ."),
    "disconnected-cluster": (
        X + concept("y", "skos:broader :x") + TREE,
        X + concept("y", "skos:broader :x, :b") + TREE,
    ),
    "ends-disagree": (
        ":x skos:narrower :b .\n" + TREE + X + ":a skos:narrower :b, :c .",
        ":x skos:narrower :b .\n" + TREE + X + ":a skos:narrower :b, :c . :b skos:broader :x .",
    ),
    "one-sided-link": (
        ":x skos:broader :a .\n" + TREE + ":a skos:narrower :b, :c .",
        ":x skos:broader :a .\n" + TREE,
    ),
    "exact-match-clash": (
        ":x skos:broadMatch :b .\n:x skos:exactMatch :a . :b skos:exactMatch :a .",
        ":x skos:broadMatch :b ; skos:exactMatch :a .",
    ),
    "close-match-clash": (
        ":x skos:closeMatch :y ; skos:relatedMatch :y .",
        ":x skos:closeMatch :a ; skos:relatedMatch :b .",
    ),
    "mapping-within-scheme": (
        concept("x", "skos:exactMatch :y") + concept("y"),
        concept("x", "skos:exactMatch :y") + concept("y", "", ":t"),
    ),
    "shared-exact-match": (
        concept("x", "skos:exactMatch <urn:m>") + concept("y", "skos:exactMatch <urn:m>"),
        concept("x", "skos:exactMatch <urn:m>") + concept("y", "skos:exactMatch <urn:m>", ":t"),
    ),
    "mapping-against-hierarchy": (
        concept("x", "skos:exactMatch :z") + concept("y", "skos:broader :x ; skos:closeMatch :zz") + OTHER_TREE,
        concept("x", "skos:exactMatch :zz") + concept("y", "skos:broader :x ; skos:closeMatch :z") + OTHER_TREE,
    ),
    "mapping-of-deprecated-term": (
        concept("x", "owl:deprecated true ; skos:exactMatch :z") + OTHER_TREE,
        concept("x", "owl:deprecated true ; skos:exactMatch <https://other.example/z>") + OTHER_TREE,
    ),
    "mapping-of-missing-term": (
        ":x skos:exactMatch :z .\n" + OTHER_TREE,
        concept("x", "skos:exactMatch :z") + OTHER_TREE,
    ),
    "successor-of-live-term": (
        concept("x", "dcterms:isReplacedBy :a") + A,
        concept("x", "dcterms:isReplacedBy :a ; owl:deprecated true") + A,
    ),
    "successor-cycle": (
        ":x owl:deprecated true ; dcterms:isReplacedBy :y ; dcterms:replaces :y .\n:y owl:deprecated true .",
        ":x owl:deprecated true ; dcterms:isReplacedBy :y .\n:y owl:deprecated true .",
    ),
    "untitled-scheme": (":x a skos:ConceptScheme .", ':x a skos:ConceptScheme ; skos:prefLabel "X"@en .'),
    "undocumented-concept": (X + concept("a", NOTED) + concept("b", NOTED), X + A + concept("b", NOTED)),
    "sparse-documentation": (
        ":x a skos:ConceptScheme .\n" + concept("a", "", ":x"),
        ":x a skos:ConceptScheme .\n" + concept("a", NOTED, ":x"),
    ),
    "class-clash": (
        ":a skos:broader :x .\n:x a skos:ConceptScheme .",
        ":a skos:inScheme :x . :x a skos:ConceptScheme .",
    ),
    "link-as-string": (':x skos:broader "https://example.org/v/a" .', ":x skos:broader :a ."),
    "dangling-reference": (":a skos:related :x .", ":a skos:related <https://other.example/x> ; rdfs:seeAlso :x ."),
    "link-to-deprecated": (
        ":x rdaw:P10256 :a . :a owl:deprecated true .",
        ":a skos:broader :x ; owl:deprecated true .",
    ),
    "non-http-iri": ("<urn:x> a skos:Concept .", ":x skos:exactMatch <urn:y> ."),
    "nothing-to-check": (":x foaf:knows :y .", X),
}
RDA = {
    "core-type-of-thema": (
        CORE.replace('frsad:P3001 "t" ;', ""),
        CORE.replace('frsad:P3001 "t"', "a :Topic") + ":Topic rdfs:subClassOf skos:Concept .",
    ),
    "core-preferred-nomen": (CORE.replace("prefLabel", "altLabel"), CORE + ':p rdaa:P50111 "Not a subject" .'),
    "core-scheme": (
        CORE.replace("skos:inScheme :s ;", ""),
        CORE.replace("skos:inScheme :s", "frsad:P2003 [ frsad:P3004 :s ]"),
    ),
    "core-identifier": (
        ':x rdaa:P50111 "P" .\n:w rdaw:P10256 :x .',
        CORE.replace('skos:notation "1"', "frsad:P2003 [ frsad:P3003 frsadx:Identifier ]"),
    ),
}
ONTOLOGY = {
    "term-without-label": (":x a owl:Class .", ':x a owl:Class ; rdfs:label "X" .'),
    "term-without-definition": (":x a rdf:Property .", ':x a rdf:Property ; rdfs:comment "X" .'),
    "undefined-term": (":a rdfs:subClassOf :x .", ":a rdfs:subClassOf :x, foaf:Agent . :x a owl:Class ."),
    "designator-domain": (
        DESIGNATOR + "rdfs:domain rdac:C10006 .",
        DESIGNATOR + "rdfs:domain :Serial . :Serial rdfs:subClassOf rdac:C10001 .",
    ),
    "designator-range": (
        DESIGNATOR + "rdfs:range rdac:C10004 .",
        ":x rdfs:subPropertyOf rdaa:P50111 ; rdfs:range rdac:C10012 .",
    ),
    "wider-than-parent": (
        ":x rdfs:subPropertyOf rdawo:P10325 ; rdfs:range rdac:C10002 .",
        ":x rdfs:subPropertyOf rdawo:P10319 ; rdfs:range rdac:C10004 .",
    ),
    "two-way-aboutness": (DESIGNATOR + "owl:inverseOf :x .", DESIGNATOR + "owl:inverseOf :y ."),
    "nomen-subclass": (":x rdfs:subClassOf skosxl:Label .", ":x rdfs:subClassOf skos:Concept ."),
    "axiom-cycle": (
        ":x rdfs:subClassOf rdac:C10001 .\nrdac:C10013 rdfs:subClassOf :x .",
        ":x rdfs:subClassOf rdac:C10001, :x .",
    ),
}
CASES = {
    rule: (profile, *pair)
    for profile, cases in (("frsad", FRSAD), ("rda", RDA), ("ontology", ONTOLOGY))
    for rule, pair in cases.items()
}
# These rules judge the input as a whole, or their cases would change what another case means.
ALONE = (
    *("nothing-to-check", "missing-preferred-label", "dangling-reference", "repeated-identifier"),
    *("ends-disagree", "one-sided-link", "non-http-iri", "axiom-cycle"),
)


def runs(rules):
    """Parameters: the rules in groups whose cases can share one run, and for the sweep each rule by itself."""
    groups = {}
    for rule in rules:
        groups.setdefault(rule if rule in ALONE else f"{CASES[rule][0]} profile", []).append(rule)
    together = [pytest.param(group, id=name) for name, group in groups.items()]
    return together + [pytest.param([rule], id=rule, marks=pytest.mark.sweep) for rule in rules if rule not in ALONE]


def found_apart(rules, texts, **options):
    """For each rule, its findings in the Turtle text at the same place. One run checks them all.

    Each text gets a file and a namespace of its own, both named by its number.
    """
    files = [f"{number}.ttl" for number in range(len(texts))]
    for number, text in enumerate(texts):
        Path(files[number]).write_text(text.replace(EX, f"{EX}{number}/"), encoding="utf-8")
    own = [EX] if len(files) > 1 else []  # or a small case could pass for another publisher's
    findings = frsad.validate(files, profile=CASES[rules[0]][0], own=own, **options).findings
    return [
        [f for f in findings if f.rule == rule and f.file in (file, None)]
        for rule, file in zip(rules, files, strict=True)
    ]


def as_records(body):
    """With a date on each resource that it describes, as real records have. Only that survives inference as a sign."""
    subjects = sorted({s for s, _, _ in triples(body) if s[0] == "<" and "rdaregistry" not in s})
    return body + "".join(f'\n{subject} dcterms:created "2020" .' for subject in subjects)
