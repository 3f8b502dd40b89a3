"""RDF that is faulty, unusual or at a limit."""

import json
from pathlib import Path

import pytest
import rdflib

from frsad.formats.limits import TERM_BYTES
from support import CASES, EX, graph_of, triples

RDF = CASES / "rdf"
XML = f'<r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:e="{EX}">\n{{}}</r:RDF>'


@pytest.mark.parametrize(
    "text",
    [
        (RDF / "scheme-like-prefix.ttl").read_text(),
        '@prefix ex: <https://example.org/> . <ex:s> ex:p ex:o ; <ex:p> "1" ; a <ex:C> . ex:c ex:p "1"^^<ex:t> .',
        "@prefix ex: <https://example.org/> . <ex:g> { ex:a ex:p ex:b } ex:h { ex:a ex:p <skos:x> }",
    ],
)
def test_an_iri_whose_scheme_is_a_prefix_survives_json_ld(frsad, text):
    Path("in.trig").write_text(text)
    assert frsad("convert", "in.trig", "-o", "out.jsonld").status == 0
    assert frsad("convert", "out.jsonld", "--to", "nq").out == frsad("convert", "in.trig", "--to", "nq").out != ""


@pytest.mark.parametrize("other", [None, r':a dcterms:title "\u001B[31m\u009B" .'])
def test_control_characters_are_found_at_their_line_and_never_reach_the_terminal(frsad, turtle, other):
    file = turtle(other, "control.ttl") if other else RDF / "control.ttl"
    for command in (["validate"], ["publish", "-o", "site"], ["convert", "--to", "rdfxml"]):
        outcome = frsad(*command, file)
        said = outcome.out + outcome.err
        assert ("control.ttl:2" in said, said.replace("\n", "").isprintable()) == (True, True), said
    assert "unprintable-text" in frsad("validate", file).out


@pytest.mark.parametrize(
    ("tag", "mended"), [("es-a", "@es"), ("en-toolongsubtag", "@en"), ("e", ""), ("de-CH-x", "@de-ch")]
)
def test_a_bad_tag_is_named_and_repair_reads_past_it(frsad, tag, mended):
    Path("a.ttl").write_text((RDF / "bad-tag.ttl").read_text().replace("es-a", tag))
    assert f"@{tag} is not a valid language tag" in frsad("convert", "a.ttl").err
    outcome = frsad("convert", "a.ttl", "--repair", "--to", "nt")
    assert (triples(f':a skos:prefLabel "Era"{mended} .') <= graph_of(outcome.out), "a.ttl:3: read" in outcome.err) == (
        True,
        True,
    )


@pytest.mark.parametrize(
    ("body", "line"),
    [
        (None, 4),
        (':a a :C .  # a note\n\n  # another\n\tskos:note "x y"@en .', 2),
        (':a skos:altLabel "x" .\n    "y" .', 2),
        (":a a :C .\n:b :c ;", None),
    ],
)
def test_a_full_stop_that_comes_too_early_is_pointed_at(frsad, turtle, body, line):
    message = frsad("convert", turtle(body) if body else RDF / "early-stop.ttl").err
    assert f"the '.' at the end of line {line} " in message if line else "too early" not in message


@pytest.mark.slow
@pytest.mark.parametrize("name", ["a.ttl", "a.jsonld", "a.rdf"])
@pytest.mark.parametrize("excess", [-1000, 1000])
def test_the_limit_on_a_term_is_the_same_in_each_syntax(frsad, name, excess):
    text = "é" + "x" * (TERM_BYTES + excess)
    content = {
        "a.ttl": f'<{EX}a> <{EX}p> "{text}" .',
        "a.jsonld": json.dumps({"@id": EX + "a", EX + "p": text}),
        "a.rdf": XML.format(f'<r:Description r:about="{EX}a"><e:p>{text}</e:p></r:Description>'),
    }
    Path(name).write_text(content[name], encoding="utf-8")
    outcome = frsad("convert", name, "-o", "out.nt")
    if excess > 0:
        assert (outcome.status, "a term of over 16 MiB" in outcome.err) == (2, True)
    else:
        is_whole = Path("out.nt").read_text(encoding="utf-8") == content["a.ttl"] + "\n"
        assert is_whole


@pytest.mark.parametrize(("uses", "status"), [(90, 0), (900, 2)])
def test_entity_references_work_up_to_their_limit(frsad, uses, status):
    body = "".join(f'<r:Description r:about="{EX}{n}" e:p="&e;"/>' for n in range(uses))
    Path("a.rdf").write_text(f'<!DOCTYPE r [<!ENTITY e "{"x" * 100_000}">]>' + XML.format(body))
    outcome = frsad("convert", "a.rdf", "-o", "out.nt")
    assert (outcome.status, "entities expand past the limit" in outcome.err) == (status, bool(status))


def test_an_entity_is_not_expanded_where_xml_has_no_references(converted):
    body = f"<!-- &e; --><r:Description r:about='{EX}a' e:q='&e;'><e:p><![CDATA[&e;]]>&e;&amp;e;</e:p></r:Description>"
    Path("a.rdf").write_text("""<!DOCTYPE r [<!ENTITY e "it's &lt;">]>""" + XML.format(body))
    assert converted("a.rdf") == triples(""":a :q "it's <" ; :p "&e;it's <&e;" .""")


@pytest.mark.parametrize(
    "content",
    [
        "a<!-- c -->b",
        "<![CDATA[a<]]>b",
        "\n <![CDATA[a]]>\n",
        "<![CDATA[a]]]]><![CDATA[>b]]>",
        "a<?x y?><![CDATA[&b]]>",
    ],
)
def test_a_text_in_several_pieces_is_read_as_rdflib_reads_it(converted, content):
    text = XML.format(f"<!-- a\nremark --><r:Description r:about='{EX}a'><e:p>{content}</e:p></r:Description>")
    Path("a.rdf").write_text('<?xml version="1.0"?>\n' + text)
    (expected,) = rdflib.Graph().parse(data=text, format="xml").objects()
    assert converted("a.rdf") == triples(f":a :p {expected.n3()} .")
