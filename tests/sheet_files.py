"""Writes the spreadsheets that tests read."""

import csv
from pathlib import Path

import openpyxl


def delimited(rows, name="terms.csv", encoding="utf-8", **dialect):
    with Path(name).open("w", encoding=encoding, newline="") as file:
        csv.writer(file, **dialect).writerows(rows)
    return name


def sheet(text):
    Path("terms.csv").write_text(text, encoding="utf-8")
    return "terms.csv"


def workbook(rows, name="terms.xlsx", change=lambda book: None):
    """``rows`` may also map titles to rows, and a row may be text with commas."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, some in (rows if isinstance(rows, dict) else {"Sheet": rows}).items():
        added = book.create_sheet(title)
        for row in some:
            added.append(row.split(",") if isinstance(row, str) else row)
    change(book)
    book.save(name)
    return name


def said(graph):
    """Without what every sheet adds of itself."""
    return {t for t in graph if not t[1].endswith(("#inScheme>", "#topConceptOf>")) and "#Concept" not in t[2]}
