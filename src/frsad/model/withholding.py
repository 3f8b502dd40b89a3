"""Leaves out of a store what is not for the public, before a site or a service is made of it."""

import difflib
from collections.abc import Collection, Iterable
from dataclasses import replace

from frsad.errors import FrsadError
from frsad.model.answers.resources import RESOURCE, Kind, is_kind
from frsad.model.reading import Reading
from frsad.model.semantics import Semantics
from frsad.rdf.prefixes import term, terms
from frsad.rdf.terms import Term
from frsad.runtime.job import Job
from frsad.store.database import Purpose, Store, among

_NONPUBLIC_NOTE, _NONPUBLIC_LINK = terms("frsadx:nonpublicNote frsadx:nonpublicLink")
_RDA_ADDRESSES = ("P50036", "P50114", "P50418", "P50419", "P50420")
# These are listed here, and not in the ontology, so that --no-builtin withholds them too.
_CONTACT_DETAILS = (
    *(term(f"rda{twin}:{name}") for twin in ("a", "ao", "ad") for name in _RDA_ADDRESSES),
    *terms("rdau:P60512 foaf:mbox foaf:mbox_sha1sum foaf:phone"),
    *(term(f"madsrdf:{name}") for name in ("email", "phone", "fax", "hasAffiliationAddress", "streetAddress")),
    *(term(f"{p}:{name}") for p in ("schema", "schemahttp") for name in ("email", "telephone", "faxNumber", "address")),
    *(
        f"<http://www.w3.org/2006/vcard/ns#{name}>"
        for name in ("hasEmail", "hasTelephone", "hasAddress", "email", "tel")
    ),
)
_LABELS = [terms(f"skos:{role}Label skosxl:{role}Label") for role in ("pref", "alt", "hidden")]


def withhold(job: Job, store: Store) -> Job:
    """Take out of ``store.data`` what the job may not show. A job that shows nothing to others is left alone.

    Return the job with its properties looked up, for an earlier release that may lack them or their prefixes.
    """
    if job.withholding is None:
        return job
    named = [*job.withholding.known, *(_property(store, name) for name in job.withholding.properties)]
    wanted = replace(job.withholding, properties=(), known=tuple(named))
    job = replace(job, withholding=wanted)
    named += [label for labels in _LABELS if not set(labels).isdisjoint(named) for label in labels]
    parts = [_under(store, named)]
    if not wanted.include_private:
        parts += [
            _under(store, [_NONPUBLIC_NOTE]),
            f"{_under(store, _CONTACT_DETAILS)} AND s NOT IN ({_publishers(store)})",
            _nonpublic_links(store),
            _notes_of_older_stores(store),
        ]
    if not store.run(f"CREATE TABLE withheld AS {' UNION '.join(parts)}"):
        return job
    counts = store.rows("SELECT text, count(*) FROM withheld JOIN term ON id = p GROUP BY ALL ORDER BY ALL")
    _add_copies(store)
    _add_parts(job, store)
    store.leave_out("SELECT position FROM withheld")
    listed = ", ".join(f"{store.prefixes().shorten(predicate)} ({count:,})" for predicate, count in counts)
    hint = "" if named else "; --include-private shows these too"
    job.monitor.note(f"withheld: {listed}{hint}")
    return job


def _property(store: Store, name: str) -> Term:
    """Look up a property. It must be known, since a slip in its name would publish what was meant to be withheld."""
    prefixes = store.prefixes()
    prefix, _, local = name.partition(":")
    iri = prefixes.namespaces[prefix] + local if prefix in prefixes.namespaces else name.strip("<>")
    if store.id(f"<{iri}>"):
        return f"<{iri}>"
    used = store.column(f"SELECT text FROM term WHERE id IN (SELECT p FROM {store.data})")
    spellings = [spelling for found in used for spelling in (prefixes.shorten(found), found[1:-1])]
    near = difflib.get_close_matches(name, spellings, 1)
    advice = f"did you mean {near[0]}?" if near else "write a CURIE such as skos:editorialNote, or an IRI"
    raise FrsadError(f"--withhold {name}: neither the input nor the ontology has this property; {advice}")


def _related(store: Store, start: Iterable[int], downwards: str, upwards: str) -> list[int]:
    """Return the properties, and those that axioms lead to: ``downwards`` from object to subject, or ``upwards``."""
    down, up = (among("p", store.ids(terms(curies)).values()) for curies in (downwards, upwards))
    return store.column(f"""
        WITH RECURSIVE step AS MATERIALIZED (
            SELECT o AS source, s AS target FROM statement WHERE {down} UNION ALL SELECT s, o FROM statement WHERE {up}
        ), reached(id) AS (
            SELECT id FROM term WHERE {among("id", start)} UNION SELECT target FROM step JOIN reached ON source = id
        ) FROM reached
    """)


def _under(store: Store, properties: Collection[Term]) -> str:
    """Return SQL for the statements with these properties, their sub-properties and their inverses."""
    both_ways = "owl:equivalentProperty owl:inverseOf"
    found = _related(store, store.ids(properties).values(), f"rdfs:subPropertyOf {both_ways}", both_ways)
    return f"SELECT s, p, o, position FROM {store.data} WHERE {among('p', found)}"


def _publishers(store: Store) -> str:
    """Return SQL for the schemes and ontologies, and whom they name to be contacted. Their addresses are public."""
    classes = among("o", store.ids(terms("skos:ConceptScheme owl:Ontology void:Dataset")).values())
    roles = [
        *terms("dcterms:publisher dcterms:creator dcterms:contributor"),
        "<http://www.w3.org/ns/dcat#contactPoint>",
    ]
    works = f"SELECT s FROM {store.data} WHERE p = {store.id(term('rdf:type'))} AND {classes}"
    return f"{works} UNION SELECT o FROM {store.data} WHERE {among('p', store.ids(roles).values())} AND s IN ({works})"


def _nonpublic_links(store: Store) -> str:
    """Return SQL for every statement that joins the two ends of a non-public link."""
    return f"""SELECT s, p, o, position FROM {store.data} t SEMI JOIN (
        SELECT least(s, o) AS one, greatest(s, o) AS other FROM {store.data} WHERE p = {store.id(_NONPUBLIC_LINK)}
    ) ON one = least(t.s, t.o) AND other = greatest(t.s, t.o)"""


def _notes_of_older_stores(store: Store) -> str:
    """Return SQL for the 667 notes in a store of format 1, which only their place tells from other editorial notes."""
    notes = f"SELECT s, p, o, position FROM {store.data} WHERE p = {store.id(term('skos:editorialNote'))}"
    found = []
    for index, source in enumerate(store.sources):
        document = source.document
        first = source.first_position
        if source.role is Purpose.DATA and document.locate and not (document.origin or document.records):
            ordinals = {row[3] - first for row in store.rows(f"{notes} AND source = {index}")}
            places = document.locate(ordinals)
            found += [first + ordinal for ordinal, _, part in places if part.endswith(("field 667", "field 880"))]
    return f"{notes} AND {among('position', found)}"


def _add_copies(store: Store) -> None:
    """Add what says the same again: an inferred statement under a wider property, and an annotation of it."""
    pairs = [
        (narrow, wide)
        for narrow in store.column("SELECT DISTINCT p FROM withheld")
        for wide in _related(store, [narrow], "", "rdfs:subPropertyOf")
    ]
    store.put("wider", "p INTEGER, wide INTEGER", pairs)
    subject, value = (
        among("p", store.ids(terms(curies)).values())
        for curies in ("owl:annotatedSource rdf:subject", "owl:annotatedTarget rdf:object")
    )
    store.run(f"""
        INSERT INTO withheld
        SELECT t.s, t.p, t.o, t.position FROM withheld w JOIN wider USING (p)
        JOIN {store.data} t ON (t.s, t.p, t.o) = (w.s, wide, w.o) AND t.position <> w.position
        UNION SELECT s, p, o, position FROM {store.data} WHERE s IN (
            SELECT a.s FROM (FROM {store.data} WHERE {subject}) a JOIN (FROM {store.data} WHERE {value}) b USING (s)
            SEMI JOIN withheld w ON w.s = a.o AND w.o = b.o
        )
    """)


def _add_parts(job: Job, store: Store) -> None:
    """Add the description of a note, an address, a nomen or a stub to which only withheld statements lead."""
    is_part = f"o >= {store.first_blank}"
    if store.rows(f"FROM withheld WHERE o >= {store.first_iri} AND NOT {is_part} LIMIT 1"):
        reading = Reading(store, Semantics.of_data(store, job))
        is_part += f""" OR o IN (SELECT s FROM {reading[RESOURCE]} WHERE {is_kind(Kind.RESOURCE, Kind.NOMEN)}
                                 UNION ALL FROM {reading.typed("frsadx:LinkStub")})"""
    public = f"(FROM {store.data} ANTI JOIN withheld USING (position))"
    orphans = f"SELECT o FROM withheld WHERE {is_part} EXCEPT SELECT o FROM {public}"
    while store.run(f"INSERT INTO withheld SELECT s, p, o, position FROM {public} WHERE s IN ({orphans})"):
        pass
