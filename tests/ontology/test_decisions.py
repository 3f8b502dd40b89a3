"""The eight decisions of docs/model.md, on both engines."""

from support import ENGINES, local, triples


def rules(found):
    return sorted(finding["rule"] for finding in found if finding["severity"] != "info")


@ENGINES
def test_1_an_analysis_is_about_the_novel_and_never_the_reverse(inferred, engine):
    graph = inferred(":analysis rdaw:P10140 :novel .", "--engine", engine)
    assert graph >= triples("""
        :analysis rdaw:P10100 :novel ; rdaw:P10230 :novel ; rdaw:P10256 :novel ; rdaw:P10257 :novel ;
            rdaw:P10324 :novel ; frsad:P2001 :novel .
        :novel frsad:P2002 :analysis ; rdaw:P10230 :analysis .""")
    assert not graph & triples(":novel frsad:P2001 :analysis ; rdaw:P10256 :analysis . :analysis frsad:P2002 :novel .")


def test_1_the_reciprocal_and_the_twins_run_the_same_way(inferred):
    graph = inferred(":n1 rdaw:P10121 :a1 . :a2 rdawo:P10140 :n2 . :n3 rdawo:P10121 :a3 . :x rdaw:P10230 :y .")
    subjects = {triple for triple in graph if triple[1].endswith("/P2001>")}
    assert subjects == triples(":a1 frsad:P2001 :n1 . :a2 frsad:P2001 :n2 . :a3 frsad:P2001 :n3 .")


@ENGINES
def test_2_a_subject_or_a_name_may_be_a_string(inferred, findings, engine):
    data = ':w rdaw:P10256 "Cosmology" ; rdaw:P10223 "A title" . :p rdaa:P50117 "Austen, Jane" .'
    graph = inferred(data, "--engine", engine)
    assert graph >= triples(':w frsad:P2001 "Cosmology" . :p frsad:P2003 "Austen, Jane" .')
    assert not any(subject.startswith('"') for subject, _, _ in graph)
    assert [(f["rule"], f["severity"]) for f in findings(data, "--engine", engine)] == [("subject-as-string", "info")]


@ENGINES
def test_3_plain_skos_is_first_class(inferred, findings, engine):
    assert findings(':a a skos:Concept ; skos:prefLabel "Iron"@en .', "--engine", engine) == []
    graph = inferred(':a a skos:Concept ; skosxl:prefLabel :n . :n skosxl:literalForm "Iron"@en .', "--engine", engine)
    assert graph >= triples(':a a frsad:C1001 ; skos:prefLabel "Iron"@en ; frsad:P2003 :n . :n a frsad:C1002 .')


@ENGINES
def test_4_inference_neither_hides_nor_invents_faults(findings, engine):
    found = findings(
        """:expression a rdac:C10006 ; rdaw:P10256 <https://other.example/topic> .
           :work rdaw:P10256 :missing .
           :old a skos:Concept ; owl:deprecated true .""",
        "--engine",
        engine,
    )
    assert [(f["rule"], local(f["focus"])) for f in found] == [
        ("subject-of-non-work", "expression"),
        ("dangling-reference", "missing"),
    ]


@ENGINES
def test_5_ambiguity_is_judged_within_one_scheme_and_language(findings, engine):
    found = findings(
        """:a a skos:Concept ; skos:inScheme :s ; skos:prefLabel "Mercury"@en .
           :b a skos:Concept ; skos:inScheme :s ; skos:prefLabel "Mercury"@en .
           :other-language a skos:Concept ; skos:inScheme :s ; skos:prefLabel "Mercury"@de .
           :other-scheme a skos:Concept ; skos:inScheme :t ; skos:prefLabel "Mercury"@en .
           :no-scheme a skos:Concept ; skos:prefLabel "Mercury"@en .
           :nor-this a skos:Concept ; skos:prefLabel "Mercury"@en .
           :c a skos:Concept ; skos:inScheme :s ; skos:prefLabel "Other"@en ; skos:notation "1.9" .
           :d a skos:Concept ; skos:inScheme :s ; skos:prefLabel "Other"@en ; skos:notation "2.9" .""",
        "--engine",
        engine,
        rule="ambiguous-nomen",
    )
    assert [(f["severity"], f["message"]) for f in found] == [
        ("warning", '"Mercury"@en names both “Mercury” (:a) and “Mercury” (:b) in one scheme'),
        ("warning", '"Mercury"@en names both “Mercury” (:no-scheme) and “Mercury” (:nor-this) in one scheme'),
    ]


@ENGINES
def test_6_a_work_can_be_about_a_name(inferred, findings, engine):
    data = ':w rdaw:P10323 :n . :n a skosxl:Label ; skosxl:literalForm "Jane"@en .'
    assert inferred(data, "--engine", engine) >= triples(":n a frsad:C1001, frsad:C1002 .")
    assert findings(data, "--engine", engine) == []


@ENGINES
def test_7_only_the_generic_hierarchy_is_transitive_as_itself(inferred, engine):
    graph = inferred(
        """:parrots isothes:broaderGeneric :birds . :birds isothes:broaderGeneric :animals .
           :beak isothes:broaderPartitive :head . :head isothes:broaderPartitive :parrots .
           :polly isothes:broaderInstantial :parrots . :a skos:broader :b . :b skos:broader :c .""",
        "--engine",
        engine,
    )
    assert graph >= triples(""":parrots isothes:broaderGeneric :animals . :beak skos:broaderTransitive :animals .
                               :polly skos:broaderTransitive :birds . :a skos:broaderTransitive :c .""")
    assert not graph & triples(""":beak isothes:broaderPartitive :parrots ; skos:broader :parrots .
        :head isothes:broaderGeneric :birds . :polly isothes:broaderInstantial :birds . :a skos:broader :c .""")


@ENGINES
def test_8_nomen_equivalence_is_not_materialised(inferred, engine):
    graph = inferred(":iron frsad:P2003 :en, :sl . :a lrmer:R15 :b . :b lrmer:R15 :c .", "--engine", engine)
    equivalences = {triple for triple in graph if triple[1].endswith("/R15>")}
    assert equivalences == triples(":a lrmer:R15 :b . :b lrmer:R15 :a, :c . :c lrmer:R15 :b .")


def test_citation_genre_and_the_2014_designators_imply_no_subject(inferred):
    graph = inferred("""
        :a frsadx:cites :b ; frsadx:citationOfWork "x" ; rdaw:P10004 :novels . :c frsadx:isCitedIn :d .
        :e rdae:P20136 :f . :g rdam:P30032 :h . :i rdau:P60805 :j .""")
    assert graph >= triples(":b frsadx:isCitedIn :a . :e rdae:P20072 :f .")
    assert not [triple for triple in graph if triple[1].endswith("/P2001>")]


def test_frbr_frad_and_lrm_data_is_understood(inferred):
    graph = inferred(
        ":a frbrer:P2023 :b . :c lrmer:R12 :d . :e frad:P2015 :f . :g frbrer:P2034 :h . :n lrmer:E9A3 :s ."
    )
    assert graph >= triples(""":a frsad:P2001 :b . :c frsad:P2001 :d . :e frsad:P2003 :f . :f a frsad:C1002 .
                               :h frsad:P2001 :g . :n frsad:P3004 :s .""")


def test_each_association_has_its_reciprocal_and_is_a_related_link(inferred):
    pairs = [
        "hasEffect",
        "hasCause",
        "hasAgent",
        "isAgentOf",
        "hasProduct",
        "isProductOf",
        "hasTarget",
        "isTargetOf",
        "hasProperty",
        "isPropertyOf",
        "hasCounterAgent",
        "isCounterAgentOf",
        "hasComponent",
        "isComponentOf",
        "isRawMaterialOf",
        "hasRawMaterial",
        "hasActionProperty",
        "isActionPropertyOf",
        "studies",
        "isStudiedBy",
    ]
    graph = inferred(" ".join(f":{name} frsadx:{name} :x ." for name in pairs[::2]))
    for name, reciprocal in zip(pairs[::2], pairs[1::2], strict=True):
        assert graph >= triples(f":x frsadx:{reciprocal} :{name} ; skos:related :{name} .")


def test_a_nomen_may_have_one_value_for_language_and_script(findings):
    assert rules(findings(':n a frsad:C1002 ; rdan:P80068 "x" ; frsad:P3007 "Thai" ; frsad:P3008 "Thai" .')) == []


def test_a_scheme_that_declares_an_attribute_is_not_taken_for_a_nomen(findings):
    assert rules(findings(':s a skos:ConceptScheme ; dcterms:title "S" ; frsad:P3007 "en" .')) == []
