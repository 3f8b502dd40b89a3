"""What ``find`` and ``select`` ask of a nomen, where the data shows it in other ways than by stating it."""

import random

import pytest

import frsad as library
from frsad import Authority, FrsadError, NoMatchError
from support import CASES, HEADER, local, seeds, swept

DATA = """
    :kids a skos:ConceptScheme ; frsadx:defaultAudience :children ; frsadx:defaultScriptConversion "Pinyin" .
    :children rdfs:label "Children" ; skos:broader :young . :young rdfs:label "Young people" .
    :city skos:inScheme :kids ; skos:prefLabel "Beijing"@zh-Latn, "北京"@zh ; skos:notation "C-1" .
    :grown skos:inScheme :kids ; skosxl:prefLabel :g ; skos:prefLabel "Peking" .
    :g skosxl:literalForm "Peking" ; frsad:P3012 "adults" ; frsad:P3009 "Postal" ; isothes:status "candidate" .
    :body gndo:preferredName "Deutsche Bahn" ; gndo:abbreviatedNameForTheCorporateBody "DB" .
    :old skos:prefLabel "Frozen stars" ; owl:deprecated true ; dcterms:isReplacedBy :new .
    :new skosxl:prefLabel :n ; skosxl:altLabel :o . :n skosxl:literalForm "Black holes" .
    :o skosxl:literalForm "Collapsars" ; frsadx:isReplacedBy :n .
    :plain skos:prefLabel "Costume--History" . :word skos:prefLabel "History of costume" .
    :listed skosxl:prefLabel [ skosxl:literalForm "Art / Hist." ; frsadx:partList ( "Fine arts" "History" ) ] .
    :built a skos:Concept ; skos:prefLabel "Music's past" ; frsadx:componentList ( :music :history ) .
    :music a skos:Concept ; skos:prefLabel "Music" . :history a skos:Concept ; skos:prefLabel "History" .
    :book frsad:P2003 [ skosxl:literalForm "0-12" ; frsad:P3003 :isbn ] . :isbn skos:broader frsadx:Identifier .
    :tea skos:prefLabel "Tea", "чай"@ru, "Trà"@vi, "τσάι"@el .
"""


@pytest.fixture(scope="module", params=["file", *swept("saved store")])
def data(request, tmp_path_factory):
    file = tmp_path_factory.mktemp("criteria") / "data.ttl"
    file.write_text(HEADER + DATA, encoding="utf-8")
    if request.param == "saved store":
        library.infer(file, file.with_suffix(".frsad"))
        file = file.with_suffix(".frsad")
    with Authority(file) as authority:
        yield authority


@pytest.mark.parametrize(
    ("text", "filters", "expected"),
    [
        ("", {"audience": "young people", "language": "zh"}, {"city"}),
        ("peking", {"conversion": "Pinyin"}, set()),
        ("", {"conversion": "postal", "status": "proposed"}, {"grown"}),
        ("peking", {"status": "accepted"}, set()),
        ("", {"form": "abbreviation"}, {"body"}),
        ("", {"status": "obsolete"}, {"old", "new"}),
        ("", {"status": "frsadx:Obsolete", "nomen_type": "variant"}, {"new"}),
        ("collapsars", {"date": "2020"}, set()),
        ("", {"nomen_type": "identifier"}, {"city", "book"}),
        ("", {"part": "history"}, {"plain", "listed", "built"}),
        ("", {"part": ":music"}, {"built"}),
        ("", {"part": "Fine arts"}, {"listed"}),
        ("", {"script": "Greek"}, {"tea"}),
        ("", {"script": "Hans"}, {"city"}),
        ("", {"script": "Cyrl", "language": "el"}, set()),
        ("", {"language": "vi"}, {"tea"}),
        ("beijnig", {"script": "Latn"}, {"city"}),
        (":tea", {"script": "Cyrl"}, {"tea"}),
        (":city", {"script": "Cyrl"}, set()),
        ("tea", {"representation": "alphanumeric"}, {"tea"}),
    ],
)
def test_find(data, text, filters, expected):
    assert {local(match.thema.iri) for match in data.find(text, **filters)} == expected


def test_a_listing_names_the_nomen_that_passed(data):
    assert [(match.name, match.thema.label) for match in data.find(form="abbreviation")] == [("DB", "Deutsche Bahn")]


@pytest.mark.parametrize(
    ("term", "needs", "expected"),
    [
        (":city", {"nomen_type": "identifier"}, "C-1"),
        (":body", {"form": "abbreviation"}, "DB"),
        (":new", {"status": "obsolete"}, "Collapsars"),
        (":old", {"status": "obsolete"}, "Frozen stars"),
        (":old", {"status": "accepted"}, "Black holes"),
        (":built", {"part": "History"}, "Music's past"),
    ],
)
def test_select(data, term, needs, expected):
    assert data.select(term, **needs).nomen.text == expected


def test_a_value_that_the_data_lacks_says_so(data):
    with pytest.raises(NoMatchError, match="no script conversion called “ISO 9”; try one of: Pinyin, Postal"):
        data.find("tea", conversion="ISO 9")
    with pytest.raises(NoMatchError, match="“Music” does not have the form formula"):
        data.select(":music", form="formula")
    with pytest.raises(FrsadError, match="soon is not a date"):
        data.find("tea", date="soon")


@pytest.mark.parametrize("text", ["'; DROP TABLE name; --", "$1", "\0", "a\nb", "-"])
def test_a_part_is_only_text(data, text):
    assert data.find(part=text) == []


@seeds(range(6), quick=1)
def test_find_gives_the_themas_with_one_nomen_that_meets_every_filter(authority, seed):
    """The expected themas come from the plan by which the data is written."""
    choose = random.Random(seed).choice
    properties = {"form": "P3010", "audience": "P3012", "conversion": "P3009"}
    defaults = {"form": "x", "audience": "y"}
    body = ':s frsadx:defaultForm "x" ; frsadx:defaultAudience "y" . :z frsad:P3009 "x", "y" ; frsad:P3010 "y" .'
    body += ':z frsad:P3012 "x" .'
    plan = []
    for number in range(40):
        thema = number // 2
        stated = {key: value for key in properties if (value := choose(["x", "y", None]))}
        script, letters = choose([("Latn", "é"), ("Cyrl", "ж"), ("Grek", "ω")])
        body += f':t{thema} frsad:P2003 :n{number} . :n{number} skosxl:literalForm "{letters}{number}" .'
        body += "".join(f':n{number} frsad:{properties[key]} "{value}" .' for key, value in stated.items())
        if thema % 2:
            body += f":t{thema} skos:inScheme :s ."
        plan.append((f"t{thema}", (defaults if thema % 2 else {}) | stated | {"script": script}))
    data = authority(body)
    for _ in range(6):
        wanted = {choose(list(properties)): choose("xy") for _ in range(2)} | {"script": choose(["Latn", "Cyrl"])}
        expected = {thema for thema, values in plan if wanted.items() <= values.items()}
        assert {local(match.thema.iri) for match in data.find(limit=None, **wanted)} == expected


@pytest.mark.slow
def test_a_type_of_thema_takes_in_the_types_below_it(turtle):
    [match] = Authority(CASES / "model" / "nested-types.ttl").find(type="Physical object")
    assert match.thema.label == "Quinine"
    types = turtle(':top rdfs:label "Entity" ; skos:narrower :mid . :low rdfs:subClassOf :mid .', "types.ttl")
    data = Authority(turtle(':t skos:prefLabel "T" ; frsad:P3001 :low . :u frsad:P3001 :else .'), ontology=types)
    assert [match.thema.label for match in data.find(type="entity")] == ["T"]


@pytest.mark.slow
def test_the_cases_of_form_and_part():
    assert Authority(CASES / "model" / "nomen-form.ttl").select("Aaa", form="abbreviation").nomen.text == "Bbb"
    assert [match.name for match in Authority(CASES / "model" / "nomen-part.ttl").find(part="(493)")] == ["626(493)"]


def test_identify_shows_a_nomens_agency(authority):
    data = authority("""
        :t frsad:P2003 :a, :b, :c, :d, :e . :nl rdaa:P50041 "National Library" .
        :a rdan:P80068 "A" ; rdan:P80073 :nl . :b rdan:P80068 "B" ; rdand:P80075 "FI-NL" .
        :c rdan:P80068 "C" . :nl rdaao:P50398 :c . :d rdan:P80068 "D" ; frad:P2005 :nl . :e rdan:P80068 "E" .
    """)
    agencies = {nomen.text: nomen.attributes.get("agency") for nomen in data.identify(":t").thema.nomens}
    national = ("National Library",)
    assert agencies == {"A": national, "B": ("FI-NL",), "C": national, "D": national, "E": None}
