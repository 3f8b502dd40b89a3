"""A finding names what caused it, and many findings with one cause are told as one."""

from pathlib import Path

import pytest

from support import CASES, ENGINES


def lines_with(path, words):
    return [number for number, line in enumerate(Path(path).read_text().splitlines(), 1) if words in line]


def faults_in(frsad, path, *options):
    return [
        f for f in frsad("validate", path, "--format", "json", *options).json["findings"] if f["severity"] != "info"
    ]


@ENGINES
def test_a_cycle_through_same_as_is_one_finding_at_those_lines(frsad, engine):
    path = CASES / "model" / "sameas-cycle.ttl"
    [finding] = faults_in(frsad, path, "--engine", engine)
    lines = lines_with(path, "owl:sameAs")
    assert (finding["line"], [cause["line"] for cause in finding["causes"]]) == (lines[0], lines)
    assert "owl:sameAs" in finding["message"]


def test_so_is_a_second_preferred_label(frsad, turtle):
    path = turtle(':a skos:prefLabel "A"@en .\n:b skos:prefLabel "B"@en .\n:a owl:sameAs :b .')
    [finding] = faults_in(frsad, path)
    assert (finding["line"], "owl:sameAs" in finding["message"]) == (4, True)


def test_a_fault_that_is_there_without_same_as_is_not_blamed_on_it(frsad, turtle):
    path = turtle(':a skos:prefLabel "A"@en, "B"@en .\n:b skos:altLabel "C"@en .\n:a owl:sameAs :b .')
    assert [(f["rule"], f["line"], f["causes"]) for f in faults_in(frsad, path)] == [("preferred-per-language", 2, [])]


def test_each_of_two_labels_is_traced_to_its_line(frsad):
    path = CASES / "model" / "xl-second-label.ttl"
    [finding] = [f for f in faults_in(frsad, path) if f["rule"] == "preferred-per-language"]
    assert {*lines_with(path, "prefLabel")} <= {cause["line"] for cause in finding["causes"]}
    assert "xl:prefLabel" in finding["message"]


def test_a_users_sub_property_is_named_as_the_cause(frsad, turtle):
    path = turtle(':name rdfs:subPropertyOf skos:prefLabel .\n:a skos:prefLabel "A"@en .\n:a :name "B"@en .')
    [finding] = faults_in(frsad, path)
    assert (":name" in finding["message"], 4 in [cause["line"] for cause in finding["causes"]]) == (True, True)


@pytest.mark.parametrize("form", ["text", "html"])
def test_thousands_of_findings_with_one_cause_are_told_as_one(frsad, turtle, form):
    path = turtle("".join(f':c{n} a skos:Concept ; skos:prefLabel "Term {n}" .\n' for n in range(2000)))
    report = frsad("validate", path, "--format", form).out
    assert ("2,000" in report, report.count("Term ") < 10) == (True, True)
    found = frsad("validate", path, "--format", "json").json["findings"]
    assert sum(finding["rule"] == "missing-language-tag" for finding in found) == 2000
