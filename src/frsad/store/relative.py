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
_RELATIVE_IRI = re.compile(rf'{relative_iris.SCHEME}[^<>"\s]*'.encode())


def first_use(store: Store, columns: str = "s, p, o, graph") -> tuple[int, str] | None:
    """Find the first statement that has a relative IRI in one of the columns. Return its position and that IRI."""
    relative = f"SELECT id, text FROM term WHERE contains(text, '<{relative_iris.SCHEME}') AND ends_with(text, '>')"
    if not store.rows(f"{relative} LIMIT 1"):
        return None
    uses = f"SELECT position, unnest([{columns}]) AS id FROM {store.data}"
    rows = store.rows(f"SELECT position, text FROM ({uses}) JOIN ({relative}) USING (id) ORDER BY ALL LIMIT 1")
    if not rows:
        return None
    [(position, text)] = rows
    iri = text[text.rindex("<") + 1 : -1]  # the term itself, or a literal's datatype
    return position, relative_iris.as_written(iri, _base(store))


def refuse(store: Store, output: str, columns: str = "s, p, o, graph") -> None:
    """Raise an error if one of the columns has a relative IRI. ``output`` names what cannot hold one."""
    if use := first_use(store, columns):
        position, iri = use
        place = places(store, [position])[position]
        raise OutputError(f"{place}: <{iri}> is a relative IRI, and {output} needs a whole one there\n{_HINT}")


@contextmanager
def kept_relative(store: Store, stream: BinaryIO) -> Iterator[BinaryIO]:
    """Yield a temporary stream for a document, and then copy it to ``stream`` with its IRIs as the input had them."""
    path = scratch_file(store.scratch)
    base = _base(store)

    def as_written(match: re.Match[bytes]) -> bytes:
        return relative_iris.as_written(match[0].decode(), base).encode()

    with path.open("w+b") as document:
        yield document
        document.seek(0)
        for line in document:
            stream.write(_RELATIVE_IRI.sub(as_written, line))


def resolved(store: Store, base: str) -> Provider:
    """Provide the data, with its relative IRIs resolved against ``base``, as the input of another store."""
    old_base = _base(store)

    @cache
    def resolve_iri(iri: str) -> str:
        if not iri.startswith(relative_iris.SCHEME):
            return iri
        statement = f"<x:> <x:> <{relative_iris.as_written(iri, old_base)}> ."
        quad = next(pyoxigraph.parse(statement, pyoxigraph.RdfFormat.TURTLE, base_iri=base))
        return str(quad.object)[1:-1]

    def resolve_term(node: Term) -> Term:
        start, bracket, iri = node.rpartition("<")
        return f"{start}<{resolve_iri(iri[:-1])}>" if bracket and node.endswith(">") else node

    def rewrite(triple: Triple, _position: int) -> list[Triple]:
        s, p, o = map(resolve_term, triple)
        return [(s, p, o)]

    def provide(scratch: Path) -> Document:
        document = rewritten(store, rewrite)(scratch)
        return replace(document, prefixes={prefix: resolve_iri(iri) for prefix, iri in document.prefixes.items()})

    return provide


def _base(store: Store) -> str:
    """Return the base that IRIs are written relative to.

    With a single input file, the output takes that file's place, so that ``<#a>`` stays ``<#a>``.
    """
    names = [source.document.name for source in store.sources if source.role is Purpose.DATA]
    return relative_iris.base_for(PurePath(names[0]).name) if len(names) == 1 else ""
