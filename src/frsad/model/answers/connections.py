"""How else is this resource linked to others? These are the relationships of works, agents and places."""

import re

from frsad.model.answers.notes import NOTES
from frsad.model.answers.resources import RESOURCE, THEMAS, Kind, is_kind
from frsad.model.answers.roles import NAMING_PROPERTIES, TITLES
from frsad.model.rda_elements import rda_label
from frsad.model.reading import Reading, answer
from frsad.rdf.prefixes import PREFIXES, RDA
from frsad.rdf.terms import Term, bare, split_iri

# What has an answer of its own.
_ANSWERED = f"""{NAMING_PROPERTIES} {TITLES} {NOTES} skos:semanticRelation frsad:P2001 frsadx:isAbout frsad:P3001
    frsadx:componentList frsadx:hasStatus frsadx:nonpublicLink"""
_STRUCTURAL = tuple(f"<{PREFIXES[prefix]}" for prefix in ("rdf", "rdfs", "owl", "sh", "skos", "isothes"))
# A property with such a word gives an attribute or an address. Two persons are not related by having one gender.
_ATTRIBUTE = re.compile(
    r"\b(languages?|script|gender|type|category|status|format|licen[cs]e|rights|page|homepage|depiction|image|url"
    r"|source consulted|described by|area code|frequency|mode of issuance|admin metadata|in dataset)\b"
)
# On a concept these tell who kept its record, and not what the concept is related to.
_BOOKKEEPING = (*(f"<{PREFIXES[prefix]}" for prefix in ("dc", "dcterms", "cc")), "<http://www.w3.org/ns/prov#")
_OF_ENTITIES = (f"<{RDA}", "<http://iflastandards.info/", f"<{PREFIXES['gndo']}", "<http://d-nb.info/standards/")


@answer("connection", "s, o, p, is_reversed number")
def CONNECTION(reading: Reading) -> str:
    """Link a resource to its author, its expressions, its later body, its place of birth and so on, both ways.

    ``is_reversed`` says that ``p`` is stated of ``o``. A blank node without a name, such as BIBFRAME's contribution, is
    stepped over. Two themas are linked too if a nomen of one is a part of a nomen of the other (FRSAD §5.4.2).
    """
    store = reading.store
    predicates = [p for p in reading.semantics.predicates if _may_relate(p)]
    relates = f"{reading.one_of('p', predicates)} AND NOT {reading.under(_ANSWERED)} OR {reading.under('owl:sameAs')}"
    is_structure = is_kind(Kind.SCHEME, Kind.ONTOLOGY, Kind.COLLECTION, Kind.CLASS, Kind.PROPERTY, Kind.NOMEN)
    named = reading.pairs(f"{NAMING_PROPERTIES} {TITLES}")
    appellations = reading.pairs("frsad:P2003")
    return f"""
        WITH structure AS MATERIALIZED (
            SELECT s FROM {reading[RESOURCE]} WHERE {is_structure}
        ), link AS MATERIALIZED (
            SELECT s, p, o FROM {store.data} WHERE ({relates})
            AND o >= {store.first_iri} AND s NOT IN (FROM structure) AND o NOT IN (FROM structure)
            AND (s NOT IN (SELECT s FROM {reading[RESOURCE]} WHERE {is_kind(Kind.CONCEPT)})
                 OR {_fits_a_concept(reading)})
        ), unnamed AS MATERIALIZED (
            SELECT id FROM (SELECT unnest([s, o]) AS id FROM link) WHERE id >= {store.first_blank}
            EXCEPT SELECT s FROM {named} EXCEPT SELECT o FROM {reading.pairs("foaf:focus")}
        ), direct AS MATERIALIZED (
            FROM (
                FROM link UNION SELECT a.s, a.p, b.o FROM link a JOIN link b ON b.s = a.o WHERE a.o IN (FROM unnamed)
                UNION SELECT whole.s, part.p, owner.s FROM {reading.links("lrmer:R16")} part
                JOIN {appellations} whole ON whole.o = part.s JOIN {appellations} owner ON owner.o = part.o
            ) WHERE s <> o AND s NOT IN (FROM unnamed) AND o NOT IN (FROM unnamed)
        )
        SELECT s, o, p, 0 AS is_reversed FROM direct UNION ALL SELECT o, s, p, 1 FROM direct
    """


def _may_relate(predicate: Term) -> bool:
    words = rda_label(predicate) or in_words(split_iri(bare(predicate))[1])
    return not predicate.startswith(_STRUCTURAL) and not _ATTRIBUTE.search(words)


def _fits_a_concept(reading: Reading) -> str:
    """Return the condition that a concept's link leads to another entity, and not to a detail of its own record."""
    predicates = reading.semantics.predicates
    is_of_entities = reading.one_of("p", (p for p in predicates if p.startswith(_OF_ENTITIES)))
    is_bookkeeping = reading.one_of("p", (p for p in predicates if p.startswith(_BOOKKEEPING)))
    return f"""(
        {is_of_entities} OR {reading.under("foaf:focus owl:sameAs dcterms:isReplacedBy dcterms:replaces")}
        OR NOT {is_bookkeeping} AND o IN (SELECT s FROM {reading[RESOURCE]} WHERE {is_kind(*THEMAS)})
    )"""


def in_words(name: str) -> str:
    """Turn a name such as placeOfBirth into "place of birth"."""
    return re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", name).lower()
