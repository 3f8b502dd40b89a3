"""Reads the prefixes out of the YAML that opens an SSSOM file, or that lies beside it."""

import csv
import os
import re
from collections.abc import Sequence
from pathlib import Path

import yaml

from frsad.errors import InputError
from frsad.formats.decoding import plain_text
from frsad.formats.sssom import BUILT_IN_PREFIXES
from frsad.formats.unpacking import unpacked

_EXTENSIONS = re.compile(r"(\.sssom)?\.(tsv|csv|txt)(\.(gz|bz2|xz|zst))?$", re.IGNORECASE)


def embedded_yaml(lines: Sequence[str], separator: str) -> str:
    """Return the YAML in the lines above the header, with every line at its own number."""
    texts = []
    for line in lines:
        if line.startswith('"'):  # a spreadsheet program has quoted it, and added empty cells
            line = separator.join(next(csv.reader([line], delimiter=separator)))
        line = line.rstrip(f"{separator}\n ")
        texts.append(line[1:] if line.startswith("#") else "")
    return "\n".join(texts)


def file_beside(name: str) -> str | None:
    """Find the file of metadata that the specification recommends for a table that has none."""
    stem = _EXTENSIONS.sub("", name)
    files = (stem + extension for extension in (".sssom.yml", ".sssom.yaml", ".yml", ".yaml"))
    return next(filter(os.path.isfile, files), None)


def external_yaml(file: str, scratch: Path, encoding: str | None) -> str:
    return plain_text(unpacked(file, file, scratch).path, file, scratch, encoding).read_text(encoding="utf-8")


def declared_prefixes(text: str, file: str) -> dict[str, str]:
    try:
        # This loader leaves every value a string, so that the prefix NO does not become false.
        metadata = yaml.load(text, yaml.BaseLoader) or {}
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark or error.context_mark
        line = mark.line + 1 if mark else None
        hint = "above the header, each line is # and a part of the YAML; SSSOM allows no other comment"
        raise InputError(file, f"its SSSOM metadata is not YAML: {error.problem}", line=line, hint=hint) from None
    except (yaml.YAMLError, RecursionError):
        raise InputError(file, "its SSSOM metadata has a control character, or is nested too deeply") from None
    prefixes = (metadata.get("curie_map") or {}) if isinstance(metadata, dict) else {}
    if not isinstance(prefixes, dict) or not all(isinstance(namespace, str) for namespace in prefixes.values()):
        raise InputError(file, "its curie_map is not a list of prefixes", hint="write each as PREFIX: IRI on a line")
    for prefix, namespace in prefixes.items():
        if BUILT_IN_PREFIXES.get(prefix, namespace) != namespace:
            cause = f"its curie_map has {namespace} for the prefix {prefix}"
            raise InputError(file, cause, hint=f"in SSSOM that is always {BUILT_IN_PREFIXES[prefix]}")
    return prefixes
