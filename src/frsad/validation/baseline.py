"""Records today's findings, so that an old vocabulary fails only on new ones."""

import gzip
import json
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import TypeAlias

from frsad.errors import InputError, OutputError
from frsad.rdf import relative_iris
from frsad.rdf.terms import Term, bare, is_blank
from frsad.runtime import guard
from frsad.validation.findings import LocatedFinding, Result

VERSION = 1
_GZIP_SIGNATURE = b"\x1f\x8b"

# Rule, focus and value: nothing that changes when a file is edited elsewhere.
Fingerprint: TypeAlias = tuple[str, str, str]


def fingerprint(rule: str, focus: Term | None, value: Term | None) -> Fingerprint:
    if value == focus:
        value = None
    return rule, _stable_text(focus), _stable_text(value)


def _stable_text(node: Term | None) -> str:
    if not node:
        return ""
    if is_blank(node):  # labels change from run to run, so findings on blank nodes can only be counted
        return "_:"
    return bare(node)


def text(findings: Iterable[LocatedFinding]) -> str:
    """Return the content of a baseline file. It is sorted and has one finding to a line, for version control."""
    fingerprints = sorted(fingerprint(finding.rule, finding.focus, finding.value) for finding in findings)
    lines = ",".join("\n  " + json.dumps(entry, ensure_ascii=False) for entry in fingerprints)
    return f'{{"frsad-baseline": {VERSION}, "findings": [{lines}\n]}}\n'


def refuse_other_content(file: str) -> None:
    """Raise ``OutputError`` if the file exists and holds anything but a baseline.

    A user who forgets the baseline's name would otherwise lose the first data file, which the option takes instead.
    """
    if guard.identity(file) and not _is_empty_or_baseline(file):
        raise OutputError(
            f"{file} is not a baseline, and would be overwritten\n"
            "hint: name the baseline after the option, as in --write-baseline baseline.json"
        )


def _is_empty_or_baseline(file: str) -> bool:
    opener = gzip.open if file.lower().endswith(".gz") else open
    try:
        with opener(file, "rb") as stream:
            opening = stream.read(4096)
    except (OSError, EOFError):
        return False
    return not opening.strip() or b'"frsad-baseline"' in opening.replace(b"\0", b"")  # UTF-16 has zero bytes


def load(file: str | Path) -> Counter[Fingerprint]:
    hint = "make one with --write-baseline"
    guard.reads(file)
    try:
        content = Path(file).read_bytes()
        if content.startswith(_GZIP_SIGNATURE):
            content = gzip.decompress(content)
        document = json.loads(content)
        version = document["frsad-baseline"]
        if version > VERSION:
            raise InputError(str(file), f"is a baseline of format {version}, from a newer frsad", hint="upgrade frsad")
        return Counter((rule, focus, value) for rule, focus, value in document["findings"])
    except OSError as error:
        raise InputError(str(file), (error.strerror or str(error)).lower(), hint=hint) from None
    except json.JSONDecodeError as error:
        raise InputError(str(file), f"not valid JSON: {error.msg}", line=error.lineno, column=error.colno) from None
    except (KeyError, TypeError, ValueError, RecursionError, EOFError):
        raise InputError(str(file), "is not a baseline file", hint=hint) from None


def with_relative_iris(known: Counter[Fingerprint], files: Iterable[str]) -> Counter[Fingerprint]:
    """Return the fingerprints, and a relative copy of each that has a file: IRI in the folder of an input.

    A baseline of format 1 may hold a relative IRI in that form.
    """
    folders = sorted({Path(file).absolute().parent.as_uri() + "/" for file in files}, reverse=True)

    def relative(iri: str) -> str:
        for folder in folders:
            if iri.startswith(folder):
                return relative_iris.FOLDER + iri.removeprefix(folder)
        return iri

    copies = {(rule, relative(focus), relative(value)): count for (rule, focus, value), count in known.items()}
    return known | Counter(copies)


def new_results(results: Iterable[Result], known: Counter[Fingerprint]) -> list[Result]:
    remaining = known.copy()
    fresh = []
    for result in results:
        key = fingerprint(result.rule.id, result.focus, result.value)
        remaining[key] -= 1
        if remaining[key] < 0:
            fresh.append(result)
    return fresh
