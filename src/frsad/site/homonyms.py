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
    """Return new links for the terms that share both label and notation, each with its CURIE as a hint.

    The hint is shown only in the languages in which the label is shared.
    """

    def keys_by_language(node: Term) -> dict[str, tuple[str, str, str]]:
        link = links[node]
        texts = labels[node] or {"": link.label.text}
        return {tag: (*comparison_key(text, tag or language), link.notation) for tag, text in texts.items()}

    uses = Counter(key for node in links for key in set(keys_by_language(node).values()))
    shared = {key for key, count in uses.items() if count > 1}
    if not shared:
        return {}
    hinted = {}
    for node, link in links.items():
        tags = [tag or "-" for tag, key in keys_by_language(node).items() if key in shared]
        if tags:
            hint_for = " ".join(tags) if len(tags) < len(labels[node]) else ""
            hinted[node] = replace(link, hint=curie(node), hint_for=hint_for)
    return hinted
