"""MARC as libraries really have it. Each case has a further member of its kind, written as a cataloguer would."""

import pytest

from frsad.rdf.prefixes import term
from marc_records import iso2709, record
from support import CASES, EX, graph_of, objects, triples

LC = "<http://id.loc.gov/authorities/{}>".format
GND = "<https://d-nb.info/gnd/{}>".format
FORM, VARIANT, SUBJECT = "skosxl:prefLabel skosxl:literalForm", "skosxl:altLabel skosxl:literalForm", "rdaw:P10256"


@pytest.fixture
def case(converted):
    return lambda name: converted(CASES / "marc" / name)


@pytest.fixture
def made(converted):
    """Records as text. One with a 245 is bibliographic, and one with a 153 a class."""
    return lambda *texts: converted(
        iso2709(*(record(t, "a" if "245 " in t else "w" if "153 " in t else "z") for t in texts))
    )


def book(fields):
    return f"001 b\n245 00 $aA book.\n{fields}"


def retired(graph):
    return {s for s, p, _ in graph if p == term("owl:deprecated")}


# ---- Identity


def test_another_agencys_uri_is_a_mapping(case, made):
    twain, wikidata = LC("names/n79021164"), "<http://www.wikidata.org/entity/Q7245>"
    assert case("024-uri.xml") >= triples(f"{twain} skos:exactMatch {wikidata} . <{EX}work/b1> {SUBJECT} {twain} .")
    assert case("024-twins.xml") >= triples(
        f"{twain} skos:exactMatch {wikidata} . {LC('names/n93099439')} skos:exactMatch {wikidata} ."
    )
    for uri in ("https://orcid.org/0000-0002-1825-0097", LC("names/n79021164")[1:-1]):
        assert objects(made(f"001 p\n024 7_ $a{uri}$2uri\n100 1_ $aLocal, A."), "p", "skos:exactMatch") == [f"<{uri}>"]


def test_a_uri_that_nothing_ties_to_the_record_is_a_link_unless_own_names_it(frsad):
    file = iso2709(record("001 7\n024 7_ $ahttps://other.example/x$2uri\n150 __ $aCats"))
    linked, told = (
        frsad("convert", file, "--to", "nt", "--namespace", EX, *own)
        for own in ([], ["--own", "https://other.example/"])
    )
    assert triples(":7 skos:exactMatch <https://other.example/x> .") <= graph_of(linked.out)
    assert "--own" in linked.err
    assert triples("<https://other.example/x> a skos:Concept .") <= graph_of(told.out)


def test_003_says_whose_number_it_is(case, made):
    assert [objects(case("local-n-number.xml"), name, FORM) for name in ("n00000123", "sh00000001")] == [
        ['"Local, Person"@en'],
        ['"Village fetes"@en'],
    ]
    graph = made(
        "001 no12345678\n040 __ $flocal\n150 __ $aA", "001 x\n040 __ $flocal\n150 __ $aB\n550 __ $wg$0no12345678"
    )
    assert objects(graph, "x", "skos:broader") == [f"<{EX}no12345678>"]


def test_a_bare_0_from_another_source_is_not_a_local_number(case, made):
    assert [objects(case("id-collision.xml"), f"work/{name}", SUBJECT) for name in ("b1", "b2")] == [['"Dogs"']] * 2
    fields = "650 _7 $aDogs$2x$01\n650 _7 $aCats$2y$01\n650 _7 $aFoxes$2x$0sh85021262"
    assert objects(made("001 1\n150 __ $aCats", book(fields)), "work/b", SUBJECT) == ['"Dogs"', '"Foxes"', f"<{EX}1>"]


# ---- Matching


def test_c_sharp_is_not_c(case):
    assert objects(case("corp-fold.xml"), "work/cs", SUBJECT) == ['"C# (Computer program language)"@en']


@pytest.mark.parametrize(
    ("heading", "cited", "is_same"),
    [
        ("150 __ $aC++ (Language)", "650 _4 $aC (Language)", False),
        ("110 2_ $aJohnson & Johnson", "610 24 $aJohnson Johnson", False),
        ("110 1_ $aUnited States.$bInformation Agency", "610 24 $aUnited States Information Agency", False),
        ("100 1_ $aChung, Hui", "600 04 $aChung Hui", False),
        ("100 1_ $aKu, Chʻün", "600 14 $aKu, Chun.", True),
        ("111 2_ $aLarge-Scale Conference", "611 24 $aLARGE SCALE CONFERENCE", True),
        ("100 1_ $aO'Brien, Þór,$d1900-", "600 14 $aOBrien, Thor$d1900", True),
        ("150 __ $aCats$vPeriodicals", "650 _4 $aCats$xPeriodicals.", True),
        ("130 _4 $aThe Times", "630 04 $aTimes.", True),
        ("130 _0 $aTimes", "630 44 $aThe Times.", True),
    ],
)
def test_headings_are_compared_by_the_naco_rules(made, heading, cited, is_same):
    assert (objects(made(f"001 h\n{heading}", book(cited)), "work/b", SUBJECT) == [f"<{EX}h>"]) == is_same


def test_a_0_never_gets_the_label_of_a_longer_heading_and_no_subdivision_is_lost(case, made):
    graph, dogs = case("subdiv-0.xml"), LC("subjects/sh85038796")
    assert objects(graph, dogs, "skos:prefLabel") == ['"Dogs"@en']
    assert [objects(graph, f"work/b{n}", SUBJECT) for n in (1, 2, 3)] == [
        ['"Dogs--Training--Ohio"@en', dogs],
        ['"Dogs--Fiction"@en', dogs],
        ['"Cats--Behavior"@en', LC("subjects/sh85021262")],
    ]
    whole = made("001 sh00000002\n150 __ $aCats$xBehavior", book("650 _0 $aCats$xBehavior.$0(DLC)sh00000002"))
    assert objects(whole, "work/b", SUBJECT) == [LC("subjects/sh00000002")]


def test_a_work_has_its_whole_title_and_meets_its_record(case, made):
    graph = case("work-240.xml")
    assert objects(graph, LC("names/n79132705"), "foaf:focus") == [f"<{EX}work/b1>"]
    assert objects(graph, "work/b2", SUBJECT) == [LC("names/n79132705")]
    assert [objects(graph, f"work/{name}", "rdaw:P10223") for name in ("b3", "b4")] == [
        ['"Sonatas, piano, no. 14, op. 27, no. 2, C♯ minor"'],
        ['"Cats : the film"'],
    ]
    assert objects(graph, "work/b5", "rdaw:P10065") == ['"Jones, Al"']
    headings = ["001 e\n100 1_ $aAusten, Jane.$tEmma", "001 k\n130 _0 $aKoran.$lEnglish"]
    graph = made(
        *headings, "001 1\n100 1_ $aAusten, Jane,$eauthor.\n245 10 $aEmma /$cJ. A.", book("130 0_ $aKoran.$lEnglish.")
    )
    assert graph >= triples(f":e foaf:focus <{EX}work/1> . :k foaf:focus <{EX}work/b> .")


# ---- Text


def test_no_facet_codes_or_closing_stops_in_a_heading(case, made):
    graph = case("662.xml")
    assert [text.removesuffix("@en")[1:-1] for text in objects(graph, "work/b", SUBJECT)] == [
        "Malcolm X",
        "United States--Ohio--Columbus",
        "Vitamin C",
        "Washington (D.C.)",
        "World War, 1939-1945--U.S.S.R.",
        "cats",
        "dogs",
        "housing--United States",
    ]
    assert objects(graph, "work/b", "rdaw:P10004") == ['"Laminated marblewood bust"']
    assert objects(made(book("600 14 $aEliot, T.$Blocal$=x$edepicted.")), "work/b", SUBJECT) == ['"Eliot, T."']


def test_german_conventions(case, made):
    graph = case("nonfiling.xml")
    assert objects(graph, GND("118540238"), VARIANT) == [
        '"Gete, Iogann"@ru',
        '"Goethe, Johann Wolfgang von, 1749-1832"@de',
        '"Goethe, John"@en',
    ]
    assert graph >= triples(f'<{EX}work/b2> rdaw:P10223 "Die Katze : ein Roman" ; {SUBJECT} {GND("4030046-8")} .')
    graph = made("001 a\n150 __ $aX\n450 __ $aKot$7(dpeloe)pol", book("689 01 $Af$aRoman\n689 02 $Az$aGeschichte 1900"))
    assert objects(graph, "a", VARIANT) == ['"Kot"@pl']
    assert graph >= triples(f'<{EX}work/b> rdaw:P10004 "Roman"@de ; {SUBJECT} "Geschichte 1900"@de .')


def test_another_script_is_a_nomen_of_the_same_thema(case, made):
    graph = case("880.xml")
    assert objects(graph, "a1", VARIANT) == ['"Толстой, Лев, граф, 1828-1910"@und']
    assert graph >= triples(
        f'<{EX}work/b1> rdaw:P10223 "Voĭna i mir" ; rdaw:P10088 "Война и мир" ; {SUBJECT} "Война" .'
    )
    graph = made("001 a\n151 __ $aCairo\n880 __ $6451-00/(3/r$aالقاهرة\n880 __ $6670-00$aمعجم")
    assert objects(graph, "a", VARIANT) + objects(graph, "a", "dcterms:source") == ['"القاهرة"', '"معجم"']


def test_the_languages_of_one_concept(case, made):
    graph, cat = case("multilingual.xml"), "<http://www.yso.fi/onto/yso/p19378>"
    assert objects(graph, cat, FORM) == ['"cat"@en', '"katt"@sv', '"kissa"@fi']
    assert (objects(graph, cat, "skos:closeMatch"), objects(graph, "work/b", SUBJECT)) == ([], [cat])
    graph = made(
        "001 a\n040 __ $bfin$fslm/fin\n155 __ $arunot\n755 _7 $adikter$2slm/swe", book("655 _7 $adikter$2slm/swe")
    )
    assert objects(graph, "work/b", f"rdaw:P10004 {FORM}") == ['"dikter"@sv', '"runot"@fi']


# ---- Status


def test_invalid_and_obsolete_classes_are_deprecated(case):
    graph, number = case("class.xml"), f"<{EX}ddc23/{{}}>".format
    assert retired(graph) == {number("636.88"), number("636.89")}
    assert objects(graph, number("636.88"), "dcterms:isReplacedBy") == [number("636.8")]
    assert '"L1--.A1"' in {value for _, _, value in graph}


def test_an_old_class_number_leads_to_the_new_by_either_tracing(made):
    old = "008 860211aaeaaaaa\n153 __ $a{}$jOld"
    graph = made(old.format(1), old.format(2) + "\n553 __ $wb$a3", "153 __ $a3$jNew\n453 __ $a1\n453 __ $a9")
    assert {s for s, p, _ in graph if "isReplacedBy" in p} == {f"<{EX}classes/{n}>" for n in (1, 2)}


def test_references_and_node_labels_are_not_usable_headings(case, made):
    graph = case("ref-record.xml")
    assert (retired(graph), objects(graph, "work/b", SUBJECT)) == ({f"<{EX}sh1>"}, ['"Catalogue"@en'])
    assert objects(graph, "sh2", "rdf:type") == [term("isothes:ThesaurusArray")]
    graph = made(
        "001 f\n150 __ $aFurniture",
        "001 n\n008 860211i| e\n150 __ $aFurniture by function\n550 __ $wg$aFurniture",
        "001 s\n150 __ $aSeats\n550 __ $wg$aFurniture by function",
        "001 r\n008 860211i| b\n150 __ $aSeating\n260 __ $isee$aSeats",
        book("650 _4 $aFurniture by function"),
    )
    assert graph >= triples(
        ":n isothes:superOrdinate :f ; skos:member :s . :s skos:broader :f . :r dcterms:isReplacedBy :s ."
    )
    assert objects(graph, "work/b", SUBJECT) == ['"Furniture by function"']


def test_deleted_and_obsolete_records_have_their_successors(case):
    assert retired(case("deleted-bib.xml")) == {f"<{EX}work/b1>"}
    graph, fast = case("fast.xml"), "<http://id.worldcat.org/fast/{}>".format
    assert (retired(graph), objects(graph, fast(2), "dcterms:isReplacedBy")) == ({fast(2)}, [fast(849374)])
    assert objects(graph, "work/b", SUBJECT) == [fast(849374), fast(896265)]


def test_a_heading_goes_to_the_record_in_use_rather_than_a_deleted_one(converted):
    gone = record("001 old\n150 __ $aCats")
    gone.leader[5] = "x"
    graph = converted(iso2709(gone, record("001 new\n150 __ $aCats"), record(book("650 _4 $aCats"), "a")))
    assert objects(graph, "work/b", SUBJECT) == [f"<{EX}new>"]


def test_the_gnd(case):
    assert case("gnd.xml") >= triples(f"""
        {GND("8-8")} owl:deprecated true ; dcterms:isReplacedBy {GND("4030046-8")} .
        {GND("2-2")} dcterms:isReplacedBy {GND("3-3")} ; rdaa:P50037 "1947" ; rdaa:P50038 "2006" .
        {GND("5-5")} frsad:P3001 "place"@en . <{EX}work/b> {SUBJECT} {GND("6-6")} .""")
    assert objects(case("gnd.xml"), GND("6-6"), FORM) == ['"Bibliothekartag (100 : 2011 : Berlin)"@de']
    assert objects(case("gnd.xml"), GND("4030046-8"), "frsad:P2003 skosxl:literalForm") == ['"Cats"@en', '"Chats"@fr']


# ---- Links and attributes


def test_1_is_kept(case, made):
    graph, entity = case("dollar1.xml"), "<http://www.wikidata.org/entity/{}>".format
    assert objects(graph, "a1", "foaf:focus") + objects(graph, "a1", "skos:related foaf:focus") == [
        entity("Q7245"),
        entity("Q1"),
    ]
    assert objects(graph, "work/b1", SUBJECT) == ['"Austen, Jane"@en', entity("Q36322")]
    assert objects(made("001 a\n151 __ $aRome\n751 _7 $aRoma$1https://e.example/1"), "a", "foaf:focus") == [
        "<https://e.example/1>"
    ]


def test_a_hierarchical_code_does_not_also_give_related(case, made):
    graph = case("w-codes.xml")
    names = "skos:related skos:broader skos:narrower isothes:narrowerGeneric isothes:narrowerPartitive"
    assert [objects(graph, "a4", f"{name} skos:prefLabel") for name in names.split()] == [
        ['"Dogs"'], ['"Felidae"', '"Pets"'], ['"Kittens"'], ['"Manx"', '"Tabbies"'], ['"Paws"']
    ]  # fmt: skip
    assert objects(graph, "a2", "skosxl:hiddenLabel skosxl:literalForm") == ['"Hidden Soc"']
    graph = made(
        "001 a\n150 __ $aA\n550 __ $4https://purl.org/iso25964/skos-thes#broaderInstantial$aB\n550 __ $4nti$aC"
    )
    assert (objects(graph, "a", "skos:related"), len(objects(graph, "a", "isothes:narrowerInstantial"))) == ([], 1)


def test_a_designator_becomes_rdas_element_or_else_a_note(case, made):
    graph = case("w-codes.xml")
    assert objects(graph, "a3", "rdau:P60037 skos:prefLabel") == ['"Clemens, Samuel"']  # has real identity
    assert objects(graph, "a2", "rdau:P60683") == [f"<{EX}a1>"]  # has predecessor
    assert objects(made("001 a\n100 1_ $aA\n500 1_ $wr$iSparring partner:$aB"), "a", "skos:note") == [
        '"Sparring partner: B"'
    ]


@pytest.mark.parametrize(
    ("fields", "elements"),
    [
        (
            "100 1_ $aA$d1900-\n046 __ $f19000102$s1920$t1950\n370 __ $aOslo$cNorway\n372 __ $aLaw\n375 __ $afemale",
            'rdaa:P50291 "A" ; rdaa:P50121 "1900-01-02" ; rdaa:P50098 "1920/1950" ; rdaa:P50119 "Oslo" ;'
            'rdaa:P50097 "Norway" ; rdaa:P50100 "Law" ; rdaa:P50116 "female"',
        ),
        (
            "110 2_ $aA\n368 __ $aBanks\n371 __ $a1 High St$bYork\n377 __ $aeng",
            'rdaa:P50237 "Banks" ; rdaa:P50036 "1 High St, York" ; rdaa:P50023 "eng"',
        ),
        (
            "130 _0 $aA\n380 __ $aOperas\n384 __ $aC major\n046 __ $k1787",
            'rdaw:P10004 "Operas" ; rdaw:P10221 "C major" ; rdaw:P10219 "1787"',
        ),
        ("151 __ $aA\n368 __ $bCities", 'rdau:P60944 "Cities"'),
        (
            "100 0_ $aA\n548 __ $a1749-1832$4datl\n548 __ $a28.08.1749-22.03.1832$4datx",
            'rdaa:P50292 "A" ; rdaa:P50121 "1749-08-28" ; rdaa:P50120 "1832-03-22"',
        ),
    ],
)
def test_the_attributes_of_names(made, fields, elements):
    assert {triple for triple in made(f"001 a\n{fields}") if "rdaregistry" in triple[1]} == triples(f":a {elements} .")


def test_a_dropped_subfield_is_counted_like_a_field(frsad):
    files = iso2709(
        record("001 a\n150 __ $aA$9x\n450 __ $aB$5DLC$5XX\n372 __ $aC$2lcsh"), record(book("650 _0 $aD$3v. 2"), "a")
    )
    assert "not mapped: 150 $9 (1), 372 $2 (1), 450 $5 (2), 650 $3 (1)\n" in frsad("convert", files).err


def test_lcs_names_lose_none_of_their_attributes_or_designators(frsad, corpus):
    left_out = frsad("convert", corpus / "marc" / "lc-names-100.mrc").err.partition("not mapped: ")[2].split(", ")
    assert [
        item
        for item in left_out
        if item.startswith(("046 (", *(f"{tag} (" for tag in range(368, 387)))) or "$i" in item
    ] == []
