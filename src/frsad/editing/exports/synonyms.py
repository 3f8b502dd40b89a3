"""A synonyms file in Solr's format, which Elasticsearch and OpenSearch read too.

Each rule is in one language, since a word may mean something else in another.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TypeAlias

from frsad.editing.exports.source import ExportSource, language, one_line, preferred_labels
from frsad.messages import counted
from frsad.model.answers.roles import Role
from frsad.model.answers.status import SUCCESSOR
from frsad.model.catalogue import Catalogue
from frsad.rdf.algorithms import adjacency, strong_components
from frsad.rdf.terms import Term

NamesByLanguage: TypeAlias = dict[str, list[str]]

# A comma parts names, => parts the sides of a rule, and # begins a comment.
_SPECIAL = re.compile(r"[\\,]|=(?=>)|^#")


def as_rules(source: ExportSource) -> Iterator[str]:
    source.require_themas()
    names = {node: _names(catalogue, node) for catalogue, node in source.each(source.themas)}
    source.check_languages({tag for by_language in names.values() for tag in by_language})
    rules: dict[str, None] = {}
    wordless: set[str] = set()
    for node, by_language in names.items():
        names[node] = _searchable(source, by_language, wordless)
    splits = _hand_on_retired_names(source, names)
    for node in source.in_use:
        rules |= dict.fromkeys(_listed(texts) for texts in _groups(names[node]) if len(texts) > 1)
    rules |= dict.fromkeys(splits)
    if wordless:
        source.monitor.note(f"left out {counted(len(wordless), 'name')} without a letter or a digit")
    if not rules:
        source.monitor.warn("no term has two names in one language, so there are no synonyms")
    for rule in rules:
        yield f"{rule}\n"


def _names(catalogue: Catalogue, node: Term) -> NamesByLanguage:
    """Return a term's names, the preferred one first. Hidden labels are there to be searched for, so they count."""
    names = defaultdict(list, {tag: [text] for tag, text in preferred_labels(catalogue, node).items()})
    for name in catalogue.names.of(node):
        if name.role not in (Role.IDENTIFIER, Role.PART):
            names[language(name.language)].append(one_line(name.text))
    return names


def _searchable(source: ExportSource, names: NamesByLanguage, wordless: set[str]) -> NamesByLanguage:
    """Keep the wanted languages, each with its regional forms. Lucene refuses a file in which a name has no word."""
    kept = defaultdict(list)
    for tag, texts in names.items():
        for text in texts if source.wants(tag) else ():
            if any(character.isalpha() or character.isdecimal() for character in text):
                kept[tag.partition("-")[0]].append(text)
            elif text:
                wordless.add(text)
    return kept


def _groups(names: NamesByLanguage) -> Iterator[list[str]]:
    """Yield the names in each language. A name in no language, such as a Latin one, goes with them all."""
    for tag in sorted(filter(None, names)) or [""]:
        yield list(dict.fromkeys([*names.get(tag, ()), *names.get("", ())]))


def _listed(texts: Iterable[str]) -> str:
    return ", ".join(map(escaped, dict.fromkeys(texts)))


def escaped(name: str) -> str:
    return _SPECIAL.sub(r"\\\g<0>", name)


def _hand_on_retired_names(source: ExportSource, names: Mapping[Term, NamesByLanguage]) -> list[str]:
    """Add a deprecated term's names to those of its one successor. Return one-way rules for terms that were split."""
    if not source.retired:
        return []
    # A name that has passed to a term in use means that term now.
    taken = {(tag, text.casefold()) for node in source.in_use for tag, texts in names[node].items() for text in texts}
    rules = []
    for node, heirs in _heirs(source).items():
        for tag, texts in names[node].items():
            old = [text for text in texts if (tag, text.casefold()) not in taken]
            if old and len(heirs) == 1:
                names[heirs[0]].setdefault(tag, []).extend(old)
            elif old:
                new = [text for heir in heirs for text in _headings(names[heir], tag)]
                if new:
                    rules.append(f"{_listed(old)} => {_listed([*old, *new])}")
    return rules


def _headings(names: NamesByLanguage, tag: str) -> list[str]:
    """Return a term's first name in the language, or in each language for a name that is in none."""
    groups = [names.get(tag) or names.get("", [])] if tag else names.values()
    return [texts[0] for texts in groups if texts]


def _heirs(source: ExportSource) -> dict[Term, Sequence[Term]]:
    """Map each deprecated term to the own terms in use that its successors lead to."""
    links = source.reading.store.rows(
        f"SELECT a.text, b.text FROM {source.reading[SUCCESSOR]} JOIN term a ON a.id = s JOIN term b ON b.id = o"
    )
    successors = adjacency(link for link in links if link[0] in source.retired)
    ends: dict[Term, set[Term]] = {node: {node} for node in source.in_use}
    for component in strong_components(successors):  # each comes after those that it leads to
        if component[0] in successors:
            reached = {end for node in component for other in successors[node] for end in ends.get(other, ())}
            ends |= dict.fromkeys(component, reached)
    return {node: sorted(ends[node]) for node in sorted(successors)}
