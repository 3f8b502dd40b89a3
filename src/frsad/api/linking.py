"""``link``."""

import os
from dataclasses import dataclass
from typing import Literal, Unpack

from frsad.api.inputs import Data, File, file_name, prepare
from frsad.api.keywords import LinkCommandKeywords
from frsad.api.options import LinkCommandOptions
from frsad.linking import linker
from frsad.runtime import guard


@dataclass(frozen=True, slots=True)
class LinkedHeading:
    """What ``link`` made of one heading. It has the fields of the JSON report."""

    record: str | None
    field: str
    text: str
    outcome: Literal["linked", "updated", "partial", "ambiguous", "unmatched"]
    thema: str | None
    candidates: tuple[str, ...]
    authorized: str | None
    thesaurus: str | None
    note: str | None


@guard.run()
def link(
    catalogue: File, authority: Data, output: "File | None" = None, **keywords: Unpack[LinkCommandKeywords]
) -> tuple[LinkedHeading, ...]:
    """Match the headings of MARC records or of a spreadsheet's column, and tell what became of each."""
    job, options = prepare(authority, LinkCommandOptions, keywords)
    headings = linker.link(job, os.fspath(catalogue), file_name(output), options.linking)
    return tuple(LinkedHeading(*heading) for heading in headings)
