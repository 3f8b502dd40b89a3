"""Narrows *find* to the names that meet what is asked of a nomen.

``NomenFacts`` judges a name, as it does for *select*. To keep that quick on millions of names, the store groups those
that agree in all that the criteria look at, and only one name of each group is judged.
"""

from collections.abc import Iterator, Sequence

from frsad.errors import NoMatchError
from frsad.model.answers.naming import COMPONENT, EQUIVALENT_NOMEN, NAMING
from frsad.model.answers.roles import Role
from frsad.model.answers.schemes import MEMBERSHIP
from frsad.model.answers.status import RETIRED, SUCCESSOR
from frsad.model.catalogue import ATTRIBUTES, Catalogue
from frsad.model.names import Name
from frsad.rdf import languages
from frsad.rdf.folding import fold
from frsad.rdf.terms import text_and_tag
from frsad.store.database import among, sql_text
from frsad.tasks.nomen_criteria import DATE, PART, SCRIPT, NomenCriterion, period_of
from frsad.tasks.nomen_facts import IMPLIED_KINDS, NomenFacts, kind_named, script_code_in
from frsad.tasks.terms import Terms

_VALUES_SHOWN = 12
_JUDGED_AT_ONCE = 5_000


class NomenFilter:
    def __init__(self, terms: Terms, criteria: Sequence[tuple[NomenCriterion, str]]) -> None:
        self._terms = terms
        self._catalogue: Catalogue = terms.catalogue
        self._reading = terms.catalogue.graph.reading
        self._store = self._reading.store
        self._criteria = dict(criteria)

    def names(self, text: str, within: str | None) -> str:
        """Return SQL for (s, o): the names that meet all the criteria, among those that the text may find."""
        for criterion, wanted in self._criteria.items():
            self._check(criterion, wanted)
        self._store.run(f"CREATE OR REPLACE TABLE grouped_name AS {self._grouped(self._candidates(text, within))}")
        passed = [
            group
            for group, facts in self._examples()
            if all(criterion.holds(facts, wanted) for criterion, wanted in self._criteria.items())
        ]
        return f"SELECT s, o FROM grouped_name WHERE {among('example', passed)}"

    def _check(self, criterion: NomenCriterion, wanted: str) -> None:
        """Refuse a value that no nomen can have, and say which ones the data uses."""
        if criterion is DATE:
            period_of(wanted)
        if criterion in (DATE, PART) or (criterion is SCRIPT and script_code_in(wanted)):
            return
        curies = " ".join(filter(None, ATTRIBUTES[criterion.attribute]))
        if criterion.attribute == "status":
            curies += " frsadx:hasStatus"
        ids = self._store.column(f"SELECT DISTINCT o FROM {self._reading.pairs(curies)}")
        values = self._store.texts(ids).values()
        self._catalogue.graph.expect(values)
        implied = IMPLIED_KINDS.get(criterion.attribute, ())
        if kind_named(wanted) in implied or any(fold(wanted) in self._catalogue.kind_spellings(v) for v in values):
            return
        message = f"the data has no {criterion.noun} called “{wanted}”"
        if known := sorted({*implied, *map(self._catalogue.label, values)}):
            message += f"; try one of: {', '.join(known[:_VALUES_SHOWN])}"
        raise NoMatchError(message)

    def _candidates(self, text: str, within: str | None) -> str:
        """Return SQL for the rows of ``NAMING`` to judge, with each string's ``tag`` and ``folded`` form."""
        naming = self._reading[NAMING]
        # A plain label that only repeats a nomen has none of its attributes, and must not pass in its place.
        return f"""
            SELECT n.*, found.language AS tag, folded FROM (
                SELECT s, role, p, nomen, o, language FROM {naming} UNION ALL
                SELECT e.o, {Role.VARIANT}, p, nomen, n.o, language FROM {naming} n
                JOIN {self._reading[EQUIVALENT_NOMEN]} e USING (s) WHERE role = {Role.FORM}
            ) n JOIN {self._terms.index.shortlist(text, within)} found USING (s, o)
            QUALIFY nomen > 0 OR max(nomen) OVER (PARTITION BY s, o) = 0
        """

    def _grouped(self, candidates: str) -> str:
        """Return SQL that numbers the candidates, and gives each the number of its group's ``example``."""
        reading = self._reading
        curies = ["frsad:P3004"]
        traits = ["role", "p", "tag", "nomen > 0", "stated", "schemes"]
        traits += [f"{node} IN (FROM {reading[RETIRED]})" for node in ("s", "nomen")]
        traits.append(f"nomen IN (SELECT s FROM {reading[SUCCESSOR]})")
        for criterion in self._criteria:
            if criterion is not PART:
                curies += [ATTRIBUTES[criterion.attribute][0], criterion.evidence]
        if SCRIPT in self._criteria:
            candidates = self._with_letters(candidates)
            traits.append("letters")
        if PART in self._criteria:
            candidates = self._that_may_have_part(candidates, self._criteria[PART])
            traits.append("number")
        # Of a link to another nomen, only its kind matters.
        value = f"if({reading.under('lrmer:R15')}, 0, o)"
        return f"""
            SELECT *, min(number) OVER (PARTITION BY {", ".join(traits)}) AS example
            FROM (SELECT *, row_number() OVER () AS number FROM ({candidates}))
            LEFT JOIN (
                SELECT s AS nomen, sum(hash(p, {value})) AS stated FROM {reading.links(" ".join(curies))} GROUP BY s
            ) USING (nomen)
            LEFT JOIN (SELECT s, sum(hash(scheme)) AS schemes FROM {reading[MEMBERSHIP]} GROUP BY s) USING (s)
        """

    def _with_letters(self, candidates: str) -> str:
        """Add the script of each string's letters. Those that are all in ASCII or European Latin need no Python."""
        store = self._store
        store.run(f"""
            CREATE OR REPLACE TABLE lettered AS SELECT c.*, regexp_extract(text, '^"(.*)"', 1) AS string
            FROM ({candidates}) c JOIN term ON id = o
        """)
        is_other = r"regexp_matches(string, '[^\PL a-zA-Z\x{c0}-\x{24f}]') OR contains(string, '\')"
        others = store.stream(f"SELECT DISTINCT o, string FROM lettered WHERE {is_other}")
        scripts = ((o, languages.script_of(text_and_tag(f'"{string}"')[0]) or "-") for o, string in others)
        store.put("other_letters", "o INTEGER, script VARCHAR", scripts)
        return r"""
            SELECT l.*, coalesce(script, if(regexp_matches(string, '\pL'), 'Latn', '-')) AS letters
            FROM lettered l LEFT JOIN other_letters USING (o)
        """

    def _that_may_have_part(self, candidates: str, part: str) -> str:
        """Keep the names that have the part in their text, and those that are linked to a part of that name."""
        reading = self._reading
        if node := self._terms.by_iri(part):
            part = self._catalogue.label(node)
        strings = f"""{self._terms.index.strings_called(part)} UNION SELECT {self._store.id(node) if node else -1}
            UNION SELECT id FROM term WHERE id IN (SELECT o FROM {reading.pairs("rdf:first lrmer:R16")})
            AND contains(lower(text), lower({sql_text(f'"{part}"')}))"""
        parts = f"""
            SELECT unnest([s, nomen, o]) FROM {reading[NAMING]} WHERE o IN ({strings}) UNION {strings}
        """
        return f"""
            FROM ({candidates}) WHERE contains(folded, {sql_text(fold(part))})
            OR nomen IN (SELECT s FROM {reading.pairs("lrmer:R16")} WHERE o IN ({parts}))
            OR s IN (SELECT s FROM {reading[COMPONENT]} WHERE o IN ({parts}))
            OR nomen IN (
                WITH RECURSIVE cell(id) AS (
                    SELECT s FROM {reading.pairs("rdf:first")} WHERE o IN ({parts})
                    UNION SELECT s FROM {reading.pairs("rdf:rest")} JOIN cell ON o = id
                ) SELECT s FROM {reading.pairs("frsadx:partList")} WHERE o IN (FROM cell)
            )
        """

    def _examples(self) -> Iterator[tuple[int, NomenFacts]]:
        """Yield the number of each group, with the facts of the name that stands for it."""
        rows = self._store.rows(
            "SELECT number, role, language, s, p, nomen, o FROM grouped_name WHERE number = example"
        )
        for start in range(0, len(rows), _JUDGED_AT_ONCE):
            batch = rows[start : start + _JUDGED_AT_ONCE]
            texts = self._store.texts(number for row in batch for number in row[3:] if number)
            owners = [texts[row[3]] for row in batch]
            nomens = [texts[row[5]] for row in batch if row[5]]
            if PART in self._criteria:
                self._catalogue.expect_parts(owners, nomens)
            else:
                self._catalogue.graph.expect([*owners, *nomens])
            for number, role, language, s, p, nomen, o in batch:
                name = Name(*text_and_tag(texts[o]), Role(role), texts[p], texts.get(nomen), language)
                yield number, NomenFacts(self._catalogue, texts[s], name)
