"""Which rows are one term, and which row a cell names."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sheet_files import delimited, said, sheet, workbook
from support import CASES, EX, graph_of, objects, tries, triples

SHEETS = CASES / "sheets"


def source(given):
    return sheet(given) if "\n" in given else SHEETS / given


def hierarchy(graph):
    return sorted(f"{s} {o}".replace(f"<{EX}", "").replace(">", "") for s, p, o in graph if p.endswith("#broader>"))


@pytest.mark.parametrize(
    ("file", "expected"),
    [
        ("parent-code.csv", ["3 1"]),
        ("code,id,label,parent id\n2,1,A,\n3,2,B,\n4,3,C,2", ["3 2"]),
        ("id,label,parent name\n1,2,\n2,B,\n3,C,2", ["3 1"]),
        ("id,notation,label,broader\n1,2,A,\n2,7,B,2\n3,8,C,7", ["2 1", "3 2"]),
        ("id,label,broader term\n1,A,\n2,B,1", ["2 1"]),
        ("id-and-uri.csv", ["<https://x.example/c <https://x.example/a"]),
        (f"uri,id,label,broader\n{EX}a,1,A,\n,2,B,1", ["2 a"]),
        ("root-marker.csv", ["2 1"]),
        ("id,label,parent\n1,A,-1\n2,B,none\n3,C,N/A\n4,D,1", ["4 1"]),
        ("id,label,parent\n1,A,1\n2,B,1", ["2 1"]),
        ("id,label,parent\n1,A,\n2,B,2", ["2 2"]),
        ("id,label,parent\n0,Root,\n1,A,0", ["1 0"]),
        ("merged.xlsx", ["cats animals", "dogs animals"]),
    ],
)
def test_a_parent_is_looked_up_where_it_is_meant(frsad, file, expected):
    outcome = frsad("convert", source(file), "--namespace", EX, "--to", "nt")
    assert (hierarchy(graph_of(outcome.out)), "warning" in outcome.err) == (expected, False)


def test_a_parent_that_could_be_an_id_or_a_code_is_refused(frsad, converted):
    file = sheet("ID,Code,Label,Parent\n1,2,Animals,\n2,3,Plants,\n3,4,Cats,2")
    refused = frsad("convert", file)
    assert (refused.status, """--column 'D=Parent(by="notation")'""" in refused.err) == (2, True)
    assert hierarchy(converted(file, "--column", 'D=Parent(by="notation")')) == ["3 1"]


@pytest.mark.parametrize(
    ("file", "options", "expected"),
    [
        (
            "levels-general.csv",
            [],
            ["animals--general animals", "cats animals", "plants--general plants", "trees plants"],
        ),
        ("level,label\n1,Art\n2,History\n1,Law\n2,History", [], ["art--history art", "law--history law"]),
        ("label,bt\nA,\nB,\nSonstiges,A\nSonstiges,B", [], ["a--sonstiges a", "b--sonstiges b"]),
        ("l1,l2\nArt,Art", [], ["art--art art"]),
        ("l1,l2,l3\nPets,Cats,Manx\nMammals,Cats,Manx", [], ["cats mammals", "cats pets", "manx cats"]),
        ("l1,l2\nPets,Cats\nMammals,Cats", ["one"], ["cats mammals", "cats pets"]),
        ("homonym.csv", [], ["mercury metals", "mercury planets"]),
        ("homonym.csv", ["many"], ["metals--mercury metals", "planets--mercury planets"]),
        ("label,bt,definition\nA,,\nBank,A,Of a river\nBank,A,For money", ["many"], ["a--bank a", "a--bank--2 a"]),
    ],
)
def test_a_repeated_label_is_never_settled_in_silence(frsad, file, options, expected):
    chosen = ["--same-label", *options] if options else []
    outcome = frsad("convert", source(file), "--namespace", EX, "--to", "nt", *chosen)
    assert (hierarchy(graph_of(outcome.out)), "--same-label" in outcome.err) == (expected, not options)


@pytest.mark.parametrize(
    ("file", "words"),
    [
        ("dup-id.csv", "dup-id.csv:3: cell A3 has “1”, as cell A2 does, but with another label"),
        ("id-float.xlsx", "1.1 and 1.10 are the same"),
        ("code,label@en,label@de\n7,Cats,Katzen\n7,Cats,Hunde", "cell A3 has “7”"),
        ("l1,l2,id\nA,,1\nA,B,1", "cell C3 has “1”"),
    ],
)
def test_one_identifier_for_two_terms_is_an_error(frsad, file, words):
    outcome, repaired = (frsad("convert", source(file), *options) for options in ([], ["--repair"]))
    assert (outcome.status, words in outcome.err) == (2, True), outcome.err
    assert (repaired.status, words in repaired.err) == (2, True), repaired.err


def test_rows_with_one_iri_are_merged_with_a_warning(frsad):
    outcome = frsad("convert", sheet(f"URI,label\n{EX}a,Cats\n{EX}a,Felines"))
    assert (outcome.status, "they are merged" in outcome.err) == (0, True)


def test_two_sheets_that_count_from_one_are_not_merged(frsad, converted):
    file = workbook({"A": ["id,label", "1,Cats"], "B": ["id,label", "1,Katzen"]})
    assert "cell B!A2 has “1”, as cell A!A2 does" in frsad("convert", file).err
    graph = converted(file, "--sheet-language", "a=en", "--sheet-language", "B=de")
    assert objects(graph, "1", "skos:prefLabel") == ['"Cats"@en', '"Katzen"@de']
    assert converted(workbook({"English": ["id,label", "1,Cats"], "de": ["id,label", "1,Katzen"]})) == graph


@pytest.mark.parametrize(
    ("file", "expected"),
    [
        (
            "continuation.csv",
            ':1 skos:prefLabel "Cats" ; skos:altLabel "Felines", "Moggies" . :2 skos:prefLabel "Dogs" .',
        ),
        (
            "term,rt\nA,B\n,C\nB,\nC,",
            ':a skos:prefLabel "A" ; skos:related :b, :c . :b skos:prefLabel "B" . :c skos:prefLabel "C" .',
        ),
        ("l1,l2,uf\nA,,x\n,,y", ':a skos:prefLabel "A" ; skos:altLabel "x", "y" .'),
        ("term,uf\nA,u\n\n,v", ':a skos:prefLabel "A" ; skos:altLabel "u" .'),
    ],
)
def test_a_row_without_a_name_continues_the_one_right_above(converted, file, expected):
    assert said(converted(source(file))) == triples(expected)


@settings(max_examples=tries(40))
@given(st.lists(st.integers(0, 30), min_size=2, max_size=8), st.sampled_from(["id", "code", "label"]), st.randoms())
def test_any_tree_is_read_whatever_its_rows_are_called(converted, choices, space, random):
    """Identifiers, codes and labels are all small numbers, so a cell looked up in the wrong place finds a wrong row."""
    count = len(choices)
    names = {kind: [str(n) for n in random.sample(range(1, count + 1), count)] for kind in ("id", "code", "label")}
    parents = {child: choice % child for child, choice in enumerate(choices) if child}
    rows = [[*(names[kind][n] for kind in names), names[space][parents[n]] if n else ""] for n in range(count)]
    graph = converted(delimited([[*names, f"parent {space}"], *random.sample(rows, count)]))
    assert hierarchy(graph) == sorted(
        f"{names['id'][child]} {names['id'][parent]}" for child, parent in parents.items()
    )


def test_an_undeclared_prefix_in_a_column_of_iris_is_told_once(frsad):
    told = frsad("convert", sheet("URI,label\nrc:a,A\nrc:b,B")).err
    assert told.count("the prefix rc: is not declared") == 1
    assert "prefix" not in frsad("convert", sheet("ID,label\nGO:1,A")).err
