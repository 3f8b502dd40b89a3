"""``explore`` and ``--path-to`` along the relationships of works, agents and places."""

import runpy
import subprocess

import pytest

from frsad import Authority, NoMatchError
from frsad.runtime import bundle
from support import CASES, COMMAND, ROOT


def in_words(links):
    return [(words, thema.label) for words, thema in links]


def test_the_author_and_the_expression():
    data = Authority(CASES / "model" / "work-and-author.ttl")
    assert in_words(data.explore("Anna Liisa").relationships) == [
        ("expression of work", "Anna Liisa. Swedish"),
        ("author agent", "Canth, Minna"),
    ]
    assert in_words(data.path(":e", "Canth, Minna")) == [
        ("work expressed", "Anna Liisa"),
        ("author agent", "Canth, Minna"),
    ]


def test_the_later_body_and_the_earlier():
    data = Authority(CASES / "model" / "later-body.ttl")
    assert in_words(data.path(":c1", ":c2")) == [("successor of corporate body", "NKA")]
    assert in_words(data.explore(":c2").relationships) == [("predecessor of corporate body", "Nordic Kite Association")]


def test_the_other_heading_for_one_person():
    data = Authority(CASES / "model" / "one-focus.ttl")
    assert ("heading for the same entity", "Киви, Алексис") in in_words(data.explore(":h1").relationships)
    assert in_words(data.path(":h1", "b:h2")) == [("focus", "p"), ("is focus of", "Киви, Алексис")]


def test_other_vocabularies_and_what_is_no_relationship(authority):
    data = authority("""
        :ann gndo:preferredName "Ann" ; gndo:placeOfBirth :ulm ; gndo:gender :f ; foaf:knows :bo ; owl:sameAs :anna .
        :cy gndo:preferredName "Cy" ; gndo:gender :f ; rdaa:P50102 :german . :ann rdaa:P50102 :german .
        :ulm gndo:preferredName "Ulm" . :bo foaf:name "Bo" .
        :book dcterms:title "Book" ; bf:contribution [ bf:agent :bo ] ; dcterms:license :free .
        :x a skos:Concept ; dcterms:creator :ann ; :detail :shared ; :isMadeIn :y .
        :y a skos:Concept . :z a skos:Concept ; dcterms:creator :ann ; :detail :shared .
    """)
    assert in_words(data.explore("Ann").relationships) == [("knows", "Bo"), ("place of birth", "Ulm")]
    assert in_words(data.path("Ulm", "Book")) == [
        ("is place of birth of", "Ann"),
        ("knows", "Bo"),
        ("is contribution of", "Book"),
    ]
    assert in_words(data.path(":anna", "Ann")) == [("same as", "Ann")]
    assert in_words(data.explore(":y").relationships) == [("is made in (inverse)", "x")]
    for ends in (("Ann", "Cy"), (":x", ":z")):
        with pytest.raises(NoMatchError, match="no relationships lead"):
            data.path(*ends)


def test_a_link_that_is_stated_both_ways_is_shown_once(frsad, turtle):
    file = turtle(':w rdaw:P10223 "W" ; rdaw:P10061 :p . :p rdaa:P50117 "P" ; rdaa:P50195 :w .')
    [link] = frsad("explore", ":w", file, "--format", "json").json["relationships"]
    assert (link["relationship"], link["label"]) == ("author agent", "P")


@pytest.mark.slow
def test_a_store_that_another_process_saved_has_them():
    subprocess.run([*COMMAND, "infer", CASES / "model" / "work-and-author.ttl", "-o", "saved.frsad"], check=True)
    assert in_words(Authority("saved.frsad").explore(":p").relationships) == [("is author agent of", "Anna Liisa")]


def test_the_table_of_inverses_is_up_to_date(corpus):
    table = runpy.run_path(str(ROOT / "scripts" / "write_rda_inverses.py"))["table"]
    assert table(corpus / "rda" / "2026" / "csv") == (bundle.ONTOLOGY / "rda-inverses.tsv").read_text(encoding="utf-8")
