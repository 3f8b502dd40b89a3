"""``frsad edit``: each operation writes as the file is written, and keeps it valid."""

import re
from pathlib import Path

import pyoxigraph
import pytest

import frsad as library
from frsad.editing.operations.identifiers import NameSeries
from support import EX, graph_of, objects, triples

PETS = """
: a skos:ConceptScheme ; skos:hasTopConcept :pets, :wild-animals .
:pets a skos:Concept ; skos:inScheme : ; skos:prefLabel "Pets"@en ; skos:narrower :cats, :house-cats .
:wild-animals a skos:Concept ; skos:inScheme : ; skos:prefLabel "Wild animals"@en .
:cats a skos:Concept ; skos:inScheme : ; skos:prefLabel "Cats"@en ; skos:altLabel "Felines"@en ; skos:broader :pets .
:house-cats a skos:Concept ; skos:inScheme : ;
    skos:prefLabel "House cats"@en, "Hauskatzen"@de ;
    skos:altLabel "Moggies"@en ;  # British
    skos:scopeNote "Indoors"@en ; skos:historyNote "Added 1990"@en ; skos:exactMatch <urn:other:1> ;
    skos:broader :pets ; skos:narrower :kittens ; skos:related :wild-animals .
:kittens a skos:Concept ; skos:inScheme : ; skos:prefLabel "Kittens"@en ; skos:broader :house-cats .
:book dcterms:subject :house-cats .
"""


@pytest.fixture(autouse=True)
def on_new_years_day(monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1798804800")  # 2027-01-01T12:00:00Z


def graph_in(file):
    return graph_of(Path(file).read_bytes(), pyoxigraph.RdfFormat.TURTLE)


@pytest.fixture
def edit(frsad, turtle):
    """Runs an operation in place, and returns the statements that it has removed and added."""

    def run(body, operation, *arguments):
        before = graph_in(turtle(body))
        outcome = frsad("edit", operation, "data.ttl", *arguments, "--in-place")
        assert outcome.status == 0, outcome.err
        return before - graph_in("data.ttl"), graph_in("data.ttl") - before

    return run


def test_add_follows_the_file(edit):
    new = ':guinea-pigs a skos:Concept ; skos:inScheme : ; skos:prefLabel "Guinea pigs"@en .'
    under = ":guinea-pigs skos:broader :pets . :pets skos:narrower :guinea-pigs ."
    assert edit(PETS, "add", "Guinea pigs", "--under", "pets") == (set(), triples(new + under))
    assert edit(PETS, "add", "Guinea pigs") == (set(), triples(new + ": skos:hasTopConcept :guinea-pigs ."))


NUMBERED = """
:c007 a skos:Concept ; skosxl:prefLabel :l1 ; dcterms:created "2020-01-01"^^xsd:date ; dcterms:identifier "c007" ;
    dcterms:modified "2020-01-01T00:00:00Z"^^xsd:dateTime .
:l1 a skosxl:Label ; skosxl:literalForm "Katzen"@de ; frsad:P3011 "1990/.." .
:c009 a skos:Concept, madsrdf:DeprecatedAuthority ; skosxl:prefLabel :l2 ; madsrdf:useInstead :c007 .
:l2 skosxl:literalForm "Alt"@de .
"""


def test_add_in_skos_xl_with_numbers_and_dates(edit):
    added = edit(NUMBERED, "add", "Kater", "--under", "Katzen")[1]
    assert objects(added, "c010", "skosxl:prefLabel skosxl:literalForm") == ['"Kater"@de']
    assert added >= triples(""":c010 skos:broader :c007 ; dcterms:identifier "c010" ;
        dcterms:created "2027-01-01"^^xsd:date ; dcterms:modified "2027-01-01T12:00:00Z"^^xsd:dateTime .""")
    assert len(added) == 8


@pytest.mark.parametrize(
    ("names", "taken", "expected"),
    [
        ({"10010-5": [], "10011-3": []}, ["10011-3"], "10012-1"),  # these three are STW's
        ({"concept9": [], "concept10": []}, ["concept10", "concept12"], "concept13"),
        ({"BigCats": ["Big cats"]}, ["BigCats"], "SmallDogs"),
        ({"big_cats": ["Big cats"]}, ["Small_Dogs"], "small_dogs_2"),
        ({"c_18co": [], "c_efa0": [], "c_f744": []}, [], "c_[0-9a-z]{4}"),
    ],
)
def test_the_next_identifier(names, taken, expected):
    assert re.fullmatch(expected, NameSeries(names, taken).next("Small dogs"))


def test_rename_keeps_the_old_name_and_promotes_a_variant(edit):
    old, new = (
        ':cats skos:prefLabel "Cats"@en ; skos:altLabel "Felines"@en .',
        ':cats skos:prefLabel "Felines"@en ; skos:altLabel "Cats"@en .',
    )
    assert edit(PETS, "rename", "Cats", "Felines") == (triples(old), triples(new))
    assert edit(PETS, "rename", "Cats", "Katzen@de") == (set(), triples(':cats skos:prefLabel "Katzen"@de .'))
    assert edit(PETS, "rename", "Cats", "Cats") == (set(), set())


def test_a_renamed_nomen_gets_its_time_of_validity(edit):
    edit(NUMBERED, "rename", "Katzen", "Hauskatzen")
    graph = graph_in("data.ttl")
    assert objects(graph, "c007", "skosxl:altLabel frsad:P3011") == ['"1990/2026-12-31"']
    assert objects(graph, "c007", "skosxl:prefLabel frsad:P3011") == ['"2027-01-01/.."']
    with library.Authority("data.ttl") as authority:
        assert [authority.select(f"{EX}c007", date=year).nomen.text for year in ("2000", "2030")] == [
            "Katzen",
            "Hauskatzen",
        ]


def test_move_changes_both_ends_and_the_top_concepts(edit):
    assert edit(PETS, "move", "Cats", "--under", "Wild animals") == (
        triples(":cats skos:broader :pets . :pets skos:narrower :cats ."),
        triples(":cats skos:broader :wild-animals . :wild-animals skos:narrower :cats ."),
    )
    assert edit(PETS, "move", "Wild animals", "--under", "Cats") == (
        triples(": skos:hasTopConcept :wild-animals ."),
        triples(":wild-animals skos:broader :cats . :cats skos:narrower :wild-animals ."),
    )


def test_merge_hands_everything_on(edit):
    handed_on = """{0} skos:altLabel "Moggies"@en ; skos:scopeNote "Indoors"@en ; skos:exactMatch <urn:other:1> ;
        skos:narrower :kittens ; skos:related :wild-animals . :kittens skos:broader {0} . :book dcterms:subject {0} ."""
    marks = """:house-cats owl:deprecated true ; dcterms:isReplacedBy :cats .
        :cats skos:altLabel "House cats"@en ; skos:prefLabel "Hauskatzen"@de ."""
    assert edit(PETS, "merge", "House cats", "--into", "Cats") == (
        triples(handed_on.format(":house-cats")),
        triples(handed_on.format(":cats") + marks),
    )
    assert re.search(r'"Moggies"@en.*# British', Path("data.ttl").read_text())


def test_merge_into_a_child_and_into_a_parent(edit):
    edit(PETS, "merge", "House cats", "--into", "Kittens")
    assert objects(graph_in("data.ttl"), "kittens", "skos:broader") == [f"<{EX}pets>"]
    edit(PETS, "merge", "House cats", "--into", "Pets")
    assert objects(graph_in("data.ttl"), "kittens", "skos:broader") == [f"<{EX}pets>"]


def test_split_lists_what_it_cannot_decide(turtle):
    repairs = library.split(turtle(PETS), "House cats", ["Pedigree cats", "Stray cats"], "out.ttl")
    graph = graph_in("out.ttl")
    assert objects(graph, "house-cats", "dcterms:isReplacedBy skos:prefLabel") == [
        '"Pedigree cats"@en',
        '"Stray cats"@en',
    ]
    assert objects(graph, "house-cats", "dcterms:isReplacedBy skos:broader") == [f"<{EX}pets>"]
    assert graph_of("\n".join(left.old for left in repairs.left)) == triples("""
        :house-cats skos:altLabel "Moggies"@en ; skos:scopeNote "Indoors"@en ; skos:exactMatch <urn:other:1> ;
            skos:narrower :kittens ; skos:related :wild-animals .
        :kittens skos:broader :house-cats . :book dcterms:subject :house-cats .""")


def test_deprecate_marks_as_the_file_does(edit):
    body = NUMBERED + ':c011 a skos:Concept ; skosxl:prefLabel :l3 . :l3 skosxl:literalForm "Miezen"@de .'
    assert edit(body, "deprecate", "Miezen", "--successor", "Katzen")[1] == triples(
        """:c011 a madsrdf:DeprecatedAuthority ; madsrdf:useInstead :c007 ;
            dcterms:modified "2027-01-01T12:00:00Z"^^xsd:dateTime ."""
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("move|House cats|--under|Wild animals", "violation[related-in-hierarchy]"),
        ("move|Pets|--under|Kittens", "cannot go under itself"),
        ("move|Twice|--under|Kittens", "say which it leaves, with --from"),
        ("merge|Cats|--into|Old", "is deprecated; use “Cats”"),
        ("merge|urn:other:1|--into|Cats", "not one of this vocabulary's own terms"),
        ("split|Cats|Lions|Lions", "at least two different labels"),
        ("rename|Catz|Lions", "did you mean “Cats”"),
        ("add| ", "cannot be empty"),
    ],
)
def test_what_is_refused_writes_nothing(frsad, turtle, arguments, message):
    more = """:twice skos:prefLabel "Twice"@en ; skos:inScheme : ; skos:broader :cats, :wild-animals .
        :old a skos:Concept ; skos:prefLabel "Old"@en ; owl:deprecated true ; dcterms:isReplacedBy :cats ."""
    before = Path(turtle(PETS + more)).read_bytes()
    operation, *rest = arguments.split("|")
    outcome = frsad("edit", operation, "data.ttl", *rest, "--in-place")
    assert (outcome.status > 0, Path("data.ttl").read_bytes()) == (True, before)
    assert message in " ".join(outcome.err.split())


def test_the_configuration_file_reaches_an_operation(frsad, turtle):
    Path("frsad.toml").write_text("[edit]\nin-place = true\n")
    assert frsad("edit", "rename", turtle(PETS), "Cats", "Pussycats").status == 0
    assert "Pussycats" in Path("data.ttl").read_text()
