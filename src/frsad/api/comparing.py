"""``diff``."""

import json
from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any, Unpack

from frsad.api.inputs import File, file_name, prepare
from frsad.api.keywords import DiffKeywords
from frsad.api.options import DiffOptions
from frsad.editing.releases import comparing, reports
from frsad.editing.releases.changes import Comparison
from frsad.errors import FrsadError
from frsad.rdf.prefixes import Prefixes
from frsad.runtime import guard
from frsad.runtime.options import one_of
from frsad.runtime.output import write_text

if TYPE_CHECKING:
    from rdflib import Graph


class Differences:
    """The result of ``diff``. It is true if the releases differ."""

    def __init__(self, comparison: Comparison, prefixes: Prefixes) -> None:
        self._comparison = comparison
        self._prefixes = prefixes

    @cached_property
    def changes(self) -> tuple[Mapping[str, Any], ...]:
        """Return the changes, each with the fields of the JSON report."""
        return tuple(json.loads(self.render("json"))["changes"])

    def render(self, format: str = "text") -> str:
        """Return the report as ``frsad diff`` writes it: as text, json or markdown."""
        one_of("format", format, reports.RENDERERS)
        return reports.RENDERERS[format](self._comparison, self._prefixes)

    def __bool__(self) -> bool:
        return bool(self._comparison)

    def __str__(self) -> str:
        return self.render()


@guard.run()
def diff(
    old: "File | Graph", new: "File | Graph", output: "File | None" = None, **keywords: Unpack[DiffKeywords]
) -> Differences:
    """Tell what was added, removed, deprecated, merged, split, renamed, renumbered, moved or changed."""
    job, options = prepare([old, new], DiffOptions, keywords)
    if len(job.files) != 2:
        raise FrsadError("diff takes one file or graph for each release")
    file = file_name(output)
    if file is not None:
        guard.writes(file)
    found, prefixes = comparing.diff(
        job, job.files[0], job.files[1], language=options.language, ignore=options.ignore, lists_all=options.all
    )
    differences = Differences(found, prefixes)
    if file is not None:
        write_text(differences.render(options.format), file, job.monitor)
    if not differences:
        job.monitor.sum_up(reports.summary(found.differences))
    return differences
