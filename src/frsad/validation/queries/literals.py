"""What is inside literals: tags, datatypes and periods."""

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


def invalid_language_tag(tables: Tables, rule: Rule) -> Iterable[Result]:
    store = tables.store
    endings = f"""SELECT DISTINCT '"' || split_part(text, '"', -1) AS text FROM term WHERE id < {store.first_iri}"""
    tags = store.column(f"SELECT DISTINCT {_TAG} FROM ({endings})")
    rows = []
    for tag in sorted(filter(None, tags)):
        if (meant := languages.correction(tag)) is None:
            continue
        uses = f"FROM {store.data} JOIN term ON id = o WHERE o < {store.first_iri} AND {_TAG} = ?"
        for s, p, o, position, count in store.rows(
            f"SELECT s, p, o, position, count(*) OVER () {uses} ORDER BY position LIMIT 1", tag
        ):
            words = {"tag": tag, "uses": counted(count, "string"), "advice": meant and f"; did you mean {meant}?"}
            rows.append({"focus": s, "path": p, "value": o, "position": position, **words})
    return tables.decode(rule, rows)


def ill_typed_literal(tables: Tables, rule: Rule) -> Iterable[Result]:
    store = tables.store
    typed = store.stream(f"SELECT id, text FROM term WHERE id < {store.first_iri} AND contains(text, '\"^^<{XSD}')")
    if not (faulty := [number for number, text in typed if not is_well_formed(Literal.of(text))]):
        return ()
    return tables.results(
        rule,
        f"""SELECT s AS focus, p AS path, o AS value, 'xsd:' || regexp_extract(text, '#(\\w+)>$', 1) AS datatype,
                   min(position) AS position
            FROM {store.data} JOIN term ON id = o WHERE {among("o", faulty)} GROUP BY ALL""",
    )


def unprintable_text(tables: Tables, rule: Rule) -> Iterable[Result]:
    """Names have a stricter rule of their own."""
    store = tables.store
    # As N-Triples spells them: after an even number of backslashes, or as they are.
    pattern = r"(^|[^\\])(\\\\)*\\(u00[01]|u007F|uFFF[EF]|[bf])|[\x{80}-\x{97}\x{99}-\x{9B}\x{9D}-\x{9F}\x{FFFD}]"
    if not (
        faulty := store.column(f"SELECT id FROM term WHERE id < {store.first_iri} AND regexp_matches(text, ?)", pattern)
    ):
        return ()
    return tables.results(
        rule,
        f"""SELECT s AS focus, p AS path, o AS value, min(position) AS position FROM {store.data}
            WHERE {among("o", faulty)} AND NOT {tables.reading.under(f"{NAMING_PROPERTIES} {FORMS}")} GROUP BY ALL""",
    )


def _notes(tables: Tables, rule: Rule, curies: str, pattern: str) -> Iterable[Result]:
    """The statements under the properties whose literal, as N-Triples spells it, matches the pattern."""
    reading, store = tables.reading, tables.store
    if not reading.uses(curies):
        return ()
    is_note = f"{reading.under(curies)} AND NOT {reading.under(f'{NAMING_PROPERTIES} {FORMS}')}"
    return tables.results(
        rule,
        f"""SELECT s AS focus, p AS path, o AS value, min(position) AS position FROM {store.data} JOIN term ON id = o
            WHERE {is_note} AND o < {store.first_iri} AND regexp_matches(text, '{pattern}') GROUP BY ALL""",
    )


def padded_note(tables: Tables, rule: Rule) -> Iterable[Result]:
    space, other = r"(\pZ|\\[tnr])", r"([^\pZ\\]|\\[^tnr])"
    padded = rf'^"({space}+{other}.*|({space}|{other})*{other}{space}+)"(@[\w-]+)?$'
    return _notes(tables, rule, "skos:note rdfs:label", padded)


def untagged_note(tables: Tables, rule: Rule) -> Iterable[Result]:
    return _notes(tables, rule, "skos:note", '"$')


def _contradicting(tables: Tables, rule: Rule, attribute: str, differ: Callable[[str, str], bool]) -> Iterable[Result]:
    """Nomens for which ``differ`` holds of the code in an attribute and the tag of the string."""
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
        stated, tagged = languages.language_of(code), languages.language_of(tag)
        return bool(stated and tagged and stated != tagged)

    return _contradicting(tables, rule, "frsad:P3007", differ)


def nomen_script_mismatch(tables: Tables, rule: Rule) -> Iterable[Result]:
    def differ(code: str, tag: str) -> bool:
        stated, tagged = languages.script_code(code), languages.script_in(tag)
        return bool(stated and tagged and not languages.share_script(stated, tagged))

    return _contradicting(tables, rule, "frsad:P3008", differ)


def _validities(tables: Tables, rule: Rule, is_faulty: Callable[[Period | None], bool]) -> Iterable[Result]:
    if not tables.has("frsad:P3011"):
        return ()
    store = tables.store
    rows = store.rows(
        f"SELECT s, o, text FROM {tables.pairs('frsad:P3011')} JOIN term ON id = o WHERE o < {store.first_iri}"
    )
    return tables.decode(
        rule, [{"focus": s, "value": o} for s, o, text in rows if is_faulty(period(Literal.of(text).text))]
    )


def validity_order(tables: Tables, rule: Rule) -> Iterable[Result]:
    return _validities(tables, rule, lambda found: found is not None and found.is_backwards)


def unreadable_validity(tables: Tables, rule: Rule) -> Iterable[Result]:
    return _validities(tables, rule, lambda found: found is None)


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
