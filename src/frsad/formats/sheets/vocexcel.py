"""VocExcel's templates, from 0.4 on, as sheets of our own kind."""

from dataclasses import replace

from frsad.errors import InputError
from frsad.formats.sheets.grids import Grid, SheetRow
from frsad.formats.sheets.headings import plain
from frsad.runtime.monitor import Monitor

_LIST = '(separator=",")'


def _by_heading(meanings: dict[str, str]) -> dict[str, str]:
    return {heading: meaning for meaning, headings in meanings.items() for heading in headings.split()}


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
        f"schema:keywords{_LIST}": "theme themes keywords",
    }
)
_COLUMNS = _by_heading(
    {
        **_SHARED,
        "IRI": "conceptiri concepturi collectioniri collectionuri",
        'skos:prefLabel(separator="\n")': "preferredlabel",
        'language(subjectColumn="B")': "preferredlabellangcode preferredlabellanguagecode",
        'language(subjectColumn="D")': "definitionlanguagecode",
        f"skos:altLabel{_LIST}": "alternatelabel alternatelabels",
        f"skos:narrower{_LIST}": "childrenuri childreniri narrowerconceptiris",
        f"skos:broader{_LIST}": "broaderconceptiri additionalbroaderconceptiri",
        f"skos:member{_LIST}": "members membersiris memberiris",
        "rdfs:isDefinedBy": "sourcevocaburi sourcevocabiri homevocabiri definingvocabiri",
        "schema:image": "imageurl",
        **{
            f"skos:{kind}Match{_LIST}": f"{kind}match {kind}ermatch {kind}matchiri"
            for kind in ("related", "close", "exact", "narrow", "broad")
        },
    }
)
_TABLES = ("concepts", "additionalconceptfeatures", "additionalconceptproperties", "collections")


def adapted(grids: list[Grid], name: str, monitor: Monitor) -> list[Grid]:
    """Any other workbook stays as it is."""
    sheets = {plain(grid.title): grid for grid in grids}
    if {"vocabulary", "programinfo"} <= sheets.keys():
        raise InputError(
            name, "is a VocExcel template older than 0.4, which is not read", hint="copy it into a newer one"
        )
    is_template = any(
        plain(row[0]) == "conceptiri" and row.number == 2 for row in sheets.get("concepts", Grid("", [])).rows
    )
    if not is_template or "conceptscheme" not in sheets:
        return grids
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
        *(replace(grid, rows=[row for row in grid.rows if not _is_help(row)], template=_COLUMNS) for grid in tables),
    ]


def _is_help(row: SheetRow) -> bool:
    """Newer templates explain each column under its heading. In older ones, a formula copies an empty cell as 0."""
    return row.number == 1 or row.cells == {0: "0"} or (row.number == 3 and (not row[0] or " " in row[0]))
