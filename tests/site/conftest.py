import shutil
from functools import cache

import pytest

from sites import previewed, publish
from support import EXAMPLES, ROOT, require

REAL = {
    "bibframe": "ontologies/bibframe.rdf",
    "mads": "ontologies/mads.rdf",
    "prov": "ontologies/prov-o.ttl",
    "unesco": "skos/unesco-thesaurus.nt.gz",
    "lcsh": "marc/lcsh-5000.mrc",
}


@pytest.fixture(scope="session")
def example_site(tmp_path_factory):
    """With a page of changes since a release that had other words for one term, and lacked the works."""
    folder = tmp_path_factory.mktemp("examples")
    old = "".join(file.read_text(encoding="utf-8") for file in EXAMPLES if file.stem != "works")
    (folder / "old.ttl").write_text(old.replace('"Iron"@en', '"Ferrum"@en').replace("Latn", "Grek"), encoding="utf-8")
    return publish(folder / "site", *EXAMPLES, "--previous", folder / "old.ttl")


@pytest.fixture(scope="session")
def real_site(corpus, tmp_path_factory):
    """Publishes a file of the corpus as pages alone, once for all tests."""

    @cache
    def build(name):
        return publish(tmp_path_factory.mktemp(name) / "site", corpus / REAL[name], "--formats", "html")

    return build


@pytest.fixture(scope="session")
def own_site(tmp_path_factory):
    return publish(tmp_path_factory.mktemp("own") / "site", "--config", ROOT / "ontology" / "frsad.toml")


@pytest.fixture
def site(turtle, tmp_path):
    return lambda body, *options: publish(tmp_path / "site", turtle(body), *options)


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    program = shutil.which("chromium") or shutil.which("chromium-browser")
    require(program, "chromium is not installed")
    with sync_playwright() as playwright:
        quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
        yield playwright.chromium.launch(executable_path=program, args=quiet)


@pytest.fixture(scope="session")
def url(example_site):
    with previewed(example_site) as address:
        yield address + "/"


@pytest.fixture
def visit(browser, url):
    contexts, errors = [], []

    def open_page(path, **options):
        contexts.append(browser.new_context(**options))
        page = contexts[-1].new_page()
        page.on("pageerror", errors.append)
        page.goto(path if ":" in path else url + path)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert errors == []


@pytest.fixture
def open_page(visit, real_site):
    """Opens a page of a real vocabulary's site from its folder on disk."""
    return lambda name, path, **options: visit(f"{real_site(name).as_uri()}/{path}", **options)
