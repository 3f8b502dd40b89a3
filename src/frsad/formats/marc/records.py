"""A MARC record as the mappings see it. The names are pymarc's, whose own classes are slower to build."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import pymarc

# Codes in the leader.
AUTHORITY = "z"  # position 06
CLASSIFICATION = "w"
BIBLIOGRAPHIC = "abcdefgijkmoprt"
_DELETED = "dosx"  # position 05: deleted, obsolete, split or replaced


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
        self.leader = leader
        self.fields = fields
        self.remark = ""  # what had to be guessed to read it
        self.get = {field.tag: field for field in reversed(fields)}.get  # the first field with a tag

    @classmethod
    def of(cls, record: pymarc.Record) -> Self:
        fields = [Field(f.tag, f.data or "", f.indicator1, f.indicator2, f.subfields) for f in record.fields]
        return cls(str(record.leader), fields)

    def get_fields(self, *tags: str) -> list[Field]:
        return [field for field in self.fields if field.tag in tags]

    def control(self, tag: str) -> str:
        """Return the data of a control field, or "" if the record lacks it."""
        field = self.get(tag)
        return field.data if field else ""

    def subfield(self, tag: str, code: str) -> str:
        """Return the first such subfield of the first such field, or "" if the record lacks it."""
        field = self.get(tag)
        return (field.get(code) or "").strip() if field else ""

    @property
    def heading_field(self) -> Field | None:
        return next((field for field in self.fields if field.tag[0] == "1"), None)

    @property
    def is_deleted(self) -> bool:
        return self.leader[5] in _DELETED

    @property
    def is_punctuated(self) -> bool:
        return self.leader[18] not in "cn"

    def text(self) -> str:
        """Return all that the fields say, a line for each. IRIs are made from this, so its form is fixed."""
        return "\n".join(
            f"{f.tag}{f.data}{f.indicator1}{f.indicator2}" + "".join(f"${code}{value}" for code, value in f.subfields)
            for f in self.fields
        )
