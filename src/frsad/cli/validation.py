"""``frsad validate`` and ``frsad shapes``."""

from typing import Any

import frsad
from frsad.api.options import ValidateOptions
from frsad.cli import options
from frsad.cli.terminal import progress
from frsad.runtime.output import write_text
from frsad.validation.criteria import ProfileOption


@options.command(ValidateOptions, example="thesaurus.ttl --profile rda -o report.html")
@options.files
@options.output
def validate(files: list[str], output: str | None, **keywords: Any) -> bool:
    """Check authority data against the model, SKOS and your own shapes."""
    with progress():
        return frsad.validate(files, output or "-", **keywords).passes


@options.command(ProfileOption, example="--profile rda -o shapes.ttl")
@options.output
def shapes(profile: str, output: str | None) -> None:
    """Write a profile's SHACL shapes as one file, for other engines."""
    write_text(frsad.shapes(profile), output)
