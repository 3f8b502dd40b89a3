"""Writes ontology/rda-labels.tsv from the folder of the RDA Registry's CSV files: write_rda_labels.py FOLDER"""

import argparse
import csv
import re
from collections.abc import Iterator
from pathlib import Path

from frsad.rdf.prefixes import PREFIXES, RDA

TARGET = Path(__file__).resolve().parent.parent / "ontology" / "rda-labels.tsv"
# The classes, the canonical elements of each entity, and the unconstrained elements. Twins share their element's label.
SETS = "aceimnptuwx"
DEPRECATED = re.compile(r" \(Deprecated?\)?$")  # three labels lack the d or the bracket
HEADER = f"""\
# The English label of each RDA class and element, by the part of its IRI after {RDA}
# The IRIs and labels are the RDA Steering Committee's (RDA Registry 5.4.13, CC BY 4.0).
# Written by scripts/write_rda_labels.py, which drops " (Deprecated)" from the labels.
"""


def labels(folder: Path) -> Iterator[tuple[str, str]]:
    for letter in SETS:
        with (folder / f"rda{letter}.csv").open(encoding="utf-8-sig", newline="") as stream:
            for row in csv.DictReader(stream):
                prefix, _, name = row["*uri"].partition(":")
                label = DEPRECATED.sub("", " ".join(row["*label_en"].split()))
                yield PREFIXES[prefix].removeprefix(RDA) + name, label


def table(folder: Path) -> str:
    return HEADER + "".join(f"{name}\t{label}\n" for name, label in sorted(labels(folder)))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="the folder that holds rdaw.csv and the rest")
    try:
        text = table(parser.parse_args().folder)
    except OSError as error:
        parser.error(f"{error.filename}: {error.strerror}")
    TARGET.write_text(text, encoding="utf-8", newline="\n")
