"""Reads users' shapes, and warns about whatever in them no engine would check."""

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
from frsad.validation.user_shapes import wellformedness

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
_KNOWN_NAMES = (_CORE + _ADVANCED).split()
_KNOWN = {f"{SH}{name}>" for name in _KNOWN_NAMES}


def load(files: Sequence[Input], scratch: Path, job: Job) -> tuple[Shapes, Prefixes]:
    """Read the files and all that they import as one shapes graph. Return it with the prefixes that they declare."""
    documents = [read(file, scratch, job.read_options, job.monitor) for file in _without_repeats(files)]
    documents += imports.follow(documents, job, scratch)

    triples: list[Triple] = []
    declared: dict[str, str] = {}
    # Where each subject has each predicate. The predicate None gives the subject's first statement.
    origins: dict[tuple[Term, Term | None], tuple[Document, int]] = {}
    for number, document in enumerate(documents):
        declared.update(document.prefixes)
        for ordinal, triple in enumerate(_read_triples(document, f"_:s{number}n", job.monitor)):
            triples.append(triple)
            subject, predicate, _ = triple
            origins.setdefault((subject, None), (document, ordinal))
            origins[subject, predicate] = document, ordinal

    warnings = set()
    for fault in wellformedness.faults(Index(triples)):
        first_statement = origins.get((fault.shape, None), (documents[0], 0))
        document, ordinal = origins.get((fault.shape, fault.predicate), first_statement)
        warnings.add(f"{document.place(ordinal)}: {fault.message}")
    for warning in sorted(warnings):
        job.monitor.warn(warning)

    shapes = Shapes(triples)
    if not shapes.targeted:
        names = ", ".join(document.name for document in documents)
        job.monitor.warn(f"{names}: no shape has a target, so these shapes check nothing")
    return shapes, Prefixes(declared)


def _without_repeats(files: Sequence[Input]) -> list[Input]:
    """Return each file once, even if it is given under several names."""
    by_identity: dict[object, Input] = {}
    for file in files:
        identity = None if callable(file) else guard.identity(file)
        by_identity[identity or file] = file
    return list(by_identity.values())


def _read_triples(document: Document, blank_prefix: str, monitor: Monitor) -> list[Triple]:
    """Return the document's triples, with blank node labels that are the same in every run."""
    labels: dict[Term, Term] = {}

    def relabel(node: Term) -> Term:
        return labels.setdefault(node, f"{blank_prefix}{len(labels)}") if is_blank(node) else node

    triples = []
    for ordinal, (subject, predicate, value) in enumerate(document.triples()):
        if predicate.startswith(SH) and predicate not in _KNOWN:
            _report_unknown_term(predicate, document, ordinal, monitor)
        triples.append((relabel(subject), predicate, relabel(value)))
    return triples


def _report_unknown_term(predicate: Term, document: Document, ordinal: int, monitor: Monitor) -> None:
    """Refuse an unsupported SHACL feature, or warn of a misspelt term. An engine would skip both in silence."""
    name = predicate.removeprefix(SH)[:-1]
    place = document.place(ordinal)
    if name.startswith("js") or name == "entailment":
        hint = "SHACL Core, SPARQL and Advanced Features are run; --shapes-inference chooses the entailments"
        raise InputError(document.name, f"sh:{name} is not supported", line=place.line, hint=hint)
    similar = difflib.get_close_matches(name, _KNOWN_NAMES, n=1, cutoff=0.75)
    advice = f"; did you mean sh:{similar[0]}?" if similar else ""
    monitor.warn(f"{place}: sh:{name} is not a SHACL 1.0 term, so it checks nothing{advice}")
