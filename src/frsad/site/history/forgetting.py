"""Keeps out of a site's history what its publisher has taken back."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from frsad.editing.releases.changes import Difference, Edit, Event, Value
from frsad.editing.releases.release import Release, tidied
from frsad.errors import FrsadError
from frsad.model.loaded import LoadedGraph
from frsad.rdf.prefixes import Prefixes
from frsad.rdf.terms import Term, bare
from frsad.site.history.record import History, fingerprint

_WITHDRAWN = Value("…")


def without_withdrawn(differences: Iterable[Difference], current: Release) -> list[Difference]:
    """Blank each edited value that the data no longer has. It may have been wrong, or private."""
    kept = []
    for difference in differences:
        node = difference.subject.term
        if difference.event is not Event.CHANGED:
            kept.append(difference)
        elif node and current.graph.outgoing(node):
            published = {key for _, _, key in current.implied(node)}
            kept.append(replace(difference, edits=[_blanked(edit, published) for edit in difference.edits]))
    return kept


def _blanked(edit: Edit, published: set[Term]) -> Edit:
    added = [value if tidied(value.term) in published else _WITHDRAWN for value in edit.added]
    nomen = edit.nomen if not edit.nomen or tidied(edit.nomen.term) in published else _WITHDRAWN
    return replace(edit, nomen=nomen, removed=[_WITHDRAWN][: len(edit.removed)], added=list(dict.fromkeys(added)))


def forget(history: History, names: Iterable[str], graph: LoadedGraph, prefixes: Prefixes) -> None:
    """Erase terms with their nomens and their former IRIs. A fingerprint of each stays, so that none comes back."""
    forgotten = {*history.forgotten, *(fingerprint(_named(history, name, graph, prefixes)) for name in names)}
    if not forgotten:
        return
    while found := [
        node
        for node, gone in history.gone.items()
        if fingerprint(node) in forgotten or (gone.leads_to and fingerprint(gone.leads_to) in forgotten)
    ]:
        for node in found:
            forgotten.add(fingerprint(node))
            del history.gone[node]
    history.forgotten = sorted(forgotten)

    def is_kept(node: Term) -> bool:
        return fingerprint(node) not in forgotten

    for node, gone in history.gone.items():
        history.gone[node] = replace(gone, successors=list(filter(is_kept, gone.successors)))
    history.former_stems = {path: node for path, node in history.former_stems.items() if is_kept(node)}
    history.former_aliases = {path: node for path, node in history.former_aliases.items() if is_kept(node)}
    history.releases = [
        replace(release, differences=without_forgotten(history, release.differences)) for release in history.releases
    ]


def _named(history: History, name: str, graph: LoadedGraph, prefixes: Prefixes) -> Term:
    """Return the gone term that an IRI or a CURIE means."""
    prefix, colon, local = name.partition(":")
    is_curie = colon and prefix in prefixes.namespaces and not local.startswith("//")
    node = f"<{prefixes.namespaces[prefix]}{local}>" if is_curie else f"<{name}>"
    if graph.outgoing(node):
        raise FrsadError(f"--forget {name}: the input still describes this term\nhint: delete it there first")
    if node in history.gone or fingerprint(node) in history.forgotten:
        return node
    namesakes = [other for other, gone in history.gone.items() if name in gone.labels.values()]
    hint = f"; did you mean {' or '.join(map(bare, namesakes))}?" if namesakes else ""
    raise FrsadError(f"--forget {name}: this is not the IRI of a term that the site had and the input lacks{hint}")


def without_forgotten(history: History, differences: Sequence[Difference]) -> list[Difference]:
    if not history.forgotten:
        return list(differences)
    forgotten = set(history.forgotten)

    def kept(values: Iterable[Value]) -> list[Value]:
        return [_WITHDRAWN if fingerprint(value.term) in forgotten else value for value in values]

    return [
        replace(
            difference,
            before=kept(difference.before),
            after=kept(difference.after),
            edits=[replace(edit, removed=kept(edit.removed), added=kept(edit.added)) for edit in difference.edits],
        )
        for difference in differences
        if forgotten.isdisjoint(map(fingerprint, (difference.subject.term, difference.former_iri)))
    ]
