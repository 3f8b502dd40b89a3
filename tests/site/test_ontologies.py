"""The site of an ontology."""

import re

import pytest

from sites import Page, publish
from support import CASES

ELEMENTS = """
    :reviews a rdf:Property ; rdfs:label "reviews" ; skos:definition "Judges briefly." ;
        rdfs:subPropertyOf rdaw:P10178 .
    :reviewedIn owl:inverseOf :reviews ; rdfs:domain :Book .
    :Book a owl:Class ; rdfs:subClassOf skos:Concept, [ owl:onProperty :reviewedIn ; owl:maxCardinality 3 ],
        [ owl:onProperty [ owl:inverseOf :reviews ] ;
          owl:someValuesFrom [ owl:unionOf ( :Book [ owl:complementOf :Book ] ) ] ] .
    :BookShape sh:targetClass :Book ; rdfs:comment "A book needs a title." .
"""


def test_a_property_page_has_its_whole_chain_with_inferences_marked(site):
    text = Page(site(ELEMENTS) / "reviews.html").text
    assert "Domain work rdac:C10001 inferred" in text
    assert "Book :Book inferred Inverse reviewedIn :reviewedIn inferred" in text
    assert "Sub-property of is review of work rdaw:P10178" in text
    assert "has subject rdaw:P10256" in text


def test_it_reaches_the_model_and_its_shapes_where_it_uses_the_model(site):
    text = Page(site(ELEMENTS + ":topic rdfs:subPropertyOf frsad:P2001 .") / "reviews.html").text
    assert "has as subject frsad:P2001" in text
    assert "subject-as-string" in text.partition("Shapes that apply")[2]


def ours_in(folder):
    ours = r"frsadx?:|w3id.org/frsad|/fr/frsad|Shapes that apply|\b[Tt]hemas?\b|[Nn]omens?\b(?!\")"
    return {(page.name, word) for page in folder.rglob("*.html") for word in re.findall(ours, page.read_text("utf-8"))}


@pytest.mark.parametrize(
    "axioms",
    [
        (CASES / "site" / "leak.ttl").read_text(),
        ":name rdfs:subPropertyOf skos:prefLabel, skosxl:altLabel . :Term rdfs:subClassOf skosxl:Label .",
        ":about rdfs:subPropertyOf rdaw:P10256, dcterms:subject . :o a owl:Ontology ; dcterms:subject :about .",
        ':A a owl:Class ; skosxl:prefLabel :n . :n skosxl:literalForm "A" .',
    ],
)
def test_someone_elses_ontology_shows_nothing_of_ours(site, axioms):
    assert ours_in(site(axioms, "--formats", "html")) == set()


@pytest.mark.parametrize("file", ["bibframe.rdf", "mads.rdf", "skos.rdf"])
def test_nor_does_one_that_the_bundled_ontology_is_aligned_with(corpus, tmp_path, file):
    assert ours_in(publish(tmp_path / "site", corpus / "ontologies" / file, "--formats", "html")) == set()


@pytest.mark.parametrize(
    "axioms", [":p owl:equivalentProperty :q", ":p rdfs:subPropertyOf :p, :q . :q rdfs:subPropertyOf :p"]
)
def test_an_equivalent_is_neither_above_nor_below(site, axioms):
    text = Page(site(f":p a rdf:Property . :q a rdf:Property . {axioms} .") / "p.html").text
    assert ("Equivalent to q :q" in text, "Sub-propert" in text) == (True, False)


def test_a_class_page_has_its_restrictions_in_words_and_its_shapes(site):
    text = Page(site(ELEMENTS) / "Book.html").text
    assert "reviewedIn: at most 3" in text
    assert "(the inverse of reviews): some (Book or (not Book))" in text
    assert "BookShape A book needs a title." in text
