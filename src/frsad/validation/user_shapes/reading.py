"""Reads users' shapes, and speaks up about what no engine would check."""

import difflib
from collections.abc import Sequence
from pathlib import Path

from frsad.errors import InputError
from frsad.formats.reader import read
from frsad.inference import imports
from frsad.rdf.documents import Document, Input
from frsad.rdf.index import Index
from frsad.rdf.prefixes import Prefixes
from frsad.rdf.terms import Term, Triple, is_blank
from frsad.runtime import guard
from frsad.runtime.job import Job
from frsad.runtime.monitor import Monitor
from frsad.validation.engines.shapes import SH, Shapes
from frsad.validation.user_shapes import soundness

_CORE = """
    alternativePath and class closed datatype deactivated defaultValue description disjoint equals flags group hasValue
    ignoredProperties in inversePath languageIn lessThan lessThanOrEquals maxCount maxExclusive maxInclusive maxLength
    message minCount minExclusive minInclusive minLength name node nodeKind not oneOrMorePath or order path pattern
    property qualifiedMaxCount qualifiedMinCount qualifiedValueShape qualifiedValueShapesDisjoint severity targetClass
    targetNode targetObjectsOf targetSubjectsOf uniqueLang xone zeroOrMorePath zeroOrOnePath declare namespace prefix
    prefixes select sparql ask labelTemplate nodeValidator optional parameter propertyValidator validator
    conforms detail focusNode result resultMessage resultPath resultSeverity shapesGraph sourceConstraint
    sourceConstraintComponent sourceShape suggestedShapesGraph value
"""
# SHACL Advanced Features.
_ADVANCED = """
    annotationProperty annotationValue annotationVarName condition construct expression filterShape intersection nodes
    object predicate resultAnnotation returnType rule subject target union
"""
_KNOWN = {f"{SH}{name}>" for name in (_CORE + _ADVANCED).split()}


def load(files: Sequence[Input], scratch: Path, job: Job) -> tuple[Shapes, Prefixes]:
    """The files with all that they import, as one shapes graph."""
    triples: list[Triple] = []
    declared: dict[str, str] = {}
    origins: dict[tuple[Term, Term | None], tuple[Document, int]] = {}
    once = {file if callable(file) else guard.identity(file) or file: file for file in files}
    documents = [read(file, scratch, job.read_options, job.monitor) for file in once.values()]
    documents += imports.follow(documents, job, scratch)
    for number, document in enumerate(documents):
        declared.update(document.prefixes)
        for ordinal, triple in enumerate(_checked(document, f"_:s{number}n", job.monitor)):
            triples.append(triple)
            origins.setdefault((triple[0], None), (document, ordinal))
            origins[triple[:2]] = document, ordinal
    warnings = set()
    for subject, predicate, fault in soundness.faults(Index(triples)):
        document, ordinal = origins.get((subject, predicate)) or origins.get((subject, None)) or (documents[0], 0)
        warnings.add(f"{document.place(ordinal)}: {fault}")
    for warning in sorted(warnings):
        job.monitor.warn(warning)
    shapes = Shapes(triples)
    if not shapes.targeted:
        names = ", ".join(document.name for document in documents)
        job.monitor.warn(f"{names}: no shape has a target, so these shapes check nothing")
    return shapes, Prefixes(declared)


def _checked(document: Document, label: str, monitor: Monitor) -> list[Triple]:
    """The triples with repeatable blank node labels. An engine would pass over a term it does not know in silence."""
    labels: dict[Term, Term] = {}
    triples = []
    for ordinal, (subject, predicate, value) in enumerate(document.triples()):
        if predicate.startswith(SH) and predicate not in _KNOWN:
            name = predicate.removeprefix(SH)[:-1]
            place = document.place(ordinal)
            if name.startswith("js") or name == "entailment":
                hint = "SHACL Core, SPARQL and Advanced Features are run; --shapes-inference chooses the entailments"
                raise InputError(document.name, f"sh:{name} is not supported", line=place.line, hint=hint)
            near = difflib.get_close_matches(name, (_CORE + _ADVANCED).split(), 1, 0.75)
            advice = f"; did you mean sh:{near[0]}?" if near else ""
            monitor.warn(f"{place}: sh:{name} is not a SHACL 1.0 term, so it checks nothing{advice}")
        s, o = (labels.setdefault(n, f"{label}{len(labels)}") if is_blank(n) else n for n in (subject, value))
        triples.append((s, predicate, o))
    return triples
