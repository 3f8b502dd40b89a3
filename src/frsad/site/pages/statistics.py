"""Builds the page that shows the vocabulary in figures."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from frsad.model.answers.resources import Kind
from frsad.model.reading import Reading
from frsad.rdf.terms import Term, bare, is_literal, text_and_tag
from frsad.site.pages.listings import page_path
from frsad.site.pages.models import Label, Link, Text
from frsad.site.translations import message
from frsad.site.vocabulary import Vocabulary
from frsad.tasks.statistics.counting import Census
from frsad.tasks.statistics.figures import Figures, TermCount, percent
from frsad.tasks.statistics.usage import most_used

PATH = page_path("statistics")
_MAX_BARS = 40
_MOST_USED = 10
_KINDS = {
    Kind.CONCEPT: message("Concepts"),
    Kind.THEMA: message("Other subjects"),
    Kind.WORK: message("Works"),
    Kind.COLLECTION: message("Groups"),
    Kind.CLASS: message("Classes"),
    Kind.PROPERTY: message("Properties"),
}


@dataclass(frozen=True, slots=True)
class SiteFigures:
    figures: Figures
    works: int  # those about any term
    most_used: Sequence[tuple[Term, int]]


@dataclass(frozen=True, slots=True)
class ChartBar:
    name: Link | Text | str  # a string is a language tag
    count: int
    percent: float


@dataclass(frozen=True, slots=True)
class BarChart:
    title: str
    base: str  # says what the shares are of
    total: int
    bars: Sequence[ChartBar]
    omitted: int  # further bars


@dataclass(frozen=True, slots=True)
class StatisticsPage:
    counts: Sequence[tuple[str, int]]
    charts: Sequence[BarChart]


def count(reading: Reading) -> SiteFigures:
    """Count while the store is open. What has been withheld is no longer among its data."""
    census = Census(reading)
    return SiteFigures(census.figures(), *most_used(reading, census.terms, _MOST_USED))


def page(vocabulary: Vocabulary, counted: SiteFigures) -> StatisticsPage:
    figures = counted.figures
    in_use = {kind: found.in_use for kind, found in figures.kinds.items()}
    counts = [
        *((title, in_use.get(kind, 0)) for kind, title in _KINDS.items()),
        (message("Deprecated terms"), sum(found.deprecated for found in figures.kinds.values())),
    ]
    charts = [*_charts_of_terms(vocabulary, figures), *_charts_of_hierarchy(figures)]
    used = [(vocabulary.link(node), works) for node, works in counted.most_used]
    charts.append(_chart(message("Most used terms"), message("Works with a subject: {count}"), counted.works, used))
    return StatisticsPage([pair for pair in counts if pair[1]], [chart for chart in charts if chart.bars])


def _charts_of_terms(vocabulary: Vocabulary, figures: Figures) -> Iterator[BarChart]:
    unstated = vocabulary.translator.heading(message("Not stated"))

    def by_value(counts: Sequence[TermCount]) -> list[tuple[Link | Text, int]]:
        if len(counts) < 2:  # one full bar would say nothing
            return []
        return [(_display(vocabulary, found.value) if found.value else unstated, found.terms) for found in counts]

    def by_language(counts: Iterable[tuple[str, int]]) -> list[tuple[Link | str, int]]:
        return [(tag or unstated, size) for tag, size in sorted(counts, key=lambda pair: -pair[1]) if size]

    languages = figures.languages
    charts: dict[str, Sequence[tuple[Link | Text | str, int]]] = {
        message("Terms by scheme"): by_value(figures.schemes),
        message("Terms by type"): by_value(figures.types),
        message("Terms by status"): by_value(figures.statuses),
        message("Preferred labels by language"): by_language((one.language, one.labelled) for one in languages),
        message("Definitions by language"): by_language((one.language, one.defined) for one in languages),
        message("Scope notes by language"): by_language((one.language, one.scope_noted) for one in languages),
        message("Terms mapped to other vocabularies"): [
            (_target(vocabulary, found.target), found.terms) for found in figures.targets
        ],
    }
    for title, values in charts.items():
        yield _chart(title, message("All terms: {count}"), figures.total.terms, values)


def _charts_of_hierarchy(figures: Figures) -> Iterator[BarChart]:
    shape = figures.hierarchy
    if not shape.links:
        return
    charts = {
        message("Terms by level in the hierarchy"): [(str(level), size) for level, size in enumerate(shape.levels, 1)],
        message("Terms by number of narrower terms"): [(band.name, band.terms) for band in shape.breadth],
    }
    for title, values in charts.items():
        named = [(Text(name, ""), size) for name, size in values]
        yield _chart(title, message("Terms in use: {count}"), figures.total.in_use, named)


def _chart(title: str, base: str, total: int, values: Sequence[tuple[Link | Text | str, int]]) -> BarChart:
    bars = [ChartBar(name, size, percent(size, total)) for name, size in values[:_MAX_BARS]]
    return BarChart(title, base, total, bars, omitted=len(values) - len(bars))


def _display(vocabulary: Vocabulary, value: Term) -> Link | Text:
    return Text(*text_and_tag(value)) if is_literal(value) else vocabulary.link(value)


def _target(vocabulary: Vocabulary, target: Term) -> Link:
    """Name a scheme or a namespace. Only a page of the site is linked, since a namespace seldom has one."""
    link = vocabulary.link(target)
    if vocabulary.has_page(target):
        return link
    if link.label.text == bare(target):
        return Link(Label(re.sub("^https?://|[/#]+$", "", bare(target)), ""))
    return Link(link.label)
