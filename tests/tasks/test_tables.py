"""Each row of the FRSAD report's tables 6.1 and 6.2, in each task that the table marks, on input written for it."""

import pytest

from frsad import Authority, NoMatchError
from frsad.tasks import text
from support import local


def found(authority, words="", **filters):
    return [local(match.thema.iri) for match in authority.find(words, **filters)]


def ask(frsad, *arguments):
    outcome = frsad(*arguments)
    assert outcome.status == 0, outcome.err
    return " ".join(outcome.out.split())


MERCURIES = """
    :metal a skos:Concept ; skos:prefLabel "Mercury"@en ; frsad:P3001 "substance" ; frsad:P3002 "The element." ;
        isothes:broaderGeneric :metals ; frsadx:hasEffect :poisoning .
    :planet a skos:Concept ; skos:prefLabel "Mercury"@en ; frsad:P3001 "object" ; frsad:P3002 "The planet." ;
        isothes:broaderInstantial :planets .
    :metals skos:prefLabel "Metals"@en ; skos:broader :matter . :matter skos:prefLabel "Matter"@en .
    :planets skos:prefLabel "Planets"@en . :poisoning skos:prefLabel "Poisoning"@en .
"""


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        pytest.param(["find", "mercury"], "substance; under Metals", id="select by type and hierarchy"),
        pytest.param(["identify", ":metal"], "type substance", id="identify by type"),
        pytest.param(["explore", ":metal"], "type substance", id="explore the type"),
        pytest.param(["identify", ":metal"], "scope note The element.", id="identify by scope note"),
        pytest.param(["identify", ":metal"], "scope note The element. The planet.", id="select by scope note"),
        pytest.param(["explore", ":metal"], "scope note The element.", id="explore the scope note"),
        pytest.param(["identify", ":metal"], "broader Metals", id="identify by hierarchy"),
        pytest.param(["explore", ":metal"], "Matter > Metals > Mercury", id="explore the hierarchy"),
        pytest.param(["identify", ":metal"], "effect Poisoning", id="select by association"),
        pytest.param(["explore", ":poisoning"], "Associations cause Mercury", id="explore associations"),
    ],
)
def test_table_6_1_shown(frsad, turtle, arguments, words):
    assert words in ask(frsad, *arguments, turtle(MERCURIES))


def test_table_6_1_find(authority):
    data = authority(MERCURIES)
    assert found(data, "mercury", type="object") == ["planet"]
    assert found(data, "mercury", under="Matter") == ["metal"]
    assert found(data, "mercury", related=("cause", "Poisoning")) == ["metal"]


# For each attribute: its key, its option, what the preferred nomen and the wanted one state, and the option's value.
ROWS = {
    "type": ("nomen_type", "frsad:P3003 frsadx:Name", 'frsad:P3003 "ISBN"', "isbn"),
    "scheme": ("scheme", 'frsad:P3004 "LCSH"', 'frsad:P3004 "DDC"', "DDC"),
    "source": (None, 'frsad:P3005 "Atlas"', 'frsad:P3005 "Gazetteer"', None),
    "representation": ("representation", 'frsad:P3006 "graphic"', 'frsad:P3006 "sound"', "sound"),
    "language": ("language", 'frsad:P3007 "English"', 'frsad:P3007 "Slovenian"', "sl"),
    "script": ("script", 'frsad:P3008 "Latin"', 'frsad:P3008 "Cyrillic"', "Cyrl"),
    "conversion": ("conversion", 'frsad:P3009 "Wade-Giles"', 'frsad:P3009 "Pinyin"', "pinyin"),
    "form": ("form", 'frsad:P3010 "full name"', 'frsad:P3010 "formula"', "Formula"),
    "validity": ("date", 'frsad:P3011 "after 1949"', 'frsad:P3011 "until May 11, 1949"', "1930"),
    "audience": ("audience", 'frsad:P3012 "scientists"', 'frsad:P3012 "children"', "children"),
    "status": ("status", 'frsad:P3013 "accepted"', 'frsad:P3013 "proposed"', "proposed"),
}


@pytest.mark.parametrize("key", ROWS)
def test_table_6_2_attribute(frsad, turtle, key):
    option, usual, wanted, value = ROWS[key]
    file = turtle(f"""
        :t skosxl:prefLabel :a ; frsadx:hasPreferredNomen :b . :u skosxl:prefLabel :c .
        :a skosxl:literalForm "Name one" ; {usual} . :b skosxl:literalForm "Name two" ; {wanted} .
        :c skosxl:literalForm "Name three" ; {usual} .
    """)
    tag = ", sl" if key == "language" else ""
    stated = wanted.split('"')[1]
    shown = f"Name two (preferred{tag}) {key}: {stated}"
    data = Authority(file)
    assert shown in " ".join(text.identification(data.identify(":t")).split())
    assert shown in " ".join(text.exploration(data.explore(":t")).split())
    assert (found(data, "name"), data.select(":t").nomen.text) == (["t", "u"], "Name one")
    if option:
        assert found(data, "name", **{option: value}) == found(data, **{option: value}) == ["t"]
        assert ask(frsad, "select", ":t", file, "--" + option.replace("_", "-"), value).startswith("Name two for")


@pytest.mark.slow
def test_table_6_2_equivalence(frsad, turtle):
    file = turtle("""
        :t skosxl:prefLabel :a . :a skosxl:literalForm "Virtual storage" ; frsadx:hasAcronym :b .
        :b skosxl:literalForm "VS" .
    """)
    with Authority(file) as data:
        assert found(data, "VS") == found(data, form="acronym") == ["t"]
        assert data.select("VS").nomen.text == "Virtual storage"
        assert data.select("Virtual storage", form="acronym").nomen.text == "VS"
    for task in ("identify", "explore"):
        assert "has acronym: VS" in ask(frsad, task, ":t", file)


@pytest.mark.slow
def test_table_6_2_whole_and_part(frsad, turtle):
    file = turtle("""
        :t frsad:P2003 :a, :b . :belgium frsad:P2003 :p . :other frsad:P2003 :c .
        :a skosxl:literalForm "626" . :b skosxl:literalForm "626(493)" ; lrmer:R16 :p .
        :p skosxl:literalForm "(493)" . :c skosxl:literalForm "493.1" .
    """)
    with Authority(file) as data:
        assert found(data, part="(493)") == found(data, "626", part=":p") == ["t"]
        assert data.select(":t", part="(493)").nomen.text == "626(493)"
        with pytest.raises(NoMatchError, match=r"“493\.1” does not have the part \(493\)"):
            data.select(":other", part="(493)")
        assert [(words, local(thema.iri)) for words, thema in data.path(":t", ":belgium")] == [
            ("part nomen", "belgium")
        ]
    assert "has part nomen: (493)" in ask(frsad, "identify", ":t", file)
    assert "is part nomen of: 626(493)" in ask(frsad, "explore", ":belgium", file)


def system(turtle, name, body):
    return turtle(f'@prefix my: <https://example.org/{name}/> . my: dcterms:title "{name}" . {body}', f"{name}.ttl")


def test_scenario_9_themas_of_two_systems(frsad, turtle):
    first = system(turtle, "First", 'my:1 skos:prefLabel "Cats" ; skos:altLabel "Domestic cats" ; skos:inScheme my: .')
    second = system(
        turtle,
        "Second",
        """my:7 skos:prefLabel "House cats" ; skos:inScheme my: ; skos:closeMatch <https://example.org/First/1> .
           my:8 skos:prefLabel "Pets" ; skos:inScheme my: ; skos:narrowMatch <https://example.org/First/1> .""",
    )
    shown = ask(frsad, "explore", "domestic cats", first, second).partition("In other schemes ")[2]
    assert shown == (
        "close match House cats <https://example.org/Second/7> in Second "
        "broader match Pets <https://example.org/Second/8> in Second"
    )


@pytest.mark.slow
def test_scenario_10_nomens_of_two_systems(frsad, turtle):
    words = system(turtle, "Words", 'my:1 skos:prefLabel "Cataract" ; skos:inScheme my: .')
    numbers = system(
        turtle,
        "Numbers",
        """my:1 skos:notation "WW 260" ; skos:prefLabel "Lens" ; skos:inScheme my: ;
               skos:exactMatch <https://example.org/Words/1> .
           my:2 skos:notation "WW 290" ; skos:inScheme my: .""",
    )
    assert ask(frsad, "explore", "cataract", words, numbers, "--path-to", "WW 260") == "Cataract exact match Lens"
    assert "(WW 260) in Numbers" in ask(frsad, "explore", "cataract", words, numbers)
    assert frsad("explore", "cataract", words, numbers, "--path-to", "WW 290").status == 1
    one_thema = turtle(':t skos:prefLabel "Cataract" ; skos:notation "WW 260" .')
    assert ask(frsad, "explore", "cataract", one_thema, "--path-to", "WW 260").endswith("name this one thema.")
