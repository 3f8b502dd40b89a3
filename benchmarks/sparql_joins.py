"""Times queries and additions through the rdflib plugin, and on a plain graph that holds the same triples."""

import statistics
import time
from pathlib import Path

from workloads import PREFIXES

JOINS = {
    "works, subjects and their labels": "?work frsad:P2001 ?thema . ?thema skos:prefLabel ?label",
    "ancestors and their nomens": "?thema skos:broaderTransitive ?above . ?above frsad:P2003 ?nomen",
}


def seconds(file: Path) -> dict[str, tuple[float, float]]:
    """Medians of five runs. Both graphs are loaded, and the entailments worked out, before the clock starts."""
    import rdflib

    plugin, plain = rdflib.Graph(store="FRSAD").parse(file), rdflib.Graph()
    plain += plugin
    prefixes = "".join(f"PREFIX {line[8:-2]} " for line in PREFIXES.splitlines() if line.startswith("@prefix"))
    found = {}
    for label, pattern in JOINS.items():
        runs = [[_timed(graph, f"{prefixes} SELECT * {{ {pattern} }}") for graph in (plugin, plain)] for _ in range(5)]
        if len(counts := {rows for pair in runs for _, rows in pair}) != 1 or counts == {0}:
            raise SystemExit(f"{label}: the graphs give {counts} rows")
        found[label] = tuple(statistics.median(pair[side][0] for pair in runs) for side in (0, 1))
    plugin.close()
    return found


def _timed(graph, query: str) -> tuple[float, int]:
    start = time.perf_counter()
    rows = len(graph.query(query))
    return time.perf_counter() - start, rows


def ask_then_add(store: str, links: int) -> float:
    """The median of five runs, each from an empty graph and with the reasoning that it needs."""
    import rdflib

    nodes = [rdflib.URIRef(f"https://example.org/t{number}") for number in range(links + 1)]
    triples = [(nodes[number], rdflib.SKOS.broader, nodes[number // 4]) for number in range(1, links + 1)]
    runs = []
    for _ in range(5):
        graph, start = rdflib.Graph(store=store), time.perf_counter()
        for triple in triples:
            if triple not in graph:
                graph.add(triple)
        runs.append(time.perf_counter() - start)
    return statistics.median(runs)
