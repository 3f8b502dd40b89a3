"""Spreadsheets with a row for each term: CSV, TSV, xlsx, xls and ods."""
