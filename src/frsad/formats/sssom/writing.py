"""Writes mappings as SSSOM/TSV. Slots, columns and rows are in the order of the specification's canonical form."""

import csv
import io
import re
import uuid
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import yaml

from frsad.formats.sheets.cells import escape_formula
from frsad.formats.sssom import BUILT_IN_PREFIXES
from frsad.rdf.terms import split_iri
from frsad.version import __version__

UNSPECIFIED_LICENSE = "https://w3id.org/sssom/license/unspecified"
_MANUAL = "semapv:ManualMappingCuration"
_PREFIX_NAME = re.compile(r"[A-Za-z_][\w.-]*", re.ASCII)


class SssomRow(NamedTuple):
    """Its fields are named for their columns. The subject and the object are whole IRIs."""

    subject_id: str
    subject_label: str
    predicate_id: str
    object_id: str
    object_label: str
    mapping_justification: str
    comment: str


def serialize(rows: Sequence[SssomRow], prefixes: Mapping[str, str], set_id: str | None, license: str | None) -> str:
    """Return the file's text. Without a ``set_id``, the same mappings always get the same one."""
    curies = _Curies(prefixes)
    subjects = curies.shorten((row.subject_id for row in rows), "source")
    objects = curies.shorten((row.object_id for row in rows), "target")
    content = "\n".join(sorted(f"{row.subject_id} {row.predicate_id} {row.object_id}" for row in rows))
    metadata = {
        "curie_map": dict(sorted(curies.used.items())),
        "mapping_set_id": set_id or uuid.uuid5(uuid.NAMESPACE_URL, content).urn,
        "license": license or UNSPECIFIED_LICENSE,
    }
    if not any(row.mapping_justification == _MANUAL for row in rows):  # the set's tool counts as that of every row
        metadata |= {"mapping_tool": "frsad", "mapping_tool_version": __version__}
    text = io.StringIO()
    block = yaml.safe_dump(metadata, sort_keys=False, allow_unicode=True, width=1 << 20)
    text.writelines(f"#{line}\n" for line in block.splitlines())
    table = (
        row._replace(
            subject_id=subjects[row.subject_id],
            subject_label=_safe(row.subject_label),
            object_id=objects[row.object_id],
            object_label=_safe(row.object_label),
        )
        for row in rows
    )
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows([SssomRow._fields, *sorted(table)])
    return text.getvalue()


def _safe(label: str) -> str:
    """Leave out a label that a spreadsheet would run as a formula. An apostrophe would change it for other readers."""
    label = " ".join(label.split())
    return label if escape_formula(label) == label else ""


class _Curies:
    """SSSOM allows no whole IRIs, so a namespace that has no prefix is given one."""

    def __init__(self, prefixes: Mapping[str, str]) -> None:
        self.used: dict[str, str] = {}
        self._taken = {*prefixes, *BUILT_IN_PREFIXES}
        usable = {name: start for name, start in prefixes.items() if _PREFIX_NAME.fullmatch(name)}
        self._prefix_of = {start: name for name, start in {**usable, **BUILT_IN_PREFIXES}.items()}

    def shorten(self, iris: Iterable[str], new_name: str) -> dict[str, str]:
        curies = {}
        for iri in sorted(set(iris)):
            namespace = split_iri(iri.rstrip("/#"))[0] or iri
            if namespace not in self._prefix_of:
                self._prefix_of[namespace] = self._unused(new_name)
            prefix = self._prefix_of[namespace]
            if prefix not in BUILT_IN_PREFIXES:
                self.used[prefix] = namespace
            curies[iri] = f"{prefix}:{iri.removeprefix(namespace)}"
        return curies

    def _unused(self, name: str) -> str:
        prefix = name
        number = 1
        while prefix in self._taken:
            number += 1
            prefix = f"{name}{number}"
        self._taken.add(prefix)
        return prefix
