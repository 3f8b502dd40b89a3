"""Runs some rules as queries on the store, since as shapes they would be slow or are not possible.

Each is registered under the id of its rule in ``shapes/``. Where that rule is a shape, the shape is the specification:
tests/validation/test_exported_shapes.py compares the query with plain pyshacl.
"""

from frsad.validation.queries import axioms, coverage, hierarchy, links, literals, mappings, names, spelling, successors
from frsad.validation.queries.tables import CLASSES, FULL_PREDICATES, STEP_PREDICATES, Query, Tables

__all__ = ["CLASSES", "FULL_PREDICATES", "QUERIES", "SAME_AS_SHAPE", "STEP_PREDICATES", "Tables"]

QUERIES: dict[str, Query] = {
    **axioms.QUERIES,
    **coverage.QUERIES,
    **hierarchy.QUERIES,
    **links.QUERIES,
    **literals.QUERIES,
    **mappings.QUERIES,
    **names.QUERIES,
    **spelling.QUERIES,
    **successors.QUERIES,
}

# The reference engine runs the shapes of these. The other queries ask the model, which knows what was stated.
SAME_AS_SHAPE = frozenset(
    (
        "hierarchy-cycle",
        "related-in-hierarchy",
        "exact-match-clash",
        "close-match-clash",
        "swapped-subject",
        "axiom-cycle",
        "wider-than-parent",
    )
)
