"""``frsad.toml``: defaults for the options, which flags override.

A key is an option's long name. At the top of the file it applies to every command that has that option; in a table
named for a command, to that command alone. Paths are relative to the file.
"""

from collections.abc import Mapping
from itertools import zip_longest
from pathlib import Path
from typing import Any

import click

from frsad.cli.help import write_commands
from frsad.cli.paths import Assignment

NAME = "frsad.toml"
# These mean something different to each command.
_NOT_SHARED = (
    "output",
    "format",
    "type",
    "scheme",
    "under",
    "from",
    "into",
    "successor",
    "related",
    "nomen-type",
    "representation",
    "conversion",
    "form",
    "status",
    "part",
    "works",
    "narrower",
    "path-to",
    "in-place",
    "diff",
    "report",
    "host",
)
# At the top of the file, these apply only to publish.
_PUBLISH_ONLY = ("language", "templates")
# At the top of the file, these are needs for select. They do not narrow a search.
_NOT_FOR_FIND = ("audience", "date", "script")


class ConfiguredGroup(click.Group):
    """A group whose commands take their defaults from the configuration file."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        write_commands(self.commands, formatter)

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        name, command, rest = super().resolve_command(ctx, args)
        wants_help = "-h" in rest or "--help" in rest
        if name and not wants_help:
            file = _config_file(rest)
            if file:
                defaults = _Config(file, self.commands).defaults(name, ctx)
                is_group = isinstance(command, click.Group)
                ctx.default_map = {
                    name: dict.fromkeys(_leaves(command), defaults) if is_group and command else defaults
                }
        return name, command, rest


def _config_file(arguments: list[str]) -> str | None:
    """Return the file that ``--config`` names, or else ``frsad.toml`` if the current folder has one."""
    for argument, following in zip_longest(arguments, arguments[1:]):
        if argument == "--config" or argument.startswith("--config="):
            return argument.partition("=")[2] or following
    return NAME if Path(NAME).is_file() else None


def _leaves(command: click.Command) -> Mapping[str, click.Command]:
    """Return the commands of a group, which share one table, or else the command itself."""
    return command.commands if isinstance(command, click.Group) else {command.name or "": command}


def _parameters_by_key(command: click.Command) -> dict[str, click.Parameter]:
    """Map the long name of each of the command's parameters, without its dashes, to the parameter."""
    exposed = [one for leaf in _leaves(command).values() for one in leaf.params if one.expose_value]
    return {max(parameter.opts, key=len).lstrip("-"): parameter for parameter in exposed}


class _Config:
    def __init__(self, file: str, commands: Mapping[str, click.Command]) -> None:
        from frsad.formats.toml import TomlFile

        self._toml = TomlFile(file)
        self._commands = {name: _parameters_by_key(command) for name, command in commands.items()}

    def defaults(self, command: str, context: click.Context) -> dict[str, Any]:
        """Check the whole file, and return its values for one command, by the names of their parameters."""
        self._check_keys()
        parameters = self._commands[command]
        defaults = {}
        for key, value in self._settings_for(command).items():
            parameter = parameters[key]
            defaults[parameter.name or key] = self._convert(key, value, parameter, context)
        return defaults

    def _check_keys(self) -> None:
        shared = set().union(*self._commands.values()).difference(_NOT_SHARED)
        for key, value in self._toml.table.items():
            self._require_known(key, shared | self._commands.keys(), "at the top of the file")
            if self._is_command_table(key, value):
                for inner_key in value:
                    self._require_known(inner_key, set(self._commands[key]), f"of {key}")
            elif key not in shared:  # so it names a command; "shapes" is both a command and an option
                raise self._toml.error(key, f"{key} must be a table, [{key}]")

    def _is_command_table(self, key: str, value: Any) -> bool:
        return key in self._commands and isinstance(value, dict)

    def _require_known(self, key: str, known: set[str], where: str) -> None:
        if key not in known:
            import difflib

            similar = difflib.get_close_matches(key.lower(), known, 1)
            hint = f"did you mean {similar[0]}?" if similar else "docs/commands.md lists the options"
            raise self._toml.error(key, f"{key} is not an option {where}", hint)

    def _settings_for(self, command: str) -> dict[str, Any]:
        """Merge the keys at the top of the file that apply to the command with its own table, which wins."""
        inherited = set(self._commands[command])
        if command != "publish":
            inherited -= set(_PUBLISH_ONLY)
        if command == "find":
            inherited -= set(_NOT_FOR_FIND)
        settings = {}
        for key, value in self._toml.table.items():
            if key in inherited and not self._is_command_table(key, value):
                settings[key] = value
        own_table = self._toml.table.get(command)
        if isinstance(own_table, dict):
            settings |= own_table
        return settings

    def _convert(self, key: str, value: Any, parameter: click.Parameter, context: click.Context) -> Any:
        """Put a value in the form that click takes, and check it here so that an error can point at its line."""
        value_type = parameter.type
        if isinstance(value_type, Assignment):
            if not isinstance(value, dict):
                raise self._toml.error(key, f"{key} must be a table")
            value = [(name, self._convert_single(key, item, value_type.value_type)) for name, item in value.items()]
        elif parameter.multiple or parameter.nargs != 1:
            items = value if isinstance(value, list) else [value]
            value = [self._convert_single(key, item, value_type) for item in items]
        else:
            value = self._convert_single(key, value, value_type)
        try:
            parameter.type_cast_value(context, value)
        except click.BadParameter as error:
            raise self._toml.error(key, f"{key}: {error.message}") from None
        return value

    def _convert_single(self, key: str, value: Any, value_type: Any) -> Any:
        if isinstance(value, list | dict):
            raise self._toml.error(key, f"{key} takes a single value here")
        if isinstance(value_type, click.Path) and value != "-":
            return str(Path(self._toml.file).parent / str(value))
        if isinstance(value, bool) and value_type is click.BOOL:
            return value
        return str(value)
