"""The ``frsad`` command: parses options, calls the library and prints.

Commands import the library only when they run, so that ``--help`` is instant.
"""

import click

from frsad.cli import (
    aligning,
    config,
    editing,
    linking,
    operations,
    querying,
    reasoning,
    sites,
    statistics,
    tasks,
    validation,
)
from frsad.cli.exits import run
from frsad.version import __version__


@click.group(
    cls=config.ConfiguredGroup,
    epilog="Example: frsad validate thesaurus.ttl",
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, prog_name="frsad")
def cli() -> None:
    """Check, edit and publish a thesaurus or an authority file, and link your catalogue to it.

    Exit status: 0 for success, 1 when the data fails, 2 for bad usage or unreadable input.
    """


for _module in (validation, reasoning, sites, tasks, querying, statistics, editing, linking, aligning):
    for _command in vars(_module).values():
        if isinstance(_command, click.Command):
            cli.add_command(_command)
cli.add_command(operations.edit)


def main() -> None:
    run(cli)


def all_commands() -> dict[str, click.Command]:
    """Map each command's words, such as ``edit add``, to the command."""
    commands = {name: command for name, command in cli.commands.items() if command is not operations.edit}
    return commands | {f"edit {name}": command for name, command in operations.edit.commands.items()}
