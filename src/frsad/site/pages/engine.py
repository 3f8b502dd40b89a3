"""Jinja, tuned to render a great many pages that are much alike."""

import re
from collections.abc import Callable, Iterable
from functools import cache, lru_cache
from typing import Any

import jinja2
from jinja2.runtime import Context, Macro
from markupsafe import Markup, escape

_REMEMBERED = type(cache(print))
_has_signs = re.compile("[&<>'\"]").search


def _remembered(macro: Callable[..., str]) -> Callable[..., str]:
    return lru_cache(1 << 15)(lambda *arguments: macro(*arguments))


def _each(macro: Callable[..., str], root: str, items: Iterable[object]) -> Markup:
    """What a loop over the items would give, in a fraction of its time."""
    return Markup("".join([macro(root, item) for item in items]))


def _escape(value: object) -> object:
    """The usual one copies even what needs no escaping."""
    return value if type(value) is Markup or (type(value) is str and not _has_signs(value)) else escape(value)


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


class _Template(jinja2.Template):
    @classmethod
    def from_code(cls, *arguments: Any, **named: Any) -> jinja2.Template:
        template = super().from_code(*arguments, **named)
        template.root_render_func.__globals__["escape"] = _escape
        return template


class Environment(jinja2.Environment):
    """Its templates can use ``remembered(macro)`` and ``each(macro, root, items)``. All share one set of globals."""

    context_class, template_class = _Context, _Template

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.get_template = cache(self.get_template)  # type: ignore[method-assign]
        self.globals.update(remembered=_remembered, each=_each)

    def make_globals(self, _: object) -> Any:
        return self.globals
