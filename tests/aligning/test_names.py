"""The matching package on names: their forms, similar ones, and other word orders for link and reconcile."""

import random
from difflib import SequenceMatcher
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import frsad as library
from frsad.matching.name_forms import Likeness, NameForm, likeness
from frsad.matching.similar_names import similar_names
from frsad.matching.word_orders import other_orders
from frsad.reconciliation.opening import open_service
from frsad.reconciliation.requests import EntityQuery
from frsad.runtime.job import Job
from frsad.runtime.monitor import SILENT
from frsad.store.database import empty_store
from support import EX

CASES = {
    Likeness.SAME: """
        en Rock-shelter = rock shelter | en Café = cafe | en Open access (OA) = Open access
        de Straße = Strasse | zh 黑洞 = 黑洞 | en Trade & industry = Trade and industry | en U.N. = UN""",
    Likeness.TURNED: """
        en Economics and Business = Business & Economics | en Education, Higher = Higher education
        de Kunst und Kultur = Kultur und Kunst""",
    Likeness.FORM: """
        en Arts, Asian = Asian art
        en History of art = Art history | en Art--History = History of art | en Libraries = library | en Movies = movie
        en Churches = church | en Houses = house | en Knives = knife | en Caves = cave | en Archives = archive
        en Women = woman | en Children = child | en Analyses = analysis | en Buses = bus | en Glasses = glass
        en Digitisation = Digitization | en Labour = Labor | en Theatres = theater | en Palaeolithic = Paleolithic
        en Catalogues = catalog | en Licences = license | en Viking era = Viking Age | en Volcanoes = volcano
        de Höhlen = Höhle | de Häuser = Haus | de Zeitungen = Zeitung
        fr Chevaux = cheval | fr Châteaux = château | fr Histoire de l'art = Histoire des arts | es Luces = luz
        es Ciudades = ciudad | pt Nações = nação | it Biblioteche = biblioteca | it Musei = museo | it Nazioni = nazione
        nl Kerken = kerk | sv Hundar = hund | ru Библиотеки = библиотека | ar المكتبات = مكتبة""",
    Likeness.SLIP: "en Accommodation = Accomodation",
    Likeness.QUALIFIED: """
        en Mercury (Planet) = Mercury | de Bank <Möbel> = Bank | en Twain, Mark, 1835-1910 = Mark Twain""",
    Likeness.REORDERED: """
        en School music = Music schools | en Philosophy of history = History of philosophy
        en History--Philosophy = Philosophy--History""",
    Likeness.HOMOGRAPH: "en Mercury (Planet) = Mercury (Metal) | en AIDS = Aids | fr pâte = pâté",
    None: """
        en Universe = University | en Microeconomics = Macroeconomics | en Hallstatt A = Hallstatt B | en C# = C
        en C++ = C | en Capitalism = Capitalist | en Planning = Planting | en Class 1.10 = Class 11.0 | en Four = For
        de Arbeit = Arbeiter | it Porto = Porta | it Vitamina E = Vitamina | en Austria = Australia""",
}
ROWS = [(kind, case.strip()) for kind, text in CASES.items() for case in text.strip().replace("\n", "|").split("|")]


@pytest.mark.parametrize(("expected", "case"), ROWS, ids=[case for _, case in ROWS])
def test_how_alike_two_names_are(expected, case):
    language, _, names = case.partition(" ")
    one, other = (NameForm.of(text, language) for text in names.split(" = "))
    assert (likeness(one, other), likeness(other, one)) == (expected, expected)
    if expected not in (None, Likeness.SLIP):
        assert one.keys & other.keys


@given(st.text(st.sampled_from("ab s,()-&#é1"), max_size=12) | st.text(), st.sampled_from(["en", "de", "ar", ""]))
def test_any_text_is_the_same_name_as_itself(text, language):
    form = NameForm.of(text, language)
    assert likeness(form, form) is Likeness.SAME


def test_the_most_similar_name_is_the_one_that_difflib_finds_among_all():
    rng = random.Random(1)
    known = sorted({"".join(rng.choices("abcdefghijklmnop", k=12)) for _ in range(300)})
    sought = [name[:5] + "z" + name[6:] for name in rng.sample(known, 15)]
    with empty_store() as store:
        found = {one: other for one, other, _ in similar_names(store, sought, known, 1, SILENT)}
    expected = [max(known, key=lambda other: SequenceMatcher(None, name, other).ratio()) for name in sought]
    assert [known[found[place]] for place in range(15)] == expected


def test_other_orders_keep_the_words_and_leave_dates_in_place():
    assert len(other_orders("A B C D")) == 23
    assert other_orders("MARK TWAIN 1835 1910") == ["TWAIN MARK 1835 1910"]
    assert {"D E AND A B", "A D AND B E"} <= set(other_orders("A B AND D E"))
    assert other_orders("ONE") == other_orders("A B C D E F G H I") == []


@pytest.mark.slow
def test_link_reconcile_and_align_all_find_the_words_in_another_order(turtle):
    authority = turtle(':x a skos:Concept ; skos:prefLabel "Business and Economics"@en .')
    Path("books.csv").write_text("Subject\nEconomics and Business\nEconomics and Business--History\n")
    whole, start = library.link("books.csv", authority, heading_column="Subject")
    assert (whole.outcome, whole.candidates, start.candidates) == ("unmatched", (EX + "x",), (EX + "x",))
    assert "another order" in whole.note
    with open_service(Job([authority]), "") as service:
        answer = service.reconciled({"q": EntityQuery("Economics and Business", [], False, [], 5)})
    assert [(one["name"], one["match"]) for one in answer["q"]["result"]] == [("Business and Economics", False)]
    ours = turtle('<urn:a:x> a skos:Concept ; skos:prefLabel "Economics and Business"@en .', "ours.ttl")
    assert [(pair.outcome, pair.target) for pair in library.align(ours, authority)] == [("mapped", EX + "x")]
