"""Picks out the faults that exist only because ``owl:sameAs`` makes one resource of two.

The data is checked a second time without those statements. All the faults that one chain of them causes become one
finding.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from frsad.rdf.algorithms import adjacency, cluster_roots
from frsad.rdf.prefixes import term
from frsad.rdf.terms import Term
from frsad.store.database import Store, among
from frsad.store.relations import Rows
from frsad.validation.findings import Listing, Result
from frsad.validation.suspects import suspects_of

# Each member of a chain gets a copy of all that is said of the others, so the work is the square of its size.
_MAX_COPIED_CHAIN = 20


class SameAsChains:
    """Finds the chains of ``owl:sameAs`` that join two or more resources that other statements use too.

    A chain is known by its root, which is the id of one member.
    """

    def __init__(self, store: Store) -> None:
        self._store = store
        self._is_other = f"p <> {store.id(term('owl:sameAs'))}"
        self.other_statements = f"(FROM {store.data} WHERE {self._is_other})"

        links = self._read_links()
        roots = cluster_roots(link[:2] for link in links)
        used = set()  # the members that occur in other statements too
        for s, o, _, is_subject_used, is_object_used in links:
            if is_subject_used:
                used.add(s)
            if is_object_used:
                used.add(o)
        used_members = adjacency((roots[node], node) for node in used)

        self._positions: dict[int, list[int]] = {}  # the owl:sameAs statements of each chain
        for s, _, position, _, _ in links:
            if len(used_members.get(roots[s], ())) > 1:
                self._positions.setdefault(roots[s], []).append(position)
        texts = store.texts(node for node, root in roots.items() if root in self._positions)
        self._roots: Mapping[Term, int] = {text: roots[node] for node, text in texts.items()}
        self.long_chains = self._fold_long_chains(roots, used_members)

    def __bool__(self) -> bool:
        return bool(self._positions)

    def _read_links(self) -> list[tuple[int, ...]]:
        """Return (s, o, position) for each link, and whether other statements use ``s`` and ``o``."""
        store = self._store
        links = f"""SELECT s, o, position FROM {store.data}
                    WHERE NOT {self._is_other} AND s <> o AND o >= {store.first_iri}"""
        if not store.rows(f"{links} LIMIT 1"):
            return []
        # The usual link, from a described resource to an IRI that occurs nowhere else, can merge nothing.
        return store.rows(f"""
            WITH link AS MATERIALIZED ({links}), used AS MATERIALIZED (
                SELECT DISTINCT unnest([s, o]) AS id FROM {store.data} WHERE {self._is_other}
            ), lone AS (
                SELECT id FROM (SELECT unnest([s, o]) AS id FROM link) GROUP BY id HAVING count(*) = 1 EXCEPT FROM used
            )
            SELECT s, o, position, s IN (FROM used), o IN (FROM used) FROM link
            WHERE s NOT IN (FROM lone) AND o NOT IN (FROM lone) ORDER BY position
        """)

    def _fold_long_chains(self, roots: Mapping[int, int], used_members: Mapping[int, list[int]]) -> Rows | None:
        """Make the table ``folded(id, first)``: each member of a long chain, and the one that stands for it."""
        long_roots = [root for root, size in Counter(roots.values()).items() if size > _MAX_COPIED_CHAIN]
        if not long_roots:
            return None
        firsts = {root: min(used_members.get(root, [root])) for root in long_roots}
        rows = [(node, firsts[root]) for node, root in roots.items() if root in firsts]
        self._store.put("folded", "id INTEGER, first INTEGER", rows)
        return Rows("folded")

    def folded_statements(self) -> str:
        """Return SQL for the data, in which only the first member of a long chain gets what is said of the others."""
        kept = f"(FROM {self._store.data} WHERE {self._is_other} OR s NOT IN (SELECT id FROM folded))"
        return f"""(
            SELECT s, p, o FROM {kept} UNION ALL
            SELECT coalesce(a.first, s), coalesce(b.first, p), coalesce(c.first, o) FROM {kept}
            LEFT JOIN folded a ON a.id = s LEFT JOIN folded b ON b.id = p LEFT JOIN folded c ON c.id = o
            WHERE coalesce(a.id, b.id, c.id) IS NOT NULL
        )"""

    def collapse(self, results: Sequence[Result], without_same_as: Sequence[Result]) -> list[Result]:
        """Replace the results that ``owl:sameAs`` causes by one for each chain.

        ``without_same_as`` has the bundled rules' results on the data without those statements.
        """
        independent = {(result.rule.id, result.focus, result.value) for result in without_same_as}
        independent_keys = {self._merged_key(result) for result in without_same_as}
        kept: list[Result] = []
        caused: dict[int, list[Result]] = defaultdict(list)
        for result in results:
            was_checked_twice = result.shape is None and result.focus and result.rule.id != "inconsistency"
            if not was_checked_twice or (result.rule.id, result.focus, result.value) in independent:
                kept.append(result)
            elif self._merged_key(result) not in independent_keys:  # otherwise it is a copy of another member's fault
                caused[self._nearest_chain(result)].append(result)
        for root, group in caused.items():
            first, *others = sorted(group, key=_most_severe_first)
            positions = self._positions[root]
            kept.append(replace(first, position=positions[0], premises=(), equalities=positions, side_effects=others))
        return kept

    def _merged_key(self, result: Result) -> tuple[object, ...]:
        """Return a key that is equal for the same fault on any member of a chain."""
        focus = self._roots.get(result.focus or "", result.focus)
        value = self._roots.get(result.value or "", result.value)
        return result.rule.id, focus, value

    def _nearest_chain(self, result: Result) -> int:
        """Return the chain that the result names, or else the nearest that the data's links lead to from it."""
        if result.focus and result.focus in self._roots:
            return self._roots[result.focus]
        nodes = _named_nodes(result)
        seen = set(nodes)
        while nodes:
            if members := [node for node in nodes if node in self._roots]:
                return self._roots[min(members)]
            nodes = self._neighbours(nodes) - seen
            seen |= nodes
        return next(iter(self._positions))

    def _neighbours(self, nodes: set[Term]) -> set[Term]:
        store = self._store
        ids = store.ids(nodes).values()
        neighbours = store.column(f"""
            SELECT o FROM {store.data}
            WHERE {among("s", ids)} AND p <> {store.id(term("rdf:type"))} AND o >= {store.first_iri}
            UNION SELECT s FROM {store.data} WHERE {among("o", ids)} AND o >= {store.first_iri}
        """)
        return set(store.texts(neighbours).values())


def _most_severe_first(result: Result) -> tuple[int, str, str, str]:
    return result.rule.severity.rank, result.rule.id, result.focus or "", result.value or ""


def _named_nodes(result: Result) -> set[Term]:
    nodes = [result.focus, result.value]
    for detail in (result.details or {}).values():
        if isinstance(detail, Listing):
            nodes += detail.terms
    for subject, _, value in suspects_of(result):
        nodes += [subject, value]
    return {node for node in nodes if node}
