"""A site's page of statistics."""

from pathlib import Path

import pytest

from sites import Page, assert_accessible, publish, unreachable_and_broken

PAGE = "_site/statistics.html"
BODY = """
:a a skos:Concept ; skos:prefLabel "A"@en, "Ä"@de ; skos:definition "An A"@en ; frsad:P3001 "<b>letter</b>" .
:b a skos:Concept ; skos:prefLabel "B"@en ; skos:broader :a ; skos:exactMatch <http://partner.example/1> .
:c a skos:Concept ; skos:prefLabel "C"@en ; skos:broader :a ; adms:status "embargoed" .
:w a lrmer:E2 ; dcterms:title "W" ; frsad:P2001 :b .
"""


def test_the_front_page_leads_to_charts_that_read_as_text(site):
    folder = site(BODY, "--formats", "html")
    page = Page(folder / PAGE)
    assert [PAGE, "Statistics"] in Page(folder / "index.html").anchors
    assert unreachable_and_broken(folder) == ([], [])
    for words in (
        "Preferred labels by language All terms: 3 Number Share English 3 100% German 1 33.3%",
        "<b>letter</b> 1 33.3% Not stated 2 66.7%",
        "embargoed 1 33.3%",
        "partner.example 1 33.3%",
        "Terms by level in the hierarchy Terms in use: 3 Number Share 1 1 33.3% 2 2 66.7%",
        "Works with a subject: 1 Number Share B 1 100%",
    ):
        assert words in page.text
    assert {found["width"] for tag, found in page.tags if tag == "rect"} == {"0%", "33.3%", "66.7%", "100%"}


@pytest.mark.slow
def test_what_is_withheld_is_not_counted(turtle, tmp_path):
    """The page is the same as that of a file that never had those statements."""
    public = """:a a skos:Concept ; skos:prefLabel "A"@en .
        :b a skos:Concept ; skos:prefLabel "B"@en ; skos:broader :a .
        :c a skos:Concept ; skos:prefLabel "C"@en . :w a lrmer:E2 .
        :secret rdfs:subPropertyOf skos:scopeNote, frsadx:nonpublicNote ."""
    private = """:a skos:definition "An A"@fi ; :secret "Hush"@en ; adms:status "embargoed" ;
        skos:exactMatch <http://partner.example/1> . :c skos:broader :a ; frsadx:nonpublicLink :a .
        :w frsad:P2001 :a ."""
    withheld = [f"--withhold={name}" for name in ("skos:definition", "adms:status", "skos:exactMatch", "frsad:P2001")]
    pages = [
        Page(publish(tmp_path / name, turtle(body), "--formats", "html", *options) / PAGE).text
        for name, body, options in (
            ("withheld", public + private, withheld),
            ("never", public, []),
            ("all", public + private, ["--include-private"]),
        )
    ]
    assert pages[0] == pages[1]
    assert all(words in pages[2] for words in ("Finnish", "Scope notes", "embargoed", "partner.example", "Most used"))


@pytest.mark.slow
def test_relative_iris_lead_to_their_pages(tmp_path):
    Path("data.ttl").write_text(
        """@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
        <s> a skos:ConceptScheme ; skos:prefLabel "S" . <t> a skos:ConceptScheme ; skos:prefLabel "T" .
        <a> a skos:Concept ; skos:inScheme <s> . <b> a skos:Concept ; skos:inScheme <t> ."""
    )
    folder = publish(tmp_path / "site", "data.ttl", "--base-url", "https://example.org/v/")
    assert ["../s.html", "S"] in Page(folder / PAGE).anchors


@pytest.mark.slow
def test_a_long_chart_is_cut_short(site):
    chain = "".join(f":c{number + 1} skos:broader :c{number} ." for number in range(49))
    assert "40 1 2% Not shown: 10" in Page(site(f":c0 a skos:Concept . {chain}", "--formats", "html") / PAGE).text


@pytest.mark.slow
@pytest.mark.parametrize(
    ("width", "scheme", "language"), [(375, "dark", "ar"), pytest.param(1280, "light", "en", marks=pytest.mark.sweep)]
)
def test_it_is_accessible_and_has_bars_in_proportion(visit, width, scheme, language):
    page = visit(f"{PAGE}?lang={language}", viewport={"width": width, "height": 800}, color_scheme=scheme)
    page.wait_for_selector(f"html[lang={language}]")
    assert_accessible(page)
    bar = page.locator(".chart rect").first
    track = page.locator(".chart svg").first.bounding_box()["width"]
    assert track > 50
    assert 100 * bar.bounding_box()["width"] / track == pytest.approx(float(bar.get_attribute("width")[:-1]), abs=1)


@pytest.mark.slow
def test_the_language_switch_translates_words_numbers_and_languages(visit):
    from playwright.sync_api import expect

    page = visit(f"{PAGE}?lang=de")
    chart = page.get_by_role("table", name="Vorzugsbenennungen nach Sprache")
    expect(chart.get_by_role("row").nth(1)).to_contain_text("Englisch")
    expect(chart.get_by_role("row").nth(1)).to_contain_text(",")
