"""SSSOM/TSV, the table of the Simple Standard for Sharing Ontological Mappings, version 1.0."""

from collections.abc import Mapping

from frsad.rdf.prefixes import PREFIXES

# A file need not declare these, and may not give them another meaning.
BUILT_IN_PREFIXES: Mapping[str, str] = {
    **{prefix: PREFIXES[prefix] for prefix in ("owl", "rdf", "rdfs", "skos", "xsd")},
    "linkml": "https://w3id.org/linkml/",
    "semapv": "https://w3id.org/semapv/vocab/",
    "sssom": "https://w3id.org/sssom/",
}
