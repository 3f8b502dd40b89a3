"""Compares two releases."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from pathlib import Path

from frsad.editing.releases.changes import Comparison, Difference, Event
from frsad.editing.releases.edits import Edits
from frsad.editing.releases.events import Events
from frsad.editing.releases.release import Release
from frsad.errors import FrsadError
from frsad.model.loaded import LoadedGraph
from frsad.model.opening import loaded_graph
from frsad.rdf import relative_iris
from frsad.rdf.documents import Input
from frsad.rdf.prefixes import Prefixes
from frsad.rdf.terms import Term
from frsad.runtime.job import Job


def diff(
    job: Job, old: Input, new: Input, *, language: str, ignore: Iterable[str], lists_all: bool
) -> tuple[Comparison, Prefixes]:
    """Read and compare two releases. Return their differences, and the prefixes of both."""
    job = replace(job, files=[new])
    old_graph, old_prefixes = load_release(job, [old])
    new_graph, new_prefixes = loaded_graph(job)
    prefixes = Prefixes({**old_prefixes.namespaces, **new_prefixes.namespaces})
    ignored = {_property(name, prefixes) for name in ignore}
    job.monitor.step("Comparing")
    releases = (Release(graph, prefixes, language) for graph in (old_graph, new_graph))
    return compare(*releases, ignored=ignored, lists_all=lists_all), prefixes


def _property(name: str, prefixes: Prefixes) -> Term:
    prefix, colon, local = name.strip("<>").partition(":")
    if colon and prefix in prefixes.namespaces and not local.startswith("//"):
        return f"<{prefixes.namespaces[prefix]}{local}>"
    if not local.startswith("//") and prefix != "urn":
        raise FrsadError(f"--ignore {name}: write a CURIE with a known prefix, such as skos:editorialNote, or an IRI")
    return f"<{name.strip('<>')}>"


def load_release(job: Job, files: Iterable[Input]) -> tuple[LoadedGraph, Prefixes]:
    """Load an earlier release of the job's input. Its relative IRIs resolve as those of the input do."""
    first_input = job.files[0]
    base = job.read_options.base or None
    if base is None and not callable(first_input):
        base = relative_iris.base_for(Path(first_input).name)
    return loaded_graph(replace(job, files=list(files), read_options=replace(job.read_options, base=base)))


def compare(old: Release, new: Release, *, ignored: Collection[Term] = (), lists_all: bool = False) -> Comparison:
    edits = Edits(old, new, ignored, lists_all=lists_all)
    events = list(Event)

    def sort_key(difference: Difference) -> tuple[int, str, str, Term]:
        subject = difference.subject
        return events.index(difference.event), subject.notation, subject.text.casefold(), subject.term

    differences = sorted(Events(old, new, edits).differences(), key=sort_key)
    return Comparison(differences, edits.bookkeeping, old.count_in_use(), new.count_in_use())
