"""Which terms a vocabulary consists of, for counting them and for handing them to other programs."""

from frsad.model.answers.links import WORK
from frsad.model.answers.resources import KINDS, RESOURCE, TERMS, THEMAS, Kind, Standing, is_kind
from frsad.model.answers.status import RETIRED
from frsad.model.reading import Reading
from frsad.store.relations import Rows


def own_terms(reading: Reading) -> Rows:
    """Return SQL for (s, kind, is_retired): the own terms that have an IRI, deprecated ones without a class too."""
    return Rows(f"""(
        SELECT s, kind, s IN (FROM {reading[RETIRED]}) AS is_retired FROM {reading[RESOURCE]}
        WHERE standing = {Standing.OWN} AND s < {reading.store.first_blank}
        AND ({is_kind(*TERMS)} OR {is_kind(Kind.RESOURCE)} AND is_retired)
    )""")


def vocabulary_themas(reading: Reading, terms: str) -> Rows:
    """Return SQL for the themas among these rows of ``own_terms``.

    Beside other themas, a work counts only if it is a subject or is in a scheme. The rest are a catalogue.
    """
    themas = f"FROM {terms} WHERE {is_kind(*THEMAS, Kind.RESOURCE)}"
    is_work = f"kind = {KINDS.index(Kind.WORK)}"
    works, count = reading.store.rows(f"SELECT count(*) FILTER ({is_work}), count(*) {themas}")[0]
    if works in (0, count):
        return Rows(f"({themas})")
    in_vocabulary = f"SELECT s FROM {reading[WORK]} UNION SELECT s FROM {reading.pairs('skos:inScheme')}"
    return Rows(f"({themas} AND (NOT {is_work} OR s IN ({in_vocabulary})))")
