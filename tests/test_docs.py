"""The manual keeps up with the product: its generated pages are current, its links work, and its examples run."""

import doctest
import os
import re
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from support import ROOT

_PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md"), *ROOT.glob("tests/released/*/*.md")])
PAGES = pytest.mark.parametrize("page", _PAGES, ids=lambda p: p.name)
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
# scripts/check_install.sh tries the installation, and tests/site the server, which runs until it is stopped.
TRIED_ELSEWHERE = ("python3 -m venv", ". .venv", "pip install", "frsad serve")


@pytest.mark.parametrize(
    ("file", "script", "function"),
    [
        ("docs/commands.md", "write_reference", "commands"),
        ("docs/rules.md", "write_reference", "rules"),
        ("site-templates/translations/messages.pot", "write_messages", "template"),
        ("src/frsad/namespaces.py", "write_namespaces", "module"),
        ("src/frsad/api/keywords.py", "write_keywords", "module"),
    ],
)
def test_generated_files_are_current(file, script, function):
    write = runpy.run_path(str(ROOT / f"scripts/{script}.py"))[function]
    assert (ROOT / file).read_text(encoding="utf-8") == write(), "run make generated"


@PAGES
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def shell(command):
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    return subprocess.run(command, shell=True, env=environment | {"COLUMNS": "100"}, encoding="utf-8", **pipes)


def run_sh(block):
    """Commands that must succeed."""
    for command in block.splitlines():
        if not command.startswith(TRIED_ELSEWHERE):
            done = shell(command)
            assert done.returncode == 0, f"{command}\n{done.stdout}"


def run_console(block):
    """Commands after a $, each with what it prints; three dots stand for anything."""
    for command, _, expected in (part.partition("\n") for part in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]):
        printed = shell(command).stdout
        assert doctest.OutputChecker().check_output(expected, printed, FLAGS), f"{command}\n{printed}"


@pytest.mark.slow
@PAGES
def test_examples_run(page, tmp_path):
    """A page's examples run in order in one folder, which has examples/. A block marked file=NAME is saved there."""
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    names = {}
    for language, file, block in re.findall(r"(?ms)^```(\w+)(?: file=(\S+))?\n(.*?)^```", page.read_text("utf-8")):
        assert language not in ("python", "bash", "shell"), "write it as pycon, sh or console, so that it is run"
        if file:
            Path(file).write_text(block, encoding="utf-8")
        elif language == "pycon":
            example = doctest.DocTestParser().get_doctest(block, names, page.name, None, 0)
            assert not doctest.DocTestRunner(optionflags=FLAGS).run(example, clear_globs=False).failed
            names = example.globs
        elif language in ("sh", "console"):
            (run_sh if language == "sh" else run_console)(block)
