"""``select`` with scripts, equivalent nomens, provisional headings and other tools' ways to retire a term."""

import pytest

from frsad import Authority
from support import CASES


def nomen(name, text, rest=""):
    return f":{name} a skosxl:Label ; skosxl:literalForm {text} ; {rest} ."


@pytest.mark.parametrize(("script", "text"), [("Hans", "马"), ("Hant", "馬"), ("Traditional Chinese", "馬")])
def test_a_script_is_known_by_its_names(script, text):
    assert Authority(CASES / "model" / "script-names.ttl").select(":t", script=script).nomen.text == text


def test_a_script_is_claimed_only_where_it_is_known(authority):
    unknown = nomen("a", '"馬"@zh')
    stated = nomen("b", '"马"@zh', 'frsad:P3008 "Han (Simplified variant)"')
    assert authority(f":t frsad:P2003 :a, :b . {unknown} {stated}").select(":t", script="Hans").nomen.text == "马"
    assert "its script is Hans" not in authority(f":t frsad:P2003 :a . {unknown}").select(":t", script="Hans").reasons


@pytest.mark.parametrize("term", ["Wireless", ":b"])
def test_a_replaced_nomen_leads_to_its_thema(term):
    assert Authority(CASES / "model" / "replaced-nomen.ttl").select(term).nomen.text == "Radio"


def test_so_does_any_nomen_along_a_chain_of_equivalents(authority):
    names = nomen("a", '"Radio"@en', "frsadx:hasVariantForm :b") + nomen("b", '"Wireless"@en')
    names += nomen("c", '"W/T"@en', "frsadx:isReplacedBy :b")
    data = authority(f":t a skos:Concept ; skosxl:prefLabel :a . {names}")
    assert (data.select("W/T").nomen.text, data.find("W/T")[0].thema.label) == ("Radio", "Radio")


@pytest.mark.parametrize(
    ("status", "text"), [("provisional", "Doe, J."), ("preliminary", "Doe, J."), ("proposed", "Doe, Jo")]
)
def test_a_provisional_access_point_is_in_use(authority, status, text):
    names = nomen("a", '"Doe, J."', f'frsad:P3013 "{status}"') + nomen("b", '"Doe, Jo"')
    assert authority(f":p rdaa:P50411 :a ; rdaa:P50412 :b . {names}").select(":p").nomen.text == text


def test_obos_successor_and_vocbenchs_status_are_known(authority):
    assert Authority(CASES / "rdf" / "obo-successor.ttl").select("Row boats").nomen.text == "Rowing boats"
    assert Authority(CASES / "model" / "status-new.ttl").thema("Adzes").is_deprecated
    obo = "http://purl.obolibrary.org/obo/"
    spelled = authority(f"""<{obo}X_1> skos:prefLabel "Old" ; owl:deprecated true ; <{obo}IAO_0100001> "X:2" .
                            <{obo}X_2> skos:prefLabel "New" .""")
    assert spelled.select("Old").nomen.text == "New"
