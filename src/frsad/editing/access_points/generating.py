"""Access points from end to end."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count

from frsad.editing.access_points.building import AccessPoints
from frsad.editing.access_points.patterns import Wording
from frsad.editing.access_points.templates import Template, load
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

_LISTED = 20
_ENTITIES = frozenset(terms("lrmer:E2 lrmer:E6 lrmer:E10"))


@dataclass(frozen=True, slots=True)
class Generated:
    outcome: Outcome
    made: int  # access points
    clashes: int  # that are left


def generate(job: Job, file: str | None, writer: Writer, only_added: bool) -> Generated:
    """Builds the access points by the templates in the file, or else by the bundled ones."""
    with open_store(job) as store:
        graph = LoadedGraph(reading_of(job, store))
        made, clashes = _build(job, graph, store.prefixes(), file)
        changes = ChangeSet(all_statements(store))
        first_statements = {statement[0]: statement for statement in reversed(changes.stated)}
        for (entity, _), triples in made.items():
            cause = first_statements.get(entity)
            graph_name = cause[3] if cause and not only_added else ""
            changes.apply(Change(None, (*triple, graph_name), cause, "access-point") for triple in triples)
        return Generated(writer.write(store, changes, only_added), len(made), clashes)


def _build(
    job: Job, graph: LoadedGraph, prefixes: Prefixes, file: str | None
) -> tuple[dict[tuple[Term, Term], list[Triple]], int]:
    """The statements for each entity and text, and the number of clashes."""
    templates = load(file, prefixes)
    builder, cells = AccessPoints(graph, templates), (f"_:c{number}" for number in count())
    made: dict[tuple[Term, Term], list[Triple]] = {}
    unnamed = set()
    for name, template in templates.by_name.items():
        job.monitor.step(f"Building access points ({name})")
        builder.built(name)
        for entity, phrase in builder.new[name].items():
            if is_blank(entity):
                unnamed.add(entity)
            # Two templates may give one entity the same text; the first speaks for it, in an earlier run too.
            elif phrase.text in _built_before(graph, builder, entity):
                continue
            elif (key := (entity, _form(template, phrase).term)) not in made:
                schemes = builder.schemes(template, entity)
                made[key] = list(_statements(graph, template, entity, phrase, schemes, cells))
    if unnamed:
        job.monitor.warn(
            f"no access point can be linked to {counted(len(unnamed), 'entity', 'entities')} without an IRI"
        )
    short = prefixes.shorten
    for warnings, rest in (
        (
            [
                f"{short(e)} has several values for {element}; “{text}” is used"
                for (e, element), text in builder.choices.items()
            ],
            "elements have several values",
        ),
        (
            [
                f"{short(e)} keeps the established “{own}”, where the template gives “{text}”"
                for e, own, text in builder.differences
            ],
            "established access points differ from their template",
        ),
        (
            [f"no template fits {short(e)}, so it has no access point" for e in _unfitted(graph, builder)],
            "entities fit no template",
        ),
    ):
        for warning in warnings[:_LISTED]:
            job.monitor.warn(warning)
        if len(warnings) > _LISTED:
            job.monitor.warn(f"{len(warnings) - _LISTED:,} more {rest}")
    for clash in builder.clashes:
        entities = " and ".join(map(prefixes.shorten, clash.entities))
        job.monitor.warn(f"clash: {entities} would share “{clash.text}”, so {clash.template} gives them none")
    return made, len(builder.clashes)


def _built_before(graph: Graph, builder: AccessPoints, entity: Term) -> set[str]:
    """The texts of the entity's headings that a template has made."""
    return {
        name.text for name in builder.headings(entity) if name.nomen and graph.values(name.nomen, "frsadx:usesRules")
    }


def _unfitted(graph: LoadedGraph, builder: AccessPoints) -> Iterator[Term]:
    """The own works, agents and places that are left without an access point."""
    for node in graph.described:
        is_entity = is_iri(node) and graph.is_own(node) and not _ENTITIES.isdisjoint(graph.classes(node))
        if is_entity and node not in builder.fitted and not builder.headings(node):
            yield node


def _form(template: Template, phrase: Wording) -> Literal:
    """In the template's language, or else in the one that all its parts are tagged with."""
    languages = {Literal.of(part).language if is_literal(part) else "" for part in phrase.parts}
    return Literal(phrase.text, template.language or (languages.pop() if len(languages) == 1 else ""))


def _statements(
    graph: Graph, template: Template, entity: Term, phrase: Wording, schemes: list[Term], cells: Iterator[Term]
) -> Iterator[Triple]:
    """A nomen that the entity already has, with this very text, is described further rather than doubled."""
    form, forms = _form(template, phrase), Names(graph).forms
    existing = (nomen for nomen in graph.values(entity, "frsad:P2003") if is_iri(nomen) and forms(nomen) == [form])
    nomen = next(existing, nomen_iri(entity, form))
    yield entity, template.property, nomen
    yield nomen, term("rdf:type"), term("frsad:C1002")
    yield nomen, term("skosxl:literalForm"), form.term
    yield nomen, term("frsadx:usesRules"), Literal(template.rules).term
    yield from ((nomen, term("frsad:P3004"), scheme) for scheme in schemes if is_iri(scheme))
    if nomen not in phrase.parts and not graph.values(nomen, "frsadx:partList"):
        holder, link = nomen, term("frsadx:partList")
        for part, cell in zip(phrase.parts, cells, strict=False):
            yield from ((holder, link, cell), (cell, term("rdf:first"), part))
            holder, link = cell, term("rdf:rest")
        yield holder, link, term("rdf:nil")
