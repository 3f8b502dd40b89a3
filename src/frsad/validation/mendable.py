"""Which findings ``fix`` can mend."""

from collections import Counter
from collections.abc import Iterable

from frsad.model.answers.status import heirs
from frsad.model.reading import Reading
from frsad.rdf.terms import Literal
from frsad.rdf.tidying import printed
from frsad.validation.findings import Listing, Result

# The rules whose findings need no judgement, and those whose repair is a policy.
BY_DEFAULT = (
    *("unprintable-label", "unprintable-text", "padded-label", "label-role-clash", "self-relation"),
    *("link-to-deprecated", "related-in-hierarchy", "missing-top-concept", "unreachable-concept", "one-sided-link"),
)
ON_REQUEST = (
    *("missing-language-tag", "preferred-per-language", "hierarchy-cycle", "redundant-broader"),
    *("top-concept-with-parent", "orphan-concept"),
)


def count(reading: Reading, results: Iterable[Result]) -> dict[str, int]:
    """By the ``--rule`` that it takes, which is "" for none. A repair that would cause another fault counts too."""
    counts, replaced = Counter[str](), None
    for result in results:
        rule = result.rule.id
        if result.equalities or rule not in (*BY_DEFAULT, *ON_REQUEST):
            continue
        if result.weight > 1:  # those that it stands for may differ from it
            counts["" if rule in BY_DEFAULT else rule] += result.weight
            continue
        if rule.startswith("unprintable") and printed(Literal.of(result.value or "").text, "label" in rule) is None:
            continue
        if rule == "link-to-deprecated":
            if replaced is None:
                replaced = heirs(reading)
            if result.value not in replaced:
                continue
        cycle = (result.details or {}).get("cycle")
        is_self_link = isinstance(cycle, Listing) and len(cycle.terms) == 2
        counts["" if rule in BY_DEFAULT or is_self_link else rule] += 1
    return dict(sorted(counts.items()))
