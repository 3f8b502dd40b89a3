"""Names and notations that several themas share."""

from collections.abc import Iterable

from frsad.validation.findings import Result, Rule
from frsad.validation.queries.tables import Query, Tables


def _themas(tables: Tables) -> str:
    """(s, identity): themas in use; those that are owl:sameAs one another share an identity."""
    return f"""(
        SELECT s, coalesce(least, s) AS identity FROM {tables.members("frsad:C1001")}
        ANTI JOIN {tables.members("skos:Collection")} USING (s) ANTI JOIN {tables.deprecated} USING (s)
        LEFT JOIN (SELECT s, least(s, min(o)) AS least FROM {tables.pairs("owl:sameAs")} GROUP BY s) USING (s)
    )"""


def _shared_names(tables: Tables) -> str:
    """(s, identity, scheme, o, name, folded): names that, case aside, occur more than once in a scheme."""
    if "shared_name" in tables.made:
        return "shared_name"
    nomens = f"""(SELECT a.s, a.o AS nomen, f.o FROM {tables.pairs("frsad:P2003")} a
                  JOIN {tables.pairs("lrmer:E9A2")} f ON f.s = a.o)"""
    return tables.make(
        "shared_name",
        f"""
        WITH nomen AS MATERIALIZED {nomens}, named AS (
            SELECT s, o, scheme FROM (
                FROM {tables.pairs("skos:prefLabel skos:altLabel skos:hiddenLabel frsad:P2003")}
                UNION ALL SELECT s, o FROM nomen
            ) JOIN {tables.schemes} USING (s) WHERE o < {tables.store.first_iri}
            UNION SELECT n.s, n.o, p.o FROM nomen n JOIN {tables.pairs("frsad:P3004")} p ON p.s = n.nomen
        ), spelled AS MATERIALIZED (
            SELECT s, identity, scheme, o, nfc_normalize(text) AS name, lower(name) AS folded
            FROM named JOIN {_themas(tables)} USING (s) JOIN term ON id = o WHERE o < {tables.store.first_iri}
        )
        FROM spelled SEMI JOIN (SELECT scheme, folded FROM spelled GROUP BY ALL
        HAVING count(*) > 1) USING (scheme, folded)
        """,
    )


def ambiguous_nomen(tables: Tables, rule: Rule) -> Iterable[Result]:
    """A thema is clear of the others with its name only if all have notations and none has one of its own."""
    sql = f"""
        WITH noted AS MATERIALIZED (
            SELECT n.*, t.o AS notation FROM {_shared_names(tables)} n LEFT JOIN {tables.pairs("skos:notation")} t
            USING (s)
        )
        SELECT s AS focus, min(o) OVER (PARTITION BY name) AS value FROM noted
        WINDOW name_use AS (PARTITION BY scheme, name), notation_use AS (PARTITION BY scheme, name, notation)
        QUALIFY min(identity) OVER name_use <> max(identity) OVER name_use AND (
            bool_or(notation IS NULL) OVER name_use
            OR min(identity) OVER notation_use <> max(identity) OVER notation_use
        )
    """
    return tables.results(rule, sql) if tables.store.value(f"SELECT count(*) FROM {_shared_names(tables)}") else ()


def overlapping_labels(tables: Tables, rule: Rule) -> Iterable[Result]:
    sql = f"""
        WITH spelling AS (
            SELECT scheme, folded, name, min(o) AS o, min(identity) AS lowest, max(identity) AS highest
            FROM {_shared_names(tables)} ANTI JOIN {tables.pairs("skos:notation")} USING (s) GROUP BY ALL
        ), first AS (FROM spelling QUALIFY name = min(name) OVER (PARTITION BY scheme, folded))
        SELECT DISTINCT b.lowest AS focus, b.o AS value,
        CASE a.lowest WHEN b.lowest THEN a.highest ELSE a.lowest END AS other
        FROM first a JOIN spelling b USING (scheme, folded) WHERE a.name <> b.name AND other <> focus
    """
    return tables.results(rule, sql) if tables.store.value(f"SELECT count(*) FROM {_shared_names(tables)}") else ()


def repeated_notation(tables: Tables, rule: Rule) -> Iterable[Result]:
    if not tables.has("skos:notation", "skos:inScheme"):
        return ()
    return tables.results(
        rule,
        f"""SELECT s AS focus, o AS value FROM {tables.pairs("skos:notation")}
            JOIN {tables.schemes} USING (s) JOIN {_themas(tables)} USING (s)
            QUALIFY min(identity) OVER (PARTITION BY scheme, o) <> max(identity) OVER (PARTITION BY scheme, o)""",
    )


QUERIES: dict[str, Query] = {
    "ambiguous-nomen": ambiguous_nomen,
    "overlapping-labels": overlapping_labels,
    "repeated-notation": repeated_notation,
}
