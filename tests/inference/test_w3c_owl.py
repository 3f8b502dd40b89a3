"""The W3C OWL 2 test cases of the RL profile."""

import owlrl
import pytest
import rdflib
from rdflib import OWL, RDF, BNode

from frsad.formats.reader import read
from frsad.inference.engines import Inference
from frsad.inference.workspace import open_store
from frsad.rdf.index import Index
from frsad.rdf.rdflib_terms import to_node
from frsad.rdf.terms import Literal
from frsad.runtime.job import Job, ReadOptions
from frsad.store.export import decode_ids

TEST = "<http://www.w3.org/2007/OWL/testOntology#"
BASE = "http://example.org/premise"
IMPORTED = "http://www.w3.org/2002/03owlt/imports/support011-A"

# Entailments that the RL rules do not yield, since they conclude no such axiom and never owl:differentFrom.
BEYOND_THE_RULES = {
    *("DisjointClasses-001", "DisjointClasses-003", "New-Feature-ObjectQCR-002", "WebOnt-I5.26-010", "WebOnt-I5.5-005"),
    *("New-Feature-DisjointDataProperties-002", "New-Feature-DisjointObjectProperties-001", "WebOnt-differentFrom-001"),
    *("New-Feature-DisjointObjectProperties-002", "owl2-rl-rules-fp-differentFrom", "owl2-rl-rules-ifp-differentFrom"),
    *("WebOnt-I5.8-006", "WebOnt-I5.8-008", "WebOnt-I5.8-009", "WebOnt-I4.6-005-Direct", "chain2trans1"),
    *("WebOnt-equivalentClass-008-Direct", "New-Feature-ReflexiveProperty-001"),
}


def cases(corpus, scratch):
    triples = list(read(corpus / "w3c" / "owl2" / "all.rdf", scratch).triples())
    graph, found = Index(triples), {}
    for case in sorted(s for s, p, o in triples if (p, o) == (f"{TEST}profile>", f"{TEST}RL>")):
        fields = {p.removeprefix(TEST)[:-1]: Literal.of(o).text for _, p, o in graph.about(case) if o[0] == '"'}
        fields["kinds"] = {kind.removeprefix(TEST)[:-1] for kind in graph.objects(case, "rdf:type")}
        found[fields["identifier"]] = fields
    return found


def entails(closure, text):
    """Blank nodes in a conclusion stand for anything. Its ontology header is no claim."""
    conclusion = rdflib.Graph().parse(data=text, format="xml", publicID=BASE)
    claims = [t for t in conclusion if t[1:] != (RDF.type, OWL.Ontology) and not (t[1] == OWL.sameAs and t[0] == t[2])]

    def holds(claims, binding):
        if not claims:
            return True
        claim, *rest = sorted(claims, key=lambda t: sum(isinstance(n, BNode) and n not in binding for n in t))
        pattern = tuple(binding.get(node) if isinstance(node, BNode) else node for node in claim)
        return any(holds(rest, binding | dict(zip(claim, match, strict=True))) for match in closure.triples(pattern))

    return holds(claims, {})


def passes(case, closure, consistent):
    if "InconsistencyTest" in case["kinds"]:
        return not consistent
    positive, negative = case.get("rdfXmlConclusionOntology"), case.get("rdfXmlNonConclusionOntology")
    return consistent and (not positive or entails(closure, positive)) and not (negative and entails(closure, negative))


def ours(file, corpus):
    copies = {IMPORTED: str(corpus / "w3c" / "owl2" / "support011-A.rdf")}
    job = Job([file], builtin=False, read_options=ReadOptions(base=BASE, local_copies=copies))
    with open_store(job) as store:
        closure, graph = Inference(store, job).of_data(), rdflib.Graph()
        for triple in store.rows(decode_ids(f"FROM {closure.triples()('true')}")):
            graph.add(
                tuple(
                    rdflib.Literal(n, datatype=n.datatype) if getattr(n, "datatype", None) else n
                    for n in map(to_node, triple)
                )
            )
        return graph, not closure.conflicts


def owlrls(file):
    graph = rdflib.Graph().parse(file, format="xml", publicID=BASE)
    semantics = owlrl.OWLRL_Semantics(graph, False, False)
    semantics.closure()
    return graph, not semantics.error_messages


@pytest.mark.sweep
def test_we_pass_every_case_that_owlrl_passes(corpus, tmp_path):
    all_cases = cases(corpus, tmp_path)
    runnable = {name: case for name, case in all_cases.items() if "rdfXmlPremiseOntology" in case}
    we_fail, owlrl_fails = set(), set()
    for name, case in runnable.items():
        file = tmp_path / "premise.rdf"
        file.write_text(case["rdfXmlPremiseOntology"], encoding="utf-8")
        we_fail |= set() if passes(case, *ours(file, corpus)) else {name}
        owlrl_fails |= set() if passes(case, *owlrls(file)) else {name}
    assert (len(all_cases), len(runnable)) == (94, 86)  # the other eight are given in no RDF syntax
    assert we_fail == BEYOND_THE_RULES
    assert owlrl_fails == BEYOND_THE_RULES | {"New-Feature-Keys-006", "WebOnt-imports-011"}
