"""Access points from templates."""

import re
from pathlib import Path

import pytest
import rdflib
from hypothesis import given
from hypothesis import strategies as st
from rdflib.collection import Collection

from frsad.editing.access_points import patterns
from frsad.namespaces import FRSAD, FRSADX, RDAA, RDAW, SKOSXL
from support import CASES, EX, EXAMPLES

pytestmark = pytest.mark.first_case_quick

AUSTEN = ':austen rdaa:P50291 "Austen" ; rdaa:P50292 "Jane" ; rdaa:P50121 "1775" ; rdaa:P50120 "1817" .'
SMITH = 'rdaa:P50291 "Smith" ; rdaa:P50292 "J."'
V = rdflib.Namespace(EX)


@pytest.fixture
def build(frsad, turtle, tmp_path):
    def run(body, templates=None, status=0):
        (tmp_path / "t.toml").write_text(templates or "", encoding="utf-8")
        outcome = frsad("access-points", turtle(body), *(["--templates", "t.toml"] if templates else []))
        assert outcome.status == status, outcome.err
        graph = rdflib.Graph().parse(data=outcome.out, format="turtle")
        graph.messages = outcome.err
        return graph

    return run


def texts(graph, entity, predicate=None):
    return sorted(str(graph.value(nomen, SKOSXL.literalForm)) for nomen in graph.objects(entity, predicate))


def test_the_three_forms_of_a_name_and_a_work(build):
    graph = build(AUSTEN + ':emma rdaw:P10223 "Emma"@en ; rdawo:P10061 :austen . :beowulf rdaw:P10088 "Beowulf" .')
    assert texts(graph, V.austen, RDAA.hasAuthorizedAccessPointForPerson) == ["Austen, Jane, 1775-1817"]
    assert texts(graph, V.austen, RDAA.hasVariantAccessPointForPerson) == ["Austen, Jane (1775-1817)", "Jane Austen"]
    assert texts(graph, V.emma, RDAW.hasAuthorizedAccessPointForWork) == ["Austen, Jane, 1775-1817. Emma"]
    assert texts(graph, V.beowulf) == ["Beowulf"]


@pytest.mark.parametrize(
    ("elements", "heading", "work"),
    [
        ("", "Homer", "Homer. Title"),
        ('rdaa:P50292 "A. B."', "Homer, A. B.", "Homer, A. B. Title"),
        ('rdaa:P50121 "1942-01-08"^^xsd:date', "Homer, 1942-", "Homer, 1942- Title"),
        ('rdaad:P50120 "approximately 700"', "Homer, -approximately 700", "Homer, -approximately 700. Title"),
        ('rdaa:P50292 "  "', "Homer", "Homer. Title"),
        ('rdaao:P50292 [ rdan:P80068 "{born}[x]" ]', "Homer, {born}[x]", "Homer, {born}[x]. Title"),
    ],
)
def test_optional_parts_take_their_punctuation_with_them(build, elements, heading, work):
    graph = build(f':p rdaa:P50291 "Homer" ; {elements} . :w rdaw:P10223 "Title" ; rdaw:P10065 :p .')
    assert (texts(graph, V.p, RDAA.P50411), texts(graph, V.w)) == ([heading], [work])


def test_a_result_records_its_rules_parts_and_scheme(build):
    graph = build("""
        :s skos:inScheme :lcsh ; frsadx:componentList ( :zoos :place "History"@en ) .
        :zoos skos:prefLabel "Zoos"@en, "Tiergärten"@de . :place skosxl:literalForm "France"@en .
    """)
    nomen = graph.value(V.s, FRSADX.hasPreferredNomen)
    assert str(graph.value(nomen, SKOSXL.literalForm)) == "Zoos--France--History"
    parts = list(Collection(graph, graph.value(nomen, FRSADX.partList)))
    assert parts == [rdflib.Literal("Zoos", "en"), V.place, rdflib.Literal("History", "en")]
    assert str(graph.value(nomen, FRSADX.usesRules)) == "subject: {components|join --}"
    assert graph.value(nomen, FRSAD.hasScheme) == V.lcsh


def test_iris_are_stable(build):
    # printf '"Austen, Jane, 1775-1817"' | sha256sum
    for body in (AUSTEN, f":a {SMITH} . {AUSTEN}"):
        assert build(body).value(V.austen, RDAA.P50411) == V["austen_3b27f634af"]


def test_the_results_are_valid_beside_the_examples_and_adding_them_changes_nothing(frsad):
    assert frsad("access-points", *EXAMPLES, "-o", "new.ttl").status == 0
    assert frsad("validate", *EXAMPLES, "new.ttl").status == 0
    assert frsad("access-points", *EXAMPLES, "new.ttl", "-o", "again.ttl").status == 0
    assert len(rdflib.Graph().parse("again.ttl")) == 0 < len(rdflib.Graph().parse("new.ttl"))


def test_a_clash_takes_the_next_qualifier_that_tells_them_apart(build):
    graph = build(f"""
        :a {SMITH} ; rdaa:P50115 "John" ; rdaa:P50104 "Poet" . :b {SMITH} ; rdaa:P50115 "John" ; rdaa:P50104 "Potter" .
        :c {SMITH} ; rdaa:P50115 "Joan" ; rdaa:P50104 "Pilot" . :d {SMITH} .
        :elsewhere {SMITH} ; rdaa:P50115 "Jim" ; skos:inScheme :other . :w rdaw:P10223 "Odes" ; rdaw:P10061 :a .
    """)
    assert [texts(graph, V[name], RDAA.P50411) for name in ("a", "b", "c", "d", "elsewhere")] == [
        ["Smith, J. (John) (Poet)"],
        ["Smith, J. (John) (Potter)"],
        ["Smith, J. (Joan)"],
        ["Smith, J."],
        ["Smith, J."],
    ]
    assert texts(graph, V.w) == ["Smith, J. (John) (Poet). Odes"]


@pytest.mark.parametrize("other", [SMITH, 'rdaa:P50291 "SMÍTH" ; rdaa:P50292 "J"', 'rdaa:P50411 "Smith, J."'])
def test_a_clash_that_is_left_is_reported(build, other):
    graph = build(f":a {SMITH} . :b {other} . {AUSTEN}", status=1)
    assert "clash: :a and :b would share “Smith, J.”" in graph.messages
    assert set(graph.subjects(RDAA.P50411)) == {V.austen}


def test_local_templates(build):
    graph = build(
        """:Ship rdfs:subClassOf :Vessel . :other :name "Not a vessel" .
           :s a :Ship ; :name "Vasa"@sv, "Wasa"@de ; :port "Visby", "Kalmar" ; :flag "B", "A" .""",
        r"""
        [prefixes]
        my = "https://example.org/v/"
        [elements]
        name = "my:name"
        port = ":port"
        flag = ["my:ensign", "<https://example.org/v/flag>"]
        [templates.ship]
        for = "my:Vessel"
        pattern = '{name} \[{flag}\][ ({port|join  ; }[, {born}])]'
        language = "DE"
        rules = "House rules"
        """,
    )
    assert list(graph.objects(None, SKOSXL.literalForm)) == [rdflib.Literal("Wasa [A] (Kalmar ; Visby)", "de")]
    assert str(graph.value(graph.value(V.s, FRSAD.hasAppellation), FRSADX.usesRules)) == "House rules"
    assert ":s has several values for flag; “A” is used" in graph.messages


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ('pattern = "{surnme}"', "did you mean surname?"),
        ('pattern = "{surname.__class__}"', "is not an element"),
        ("pattern = \"{{ __import__('os') }}\"", "stray {"),
        ('pattern = "{surname|eval}"', "the filter “eval”"),
        ('pattern = "{surname}[, {given}"', "never closed"),
        ('pattern = "Austen"', "uses no element"),
        ('pattern = "{creator|as nobody}"', "nobody is not a template"),
        ("pattern = 7", "must be text"),
        ('patern = "{surname}"', "did you mean pattern?"),
        ('property = "nosuch:x"\npattern = "{surname}"', "not an IRI or a known CURIE"),
        ('language = "two words"\npattern = "{surname}"', "a tag like de"),
        ("pattern = {", "not valid TOML"),
    ],
)
def test_a_faulty_template_is_named_with_its_line(build, line, message):
    error = build(AUSTEN, f'[templates.fine]\npattern = "{{given}}"\n[templates.x]\n{line}\n', status=2).messages
    assert "t.toml:4" in error
    assert message in error


def test_templates_cannot_loop(build):
    assert "depends on itself" in build(AUSTEN, '[templates.x]\npattern = "{creator|as x}"', status=2).messages


@given(st.text("ab{}[]|\\ ", max_size=14), st.sets(st.sampled_from("ab")))
def test_a_pattern_is_refused_or_shows_only_the_elements_that_are_there(text, present):
    try:
        pattern = patterns.parse(text)
    except ValueError:
        return
    filled = patterns.fill(pattern, lambda slot: [patterns.Wording("X", ("x",))] * (slot.element in present))
    expected = sum(slot.element in present for slot in patterns.slots(pattern))
    assert filled is None or 0 < filled.text.count("X") == len(filled.parts) <= expected


def test_a_preferred_name_and_dates_give_the_papers_example_and_the_rest_is_reported(frsad):
    outcome = frsad("access-points", CASES / "model" / "austen.ttl")
    assert '"Austen, Jane, 1775-1817. Emma"' in outcome.out
    assert "no template fits :jasna" in outcome.err


def test_an_established_access_point_is_used_in_others_and_gets_no_rival(frsad):
    outcome = frsad("access-points", CASES / "model" / "existing-aap.ttl")
    assert '"Tolkien, J. R. R. (John Ronald Reuel), 1892-1973. Hobbit"' in outcome.out
    assert ("P50411" in outcome.out, "Tolkien, John, 1892-1973" in outcome.err) == (False, True)


def test_no_heading_of_the_library_of_congress_gets_a_rival(frsad, corpus):
    names = corpus / "marc" / "lc-names-100.mrc"
    assert frsad("access-points", names, "-o", "new.ttl").status == 0
    assert "rival-access-points" not in frsad("validate", names, "new.ttl").out
    assert "P50411" not in Path("new.ttl").read_text(encoding="utf-8")
    # Field 100 of these records has initials, each with its full stop.
    assert not re.search(r'literalForm "[^"]*[ .][A-Z](, \d|" )', Path("new.ttl").read_text(encoding="utf-8"))
