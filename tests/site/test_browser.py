"""The site in Chromium: search, tree, language switch, right-to-left text, accessibility and valid HTML."""

import random
import re
import shutil
import subprocess
from importlib.resources import files

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from frsad.rdf.folding import fold
from sites import previewed, publish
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
    "404.html",
]
WCAG = {"runOnly": {"type": "tag", "values": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"]}}


def search(page, words):
    page.get_by_role("searchbox").fill(words)
    return page.locator(".results li")


@pytest.mark.parametrize(
    ("words", "first"),
    [
        ("SCHWARZE locher", "Schwarze Löcher"),
        ("holes black", "Black holes"),
        ("spacet", "Spacetime → Space and time"),
        ("zelezo", "železo"),
        ("حَدِيد", "حديد"),
        ("كون", "علم الكون"),
        ("宙学", "宇宙学"),
        ("595.733", "595.733 → Dragonflies"),
        ("blackholes", "Black holes"),
        ("austen jane", "Austen, Jane, 1775-1817"),
    ],
)
def test_search_finds(visit, words, first):
    expect(search(visit("iron.html"), words).first).to_have_text(re.compile(f"^{first}"))


def test_search_tells_homonyms_apart_and_can_be_filtered(visit):
    page = visit("index.html")
    expect(search(page, "cats")).to_contain_text(["LCSH", "Sears"])
    page.get_by_label("Scheme").select_option(label="Sears List (stand-in)")
    expect(page.locator(".results li")).to_have_count(1)
    page.get_by_label("Scheme").select_option("")
    page.get_by_label("Type").select_option(label="organism")
    expect(search(page, "li")).to_contain_text(["Lilacs", "Living things", "Libellen"])
    page.get_by_label("Language", exact=True).select_option("de")
    expect(page.locator(".results li")).to_contain_text(["Libellen"])
    search(page, "nothing like it")
    expect(page.get_by_role("status")).to_have_text("Nothing found")


def test_search_works_by_keyboard(visit):
    page = visit("index.html")
    for _ in range(3):
        page.keyboard.press("Tab")
    page.keyboard.type("cos")
    expect(page.locator(".results li").nth(1)).to_be_visible()
    page.wait_for_function("document.querySelector('[role=status]').textContent === '5 found'")
    for key in ("ArrowDown", "ArrowDown", "ArrowUp", "Enter"):
        page.keyboard.press(key)
    expect(page.locator("h1")).to_have_text("Costume")


def test_every_name_is_found_in_an_index_of_many_shards(visit, site):
    chance = random.Random(1)
    words = ["".join(chance.choices("abcdéßøж中عى'-", k=chance.randint(2, 6))) for _ in range(300)]
    labels = [" ".join(chance.choices(words, k=3)) + f" n{number}" for number in range(1500)]
    folder = site(
        "".join(f':c{n} a skos:Concept ; skos:prefLabel "{label}"@en .' for n, label in enumerate(labels)),
        "--formats",
        "html",
    )
    assert len(list(folder.glob("_site/search/*"))) > 10
    page = visit((folder / "index.html").as_uri())
    for label in chance.sample(labels, 12):
        for typed in (label.upper(), " ".join(reversed(fold(label).split()))):
            expect(search(page, typed).first).to_contain_text(label)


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
    for shown in (202, 251):
        page.locator(".sidebar").get_by_role("button", name="More").click()
        expect(page.locator(".sidebar a")).to_have_count(shown)


def test_the_language_switch_is_remembered_and_shows_fallbacks(visit, url):
    page = visit("index.html")
    page.get_by_label("Language of labels").select_option("de")
    expect(page.locator(".tree").first.locator("a")).to_have_text(
        ["Alltag", "Künste", "Lebewesen", "Medizin", "Stoffe", "Wissenschaft"]
    )
    page.goto(url + "iron.html")
    expect(page.locator("h1")).to_have_text("Eisen")
    expect(page.locator(".sidebar [aria-current]")).to_have_text("Eisen")
    page.get_by_label("Language of labels").select_option("sl")
    expect(page.locator(".trails .label")).to_have_text(["Substances", "kovine"])
    expect(page.locator(".trails .fallback")).to_have_attribute("lang", "en")
    page.get_by_role("link", name="A–Z").click()
    expect(page.locator(".entries")).to_have_text("jeklo")


def test_right_to_left_text_runs_right_to_left(visit):
    page = visit("black-holes.html")
    page.get_by_label("Language of labels").select_option("ar")
    expect(page.locator("h1 bdi")).to_have_css("direction", "rtl")
    expect(page.locator(".equivalents bdi[lang=en]").first).to_have_css("direction", "ltr")
    page.get_by_role("link", name="A–Z").click()
    expect(page.locator(".entries")).to_have_css("direction", "rtl")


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


def test_a_hash_iri_leads_to_its_page(visit, site):
    folder = site("<https://example.org/doc#é> a skos:Concept . <https://example.org/doc#b> a skos:Concept .")
    with previewed(folder) as address:
        expect(visit(f"{address}/doc#%C3%A9").locator("h1")).to_have_text("é")


@pytest.mark.parametrize(("scheme", "width"), [("light", 1280), ("dark", 360)])
@pytest.mark.parametrize("path", PAGES)
def test_axe_finds_no_wcag_violation_and_nothing_overflows(visit, path, scheme, width):
    page = visit(path, color_scheme=scheme, viewport={"width": width, "height": 800})
    if path == "iron.html":
        expect(search(page, "c").first).to_be_visible()
    results = Axe().run(page, options=WCAG)
    assert results.violations_count == 0, results.generate_report()
    assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_the_html_report_filters_and_is_accessible(visit, frsad, tmp_path):
    frsad("validate", *EXAMPLES, "--profile", "rda", "-o", "report.html")
    page = visit((tmp_path / "report.html").as_uri())
    page.get_by_role("searchbox").fill("core-identifier volleyball")
    expect(page.locator("li:visible")).to_have_count(1)
    page.get_by_label("violation").uncheck()
    expect(page.locator("li:visible")).to_have_count(0)
    assert Axe().run(page, options=WCAG).violations_count == 0


def test_the_html_validates(frsad, example_site, tmp_path):
    require(shutil.which("java"), "java, for the Nu Html Checker, is not installed")
    frsad("validate", *EXAMPLES, "-o", "report.html")
    elements = publish(tmp_path / "elements", EXAMPLES[0].parents[1] / "ontology" / "skos.ttl", "--formats", "html")
    checker = ["java", "-jar", files("vnujar") / "vnu.jar", "--errors-only", "--skip-non-html"]
    done = subprocess.run([*checker, example_site, elements, "report.html"], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
