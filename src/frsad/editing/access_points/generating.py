"""Runs ``access-points``: builds them, states them as nomens, and warns of what could not be built."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count

from frsad.editing.access_points.building import AccessPointBuilder
from frsad.editing.access_points.patterns import Wording
from frsad.editing.access_points.templates import Template, Templates, load_templates
from frsad.editing.changes import Change, ChangeSet
from frsad.editing.minting import nomen_iri
from frsad.editing.statements import all_statements
from frsad.editing.writer import Outcome, Writer
from frsad.inference.workspace import open_store
from frsad.messages import counted
from frsad.model.graph import Graph
from frsad.model.loaded import LoadedGraph
from frsad.model.names import Names
from frsad.model.opening import reading_of
from frsad.rdf.prefixes import Prefixes, term, terms
from frsad.rdf.terms import Literal, Term, Triple, is_blank, is_iri, is_literal
from frsad.runtime.job import Job
from frsad.runtime.monitor import Monitor

_MAX_WARNINGS = 20  # of one kind
_ENTITY_CLASSES = frozenset(terms("lrmer:E2 lrmer:E6 lrmer:E10"))  # work, agent and place


@dataclass(frozen=True, slots=True)
class Generated:
    outcome: Outcome
    made: int  # the number of new access points
    clashes: int  # the number of clashes that no qualifier resolves


def generate(job: Job, file: str | None, writer: Writer, only_added: bool) -> Generated:
    """Build and write the access points, by the templates in the file or else by the bundled ones."""
    with open_store(job) as store:
        graph = LoadedGraph(reading_of(job, store))
        prefixes = store.prefixes()
        templates = load_templates(file, prefixes)
        builder = AccessPointBuilder(graph, templates)
        access_points = _build_all(job.monitor, graph, builder, templates)
        _warn_of_problems(job.monitor, graph, builder, prefixes)

        changes = ChangeSet(all_statements(store))
        first_statements = {statement[0]: statement for statement in reversed(changes.stated)}
        for (entity, _), triples in access_points.items():
            cause = first_statements.get(entity)
            graph_name = cause[3] if cause and not only_added else ""
            changes.apply(Change(None, (*triple, graph_name), cause=cause, rule="access-point") for triple in triples)
        outcome = writer.write(store, changes, only_added)
        return Generated(outcome, made=len(access_points), clashes=len(builder.clashes))


def _build_all(
    monitor: Monitor, graph: Graph, builder: AccessPointBuilder, templates: Templates
) -> dict[tuple[Term, Term], list[Triple]]:
    """Return the triples that state each new access point, by its entity and its literal form."""
    list_cells = (f"_:c{number}" for number in count())
    access_points: dict[tuple[Term, Term], list[Triple]] = {}
    blank_entities = set()
    for name, template in templates.by_name.items():
        monitor.step(f"Building access points ({name})")
        builder.build(name)
        for entity, wording in builder.new[name].items():
            if is_blank(entity):
                blank_entities.add(entity)
                continue
            # Two templates may give one entity the same text; the first speaks for it, in an earlier run too.
            if wording.text in _texts_built_before(graph, builder, entity):
                continue
            key = (entity, _literal_form(template, wording).term)
            if key not in access_points:
                schemes = builder.schemes(template, entity)
                triples = _nomen_triples(graph, template, entity, wording, schemes=schemes, list_cells=list_cells)
                access_points[key] = list(triples)
    if blank_entities:
        entities = counted(len(blank_entities), "entity", "entities")
        monitor.warn(f"no access point can be linked to {entities} without an IRI")
    return access_points


def _warn_of_problems(monitor: Monitor, graph: LoadedGraph, builder: AccessPointBuilder, prefixes: Prefixes) -> None:
    shorten = prefixes.shorten
    several_values = [
        f"{shorten(entity)} has several values for {element}; “{text}” is used"
        for (entity, element), text in builder.chosen_values.items()
    ]
    _warn_up_to_limit(monitor, several_values, "elements have several values")

    mismatches = [
        f"{shorten(entity)} keeps the established “{established}”, where the template gives “{from_template}”"
        for entity, established, from_template in builder.mismatches
    ]
    _warn_up_to_limit(monitor, mismatches, "established access points differ from their template")

    unfitted = [
        f"no template fits {shorten(entity)}, so it has no access point" for entity in _unfitted(graph, builder)
    ]
    _warn_up_to_limit(monitor, unfitted, "entities fit no template")

    for clash in builder.clashes:
        entities = " and ".join(map(shorten, clash.entities))
        monitor.warn(f"clash: {entities} would share “{clash.text}”, so the template {clash.template} gives them none")


def _warn_up_to_limit(monitor: Monitor, warnings: Sequence[str], words_for_rest: str) -> None:
    for warning in warnings[:_MAX_WARNINGS]:
        monitor.warn(warning)
    if len(warnings) > _MAX_WARNINGS:
        monitor.warn(f"{len(warnings) - _MAX_WARNINGS:,} more {words_for_rest}")


def _texts_built_before(graph: Graph, builder: AccessPointBuilder, entity: Term) -> set[str]:
    """Return the texts of the entity's headings that a template has made."""
    return {
        name.text for name in builder.headings(entity) if name.nomen and graph.values(name.nomen, "frsadx:usesRules")
    }


def _unfitted(graph: LoadedGraph, builder: AccessPointBuilder) -> Iterator[Term]:
    """Yield the data's own works, agents and places that are left without an access point."""
    for node in graph.described:
        is_entity = is_iri(node) and graph.is_own(node) and not _ENTITY_CLASSES.isdisjoint(graph.classes(node))
        if is_entity and node not in builder.fitted and not builder.headings(node):
            yield node


def _literal_form(template: Template, wording: Wording) -> Literal:
    """Tag the text with the template's language, or else with the one that all its parts are tagged with."""
    if template.language:
        return Literal(wording.text, template.language)
    languages = {Literal.of(part).language if is_literal(part) else "" for part in wording.parts}
    return Literal(wording.text, languages.pop() if len(languages) == 1 else "")


def _nomen_triples(
    graph: Graph, template: Template, entity: Term, wording: Wording, *, schemes: list[Term], list_cells: Iterator[Term]
) -> Iterator[Triple]:
    """Yield the triples that state an access point as a nomen, with the list of its parts.

    A nomen that the entity already has, with this very text, is described further rather than doubled.
    """
    form = _literal_form(template, wording)
    names = Names(graph)
    existing = [
        nomen for nomen in graph.values(entity, "frsad:P2003") if is_iri(nomen) and names.forms(nomen) == [form]
    ]
    nomen = existing[0] if existing else nomen_iri(entity, form)
    yield entity, template.property, nomen
    yield nomen, term("rdf:type"), term("frsad:C1002")
    yield nomen, term("skosxl:literalForm"), form.term
    yield nomen, term("frsadx:usesRules"), Literal(template.rules).term
    for scheme in schemes:
        if is_iri(scheme):
            yield nomen, term("frsad:P3004"), scheme

    if nomen in wording.parts or graph.values(nomen, "frsadx:partList"):
        return
    previous = nomen
    link = term("frsadx:partList")
    for part in wording.parts:
        cell = next(list_cells)
        yield previous, link, cell
        yield cell, term("rdf:first"), part
        previous = cell
        link = term("rdf:rest")
    yield previous, link, term("rdf:nil")
