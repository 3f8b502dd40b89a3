"""The figures with their labels, as JSON and as tables for a person."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any, NamedTuple

from frsad.model.answers.resources import Kind
from frsad.rdf import relative_iris
from frsad.rdf.folding import fold
from frsad.rdf.prefixes import Prefixes
from frsad.rdf.terms import Term, bare, is_blank, is_iri
from frsad.tasks.statistics.figures import CatalogueUse, Figures, TermCount, percent
from frsad.tasks.statistics.mappings import MAPPING_TYPES

_KINDS = {
    Kind.COLLECTION: "Collections",
    Kind.CONCEPT: "Concepts",
    Kind.CLASS: "Classes",
    Kind.PROPERTY: "Properties",
    Kind.WORK: "Works",
    Kind.THEMA: "Other themas",
    Kind.RESOURCE: "Without a class",
}
_BY_STATUS = ("Terms", "In use", "Deprecated")
_NONE = "(none)"


class Share(NamedTuple):
    part: int
    whole: int

    @property
    def percent(self) -> float:
        return percent(self.part, self.whole)


class FigureRow(NamedTuple):
    name: str
    cells: Sequence[int | Share]
    iri: str = ""


@dataclass(frozen=True, slots=True)
class FigureTable:
    title: str
    heading: str  # of the column of names
    columns: Sequence[str]
    rows: Sequence[FigureRow]
    is_long: bool = False  # it grows with the data, so a text report shows only its start


def named_terms(figures: Figures, use: CatalogueUse | None) -> Iterator[Term]:
    """Yield every resource that a report names."""
    yield from (count.value for count in (*figures.schemes, *figures.types, *figures.statuses))
    yield from (target.target for target in figures.targets)
    yield figures.hierarchy.widest
    if use:
        yield from (node for node, _ in use.used)
        yield from (*use.doubtful, *use.unused)


class FigureReport:
    def __init__(
        self, figures: Figures, use: CatalogueUse | None, labels: Mapping[Term, str], prefixes: Prefixes
    ) -> None:
        self._figures = figures
        self._use = use
        self._labels = labels
        self._prefixes = prefixes

    def as_json(self) -> dict[str, Any]:
        figures = self._figures
        hierarchy = figures.hierarchy
        languages = [
            asdict(coverage)
            | {
                "language": coverage.language or None,
                "labelled_percent": percent(coverage.labelled, figures.total.terms),
                "labelled_in_use_percent": percent(coverage.labelled_in_use, figures.total.in_use),
                "defined_percent": percent(coverage.defined, figures.total.terms),
                "scope_noted_percent": percent(coverage.scope_noted, figures.total.terms),
            }
            for coverage in figures.languages
        ]
        targets = [
            self._named(found.target) | {"terms": found.terms, "mappings": found.mappings, **found.by_type}
            for found in figures.targets
        ]
        return {
            **_counts(figures.total),
            "kinds": [{"kind": kind.value, **_counts(count)} for kind, count in figures.kinds.items()],
            "schemes": [self._named(count.value) | _counts(count) for count in figures.schemes],
            "types": [self._named(count.value) | _counts(count) for count in figures.types],
            "statuses": [self._named(count.value) | _counts(count) for count in figures.statuses],
            "languages": languages,
            "hierarchy": asdict(hierarchy) | {"widest": self._named(hierarchy.widest) if hierarchy.widest else None},
            "mappings": {"terms": figures.mapped, "targets": targets},
            "usage": self._use_as_json(self._use) if self._use else None,
        }

    def _use_as_json(self, use: CatalogueUse) -> dict[str, Any]:
        return {
            "works": use.works,
            "used": [self._named(node) | {"works": works} for node, works in use.used],
            "doubtful": list(map(self._named, self._by_label(use.doubtful))),
            "unused": list(map(self._named, self._by_label(use.unused))),
        }

    def _named(self, node: Term) -> dict[str, Any]:
        return {"iri": _iri(node) or None, "label": self._labels.get(node)}

    def _by_label(self, nodes: Sequence[Term]) -> list[Term]:
        return sorted(nodes, key=lambda node: (fold(self._labels.get(node, node)), node))

    def _row(self, node: Term, *cells: int | Share) -> FigureRow:
        if not node:
            return FigureRow(_NONE, cells)
        short = "(unnamed)" if is_blank(node) else bare(self._prefixes.shown(node))
        return FigureRow(self._labels.get(node) or (_iri(node) if short.endswith(":") else short), cells, _iri(node))

    def tables(self) -> list[FigureTable]:
        """Return the tables that have rows. There is always the first."""
        figures = self._figures
        kinds = [FigureRow(_KINDS[kind], list(_counts(count).values())) for kind, count in figures.kinds.items()]
        tables = [
            FigureTable("Terms", "Kind", _BY_STATUS, kinds or [FigureRow("Concepts", (0, 0, 0))]),
            self._by_value("Schemes", "Scheme", figures.schemes),
            self._by_value("Types", "Type", figures.types),
            self._by_value("Statuses", "Status", figures.statuses),
            *self._languages(),
            *self._hierarchy(),
            self._mappings(),
            *(self._usage(self._use) if self._use else ()),
        ]
        return [table for table in tables if table.rows]

    def _by_value(self, title: str, heading: str, counts: Sequence[TermCount]) -> FigureTable:
        total = self._figures.total.terms
        rows = [self._row(count.value, Share(count.terms, total), count.in_use, count.deprecated) for count in counts]
        return FigureTable(title, heading, _BY_STATUS, rows, is_long=True)

    def _languages(self) -> Iterator[FigureTable]:
        total = self._figures.total
        labels = []
        notes = []
        for coverage in self._figures.languages:
            name = coverage.language or _NONE
            if coverage.labelled or coverage.variants or coverage.hidden:
                in_use = [Share(coverage.labelled_in_use, total.in_use)] if total.deprecated else []
                cells = [Share(coverage.labelled, total.terms), *in_use]
                labels.append(FigureRow(name, [*cells, coverage.variants, coverage.hidden]))
            if coverage.defined or coverage.scope_noted:
                cells = [Share(coverage.defined, total.terms), Share(coverage.scope_noted, total.terms)]
                notes.append(FigureRow(name, cells))
        preferred = [f"Preferred, of {total.terms:,}"]
        if total.deprecated:
            preferred.append(f"Of {total.in_use:,} in use")
        yield FigureTable("Labels", "Language", [*preferred, "Variants", "Hidden"], labels)
        yield FigureTable("Definitions", "Language", ("Defined", "With scope note"), notes)

    def _hierarchy(self) -> Iterator[FigureTable]:
        shape = self._figures.hierarchy
        size = self._figures.total.in_use
        if not shape.links:
            return
        widest = self._row(shape.widest)
        rows = [
            FigureRow("Links to a broader term", [shape.links]),
            FigureRow("Top terms", [Share(shape.top_terms, size)]),
            FigureRow("Without narrower terms", [Share(shape.leaves, size)]),
            FigureRow("Without broader or narrower", [Share(shape.isolated, size)]),
            FigureRow("With several broader terms", [Share(shape.polyhierarchical, size)]),
            FigureRow("Levels", [len(shape.levels)]),
            FigureRow("Terms in the longest chain", [shape.longest_chain]),
            FigureRow(f"Most narrower terms: {widest.name}", [shape.most_narrower], widest.iri),
        ]
        if shape.unrooted:
            rows.append(FigureRow("In or under a cycle without a top", [Share(shape.unrooted, size)]))
        yield FigureTable("Hierarchy", "Among the terms in use", ["Count"], rows)
        levels = [FigureRow(str(level), [Share(count, size)]) for level, count in enumerate(shape.levels, 1)]
        yield FigureTable("Depth", "Level", ["Terms"], levels, is_long=True)
        bands = [FigureRow(band.name, [Share(band.terms, size)]) for band in shape.breadth]
        yield FigureTable("Breadth", "Narrower terms", ["Terms"], bands)

    def _mappings(self) -> FigureTable:
        targets = self._figures.targets
        total = self._figures.total.terms
        types = [name for name in MAPPING_TYPES if any(found.by_type[name] for found in targets)]
        rows = [
            self._row(found.target, Share(found.terms, total), *(found.by_type[name] for name in types))
            for found in targets
        ]
        if len(targets) > 1:
            sums = [sum(found.by_type[name] for found in targets) for name in types]
            rows.insert(0, FigureRow("(any)", [Share(self._figures.mapped, total), *sums]))
        return FigureTable("Mappings", "Target", ["Terms mapped", *map(str.capitalize, types)], rows, is_long=True)

    def _usage(self, use: CatalogueUse) -> Iterator[FigureTable]:
        total = self._figures.total.terms
        rows = [
            FigureRow("Works that use a term", [use.works]),
            FigureRow("Terms used", [Share(len(use.used), total)]),
            FigureRow("Terms perhaps used", [Share(len(use.doubtful), total)]),
            FigureRow("Terms unused", [Share(len(use.unused), total)]),
        ]
        yield FigureTable("Use", "In the catalogue", ["Count"], rows)
        used = [self._row(node, Share(works, use.works)) for node, works in use.used]
        yield FigureTable("Most used", "Term", ["Works"], used, is_long=True)
        for title, nodes in (("Perhaps used", use.doubtful), ("Unused", use.unused)):
            yield FigureTable(title, "Term", [], list(map(self._row, self._by_label(nodes))), is_long=True)


def _counts(count: TermCount) -> dict[str, int]:
    return {"terms": count.terms, "in_use": count.in_use, "deprecated": count.deprecated}


def _iri(node: Term) -> str:
    if not node or not is_iri(node):
        return ""
    iri = bare(node)
    return relative_iris.as_written(iri) if iri.startswith(relative_iris.SCHEME) else iri
