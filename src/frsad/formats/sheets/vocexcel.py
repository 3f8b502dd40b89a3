"""Adapts VocExcel's templates, from version 0.4 on, so that they read like any other sheet."""

import re
from collections.abc import Collection
from dataclasses import replace

from frsad.errors import InputError
from frsad.formats.sheets.columns import column
from frsad.formats.sheets.grids import Grid, SheetRow, letters
from frsad.formats.sheets.headings import normalize
from frsad.runtime.monitor import Monitor

_HEADER_ROW = 2
_HINT = "copy it into a current template, or say what a column holds with --column"
_IRI_WITH_LABEL = re.compile(r"(?<!\S)(\w+:\S+) \(.*?\)(?=\s*(,\s*\w+:\S|,?$))", re.MULTILINE)
_COMMA_SEPARATED = '(separator=",")'


def _by_heading(meanings: dict[str, str]) -> dict[str, str]:
    """Map each heading, in the singular and the plural, to its meaning."""
    by_heading = {}
    for meaning, headings in meanings.items():
        for heading in headings.split():
            for ending in ("", "s", "es"):
                by_heading[heading + ending] = meaning
    return by_heading


_SHARED = {
    "skos:historyNote": "historynote",
    "dcterms:provenance": "provenance",
    "dcterms:source": "citation",
    "schema:creativeWorkStatus": "status",
}
_SCHEME_PROPERTIES = _by_heading(
    {
        **_SHARED,
        "Scheme IRI": "vocabularyiri vocabularyuri",
        'skos:prefLabel(separator="\n")': "title preferredlabel",
        "skos:definition": "description definition",
        "dcterms:created^^xsd:date": "created createddate",
        "dcterms:modified^^xsd:date": "modified modifieddate",
        "dcterms:creator": "creator",
        "dcterms:publisher": "publisher",
        "<http://www.w3.org/ns/dcat#contactPoint>": "custodian",
        "owl:versionInfo": "version",
        "rdfs:seeAlso": "cataloguepid",
        "<http://www.w3.org/ns/prov#wasDerivedFrom>": "derivedfrom",
        f"schema:keywords{_COMMA_SEPARATED}": "theme keyword",
    }
)
_COLUMNS = _by_heading(
    {
        **_SHARED,
        "IRI": "conceptiri concepturi collectioniri collectionuri",
        'skos:prefLabel(separator="\n")': "preferredlabel",
        'language(subjectColumn="B")': "preferredlabellangcode preferredlabellanguagecode preflabellanguagecode",
        'language(subjectColumn="D")': "definitionlanguagecode deflanguagecode",
        f"skos:altLabel{_COMMA_SEPARATED}": "alternatelabel",
        f"skos:narrower{_COMMA_SEPARATED}": "childrenuri childreniri narrowerconceptiri",
        f"skos:broader{_COMMA_SEPARATED}": "parentiri broaderconceptiri additionalbroaderconceptiri",
        f"skos:member{_COMMA_SEPARATED}": "members membersiri memberiri",
        "rdfs:isDefinedBy": "sourcevocaburi sourcevocabiri homevocabiri definingvocabiri",
        "schema:image": "imageurl",
        **{
            f"skos:{kind}Match{_COMMA_SEPARATED}": f"{kind}match {kind}ermatch {kind}matchiri"
            for kind in ("related", "close", "exact", "narrow", "broad")
        },
    }
)
_TERM_SHEETS = ("concepts", "additionalconceptfeatures", "additionalconceptproperties", "collections")


def adapt(grids: list[Grid], name: str, monitor: Monitor, column_keys: Collection[str]) -> list[Grid]:
    """Return the sheets of a VocExcel template in our own layout. Any other workbook stays as it is.

    ``column_keys`` are the keys of the ``--column`` options.
    """
    sheets = {normalize(grid.title): grid for grid in grids}
    if not _is_template(sheets, name):
        return grids
    monitor.note(f"{name}: is read as a VocExcel template")
    adapted = []
    declarations = _prefix_rows(sheets) + _scheme_rows(sheets["conceptscheme"], name, monitor)
    if declarations:
        adapted.append(replace(sheets["conceptscheme"], rows=declarations, template={}))
    for title in _TERM_SHEETS:
        if title in sheets and not all(map(_is_help, sheets[title].rows)):
            adapted.append(_adapt_term_sheet(sheets[title], name, column_keys))
    return adapted


def _is_template(sheets: dict[str, Grid], name: str) -> bool:
    """Recognise a template by its sheets and its header. Raise if it is of a kind that cannot be read."""
    if "vocabulary" in sheets and "programinfo" in sheets:
        cause = "is a VocExcel template older than 0.4, which is not read"
        raise InputError(name, cause, hint="copy it into a newer one")
    if "concepts" not in sheets or "conceptscheme" not in sheets:
        return False
    first_rows = sheets["concepts"].rows[:10]
    header = next((row for row in first_rows if normalize(row[0]) in ("conceptiri", "concepturi")), None)
    if header is None or (header.number == 1 and "*" not in header[0]):
        return False
    if header.number != _HEADER_ROW:
        raise InputError(name, "is a kind of VocExcel template that is not understood", hint=_HINT)
    return True


def _prefix_rows(sheets: dict[str, Grid]) -> list[SheetRow]:
    rows = []
    for title in ("prefixes", "prefixsheet"):
        if title in sheets:
            rows += [row for row in sheets[title].rows if ":" in row[1]]
    return [replace(row, cells={0: "PREFIX", 1: row[0], 2: row[1]}) for row in rows]


def _scheme_rows(grid: Grid, name: str, monitor: Monitor) -> list[SheetRow]:
    rows = []
    for row in grid.rows:
        key = normalize(row[0])
        if not row[1] or key == "property":
            continue
        if key in _SCHEME_PROPERTIES:
            rows.append(replace(row, cells={0: _SCHEME_PROPERTIES[key], 1: row[1]}))
        else:
            monitor.warn(f"{name} ({grid.address(row, 1)}): “{row[0]}” is not read")
    return rows


def _adapt_term_sheet(grid: Grid, name: str, column_keys: Collection[str]) -> Grid:
    header, *rows = [row for row in grid.rows if not _is_help(row)]
    overridden = {key.rpartition("!")[2].casefold() for key in column_keys}
    for index, heading in header.cells.items():
        if normalize(heading) in _COLUMNS or column(heading):
            continue
        if heading.casefold() in overridden or letters(index).lower() in overridden:
            continue
        # An unknown column may hold the hierarchy, so the workbook is not read without it.
        if any(row[index] for row in rows):
            cause = f"{grid.address(header, index)} has the heading “{heading}”, which no known VocExcel template has"
            raise InputError(name, cause, hint=_HINT)
    iri_columns = [index for index, text in header.cells.items() if re.search("iri|uri|match|member", normalize(text))]
    rows = [_strip_labels(row, iri_columns) for row in rows]
    return replace(grid, rows=[header, *rows], template=_COLUMNS)


def _strip_labels(row: SheetRow, iri_columns: list[int]) -> SheetRow:
    """Drop the label that some templates put in brackets after each IRI."""
    texts = dict(row.cells)
    for index in iri_columns:
        if index in texts:
            texts[index] = _IRI_WITH_LABEL.sub(r"\1", texts[index])
    return replace(row, cells=texts)


def _is_help(row: SheetRow) -> bool:
    """Tell whether a row belongs to the template, and is neither the header nor a term."""
    is_title = row.number == 1
    is_copied_blank = row.cells == {0: "0"}  # in older templates, a formula copies an empty cell as 0
    is_explanation = row.number == 3 and not re.match(r"\w+:\S", row[0])  # newer ones explain each heading
    return is_title or is_copied_blank or is_explanation
