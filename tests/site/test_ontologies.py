"""The site of an ontology."""

import re
import shutil

import pytest

from sites import Page, branches, listed, publish, unreachable_and_broken
from support import CASES, ENGINES, EX

pytestmark = pytest.mark.slow

KINDS = ("owl:Class", "rdf:Property")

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
    assert "Range Book :Book inferred and Res lrmer:E1 inferred Inverse reviewedIn :reviewedIn inferred" in text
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


def test_classes_and_properties_have_trees_and_a_cycle_hides_nothing(site):
    folder = site("""
        :A a owl:Class . :B rdfs:subClassOf :A . :C rdfs:subClassOf :B, [ owl:onProperty :p ; owl:minCardinality 1 ] .
        :p a rdf:Property . :q rdfs:subPropertyOf :p . :r rdfs:subPropertyOf skos:note .
    """)
    assert branches(folder, "index.html") == [[("A", [("B", ["C"])])], [("p", ["q"]), "r"]]
    ring = site(":A rdfs:subClassOf :B . :B rdfs:subClassOf :C . :C rdfs:subClassOf :A .")
    assert unreachable_and_broken(ring) == ([], [])


def test_twins_fold_under_their_element(site):
    twins = "".join(
        f'<{EX}{form}/{name}> rdfs:label "{name}" ; rdfs:subPropertyOf :{name} .'
        f"<{EX}{form}/q> rdfs:subPropertyOf <{EX}{form}/p> ."
        for form in ("object", "datatype")
        for name in "pq"
    )
    folder = site(':p a rdf:Property ; rdfs:label "p" . :q rdfs:subPropertyOf :p ; rdfs:label "q" .' + twins)
    assert branches(folder, "index.html") == [[("p", [("q", ["datatype/q", "object/q"]), "datatype/p", "object/p"])]]
    assert "Sub-properties q :q Object and datatype forms p datatype/p p object/p" in Page(folder / "p.html").text
    assert listed(folder / "_site/a-z/en/index.html", "entries") == ["p :p"]
    assert unreachable_and_broken(folder) == ([], [])


@pytest.mark.parametrize("start", [EX, EX + "doc#"])
def test_a_front_page_does_not_grow_with_the_ontology(site, start):
    def page(size):
        terms = "".join(
            f'<{start}{kind[4:]}{n}> a {kind} ; rdfs:comment "Words" .' for n in range(size) for kind in KINDS
        )
        folder = site(terms + f"<{start[:-1]}> a owl:Ontology .", "--formats", "html")
        assert unreachable_and_broken(folder) == ([], [])
        tags = Page(folder / "index.html").tags
        shutil.rmtree(folder)  # or the next build would link to its changes
        return len(tags)

    assert page(40) == page(240)


def test_terms_that_the_publisher_wants_last_have_a_page_of_their_own(frsad, site):
    folder = site(":A a owl:Class . :B a owl:Class . :C rdfs:subClassOf :B . :z a rdf:Property .", "--last", ":A")
    front = Page(folder / "index.html")
    [href] = [href for href, text in front.anchors if text == "Auxiliary terms"]
    assert ("A.html" in front.references, "../../A.html" in Page(folder / href).references) == (False, True)
    assert "Classes 2 Property 1" in front.text
    assert "--last names :D, which is not a term" in frsad("publish", "data.ttl", "-o", "other", "--last", ":D").err


def test_a_class_has_each_property_once_under_the_nearest_class_that_names_it(site):
    folder = site("""
        :A a owl:Class . :B rdfs:subClassOf :A . :C a owl:Class . :D owl:equivalentClass :B .
        :both rdfs:domain :A, :C . :either rdfs:domain [ owl:unionOf ( :A :B ) ] ; rdfs:range :C ; rdfs:comment "Or." .
        :below rdfs:subPropertyOf :either . :back owl:inverseOf :into . :into rdfs:range :A .
        :hint a rdf:Property ; schema:domainIncludes :D, :C ; schema:rangeIncludes :A, :C .
        :any rdfs:domain owl:Thing .
    """)
    assert Page(folder / "B.html").text.partition(" Properties ")[2].partition(" Download")[0] == (
        "Property Range Definition below :below C either :either C Or. "
        "Inherited from D :D Property Range Definition hint :hint A or C "
        "Inherited from A :A Property Range Definition back :back both :both Domain A and C "
        "Properties for any class 2 Properties that point to it "
        "Inherited from A :A Property Domain Definition hint :hint C or D into :into"
    )


def test_very_many_properties_get_pages_that_the_sub_classes_share(site):
    properties = "".join(f":p{n:03} rdfs:domain :A ." for n in range(200))
    folder = site(":A a owl:Class . :B rdfs:subClassOf :A ." + properties, "--formats", "html")
    [href] = {href for name in "AB" for href, text in Page(folder / f"{name}.html").anchors if text == "All 200"}
    assert (Page(folder / "B.html").text.count(":p"), Page(folder / href).text.count(":p")) == (30, 200)
    assert unreachable_and_broken(folder) == ([], [])


def test_the_empty_prefix_gives_way_to_the_one_that_the_ontology_prefers(site):
    body = f'<{EX}> a owl:Ontology ; <http://purl.org/vocab/vann/preferredNamespacePrefix> "ex" .'
    folder = site(body + ":A a owl:Class . :B rdfs:subClassOf :A . :C a owl:Class .", "--last", ":C")
    assert "Sub-class of A ex:A" in Page(folder / "B.html").text


@ENGINES
def test_a_definition_under_any_sub_property_counts_in_validation(findings, engine):
    data = """
        :meaning rdfs:subPropertyOf skos:definition .
        :A a owl:Class ; :meaning "A" . :B a owl:Class ; <http://www.w3.org/ns/prov#definition> "B" .
        :C a owl:Class ; skos:example "C" .
    """
    found = findings(data, "--profile", "ontology", "--engine", engine)
    assert [each["message"] for each in found if each["rule"] == "term-without-definition"] == [":C has no definition"]
