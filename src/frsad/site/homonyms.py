"""Tells apart the terms that share a label."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import replace

from frsad.model.names import comparison_key
from frsad.rdf.terms import Term
from frsad.site.pages.models import Link


def with_hints(
    links: Mapping[Term, Link], labels: Mapping[Term, Mapping[str, str]], language: str, curie: Callable[[Term], str]
) -> dict[Term, Link]:
    """Their links, each with its CURIE for the languages in which neither label nor notation is its own."""

    def keys(node: Term) -> dict[str, tuple[str, str, str]]:
        link = links[node]
        found = labels[node] or {"": link.label.text}
        return {tag: (*comparison_key(text, tag or language), link.notation) for tag, text in found.items()}

    uses = Counter(key for node in links for key in set(keys(node).values()))
    shared = {key for key, count in uses.items() if count > 1}
    hinted = {}
    for node in links if shared else ():
        if tags := [tag or "-" for tag, key in keys(node).items() if key in shared]:
            hinted[node] = replace(
                links[node], hint=curie(node), hint_for=" ".join(tags) * (len(tags) < len(labels[node]))
            )
    return hinted
