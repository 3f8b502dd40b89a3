"""The templates, blocks and values that docs/publishing.md promises to keep."""

import re
from pathlib import Path

import pytest

from sites import Page
from support import EX, ROOT

DATA = f"""
<{EX}> a skos:ConceptScheme ; skos:prefLabel "Métiers"@fr ; skos:notation "7" ;
    skos:definition "Tous les métiers."@fr .
<{EX}textile/weaving> a skos:Concept ; skos:prefLabel "Tissage"@fr ; skos:notation "7.1" ;
    skos:definition "Faire du tissu."@fr ; owl:deprecated true .
"""
BLOCKS = ["title", "head", "main", "aside", "footer"]
# Each expression, with what it gives on the front page and on the term's page.
EXPRESSIONS = {
    "root": ("", "../"),
    "site.title": ("Métiers", "Métiers"),
    "site.language": ("fr", "fr"),
    "site.namespace": (EX, EX),
    "page.iri": (EX, f"{EX}textile/weaving"),
    "page.label": ("Métiers", "Tissage"),
    "page.notation": ("7", "7.1"),
    "page.summary": ("Tous les métiers.", "Faire du tissu."),
    "page.is_deprecated": ("False", "True"),
    'say("Search")': ("Rechercher", "Rechercher"),
    'gettext("Search")': ("Rechercher", "Rechercher"),
}
PAGES = {"namespace.html": "index.html", "term.html": "textile/weaving.html"}


def extend(template, blocks):
    Path("own").mkdir(exist_ok=True)
    body = "".join(f"{{% block {name} %}}{content}{{% endblock %}}" for name, content in blocks.items())
    Path("own", template).write_text(f'{{% extends "frsad/{template}" %}}{body}', encoding="utf-8")


@pytest.fixture
def publish(site):
    return lambda: site(DATA, "--templates", "own", "--formats", "nt")


def test_each_block_of_the_frame_can_be_added_to_and_assets_are_copied(publish):
    extend("base.html", {name: f"{{{{ super() }}}}[base {name}]" for name in BLOCKS})
    for template in PAGES:
        extend(template, {name: f"{{{{ super() }}}}[own {name}]" for name in BLOCKS})
    Path("own/assets").mkdir()
    Path("own/assets/house.css").write_text("p {}")
    folder = publish()
    for path in PAGES.values():
        html = (folder / path).read_text(encoding="utf-8")
        assert re.findall(r"\[own (\w+)\]", html) == BLOCKS
        assert "[base footer]" in html
    assert (folder / "_site/assets/house.css").read_text() == "p {}"


def test_each_value_and_function_is_there_on_term_and_front_pages(publish):
    for template in PAGES:
        extend(template, {"main": "".join(f"<samp>{{{{ {expression} }}}}</samp>" for expression in EXPRESSIONS)})
    folder = publish()
    for column, path in enumerate(PAGES.values()):
        shown = re.findall("<samp>(.*?)</samp>", (folder / path).read_text(encoding="utf-8"))
        assert [Page.of(html).text for html in shown] == [results[column] for results in EXPRESSIONS.values()]


def test_these_tests_cover_all_that_the_manual_calls_public():
    manual = (ROOT / "docs" / "publishing.md").read_text(encoding="utf-8")
    section = manual.partition("### What stays from release to release")[2].partition("\n## ")[0]
    documented = {name.replace("Words", "Search") for name in re.findall(r"^\| `(.+?)` \|", section, re.MULTILINE)}
    assert documented == {"base.html", *PAGES, *BLOCKS, *EXPRESSIONS}
