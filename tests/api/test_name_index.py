"""The store folds most names itself, and must do so as Python does."""

from pathlib import Path

import duckdb

from frsad.rdf.folding import fold
from frsad.rdf.terms import Literal


def test_every_letter_up_to_cyrillic_is_folded_alike(frsad):
    names = [f"A{chr(code)}z ü-{chr(code)}" for code in (*range(32, 0x480), 0x93E, 0x20E3, 0x1E9E, 0x212A)]
    label = "<http://www.w3.org/2004/02/skos/core#prefLabel>"
    lines = (f"<urn:t:{n:04}> {label} {Literal(name, 'de').term} .\n" for n, name in enumerate(names))
    Path("data.nt").write_text("".join(lines), encoding="utf-8")
    assert frsad("infer", "data.nt", "-o", "saved.frsad").status == 0
    with duckdb.connect("saved.frsad", read_only=True) as store:
        found = store.sql("SELECT folded, language FROM name JOIN term ON id = s WHERE text LIKE '<urn:%' ORDER BY s")
        assert found.fetchall() == [(f" {fold(name)} ", "de") for name in names]
