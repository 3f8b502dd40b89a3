"""Finds names, notations and identifiers that several themas share, and rival access points."""

from collections.abc import Iterable

from frsad.model.answers.links import PARENT
from frsad.model.answers.naming import NAMING
from frsad.model.answers.resources import Kind, entities, is_kind
from frsad.model.answers.roles import Role
from frsad.model.answers.schemes import MEMBERSHIP
from frsad.model.name_keys import with_keys
from frsad.rdf.prefixes import term
from frsad.store.relations import Rows
from frsad.validation.findings import Listing, Result, Rule
from frsad.validation.queries.tables import Query, Tables

_IS_WHOLE_NAME = f"role NOT IN ({Role.FORM}, {Role.TITLE}, {Role.IDENTIFIER}, {Role.PART})"
_SERIAL_NUMBER = r"\D*\d+(-[\dX])?"  # with a prefix or a check digit, as in T001 or 10001-6
# Scheme, language, script, time of validity, audience and status: access points that differ in one are no rivals.
_CIRCUMSTANCES = "frsad:P3004 frsad:P3007 frsad:P3008 frsad:P3011 frsad:P3012 frsad:P3013"
# Outside any scheme, only concepts form a vocabulary. Works and persons there share names by nature.
_IS_COMPARABLE = f"(vocabulary > 0 OR {is_kind(Kind.CONCEPT)})"


def _notations(tables: Tables) -> Rows:
    return tables.reading.pairs("skos:notation")


def _shared_names(tables: Tables) -> Rows | None:
    """Return (s, identity, vocabulary, o, key, name) for each name whose key another thema's name has too.

    Only names within one vocabulary are compared. Return ``None`` if there are none.
    """
    reading = tables.reading
    if "shared_name" not in tables.created:
        names = f"""(
            SELECT s, identity, vocabulary, o, language FROM named WHERE {_IS_COMPARABLE}
            UNION SELECT n.s, identity, p.o, n.o, language FROM named n
            JOIN {reading.pairs("frsad:P3004")} p ON p.s = nomen
        )"""
        tables.create(
            "shared_name",
            f"""
            WITH named AS MATERIALIZED (
                SELECT s, identity, kind, vocabulary, nomen, o, language FROM {reading[NAMING]}
                JOIN {tables.themas} USING (s) WHERE {_IS_WHOLE_NAME}
            ), keyed AS MATERIALIZED (
                SELECT s, identity, vocabulary, o, language, md5_number(key) AS key
                FROM {with_keys(tables.store, names)}
            )
            SELECT s, identity, vocabulary, o, key,
                   nfc_normalize(text) || if(ends_with(text, '"') AND language <> '', '@' || language, '') AS name
            FROM keyed SEMI JOIN (SELECT vocabulary, key FROM keyed GROUP BY ALL HAVING min(s) < max(s))
            USING (vocabulary, key) JOIN term ON id = o
            """,
        )
    return Rows("shared_name") if tables.store.rows("FROM shared_name LIMIT 1") else None


def _places_in_classification(tables: Tables) -> Rows:
    """Return (s, place) for each class that shares a name. Its places are its notation and each of its parents.

    Where no parent is stated, the notation without its last character stands for one.
    A scheme is no classification if its notations are serial numbers, which do not begin as their parents' do.
    """
    reading = tables.reading
    return Rows(f"""(
        WITH code AS MATERIALIZED (
            SELECT s, o, vocabulary, split_part(text, '"', 2) AS code FROM {_notations(tables)}
            JOIN {tables.in_use} USING (s) JOIN term ON id = o
        ), classification AS (
            SELECT vocabulary FROM code GROUP BY ALL
            HAVING avg(regexp_full_match(code, '{_SERIAL_NUMBER}')::INT) < 0.9
            UNION SELECT a.vocabulary FROM code a JOIN {reading[PARENT]} step USING (s) JOIN code b ON b.s = step.o
            GROUP BY ALL
            HAVING avg((a.code <> b.code AND starts_with(a.code, regexp_replace(b.code, '(.)0+$', '\\1')))::INT) >= 0.5
        ), class AS (FROM code SEMI JOIN classification USING (vocabulary) SEMI JOIN shared_name USING (s))
        SELECT s, o::VARCHAR AS place FROM class
        UNION SELECT s, coalesce(step.o::VARCHAR, 'under ' || code[:-2])
        FROM class LEFT JOIN {reading[PARENT]} step USING (s)
    )""")


def ambiguous_nomen(tables: Tables, rule: Rule) -> Iterable[Result]:
    """Find themas that share a name and have no marks of their own to tell them apart.

    A mark is a place in a classification, an access point, or an entity's heading.
    """
    shared = _shared_names(tables)
    if shared is None:
        return ()
    reading = tables.reading
    is_heading = f"{reading.under('skos:prefLabel skosxl:prefLabel')} AND s IN {entities(reading)}"
    sql = f"""
        WITH mark AS (
            SELECT s, place AS mark FROM {_places_in_classification(tables)}
            UNION SELECT s, nfc_normalize(text) FROM {reading[NAMING]} JOIN term ON id = o
            WHERE role = {Role.AUTHORIZED} OR role = {Role.PREFERRED} AND {is_heading}
        ), marked AS MATERIALIZED (FROM {shared} LEFT JOIN mark USING (s)), unclear AS (
            FROM marked
            WINDOW name_use AS (PARTITION BY vocabulary, name), mark_use AS (PARTITION BY vocabulary, name, mark)
            QUALIFY min(identity) OVER name_use <> max(identity) OVER name_use AND (
                bool_or(mark IS NULL) OVER name_use OR min(identity) OVER mark_use <> max(identity) OVER mark_use
            )
        )
        SELECT s AS focus, min(o) OVER (PARTITION BY name) AS value,
               min(s) OVER (PARTITION BY vocabulary, name) AS first FROM unclear
    """
    return tables.results(rule, sql)


def overlapping_labels(tables: Tables, rule: Rule) -> Iterable[Result]:
    shared = _shared_names(tables)
    if shared is None:
        return ()
    sql = f"""
        WITH placed AS (FROM {shared} LEFT JOIN {_places_in_classification(tables)} USING (s)), spelling AS (
            SELECT vocabulary, key, place, name, min(o) AS o, min(identity) AS lowest, max(identity) AS highest
            FROM placed GROUP BY ALL
        ), first AS (FROM spelling QUALIFY name = min(name) OVER (PARTITION BY vocabulary, key, place))
        SELECT DISTINCT b.lowest AS focus, b.o AS value,
        CASE a.lowest WHEN b.lowest THEN a.highest ELSE a.lowest END AS other
        FROM first a JOIN spelling b USING (vocabulary, key)
        WHERE a.place IS NOT DISTINCT FROM b.place AND a.name <> b.name AND other <> focus
    """
    return tables.results(rule, sql)


def _repeated_codes(tables: Tables, rule: Rule, codes: str, condition: str) -> Iterable[Result]:
    """Find the rows (s, o) of ``codes`` in which different themas of one vocabulary have the same code."""
    use = "(PARTITION BY vocabulary, o)"
    return tables.results(
        rule,
        f"""SELECT s AS focus, o AS value, min(s) OVER {use} AS first
            FROM {codes} JOIN {tables.themas} USING (s) WHERE {condition}
            QUALIFY min(identity) OVER {use} <> max(identity) OVER {use}""",
    )


def repeated_notation(tables: Tables, rule: Rule) -> Iterable[Result]:
    if not tables.has("skos:notation"):
        return ()
    return _repeated_codes(tables, rule, _notations(tables), _IS_COMPARABLE)


def repeated_identifier(tables: Tables, rule: Rule) -> Iterable[Result]:
    reading = tables.reading
    if not (tables.has("frsadx:hasIdentifier") or tables.has("frsad:P3003")):
        return ()
    codes = f"""(
        SELECT n.s, n.o, p.o AS home FROM {reading[NAMING]} n LEFT JOIN {reading.pairs("frsad:P3004")} p ON p.s = nomen
        WHERE role = {Role.IDENTIFIER} AND n.o > 0 AND NOT {reading.under("skos:notation")}
    )"""
    # Works in no scheme are left out: a number such as an opus number is unique only among one creator's works.
    condition = f"coalesce(home = vocabulary, true) AND (vocabulary > 0 OR NOT {is_kind(Kind.WORK)})"
    return _repeated_codes(tables, rule, codes, condition)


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
