"""The formats in which data can be written. Every command that writes data takes them all."""

import os
from dataclasses import dataclass
from pathlib import PurePath

from frsad.errors import OutputError
from frsad.formats import syntaxes
from frsad.formats.syntaxes import Syntax
from frsad.runtime.guard import STANDARD_OUTPUT


@dataclass(frozen=True, slots=True)
class OutputFormat:
    """A value of ``--to``. If the format is not an RDF syntax, its name also serves as a file extension."""

    name: str
    syntax: Syntax | None = None
    is_binary: bool = False
    is_marc: bool = False
    is_export: bool = False  # it has only what another program needs of a vocabulary


SAVED_STORE = OutputFormat("frsad", is_binary=True)
EXPORTS = ("annif", "annif-tsv", "synonyms", "jskos", "jskos-schemes", "jskos-concepts", "jskos-mappings")
FORMATS = {
    **{syntax.name: OutputFormat(syntax.name, syntax) for syntax in syntaxes.SYNTAXES},
    "csv": OutputFormat("csv"),
    "tsv": OutputFormat("tsv"),
    "xlsx": OutputFormat("xlsx", is_binary=True),
    "mrc": OutputFormat("mrc", is_binary=True, is_marc=True),
    "mrk": OutputFormat("mrk", is_marc=True),
    "marcxml": OutputFormat("marcxml", is_marc=True),
    "frsad": SAVED_STORE,
    **{name: OutputFormat(name, is_export=True) for name in EXPORTS},
}
DEFAULT_FORMAT = FORMATS["turtle"]
_OTHER_NAMES = {"annif-csv": "annif", "solr": "synonyms", "elasticsearch": "synonyms", "ndjson": "jskos"}


def named_format(to: str | None, file: str | None) -> OutputFormat | None:
    """Return the format that ``--to`` names, or else the file's extension. Return ``None`` if there is neither."""
    name = to or PurePath((file or "").lower().removesuffix(".gz")).suffix[1:]
    if not name:
        return None
    syntax = syntaxes.by_name(name)
    found = FORMATS.get(syntax.name if syntax else _OTHER_NAMES.get(name.lower(), name.lower()))
    known = ", ".join(FORMATS)
    if found is None and to:
        raise OutputError(f"--to: {to} is not one of {known}")
    if found is None:
        raise OutputError(f"the extension of {file} names no format; add --to with one of {known}")
    require_file(found, file)
    return found


def require_file(output_format: OutputFormat, file: str | None) -> None:
    """Refuse to write to standard output what cannot go there."""
    if file in (None, "-") and not _can_go_to_stdout(output_format):
        raise OutputError(f"the format {output_format.name} needs a file; add -o")


def _can_go_to_stdout(output_format: OutputFormat) -> bool:
    if output_format is SAVED_STORE:
        return False
    return not (output_format.is_binary and os.isatty(STANDARD_OUTPUT))
