"""The sections on ``align``."""

import json
import statistics
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

from measuring import CORPUS

STW = CORPUS / "skos" / "stw-skos.ttl"
UNESCO = CORPUS / "skos" / "unesco-thesaurus.nt.gz"
LCSH = CORPUS / "catalogues" / "lcsh-2026.csv.gz"
RESOURCE = "{http://www.w3.org/1999/02/22-rdf-syntax-ns#}resource"


@dataclass(frozen=True)
class Quality:
    precision: float
    recall: float
    top_five: float  # the share of the reference's pairs that are among the first five of their source term

    @property
    def f1(self) -> float:
        return statistics.harmonic_mean([self.precision, self.recall])


def reference_of(case: Path) -> set[tuple[str, str]]:
    """The pairs of a file in the Alignment Format."""
    cells = ElementTree.parse(case / "reference.rdf").iterfind(".//{*}Cell")
    return {(cell.find("{*}entity1").get(RESOURCE), cell.find("{*}entity2").get(RESOURCE)) for cell in cells}


def quality_of(report: Path, reference: set[tuple[str, str]]) -> Quality:
    """Every mapping in the output counts, whether exact or close."""
    pairs = json.loads(report.read_text(encoding="utf-8"))["pairs"]
    mapped = {(pair["source"], pair["target"]) for pair in pairs if pair["outcome"] == "mapped"}
    listed = {(pair["source"], pair["target"]) for pair in pairs if pair["rank"] and pair["rank"] <= 5}
    right = len(mapped & reference)
    return Quality(right / max(len(mapped), 1), right / len(reference), len(listed & reference) / len(reference))


def align_quality(bench):
    """Mapping the cases of OAEI's Digital Humanities track"""
    qualities = []
    for case in sorted((CORPUS / "alignments").iterdir()):
        files = case / "source.rdf.gz", case / "target.rdf.gz"
        bench.frsad(f"frsad align, {case.name}", "align", *files, "--report", "pairs.json", output="out.ttl", runs=3)
        quality = quality_of(bench.folder / "pairs.json", reference_of(case))
        print(
            f"    precision {quality.precision:.2f}, recall {quality.recall:.2f}, F1 {quality.f1:.2f},"
            f" among the first five {quality.top_five:.2f}"
        )
        qualities.append(quality)
    bench.check("mean F1", statistics.mean(one.f1 for one in qualities), "", least=0.72)
    bench.check("mean share among the first five", statistics.mean(one.top_five for one in qualities), "", least=0.9)


def align_speed(bench):
    """Mapping STW to the UNESCO Thesaurus, with a workbook for review"""
    times = bench.in_turn(
        3,
        ours=lambda: bench.frsad("frsad align", "align", STW, UNESCO, "--report", "review.xlsx", output="out.ttl"),
        theirs=lambda: bench.frsad("frsad validate, on both", "validate", STW, UNESCO, output="out.txt"),
    )
    bench.ratio("align against validate", times["ours"], times["theirs"], most=5)


def align_large(bench):
    """Mapping the UNESCO Thesaurus to all 463,254 headings of LCSH"""
    columns = "--column", "subject=prefLabel@en", "--column", "scheme=-"
    measure = bench.frsad("frsad align", "align", UNESCO, LCSH, *columns, "--report", "large.xlsx", output="out.ttl")
    bench.check("peak of align", measure.gigabytes, "GB", most=4)
