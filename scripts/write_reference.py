"""Writes docs/commands.md from the command line's own help, and docs/rules.md from the shapes."""

from pathlib import Path

import click

from frsad.cli import all_commands, cli
from frsad.cli.help import SharedOption, write_options
from frsad.validation.criteria import PROFILES
from frsad.validation.profiles import rule_book

DOCS = Path(__file__).resolve().parent.parent / "docs"
NOTICE = "<!-- Written by `make generated`. -->"
CONFIG = """Exit status is 0 for success, 1 when the data fails, and 2 for bad usage or unreadable input.

`frsad.toml` in the current folder gives defaults, which flags override. A key is an option's long name, or `files`.
At the top of the file it applies to every command with that option; under `[publish]`, to that command alone.
At the top, `language` and `templates` are the site's; `output`, `format` and the filters of `find` need a table.
Paths are relative to the file. [ontology/frsad.toml](../ontology/frsad.toml) is an example."""
SHARED = "Every command that reads data takes these."


def commands() -> str:
    formatter = click.HelpFormatter(width=100)
    shared = [parameter for parameter in cli.commands["infer"].params if isinstance(parameter, SharedOption)]
    write_options("Options", shared, click.Context(cli), formatter)
    parts = [NOTICE, "# Commands", CONFIG, "## Shared options", SHARED, f"```text\n{formatter.getvalue().strip()}\n```"]
    for name, command in all_commands().items():
        context = click.Context(command, info_name=f"frsad {name}", terminal_width=100, **cli.context_settings)
        context.meta["omits_shared"] = True
        parts += [f"## frsad {name}", f"```text\n{command.get_help(context)}\n```"]
    return "\n\n".join(parts) + "\n"


def rules() -> str:
    parts = [NOTICE, "# Rules"]
    for file, found in ((file, found) for file, found in rule_book().by_file.items() if found):
        profiles = ", ".join(f"`{profile}`" for profile, files in PROFILES.items() if file in files)
        parts += [f"## [shapes/{file}.ttl](../shapes/{file}.ttl)", f"Profiles: {profiles}."]
        for rule in found:
            parts += [
                f"### {rule.id}",
                f"*{rule.severity.name.capitalize()}.* {rule.description}" + " Not SHACL." * (not rule.is_shape),
                f"Fix: {rule.fix}",
            ]
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    (DOCS / "commands.md").write_text(commands(), encoding="utf-8")
    (DOCS / "rules.md").write_text(rules(), encoding="utf-8")
