"""Files for Annif, for search engines and for Cocoda. test_export_consumers.py gives them to those programs."""

import csv
import io
import json
import re
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import frsad as library
from frsad.editing.exports.synonyms import escaped
from support import EX

SKOS = "http://www.w3.org/2004/02/skos/core#"
TREES = """
:s a skos:ConceptScheme ; dcterms:title "Plants"@en ; dcterms:description "Green things"@en ;
    vann:preferredNamespacePrefix "pl" .
:trees a skos:Concept ; skos:inScheme :s ; skos:prefLabel "Trees"@en, "Bäume"@de ; skos:notation "1" ;
    skos:narrower :oaks ; dcterms:modified "2020-01-31"^^xsd:date, "2019" ; dcterms:created "2020-02-30" .
:oaks a skos:Concept, :Genus ; skosxl:prefLabel [ skosxl:literalForm "Oaks, \\"true\\"\\t\\n"@en ] ;
    skos:altLabel "Oak"@en-GB, "Eiche"@de, "Quercus" ; skos:hiddenLabel "Oakes"@en ;
    skos:definition [ rdf:value "Acorn trees"@en ] ; frsadx:nonpublicNote "Ask the owner"@en ;
    skos:editorialNote "Check"@en ; skos:exactMatch <http://x.example/1> ; skos:closeMatch <http://x.example/1> .
:robur a skos:Concept ; skos:inScheme :s ; skos:prefLabel "Robur"@en ; owl:deprecated true ;
    dcterms:isReplacedBy :oaks .
<http://x.example/1> skos:prefLabel "Another's"@en ; skos:altLabel "Not ours"@en ; skos:exactMatch :oaks .
"""


@pytest.fixture
def export(frsad, turtle):
    def convert(body, to, *options):
        outcome = frsad("convert", turtle(body), "--to", to, *options)
        assert outcome.status == 0, outcome.err
        return outcome.out

    return convert


def objects(text):
    return [json.loads(line) for line in text.splitlines()]


def references(*names):
    return [{"uri": EX + name} for name in names]


def test_annifs_csv_has_each_term_in_use_with_a_label_in_every_language(frsad, turtle):
    outcome = frsad("convert", turtle(TREES), "--to", "annif")
    assert list(csv.reader(io.StringIO(outcome.out))) == [
        ["uri", "notation", "label_de", "label_en"],
        [f"{EX}oaks", "", 'Oaks, "true"', 'Oaks, "true"'],
        [f"{EX}trees", "1", "Bäume", "Trees"],
    ]
    assert ("left out 1 deprecated term" in outcome.err, "in another: de (1)" in outcome.err) == (True, True)


@pytest.mark.slow
def test_annifs_tsv_has_one_language(frsad, export):
    assert export(TREES, "annif-tsv", "--language", "EN") == f'<{EX}oaks>\tOaks, "true"\n<{EX}trees>\tTrees\t1\n'
    outcome = frsad("convert", "data.ttl", "--to", "annif-tsv")
    assert (outcome.status, "choose among de, en with --language" in outcome.err) == (2, True)


@pytest.mark.slow
def test_labels_without_a_language_take_the_one_that_is_given(frsad, export):
    body = ':a a skos:Concept ; skos:prefLabel "A" .'
    assert export(body, "annif", "--language", "fi") == f"uri,notation,label_fi\n{EX}a,,A\n"
    assert "add --language" in frsad("convert", "data.ttl", "--to", "annif").err


@pytest.mark.parametrize("to", ["annif", "synonyms", "jskos"])
def test_a_language_that_is_not_there_is_refused_and_nothing_is_replaced(frsad, turtle, to):
    Path("out").write_text("earlier")
    outcome = frsad("convert", turtle(TREES), "--to", to, "--language", "fr", "-o", "out")
    assert (outcome.status, "the input has de, en" in outcome.err, Path("out").read_text()) == (2, True, "earlier")


def test_synonyms_are_by_language_with_hidden_labels_and_former_names(export):
    english = 'Oaks\\, "true", Oakes, Oak, Robur, Quercus\n'
    assert export(TREES, "synonyms") == f"Eiche, Quercus\n{english}"
    assert export(TREES, "solr", "--language", "en") == english


def test_the_names_of_deprecated_terms(export):
    body = "".join(
        f':{name} a skos:Concept ; skos:prefLabel "{name}"@en ; {more} .'
        for name, more in {
            "a": 'skos:altLabel "Reused"@en',
            "b": "",
            "split": "owl:deprecated true ; dcterms:isReplacedBy :a, :first",
            "first": "owl:deprecated true ; dcterms:isReplacedBy :second",
            "second": "owl:deprecated true ; dcterms:isReplacedBy :b, :first",
            "reused": "owl:deprecated true ; dcterms:isReplacedBy :b",
            "gone": 'owl:deprecated true ; skos:altLabel "lost"@en',
        }.items()
    )
    assert export(body, "synonyms").splitlines() == ["a, Reused", "b, first, second", "split => split, a, b"]


def test_a_name_that_lucene_would_refuse_is_left_out(frsad, turtle):
    data = turtle(':a a skos:Concept ; skos:prefLabel "#a => e\\u0301" ; skos:altLabel "***", "½", "", "b\\\\" .')
    outcome = frsad("convert", data, "--to", "synonyms")
    assert (outcome.out, "left out 2 names" in outcome.err) == ("\\#a \\=> é, b\\\\\n", True)


@given(st.lists(st.text("ab,\\=>#", min_size=1), min_size=1, unique=True))
def test_escaped_names_read_back(names):
    """A backslash takes the next character as it is, and only a bare comma, => or # has a meaning."""
    line = ", ".join(map(escaped, names))
    masked = re.sub(r"\\.", "__", line)
    assert ("=>" in masked, masked[0] == "#") == (False, False)
    pieces = [line[slice(*piece.span())].strip() for piece in re.finditer("[^,]+", masked)]
    assert [re.sub(r"\\(.)", r"\1", piece) for piece in pieces] == names


def test_jskos_has_schemes_concepts_and_mappings(export):
    scheme, oaks, robur, trees, mapping = objects(export(TREES, "jskos"))
    assert scheme == {
        "uri": f"{EX}s",
        "type": [f"{SKOS}ConceptScheme"],
        "notation": ["pl"],
        "prefLabel": {"en": "Plants"},
        "definition": {"en": ["Green things"]},
        "topConcepts": references("trees"),
    }
    assert oaks == {
        "uri": f"{EX}oaks",
        "type": [f"{SKOS}Concept", f"{EX}Genus"],
        "prefLabel": {"en": 'Oaks, "true"'},
        "altLabel": {"de": ["Eiche"], "en-gb": ["Oak"], "und": ["Quercus"]},
        "hiddenLabel": {"en": ["Oakes"]},
        "definition": {"en": ["Acorn trees"]},
        "editorialNote": {"en": ["Check"]},
        "inScheme": references("s"),
        "broader": references("trees"),
    }
    assert (robur["deprecated"], robur["replacedBy"], "topConceptOf" in robur) == (True, references("oaks"), False)
    assert (trees["topConceptOf"], trees["narrower"]) == (references("s"), references("oaks"))
    assert (trees["notation"], trees["modified"], "created" in trees) == (["1"], "2020-01-31", False)
    assert mapping == {
        "type": [f"{SKOS}exactMatch"],
        "from": {"memberSet": references("oaks")},
        "to": {"memberSet": [{"uri": "http://x.example/1"}]},
        "fromScheme": {"uri": f"{EX}s"},
        "toScheme": {"uri": "http://x.example/"},
    }
    parts = [objects(export(TREES, f"jskos-{part}")) for part in ("schemes", "concepts", "mappings")]
    assert parts == [[scheme], [oaks, robur, trees], [mapping]]


def test_a_file_of_mappings_alone_keeps_their_direction(export):
    body = "<http://z.example/1> skos:broadMatch :a . :a skos:narrowMatch <http://z.example/1> ."
    [mapping] = objects(export(body, "jskos-mappings"))
    assert (mapping["type"], mapping["to"]) == ([f"{SKOS}broadMatch"], {"memberSet": references("a")})


def test_concepts_in_no_scheme_get_their_namespace_as_one(export):
    scheme, concept = objects(export(':a a skos:Concept ; skos:prefLabel "A"@en, "B"@en .', "jskos"))
    assert (scheme["uri"], concept["topConceptOf"]) == (EX, references(""))
    assert (concept["prefLabel"], concept["altLabel"]) == ({"en": "A"}, {"en": ["B"]})


def test_what_is_private_is_withheld(frsad, export):
    assert "Ask the owner" not in export(TREES, "jskos", "--model", "skos")
    assert "Ask the owner" in export(TREES, "jskos", "--include-private")
    assert "Oakes" not in export(TREES, "synonyms", "--withhold", "skos:hiddenLabel")
    inferred = frsad("infer", "data.ttl", "--to", "jskos").out
    assert ("Check" in inferred, "Ask the owner" in inferred) == (True, False)


@pytest.mark.slow
def test_other_formats_hold_everything(frsad, turtle):
    outcome = frsad("convert", turtle(TREES), "--withhold", "skos:editorialNote")
    assert (outcome.status, "--withhold goes only with annif" in outcome.err) == (2, True)
    Path("frsad.toml").write_text('withhold = ["skos:editorialNote"]\nlanguage = "de"')
    assert all(note in frsad("convert", "data.ttl").out for note in ("Check", "Ask the owner"))
    library.convert("data.ttl", "out.ndjson")
    assert "Check" in Path("out.ndjson").read_text(encoding="utf-8")
    configured = frsad("convert", "data.ttl", "--to", "jskos").out
    assert ("Check" in configured, "Trees" in configured) == (False, True)


@pytest.mark.parametrize("to", ["annif", "synonyms", "jskos"])
def test_data_without_terms_is_refused(frsad, turtle, to):
    outcome = frsad("convert", turtle(':a dcterms:title "A" .'), "--to", to)
    assert (outcome.status, "nothing to write" in outcome.err) == (2, True)


@pytest.mark.slow
def test_a_relative_iri_is_refused(frsad, turtle):
    outcome = frsad("convert", turtle('<a> a skos:Concept ; skos:prefLabel "A"@en .'), "--to", "annif")
    assert (outcome.status, "--base" in outcome.err) == (2, True)
