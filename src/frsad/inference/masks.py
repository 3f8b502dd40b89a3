"""Expands stored triples into distinct ones, without first making every repeat.

Many stored triples say the same of one end, such as that it is a concept. So each thing that can be said is a bit.
The bits of each subject and far end are merged, and only then unpacked.

A bit stands for one of two things. If some stored triple can supply a predicate's value, the bit is for the predicate
alone, and the value travels beside the mask as the *far* end. Otherwise the bit is for the predicate with one value,
and the far end is 0. The bits may need several masks, which ``word`` numbers.
"""

from collections import defaultdict
from collections.abc import Collection
from math import ceil

from frsad.inference.expansion import TripleSource, stored_form
from frsad.inference.facts import Facts
from frsad.inference.patterns import OBJECT, SUBJECT
from frsad.store.database import Selection, among

_BITS_PER_WORD = 63


def distinct_triples(facts: Facts, sources: Collection[TripleSource], known: str | None) -> Selection:
    """Select what the sources make of the stored triples, each triple once.

    If ``known`` names a table, the triples in it are left out, and so are the stated ones.
    """
    mask_table, bit_table = _create_tables(facts, sources)
    excluded_batches = []
    if known:
        excluded_batches = [number for number, batch in enumerate(facts.batches) if batch.instance is None]
    is_excluded = among("batch", excluded_batches)
    far = f"CASE other WHEN {SUBJECT} THEN fact.s WHEN {OBJECT} THEN fact.o ELSE other END"
    # A consequence is about the stored triple's subject, its object or a constant. ``old`` has the bits to leave out.
    parts = [
        f"""SELECT {subject} AS s, {far} AS far, word, mask, if({is_excluded}, itself, 0) AS old
            FROM fact JOIN (FROM {mask_table} WHERE subject {test})
            ON p = key_p AND if(p = {facts.expansion.rdf_type}, fact.o, 0) = key_class"""
        for subject, test in (("fact.s", f"= {SUBJECT}"), ("fact.o", f"= {OBJECT}"), ("subject", "> 0"))
    ]
    if known:
        parts.append(f"""SELECT s, if(b.o = 0, k.o, 0), word, 0, bit
                         FROM {known} k JOIN {bit_table} b ON b.p = k.p AND b.o IN (0, k.o)""")

    def select(condition: str) -> str:
        # The masks in use pass through one list, or the planner takes them for many and joins the wrong way round.
        return f"""(
            WITH merged AS MATERIALIZED (
                SELECT s, far, word, bit_or(mask) & ~bit_or(old) AS mask FROM ({" UNION ALL ".join(parts)})
                WHERE {condition} GROUP BY s, far, word
            ), used AS (
                SELECT unnest(list(t), recursive := true) FROM (SELECT DISTINCT word, mask FROM merged) t
            ), unpacked AS MATERIALIZED (FROM used JOIN {bit_table} USING (word) WHERE mask & bit > 0)
            SELECT s, p, greatest(far, o) AS o FROM merged JOIN unpacked USING (word, mask)
        )"""

    return select


def _create_tables(facts: Facts, sources: Collection[TripleSource]) -> tuple[str, str]:
    """Make the table of masks and the table of bits, and return their names.

    The first has the bits that each key sets, and apart from them the bit for the stored triple ``itself``.
    The second says what each bit stands for.
    """
    link_predicates = {consequence.predicate for _, consequence in sources if consequence.value < 0}
    bits = _assign_bits(sources, link_predicates)
    masks: dict[tuple[int, ...], int] = defaultdict(int)
    bit_of_itself: dict[tuple[int, ...], int] = {}
    for key, consequence in sources:
        subject, predicate, value = consequence
        if predicate in link_predicates:
            word, bit = bits[0, predicate]
            far = value
        else:
            word, bit = bits[value, predicate]
            far = 0
        row = (*key, subject, far, word)
        masks[row] |= bit
        if consequence == stored_form(key):
            bit_of_itself[row] = bit
    mask_table = facts.new_table(
        "key_p INT, key_class INT, subject INT, other INT, word INT, mask BIGINT, itself BIGINT",
        ((*row, mask, bit_of_itself.get(row, 0)) for row, mask in masks.items()),
    )
    bit_table = facts.new_table(
        "o INT, p INT, word INT, bit BIGINT",
        ((value, predicate, word, bit) for (value, predicate), (word, bit) in bits.items()),
    )
    return mask_table, bit_table


def _assign_bits(
    sources: Collection[TripleSource], link_predicates: set[int]
) -> dict[tuple[int, int], tuple[int, int]]:
    """Map each (value, predicate) to its (word, bit). The value is 0 where the bit is for the predicate alone."""
    links = sorted((0, predicate) for predicate in link_predicates)
    constants = sorted({(value, predicate) for _, (_, predicate, value) in sources if predicate not in link_predicates})
    # The two kinds never share a row, so each starts a word. A kind that straddled two words would double its rows.
    first_constant = ceil(len(links) / _BITS_PER_WORD) * _BITS_PER_WORD
    bits = {}
    for number, meaning in [*enumerate(links), *enumerate(constants, first_constant)]:
        word, place = divmod(number, _BITS_PER_WORD)
        bits[meaning] = (word, 1 << place)
    return bits
