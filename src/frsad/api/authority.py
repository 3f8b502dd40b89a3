"""``Authority``: data that is open for the four user tasks."""

import weakref
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import replace
from functools import wraps
from typing import Concatenate, ParamSpec, Self, TypeVar, Unpack

from frsad.api.inputs import Data, prepare
from frsad.api.keywords import FiltersKeywords, JobKeywords, NeedsKeywords
from frsad.api.options import CommandOptions
from frsad.errors import FrsadError
from frsad.model.catalogue import Catalogue
from frsad.model.opening import stored_graph
from frsad.model.themas import Thema
from frsad.runtime.options import parse
from frsad.tasks import exploring, identifying
from frsad.tasks.finding import Finder
from frsad.tasks.options import Filters, Needs
from frsad.tasks.results import Aboutness, Exploration, Identification, Match, Selection
from frsad.tasks.selecting import Selector
from frsad.tasks.terms import Terms

_P = ParamSpec("_P")
_R = TypeVar("_R")


def _in_turn(task: Callable[Concatenate["Authority", _P], _R]) -> Callable[Concatenate["Authority", _P], _R]:
    """Run a method under the authority's lock. A task may build an index or a working table, so threads take turns."""

    @wraps(task)
    def locked(self: "Authority", /, *arguments: _P.args, **options: _P.kwargs) -> _R:
        with self._catalogue.graph.store.lock:
            return task(self, *arguments, **options)

    return locked


class Authority:
    """Subject or name authority data, as it was when it was opened. Threads may share it.

    A *term* is an IRI, a CURIE, a name or a ``Thema``. One that means no thema, or several, raises ``NoMatchError``.
    """

    def __init__(self, data: Data, **keywords: Unpack[JobKeywords]) -> None:
        job, _ = prepare(data, CommandOptions, keywords)
        stack = ExitStack()
        self._catalogue = Catalogue(stack.enter_context(stored_graph(job)))
        # Themas hold the catalogue, so they stay readable after the last reference to the authority has gone.
        self._close = weakref.finalize(self._catalogue, stack.close)
        self._terms = Terms(self._catalogue)

    def close(self) -> None:
        """Free its memory and working files now."""
        self._close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_error: object) -> None:
        self.close()

    @_in_turn
    def thema(self, term: str | Thema) -> Thema:
        """Return the thema that the term means."""
        return Thema(self._catalogue, self._terms.one(term).node)

    @_in_turn
    def find(self, text: str = "", *, limit: int | None = 20, **filters: Unpack[FiltersKeywords]) -> list[Match]:
        """Find themas by any of their names, best first; without text, all that pass the filters.

        ``related=("has effect", term)`` keeps what the term has that relationship to. ``limit=None`` gives all.
        """
        if limit is not None and limit < 0:
            raise FrsadError("limit cannot be negative")
        return Finder(self._terms).find(text, parse(Filters, filters), limit)

    @_in_turn
    def works_about(self, term: str | Thema, *, narrower: bool = False) -> list[Thema]:
        """Return the works about the thema or an exact match; with ``narrower``, also about any thema below it."""
        return [found.work for found in self.aboutness(term, narrower=narrower)]

    @_in_turn
    def aboutness(self, term: str | Thema, *, narrower: bool = False) -> list[Aboutness]:
        """Return the works that ``works_about`` does, each with the subject through which it was found."""
        return Finder(self._terms).works(term, narrower)

    @_in_turn
    def identify(self, term: str | Thema) -> Identification:
        """Return the likeliest thema for the term, with those that it could be taken for."""
        return identifying.identify(self._terms, term)

    @_in_turn
    def select(self, term: str | Thema, **keywords: Unpack[NeedsKeywords]) -> Selection:
        """Choose the nomen to use, with the reasons. The date is in EDTF, and by default today."""
        needs = parse(Needs, keywords)
        parts = self._terms.together(term, needs.scheme)
        first, *others = (Selector(self._catalogue, needs, part.name).select(part.node) for part in parts)
        return replace(first, used_with=tuple(others))

    @_in_turn
    def explore(self, term: str | Thema, *, depth: int = 1) -> Exploration:
        """Return the thema's paths to the top, its descendants to that depth, and its relationships."""
        return exploring.explore(self._catalogue, self._terms.one(term).node, depth)

    @_in_turn
    def path(self, start: str | Thema, end: str | Thema) -> list[tuple[str, Thema]]:
        """Find the shortest way between two themas: each step's relationship in words, and where it leads."""
        return exploring.path(self._catalogue, self._terms.one(start).node, self._terms.one(end).node)
