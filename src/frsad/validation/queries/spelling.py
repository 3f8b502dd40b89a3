"""Checks that the classes and properties in the data are published, and not deprecated."""

import re
from collections.abc import Iterable

from frsad.model.answers.status import RETIRED
from frsad.rdf.prefixes import PREFIXES, RDA, term
from frsad.rdf.terms import Literal, Term, split_iri
from frsad.store.database import Purpose, among
from frsad.validation.findings import MessagePart, Result, Rule
from frsad.validation.queries.tables import Query, Tables

# Namespaces of which the bundled ontology has every term.
_BUNDLED = ("skos", "skosxl", "isothes", "frsad", "frsadtask", "frsadx", "rdac")
_W3C = {
    "rdf": """Alt Bag CompoundLiteral HTML JSON List PlainLiteral Property Seq Statement XMLLiteral dirLangString
        direction first langRange langString language nil object predicate reifies rest subject type value""",
    "rdfs": """Class ContainerMembershipProperty Container Datatype Literal Proposition Resource comment domain
        isDefinedBy label member range seeAlso subClassOf subPropertyOf""",
    "owl": """AllDifferent AllDisjointClasses AllDisjointProperties Annotation AnnotationProperty AsymmetricProperty
        Axiom Class DataRange DatatypeProperty DeprecatedClass DeprecatedProperty FunctionalProperty
        InverseFunctionalProperty IrreflexiveProperty NamedIndividual NegativePropertyAssertion Nothing ObjectProperty
        Ontology OntologyProperty ReflexiveProperty Restriction SymmetricProperty Thing TransitiveProperty allValuesFrom
        annotatedProperty annotatedSource annotatedTarget assertionProperty backwardCompatibleWith bottomDataProperty
        bottomObjectProperty cardinality complementOf datatypeComplementOf deprecated differentFrom disjointUnionOf
        disjointWith distinctMembers equivalentClass equivalentProperty hasKey hasSelf hasValue imports incompatibleWith
        intersectionOf inverseOf maxCardinality maxQualifiedCardinality members minCardinality minQualifiedCardinality
        onClass onDataRange onDatatype onProperties onProperty oneOf priorVersion propertyChainAxiom
        propertyDisjointWith qualifiedCardinality rational real sameAs someValuesFrom sourceIndividual targetIndividual
        targetValue topDataProperty topObjectProperty unionOf versionIRI versionInfo withRestrictions""",
}
# The first and last element number of each RDA element set, as of Registry 5.4.13.
RDA_NUMBERS = {
    "a": (50001, 51122),
    "e": (20001, 20578),
    "i": (40001, 40164),
    "m": (30001, 30466),
    "n": (80001, 80188),
    "p": (70001, 70057),
    "t": (70001, 70063),
    "u": (60001, 61233),
    "w": (10001, 10638),
    "x": (1, 30),
}
_RDA_SET = re.compile(re.escape(RDA) + f"([{''.join(RDA_NUMBERS)}])/(object/|datatype/)?")
# A quick first test for an IRI in or near one of those namespaces.
_WATCHED = "(?i)^<https?://(www[.])?(w3[.]org/(1999|200)|purl[.]org/iso25964|iflastandards[.]info|rdaregistry[.]info|w3id[.]org/frsad)"


def _first_uses(tables: Tables, condition: str) -> list[tuple[int, int, int]]:
    """Return (term, subject, position) for the first statement with each term that meets the condition."""
    return tables.store.rows(f"""
        WITH chosen AS (SELECT id FROM term WHERE {condition})
        SELECT id, arg_min(s, position), min(position) FROM (
            SELECT p AS id, s, position FROM {tables.store.data} WHERE p IN (FROM chosen)
            UNION ALL SELECT o, s, position FROM {tables.store.data} WHERE o IN (FROM chosen)
            UNION ALL SELECT s, s, position FROM {tables.store.data} WHERE s IN (FROM chosen)
        ) GROUP BY id
    """)


def misspelt_term(tables: Tables, rule: Rule) -> Iterable[Result]:
    store = tables.store
    bundled = f"SELECT s FROM {store.statements(Purpose.BUNDLED)}"
    is_candidate = f"id >= {store.first_iri} AND regexp_matches(text, '{_WATCHED}') AND id NOT IN ({bundled})"
    uses = _first_uses(tables, is_candidate)
    texts = store.texts(term_id for use in uses for term_id in use[:2])
    for term_id, subject, position in uses:
        iri = texts[term_id][1:-1]
        namespace = _meant_namespace(iri)
        if namespace is None:
            continue
        suggestion = _nearest_term(tables, namespace, iri)
        advice = MessagePart("; did you mean {0}?", [suggestion]) if suggestion else MessagePart("")
        yield Result(rule, texts[subject], texts[term_id], details={"advice": advice}, position=position)


def _simplified(iri: str) -> str:
    return re.sub(r"^https?|www\.|\.html|[/#]", "", iri.lower())


def _meant_namespace(iri: str) -> str | None:
    """Return the namespace that a faulty IRI was meant to be in, or ``None`` if nothing is wrong with it."""
    namespace, name = split_iri(iri)
    if not name or re.fullmatch(r"_\d+", name) or iri + "#" in PREFIXES.values():
        return None
    if element_set := _RDA_SET.fullmatch(namespace):
        first, last = RDA_NUMBERS[element_set[1]]
        is_numbered = re.fullmatch(r"P\d{5}", name) and first <= int(name[1:]) <= last
        return None if is_numbered or _is_alias(name) else namespace
    for prefix in (*_BUNDLED, *_W3C):
        if namespace == PREFIXES[prefix]:
            is_published = name in _W3C.get(prefix, "").split() or (prefix == "rdac" and _is_alias(name))
            return None if is_published else namespace
    watched = [PREFIXES[prefix] for prefix in PREFIXES if prefix in (*_BUNDLED, *_W3C) or prefix.startswith("rda")]
    return next((meant for meant in watched if _has_mistyped_namespace(iri, meant)), None)


def _has_mistyped_namespace(iri: str, namespace: str) -> bool:
    """Return whether the IRI is in the namespace but for https, www, letter case, or the final # or /."""
    lacks_hash = namespace[-1] == "#" and re.fullmatch(re.escape(namespace[:-1]) + r"[A-Za-z]+", iri)
    return bool(lacks_hash) or _simplified(split_iri(iri)[0]) == _simplified(namespace)


def _is_alias(name: str) -> bool:
    """Return whether the name is like subject.en. RDA publishes each element under such readable names too."""
    return re.fullmatch(r".+\.[a-z]{2,3}(-\w+)*", name) is not None


def _nearest_term(tables: Tables, namespace: str, iri: str) -> Term | None:
    """Return the published term with the most similar name or label."""
    import difflib

    name = iri[len(namespace) - 1 :].lstrip("#/") if iri.startswith(namespace[:-1]) else split_iri(iri)[1]
    if _meant_namespace(namespace + name) is None:  # only the namespace was wrong
        return f"<{namespace}{name}>"
    is_w3c = any(PREFIXES[prefix] == namespace for prefix in _W3C)
    candidates = _w3c_terms() if is_w3c else _bundled_terms(tables, namespace)
    matches = difflib.get_close_matches(name.lower(), candidates, n=1, cutoff=0.75)
    return candidates[matches[0]] if matches else None


def _w3c_terms() -> dict[str, Term]:
    """Map each lower-case name to its term in RDF, RDFS or OWL. The three are easily mixed up."""
    return {name.lower(): term(f"{prefix}:{name}") for prefix, names in _W3C.items() for name in names.split()}


def _bundled_terms(tables: Tables, namespace: str) -> dict[str, Term]:
    """Map each name and label in the namespace, in lower case and without punctuation, to its term."""
    store = tables.store
    labels = f"""
        SELECT s.text, o.text FROM {store.statements(Purpose.BUNDLED)} t
        JOIN term s ON s.id = t.s JOIN term o ON o.id = t.o
        WHERE t.p = {store.id(term("rdfs:label"))} AND starts_with(s.text, ?) ORDER BY s.text DESC
    """
    by_key = {}
    for node, label in store.rows(labels, "<" + namespace):
        own_namespace, name = split_iri(node[1:-1])
        if own_namespace == namespace:
            for key in (Literal.of(label).text, name):
                by_key[re.sub(r"\W", "", key).lower()] = node
    return by_key


def deprecated_element(tables: Tables, rule: Rule) -> Iterable[Result]:
    successors = _deprecated_elements_in_use(tables)
    if not successors:
        return
    store = tables.store
    element = f"CASE WHEN p = {store.id(term('rdf:type'))} THEN o ELSE p END"
    uses = store.rows(
        f"SELECT s, {element}, min(position) FROM {store.data} WHERE {among(element, successors)} GROUP BY ALL"
    )
    ids = [term_id for use in uses for term_id in use[:2]]
    texts = store.texts([*ids, *filter(None, successors.values())])
    for subject, element_id, position in uses:
        successor = successors[element_id]
        advice = MessagePart(", now {0}", [texts[successor]]) if successor else MessagePart("")
        yield Result(rule, texts[subject], texts[element_id], details={"advice": advice}, position=position)


def _deprecated_elements_in_use(tables: Tables) -> dict[int, int | None]:
    """Map each deprecated class or property that is used to its successor, if it has one."""
    store = tables.store
    used = {class_id or predicate for predicate, class_id in tables.closure.facts.expansion.keys}
    flags = f"statement WHERE p = {store.id(term('owl:deprecated'))} AND {among('s', used)}"
    flag_values = store.texts(store.column(f"SELECT DISTINCT o FROM {flags}"))
    true_ids = [term_id for term_id, text in flag_values.items() if text.startswith(('"true"', '"1"'))]
    deprecated = f"SELECT s FROM {flags} AND {among('o', true_ids)} UNION FROM {tables.reading[RETIRED]}"
    replaced_by = store.id(term("dcterms:isReplacedBy"))
    rows = store.rows(f"""
        SELECT s, (SELECT min(r.o) FROM statement r WHERE r.s = d.s AND r.p = {replaced_by}) FROM ({deprecated}) d
        WHERE {among("s", used)}
    """)
    return dict(rows)


QUERIES: dict[str, Query] = {"misspelt-term": misspelt_term, "deprecated-element": deprecated_element}
