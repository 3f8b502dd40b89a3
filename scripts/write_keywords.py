"""Writes src/frsad/api/keywords.py from the declared options, so that editors and type checkers know the keywords."""

import subprocess
import sys
from pathlib import Path

from frsad.api import options as commands
from frsad.runtime.options import Option, OptionKind, members
from frsad.tasks.options import Filters, Needs

TARGET = Path(__file__).resolve().parent.parent / "src" / "frsad" / "api" / "keywords.py"
HEAD = '''"""The keywords of the public functions, for editors and type checkers. Written by `make generated`."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Literal, TypedDict

if TYPE_CHECKING:
    from frsad.api.inputs import Data, File
    from frsad.model.themas import Thema
'''
TYPES = {
    OptionKind.TEXT: "str",
    OptionKind.NUMBER: "int",
    OptionKind.FLAG: "bool",
    OptionKind.INPUT: "File",
    OptionKind.OUTPUT: "File",
}


def type_of(option: Option) -> str:
    if option.kind is OptionKind.DATA:
        return "Data"
    single = option.python_type or TYPES[option.kind]
    if option.choices:
        single = f"Literal{list(option.choices)}"
    if option.table:
        return f"Mapping[str, {single}]"
    return f"{single} | Iterable[{single}]" if option.many else single


def name_of(options: type) -> str:
    return options.__name__.removesuffix("Options") + "Keywords"


def add_class(options: type, classes: dict[str, str]) -> None:
    """Adds the groups first, since the class inherits from them."""
    bases, lines = [], []
    for _, member in members(options):
        if isinstance(member, Option):
            annotation = f"{type_of(member)} | None"
            is_imported_late = any(name in annotation for name in ("Data", "File", "Thema"))
            lines.append(f"    {member.name}: {repr(annotation) if is_imported_late else annotation}")
        else:
            add_class(member, classes)
            bases.append(name_of(member))
    head = f"class {name_of(options)}({', '.join(bases) or 'TypedDict'}, total=False):"
    classes[name_of(options)] = "\n".join([head, *(lines or ["    pass"])])


def module() -> str:
    classes = {}
    for options in vars(commands).values():
        if isinstance(options, type) and issubclass(options, commands.CommandOptions):
            add_class(options, classes)
    add_class(Filters, classes)
    add_class(Needs, classes)
    command = [sys.executable, "-m", "ruff", "format", "--stdin-filename", str(TARGET)]
    return subprocess.check_output(command, input="\n".join([HEAD, *classes.values()]), encoding="utf-8")


if __name__ == "__main__":
    TARGET.write_text(module(), encoding="utf-8")
