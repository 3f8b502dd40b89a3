"""The bundled ontology as a program for Nemo, under OWL 2 RL.

It has a relation for each class and property and a rule for each axiom, which Nemo runs faster than rules over one
table of triples. It has only those that the data's own classes and properties lead to. This shares no code with frsad.
"""

from collections import defaultdict
from pathlib import Path

import pyoxigraph

ONTOLOGY = sorted((Path(__file__).resolve().parent.parent / "ontology").glob("*.ttl"))
TYPE = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>"
# For each kind of axiom (s, o), its rules as a conclusion and then the premises.
_RULES = {
    "subClassOf": ["o x, s x"],
    "equivalentClass": ["o x, s x", "s x, o x"],
    "subPropertyOf": ["o xy, s xy"],
    "equivalentProperty": ["o xy, s xy", "s xy, o xy"],
    "inverseOf": ["o yx, s xy", "s yx, o xy"],
    "domain": ["o x, s xy"],
    "range": ["o y, s xy"],
    "SymmetricProperty": ["s yx, s xy"],
    "TransitiveProperty": ["s xz, s xy, s yz"],
    "propertyChainAxiom": ["s xz, first xy, second yz"],
}


def _rules():
    """Each as a list of (term, variables)."""
    triples = [tuple(map(str, quad.triple)) for file in ONTOLOGY for quad in pyoxigraph.parse(path=file)]
    cells = defaultdict(dict)
    for s, p, o in triples:
        cells[s][p.partition("#")[2][:-1]] = o
    for s, p, o in triples:
        terms = {"s": s, "o": o, "first": cells[o].get("first"), "second": cells[cells[o].get("rest")].get("first")}
        for rule in _RULES.get((o if p == TYPE else p).partition("#")[2][:-1], ()):
            yield [(terms[name], variables) for name, variables in map(str.split, rule.split(", "))]


def program(file, predicates, classes):
    """The text, and the relation of each (term, arity)."""
    names = {key: f"r{n}" for n, key in enumerate([*((p, 2) for p in predicates), *((c, 1) for c in classes)])}
    lines = [f'@import stated :- turtle {{ resource = "{file}" }} .']
    lines += (f"{names[p, 2]}(?x, ?y) :- stated(?x, {p}, ?y) ." for p in predicates)
    lines += (f"{names[c, 1]}(?x) :- stated(?x, {TYPE}, {c}) ." for c in classes)
    waiting = list(_rules())
    while ready := [rule for rule in waiting if all((term, len(variables)) in names for term, variables in rule[1:])]:
        waiting = [rule for rule in waiting if rule not in ready]
        for rule in ready:
            head, *body = (
                f"{names.setdefault((term, len(variables)), f'r{len(names)}')}(?{', ?'.join(variables)})"
                for term, variables in rule
            )
            lines.append(f"{head} :- {', '.join(body)} .")
    return "\n".join(lines), names


def reasoned(file, sample=20_000):
    """The engine and its relations. The file's first statements must show all the classes and properties it uses."""
    import nmo_python

    first = [tuple(map(str, quad.triple)) for _, quad in zip(range(sample), pyoxigraph.parse(path=file), strict=False)]
    predicates, classes = {p for _, p, _ in first} - {TYPE}, {o for _, p, o in first if p == TYPE}
    text, names = program(Path(file).resolve(), sorted(predicates), sorted(classes))
    engine = nmo_python.NemoEngine(nmo_python.load_string(text))
    engine.reason()
    return engine, names
