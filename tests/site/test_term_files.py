"""What programs get from a site."""

import re
from pathlib import Path

import pyoxigraph
import pytest
import rdflib
from rdflib import SKOS, URIRef
from rdflib.compare import isomorphic

from sites import Page, publish
from support import CASES, EX, HEADER, graph_of, triples


def plain_labels(file):
    found = graph_of(file.read_text(encoding="utf-8"))
    return {t for t in found if re.fullmatch(rf"<{SKOS}(pref|alt|hidden)Label>", t[1])}


def test_the_four_files_hold_the_same_graph_with_nomens_and_blank_nodes(site):
    own = """:a a skos:Concept ; skosxl:prefLabel :n ; skos:broader :b ; skos:changeNote [ rdf:value "</script>"@en ] ;
             skos:definition :d . :d rdf:value "D" . :n skosxl:literalForm "A"@en ; frsadx:partList ( "x" "y" ) ."""
    rest = ":b a skos:Concept ."
    folder = site(own + rest)
    expected = rdflib.Graph().parse(data=HEADER + own + ':a skos:prefLabel "A"@en .')
    page = Page(folder / "a.html")
    files = [attributes["href"] for _, attributes in page.tags if attributes.get("rel") == "alternate"]
    assert files == ["a.ttl", "a.jsonld", "a.rdf", "a.nt"]
    assert all(isomorphic(rdflib.Graph().parse(folder / file), expected) for file in files)
    whole = rdflib.Graph().parse(data=HEADER + own + rest)
    assert all(isomorphic(rdflib.Graph().parse(folder / f"index{file[1:]}"), whole) for file in files)


def test_a_page_embeds_what_the_term_is_and_leaves_the_record_to_its_files(site):
    summary = ':a a skos:Concept ; skos:prefLabel "A"@en ; skos:definition "</script>"@en .'
    rest = ':a dc:date "1" ; skos:broader :b ; skos:hiddenLabel "C" ; skosxl:prefLabel [ skosxl:literalForm "A"@en ] .'
    embedded = re.search(r'ld\+json">(.*?)</script>', Page(site(summary + rest) / "a.html").source)[1]
    assert isomorphic(
        rdflib.Graph().parse(data=embedded, format="json-ld"), rdflib.Graph().parse(data=HEADER + summary)
    )


@pytest.mark.parametrize(
    "statements",
    [
        ':p "plain", "en"@en, "GB"@en-GB, "a & <b>\\n  c", "d & e"@en, "f & g"@fr, "2020"^^xsd:gYear, "", ""@en',
        ':p [], [ a :T ], [ a :T, :U ; :q [ :r "deep" ] ], ( ), ( "x"@en [ :q "y" ] :b ( "z" ( ) ) )',
        ":p ( " + " ".join(f'"{number}"' for number in range(120)) + " )",
        ":p " + "[ :q " * 30 + '"end"' + " ]" * 30,
        ":p _:shared ; :q _:shared . _:shared :r _:ring . _:ring :r _:other . _:other :r _:ring",
        ':p [ rdf:first "x" ; rdf:rest rdf:nil ; :q "more" ], [ rdf:first "y" ]',
        f'a [ :q "anonymous" ], rdf:Description, rdf:li, <{EX}2>, <urn:x:T> ; :p [ a rdf:Description ], [ a "text" ]',
        ':p ( <skos:notACurie> ), [ :q <skos:norThis> ; :r "x"@en, "y" ]',
        '<https://far.example/p> [ <https://far.example/q> "x" ; a <https://far.example/T> ]',
    ],
    ids=["strings", "nested", "long list", "deep", "shared", "broken lists", "odd types", "like curies", "no prefix"],
)
def test_rdflib_and_oxigraph_read_the_same_graph_from_every_file(site, statements):
    data = f':a a skos:Concept ; skos:prefLabel "A"@en ; {statements} .'
    folder = site(data)
    expected = canonical(f"{HEADER}{data}".encode(), "ttl")
    for file in [*folder.glob("a.*"), *folder.glob("index.*")]:
        if file.suffix != ".html":
            assert canonical(file.read_bytes(), file.suffix[1:]) == expected, file.name
            assert canonical(rdflib.Graph().parse(file).serialize(format="nt").encode(), "nt") == expected, file.name


def canonical(content, extension):
    dataset = pyoxigraph.Dataset(pyoxigraph.parse(content, pyoxigraph.RdfFormat.from_extension(extension)))
    dataset.canonicalize(pyoxigraph.CanonicalizationAlgorithm.UNSTABLE)
    return set(dataset)


def test_a_term_with_only_xl_labels_has_a_plain_one(tmp_path):
    folder = publish(tmp_path / "site", CASES / "site" / "xl-only.ttl")
    assert plain_labels(folder / "c.nt") == triples(':c skos:prefLabel "Cats"@en .')


@pytest.mark.parametrize(
    ("names", "labels"),
    [
        (
            'skosxl:prefLabel [ skosxl:literalForm "A"@en ] ; skosxl:altLabel [ skosxl:literalForm "B"@en ] ;'
            'skosxl:hiddenLabel [ skosxl:literalForm "C" ]',
            'skos:prefLabel "A"@en ; skos:altLabel "B"@en ; skos:hiddenLabel "C"',
        ),
        (
            'madsrdf:authoritativeLabel "A"@en ; madsrdf:hasVariant [ madsrdf:variantLabel "B"@en ]',
            'skos:prefLabel "A"@en ; skos:altLabel "B"@en',
        ),
        (
            'frsadx:hasPreferredNomen [ lrmer:E9A2 "A"@en ; frsad:P3012 "children" ], [ lrmer:E9A2 "B"@en ]',
            'skos:prefLabel "B"@en ; skos:altLabel "A"@en',
        ),
        ('skos:prefLabel "A"@en ; skosxl:altLabel [ skosxl:literalForm "A"@en ]', 'skos:prefLabel "A"@en'),
        ('rdaa:P50117 "Austen" ; rdaa:P50291 "A"', 'skos:prefLabel "Austen"'),
        ('a rdac:C10001 ; dcterms:title "Emma"@en', 'skos:prefLabel "Emma"@en'),
    ],
)
def test_any_name_gives_its_plain_label(site, names, labels):
    assert plain_labels(site(f":a {names} .") / "a.nt") == triples(f":a {labels} .")


def test_in_a_hash_namespace_the_one_document_has_the_plain_labels(site):
    folder = site(f'<{EX}doc#a> a skos:Concept ; skosxl:prefLabel [ skosxl:literalForm "A" ] .')
    assert plain_labels(folder / "index.nt") == triples(f'<{EX}doc#a> skos:prefLabel "A" .')


@pytest.mark.parametrize("file", ["lc-names-100.mrc", "CornellFOLIOExemplars_Bibs.mrc", "mixed/ddc21en-003.5.xml"])
def test_every_term_from_marc_has_a_preferred_label(corpus, tmp_path, file):
    Path("kinds").mkdir()
    Path("kinds/term.html").write_text("{{ page.kind }}")
    options = ["--formats", "nt", "--templates", "kinds", *["--namespace", EX] * ("lc-" not in file)]
    folder = publish(tmp_path / "site", corpus / "marc" / file, *options)
    terms = [page for page in folder.rglob("*.html") if not page.read_text().startswith(("<", "nomen"))]
    assert terms
    assert [page for page in terms if f"<{SKOS.prefLabel}>" not in page.with_suffix(".nt").read_text()] == []


def test_a_schemes_download_holds_its_terms_and_no_others(site):
    folder = site("""
        :s a skos:ConceptScheme ; skos:hasTopConcept :a . :b skos:broader :a . :a a skos:Concept .
        :b skosxl:prefLabel :n . :n skosxl:literalForm "B" . :t a skos:ConceptScheme . :c skos:inScheme :t .
    """)
    for extension in ("ttl", "jsonld", "rdf", "nt"):
        graph = rdflib.Graph().parse(folder / f"s.{extension}")
        assert set(graph.subjects()) == {URIRef(EX + name) for name in "sabn"}
        assert str(graph.value(URIRef(EX + "b"), SKOS.prefLabel)) == "B"


def test_an_ontologys_download_holds_what_it_defines(site):
    folder = site(":o a owl:Ontology . :A a owl:Class ; rdfs:isDefinedBy :o . :B a owl:Class .")
    assert set(rdflib.Graph().parse(folder / "o.ttl").subjects()) == {URIRef(EX + "o"), URIRef(EX + "A")}


def test_iris_with_a_query_get_a_warning(frsad, turtle):
    outcome = frsad("publish", CASES / "site" / "query.ttl", "-o", "site")
    assert "2 IRIs with a query, such as https://example.org/vocab/?tema=1, cannot resolve on a static" in outcome.err
    other = turtle(f"<{EX}index.php?id=1> a skos:Concept . <{EX}doc#why?> a skos:Concept .")
    assert "1 IRI with a query" in frsad("publish", other, "-o", "other").err


@pytest.mark.parametrize("kind", ["skos:ConceptScheme", "owl:Ontology"])
def test_the_title_is_the_vocabularys_even_where_its_namespace_names_something_else(site, tmp_path, kind):
    assert (
        "<title>Catalysis thesaurus<"
        in Page(publish(tmp_path / "case", CASES / "site" / "described-root.ttl") / "index.html").source
    )
    folder = site(f': foaf:name "Library" . :v a {kind} ; dcterms:title "Terms" . :A a owl:Class .')
    assert "<title>Terms<" in Page(folder / "index.html").source
