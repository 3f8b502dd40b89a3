"""Runs a query over a job's input, and gives its results in frsad's terms."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import PurePath
from typing import Any

import pyoxigraph

from frsad.errors import InputError
from frsad.inference.workspace import open_store
from frsad.rdf import relative_iris
from frsad.rdf.prefixes import Prefixes
from frsad.rdf.terms import Term, conventional_case
from frsad.runtime.job import Job
from frsad.store.database import Purpose, Store
from frsad.tasks.sparql.datasets import dataset_for
from frsad.tasks.sparql.engine import EngineResult, SparqlEngine
from frsad.tasks.sparql.queries import SparqlQuery

_LANG = pyoxigraph.NamedNode("urn:frsad:lang")
_RELATIVE_IRI = re.compile(rf'{relative_iris.SCHEME}[^<>"\s\\]*')


@dataclass(frozen=True, slots=True)
class QueryAnswer:
    """The rows of a SELECT, in which "" is no value; the triples of a CONSTRUCT or DESCRIBE; or the truth of an ASK."""

    prefixes: Prefixes
    columns: Sequence[str] = ()
    rows: Iterable[Sequence[Term]] = ()
    is_graph: bool = False
    truth: bool | None = None


@contextmanager
def answer_to(query: SparqlQuery, job: Job, infers: bool) -> Iterator[QueryAnswer]:
    """Yield the answer. Its rows are worked out as they are read, so read them within the block."""
    with open_store(job, infers) as store:
        prefixes = store.prefixes()
        base = _placeholder_base(store)
        engine = SparqlEngine(job.read_options.base or base or relative_iris.FOLDER, _valid(prefixes))
        query.check(engine)
        dataset = dataset_for(query, engine, job, store, infers)
        job.monitor.step("Querying")
        text, functions = _with_language_case(query, store)
        with _engine_errors(query):
            result = engine.run(text, dataset, functions)
        yield _answer(query, result, _Decoder(query, base), prefixes)


def _placeholder_base(store: Store) -> str:
    """Return what the relative IRIs of a single input file were resolved against, so that ``<#a>`` means the same."""
    names = [source.document.name for source in store.sources if source.role is Purpose.DATA]
    return relative_iris.base_for(PurePath(names[0]).name) if len(names) == 1 else ""


def _valid(prefixes: Prefixes) -> dict[str, str]:
    """Leave out any prefix whose namespace is no IRI, for which the engine would refuse every query."""
    valid = {}
    for prefix, namespace in prefixes.namespaces.items():
        with suppress(ValueError):
            valid[prefix] = pyoxigraph.NamedNode(namespace).value
    return valid


def _with_language_case(query: SparqlQuery, store: Store) -> tuple[str, dict[pyoxigraph.NamedNode, Callable[..., Any]]]:
    """Replace LANG by a function that spells a tag as the query does, or else in the usual way.

    The engine keeps tags in lower case, so ``LANG(?label) = "en-GB"`` would never hold.
    """
    calls = [token for token in query.tokens if token.keyword == "LANG"]
    has_subtags = f"""FROM term WHERE id < {store.first_iri} AND regexp_matches(text, '"@\\w+-[\\w-]+$')"""
    if not calls or not store.rows(f"{has_subtags} LIMIT 1"):
        return query.text, {}
    strings = [token.text.strip("'\"") for token in query.tokens if token.kind == "string"]
    spellings = {string.lower(): string for string in strings if "-" in string}

    def language(node: object) -> pyoxigraph.Literal | None:
        if not isinstance(node, pyoxigraph.Literal):
            return None
        tag = node.language or ""
        return pyoxigraph.Literal(spellings.get(tag) or conventional_case(tag))

    text = query.text
    for token in reversed(calls):
        text = f"{text[: token.start]} {_LANG}{text[token.end :]}"
    return text, {_LANG: language}


@contextmanager
def _engine_errors(query: SparqlQuery) -> Iterator[None]:
    try:
        yield
    except (RuntimeError, SyntaxError) as error:
        raise InputError(query.name, f"cannot be run: {error}") from None


def _answer(query: SparqlQuery, result: EngineResult, decoder: "_Decoder", prefixes: Prefixes) -> QueryAnswer:
    if isinstance(result, pyoxigraph.QueryBoolean):
        return QueryAnswer(prefixes, truth=bool(result))
    if isinstance(result, pyoxigraph.QueryTriples):
        return QueryAnswer(prefixes, ("subject", "predicate", "object"), decoder.rows(result), is_graph=True)
    columns = _in_written_order([variable.value for variable in result.variables], query)
    solutions = ([solution[column] for column in columns] for solution in result)
    return QueryAnswer(prefixes, columns, decoder.rows(solutions))


def _in_written_order(columns: list[str], query: SparqlQuery) -> list[str]:
    """Order the columns of ``SELECT *`` as the query first names them. The engine sorts them by name."""
    modifiers = ("SELECT", "DISTINCT", "REDUCED")
    after_form = query.tokens[query.tokens.index(query.form) :] if query.form else []
    if next((token.text for token in after_form if token.keyword not in modifiers), "") != "*":
        return columns
    written = [token.text[1:] for token in query.tokens if token.kind == "variable"] + columns
    return sorted(columns, key=written.index)


class _Decoder:
    """Turns the engine's terms into N-Triples text. Relative IRIs become relative again, also within strings."""

    def __init__(self, query: SparqlQuery, base: str) -> None:
        self._query = query
        self._base = base
        self._blank_nodes: dict[str, Term] = {}  # the engine names new ones at random

    def rows(self, results: Iterable[Any]) -> Iterator[list[Term]]:
        with _engine_errors(self._query):
            for result in results:
                yield [self._term(node) for node in result]

    def _term(self, node: object) -> Term:
        if node is None:
            return ""
        if isinstance(node, pyoxigraph.BlankNode):
            return self._blank_nodes.setdefault(node.value, f"_:b{len(self._blank_nodes) + 1}")
        if isinstance(node, pyoxigraph.Triple):
            raise InputError(self._query.name, "gives an RDF 1.2 triple term, which frsad cannot write")
        text = str(node)
        if isinstance(node, pyoxigraph.Literal) and node.language:
            body, _, tag = text.rpartition("@")
            text = f"{body}@{conventional_case(tag)}"
        if relative_iris.SCHEME in text:
            return _RELATIVE_IRI.sub(lambda match: relative_iris.as_written(match[0], self._base), text)
        return text
