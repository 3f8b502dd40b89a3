"""A MARC record as the mappings see it. The names are pymarc's, whose own classes are slower to build."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import pymarc


@dataclass(frozen=True, slots=True)
class Damage:
    """Why a record cannot be read."""

    cause: str
    line: int = 0
    hint: str | None = None


@dataclass(slots=True)
class Field:
    tag: str
    data: str = ""  # of a control field
    indicator1: str = ""
    indicator2: str = ""
    subfields: Sequence[tuple[str, str]] = ()  # each code with its value

    def get(self, code: str) -> str | None:
        for found, value in self.subfields:
            if found == code:
                return value
        return None

    def get_subfields(self, *codes: str) -> list[str]:
        return [value for code, value in self.subfields if code in codes]


class Record:
    __slots__ = ("fields", "get", "leader", "remark")

    def __init__(self, leader: str, fields: list[Field]) -> None:
        self.leader, self.fields = leader, fields
        self.remark = ""  # what had to be guessed to read it
        self.get = {field.tag: field for field in reversed(fields)}.get  # the first field with a tag

    @classmethod
    def of(cls, record: pymarc.Record) -> Self:
        fields = [Field(f.tag, f.data or "", f.indicator1, f.indicator2, f.subfields) for f in record.fields]
        return cls(str(record.leader), fields)

    def get_fields(self, *tags: str) -> list[Field]:
        return [field for field in self.fields if field.tag in tags]

    def text(self) -> str:
        """All that the fields say, a line for each. IRIs are made from this, so its form is fixed."""
        return "\n".join(
            f"{f.tag}{f.data}{f.indicator1}{f.indicator2}" + "".join(f"${code}{value}" for code, value in f.subfields)
            for f in self.fields
        )
