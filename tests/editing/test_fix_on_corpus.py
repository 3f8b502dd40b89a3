"""``fix`` on real vocabularies, against ``validate`` and Skosify."""

import logging
from collections import Counter
from pathlib import Path

import pytest
import skosify
from rdflib import SKOS, BNode, Graph, Literal

from frsad.editing.repairs.table import REPAIRS
from support import swept

BY_DEFAULT = {name for name, repair in REPAIRS.items() if repair.by_default}
FILES = (
    *("stw-skos.ttl", "ateco-2007.ttl", "subdivisions-new.ttl", "academic-disciplines.jsonld", "MulDiCat.rdf"),
    *("unesco-thesaurus.nt.gz", "nievre_thesaurus_omt_skos.rdf", "new-data-theme-skos-ap-act.rdf"),
)
AS_SKOSIFY = (
    "preferred-per-language,hierarchy-cycle,redundant-broader,missing-language-tag=en,orphan-concept,padded-note"
)


@pytest.mark.parametrize("name", [FILES[1], *swept(FILES[0], *FILES[2:])])
@pytest.mark.sweep
def test_claimed_findings_go_and_none_comes(frsad, corpus, name):
    def found(file):
        report = frsad("validate", file, "--format", "json", "--repair").json
        listed = report["findings"]
        # A misspelt term is reported where it is first used, which depends on the order of the file.
        named = ((one["rule"], one["value" if one["rule"] == "misspelt-term" else "focus"]) for one in listed)
        return Counter((rule, node if node[0] != "_" else "") for rule, node in named), report["mendable"]

    file = corpus / "skos" / name
    done = frsad("fix", file, "-o", name, "--format", "json", "--repair").json
    (before, promised), (after, still_mendable) = found(file), found(name)
    mended = sum(rule in BY_DEFAULT for rule, _ in (before - after).elements())
    assert (mended, still_mendable) == (promised, 0)
    assert not after - before
    remaining = Counter(rule for rule, _ in after.elements() if rule in BY_DEFAULT)
    assert not remaining - Counter(step["rule"] for step in done["left"])
    assert frsad("fix", name, "-o", f"again-{name}").err.splitlines()[-1].startswith("Nothing to change")
    assert Path(f"again-{name}").read_bytes() == Path(name).read_bytes()


@pytest.mark.sweep
def test_the_diff_of_stw_holds_only_the_lines_concerned(frsad, corpus):
    file = corpus / "skos" / "stw-skos.ttl"
    done = frsad("fix", file, "-o", "out.ttl", "--format", "json").json
    pairs = zip(file.read_bytes().split(b"\n"), Path("out.ttl").read_bytes().split(b"\n"), strict=True)
    changed = {number for number, (old, new) in enumerate(pairs, 1) if old != new}
    assert changed == {step["line"] for step in done["changes"]}
    found = frsad("validate", file, "--format", "json").json["findings"]
    assert changed == {one["line"] for one in found if one["rule"] in ("padded-label", "unprintable-text")}


def repaired(graph):
    """What the repairs are about, whichever side states it. Skosify keeps the spaces inside a label."""
    turned = {SKOS.narrower: SKOS.broader, SKOS.hasTopConcept: SKOS.topConceptOf, SKOS.related: SKOS.related}
    kept = {SKOS.prefLabel, SKOS.altLabel, SKOS.hiddenLabel, SKOS.scopeNote, SKOS.definition, *turned.values()}
    every = [*graph, *((o, turned[p], s) for s, p, o in graph if p in turned)]
    return {
        (s, p, (" ".join(o.split()), str(o) != o.strip(), o.language) if isinstance(o, Literal) else o)
        for s, p, o in every
        if p in kept and not isinstance(s, BNode) and not isinstance(o, BNode)
    }


def differences(frsad, file):
    """What only we have, and what only Skosify has."""
    assert frsad("fix", file, "-o", "ours.nt", "--rule", AS_SKOSIFY).status == 0
    logging.disable(logging.WARNING)
    theirs = skosify.skosify(Graph().parse(file), break_cycles=True, eliminate_redundancy=True, default_language="en")
    logging.disable(logging.NOTSET)
    ours, theirs = repaired(Graph().parse("ours.nt")), repaired(theirs)
    return ours - theirs, theirs - ours


def test_each_repair_agrees_with_skosify(frsad, turtle):
    concepts = "".join(f":{name} a skos:Concept ; skos:inScheme :s . " for name in "abcdefg")
    file = turtle(f"""{concepts} :s a skos:ConceptScheme ; rdfs:label "S"@en .
        :a skos:prefLabel " Aa "@en, "Ab"@en, "Abc"@en ; skos:hiddenLabel "Abc"@en ; skos:scopeNote " N " .
        :b skos:prefLabel "B" ; skos:altLabel "B"@en ; skos:broader :a, :d ; skos:related :b, :f .
        :c skos:broader :b, :a . :d skos:broader :c ; skos:related :a . :e skos:broader :f .""")
    assert differences(frsad, file) == (set(), set())


@pytest.mark.sweep
def test_stw_agrees_with_skosify(frsad, corpus):
    assert differences(frsad, corpus / "skos" / "stw-skos.ttl") == (set(), set())
