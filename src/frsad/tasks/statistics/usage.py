"""Counts how often a catalogue uses each term."""

from collections import Counter, defaultdict
from collections.abc import Hashable
from dataclasses import dataclass, field

from frsad.formats.marc.fields import split_subdivisions
from frsad.model.answers.links import SUBJECT
from frsad.model.answers.naming import COMPONENT, IS_HEADING, NAMING
from frsad.model.reading import Reading
from frsad.rdf.folding import fold
from frsad.rdf.terms import Term, is_iri, is_literal, text_and_tag
from frsad.tasks.statistics.figures import CatalogueUse

# As for find --works, a work about a person is about the heading for that person, and the other way round.
_SAME_ENTITY = "foaf:focus owl:sameAs"


@dataclass(slots=True)
class SubjectIndex:
    """What the catalogues' works are about."""

    works: dict[Term, set[Hashable]] = field(default_factory=lambda: defaultdict(set))  # by subject
    candidates: set[Term] = field(default_factory=set)  # of ambiguous headings
    texts: set[str] = field(default_factory=set)  # subdivisions and other words that were matched to no term

    def add_statements(self, reading: Reading, source: Hashable) -> bool:
        """Add the subjects that RDF gives, and tell whether it has any.

        ``source`` tells apart the blank nodes of different catalogues.
        """
        store = reading.store
        rows = store.rows(f"""
            SELECT work.text, subject.text FROM {reading[SUBJECT]}
            JOIN term work ON work.id = s JOIN term subject ON subject.id = o
        """)
        for work, subject in rows:
            if is_literal(subject):
                self.texts.update(split_subdivisions(text_and_tag(subject)[0]))
            else:
                self.works[subject].add(work if is_iri(work) else (source, work))
        return bool(rows)


def count_use(reading: Reading, terms: str, index: SubjectIndex) -> CatalogueUse:
    """Tell how much each term in the table ``terms`` is used."""
    store = reading.store
    is_retired = dict(store.rows(f"SELECT text, is_retired FROM {terms} JOIN term ON id = s ORDER BY s"))
    works = {node: found for node, found in index.works.items() if node in is_retired}
    for one, other in _pairs(reading, reading.pairs(_SAME_ENTITY)):
        for node, same in ((one, other), (other, one)):
            if node in is_retired and same in index.works:
                works[node] = works.get(node, set()) | index.works[same]
    possible = index.candidates | _named(reading, terms, index.texts)
    if reading.uses("frsadx:componentList frsadx:partList"):
        possible.update(part for whole, part in _pairs(reading, reading[COMPONENT]) if whole in index.works)
    rest = [node for node, retired in is_retired.items() if not retired and node not in works]
    return CatalogueUse(
        works=len(set().union(*works.values())),
        used=Counter({node: len(works[node]) for node in sorted(works)}).most_common(),
        doubtful=[node for node in rest if node in possible],
        unused=[node for node in rest if node not in possible],
    )


def most_used(reading: Reading, terms: str, limit: int) -> tuple[int, list[tuple[Term, int]]]:
    """Return how many of the data's own works use any term, and the most used terms."""
    if not reading.uses("frsad:P2001 frsadx:isAbout"):
        return 0, []
    same = reading.pairs(_SAME_ENTITY)
    rows = reading.store.rows(f"""
        WITH same AS (FROM {same} UNION ALL SELECT o, s FROM {same}), about AS (
            SELECT o AS s, s AS work FROM {reading[SUBJECT]}
        )
        SELECT text, count(DISTINCT work) AS works
        FROM (FROM about UNION ALL SELECT o, work FROM about JOIN same USING (s))
        SEMI JOIN {terms} USING (s) JOIN term ON id = s
        GROUP BY ROLLUP (text) ORDER BY works DESC, text NULLS FIRST LIMIT {limit + 1}
    """)
    return rows[0][1], rows[1:]


def _pairs(reading: Reading, rows: str) -> list[tuple[Term, Term]]:
    return reading.store.rows(f"SELECT a.text, b.text FROM {rows} JOIN term a ON a.id = s JOIN term b ON b.id = o")


def _named(reading: Reading, terms: str, texts: set[str]) -> set[Term]:
    """Return the terms that have one of the texts as a heading."""
    if not texts:
        return set()
    wanted = set(map(fold, texts))
    headings = f"(SELECT s, o FROM {reading[NAMING]} SEMI JOIN {terms} USING (s) WHERE {IS_HEADING})"
    return {node for node, heading in _pairs(reading, headings) if fold(text_and_tag(heading)[0]) in wanted}
