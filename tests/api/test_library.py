"""The public functions and namespaces."""

import gc
import inspect
import json
import logging
import subprocess
import sys
from pathlib import Path

import pytest
import rdflib
from rdflib import RDF, SKOS, BNode, Dataset, Graph, Literal
from rdflib.compare import isomorphic

import frsad as library
from frsad import namespaces
from frsad.namespaces import FRSAD, LRMER, RDAW
from support import EX, EXAMPLES, HEADER

V = rdflib.Namespace(EX)
CYCLE = ":a skos:broader :b . :b skos:broader :a ."


def parsed(body):
    return Graph().parse(data=f"{HEADER} {body}", format="turtle")


def test_validate_takes_paths_and_graphs_together(turtle, tmp_path):
    report = library.validate([tmp_path / turtle(":a skos:broader :b ."), parsed(":b skos:broader :a .")])
    [finding] = (finding for finding in report.findings if finding.severity == "violation")
    assert (report.conforms, bool(report), finding.rule, finding.focus) == (False, False, "hierarchy-cycle", EX + "a")
    assert library.validate(parsed(CYCLE), ignore="hierarchy-cycle").conforms
    assert library.validate(parsed(CYCLE), severity={"hierarchy-cycle": "info"}).conforms


def test_a_report_renders_as_the_command_does(frsad, turtle):
    file = turtle(CYCLE)
    assert library.validate(file).render("json") == frsad("validate", file, "--format", "json").out


def test_shapes_and_ontology_may_be_graphs():
    shapes = parsed(":S sh:targetClass :Animal ; sh:property [ sh:path :legs ; sh:minCount 1 ] .")
    data, ontology = parsed(":rex a :Dog ."), parsed(":Dog rdfs:subClassOf :Animal .")
    assert library.validate(data, shapes=shapes).conforms
    assert not library.validate(data, shapes=shapes, ontology=ontology).conforms


def test_infer_keeps_the_graphs_own_nodes():
    work, odd = BNode("a label with spaces"), Literal("007", datatype=rdflib.XSD.integer, normalize=False)
    stated = {(work, RDAW.hasSubject, V.t), (V.t, V.n, odd), (V.t, V.s, Literal("x\n", datatype=rdflib.XSD.string))}
    graph = Graph()
    graph += stated
    result = library.infer(graph)
    assert stated | {(V.t, FRSAD.isSubjectOf, work)} <= set(result)
    assert set(library.infer(graph, only_new=True)) == set(result) - stated


def test_a_graph_and_its_file_give_the_same(tmp_path):
    graph = Graph()
    for file in EXAMPLES:
        graph.parse(file)
    library.infer(EXAMPLES, tmp_path / "out.nt")
    assert isomorphic(library.infer(graph), Graph().parse(tmp_path / "out.nt"))


def test_a_dataset_keeps_its_named_graphs():
    dataset = Dataset().parse(data=f"{HEADER} :g {{ :a skos:broader :b }} :b skos:broader :c .", format="trig")
    result = library.infer(dataset)
    assert set(result.graph(V.g)) == {(V.a, SKOS.broader, V.b)}
    assert {(V.b, SKOS.broader, V.c), (V.a, SKOS.broaderTransitive, V.c)} <= set(result.default_graph)
    assert (V.a, SKOS.broader, V.b) not in result.default_graph


@pytest.mark.first_case_quick
@pytest.mark.parametrize("kind", [Graph, Dataset])
def test_nothing_is_changed_and_nothing_printed(kind, capfd, caplog, tmp_path):
    data = kind()
    for triple in [*parsed(CYCLE + ':a skos:prefLabel "A" ; owl:imports :missing .')]:
        data.add(triple if kind is Graph else (*triple, V.g))

    def state():
        return set(data), set(data.store.namespaces()), {graph.identifier for graph in data.store.contexts()}

    before = state()
    with caplog.at_level(logging.WARNING, "frsad"):
        library.validate(data)
        library.infer(data)
        assert library.publish(data, tmp_path / "site", formats="turtle").pages
        assert library.Authority(data).thema("A").iri == EX + "a"
    assert state() == before
    assert capfd.readouterr() == ("", "")
    assert "is not fetched" in caplog.text
    assert {path.suffix for path in (tmp_path / "site").glob("a.*")} == {".html", ".ttl"}


def test_a_program_without_logging_hears_no_warning(turtle):
    program = f"import frsad; frsad.validate({turtle(':a owl:imports :b .')!r})"
    assert subprocess.run([sys.executable, "-c", program], capture_output=True, check=True).stderr == b""


def test_a_strict_build_returns_its_violations(tmp_path):
    done = library.publish(parsed(CYCLE), tmp_path / "site", strict=True)
    assert (done.pages, done.report.findings[0].rule) == (0, "hierarchy-cycle")
    assert not (tmp_path / "site").exists()


def with_triple(*triple):
    return Graph().add(triple)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: library.validate("missing.ttl"), "missing.ttl: no such file"),
        (lambda: library.validate([]), "no input"),
        (lambda: library.validate(EXAMPLES, profile="x"), "profile must be one of"),
        (lambda: library.validate(EXAMPLES, engine="x"), "engine must be one of"),
        (lambda: library.validate(EXAMPLES, ignore=["hierarchy-cicle"]), "did you mean"),
        (lambda: library.validate(EXAMPLES, encoding="x"), "not a known character encoding"),
        (lambda: library.infer(with_triple(V["a b"], RDF.type, V.c)), "not valid RDF"),
        (lambda: library.infer(with_triple(V["a> <b:c> <d:e> .\n<f:g"], RDF.type, V.c)), "not a valid IRI"),
        (lambda: library.infer(with_triple(Literal("a"), RDF.type, V.c)), "not valid RDF"),
        (lambda: library.infer(EXAMPLES, "out.docx"), "names no format"),
        (lambda: library.infer(EXAMPLES, max_derived=1), "passed the limit"),
        (lambda: library.publish(EXAMPLES, "site", accent="red}"), "write a colour"),
        (lambda: library.publish(EXAMPLES, EXAMPLES[0] / "site"), "site"),
    ],
)
def test_errors_are_of_one_family(call, message):
    with pytest.raises(library.FrsadError, match=message):
        call()


def test_a_thema_lasts_until_its_authority_is_closed():
    steel = library.Authority(EXAMPLES).thema(":steel")
    gc.collect()
    assert steel.broader[0].label == "Alloys"
    with library.Authority(EXAMPLES) as authority:
        iron = authority.thema(":iron")
    with pytest.raises(library.FrsadError, match="closed"):
        assert iron.related


def test_the_public_surface_is_documented():
    for name in set(library.__all__) - {"__version__"}:
        assert inspect.getdoc(getattr(library, name)), name


def test_readable_names_stand_for_numbered_terms():
    assert RDAW.hasSubject == RDAW["hasSubject"] == RDAW.P10256 == rdflib.URIRef(f"{RDAW}P10256")
    assert str(FRSAD.Thema) == "http://iflastandards.info/ns/fr/frsad/C1001"
    assert (FRSAD.hasAsSubject, LRMER.Nomen) == (FRSAD.P2001, LRMER.E9)
    assert RDAW.P10061 in RDAW
    assert SKOS.broader not in RDAW
    assert all(issubclass(getattr(namespaces, name), rdflib.namespace.DefinedNamespace) for name in namespaces.__all__)
    with pytest.raises(AttributeError, match="hasSubjct"):
        assert RDAW.hasSubjct


def test_a_report_can_go_to_a_file_and_be_recorded_as_a_baseline(turtle):
    file = turtle(':a a skos:Concept ; skos:prefLabel " A"@en .')
    report, summary = library.validate(file), library.validate(file, "report.json", fail_on="warning")
    written = json.loads(Path("report.json").read_text())["findings"]
    assert [finding["rule"] for finding in written] == [finding.rule for finding in report.findings]
    assert (summary.conforms, summary.passes, summary.counts["violation"]) == (True, False, 0)
    assert sum(summary.counts.values()) == len(written) > 0
    assert library.validate(file, write_baseline="known.json", fail_on="info").passes
    assert library.validate(file, baseline="known.json").findings == ()


def test_a_label_is_shown_without_its_padding_and_the_nomen_keeps_it(turtle):
    with library.Authority(turtle(r':tin a skos:Concept ; skos:prefLabel "\n  Tin\u00A0"@en .')) as authority:
        [match] = authority.find("tin")
        assert (match.thema.label, match.thema.nomens[0].text) == ("Tin", "\n  Tin\u00a0")
