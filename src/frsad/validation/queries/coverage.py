"""Finds gaps in translation and documentation.

A gap is a finding on the concept only where most of its scheme has filled it. Otherwise it is how the scheme is made,
and one finding on the scheme says so.
"""

from collections.abc import Iterable

from frsad.model.answers.naming import IS_HEADING, NAMING
from frsad.model.answers.notes import NOTE
from frsad.validation.findings import Result, Rule
from frsad.validation.queries.tables import Query, Tables

# Codes for "no language" and the like, into which nobody translates.
_NOT_LANGUAGES = "('', 'zxx', 'und', 'mul', 'mis')"
_CONCEPT_COUNT = "format('{:,} concept', total) || if(total = 1, '', 's')"


def _language_shares(tables: Tables) -> str:
    """Return a table (scheme, language, covered, total) of the languages that a scheme covers only in part.

    It is made from the table ``labelled(s, scheme, tag)``, in which en-GB counts as en.
    """
    if "language_share" not in tables.created:
        tables.create(
            "labelled",
            f"""SELECT DISTINCT s, vocabulary AS scheme,
                       coalesce(nullif(regexp_extract(text, '"@([a-z]+)[^"]*$', 1), ''),
                                split_part(language, '-', 1)) AS tag
                FROM {tables.concepts} JOIN {tables.reading[NAMING]} USING (s) JOIN term ON id = o
                WHERE {IS_HEADING} AND tag NOT IN {_NOT_LANGUAGES}""",
        )
        tables.create(
            "language_share",
            """SELECT scheme, tag AS language, count(*) AS covered, total FROM labelled
               JOIN (SELECT scheme, count(DISTINCT s) AS total FROM labelled GROUP BY ALL) USING (scheme)
               GROUP BY ALL HAVING covered < total""",
        )
    return "language_share"


def language_coverage(tables: Tables, rule: Rule) -> Iterable[Result]:
    return tables.results(
        rule,
        f"""SELECT s AS focus, string_agg(DISTINCT language, ', ' ORDER BY language) AS languages
            FROM {_language_shares(tables)} JOIN (SELECT DISTINCT s, scheme FROM labelled) USING (scheme)
            ANTI JOIN (SELECT s, tag AS language FROM labelled) USING (s, language) WHERE 2 * covered > total
            GROUP BY s""",
    )


def sparse_language(tables: Tables, rule: Rule) -> Iterable[Result]:
    return tables.results(
        rule,
        f"""SELECT scheme AS focus, {_CONCEPT_COUNT} AS total,
                   string_agg(format('{{}} ({{:,}})', language, covered), ', '
                              ORDER BY covered DESC, language) AS languages
            FROM {_language_shares(tables)} WHERE 2 * covered <= total AND scheme IN (SELECT s FROM {tables.store.data})
            GROUP BY scheme, {_language_shares(tables)}.total""",
    )


def _documentation(tables: Tables) -> str:
    """Return a table (s, scheme, documented, share): whether each concept has a note, and what share do."""
    if "documentation" not in tables.created:
        notes = tables.reading[NOTE]
        tables.create(
            "documentation",
            f"""SELECT *, avg(documented::INT) OVER (PARTITION BY scheme) AS share
                FROM (SELECT s, vocabulary AS scheme, s IN (SELECT s FROM {notes}) AS documented
                FROM {tables.concepts})""",
        )
    return "documentation"


def undocumented_concept(tables: Tables, rule: Rule) -> Iterable[Result]:
    sql = f"SELECT DISTINCT s AS focus FROM {_documentation(tables)} WHERE NOT documented AND share > 0.5"
    return tables.results(rule, sql)


def sparse_documentation(tables: Tables, rule: Rule) -> Iterable[Result]:
    counts = tables.store.rows(f"""
        SELECT scheme, count(*) FILTER (documented), count(*) FROM {_documentation(tables)}
        WHERE share <= 0.5 AND scheme IN (SELECT s FROM {tables.store.data}) GROUP BY scheme ORDER BY scheme
    """)
    rows = [{"focus": scheme, "share": _share_in_words(documented, total)} for scheme, documented, total in counts]
    return tables.decode(rule, rows)


def _share_in_words(documented: int, total: int) -> str:
    """Return the words that go before "definition or note" in the message."""
    if total == 1:
        return "the only concept has no"
    if documented == 0:
        return f"none of the {total:,} concepts has a"
    verb = "has" if documented == 1 else "have"
    return f"only {documented:,} of the {total:,} concepts {verb} a"


QUERIES: dict[str, Query] = {
    "language-coverage": language_coverage,
    "sparse-language": sparse_language,
    "undocumented-concept": undocumented_concept,
    "sparse-documentation": sparse_documentation,
}
