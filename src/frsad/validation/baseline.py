"""A record of today's findings, so that an old vocabulary fails only on new ones."""

import gzip
import json
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import TypeAlias

from frsad.errors import InputError, OutputError
from frsad.rdf import relative_iris
from frsad.rdf.terms import Term, bare, is_blank
from frsad.runtime import guard
from frsad.validation.findings import LocatedFinding, Result

VERSION = 1

# Rule, focus and value: nothing that changes when a file is edited elsewhere.
Fingerprint: TypeAlias = tuple[str, str, str]


def fingerprint(rule: str, focus: Term | None, value: Term | None) -> Fingerprint:
    """All blank nodes look alike, since their labels shift; findings on them are told apart by number."""
    first, second = ("" if not node else "_:" if is_blank(node) else bare(node) for node in (focus, value))
    return rule, first, "" if value == focus else second


def text(findings: Iterable[LocatedFinding]) -> str:
    """One finding to a line, sorted, for version control."""
    prints = sorted(fingerprint(finding.rule, finding.focus, finding.value) for finding in findings)
    lines = ",".join("\n  " + json.dumps(entry, ensure_ascii=False) for entry in prints)
    return f'{{"frsad-baseline": {VERSION}, "findings": [{lines}\n]}}\n'


def refuse_other_content(file: str) -> None:
    """Stops a baseline from being written over another kind of file.

    Only a baseline may be replaced by one: with its name forgotten, the option takes the first data file.
    """
    if guard.identity(file):
        opener = gzip.open if file.lower().endswith(".gz") else open
        with suppress(OSError, EOFError), opener(file, "rb") as stream:
            if not (opening := stream.read(4096)).strip() or b'"frsad-baseline"' in opening.replace(b"\0", b""):
                return
        raise OutputError(
            f"{file} is not a baseline, and would be overwritten\n"
            "hint: name the baseline after the option, as in --write-baseline baseline.json"
        )


def load(file: str | Path) -> Counter[Fingerprint]:
    hint = "make one with --write-baseline"
    guard.reads(file)
    try:
        content = Path(file).read_bytes()
        document = json.loads(gzip.decompress(content) if content.startswith(b"\x1f\x8b") else content)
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
    """A baseline of format 1 may hold a relative IRI as a file: IRI in the folder of its input."""
    folders = sorted({Path(file).absolute().parent.as_uri() + "/" for file in files}, reverse=True)

    def moved(iri: str) -> str:
        return next((relative_iris.FOLDER + iri.removeprefix(f) for f in folders if iri.startswith(f)), iri)

    return known | Counter({(rule, moved(focus), moved(value)): count for (rule, focus, value), count in known.items()})


def new_results(results: Iterable[Result], known: Counter[Fingerprint]) -> list[Result]:
    remaining = known.copy()
    fresh = []
    for result in results:
        key = fingerprint(result.rule.id, result.focus, result.value)
        remaining[key] -= 1
        if remaining[key] < 0:
            fresh.append(result)
    return fresh
