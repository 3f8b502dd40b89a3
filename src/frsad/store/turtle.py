"""Lays out a whole store as Turtle in SQL, in flat memory. docs/benchmarks.md compares it with Python.

The layout is that of ``formats/writers/turtle.py``, which serves small graphs and TriG. A test keeps the two alike.
"""

from collections.abc import Iterator, Mapping

from frsad.formats.decoding import CHUNK
from frsad.formats.writers import turtle
from frsad.formats.writers.descriptions import DEPTH
from frsad.rdf.prefixes import terms
from frsad.runtime.monitor import Monitor
from frsad.runtime.scratch import scratch_file
from frsad.store.database import Selection, Store, between

_TYPE, _FIRST, _REST, _NIL = terms("rdf:type rdf:first rdf:rest rdf:nil")
# SQL for the namespace of an IRI, or of a literal's datatype.
NAMESPACE = "split_part(regexp_replace(text, '[^/#]*>$', ''), '<', -1)"
_WORKING_TABLES = ("prefix", "blank", "once", "cell", "edge", "level", "nested", "slice", "turtle_term")


def serialize(store: Store, selection: Selection, prefixes: Mapping[str, str], monitor: Monitor) -> Iterator[bytes]:
    """Yield the selection as Turtle, a block at a time."""
    usable = turtle.usable(prefixes)
    yield turtle.header(usable).encode()
    store.put("prefix", "namespace VARCHAR, name VARCHAR", ((iri, f"{name}:") for name, iri in usable.items()))
    store.run("CREATE TABLE nested (id INTEGER, text VARCHAR)")
    has_blanks = store.first_blank <= store.last_id
    if has_blanks:
        _nest_blank_nodes(store, selection)
    slices = store.slices()
    path = scratch_file(store.scratch)
    for number, subjects in enumerate(slices):
        monitor.step(f"Writing ({number / len(slices):.0%})")
        parts = []
        if iris := range(subjects.start, min(subjects.stop, store.first_blank)):
            parts.append(f"SELECT s, p, o FROM ({selection(between('s', iris))})")
        if has_blanks:
            parts.append(f"FROM blank WHERE {between('s', subjects)}")
        triples = " UNION ALL ".join(parts)
        count = store.run(f"CREATE OR REPLACE TABLE slice AS SELECT s, p, o, 1 AS indent FROM ({triples})")
        if not count:
            continue
        lines = _lines(store, opening="'\n' || subject.text || '\n'", closing="' .\n'", names_subjects=True)
        # COPY ends each row with a line feed. A control character, which no term holds raw, marks it for removal.
        store.copy_lines(f"SELECT line || chr(1) FROM ({lines}) ORDER BY s, rank", path)
        with path.open("rb") as rows:
            while block := rows.read(CHUNK) + rows.readline():
                yield block.replace(b"\x01\n", b"")
    store.run("".join(f"DROP TABLE IF EXISTS {table};" for table in _WORKING_TABLES))


def _nest_blank_nodes(store: Store, selection: Selection) -> None:
    """Fill ``nested`` with the text of each blank node that is used once, and ``blank`` with the others' triples."""
    _find_nestable_nodes(store, selection)
    # A node's text holds that of the nodes inside it, so the deepest come first.
    for depth in range(_assign_levels(store), 0, -1):
        _serialize_level(store, depth)
    store.run("""
        CREATE OR REPLACE TABLE blank AS SELECT s, p, o FROM blank
        ANTI JOIN nested ON id = s ANTI JOIN cell ON cell.id = s AND head IN (SELECT id FROM nested)
    """)


def _find_nestable_nodes(store: Store, selection: Selection) -> None:
    """Create the tables that say which blank node goes inside which.

    ``blank``
        The triples whose subject is a blank node.
    ``once``
        The blank nodes that are the value of just one triple, each with that triple's subject.
    ``cell``
        The nodes of well-formed lists, each with its member, the number of nodes after it, and the list's head.
    ``edge``
        Like ``once``, but a whole list counts as one node, which is the parent of all its members.
    """
    first, rest, nil = map(store.id, (_FIRST, _REST, _NIL))
    store.run(f"""
        CREATE TABLE blank AS SELECT s, p, o FROM ({selection(f"s >= {store.first_blank}")});
        CREATE TABLE once AS SELECT o AS id, min(s) AS parent FROM ({selection("true")})
        WHERE o >= {store.first_blank} GROUP BY o HAVING count(*) = 1;

        CREATE TABLE cell AS
        WITH RECURSIVE pair AS MATERIALIZED (
            SELECT s AS id, min(o) FILTER (p = {first}) AS member, min(o) FILTER (p = {rest}) AS rest
            FROM blank SEMI JOIN once ON id = s GROUP BY s HAVING count(*) = 2 AND member + rest IS NOT NULL
        ), chain AS (
            SELECT id, member, id AS last, 0 AS to_go FROM pair WHERE rest = {nil}
            UNION ALL SELECT pair.id, pair.member, last, to_go + 1 FROM chain JOIN pair ON rest = chain.id
        )
        SELECT id, member, to_go, head FROM chain
        JOIN (SELECT last, arg_max(id, to_go) AS head FROM chain GROUP BY last) USING (last);

        CREATE TABLE edge AS SELECT once.id, coalesce(head, parent) AS parent, head IS NULL AS indents
        FROM once LEFT JOIN cell ON cell.id = parent ANTI JOIN (FROM cell WHERE id <> head) tail ON tail.id = once.id
    """)


def _assign_levels(store: Store) -> int:
    """Create the table ``level``, with the depth and indentation of each nested node. Return the greatest depth."""
    store.run("""
        CREATE TABLE level AS SELECT id, 1 AS depth, 2 AS indent
        FROM edge ANTI JOIN (SELECT id AS parent FROM once) USING (parent)
    """)
    deepest = 1
    while deepest < DEPTH and store.run(f"""
        INSERT INTO level SELECT edge.id, depth + 1, indent + indents::INTEGER
        FROM edge JOIN level ON level.id = parent WHERE depth = {deepest}
    """):
        deepest += 1
    return deepest


def _serialize_level(store: Store, depth: int) -> None:
    """Add to ``nested`` the text of the nodes at this depth: those with properties, the lists, and the empty ones."""
    nodes = f"(FROM level WHERE depth = {depth})"
    store.run(f"""
        CREATE OR REPLACE TABLE slice AS SELECT s, p, o, indent FROM blank JOIN {nodes} ON id = s
        ANTI JOIN cell ON cell.id = s
    """)
    lines = _lines(store, opening="'[\n'", closing="'\n' || repeat('    ', indent - 1) || ']'")
    store.run(f"INSERT INTO nested SELECT s, string_agg(line, '' ORDER BY rank) FROM ({lines}) GROUP BY s")
    _serialize_terms(store, f"SELECT member FROM cell WHERE head IN (SELECT id FROM {nodes})")
    store.run(f"""
        INSERT INTO nested SELECT head, '( ' || string_agg(text, ' ' ORDER BY -to_go) || ' )'
        FROM cell JOIN turtle_term ON turtle_term.id = member WHERE head IN (SELECT id FROM {nodes}) GROUP BY head;
        INSERT INTO nested SELECT id, '[]' FROM {nodes} ANTI JOIN blank ON s = id
    """)


def _lines(store: Store, opening: str, closing: str, names_subjects: bool = False) -> str:
    """Return SQL for each triple of ``slice`` with the punctuation around it.

    ``opening`` and ``closing`` are SQL for what stands before a subject's first triple and after its last.
    """
    columns = ["p", "o"]
    subject_join = ""
    if names_subjects:
        columns.append("s")
        subject_join = "JOIN turtle_term subject ON subject.id = s"
    _serialize_terms(store, " UNION ".join(f"SELECT {column} FROM slice" for column in columns))
    rdf_type = store.id(_TYPE)
    return f"""
        WITH ranked AS (
            SELECT s, p, o, indent, row_number() OVER subject AS rank, lag(p) OVER subject AS before,
                   lead(p) OVER subject IS NULL AS is_last
            FROM slice JOIN turtle_term ON id = o WINDOW subject AS (PARTITION BY s ORDER BY p <> {rdf_type}, p, place)
        )
        SELECT s, rank, concat(
            CASE WHEN before IS NULL THEN {opening} WHEN before <> p THEN ' ;\n' END,
            CASE WHEN before IS DISTINCT FROM p
                 THEN repeat('    ', indent) || if(p = {rdf_type}, 'a', predicate.text) || ' '
                 WHEN p = {rdf_type} OR starts_with(value.text, '[') THEN ', '
                 ELSE ',\n' || repeat('    ', indent + 1) END,
            value.text, CASE WHEN is_last THEN {closing} END
        ) AS line
        FROM ranked JOIN turtle_term predicate ON predicate.id = p JOIN turtle_term value ON value.id = o
        {subject_join}
    """


def _serialize_terms(store: Store, ids: str) -> None:
    """Create the table ``turtle_term``: each of these terms as Turtle writes it, and its place among values.

    Nested nodes come after all other values of a property, in the order of their text.
    """
    store.run(
        f"""
        CREATE OR REPLACE TABLE turtle_term AS
        WITH used AS MATERIALIZED (
            SELECT id, text FROM term WHERE id IN ({ids})
        ), split AS (
            SELECT id, text, {NAMESPACE} AS namespace, regexp_extract(text, '[^/#]*>$')[:-2] AS local
            FROM used WHERE ends_with(text, '>')
        )
        SELECT id, id::BIGINT AS place, CASE
            WHEN id < {store.first_iri} AND regexp_full_match(text, $1) THEN split_part(text, '"', 2)
            WHEN name IS NULL OR NOT regexp_full_match(local, $2) THEN text
            ELSE text[: -length(namespace) - length(local) - 3] || name || local END AS text
        FROM split LEFT JOIN prefix USING (namespace)
        UNION ALL SELECT id, id, text FROM used ANTI JOIN nested USING (id) WHERE NOT ends_with(text, '>')
        UNION ALL SELECT id, {store.last_id} + row_number() OVER (ORDER BY text), text
        FROM nested SEMI JOIN used USING (id)
        """,
        turtle.BARE.pattern,
        turtle.LOCAL.pattern,
    )
