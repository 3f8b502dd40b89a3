"""Declares options. Each is a field of a dataclass, made with ``option``.

The command line, ``frsad.toml``, the functions' keywords and the reference page all come from these fields.
"""

import dataclasses
import os
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, TypeVar

from frsad.errors import FrsadError

Group = TypeVar("Group")


class OptionKind(Enum):
    """What one value of an option is."""

    TEXT = auto()
    NUMBER = auto()  # a whole number, from 1
    FLAG = auto()
    INPUT = auto()  # a file or folder that is read
    DATA = auto()  # a file that is read or, in Python, an rdflib graph
    OUTPUT = auto()  # a file that is written


@dataclass(frozen=True, slots=True, kw_only=True)
class Option:
    help: str
    kind: OptionKind = OptionKind.TEXT
    default: Any = None
    name: str = ""  # the keyword, if it is not the field's name
    flag: str = ""  # the command line's spelling, if it is not the keyword's
    metavar: str | None = None
    choices: Collection[str] = ()
    many: bool = False  # it may be given several times
    table: bool = False  # each value is NAME=VALUE, and in Python they are a mapping
    words: int = 1  # how many words one value takes on the command line
    check: Callable[[Any], Any] | None = None  # refuses a wrong value, and returns the one to keep
    python_type: str | None = None  # where Python takes more than the kind says
    commands: Collection[str] = ()  # the commands that show it, if not all that have its group


def option(help: str, kind: OptionKind = OptionKind.TEXT, **details: Any) -> Any:
    """A dataclass field that is an option. ``details`` are the fields of ``Option``."""
    declared = Option(help=help, kind=kind, **details)
    metadata = {"option": declared}
    if declared.table:
        return dataclasses.field(default_factory=dict, metadata=metadata)
    default = declared.default
    if default is None and declared.many:
        default = ()
    elif default is None and kind is OptionKind.FLAG:
        default = False
    return dataclasses.field(default=default, metadata=metadata)


def group(options: type[Any]) -> Any:
    """A dataclass field that holds another dataclass of options."""
    return dataclasses.field(default_factory=options, metadata={"group": options})


def members(options: type[Any]) -> Iterator[tuple[str, Option | type[Any]]]:
    """Yield the options and the groups that a dataclass holds, each with the name of its field."""
    for field in dataclasses.fields(options):
        if "group" in field.metadata:
            yield field.name, field.metadata["group"]
        elif "option" in field.metadata:
            declared = field.metadata["option"]
            name = declared.name or field.name
            yield field.name, dataclasses.replace(declared, name=name, flag=declared.flag or name.replace("_", "-"))


def all_options(options: type[Any]) -> Iterator[Option]:
    """Yield the options of a dataclass, and those of its groups."""
    for _, member in members(options):
        if isinstance(member, Option):
            yield member
        else:
            yield from all_options(member)


def parse(options: type[Group], keywords: Mapping[str, Any], read_data: Callable[[Any], Any] = list) -> Group:
    """Check a caller's keywords, and fill the dataclass with them. ``None`` or "" stands for the default.

    ``read_data`` turns what is given for an option of the kind ``DATA`` into a list of inputs.
    """
    unknown = keywords.keys() - {declared.name for declared in all_options(options)}
    if unknown:
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
    return _filled(options, keywords, read_data)


def one_of(name: str, value: str, allowed: Collection[str]) -> None:
    if value not in allowed:
        raise FrsadError(f"{name} must be one of {', '.join(allowed)}, not {value}")


def _filled(options: type[Group], keywords: Mapping[str, Any], read_data: Callable[[Any], Any]) -> Group:
    values = {}
    for field, member in members(options):
        if not isinstance(member, Option):
            values[field] = _filled(member, keywords, read_data)
        elif keywords.get(member.name) not in (None, ""):
            values[field] = _checked(member, keywords[member.name], read_data)
    return options(**values)


def _checked(declared: Option, given: Any, read_data: Callable[[Any], Any]) -> Any:
    def single(value: Any) -> Any:
        if declared.choices:
            one_of(declared.name, value, declared.choices)
        if declared.kind in (OptionKind.INPUT, OptionKind.OUTPUT):
            return os.fspath(value)
        return value

    value: Any
    if declared.kind is OptionKind.DATA:
        value = read_data(given)
    elif declared.table:
        value = {key: single(item) for key, item in dict(given).items()}
    elif declared.many and isinstance(given, Iterable) and not isinstance(given, str):
        value = [single(item) for item in given]
    elif declared.many:
        value = [single(given)]
    else:
        value = single(given)
    if declared.check is None:
        return value
    try:
        return declared.check(value)
    except FrsadError as error:
        raise FrsadError(f"--{declared.flag}: {error}") from None
