"""The rule that a user's shape stands for: its id, its severity and its message."""

from frsad.rdf.prefixes import Prefixes
from frsad.rdf.terms import Literal, Term, is_blank, is_iri, is_literal, split_iri
from frsad.validation.engines.shapes import SH, Shapes, is_anonymous
from frsad.validation.findings import Rule
from frsad.validation.profiles import severity_of

# For a shape without sh:message, by constraint component. {0} is the constraint's parameter.
_WORDING = {
    "Class": "{subject}, which is not a {0}",
    "Datatype": "{subject}, which is not a valid {0}",
    "NodeKind": "{subject}, which is not of the kind {0}",
    "MinCount": "{$this} needs at least {0} of {?path}",
    "MaxCount": "{$this} may have at most {0} of {?path}",
    "MinExclusive": "{subject}, which is not above {0}",
    "MinInclusive": "{subject}, which is not at least {0}",
    "MaxExclusive": "{subject}, which is not below {0}",
    "MaxInclusive": "{subject}, which is not at most {0}",
    "MinLength": "{subject}, which has fewer than {0} characters",
    "MaxLength": "{subject}, which has more than {0} characters",
    "Pattern": "{subject}, which does not match {0}",
    "LanguageIn": "{subject}, which is in none of the languages {0}",
    "UniqueLang": "{$this} has more than one {?path} in a language",
    "Equals": "{$this} has {?value} as only one of {?path} and {0}",
    "Disjoint": "{subject}, and as {0} too",
    "LessThan": "{subject}, which is not less than its {0}",
    "LessThanOrEquals": "{subject}, which is more than its {0}",
    "Not": "{subject}, which fits a shape that it must not",
    "And": "{subject}, which does not fit all of the required shapes",
    "Or": "{subject}, which fits none of the allowed shapes",
    "Xone": "{subject}, which does not fit exactly one of the allowed shapes",
    "Node": "{subject}, which does not fit the required shape",
    "QualifiedMinCount": "{$this} needs at least {0} of {?path} that fit the required shape",
    "QualifiedMaxCount": "{$this} may have at most {0} of {?path} that fit the shape",
    "Closed": "{$this} has {?path}, which its closed shape does not allow",
    "HasValue": "{$this} lacks the required value {0}",
    "In": "{subject}, which is not one of {0}",
}


def rule_of(shapes: Shapes, prefixes: Prefixes, shape: Term, component: str) -> Rule:
    graph, root = shapes.graph, shapes.root(shape)
    kind = split_iri(component)[1].removesuffix("ConstraintComponent")
    parameter = "sh:sparql" if kind == "SPARQL" else f"sh:{kind[:1].lower()}{kind[1:]}"
    return Rule(
        id=parameter if is_anonymous(root) else split_iri(root[1:-1])[1] or root[1:-1],
        shape=root,
        severity=severity_of(graph, shape),
        message=graph.text(shape, "sh:message") or _default_message(shapes, prefixes, shape, kind, parameter),
        description=graph.text(root, "rdfs:comment") or graph.text(root, "sh:description"),
        fix=graph.text(shape, "frsadx:fix") or graph.text(root, "frsadx:fix"),
        blames=tuple(graph.objects(shape, "frsadx:blames")),
        common_cause=graph.text(root, "frsadx:commonCause")
        or "the shape seems to ask for what the file does not do as a rule",
    )


def _default_message(shapes: Shapes, prefixes: Prefixes, shape: Term, kind: str, parameter: str) -> str:
    graph = shapes.graph
    values = [item for value in graph.objects(shape, parameter) for item in graph.items(value) or [value]]
    shown = (Literal.of(v).text if is_literal(v) else prefixes.shorten(v) for v in values if not is_blank(v))
    subject = "{$this} has {?value} as {?path}" if graph.value(shape, "sh:path") else "this is {$this}"
    wording = _WORDING.get(kind, f"{{subject}}, which fails the {kind} constraint")
    wording = wording.replace("{subject}", subject).replace("this is {$this}, which", "{$this}")
    path = graph.value(shape, "sh:path")
    if path and not is_iri(path) and kind != "Closed":
        wording = wording.replace("{?path}", path_text(shapes, prefixes, path))
    return wording.replace("{0}", ", ".join(shown))


def path_text(shapes: Shapes, prefixes: Prefixes, path: Term, depth: int = 0) -> str:
    """A property path in SPARQL's notation."""
    graph = shapes.graph
    if is_iri(path) or depth > 20:
        return prefixes.shorten(path)
    for name, form in (("inverse", "^{}"), ("zeroOrMore", "{}*"), ("oneOrMore", "{}+"), ("zeroOrOne", "{}?")):
        if inner := graph.value(path, f"sh:{name}Path"):
            return form.format(path_text(shapes, prefixes, inner, depth + 1))
    options = graph.value(path, "sh:alternativePath")
    parts = (path_text(shapes, prefixes, part, depth + 1) for part in graph.items(options or path))
    return f"({('|' if options else '/').join(parts)})"


def rule_ids(shapes: Shapes) -> set[str]:
    """Every id under which these shapes could report."""
    named = {split_iri(s[1:-1])[1] or s[1:-1] for s, _, _ in shapes.graph if is_iri(s)}
    return named | {f"sh:{predicate.removeprefix(SH)[:-1]}" for predicate in shapes.graph.predicates}
