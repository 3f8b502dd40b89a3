"""The language that a site is written in, and its catalogues."""

import re
from html import unescape
from pathlib import Path

import pytest
from babel.messages.pofile import read_po

from sites import Page, publish
from support import CASES, ROOT

pytestmark = pytest.mark.slow

CATALOGUES = ROOT / "site-templates" / "translations"


def messages(name):
    with (CATALOGUES / name).open("rb") as file:
        return {entry.id: entry.string for entry in read_po(file) if entry.id}


def correct(name, text):
    Path("own/translations").mkdir(parents=True, exist_ok=True)
    Path("own/translations", name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return "--templates", "own"


@pytest.mark.parametrize("language", ["ar", "de", "es", "fi", "fr", "it", "nl", "pt", "ru", "sv", "zh"])
def test_each_catalogue_is_complete_and_says_that_a_model_made_it(language):
    found = messages(f"{language}.po")
    assert (found.keys(), all(found.values())) == (messages("messages.pot").keys(), True)
    assert "model-translated" in (CATALOGUES / f"{language}.po").read_text(encoding="utf-8").splitlines()[0]


def test_every_marked_word_of_a_site_is_in_the_catalogues(example_site):
    tags = (found for page in example_site.rglob("*.html") for _, found in Page(page).tags)
    used = {found[name] for found in tags for name in ("data-say", "data-name") if name in found}
    used.discard(None)  # an attribute without a value stands for the element's text
    for page in example_site.rglob("*.html"):
        used.update(map(unescape, re.findall("<span data-say>(.*?)</span>", page.read_text(encoding="utf-8"))))
    assert len(used) > 60
    assert used - messages("messages.pot").keys() <= {"{count}"}


def test_a_french_thesaurus_gets_a_french_site(tmp_path):
    folder = publish(tmp_path / "site", CASES / "site" / "hidden-fr.ttl")
    page = Page(folder / "a.html")
    assert (page.tags[0][1]["lang"], "https://example.org/guide" in page.references) == ("fr", True)
    assert all(words in page.text for words in ("Note d'application Voir", "Termes spécifiques Œuvres", "un modèle"))
    assert "Page introuvable" in Page(folder / "404.html").text


@pytest.mark.parametrize(
    ("tags", "declared", "interface", "direction"),
    [
        (["fr en"] * 9 + ["fr"], "", "fr", "ltr"),
        (["de en"], "", "en", "ltr"),
        (["de en"], '"ger"', "de", "ltr"),
        (["fi"], '"en"', "fi", "ltr"),
        ([""], "<http://id.loc.gov/vocabulary/iso639-2/swe>", "sv", "ltr"),
        (["pt-BR"], "", "pt", "ltr"),
        (["ar"], "", "ar", "rtl"),
        (["he"], "", "en", "rtl"),
    ],
)
def test_the_default_is_the_vocabularys_main_language(site, tags, declared, interface, direction):
    body = ":s a skos:ConceptScheme ." + f":s dcterms:language {declared} ." * bool(declared)
    for number, languages in enumerate(tags):
        labels = ", ".join(f'"c{number}"' + f"@{tag}" * bool(tag) for tag in languages.split(" "))
        body += f":c{number} skos:inScheme :s ; a skos:Concept ; skos:prefLabel {labels} ."
    html = Page(site(body, "--formats", "html") / "c0.html").tags[0][1]
    assert (html["lang"], html["dir"]) == (interface, direction)


def test_a_language_without_a_catalogue_is_noted_and_can_be_given_one(frsad, turtle):
    data = turtle(':a a skos:Concept ; skos:prefLabel "železo"@sl ; skos:altLabel "Fe"@sl .')
    assert "to translate them, put translations/sl.po in the --templates" in frsad("publish", data, "-o", "site").err
    own = correct("sl.po", 'msgid "Used for"\nmsgstr "Uporablja se <za>"\n')
    assert "own words" not in frsad("publish", data, "-o", "site", *own).err
    assert "Uporablja se <za> Fe" in Page("site/a.html").text


def test_a_publisher_corrects_single_words(site):
    own = correct(
        "fr.po", '\ufeffmsgid "Used for"\r\nmsgstr "Synonymes"\r\n\r\n#, fuzzy\r\nmsgid "Concept"\r\nmsgstr "?"'
    )
    text = Page(site(':a a skos:Concept ; skos:prefLabel "a"@fr ; skos:altLabel "b"@fr .', *own) / "a.html").text
    assert all(words in text for words in ("Synonymes b", "Concept a", "Télécharger"))


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("fr.po", 'msgid "More"\nmsgstr "Plus"\nPlus', "fr.po:3: is not a valid gettext catalogue"),
        ("de.po", '\nmsgid "All {count}"\nmsgstr "Alle {Zahl}"', "de.po:2: the translation of"),
        ("fr.po", b'msgid "More"\nmsgstr "\xe9"', "fr.po: cannot be read"),
        ("French.po", "", "French.po: is not named for a language"),
    ],
)
def test_a_faulty_catalogue_is_refused(frsad, turtle, name, text, message):
    outcome = frsad("publish", turtle(":a a skos:Concept ."), "-o", "site", *correct(name, text))
    assert (outcome.status, message in outcome.err, Path("site").exists()) == (2, True, False)
