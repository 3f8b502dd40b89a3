"""Finds the names that are most like each of many others, without comparing every pair.

Names are compared by their runs of three letters, each weighted by how rare it is. That finds a shared word, a part of
a compound and a cognate alike. The start of each word counts as a run too, since in a large vocabulary no three
letters are rare. Only names that share some of their rarest runs are compared at all.
"""

from collections.abc import Iterator, Sequence
from math import isqrt

from frsad.runtime.monitor import Monitor
from frsad.store.database import Store

# How many entries of the index are visited for one name. A larger index needs more, and very many names allow fewer.
_FEWEST_LOOK_UPS = 200
_LOOK_UPS_BY_ROOT = 4  # times the square root of the number of known names
_LOOK_UPS_IN_ALL = 20_000_000
_MORE_FOR_WORDS = 4  # times as many
_NOMINATED = 20  # names
_WORD_START = 6  # letters
_LONGEST = 200  # letters of a name that count
_AT_ONCE = 2_000_000  # index entries


def similar_names(
    store: Store, sought: Sequence[str], known: Sequence[str], most: int, monitor: Monitor
) -> Iterator[tuple[int, int, float]]:
    """Yield the place of a sought name, that of a known one, and their similarity from 0 to 1.

    The names are folded. ``store`` serves as working space.
    """
    if not sought or not known:
        return
    monitor.step("Indexing names")
    _index(store, sought, known)
    look_ups = max(_FEWEST_LOOK_UPS, min(_LOOK_UPS_BY_ROOT * isqrt(len(known)), _LOOK_UPS_IN_ALL // len(sought)))
    step = _AT_ONCE // look_ups
    for first in range(0, len(sought), step):
        monitor.step(f"Searching for similar names ({first / len(sought):.0%})")
        yield from store.rows(_search(f"id >= {first} AND id < {first + step}", look_ups, most))


def _index(store: Store, sought: Sequence[str], known: Sequence[str]) -> None:
    runs = f"""list_distinct([text[place : place + 2] FOR place IN range(1, length(text) - 1)]
               || ['^^^' || word[:{_WORD_START}] FOR word IN string_split(trim(text), ' ')])"""
    for side, names in (("sought", sought), ("known", known)):
        store.put("padded", "id INTEGER, text VARCHAR", enumerate(f" {name[:_LONGEST]} " for name in names))
        store.run(f"CREATE TABLE {side}_text AS SELECT id, unnest({runs}) AS letters FROM padded")
    # Whole numbers, so that a sum does not depend on the order in which threads add it up.
    store.run(f"""
        CREATE TABLE run AS SELECT letters, row_number() OVER (ORDER BY letters)::INTEGER AS run, bearers,
               (100 * ln(1 + {len(known)} / greatest(bearers, 1)))::INTEGER AS weight
        FROM (SELECT letters, count(id) AS bearers FROM known_text FULL JOIN (SELECT DISTINCT letters FROM sought_text)
              USING (letters) GROUP BY letters)
    """)
    for side in ("sought", "known"):
        store.run(f"""
            CREATE TABLE {side}_run AS SELECT id, run, weight, bearers::INTEGER AS bearers,
                   length(letters) > 3 AS is_word
            FROM {side}_text JOIN run USING (letters);
            DROP TABLE {side}_text;
            CREATE TABLE {side}_size AS SELECT id, sum(weight)::INTEGER AS size FROM {side}_run GROUP BY id
        """)


def _search(is_in_batch: str, look_ups: int, most: int) -> str:
    """Words and runs of letters each nominate some names, so that a chance run cannot crowd out a shared word."""
    return f"""
        WITH wanted AS MATERIALIZED (
            FROM sought_run WHERE {is_in_batch} AND bearers > 0
        ), rarest AS (
            FROM wanted WINDOW rarer_first AS (PARTITION BY id, is_word ORDER BY bearers, run)
            QUALIFY sum(bearers) OVER rarer_first <= if(is_word, {_MORE_FOR_WORDS * look_ups}, {look_ups})
            OR row_number() OVER rarer_first = 1
        ), met AS (
            SELECT rarest.id, rarest.is_word, k.id AS other, sum(k.weight) AS shared
            FROM rarest JOIN known_run k USING (run) GROUP BY ALL
        ), nominated AS (
            SELECT met.id, unnest(arg_max(other, (shared / (a.size + b.size), -other), {_NOMINATED})) AS other
            FROM met JOIN sought_size a ON a.id = met.id JOIN known_size b ON b.id = other GROUP BY met.id, is_word
        ), compared AS (
            SELECT n.id, other, sum(wanted.weight) AS shared FROM (SELECT DISTINCT id, other FROM nominated) n
            JOIN wanted ON wanted.id = n.id JOIN known_run k ON k.id = other AND k.run = wanted.run GROUP BY ALL
        )
        SELECT c.id, other, 2 * shared / (a.size + b.size) AS similarity
        FROM compared c JOIN sought_size a ON a.id = c.id JOIN known_size b ON b.id = other
        QUALIFY row_number() OVER (PARTITION BY c.id ORDER BY similarity DESC, other) <= {most} ORDER BY ALL
    """
