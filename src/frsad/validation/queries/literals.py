"""Checks what is inside literals: language tags, datatypes, stray characters and periods."""

from collections.abc import Callable, Iterable

from frsad.inference.datatypes import is_well_formed
from frsad.messages import counted
from frsad.model.answers.naming import FORMS
from frsad.model.answers.roles import NAMING_PROPERTIES
from frsad.rdf import languages
from frsad.rdf.periods import Period, period
from frsad.rdf.terms import XSD, Literal
from frsad.store.database import among
from frsad.validation.findings import Result, Rule
from frsad.validation.queries.tables import Query, Tables

_TAG = """regexp_extract(text, '"@([A-Za-z0-9]+(-[A-Za-z0-9]+)*)(--ltr|--rtl)?$', 1)"""
# N-Triples writes some control characters as escapes, which count after an even number of backslashes.
_UNPRINTABLE = r"(^|[^\\])(\\\\)*\\(u00[01]|u007F|uFFF[EF]|[bf])|[\x{80}-\x{97}\x{99}-\x{9B}\x{9D}-\x{9F}\x{FFFD}]"
_SPACE = r"(\pZ|\\[tnr])"
_NON_SPACE = r"([^\pZ\\]|\\[^tnr])"
_PADDED = rf'^"({_SPACE}+{_NON_SPACE}.*|({_SPACE}|{_NON_SPACE})*{_NON_SPACE}{_SPACE}+)"(@[\w-]+)?$'
_UNTAGGED = '"$'


def invalid_language_tag(tables: Tables, rule: Rule) -> Iterable[Result]:
    store = tables.store
    endings = f"""SELECT DISTINCT '"' || split_part(text, '"', -1) AS text FROM term WHERE id < {store.first_iri}"""
    tags = store.column(f"SELECT DISTINCT {_TAG} FROM ({endings})")
    first_use = f"""
        SELECT s, p, o, position, count(*) OVER () FROM {store.data} JOIN term ON id = o
        WHERE o < {store.first_iri} AND {_TAG} = ? ORDER BY position LIMIT 1
    """
    rows = []
    for tag in sorted(filter(None, tags)):
        correction = languages.correction(tag)
        if correction is None:  # the tag is valid
            continue
        advice = f"; did you mean {correction}?" if correction else ""
        for s, p, o, position, count in store.rows(first_use, tag):
            details = {"tag": tag, "uses": counted(count, "string"), "advice": advice}
            rows.append({"focus": s, "path": p, "value": o, "position": position, **details})
    return tables.decode(rule, rows)


def ill_typed_literal(tables: Tables, rule: Rule) -> Iterable[Result]:
    store = tables.store
    typed = store.stream(f"SELECT id, text FROM term WHERE id < {store.first_iri} AND contains(text, '\"^^<{XSD}')")
    faulty = [term_id for term_id, text in typed if not is_well_formed(Literal.of(text))]
    if not faulty:
        return ()
    return tables.results(
        rule,
        f"""SELECT s AS focus, p AS path, o AS value, 'xsd:' || regexp_extract(text, '#(\\w+)>$', 1) AS datatype,
                   min(position) AS position
            FROM {store.data} JOIN term ON id = o WHERE {among("o", faulty)} GROUP BY ALL""",
    )


def unprintable_text(tables: Tables, rule: Rule) -> Iterable[Result]:
    """Find unprintable characters in any string but a name. Names have a stricter rule of their own."""
    store = tables.store
    faulty = store.column(f"SELECT id FROM term WHERE id < {store.first_iri} AND regexp_matches(text, ?)", _UNPRINTABLE)
    if not faulty:
        return ()
    return tables.results(
        rule,
        f"""SELECT s AS focus, p AS path, o AS value, min(position) AS position FROM {store.data}
            WHERE {among("o", faulty)} AND NOT {tables.reading.under(f"{NAMING_PROPERTIES} {FORMS}")} GROUP BY ALL""",
    )


def _notes_matching(tables: Tables, rule: Rule, curies: str, pattern: str) -> Iterable[Result]:
    """Find the values of these properties whose N-Triples form matches the pattern."""
    reading = tables.reading
    store = tables.store
    if not reading.uses(curies):
        return ()
    is_note = f"{reading.under(curies)} AND NOT {reading.under(f'{NAMING_PROPERTIES} {FORMS}')}"
    return tables.results(
        rule,
        f"""SELECT s AS focus, p AS path, o AS value, min(position) AS position FROM {store.data} JOIN term ON id = o
            WHERE {is_note} AND o < {store.first_iri} AND regexp_matches(text, '{pattern}') GROUP BY ALL""",
    )


def padded_note(tables: Tables, rule: Rule) -> Iterable[Result]:
    return _notes_matching(tables, rule, "skos:note rdfs:label", _PADDED)


def untagged_note(tables: Tables, rule: Rule) -> Iterable[Result]:
    return _notes_matching(tables, rule, "skos:note", _UNTAGGED)


def _tag_mismatches(tables: Tables, rule: Rule, attribute: str, differ: Callable[[str, str], bool]) -> Iterable[Result]:
    """Find the nomens in which every code under the attribute differs from the tag of the string."""
    if not tables.has(attribute, "lrmer:E9A2"):
        return
    rows = tables.store.stream(f"""
        SELECT nomen.text, list(value.text ORDER BY value.id), string.text
        FROM {tables.pairs(attribute)} a JOIN {tables.pairs("lrmer:E9A2")} f USING (s) JOIN term nomen ON nomen.id = s
        JOIN term value ON value.id = a.o JOIN term string ON string.id = f.o
        WHERE contains(string.text, '"@') GROUP BY nomen.text, string.text
    """)
    for nomen, values, string in rows:
        if all(differ(languages.code_in(value), Literal.of(string).language) for value in values):
            yield Result(rule, nomen, values[0], details={"string": string})


def nomen_language_mismatch(tables: Tables, rule: Rule) -> Iterable[Result]:
    def differ(code: str, tag: str) -> bool:
        stated = languages.language_of(code)
        tagged = languages.language_of(tag)
        return bool(stated and tagged and stated != tagged)

    return _tag_mismatches(tables, rule, "frsad:P3007", differ)


def nomen_script_mismatch(tables: Tables, rule: Rule) -> Iterable[Result]:
    def differ(code: str, tag: str) -> bool:
        stated = languages.script_code(code)
        tagged = languages.script_in(tag)
        return bool(stated and tagged and not languages.share_script(stated, tagged))

    return _tag_mismatches(tables, rule, "frsad:P3008", differ)


def _faulty_validities(tables: Tables, rule: Rule, is_faulty: Callable[[Period | None], bool]) -> Iterable[Result]:
    if not tables.has("frsad:P3011"):
        return ()
    store = tables.store
    rows = store.rows(
        f"SELECT s, o, text FROM {tables.pairs('frsad:P3011')} JOIN term ON id = o WHERE o < {store.first_iri}"
    )
    faulty = [{"focus": s, "value": o} for s, o, text in rows if is_faulty(period(Literal.of(text).text))]
    return tables.decode(rule, faulty)


def validity_order(tables: Tables, rule: Rule) -> Iterable[Result]:
    return _faulty_validities(tables, rule, lambda found: found is not None and found.is_backwards)


def unreadable_validity(tables: Tables, rule: Rule) -> Iterable[Result]:
    return _faulty_validities(tables, rule, lambda found: found is None)


QUERIES: dict[str, Query] = {
    "invalid-language-tag": invalid_language_tag,
    "ill-typed-literal": ill_typed_literal,
    "unprintable-text": unprintable_text,
    "padded-note": padded_note,
    "untagged-note": untagged_note,
    "nomen-language-mismatch": nomen_language_mismatch,
    "nomen-script-mismatch": nomen_script_mismatch,
    "validity-order": validity_order,
    "unreadable-validity": unreadable_validity,
}
