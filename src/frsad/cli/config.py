"""``frsad.toml``: defaults for the options, which flags override.

A key is an option's long name. At the top of the file it applies to every command that has that option; in a table
named for a command, to that command alone. Paths are relative to the file.
"""

from pathlib import Path
from typing import Any

import click

from frsad.cli.paths import Assignment

NAME = "frsad.toml"
# These mean something different to each command.
_NOT_SHARED = (
    *("output", "format", "type", "scheme", "under", "related", "works", "narrower", "path-to"),
    *("in-place", "diff", "report", "host"),
)
# At the top of the file, these are the site's.
_PUBLISH_ONLY = ("language", "templates")


class ConfiguredGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        name, command, rest = super().resolve_command(ctx, args)
        if name and {"-h", "--help"}.isdisjoint(rest) and (file := _chosen_file(rest)):
            ctx.default_map = {name: _Config(file, self.commands).defaults(name, ctx)}
        return name, command, rest


def _chosen_file(arguments: list[str]) -> str | None:
    for argument, following in zip(arguments, [*arguments[1:], None], strict=True) if arguments else ():
        if argument == "--config" or argument.startswith("--config="):
            return argument.partition("=")[2] or following
    return NAME if Path(NAME).is_file() else None


def _parameters(command: click.Command) -> dict[str, click.Parameter]:
    return {max(p.opts, key=len).lstrip("-"): p for p in command.params if p.expose_value}


class _Config:
    def __init__(self, file: str, commands: Any) -> None:
        from frsad.formats.toml import TomlFile

        toml = TomlFile(file)
        self._file, self._table, self._error = file, toml.table, toml.error
        self._commands = {name: _parameters(command) for name, command in commands.items()}

    def defaults(self, command: str, context: click.Context) -> dict[str, Any]:
        shared = {key for keys in self._commands.values() for key in keys if key not in _NOT_SHARED}
        for key, value in self._table.items():
            self._check(key, shared | self._commands.keys(), "at the top of the file")
            # shapes is an option as well as a command.
            if key in self._commands and (isinstance(value, dict) or key not in shared):
                if not isinstance(value, dict):
                    raise self._error(key, f"{key} must be a table, [{key}]")
                for inner in value:
                    self._check(inner, set(self._commands[key]), f"of {key}")
        parameters = self._commands[command]
        inherited = parameters.keys() - (() if command == "publish" else _PUBLISH_ONLY)
        tables = {key: value for key, value in self._table.items() if key in self._commands and isinstance(value, dict)}
        chosen = {key: value for key, value in self._table.items() if key in inherited - tables.keys()}
        chosen |= tables.get(command, {})
        return {
            parameters[key].name or key: self._value(key, value, parameters[key], context)
            for key, value in chosen.items()
        }

    def _check(self, key: str, known: set[str], where: str) -> None:
        if key not in known:
            import difflib

            near = difflib.get_close_matches(key.lower(), known, 1)
            hint = f"did you mean {near[0]}?" if near else "docs/commands.md lists the options"
            raise self._error(key, f"{key} is not an option {where}", hint)

    def _value(self, key: str, value: Any, parameter: click.Parameter, context: click.Context) -> Any:
        kind = parameter.type
        many = parameter.multiple or parameter.nargs != 1
        if isinstance(kind, Assignment):
            if not isinstance(value, dict):
                raise self._error(key, f"{key} must be a table")
            value = [(name, self._single(key, item, kind.value_type)) for name, item in value.items()]
        elif many:
            value = [self._single(key, item, kind) for item in (value if isinstance(value, list) else [value])]
        else:
            value = self._single(key, value, kind)
        try:
            parameter.type_cast_value(context, value)
        except click.BadParameter as error:
            raise self._error(key, f"{key}: {error.message}") from None
        return value

    def _single(self, key: str, value: Any, kind: Any) -> Any:
        if isinstance(value, list | dict):
            raise self._error(key, f"{key} takes a single value here")
        if isinstance(kind, click.Path) and value != "-":
            return str(Path(self._file).parent / str(value))
        return value if isinstance(value, bool) and kind is click.BOOL else str(value)
