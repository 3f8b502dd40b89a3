"""``frsad stats``: what it counts, and how it writes that."""

import csv
import io
import random
from collections import Counter
from pathlib import Path

import openpyxl
import pytest

import frsad as library
from frsad.tasks.statistics.figures import percent
from support import EX, ROOT, seeds

TREES = """
:s a skos:ConceptScheme ; skos:prefLabel "Plants"@en, "Pflanzen"@de .
:t a skos:ConceptScheme ; skos:prefLabel "Timber"@en .
:trees a skos:Concept ; skos:topConceptOf :s ; skos:prefLabel "Trees"@en, "Bäume"@de ; skos:narrower :oaks, :elms ;
    skos:definition "Tall plants"@en, "Woody plants"@en ; frsad:P3001 "class"@en .
:oaks a skos:Concept ; skos:inScheme :s, :t ; skos:prefLabel "Oaks"@en ; skos:altLabel "Quercus"@en, "Oak"@en ;
    skosxl:prefLabel [ skosxl:literalForm "Oaks"@en ], [ skosxl:literalForm "Eichen"@de ] ; skos:broader :trees ;
    skos:definition [ rdf:value "Bäume mit Eicheln"@de ] ; skos:hiddenLabel "Oakes"@en ; adms:status "accepted" .
:elms a skos:Concept, :Genus ; skos:prefLabel "Elms"@en, " "@de ; rdfs:label "Ormes"@fr ; skos:scopeNote "All"@en .
:ulmus a skos:Concept ; skos:inScheme :s ; skos:prefLabel "Ulmus" ; adms:status "withdrawn" .
:group a skos:Collection ; skos:member :oaks .
"""
CRAFTS = [ROOT / "examples" / "crafts.csv", "--namespace", EX]


@pytest.fixture
def figures(frsad, turtle):
    def count(body, *options):
        outcome = frsad("stats", turtle(body), "--format", "json", *options)
        assert outcome.status == 0, outcome.err
        return outcome.json

    return count


def picked(rows, *keys):
    return [tuple(row[key] for key in keys) for row in rows]


def usage(found):
    names = {key: [row["label"] for row in found["usage"][key]] for key in ("doubtful", "unused")}
    return dict(picked(found["usage"]["used"], "label", "works")), names["doubtful"], names["unused"]


def test_terms_by_kind_scheme_type_and_status(figures):
    found = figures(TREES)
    assert (found["terms"], found["in_use"], found["deprecated"]) == (4, 3, 1)
    assert picked(found["kinds"], "kind", "terms") == [("collection", 1), ("concept", 4)]
    assert picked(found["schemes"], "label", "in_use", "deprecated") == [("Plants", 3, 1), ("Timber", 1, 0)]
    assert picked(found["types"], "iri", "label", "terms") == [
        (None, "class", 1),
        (f"{EX}Genus", None, 1),
        (None, None, 2),
    ]
    assert picked(found["statuses"], "label", "terms") == [("accepted", 1), ("withdrawn", 1), (None, 2)]


def test_a_term_counts_once_in_each_language_however_its_label_is_given(figures):
    keys = ("language", "labelled", "labelled_percent", "labelled_in_use", "variants", "hidden", "defined")
    assert picked(figures(TREES)["languages"], *keys, "scope_noted") == [
        ("en", 3, 75.0, 3, 2, 1, 1, 1),
        ("de", 2, 50.0, 2, 0, 0, 1, 0),
        (None, 1, 25.0, 0, 0, 0, 0, 0),
    ]


def test_a_nomen_has_the_language_that_it_states(figures):
    found = figures(':a a skos:Concept ; skosxl:prefLabel [ skosxl:literalForm "Eisen" ; frsad:P3007 "ger" ] .')
    assert picked(found["languages"], "language", "labelled") == [("de", 1)]


@pytest.mark.slow
def test_inferences_and_a_saved_store_change_no_figure(turtle):
    data = turtle(TREES + ":oaks skos:exactMatch <http://other.example/1> .")
    plain = library.stats(data).figures
    library.infer(data, "saved.frsad")
    library.infer(data, "inferred.ttl")
    assert library.stats("saved.frsad").figures == plain
    inferred = library.stats("inferred.ttl").figures
    assert all(inferred[key] == plain[key] for key in ("terms", "languages", "hierarchy", "mappings"))


@pytest.mark.slow
def test_one_scheme_alone(frsad, figures):
    for name in ("timber", ":t", f"{EX}t"):
        assert picked(figures(TREES, "--scheme", name)["languages"], "language", "labelled") == [("de", 1), ("en", 1)]
    outcome = frsad("stats", "data.ttl", "--scheme", "Wood")
    assert (outcome.status, f"the input has {EX}s, {EX}t" in outcome.err) == (2, True)


def test_mappings_by_target_and_type(figures):
    found = figures(
        """:a a skos:Concept ; skos:prefLabel "A" ; skos:exactMatch <http://x.example/1> ;
            skos:closeMatch <http://x.example/1>, <http://x.example/2>, <https://geo.example/7/>, <urn:isbn:1> .
        :b a skos:Concept ; skos:prefLabel "B" ; skos:relatedMatch <https://geo.example/8/>, <http://y.example/a/1> .
        :c a skos:Concept ; skos:prefLabel "C" .
        <http://x.example/3> skos:narrowMatch :b . <http://y.example/a/1> skos:inScheme <http://y.example/> .""",
        *("--own", EX),
    )["mappings"]
    assert found["terms"] == 2
    assert picked(found["targets"], "iri", "terms", "exact", "close", "broad", "related") == [
        ("http://x.example/", 2, 1, 1, 1, 0),
        ("https://geo.example/", 2, 0, 1, 0, 1),
        ("http://y.example/", 1, 0, 0, 0, 1),
        ("urn:isbn:", 1, 0, 1, 0, 0),
    ]


def test_an_ontology_is_counted_by_its_classes_and_properties(figures):
    found = figures(""":A a owl:Class ; rdfs:label "A"@en ; rdfs:comment "An A."@en .
        :B a owl:Class ; rdfs:subClassOf :A, [ a owl:Restriction ] ; rdfs:label "B"@en, "B"@fr .
        :p a owl:ObjectProperty ; rdfs:label "p"@en .""")
    assert picked(found["languages"], "language", "labelled", "defined") == [("en", 3, 1), ("fr", 1, 0)]
    assert found["hierarchy"]["levels"] == [2, 1]


def test_a_cycle_is_reported_and_ends(figures):
    found = figures(":a skos:broader :b . :b skos:broader :a . :c skos:broader :a . :d a skos:Concept .")["hierarchy"]
    assert (found["levels"], found["unrooted"], found["longest_chain"]) == ([1], 3, 2)


def test_data_without_terms_has_none(frsad, turtle):
    outcome = frsad("stats", turtle(':a dcterms:title "A" .'))
    assert (outcome.status, outcome.out.split()[-4:]) == (0, ["Concepts", "0", "0", "0"])


@seeds(range(12), quick=2)
def test_depth_and_breadth_are_those_of_all_paths(figures, seed):
    chance = random.Random(seed)
    size = chance.randint(1, 14)
    parents = {n: chance.sample(range(n), min(n, chance.choice([0, 1, 1, 2, 3]))) for n in range(size)}
    retired = {n for n in parents if chance.random() < 0.15}
    body = "".join(f":c{n} a skos:Concept ; owl:deprecated {str(n in retired).lower()} ." for n in parents)
    for child, above in parents.items():
        for parent in above:
            ways = [f":c{child} skos:broader :c{parent} .", f":c{parent} skos:narrower :c{child} ."]
            body += "".join(chance.sample(ways, chance.randint(1, 2)))
    parents = {n: set(above) - retired for n, above in parents.items() if n not in retired}

    def lengths(node):
        return [1 + length for parent in parents[node] for length in lengths(parent)] or [1]

    levels = Counter(min(lengths(node)) for node in parents)
    widths = [sum(node in above for above in parents.values()) for node in parents]
    found = figures(body)["hierarchy"]
    assert found["levels"] == [levels[level] for level in sorted(levels)]
    assert found["longest_chain"] == max((max(lengths(node)) for node in parents), default=0)
    assert (found["leaves"], found["most_narrower"]) == (widths.count(0), max(widths, default=0))
    assert found["polyhierarchical"] == sum(len(above) > 1 for above in parents.values())
    for band in found["breadth"]:
        assert band["terms"] == sum(band["least"] <= width <= band["most"] for width in widths)
    assert sum(band["terms"] for band in found["breadth"]) == len(parents)


@pytest.mark.parametrize(
    ("count", "total", "expected"), [(53, 71, 74.6), (99_999, 100_000, 99.9), (1, 100_000, 0.1), (0, 0, 0), (3, 3, 100)]
)
def test_a_share_is_all_or_none_only_if_it_is(count, total, expected):
    assert percent(count, total) == expected


def test_a_marc_catalogue_is_matched_as_link_does(frsad):
    books = ROOT / "examples" / "books.mrk"
    outcome = frsad("stats", *CRAFTS, "--catalogue", books, "--thesaurus", "crafts", "--format", "json")
    unused = ["Crochet", "Textile crafts", "Woodturning", "Woodwork"]
    assert usage(outcome.json) == ({"Basketry": 1, "Knitting": 1, "Weaving": 1}, [], unused)
    assert (outcome.err.count("the header is row 4"), "changes in" in outcome.err) == (1, False)
    assert "1 unmatched" in outcome.err


@pytest.mark.slow
def test_a_subdivision_or_an_ambiguous_heading_keeps_a_term_from_being_unused(figures):
    Path("books.csv").write_text("Title,Subject\nA,Oaks--Elms; Quercus\nB,Oak\nC,Ash\n", encoding="utf-8")
    ashes = ':a1 skos:broader :trees ; skos:prefLabel "Ash"@en . :a2 skos:broader :trees ; skos:prefLabel "Ash"@en .'
    found = figures(TREES + ashes, "--catalogue", "books.csv", "--heading-column", "Subject")
    assert (usage(found), found["usage"]["works"]) == (({"Oaks": 2}, ["Ash", "Ash", "Elms"], ["Trees"]), 2)


@pytest.mark.slow
def test_works_in_rdf_count_from_a_catalogue_or_from_the_data(figures, turtle):
    works = """:w1 a lrmer:E2 ; dcterms:subject :oaks, :ulmus ; frsad:P2001 :oaks .
        :w2 a lrmer:E2 ; frsad:P2001 :oaks, <http://x.example/elm> ."""
    vocabulary = TREES + ":elms foaf:focus <http://x.example/elm> ."
    expected = ({"Oaks": 2, "Elms": 1, "Ulmus": 1}, [], ["Trees"])
    assert usage(figures(vocabulary, "--catalogue", turtle(works, "works.ttl"))) == expected
    found = figures(vocabulary + works)
    assert (usage(found), found["terms"]) == (expected, 4)


@pytest.mark.slow
def test_a_catalogue_that_uses_nothing_is_not_passed_over(frsad, turtle):
    outcome = frsad("stats", turtle(TREES), "--catalogue", turtle(":w dcterms:subject :x .", "works.ttl"))
    assert "warning: the catalogue uses none of the terms" in outcome.err
    assert "has no work with a subject" in frsad("stats", "data.ttl", "--catalogue", turtle(":w a :B .", "w.ttl")).err
    Path("mesh.mrk").write_text("=LDR  00000nam a2200000 a 4500\n=001  b1\n=650  \\2$aOaks\n")
    outcome = frsad("stats", "data.ttl", "--catalogue", "mesh.mrk")
    assert (outcome.status, "all its headings are from other thesauri" in outcome.err) == (2, True)
    assert "must be files" in frsad("stats", "data.ttl", "--catalogue", "-").err


@pytest.mark.slow
def test_text_shows_the_start_of_a_long_table(frsad, turtle):
    data = turtle(TREES)
    assert ("Timber" in frsad("stats", data, "--limit", "0").out, "Pflanzen" in frsad("stats", data).out) == (
        True,
        False,
    )
    shown = frsad("stats", data, "--limit", "1", "--language", "de").out
    assert ("Pflanzen" in shown, "Timber" in shown, "… and 1 more" in shown) == (True, False, True)
    assert frsad("stats", data, "--limit", "many").status == 2


@pytest.mark.parametrize("label", ["=1+1", "<r>x</r>"])
def test_a_sheet_has_numbers_and_keeps_text_as_text(frsad, turtle, label):
    data = turtle(TREES.replace("Timber", label))
    assert frsad("stats", data, "-o", "out.xlsx").status == 0
    sheet = openpyxl.load_workbook("out.xlsx")["Schemes"]
    assert list(sheet.values)[2] == (label, 1, 0.25, 1, 0, f"{EX}t")
    assert sheet["A3"].data_type == "s"
    rows = list(csv.reader(io.StringIO(frsad("stats", data, "--format", "csv").out)))
    assert ["Schemes", label.replace("=", "'="), f"{EX}t", "Terms", "1", "4", "25.0"] in rows


@pytest.mark.slow
def test_the_function_gives_what_the_command_does(frsad, turtle):
    statistics = library.stats(turtle(TREES), "out.json")
    assert Path("out.json").read_text(encoding="utf-8") == frsad("stats", "data.ttl", "--format", "json").out
    assert (str(statistics), statistics.figures["terms"]) == (frsad("stats", "data.ttl").out, 4)
    assert "names no report" in frsad("stats", "data.ttl", "-o", "out.pdf").err
    assert "is an input" in frsad("stats", "data.ttl", "-o", "data.ttl", "--format", "text").err
