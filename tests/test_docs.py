"""The manual keeps up with the product."""

import re
import runpy
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent


@pytest.mark.parametrize("page", ["commands", "rules"])
def test_generated_pages_are_current(page):
    write = runpy.run_path(str(ROOT / "scripts/write_reference.py"))[page]
    assert (ROOT / f"docs/{page}.md").read_text(encoding="utf-8") == write(), "run make generated"


@pytest.mark.parametrize("page", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda page: page.name)
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
