"""Writes the sitemap and the VoID description, by which programs find their way round a site."""

from collections.abc import Iterator, Sequence
from html import escape
from math import ceil

from frsad.formats.syntaxes import TURTLE
from frsad.formats.writers import graph_text
from frsad.model.answers.resources import Kind
from frsad.rdf.prefixes import term
from frsad.rdf.terms import XSD, Literal, Term, is_blank
from frsad.site.addresses import HOME, url_of
from frsad.site.vocabulary import Vocabulary

_MAX_URLS = 50_000  # the most that one sitemap may hold
_FEATURES = {"turtle": "Turtle", "jsonld": "JSON-LD", "rdfxml": "RDF_XML", "ntriples": "N-Triples"}


def sitemaps(base_url: str, stems: Sequence[str]) -> Iterator[tuple[str, str]]:
    pages = [f"{url_of(stem)}.html" for stem in stems]
    if len(pages) <= _MAX_URLS:
        yield "sitemap.xml", _sitemap("urlset", "url", base_url, pages)
        return
    names = [f"sitemap-{number + 1}.xml" for number in range(ceil(len(pages) / _MAX_URLS))]
    for number, name in enumerate(names):
        yield name, _sitemap("urlset", "url", base_url, pages[number * _MAX_URLS : (number + 1) * _MAX_URLS])
    yield "sitemap.xml", _sitemap("sitemapindex", "sitemap", base_url, names)


def _sitemap(root: str, item: str, base_url: str, paths: Sequence[str]) -> str:
    items = "".join(f"<{item}><loc>{escape(base_url + path)}</loc></{item}>\n" for path in paths)
    opening = f'<?xml version="1.0" encoding="UTF-8"?>\n<{root} xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">'
    return f"{opening}\n{items}</{root}>\n"


def void(vocabulary: Vocabulary, main_resource: Term, title: str, base_url: str) -> str:
    """Return the VoID description as Turtle. Without a base URL its IRIs are relative, and so right on any server."""

    def number(value: int) -> Term:
        return Literal(str(value), datatype=XSD + "integer").term

    facts = [
        ("rdf:type", term("void:Dataset")),
        ("dcterms:title", Literal(title).term),
        ("foaf:homepage", f"<{base_url}{HOME}.html>"),
        ("void:uriSpace", Literal(vocabulary.namespace).term),
        ("void:triples", number(vocabulary.graph.size)),
        ("void:entities", number(sum(node[1:].startswith(vocabulary.namespace) for node in vocabulary.terms))),
    ]
    for curie in ("dcterms:publisher", "dcterms:license", "dcterms:modified"):
        facts += [(curie, value) for value in vocabulary.graph.values(main_resource, curie) if not is_blank(value)]
    facts += [("void:rootResource", node) for node in vocabulary.by_kind[Kind.SCHEME]]
    facts += [("void:exampleResource", node) for node in vocabulary.by_kind[Kind.CONCEPT][:1]]
    for syntax in vocabulary.settings.formats:
        facts.append(("void:dataDump", f"<{base_url}{HOME}.{syntax.extensions[0]}>"))
        facts.append(("void:feature", f"<http://www.w3.org/ns/formats/{_FEATURES[syntax.name]}>"))
    statements = [(f"<{base_url}void.ttl#dataset>", term(curie), value) for curie, value in facts]
    return graph_text(statements, TURTLE, vocabulary.prefixes.used_in(statements))
