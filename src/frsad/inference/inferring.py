"""Inference from end to end."""

from pathlib import Path

from frsad.excerpts import counted
from frsad.formats.output import destination
from frsad.formats.syntaxes import Syntax
from frsad.inference.entailments import Entailments
from frsad.inference.workspace import Job, open_store
from frsad.store import export


def infer(job: Job, output: str | Path | None, syntax: Syntax, only_new: bool = False) -> None:
    with open_store(job) as store, destination(output) as stream:
        entailments = Entailments(store, job.inference(store))
        if conflicts := entailments.closure.conflicts:
            found = counted(len(conflicts), "inconsistency", "inconsistencies")
            job.monitor.warn(f"the input has {found}; frsad explain shows why")
        export.write(store, entailments.selection(only_new), syntax, stream, job.monitor)
