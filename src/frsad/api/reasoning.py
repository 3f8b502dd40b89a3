"""``infer`` and ``explain``."""

import os
from typing import TYPE_CHECKING, Unpack, overload

from frsad.api.inputs import Data, File, prepare
from frsad.api.keywords import ExplainKeywords, InferKeywords
from frsad.api.options import ExplainOptions, InferOptions
from frsad.editing.output import allow_replacing_input, write_data
from frsad.formats.outputs import DEFAULT_FORMAT, named_format
from frsad.runtime import guard

if TYPE_CHECKING:
    from rdflib import Graph

    from frsad.tasks.explaining import Explanation


@overload
def infer(data: Data, output: None = None, **keywords: Unpack[InferKeywords]) -> "Graph": ...
@overload
def infer(data: Data, output: File, **keywords: Unpack[InferKeywords]) -> None: ...
@guard.run()
def infer(data: Data, output: "File | None" = None, **keywords: Unpack[InferKeywords]) -> "Graph | None":
    """Return the data with all that follows from it under OWL 2 RL.

    The result is a new graph, or a dataset if the data has named graphs. With ``output`` it goes to that file
    instead, in the format that the extension names; ``.frsad`` makes a saved store.
    """
    job, options = prepare(data, InferOptions, keywords)
    if output is None:
        from frsad.inference.in_memory import inferred_graph

        return inferred_graph(job, options.only_new)
    file = os.fspath(output)
    output_format = named_format(options.to, file) or DEFAULT_FORMAT
    if not options.only_new:
        allow_replacing_input(job, file, output_format)
    write_data(job, file, output_format, infers=True, only_new=options.only_new)
    return None


def explain(data: Data, triple: str | None = None, **keywords: Unpack[ExplainKeywords]) -> "Explanation":
    """Show why a triple holds. Without one, show why the data is inconsistent."""
    from frsad.tasks.explaining import explain_inconsistencies, explain_triple

    job, options = prepare(data, ExplainOptions, keywords)
    if triple is None:
        return explain_inconsistencies(job, options.all)
    return explain_triple(job, triple)
