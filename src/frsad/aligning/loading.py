"""Reads a vocabulary's terms out of the model, all at once."""

import sys
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from frsad.aligning.terms import WORLDWIDE, MatchKind, NameUse, StatedLink, TermCode, TermName, TermSet
from frsad.errors import InputError
from frsad.formats.marc import schemes
from frsad.inference.workspace import open_store
from frsad.model.answers.links import PARENT
from frsad.model.answers.naming import NAMING
from frsad.model.answers.resources import guess_in_words
from frsad.model.answers.roles import Role
from frsad.model.answers.status import RETIRED, SUCCESSOR, own_themas
from frsad.model.catalogue import Catalogue
from frsad.model.entries.from_statements import EntryReader
from frsad.model.opening import reading_of
from frsad.model.reading import Reading
from frsad.model.stored import StoredGraph
from frsad.rdf import relative_iris
from frsad.rdf.algorithms import adjacency, strong_components
from frsad.rdf.documents import Input
from frsad.rdf.prefixes import term
from frsad.rdf.terms import XSD, Literal, bare, is_literal, text_and_tag
from frsad.runtime.job import Job
from frsad.store.database import Purpose, Store, sql_text

_HEADINGS = f"{Role.AUTHORIZED}, {Role.PREFERRED}, {Role.TITLE}, {Role.OTHER}"
_NO_LANGUAGE = ("und", "zxx", "mul")
_LONGEST_NOTE = 200
_MOST_SUCCESSORS = 20


def load_terms(job: Job, files: Sequence[Input]) -> TermSet:
    name = ", ".join(str(file) for file in files if not callable(file)) or "the graph"
    with open_store(replace(job, files=files)) as store:
        job.monitor.step(f"Collecting the terms of {name}")
        _drop_idle_namespaces(store)
        reading = reading_of(job, store)
        store.run(f"""CREATE TABLE aligned AS SELECT s, text[2:-2] AS iri FROM {own_themas(reading)}
                      JOIN term ON id = s WHERE s < {store.first_blank}""")
        if store.rows(f"FROM aligned WHERE starts_with(iri, '{relative_iris.SCHEME}') LIMIT 1"):
            raise InputError(name, "has relative IRIs, which cannot be mapped", hint="complete them with --base")
        names = _names(reading)
        successors = _successors(reading, names)
        _hand_on_names(names, successors)
        if not names:
            raise InputError(name, "holds no term with an IRI and a name")
        if not store.saved and (guess := guess_in_words(reading)):
            job.monitor.note(guess)
        return TermSet(
            file=name,
            names=names,
            successors=successors,
            parents=adjacency(pair for pair in _between_terms(reading, reading[PARENT]) if set(pair) <= names.keys()),
            notations=_notations(reading),
            notes=_notes(reading),
            kinds=_kinds(reading),
            links=list(_links(reading)),
            prefixes=store.prefixes().namespaces,
            has_own_iris=all(one.document.origin for one in store.sources if one.role is Purpose.DATA),
        )


def load_links(job: Job, files: Sequence[Input]) -> list[StatedLink]:
    """Read the mappings of files that need not describe any term."""
    if not files:
        return []
    with open_store(replace(job, files=files)) as store:
        return list(_links(reading_of(job, store)))


def _drop_idle_namespaces(store: Store) -> None:
    """Keep of ``--own`` what this vocabulary has texts for, since the option may be meant for the other one."""
    described = f"SELECT s FROM {store.data} WHERE o < {store.first_iri}"
    store.own_namespaces = [
        namespace
        for namespace in store.own_namespaces
        if store.rows(f"FROM term WHERE starts_with(text, {sql_text('<' + namespace)}) AND id IN ({described}) LIMIT 1")
    ]


def _primary(tag: str) -> str:
    language = tag.partition("-")[0].lower()
    return "" if language in _NO_LANGUAGE else sys.intern(language)


def _names(reading: Reading) -> dict[str, list[TermName]]:
    """Map terms to their names, the preferred ones first. Those are the names in the best role that a term has."""
    rows = reading.store.stream(f"""
        SELECT iri, text, language, role IN ({_HEADINGS}) AND role = min(role) OVER (PARTITION BY s) AS is_preferred
        FROM (
            SELECT s, o, min(role) AS role, max(language) AS language FROM {reading[NAMING]}
            WHERE role IN ({_HEADINGS}, {Role.VARIANT}, {Role.HIDDEN}) GROUP BY s, o
        ) JOIN aligned USING (s) JOIN term ON id = o ORDER BY s, role, o
    """)
    names = defaultdict(list)
    for iri, literal, language, is_preferred in rows:
        text, tag = text_and_tag(literal)
        if text := " ".join(text.split()):
            names[iri].append(
                TermName(text, _primary(tag or language), NameUse.PREFERRED if is_preferred else NameUse.VARIANT)
            )
    return dict(names)


def _between_terms(reading: Reading, links: str) -> list[tuple[str, str]]:
    return reading.store.rows(f"""SELECT DISTINCT a.iri, b.iri FROM {links} link
        JOIN aligned a ON a.s = link.s JOIN aligned b ON b.s = link.o ORDER BY ALL""")


def _successors(reading: Reading, names: dict[str, list[TermName]]) -> dict[str, list[str]]:
    """Map each deprecated term to the terms in use that its successors lead to."""
    retired = reading.store.column(f"SELECT iri FROM aligned WHERE s IN (FROM {reading[RETIRED]}) ORDER BY s")
    ends: dict[str, list[str]] = {iri: [] for iri in retired}
    following = adjacency(pair for pair in _between_terms(reading, reading[SUCCESSOR]) if pair[0] in ends)
    for component in strong_components(following):  # each comes after those that it leads to
        reached = {end for iri in component for other in following.get(iri, ()) for end in ends.get(other, [other])}
        for iri in ends.keys() & component:
            ends[iri] = sorted(reached & names.keys())[:_MOST_SUCCESSORS]
    return ends


def _hand_on_names(names: dict[str, list[TermName]], successors: dict[str, list[str]]) -> None:
    """Move the names of deprecated terms to their successors. After a split, they are only variants."""
    for iri, heirs in successors.items():
        for name in names.pop(iri, ()):
            use = NameUse.FORMER if name.use is NameUse.PREFERRED and len(heirs) == 1 else NameUse.VARIANT
            for heir in heirs:
                names[heir].append(name._replace(use=use))


def _identifiers(reading: Reading) -> Iterator[tuple[str, TermCode]]:
    """Yield each term's notations and identifiers."""
    rows = reading.store.stream(f"""
        SELECT DISTINCT iri, value.text, coalesce(scheme.text, '') FROM (
            SELECT s, o, nomen FROM {reading[NAMING]} WHERE role = {Role.IDENTIFIER}
            UNION ALL SELECT s, o, 0 FROM {reading.pairs("dcterms:identifier dc:identifier")}
        ) given JOIN aligned USING (s) JOIN term value ON value.id = given.o
        LEFT JOIN {reading.pairs("frsad:P3004")} home ON home.s = nomen LEFT JOIN term scheme ON scheme.id = home.o
        WHERE given.o < {reading.store.first_blank} ORDER BY ALL
    """)
    for iri, value, scheme in rows:
        literal = Literal.of(value) if is_literal(value) else Literal(bare(value))
        system = scheme if scheme.startswith("<") else f"<{literal.datatype}>"
        if text := literal.text.strip():
            yield iri, TermCode("" if system.startswith((f"<{XSD}", "<>")) else bare(system), text)


def _notations(reading: Reading) -> dict[str, list[TermCode]]:
    notations = defaultdict(list)
    for iri, notation in _identifiers(reading):
        if notation.text.startswith(("http", "urn:", "(")) or schemes.known(notation.text):
            identifier = schemes.identifier(notation.text)
            notation = TermCode(WORLDWIDE, bare(identifier).removeprefix("#"))
        notations[iri].append(notation)
    return dict(notations)


def _notes(reading: Reading) -> dict[str, dict[str, str]]:
    rows = reading.store.stream(f"""
        SELECT iri, text FROM (
            SELECT s, o, 1 AS rank FROM {reading.pairs("skos:scopeNote")}
            UNION ALL SELECT s, o, 0 FROM {reading.pairs("skos:definition")}
        ) JOIN aligned USING (s) JOIN term ON id = o WHERE o < {reading.store.first_iri} ORDER BY rank, o
    """)
    notes: dict[str, dict[str, str]] = defaultdict(dict)
    for iri, literal in rows:
        text, tag = text_and_tag(literal)
        notes[iri].setdefault(_primary(tag), text[:_LONGEST_NOTE])
    return dict(notes)


def _kinds(reading: Reading) -> dict[str, tuple[str, ...]]:
    """Map terms to their kinds of heading. The model is asked about one of all that have the same types."""
    store = reading.store
    groups = store.rows(f"""
        SELECT list(iri ORDER BY iri) FROM (
            SELECT iri, list_sort(list(DISTINCT o)) AS types FROM aligned JOIN (
                FROM {reading.pairs("frsad:P3001")}
                UNION ALL SELECT s, o FROM {store.data} WHERE p = {store.id(term("rdf:type"))}
            ) USING (s) GROUP BY iri
        ) GROUP BY types
    """)
    graph = StoredGraph(reading)
    graph.expect(f"<{iris[0]}>" for (iris,) in groups)
    reader = EntryReader(Catalogue(graph))
    kinds: dict[str, tuple[str, ...]] = {}
    for (iris,) in groups:
        if found := reader.kinds_of(f"<{iris[0]}>"):
            kinds.update(dict.fromkeys(iris, found))
    return kinds


def _links(reading: Reading) -> Iterator[StatedLink]:
    """Yield each mapping under the closest kind that its property implies, and each that the data denies."""
    store = reading.store
    kinds: list[tuple[MatchKind | None, str]] = [(MatchKind.EXACT, reading.pairs("skos:exactMatch owl:sameAs"))]
    kinds.append((MatchKind.CLOSE, reading.links("skos:closeMatch", without="skos:exactMatch")))
    kinds += [(match, reading.pairs(match.curie)) for match in (MatchKind.BROAD, MatchKind.NARROW, MatchKind.RELATED)]
    denied = f"""(
        SELECT a.o AS s, b.o FROM {reading.pairs("owl:sourceIndividual")} a
        JOIN {reading.pairs("owl:targetIndividual")} b USING (s)
    )"""
    for match, links in (*kinds, (None, denied)):
        rows = store.rows(f"""
            SELECT DISTINCT a.text[2:-2], b.text[2:-2] FROM {links} JOIN term a ON a.id = s JOIN term b ON b.id = o
            WHERE least(s, o) >= {store.first_iri} AND greatest(s, o) < {store.first_blank} AND s <> o ORDER BY ALL
        """)
        yield from (StatedLink(subject, match, other) for subject, other in rows)
