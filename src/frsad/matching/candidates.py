"""Describes candidates, so that a person can choose among them."""

from collections.abc import Iterable

from frsad.matching.files import AuthorityFiles
from frsad.messages import clip
from frsad.model.entries import from_marc
from frsad.model.entries.entry import AuthorityEntry


def in_words(files: AuthorityFiles, entries: Iterable[AuthorityEntry], language: str) -> dict[str, str]:
    """Map each entry's IRI to its heading, with a few facts in brackets."""
    distinct = {entry.iri: entry for entry in entries}
    facts = {iri: from_marc.context_of(entry.record.record()) for iri, entry in distinct.items() if entry.record}
    for file in files.files:
        nodes = [f"<{iri}>" for iri in distinct if not facts.get(iri)]
        for node, found in file.lookup.reader().contexts(nodes, language).items():
            facts[node[1:-1]] = found
    described = {}
    for iri, entry in distinct.items():
        thesaurus = entry.thesaurus.codes[:1] if files.has_several_thesauri else ()
        status = ["deleted"] if entry.is_retired else []
        context = "; ".join([*status, *thesaurus, *facts.get(iri, ())])
        label = clip(entry.label(language), 500)
        described[iri] = f"{label} [{context}]" if context else label
    return described
