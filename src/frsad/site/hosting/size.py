"""Says how large a site is, and how to make it fit on GitHub Pages."""

import os
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from frsad.formats.syntaxes import Syntax
from frsad.runtime.monitor import Monitor
from frsad.site.addresses import HOME
from frsad.site.hosting.manifest import Manifest

GITHUB_PAGES_LIMIT = 1_000_000_000  # bytes


def report_size(folder: Path, manifest: Manifest, formats: Sequence[Syntax], monitor: Monitor) -> None:
    """Say how large the site in the folder will be, once its manifest is there too."""
    sizes = _bytes_by_extension(str(folder))
    total = sizes.total() + len(manifest.to_json().encode())
    if total <= GITHUB_PAGES_LIMIT:
        monitor.note(f"the site takes {in_words(total)}")
        return
    without_rdf = total - sum(sizes[syntax.extensions[0]] for syntax in formats)
    choices = [(syntax.name, without_rdf + sizes[syntax.extensions[0]]) for syntax in formats]
    advice = "even its pages alone need another host, though --formats html writes no RDF"
    if not formats:
        advice = "it needs another host"
    else:  # a site without RDF keeps one copy of the data, and Turtle is the shortest
        choices.append(("html", without_rdf + (folder / f"{HOME}.{formats[0].extensions[0]}").stat().st_size))
    for name, size in choices:
        if size <= GITHUB_PAGES_LIMIT:
            advice = f"with --formats {name} it would take at most {in_words(size)}"
            break
    monitor.warn(f"the site takes {in_words(total)}, and GitHub Pages allows {in_words(GITHUB_PAGES_LIMIT)}; {advice}")


def in_words(size: int) -> str:
    """Write a number of bytes to three figures, as in "1.25 GB"."""
    rounded = float(f"{size:.3g}")
    for unit, factor in (("GB", 10**9), ("MB", 10**6)):
        if rounded >= factor:
            return f"{rounded / factor:g} {unit}"
    return f"{rounded / 1000:g} kB"


def _bytes_by_extension(folder: str) -> Counter[str]:
    sizes: Counter[str] = Counter()
    with os.scandir(folder) as entries:
        for entry in entries:
            if entry.is_dir():
                sizes.update(_bytes_by_extension(entry.path))
            else:
                sizes[entry.name.rpartition(".")[2]] += entry.stat().st_size
    return sizes
