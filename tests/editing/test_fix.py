"""What ``fix`` changes, and what it leaves."""

import gzip
import random
from collections import Counter
from pathlib import Path

import pytest
import rdflib
from rdflib import SKOS

import frsad as library
from frsad.editing.repairs.table import REPAIRS
from support import CASES, graph_of, seeds, swept, triples

OLD = ":old owl:deprecated true ; dcterms:isReplacedBy :new . :new a skos:Concept ."
BOTH = ":x skos:related :y . :y skos:related :x ."
XL = ':p skosxl:literalForm "A"@en . :q skosxl:literalForm "{}"@en .'
# What is there, the options, and what is there afterwards.
MENDED = {
    "padding": (':a skos:prefLabel " Aa  b\\u00A0"@en-GB .', "", ':a skos:prefLabel "Aa b"@en-gb .'),
    "class number": (':a skos:prefLabel "V.01  A  b "@en .', "", ':a skos:prefLabel "V.01  A b"@en .'),
    "nomen": (f":a skosxl:prefLabel :q . {XL.format('B ')}", "", f":a skosxl:prefLabel :q . {XL.format('B')}"),
    "controls": (':a skos:altLabel "a\\tb\\u0007 \\n d\\n"@en .', "", ':a skos:altLabel "a b d"@en .'),
    "note": (':a skos:note " a\\n\\u0000b" .', "", ':a skos:note " a\\nb" .'),
    "Latin-1": (':a rdfs:label "SÃ¼Ã\\u009F" .', "", ':a rdfs:label "Süß" .'),
    "lesser role": (
        ':a skos:prefLabel "é"@fr ; skos:altLabel "e\u0301"@fr, "é"@en, "B" ; skos:hiddenLabel "B" .',
        "",
        ':a skos:prefLabel "é"@fr ; skos:altLabel "é"@en, "B" .',
    ),
    "lesser role once trimmed": (':a skos:prefLabel "A" ; skos:altLabel "A " .', "", ':a skos:prefLabel "A" .'),
    "lesser nomen": (
        ':a skos:prefLabel "A" ; skosxl:altLabel [ a skosxl:Label ; skosxl:literalForm "A" ] .',
        "",
        ':a skos:prefLabel "A" .',
    ),
    "self-links": (":a skos:related :a ; skos:broader :a, :b ; skos:exactMatch :a .", "", ":a skos:broader :b ."),
    "related": (
        ":a skos:broader :b ; skos:related :c . :c skos:narrower :b ; skos:related :a .",
        "",
        ":a skos:broader :b . :c skos:narrower :b .",
    ),
    "reciprocal": (f"{BOTH} :a skos:related :x .", "", f"{BOTH} :a skos:related :x . :x skos:related :a ."),
    "tops": (
        ":s a skos:ConceptScheme . :a skos:inScheme :s ; skos:broader :b . :b skos:inScheme :s .",
        "",
        ":s a skos:ConceptScheme ; skos:hasTopConcept :b . :a skos:inScheme :s ; skos:broader :b ."
        " :b skos:inScheme :s ; skos:topConceptOf :s .",
    ),
    "one more top": (
        ":s skos:hasTopConcept :t . :t a skos:Concept . :a skos:broader :b . :b skos:inScheme :s .",
        "--rule unreachable-concept",
        ":s skos:hasTopConcept :t, :b . :t a skos:Concept . :a skos:broader :b . :b skos:inScheme :s .",
    ),
    "successor": (
        f"{OLD} :a skos:broader :old . :old skos:narrower :a . :w frsad:P2001 :older ."
        " :older owl:deprecated true . :old dcterms:replaces :older .",
        "--rule link-to-deprecated",
        f"{OLD} :a skos:broader :new . :new skos:narrower :a . :w frsad:P2001 :new ."
        " :older owl:deprecated true . :old dcterms:replaces :older .",
    ),
    "subject": (f"{OLD} :w frsad:P2001 :old .", "", f"{OLD} :w frsad:P2001 :new ."),
    "association": (
        f"{OLD} :a skos:related :old . :old skos:related :a .",
        "",
        f"{OLD} :a skos:related :new . :new skos:related :a .",
    ),
    "reified": (
        ':a skos:prefLabel "A " . :r rdf:subject :a ; rdf:predicate skos:prefLabel ; rdf:object "A " .',
        "",
        ':a skos:prefLabel "A" . :r rdf:subject :a ; rdf:predicate skos:prefLabel ; rdf:object "A" .',
    ),
    "shared nomen": (
        ':a skosxl:prefLabel :p ; skosxl:altLabel :p . :p skosxl:literalForm "A" ; skos:note "N" .',
        "",
        ':a skosxl:prefLabel :p . :p skosxl:literalForm "A" ; skos:note "N" .',
    ),
    "cycle that is stated as transitive too": (
        ":a skos:broader :t, :b ; skos:broaderTransitive :t, :b . :b skos:broader :a ; skos:broaderTransitive :a .",
        "--rule hierarchy-cycle",
        ":a skos:broader :t ; skos:broaderTransitive :t . :b skos:broader :a ; skos:broaderTransitive :a .",
    ),
    "shortest": (
        ':a skos:prefLabel "Bb"@en, "C"@en, "D"@de .',
        "--rule preferred-per-language",
        ':a skos:prefLabel "C"@en, "D"@de ; skos:altLabel "Bb"@en .',
    ),
    "longest nomen": (
        f":a skosxl:prefLabel :p, :q . {XL.format('Bb')}",
        "--rule preferred-per-language=longest",
        f":a skosxl:prefLabel :q ; skosxl:altLabel :p . {XL.format('Bb')}",
    ),
    "cycle": (
        ":a skos:broader :t, :b . :b skos:broader :a ; skos:narrower :a . :a skos:narrower :b .",
        "--rule hierarchy-cycle --ignore one-sided-link",
        ":a skos:broader :t ; skos:narrower :b . :b skos:broader :a .",
    ),
    "redundant": (
        ":a skos:broader :b, :c . :b skos:broader :c .",
        "--rule redundant-broader",
        ":a skos:broader :b . :b skos:broader :c .",
    ),
    "language": (
        ':a skos:prefLabel "A" ; skos:notation "1" ; skos:scopeNote "N" .',
        "--rule missing-language-tag=pt-br",
        ':a skos:prefLabel "A"@pt-br ; skos:notation "1" ; skos:scopeNote "N"@pt-br .',
    ),
    "only language": (
        ':a skos:prefLabel "A"@fi ; skos:altLabel "B" .',
        "--rule missing-language-tag",
        ':a skos:prefLabel "A"@fi ; skos:altLabel "B"@fi .',
    ),
    "padded note": (':a skos:note " a  b " .', "--rule padded-note", ':a skos:note "a  b" .'),
}
LEFT = {
    "must be typed again": ':a skos:prefLabel "Caf\\uFFFD"@fr ; skos:note "it\\u0092s" .',
    "has that name": ':a a skos:Concept ; skos:prefLabel "A "@en . :b a skos:Concept ; skos:altLabel "A"@en .',
    "or several": f"{OLD} :old dcterms:isReplacedBy :other . :a skos:related :old .",
    "a new parent or match": f"{OLD} :a skos:broader :old . :b skos:exactMatch :old .",
    "above or below": f"{OLD} :a skos:related :old ; skos:broader :new .",
    "for a space, or for nothing": ':a skos:prefLabel "Tide\\u0007mills"@en ; skos:note "One.\\u0000Two" .',
    "is an identifier": ':a frsadx:hasIdentifier [ skosxl:literalForm "n  79021164 " ] .',
    "has a datatype": ':a :raw "a \\u0007"^^:bytes .',
    "its property says more": ':a skos:prefLabel "A" ; :acronym "A" . :acronym rdfs:subPropertyOf skos:altLabel .',
    "has an annotation": """:a skos:prefLabel "A" ; skos:altLabel "A" .
        [] owl:annotatedSource :a ; owl:annotatedProperty skos:altLabel ; owl:annotatedTarget "A" ;
           dcterms:source "S" .""",
    "in another role": ':a skos:prefLabel "A" ; skosxl:altLabel [ skosxl:literalForm "A " ; dcterms:source "S" ] .',
    "may belong there": f"""{OLD} :s a skos:ConceptScheme . :new skos:inScheme :s . :t skos:inScheme :s .
        :old skos:broader :t ; skos:inScheme :s .""",
    "has a cycle there": ":a skos:broader :b ; skos:related :b . :b skos:broader :a .",
    "lead to a deprecated": f"{BOTH} :old owl:deprecated true ; skos:related :x .",
}
BY_DEFAULT = {name for name, repair in REPAIRS.items() if repair.by_default}
POLICIES = ("preferred-per-language", "hierarchy-cycle", "redundant-broader", "missing-language-tag")


@pytest.mark.parametrize("case", MENDED)
@pytest.mark.parametrize("output", ["out.ttl", *swept("out.rdf")])
def test_repair(frsad, turtle, converted, case, output):
    before, options, after = MENDED[case]
    outcome = frsad("fix", turtle(before), "-o", output, *options.split())
    assert outcome.status == 0, outcome.err
    assert converted(output) == triples(after)
    assert {line.partition(" ")[0] for line in outcome.out.splitlines()} == {"data.ttl:2:"}


@pytest.mark.parametrize("reason", LEFT)
def test_what_needs_judgement_is_left_with_its_reason(frsad, turtle, reason):
    outcome = frsad("fix", turtle(LEFT[reason]), "-o", "out.ttl")
    assert reason in outcome.out
    assert Path("out.ttl").read_bytes() == Path("data.ttl").read_bytes()


@pytest.mark.parametrize("case", [case for case in MENDED if "--rule" in MENDED[case][1] and case != "successor"])
def test_no_policy_is_applied_unasked(frsad, turtle, case):
    assert frsad("fix", turtle(MENDED[case][0]), "--diff", "--ignore", "one-sided-link").err == "Nothing to change\n"


@pytest.mark.parametrize(
    ("name", "rule", "left"),
    [
        ("notation.ttl", None, 0),
        ("loses-text.ttl", None, 8),
        ("retired-in-place.ttl", "link-to-deprecated", 0),
        ("half-moved.ttl", None, 0),
        ("parentless-successor.ttl", None, 1),
        ("parentless-successor.ttl", "link-to-deprecated,orphan-concept", 2),
        ("through-deprecated.ttl", "redundant-broader", 2),
        ("mixed-kinds.ttl", "redundant-broader", 1),
        ("transitive-cycle.ttl", "hierarchy-cycle", 1),
    ],
)
def test_a_file_that_needs_an_editor_stays_as_it_is(frsad, name, rule, left):
    file = CASES / "fix" / name
    done = frsad("fix", file, "-o", "out.ttl", "--format", "json", *(["--rule", rule] if rule else [])).json
    assert (Path("out.ttl").read_bytes(), len(done["left"])) == (file.read_bytes(), left)


@pytest.mark.parametrize(
    ("name", "options", "old", "new"),
    [
        ("annotated.ttl", [], '"Ovens "', '"Ovens"'),
        ("last-comment.ttl", [], '" Iron "', '"Iron"'),
        ("empty-label.ttl", ["--rule", "preferred-per-language"], ' ; skos:prefLabel ""@en', ""),
    ],
)
def test_only_the_fault_changes(frsad, name, options, old, new):
    file = CASES / "fix" / name
    assert frsad("fix", file, *options).out == file.read_text().replace(old, new)


def test_a_label_resource_goes_with_its_last_link(frsad):
    out = frsad("fix", CASES / "fix" / "xl-clash.ttl").out
    assert (":l1 a" in out, ":l2" in out) == (True, False)


def test_a_move_at_one_end_is_a_finding(frsad):
    found = frsad("validate", CASES / "fix" / "half-moved.ttl", "--format", "json").json["findings"]
    assert [one["rule"] for one in found if "link" in one["rule"] or one["severity"] != "info"] == ["ends-disagree"]


def test_validate_counts_what_fix_can_mend(frsad, turtle):
    file = turtle(f"""{OLD} :a skos:prefLabel " A"@en, "\\uFFFD"@de, "B"@de ; skos:related :old, :gone ;
                      skos:broader :a . :gone owl:deprecated true .""")
    assert "fix can mend 3 findings, and 1 with --rule preferred-per-language." in frsad("validate", file).out
    report = frsad("validate", file, "--format", "json").json
    assert (report["mendable"], report["mendable_by_rule"]) == (3, {"preferred-per-language": 1})


def test_in_place_and_diff(frsad, turtle):
    original = Path(file := turtle(':a skos:prefLabel "A " .\n')).read_text()
    assert '-:a skos:prefLabel "A " .\n+:a skos:prefLabel "A" .\n' in frsad("fix", file, "--diff", "--in-place").out
    assert frsad("fix", file, "-o", file).status == 2
    assert Path(file).read_text() == original
    assert frsad("fix", file).out == original.replace("A ", "A")
    Path("data.ttl.gz").write_bytes(gzip.compress(original.encode()))
    [change] = frsad("fix", "data.ttl.gz", "--in-place", "--format", "json").json["changes"]
    assert (change["rule"], change["action"], change["line"]) == ("padded-label", "changed", 2)
    assert gzip.decompress(Path("data.ttl.gz").read_bytes()).decode() == original.replace("A ", "A")


def test_other_syntaxes_keep_their_graphs_and_a_copy_of_the_original(frsad, turtle):
    original = Path(file := turtle(':g { :a skos:prefLabel "A " } :h { :b skos:note "B" }', "data.trig")).read_text()
    assert frsad("fix", file, "--in-place").status == 0
    assert Path("data.trig.orig").read_text() == original
    assert '"A" <https://example.org/v/g> .' in frsad("convert", file, "--to", "nq").out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("data.ttl --rule redundant-broder", "did you mean redundant-broader?"),
        ("data.ttl --rule preferred-per-language=best", "must be one of shortest"),
        ("data.ttl --rule missing-language-tag", "has labels in 2 languages"),
        ("data.ttl --in-place -o x.ttl", "goes with neither"),
        ("terms.csv --namespace https://example.org/", "is not RDF"),
    ],
)
def test_refusals(frsad, turtle, arguments, message):
    turtle(':a skos:prefLabel "A"@en, "B"@de, "C" .')
    Path("terms.csv").write_text("id,prefLabel\n1,A\n")
    outcome = frsad("fix", *arguments.split())
    assert (outcome.status, outcome.out) == (2, "")
    assert message in outcome.err


def test_nothing_is_written_that_does_not_read_back(frsad, turtle, monkeypatch):
    monkeypatch.setattr("frsad.formats.turtle.formatting.TermFormatter.format_replacement", lambda *_: '"other"')
    outcome = frsad("fix", turtle(':a skos:prefLabel "A " .'), "-o", "out.ttl")
    assert (outcome.status, Path("out.ttl").exists()) == (2, False)
    assert "reads back as intended" in outcome.err


def test_library(turtle):
    done = library.fix(file := turtle(':a skos:prefLabel "A " .'))
    assert [(one.rule, one.line) for one in done.changes] == [("padded-label", 2)]
    assert "A " in Path(file).read_text()
    library.fix(rdflib.Graph().parse(file), "out.nt")
    assert graph_of(Path("out.nt").read_text()) == triples(':a skos:prefLabel "A" .')


def faulty_vocabulary(rng):
    def label(n):
        text = rng.choice(["", " "]) + rng.choice("AB") + str(n * (rng.random() < 0.9))
        return f'"{text}"' + rng.choice(["@en", "@en", ""])

    names = [f":c{n}" for n in range(9)]
    lines = [":s a skos:ConceptScheme ."]
    for n, name in enumerate(names):
        roles = ["pref", *rng.choices(["pref", "alt", "hidden"], k=2)]
        labels = "".join(f" ; skos:{role}Label {label(n)}" for role in roles)
        lines.append(f"{name} a skos:Concept ; skos:inScheme :s{labels} .")
        if rng.random() < 0.2:
            lines.append(f"{name} owl:deprecated true ; dcterms:isReplacedBy {rng.choice(names)} .")
        if rng.random() < 0.1:
            lines.append(f":s skos:hasTopConcept {name} .")
    for _ in range(12):
        (p, q), a, b = rng.choice([("broader", "narrower")] * 2 + [("related", "related")]), *rng.choices(names, k=2)
        lines += [f"{a} skos:{p} {b} .", f"{b} skos:{q} {a} ."][: 1 + (rng.random() < 0.8)]
    return "\n".join(lines)


def findings(frsad, file):
    return frsad("validate", file, "--format", "json").json


def parents_in_use(graph):
    retired = set(graph.subjects(rdflib.OWL.deprecated))
    steps = [*graph.subject_objects(SKOS.broader), *((o, s) for s, o in graph.subject_objects(SKOS.narrower))]
    return {(lower, upper) for lower, upper in steps if lower != upper and lower not in retired}


def texts(graph):
    return {(s, " ".join(o.split()), o.language) for s, _, o in graph if isinstance(o, rdflib.Literal)}


@seeds(range(30), quick=3)
def test_by_default_fix_does_no_harm_and_mends_what_validate_said(frsad, turtle, seed):
    file = turtle(faulty_vocabulary(random.Random(seed)))
    done = frsad("fix", file, "-o", "out.ttl", "--format", "json").json
    before, after = findings(frsad, file), findings(frsad, "out.ttl")
    old, new = (
        Counter(one["rule"] for one in report["findings"] if one["severity"] != "info") for report in (before, after)
    )
    assert old
    assert not new - old
    assert (bool(done["changes"]), after["mendable"]) == (before["mendable"] > 0, 0)
    assert {one["rule"] for one in after["findings"]} & BY_DEFAULT <= {step["rule"] for step in done["left"]}
    original, fixed = rdflib.Graph().parse(file), rdflib.Graph().parse("out.ttl")
    assert parents_in_use(fixed) == parents_in_use(original) != set()
    assert texts(fixed) == texts(original) != set()


@seeds([132, *range(14)], quick=2)
def test_no_policy_adds_a_fault_and_a_second_run_changes_nothing(frsad, turtle, seed):
    def faults(file):
        return Counter(one["rule"] for one in findings(frsad, file)["findings"] if one["severity"] != "info")

    file = turtle(faulty_vocabulary(random.Random(seed)))
    options = ["--format", "json", *(f"--rule={rule}" for rule in POLICIES)]
    done = frsad("fix", file, "-o", "out.ttl", *options).json
    before, after = faults(file), faults("out.ttl")
    assert done["changes"]
    assert not after - before
    assert texts(rdflib.Graph().parse("out.ttl"))
    assert {*BY_DEFAULT, *POLICIES}.intersection(after) <= {step["rule"] for step in done["left"]}
    assert frsad("fix", "out.ttl", "--diff", *options).json["changes"] == []
