"""Is this resource in use, and what has taken its place?"""

from itertools import islice

from frsad.model.answers.resources import THEMAS, Kind, own
from frsad.model.reading import Reading, answer
from frsad.model.semantics import Semantics
from frsad.rdf.algorithms import adjacency, strong_components
from frsad.rdf.terms import Term
from frsad.store.relations import Rows

# What should not lead to a retired term.
LINKS_TO_TERMS = "skos:semanticRelation skos:member frsad:P2001 frsadx:isAbout"
_OBO = "http://purl.obolibrary.org/obo/"
OUT_OF_USE = ("cancelled", "deprecated", "obsolete", "retired", "superseded", "withdrawn")


@answer("retired", "s")
def RETIRED(reading: Reading) -> str:
    return f"""
        FROM {reading.saying("owl:deprecated", ["true", "1"])} UNION ALL FROM {reading.typed("frsadx:Retired")}
        UNION ALL FROM {reading.saying("frsadx:hasStatus", OUT_OF_USE)}
    """


@answer("successor", "s, o")
def SUCCESSOR(reading: Reading) -> str:
    replaced = f"SELECT o AS s, s AS o FROM {reading.pairs('dcterms:replaces')}"
    stated = reading.pairs("dcterms:isReplacedBy")
    first_iri = reading.store.first_iri
    # OBO ontologies often give the successor as a string: an IRI, or a CURIE such as GO:0008150.
    as_string = f"""SELECT s, node.id AS o FROM (
            SELECT s, split_part(text, '"', 2) AS name FROM {stated} JOIN term ON id = o WHERE o < {first_iri}
        ) JOIN term node ON node.text = '<' || regexp_replace(name, '^(\\w+):(\\w+)$', '{_OBO}\\1_\\2') || '>'"""
    parts = [f"FROM {stated}", replaced]
    if reading.uses(f"<{_OBO}IAO_0100001>"):
        parts.append(as_string)
    linked = f"FROM ({' UNION ALL '.join(parts)}) WHERE least(s, o) >= {first_iri}"
    if not reading.uses("skos:changeNote"):
        return linked
    return f"""WITH linked AS MATERIALIZED ({linked})
        FROM linked UNION ALL FROM ({_named_in_notes(reading)}) WHERE s NOT IN (SELECT s FROM linked)"""


def _named_in_notes(reading: Reading) -> str:
    """Return SQL for (s, o): the IRIs in a retired resource's change note whose title or text starts "Use instead"."""
    store = reading.store
    titles = reading.pairs("dcterms:title dc:title rdfs:label")
    contents = reading.pairs("rdf:value rdfs:comment rdfs:seeAlso dcterms:description dc:description dcterms:relation")
    return rf"""
        WITH noted AS MATERIALIZED (
            SELECT s, o AS note FROM {reading.pairs("skos:changeNote")} WHERE s IN (FROM {reading[RETIRED]})
        ), titled AS MATERIALIZED (
            SELECT s, note FROM (
                SELECT s, note, note AS id FROM noted
                UNION ALL SELECT noted.s, note, title.o FROM noted JOIN {titles} title ON title.s = note
            ) JOIN term USING (id) WHERE regexp_matches(text, '(?i)^"(\s|\\[nt])*use\s+instead\b')
        ), content AS MATERIALIZED (
            SELECT s, note AS id FROM titled WHERE note < {store.first_iri}
            UNION SELECT titled.s, o FROM titled JOIN {contents} inside ON inside.s = note
        ), written AS (
            SELECT s, unnest(regexp_extract_all(text, '\w+://[^\s<>"“”«»\\]+')) AS address
            FROM content JOIN term USING (id) WHERE id < {store.first_iri}
        ), spelling AS (
            -- The signs at the end of an address may be its own, or those of the sentence.
            SELECT s, address,
                   '<' || unnest([address, rtrim(address, '.,;:!?'), rtrim(address, '.,;:!?)]')]) || '>' AS text
            FROM written
        )
        FROM (
            SELECT s, id AS o FROM content WHERE id BETWEEN {store.first_iri} AND {store.first_blank - 1}
            UNION SELECT s, arg_max(id, length(text)) FROM spelling JOIN term USING (text) GROUP BY s, address
        ) WHERE s <> o
    """


def own_themas(reading: Reading) -> Rows:
    """Return SQL for (s): the vocabulary's own themas, with the deprecated ones that have lost their class."""
    untyped = f"SELECT s FROM {own(reading, Kind.RESOURCE)} SEMI JOIN {reading[RETIRED]} USING (s)"
    return Rows(f"(SELECT s FROM {own(reading, *THEMAS)} UNION ALL {untyped})")


def leads_down(semantics: Semantics, predicate: Term) -> bool:
    """Tell whether a link leads down the hierarchy, where a retired term may stay in its place."""
    return semantics.implies(predicate, "skos:narrowerTransitive") and not semantics.implies(
        predicate, "skos:narrowMatch"
    )


def heirs(reading: Reading) -> dict[Term, Term]:
    """Map each retired resource to the one in use that its successors lead to, if there is exactly one."""
    store = reading.store
    retired = set(store.column(f"FROM {reading[RETIRED]}"))
    successors = adjacency(store.rows(f"FROM {reading[SUCCESSOR]} WHERE s IN (FROM {reading[RETIRED]})"))
    ends: dict[int, tuple[int, ...]] = {}
    for component in strong_components(successors):  # each comes after those that it leads to
        reached = {end for node in component for other in successors.get(node, ()) for end in ends.get(other, ())}
        reached.update(node for node in component if node not in successors)
        ends.update(dict.fromkeys(component, tuple(islice(reached, 2))))  # two are as good as any more
    pairs = [(node, *ends[node]) for node in successors if len(ends[node]) == 1 and retired.isdisjoint(ends[node])]
    texts = store.texts(node for pair in pairs for node in pair)
    return {texts[old]: texts[new] for old, new in pairs}
