"""The eleven scenarios of the FRSAD report's §6.3, on examples/."""


def labels(found):
    return [getattr(item, "thema", item).label for item in found]


def test_1_find_themas_by_criteria(examples):
    assert labels(examples.find(type="substance", under="Medicine")) == ["Chlormadinone acetate"]
    treated = examples.find(type="medical condition", related=("is used to treat", "Chlormadinone acetate"))
    assert labels(treated) == ["Prostatic hyperplasia"]
    assert labels(examples.find(under="Artistic styles")) == ["Craftsman", "Modernism", "Romanticism"]


def test_2_find_nomens_for_a_thema(examples):
    assert examples.select("dragonflies", scheme="ddc").nomen.text == "595.733"
    lilac = examples.select("lilac flower", scheme="lcsh").nomen
    assert (lilac.text, lilac.role) == ("Lilacs", "preferred")


def test_3_identify_a_thema(examples):
    answer = examples.identify("costume")
    [clothing] = (thema for thema in answer.look_alikes if thema.label == "Clothing")
    assert "for the stage" in dict(answer.thema.notes)["scope note"]
    assert "from day to day" in dict(clothing.notes)["scope note"]


def test_4_identify_a_nomen(examples):
    answer = examples.identify("craftsman style")
    [nomen] = answer.nomens
    assert (answer.thema.label, nomen.role, nomen.attributes["status"]) == ("Craftsman", "variant", ("proposed",))


def test_5_select_a_thema(examples):
    found = {match.thema.label: match.thema for match in examples.find("ball", language="en")}
    assert found.keys() == {"Ball games", "Volleyball"}
    assert found["Ball games"].narrower == [found["Volleyball"]]
    assert found["Volleyball"].narrower == []


def test_6_select_a_nomen(examples):
    for name in ("ale glasses", "glass, beer", "malt-beverage glass"):
        assert examples.select(name, scheme="aat").nomen.text == "ale glasses"


def test_7_explore_themas_in_one_system(examples):
    related = examples.explore("digital libraries").thema.related
    assert [(kind, thema.label) for kind, thema in related] == [
        ("related", "Digitization"),
        ("component", "Virtual storage"),
    ]


def test_8_explore_nomens_in_one_system(examples):
    nomens = {nomen.text: nomen for nomen in examples.explore("ladybugs").thema.nomens}
    assert nomens["Ladybugs"].relations == (("has variant form", "Ladybirds"),)
    assert nomens["Ladybirds"].relations == (("is variant form of", "Ladybugs"),)
    assert nomens["Ladybugs"].attributes["scheme"] == nomens["Ladybirds"].attributes["scheme"] == ("LCSH (stand-in)",)


def test_9_explore_themas_across_systems(examples):
    cats = examples.explore("domestic cats").thema
    [(kind, counterpart)] = cats.mappings
    assert labels(cats.schemes) == ["LCSH (stand-in)"]
    assert (kind, labels(counterpart.schemes)) == ("close match", ["Sears List (stand-in)"])


def test_10_explore_nomens_across_systems(examples):
    assert examples.thema("cataract") == examples.thema("WW 260")
    schemes = {nomen.text: nomen.attributes["scheme"] for nomen in examples.explore("cataract").thema.nomens}
    assert (schemes["Cataract"], schemes["WW 260"]) == (("MeSH (stand-in)",), ("NLM Classification (stand-in)",))


def test_11_explore_a_domain(examples):
    answer = examples.explore("computer science", depth=5)
    assert [labels(path) for path in answer.paths] == [["Science"]]
    assert [(depth, thema.label) for depth, thema in answer.descendants] == [
        (1, "Centralized control"),
        (1, "Digitization"),
        (1, "Information systems"),
        (2, "Digital libraries"),
        (1, "Virtual storage"),
    ]
