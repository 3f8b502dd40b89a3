"""Edits a work sheet as a person does, with other libraries than the one that wrote it."""

import csv
from pathlib import Path

import openpyxl

STAMP = "Stamp (do not edit)"


class WorkSheet:
    def __init__(self, file):
        self.file = str(file)
        if self.file.endswith(".xlsx"):
            rows = [[cell or "" for cell in row] for row in openpyxl.load_workbook(file).active.values]
        else:
            with Path(file).open(encoding="utf-8-sig", newline="") as stream:
                rows = list(csv.reader(stream))
        self.headings = rows[0]
        self.id = self.headings[0]
        self.rows = [dict(zip(self.headings, row, strict=True)) for row in rows[1:]]

    def __getitem__(self, name):
        """The row whose IRI ends so."""
        (row,) = (row for row in self.rows if f"/{row.get(self.id)}".endswith(f"/{name}"))
        return row

    def save(self, file=None):
        file = file or self.file
        added = dict.fromkeys(key for row in self.rows for key in row if key not in self.headings)
        headings = [*self.headings, *added]
        rows = [headings, *([row.get(heading, "") for heading in headings] for row in self.rows)]
        if file.endswith(".xlsx"):
            book = openpyxl.Workbook()
            for row in rows:
                book.active.append([cell if cell != "" else None for cell in row])
            for cell in (cell for row in book.active for cell in row if isinstance(cell.value, str)):
                cell.data_type = "s"
            book.save(file)
        else:
            with Path(file).open("w", encoding="utf-8", newline="") as stream:
                csv.writer(stream).writerows(rows)
        return file

    def remove_column(self, heading):
        self.headings.remove(heading)
        for row in self.rows:
            row.pop(heading, None)
