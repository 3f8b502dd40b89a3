"""Writes ontology/rda-inverses.tsv from the folder of the RDA Registry's CSV files: write_rda_inverses.py FOLDER"""

import argparse
import csv
from collections.abc import Iterator
from pathlib import Path

TARGET = Path(__file__).resolve().parent.parent / "ontology" / "rda-inverses.tsv"
# The Registry gives the inverses on the object twins and the unconstrained elements. Those of nomens are not needed.
SETS = ("ao", "eo", "io", "mo", "po", "to", "wo", "xo", "u")
HEADER = """\
# Each pair of RDA elements that are the inverses of one another, named as in rda-labels.tsv. They only give the words
# for a relationship that is read from its far end, and take no part in inference.
# The pairs are the RDA Steering Committee's (RDA Registry 5.4.13, CC BY 4.0). Written by scripts/write_rda_inverses.py.
"""


def element(curie: str) -> str:
    """Turn rdawo:P10061 into w/P10061."""
    prefix, _, name = curie.partition(":")
    return f"{prefix[3]}/{name}"


def pairs(folder: Path) -> Iterator[tuple[str, ...]]:
    for name in SETS:
        with (folder / f"rda{name}.csv").open(encoding="utf-8-sig", newline="") as stream:
            for row in csv.DictReader(stream):
                inverse = row.get("inverseOf") or ""
                if inverse.startswith("rda") and not inverse.startswith("rdan"):
                    yield tuple(sorted([element(row["*uri"]), element(inverse)]))


def table(folder: Path) -> str:
    return HEADER + "".join(f"{one}\t{other}\n" for one, other in sorted(set(pairs(folder))))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="the folder that holds rdawo.csv and the rest")
    try:
        text = table(parser.parse_args().folder)
    except OSError as error:
        parser.error(f"{error.filename}: {error.strerror}")
    TARGET.write_text(text, encoding="utf-8", newline="\n")
