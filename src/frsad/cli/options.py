"""Makes commands, with flags for the options that a dataclass declares."""

import functools
from collections.abc import Callable
from typing import Any

import click

from frsad.cli.exits import FAILS
from frsad.cli.help import SharedOption
from frsad.cli.paths import INPUT, OUTPUT, Assignment, GuardedCommand
from frsad.cli.terminal import Terminal
from frsad.runtime.job import Job
from frsad.runtime.monitor import reporting_to
from frsad.runtime.options import Option, OptionKind, all_options

_TYPES: dict[OptionKind, Any] = {
    OptionKind.TEXT: click.STRING,
    OptionKind.NUMBER: click.IntRange(1),
    OptionKind.INPUT: INPUT,
    OptionKind.DATA: INPUT,
    OptionKind.OUTPUT: OUTPUT,
}
_SHARED = {option.name for option in all_options(Job)}

files = click.argument("files", nargs=-1, required=True, type=INPUT, metavar="FILE...")
output = click.option("-o", "--output", type=OUTPUT, metavar="FILE", help="Write here instead of to standard output.")
port = click.option(
    "--port", type=click.IntRange(0, 65535), default=8000, show_default=True, help="The port; 0 takes any free one."
)


def choice(*names: str) -> Any:
    return click.Choice(names, case_sensitive=False)


def command(
    *groups: type[Any], example: str, cls: type[GuardedCommand] = GuardedCommand
) -> Callable[[Callable[..., bool | None]], click.Command]:
    """Make a command of a function, which gets the options of the groups as keywords.

    The function returns false if the data fails, and the exit status is then 1.
    """

    def decorate(function: Callable[..., bool | None]) -> click.Command:
        @functools.wraps(function)
        def run(**values: Any) -> None:
            terminal = Terminal()
            with reporting_to(terminal):
                passes = function(**values)
            terminal.print_summary()
            if passes is False or terminal.has_skipped:
                raise click.exceptions.Exit(FAILS)

        name = function.__name__.replace("_", "-")
        click_command = click.command(name, cls=cls, example=example)(run)
        for group in groups:
            for option in all_options(group):
                if name in option.commands or not option.commands:
                    click_command.params.append(_flag(option))
        click_command.params.append(_config_flag())
        return click_command

    return decorate


def _flag(option: Option) -> click.Option:
    is_shared = option.name in _SHARED and not option.commands
    option_class = SharedOption if is_shared else click.Option
    flag = f"--{option.flag}"
    if option.kind is OptionKind.FLAG:
        if option.default:
            flag += f"/--no-{option.flag}"
        return option_class([flag, option.name], is_flag=True, default=bool(option.default), help=option.help)
    value_type = choice(*option.choices) if option.choices else _TYPES[option.kind]
    if option.table:
        value_type = Assignment(str(option.metavar), value_type)
    details: dict[str, Any] = {}
    if option.default and not option.many:
        details = {"default": option.default, "show_default": True}
    return option_class(
        [flag, option.name],
        type=value_type,
        multiple=option.many or option.table,
        nargs=option.words,
        metavar=option.metavar,
        help=option.help,
        **details,
    )


def _config_flag() -> click.Option:
    text = "Read options from this file, not ./frsad.toml."
    return SharedOption(["--config"], type=INPUT, metavar="FILE", expose_value=False, help=text)
