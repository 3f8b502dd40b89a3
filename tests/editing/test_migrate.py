"""``migrate``. The pairs of designators are matched by their labels in the RDA Registry."""

import csv

import pytest

from support import graph_of, triples

pytestmark = pytest.mark.first_case_quick


@pytest.fixture
def migrate(frsad, turtle):
    def run(body):
        outcome = frsad("migrate", turtle(body), "--to", "nt")
        assert outcome.status == 0
        return graph_of(outcome.out), outcome.err

    return run


def test_every_designator_of_2014_becomes_the_one_of_the_same_meaning(migrate, corpus):
    """Where that has been deprecated in its turn, it becomes the plain subject relationship."""
    files = (corpus / f"rda/2026/csv/rda{entity}.csv" for entity in "wemi")
    rows = [row for file in files for row in csv.DictReader(file.read_text("utf-8-sig").splitlines(True))]
    labels = {row["*label_en"].removesuffix(" (Deprecated)"): row["*uri"] for row in rows}
    current = {row["*label_en"]: row["*uri"] for row in rows if row["*status"] == "Published"}
    forms = {"description of": "described", "analysis of": "analysed", "commentary on": "commentary"}
    forms |= {"critique of": "critiqued", "evaluation of": "evaluated", "review of": "reviewed"}
    old, new = [], []
    for active, passive in forms.items():
        for entity in ("expression", "manifestation", "item"):
            old.append(f":e {labels[f'is {active} ({entity})']} :{entity} .")
            successor = current.get(f"is {active} {entity}") or current[f"has subject {entity}"]
            new.append(f":w {successor} :{entity} .")
        old.append(f":x {labels[f'is {passive} in (expression)']} :e .")
        successor = current.get(f"is expression {passive} by") or current[f"is expression {passive} in"]
        new.append(f":x {successor} :w .")
    kept = ":e a rdac:C10006 ; rdae:P20231 :w ."
    graph, messages = migrate(kept + " ".join(old))
    assert graph == triples(kept + " ".join(new))
    assert messages == "Replaced 24 designators, moved 24 statements to a work, left 0\n"


def test_the_summary_counts_statements_that_become_one_and_no_annotations(migrate):
    kept = ":e rdae:P20231 :w . :f rdae:P20231 :w . :r rdf:predicate rdaw:P10256 ; rdf:object :cats ."
    graph, messages = migrate(f"{kept} :e rdaw:P10256 :cats . :f rdaw:P10256 :cats . :r rdf:subject :e .")
    assert graph == triples(f"{kept} :w rdaw:P10256 :cats . :r rdf:subject :w .")
    assert messages == "Replaced 0 designators, moved 2 statements to a work, left 0\n"
    assert "moved 1 statement " in migrate(f"{kept} :e rdaw:P10256 :cats . :r rdf:subject :e .")[1]


@pytest.mark.parametrize(
    "link", [":e rdae:P20231 :w .", ":w rdaw:P10078 :e .", ":w rdawo:P10078 :e .", ":w lrmer:R2 :e ."]
)
def test_a_subject_of_an_expression_moves_to_its_work(migrate, link):
    graph, _ = migrate(f'{link} :e rdaw:P10256 :cats, "Dogs" . :birds frsad:P2002 :e .')
    assert graph == triples(f'{link} :w rdaw:P10256 :cats, "Dogs" . :birds frsad:P2002 :w .')


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (":w a rdac:C10001 ; rdae:P20178 :x .", ":w a rdac:C10001 ; rdaw:P10280 :x ."),
        (':w rdamd:P30041 "A book" .', ':w rdawd:P10274 "A book" .'),
        (":i a rdac:C10003 . :j rdai:P40052 :i .", ":i a rdac:C10003 . :j rdai:P40062 :i ."),
        (':x rdae:P20111 "A review" .', ':x rdae:P20274 "A review" .'),
        (":w rdaw:P10140 :x ; rdaw:P10256 :y .", ":w rdaw:P10140 :x ; rdaw:P10256 :y ."),
    ],
)
def test_what_needs_no_move(migrate, old, new):
    assert migrate(old)[0] == triples(new)


@pytest.mark.parametrize(
    ("statements", "reason"),
    [
        ("\n:e rdae:P20178 :x .", "the data names no work"),
        (":e a rdac:C10006 .\n:e rdaw:P10256 :x .", "the data names no work"),
        (":e rdae:P20231 :v, :w .\n:e rdae:P20178 :x .", "the data names 2 works"),
        (":e a rdac:C10007 .\n:e rdam:P30041 :x .", "only a work has a subject"),
        ("\n:e rdae:P20234 :x .", "it does not say which of the two describes the other"),
    ],
)
def test_what_cannot_be_moved_is_left_and_reported_with_its_line(migrate, statements, reason):
    graph, messages = migrate(statements)
    assert graph == triples(statements)
    assert messages.startswith("warning: data.ttl:3: left :e rda")
    assert (reason in messages, messages.endswith("left 1\n")) == (True, True)


def test_migrated_data_validates_and_a_second_run_changes_nothing(frsad, turtle):
    file = turtle(":e a rdac:C10006 ; rdae:P20231 :w ; rdae:P20136 :x ; rdaw:P10256 :y .")
    assert frsad("validate", file).status == 1
    frsad("migrate", file, "-o", "new.ttl")
    assert frsad("validate", "new.ttl").status == 0
    assert frsad("migrate", "new.ttl").err.startswith("Replaced 0 designators, moved 0 statements")
