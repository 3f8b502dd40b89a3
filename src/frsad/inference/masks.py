"""Expands stored triples into distinct ones, without first making every repeat.

Many stored triples say the same of one end, such as that it is a concept. So each thing that can be said is a bit.
The bits of each subject and far end are merged, and only then unpacked.
"""

from collections import defaultdict
from collections.abc import Collection

from frsad.inference.expansion import Consequence, Key
from frsad.inference.facts import Facts
from frsad.inference.patterns import OBJECT, SUBJECT
from frsad.store.database import Selection, among

_WORD = 63  # bits in a mask


def distinct_triples(facts: Facts, sources: Collection[tuple[Key, Consequence]], known: str | None) -> Selection:
    """What the templates make of the stored triples. With a table of ``known`` ones, only those that are new."""
    masks, bits = _tables(facts, sources)
    is_stated = among("batch", (n for n, batch in enumerate(facts.batches) if known and batch.instance is None))
    far = f"CASE other WHEN {SUBJECT} THEN fact.s WHEN {OBJECT} THEN fact.o ELSE other END"
    said = [
        f"""SELECT {end} AS s, {far} AS far, word, mask, if({is_stated}, itself, 0) AS old
            FROM fact JOIN (FROM {masks} WHERE subject {test})
            ON p = key_p AND if(p = {facts.expansion.rdf_type}, fact.o, 0) = key_class"""
        for end, test in (("fact.s", f"= {SUBJECT}"), ("fact.o", f"= {OBJECT}"), ("subject", "> 0"))
    ]
    if known:
        said.append(f"""SELECT s, if(b.o = 0, k.o, 0), word, 0, bit
                        FROM {known} k JOIN {bits} b ON b.p = k.p AND b.o IN (0, k.o)""")
    return lambda subjects: (
        f"""(
        WITH merged AS MATERIALIZED (
            SELECT s, far, word, bit_or(mask) & ~bit_or(old) AS mask FROM ({" UNION ALL ".join(said)})
            WHERE {subjects} GROUP BY s, far, word
        ), used AS (  -- by way of one list, or the planner takes them for many and joins the wrong way round
            SELECT unnest(list(t), recursive := true) FROM (SELECT DISTINCT word, mask FROM merged) t
        ), unpacked AS MATERIALIZED (FROM used JOIN {bits} USING (word) WHERE mask & bit > 0)
        SELECT s, p, greatest(far, o) AS o FROM merged JOIN unpacked USING (word, mask)
    )"""
    )


def _tables(facts: Facts, sources: Collection[tuple[Key, Consequence]]) -> tuple[str, str]:
    """The bits that each key sets, with the one for the triple ``itself``; and what each bit stands for.

    That is a predicate with its value, or a predicate alone if a stored triple can supply the value.
    """
    linking = {template.predicate for _, template in sources if template.value < 0}
    links, pairs = sorted((0, p) for p in linking), sorted({(o, p) for _, (_, p, o) in sources if p not in linking})
    # The two never share a row, so each starts a word. One that straddled two would double its rows.
    numbered = [*enumerate(links), *enumerate(pairs, -(-len(links) // _WORD) * _WORD)]
    bits = {meaning: (number // _WORD, 1 << number % _WORD) for number, meaning in numbered}
    masks: dict[tuple[int, ...], list[int]] = defaultdict(lambda: [0, 0])
    for key, (s, p, o) in sources:
        value, other = (0, o) if p in linking else (o, 0)
        word, bit = bits[value, p]
        found = masks[*key, s, other, word]
        found[0] |= bit
        found[1] |= bit if (s, p, o) == (SUBJECT, key.predicate, key.rdf_class or OBJECT) else 0
    columns = "key_p INT, key_class INT, subject INT, other INT, word INT, mask BIGINT, itself BIGINT"
    return (
        facts.new_table(columns, ((*about, *found) for about, found in masks.items())),
        facts.new_table("o INT, p INT, word INT, bit BIGINT", ((*meaning, *at) for meaning, at in bits.items())),
    )
