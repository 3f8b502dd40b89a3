"""Makes a rule of a user's shape, with an id, a severity and a message."""

from frsad.rdf.prefixes import Prefixes
from frsad.rdf.terms import Literal, Term, is_blank, is_iri, is_literal, split_iri
from frsad.validation.engines.shapes import SH, Shapes, is_anonymous
from frsad.validation.findings import Rule
from frsad.validation.profiles import severity_of

# For a shape without sh:message, by constraint component. {0} is the constraint's parameter.
_DEFAULT_MESSAGES = {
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
_DEFAULT_COMMON_CAUSE = "the shape seems to ask for something that this file does not usually do"
_PATH_NOTATIONS = {
    "sh:inversePath": "^{}",
    "sh:zeroOrMorePath": "{}*",
    "sh:oneOrMorePath": "{}+",
    "sh:zeroOrOnePath": "{}?",
}
_MAX_PATH_DEPTH = 20  # a faulty path may contain itself


def rule_of(shapes: Shapes, prefixes: Prefixes, shape: Term, component: str) -> Rule:
    graph = shapes.graph
    root = shapes.root(shape)
    kind = split_iri(component)[1].removesuffix("ConstraintComponent")
    parameter = "sh:sparql" if kind == "SPARQL" else f"sh:{kind[:1].lower()}{kind[1:]}"
    return Rule(
        id=parameter if is_anonymous(root) else _local_name(root),
        shape=root,
        severity=severity_of(graph, shape),
        message=graph.text(shape, "sh:message") or _default_message(shapes, prefixes, shape, kind, parameter),
        description=graph.text(root, "rdfs:comment") or graph.text(root, "sh:description"),
        fix=graph.text(shape, "frsadx:fix") or graph.text(root, "frsadx:fix"),
        blames=tuple(graph.objects(shape, "frsadx:blames")),
        common_cause=graph.text(root, "frsadx:commonCause") or _DEFAULT_COMMON_CAUSE,
    )


def _local_name(shape: Term) -> str:
    iri = shape[1:-1]
    return split_iri(iri)[1] or iri


def _default_message(shapes: Shapes, prefixes: Prefixes, shape: Term, kind: str, parameter: str) -> str:
    message = _DEFAULT_MESSAGES.get(kind, f"{{subject}}, which fails the {kind} constraint")
    path = shapes.graph.value(shape, "sh:path")
    if path:
        message = message.replace("{subject}", "{$this} has {?value} as {?path}")
        if not is_iri(path) and kind != "Closed":
            message = message.replace("{?path}", _path_text(shapes, prefixes, path))
    else:
        message = message.replace("{subject}, which", "{$this}").replace("{subject}", "this is {$this}")
    return message.replace("{0}", _arguments_text(shapes, prefixes, shape, parameter))


def _arguments_text(shapes: Shapes, prefixes: Prefixes, shape: Term, parameter: str) -> str:
    texts = []
    for argument in shapes.graph.objects(shape, parameter):
        for item in shapes.graph.items(argument) or [argument]:
            if is_literal(item):
                texts.append(Literal.of(item).text)
            elif not is_blank(item):
                texts.append(prefixes.shorten(item))
    return ", ".join(texts)


def _path_text(shapes: Shapes, prefixes: Prefixes, path: Term, depth: int = 0) -> str:
    """Return a property path in SPARQL's notation."""
    graph = shapes.graph
    if is_iri(path) or depth > _MAX_PATH_DEPTH:
        return prefixes.shorten(path)
    for predicate, notation in _PATH_NOTATIONS.items():
        if inner := graph.value(path, predicate):
            return notation.format(_path_text(shapes, prefixes, inner, depth + 1))
    alternatives = graph.value(path, "sh:alternativePath")
    separator = "|" if alternatives else "/"
    parts = (_path_text(shapes, prefixes, part, depth + 1) for part in graph.items(alternatives or path))
    return f"({separator.join(parts)})"


def rule_ids(shapes: Shapes) -> set[str]:
    """Return every id under which these shapes could report."""
    names = {_local_name(s) for s, _, _ in shapes.graph if is_iri(s)}
    parameters = {f"sh:{predicate.removeprefix(SH)[:-1]}" for predicate in shapes.graph.predicates}
    return names | parameters
