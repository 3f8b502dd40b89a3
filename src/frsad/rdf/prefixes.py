"""The prefixes that frsad knows, and conversion between CURIEs and terms."""

import re
from collections.abc import Iterable, Mapping
from functools import cache, lru_cache
from itertools import chain

from frsad.rdf import relative_iris
from frsad.rdf.terms import XSD, Term, is_iri, split_iri

RDA = "http://rdaregistry.info/Elements/"

PREFIXES: Mapping[str, str] = {
    "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "rdfs": "http://www.w3.org/2000/01/rdf-schema#",
    "owl": "http://www.w3.org/2002/07/owl#",
    "xsd": XSD,
    "sh": "http://www.w3.org/ns/shacl#",
    "skos": "http://www.w3.org/2004/02/skos/core#",
    "skosxl": "http://www.w3.org/2008/05/skos-xl#",
    "isothes": "http://purl.org/iso25964/skos-thes#",
    "frsad": "http://iflastandards.info/ns/fr/frsad/",
    "frsadtask": "http://iflastandards.info/ns/fr/frsad/frsadusertask#",
    "frsadx": "https://w3id.org/frsad/ext/",
    "rule": "https://w3id.org/frsad/rules/",
    "frbrer": "http://iflastandards.info/ns/fr/frbr/frbrer/",
    "frad": "http://iflastandards.info/ns/fr/frad/",
    "lrmer": "http://iflastandards.info/ns/lrm/lrmer/",
    "madsrdf": "http://www.loc.gov/mads/rdf/v1#",
    "dc": "http://purl.org/dc/elements/1.1/",
    "dcterms": "http://purl.org/dc/terms/",
    "foaf": "http://xmlns.com/foaf/0.1/",
    "bf": "http://id.loc.gov/ontologies/bibframe/",
    "gndo": "https://d-nb.info/standards/elementset/gnd#",
    "schema": "https://schema.org/",
    "schemahttp": "http://schema.org/",
    "xkos": "http://rdf-vocabulary.ddialliance.org/xkos#",
    "euvoc": "http://publications.europa.eu/ontology/euvoc#",
    "adms": "http://www.w3.org/ns/adms#",
    "vs": "http://www.w3.org/2003/06/sw-vocab-status/ns#",
    "cc": "http://creativecommons.org/ns#",
    "vann": "http://purl.org/vocab/vann/",
    "void": "http://rdfs.org/ns/void#",
    "rdac": RDA + "c/",
    "rdau": RDA + "u/",
    **{
        f"rda{entity}{letter}": f"{RDA}{entity}/{twin}"
        for entity in "aeimnptwx"
        for letter, twin in (("", ""), ("o", "object/"), ("d", "datatype/"))
    },
}

_PLAIN_NAME = re.compile(r"(\w([\w.-]*[\w-])?)?")


@cache
def term(curie: str) -> Term:
    """Return the term for a CURIE with one of the known prefixes."""
    prefix, _, name = curie.partition(":")
    return f"<{PREFIXES[prefix]}{name}>"


def terms(curies: str) -> tuple[Term, ...]:
    return tuple(term(curie) for curie in curies.split())


@lru_cache(1 << 15)
def _namespace_in(node: Term) -> str:
    """Return the namespace of an IRI, or of a literal's datatype."""
    return split_iri(node[node.rfind("<") + 1 : -1])[0]


class Prefixes:
    """The input's own prefixes on top of the known ones."""

    def __init__(self, declared: Mapping[str, str] | None = None) -> None:
        self.namespaces = {**PREFIXES, **(declared or {})}
        self._by_namespace = {namespace: prefix for prefix, namespace in self.namespaces.items()}

    def of(self, namespaces: Iterable[str]) -> dict[str, str]:
        """Return the prefixes, each with its namespace, for those of the namespaces that have one."""
        return {self._by_namespace[namespace]: namespace for namespace in namespaces if namespace in self._by_namespace}

    def used_in(self, triples: Iterable[Iterable[Term]]) -> dict[str, str]:
        nodes = set(chain.from_iterable(triples))
        return self.of({_namespace_in(node) for node in nodes if node[-1] == ">"})

    def shorten(self, node: Term) -> str:
        """Write the term as in Turtle, with a prefix where one fits."""
        if not is_iri(node):
            body, marker, datatype = node.rpartition('"^^')
            if marker and node.endswith(">"):
                return body + marker + self.shorten(datatype)
            return node
        namespace, name = split_iri(node[1:-1])
        prefix = self._by_namespace.get(namespace)
        if prefix is None or not _PLAIN_NAME.fullmatch(name):
            return node
        return f"{prefix}:{name}"

    def shown(self, node: Term) -> str:
        """Shorten the term for a message. An IRI that was relative in the input is shown as relative again."""
        short = self.shorten(node)
        if short.startswith(f"<{relative_iris.SCHEME}"):
            return f"<{relative_iris.as_written(short[1:-1])}>"
        return short
