"""Loads the bundled rules, by profile. A rule's id, severity and wording all come from its shape."""

import textwrap
from dataclasses import dataclass
from functools import cache

import pyoxigraph

from frsad.rdf.index import Index
from frsad.rdf.prefixes import PREFIXES, Prefixes
from frsad.rdf.terms import Term, Triple, is_blank
from frsad.runtime import bundle
from frsad.validation.criteria import PROFILES
from frsad.validation.findings import Rule, Severity


@dataclass(frozen=True, slots=True)
class RuleBook:
    shapes: Index
    by_file: dict[str, list[Rule]]

    def rules(self, profile: str | None = None) -> list[Rule]:
        """Return the profile's rules, or all rules if no profile is given."""
        files = PROFILES[profile] if profile else self.by_file
        return [rule for file in files for rule in self.by_file[file]]


def severity_of(shapes: Index, shape: Term) -> Severity:
    """Return the shape's severity. SHACL lets a shape name one of its own making, which counts as a violation."""
    severity = shapes.value(shape, "sh:severity") or shapes.value(shape, "frsadx:severity") or ""
    name = severity.removeprefix(f"<{PREFIXES['sh']}")[:-1].lower()
    return {"warning": Severity.WARNING, "info": Severity.INFO}.get(name, Severity.VIOLATION)


@cache
def rule_book() -> RuleBook:
    files: dict[str, list[Triple]] = {}
    for path in bundle.turtle_files(bundle.SHAPES):
        files[path.stem] = [(str(s), str(p), str(o)) for s, p, o, _ in pyoxigraph.parse(path=path)]
    shapes = Index(triple for triples in files.values() for triple in triples)
    with_severity = {*shapes.subjects("sh:severity"), *shapes.subjects("frsadx:severity")}
    by_file = {}
    for file, triples in files.items():
        subjects = dict.fromkeys(s for s, _, _ in triples)
        by_file[file] = [_rule(shapes, s) for s in subjects if s in with_severity and not is_blank(s)]
    return RuleBook(shapes, by_file)


def _rule(shapes: Index, shape: Term) -> Rule:
    return Rule(
        id=shape[1:-1].removeprefix(PREFIXES["rule"]),
        shape=shape,
        severity=severity_of(shapes, shape),
        message=shapes.text(shape, "sh:message") or shapes.text(shape, "frsadx:message"),
        description=shapes.text(shape, "rdfs:comment"),
        fix=shapes.text(shape, "frsadx:fix"),
        blames=tuple(shapes.objects(shape, "frsadx:blames")),
        common_cause=shapes.text(shape, "frsadx:commonCause"),
        is_shape=not shapes.objects(shape, "frsadx:severity"),
    )


def shapes_text(profile: str) -> str:
    """Return the profile's shapes as Turtle, under a comment that names the rules that SHACL cannot state."""
    from frsad.formats.syntaxes import TURTLE
    from frsad.formats.writers import graph_text

    rules = rule_book().rules(profile)
    triples = rule_book().shapes.reached_from((rule.shape for rule in rules if rule.is_shape), through_iris=True)
    # The parser labels blank nodes at random, and the output must be the same each time.
    blank_nodes = dict.fromkeys(s for s, _, _ in triples if is_blank(s))
    labels = {node: f"_:s{number}" for number, node in enumerate(blank_nodes)}
    triples = list(dict.fromkeys((labels.get(s, s), p, labels.get(o, o)) for s, p, o in triples))
    data = "the element set as it is written" if profile == "ontology" else "the output of frsad infer"
    left_out = ", ".join(rule.id for rule in rules if not rule.is_shape)
    head = f"The shapes of frsad's profile {profile}. Run them on one graph of the ontology and {data}. "
    head += f"SHACL cannot state these rules, so they are not here: {left_out}."
    comment = textwrap.fill(head, 118, initial_indent="# ", subsequent_indent="# ", break_on_hyphens=False)
    return f"{comment}\n\n{graph_text(triples, TURTLE, Prefixes().used_in(triples))}"
