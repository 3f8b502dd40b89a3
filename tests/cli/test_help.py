"""What ``--help`` shows."""

import inspect
import re
import shlex
from typing import get_args

import pytest

import frsad as library
from frsad.cli import all_commands, cli
from frsad.cli.help import SHARED_TITLE
from support import ROOT


def test_no_summary_is_cut_short(frsad):
    shown = " ".join(frsad("--help").out.partition("Options:")[2].split())
    assert "..." not in shown
    assert "Write the input with all that follows from it under OWL 2 RL." in shown


def test_each_command_is_listed_once_under_a_job(frsad):
    shown = frsad("--help").out
    assert "Check and mend a vocabulary:\n  validate " in shown
    assert sorted(re.findall(r"(?m)^  ([a-z][a-z-]+)  ", shown)) == sorted(cli.commands)


@pytest.mark.parametrize("name", all_commands())
def test_a_command_shows_an_example_that_parses_and_the_shared_options_apart(frsad, name):
    shown, _, example = frsad(*name.split(), "--help").out.partition("Example:")
    assert example.strip().startswith(f"frsad {name} ")
    arguments = shlex.split(example.strip().removeprefix(f"frsad {name} "))
    all_commands()[name].make_parser(cli.make_context("frsad", name.split())).parse_args(arguments)
    own, _, shared = shown.partition(SHARED_TITLE)
    assert ("--encoding" in own, "--encoding" in shared) == (False, name not in ("shapes", "serve"))


def test_the_reference_lists_a_shared_option_once():
    assert (ROOT / "docs" / "commands.md").read_text(encoding="utf-8").count("--memory-limit") == 1


@pytest.mark.parametrize("name", sorted(all_commands().keys() - {"serve", "reconcile"}))
def test_a_command_is_a_function_that_takes_its_options(name):
    is_task = hasattr(library.Authority, name)
    functions = [library.Authority.__init__, getattr(library.Authority, name)] if is_task else []
    taken = {"files", "file", "format"}  # the data, and how the result is printed
    for function in functions or [getattr(library, name.removeprefix("edit ").replace("-", "_"))]:
        for parameter in inspect.signature(function).parameters.values():
            taken.add(parameter.name)
            if parameter.kind is parameter.VAR_KEYWORD:
                taken.update(get_args(parameter.annotation)[0].__annotations__)
    others = {"find": {"works", "narrower"}, "explore": {"path_to"}, "shapes": {"output"}}  # methods of their own
    assert {p.name for p in all_commands()[name].params if p.expose_value} - taken == others.get(name, set())
