"""The reconciliation service's pages, in Chromium."""

import re
import shutil
import subprocess
from urllib.parse import quote

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect, sync_playwright

from marc_records import authorities
from support import CASES, COMMAND, HEADER, require

pytestmark = pytest.mark.slow

SUBJECTS = "http://id.loc.gov/authorities/subjects/"


@pytest.fixture(scope="module")
def service(tmp_path_factory):
    folder = tmp_path_factory.mktemp("service")
    (folder / "odd.ttl").write_text(f'{HEADER} <https://ex.org/v?c++&d> a skos:Concept ; skos:prefLabel "<b>C++</b>" .')
    marc = authorities(
        "001 n79000001\n100 1_ $aTwain, Mark,$d1835-1910",
        "d 001 sh85000001\n150 __ $aTwain (Writer)\n682 __ $iCovered by$0(DLC)n79000001",
        name=folder / "lc.mrc",
    )
    command = [*COMMAND, "reconcile", CASES / "reconcile/hash.ttl", folder / "odd.ttl", marc, "--port", "0"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        try:
            yield next(found[0] for line in process.stderr if (found := re.search(r"http://127.0.0.1:\d+", line)))
        finally:
            process.terminate()


@pytest.fixture
def page():
    require(shutil.which("chromium"), "Chromium is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page(
            viewport={"width": 375, "height": 700}
        )


def check(page):
    assert Axe().run(page).violations_count == 0
    assert page.evaluate("document.documentElement.scrollWidth") <= 375


def test_the_pages(service, page):
    def visit(kind, iri):
        """As OpenRefine does, with encodeURI."""
        page.goto(f"{service}/{kind}?id=" + quote(iri, safe=":/?#&+="))

    page.goto(service)
    expect(page.locator("h1")).to_contain_text("Library of Congress")
    expect(page.locator("ol")).to_contain_text(f"Add standard service, and enter {service}/")
    check(page)
    for kind in ("preview", "view"):
        for iri, label in (("https://ex.org/v#steel", "Steel"), ("https://ex.org/v?c++&d", "<b>C++</b>")):
            visit(kind, iri)
            expect(page.locator("h1")).to_have_text(label)
        visit(kind, f"{SUBJECTS}sh85000001")
        expect(page.locator(".kind")).to_have_text("topic · Library of Congress Subject Headings")
        expect(page.locator(".notice")).to_contain_text("no longer used")
        check(page)
        page.get_by_role("link", name="Twain, Mark, 1835-1910").click()
        expect(page.locator(".kind")).to_have_text("person · Library of Congress Name Authority File")
        expect(page.locator("dl")).to_have_text(re.compile(r"Born\s*1835\s*Died\s*1910"))
