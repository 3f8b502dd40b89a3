"""RDF/XML and MARCXML are read as XML defines them."""

from pathlib import Path

import pytest
import rdflib
from hypothesis import given
from hypothesis import strategies as st

from frsad.formats.reader import read
from frsad.rdf.terms import Literal
from support import CASES, EX, triples

RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
XML = f'<r:RDF xmlns:r="{RDF}" xmlns:e="{EX}">\n{{}}</r:RDF>'
A = "<https://ex.org/a>"


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("lang-empty", 'skos:note "x"'),
        ("attr", 'skos:prefLabel "one   two three"'),
        ("attlist", 'skos:prefLabel "x"@de'),
        ("comment", 'skos:note "a b" ; skos:example "a "'),
        ("xmlliteral", 'skos:note "H<sub>2</sub>O &amp;  <b>x</b> <i>y</i>"^^rdf:XMLLiteral'),
    ],
)
def test_the_cases(converted, name, expected):
    assert converted(CASES / "rdf" / f"{name}.rdf") == triples(f"{A} {expected} .")


def test_an_empty_language_holds_for_all_inside_it(converted):
    body = f"""<r:Description r:about="{EX}a" xml:lang="en" e:p="one"><e:q xml:lang="">
        <r:Description r:about="{EX}b" e:p="two"><e:q xml:lang="de">drei</e:q></r:Description></e:q></r:Description>"""
    Path("a.rdf").write_text(XML.format(body))
    assert converted("a.rdf") == triples(':a :p "one"@en ; :q :b . :b :p "two" ; :q "drei"@de .')


def test_an_xml_literal_declares_the_namespaces_that_it_uses(converted):
    body = f"""<r:Description r:about="{EX}a" xmlns="urn:d">
        <e:p r:parseType="Literal"><b z="1" a="2"/><e:i>x</e:i></e:p></r:Description>"""
    Path("a.rdf").write_text(XML.format(body))
    [(_, _, value)] = converted("a.rdf")
    assert Literal.of(value).text == f'<b xmlns="urn:d" a="2" z="1"></b><e:i xmlns:e="{EX}">x</e:i>'


def test_an_entity_may_hold_markup_and_lines_keep_their_numbers(frsad):
    label = "<s:prefLabel xmlns:s='http://www.w3.org/2004/02/skos/core#'\n xml:lang='en'>{}</s:prefLabel>"
    body = f"<r:Description\n r:about='{EX}a'>&label;<e:p>a&#10;b\nc</e:p>\n{label.format('Tin ')}</r:Description>"
    Path("a.rdf").write_text(f'<!DOCTYPE r [<!ENTITY label "{label.format("Iron")}">]>\n' + XML.format(body))
    found = {f["rule"]: f["line"] for f in frsad("validate", "a.rdf", "--format", "json").json["findings"]}
    assert (found["padded-label"], "preferred-per-language" in found) == (7, True)


@pytest.mark.parametrize(
    "body",
    [
        XML.format("<r:Description r:about='&base;a' e:p='x'/>"),
        '<record><leader>00000nz  a2200000n  4500</leader><datafield tag="&tag;"/></record>',
    ],
)
def test_an_entity_from_a_dtd_that_is_not_read_is_refused(frsad, body):
    Path("a.xml").write_text(f'<!DOCTYPE r SYSTEM "other.dtd">\n{body}')
    outcome = frsad("convert", "a.xml")
    assert (outcome.status, "undefined entity" in outcome.err) == (2, True)


PIECES = ["a", " ", "\n", "\t", "é", "&amp;", "&#10;", "&#13;", "&e;", "&quot;", "&gt;"]
MARKUP = ["<!-- c -->", "<?p q?>", "<![CDATA[ <&]]>", '"']


@given(st.lists(st.sampled_from(PIECES)), st.lists(st.sampled_from(PIECES + MARKUP)))
def test_any_text_is_read_as_rdflib_reads_it(tmp_path, attribute, content):
    body = f'<r:Description r:about="{EX}a" e:p="{"".join(attribute)}"><e:q>{"".join(content)}</e:q></r:Description>'
    text = '<!DOCTYPE r [<!ENTITY e "x&#10;y &lt;">]>' + XML.format(body)
    Path("a.rdf").write_text(text, encoding="utf-8")
    ours = {p[1:-1]: Literal.of(o).text for _, p, o in read("a.rdf", tmp_path).triples()}
    assert ours == {str(p): str(o) for _, p, o in rdflib.Graph().parse(data=text, format="xml")}
