"""Plain pyshacl, with the shapes that ``frsad shapes`` writes, finds what frsad finds."""

import random
from functools import cache
from pathlib import Path

import pyshacl
import pytest
import rdflib
from rdflib import SH
from rdflib.plugins.sparql.processor import SPARQLProcessor, prepareQuery

import frsad as library
from frsad.rdf.prefixes import PREFIXES
from frsad.runtime import bundle
from frsad.validation.profiles import rule_book, shapes_text
from rule_cases import CASES, as_records, concept
from support import EX, HEADER, seeds, swept

pytestmark = pytest.mark.slow

SHAPED = {rule.id: rule for rule in rule_book().rules() if rule.is_shape}
SAMPLE = list(CASES)[::12]  # every case goes through all the shapes of its profile


@pytest.fixture(autouse=True)
def prepared_queries(monkeypatch):
    """pyshacl has rdflib parse a shape's query anew for each focus node, which is most of its time here."""
    run = SPARQLProcessor.query
    monkeypatch.setattr(
        SPARQLProcessor,
        "query",
        lambda self, text, bindings=None, *others, **options: run(self, prepared(text), bindings, *others, **options),
    )


@cache
def prepared(text):
    return prepareQuery(text)


@cache
def graph_of(profile):
    if profile:
        return rdflib.Graph().parse(data=shapes_text(profile), format="turtle")
    graph = rdflib.Graph()
    for path in bundle.turtle_files(bundle.ONTOLOGY):
        graph.parse(path)
    return graph


def reached_from(data):
    """The part of the ontology that the data leads to. The rest is slow to check, and has its own test."""
    ontology, part = graph_of(None), rdflib.Graph()
    ahead, seen = {node for triple in data for node in triple}, set()
    while ahead:
        seen.add(node := ahead.pop())
        part += ontology.triples((node, None, None))
        ahead |= set(ontology.objects(node)) - seen
    return part


def by_pyshacl(profile, is_whole):
    """Inference hands a parent's domain and range down, so the ontology profile gets the file as it is written."""
    data = rdflib.Graph().parse("data.ttl") if profile == "ontology" else library.infer("data.ttl")
    shapes = graph_of(profile)
    whole = data + (graph_of(None) if is_whole else reached_from(data))
    report = pyshacl.validate(whole, shacl_graph=shapes, inplace=True)[1]
    found = set()
    for result in report.objects(None, SH.result):
        shape = report.value(result, SH.sourceShape)
        rule = (shape if isinstance(shape, rdflib.URIRef) else shapes.value(None, SH.property, shape)).removeprefix(
            PREFIXES["rule"]
        )
        found.add((rule, name_of(report.value(result, SH.focusNode))))
    return found


def name_of(node):
    return "_" if isinstance(node, rdflib.BNode) or node.startswith("_:") else str(node).replace(EX, ":")


def agree(body, profile, also=()):
    """frsad makes one finding of a cycle, a pair or a shared name, where SHACL has a result for each resource in it."""
    Path("data.ttl").write_text(f"{HEADER}\n{body}", encoding="utf-8")
    compared = {name for name, rule in SHAPED.items() if rule.severity != "info" or name in also}
    ours = [finding for finding in library.validate("data.ttl", profile=profile).findings if finding.rule in compared]
    foci = {(finding.rule, name_of(finding.focus)) for finding in ours}
    theirs = {result for result in by_pyshacl(profile, is_whole=not body) if result[0] in compared}
    assert foci <= theirs
    for rule, focus in theirs - foci:
        is_named = any(finding.rule == rule and focus in finding.message for finding in ours)
        is_by_shared_match = rule == "mapping-within-scheme" and "shared-exact-match" in also
        is_in_cycle = rule == "hierarchy-cycle" and rule in dict(foci)
        assert is_named or is_by_shared_match or is_in_cycle or "rdaregistry" in focus, (rule, focus)
    return {rule for rule, _ in foci}


@pytest.mark.parametrize("rule", [*SAMPLE, *swept(*(rule for rule in CASES if rule not in SAMPLE))])
def test_on_every_rules_cases(rule):
    profile, failing, passing = CASES[rule]
    assert (rule in agree(as_records(failing), profile, [rule])) == (rule in SHAPED)
    assert rule not in agree(as_records(passing), profile, [rule])


@seeds(range(10), quick=0)
def test_on_random_vocabularies(seed):
    chance = random.Random(seed)
    pick, links = chance.choice, ["broader"] * 3 + ["related", "closeMatch", "relatedMatch", "topConceptOf"]
    data = ':s0 dcterms:title "A" . :s1 dcterms:title "B" .'
    for n in range(10):
        rest = pick(["", f'skos:notation "{chance.randrange(4)}"', f'frsadx:hasIdentifier "{chance.randrange(3)}"'])
        data += concept(f"c{n}", rest, f":s{n % 2}", pick("abcAB"))
    for link in (pick(links) for _ in range(12)):
        lower, upper = sorted(chance.sample(range(11), 2))
        data += f":c{lower} skos:{link} {f':s{lower % 2}' if link == 'topConceptOf' else f':c{upper}'} .\n"
    assert agree(data, "frsad", ["redundant-broader", "related-siblings"])


@pytest.mark.sweep
@pytest.mark.parametrize("profile", ["rda", "ontology"])
def test_on_the_ontology_alone(profile):
    assert agree("", profile) == set()


def test_the_command_writes_one_well_formed_file_that_names_what_it_lacks(frsad):
    text = frsad("shapes", "--profile", "rda").out
    assert text == frsad("shapes", "--profile", "rda").out
    shacl_for_shacl = rdflib.Graph().parse(Path(pyshacl.__file__).parent / "assets" / "shacl-shacl.ttl")
    assert pyshacl.validate(rdflib.Graph().parse(data=text), shacl_graph=shacl_for_shacl, max_validation_depth=99)[0]
    head = text.partition("@prefix")[0]
    for rule in rule_book().rules("rda"):
        assert (f"\nrule:{rule.id}\n" in text, rule.id in head) == (rule.is_shape, not rule.is_shape)
    assert "frsadx:Undescribed" not in text


def test_shapes_is_still_an_option_in_the_config(frsad, turtle):
    Path("frsad.toml").write_text(f'shapes = "{turtle(":S sh:targetNode :x ; sh:nodeKind sh:Literal .", "s.ttl")}"')
    assert (frsad("validate", turtle(":x :p 1 .")).status, frsad("shapes").status) == (1, 0)
