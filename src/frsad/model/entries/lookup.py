"""Looks entries up in one store, many at a time, so that the cost follows the questions and not the store."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from functools import cached_property

from frsad.formats.marc.kept import KeptRecord
from frsad.model.catalogue import Catalogue
from frsad.model.entries import indexing
from frsad.model.entries.entry import AuthorityEntry
from frsad.model.entries.from_statements import EntryReader
from frsad.model.reading import Reading
from frsad.model.stored import StoredGraph
from frsad.rdf.terms import Term
from frsad.runtime.monitor import Monitor
from frsad.store.database import joined_with
from frsad.store.records import kept_records, marc_sources, record_table

_SHORTEST_FOR_SLIP = 5  # a shorter heading is one slip away from too many
_MOST_NEAR = 8


class EntryLookup:
    def __init__(self, reading: Reading, monitor: Monitor) -> None:
        self._reading = reading
        self._store = reading.store
        self._database = self._store.saved or self._store.scratch_db
        if not self._store.saved:
            indexing.build(reading, self._database, monitor)
        self.samples: list[Term] = self._store.column(f"SELECT node FROM {self._database}.heading_sample")
        self._has_records = any(source.document.records for source in self._store.sources)
        self._has_statements = bool(self._store.rows(f"FROM {self._database}.heading_key WHERE s > 0 LIMIT 1"))

    @cached_property
    def _pages(self) -> list[str]:
        return self._store.column(f"SELECT key FROM {self._database}.heading_page")

    @cached_property
    def _reversed_pages(self) -> list[str]:
        return self._store.column(f"SELECT key FROM {self._database}.reversed_page")

    def _rows(self, keys: Collection[str]) -> list[tuple[str, int, int]]:
        """Return (key, record, s) for each thema that has one of the keys."""
        pages = joined_with("page", (bisect_right(self._pages, key) - 1 for key in keys))
        sql = f"""SELECT key, record, s FROM {self._database}.heading_key
                  WHERE {pages} AND key IN (SELECT unnest(string_split(?, chr(10)))) ORDER BY record, s"""
        return self._store.rows(sql, "\n".join(keys).encode(errors="replace").decode())

    def nodes_with(self, keys: Collection[str]) -> dict[str, list[Term]]:
        """Map keys, of names or of identifiers, to the IRIs of the themas that have them."""
        rows = self._rows(keys)
        iris = self._store.texts(s for _, _, s in rows if s)
        record_ids = joined_with("id", (record for _, record, _ in rows if record))
        record_iris = dict(self._store.rows(f"SELECT id, node FROM {record_table(self._store)} WHERE {record_ids}"))
        found = defaultdict(list)
        for key, record, s in rows:
            found[key].append(record_iris[record] if record else iris[s])
        return found

    def records_of(self, nodes: Collection[Term]) -> list[KeptRecord]:
        if not self._has_records:
            return []
        record_ids = joined_with("id", (record for _, record, _ in self._rows(nodes)))
        found = sorted(kept_records(self._store, record_ids), key=lambda pair: pair[0])
        return [kept for _, kept in found if kept.node in nodes]

    def described_in_statements(self, nodes: Collection[Term], with_records: Collection[Term]) -> list[AuthorityEntry]:
        """Return the entries that statements give. Those that were only made of this store's records are left out."""
        if not self._has_statements:
            return []
        # Well-known IRIs are often copied from a browser, which has made them https.
        spellings = {*nodes, *(node.replace("<http:", "<https:", 1) for node in nodes)}
        ids = self._store.ids(spellings)
        converted = [ids[node] for node in with_records if node in ids]
        added_to = self._store.column(f"""
            SELECT DISTINCT s FROM {self._store.data} WHERE {joined_with("s", converted)}
            AND NOT {marc_sources(self._store)}
        """)
        left_out = set(converted) - set(added_to)
        wanted = sorted(node for node, number in ids.items() if number not in left_out)
        entries = self.reader().entries(wanted)
        return [entry for entry in entries if entry.node in nodes and (entry.spellings or entry.is_retired)]

    def reader(self) -> EntryReader:
        """Make a reader, which holds what it has read only as long as it is kept."""
        return EntryReader(self.catalogue())

    def catalogue(self) -> Catalogue:
        return Catalogue(StoredGraph(self._reading))

    def keys_one_slip_from(self, keys: Iterable[str]) -> list[tuple[str, str]]:
        """Pair keys with those that differ by one letter. A slip leaves the first half as it is, or else the last."""
        keys = [key for key in keys if len(key) >= _SHORTEST_FOR_SLIP]
        # CASE, so that the distance is worked out only for the pairs that pass the quick tests, and only where it lies.
        near = """CASE WHEN starts_with(key, half) AND abs(length(key) - length(sought)) < 2
                  THEN damerau_levenshtein(key[length(half) + 1 :], sought[length(half) + 1 :])
                       BETWEEN 1 AND if(strlen(sought) = length(sought), 1, 2) END"""
        backward = self._around("reversed_key", self._reversed_pages, [key[::-1] for key in keys], near)
        forward = self._around("heading_key", self._pages, keys, near)
        return [*forward, *((sought[::-1], key[::-1]) for sought, key in backward)]

    def keys_that_go_on_from(self, keys: Iterable[str]) -> list[tuple[str, str]]:
        """Pair keys with some that have further words. Those that go on with a date come first."""
        return self._around("heading_key", self._pages, list(keys), "starts_with(key, going_on)")

    def _around(self, table: str, pages: list[str], keys: list[str], condition: str) -> list[tuple[str, str]]:
        places: Mapping[str, int] = {key: bisect_right(pages, key) - 1 for key in keys}
        if not places:
            return []
        nearby = joined_with("page", (page + step for page in places.values() for step in (-1, 0, 1)))
        sql = f"""
            WITH wanted AS MATERIALIZED (
                SELECT sought, left(sought, (length(sought) - 1) // 2) AS half, sought || ' ' AS going_on,
                       middle + unnest([-1, 0, 1]) AS page
                FROM (SELECT unnest(string_split(?, chr(10))) AS sought, unnest(string_split(?, ','))::INT AS middle)
            )
            SELECT sought, key FROM (
                SELECT DISTINCT sought, key FROM wanted
                JOIN (FROM {self._database}.{table} WHERE {nearby}) USING (page) WHERE {condition}
            ) QUALIFY row_number() OVER (
                PARTITION BY sought ORDER BY key[length(sought) + 2] NOT BETWEEN '0' AND '9', length(key), key
            ) <= {_MOST_NEAR} ORDER BY ALL
        """
        return self._store.rows(sql, "\n".join(places), ",".join(map(str, places.values())))
