"""OWL's forms, in words. Each reading follows the meaning that OWL 2's Direct Semantics gives the form."""

import pytest

from sites import Page, branches, publish
from support import CASES, HEADER

pytestmark = pytest.mark.slow

MORE = """
    @prefix : <http://example.org/zoo#> .
    :Keeper a owl:Class ; owl:hasKey ( :tag :age ), ( :main ) ; owl:disjointUnionOf ( :Day :Night ) ;
        owl:disjointWith :Plant ; rdfs:subClassOf [ owl:onProperty :eats ; owl:hasSelf true ] .
    :Plant owl:disjointWith :Keeper, :Animal .
    :Day a owl:Class ; rdfs:subClassOf [ owl:onProperty :eats ; owl:hasSelf true ] . :Night a owl:Class .
    :feeds a owl:ObjectProperty, owl:IrreflexiveProperty ; rdfs:domain :Keeper, [ owl:unionOf ( :Adult :Cow ) ] ;
        owl:propertyChainAxiom ( :main [ owl:inverseOf :eats ] ) .
    [] a owl:AllDisjointProperties ; owl:members ( :feeds :eats ) .
    :code a owl:DatatypeProperty ; rdfs:range [ owl:onDatatype xsd:string ;
        owl:withRestrictions ( [ xsd:maxLength 4 ] [ xsd:pattern "<b>+" ] [ xsd:totalDigits 2 ] ) ] .
    [] a owl:AllDifferent ; owl:distinctMembers ( :small :big ) . :small owl:differentFrom :big .
    [] owl:sourceIndividual :big ; owl:assertionProperty :age ; owl:targetValue 3 .
    [ owl:onProperty :tag ; owl:cardinality 1 ] rdfs:subClassOf :Café .
    [] a owl:Axiom ; owl:annotatedSource :Day ; owl:annotatedProperty rdfs:subClassOf ; rdfs:comment "At noon." ;
        owl:annotatedTarget [ owl:onProperty :eats ; owl:hasSelf true ] .
    :Calf rdfs:subClassOf :Old, :Size .
"""


@pytest.fixture(scope="module")
def zoo(tmp_path_factory):
    folder = tmp_path_factory.mktemp("zoo")
    (folder / "more.ttl").write_text(HEADER + MORE, encoding="utf-8")
    return publish(folder / "site", CASES / "site" / "zoo.ttl", folder / "more.ttl", "--formats", "html")


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("Adult", "Equivalent to Animal and (age: some (xsd:integer, at least 18))"),
        ("Herbivore", "eats: at least 1 Plant Comment Every herbivore eats."),
        ("Living", "Equivalent to Animal or Plant or Fungus Sub-classes Animal Fungus Plant"),
        ("Size", "Equivalent to one of small, big"),
        ("Animal", "Disjoint with Fungus Plant Identified by tag"),
        ("Plant", "Disjoint with Animal Fungus Keeper"),
        ("Keeper", "Exactly one of Day or Night"),
        ("Keeper", "tag and age"),
        ("Night", "Disjoint with Day"),
        ("Day", "eats: itself"),
        ("Day", "eats: itself Comment At noon."),
        ("Café", "Sub-classes tag: exactly 1"),
        ("feeds", "Domain Keeper :Keeper and (Adult or Cow) Characteristics It is irreflexive."),
        ("feeds", "Follows from main followed by (the inverse of eats) Disjoint with eats"),
        ("eats", "Inverse eaten by :eatenBy inferred Sub-properties"),
        ("age", "A resource has at most one value."),
        ("code", "Range xsd:string, length at most 4 and matching <b>+ and xsd:totalDigits 2"),
        ("big", "Different from small Does not hold age: 3"),
    ],
)
def test_an_axiom_is_in_words_and_is_shown_once(zoo, name, words):
    text = Page(zoo / f"{name}.html").text
    assert text.count(words) == 1, text
    for raw in ("owl:Restriction", "Functional", "union of", "has key", "disjoint with", "different from", "axiom"):
        assert raw not in text


def test_a_class_lies_under_a_union_that_has_it_and_under_the_parts_of_its_intersection(zoo):
    assert ("Living", [("Animal", ["Adult", ("Herbivore", ["Cow"])]), "Fungus", "Plant"]) in branches(
        zoo, "index.html"
    )[0]


def test_a_live_parent_comes_before_a_deprecated_one(zoo, site):
    text = Page(zoo / "Calf.html").text
    assert "Size Class Calf" in text
    assert "Sub-class of Size :Size Old :Old Deprecated" in text
    folder = site(":a a skos:Concept ; owl:deprecated true . :z a skos:Concept . :c skos:broader :a, :z .")
    assert all(words in Page(folder / "c.html").text for words in ("z a Deprecated Concept c", "Broader z a"))


def test_an_expression_that_holds_itself_or_a_broken_list_still_gets_its_page(site):
    folder = site(":A a owl:Class ; rdfs:subClassOf _:x ; owl:unionOf [ rdf:first :B ] . _:x owl:complementOf _:x .")
    assert all(words in Page(folder / "A.html").text for words in ("not (unnamed)", "union of first :B"))
