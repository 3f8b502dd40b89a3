"""Writes the answer to a query as a table, a sheet, SPARQL's JSON or RDF."""

import json
import re
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from pathlib import PurePath
from typing import BinaryIO

from frsad.errors import OutputError
from frsad.formats import syntaxes, writers
from frsad.formats.outputs import named_format
from frsad.formats.sheets.cells import escape_formula
from frsad.formats.sheets.writing import write_rows
from frsad.formats.syntaxes import JSONLD, NQUADS, NTRIPLES, TRIG, TURTLE, Syntax
from frsad.messages import printable
from frsad.rdf.prefixes import Prefixes
from frsad.rdf.terms import XSD, Literal, Term, Triple, bare, is_blank, is_iri, is_literal
from frsad.tasks.sparql.running import QueryAnswer

_SHEETS = ("csv", "tsv", "xlsx")
_FORMATS = ("text", *_SHEETS, "json", *(syntax.name for syntax in syntaxes.SYNTAXES))
_OTHER_NAMES = {"table": "text", "txt": "text", "srj": "json"}
_ROWS_MEASURED = 1_000  # the rest of a table is printed as it comes
_WIDEST_PADDING = 60
_NUMBERS = {XSD + name for name in ("integer", "decimal", "double", "float")}
_ABSOLUTE = re.compile(r"<[A-Za-z][A-Za-z0-9+.-]*:")


def format_for(format: str | None, file: str) -> str | None:
    """Return the format that ``--format`` names, or else the file's extension. Return ``None`` if there is neither."""
    name = (format or PurePath(file.lower().removesuffix(".gz")).suffix[1:]).lower()
    if not name:
        return None
    name = _OTHER_NAMES.get(name, name)
    if name == "xlsx":
        named_format(name, file)  # refuses to write it to a terminal
    if name in _FORMATS:
        return name
    if syntax := syntaxes.by_name(name):
        return syntax.name
    if format:
        raise OutputError(f"--format: {format} is not one of {', '.join(_FORMATS)}")
    raise OutputError(f"the extension of {file} names no format; add --format with one of {', '.join(_FORMATS)}")


def write(answer: QueryAnswer, format: str | None, stream: BinaryIO) -> None:
    """Write the answer. Without a format, triples are written as Turtle and all else as text."""
    format = format or (TURTLE.name if answer.is_graph else "text")
    if format in _SHEETS:
        write_rows(_sheet(answer, escapes_formulas=format != "xlsx"), format, stream, "Results")
        return
    if format == "text":
        pieces = _table(answer)
    elif answer.is_graph:
        pieces = _rdf(answer, syntaxes.by_name(format) or JSONLD)
    elif format == "json":
        pieces = _json(answer)
    else:
        raise OutputError(
            f"only CONSTRUCT and DESCRIBE give RDF; write this as one of text, {', '.join(_SHEETS)}, json"
        )
    stream.writelines(piece.encode() for piece in pieces)


def _table(answer: QueryAnswer) -> Iterator[str]:
    from rich.cells import cell_len

    if answer.truth is not None:
        yield json.dumps(answer.truth) + "\n"
        return
    rows = ([_table_cell(node, answer.prefixes) for node in row] for row in answer.rows)
    measured = [list(answer.columns), *islice(rows, _ROWS_MEASURED)]
    widths = [min(max(map(cell_len, column)), _WIDEST_PADDING) for column in zip(*measured, strict=True)]
    measured.insert(1, ["-" * width for width in widths])
    for row in chain(measured, rows):
        padded = (cell + " " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=True))
        yield "  ".join(padded).rstrip() + "\n"


def _table_cell(node: Term, prefixes: Prefixes) -> str:
    if not node:
        return ""
    if not is_literal(node):
        return printable(prefixes.shorten(node))
    literal = Literal.of(node)
    text = printable(literal.text.replace("\n", " "))
    return f"{text} @{literal.language}" if literal.language else text


def _sheet(answer: QueryAnswer, escapes_formulas: bool) -> Iterator[Sequence[str | int]]:
    """Yield the header and the rows, with whole IRIs and bare text as in SPARQL's CSV format."""
    if answer.truth is not None:
        yield from (["answer"], [json.dumps(answer.truth)])
        return
    yield answer.columns
    for row in answer.rows:
        yield [_sheet_cell(node, escapes_formulas) if node else "" for node in row]


def _sheet_cell(node: Term, escapes_formulas: bool) -> str | int:
    literal = Literal.of(node) if is_literal(node) else Literal(bare(node))
    text = literal.text
    if literal.datatype in _NUMBERS and re.fullmatch(r"-?[0-9]{1,15}(\.[0-9]+)?", text):
        return text if "." in text else int(text)
    # Some programs skip white space before they look for a formula.
    is_formula = escape_formula(text.lstrip()) != text.lstrip()
    return "'" + text if escapes_formulas and is_formula else text


def _json(answer: QueryAnswer) -> Iterator[str]:
    """Yield the SPARQL 1.1 Query Results JSON Format, with one solution on each line."""
    if answer.truth is not None:
        yield json.dumps({"head": {}, "boolean": answer.truth}) + "\n"
        return
    yield f'{{"head": {json.dumps({"vars": answer.columns}, ensure_ascii=False)}, "results": {{"bindings": ['
    separator = "\n  "
    for row in answer.rows:
        solution = {column: _json_term(node) for column, node in zip(answer.columns, row, strict=True) if node}
        yield separator + json.dumps(solution, ensure_ascii=False)
        separator = ",\n  "
    yield "\n]}}\n"


def _json_term(node: Term) -> dict[str, str]:
    if is_iri(node):
        return {"type": "uri", "value": bare(node)}
    if is_blank(node):
        return {"type": "bnode", "value": node[2:]}
    literal = Literal.of(node)
    language, _, direction = literal.language.partition("--")
    details = {"xml:lang": language, "its:dir": direction, "datatype": literal.datatype}
    return {"type": "literal", "value": literal.text} | {key: value for key, value in details.items() if value}


def _rdf(answer: QueryAnswer, syntax: Syntax) -> Iterator[str]:
    triples = sorted({(s, p, o) for s, p, o in answer.rows})
    if syntax not in (TURTLE, TRIG):
        _refuse_relative_iris(triples, syntax)
    prefixes = answer.prefixes.used_in(triples)
    return writers.serialize(writers.describe(triples), syntax, prefixes, writers.nestable(triples))


def _refuse_relative_iris(triples: list[Triple], syntax: Syntax) -> None:
    """Raise an error if a relative IRI stands where the syntax has no room for one."""
    for s, p, o in triples:
        nodes = [s, p, o] if syntax in (NTRIPLES, NQUADS) else [p]
        if is_literal(o) and o.endswith(">"):
            nodes.append(o[o.rindex("<") :])
        for node in nodes:
            if is_iri(node) and not _ABSOLUTE.match(node):
                raise OutputError(
                    f"{node} is a relative IRI, and {syntax.title} needs a whole one there\n"
                    "hint: say where the file will be published, as in --base https://example.org/vocabulary"
                )
