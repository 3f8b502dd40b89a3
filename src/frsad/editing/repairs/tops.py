"""Repairs to a scheme's top concepts."""

from collections.abc import Iterator

from frsad.editing.changes import Change
from frsad.editing.repairs.context import Context, NeedsJudgement
from frsad.model.answers.links import PARENT
from frsad.model.answers.resources import Kind, own
from frsad.model.answers.schemes import MEMBERSHIP
from frsad.model.answers.status import RETIRED, SUCCESSOR
from frsad.rdf.algorithms import adjacency
from frsad.rdf.prefixes import terms
from frsad.rdf.terms import Term, is_blank
from frsad.validation.findings import Result

_TOP_OF, _HAS_TOP, _IN_SCHEME = terms("skos:topConceptOf skos:hasTopConcept skos:inScheme")


def top_concept_with_parent(context: Context, finding: Result) -> Iterator[Change]:
    """Take a concept off the scheme's top concepts, and keep it in the scheme."""
    node = finding.focus or ""
    scheme = str((finding.details or {})["scheme"])
    is_member = any(
        predicate == _IN_SCHEME and value == scheme for _, predicate, value, _ in context.statements.of(node)
    )
    for statement in context.statements.between(node, "skos:topConceptOf", scheme):
        if not is_member:
            yield Change(None, (node, _IN_SCHEME, scheme, statement[3]), cause=statement)
        yield from context.removing(statement)


def missing_top_concept(context: Context, finding: Result) -> Iterator[Change]:
    """State the top concepts of a scheme that names none. Its concepts without a parent are its tops already."""
    scheme = finding.focus or ""
    roots = context.shared(_roots).get(scheme)
    if not roots:
        raise NeedsJudgement(context.statements.of(scheme)[0], "every concept in use has a parent")
    context.statements.load(roots)
    for node in roots:
        yield from _state_top_concept(context, node, scheme)


def _roots(context: Context) -> dict[Term, list[Term]]:
    """Map each scheme without tops to its concepts in use that have no parent in it."""
    reading = context.reading
    return adjacency(
        context.rows(f"""
            WITH member AS MATERIALIZED (
                SELECT DISTINCT s, scheme FROM {reading[MEMBERSHIP]}
                WHERE {context.among("scheme", context.focus_nodes("missing-top-concept"))}
            )
            SELECT scheme, s FROM member SEMI JOIN {own(reading, Kind.CONCEPT)} USING (s)
            ANTI JOIN {reading[RETIRED]} USING (s)
            ANTI JOIN (SELECT step.s, scheme FROM {reading[PARENT]} step JOIN member ON member.s = step.o)
            USING (s, scheme)
        """)
    )


def make_top_concept(context: Context, finding: Result) -> Iterator[Change]:
    """Make a concept that has no parent a top concept of each of its schemes."""
    node = finding.focus or ""
    schemes = context.shared(_schemes_of_loose_concepts).get(node)
    if not schemes:
        raise NeedsJudgement(context.statements.of(node)[0], "the concept is in no scheme")
    for scheme in schemes:
        yield from _state_top_concept(context, node, scheme)


def _schemes_of_loose_concepts(context: Context) -> dict[Term, list[Term]]:
    return context.schemes_of(context.focus_nodes("unreachable-concept", "orphan-concept"))


def _successors_of_lower_terms(context: Context) -> set[Term]:
    reading = context.reading
    sql = f"SELECT o FROM {reading[SUCCESSOR]} WHERE s IN (SELECT s FROM {reading[PARENT]})"
    return {node for (node,) in context.rows(sql)}


def _top_concept_properties(context: Context) -> list[Term]:
    """Return the properties by which the file states top concepts, or both if it has none."""
    both = [_TOP_OF, _HAS_TOP]
    used = [predicate for predicate in both if context.uses_predicate(predicate)]
    return used or both


def _state_top_concept(context: Context, node: Term, scheme: Term) -> Iterator[Change]:
    first = context.statements.of(node)[0]
    if node in context.shared(_successors_of_lower_terms):
        raise NeedsJudgement(first, "it replaces a term that has a parent, and may belong there")
    if is_blank(scheme):
        raise NeedsJudgement(first, "its scheme has no IRI")
    properties = context.shared(_top_concept_properties)
    can_be_listed = bool(context.statements.of(scheme)) and not is_blank(node)
    if _TOP_OF in properties or not can_be_listed:
        yield Change(None, (node, _TOP_OF, scheme, first[3]), cause=first)
    if _HAS_TOP in properties and can_be_listed:
        yield Change(None, (scheme, _HAS_TOP, node, first[3]), cause=first)
