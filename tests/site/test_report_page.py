"""The HTML report of a validation, in Chromium."""

import json
import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from frsad import validate
from support import EX, HEADER

pytestmark = pytest.mark.slow

WCAG = {"runOnly": {"type": "tag", "values": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"]}}
PHONE = {"width": 375, "height": 700}
LONG_LABEL = "A heading that goes on for so long that no message has room for the whole of it, unabridged"
UNTAGGED = 2300
FAULTY = f"""
:s a skos:ConceptScheme ; dcterms:title "Test"@en .
:cafe skos:prefLabel "Cafés  and bars"@en, "Gaststätten"@de ; skos:topConceptOf :s .
:lodz skos:prefLabel "Łódź's mills "@en ; skos:topConceptOf :s .
:long skos:prefLabel "{LONG_LABEL}"@en ; skos:topConceptOf :s ; skos:related :nowhere .
:two skos:prefLabel "Pair"@en,      "Couple"@en ; skos:topConceptOf :s .
:coded skos:prefLabel "Coded"@en ; skos:topConceptOf :s ; skos:note "a\\u0007"^^:code, "b\\u0007"@en .
{"".join(f':ring{n} skos:prefLabel "Link{n}x"@en ; skos:broader :ring{(n + 1) % 30} .' for n in range(30))}
""" + "".join(f':c{n} skos:prefLabel "Term {n}" ; skos:topConceptOf :s .\n' for n in range(UNTAGGED))
FAULTY += ":last skos:prefLabel \"</script><img src=x onerror=fail()><li id='x'> Zebra\" ; skos:topConceptOf :s ."


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    (folder / "data.ttl").write_text(HEADER + FAULTY, encoding="utf-8")
    validate(folder / "data.ttl", folder / "report.html")
    return (folder / "report.html").as_uri()


@pytest.fixture(scope="module")
def tab(browser):
    with browser.new_page() as tab:
        yield tab


@pytest.fixture
def page(tab, report):
    errors = []
    tab.on("pageerror", lambda error: errors.append(error))
    tab.goto(report)
    yield tab
    assert errors == []


def filtered(page, words):
    page.get_by_role("searchbox").fill(words)
    expect(page.locator("output")).to_contain_text("finding")
    return page.locator("li:visible")


@pytest.mark.parametrize(
    ("words", "rule", "text"),
    [
        (f"{EX}c22", "missing-language-tag", '"Term 22"'),
        (f"<{EX}c229>", "missing-language-tag", '"Term 229"'),
        (":c2298", "missing-language-tag", "Term 2298"),
        ("CAFES", "padded-label", "Cafés"),
        ("cafe\u0301s", "padded-label", "Cafés"),
        ("gaststatten", "padded-label", "Cafés"),
        ("lodz’s", "padded-label", "Łódź"),
        ("unabridged", "dangling-reference", ":nowhere"),
        (f"{EX}nowhere", "dangling-reference", ":nowhere"),
        ("hierarchy-cycle link20x", "hierarchy-cycle", "more"),
        (f"hierarchy-cycle {EX}ring20", "hierarchy-cycle", "more"),
        ("zebra", "missing-language-tag", "</script><img src=x"),
    ],
)
def test_the_filter_finds_a_term_by_any_label_or_its_iri(page, words, rule, text):
    found = filtered(page, words)
    expect(found).to_have_count(1)
    expect(found).to_contain_text(text)
    expect(page.locator("summary:visible strong")).to_have_text(rule)
    expect(page.locator("img, #x")).to_have_count(0)


def test_every_finding_with_a_common_cause_can_be_listed(page):
    page.get_by_text("missing-language-tag", exact=True).click()
    group = page.locator("details", has_text="2,301 times")
    expect(group.locator("li")).to_have_count(1)
    group.get_by_role("button", name="Show more (2,300 left)").click()
    expect(group.locator("li")).to_have_count(101)
    expect(group.locator("li:focus")).to_contain_text('"Term 1"')
    expected = sum(str(n).startswith("22") for n in range(UNTAGGED))
    expect(filtered(page, ":c22")).to_have_count(100)
    group.get_by_role("button", name=f"Show more ({expected - 100} left)").click()
    expect(page.locator("li:visible")).to_have_count(expected)
    expect(group.get_by_role("button")).to_be_hidden()


def test_it_says_when_a_severity_hides_what_matches(page):
    page.get_by_label("warning").uncheck()
    expect(filtered(page, f"{EX}cafe")).to_have_count(0)
    expect(page.locator("output")).to_contain_text("1 more of a severity that is not ticked")


def test_the_filter_survives_back_and_a_reload(page):
    page.get_by_label("violation").uncheck()
    filtered(page, f"{EX}c2299")
    page.goto("about:blank")
    for return_to_it in (page.go_back, page.reload):
        return_to_it()
        expect(page.get_by_role("searchbox")).to_have_value(f"{EX}c2299")
        expect(page.get_by_label("violation")).not_to_be_checked()
        expect(page.locator("li:visible")).to_have_text([re.compile("Term 2299")])


def test_it_says_which_findings_fix_can_mend(page):
    expect(filtered(page, f"{EX}cafe").locator(".mend")).to_have_text("frsad fix can mend this.")
    expect(filtered(page, f"{EX}two").locator(".mend")).to_contain_text("frsad fix --rule preferred-per-language")
    expect(filtered(page, f"{EX}c2299").locator(".mend")).to_contain_text("frsad fix --rule missing-language-tag")
    # Of two findings of one rule, fix leaves the one whose text has a datatype.
    expect(filtered(page, f"unprintable-text {EX}coded")).to_have_count(2)
    page.get_by_label("only what").check()
    expect(page.locator("li:visible")).to_have_text([re.compile(r'^\S+ [^^]*"b\\u0007"@en')])


def test_a_doubled_or_trailing_space_can_be_seen(page):
    finding = filtered(page, f"{EX}cafe")
    assert '"Cafés  and bars"@en' in finding.inner_text().splitlines()[1]
    expect(finding.locator("pre mark")).to_have_count(2)
    assert all(mark.bounding_box()["width"] > 4 for mark in finding.locator("mark").all())
    expect(filtered(page, f"{EX}lodz").locator("mark")).to_have_count(2)  # in the message and in the line
    expect(filtered(page, f"{EX}two").locator("mark")).to_have_count(0)


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_it_is_accessible_and_fits_a_phone(page, scheme):
    page.emulate_media(color_scheme=scheme)
    page.set_viewport_size(PHONE)
    expect(filtered(page, "bar")).not_to_have_count(0)
    assert Axe().run(page, options=WCAG).violations_count == 0
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]


def test_without_a_script_it_says_how_to_list_the_rest(browser, report):
    with browser.new_context(java_script_enabled=False) as context:
        page = context.new_page()
        page.goto(report)
        page.get_by_text("missing-language-tag", exact=True).click()
        assert "Only the first is shown; --all lists each." in page.locator("main").inner_text()
        expect(page.locator("form")).to_be_hidden()


def test_the_filter_finds_in_stw_all_that_the_json_report_has(page, corpus, tmp_path):
    report = validate(corpus / "skos" / "stw-skos.ttl")
    (tmp_path / "stw.html").write_text(report.render("html"), encoding="utf-8")
    messages = [finding["message"] for finding in json.loads(report.render("json"))["findings"]]
    page.goto((tmp_path / "stw.html").as_uri())
    expected = [text for text in messages if "monetary" in text.lower() and "policy" in text.lower()]
    shown = filtered(page, "Monetary policy").all_text_contents()
    assert (len(expected), len(shown)) == (27, 27)
    expect(page.locator("mark:visible")).to_have_count(0)  # the two spaces after a class number are no fault
    assert all(any(message in text for text in shown) for message in expected)
    expect(page.locator("output")).to_have_text(f"27 of {len(messages):,} findings")
    iri = "http://zbw.eu/stw/thsys/70305"
    expect(filtered(page, iri)).to_have_count(sum(f"<{iri}>" in text for text in messages))
    assert any(iri in text for text in filtered(page, "Geldpolitik").all_text_contents())
