"""The checks that SHACL cannot make in linear time, as queries on the store.

Each is registered under the id of its rule in ``shapes/``. Where that shape has a target too, it says the same in
standard SHACL: the reference engine runs the shape, the fast engine runs the query, and tests hold them equal.
"""

from frsad.validation.queries import axioms, coverage, hierarchy, links, literals, names, spelling
from frsad.validation.queries.tables import CLASSES, STEPS, WHOLE, Query, Tables

__all__ = ["CLASSES", "QUERIES", "STEPS", "WHOLE", "Tables"]

QUERIES: dict[str, Query] = {
    **axioms.QUERIES,
    **coverage.QUERIES,
    **hierarchy.QUERIES,
    **links.QUERIES,
    **literals.QUERIES,
    **names.QUERIES,
    **spelling.QUERIES,
}
