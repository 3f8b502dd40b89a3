"""Which scheme is this resource in?"""

from enum import IntEnum

from frsad.model.answers.links import PARENT
from frsad.model.answers.resources import NAMESPACE, THEMAS, Kind, is_kind, own
from frsad.model.reading import Reading, answer


class Basis(IntEnum):
    STATED = 0
    ANCESTOR = 1  # a concept that names no scheme is in those of the concepts above it
    ONLY_SCHEME = 2
    NO_SCHEME = 3


@answer("membership", "s, scheme, basis number, vocabulary number", may_repeat=False)
def MEMBERSHIP(reading: Reading) -> str:
    """List the schemes that each resource is in, and why.

    ``vocabulary`` is the scheme's id, or for own themas in no scheme a negative number that stands for their file.

    Files that share a namespace count as one.
    """
    store = reading.store
    return f"""
        WITH RECURSIVE stated AS MATERIALIZED (
            SELECT DISTINCT s, o AS scheme FROM {reading.pairs("skos:inScheme")} WHERE o >= {store.first_iri}
        ), loose AS MATERIALIZED (
            FROM {own(reading, *THEMAS)} ANTI JOIN stated USING (s)
        ), step AS MATERIALIZED (
            SELECT s, o FROM {reading[PARENT]} SEMI JOIN loose USING (s)
        ), inherited(s, scheme) AS (
            SELECT step.s, scheme FROM step JOIN stated ON stated.s = step.o
            UNION SELECT step.s, scheme FROM step JOIN inherited ON inherited.s = step.o
        ), rest AS MATERIALIZED (
            SELECT s, kind, namespace, min(source) OVER (PARTITION BY namespace) AS file FROM (
                SELECT s, kind, {NAMESPACE} AS namespace, source FROM (
                    SELECT s, kind, min(source) AS source
                    FROM (FROM loose ANTI JOIN inherited USING (s)) JOIN {store.data} USING (s) GROUP BY ALL
                ) JOIN term ON id = s
            )
        ), sole AS MATERIALIZED (
            SELECT min(scheme) AS scheme FROM (
                SELECT scheme FROM stated SEMI JOIN {own(reading, *THEMAS)} USING (s)
                UNION SELECT s FROM {own(reading, Kind.SCHEME)}
            ) HAVING count(*) = 1
        ), adopted AS (
            -- Another file's concepts, in a namespace of their own, are another vocabulary.
            -- DISTINCT, since an IN under an OR holds all its rows in memory.
            SELECT s, scheme FROM rest, sole WHERE {is_kind(Kind.CONCEPT)} AND (
                file IN (SELECT DISTINCT source FROM {store.data} WHERE s IN (FROM sole) OR o IN (FROM sole))
                OR namespace IN (SELECT DISTINCT {NAMESPACE} FROM stated JOIN term ON id = s)
                OR NOT EXISTS (FROM stated)
            )
        )
        SELECT s, scheme, {Basis.STATED} AS basis, scheme AS vocabulary FROM stated
        UNION ALL SELECT s, scheme, {Basis.ANCESTOR}, scheme FROM inherited
        UNION ALL SELECT s, scheme, {Basis.ONLY_SCHEME}, scheme FROM adopted
        UNION ALL SELECT s, 0, {Basis.NO_SCHEME}, -1 - file FROM rest ANTI JOIN adopted USING (s)
    """
