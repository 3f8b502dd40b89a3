"""Builds the tables by which a store's entries are looked up. docs/saved-stores.md lists them.

Keys are sorted and numbered in pages. The first key of each page is held in memory, so that a look-up reads only its
own page, and a search for near keys only the pages around it.
"""

from collections.abc import Iterator, Sequence
from itertools import islice

from frsad.formats.marc import naco
from frsad.formats.marc.kept import KeptRecord
from frsad.model.answers.naming import NAMING
from frsad.model.answers.resources import NAMESPACE, RESOURCE, THEMAS, Kind, Standing, is_kind
from frsad.model.answers.schemes import MEMBERSHIP
from frsad.model.answers.status import own_themas
from frsad.model.entries import from_marc
from frsad.model.entries.from_statements import MATCHED_ROLES
from frsad.model.headings import Heading
from frsad.model.reading import Reading
from frsad.rdf.terms import split_iri, text_and_tag
from frsad.runtime import workers
from frsad.runtime.monitor import Monitor
from frsad.store.database import Store, among
from frsad.store.records import kept_records, marc_sources

_PAGE = 64  # keys
_MOST_SAMPLES = 200
_RECORDS_AT_ONCE = 2_000
_ROWS_AT_ONCE = 500_000
_KEY_COLUMNS = "key VARCHAR, record INTEGER, s INTEGER, is_name BOOLEAN"
# DuckDB's reverse() keeps clusters of characters together, and Python's does not.
_REVERSED = "if(strlen(key) = length(key), reverse(key), array_to_string(list_reverse(string_split(key, '')), ''))"

KeyRow = tuple[str, int, int, bool]


def build(reading: Reading, database: str, monitor: Monitor) -> list[str]:
    """Create the tables in a database, and return their names."""
    store = reading.store
    store.run(f"CREATE TABLE {store.scratch_db}.raw_key ({_KEY_COLUMNS})")
    samples = _add_keys_of_records(store, monitor)
    monitor.step("Indexing headings")
    _add_keys_of_statements(reading)
    store.put("record_sample", "node VARCHAR", ((node,) for node in samples))
    raw = f"{store.scratch_db}.raw_key"
    tables = {
        "heading_key": f"""SELECT ((dense_rank() OVER (ORDER BY key) - 1) // {_PAGE})::INTEGER AS page, key, record, s
                           FROM {raw} WHERE key <> '' ORDER BY key, record, s""",
        "reversed_key": f"""SELECT ((row_number() OVER (ORDER BY key) - 1) // {_PAGE})::INTEGER AS page, key
                            FROM (SELECT DISTINCT {_REVERSED} AS key FROM {raw} WHERE is_name AND key <> '')
                            ORDER BY key""",
        "heading_page": f"SELECT min(key) AS key FROM {database}.heading_key GROUP BY page ORDER BY page",
        "reversed_page": f"SELECT min(key) AS key FROM {database}.reversed_key GROUP BY page ORDER BY page",
        "heading_sample": f"FROM record_sample UNION ALL ({_samples_of_statements(reading)})",
    }
    for name, sql in tables.items():
        store.run(f"CREATE TABLE {database}.{name} AS {sql}")
    store.run(f"DROP TABLE {raw}")
    return list(tables)


def _insert_keys(store: Store, rows: Iterator[KeyRow]) -> None:
    while some := list(islice(rows, _ROWS_AT_ONCE)):
        store.put("some_keys", _KEY_COLUMNS, some)
        store.run(f"INSERT INTO {store.scratch_db}.raw_key FROM some_keys; DROP TABLE some_keys")


def _add_keys_of_records(store: Store, monitor: Monitor) -> list[str]:
    """Add each authority record's names and identifiers. Return the IRI of one record of each thesaurus."""
    records = kept_records(store)
    batches = iter(lambda: list(islice(records, _RECORDS_AT_ONCE)), [])
    samples: dict[tuple[object, ...], str] = {}

    def rows(results: Iterator[tuple[list[KeyRow], dict[tuple[object, ...], str]]]) -> Iterator[KeyRow]:
        for number, (keys, more_samples) in enumerate(results):
            monitor.step(f"Indexing headings ({number * _RECORDS_AT_ONCE:,} records)")
            if len(samples) < _MOST_SAMPLES:
                samples.update(more_samples | samples)
            yield from keys

    with workers.parallel_map(_keys_of_records, batches) as results:
        _insert_keys(store, rows(results))
    return list(samples.values())


def _keys_of_records(batch: Sequence[tuple[int, KeptRecord]]) -> tuple[list[KeyRow], dict[tuple[object, ...], str]]:
    rows: list[KeyRow] = []
    samples: dict[tuple[object, ...], str] = {}
    for record_id, kept in batch:
        record = kept.record()
        entry = from_marc.entry_of(kept, record)
        if entry is None:
            continue
        names = {key for spelling in entry.spellings for key in spelling.keys}
        identifiers = {" ".join(identifier.split()) for identifier in from_marc.identifiers_of(entry, record)}
        rows += [(key, record_id, 0, key in names) for key in names | identifiers]
        subdivision_kinds = tuple(spelling.heading.kind for spelling in entry.headings if spelling.is_subdivision)
        samples.setdefault((entry.thesaurus.codes, split_iri(entry.iri)[0], subdivision_kinds[:1]), kept.node)
    return rows, samples


def _themas_of_statements(reading: Reading) -> str:
    """Return SQL for (s, is_own): the named IRIs, without those that only MARC authority records tell of."""
    store = reading.store
    rows = f"""SELECT s, standing = {Standing.OWN} AS is_own FROM {reading[RESOURCE]}
               WHERE s < {store.first_blank} AND {is_kind(*THEMAS, Kind.RESOURCE)}"""
    if not any(source.document.records for source in store.sources):
        return f"({rows})"
    with_record = f"SELECT id FROM term WHERE text IN (SELECT key FROM {store.scratch_db}.raw_key WHERE record > 0)"
    elsewhere = f"SELECT s FROM {store.data} WHERE NOT {marc_sources(store)}"
    return f"(FROM ({rows}) WHERE is_own AND s NOT IN ({with_record}) UNION FROM ({rows}) WHERE s IN ({elsewhere}))"


def _add_keys_of_statements(reading: Reading) -> None:
    """Add the names of the other themas. SQL normalises those in ASCII, and Python the rest."""
    store = reading.store
    store.run(f"CREATE TABLE indexed_thema AS FROM {_themas_of_statements(reading)}")
    names = f"""(
        SELECT s, text, strlen(text) = length(text) AND NOT contains(text, '\\') AS is_ascii FROM (
            SELECT DISTINCT s, o FROM {reading[NAMING]} SEMI JOIN indexed_thema USING (s)
            WHERE {among("role", map(int, MATCHED_ROLES))}
        ) JOIN term ON id = o
    )"""
    signs = {code: naco.normalised(f"A{chr(code)}A") for code in range(33, 128)}
    dropped = "".join(f"\\x{code:02x}" for code, result in signs.items() if result == "AA")
    blanked = "".join(f"\\x{code:02x}" for code, result in signs.items() if result == "A A")
    words = f"""regexp_replace(upper(split_part(text, '"', 2)), '[{dropped}]', '', 'g')"""
    key = f"trim(regexp_replace({words}, '[ {blanked}]{{2,}}|[{blanked}]', ' ', 'g'))"
    store.run(f"INSERT INTO {store.scratch_db}.raw_key SELECT {key}, 0, s, true FROM {names} WHERE is_ascii")
    others = store.stream(f"SELECT s, text FROM {names} WHERE NOT is_ascii")
    _insert_keys(store, ((Heading.from_text(text_and_tag(text)[0]).key, 0, s, True) for s, text in others))


def _samples_of_statements(reading: Reading) -> str:
    """Return SQL for the IRI of one thema of each scheme and namespace."""
    return f"""
        SELECT min(text) AS node FROM indexed_thema JOIN term ON id = s LEFT JOIN {reading[MEMBERSHIP]} USING (s)
        WHERE s IN {own_themas(reading)} AND s IN (SELECT s FROM {reading.store.scratch_db}.raw_key)
        GROUP BY {NAMESPACE}, scheme ORDER BY count(*) DESC, node LIMIT {_MOST_SAMPLES}
    """
