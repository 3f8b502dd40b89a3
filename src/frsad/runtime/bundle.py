"""Where the ontology, shapes and site templates that ship with frsad are found."""

from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent
# In a checkout the three folders lie at the top level; the wheel carries them inside the package.
_CHECKOUT = _PACKAGE.parent.parent
ROOT = _PACKAGE / "_bundle" if (_PACKAGE / "_bundle").is_dir() else _CHECKOUT

ONTOLOGY = ROOT / "ontology"
SHAPES = ROOT / "shapes"
TEMPLATES = ROOT / "site-templates"


def turtle_files(folder: Path) -> list[Path]:
    return sorted(folder.glob("*.ttl"))


@cache
def rda_labels() -> dict[str, str]:
    """Map the end of each RDA element's IRI, such as ``w/P10256``, to its label."""
    labels = {}
    for line in (ONTOLOGY / "rda-labels.tsv").read_text(encoding="utf-8").splitlines():
        name, _, label = line.partition("\t")
        labels[name] = label
    return labels
