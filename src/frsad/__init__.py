"""Validate, infer and publish library subject and name authority data.

The public interface is the ``frsad`` command, the names below, and ``frsad.namespaces``. Other modules are internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from frsad.errors import FrsadError, InputError, LimitError, NoMatchError, OutputError
from frsad.version import __version__

if TYPE_CHECKING:
    from frsad.api.authority import Authority
    from frsad.api.editing import access_points, convert, diff, fix, migrate
    from frsad.api.jobs import explain, infer, link, publish, shapes, validate
    from frsad.api.results import Differences, Finding, LinkedHeading, Publication, Repair, Repairs, Report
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
    "Match",
    "NoMatchError",
    "Nomen",
    "OutputError",
    "Publication",
    "Repair",
    "Repairs",
    "Report",
    "Selection",
    "Thema",
    "__version__",
    "access_points",
    "convert",
    "diff",
    "explain",
    "fix",
    "infer",
    "link",
    "migrate",
    "publish",
    "shapes",
    "validate",
]


def __dir__() -> list[str]:
    return __all__


if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """Imports on first use, so that the command starts quickly."""
        homes = ("tasks.results", "api.authority", "api.results", "api.jobs", "tasks.explaining", "api.editing")
        for home in homes if name in __all__ else ():
            if found := getattr(import_module(f"frsad.{home}"), name, None):
                return globals().setdefault(name, found)
        raise AttributeError(f"module 'frsad' has no attribute {name!r}")
