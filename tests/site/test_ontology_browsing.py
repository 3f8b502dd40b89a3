"""The sites of real ontologies, in Chromium. What they should show is read from their files with rdflib."""

import pytest
import rdflib
from playwright.sync_api import expect
from rdflib import OWL, PROV, RDF, RDFS, SKOS

pytestmark = pytest.mark.slow

BF = rdflib.Namespace("http://id.loc.gov/ontologies/bibframe/")
MADS = rdflib.Namespace("http://www.loc.gov/mads/rdf/v1#")


@pytest.fixture(scope="module")
def bibframe(corpus):
    return rdflib.Graph().parse(corpus / "ontologies" / "bibframe.rdf")


@pytest.fixture
def open_page(visit, real_site):
    return lambda name, path, **options: visit((real_site(name) / path).as_uri(), **options)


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
