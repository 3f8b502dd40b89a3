"""An oracle: the W3C rule tables typed out a second time, and applied in the plainest way until nothing changes.

It shares no code with the product, and has no lists longer than two.
"""

from collections import defaultdict

from frsad.rdf.prefixes import term

FIRST_TWO = "?l rdf:first ?m1 . ?l rdf:rest ?l2 . ?l2 rdf:first ?m2 . ?l2 rdf:rest rdf:nil"
RULES = f"""
?x owl:sameAs ?y => ?y owl:sameAs ?x
?x owl:sameAs ?y . ?y owl:sameAs ?z => ?x owl:sameAs ?z
?s owl:sameAs ?t . ?s ?p ?o => ?t ?p ?o
?p owl:sameAs ?q . ?s ?p ?o => ?s ?q ?o
?o owl:sameAs ?t . ?s ?p ?o => ?s ?p ?t
?x owl:sameAs ?y . ?x owl:differentFrom ?y => false
?x owl:differentFrom ?x => false
?p rdfs:domain ?c . ?x ?p ?y => ?x a ?c
?p rdfs:range ?c . ?x ?p ?y => ?y a ?c
?p a owl:FunctionalProperty . ?x ?p ?y . ?x ?p ?z => ?y owl:sameAs ?z
?p a owl:InverseFunctionalProperty . ?x ?p ?z . ?y ?p ?z => ?x owl:sameAs ?y
?p a owl:IrreflexiveProperty . ?x ?p ?x => false
?p a owl:SymmetricProperty . ?x ?p ?y => ?y ?p ?x
?p a owl:AsymmetricProperty . ?x ?p ?y . ?y ?p ?x => false
?p a owl:TransitiveProperty . ?x ?p ?y . ?y ?p ?z => ?x ?p ?z
?p rdfs:subPropertyOf ?q . ?x ?p ?y => ?x ?q ?y
?p owl:propertyChainAxiom ?l . {FIRST_TWO} . ?x ?m1 ?y . ?y ?m2 ?z => ?x ?p ?z
?p owl:equivalentProperty ?q => ?p rdfs:subPropertyOf ?q . ?q rdfs:subPropertyOf ?p
?p owl:propertyDisjointWith ?q . ?x ?p ?y . ?x ?q ?y => false
?p owl:inverseOf ?q . ?x ?p ?y => ?y ?q ?x
?p owl:inverseOf ?q . ?x ?q ?y => ?y ?p ?x
?c owl:hasKey ?l . {FIRST_TWO} . ?x a ?c . ?x ?m1 ?v . ?x ?m2 ?w . ?y ?m1 ?v . ?y ?m2 ?w . ?y a ?c => ?x owl:sameAs ?y
?c owl:intersectionOf ?l . {FIRST_TWO} . ?x a ?m1 . ?x a ?m2 => ?x a ?c
?c owl:intersectionOf ?l . {FIRST_TWO} => ?c rdfs:subClassOf ?m1 . ?c rdfs:subClassOf ?m2
?c owl:unionOf ?l . {FIRST_TWO} => ?m1 rdfs:subClassOf ?c . ?m2 rdfs:subClassOf ?c
?c owl:oneOf ?l . {FIRST_TWO} => ?m1 a ?c . ?m2 a ?c
?c owl:complementOf ?d . ?x a ?c . ?x a ?d => false
?r owl:someValuesFrom ?c . ?r owl:onProperty ?p . ?x ?p ?y . ?y a ?c => ?x a ?r
?r owl:allValuesFrom ?c . ?r owl:onProperty ?p . ?x a ?r . ?x ?p ?y => ?y a ?c
?r owl:hasValue ?y . ?r owl:onProperty ?p . ?x a ?r => ?x ?p ?y
?r owl:hasValue ?y . ?r owl:onProperty ?p . ?x ?p ?y => ?x a ?r
?r owl:maxCardinality 0 . ?r owl:onProperty ?p . ?x a ?r . ?x ?p ?y => false
?r owl:maxCardinality 1 . ?r owl:onProperty ?p . ?x a ?r . ?x ?p ?y . ?x ?p ?z => ?y owl:sameAs ?z
?r owl:maxQualifiedCardinality 1 . ?r owl:onProperty ?p . ?r owl:onClass ?c . ?x a ?r . ?x ?p ?y . ?y a ?c . \
?x ?p ?z . ?z a ?c => ?y owl:sameAs ?z
?c rdfs:subClassOf ?d . ?x a ?c => ?x a ?d
?c owl:equivalentClass ?d => ?c rdfs:subClassOf ?d . ?d rdfs:subClassOf ?c
?c owl:disjointWith ?d . ?x a ?c . ?x a ?d => false
?c rdfs:subClassOf ?d . ?d rdfs:subClassOf ?e => ?c rdfs:subClassOf ?e
?c rdfs:subClassOf ?d . ?d rdfs:subClassOf ?c => ?c owl:equivalentClass ?d
?p rdfs:subPropertyOf ?q . ?q rdfs:subPropertyOf ?r => ?p rdfs:subPropertyOf ?r
?p rdfs:subPropertyOf ?q . ?q rdfs:subPropertyOf ?p => ?p owl:equivalentProperty ?q
?p rdfs:domain ?c . ?c rdfs:subClassOf ?d => ?p rdfs:domain ?d
?q rdfs:domain ?c . ?p rdfs:subPropertyOf ?q => ?p rdfs:domain ?c
?p rdfs:range ?c . ?c rdfs:subClassOf ?d => ?p rdfs:range ?d
?q rdfs:range ?c . ?p rdfs:subPropertyOf ?q => ?p rdfs:range ?c
?r owl:hasValue ?v . ?t owl:hasValue ?v . ?r owl:onProperty ?p . ?t owl:onProperty ?q . ?p rdfs:subPropertyOf ?q \
=> ?r rdfs:subClassOf ?t
?r owl:someValuesFrom ?c . ?t owl:someValuesFrom ?d . ?r owl:onProperty ?p . ?t owl:onProperty ?p . \
?c rdfs:subClassOf ?d => ?r rdfs:subClassOf ?t
?r owl:someValuesFrom ?c . ?t owl:someValuesFrom ?c . ?r owl:onProperty ?p . ?t owl:onProperty ?q . \
?p rdfs:subPropertyOf ?q => ?r rdfs:subClassOf ?t
?r owl:allValuesFrom ?c . ?t owl:allValuesFrom ?d . ?r owl:onProperty ?p . ?t owl:onProperty ?p . \
?c rdfs:subClassOf ?d => ?r rdfs:subClassOf ?t
?r owl:allValuesFrom ?c . ?t owl:allValuesFrom ?c . ?r owl:onProperty ?p . ?t owl:onProperty ?q . \
?p rdfs:subPropertyOf ?q => ?t rdfs:subClassOf ?r
"""
REFLEXIVE = {
    term(name)
    for name in ("owl:sameAs", "rdfs:subClassOf", "rdfs:subPropertyOf", "owl:equivalentClass", "owl:equivalentProperty")
}


def _patterns(text):
    def word(name):
        if name.isdigit():
            return f'"{name}"^^{term("xsd:integer")}'
        return name if name[0] == "?" else term("rdf:type" if name == "a" else name)

    return [tuple(map(word, pattern.split())) for pattern in text.split(" . ")] if text != "false" else None


def _matches(body, by_predicate, binding):
    if not body:
        yield binding
        return
    pattern = [binding.get(part, part) for part in body[0]]
    for triple in by_predicate[None if pattern[1][0] == "?" else pattern[1]]:
        extended = dict(binding)
        pairs = zip(pattern, triple, strict=True)
        if all((extended.setdefault(part, value) if part[0] == "?" else part) == value for part, value in pairs):
            yield from _matches(body[1:], by_predicate, extended)


def closure(triples):
    """All that follows, less what holds of anything, and whether it is consistent."""
    rules = [tuple(map(_patterns, line.split(" => "))) for line in RULES.strip().split("\n")]
    known, consistent, size = set(triples), True, 0
    while size < len(known):
        size = len(known)
        by_predicate = defaultdict(list, {None: list(known)})
        for triple in known:
            by_predicate[triple[1]].append(triple)
        for body, head in rules:
            for binding in _matches(body, by_predicate, {}):
                consistent = consistent and head is not None
                known.update(tuple(binding.get(part, part) for part in pattern) for pattern in head or ())
    return {(s, p, o) for s, p, o in known if not (s == o and p in REFLEXIVE)} | set(triples), consistent
