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
        key, sign, assigned = self._split(value, "=") if isinstance(value, str) else (value[0], "=", value[1])
        if not (key and sign):
            self.fail(f"write it as {self.name}", param, ctx)
        return key, self.value_type.convert(assigned, param, ctx)


class GuardedCommand(HelpfulCommand):
    """Expands patterns, and tells the guard of every input that is named, whether or not it comes to be read."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        given = list(args)
        rest = super().parse_args(ctx, args)
        for parameter in self.params:
            if (value := ctx.params.get(name := parameter.name or "")) is None:
                continue
            if parameter.type is INPUT:
                ctx.params[name] = _expanded_value(value, parameter)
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
            # A baseline that is being written anew is not read, and may well be the same file.
            elif parameter.type is INPUT and not (
                parameter.name == "baseline" and context.params.get("write_baseline")
            ):
                files += [value] if isinstance(value, str) else value
        return files


def expanded(pattern: str) -> list[str]:
    """The files that ``*`` and ``?`` match. Neither Windows' shells nor frsad.toml expand them."""
    if os.path.lexists(pattern):
        return [pattern]
    path = os.path.expanduser(pattern)  # noqa: PTH111 (a Path would respell it)
    return sorted(glob.glob(path.replace("[", "[[]"), recursive=True)) or [pattern]  # noqa: PTH207


def _expanded_value(value: str | tuple[str, ...], parameter: click.Parameter) -> str | tuple[str, ...]:
    if not isinstance(value, str):
        return tuple(file for pattern in value for file in (expanded(pattern) if pattern != "-" else "-"))
    first, *others = expanded(value)
    if others:
        raise click.BadParameter(f"{value} matches {len(others) + 1} files, and only one is taken", param=parameter)
    return first


def _came_from_pattern(output: str, arguments: list[str]) -> bool:
    """Whether the shell may have filled in the output, as in ``-o *.ttl`` with the output's name forgotten."""
    if arguments.count(output) != 1 or arguments[-1] == output:
        return False
    path, following = Path(output), Path(arguments[arguments.index(output) + 1])
    is_sibling = (path.parent, path.suffix) == (following.parent, following.suffix)
    return is_sibling and (path.name < following.name or path.name.casefold() < following.name.casefold())
