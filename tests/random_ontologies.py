"""Seeded random ontologies with data, small enough that the axioms keep running into one another."""

import random

# Forms on which owlrl follows the W3C rules. {c} is a class, {p} a property, {i} an individual, {n} a fresh name.
COMMON = [
    "{c} rdfs:subClassOf {c} .",
    "{c} owl:equivalentClass {c} .",
    "{p} rdfs:subPropertyOf {p} .",
    "{p} rdfs:subPropertyOf {p} .",
    "{p} owl:equivalentProperty {p} .",
    "{p} owl:inverseOf {p} .",
    "{p} rdfs:domain {c} .",
    "{p} rdfs:range {c} .",
    "{p} a owl:TransitiveProperty .",
    "{p} a owl:TransitiveProperty .",
    "{p} a owl:SymmetricProperty .",
    "{p} a owl:FunctionalProperty .",
    "{p} a owl:InverseFunctionalProperty .",
    "{p} owl:propertyChainAxiom {n} . {n} rdf:first {p} ; rdf:rest {n}b . {n}b rdf:first {p} ; rdf:rest () .",
    "{c} owl:intersectionOf {n} . {n} rdf:first {c} ; rdf:rest {n}b . {n}b rdf:first {c} ; rdf:rest () .",
    "{c} owl:unionOf {n} . {n} rdf:first {c} ; rdf:rest {n}b . {n}b rdf:first {c} ; rdf:rest () .",
    "{c} owl:oneOf {n} . {n} rdf:first {i} ; rdf:rest {n}b . {n}b rdf:first {i} ; rdf:rest () .",
    "{n} owl:someValuesFrom {c} ; owl:onProperty {p} ; rdfs:subClassOf {c} .",
    "{n} owl:allValuesFrom {c} ; owl:onProperty {p} . {c} rdfs:subClassOf {n} .",
    "{n} owl:hasValue {i} ; owl:onProperty {p} ; owl:equivalentClass {c} .",
    "{n} owl:maxCardinality 1 ; owl:onProperty {p} . {c} rdfs:subClassOf {n} .",
    "{n} owl:maxCardinality 0 ; owl:onProperty {p} . {c} rdfs:subClassOf {n} .",
    "{n} owl:maxQualifiedCardinality 1 ; owl:onProperty {p} ; owl:onClass {c} . {c} rdfs:subClassOf {n} .",
    "{i} owl:sameAs {i} .",
    "{i} owl:differentFrom {i} .",
    "{c} owl:disjointWith {c} .",
    "{c} owl:complementOf {c} .",
    "{p} owl:propertyDisjointWith {p} .",
    "{p} a owl:AsymmetricProperty .",
    "{p} a owl:IrreflexiveProperty .",
]
# Keys, and axioms that are themselves inferred or that give RDF's own terms new meanings.
UNUSUAL = [
    "{c} owl:hasKey {n} . {n} rdf:first {p} ; rdf:rest {n}b . {n}b rdf:first {p} ; rdf:rest () .",
    "{p} owl:sameAs {p} .",
    "{c} owl:sameAs {c} .",
    ":kind rdfs:subPropertyOf rdf:type . {i} :kind {c} .",
    ":kind owl:sameAs rdf:type . {i} :kind {c} .",
    ":under rdfs:subPropertyOf rdfs:subClassOf . {c} :under {c} .",
    ":over owl:inverseOf rdfs:subPropertyOf . {p} :over {p} .",
    ":Chainable rdfs:subClassOf owl:TransitiveProperty . {p} a :Chainable .",
    "{p} rdfs:subPropertyOf owl:sameAs .",
    "rdf:type rdfs:subPropertyOf {p} .",
    "rdf:type owl:propertyChainAxiom {n} . {n} rdf:first {p} ; rdf:rest {n}b . {n}b rdf:first rdf:type ; rdf:rest () .",
]


def ontology(seed, forms):
    chance = random.Random(seed)

    class Names(dict):
        def __missing__(self, kind):
            return f":{kind}{chance.randrange({'c': 5, 'p': 4, 'i': 7}[kind])}"

    lines = [chance.choice(forms) for _ in range(chance.randint(3, 9))]
    lines += ["{i} {p} {i} ."] * chance.randint(4, 9) + ["{i} a {c} ."] * chance.randint(1, 4)
    return "\n".join(line.format_map(Names(n=f":n{number}")) for number, line in enumerate(lines))
