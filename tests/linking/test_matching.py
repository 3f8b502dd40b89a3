"""Which headings are linked, which are changed, and which are only reported."""

import csv
import re
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import frsad as library
from marc_records import authorities, iso2709, record
from support import EX

SH, N = "http://id.loc.gov/authorities/subjects/sh8500000", "http://id.loc.gov/authorities/names/n7900000"
TWAIN = "$aTwain, Mark,$d1835-1910"
# A field, its outcome, and what it becomes or else its candidates.
CASES = [
    ("650 _0 $aCats.", "linked", f"650 _0 $aCats.$0{SH}1"),
    ("650 _0 $aCats$xBehavior.", "linked", f"650 _0 $aCats$xBehavior.$0{SH}3"),
    ("650 _7 $aCats.$2lcsh", "linked", f"650 _7 $aCats.$2lcsh$0{SH}1"),
    ("650 _0 $aCats$0http://other.example/1", "linked", f"650 _0 $aCats$0http://other.example/1$0{SH}1"),
    ("650 _0 $aCats$0(DLC)sh 85000001", "linked", None),
    (f"650 _0 $aCats$0{SH.replace('http', 'https')}1", "linked", None),
    (
        "655 _7 $aFiction.$2lcgft",
        "linked",
        "655 _7 $aFiction.$2lcgft$0http://id.loc.gov/authorities/genreForms/gf2014026001",
    ),
    (f"100 1_ {TWAIN},$eauthor.", "linked", f"100 1_ {TWAIN},$eauthor.$0{N}1"),
    ("600 10 $aTwain, Mark$d1835-1910", "linked", f"600 10 $aTwain, Mark$d1835-1910$0{N}1"),
    ("710 1_ $aSmyrna (Del.)", "linked", f"710 1_ $aSmyrna (Del.)$0{N}3"),
    ("730 4_ $aThe Arabian nights.", "linked", f"730 4_ $aThe Arabian nights.$0{N}4"),
    (f"650 _0 $aCats$xBehavior.$0{SH}1", "linked", f"650 _0 $aCats$xBehavior.$0{SH}3"),
    (f"650 _0 $aCats$0{SH}1$xBehavior.", "linked", f"650 _0 $aCats$0{SH}1$xBehavior.$0{SH}3"),
    # The record's spelling, subfields and indicator
    ("650 _0 $aCATS", "updated", f"650 _0 $aCats$0{SH}1"),
    ("650 _0 $aCafes", "updated", f"650 _0 $aCafés$0{SH}6"),
    ("650 _0 $aCats--Behavior.", "updated", f"650 _0 $aCats$xBehavior.$0{SH}3"),
    ("650 _0 $aCats.$zPeru.", "updated", "650 _0 $aCats$zPeru."),
    ("710 2_ $aUnited States. Army.", "updated", f"710 1_ $aUnited States.$bArmy.$0{N}9"),
    # Variants and successors
    ("650 _0 $3v. 1$aHouse cats.", "updated", f"650 _0 $3v. 1$aCats.$0{SH}1"),
    ("650 _0 $aPets (Cats)", "updated", f"650 _0 $aCats.$0{SH}1"),
    ("650 _0 $aCat behavior", "updated", f"650 _0 $aCats$xBehavior$0{SH}3"),
    ("650 10 $aNile (River)", "updated", f"651 _0 $aNile River.$0{SH}4"),
    (f"650 _0 $aMousers.$0{SH}7", "updated", f"650 _0 $aCats.$0{SH}1"),
    (f"650 _0 $aFelines$0{SH}2", "updated", f"650 _0 $aFelidae$0{SH}2"),
    ("650 _0 $aTwain (Writer)", "updated", f"600 10 {TWAIN}.$0{N}1"),
    ("650 _0 $aTwain in art.", "updated", f"600 10 {TWAIN}$xIn art."),
    ("700 0_ $aSnodgrass,$d1835-1910,$eeditor.", "updated", f"700 1_ {TWAIN},$eeditor.$0{N}1"),
    ("700 1_ $aPeiko, N.,$d1916-$eeditor.", "updated", f"700 1_ $aPeĭko, Nikolaĭ,$d1916-$eeditor.$0{N}2"),
    ("700 1_ $aSaffarzadeh, Tahereh.", "updated", f"700 1_ $aSaffarzadah, Tahirah.$0{N}8"),
    ("710 1_ $aDuck Creek (Del.)", "updated", f"710 1_ $aSmyrna (Del.)$0{N}3"),
    ("710 2_ $aCat Congress Society,$ehost.", "updated", f"711 2_ $aCongress on Cats,$jhost.$0{N}6"),
    ("830 _0 $aThousand and one nights ;$vv. 2.", "updated", f"830 _0 $aArabian nights ;$vv. 2.$0{N}4"),
    ("440 _4 $aThe Thousand and one nights ;$v2", "updated", f"440 _0 $aArabian nights ;$v2$0{N}4"),
    # The longest known start
    ("650 _0 $aHouse cats$xBehavior.", "updated", f"650 _0 $aCats$xBehavior.$0{SH}3"),
    ("650 _0 $aHouse cats$zPeru.", "updated", "650 _0 $aCats$zPeru."),
    ("650 _0 $aCat behavior$zPeru$vMaps.", "updated", "650 _0 $aCats$xBehavior$zPeru$vMaps."),
    ("650 _0 $aNile (River)$vMaps.", "updated", "651 _0 $aNile River$vMaps."),
    (f"650 _0 $aMousers$zPeru.$0{SH}7", "updated", "650 _0 $aCats$zPeru."),
    ("700 02 $aSnodgrass,$d1835-1910.$tSketches.$lFrench.", "updated", f"700 12 {TWAIN}.$tSketches.$lFrench."),
    (f"700 12 {TWAIN}.$tAdventures of Tom.$lDutch.", "updated", f"700 12 {TWAIN}.$tTom Sawyer.$lDutch."),
    ("710 2_ $aPortland State College.$bLibrary.", "updated", "710 2_ $aPortland State University.$bLibrary."),
    ("610 10 $aDuck Creek (Del.).$bCouncil$xHistory.", "updated", "610 10 $aSmyrna (Del.).$bCouncil$xHistory."),
    (
        "711 2_ $aFeline Congress$n(2nd :$d1990 :$cOslo)",
        "updated",
        "711 2_ $aCongress on Cats$n(2nd :$d1990 :$cOslo)",
    ),
    ("600 00 $aSnodgrass,$d1835-1910,$edepicted.$vMaps.", "updated", f"600 10 {TWAIN},$edepicted.$vMaps."),
    # Subdivisions
    ("650 _0 $aCats$xIllnesses$vStories.", "updated", "650 _0 $aCats$xDiseases$vFiction."),
    ("650 _0 $aCats$xFiction.", "updated", "650 _0 $aCats$vFiction."),
    ("650 _0 $aCats$zDuck Creek (Del.)$xHistory.", "updated", "650 _0 $aCats$zDelaware$zSmyrna$xHistory."),
    ("650 _0 $aCats$zBahr al-Nil.", "updated", "650 _0 $aCats$zNile River."),
    ("650 _0 $aCats$zOhio$zBahr al-Nil.", "partial", []),
    ("650 _0 $aCats$xFiction$vBibliography.", "partial", []),
    # The identifier says which record it is
    (f"100 1_ $aTwain, Mark,$d1835-$0{N}1", "updated", f"100 1_ {TWAIN}.$0{N}1"),
    (f"100 1_ $aClemens, Samuel.$0{N}1", "updated", f"100 1_ {TWAIN}.$0{N}1"),
    (f"700 1_ $aTwain, Mark.$0{N}1$tSketches.", "updated", f"700 1_ {TWAIN}.$0{N}1$tSketches."),
    (f"100 1_ $aTwain, Mark,$d1935-$0{N}1", "unmatched", [f"{N}1"]),
    (f"650 _0 $aDogs$0{SH}1", "unmatched", [f"{SH}1"]),
    (f"650 _0 $aCats$0{SH}4", "ambiguous", [f"{SH}1", f"{SH}4"]),
    # Nothing is written
    ("650 _0 $aCats$vFiction.", "partial", []),
    ("650 _0 $aCats$vJuvenile humor.", "partial", []),
    (f"700 12 {TWAIN}.$tSketches.", "partial", []),
    ("650 _0 $aHouse cats.$5XxZ", "kept", []),
    ("650 _0 $aFelines.", "ambiguous", [f"{SH}1", f"{SH}2"]),
    ("650 _0 $aFelines$zPeru.", "ambiguous", [f"{SH}1", f"{SH}2"]),
    ("650 _0 $aPets and pests", "ambiguous", [f"{SH}1"]),
    ("650 _0 $aMidas.", "ambiguous", ["http://id.loc.gov/authorities/names/nb2018009986"]),
    ("650 _0 $6880-01$aNile (River)", "ambiguous", [f"{SH}4"]),
    ("100 1_ $aClemens, Samuel.", "ambiguous", [f"{N}1"]),
    ("100 1_ $aSaffarzadah, T.", "ambiguous", [f"{N}8"]),
    ("710 2_ $aPSU.", "ambiguous", [f"{N}5"]),
    ("710 2_ $aPSU.$bLibrary.", "ambiguous", [f"{N}5"]),
    ("710 2_ $aCat Congress Society.$bBoard.", "ambiguous", [f"{N}6"]),
    ("650 _0 $aGone", "unmatched", [f"{SH}9"]),
    ("650 _0 $aFelidea", "unmatched", [f"{SH}2"]),
    ("650 _0 $aPelidae$zPeru", "unmatched", [f"{SH}2"]),
    ("650 _0 $aCats behavior", "unmatched", [f"{SH}3"]),
    ("650 _0 $aEducation (Higher)", "unmatched", [f"{SH}5"]),
    ("650 _0 $aDiseases.", "unmatched", ["http://id.loc.gov/authorities/subjects/sh99000002"]),
    ("650 _2 $aFelidae", "unmatched", [f"{SH}2"]),
    ("650 _4 $aFelidae", "unmatched", [f"{SH}2"]),
    ("650 _7 $aFelidae$2fast", "unmatched", [f"{SH}2"]),
    ("650 _0 $aHouse cats$2fast", "unmatched", [f"{SH}1"]),
    ("651 _0 $aFelidae", "unmatched", [f"{SH}2"]),
    ("710 1_ $aUnited States Army.", "unmatched", [f"{N}9"]),
    ("100 1_ $aTwain, Mark.", "unmatched", [f"{N}1"]),
    ("100 1_ $aPeĭko, Nikolaĭ,$d-1916.", "unmatched", [f"{N}2"]),
]
CRAFTS = """
    <https://example.org/crafts> a skos:ConceptScheme ; skos:notation "crafts" .
    :bear a skos:Concept ; skos:prefLabel "Bär"@de, "Bears"@en ; skos:altLabel "Petz"@de .
    :poison a skos:Concept ; skos:prefLabel "Gift"@de . :gift a skos:Concept ; skos:prefLabel "Gift"@en .
    :old owl:deprecated true ; skos:prefLabel "Bruins"@en ; dcterms:isReplacedBy :bear .
    :air a skos:Concept ; skos:prefLabel "Air--Pollution"@en ; skos:altLabel "Smog"@en, "APE"@en .
    :gulf a skos:Concept ; skos:prefLabel "Tides--America, Gulf of"@en ; skos:altLabel "Tides--Mexico, Gulf of"@en .
    :song a skos:Concept ; skos:prefLabel "Songs--Germany"@en ; skos:altLabel "Songs--German"@en .
    :star a skos:Concept ; skos:prefLabel "A*"@en .
    :ida a skos:Concept, rdac:C10004 ; skos:prefLabel "Vexmoor, Ida, 1931-2020" ;
        skos:altLabel "Vexmore, Ida, 1931-2020" .
"""


@pytest.mark.parametrize(("field", "outcome", "result"), CASES, ids=[case[0][:40] for case in CASES])
def test_against_marc_authorities(linked, lc, field, outcome, result):
    heading, new = linked(field, lc)
    assert (heading.outcome, heading.record, heading.field) == (outcome, "b1", field[:3])
    assert (new, list(heading.candidates)) == ((None, result) if isinstance(result, list) else (result, []))
    assert bool(heading.thema) == (outcome in ("linked", "updated", "partial"))
    if new:
        assert linked(new, lc)[1] is None


def test_the_command_and_a_saved_store_do_what_the_linker_does(frsad, lc, authority):
    records = [record(f"001 b{number}\n{case[0]}", "a") for number, case in enumerate(CASES)]
    books = iso2709(*records)
    expected = [heading for made in records for heading in lc.link(made)]
    assert frsad("convert", authority, "-o", "saved.frsad").status == 0
    for source in (authority, "saved.frsad"):
        assert list(library.link(books, source, "out.mrc")) == expected
        assert Path("out.mrc").read_bytes() == b"".join(made.as_marc() for made in records)


STARTS = sorted({case[0] for case in CASES if case[0][0] == "6" and "$0" not in case[0] and "$2" not in case[0]})
SUBDIVISIONS = st.lists(st.sampled_from(["$xHistory", "$y1990-", "$zPeru", "$vMaps"]), max_size=3, unique=True)


@given(st.lists(st.tuples(st.sampled_from(STARTS), SUBDIVISIONS), min_size=1, max_size=4))
def test_subdivisions_stay_and_a_second_run_changes_nothing(linked, lc, headings):
    fields = [start.rstrip(".") + "".join(added) for start, added in headings]
    new = linked("\n".join(fields), lc)[1] or "\n".join(fields)
    for _, added in headings:
        assert "".join(added) in new
    assert linked(new, lc)[1] is None


def test_a_successor_without_a_record_is_named(linked):
    file = authorities("d 001 sh85000001\n150 __ $aOdin in art\n682 __ $iReplaced by$aOdin (Deity)--In art,$ia heading")
    heading, new = linked("650 _0 $aOdin in art.", file)
    assert (heading.outcome, heading.authorized, new) == ("ambiguous", "Odin (Deity)--In art", None)


def test_an_unknown_subdivision_is_noted_where_subdivisions_are_given(linked, lc):
    assert linked("650 _0 $aCats$xMoods$zPeru.", lc)[0].note == "“Moods” is not an established subdivision"
    assert linked("650 _0 $aCats$xMoods.", authorities("001 sh85000001\n150 __ $aCats"))[0].note is None


def test_against_skos(linked, turtle):
    cases = {
        "650 _7 $aPetz$2crafts": f"650 _7 $aBär$2crafts$0{EX}bear",
        "650 _4 $aBruins": f"650 _4 $aBears$0{EX}bear",
        "650 _4 $aBruins$zPeru.": "650 _4 $aBears$zPeru.",
        "650 _4 $aApe": None,
        "650 _4 $aA": None,
        "650 _7 $aBar$2crafts": None,
        "650 _7 $aGift$2crafts": None,
        "650 _7 $aGift$2crafts/ger": f"650 _7 $aGift$2crafts/ger$0{EX}poison",
        "040 __ $beng\n650 _7 $aGift$2crafts": f"040 __ $beng\n650 _7 $aGift$2crafts$0{EX}gift",
        "040 __ $beng\n650 _7 $aPetz$2crafts": None,
        f"008 {'':35}eng d\n650 _4 $aPetz": None,
        "650 _0 $aBears": None,
        "650 _7 $aBears$2example": None,
        "700 1_ $aBears": None,
        # No subfield code is guessed.
        "650 _4 $aSmog": None,
        "650 _4 $aSongs$xGerman": None,
        "650 _4 $aTides$zMexico, Gulf of.": f"650 _4 $aTides$zAmerica, Gulf of.$0{EX}gulf",
        "100 1_ $aVexmore, Ida,$d1931-2020": f"100 1_ $aVexmoor, Ida,$d1931-2020$0{EX}ida",
        f"100 1_ $aVexmoor, Ida,$d1931-$0{EX}ida": f"100 1_ $aVexmoor, Ida,$d1931-2020.$0{EX}ida",
        f"100 1_ $aVexmoor, Ida.$0{EX}ida": None,
    }
    with library.Linker(turtle(CRAFTS)) as linker:
        assert {field: linked(field, linker)[1] for field in cases} == cases


@pytest.mark.parametrize(
    ("field", "options", "result"),
    [
        ("650 _4 $aGift", {"language": "en"}, f"650 _4 $aGift$0{EX}gift"),
        ("650 _0 $aBears", {"thesaurus": "lcsh"}, f"650 _0 $aBears$0{EX}bear"),
        ("650 _7 $aBears$2zoo", {"thesaurus": f"zoo={EX}"}, f"650 _7 $aBears$2zoo$0{EX}bear"),
    ],
)
def test_the_user_names_the_language_or_the_thesaurus(linked, turtle, field, options, result):
    assert linked(field, turtle(CRAFTS), **options)[1] == result


def test_mads_gives_kinds_and_subfields(linked, turtle):
    file = turtle(f"""<{N}1> a madsrdf:Authority, madsrdf:CorporateName ; madsrdf:authoritativeLabel "Peru. Senado" ;
        <http://id.loc.gov/ontologies/bflc/marcKey> "1101 $aPeru.$bSenado" ;
        madsrdf:hasVariant [ a madsrdf:Variant ; madsrdf:variantLabel "Senado del Peru" ] .""")
    assert linked("710 2_ $aSenado del Peru.", file)[1] == f"710 1_ $aPeru.$bSenado.$0{N}1"
    assert linked("650 _0 $aPeru. Senado", file)[1] is None


def test_another_file_adds_variants_to_a_stores_records(frsad, linked, turtle, authority):
    frsad("convert", authority, "-o", "saved.frsad")
    local = turtle(f'<{SH}1> skos:altLabel "Moggies"@en . :a a skos:Concept ; skos:prefLabel "Ours"@en .')
    assert linked("650 _0 $aMoggies.", ["saved.frsad", local])[1] == f"650 _0 $aCats.$0{SH}1"


GND = "001 118624822\n003 DE-101\n008 860211n||azznnaabn\n035 __ $a(DE-588)118624822\n040 __ $bger\n"


def test_which_file_governs_names(linked, authority):
    gnd = authorities(GND + "100 1_ $aTwain, Mark$d1835-1910\n400 1_ $aTven, Mark$d1835-1910", name="gnd.mrc")
    field = f"100 1_ {TWAIN}"
    with library.Linker([authority, gnd]) as both:
        assert linked(field, both)[0].outcome == "ambiguous"
        assert linked(f"600 10 {TWAIN}", both)[0].thema == f"{N}1"
        assert linked(f"040 __ $beng\n{field}", both)[0].thema == f"{N}1"
        assert linked(f"040 __ $bger\n{field}", both)[0].thema == "https://d-nb.info/gnd/118624822"
        assert linked("040 __ $beng\n100 1_ $aTven, Mark,$d1835-1910", both)[1] is None
    assert linked(f"040 __ $beng\n{field}", authority, names=gnd)[0].thema == "https://d-nb.info/gnd/118624822"


def test_a_german_chain(linked):
    gnd = authorities(GND + "100 1_ $aTwain, Mark$d1835-1910\n400 1_ $aTven, Mark$d1835-1910")
    chain = "689 00 $Dp$a{}, Mark$d1835-1910{}\n689 01 $Af$aBiografie\n689 0_ $5DE-101"
    new = chain.format("Twain", "$0https://d-nb.info/gnd/118624822")
    assert linked(chain.format("Tven", ""), gnd)[1] == new


@pytest.mark.parametrize(
    ("uses", "allowed"), [("abb", "700 1_"), ("bab", "600 10"), ("bba", "800 1_")], ids=["name", "subject", "series"]
)
def test_008_says_where_a_heading_may_be_used(linked, uses, allowed):
    file = authorities(f"001 n79000001\n008 860211n| acann{uses}n\n100 1_ $aPoe, Ann.$tTales")
    with library.Linker(file) as linker:
        tried = ("700 1_", "600 10", "800 1_")
        assert [start for start in tried if linked(f"{start} $aPoe, Ann.$tTales", linker)[1]] == [allowed]


def test_an_undifferentiated_name_is_not_linked(linked):
    names = iso2709(record(f"001 n79000009\n008 {'860211n| acannaabn':32}ba\n100 1_ $aLi, Wei"))
    assert linked("100 1_ $aLi, Wei", names)[0].note == "several persons have this name"


def test_a_240_is_corrected_with_its_100(linked, lc):
    new = f"100 1_ {TWAIN}.$0{N}1\n240 10 $aTom Sawyer$0{N}7"
    assert linked("100 0_ $aSnodgrass,$d1835-1910.\n240 14 $aThe Adventures of Tom", lc)[1] == new
    assert linked(new, lc)[1] is None
    assert linked(f"100 1_ {TWAIN}.$0{N}1\n240 10 $aSketches", lc)[1] is None
    renamed = authorities("001 n79000001\n100 1_ $aNew, Ann.$tTales\n400 1_ $aOld, Ann.$tStories")
    assert linked("100 1_ $aOld, Ann.\n240 10 $aStories", renamed)[1] == f"100 1_ $aNew, Ann.\n240 10 $aTales$0{N}1"
    assert linked("100 1_ $aOld, Ann.$5XxZ\n240 10 $aStories", renamed)[1] is None


def test_an_880_whose_partner_has_changed_is_reported(linked, lc):
    other_script = "880 _0 $6650-01/(N$aКошки"
    heading, new = linked(f"650 _0 $6880-01$aHouse cats\n{other_script}", lc)
    assert new == f"650 _0 $6880-01$aCats$0{SH}1\n{other_script}"
    assert (heading.field, heading.text, heading.outcome) == ("880", "Кошки", "ambiguous")


def test_fields_that_have_become_identical_are_merged(linked, lc):
    fields = (
        "650 _0 $aHouse cats$zPeru.\n650 _0 $aCats$zPeru\n650 _0 $aMousers\n650 _0 $aCats$0urn:x:1\n650 _0 $3v. 2$aCats"
    )
    assert linked(fields, lc)[1] == f"650 _0 $aCats$zPeru.\n650 _0 $aCats$0urn:x:1$0{SH}1\n650 _0 $3v. 2$aCats$0{SH}1"


def test_005_is_set_in_a_changed_record_only(linked, lc, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "86400")
    assert linked("005 19600101000000.0\n650 _0 $aCats", lc)[1] == f"005 19700102000000.0\n650 _0 $aCats$0{SH}1"
    assert linked("005 19600101000000.0\n650 _0 $aYaks", lc)[1] is None


def test_text_may_be_left_alone_and_tags_chosen(linked, authority):
    fields = f"100 1_ {TWAIN}\n650 _0 $aHouse cats$zPeru\n650 _0 $aHouse cats"
    assert linked(fields, authority, keep_text=True, tag="6XX")[1] == f"{fields}$0{SH}1"


def test_forms_of_the_identifier(linked):
    local = authorities("001 42\n003 XX\n040 __ $fzoo\n150 __ $aOwls")
    field = "650 _7 $aOwls$2zoo"
    assert linked(field, local)[1] == f"{field}$0(XX)42"  # and not the IRI that frsad has made up
    assert linked(f"{field}$0(XX)42", local, namespace=EX)[1] is None
    assert linked(field, local, namespace=EX)[1] == f"{field}$0{EX}42"
    assert linked(field, local, namespace=EX, identifier="number")[1] == f"{field}$0(XX)42"
    with library.Linker(local, identifier="koha") as koha:
        assert linked(field, koha)[1] == f"{field}$942"
        assert linked(f"{field}$942", koha)[1] is None
        assert linked(f"{field}$97", koha)[0].outcome == "ambiguous"


@pytest.mark.parametrize("report", ["todo.csv", "todo.xlsx"])
def test_the_commonest_unmatched_headings_come_first(authority, report):
    fields = ["650 _0 $aCats"] * 5 + ["650 _7 $aDogs$2fast"] * 4 + ["650 _0 $aYaks"] * 3 + ["650 _0 $a=Ants()"]
    books = iso2709(*(record(f"001 b{n}\n{field}", "a") for n, field in enumerate(fields)))
    assert [heading.outcome for heading in library.link(books, authority, report=report)].count("linked") == 5
    if report.endswith("csv"):
        rows, ants = list(csv.reader(Path(report).read_text("utf-8-sig").splitlines())), "'=Ants()"
    else:
        rows, ants = [[str(cell) for cell in row] for row in openpyxl.load_workbook(report).active.values], "=Ants()"
    assert [row[1:3] for row in rows[1:]] == [["3", "Yaks"], ["1", ants], ["5", "Cats"], ["4", "Dogs"]]
    assert rows[1][rows[0].index("Records")] == "b9, b10, b11"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("authority.mrc --authority authority.mrc -o out.mrc", "holds no bibliographic record"),
        ("records.mrc --authority authority.mrc -o out.xml", "named for another format"),
        ("records.mrc --authority authority.mrc -o records.mrc", "is an input"),
        ("records.mrc --authority authority.mrc --report out.txt", "names no report"),
        ("records.mrc --authority authority.mrc", "-o, --report, --changes or --extract"),
        ("records.mrc --authority authority.mrc -o out.mrc --extract out.mrc", "both the output and the extract"),
        ("records.mrc --authority authority.mrc -o out.mrc --extract out.ttl", "names no form of MARC"),
        ("records.mrc --authority authority.mrc -o out.mrc --tag 245", "245 is no field that is linked"),
        ("records.mrc --authority authority.mrc -o out.mrc --thesaurus x=urn:no", "no scheme or namespace"),
    ],
)
def test_refusals(frsad, authority, arguments, message):
    iso2709(record("650 _0 $aCats", "a"))
    outcome = frsad("link", *arguments.split())
    assert outcome.status == 2
    assert re.search(message, outcome.err)
    assert not list(Path().glob("out.*"))


@pytest.mark.parametrize(
    "arguments",
    [
        "a.csv --authority data.ttl authority.mrc --heading-column About --report r.json",
        "--report r.json --heading-column B --authority data.ttl authority.mrc a.csv",
        "--report r.json a.csv --authority data.ttl --authority authority.mrc --heading-column B",
    ],
)
def test_files_and_the_column_may_be_named_in_any_order(frsad, turtle, authority, arguments):
    turtle(CRAFTS)
    Path("a.csv").write_text("Title,About\nA,Cats\nB,Bears\n")
    assert "2 headings: 2 linked" in frsad("link", *arguments.split()).err


def test_a_cell_of_data_is_not_taken_for_the_header(frsad, authority):
    Path("a.csv").write_text("Stock list\nTitle,Tags\nTopic,Cats\nB,Cats\n")
    arguments = "link", "a.csv", "--authority", authority, "--report", "r.json"
    assert "has no column that is named for subjects" in frsad(*arguments).err
    assert "2 headings: 2 linked" in frsad(*arguments, "--heading-column", "B", "--header-row", "2").err
