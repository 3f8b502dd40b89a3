"""The types of the options that name files, and the command class that guards them all."""

import glob
import os
from pathlib import Path
from typing import Any

import click

from frsad.cli.help import HelpfulCommand
from frsad.runtime import guard

# The library checks paths itself, so that every unreadable file is reported alike.
INPUT = click.Path(readable=False, allow_dash=True)
OUTPUT = click.Path(readable=False, allow_dash=True)


class Assignment(click.ParamType):  # type: ignore[type-arg]
    """NAME=VALUE, which is a table in frsad.toml."""

    def __init__(self, name: str, value_type: Any) -> None:
        self.name = name
        self.value_type = value_type
        # A column's meaning and a namespace may have an equals sign in them. Elsewhere it is the name that may.
        self._split = str.partition if name.endswith(("=MEANING", "=NAMESPACE")) else str.rpartition

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> tuple[str, Any]:
        if isinstance(value, str):
            key, sign, assigned = self._split(value, "=")
            is_complete = bool(key and sign)
        else:  # a pair from frsad.toml
            key, assigned = value
            is_complete = bool(key)
        if not is_complete:
            self.fail(f"write it as {self.name}", param, ctx)
        return key, self.value_type.convert(assigned, param, ctx)


class GuardedCommand(HelpfulCommand):
    """Expands patterns, and tells the guard of every input that is named, whether or not it comes to be read."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        given = list(args)  # click consumes the list
        rest = super().parse_args(ctx, args)
        for parameter in self.params:
            name = parameter.name or ""
            value = ctx.params.get(name)
            if value is None:
                continue
            if parameter.type is INPUT:
                ctx.params[name] = _expand_value(value, parameter)
            elif parameter.type is OUTPUT and _came_from_pattern(value, given):
                guard.keep_original(value)
        for file in self._inputs(ctx):
            guard.reads(file)
        return rest

    def _inputs(self, context: click.Context) -> list[str]:
        files = []
        for parameter in self.params:
            value = context.params.get(parameter.name or "") or ()
            if isinstance(parameter.type, Assignment) and parameter.type.value_type is INPUT:
                files += [file for _, file in value]
            elif parameter.name == "baseline" and context.params.get("write_baseline"):
                continue  # a baseline that is being written anew is not read, and may well be the same file
            elif parameter.type is INPUT:
                files += [value] if isinstance(value, str) else value
        return files


def _expand_pattern(pattern: str) -> list[str]:
    """List the files that ``*`` and ``?`` match. Neither Windows' shells nor frsad.toml expand them."""
    if os.path.lexists(pattern):
        return [pattern]
    path = os.path.expanduser(pattern)  # noqa: PTH111 (a Path would normalise it)
    matches = glob.glob(path.replace("[", "[[]"), recursive=True)  # noqa: PTH207
    return sorted(matches) or [pattern]


def _expand_value(value: str | tuple[str, ...], parameter: click.Parameter) -> str | tuple[str, ...]:
    """Expand the patterns in a parameter's value. A parameter that takes one file must match only one."""
    if isinstance(value, str):
        matches = _expand_pattern(value)
        if len(matches) > 1:
            raise click.BadParameter(f"{value} matches {len(matches)} files, but only one is allowed", param=parameter)
        return matches[0]
    files = []
    for pattern in value:
        files += ["-"] if pattern == "-" else _expand_pattern(pattern)
    return tuple(files)


def _came_from_pattern(output: str, arguments: list[str]) -> bool:
    """Tell whether the shell may have filled in the output, as in ``-o *.ttl`` with the output's name forgotten."""
    if arguments.count(output) != 1 or arguments[-1] == output:
        return False
    path = Path(output)
    following = Path(arguments[arguments.index(output) + 1])
    is_sibling = (path.parent, path.suffix) == (following.parent, following.suffix)
    sorts_first = path.name < following.name or path.name.casefold() < following.name.casefold()
    return is_sibling and sorts_first
