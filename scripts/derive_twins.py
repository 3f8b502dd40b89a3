"""Derives RDA's object and datatype twins from the canonical elements: derive_twins.py > ontology/rda-twins.ttl"""

import sys
from collections.abc import Iterator

from rdflib import OWL, RDF, RDFS, Graph, URIRef

from frsad.rdf.prefixes import PREFIXES, RDA, Prefixes
from frsad.runtime import bundle

SOURCES = ("rda-entities", "rda-subjects", "rda-appellations", "alignments-inverses")
HEADER = """\
# RDA gives each element an object twin, whose value is a resource, and a datatype twin, whose value is a string.
#
# Written by scripts/derive_twins.py; `make generated` renews it. The IRIs, labels and axioms are the RDA Steering
# Committee's (RDA Registry 5.4.13, CC BY 4.0).
"""

# Where the Registry departs from its own pattern.
STRING_ONLY = {"rdan:P80067", "rdan:P80068", "rdan:P80071"}
NOT_UNDER = {("rdawo:P10324", "rdawo:P10256")}
RANGES = {
    **dict.fromkeys(("rdaw:P10256", "rdaw:P10004"), "skos:Concept"),
    **{f"rdan:P80{number}": "skos:Concept" for number in ("065", "066", "069", "070", "078", "168")},
    **dict.fromkeys(("rdaa:P50120", "rdaa:P50121", "rdan:P80166"), "rdac:C10010"),
    **dict.fromkeys(("rdam:P30129", "rdam:P30130", "rdam:P30209"), "rdac:C10012"),
    "rdan:P80139": "rdac:C10007",
}


def curie(node: object, names: Prefixes = Prefixes()) -> str:  # noqa: B008
    return names.shorten(f"<{node}>")


def twin(element: object, letter: str) -> str:
    return curie(element).replace(":", f"{letter}:")


def statements(graph: Graph, element: URIRef, letter: str) -> Iterator[str]:
    name = twin(element, letter)
    parents = sorted(twin(parent, letter) for parent in graph.objects(element, RDFS.subPropertyOf) if RDA in parent)
    yield f"{name} a rdf:Property"
    yield f'rdfs:label "{graph.value(element, RDFS.label)}"@en'
    yield f'skos:definition "As {curie(element)}, with a {"resource" if letter == "o" else "string"} for its value."@en'
    yield "rdfs:subPropertyOf " + ", ".join([curie(element), *(p for p in parents if (name, p) not in NOT_UNDER)])
    yield f"rdfs:domain {curie(graph.value(element, RDFS.domain))}"
    if letter == "o":
        inverse = graph.value(element, OWL.inverseOf) or graph.value(None, OWL.inverseOf, element)
        yield f"rdfs:range {curie(graph.value(inverse, RDFS.domain)) if inverse else RANGES[curie(element)]}"
        if inverse:
            yield f"owl:inverseOf {twin(inverse, letter)}"
    if graph.value(element, OWL.deprecated):
        yield "owl:deprecated true"


def twins() -> str:
    graph = Graph()
    for source in SOURCES:
        graph.parse(bundle.ONTOLOGY / f"{source}.ttl")
    body = "\n".join(
        " ;\n    ".join(statements(graph, element, letter)) + " .\n"
        for element in sorted(graph.subjects(RDF.type, RDF.Property))
        for letter in ("d" if curie(element) in STRING_ONLY else "od")
    )
    prefixes = "".join(f"@prefix {name}: <{iri}> .\n" for name, iri in sorted(PREFIXES.items()) if f"{name}:" in body)
    return f"{HEADER}\n{prefixes}\n{body}"


if __name__ == "__main__":
    sys.stdout.write(twins())
