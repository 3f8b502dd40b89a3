"""What a column is taken for, and how the user overrules that."""

import itertools
from pathlib import Path

import pytest

import frsad as library
from frsad.formats.sheets.columns import column
from frsad.rdf.prefixes import term
from sheet_files import said, sheet, workbook
from support import CASES, EX, graph_of, objects, triples

SHEETS = CASES / "sheets"
# ISO 25964-1's tags, and the words for them.
HEADINGS = {
    "skos:broader": "BT, BTs, TG, OB, Terme générique, Termes génériques, Oberbegriffe, Término general, "
    "Termine generico",
    "skos:narrower": "NT, TS, UB, TE, Terme spécifique, Unterbegriff, Términos específicos, Termine specifico",
    "skos:related": "RT, TA, VB, TR, Terme associé, Verwandte Begriffe, Término relacionado, Termine correlato",
    "skos:altLabel": "UF, EP, BF, UP, Employé pour, Benutzt für, Usado por, Usato per, Sinónimos, Synonym 2",
    "skos:scopeNote": "SN, NA, NE, Note d’application, Erläuterung, Nota de alcance, Nota d'ambito",
    "skos:broaderTransitive": "TT, tt, SB, Top term, Spitzenbegriff",
    "isothes:broaderPartitive": "BTP, TGP",
    "skos:prefLabel": "Deskriptor, Descripteur, Término, Termine, LIBELLÉ",
}


@pytest.mark.parametrize("curie", HEADINGS)
def test_the_headings_of_iso_25964(curie):
    found = {heading: column(heading) for heading in HEADINGS[curie].split(", ")}
    assert {heading: (c and c.predicate, c and c.language) for heading, c in found.items()} == dict.fromkeys(
        found, (term(curie), "")
    )


def test_a_language_by_its_code_or_its_name():
    expected = {"Label (English)": "en", "German label": "de", "Terme français": "fr", "Deutsch": "de", "fr": "fr"}
    expected |= {"label_ger": "de", "Label [pt-BR]": "pt-br", "Welsh": "cy", "Label@Swedish": "sv", "Label (no)": "no"}
    assert {heading: column(heading).language for heading in expected} == expected


def test_no_word_is_a_language_by_being_short():
    words = "TC, PN, Os, As, To, No, Nr, Cat, Age, Label alt, Label (old), Label (new), Term no, Source ID, Note int"
    assert [word for word in words.split(", ") if (found := column(word)) and found.language] == []


def test_a_rarer_code_is_a_language_beside_a_usual_one(converted):
    graph = converted(sheet("id,en,cy,tr,TT\n1,Cats,Cathod,Kediler,Cats"))
    assert objects(graph, "1", "skos:prefLabel") == ['"Cathod"@cy', '"Cats"@en', '"Kediler"@tr']


@pytest.mark.parametrize(
    ("file", "expected"),
    [
        ("tt.csv", ':1 skos:prefLabel "Cats" ; skos:broaderTransitive "Animals" .'),
        ("langname.csv", ':1 skos:prefLabel "Cats"@en, "Katzen"@de .'),
        ("longform.csv", ':1 skos:prefLabel "Cats"@en, "Katzen"@de .'),
        ("hidden-flag.csv", ':1 skos:prefLabel "Cats" . :2 skos:prefLabel "Dogs" .'),
        (
            "german.csv",
            ':katze skos:prefLabel "Katze" ; skos:altLabel "Hauskatze" ; skos:broader :tier . '
            ':tier skos:prefLabel "Tier" .',
        ),
        (
            "use.csv",
            ':animals skos:prefLabel "Animals" ; skos:narrower :cats . '
            ':cats skos:prefLabel "Cats" ; skos:altLabel "Felines" ; skos:broader :animals .',
        ),
        ("source-row.csv", ':1 skos:prefLabel "Cats" . : dcterms:source <https://en.wikipedia.org/wiki/Cat> .'),
        ("offset.xlsx", ':1 skos:prefLabel "Weaving" . : dcterms:title "Crafts"@en .'),
    ],
)
def test_the_cases(converted, file, expected):
    assert said(converted(SHEETS / file)) == triples(expected)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Terme;EM\nMinets;Chats\nChats;", ':chats skos:prefLabel "Chats" ; skos:altLabel "Minets" .'),
        ("id,term,use\n1,Cats,\n2,Puss,1", ':1 skos:prefLabel "Cats" ; skos:altLabel "Puss" .'),
        (
            "term,USE+\nCoal,\nMining,\nCoal mining,Coal + Mining",
            ':coal skos:prefLabel "Coal" ; skos:altLabel "Coal mining" . '
            ':mining skos:prefLabel "Mining" ; skos:altLabel "Coal mining" .',
        ),
        (
            "id,Sprache,Begriff,Note\n1,French,Chats,n\n1,ger,Katzen,",
            ':1 skos:prefLabel "Chats"@fr, "Katzen"@de ; skos:note "n"@fr .',
        ),
        ('id,preferred,term\n1,N,"a; b"\n1,Y,Cats', ':1 skos:prefLabel "Cats" ; skos:altLabel "a; b" .'),
        ("id,label,type\n1,Cats,pref\n1,Kats,hidden", ':1 skos:prefLabel "Cats" ; skos:hiddenLabel "Kats" .'),
        ("id,label,variant,use\na,Cats,TRUE,x", ':a skos:prefLabel "Cats" .'),
        ("label\nYes\nNo", ':yes skos:prefLabel "Yes" . :no skos:prefLabel "No" .'),
        ("id,en,de,synonyms\n1,NULL,-,NULL", ':1 skos:prefLabel "NULL"@en .'),
        ("Titel,Tiere\nid,label\n1,A", ':1 skos:prefLabel "A" . : dcterms:title "Tiere" .'),
        ("skos:prefLabel,Pets\nid,label\n1,A", ':1 skos:prefLabel "A" . : skos:prefLabel "Pets" .'),
    ],
)
def test_others_of_their_kinds(converted, text, expected):
    assert said(converted(sheet(text))) == triples(expected)


@pytest.mark.parametrize("words", ["Homepage", "Based on", "Source URI"])
def test_an_iri_above_the_header_is_not_the_scheme_unless_it_says_so(frsad, words):
    outcome = frsad("convert", sheet(f"{words},https://a.example/\nid,label\n1,A"), "--namespace", EX, "--to", "nt")
    assert objects(graph_of(outcome.out), "1", "skos:inScheme") == [f"<{EX}>"]
    assert f"(cell A1): “{words}” is not known" in outcome.err


def test_a_note_says_how_each_column_was_read(frsad):
    outcome = frsad("convert", sheet("Our terms\nID,Term,OB\n1,A,\n2,B,A"), "--input-language", "de")
    told = "column A “ID” is identifier, B “Term” is skos:prefLabel@de, C “OB” is skos:broader by label"
    assert f"the header is row 2; {told}" in outcome.err


ODD = "Schlüssel;Wort;über;Farbe\nk1;Tiere;;\nk2;Katzen;k1;grau\n"
ODD_READ = triples(':k1 skos:prefLabel "Tiere"@de . :k2 skos:prefLabel "Katzen"@de ; skos:broader :k1 .')


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (ODD, "--column schlüssel=id --column Wort=label@de --column über=broader --column Farbe=-"),
        (ODD, "--column A=id --column B=skos:prefLabel@de --column C=parent --header-row 1"),
        (ODD, "--column A=id --column B=de --column C=parent"),
        (ODD.partition("\n")[2], "--column A=id --column B=de --column C=BT --header-row none"),
        ("id;name\n" + ODD, "--column A=id --column B=de --column C=BT --header-row 2"),
    ],
)
def test_any_heading_or_letter_may_be_given_a_meaning(converted, text, options):
    assert said(converted(sheet(text), *options.split())) == ODD_READ


def test_the_same_from_the_configuration_and_from_python(converted):
    columns = {"Schlüssel": "id", "B": "label", "über": "broader"}
    Path("frsad.toml").write_text(
        'header-row = 1\nsheet = "T"\nsheet-language.T = "de"\n[column]\n'
        + "".join(f'"{key}" = "{value}"\n' for key, value in columns.items()),
        encoding="utf-8",
    )
    file = workbook({"T": ODD.replace(";", ",").split(), "Other": ["label", "Left out"]})
    assert said(converted(file)) == ODD_READ
    library.infer(file, "out.nt", namespace=EX, column=columns, header_row=1, sheet="T", sheet_language={"T": "de"})
    inferred = graph_of(Path("out.nt").read_text("utf-8"))
    assert inferred > ODD_READ
    assert "Left out" not in str(inferred)


@pytest.mark.parametrize(
    ("text", "options", "status", "words"),
    [
        ("id,wort\n1,A", "", 2, "terms.csv:1: has terms, but no labels for them"),
        ("code,definition\n1,A", "", 2, "has terms, but no labels"),
        ("id,label\n1,A", "--column B=colour", 2, "--column B=colour: that meaning is not known"),
        ("id,label\n1,A", "--column Lable=note", 0, "--column Lable names nothing"),
        ("id,label\n1,A", "--header-row 9", 2, "has nothing in row 9"),
        ("id,label\n1,A", "--header-row 0", 2, "write a row's number, or none"),
        ("id,label,language\n1,A,Elvish", "", 2, "cell C2 has “Elvish”, which is not a language"),
        ("id,label,exact match\n1,A,Q146", "", 0, "“Q146” is not an IRI"),
        ("x,y\n1,A", "--column B=label", 0, "row 1 is read as the header"),
        ("id,label,Deprecated (1=yes)\n1,A,1", "", 0, "is owl:deprecated"),
    ],
)
def test_what_is_refused_or_told(frsad, text, options, status, words):
    outcome = frsad("convert", sheet(text), "--namespace", EX, *options.split())
    assert (outcome.status, words in outcome.err) == (status, True), outcome.err


def test_a_sheet_of_mappings_may_go_with_the_file_that_has_the_labels(converted, turtle):
    graph = converted(turtle(':a skos:prefLabel "A" .'), sheet("id,exact match\na,https://b.example/a"))
    assert objects(graph, "a", "skos:exactMatch") == ["<https://b.example/a>"]


@pytest.mark.parametrize("form", ["{} ({})", "{}_{}", "{} {}", "{} [{}]", "{}@{}"])
def test_a_language_after_a_heading_is_never_taken_for_part_of_the_word(form):
    words = "Label Term Terme Name Nom Definition Synonym Variant Note Descriptor Begriff Quelle Example Hidden SN"
    for word, tag in itertools.product(words.split(), ["en", "es", "de", "fr", "it", "el", "cs", "EN", "ES"]):
        for heading in (form.format(word, tag), word.lower() + tag.upper()):
            found = column(heading)
            assert (found.predicate, found.language.lower()) == (column(word).predicate, tag.lower()), heading
