"""What the pages say."""

import json
import re

import pyoxigraph
import pytest
import rdflib

from frsad.rdf.terms import Literal
from sites import Page, branches, listed, publish, unreachable_and_broken
from support import EX

AUTHORITY = "https://example.org/authority/"


def concept(name, rest="", label=None):
    return f':{name} a skos:Concept ; skos:prefLabel "{label or name}"@en ; {rest} .\n'


def test_every_page_can_be_reached_and_no_link_is_broken(example_site):
    assert unreachable_and_broken(example_site) == ([], [])


def test_formats_can_be_narrowed(site):
    assert {path.name for path in site(concept("a"), "--formats", "ttl,nt").glob("a.*")} == {"a.html", "a.ttl", "a.nt"}


def test_the_sitemap_and_the_void_description(site):
    folder = site(concept("a") + concept("b"), "--base-url", "https://example.net/t&c")
    assert re.findall("<loc>(.*?)</loc>", (folder / "sitemap.xml").read_text()) == [
        f"https://example.net/t&amp;c/{name}.html" for name in ("a", "b", "index")
    ]
    void = {p.fragment: str(o) for _, p, o in rdflib.Graph().parse(folder / "void.ttl") if p in rdflib.VOID}
    assert (void["triples"], void["entities"], void["uriSpace"]) == ("4", "2", EX)


# ---- What has broken other publishers


def test_a_cycle_and_a_polyhierarchy_with_very_many_paths(site):
    layers = "".join(concept(f"c{n}{k}", f"skos:broader :c{n + 1}a, :c{n + 1}b") for n in range(40) for k in "ab")
    folder = site(layers + concept("x", "skos:broader :y") + concept("y", "skos:broader :x"))
    trails = re.search(r'<nav class="trails".*?</nav>', (folder / "c0a.html").read_text(), re.DOTALL)[0]
    assert (trails.count("<ol>"), trails.count("<a ")) == (12, 12 * 15)
    assert "The pages of the terms above show further paths." in trails
    assert "x" in listed(folder / "index.html", "tree")
    assert unreachable_and_broken(folder) == ([], [])


@pytest.mark.parametrize(
    "links",
    [
        ":a skos:narrower :b .",
        ":s a skos:ConceptScheme . :b skos:broader :a .",
        ":s skos:hasTopConcept :a . :b skos:broader :a .",
        ":a skos:inScheme :s ; skos:narrower :b . :b skos:inScheme :s .",
    ],
)
def test_the_tree_starts_at_the_top_whatever_is_left_unsaid(site, links):
    folder = site(concept("a") + concept("b") + links)
    assert listed(folder / "index.html", "tree") == ["a"]
    assert "Narrower b" in Page(folder / "a.html").text
    assert unreachable_and_broken(folder) == ([], [])


def test_a_scheme_that_is_also_an_ontology_and_lacks_the_final_slash_is_the_home_page(site):
    folder = site(
        f'<{EX[:-1]}> a skos:ConceptScheme, owl:Ontology ; dcterms:title "V" ; skos:hasTopConcept :a .' + concept("a")
    )
    assert f"V {EX[:-1]}" in Page(folder / "index.html").text
    assert "index.html" in Page(folder / "a.html").references


def test_hostile_text_and_iris_stay_harmless(site, tmp_path):
    label = "<img src=x onerror=alert(1)> \\\"'&amp;{{7*7}}"
    folder = site(
        concept("a", f'rdfs:seeAlso <javascript:alert(1)>, <data:text/html,x> ; skos:prefLabel "{label}"@de', label)
        + f"<{EX}%2E%2E/%2E%2E/out> skos:broader :a . <{EX}x/../../../out> skos:broader :a . "
        + "<javascript:x> skos:broader :a ."
    )
    assert {path.name for path in tmp_path.iterdir()} == {"data.ttl", "site"}
    for page in map(Page, folder.rglob("*.html")):
        assert "img" not in [tag for tag, _ in page.tags]
        assert not [reference for reference in page.references if reference.startswith(("javascript:", "data:"))]
    assert Literal.of(f'"{label}"').text in Page(folder / "a.html").text
    assert unreachable_and_broken(folder) == ([], [])


def test_every_local_name_gets_files_of_its_own_that_any_system_can_hold(site):
    names = [
        "Title",
        "title",
        "TITLE",
        "con",
        "a:b",
        "a?b",
        "a*b",
        "end.",
        "é",
        "e\u0301",
        "%C3%A9",
        "a%20b",
        "a%2Fb",
        "a/b",
    ]
    names += ["a", "a.html", "a/", "index", "404", ".htaccess", "_site/assets/site", "x" * 300, "d#e", "日本"]
    folder = site("".join(f'<{EX}{name}> a skos:Concept ; skos:prefLabel "n{n}"@en .' for n, name in enumerate(names)))
    paths = [path.relative_to(folder).as_posix() for path in folder.rglob("*")]
    assert len({path.casefold().replace("e\u0301", "é") for path in paths}) == len(paths)
    assert not [path for path in paths if re.search(r'[<>:"|?*\\]|[. ](/|$)|(^|/)con\.', path)]
    stems = json.loads((folder / ".frsad-site.json").read_bytes())["terms"]
    for number, name in enumerate(names):
        assert f"n{number} {EX}{name}" in Page(folder / f"{stems[EX + name]}.html").text
        assert str(next(pyoxigraph.parse(path=folder / f"{stems[EX + name]}.nt")).subject) == f"<{EX}{name}>"
    assert (stems[EX + "Title"] == "Title") != (stems[EX + "TITLE"] == "TITLE")
    assert unreachable_and_broken(folder) == ([], [])


@pytest.mark.parametrize(
    ("language", "filing"),
    [
        ("fr", {"E": ["eau", "École", "effet"], "Z": ["zèbre"]}),
        ("sv", {"A": ["apa"], "Z": ["zebra"], "Å": ["ål"], "Ä": ["älg"], "Ö": ["öl"]}),
        ("de", {"A": ["Äpfel", "Apotheke"], "Z": ["Zebra"]}),
        ("cs", {"C": ["cena"], "H": ["hora"], "Ch": ["chata"]}),
        ("ar", {"ا": ["آثار", "أرض", "اسم"], "ب": ["باب"]}),
        ("zh", {"B": ["北京"], "S": ["上海"], "Z": ["中国"]}),
        ("en", {"A": ["Adam", "Æsop", "Africa"]}),
        ("en", {"0–9": ["3D"], "Q": ["“quoted”"]}),
    ],
)
def test_the_index_files_and_sorts_by_the_languages_rules(site, language, filing):
    labels = sorted(label for filed in filing.values() for label in filed)
    folder = site(
        "".join(f':c{n} a skos:Concept ; skos:prefLabel "{label}"@{language} .' for n, label in enumerate(labels))
    )
    pages = [folder / "_site" / "a-z" / language / f"{n + 1 if n else 'index'}.html" for n in range(len(filing))]
    assert [(re.search("<h1.*?: (.*)</h1>", p.read_text())[1], listed(p, "entries")) for p in pages] == list(
        filing.items()
    )
    assert ('dir="rtl"' in pages[0].read_text()) == (language == "ar")


def test_notations_are_in_decimal_or_natural_order_by_scheme(site):
    body = ":d a skos:ConceptScheme . :n a skos:ConceptScheme ."
    for scheme, notations in (("d", ["30.8", "30.11", "30.1"]), ("n", ["1.10", "1.2"])):
        body += "".join(concept(scheme + n, f'skos:inScheme :{scheme} ; skos:notation "{n}"', "x") for n in notations)
    folder = site(body, "--notation-order", ":d=decimal")
    assert listed(folder / "d.html", "tree") == ["30.1 x", "30.11 x", "30.8 x"]
    assert listed(folder / "n.html", "tree") == ["1.2 x", "1.10 x"]
    assert sorted(listed(page, "entries")[1] for page in folder.glob("_site/notations/*")) == ["1.10 x", "30.11 x"]


def test_a_scheme_whose_classes_divide_by_adding_digits_is_taken_for_decimal(site):
    tree = {"30": "", "30.1": ":c30", "30.11": ":c30.1", "30.8": ":c30"}
    folder = site(
        "".join(
            concept("c" + n, f'skos:notation "{n}"' + (up and f"; skos:broader {up}"), "x") for n, up in tree.items()
        )
    )
    assert [listed(page, "entries") for page in folder.glob("_site/notations/*")] == [[f"{n} x" for n in tree]]


@pytest.mark.parametrize(
    ("labels", "shown"),
    [
        ('"parent"@de, "plain", "other"@fr', '<bdi class="label" lang="de"'),
        ('"plain", "other"@fr', '<bdi class="label" data-labels'),
        ('"other"@fr', '<bdi class="label fallback" lang="fr"'),
    ],
)
def test_a_missing_label_falls_back_and_shows_which(site, labels, shown):
    page = (site(f":a a skos:Concept ; skos:prefLabel {labels} .", "--language", "de-ch") / "a.html").read_text()
    assert re.search(f"<h1>{shown}[^>]*>{labels.split(chr(34))[1]}<", page)


def test_a_concept_in_two_schemes_has_each_schemes_own_children(site):
    body = ":s a skos:ConceptScheme . :t a skos:ConceptScheme ." + concept("top", "skos:topConceptOf :s, :t")
    folder = site(body + "".join(concept(f"in-{s}", f"skos:inScheme :{s} ; skos:broader :top") for s in "st"))
    assert [branches(folder, f"{scheme}.html") for scheme in "st"] == [[[("top", [f"in-{s}"])]] for s in "st"]


def test_an_ordered_collection_keeps_its_order(site):
    folder = site(":list skos:memberList ( :z :a :m ) ." + "".join(map(concept, "amz")))
    assert "Members, in order z a m" in Page(folder / "list.html").text


def test_a_long_list_gets_pages_of_its_own(site):
    folder = site(
        concept("top") + "".join(concept(f"c{n:03}", "skos:broader :top") for n in range(700)), "--formats", "html"
    )
    [href] = [href for href, text in Page(folder / "top.html").anchors if text == "All 700"]
    pages = [folder / href.replace(".html", f"{ending}.html") for ending in ("", "-2", "-3")]
    assert [item for page in pages for item in listed(page, "entries")] == [f"c{n:03}" for n in range(700)]
    assert str(pages[2].relative_to(folder)) in json.loads((folder / ".frsad-site.json").read_bytes())["files"]


def test_hash_and_other_namespaces_share_a_site(site, tmp_path):
    other = '<https://other.example/o#x> a skos:Concept ; skos:prefLabel "x"@en ; skos:broader :a .'
    folder = site(f"@prefix : <{EX}doc#> ." + concept("a") + concept("b") + other)
    assert ("tr", {"id": "a"}) in Page(folder / "index.html").tags
    assert "_other/other.example/o/x.html" in Page(folder / "a.html").references
    assert unreachable_and_broken(folder) == ([], [])
    wider = publish(tmp_path / "wider", "data.ttl", "--namespace", EX)
    assert {str(s) for s in rdflib.Graph().parse(wider / "doc.ttl").subjects()} == {f"{EX}doc#a", f"{EX}doc#b"}


def test_a_term_that_is_only_a_heading_is_shown_as_that_heading(site):
    folder = site(':a a skos:Concept ; skos:broader [ skos:prefLabel "Peninsulas"@en ] .')
    assert "Broader Peninsulas" in Page(folder / "a.html").text


def test_groups_are_a_tree_in_notation_order_with_their_members_at_its_foot(site):
    folder = site(
        """:late a skos:Collection ; skos:notation "10" ; skos:memberList ( :b :a ) .
        :early a skos:Collection ; skos:notation "9" ; skos:member :a, :z2 .
        :z2 a skos:Collection ; skos:notation "9.2" .
        :y10 a isothes:ConceptGroup ; skos:notation "9.10" ; isothes:superGroup :early ; skos:member :b, :a ."""
        + concept("a")
        + concept("b")
    )
    groups = [("early", ["z2", ("y10", ["a", "b"]), "a"]), ("late", ["b", "a"])]
    assert branches(folder, "index.html") == [["a", "b"], groups]


def test_microthesauri_that_are_schemes_are_in_that_tree_too(site):
    folder = site(
        ":s a skos:ConceptScheme ."
        + "".join(f':m{n} isothes:microThesaurusOf :s ; a skos:ConceptScheme ; skos:notation "M{n}" .' for n in (10, 2))
        + concept("a", "skos:topConceptOf :m2 ; skos:inScheme :s")
    )
    assert branches(folder, "s.html")[1] == [("m2", ["a"]), "m10"]


def test_notations_can_be_hidden_and_then_do_not_order(site):
    folder = site(concept("a", 'skos:notation "2"') + concept("b", 'skos:notation "1"'), "--hide-notations")
    assert (listed(folder / "index.html", "tree"), list(folder.glob("_site/notations"))) == (["a", "b"], [])
    assert "Other names 2 Notation" in Page(folder / "a.html").text


def test_terms_that_share_a_label_show_their_curie_in_that_language(site):
    names = {"a": '"Bank"@en, "Bank"@de', "b": '"bank"@en, "Ufer"@de', "c": '"Gift"@en', "d": '"Gift"@de'}
    body = "".join(f":{name} a skos:Concept ; skos:prefLabel {labels} ." for name, labels in names.items())
    shown = [item.lower() for item in listed(site(body, "--language", "en") / "index.html", "tree")]
    assert sorted(shown) == ["bank :a", "bank :b", "gift", "gift"]
    assert Page(site(body, "--language", "de") / "index.html").source.count('<code data-for="en" hidden>') == 2


def test_two_long_rows_with_one_heading_each_lead_to_their_own_list(site):
    cited = "".join(concept(f"cited{n}") + f":hub :cites :cited{n} .\n" for n in range(201))
    citing = "".join(concept(f"citing{n}", ":cites :hub") for n in range(201))
    folder = site(concept("hub") + cited + citing, "--formats", "nt")
    hrefs = re.findall(r'<a class="more" href="(.*?)"', (folder / "hub.html").read_text(encoding="utf-8"))
    assert [listed(folder / href, "entries")[0] for href in hrefs] == ["cited0", "citing0"]
