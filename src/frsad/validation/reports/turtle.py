"""The report as a standard ``sh:ValidationReport``."""

from collections.abc import Iterator

from frsad.formats.syntaxes import TURTLE
from frsad.formats.writers import graph_text
from frsad.rdf.prefixes import PREFIXES, Prefixes, term
from frsad.rdf.terms import XSD, Literal, Term, Triple
from frsad.validation.engines.shapes import is_anonymous, unnamed
from frsad.validation.findings import LocatedFinding, Rule, Verdict

_REPORT = "_:report"


def render(report: Verdict) -> str:
    results = [(group.rule, finding) for group in report.groups for finding in group.findings]
    # SHACL §3.6.1.1: a result of any severity means that the graph does not conform.
    conforms = Literal("false" if results else "true", datatype=XSD + "boolean").term
    triples = [(_REPORT, term("rdf:type"), term("sh:ValidationReport")), (_REPORT, term("sh:conforms"), conforms)]
    triples += [(_REPORT, term("sh:result"), f"_:r{number}") for number in range(len(results))]
    triples += [triple for number, result in enumerate(results) for triple in _result(f"_:r{number}", *result)]
    triples += report.paths
    return graph_text(triples, TURTLE, Prefixes(report.prefixes).used_in(triples))


def _result(node: Term, rule: Rule, finding: LocatedFinding) -> Iterator[Triple]:
    shape = rule.shape if not finding.shape or is_anonymous(finding.shape) else finding.shape
    fields = {
        "rdf:type": term("sh:ValidationResult"),
        "sh:resultSeverity": term(f"sh:{finding.severity.title()}"),
        "sh:focusNode": finding.focus or "_:input",
        "sh:resultPath": finding.path,
        "sh:value": finding.value,
        "sh:resultMessage": Literal(finding.message).term,
        "sh:sourceShape": unnamed(shape),
        "sh:sourceConstraintComponent": f"<{finding.component or PREFIXES['frsadx'] + 'StoreQueryComponent'}>",
        "dcterms:source": Literal(finding.place).term,
    }
    return ((node, term(name), value) for name, value in fields.items() if value)
