"""VocExcel's templates, from 0.4 on, as sheets of our own kind."""

import re
from collections.abc import Collection
from dataclasses import replace

from frsad.errors import InputError
from frsad.formats.sheets.columns import column
from frsad.formats.sheets.grids import Grid, SheetRow, letters
from frsad.formats.sheets.headings import plain
from frsad.runtime.monitor import Monitor

_HEADER_ROW = 2
_HINT = "copy it into a current template, or say what a column holds with --column"
_REMINDER = re.compile(r"(?<!\S)(\w+:\S+) \(.*?\)(?=\s*(,\s*\w+:\S|,?$))", re.MULTILINE)
_LIST = '(separator=",")'


def _by_heading(meanings: dict[str, str]) -> dict[str, str]:
    """Each heading may also be in the plural."""
    return {
        heading + ending: meaning
        for meaning, headings in meanings.items()
        for heading in headings.split()
        for ending in ("", "s", "es")
    }


_SHARED = {
    "skos:historyNote": "historynote",
    "dcterms:provenance": "provenance",
    "dcterms:source": "citation",
    "schema:creativeWorkStatus": "status",
}
_SCHEME = _by_heading(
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
        f"schema:keywords{_LIST}": "theme keyword",
    }
)
_COLUMNS = _by_heading(
    {
        **_SHARED,
        "IRI": "conceptiri concepturi collectioniri collectionuri",
        'skos:prefLabel(separator="\n")': "preferredlabel",
        'language(subjectColumn="B")': "preferredlabellangcode preferredlabellanguagecode preflabellanguagecode",
        'language(subjectColumn="D")': "definitionlanguagecode deflanguagecode",
        f"skos:altLabel{_LIST}": "alternatelabel",
        f"skos:narrower{_LIST}": "childrenuri childreniri narrowerconceptiri",
        f"skos:broader{_LIST}": "parentiri broaderconceptiri additionalbroaderconceptiri",
        f"skos:member{_LIST}": "members membersiri memberiri",
        "rdfs:isDefinedBy": "sourcevocaburi sourcevocabiri homevocabiri definingvocabiri",
        "schema:image": "imageurl",
        **{
            f"skos:{kind}Match{_LIST}": f"{kind}match {kind}ermatch {kind}matchiri"
            for kind in ("related", "close", "exact", "narrow", "broad")
        },
    }
)
_TABLES = ("concepts", "additionalconceptfeatures", "additionalconceptproperties", "collections")


def adapted(grids: list[Grid], name: str, monitor: Monitor, stated_columns: Collection[str]) -> list[Grid]:
    """Any other workbook stays as it is."""
    sheets = {plain(grid.title): grid for grid in grids}
    if {"vocabulary", "programinfo"} <= sheets.keys():
        raise InputError(
            name, "is a VocExcel template older than 0.4, which is not read", hint="copy it into a newer one"
        )
    if not {"concepts", "conceptscheme"} <= sheets.keys():
        return grids
    header = next((row for row in sheets["concepts"].rows[:10] if plain(row[0]) in ("conceptiri", "concepturi")), None)
    if header is None or not (header.number > 1 or "*" in header[0]):
        return grids
    if header.number != _HEADER_ROW:
        raise InputError(name, "is a kind of VocExcel template that is not understood", hint=_HINT)
    monitor.note(f"{name}: is read as a VocExcel template")
    prefixes = [row for title in ("prefixes", "prefixsheet") if title in sheets for row in sheets[title].rows]
    scheme = [replace(row, cells={0: "PREFIX", 1: row[0], 2: row[1]}) for row in prefixes if ":" in row[1]]
    for row in (row for row in sheets["conceptscheme"].rows if row[1] and plain(row[0]) != "property"):
        if meaning := _SCHEME.get(plain(row[0])):
            scheme.append(replace(row, cells={0: meaning, 1: row[1]}))
        else:
            monitor.warn(f"{name} ({sheets['conceptscheme'].cell(row, 1)}): “{row[0]}” is not read")
    tables = [sheets[title] for title in _TABLES if title in sheets]
    return [
        *[replace(sheets["conceptscheme"], rows=scheme, template={})] * bool(scheme),
        *(_table(grid, name, stated_columns) for grid in tables if not all(map(_is_help, grid.rows))),
    ]


def _table(grid: Grid, name: str, stated_columns: Collection[str]) -> Grid:
    """A column that is not understood may hold the hierarchy, so the workbook is not read without it."""
    rows = [row for row in grid.rows if not _is_help(row)]
    stated = {key.rpartition("!")[2].casefold() for key in stated_columns}
    for index, heading in rows[0].cells.items():
        is_known = (
            plain(heading) in _COLUMNS or column(heading) or {heading.casefold(), letters(index).lower()} & stated
        )
        if not is_known and any(row[index] for row in rows[1:]):
            cause = f"{grid.cell(rows[0], index)} has the heading “{heading}”, which no known VocExcel template has"
            raise InputError(name, cause, hint=_HINT)
    return replace(grid, rows=[_without_reminders(row, rows[0]) for row in rows], template=_COLUMNS)


def _without_reminders(row: SheetRow, header: SheetRow) -> SheetRow:
    """Where a column has IRIs, some templates put each one's label after it in brackets."""
    texts = dict(row.cells)
    for index, text in row.cells.items():
        if row is not header and re.search("iri|uri|match|member", plain(header[index])):
            texts[index] = _REMINDER.sub(r"\1", text)
    return replace(row, cells=texts)


def _is_help(row: SheetRow) -> bool:
    """Newer templates explain each column under its heading. In older ones, a formula copies an empty cell as 0."""
    return row.number == 1 or row.cells == {0: "0"} or (row.number == 3 and not re.match(r"\w+:\S", row[0]))
