"""What role has a name, and when and for whom does it hold?"""

import datetime
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from frsad.rdf import periods
from sites import Page, publish

pytestmark = pytest.mark.first_case_quick


@pytest.mark.parametrize(
    ("text", "term", "expected"),
    [
        ("select-aap.ttl", ":p", "Austen, Jane, 1775-1817"),
        (':w rdaw:P10223 "Emma" ; rdaw:P10331 "Austen, Jane. Emma" .', "Emma", "Austen, Jane. Emma"),
        (':c rdaa:P50041 "Unesco" ; rdaa:P50407 [ rdan:P80068 "Unesco (Paris)" ] .', "Unesco", "Unesco (Paris)"),
        ("ctrlname.ttl", ":t", "World War, 1939-1945"),
        (
            ':t frsad:P2003 [ skosxl:literalForm "A" ], [ skosxl:literalForm "Z" ; frsad:P3003 "Controlled name" ] .',
            "A",
            "Z",
        ),
        ("frad.ttl", "Jane Austen", "Jane Austen"),
        ("gnd.ttl", "Hauskatze", "Katze"),
        (
            "@prefix g: <http://d-nb.info/standards/elementset/gnd#> . "
            ':p g:variantNameForThePerson "A" ; g:preferredNameForThePerson "Z" .',
            "A",
            "Z",
        ),
    ],
)
def test_select_gives_the_authorized_name(opened, text, term, expected):
    selection = opened(text).select(term)
    assert (selection.nomen.text, selection.thema.label) == (expected, expected)


def test_a_controlled_name_is_the_preferred_one_for_the_core_rules_and_the_site(faults):
    assert "core-preferred-nomen" not in dict(faults("ctrlname.ttl", "--profile", "rda"))
    assert "<h1" in (page := Page(publish(Path("site"), "ctrlname.ttl") / "t.html")).source
    assert "World War" in page.source.partition("<h1")[2].partition("</h1>")[0]


@pytest.mark.parametrize("text", ["frad.ttl", "gnd.ttl", "idtype.ttl"])
def test_other_ways_to_give_a_name_are_valid(frsad, data, text):
    assert frsad("validate", data(text)).status == 0


def test_the_gnd_hierarchy_is_understood(opened):
    assert [thema.iri for thema in opened("gnd.ttl").thema("Katze").broader] == ["https://d-nb.info/gnd/4023819-2"]


@pytest.mark.parametrize(
    "text",
    [
        "scheme-sel.ttl",
        """:ddc a skos:ConceptScheme ; skos:prefLabel "DDC"@en .
        :l skos:prefLabel "Dragonflies"@en ; skos:inScheme :lcsh .
        :d skos:exactMatch :l ; skos:topConceptOf :ddc ; skos:notation "595.733"^^:code ;
        skos:prefLabel "Odonata"@en .""",
    ],
)
def test_a_classification_gives_its_number_with_the_caption(frsad, opened, data, text):
    selection = opened(text).select("Dragonflies", scheme="DDC")
    assert (selection.nomen.text, selection.caption) == ("595.733", "Odonata")
    assert "Odonata" in frsad("select", "Dragonflies", data(text), "--scheme", "DDC").out


@pytest.mark.parametrize(
    "text",
    [
        "compound.ttl",
        """:coal skosxl:prefLabel :c . :mining skosxl:prefLabel :m . :c skosxl:literalForm "Coal"@en .
        :m skosxl:literalForm "Mining"@en . :cm skosxl:literalForm "Coal mining"@en .
        [] a isothes:CompoundEquivalence ; isothes:plusUF :cm ; isothes:plusUse :c, :m .""",
    ],
)
def test_a_compound_leads_to_all_its_parts(opened, text):
    authority = opened(text)
    found = {match.thema.label: [str(t.label) for t in match.used_with] for match in authority.find("Coal mining")}
    assert found == {"Coal": ["Mining"], "Mining": ["Coal"]}
    selection = authority.select("Coal mining")
    assert sorted(part.nomen.text for part in (selection, *selection.used_with)) == ["Coal", "Mining"]


def person(name, access_point, rest=""):
    return f':{name} a rdac:C10004 ; skos:inScheme :s ; rdaa:P50411 "{access_point}" ; {rest} .'


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("surname.ttl", []),
        ("namesakes.ttl", []),
        (person("a", "Li, 1900-", 'rdaa:P50103 "Lee"') + person("b", "Li, 1950-", 'rdaa:P50103 "Lee"'), []),
        (person("a", "Li, 1900-") + person("b", "Li, 1900-"), [("ambiguous-nomen", "a")]),
        ("dup-id.ttl", [("repeated-identifier", "a"), ("rival-access-points", "b")]),
        (
            person("a", "A", 'rdaa:P50094 [ rdan:P80068 "1" ]') + person("b", "B", 'rdaa:P50094 "1" ; rdaa:P50411 "C"'),
            [("repeated-identifier", "a"), ("rival-access-points", "b")],
        ),
    ],
)
def test_persons_clash_only_by_access_point_or_identifier(faults, text, expected):
    about_names = ("ambiguous-nomen", "repeated-identifier", "rival-access-points", "overlapping-labels")
    assert [fault for fault in faults(text) if fault[0] in about_names] == expected


@pytest.mark.parametrize("command", ["find", "identify"])
def test_namesakes_are_shown_with_what_tells_them_apart(frsad, data, command):
    shown = frsad(command, "Austen, Jane", data("namesakes.ttl")).out
    assert ("1775-1817" in shown, "1950-" in shown) == (True, True)


@pytest.mark.parametrize(
    "text",
    [
        "idtype.ttl",
        """:t skos:prefLabel "Cats"@en ; frsad:P2003 [ skosxl:literalForm "978" ; frsad:P3003 :ISBN13 ] .
        frsadx:Identifier skos:narrower :ISBN . :ISBN13 skos:broader :ISBN .""",
    ],
)
def test_a_narrower_type_of_identifier_is_an_identifier(opened, text):
    assert {nomen.text: nomen.role for nomen in opened(text).thema("Cats").nomens}["978"] == "identifier"


@pytest.mark.parametrize(
    ("term", "date", "expected"),
    [(":siam", "1930", "Siam"), (":siam", "1960", "Thailand"), (":x", "1950", "Old"), (":x", "1968", "New")],
)
def test_validity_is_read_as_the_report_writes_it(opened, term, date, expected):
    assert opened("validity.ttl").select(term, date=date).nomen.text == expected


@given(st.dates(datetime.date(1000, 1, 1)), st.sampled_from(["%B %d, %Y", "%d %B %Y", "%d %b %Y"]))
def test_a_date_in_words_is_the_same_as_in_digits(day, form):
    assert periods.period(f"until {day:{form}}") == periods.period(f"../{day}") is not None
    assert periods.period(f"since {day:{form}}") == periods.period(f"{day}/..")


def test_a_date_that_is_not_understood_is_reported(frsad, data, faults):
    text = """:t skosxl:prefLabel :n . :n skosxl:literalForm "Siam"@en ; frsad:P3011 "under the old kings" ."""
    assert ("unreadable-validity", "n") in faults(text)
    outcome = frsad("select", ":t", data(text), "--date", "1930")
    assert "under the old kings" in outcome.out + outcome.err


@pytest.mark.parametrize(
    "german",
    ['"German"', '"Deutsch"', '"ger"', "<http://id.loc.gov/vocabulary/iso639-2/ger>", '[ rdfs:label "German" ]'],
)
def test_a_language_may_be_given_by_name_code_or_iri(opened, german):
    authority = opened(f""":de a rdac:C10009 ; rdap:P70045 :n1, :n2 .
        :n1 rdan:P80068 "Germany" ; rdan:P80066 "English" .
        :n2 rdan:P80068 "Deutschland" ; rdan:P80066 {german} .""")
    assert authority.select(":de", language="de").nomen.text == "Deutschland"
    assert [len(authority.find("Deutschland", language=tag)) for tag in ("de", "en")] == [1, 0]


def test_every_command_reads_the_language_of_a_nomen(frsad, data):
    for command in (["select", ":de"], ["find", "Deutsch"]):
        assert frsad(*command, data("germany.ttl"), "--language", "de").out.startswith("Deutschland"), command
    page = Page(publish(Path("site"), "germany.ttl", "--language", "de") / "de.html")
    assert "Deutschland" in page.source.partition("<h1")[2].partition("</h1>")[0]


@pytest.mark.parametrize("script", ['"Cyrillic"', '"Cyrl"', "<http://id.loc.gov/vocabulary/iso15924/Cyrl>"])
@pytest.mark.parametrize("asked", ["Cyrl", "cyrillic"])
def test_so_may_a_script(opened, script, asked):
    text = f""":t frsad:P2003 [ skosxl:literalForm "1" ; frsad:P3008 "Latin" ],
        [ skosxl:literalForm "2" ; frsad:P3008 {script} ] ."""
    assert opened(text).select(":t", script=asked).nomen.text == "2"


def test_rda_elements_print_with_their_labels(frsad, data):
    shown = frsad("identify", "Emma", data("austen.ttl")).out + frsad("explore", "Emma", "austen.ttl").out
    shown += Page(publish(Path("site"), "austen.ttl") / "emma.html").text
    assert ("P10061" in shown, "author agent" in shown.lower()) == (False, True)
