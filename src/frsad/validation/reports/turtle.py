"""Renders the report as a standard ``sh:ValidationReport``."""

from collections.abc import Iterator
from itertools import count

from frsad.formats.syntaxes import TURTLE
from frsad.formats.writers import graph_text
from frsad.rdf.prefixes import PREFIXES, Prefixes, term
from frsad.rdf.terms import XSD, Literal, Term, Triple
from frsad.validation.engines.shapes import deskolemize, is_anonymous
from frsad.validation.findings import LocatedFinding, Rule, Verdict

_REPORT = "_:report"


def pieces(report: Verdict) -> Iterator[str]:
    """Yield the report as Turtle. If it is too large to hold in memory, each triple gets a line of its own."""
    if all(isinstance(group.findings, list) for group in report.groups):
        triples = list(_triples(report))
        yield graph_text(triples, TURTLE, Prefixes(report.prefixes).used_in(triples))
    else:
        yield from (" ".join(triple) + " .\n" for triple in _triples(report))


def _triples(report: Verdict) -> Iterator[Triple]:
    yield _REPORT, term("rdf:type"), term("sh:ValidationReport")
    # SHACL §3.6.1.1: a result of any severity means that the graph does not conform.
    yield _REPORT, term("sh:conforms"), Literal("false" if report.groups else "true", datatype=XSD + "boolean").term
    numbers = count()
    for group in report.groups:
        for finding in group.findings:
            node = f"_:r{next(numbers)}"
            yield _REPORT, term("sh:result"), node
            yield from _result(node, group.rule, finding)
    yield from report.paths


def _result(node: Term, rule: Rule, finding: LocatedFinding) -> Iterator[Triple]:
    shape = rule.shape if not finding.shape or is_anonymous(finding.shape) else finding.shape
    fields = {
        "rdf:type": term("sh:ValidationResult"),
        "sh:resultSeverity": term(f"sh:{finding.severity.title()}"),
        "sh:focusNode": finding.focus or "_:input",
        "sh:resultPath": finding.path,
        "sh:value": finding.value,
        "sh:resultMessage": Literal(finding.message).term,
        "sh:sourceShape": deskolemize(shape),
        "sh:sourceConstraintComponent": f"<{finding.component or PREFIXES['frsadx'] + 'StoreQueryComponent'}>",
        "dcterms:source": Literal(finding.place).term,
    }
    return ((node, term(name), value) for name, value in fields.items() if value)
