"""The bundled rules, by profile. A rule's id, severity and wording all come from its shape."""

from dataclasses import dataclass
from functools import cache
from typing import Literal, TypeAlias

import pyoxigraph

from frsad.rdf.index import Index
from frsad.rdf.prefixes import PREFIXES
from frsad.rdf.terms import Term, Triple, is_blank
from frsad.runtime import bundle
from frsad.validation.findings import Rule, Severity

Profile: TypeAlias = Literal["frsad", "rda", "ontology"]

_MODEL = ("general", "subjects", "nomens", "labels", "hierarchy", "mappings", "documentation", "resources")
PROFILES: dict[Profile, tuple[str, ...]] = {
    "frsad": _MODEL,
    "rda": (*_MODEL, "rda"),
    "ontology": ("general", "ontology"),
}


@dataclass(frozen=True, slots=True)
class RuleBook:
    shapes: Index
    by_file: dict[str, list[Rule]]

    def rules(self, profile: Profile | None = None) -> list[Rule]:
        return [rule for file in (PROFILES[profile] if profile else self.by_file) for rule in self.by_file[file]]


def severity_of(shapes: Index, shape: Term) -> Severity:
    """SHACL lets a shape name a severity of its own making; that counts as a violation."""
    name = (shapes.value(shape, "sh:severity") or "").removeprefix(f"<{PREFIXES['sh']}")[:-1].lower()
    return {"warning": Severity.WARNING, "info": Severity.INFO}.get(name, Severity.VIOLATION)


@cache
def rule_book() -> RuleBook:
    files: dict[str, list[Triple]] = {
        path.stem: [(str(s), str(p), str(o)) for s, p, o, _ in pyoxigraph.parse(path=path)]
        for path in bundle.turtle_files(bundle.SHAPES)
    }
    shapes = Index(triple for triples in files.values() for triple in triples)
    graded = set(shapes.subjects("sh:severity"))
    return RuleBook(
        shapes,
        {
            file: [_rule(shapes, s) for s in dict.fromkeys(s for s, _, _ in triples) if s in graded and not is_blank(s)]
            for file, triples in files.items()
        },
    )


def _rule(shapes: Index, shape: Term) -> Rule:
    return Rule(
        id=shape[1:-1].removeprefix(PREFIXES["rule"]),
        shape=shape,
        severity=severity_of(shapes, shape),
        message=shapes.text(shape, "sh:message"),
        description=shapes.text(shape, "rdfs:comment"),
        fix=shapes.text(shape, "frsadx:fix"),
        blames=tuple(shapes.objects(shape, "frsadx:blames")),
    )
