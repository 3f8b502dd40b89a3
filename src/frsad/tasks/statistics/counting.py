"""Counts a vocabulary's terms, labels and links, in SQL on the model's answers."""

from collections import defaultdict

from frsad.model.answers.links import PARENT
from frsad.model.answers.naming import NAMING
from frsad.model.answers.notes import NOTE
from frsad.model.answers.resources import KINDS, THEMAS, Kind, is_kind
from frsad.model.answers.roles import Role
from frsad.model.answers.schemes import MEMBERSHIP
from frsad.model.reading import Reading
from frsad.rdf.prefixes import term, terms
from frsad.rdf.terms import Term
from frsad.tasks.statistics import depth
from frsad.tasks.statistics.figures import Figures, HierarchyShape, LanguageCoverage, TermCount
from frsad.tasks.statistics.mappings import count_mappings
from frsad.tasks.statistics.population import own_terms, vocabulary_themas

_ELEMENTS = (Kind.CLASS, Kind.PROPERTY)
# These say no more than a term's kind does.
_GENERAL_CLASSES = terms("skos:Concept frsad:C1001 owl:NamedIndividual owl:Thing rdfs:Resource")
_COUNTS = "count(*), count(*) FILTER (is_retired)"
# The language tag at the end of a literal's text, without a base direction such as --rtl.
_TAG = """split_part(regexp_extract(text, '"@([^">]+)$', 1), '--', 1)"""
_IS_BLANK = r"""regexp_matches(text, '^"(\s|\\[nrt])*"')"""


class Census:
    """Chooses the main terms: a vocabulary's themas, or an ontology's classes and properties.

    With ``scheme``, only the terms in that scheme count.
    """

    def __init__(self, reading: Reading, scheme: Term | None = None) -> None:
        self._reading = reading
        self._store = store = reading.store
        wanted = "true"
        if scheme:
            wanted = f"s IN (SELECT s FROM {reading[MEMBERSHIP]} WHERE scheme = {store.id(scheme)})"
        store.run(f"CREATE OR REPLACE TABLE census AS FROM {own_terms(reading)} WHERE {wanted}")
        rows = store.rows(f"SELECT kind, {_COUNTS} FROM census GROUP BY kind ORDER BY kind")
        self._kinds = {KINDS[kind]: TermCount("", size, retired) for kind, size, retired in rows}
        self._is_ontology = self._size_of(*_ELEMENTS) > self._size_of(*THEMAS)
        if self._is_ontology:
            main = f"(FROM census WHERE {is_kind(*_ELEMENTS)})"
        else:
            main = vocabulary_themas(reading, "census")
        self.terms = "main_term"  # a table of (s, kind, is_retired)
        store.run(f"CREATE OR REPLACE TABLE {self.terms} AS FROM {main}")

    def _size_of(self, *kinds: Kind) -> int:
        return sum(count.terms for kind, count in self._kinds.items() if kind in kinds)

    def figures(self) -> Figures:
        reading = self._reading
        total = TermCount("", *self._store.rows(f"SELECT {_COUNTS} FROM {self.terms}")[0])
        schemes, types, statuses = self._by_value(
            f"SELECT s, scheme AS o FROM {reading[MEMBERSHIP]}",
            self._types(),
            f"FROM {reading.pairs('frsadx:hasStatus')}",
        )
        mapped, targets = count_mappings(reading, self.terms)
        return Figures(
            kinds=self._kinds,
            total=total,
            schemes=schemes,
            types=types,
            statuses=statuses,
            languages=self._languages(),
            hierarchy=self._hierarchy(total.in_use),
            mapped=mapped,
            targets=targets,
        )

    def _types(self) -> str:
        """Return SQL for (s, o): each term's types of thema, or its classes if it has none."""
        reading = self._reading
        classes = f"""
            SELECT s, o FROM {self._store.data} WHERE p = {self._store.id(term("rdf:type"))}
            AND o < {self._store.first_blank} AND NOT {reading.one_of("o", _GENERAL_CLASSES)}
        """
        if not reading.uses("frsad:P3001"):
            return classes
        stated = reading.pairs("frsad:P3001")
        return f"FROM {stated} UNION ALL FROM ({classes}) ANTI JOIN {stated} USING (s)"

    def _by_value(self, *queries: str) -> list[list[TermCount]]:
        """Count the terms by the value ``o`` of each query. Those without one come last, unless no term has any."""
        pairs = " UNION ALL ".join(f"SELECT {number} AS part, s, o FROM ({sql})" for number, sql in enumerate(queries))
        rows = self._store.rows(f"""
            WITH counted AS (
                SELECT part, o, {_COUNTS} FROM (FROM {self.terms}, range({len(queries)}) parts(part))
                LEFT JOIN (SELECT DISTINCT * FROM ({pairs}) WHERE o > 0) USING (part, s) GROUP BY part, o
            ) FROM counted ORDER BY o IS NULL, #3 DESC, o
        """)
        texts = self._store.texts(value for _, value, _, _ in rows if value)
        counts: list[list[TermCount]] = [[] for _ in queries]
        for part, value, size, retired in rows:
            if value or counts[part]:
                counts[part].append(TermCount(texts.get(value, ""), size, retired))
        return counts

    def _languages(self) -> list[LanguageCoverage]:
        reading = self._reading
        definitions = "skos:definition rdfs:comment" if self._is_ontology else "skos:definition"
        # As on a site, a title or another appellation is a term's label only if the term has no preferred name.
        rows = self._store.rows(f"""
            WITH name AS (
                SELECT s, o, language, CASE
                    WHEN role = {Role.VARIANT} THEN 'variants' WHEN role = {Role.HIDDEN} THEN 'hidden'
                    WHEN role <= {Role.PREFERRED} OR role <= {Role.OTHER} AND role = min(role) OVER (PARTITION BY s)
                    THEN 'labelled' END AS measure
                FROM {reading[NAMING]} SEMI JOIN {self.terms} USING (s) WHERE o > 0
            ), note AS (
                SELECT s, o, '' AS language, CASE WHEN {reading.under(definitions)} THEN 'defined'
                    WHEN {reading.under("skos:scopeNote")} THEN 'scope_noted' END AS measure
                FROM {reading[NOTE]} WHERE o < {self._store.first_iri}
            ), fact AS (
                SELECT DISTINCT coalesce(nullif({_TAG}, ''), language) AS tag, measure, s,
                       if(measure IN ('variants', 'hidden'), o, 0)
                FROM (FROM name UNION ALL FROM note) JOIN term ON id = o WHERE measure NOT NULL AND NOT {_IS_BLANK}
            )
            SELECT tag, measure, {_COUNTS} FROM fact JOIN {self.terms} USING (s) GROUP BY tag, measure
        """)
        counts: dict[str, dict[str, int]] = defaultdict(lambda: defaultdict(int))
        for tag, measure, size, retired in rows:
            counts[tag][measure] = size
            counts[tag][f"{measure}_in_use"] = size - retired
        languages = [
            LanguageCoverage(
                language=tag,
                labelled=found["labelled"],
                labelled_in_use=found["labelled_in_use"],
                variants=found["variants"],
                hidden=found["hidden"],
                defined=found["defined"],
                scope_noted=found["scope_noted"],
            )
            for tag, found in counts.items()
        ]
        return sorted(languages, key=lambda coverage: (-coverage.labelled, coverage.language))

    def _hierarchy(self, size: int) -> HierarchyShape:
        reading = self._reading
        upward = reading.pairs("rdfs:subClassOf rdfs:subPropertyOf") if self._is_ontology else reading[PARENT]
        in_use = f"SELECT s FROM {self.terms} WHERE NOT is_retired"
        links = self._store.rows(
            f"SELECT DISTINCT o, s FROM {upward} WHERE s <> o AND s IN ({in_use}) AND o IN ({in_use})"
        )
        return depth.measure(self._store, links, size)
