"""What release 0.2.0 wrote still opens. test_saved_stores.py tries its store, and test_docs.py its examples."""

import json
import shutil
from pathlib import Path

from support import ROOT

OLD = ROOT / "tests" / "released" / "0.2.0"


def test_its_baseline_still_holds_every_finding(frsad):
    assert frsad("validate", OLD / "data.ttl").status == 1
    assert frsad("validate", OLD / "data.ttl", "--baseline", OLD / "baseline.json", "--fail-on", "info").status == 0


def test_its_baseline_still_holds_a_finding_on_a_relative_iri(frsad, turtle):
    file = turtle('<#a> a skos:Concept ; skos:prefLabel " A"@en .')
    found = [["padded-label", f"{Path(file).absolute().as_uri()}#a", '" A"@en']]
    Path("baseline.json").write_text(json.dumps({"frsad-baseline": 1, "findings": found}))
    assert "padded-label" in frsad("validate", file).out
    assert "padded-label" not in frsad("validate", file, "--baseline", "baseline.json").out


def test_its_site_is_rebuilt_in_place_and_keeps_its_addresses(frsad):
    files = [Path("site", name) for name in (OLD / "site-files.txt").read_text().splitlines()]
    for file in files:
        file.parent.mkdir(parents=True, exist_ok=True)
        file.touch()
    shutil.copy(OLD / "site-manifest.json", "site/.frsad-site.json")
    assert frsad("publish", OLD / "data.ttl", "-o", "site").status == 0
    assert [file for file in files if not file.is_file() or (file.suffix and not file.stat().st_size)] == []
