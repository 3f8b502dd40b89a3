"""What kind of thing is this resource, and is it the vocabulary's own?"""

from collections.abc import Iterable
from enum import IntEnum, StrEnum

from frsad.model.answers.roles import TITLES
from frsad.model.reading import Reading, answer
from frsad.rdf.prefixes import term, terms
from frsad.rdf.terms import Term
from frsad.store.database import Purpose, among
from frsad.store.relations import Condition, Rows, values

# The namespace of an IRI's text, with the opening bracket.
NAMESPACE = "regexp_extract(text, '^[^#]*#|^.*/|^.*:')"
_MAIN = "'main'"  # stands for the namespace of most IRIs, which then need not be joined to their text


class Kind(StrEnum):
    """What a resource is. If several kinds fit, the first holds."""

    SCHEME = "scheme"
    ONTOLOGY = "ontology"
    COLLECTION = "collection"
    CONCEPT = "concept"
    CLASS = "class"
    PROPERTY = "property"
    NOMEN = "nomen"
    WORK = "work"
    THEMA = "thema"
    RESOURCE = "resource"


KINDS = list(Kind)  # a relation holds a kind as its place in this list
THEMAS = (Kind.CONCEPT, Kind.WORK, Kind.THEMA)
TERMS = (*THEMAS, Kind.COLLECTION, Kind.CLASS, Kind.PROPERTY)  # what is counted as a vocabulary's terms


class Standing(IntEnum):
    OWN = 0
    FOREIGN = 1  # described elsewhere, if at all
    DANGLING = 2  # in an own namespace, and not described


_PROPERTY_CLASSES = """rdf:Property owl:ObjectProperty owl:DatatypeProperty owl:AnnotationProperty owl:SymmetricProperty
    owl:TransitiveProperty owl:FunctionalProperty owl:InverseFunctionalProperty"""
# Each kind has its classes, and predicates that give it away.
_SIGNS = {
    kind: frozenset(terms(signs))
    for kind, signs in (
        (Kind.SCHEME, "skos:ConceptScheme"),
        (Kind.ONTOLOGY, "owl:Ontology"),
        (Kind.COLLECTION, "skos:Collection"),
        (Kind.CONCEPT, "skos:Concept"),
        (Kind.CLASS, "owl:Class rdfs:Class rdfs:Datatype rdfs:subClassOf"),
        (Kind.PROPERTY, f"{_PROPERTY_CLASSES} rdfs:subPropertyOf rdfs:domain rdfs:range owl:inverseOf"),
        (Kind.NOMEN, "frsad:C1002"),
        (Kind.WORK, "lrmer:E2"),
        (Kind.THEMA, "frsad:C1001"),
    )
}
_MAPPINGS = "skos:mappingRelation owl:sameAs"
_QUOTING = f"{_MAPPINGS} frsadx:hasStatus"  # links whose target a publisher may label without owning it
# Links that only the publisher of their subject would state.
_TELLING = "skos:inScheme frsad:P2003 frsad:P2001 frsadx:isAbout frsadx:hasStatus"
# What a publisher repeats of another's term, to show whom a link leads to.
_QUOTED = f"{TITLES} skos:notation skos:note rdfs:comment frsadx:hasIdentifier skosxl:prefLabel skosxl:altLabel"


class _Evidence(IntEnum):
    """How far a description shows that its namespace is the vocabulary's."""

    NONE = 0
    LINKED = 1  # links, but no name
    QUOTED = 2  # a name or a class, on something that others link to
    UNLINKED = 3  # a name, on something that nothing outside links to or that links there itself
    RECORD = 4


def is_kind(*kinds: Kind) -> Condition:
    return among("kind", map(KINDS.index, kinds))


def _first_kind(signs: Iterable[Term]) -> int:
    signs = set(signs)
    return KINDS.index(next((kind for kind, own in _SIGNS.items() if signs & own), Kind.RESOURCE))


def _is_link(reading: Reading) -> str:
    """Return the condition that a statement only points at another IRI, as anyone may do for any term."""
    store = reading.store
    semantics = reading.semantics
    axioms = (p for p in semantics.predicates if _first_kind([p]) != KINDS.index(Kind.RESOURCE))
    telling = f"{reading.under(_TELLING)} OR {reading.one_of('p', [term('rdf:type'), *axioms])}"
    return f"(o >= {store.first_iri} AND o < {store.first_blank} AND NOT ({telling}))"


def _nodes(reading: Reading) -> Rows:
    """Return SQL for (s, kind, is_described, is_typed, is_named, is_linked, is_mapped, has_more) of each resource."""
    store = reading.store
    semantics = reading.semantics
    ids = store.ids([*semantics.predicates, *semantics.classes])
    predicates = values(
        "p, subject_kind, object_kind",
        (
            (ids[p], _first_kind([p, *m.subject_classes]), _first_kind(m.object_classes))
            for p, m in semantics.predicates.items()
        ),
    )
    classes = values(
        "class, class_kind", ((ids[c], _first_kind([c, *above])) for c, above in semantics.classes.items())
    )
    is_type = f"p = {store.id(term('rdf:type'))}"
    linked = _is_link(reading)
    mapped = reading.under(_MAPPINGS)
    named = reading.one_of("p", (p for p in semantics.predicates if semantics.implies(p, _QUOTED)))
    in_scheme = reading.one_of("p", [term("skos:inScheme"), term("madsrdf:isMemberOfMADSScheme")])
    last = KINDS.index(Kind.RESOURCE)
    schemes = f"SELECT o FROM {store.data} WHERE {in_scheme}"
    is_elsewhere = f"{in_scheme} AND o NOT IN (SELECT DISTINCT s FROM {store.data} WHERE s IN ({schemes}))"
    # One number for all six facts, since there is a row for each end of each statement.
    facts = f"""1 + 2 * ({is_type})::INT + 4 * ({named})::INT
                + 8 * ({linked} AND NOT {mapped})::INT + 16 * ({mapped})::INT
                + 32 * (NOT ({is_type} OR {named} OR {linked} OR {mapped} OR {is_elsewhere}))::INT"""
    names = ("is_described", "is_typed", "is_named", "is_linked", "is_mapped", "has_more")
    return Rows(f"""(
        SELECT s, min(kind) AS kind, {", ".join(f"bit_or(facts) & {1 << n} > 0 AS {x}" for n, x in enumerate(names))}
        FROM (
            SELECT s, coalesce(class_kind, subject_kind, {last})::TINYINT AS kind, ({facts})::TINYINT AS facts
            FROM {store.data} LEFT JOIN {predicates} USING (p) LEFT JOIN {classes} ON class = if({is_type}, o, 0)
            UNION ALL SELECT o, coalesce(object_kind, {last})::TINYINT, 0::TINYINT
            FROM {store.data} LEFT JOIN {predicates} USING (p) WHERE o >= {store.first_iri}
        ) GROUP BY s
    )""")


def _guessed_namespaces(reading: Reading) -> str:
    """Return SQL for the namespaces that seem to be the vocabulary's own.

    In those the data describes at least one term, and at least as many as it only points at.
    """
    store = reading.store
    return f"""
        WITH other AS MATERIALIZED (
            -- A link between namespaces has an end outside the main one, and those are few.
            SELECT s, namespace FROM node WHERE namespace <> {_MAIN}
        ), crossing AS MATERIALIZED (
            SELECT t.s, t.p, t.o FROM {store.data} t
            LEFT JOIN other a ON a.s = t.s LEFT JOIN other b ON b.s = t.o
            WHERE a.namespace IS DISTINCT FROM b.namespace AND a.namespace IS DISTINCT FROM ''
            AND o >= {store.first_iri} AND p <> {store.id(term("rdf:type"))}
        ), entering AS (
            SELECT o AS s, bool_or({reading.under(_QUOTING)}) AS by_mapping FROM crossing GROUP BY o
        ), judged AS (
            SELECT *, CASE
                WHEN is_stub THEN {_Evidence.NONE}
                WHEN has_more OR is_named AND is_linked AND (is_typed OR NOT is_leaving) THEN {_Evidence.RECORD}
                WHEN is_leaving AND NOT is_named AND (is_typed OR is_linked) THEN {_Evidence.LINKED}
                WHEN (is_typed OR is_named AND is_mapped AND NOT is_leaving) AND by_mapping IS NOT true
                THEN {_Evidence.RECORD}
                WHEN is_named AND (by_mapping IS NULL OR is_leaving AND NOT by_mapping) THEN {_Evidence.UNLINKED}
                WHEN is_named OR is_typed THEN {_Evidence.QUOTED}
                WHEN is_linked THEN {_Evidence.LINKED} ELSE {_Evidence.NONE} END AS evidence
            FROM (SELECT *, s IN (SELECT s FROM crossing WHERE {_is_link(reading)}) AS is_leaving FROM node)
            LEFT JOIN entering USING (s) WHERE namespace <> ''
        ), best AS (
            SELECT greatest(max(evidence) FILTER ({is_kind(*THEMAS)} OR is_named AND {is_kind(Kind.RESOURCE)}),
                            {_Evidence.LINKED}) AS needed FROM judged
        )
        SELECT namespace FROM judged, best GROUP BY namespace
        HAVING count(*) FILTER (evidence >= needed) >= greatest(1, if(bool_or(has_more OR is_linked),
            count(*) FILTER (NOT is_described AND by_mapping), count(*) FILTER (NOT is_described
            AND by_mapping IS NOT NULL)
        ))
    """


@answer("resource", "s, kind number, standing number", may_repeat=False)
def RESOURCE(reading: Reading) -> str:
    """List every resource that the data describes or links to."""
    store = reading.store
    iris = f"term WHERE id >= {store.first_iri} AND id < {store.first_blank}"
    if named := store.own_namespaces:
        store.put("own_namespace", "start VARCHAR", (("<" + namespace,) for namespace in named))
        is_named = "EXISTS (FROM own_namespace WHERE starts_with(text, start) OR text = start[:-2] || '>')"
        others = f"SELECT id AS s, '' AS namespace FROM {iris} AND NOT {is_named}"
        is_inside = f"namespace = {_MAIN}"
    else:
        # IRIs are numbered in order, so a namespace that has most of them has the one in the middle.
        main = f"(SELECT {NAMESPACE} FROM term WHERE id = {(store.first_iri + store.first_blank) // 2})"
        others = f"SELECT id AS s, {NAMESPACE} AS namespace FROM {iris} AND namespace <> {main}"
        is_inside = f"namespace IN ({_guessed_namespaces(reading)})"
    # An ontology may describe a term, and an alias needs no description of its own.
    elsewhere = f"""SELECT s FROM {store.statements(Purpose.ONTOLOGY, Purpose.BUNDLED)}
        UNION ALL SELECT o FROM statement WHERE p = {store.id(term("owl:sameAs"))}"""
    return f"""
        WITH node AS MATERIALIZED (
            SELECT n.*, if(s < {store.first_blank}, coalesce(others.namespace, {_MAIN}), '') AS namespace,
                   s IN {reading.typed("frsadx:LinkStub")} AS is_stub
            FROM {_nodes(reading)} n LEFT JOIN ({others}) others USING (s)
        )
        SELECT s, kind, CASE
            WHEN is_stub THEN {Standing.FOREIGN} WHEN s >= {store.first_blank} THEN {Standing.OWN}
            WHEN NOT {is_inside} THEN {Standing.FOREIGN} WHEN is_described THEN {Standing.OWN}
            WHEN s IN ({elsewhere}) THEN {Standing.FOREIGN} ELSE {Standing.DANGLING} END AS standing
        FROM node
    """


def own(reading: Reading, *kinds: Kind) -> Rows:
    """Return SQL for (s, kind): the vocabulary's own resources of these kinds."""
    return Rows(f"(SELECT s, kind FROM {reading[RESOURCE]} WHERE standing = {Standing.OWN} AND {is_kind(*kinds)})")


def entities(reading: Reading) -> Rows:
    """Return SQL for (s): the agents, works, expressions and places, by class or by type of thema."""
    names = "lrmer:E2 lrmer:E3 lrmer:E6 lrmer:E10"
    classes = reading.semantics.below(names)
    implying = (p for p, meaning in reading.semantics.predicates.items() if meaning.subject_classes & classes)
    return Rows(f"""(
        FROM {reading.typed(names)} UNION FROM {reading.saying("frsad:P3001", ["work", "place"])}
        UNION SELECT s FROM {reading.store.data} WHERE {reading.one_of("p", implying)}
    )""")


def count_terms(reading: Reading) -> int:
    """Count the own terms that have an IRI."""
    return int(
        reading.store.value(f"SELECT count(*) FROM {own(reading, *TERMS)} WHERE s < {reading.store.first_blank}")
    )


def guess_in_words(reading: Reading) -> str | None:
    """Tell of the themas that the data describes, but that are taken for another publisher's."""
    store = reading.store
    if store.own_namespaces:
        return None
    rows = store.rows(f"""
        SELECT {NAMESPACE}[2:] AS namespace, count(*) AS size FROM {reading[RESOURCE]} JOIN term ON id = s
        WHERE standing = {Standing.FOREIGN} AND {is_kind(*THEMAS)} AND s IN (SELECT s FROM {store.data})
        AND s NOT IN {reading.typed("frsadx:LinkStub")} GROUP BY ALL ORDER BY size DESC, namespace
    """)
    if not rows:
        return None
    listed = ", ".join(f"{namespace} ({size:,})" for namespace, size in rows[:3])
    if len(rows) > 3:
        listed += ", …"
    return f"terms in {listed} are taken for other publishers'; --own NAMESPACE names each namespace that is yours"
