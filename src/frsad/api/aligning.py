"""``align``."""

from typing import Unpack

from frsad.aligning import aligner
from frsad.aligning.reports import ProposedMapping
from frsad.api.inputs import Data, File, file_name, inputs, prepare
from frsad.api.keywords import AlignCommandKeywords
from frsad.api.options import AlignCommandOptions
from frsad.errors import FrsadError
from frsad.runtime import guard

__all__ = ["ProposedMapping", "align"]


@guard.run()
def align(
    source: Data, target: Data, output: "File | None" = None, **keywords: Unpack[AlignCommandKeywords]
) -> tuple[ProposedMapping, ...]:
    """Map the terms of one vocabulary to those of another, and tell what is sure and what needs a person."""
    job, options = prepare(source, AlignCommandOptions, keywords)
    target_files = inputs(target)
    if not target_files:
        raise FrsadError("no target was given")
    return tuple(aligner.align(job, job.files, target_files, file_name(output), options.aligning))
