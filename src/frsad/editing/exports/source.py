"""A vocabulary as it is handed to another program: its own themas, without what is private."""

import re
import unicodedata
from collections.abc import Collection, Iterator, Sequence

from frsad.errors import FrsadError, OutputError
from frsad.model.answers.roles import Role
from frsad.model.catalogue import Catalogue
from frsad.model.reading import Reading
from frsad.rdf.terms import Term
from frsad.runtime.monitor import Monitor
from frsad.tasks.statistics.labelling import in_batches
from frsad.tasks.statistics.population import own_terms, vocabulary_themas

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\ufeff]")


class ExportSource:
    def __init__(self, reading: Reading, languages: Sequence[str], monitor: Monitor) -> None:
        self.reading = reading
        self.languages = list(dict.fromkeys(languages))  # those that the user wants, or none for all
        self.monitor = monitor
        self.rows = vocabulary_themas(reading, own_terms(reading))
        found = reading.store.rows(f"SELECT text, is_retired FROM {self.rows} JOIN term ON id = s ORDER BY s")
        self.themas: list[Term] = [node for node, _ in found]
        self.retired: set[Term] = {node for node, is_retired in found if is_retired}
        self.in_use = [node for node in self.themas if node not in self.retired]

    def each(self, nodes: Sequence[Term]) -> Iterator[tuple[Catalogue, Term]]:
        for done, found in enumerate(in_batches(self.reading, nodes)):
            if done % 5_000 == 0:
                self.monitor.step(f"Writing ({done / len(nodes):.0%})")
            yield found

    def require_themas(self) -> None:
        if not self.themas:
            raise OutputError("the input has no concept or other thema with an IRI, so there is nothing to write")

    def wants(self, tag: str) -> bool:
        """Tell whether text in this language is wanted. Text in no language always is."""
        return not tag or not self.languages or any(covers(wanted, tag) for wanted in self.languages)

    def check_languages(self, present: Collection[str]) -> None:
        """Refuse a language in which there is no label, unless labels without a language could be in it."""
        if not any(present):
            return
        for wanted in self.languages:
            if not any(covers(wanted, tag) for tag in present):
                known = ", ".join(sorted(filter(None, present)))
                raise FrsadError(f"--language {wanted}: no label is in this language; the input has {known}")


def covers(wanted: str, tag: str) -> bool:
    """Tell whether one tag is the other, or a form of it as en-GB is of en."""
    return f"{tag}-".startswith(f"{wanted}-") or f"{wanted}-".startswith(f"{tag}-")


def language(tag: str) -> str:
    """Return a tag without its base direction, or "" if it names no language."""
    tag = tag.partition("--")[0]
    return "" if tag in ("und", "zxx") else tag


def one_line(text: str) -> str:
    """Return a name as a search engine should get it: composed, with single spaces and no control characters."""
    return " ".join(_CONTROL.sub(" ", unicodedata.normalize("NFC", text)).split())


def preferred_labels(catalogue: Catalogue, node: Term) -> dict[str, str]:
    labels: dict[str, str] = {}
    for tag, text in catalogue.names.labels(node).items():
        if line := one_line(text):
            labels.setdefault(language(tag), line)
    return labels


def identifiers(catalogue: Catalogue, node: Term) -> tuple[list[str], list[str]]:
    """Return a node's notations, and its other identifiers."""
    notations = []
    others = []
    for name in catalogue.names.of(node):
        if name.role is Role.IDENTIFIER and (text := one_line(name.text)):
            if catalogue.graph.implies(name.predicate, "skos:notation"):
                notations.append(text)
            else:
                others.append(text)
    return list(dict.fromkeys(notations)), [text for text in dict.fromkeys(others) if text not in notations]
