"""What release 0.2.0 wrote still opens. test_saved_stores.py tries its store, and test_docs.py its examples."""

import shutil
from pathlib import Path

from support import ROOT

OLD = ROOT / "tests" / "released" / "0.2.0"


def test_its_baseline_still_holds_every_finding(frsad):
    assert frsad("validate", OLD / "data.ttl").status == 1
    assert frsad("validate", OLD / "data.ttl", "--baseline", OLD / "baseline.json", "--fail-on", "info").status == 0


def test_its_site_is_rebuilt_in_place_and_keeps_its_addresses(frsad):
    files = [Path("site", name) for name in (OLD / "site-files.txt").read_text().splitlines()]
    for file in files:
        file.parent.mkdir(parents=True, exist_ok=True)
        file.touch()
    shutil.copy(OLD / "site-manifest.json", "site/.frsad-site.json")
    assert frsad("publish", OLD / "data.ttl", "-o", "site").status == 0
    assert [file for file in files if not file.is_file() or (file.suffix and not file.stat().st_size)] == []
