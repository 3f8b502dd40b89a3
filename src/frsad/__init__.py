"""Validate, infer and publish library subject and name authority data.

The public interface is the ``frsad`` command, the names below, and ``frsad.namespaces``. Other modules are internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from frsad.errors import FrsadError, InputError, LimitError, NoMatchError, OutputError
from frsad.version import __version__

if TYPE_CHECKING:
    from frsad.api.aligning import ProposedMapping, align
    from frsad.api.authority import Authority
    from frsad.api.comparing import Differences, diff
    from frsad.api.editing import access_points, convert, fix, migrate
    from frsad.api.linking import LinkedHeading, Linker, link, update
    from frsad.api.operations import add, deprecate, merge, move, rename, split
    from frsad.api.publishing import Publication, publish
    from frsad.api.querying import query
    from frsad.api.reasoning import explain, infer
    from frsad.api.repairs import Repair, Repairs
    from frsad.api.reports import Finding, Report, Summary
    from frsad.api.statistics import Statistics, stats
    from frsad.api.validating import shapes, validate
    from frsad.api.worksheets import apply, sheet
    from frsad.model.nomens import Nomen
    from frsad.model.themas import Thema
    from frsad.tasks.explaining import Explanation
    from frsad.tasks.results import Aboutness, Exploration, Identification, Match, Selection

__all__ = [
    "Aboutness",
    "Authority",
    "Differences",
    "Explanation",
    "Exploration",
    "Finding",
    "FrsadError",
    "Identification",
    "InputError",
    "LimitError",
    "LinkedHeading",
    "Linker",
    "Match",
    "NoMatchError",
    "Nomen",
    "OutputError",
    "ProposedMapping",
    "Publication",
    "Repair",
    "Repairs",
    "Report",
    "Selection",
    "Statistics",
    "Summary",
    "Thema",
    "__version__",
    "access_points",
    "add",
    "align",
    "apply",
    "convert",
    "deprecate",
    "diff",
    "explain",
    "fix",
    "infer",
    "link",
    "merge",
    "migrate",
    "move",
    "publish",
    "query",
    "rename",
    "shapes",
    "sheet",
    "split",
    "stats",
    "update",
    "validate",
]


# Each module is imported on the first use of one of its names, so that a command starts quickly.
_MODULES = {
    "api.aligning": ["ProposedMapping", "align"],
    "api.authority": ["Authority"],
    "api.comparing": ["Differences", "diff"],
    "api.editing": ["access_points", "convert", "fix", "migrate"],
    "api.linking": ["LinkedHeading", "Linker", "link", "update"],
    "api.operations": ["add", "deprecate", "merge", "move", "rename", "split"],
    "api.publishing": ["Publication", "publish"],
    "api.querying": ["query"],
    "api.reasoning": ["explain", "infer"],
    "api.repairs": ["Repair", "Repairs"],
    "api.reports": ["Finding", "Report", "Summary"],
    "api.statistics": ["Statistics", "stats"],
    "api.validating": ["shapes", "validate"],
    "api.worksheets": ["apply", "sheet"],
    "model.nomens": ["Nomen"],
    "model.themas": ["Thema"],
    "tasks.explaining": ["Explanation"],
    "tasks.results": ["Aboutness", "Exploration", "Identification", "Match", "Selection"],
}


def __dir__() -> list[str]:
    return __all__


if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for module, names in _MODULES.items():
            if name in names:
                return getattr(import_module(f"frsad.{module}"), name)
        raise AttributeError(f"module 'frsad' has no attribute {name!r}")
