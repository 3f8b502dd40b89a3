"""Reads what a site has published before: from its own folder, or from what ``--previous`` names."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from html import unescape
from pathlib import Path

from frsad.editing.releases.comparing import load_release
from frsad.errors import InputError
from frsad.model.loaded import LoadedGraph
from frsad.rdf.documents import Input
from frsad.runtime import guard
from frsad.runtime.job import Job, ReadOptions
from frsad.runtime.monitor import SILENT
from frsad.site.addresses import HOME
from frsad.site.history import record
from frsad.site.history.record import History
from frsad.site.hosting.manifest import Manifest

SNAPSHOT = ".frsad-release"  # the stem of the data, in a site that offers no RDF
_EXTENSIONS = ("ttl", "nt", "rdf", "jsonld")  # the quickest to read first
_TITLE = re.compile("<title>(.*) · .*</title>")


@dataclass(frozen=True, slots=True)
class Earlier:
    graph: LoadedGraph | None
    is_named: bool  # by --previous, and not just found in the output folder
    folder: Path | None = None
    manifest: Manifest | None = None
    history: History = field(default_factory=History)

    def page_title(self, stem: str) -> str:
        """Return the name on a term's page, which is all that is left of a term if the site has no data."""
        page = self.folder / f"{stem}.html" if self.folder else None
        title = _TITLE.search(page.read_text("utf-8", "replace")) if page and page.is_file() else None
        return unescape(title[1]) if title else ""


def earlier_releases(job: Job, target: Path, previous: Sequence[Input]) -> Iterator[Earlier]:
    """Yield the site that is in the output folder, and then the previous release. Each is loaded when it is needed."""
    folder = _site_folder(previous)
    is_target = folder is not None and folder.resolve() == target.resolve()
    if not is_target and Manifest.read(target):
        yield _site(job, target, is_named=False)
    if folder:
        yield _site(job, folder, is_named=True)
    elif previous:
        yield Earlier(load_release(job, previous)[0], is_named=True)


def _site_folder(previous: Sequence[Input]) -> Path | None:
    """Return the folder of a site, if that or the site's data is what was named."""
    if len(previous) != 1 or callable(previous[0]):
        return None
    path = Path(previous[0])
    if path.is_dir():
        if not (_data_file(path) or Manifest.read(path)):
            raise InputError(str(path), f"is not a site: it has no {HOME}.ttl", hint="name a site's folder, or a file")
        return path
    return path.parent if path.stem == HOME and path.is_file() and (path.parent / record.NAME).is_file() else None


def _data_file(folder: Path) -> Path | None:
    files = (folder / f"{stem}.{extension}" for stem in (SNAPSHOT, HOME) for extension in _EXTENSIONS)
    return next((file for file in files if file.is_file() and file.stat().st_size), None)


def _site(job: Job, folder: Path, *, is_named: bool) -> Earlier:
    job.monitor.step("Reading the published release")
    graph = None
    if file := _data_file(folder):
        # The site wrote this file, so the options for the user's own files do not hold for it.
        plain_job = replace(job, read_options=ReadOptions(own=job.read_options.own), monitor=SILENT)
        try:
            with guard.unrecorded():
                graph = load_release(plain_job, [str(file)])[0]
        except InputError as error:
            if is_named:
                raise
            job.monitor.warn(f"the changes since the last build cannot be listed: {error}")
    return Earlier(graph, is_named, folder, Manifest.read(folder), History.read(folder))
