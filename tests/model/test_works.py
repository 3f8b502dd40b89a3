"""What is about a thema, how themas hang together, and data that cannot be meant."""

import pytest

pytestmark = pytest.mark.first_case_quick

CATS = ':cats a skos:Concept ; skos:prefLabel "Cats"@en .'


def titles(works):
    return sorted(work.label for work in works)


def test_works_are_found_in_every_vocabulary(opened, frsad):
    assert titles(opened("subjects.ttl").works_about("Cats")) == ["BF", "DC", "FOAF", "GND", "RDAU", "Schema"]
    assert frsad("validate", "subjects.ttl").status == 0


@pytest.mark.parametrize(
    "link", ["<http://schema.org/about>", "<https://schema.org/about>", "dc:subject", "foaf:topic", "frsad:P2001"]
)
def test_and_by_their_other_links(opened, link):
    assert titles(opened(f'{CATS} :w rdfs:label "W" ; {link} :cats .').works_about("Cats")) == ["W"]


@pytest.mark.parametrize("model", ["skos", "skosxl", "frsad"])
def test_a_work_is_still_found_after_converting(frsad, data, model):
    assert frsad("convert", data("roundtrip.ttl"), "--model", model, "-o", "out.ttl").status == 0
    assert "Cat book" in frsad("find", "Cats", "out.ttl", "--works").out


def test_a_subject_makes_no_work_of_a_scheme_and_no_violation_of_an_article(frsad, opened, inferred):
    text = f"""{CATS} :s a skos:ConceptScheme ; dcterms:title "S" ; dcterms:subject :cats ; skos:hasTopConcept :cats .
        :article a rdac:C10007 ; dcterms:title "Article" ; dcterms:subject :cats, "Pets" ."""
    assert titles(opened(text).works_about("Cats")) == ["Article"]
    assert frsad("validate", "data.ttl").status == 0
    assert [s for s, _, o in inferred(text) if o.endswith("/lrmer/E2>")] == []


@pytest.mark.parametrize(
    "text",
    [
        "subdiv.ttl",
        f"""{CATS} :italy a skos:Concept ; skos:prefLabel "Italy"@en . :w rdaw:P10223 "Italian cats" ; rdaw:P10256 :t .
        :t a skos:Concept ; skos:prefLabel "Cats--Italy"@en ; madsrdf:componentList (
            [ madsrdf:authoritativeLabel "Cats"@en ] [ madsrdf:authoritativeLabel "Italy"@en ] ) .""",
    ],
)
def test_narrower_takes_in_subdivided_headings(frsad, opened, data, text):
    authority = opened(text)
    assert authority.works_about("Cats") == []
    assert [(a.work.label, a.through) for a in authority.aboutness("Cats", narrower=True)] == [
        ("Italian cats", "subdivision")
    ]
    assert [name for name, _ in authority.thema("Cats--Italy").components] == ["Cats", "Italy"]
    assert "Components" in frsad("explore", "Cats--Italy", data(text)).out


@pytest.mark.parametrize(
    "text",
    [
        "mapped.ttl",
        f"""{CATS} :g skos:prefLabel "Katze"@de ; skos:exactMatch :between . :cats skos:exactMatch :between ;
        skos:closeMatch :near . :w rdaw:P10223 "Katzenbuch" ; rdaw:P10256 :g . :other rdaw:P10256 :near .""",
    ],
)
def test_a_work_on_an_exact_match_is_listed_and_marked(frsad, opened, data, text):
    assert [(a.work.label, a.through) for a in opened(text).aboutness("Cats")] == [("Katzenbuch", "exact match")]
    assert "exact match" in frsad("find", "Cats", data(text), "--works").out


@pytest.mark.parametrize(
    "text",
    ["analysis.ttl", ':an rdaw:P10223 "Analysis" . :gwtw rdaw:P10223 "Gone with the wind" ; frsad:P2002 :an .'],
)
def test_explore_and_paths_follow_what_is_about_a_work(frsad, opened, data, text):
    assert "Analysis" in frsad("explore", "Gone with the wind", data(text)).out
    assert [thema.label for _, thema in opened(text).path("Gone with the wind", "Analysis")] == ["Analysis"]


def test_explore_tells_a_generic_parent_from_a_partitive_one(frsad, opened):
    authority = opened("selfhier.ttl")
    kinds = {thema.label: words for words, thema in authority.thema("Skull").parents}
    assert ("generic" in kinds["Bones"], "partitive" in kinds["Head"]) == (True, True)
    assert all(words in frsad("explore", "Skull", "selfhier.ttl").out for words in kinds.values())
    assert "instantial" in authority.thema("Computer worms").children[0][0]
    assert [thema.label for _, thema in authority.path("Head", "Bones")] == ["Skull", "Bones"]


@pytest.mark.parametrize(
    ("text", "rule"),
    [
        ("wrong-entity.ttl", "wrong-entity"),
        ("cites.ttl", "wrong-entity"),
        (
            ":m a rdac:C10007 . :w a rdac:C10001 ; <http://rdaregistry.info/Elements/w/object/P10140> :m .",
            "wrong-entity",
        ),
        ("reversed.ttl", "swapped-subject"),
        (f"{CATS} :book a rdac:C10001 . :cats rdaw:P10256 :book .", "swapped-subject"),
    ],
)
def test_absurd_data_gets_a_finding(faults, text, rule):
    assert rule in dict(faults(text))
