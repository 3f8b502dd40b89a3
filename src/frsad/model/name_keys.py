"""Works out ``names.comparison_key`` for all the names of a store at once."""

from functools import cache

from frsad.model.names import comparison_key
from frsad.rdf.terms import quoted, text_and_tag
from frsad.store.database import Store
from frsad.store.relations import Rows


def with_keys(store: Store, names: str) -> Rows:
    """Add ``text`` and ``key`` to rows that have a string ``o``, and a ``language`` for when that has no tag.

    SQL lowers the case. The few names with a letter that folds otherwise, such as ß, go through Python.
    """
    special = store.rows(
        f"SELECT id, text FROM term WHERE id < {store.first_iri} AND regexp_matches(text, ?)", _oddly_folding()
    )
    folded = ((number, quoted(comparison_key(*text_and_tag(text))[0])[1:-1]) for number, text in special)
    store.put("case_folded", "o INTEGER, folded VARCHAR", folded)
    ending = """split_part(text, '"', -1)"""
    lowered = f"lower(trim(nfc_normalize(text[2 : -length({ending}) - 2]), ' '))"
    tag = f"if(starts_with({ending}, '@'), {ending}[2:], language)"
    return Rows(f"""(
        SELECT n.*, text, coalesce(folded, {lowered}) || '@' || lower(split_part({tag}, '-', 1)) AS key
        FROM {names} n JOIN term ON id = n.o LEFT JOIN case_folded USING (o)
    )""")


@cache
def _oddly_folding() -> str:
    """Return a pattern for the letters whose folded form is not their simple lower case."""
    blocks = (*range(0x80, 0x2000), *range(0xAB70, 0xABC0), *range(0xFB00, 0xFB18))  # the others have none
    letters = (c for c in map(chr, blocks) if c.casefold() != c.lower() or len(c.lower()) > 1)
    return f"[{''.join(letters)}]"
