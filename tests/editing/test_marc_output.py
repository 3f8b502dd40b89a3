"""Any vocabulary as MARC 21 authority records."""

import re
import shutil
import subprocess
from pathlib import Path

import pymarc
import pytest
import rdflib
from hypothesis import given, settings
from hypothesis import strategies as st

import frsad as library
from frsad.rdf.terms import quoted
from marc_records import authorities, shown
from support import EX, require

ZOO = """
    : a skos:ConceptScheme ; skos:notation "zoo" .
    :pets a skos:Concept ; skos:prefLabel "Pets"@en ; skos:narrower :cats .
    :cats a skos:Concept ; skos:prefLabel "Cats"@en, "Katzen"@de ; skos:altLabel "House cats"@en, "Gatos"@pt-BR ;
        skos:notation "A1" ;
        skos:hiddenLabel "Catz"@en ; skos:related :mice ; skos:definition "They cost $5"@en ; skos:scopeNote "Zahm"@de ;
        skos:editorialNote "Check"@en ; skos:exactMatch <http://id.loc.gov/authorities/subjects/sh85021262> ;
        dcterms:created "2001-02-03"^^xsd:date ; dcterms:modified "2004-05-06"^^xsd:date .
    :mice a skos:Concept ; skos:prefLabel "Mice"@en .
    :mousers a skos:Concept ; owl:deprecated true ; skos:prefLabel "Mousers"@en ; dcterms:isReplacedBy :cats .
    :ida a skos:Concept, rdac:C10004 ; skos:prefLabel "Vexmoor, Ida, 1931-2020"@en .
"""


def records_in(file):
    return {made["001"].data: made for made in pymarc.MARCReader(Path(file).read_bytes())}


def summary(file):
    """Each term's names, broader terms, status and successors."""
    with library.Authority(file) as authority:
        themas = [match.thema for match in authority.find(type="skos:Concept", limit=None) if match.thema.is_own]
        return {
            thema.iri: (
                {  # A text that has two roles keeps the better.
                    (" ".join(nomen.text.split()), nomen.language): nomen.role
                    for nomen in reversed(thema.nomens)
                    if nomen.role in ("preferred", "variant", "hidden")
                },
                {other.iri for other in thema.broader},
                thema.is_deprecated,
                {other.iri for other in thema.replaced_by},
            )
            for thema in themas
        }


def check_with_yaz(file, form):
    require(shutil.which("yaz-marcdump"), "yaz is not installed")
    done = subprocess.run(["yaz-marcdump", "-i", form, file], capture_output=True, check=True)
    assert not done.stderr
    assert not re.search(rb"(?m)^(\(|<!--)", done.stdout)  # how it complains of a record
    return done.stdout


def test_the_fields_of_a_record(frsad, turtle):
    assert frsad("convert", turtle(ZOO), "-o", "zoo.mrc", "--agency", "XxZ").status == 0
    records = records_in("zoo.mrc")
    assert list(map(shown, records["cats"].fields)) == [
        "001 cats",
        "003 XxZ",
        "005 20040506000000.0",
        "008 010203|| anznnbabn          |a ana     d",
        f"024 7_ $a{EX}cats$2uri",
        "040 __ $aXxZ$beng$cXxZ$fzoo",
        "065 __ $aA1$2zoo",
        "150 __ $aCats",
        "450 __ $aGatos$7(dpeloe)pt-BR",
        "450 __ $aHouse cats",
        "450 __ $wnnna$aCatz",
        f"550 __ $wg$aPets$0{EX}pets",
        f"550 __ $aMice$0{EX}mice",
        "667 __ $aCheck",
        "677 __ $aThey cost $5",
        "680 __ $iZahm$7(dpeloe)ger",
        f"750 _7 $aKatzen$7(dpeloe)ger$0{EX}cats$2zoo",
        "750 _7 $4http://www.w3.org/2004/02/skos/core#exactMatch$0http://id.loc.gov/authorities/subjects/sh85021262$2lcsh",
    ]
    assert shown(records["pets"]["550"]) == f"550 __ $wh$aCats$0{EX}cats"
    assert shown(records["ida"]["100"]) == "100 1_ $aVexmoor, Ida,$d1931-2020"
    assert shown(records["mousers"]["682"]) == f"682 __ $iReplaced by$aCats$0{EX}cats"
    assert [str(records[name].leader)[5:12] for name in ("cats", "mousers")] == ["nz  a22", "xz  a22"]
    assert {len(made["008"].data) for made in records.values()} == {40}


@pytest.mark.parametrize("extension", ["mrc", "mrk", "marcxml"])
def test_it_reads_back_as_the_same_vocabulary(turtle, extension):
    library.convert(turtle(ZOO), f"zoo.{extension}")
    assert summary(f"zoo.{extension}") == summary("data.ttl")


def test_another_language_may_give_the_headings(turtle):
    library.convert(turtle(ZOO), "zoo.mrc", heading_language="de")
    records = records_in("zoo.mrc")
    assert [shown(records[name]["150"]) for name in ("cats", "pets")] == [
        "150 __ $aKatzen",
        "150 __ $aPets$7(dpeloe)eng",
    ]
    assert summary("zoo.mrc") == summary("data.ttl")


def test_a_term_that_has_only_titles_keeps_every_language(turtle):
    old = ':toms a skos:Concept ; owl:deprecated true ; rdfs:label "Toms"@en, "Kater"@de .'
    library.convert(turtle(ZOO + old), "zoo.mrc")
    assert summary("zoo.mrc")[f"{EX}toms"][0] == {("Toms", "en"): "preferred", ("Kater", "de"): "preferred"}


def test_a_variant_does_not_become_the_heading_in_another_language(turtle):
    library.convert(turtle(ZOO + ':toms a skos:Concept ; skos:altLabel "Toms"@en, "Kater"@de .'), "zoo.mrc")
    assert summary("zoo.mrc")[f"{EX}toms"][0] == {("Toms", "en"): "preferred", ("Kater", "de"): "variant"}


@pytest.mark.slow
@settings(max_examples=4)
@given(st.lists(st.text("aZé中$&<{}\\-.;(", min_size=1), min_size=5, max_size=20, unique=True))
def test_any_labels_and_tree_come_back(turtle, labels):
    terms = (
        f"<{EX}{'ab'[n % 2]}/t{n // 2}> a skos:Concept ; skos:prefLabel {quoted(label)}@en"
        + (f" ; skos:broader <{EX}a/t0> ." if n else " .")
        for n, label in enumerate(labels)
    )
    expected = summary(turtle(" ".join(terms)))
    for extension in ("mrc", "mrk", "marcxml"):
        library.convert("data.ttl", f"out.{extension}")
        assert summary(f"out.{extension}") == expected


def test_a_term_with_too_many_narrower_terms_for_one_record_keeps_its_hierarchy(turtle):
    children = (f':c{n} skos:broader :top ; skos:prefLabel "{"Child " * 40}{n}" .' for n in range(400))
    library.convert(turtle(':top a skos:Concept ; skos:prefLabel "Top" . ' + " ".join(children)), "out.mrc")
    assert sum(len(made.get_fields("550")) for made in records_in("out.mrc").values()) == 400


def test_marc_is_written_as_it_came(frsad):
    file = authorities("001 1\n150 __ $aCats\n999 12 $aCosts $ {5} & <more>".replace("$ ", "$b"))
    for source, target in ((file, "a.mrk"), ("a.mrk", "b.marcxml"), ("b.marcxml", "c.frsad"), ("c.frsad", "d.mrc")):
        assert frsad("convert", source, "-o", target).status == 0
    assert Path("d.mrc").read_bytes() == Path(file).read_bytes()


def test_data_without_terms_is_refused(frsad, turtle):
    outcome = frsad("convert", turtle(":a :b :c ."), "-o", "out.mrc")
    assert (outcome.status, Path("out.mrc").exists()) == (2, False)


@pytest.mark.parametrize("name", ["workbooks/voc4cat.ttl", "skos/stw-skos.ttl"])
@pytest.mark.sweep
def test_yaz_reads_a_real_thesaurus_and_it_comes_back(corpus, name):
    library.convert(corpus / name, "out.mrc")
    library.convert(corpus / name, "out.marcxml")
    assert check_with_yaz("out.mrc", "marc") == check_with_yaz("out.marcxml", "marcxml")
    expected = summary(corpus / name)
    graph = rdflib.Graph().parse(corpus / name)
    for iri, (names, *_) in expected.items():
        if not names:  # STW's deprecated terms have only rdfs:label, which becomes their heading
            for label in graph.objects(rdflib.URIRef(iri), rdflib.RDFS.label):
                text = label.replace("\x9c", "")  # two garbled labels have it, and in MARC it is a filing mark
                names[" ".join(text.split()), label.language] = "preferred"
    found = summary("out.mrc")
    assert [iri for iri in found.keys() | expected.keys() if found.get(iri) != expected.get(iri)][:5] == []
