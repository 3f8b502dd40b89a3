"""The site in Chromium: search, tree, language switch, right-to-left text, accessibility and valid HTML."""

import re
import shutil
import subprocess
from importlib.resources import files

import pytest
from playwright.sync_api import expect

from frsad.rdf.prefixes import PREFIXES
from sites import assert_accessible, previewed, publish, search
from support import EXAMPLES, require

pytestmark = pytest.mark.slow

PAGES = [
    "index.html",
    "iron.html",
    "treats.html",
    "_site/changes.html",
    "frozen-stars.html",
    "austen.html",
    "_site/a-z/ar/index.html",
    "_site/search.html?q=iron&notes=1",
    "black-holes.html?lang=ar",
    "404.html",
]


def test_the_tree_loads_as_it_opens(visit):
    page = visit("index.html")
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    expect(page.locator(".tree").get_by_text("Physics")).to_have_count(0)
    page.get_by_role("button", name="Narrower terms of Science").click()
    page.locator(".tree").get_by_role("link", name="Physics").focus()
    page.keyboard.press("ArrowRight")
    expect(page.locator(".tree").get_by_text("Cosmology")).to_be_visible()
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    expect(page.locator(".sidebar [aria-current]")).to_have_text("Cosmology")
    assert any("/_site/tree/" in request for request in requests)


def test_a_wide_tree_comes_a_page_at_a_time(visit, site):
    folder = site(
        ":top a skos:Concept ." + "".join(f":c{n:03} skos:broader :top ." for n in range(250)), "--formats", "html"
    )
    page = visit((folder / "c240.html").as_uri())
    expect(page.locator(".sidebar [aria-current]")).to_have_text("c240")
    names = [f"c{n:03}" for n in range(250)]
    expect(page.locator(".sidebar li li")).to_have_text([*names[:100], "More", *names[200:]])
    page.locator(".sidebar").get_by_role("button", name="More").click()
    expect(page.locator(".sidebar li li")).to_have_text(names)
    for name, shown in (("c099", 200), ("c100", 200), ("c050", 100), ("c199", 250), ("c200", 250)):
        page.goto((folder / f"{name}.html").as_uri())
        expect(page.locator(".sidebar li li a")).to_have_text(names[:shown])


def test_the_copy_buttons(visit):
    page = visit("iron.html", permissions=["clipboard-read", "clipboard-write"])
    for name, text in (("Copy IRI", "https://example.org/authority/iron"), ("Copy heading", "Iron")):
        page.get_by_role("button", name=name).click()
        assert page.evaluate("navigator.clipboard.readText()") == text


def test_browsing_works_without_a_script(visit):
    page = visit("index.html", java_script_enabled=False)
    expect(page.locator("form.search")).to_be_hidden()
    for name in ("Substances", "Metals", "Iron"):
        page.locator("main li").get_by_role("link", name=name).first.click()
    expect(page.locator("h1")).to_have_text("Iron")


@pytest.mark.parametrize("others", [1, 50])
def test_a_hash_iri_leads_to_its_page(visit, site, others):
    folder = site("".join(f"<https://example.org/doc#{name}> a skos:Concept ." for name in ("é", *range(others))))
    with previewed(folder) as address:
        expect(visit(f"{address}/doc#%C3%A9").locator("h1")).to_have_text("é")


@pytest.mark.parametrize(("scheme", "width"), [("light", 1280), ("dark", 360)])
@pytest.mark.parametrize("path", PAGES)
def test_axe_finds_no_wcag_violation_and_nothing_overflows(visit, path, scheme, width):
    page = visit(path, color_scheme=scheme, viewport={"width": width, "height": 800})
    if path == "iron.html":
        expect(search(page, "c").first).to_be_visible()
    assert_accessible(page)


def test_a_reader_can_hide_notations(visit, site):
    page = visit((site(':a a skos:Concept ; skos:notation "12" ; skos:prefLabel "A" .') / "a.html").as_uri())
    expect(page.locator("h1 .notation")).to_be_visible()
    page.get_by_label("Show notations").uncheck()
    page.reload()
    expect(page.locator(".sidebar a")).to_have_text("A", use_inner_text=True)
    expect(page.locator("h1 .notation")).to_be_hidden()


def test_our_own_site_has_the_model_one_click_from_its_front_page(visit, own_site):
    page = visit((own_site / "index.html").as_uri())
    for name, iri in (("Thema", "C1001"), ("Nomen", "C1002"), ("has as subject", "P2001")):
        page.locator(".chain").get_by_role("link", name=name, exact=True).click()
        expect(page.locator(".iri code")).to_have_text(PREFIXES["frsad"] + iri)
        expect(page).to_have_url(re.compile(f"/site/frsad/{iri}.html"))
        page.go_back()
    page.locator("main").get_by_role("link", name="Subjects", exact=True).click()
    leaf = page.locator(".outline li:has(> code:text-is('rdaw:P10140'))")
    expect(leaf).to_be_visible()
    above = leaf.locator("xpath=ancestor::li/code").all_text_contents()
    assert (above[:3], above[-1]) == (["frsad:P2001", "rdaw:P10256", "rdaw:P10324"], "rdaw:P10100")
    assert {"rdaw:P10257", "rdaw:P10360"} <= set(page.locator(".outline code:visible").all_text_contents())
    page.get_by_role("button", name="Narrower terms of has subject", exact=True).click()
    expect(leaf).to_be_hidden()


@pytest.mark.parametrize("path", ["index.html", "frsad/index.html", "rda/w/P10140.html", "_site/pages/subjects.html"])
def test_our_own_site_is_accessible_on_a_phone(visit, own_site, path):
    page = visit((own_site / path).as_uri(), viewport={"width": 360, "height": 800})
    assert_accessible(page)


def test_an_address_from_before_the_folders_leads_on(visit, own_site):
    page = visit((own_site / "_other/iflastandards.info/ns/fr/frsad/P2001.html").as_uri() + "?lang=fr")
    expect(page).to_have_url(re.compile(r"/site/frsad/P2001.html\?lang=fr$"))


def test_the_html_report_filters_and_is_accessible(visit, frsad, tmp_path):
    frsad("validate", *EXAMPLES, "--profile", "rda", "-o", "report.html")
    page = visit((tmp_path / "report.html").as_uri())
    page.get_by_role("searchbox").fill("core-identifier volleyball")
    expect(page.locator("li:visible")).to_have_count(1)
    page.get_by_label("violation").uncheck()
    expect(page.locator("li:visible")).to_have_count(0)
    assert_accessible(page)


def test_the_html_validates(frsad, site, example_site, own_site, tmp_path):
    require(shutil.which("java"), "java, for the Nu Html Checker, is not installed")
    frsad("validate", *EXAMPLES, "-o", "report.html")
    elements = publish(tmp_path / "elements", EXAMPLES[0].parents[1] / "ontology" / "skos.ttl", "--formats", "html")
    checker = ["java", "-jar", files("vnujar") / "vnu.jar", "--errors-only", "--skip-non-html"]
    note = '"<p>A <a href=\'https://example.org/\'>link</a></p><ul><li>b</li></ul>"^^rdf:HTML, "At http://example.org/a[1]|b."'
    arabic = site(
        f':a a skos:Concept ; skos:prefLabel "حديد"@ar ; skos:definition {note}, [ rdf:value "c" ; dc:source "d" ] .'
    )
    ours = [
        own_site / name
        for name in (
            "index.html",
            "frsad",
            "rules",
            "_site/whole",
            "rda/w/P10140.html",
            "_site/pages",
            "_other/iflastandards.info/ns/fr/frsad",
        )
    ]
    done = subprocess.run(
        [*checker, example_site, elements, arabic, *ours, "report.html"], capture_output=True, text=True
    )
    assert (done.returncode, done.stderr) == (0, "")
