"""Findings that exist only because ``owl:sameAs`` makes one resource of two.

They are told by checking the data once more without those statements. All that one chain of them causes is one finding.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from frsad.rdf.algorithms import adjacency, cluster_roots
from frsad.rdf.prefixes import term
from frsad.rdf.terms import Term
from frsad.store.database import Store, among
from frsad.store.relations import Rows
from frsad.validation.findings import Listing, Result
from frsad.validation.suspects import suspects_of

# Each member of a chain gets a copy of all that is said of the others, so the work is the square of its size.
_LONGEST_COPIED = 20


class SameAsChains:
    """The chains of ``owl:sameAs`` that join at least two resources of which the data says something else."""

    def __init__(self, store: Store) -> None:
        self._store = store
        other = f"p <> {store.id(term('owl:sameAs'))}"
        self.other_statements = f"(FROM {store.data} WHERE {other})"
        links = f"SELECT s, o, position FROM {store.data} WHERE NOT {other} AND s <> o AND o >= {store.first_iri}"
        # The usual link, from a described resource to an IRI that occurs nowhere else, can merge nothing.
        rows = store.rows(f"{links} LIMIT 1") and store.rows(f"""
            WITH link AS MATERIALIZED ({links}), used AS MATERIALIZED (
                SELECT DISTINCT unnest([s, o]) AS id FROM {store.data} WHERE {other}
            ), lone AS (
                SELECT id FROM (SELECT unnest([s, o]) AS id FROM link) GROUP BY id HAVING count(*) = 1 EXCEPT FROM used
            )
            SELECT s, o, position, s IN (FROM used), o IN (FROM used) FROM link
            WHERE s NOT IN (FROM lone) AND o NOT IN (FROM lone) ORDER BY position
        """)
        roots = cluster_roots(row[:2] for row in rows)
        used = adjacency((roots[node], node) for node in {row[end] for row in rows for end in (0, 1) if row[3 + end]})
        self._positions = adjacency(
            (roots[s], position) for s, _, position, *_ in rows if len(used.get(roots[s], ())) > 1
        )
        texts = store.texts(node for node, root in roots.items() if root in self._positions)
        self._roots: Mapping[Term, int] = {text: roots[node] for node, text in texts.items()}
        long_chains = {root for root, size in Counter(roots.values()).items() if size > _LONGEST_COPIED}
        firsts = {root: min(used.get(root, [root])) for root in long_chains}
        folded = [(node, firsts[root]) for node, root in roots.items() if root in long_chains]
        # (id, first): each member of a long chain, and the one that stands for it.
        self.long_chains = Rows("folded") if folded else None
        if folded:
            store.put("folded", "id INTEGER, first INTEGER", folded)

    def folded_statements(self) -> str:
        """SQL for the data, in which only the first member of a long chain gets what is said of the others."""
        store = self._store
        kept = f"(FROM {store.data} WHERE p <> {store.id(term('owl:sameAs'))} OR s NOT IN (SELECT id FROM folded))"
        return f"""(
            SELECT s, p, o FROM {kept} UNION ALL
            SELECT coalesce(a.first, s), coalesce(b.first, p), coalesce(c.first, o) FROM {kept}
            LEFT JOIN folded a ON a.id = s LEFT JOIN folded b ON b.id = p LEFT JOIN folded c ON c.id = o
            WHERE coalesce(a.id, b.id, c.id) IS NOT NULL
        )"""

    def __bool__(self) -> bool:
        return bool(self._positions)

    def attributed(self, results: Sequence[Result], without: Sequence[Result]) -> list[Result]:
        """Replaces the results that ``owl:sameAs`` causes by one for each chain.

        ``without`` has the bundled rules' results on the data without ``owl:sameAs``.
        """
        plain = {(r.rule.id, r.focus, r.value) for r in without}
        faults = {self._key(r) for r in without}
        kept: list[Result] = []
        caused: dict[int, list[Result]] = defaultdict(list)
        for result in results:
            is_bundled = result.shape is None and result.focus and result.rule.id != "inconsistency"
            if not is_bundled or (result.rule.id, result.focus, result.value) in plain:
                kept.append(result)
            elif self._key(result) not in faults:  # else it is a twin's copy of a fault
                caused[next(self._chains(result))].append(result)
        for root, group in caused.items():
            first, *others = sorted(group, key=lambda r: (r.rule.severity.rank, r.rule.id, r.focus, r.value or ""))
            positions = self._positions[root]
            kept.append(
                replace(first, position=positions[0], premises=(), same_as_positions=positions, side_effects=others)
            )
        return kept

    def _key(self, result: Result) -> tuple[object, ...]:
        return result.rule.id, *(self._roots.get(node or "", node) for node in (result.focus, result.value))

    def _chains(self, result: Result) -> Iterator[int]:
        """The chain that the result names, or else the nearest that the data's links lead to from it."""
        if result.focus and result.focus in self._roots:
            yield self._roots[result.focus]
        listed = (
            node for detail in (result.details or {}).values() if isinstance(detail, Listing) for node in detail.terms
        )
        nodes = {
            *filter(None, (result.focus, result.value, *listed, *(end for s in suspects_of(result) for end in s[::2])))
        }
        seen, store = set(nodes), self._store
        while nodes:
            yield from (self._roots[node] for node in sorted(nodes) if node in self._roots)
            ids = store.ids(nodes).values()
            around = store.column(f"""
                SELECT o FROM {store.data} WHERE {among("s", ids)} AND p <> {store.id(term("rdf:type"))}
                AND o >= {store.first_iri} UNION SELECT s FROM {store.data} WHERE {among("o", ids)}
                AND o >= {store.first_iri}
            """)
            nodes = set(store.texts(around).values()) - seen
            seen |= nodes
        yield from self._positions
