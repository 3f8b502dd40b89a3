"""The RDF properties that the sheet reader treats specially, and the prefixes that every sheet may use."""

from collections.abc import Mapping

from frsad.formats.recorder import iri
from frsad.rdf.prefixes import PREFIXES, term, terms
from frsad.rdf.terms import Term

NAMESPACES = {**PREFIXES, "dct": PREFIXES["dcterms"], "schema": "http://schema.org/"}

PREF_LABEL = term("skos:prefLabel")
ALT_LABEL = term("skos:altLabel")
HIDDEN_LABEL = term("skos:hiddenLabel")
NOTATION = term("skos:notation")
TYPE = term("rdf:type")
DEPRECATED = term("owl:deprecated")
BROADER = term("skos:broader")
TOP_TERM = term("skos:broaderTransitive")
MEMBER = term("skos:member")
MEMBER_LIST = term("skos:memberList")
IN_SCHEME = term("skos:inScheme")
TOP_CONCEPT_OF = term("skos:topConceptOf")
HAS_TOP_CONCEPT = term("skos:hasTopConcept")

UPWARD = terms("skos:broader isothes:broaderGeneric isothes:broaderPartitive isothes:broaderInstantial")
DOWNWARD = terms("skos:narrower isothes:narrowerGeneric isothes:narrowerPartitive isothes:narrowerInstantial")
MAPPINGS = frozenset(terms("skos:exactMatch skos:closeMatch skos:broadMatch skos:narrowMatch skos:relatedMatch"))
# A cell of one of these names other rows.
LINKS = frozenset((*UPWARD, *DOWNWARD, TOP_TERM, MEMBER, MEMBER_LIST, IN_SCHEME)) | frozenset(
    terms("skos:related skos:topConceptOf skos:hasTopConcept dcterms:isReplacedBy dcterms:replaces")
)
# A cell of one of these may hold several labels.
LABEL_LISTS = frozenset((ALT_LABEL, HIDDEN_LABEL))
# A cell of one of these is text, even if it looks like an IRI.
TEXTS = LABEL_LISTS | frozenset(
    terms("""skos:prefLabel skos:notation skos:definition skos:scopeNote skos:note skos:example skos:historyNote
          skos:editorialNote skos:changeNote dcterms:title dcterms:description rdfs:label rdfs:comment""")
)
LANGUAGE_TAGGED = TEXTS - {NOTATION}


def expand_iri(text: str, namespaces: Mapping[str, str]) -> Term | None:
    """Return the IRI that the text spells: in full, in angle brackets, or as a CURIE."""
    if text.startswith("<") and text.endswith(">"):
        return iri(text[1:-1])
    prefix, colon, name = text.partition(":")
    if not colon:
        return None
    if prefix in namespaces and not name.startswith("//"):
        return iri(namespaces[prefix] + name)
    if prefix.lower() in ("http", "https", "urn", "mailto"):
        return iri(text)
    return None
