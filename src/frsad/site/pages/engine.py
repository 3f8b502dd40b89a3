"""Jinja, tuned to render a great many pages that are much alike."""

from collections.abc import Callable, Iterable
from functools import cache, lru_cache
from typing import Any

import jinja2
from jinja2.runtime import Context, Macro
from markupsafe import Markup

_REMEMBERED = type(cache(print))


def _remembered(macro: Callable[..., str]) -> Callable[..., str]:
    return lru_cache(1 << 15)(lambda *arguments: macro(*arguments))


def _each(macro: Callable[..., str], root: str, items: Iterable[object]) -> Markup:
    """What a loop over the items would give, in a fraction of its time."""
    return Markup("".join([macro(root, item) for item in items]))


class _Context(Context):
    def call(
        self, function: Any, /, *arguments: Any, _loop_vars: Any = None, _block_vars: Any = None, **named: Any
    ) -> Any:
        """Jinja asks of each function whether it wants the context. Of these it is known."""
        if type(function) is _REMEMBERED or function is _each:
            return function(*arguments, **named)
        if type(function) is Macro:
            return function(self.eval_ctx, *arguments, **named)
        return super().call(function, *arguments, _loop_vars=_loop_vars, _block_vars=_block_vars, **named)


class Environment(jinja2.Environment):
    """Its templates can use ``remembered(macro)`` and ``each(macro, root, items)``. All share one set of globals."""

    context_class = _Context

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.get_template = cache(self.get_template)  # type: ignore[method-assign]
        self.globals.update(remembered=_remembered, each=_each)

    def make_globals(self, _: object) -> Any:
        return self.globals
