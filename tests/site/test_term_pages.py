"""What the page of a term says, and what it leaves out."""

import re

import pytest
import rdflib
from hypothesis import given
from hypothesis import strategies as st
from rdflib import OWL, RDF, SKOS

from frsad.site.markup import sanitised, with_links
from sites import Page, publish
from support import CASES, EX, EXAMPLES

AUTHORITY = "https://example.org/authority/"


def linked(text):
    return "".join(with_links(text, lambda address: None))


def test_nothing_asserted_is_dropped_but_hidden_labels_and_what_the_head_of_the_page_says(example_site):
    graph = rdflib.Graph()
    for file in EXAMPLES:
        graph.parse(file)
    pages = {
        s: Page(example_site / f"{s.removeprefix(AUTHORITY)}.html") for s in graph.subjects() if s.startswith(AUTHORITY)
    }
    for subject, predicate, value in graph:
        is_kind = predicate == RDF.type and value in (SKOS.Concept, SKOS.ConceptScheme, SKOS.Collection, RDF.Property)
        if (page := pages.get(subject)) and not is_kind and predicate not in (SKOS.hiddenLabel, OWL.deprecated):
            if isinstance(value, rdflib.Literal):
                assert str(value) in page.text
            elif isinstance(value, rdflib.URIRef):
                assert {f"{value.removeprefix(AUTHORITY)}.html", str(value)} & set(page.references), (subject, value)


@pytest.mark.parametrize(
    ("page", "words"),
    [
        ("iron", "Substances Metals Concept · Topics Iron"),
        ("iron", "zhelezo variant Script Latn Transliteration ALA-LC is transliteration of железо"),
        ("iron", "Broader (generic) Metals is raw material of Steel Used for"),
        ("steel", "raw material Iron"),
        ("prostatic-hyperplasia", "counter-agent Chlormadinone acetate"),
        ("gone-with-the-wind", "Works about it An analysis of Gone with the wind"),
        ("artistic-styles", "Styles by period Romanticism Craftsman Modernism"),
        ("modernism", "Member of Styles by period"),
        ("frozen-stars", "This term is no longer used. Use instead: Black holes"),
        ("black-holes", "Replaces Frozen stars"),
        ("iron-symbol", "Name of Iron"),
        ("index", "Publisher The frsad project Licence https://spdx.org/licenses/MIT.html Version 1.0"),
    ],
)
def test_a_page_says(example_site, page, words):
    assert words in Page(example_site / f"{page}.html").text


def test_an_indexers_needs_come_first_in_their_words_with_no_tags_or_repeats(site):
    folder = site("""
        :a a skos:Concept ; dcterms:modified "2020-01-02T03:04:05Z"^^xsd:dateTime ; skos:altLabel "Moggies"@en ;
            skos:related :r ; skos:narrower :n ; skos:broader :b ; rdfs:label "Cats"@en ; skos:inScheme :s ;
            skos:definition "Small felines."@en ; skos:prefLabel "Cats"@en, "Chats"@fr ; skos:changeNote "New."@en .
        :b a skos:Concept . :n a skos:Concept . :r a skos:Concept . :s a skos:ConceptScheme .
    """)
    assert Page(folder / "a.html").text.partition("https://example.org/v/a ")[2].partition(" Download")[0] == (
        "Definition Small felines. Broader b Narrower n Related r Used for Moggies "
        "In other languages English Cats Moggies French Chats Record Change note New. Modified 2020-01-02"
    )


@pytest.mark.parametrize(
    "hidden", ['skos:hiddenLabel "infirmes"@fr', 'skosxl:hiddenLabel [ skosxl:literalForm "infirmes"@fr ]']
)
def test_a_hidden_label_is_on_no_page(site, turtle, hidden):
    old = turtle(':a a skos:Concept ; skos:prefLabel "Handicap"@fr .', "old.ttl")
    folder = site(f':a a skos:Concept ; skos:prefLabel "Handicap"@fr ; {hidden} .', "--previous", old)
    assert [page for page in folder.rglob("*.html") if "infirmes" in page.read_text(encoding="utf-8")] == []
    assert "infirmes" in (folder / "a.ttl").read_text(encoding="utf-8")


def test_a_note_that_is_a_resource_shows_its_text(site, tmp_path):
    page = Page(publish(tmp_path / "case", CASES / "site" / "reified-definition.ttl") / "a.html")
    assert "Definition A tool for cutting grass." in page.text
    folder = site("""
        :a a skos:Concept ; skos:prefLabel "A"@en ; skos:scopeNote "Plain."@en,
            [ rdf:value "Wrapped."@en, "Verpackt."@de ; dcterms:source "A book" ] .
    """)
    assert "Plain. Wrapped. Details Source A book In other languages Verpackt." in Page(folder / "a.html").text


@pytest.mark.parametrize(
    ("text", "address"),
    [
        ("Voir https://example.org/guide pour l'accessibilité.", "https://example.org/guide"),
        ("See http://example.org/a?b=1&c=2.", "http://example.org/a?b=1&c=2"),
        ("(at https://example.org/Cat_(animal)), too", "https://example.org/Cat_(animal)"),
        ("«https://example.org/é»", "https://example.org/%C3%A9"),
        ("见https://example.org/a。另见", "https://example.org/a"),
        ("Match ^http://example[.]org/ or https://example.org/100%", "https://example.org/100%25"),
        ("<b>https://example.org/</b>", "https://example.org/"),
    ],
)
def test_an_address_in_a_note_is_a_link(text, address):
    page = Page.of(linked(text))
    assert (page.references, page.text) == ([address], text)


@given(st.lists(st.sampled_from(["http://a", "javascript:b", " ", ")", "(", ".", '"', "<", ">", "&", "'", "é"])))
def test_linking_changes_no_text_and_adds_only_web_links(pieces):
    if html := linked(text := "".join(pieces)):
        page = Page.of(html)
        assert page.text == " ".join(text.split())
        assert all(tag == "a" and found["href"].startswith("http://a") for tag, found in page.tags)


def test_marked_up_notes_are_rendered_and_plain_ones_stay_text(site):
    xhtml = '<x:p xmlns:x="http://www.w3.org/1999/xhtml">In <x:em>XML</x:em></x:p>'
    folder = site(f"""
        :a a skos:Concept ; skos:definition "<p>H<sub>2</sub>O</p><p>Water</p>"^^rdf:HTML ;
            skos:scopeNote '''{xhtml}'''^^rdf:XMLLiteral ; skos:note "<i>not</i> at https://example.org/x" .
    """)
    page = Page(folder / "a.html")
    assert all(html in page.source for html in ("H<sub>2</sub>O", "<p>In <em>XML</em></p>", 'content="H2O Water"'))
    assert ("<i>not</i>" in page.text, "https://example.org/x" in page.references) == (True, True)


@pytest.mark.parametrize(
    "html",
    [
        "<script>alert(1)</script>",
        '<img src="https://example.org/a.png" onerror="alert(1)">',
        '<a href="javascript:alert(1)" onclick="alert(1)">a</a>',
        '<p style="position:fixed" id="main" data-say="Search" lang="x">a</p>',
        '<svg:a href="//example.org/"><iframe src="https://example.org/"></iframe></div></main>',
    ],
)
def test_markup_keeps_nothing_that_runs_fetches_or_restyles(html):
    page = Page.of(sanitised(html))
    assert {tag for tag, _ in page.tags} <= {"a", "p"}
    assert ({name for _, found in page.tags for name in found} <= {"rel"}, "alert" in page.source) == (True, False)


def test_the_diagram_is_drawn_only_where_paths_part_and_shows_every_link(site):
    links = {"a": "bc", "b": "de", "c": "d", "d": "f", "e": "f", "f": ""}
    folder = site(
        "".join(f":{n} a owl:Class ." + "".join(f":{n} rdfs:subClassOf :{p} ." for p in up) for n, up in links.items())
    )
    assert [name for name in links if "<figure" in Page(folder / f"{name}.html").source] == ["a", "b"]
    figure = re.search("(?s)<figure.*</figure>", Page(folder / "a.html").source)[0]
    rows = dict(zip(re.findall(r'cy="(\d+)"', figure), (text for _, text in Page.of(figure).anchors), strict=True))
    drawn = [(rows[start], rows[end]) for start, end in re.findall(r"M\d+ (\d+)[^M]*V(\d+)", figure)]
    assert sorted(drawn) == [(name, parent) for name, parents in links.items() for parent in parents]


def test_every_parent_has_a_path_and_the_other_paths_follow(site):
    above = {"a": "".join(map(str, range(9))), "b": "0", "c": "0", "x": "abc"}
    links = "".join(f":{name} skos:broader :{parent} ." for name, parents in above.items() for parent in parents)
    folder = site(links + "".join(f":{name} a skos:Concept ." for name in (*above, *range(9))))
    trails = re.search(r'(?s)<nav class="trails".*?</nav>', Page(folder / "x.html").source)[0]
    shown, _, folded = Page.of(trails).text.partition(" Other paths ")
    assert (shown, folded) == ("0 a 0 b 0 c", " ".join(f"{top} a" for top in range(1, 9)))


@pytest.mark.parametrize(
    ("note", "words"),
    [
        (f'"See {EX}b, <i>not</i> {EX}none."', "Bees"),
        (f"\"<p>See <abbr title='a > {EX}b'>a</abbr> {EX}b &amp; &lt;i&gt;</p>\"^^rdf:HTML", "Bees"),
        (f"\"<a href='{EX}b'>{EX}b</a>\"^^rdf:HTML", "Bees"),
        (f"\"<a href='{EX}b'>these &lt;i&gt;</a>\"^^rdf:HTML", "these <i>"),
    ],
)
def test_a_terms_iri_in_a_note_is_a_labelled_link_to_its_page(site, note, words):
    folder = site(f'<{EX}deep/a> a skos:Concept ; skos:scopeNote {note} . :b a skos:Concept ; skos:prefLabel "Bees" .')
    page = Page(folder / "deep" / "a.html")
    assert [text for href, text in page.anchors if href in ("../b.html", EX + "b")] == [words]
    assert "i" not in [tag for tag, _ in page.tags]


@pytest.mark.parametrize(
    ("note", "banner"),
    [
        (f'[ dcterms:title "Use instead"@en ; rdfs:comment "{EX}b" ; dcterms:creator :c ]', "Use instead: Bees"),
        ('[ dc:title "use instead" ; rdf:value :b, :c ]', "Use instead: Bees, c"),
        (f'"Use instead: {EX}b."', "Use instead: Bees"),
        (f'[ dcterms:title "Moved" ; rdfs:comment "{EX}b" ]', ""),
    ],
)
def test_a_successor_that_only_a_change_note_names_is_in_the_banner(site, note, banner):
    others = ':b a skos:Concept ; skos:prefLabel "Bees" . :c a skos:Concept .'
    folder = site(f":a a skos:Concept ; owl:deprecated true ; skos:changeNote {note} . {others}")
    notice = re.search(r'(?s)<p class="notice">.*?</p>', Page(folder / "a.html").source)[0]
    assert Page.of(notice).text == f"This term is no longer used. {banner}".strip()
