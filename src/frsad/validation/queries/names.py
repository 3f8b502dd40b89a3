"""Names, notations and identifiers that several themas share, and access points that rival each other."""

from collections.abc import Iterable

from frsad.model.answers.naming import NAMING
from frsad.model.answers.resources import Kind, entities, is_kind
from frsad.model.answers.roles import Role
from frsad.model.answers.schemes import MEMBERSHIP
from frsad.rdf.prefixes import term
from frsad.store.relations import Rows
from frsad.validation.findings import Listing, Result, Rule
from frsad.validation.queries.tables import Query, Tables

_IS_WHOLE_NAME = f"role NOT IN ({Role.FORM}, {Role.TITLE}, {Role.IDENTIFIER}, {Role.PART})"
_CIRCUMSTANCES = "frsad:P3004 frsad:P3007 frsad:P3008 frsad:P3011 frsad:P3012 frsad:P3013"


def _themas(tables: Tables) -> Rows:
    """(s, identity, kind, vocabulary); those that are owl:sameAs one another share an identity."""
    return Rows(f"""(
        SELECT s, coalesce(least, s) AS identity, kind, vocabulary FROM {tables.in_use}
        LEFT JOIN (SELECT s, least(s, min(o)) AS least FROM {tables.pairs("owl:sameAs")} GROUP BY s) USING (s)
    )""")


def _is_comparable() -> str:
    """Outside any scheme, only concepts form a vocabulary. Works and persons there share names by nature."""
    return f"(vocabulary > 0 OR {is_kind(Kind.CONCEPT)})"


def _notations(tables: Tables) -> Rows:
    return tables.reading.pairs("skos:notation")


def _shared_names(tables: Tables) -> Rows | None:
    """(s, identity, vocabulary, o, name, folded): names that, case aside, occur more than once in a vocabulary."""
    reading = tables.reading
    if "shared_name" not in tables.made:
        tables.make(
            "shared_name",
            f"""
            WITH named AS MATERIALIZED (
                SELECT s, identity, kind, vocabulary, nomen, o, language FROM {reading[NAMING]}
                JOIN {_themas(tables)} USING (s) WHERE {_IS_WHOLE_NAME}
            ), spelled AS MATERIALIZED (
                SELECT s, identity, vocabulary, o,
                       nfc_normalize(text) || if(ends_with(text, '"') AND language <> '', '@' || language, '') AS name,
                       hash(vocabulary, lower(name)) AS digest
                FROM (
                    SELECT s, identity, vocabulary, o, language FROM named WHERE {_is_comparable()}
                    UNION SELECT n.s, identity, p.o, n.o, language FROM named n
                    JOIN {reading.pairs("frsad:P3004")} p ON p.s = nomen
                ) JOIN term ON id = o
            )
            -- Digests are small, and rule most names out.
            SELECT * EXCLUDE (digest), lower(name) AS folded
            FROM spelled SEMI JOIN (SELECT digest FROM spelled GROUP BY ALL HAVING min(s) < max(s)) USING (digest)
            WINDOW alike AS (PARTITION BY vocabulary, lower(name)) QUALIFY min(s) OVER alike < max(s) OVER alike
            """,
        )
    return Rows("shared_name") if tables.store.rows("FROM shared_name LIMIT 1") else None


def ambiguous_nomen(tables: Tables, rule: Rule) -> Iterable[Result]:
    """Themas may share a name if each has a mark of its own: a notation, an access point, or an entity's heading."""
    if (shared := _shared_names(tables)) is None:
        return ()
    reading = tables.reading
    is_heading = f"{reading.under('skos:prefLabel skosxl:prefLabel')} AND s IN {entities(reading)}"
    sql = f"""
        WITH mark AS (
            FROM {_notations(tables)}
            UNION SELECT s, o FROM {reading[NAMING]} WHERE role = {Role.AUTHORIZED} OR role = {Role.PREFERRED}
            AND {is_heading}
        ), marked AS MATERIALIZED (
            SELECT n.*, nfc_normalize(text) AS mark FROM {shared} n LEFT JOIN mark USING (s)
            LEFT JOIN term ON id = mark.o
        )
        SELECT s AS focus, min(o) OVER (PARTITION BY name) AS value, min(s) OVER name_use AS first FROM marked
        WINDOW name_use AS (PARTITION BY vocabulary, name), mark_use AS (PARTITION BY vocabulary, name, mark)
        QUALIFY min(identity) OVER name_use <> max(identity) OVER name_use AND (
            bool_or(mark IS NULL) OVER name_use OR min(identity) OVER mark_use <> max(identity) OVER mark_use
        )
    """
    return tables.results(rule, sql)


def overlapping_labels(tables: Tables, rule: Rule) -> Iterable[Result]:
    if (shared := _shared_names(tables)) is None:
        return ()
    sql = f"""
        WITH spelling AS (
            SELECT vocabulary, folded, name, min(o) AS o, min(identity) AS lowest, max(identity) AS highest
            FROM {shared} ANTI JOIN {_notations(tables)} USING (s) GROUP BY ALL
        ), first AS (FROM spelling QUALIFY name = min(name) OVER (PARTITION BY vocabulary, folded))
        SELECT DISTINCT b.lowest AS focus, b.o AS value,
        CASE a.lowest WHEN b.lowest THEN a.highest ELSE a.lowest END AS other
        FROM first a JOIN spelling b USING (vocabulary, folded) WHERE a.name <> b.name AND other <> focus
    """
    return tables.results(rule, sql)


def _repeated(tables: Tables, rule: Rule, codes: str, condition: str) -> Iterable[Result]:
    use = "(PARTITION BY vocabulary, o)"
    return tables.results(
        rule,
        f"""SELECT s AS focus, o AS value, min(s) OVER {use} AS first
            FROM {codes} JOIN {_themas(tables)} USING (s) WHERE {condition}
            QUALIFY min(identity) OVER {use} <> max(identity) OVER {use}""",
    )


def repeated_notation(tables: Tables, rule: Rule) -> Iterable[Result]:
    return _repeated(tables, rule, _notations(tables), _is_comparable()) if tables.has("skos:notation") else ()


def repeated_identifier(tables: Tables, rule: Rule) -> Iterable[Result]:
    """Works in no scheme are left out, since their numbers, as an opus number, hold only among one creator's."""
    reading = tables.reading
    if not (tables.has("frsadx:hasIdentifier") or tables.has("frsad:P3003")):
        return ()
    codes = f"""(
        SELECT n.s, n.o, p.o AS home FROM {reading[NAMING]} n LEFT JOIN {reading.pairs("frsad:P3004")} p ON p.s = nomen
        WHERE role = {Role.IDENTIFIER} AND n.o > 0 AND NOT {reading.under("skos:notation")}
    )"""
    return _repeated(
        tables, rule, codes, f"coalesce(home = vocabulary, true) AND (vocabulary > 0 OR NOT {is_kind(Kind.WORK)})"
    )


def rival_access_points(tables: Tables, rule: Rule) -> Iterable[Result]:
    if not tables.has("frsadx:hasAuthorizedNomen"):
        return
    reading = tables.reading
    rows = tables.store.rows(f"""
        WITH point AS MATERIALIZED (
            SELECT s, p, nomen, o FROM {reading[NAMING]} WHERE {reading.under("frsadx:hasAuthorizedNomen")}
            AND s IN (SELECT s FROM {tables.in_use})
        ), circumstance AS (
            -- That a nomen is in its thema's own scheme goes without saying.
            SELECT point.s, nomen, list(DISTINCT t.o ORDER BY t.o) AS limits FROM point
            JOIN {reading.pairs(_CIRCUMSTANCES)} t ON t.s = nomen
            ANTI JOIN {reading[MEMBERSHIP]} m ON m.s = point.s AND scheme = t.o GROUP BY ALL
        )
        SELECT holder.text, list(DISTINCT string.text ORDER BY string.text) FROM point
        LEFT JOIN circumstance USING (s, nomen)
        JOIN term holder ON holder.id = s JOIN term string ON string.id = o
        GROUP BY holder.text, limits, regexp_extract(string.text, '"@[^"]*$')
        HAVING count(DISTINCT nfc_normalize(string.text)) > 1
    """)
    for focus, rivals in rows:
        suspects = [(focus, term("frsadx:hasAuthorizedNomen"), rival) for rival in rivals]
        yield Result(rule, focus, details={"values": Listing(rivals)}, suspects=suspects)


QUERIES: dict[str, Query] = {
    "ambiguous-nomen": ambiguous_nomen,
    "overlapping-labels": overlapping_labels,
    "repeated-notation": repeated_notation,
    "repeated-identifier": repeated_identifier,
    "rival-access-points": rival_access_points,
}
