"""Finds the relative IRIs in a store's data, and keeps them relative in the syntaxes that allow it."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cache
from pathlib import Path, PurePath
from typing import BinaryIO

import pyoxigraph

from frsad.errors import OutputError
from frsad.rdf import relative_iris
from frsad.rdf.documents import Document, Provider
from frsad.rdf.terms import Term, Triple
from frsad.runtime.scratch import scratch_file
from frsad.store.database import Purpose, Store
from frsad.store.places import places
from frsad.store.rewriting import rewritten

_HINT = "hint: say where the file will be published, as in --base https://example.org/vocabulary"
_WRITTEN = re.compile(rf'{relative_iris.SCHEME}[^<>"\s]*'.encode())


def first_use(store: Store, columns: str = "s, p, o, graph") -> tuple[int, str] | None:
    """The position of the first statement that has a relative IRI in one of the columns, and that IRI."""
    relative = f"SELECT id, text FROM term WHERE contains(text, '<{relative_iris.SCHEME}') AND ends_with(text, '>')"
    if not store.rows(f"{relative} LIMIT 1"):
        return None
    uses = f"SELECT position, unnest([{columns}]) AS id FROM {store.data}"
    first = f"SELECT position, text FROM ({uses}) JOIN ({relative}) USING (id) ORDER BY ALL LIMIT 1"
    for position, text in store.rows(first):
        return position, relative_iris.as_written(text[text.rindex("<") + 1 : -1], _base(store))
    return None


def refuse(store: Store, output: str, columns: str = "s, p, o, graph") -> None:
    if found := first_use(store, columns):
        position, iri = found
        place = places(store, [position])[position]
        raise OutputError(f"{place}: <{iri}> is a relative IRI, and {output} needs a whole one there\n{_HINT}")


@contextmanager
def kept_relative(store: Store, stream: BinaryIO) -> Iterator[BinaryIO]:
    """Yields a stream for the document. When it is whole, it goes to ``stream`` with its IRIs as they were written."""
    path, base = scratch_file(store.scratch), _base(store)
    with path.open("w+b") as document:
        yield document
        document.seek(0)
        for line in document:
            stream.write(_WRITTEN.sub(lambda match: relative_iris.as_written(match[0].decode(), base).encode(), line))


def resolved(store: Store, base: str) -> Provider:
    """The data with its relative IRIs resolved, as the input of another store."""
    old_base = _base(store)

    @cache
    def whole(iri: str) -> str:
        if not iri.startswith(relative_iris.SCHEME):
            return iri
        statement = f"<x:> <x:> <{relative_iris.as_written(iri, old_base)}> ."
        return str(next(pyoxigraph.parse(statement, pyoxigraph.RdfFormat.TURTLE, base_iri=base)).object)[1:-1]

    def resolved_term(node: Term) -> Term:
        start, bracket, iri = node.rpartition("<")
        return f"{start}<{whole(iri[:-1])}>" if bracket and node.endswith(">") else node

    def rewrite(triple: Triple, _position: int) -> list[Triple]:
        s, p, o = map(resolved_term, triple)
        return [(s, p, o)]

    def provide(scratch: Path) -> Document:
        document = rewritten(store, rewrite)(scratch)
        return replace(document, prefixes={prefix: whole(iri) for prefix, iri in document.prefixes.items()})

    return provide


def _base(store: Store) -> str:
    """The output of a single file takes its place, so that ``<#a>`` stays ``<#a>``."""
    names = [source.document.name for source in store.sources if source.role is Purpose.DATA]
    return relative_iris.base_for(PurePath(names[0]).name) if len(names) == 1 else ""
