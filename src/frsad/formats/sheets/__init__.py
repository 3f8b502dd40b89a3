"""Spreadsheets with a row for each term: CSV, TSV and xlsx."""
