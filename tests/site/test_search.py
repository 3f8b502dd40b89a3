"""Search, in Chromium."""

import random
import re

import pytest
from playwright.sync_api import expect

from frsad.rdf.folding import fold
from sites import publish, search
from support import CASES, EX, HEADER

pytestmark = pytest.mark.slow

DATA = """
    :s skos:prefLabel "Superconductivity"@en, "Supraleitfähigkeit"@de, "suprajohtavuus"@fi ; a skos:Concept ;
        skos:definition "Current that meets no resistance in very cold metal."@en, "低温时电阻为零的现象"@zh .
    :c skos:prefLabel "Conductivity"@en ; a skos:Concept ; skos:scopeNote [ rdf:value "Not for Wärmeleitung."@de ] .
    :h skos:prefLabel "High temperature semiconductivity"@en ; a skos:Concept .
    <https://example.org/v/deep/10025-6> skos:prefLabel "Economy"@en, "Wirtschaft"@de ; a skos:Concept .
    <https://example.org/v/caf%C3%A9> skos:prefLabel "Coffee houses"@en ; a skos:Concept .
    :sh85001234 skos:prefLabel "Rivers"@en, "النهر"@ar ; a skos:Concept .
    :g skos:prefLabel "Germany"@en ; skos:notation "4011882-4" ; a skos:Concept .
    :t skos:prefLabel "OC Tanner"@en, "نهر الأردن"@ar ; a skos:Concept .
    :w skos:prefLabel "ماء"@ar ; a skos:Concept . :w2 skos:prefLabel "دورة الماء"@ar ; a skos:Concept .
    @prefix one: <https://example.org/v/one/> . @prefix two: <https://example.org/v/two#> .
    one:P1 a rdf:Property ; rdfs:label "has subject"@en . two:P1 a rdf:Property ; rdfs:label "has subject"@en .
    <https://example.org/v/one/object/P1> rdfs:subPropertyOf one:P1 ; rdfs:label "has subject"@en .
""" + "".join(f'<{EX}{n}#this> a skos:Concept ; skos:prefLabel "Item {n}"@en .' for n in range(120))


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    folder = tmp_path_factory.mktemp("search")
    (folder / "data.ttl").write_text(HEADER + DATA, encoding="utf-8")
    return (publish(folder / "site", folder / "data.ttl", "--formats", "html") / "index.html").as_uri()


def headings(page):
    return page.locator(".results .preferred")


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


@pytest.mark.parametrize(
    ("typed", "found"),
    [
        ("conductivity", ["Conductivity", "Superconductivity", "High temperature semiconductivity"]),
        ("LEITFAHIG", ["Supraleitfähigkeit"]),
        ("johtav", ["suprajohtavuus"]),
        ("conduct perature", ["High temperature semiconductivity"]),
        ("10025-6", ["Economy"]),
        (EX + "deep/10025-6", ["Economy"]),
        (f" <{EX.replace('https', 'http')}deep/10025-6> ", ["Economy"]),
        ("http://localhost/site/deep/10025-6.html?lang=de", ["Economy"]),
        (EX + "café", ["Coffee houses"]),
        (EX + "77#this", ["Item 77"]),
        ("two:P1", ["has subject"]),
        ("p1", ["has subject"] * 3),
        ("resistance", []),
        ("https://other.example/10025-6", []),
    ],
)
def test_it_finds_inside_words_and_by_identifier(visit, home, typed, found):
    search(page := visit(home), typed)
    expect(page.get_by_role("status")).to_have_text(f"{len(found)} found" if found else "Nothing found")
    expect(headings(page)).to_have_text(found)


@pytest.mark.parametrize(
    ("typed", "found"),
    [
        ("sh 85-1234", "Rivers"),
        ("(DE-588)4011882-4", "Germany"),
        ("O.C. Tanner", "OC Tanner"),
        ("الماء", "ماء"),
        ("نهر", "النهر"),
    ],
)
def test_a_name_or_number_is_found_however_it_is_written(visit, home, typed, found):
    search(page := visit(home), typed)
    expect(headings(page).first).to_have_text(found)


def test_terms_that_share_a_label_show_their_curies_and_twins_stay_folded(visit, home):
    search(page := visit(home), "has subject")
    expect(page.locator(".results code")).to_have_text(["one:P1", "two:P1"])


@pytest.mark.parametrize(
    ("typed", "heading"),
    [("cold resist", "Superconductivity"), ("leitung", "Conductivity"), ("电阻为", "Superconductivity")],
)
def test_notes_are_searched_on_request(visit, home, typed, heading):
    search(page := visit(home), typed)
    expect(page.get_by_role("status")).to_have_text("Nothing found")
    page.get_by_label("Also in notes").check()
    expect(headings(page)).to_have_text([heading])
    expect(page.locator(".results .note")).to_contain_text(typed.split()[0])


def test_results_have_an_address_to_come_back_to(visit, home):
    search(page := visit(home + "?lang=de"), "item")
    page.keyboard.press("Enter")
    expect(page).to_have_url(re.compile(r"_site/search.html\?q=item&lang=de$"))
    page.locator("main button.more").click()
    page.locator("main select").first.select_option("en")
    page.locator("main button.more").click()
    expect(headings(page)).to_have_count(40)
    shown, address = headings(page).all_text_contents(), page.url
    headings(page).last.click()
    expect(page.locator("h1")).to_have_text(shown[-1])
    page.go_back()
    for again in (page, visit(address)):
        expect(headings(again)).to_have_text(shown)
        expect(again.locator("main select").first).to_have_value("en")
        expect(again.locator("html")).to_have_attribute("lang", "de")
    page.go_back()
    expect(page).to_have_url(re.compile("index.html"))


def test_a_hidden_label_is_found_and_not_shown(visit, tmp_path):
    page = visit((publish(tmp_path / "site", CASES / "site" / "hidden-fr.ttl") / "index.html").as_uri())
    expect(search(page, "infirmes")).to_contain_text(["Personnes handicapées"])
    expect(page.locator("body")).not_to_contain_text("infirmes")


def test_any_part_of_any_name_finds_all_that_have_it_in_an_index_of_many_shards(visit, site):
    chance = random.Random(1)
    words = ["".join(chance.choices("abcdéßøж中عى,-", k=chance.randint(2, 9))) for _ in range(1500)]
    labels = [" ".join(chance.choices(words, k=3)) + f" n{number}" for number in range(1500)]
    terms = (f':c{n} a skos:Concept ; skos:prefLabel "{label}"@en .' for n, label in enumerate(labels))
    folder = site("".join(terms), "--formats", "html")
    assert len(list(folder.glob("_site/search/*.js"))) > 10
    page = visit((folder / "index.html").as_uri())
    for label in chance.sample(labels, 12):
        for typed in (label.upper(), " ".join(reversed(fold(label).split()))):
            expect(search(page, typed).first).to_contain_text(label)
    long_words = [word for label in labels for word in fold(label).split() if len(word) > 5 and "中" not in word]
    for word in chance.sample(long_words, 8):
        search(page, word[1:6])
        count = sum(word[1:6] in fold(label) for label in labels)
        expect(page.get_by_role("status")).to_have_text(f"{count} found")
