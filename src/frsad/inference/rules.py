"""The OWL 2 RL/RDF rules (OWL 2 Profiles §4.3, tables 4 to 9), under their W3C names.

``given`` matches axioms. Each match makes an instance of the rule, whose ``when`` is matched against all the
triples to yield ``then``. A rule without ``then`` finds an inconsistency.

Where ``given`` binds ``?list``, ``members`` says how its members enter the rule. eq-ref is not here: that
everything is the same as itself is never stored, and the one rule that needs it has a second entry.
"""

from dataclasses import dataclass
from enum import Enum, auto

from frsad.inference.datatypes import DATATYPES


class Members(Enum):
    """How the members of ``?list`` enter a rule."""

    EACH = auto()  # one instance for each member, as ?m
    PAIRS = auto()  # one instance for each two members, as ?m1 and ?m2
    AMONG = auto()  # one instance, in which ?m1 and ?m2 range over the members
    ALL = auto()  # one instance, in which a pattern with [i] stands once for each member, as ?m[i]


@dataclass(frozen=True, slots=True)
class OwlRule:
    """One rule. Its patterns are written as in Turtle, with ``?`` before a variable and `` . `` between them."""

    name: str
    given: str = ""
    when: str = ""
    then: str = ""
    members: Members | None = None
    unequal: str = ""  # two variables whose being equal would only restate eq-ref
    redundant: bool = False  # its conclusions are axioms that say nothing new about any individual
    fault: str = ""  # an inconsistency in words; the first variable named is what it is about


_ANNOTATIONS = (
    "rdfs:label rdfs:comment rdfs:seeAlso rdfs:isDefinedBy owl:deprecated owl:versionInfo owl:priorVersion "
    "owl:backwardCompatibleWith owl:incompatibleWith"
)
_DIFFERENT = "?m1 and ?m2 are stated to be different, yet are the same"
_DISJOINT_PROPERTIES = "?x has ?y as both ?m1 and ?m2, which exclude each other"
_DISJOINT_CLASSES = "?x belongs to both ?m1 and ?m2, which exclude each other"
_MAXIMUM = "?x owl:maxCardinality {} . ?x owl:onProperty ?p"
_QUALIFIED = "?x owl:maxQualifiedCardinality {} . ?x owl:onProperty ?p . ?x owl:onClass {}"
_NONE_ALLOWED = "?u has ?y as ?p, where its class allows no such value"
_NEGATIVE = "?x owl:sourceIndividual ?i . ?x owl:assertionProperty ?p . ?x {} ?v"
_DENIED = "?i has ?v as ?p, which a negative assertion denies"


def _restrictions(kind: str, fillers: tuple[str, str], properties: tuple[str, str]) -> str:
    """Return the patterns for two restrictions ?c1 and ?c2 of one kind, each with its filler and its property."""
    first = f"?c1 {kind} {fillers[0]} . ?c1 owl:onProperty {properties[0]}"
    second = f"?c2 {kind} {fillers[1]} . ?c2 owl:onProperty {properties[1]}"
    return f"{first} . {second}"


# Where an entry has no keywords, its texts are the name, ``given``, ``when`` and ``then``.
# fmt: off
EQUALITY = (
    OwlRule("eq-sym", when="?x owl:sameAs ?y", then="?y owl:sameAs ?x"),
    OwlRule("eq-trans", when="?x owl:sameAs ?y . ?y owl:sameAs ?z", then="?x owl:sameAs ?z"),
    OwlRule("eq-rep-s", when="?s owl:sameAs ?s2 . ?s ?p ?o", then="?s2 ?p ?o"),
    OwlRule("eq-rep-p", when="?p owl:sameAs ?p2 . ?s ?p ?o", then="?s ?p2 ?o"),
    OwlRule("eq-rep-o", when="?o owl:sameAs ?o2 . ?s ?p ?o", then="?s ?p ?o2"),
    OwlRule("eq-diff1", when="?m1 owl:sameAs ?m2 . ?m1 owl:differentFrom ?m2", unequal="?m1 ?m2", fault=_DIFFERENT),
    OwlRule("eq-diff1", when="?x owl:differentFrom ?x", fault="?x is different from itself"),
    OwlRule("eq-diff2", "?x a owl:AllDifferent . ?x owl:members ?list", "?m1 owl:sameAs ?m2",
            members=Members.AMONG, unequal="?m1 ?m2", fault=_DIFFERENT),
    OwlRule("eq-diff3", "?x a owl:AllDifferent . ?x owl:distinctMembers ?list", "?m1 owl:sameAs ?m2",
            members=Members.AMONG, unequal="?m1 ?m2", fault=_DIFFERENT),
)

PROPERTIES = (
    OwlRule("prp-ap", then=" . ".join(f"{name} a owl:AnnotationProperty" for name in _ANNOTATIONS.split())),
    OwlRule("prp-dom", "?p rdfs:domain ?c", "?x ?p ?y", "?x a ?c"),
    OwlRule("prp-rng", "?p rdfs:range ?c", "?x ?p ?y", "?y a ?c"),
    OwlRule("prp-fp", "?p a owl:FunctionalProperty", "?x ?p ?y1 . ?x ?p ?y2", "?y1 owl:sameAs ?y2", unequal="?y1 ?y2"),
    OwlRule("prp-ifp", "?p a owl:InverseFunctionalProperty", "?x1 ?p ?y . ?x2 ?p ?y", "?x1 owl:sameAs ?x2",
            unequal="?x1 ?x2"),
    OwlRule("prp-irp", "?p a owl:IrreflexiveProperty", "?x ?p ?x", fault="?x has itself as ?p, which is irreflexive"),
    OwlRule("prp-symp", "?p a owl:SymmetricProperty", "?x ?p ?y", "?y ?p ?x"),
    OwlRule("prp-asyp", "?p a owl:AsymmetricProperty", "?x ?p ?y . ?y ?p ?x",
            fault="?x and ?y have each other as ?p, which is asymmetric"),
    OwlRule("prp-trp", "?p a owl:TransitiveProperty", "?x ?p ?y . ?y ?p ?z", "?x ?p ?z"),
    OwlRule("prp-spo1", "?p1 rdfs:subPropertyOf ?p2", "?x ?p1 ?y", "?x ?p2 ?y"),
    OwlRule("prp-spo2", "?p owl:propertyChainAxiom ?list", "?u[i] ?m[i] ?u[i+1]", "?u[0] ?p ?u[n]",
            members=Members.ALL),
    OwlRule("prp-eqp1", "?p1 owl:equivalentProperty ?p2", "?x ?p1 ?y", "?x ?p2 ?y"),
    OwlRule("prp-eqp2", "?p1 owl:equivalentProperty ?p2", "?x ?p2 ?y", "?x ?p1 ?y"),
    OwlRule("prp-pdw", "?m1 owl:propertyDisjointWith ?m2", "?x ?m1 ?y . ?x ?m2 ?y", fault=_DISJOINT_PROPERTIES),
    OwlRule("prp-adp", "?a a owl:AllDisjointProperties . ?a owl:members ?list", "?x ?m1 ?y . ?x ?m2 ?y",
            members=Members.PAIRS, fault=_DISJOINT_PROPERTIES),
    OwlRule("prp-inv1", "?p1 owl:inverseOf ?p2", "?x ?p1 ?y", "?y ?p2 ?x"),
    OwlRule("prp-inv2", "?p1 owl:inverseOf ?p2", "?x ?p2 ?y", "?y ?p1 ?x"),
    OwlRule("prp-key", "?c owl:hasKey ?list", "?x a ?c . ?x ?m[i] ?z[i] . ?y ?m[i] ?z[i] . ?y a ?c", "?x owl:sameAs ?y",
            members=Members.ALL, unequal="?x ?y"),
    OwlRule("prp-npa1", _NEGATIVE.format("owl:targetIndividual"), "?i ?p ?v", fault=_DENIED),
    OwlRule("prp-npa2", _NEGATIVE.format("owl:targetValue"), "?i ?p ?v", fault=_DENIED),
)

CLASSES = (
    OwlRule("cls-thing", then="owl:Thing a owl:Class"),
    OwlRule("cls-nothing1", then="owl:Nothing a owl:Class"),
    OwlRule("cls-nothing2", when="?x a owl:Nothing", fault="?x belongs to owl:Nothing, the empty class"),
    OwlRule("cls-int1", "?c owl:intersectionOf ?list", "?y a ?m[i]", "?y a ?c", members=Members.ALL),
    OwlRule("cls-int2", "?c owl:intersectionOf ?list", "?y a ?c", "?y a ?m", members=Members.EACH),
    OwlRule("cls-uni", "?c owl:unionOf ?list", "?y a ?m", "?y a ?c", members=Members.EACH),
    OwlRule("cls-com", "?m1 owl:complementOf ?m2", "?x a ?m1 . ?x a ?m2", fault=_DISJOINT_CLASSES),
    OwlRule("cls-svf1", "?x owl:someValuesFrom ?y . ?x owl:onProperty ?p", "?u ?p ?v . ?v a ?y", "?u a ?x"),
    OwlRule("cls-svf2", "?x owl:someValuesFrom owl:Thing . ?x owl:onProperty ?p", "?u ?p ?v", "?u a ?x"),
    OwlRule("cls-avf", "?x owl:allValuesFrom ?y . ?x owl:onProperty ?p", "?u a ?x . ?u ?p ?v", "?v a ?y"),
    OwlRule("cls-hv1", "?x owl:hasValue ?y . ?x owl:onProperty ?p", "?u a ?x", "?u ?p ?y"),
    OwlRule("cls-hv2", "?x owl:hasValue ?y . ?x owl:onProperty ?p", "?u ?p ?y", "?u a ?x"),
    OwlRule("cls-maxc1", _MAXIMUM.format(0), "?u a ?x . ?u ?p ?y", fault=_NONE_ALLOWED),
    OwlRule("cls-maxc2", _MAXIMUM.format(1), "?u a ?x . ?u ?p ?y1 . ?u ?p ?y2", "?y1 owl:sameAs ?y2",
            unequal="?y1 ?y2"),
    OwlRule("cls-maxqc1", _QUALIFIED.format(0, "?c"), "?u a ?x . ?u ?p ?y . ?y a ?c", fault=_NONE_ALLOWED),
    OwlRule("cls-maxqc2", _QUALIFIED.format(0, "owl:Thing"), "?u a ?x . ?u ?p ?y", fault=_NONE_ALLOWED),
    OwlRule("cls-maxqc3", _QUALIFIED.format(1, "?c"), "?u a ?x . ?u ?p ?y1 . ?y1 a ?c . ?u ?p ?y2 . ?y2 a ?c",
            "?y1 owl:sameAs ?y2", unequal="?y1 ?y2"),
    OwlRule("cls-maxqc4", _QUALIFIED.format(1, "owl:Thing"), "?u a ?x . ?u ?p ?y1 . ?u ?p ?y2", "?y1 owl:sameAs ?y2",
            unequal="?y1 ?y2"),
    OwlRule("cls-oo", "?c owl:oneOf ?list", then="?m[i] a ?c", members=Members.ALL),
)

CLASS_AXIOMS = (
    OwlRule("cax-sco", "?c1 rdfs:subClassOf ?c2", "?x a ?c1", "?x a ?c2"),
    OwlRule("cax-eqc1", "?c1 owl:equivalentClass ?c2", "?x a ?c1", "?x a ?c2"),
    OwlRule("cax-eqc2", "?c1 owl:equivalentClass ?c2", "?x a ?c2", "?x a ?c1"),
    OwlRule("cax-dw", "?m1 owl:disjointWith ?m2", "?x a ?m1 . ?x a ?m2", fault=_DISJOINT_CLASSES),
    OwlRule("cax-adc", "?a a owl:AllDisjointClasses . ?a owl:members ?list", "?x a ?m1 . ?x a ?m2",
            members=Members.PAIRS, fault=_DISJOINT_CLASSES),
)

# The other three compare values, which SQL on ids cannot: see values.py.
DT_TYPE1 = OwlRule("dt-type1", then=" . ".join(f"{name} a rdfs:Datatype" for name in DATATYPES))
DT_TYPE2 = OwlRule("dt-type2")
DT_DIFF = OwlRule("dt-diff", when="?x owl:sameAs ?y1 . ?x owl:sameAs ?y2", unequal="?y1 ?y2",
                  fault="?x has the different values ?y1 and ?y2 as ?p, which allows only one")
DT_NOT_TYPE = OwlRule("dt-not-type", when="?v a ?type", fault="?v must be a value of ?type, and is not")

SCHEMA = (
    OwlRule("scm-cls", when="?c a owl:Class",
            then="?c rdfs:subClassOf ?c . ?c owl:equivalentClass ?c . ?c rdfs:subClassOf owl:Thing . "
                 "owl:Nothing rdfs:subClassOf ?c", redundant=True),
    OwlRule("scm-sco", when="?c1 rdfs:subClassOf ?c2 . ?c2 rdfs:subClassOf ?c3", then="?c1 rdfs:subClassOf ?c3",
            redundant=True),
    OwlRule("scm-eqc1", when="?c1 owl:equivalentClass ?c2", then="?c1 rdfs:subClassOf ?c2 . ?c2 rdfs:subClassOf ?c1",
            redundant=True),
    OwlRule("scm-eqc2", when="?c1 rdfs:subClassOf ?c2 . ?c2 rdfs:subClassOf ?c1", then="?c1 owl:equivalentClass ?c2",
            redundant=True),
    OwlRule("scm-op", when="?p a owl:ObjectProperty", then="?p rdfs:subPropertyOf ?p . ?p owl:equivalentProperty ?p",
            redundant=True),
    OwlRule("scm-dp", when="?p a owl:DatatypeProperty", then="?p rdfs:subPropertyOf ?p . ?p owl:equivalentProperty ?p",
            redundant=True),
    OwlRule("scm-spo", when="?p1 rdfs:subPropertyOf ?p2 . ?p2 rdfs:subPropertyOf ?p3",
            then="?p1 rdfs:subPropertyOf ?p3", redundant=True),
    OwlRule("scm-eqp1", when="?p1 owl:equivalentProperty ?p2",
            then="?p1 rdfs:subPropertyOf ?p2 . ?p2 rdfs:subPropertyOf ?p1", redundant=True),
    OwlRule("scm-eqp2", when="?p1 rdfs:subPropertyOf ?p2 . ?p2 rdfs:subPropertyOf ?p1",
            then="?p1 owl:equivalentProperty ?p2", redundant=True),
    OwlRule("scm-dom1", when="?p rdfs:domain ?c1 . ?c1 rdfs:subClassOf ?c2", then="?p rdfs:domain ?c2",
            redundant=True),
    OwlRule("scm-dom2", when="?p2 rdfs:domain ?c . ?p1 rdfs:subPropertyOf ?p2", then="?p1 rdfs:domain ?c",
            redundant=True),
    OwlRule("scm-rng1", when="?p rdfs:range ?c1 . ?c1 rdfs:subClassOf ?c2", then="?p rdfs:range ?c2", redundant=True),
    OwlRule("scm-rng2", when="?p2 rdfs:range ?c . ?p1 rdfs:subPropertyOf ?p2", then="?p1 rdfs:range ?c",
            redundant=True),
    OwlRule("scm-hv", when=_restrictions("owl:hasValue", fillers=("?i", "?i"), properties=("?p1", "?p2"))
            + " . ?p1 rdfs:subPropertyOf ?p2", then="?c1 rdfs:subClassOf ?c2"),
    OwlRule("scm-svf1", when=_restrictions("owl:someValuesFrom", fillers=("?y1", "?y2"), properties=("?p", "?p"))
            + " . ?y1 rdfs:subClassOf ?y2", then="?c1 rdfs:subClassOf ?c2"),
    OwlRule("scm-svf2", when=_restrictions("owl:someValuesFrom", fillers=("?y", "?y"), properties=("?p1", "?p2"))
            + " . ?p1 rdfs:subPropertyOf ?p2", then="?c1 rdfs:subClassOf ?c2"),
    OwlRule("scm-avf1", when=_restrictions("owl:allValuesFrom", fillers=("?y1", "?y2"), properties=("?p", "?p"))
            + " . ?y1 rdfs:subClassOf ?y2", then="?c1 rdfs:subClassOf ?c2"),
    OwlRule("scm-avf2", when=_restrictions("owl:allValuesFrom", fillers=("?y", "?y"), properties=("?p1", "?p2"))
            + " . ?p1 rdfs:subPropertyOf ?p2", then="?c2 rdfs:subClassOf ?c1"),
    OwlRule("scm-int", "?c owl:intersectionOf ?list", then="?c rdfs:subClassOf ?m[i]", members=Members.ALL,
            redundant=True),
    OwlRule("scm-uni", "?c owl:unionOf ?list", then="?m[i] rdfs:subClassOf ?c", members=Members.ALL, redundant=True),
)
# fmt: on

RULES = (*EQUALITY, *PROPERTIES, *CLASSES, *CLASS_AXIOMS, DT_TYPE1, *SCHEMA)
