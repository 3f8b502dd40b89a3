"""``query``."""

import os
from typing import TYPE_CHECKING, Any, Unpack, overload

from frsad.api.inputs import Data, File, prepare
from frsad.api.keywords import QueryKeywords
from frsad.api.options import QueryOptions
from frsad.errors import FrsadError
from frsad.runtime import guard
from frsad.runtime.output import destination
from frsad.tasks.sparql import writing
from frsad.tasks.sparql.queries import SparqlQuery
from frsad.tasks.sparql.running import QueryAnswer, answer_to

if TYPE_CHECKING:
    from rdflib.query import Result


@overload
def query(data: Data, query: File, output: None = None, **keywords: Unpack[QueryKeywords]) -> "Result": ...
@overload
def query(data: Data, query: File, output: File, **keywords: Unpack[QueryKeywords]) -> bool: ...
@guard.run()
def query(data: Data, query: File, output: "File | None" = None, **keywords: Unpack[QueryKeywords]) -> "Result | bool":
    """Run a SPARQL query, given as text or as a file, over the data and what follows from it.

    Return the result as rdflib's ``Graph.query`` does. With ``output`` it goes to that file instead, and what is
    returned is false only if an ASK query's answer is.
    """
    job, options = prepare(data, QueryOptions, keywords)
    if query == "-" and "-" in job.files:
        raise FrsadError("standard input can hold the query or the data, but not both")
    file = "-" if output is None else os.fspath(output)
    format = writing.format_for(options.format, file)
    with answer_to(SparqlQuery.read(query, job.read_options.encoding), job, options.inference) as answer:
        if output is None:
            return _as_result(answer)
        with destination(file, job.monitor) as stream:
            writing.write(answer, format, stream)
        return answer.truth is not False


def _as_result(answer: QueryAnswer) -> "Result":
    from rdflib import Graph, Variable
    from rdflib.query import Result

    from frsad.rdf.rdflib_terms import to_node

    if answer.truth is not None:
        result = Result("ASK")
        result.askAnswer = answer.truth
    elif answer.is_graph:
        result = Result("CONSTRUCT")
        result.graph = Graph()
        for s, p, o in answer.rows:
            result.graph.add((to_node(s), to_node(p), to_node(o)))
    else:
        result = Result("SELECT")
        variables = [Variable(column) for column in answer.columns]
        result.vars = variables
        bindings: list[Any] = [
            {variable: to_node(node) for variable, node in zip(variables, row, strict=True) if node}
            for row in answer.rows
        ]
        result.bindings = bindings
    return result
