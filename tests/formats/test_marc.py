"""MARC 21. The expected values follow the Library of Congress's format documentation."""

import gzip
from pathlib import Path
from xml.sax.saxutils import escape

import pytest
import rdflib

import frsad as library
from frsad.formats.marc import batches
from marc_records import iso2709, marcxml, record, xml
from support import EX, graph_of, objects, triples

LCSH = "<http://id.loc.gov/authorities/subjects/{}>".format
CATS = record("""
    001 sh 85021262
    008 860211i| anannbabn          |a ana
    010 __ $ash 85021262
    150 __ $aCats$xBehavior$zEurope
    450 __ $aCat behavior
    450 __ $wnne$aFelines
    550 __ $wg$aAnimals
    550 __ $aDogs
    670 __ $aSome work, 1990
    680 __ $iHere are entered works on$acats.
    999 __ $alocal
""")
ANIMALS = record("001 sh85005249\n150 __ $aAnimals")
FORM = "skosxl:prefLabel skosxl:literalForm"


@pytest.mark.parametrize("write", [iso2709, marcxml])
def test_an_authority_record(converted, write):
    graph, cats = converted(write(CATS, ANIMALS)), LCSH("sh85021262")
    assert objects(graph, cats, FORM) == ['"Cats--Behavior--Europe"@en']
    assert objects(graph, cats, "skosxl:prefLabel frsadx:partList rdf:rest rdf:first") == ['"Behavior"@en']
    assert objects(graph, cats, "skosxl:altLabel skosxl:literalForm") == ['"Cat behavior"@en', '"Felines"@en']
    assert objects(graph, cats, "skosxl:altLabel frsad:P3013") == ["<https://w3id.org/frsad/ext/Obsolete>"]
    assert graph >= triples(f"""{cats} a skos:Concept ; skos:broader {LCSH("sh85005249")} ; frsad:P3001 "topic"@en ;
        skos:inScheme <http://id.loc.gov/authorities/subjects> ; dcterms:created "1986-02-11"^^xsd:date ;
        dcterms:source "Some work, 1990"@en ; skos:scopeNote "Here are entered works on cats."@en .""")


def test_a_5xx_whose_heading_is_not_in_the_file_is_kept_and_counted(frsad):
    outcome = frsad("convert", iso2709(CATS, ANIMALS), "--to", "nt")
    assert objects(graph_of(outcome.out), LCSH("sh85021262"), "skos:related skos:prefLabel") == ['"Dogs"@en']
    for words in ("2 links (5XX), 1 of them broader", "kept: 1 by heading", "not mapped: 999 (1)"):
        assert words in outcome.err


@pytest.mark.parametrize("order", ["$0{0}$0{1}$4obge$4{2}$aTier", "$4{2}$4obge$aTier$0{1}$0{0}"])
def test_a_5xx_with_repeated_0_and_4_keeps_its_link(converted, order):
    field = order.format(
        "(DE-101)040600878", "(DE-588)4060087-7", "https://d-nb.info/standards/elementset/gnd#broaderTermGeneric"
    )
    graph = converted(iso2709(record(f"001 1\n035 __ $a(DE-588)4030046-8\n150 __ $aKatze\n550 __ {field}")))
    assert graph >= triples(
        "<https://d-nb.info/gnd/4030046-8> isothes:broaderGeneric <https://d-nb.info/gnd/4060087-7> ."
    )


@pytest.mark.parametrize(
    ("numbers", "node", "scheme"),
    [
        (
            "010 __ $an  79032879",
            "http://id.loc.gov/authorities/names/n79032879",
            "http://id.loc.gov/authorities/names",
        ),
        ("001 77", EX + "77", EX[:-1]),
        ("001 fst00032929", "http://id.worldcat.org/fast/32929", "http://id.worldcat.org/fast"),
        ("001 D002415\n003 DNLM", "http://id.nlm.nih.gov/mesh/D002415", "http://id.nlm.nih.gov/mesh"),
    ],
)
def test_a_name_record_without_040_f_is_not_taken_for_lcsh(converted, numbers, node, scheme):
    fixed = "008 790418n| azannaabn          |a aaa"  # position 11 says LCSH
    graph = converted(iso2709(record(f"{numbers}\n{fixed}\n100 1_ $aAusten, Jane,$d1775-1817")))
    assert objects(graph, f"<{node}>", "skos:inScheme") == [f"<{scheme}>"]


@pytest.mark.parametrize(
    ("field", "elements"),
    [
        ("1_ $aAusten, Jane,$d1775-1817",
         'rdaa:P50291 "Austen"; rdaa:P50292 "Jane"; rdaa:P50121 "1775"; rdaa:P50120 "1817"'),
        ("1_ $aEliot, T. S.$q(Thomas Stearns),$dd. 1965",
         'rdaa:P50291 "Eliot"; rdaa:P50292 "T. S."; rdaa:P50115 "Thomas Stearns"; rdaa:P50120 "1965"'),
        ("0_ $aSappho,$dactive 600 B.C.", 'rdaa:P50292 "Sappho"'),
        ("1_ $aAusten, Jane,$d1775-1817.$tEmma", ""),
    ],
)  # fmt: skip
def test_a_persons_name_and_dates_become_rda_elements(converted, field, elements):
    graph = converted(iso2709(record(f"001 p\n100 {field}")))
    assert {t for t in graph if "/Elements/a/" in t[1]} == (triples(f":p {elements} .") if elements else set())


def test_7xx_and_class_numbers_are_mappings_or_nomens_in_other_schemes(converted):
    fields = "750 _2 $aFelis$0(DNLM)D002415$4=EQ\n750 _6 $aChats\n083 04 $a636.8"
    graph = converted(iso2709(record(f"001 c\n150 __ $aCats\n{fields}")))
    assert objects(graph, "c", "skos:exactMatch") == ["<http://id.nlm.nih.gov/mesh/D002415>"]
    assert objects(graph, "c", "frsad:P2003 frsad:P3004") == ['"mesh"', '"rvm"']
    assert objects(graph, "c", "frsadx:hasIdentifier skosxl:literalForm") == ['"636.8"']


def test_a_deleted_record_is_deprecated_and_points_to_its_successor(converted):
    gone = record("001 old\n150 __ $aBeasts\n682 __ $iCovered by$aAnimals$0(DLC)sh85005249")
    gone.leader[5] = "d"
    assert converted(iso2709(gone)) >= triples(
        f":old owl:deprecated true ; dcterms:isReplacedBy {LCSH('sh85005249')} ."
    )


def test_classification_records(converted):
    top = record("084 0_ $addc$c23\n153 __ $a600$jTechnology", "w")
    by_number = record("153 __ $a630$e600$hTechnology$jAgriculture\n753 __ $aFarming", "w")
    by_captions = record("153 __ $a636.80$hTechnology$hAgriculture$jCats", "w")
    d = f"<{EX}ddc23/{{}}>".format
    assert converted(iso2709(top, by_number, by_captions)) >= triples(f"""
        {d(600)} skos:topConceptOf :ddc23 . {d(630)} skos:broader {d(600)} ; skos:altLabel "Farming" .
        {d("636.80")} skos:notation "636.80" ; skos:prefLabel "Cats" ; skos:broader {d(630)} .""")


BOOK = record(
    """001 b1
    245 10 $aAll about beasts /$cby someone.
    650 _0 $aAnimals.
    650 _2 $aAnimals.
    650 _0 $aAnimals$vJuvenile literature.
    655 _0 $aCats$xBehavior$zEurope.""",
    "a",
)


@pytest.mark.parametrize("step", [1, -1])
def test_a_work_is_linked_to_the_authorities_of_the_same_run_and_a_655_is_no_subject(frsad, step):
    files = [iso2709(BOOK, name="books.mrc"), marcxml(CATS, record("001 sh85005249\n150 __ $aAnimals"))][::step]
    graph = graph_of(frsad("infer", *files, "--to", "nt", "--namespace", EX).out)
    subjects = ['"Animals"@en', '"Animals--Juvenile literature"@en', LCSH("sh85005249")]  # the first is MeSH's
    assert objects(graph, "work/b1", "frsad:P2001") == subjects
    assert objects(graph, "work/b1", "rdaw:P10004") == [LCSH("sh85021262")]
    assert objects(graph, "work/b1", "rdaw:P10223") == ['"All about beasts"']


def topics(count):
    return [record(f"001 t{n}\n150 __ $aTopic {n}\n550 __ $wg$aTopic {count - 1 - n // 2}") for n in range(count)]


DAMAGE = {
    "cut short": lambda raw: raw[:-20],
    "directory": lambda raw: raw[:27] + b"99x9" + raw[31:],
    "field moved": lambda raw: raw.replace(b"Topic 1", b"Top", 1),
    "bad byte": lambda raw: raw.replace(b"Topic", b"T\xffpic", 1),
    "no heading": lambda _: record("001 t1\n450 __ $aOrphan").as_marc(),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_one_damaged_record_is_reported_by_number_and_the_rest_are_read(frsad, damage):
    first, second, third = topics(3)
    file = iso2709(first, DAMAGE[damage](second.as_marc()), third)
    outcome = frsad("convert", file, "--to", "nt", "--namespace", EX)
    assert (outcome.status, "error: records.mrc: record 2 is left out" in outcome.err) == (1, True)
    assert [objects(graph_of(outcome.out), f"t{n}", FORM) for n in range(3)] == [['"Topic 0"'], [], ['"Topic 2"']]
    assert (frsad("validate", file).status, frsad("convert", file, "--repair").status) == (1, 0)
    with pytest.raises(library.InputError, match="record 2"):
        library.infer(file)


def test_the_result_does_not_depend_on_how_records_are_batched(frsad, monkeypatch):
    """With what reaches across batches: links, a repeated number, two agencies' numbers, a scheme named once."""
    classes = [record(f"{'084 0_ $addc' * (n == 0)}\n153 __ $a{n}$jClass {n}", "w") for n in range(4)]
    others = [record("001 t0\n150 __ $aAgain"), *topics(1), record("001 t1\n003 Other\n150 __ $aTheirs")]
    file = iso2709(*topics(9), *classes, *others, b"00030 damaged\x1d")
    whole = frsad("convert", file)
    monkeypatch.setattr(batches, "SIZE", 2)
    assert frsad("convert", file) == whole
    for words in (
        "a later version replaces 1 record",
        "in record 14, the number is that of an",
        "record 17 is left out",
        "ddc/3>",
        "Other/t1>",
    ):
        assert words in whole.err + whole.out


def test_marc8_is_read_and_accents_are_composed(converted):
    raw = record("001 d\n100 1_ $aDvo~r^ak").as_marc().replace(b"~", b"\xe9").replace(b"^", b"\xe2")
    assert objects(converted(iso2709(raw[:9] + b" " + raw[10:])), "d", FORM) == ['"Dvořák"']


OAI = '<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><ListRecords><record><header status="deleted"/></record>'
SRU = '<searchRetrieveResponse xmlns="http://www.loc.gov/zing/srw/"><records><record><recordData>'


@pytest.mark.parametrize(
    "text",
    [
        f"{OAI}<record><header/><metadata>{xml(ANIMALS)}</metadata></record></ListRecords></OAI-PMH>",
        f"{SRU}{xml(ANIMALS)}</recordData></record></records></searchRetrieveResponse>",
        f"{SRU}{escape(xml(ANIMALS))}</recordData></record></records></searchRetrieveResponse>",
        xml(ANIMALS),
    ],
    ids=["OAI-PMH", "SRU", "SRU as text", "alone"],
)
def test_marcxml_is_found_in_its_envelope(converted, text):
    Path("response.gz").write_bytes(gzip.compress(text.encode()))
    assert objects(converted("response.gz"), LCSH("sh85005249"), FORM) == ['"Animals"@en']


def test_marcxml_cannot_read_other_files(frsad):
    Path("secret").write_text("hidden")
    Path("r.xml").write_text('<!DOCTYPE record [<!ENTITY x SYSTEM "secret">]>' + xml(ANIMALS).replace("Animals", "&x;"))
    outcome = frsad("convert", "r.xml")
    assert (outcome.status, "hidden" in outcome.out) == (2, False)


def test_a_finding_names_the_record_and_the_field(frsad):
    looping = [record(f"001 {a}\n150 __ $a{a}\n550 __ $wg$a{b}") for a, b in ("ab", "ba")]
    assert (
        "records.xml:4 (record 2, field 550)"
        in frsad("validate", marcxml(*looping, around="\n<collection>\n{}</collection>")).out
    )


@pytest.mark.parametrize(("write", "name"), [(iso2709, "marc"), (marcxml, "marcxml")])
def test_rdflib_has_the_parsers(converted, write, name):
    file = write(CATS, *topics(2))
    graph = rdflib.Graph().parse(file, format=name, namespace=EX)
    assert len(graph) == len(converted(file))
    assert (rdflib.URIRef(EX + "t0"), rdflib.SKOS.broader, rdflib.URIRef(EX + "t1")) in graph
    graph.parse(data=Path(write(ANIMALS)).read_bytes(), format=name)
    assert len(set(graph.objects(None, rdflib.URIRef("http://www.w3.org/2008/05/skos-xl#prefLabel")))) == 4


def test_the_rdflib_parser_adds_the_rest_before_it_raises():
    graph = rdflib.Graph()
    with pytest.raises(library.InputError, match="record 1"):
        graph.parse(iso2709(CATS.as_marc()[:-30], ANIMALS), format="marc")
    assert len(set(graph.subjects(rdflib.RDF.type, rdflib.SKOS.Concept))) == 1
