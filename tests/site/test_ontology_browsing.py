"""The sites of real ontologies, in Chromium. What they should show is read from their files with rdflib."""

import re

import pytest
import rdflib
from playwright.sync_api import expect
from rdflib import OWL, PROV, RDF, RDFS, SKOS

from sites import assert_accessible, publish
from support import CASES

pytestmark = pytest.mark.slow

BF = rdflib.Namespace("http://id.loc.gov/ontologies/bibframe/")
MADS = rdflib.Namespace("http://www.loc.gov/mads/rdf/v1#")


@pytest.fixture(scope="module")
def bibframe(corpus):
    return rdflib.Graph().parse(corpus / "ontologies" / "bibframe.rdf")


def local_names(table):
    return {curie.partition(":")[2] for curie in table.locator("tbody th code").all_text_contents()}


def naming(graph, predicate, name):
    """The properties that have a class as their domain or range, alone or in a union."""
    path = predicate / ((OWL.unionOf / (RDF.rest * "*") / RDF.first) * "?")
    return {graph.compute_qname(found)[2] for found in graph.subjects(path, name)}


@pytest.mark.parametrize(("name", "parent"), [("Text", "Work"), ("Print", "Instance")])
def test_a_bibframe_class_has_its_parents_properties(open_page, bibframe, name, parent):
    page = open_page("bibframe", f"{name}.html")
    for section, predicate in ((".outgoing", RDFS.domain), (".incoming", RDFS.range)):
        table = page.locator(f"{section} h3:has(code:text-is('bf:{parent}')) + table")
        assert local_names(table) >= naming(bibframe, predicate, BF[parent]) > set()


def test_a_property_has_its_range_and_definition_and_those_without_a_domain_are_one_click_away(open_page, bibframe):
    page = open_page("bibframe", "Text.html")
    row = page.locator(".outgoing tr:has(th code:text-is('bf:hasInstance'))")
    expect(row.locator("td")).to_have_text(["Instance", bibframe.value(BF.hasInstance, SKOS.definition)])
    page.get_by_role("link", name="Properties for any class").click()
    expect(page.locator("h1")).to_have_text("Properties for any class")
    assert {"title", "note", "hasInstance"} & local_names(page) == {"title", "note"}


def test_prov_o_has_its_title_prefix_and_definitions(open_page, corpus):
    graph = rdflib.Graph().parse(corpus / "ontologies" / "prov-o.ttl")
    page = open_page("prov", "index.html")
    expect(page.locator("h1")).to_have_text("W3C PROVenance Interchange Ontology (PROV-O)")
    expect(page.locator(".tree code").first).to_contain_text("prov:")
    for name in ("Activity", "Agent"):
        definition = open_page("prov", f"{name}.html").locator(".about dd").first
        expect(definition).to_have_text(graph.value(PROV[name], PROV.definition))


def test_a_mads_authority_has_the_properties_whose_domain_is_a_union(open_page, corpus):
    expected = naming(rdflib.Graph().parse(corpus / "ontologies" / "mads.rdf"), RDFS.domain, MADS.Authority)
    found = local_names(open_page("mads", "Authority.html").locator(".outgoing h2 + table"))
    assert len(expected) == 12
    assert found >= expected


def test_bibframes_core_classes_come_first(open_page, bibframe):
    core = rdflib.URIRef("http://bibframe.org/model-abstract/coreClass")
    expected = {name.removeprefix(BF) for name in bibframe.objects(None, core)}
    page = open_page("bibframe", "index.html")
    assert local_names(page.locator(".main-classes")) == expected == {"Work", "Instance", "Item"}
    assert set(page.locator(".tree").first.locator("a").all_text_contents()[:3]) == expected
    expect(page.locator(".classes li:has(> p a:text-is('Item'), > p bdi:text-is('Item')) li")).to_contain_text(
        ["Instance"]
    )


def test_prov_o_has_one_count_of_each_thing_and_a_diagram_of_its_starting_point(open_page):
    """The Recommendation's cross reference has 30 classes, and its figure 1 has these three."""
    page = open_page("prov", "index.html")
    assert re.findall(r"Classes\s+(\d+)", page.locator("main").inner_text()) == ["30"]
    expect(page.locator("main").get_by_text(re.compile(r"^All \d+$"))).to_have_count(0)
    assert set(page.locator(".classes p a").all_text_contents()) == {"Entity", "Activity", "Agent"}
    boxes = page.locator(".classes > ul").bounding_box()
    assert boxes["height"] == page.locator(".classes svg").bounding_box()["height"]
    for line in ("used Entity", "wasGeneratedBy Activity", "wasAttributedTo Agent", "actedOnBehalfOf Agent"):
        assert line in page.locator(".classes li li").evaluate_all(
            "lines => lines.map(line => [...line.querySelectorAll('.label')].map(label => label.textContent).join(' '))"
        )


def test_one_page_prints_the_whole_of_mads(open_page, corpus):
    graph = rdflib.Graph().parse(corpus / "ontologies" / "mads.rdf")
    kinds = (OWL.Class, OWL.ObjectProperty, OWL.SymmetricProperty, OWL.DatatypeProperty, OWL.AnnotationProperty)
    expected = {str(name) for kind in kinds for name in graph.subjects(RDF.type, kind) if name.startswith(MADS)}
    page = open_page("mads", "index.html")
    page.get_by_role("link", name="Everything on one page").click()
    page.emulate_media(media="print")
    expect(page.locator(".entry").last).to_be_visible()
    assert set(page.locator(".entry .iri:visible").all_text_contents()) == expected
    expect(page.locator(".entry").first).to_contain_text(graph.value(MADS.Authority, RDFS.comment))


@pytest.mark.parametrize(("name", "path"), [("prov", "index.html"), ("bibframe", "Text.html")])
def test_the_pages_are_accessible_on_a_phone(open_page, name, path):
    assert_accessible(open_page(name, path, viewport={"width": 375, "height": 800}))


def test_the_models_one_page_is_accessible_on_a_phone(visit, own_site):
    page = visit((own_site / "frsad" / "index.html").as_uri(), viewport={"width": 375, "height": 800})
    page.get_by_role("link", name="Everything on one page").click()
    expect(page.locator(".entry")).to_have_count(2 + 4 + 13)  # the report's classes, relationships and attributes
    assert_accessible(page)


def test_the_validators_terms_are_on_a_page_of_their_own(visit, own_site):
    page = visit((own_site / "index.html").as_uri())
    assert re.findall(r"Classes\s+(\d+)", page.locator("main").text_content()) == ["2"]  # nomen type and status
    names = ("Link stub", "Resource in own namespace")
    for name in names:
        expect(page.locator("main")).not_to_contain_text(name)
    page.get_by_role("link", name="Auxiliary terms").click()
    for name in names:
        expect(page.get_by_role("row", name=name).locator("td")).not_to_be_empty()


def test_changing_the_fragment_opens_that_term_or_says_that_there_is_none(open_page):
    page = open_page("prov", "index.html#Entitty")
    expect(page.get_by_role("alert")).to_have_text("This namespace has no term “Entitty”.")
    page.evaluate("location.hash = '<b>x</b>'")
    expect(page.get_by_role("alert")).to_have_text("This namespace has no term “<b>x</b>”.")
    page.evaluate("location.hash = 'Entity'")
    expect(page.locator("h1")).to_have_text("Entity")


def test_the_skip_link_does_not_open_a_term_called_main(visit, tmp_path):
    page = visit((publish(tmp_path / "site", CASES / "site" / "zoo.ttl", "--formats", "html") / "index.html").as_uri())
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(page.locator("main")).to_be_focused()
    expect(page).to_have_url(re.compile(r"index\.html$"))
    page.evaluate("location.hash = 'main'")
    expect(page.locator("h1")).to_have_text("main")
