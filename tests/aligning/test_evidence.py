"""What is sure, and what is left to a person."""

import random
import sys

import pytest

import frsad as library
from marc_records import authorities
from support import ROOT, seeds


def test_names_count_in_every_shared_language_and_in_any_form(aligned):
    result = aligned(
        """cave Caves
           pit Waste pits ; skos:prefLabel "Abfallgruben"@de
           xl ; skosxl:prefLabel [ skosxl:literalForm "Colour"@en-GB ]
           plain ; rdfs:label "Towers"
           car Cars ; skos:altLabel "Automobiles"@en
           slip Accomodation
           phase ; skos:prefLabel "Hallstatt B"@de
           gift ; skos:prefLabel "Gift"@de
           music School music
           both Lorries ; skos:altLabel "Vehicles"@en
           czech Czech
           none Xylophones""",
        """cave cave
           pit Middens ; skos:prefLabel "Abfallgrube"@de
           xl Color
           plain tower
           car Automobiles
           slip Accommodation
           phase Hallstatt B
           other Hallstatt C
           gift Gift
           czech Czechs
           music Music schools
           both Bicycles ; skos:altLabel "Vehicles"@en""",
    )
    exact = {f"{name} exact {name}" for name in ("cave", "pit", "xl", "plain")}
    assert result.sure == exact | {f"{name} close {name}" for name in ("car", "slip", "phase")}
    for name, doubt in {"gift": "other language", "music": "order", "both": "neither", "czech": "people"}.items():
        assert result.candidates(name)[0] == name
        assert doubt in result.first(name).reason
    assert result.first("none").outcome == "unmatched"


@pytest.mark.sweep
def test_capitals_mark_an_acronym_unless_all_is_typed_in_them(aligned):
    target = "w Water\np Pollution\no OECD"
    assert aligned("w WATER\np Pollution", target).sure == {"p exact p"}
    assert aligned("w WATER\np POLLUTION\no OECD", target).sure == {"w exact w", "p exact p", "o exact o"}


def test_the_hierarchy_tells_homonyms_apart_level_by_level(aligned):
    tree = """sky Planets
              ore Metals
              m1 Mercury ; skos:broader {0}:sky
              m2 Mercury ; skos:broader {0}:ore
              o1 Other ; skos:broader {0}:m1
              o2 Other ; skos:broader {0}:m2
              t1 Turkey
              t2 Turkey"""
    result = aligned(tree.format("a"), tree.format("b"))
    assert result.sure == {f"{name} exact {name}" for name in ("sky", "ore", "m1", "m2", "o1", "o2")}
    assert result.candidates("t1")[:2] == ["t1", "t2"]


@pytest.mark.slow
def test_a_qualifier_or_a_branch_can_speak_for_a_pair_or_against_it(aligned):
    result = aligned(
        """birds Birds
           tools Tools
           crane Cranes ; skos:broader a:birds
           seal Seals (Animals)
           bank Banks (Finance)
           kite Kites ; skos:broader a:birds
           gothic Gothic style""",
        """birds Birds
           tools Tools
           bird Cranes (Birds)
           hoist Cranes
           seal Seals
           bank Banks (Rivers)
           kite Kites ; skos:broader b:tools
           styles Styles
           gothic Gothic ; skos:broader b:styles""",
    )
    assert result.sure == {"birds exact birds", "tools exact tools", "crane exact bird", "gothic exact gothic"}
    for name, doubt in {"seal": "qualifier may", "bank": "only be spelt", "kite": "different branches"}.items():
        assert doubt in result.first(name).reason


@pytest.mark.slow
def test_children_make_a_candidate_and_crossed_hierarchies_are_not_sure(aligned):
    result = aligned(
        """top Fauna
           c Cats ; skos:broader a:top
           d Dogs ; skos:broader a:top
           new Wombats ; skos:broader a:c
           up Law
           down Justice ; skos:broader a:up""",
        """top Beasts
           c Cats ; skos:broader b:top
           d Dogs ; skos:broader b:top
           up Law ; skos:broader b:down
           down Justice""",
    )
    assert result.sure == {"c exact c", "d exact d"}
    assert (result.candidates("top"), result.first("top").reason) == (["top"], "they share 2 narrower terms")
    assert (result.candidates("new"), result.first("new").match) == (["c"], "broad")
    assert "upside down" in result.first("up").reason


@pytest.mark.slow
def test_one_mapping_that_crosses_many_does_not_take_them_along(aligned):
    source = "x Open space\na Red oak ; skos:broader a:x\nb Old elm ; skos:broader a:a\nc Tall fir ; skos:broader a:b"
    target = "a Red oak\nb Old elm ; skos:broader b:a\nc Tall fir ; skos:broader b:b\nx Open space ; skos:broader b:c"
    assert aligned(source, target).sure == {"a exact a", "b exact b", "c exact c"}


@pytest.mark.slow
def test_a_vocabulary_that_posts_narrower_terms_upward_is_not_trusted_on_variants(aligned):
    fruits = ("Apples", "Pears", "Plums", "Figs", "Limes")
    source = [f'f{n} {fruit} ; skos:altLabel "Wild {fruit}"@en' for n, fruit in enumerate(fruits)]
    target = [f"f{n} {fruit}\nw{n} Wild {fruit}" for n, fruit in enumerate(fruits)]
    result = aligned(
        "\n".join([*source, 'w Winter sports ; skos:altLabel "Skiing"@en']), "\n".join([*target, "s Skiing"])
    )
    assert result.sure == {f"f{n} exact f{n}" for n in range(5)}
    assert "narrower term" in result.first("w").reason


@pytest.mark.slow
def test_links_to_a_third_vocabulary(aligned):
    result = aligned(
        """same Uno ; skos:exactMatch hub:1
           spelt Due ; owl:sameAs <https://www.wikidata.org/wiki/Q2>
           number Tre ; dcterms:identifier "(DLC)sh 85000003"
           near Quattro ; skos:exactMatch hub:4
           loose Cinque ; skos:closeMatch hub:5
           under Sei ; skos:broadMatch hub:6
           apart Java ; skos:exactMatch hub:island
           twin1 Sette ; skos:exactMatch hub:7
           twin2 Otto ; skos:exactMatch hub:7""",
        """same One ; skos:exactMatch hub:1
           spelt Two ; skos:exactMatch <http://www.wikidata.org/entity/Q2>
           number Three ; skos:exactMatch <https://id.loc.gov/authorities/subjects/sh85000003>
           near Four ; skos:closeMatch hub:4
           loose Five ; skos:closeMatch hub:5
           under Six ; skos:exactMatch hub:6
           apart Java ; skos:exactMatch hub:language
           twin Seven ; skos:exactMatch hub:7""",
    )
    assert result.sure == {"same exact same", "spelt exact spelt", "number exact number", "near close near"}
    assert [result.candidates(name)[0] for name in ("loose", "under", "apart", "twin1")] == [
        *("loose", "under", "apart", "twin")
    ]
    assert result.first("under").match == "broad"


def numbered(labels, datatype=""):
    return "\n".join(
        f'{label.lower()} {label} ; skos:notation "{n}"{datatype}' for n, label in enumerate(labels.split())
    )


@pytest.mark.first_case_quick
@pytest.mark.parametrize(
    ("source", "target", "datatype", "by_notation"),
    [
        ("Cats Dogs Owls Kine", "Cats Dogs Owls Cattle", "", {"kine exact cattle"}),
        ("Cats Dogs Owls Kine", "Dogs Owls Cats Cattle", "", set()),  # each numbers its terms for itself
        ("Kine", "Cattle", "", set()),
        ("Kine", "Cattle", "^^hub:code", {"kine exact cattle"}),
        ("Cats Dogs Owls Bees Kine", "Cats Dogs Owls Wasps Bees", "", set()),  # a number has gone to another term
    ],
)
def test_a_notation_is_proof_only_in_a_shared_system(aligned, source, target, datatype, by_notation):
    result = aligned(numbered(source, datatype), numbered(target, datatype))
    assert {line for line in result.sure if line.split()[0] != line.split()[2]} == by_notation


def test_deprecated_terms_give_way_to_their_successors(aligned):
    retired = "owl:deprecated true ; dcterms:isReplacedBy"
    result = aligned(
        f"""star Frozen stars
            old Wireless ; {retired} a:radio
            radio Broadcasting
            dead Phlogiston
            split Flora and fauna
            kept Aeroplanes ; skos:broadMatch b:gone""",
        f"""star Frozen stars ; {retired} b:between
            between Collapsars ; {retired} b:hole
            hole Black holes
            wireless Wireless
            dead Phlogiston ; owl:deprecated true
            split Flora and fauna ; {retired} b:plants, b:animals
            plants Plants
            animals Animals
            gone Flying machines ; {retired} b:craft
            craft Vehicles""",
    )
    assert result.sure == {"star close hole", "radio close wireless", "kept broad craft"}
    assert (result.candidates("dead"), result.candidates("split")) == ([], ["animals", "plants"])
    assert "old" not in {pair.source.rpartition("/")[2] for pair in result.pairs}


def test_existing_mappings_are_respected(aligned, turtle):
    denial = """[] a owl:NegativePropertyAssertion ; owl:sourceIndividual <https://ours.example/owl> ;
        owl:assertionProperty skos:exactMatch ; owl:targetIndividual <https://theirs.example/owl> ."""
    result = aligned(
        """cat Cats ; skos:exactMatch <http://theirs.example/feline>
           dog Dogs
           feline Felines
           owl Owls
           bee Bees
           m1 Males ; skos:broader a:cat""",
        """cat Cats
           feline Felines
           dog Dogs ; skos:narrowMatch a:dog
           owl Owls
           bee Bees
           m1 Males ; skos:broader b:feline
           m2 Males ; skos:broader b:cat""",
        mappings=turtle(f"<https://theirs.example/bee> skos:closeMatch <https://ours.example/bee> . {denial}", "m.ttl"),
    )
    assert result.sure == {"m1 exact m1"}
    assert "exact match already" in result.first("feline").reason
    assert result.candidates("dog") == result.candidates("owl") == result.candidates("bee") == []


@pytest.mark.sweep
def test_marc_against_a_sheet_and_a_saved_store(turtle):
    marc = authorities(
        "001 n79000001\n100 1_ $aTwain, Mark,$d1835-1910",
        "001 n79000002\n100 1_ $aSmith, John",
        "001 n79000003\n151 __ $aAmazon",
        "001 n79000004\n151 __ $aAthens",
        "001 sh85000001\n150 __ $aCats$xBehavior",
    )
    theirs = turtle("""
        :twain a skos:Concept ; skos:prefLabel "Mark Twain (1835-1910)"@en .
        :smith a skos:Concept ; skos:prefLabel "Smith, John"@en .
        :amazon a skos:Concept ; frsad:P3001 "corporate body" ; skos:prefLabel "Amazon"@en .
        :athen a skos:Concept ; skos:prefLabel "Athen"@en .
        :cats a skos:Concept ; skos:prefLabel "Behaviour of cats"@en .""")
    library.convert(theirs, "theirs.xlsx")
    library.infer(theirs, "theirs.frsad")
    for target in ("theirs.xlsx", "theirs.frsad"):
        pairs = [pair for pair in library.align(marc, target) if pair.rank == 1]
        assert {pair.target.rpartition("/")[2]: pair.outcome for pair in pairs} == {
            **dict.fromkeys(("twain", "cats"), "mapped"),
            **dict.fromkeys(("smith", "amazon", "athen"), "candidate"),
        }


@pytest.mark.sweep
def test_a_name_that_very_many_terms_have_is_matched_by_its_parent(aligned):
    tree = "\n".join(f"p{n} Class {n}\no{n} Other ; skos:broader {{0}}:p{n}" for n in range(60))
    result = aligned(tree.format("a") + "\nloose Other", tree.format("b"))
    assert result.sure == {f"{kind}{n} exact {kind}{n}" for kind in "po" for n in range(60)}


@pytest.mark.sweep
def test_a_far_larger_source_is_searched_from_the_target(aligned, monkeypatch):
    monkeypatch.setattr("frsad.aligning.by_names._VERY_MANY", 0)
    result = aligned("\n".join(["w Windmills", *(f"n{n} Class {n}" for n in range(9))]), "m Mills")
    assert (result.candidates("w"), result.candidates("n1")) == (["m"], [])


@seeds(range(6), quick=1)
def test_whatever_the_vocabularies_the_output_passes_the_rules_on_mappings(aligned, seed):
    rng = random.Random(seed)
    words = [
        f"{one} {other}" for one in ("Red", "Old", "Wild", "Tall", "Flat") for other in ("oak", "oaks", "elm", "fir")
    ]

    def vocabulary(prefix):
        return "\n".join(
            f'n{n} {label} ; skos:altLabel "{rng.choice(words)} tree"@en ; skos:inScheme {prefix}:scheme'
            + (f" ; skos:broader {prefix}:n{rng.randrange(n)}" if n else "")
            for n, label in enumerate(rng.sample(words, 14))
        )

    result = aligned(vocabulary("a"), vocabulary("b"), "mappings.ttl")
    assert result.sure
    findings = library.validate(["ours.ttl", "theirs.ttl", "mappings.ttl"]).findings
    assert [finding.message for finding in findings if "mapping" in finding.rule or "match" in finding.rule] == []


def test_quality_on_the_cases_of_oaei(corpus, tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "path", [str(ROOT / "benchmarks"), *sys.path])
    from alignments import quality_of, reference_of

    qualities = []
    for case in sorted((corpus / "alignments").iterdir()):
        library.align(case / "source.rdf.gz", case / "target.rdf.gz", report="pairs.json")
        qualities.append(quality_of(tmp_path / "pairs.json", reference_of(case)))
    assert sum(one.f1 for one in qualities) / len(qualities) >= 0.72
    assert sum(one.top_five for one in qualities) / len(qualities) >= 0.9
