"""Find, identify, select and explore, beyond the report's scenarios."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from frsad import FrsadError, NoMatchError
from support import EXAMPLES, local

NS = "https://example.org/authority/"


def found(authority, *text, **filters):
    return [local(match.thema.iri).removeprefix(NS) for match in authority.find(*text, **filters)]


@pytest.mark.parametrize(
    ("text", "expected", "fit"),
    [
        ("SCHWARZE LOCHER", "black-holes", "exact"),
        ("Marienka\u0308fer", "ladybirds", "exact"),
        ("zelezo", "iron", "exact"),
        ("ЖЕЛЕЗО", "iron", "exact"),
        ("blackholes", "black-holes", "exact"),
        ("595.733", "dragonflies", "exact"),
        ("JASNA", "jasna", "exact"),
        ("cosmol", "cosmology", "start"),
        ("holes", "black-holes", "phrase"),
        ("time space", "space-and-time", "words"),
        ("كون", "cosmology", "words"),
        ("宙", "cosmology", "words"),
        ("cosmolgy", "cosmology", "slip"),
        ("digitla libraries", "digital-libraries", "slip"),
        ("жилезо", "iron", "slip"),
        (":iron", "iron", "exact"),
    ],
)
def test_find_by_any_nomen(examples, text, expected, fit):
    best = examples.find(text)[0]
    assert (best.thema.iri, best.fit) == (NS + expected, fit)


@given(st.sampled_from(["dragonflies", "romanticism", "gardening"]), st.data())
def test_any_single_slip_is_forgiven(examples, word, data):
    at, letter = data.draw(st.integers(0, len(word) - 2)), data.draw(st.sampled_from("xqe"))
    head, tail = word[:at], word[at:]
    slips = [head + tail[1:], head + letter + tail, head + letter + tail[1:], head + tail[1] + tail[0] + tail[2:]]
    assert found(examples, data.draw(st.sampled_from(slips))) == [word]


@given(st.text(max_size=12) | st.sampled_from(["'; DROP TABLE name; --", "%", "$1", "\\", "\0", "<a:b>", "_:b1 x"]))
def test_any_text_is_only_text(examples, text):
    assert len(examples.find(text, scheme="topics", language=text or None, limit=3)) <= 3
    assert found(examples, "steel") == ["steel"]


def test_ranking(authority):
    data = authority("""
        :words skos:prefLabel "Lead alloys, red" . :phrase skos:prefLabel "Toxic red lead" .
        :start skos:prefLabel "Red lead paint" . :variant skos:altLabel "Red lead" .
        :old skos:prefLabel "Red lead" ; owl:deprecated true . :exact skos:prefLabel "Red lead" .
        :slip skos:prefLabel "Red load" .
    """)
    assert found(data, "red lead") == ["exact", "variant", "old", "start", "phrase", "words"]
    assert found(data, "red lead", limit=2) == ["exact", "variant"]


def test_more_matches_than_a_page_and_more_members_than_are_fetched_at_once(authority):
    data = authority("".join(f':t{n} skos:prefLabel "Topic {n:03}" ; skos:broader :top .' for n in range(450)))
    everything = [f"t{n}" for n in range(450)]
    assert found(data, "topic", limit=None) == found(data, under=":top", limit=None) == everything
    assert [local(thema.iri) for thema in data.thema(":top").narrower] == everything


def test_filters(examples):
    assert found(examples, "insects", scheme="ddc") == ["ddc-595.7"]
    assert found(examples, "insects", scheme=":topics") == ["insects"]
    assert found(examples, scheme="nlm") == ["cataract"]
    assert found(examples, "lady", language="en-GB") == ["ladybirds"]
    assert found(examples, "stahl", language="en") == []
    assert found(examples, "austen", type="person") == ["austen"]
    assert found(examples, related=("raw material", "steel")) == ["iron"]
    assert found(examples, related=("skos:narrower", "alloys")) == ["steel"]


@pytest.mark.parametrize("filters", [{"type": "nonesuch"}, {"scheme": "nonesuch"}, {"related": ("nonesuch", "iron")}])
def test_a_filter_that_names_nothing_says_so(examples, filters):
    with pytest.raises(NoMatchError, match="called “nonesuch”"):
        examples.find("iron", **filters)


def test_works_about(examples):
    def works(term, **options):
        return [work.iri.removeprefix(NS) for work in examples.works_about(term, **options)]

    assert works("black holes") == works(":physics", narrower=True) == ["brief-history-of-time"]
    assert works(":physics") == works(":gwtw-analysis") == []
    assert works("Gone with the wind") == ["gwtw-analysis"]
    assert works("romance novels") == works(":lcsh-austen") == ["austen-study"]


def test_a_mapping_is_no_step_down(authority):
    data = authority(":a skos:narrower :b ; skos:narrowMatch :c . :b skos:narrower :a . :w rdaw:P10256 :c .")
    assert found(data, under=":a") == ["b"]
    assert data.works_about(":a", narrower=True) == []


@pytest.mark.parametrize("term", [NS + "iron", f"<{NS}iron>", ":iron", "Eisen", " iron ", ":iron-symbol"])
def test_a_term_is_an_iri_a_curie_or_a_name(examples, term):
    assert examples.thema(term).iri == NS + "iron"


def test_a_term_that_means_nothing_or_several(examples):
    with pytest.raises(NoMatchError, match="did you mean “Steel”"):
        examples.thema("Stele")
    with pytest.raises(NoMatchError, match=r"(?s)lcsh-cats.*LCSH.*sears-cats.*Sears"):
        examples.thema("Cats")
    assert [thema.iri for thema in examples.identify("Cats").look_alikes] == [NS + "sears-cats"]


def test_the_record_has_all_that_is_stated(examples):
    austen = examples.identify(":austen").thema
    assert {("date of birth", "1775"), ("date of death", "1817")} <= set(austen.other)
    [heading] = (nomen for nomen in austen.nomens if nomen.role == "preferred")
    assert heading.attributes["rules"] == ("RDA, April 2015",)
    assert ("Costume", "History") in [nomen.parts for nomen in examples.thema(":costume-history").nomens]


@pytest.mark.parametrize(
    ("term", "needs", "expected", "reason"),
    [
        (":iron", {}, "Iron", "its status is accepted"),
        ("Eisen", {}, "Eisen", "preferred"),
        ("iron", {"audience": "scientists"}, "Fe", "its audience is scientists"),
        ("iron", {"audience": "children"}, "Iron", "no usable nomen is meant for children"),
        ("iron", {"language": "de-AT"}, "Eisen", "its language is de"),
        ("iron", {"language": "ger"}, "Eisen", "its language is de"),
        ("iron", {"language": "ru"}, "железо", "its language is ru"),
        ("iron", {"language": "ru", "script": "Latn"}, "zhelezo", "its script is Latn"),
        ("iron", {"script": "cyrillic"}, "железо", "its script is cyrillic"),
        (":physics", {"script": "Arab"}, "فيزياء", "its script is Arab"),
        ("ladybugs", {"language": "en-GB"}, "Ladybirds", "its language is en-GB"),
        ("Integrated plant control", {}, "Centralized control", "is replaced by “Centralized control”"),
        ("Centralized control", {"date": "1990-05"}, "Integrated plant control", "it is valid for ../1994"),
        ("Centralized control", {"date": "1995"}, "Centralized control", "it is valid for 1995/.."),
        ("Frozen stars", {}, "Black holes", "is deprecated, and replaced by"),
        ("Craftsman style", {}, "Craftsman", "preferred"),
        ("Domestic cats", {"scheme": "sears"}, "Cats", "counterpart"),
    ],
)
def test_select(examples, term, needs, expected, reason):
    answer = examples.select(term, **needs)
    assert answer.nomen.text == expected
    assert any(reason in text for text in answer.reasons), answer.reasons


def test_a_nomens_own_value_overrides_its_schemes_default(authority):
    data = authority("""
        :old frsadx:defaultStatus frsadx:Obsolete .
        :kids frsadx:defaultAudience "children" ; frsadx:defaultLanguage "fr" .
        :t frsadx:hasPreferredNomen :a, :b, :c .
        :a skosxl:literalForm "A" ; frsad:P3004 :old .
        :b skosxl:literalForm "B" ; frsad:P3004 :old ; frsad:P3013 frsadx:Accepted .
        :c skosxl:literalForm "C" ; frsad:P3004 :kids .
    """)
    chosen = [data.select(":t", **needs).nomen.text for needs in ({}, {"audience": "children"}, {"language": "de"})]
    assert chosen == ["B", "C", "B"]


def test_select_refuses_rather_than_guesses(authority):
    data = authority("""
        :split owl:deprecated true ; dcterms:isReplacedBy :a, :b . :a skos:prefLabel "A"@en . :b skos:prefLabel "B"@en .
        :x owl:deprecated true ; dcterms:isReplacedBy :y . :y owl:deprecated true ; dcterms:isReplacedBy :x ;
            skos:prefLabel "Y" .
    """)
    with pytest.raises(NoMatchError, match="split; choose between “A” and “B”"):
        data.select(":split")
    with pytest.raises(NoMatchError, match="“A” is not in the language fi"):
        data.select(":a", language="fi")
    with pytest.raises(FrsadError, match="yesterday is not a date"):
        data.select(":a", date="yesterday")
    assert "has no successor" in " ".join(data.select(":x").reasons)


def test_path(examples):
    steps = [(kind, thema.label) for kind, thema in examples.path("iron", "alloys")]
    assert steps == [("is raw material of", "Steel"), ("broader term (generic)", "Alloys")]
    assert examples.path("iron", "Eisen") == []
    with pytest.raises(NoMatchError, match="no relationships lead"):
        examples.path("iron", "volleyball")


def test_counterparts_follow_exact_matches_only(authority):
    data = authority(":a skos:exactMatch :b . :c skos:exactMatch :b ; skos:closeMatch :d . :e skos:broadMatch :a .")
    mappings = {(kind, local(thema.iri)) for kind, thema in data.thema(":a").mappings}
    assert mappings == {("exact match", "b"), ("exact match", "c"), ("narrower match", "e")}


def test_commands_give_json(frsad):
    def ask(command, term, *options):
        return frsad(command, term, *EXAMPLES, "--format", "json", *options).json

    assert ask("find", "weltall")["matches"][0].items() >= {"iri": NS + "universe", "name": "Weltall"}.items()
    assert ask("find", ":physics", "--narrower")["works"][0]["label"] == "A brief history of time"
    assert ask("find", "", "--related", "studies", "cosmology")["matches"][0]["label"] == "Universe"
    assert ask("identify", "Cats")["look_alikes"][0]["iri"] == NS + "sears-cats"
    assert ask("select", "iron", "--language", "sl")["nomen"]["text"] == "železo"
    assert ask("explore", "alloys")["descendants"] == [{"iri": NS + "steel", "label": "Steel", "depth": 1}]
    assert [step["label"] for step in ask("explore", "iron", "--path-to", "alloys")["path"]] == ["Steel", "Alloys"]


@pytest.mark.parametrize("command", ["find", "identify", "select", "explore"])
def test_no_match_is_status_1(frsad, turtle, command):
    outcome = frsad(command, "qqqq", turtle(':a skos:prefLabel "A" .'))
    assert (outcome.status, outcome.out) == (1, "")
    assert "“qqqq”" in outcome.err


@pytest.mark.parametrize("command", ["find", "identify", "select", "explore"])
def test_labels_cannot_steer_the_terminal(frsad, turtle, command):
    file = turtle(r':a skos:prefLabel "Odd\u001B[2J [bold]" . :b skos:altLabel "Odd\u001B[2J [bold]" .')
    out = frsad(command, ":a", file).out
    assert r"Odd\u001B[2J [bold]" in out
    assert "\x1b" not in out


def test_the_sites_language_does_not_filter_find(frsad, turtle, tmp_path):
    (tmp_path / "frsad.toml").write_text('language = "de"\ntemplates = "site"\n[select]\nlanguage = "fr"')
    file = turtle(':a skos:prefLabel "Iron"@en, "Fer"@fr .')
    assert frsad("find", "iron", file).out.startswith("Iron")
    assert frsad("select", "iron", file).out.startswith("Fer")
    assert frsad("access-points", file).status == 0
