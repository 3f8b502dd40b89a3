"""The table from which RDA's elements get their labels."""

import re
import runpy

from frsad.runtime import bundle
from support import ROOT

TABLE = bundle.ONTOLOGY / "rda-labels.tsv"


def test_the_table_is_up_to_date(corpus):
    table = runpy.run_path(str(ROOT / "scripts" / "write_rda_labels.py"))["table"]
    assert table(corpus / "rda" / "2026" / "csv") == TABLE.read_text(encoding="utf-8")


def test_each_element_has_one_line_with_a_bare_label():
    lines = [line for line in TABLE.read_text(encoding="utf-8").splitlines() if not line.startswith("#")]
    labels = dict(line.split("\t") for line in lines)
    assert len(labels) == len(lines) == 4506
    assert list(labels) == sorted(labels)
    assert [name for name in labels if not re.fullmatch(r"c/C\d{5}|[aeimnptuwx]/P\d{5}", name)] == []
    assert [label for label in labels.values() if not label or "(Deprec" in label] == []
    assert (labels["w/P10061"], labels["u/P60393"], labels["c/C10001"]) == ("has author agent", "has editor", "work")
