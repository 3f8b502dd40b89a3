"""Writes the sure mappings as SKOS or as SSSOM."""

from collections.abc import Sequence
from pathlib import PurePath
from typing import BinaryIO

from frsad.aligning.options import AlignOptions
from frsad.aligning.proposing import Proposal
from frsad.aligning.terms import TermSet
from frsad.errors import OutputError
from frsad.formats import syntaxes, writers
from frsad.formats.sheets import writing as sheets
from frsad.formats.sssom import writing as sssom
from frsad.rdf.prefixes import Prefixes

SSSOM = "sssom"
_SHEETS = ("csv", "xlsx")


def format_of(to: str | None, file: str | None) -> str:
    """Return the name of the format that ``--to`` names, or else the file's extension."""
    plain_name = (file or "").lower().removesuffix(".gz")
    name = (to or PurePath(plain_name).suffix[1:] or syntaxes.TURTLE.name).lower()
    if name in (SSSOM, "tsv"):
        return SSSOM
    if name == "xlsx" and file == "-":
        raise OutputError("the format xlsx needs a file; add -o")
    if name in _SHEETS and (to or not plain_name.endswith(f".{SSSOM}.{name}")):
        return name
    if syntax := syntaxes.by_name(name):
        return syntax.name
    known = ", ".join([*(syntax.name for syntax in syntaxes.SYNTAXES), SSSOM, *_SHEETS])
    if to:
        raise OutputError(f"--to: {to} is not one of {known}")
    raise OutputError(f"the extension of {file} names no format for mappings; add --to with one of {known}")


def write(
    mappings: Sequence[Proposal], source: TermSet, target: TermSet, options: AlignOptions, name: str, stream: BinaryIO
) -> None:
    """Write in the format with this name. ``options.language`` is that of the labels."""
    prefixes = {**target.prefixes, **source.prefixes}
    if name == SSSOM:
        rows = [_sssom_row(one, source, target, options.language) for one in mappings]
        stream.write(sssom.serialize(rows, prefixes, options.set_id, options.set_license).encode(errors="replace"))
        return
    triples = [(f"<{one.source}>", one.match.predicate, f"<{one.target}>") for one in mappings if one.match]
    if syntax := syntaxes.by_name(name):
        stream.write(writers.graph_text(triples, syntax, Prefixes(prefixes).used_in(triples)).encode())
    else:
        sheets.write(writers.describe(triples), name, stream)


def _sssom_row(mapping: Proposal, source: TermSet, target: TermSet, language: str) -> sssom.SssomRow:
    return sssom.SssomRow(
        subject_id=mapping.source,
        subject_label=source.label(mapping.source, language),
        predicate_id=mapping.match.curie if mapping.match else "",
        object_id=mapping.target,
        object_label=target.label(mapping.target, language),
        mapping_justification=f"semapv:{mapping.justification}",
        comment=mapping.reason,
    )
