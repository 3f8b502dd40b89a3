"""The classes and properties that the data uses: are they real, and still in use?"""

import re
from collections.abc import Iterable

from frsad.model.answers.status import RETIRED
from frsad.rdf.prefixes import PREFIXES, RDA, term
from frsad.rdf.terms import Literal, Term, split_iri
from frsad.store.database import Purpose, among
from frsad.validation.findings import Phrase, Result, Rule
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
_WATCHED = "(?i)^<https?://(www[.])?(w3[.]org/(1999|200)|purl[.]org/iso25964|iflastandards[.]info|rdaregistry[.]info|w3id[.]org/frsad)"


def _uses(tables: Tables, condition: str) -> list[tuple[int, int, int]]:
    """(term, subject, position) for the first use of each term, anywhere in a statement, that meets a condition."""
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
    uses = _uses(tables, f"id >= {store.first_iri} AND regexp_matches(text, '{_WATCHED}') AND id NOT IN ({bundled})")
    texts = store.texts(number for use in uses for number in use[:2])
    for number, subject, position in uses:
        if (namespace := _meant_namespace(texts[number][1:-1])) is not None:
            meant = _nearest(tables, namespace, texts[number][1:-1])
            advice = Phrase("; did you mean {0}?", [meant]) if meant else Phrase("")
            yield Result(rule, texts[subject], texts[number], details={"advice": advice}, position=position)


def _simplified(iri: str) -> str:
    return re.sub(r"^https?|www\.|\.html|[/#]", "", iri.lower())


def _meant_namespace(iri: str) -> str | None:
    """The namespace that a faulty IRI was meant to be in; ``None`` if nothing is wrong with it."""
    namespace, name = split_iri(iri)
    if not name or re.fullmatch(r"_\d+", name) or iri + "#" in PREFIXES.values():
        return None
    if element_set := _RDA_SET.fullmatch(namespace):
        first, last = RDA_NUMBERS[element_set[1]]
        is_numbered = re.fullmatch(r"P\d{5}", name) and first <= int(name[1:]) <= last
        return None if is_numbered or _is_alias(name) else namespace
    for prefix in (*_BUNDLED, *_W3C):
        if namespace == PREFIXES[prefix]:
            return None if name in _W3C.get(prefix, "").split() or (prefix == "rdac" and _is_alias(name)) else namespace
    watched = [PREFIXES[prefix] for prefix in PREFIXES if prefix in (*_BUNDLED, *_W3C) or prefix.startswith("rda")]
    return next((meant for meant in watched if _is_slip(iri, meant)), None)


def _is_slip(iri: str, namespace: str) -> bool:
    """Whether the IRI has the namespace but for https, www, letter case, or a wrong or missing final sign."""
    lacks_hash = namespace[-1] == "#" and re.fullmatch(re.escape(namespace[:-1]) + r"[A-Za-z]+", iri)
    return bool(lacks_hash) or _simplified(split_iri(iri)[0]) == _simplified(namespace)


def _is_alias(name: str) -> bool:
    """RDA also publishes each element under readable names, such as subject.en."""
    return re.fullmatch(r".+\.[a-z]{2,3}(-\w+)*", name) is not None


def _nearest(tables: Tables, namespace: str, iri: str) -> Term | None:
    """The published term with the most similar name or label."""
    import difflib

    store = tables.store
    name = iri[len(namespace) - 1 :].lstrip("#/") if iri.startswith(namespace[:-1]) else split_iri(iri)[1]
    rows = store.rows(
        f"""SELECT s.text, o.text FROM {store.statements(Purpose.BUNDLED)} t JOIN term s ON s.id = t.s JOIN term o
            ON o.id = t.o
            WHERE t.p = {store.id(term("rdfs:label"))} AND starts_with(s.text, ?) ORDER BY s.text DESC""",
        "<" + namespace,
    )
    candidates = {
        re.sub(r"\W", "", key).lower(): node
        for node, label in rows
        if split_iri(node[1:-1])[0] == namespace
        for key in (Literal.of(label).text, split_iri(node[1:-1])[1])
    }
    if any(PREFIXES[prefix] == namespace for prefix in _W3C):  # the three are easily mixed up
        candidates = {known.lower(): term(f"{prefix}:{known}") for prefix in _W3C for known in _W3C[prefix].split()}
    if _meant_namespace(namespace + name) is None:  # only the namespace was wrong
        return f"<{namespace}{name}>"
    return next((candidates[key] for key in difflib.get_close_matches(name.lower(), candidates, 1, 0.75)), None)


def deprecated_element(tables: Tables, rule: Rule) -> Iterable[Result]:
    store = tables.store
    rdf_type, successor = store.id(term("rdf:type")), store.id(term("dcterms:isReplacedBy"))
    used = {kind or predicate for predicate, kind in tables.closure.facts.expansion.keys}
    flagging = f"statement WHERE p = {store.id(term('owl:deprecated'))} AND {among('s', used)}"
    flags = store.column(f"SELECT DISTINCT o FROM {flagging}")
    is_true = among("o", (n for n, text in store.texts(flags).items() if text.startswith(('"true"', '"1"'))))
    flagged = f"SELECT s FROM {flagging} AND {is_true} UNION FROM {tables.reading[RETIRED]}"
    rows = store.rows(f"""
        SELECT s, (SELECT min(r.o) FROM statement r WHERE r.s = d.s AND r.p = {successor}) FROM ({flagged}) d
        WHERE {among("s", used)}
    """)
    if not (successors := dict(rows)):
        return
    element = f"CASE WHEN p = {rdf_type} THEN o ELSE p END"
    uses = store.rows(
        f"SELECT s, {element}, min(position) FROM {store.data} WHERE {among(element, successors)} GROUP BY ALL"
    )
    texts = store.texts([*(number for use in uses for number in use[:2]), *filter(None, successors.values())])
    for subject, number, position in uses:
        advice = Phrase(", now {0}", [texts[successors[number]]]) if successors[number] else Phrase("")
        yield Result(rule, texts[subject], texts[number], details={"advice": advice}, position=position)


QUERIES: dict[str, Query] = {"misspelt-term": misspelt_term, "deprecated-element": deprecated_element}
