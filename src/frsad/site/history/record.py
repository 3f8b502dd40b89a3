"""The file in which a site keeps its history."""

import hashlib
import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from frsad.editing.releases.changes import Difference, Edit, Event, Topic, Value
from frsad.errors import InputError
from frsad.model.answers.resources import Kind
from frsad.rdf.prefixes import term
from frsad.rdf.terms import XSD, Literal, Term
from frsad.site.addresses import SUPPORT
from frsad.site.hosting.manifest import is_inside_site

NAME = f"{SUPPORT}/history.json"
VERSION = 1
DATE = re.compile(r"\d{4}-\d\d-\d\d")
_IRI = re.compile(r'<[^\x00-\x20<>"{}|^`\\]+>')
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")  # nobody can mend a label that is gone
_DEPRECATED = term("owl:deprecated")
_LABEL = term("rdfs:label")
_REPLACED_BY = term("dcterms:isReplacedBy")
GONE_PREDICATES = frozenset((_DEPRECATED, _LABEL, _REPLACED_BY))


@dataclass(frozen=True, slots=True)
class GoneTerm:
    """A term that the site has published, and that the data no longer has."""

    kind: Kind
    labels: Mapping[str, str]  # its last ones, by language
    successors: Sequence[Term] = ()
    leads_to: Term = ""  # the same term under its new IRI, or the term of which it was a nomen or a note

    def statements(self) -> dict[Term, list[Term]]:
        properties = {
            _DEPRECATED: [Literal("true", datatype=XSD + "boolean").term],
            _LABEL: [Literal(_NOT_IN_XML.sub("\ufffd", text), tag).term for tag, text in self.labels.items()],
            _REPLACED_BY: list(self.successors),
        }
        return {predicate: values for predicate, values in properties.items() if values}


@dataclass(frozen=True, slots=True)
class PastRelease:
    date: str
    version: str
    differences: Sequence[Difference]

    @property
    def title(self) -> str:
        return f"{self.version} ({self.date})" if self.version else self.date


@dataclass(slots=True)
class History:
    namespace: str = ""
    releases: list[PastRelease] = field(default_factory=list)  # the oldest first
    gone: dict[Term, GoneTerm] = field(default_factory=dict)
    # The term that each was for. An empty one stands for the front page.
    former_stems: dict[str, Term] = field(default_factory=dict)
    former_aliases: dict[str, Term] = field(default_factory=dict)
    forgotten: list[str] = field(default_factory=list)  # the fingerprints of their IRIs

    def __bool__(self) -> bool:
        return any((self.releases, self.gone, self.former_stems, self.former_aliases, self.forgotten))

    def to_json(self) -> str:
        return json.dumps({"frsad-history": VERSION, **asdict(self)}, ensure_ascii=False, separators=(",", ":")) + "\n"

    @staticmethod
    def read(folder: Path) -> "History":
        """Return the history of the site in a folder. It is empty if the site has none."""
        path = folder / NAME
        if not path.is_file():
            return History()
        try:
            fields = json.loads(path.read_bytes())
            version = fields.pop("frsad-history")
            if version > VERSION:
                raise InputError(str(path), f"has format {version}, from a newer frsad", hint="upgrade frsad")
            history = History(**fields)
            history.releases = [_release(**release) for release in fields["releases"]]
            history.gone = {_iri(node): _gone_term(**gone) for node, gone in fields["gone"].items()}
            if not all(map(is_inside_site, history.former_stems)):
                raise ValueError("a path leads out of the site")
        except (ValueError, KeyError, TypeError, AttributeError) as error:
            hint = "restore it from your server, or delete it to start the site's history anew"
            raise InputError(str(path), f"is damaged: {error}", hint=hint) from None
        return history


def fingerprint(node: Term) -> str:
    return hashlib.sha256(node.encode()).hexdigest()


def _iri(node: Term) -> Term:
    if not _IRI.fullmatch(node):
        raise ValueError(f"{node} is not an IRI")
    return node


def _gone_term(kind: str, labels: dict[str, str], successors: list[Term], leads_to: Term) -> GoneTerm:
    return GoneTerm(Kind(kind), labels, list(map(_iri, successors)), leads_to)


def _release(date: str, version: str, differences: list[dict[str, Any]]) -> PastRelease:
    if not DATE.fullmatch(date):
        raise ValueError(f"{date} is not a date")
    return PastRelease(date, version, list(map(_difference, differences)))


def _difference(fields: dict[str, Any]) -> Difference:
    return Difference(
        Event(fields["event"]),
        Value(**fields["subject"]),
        before=_values(fields["before"]),
        after=_values(fields["after"]),
        edits=list(map(_edit, fields["edits"])),
        has_vanished=fields["has_vanished"],
        former_iri=fields["former_iri"],
    )


def _edit(fields: dict[str, Any]) -> Edit:
    return Edit(
        _iri(fields["predicate"]),
        fields["title"],
        Topic(fields["topic"]),
        nomen=Value(**fields["nomen"]) if fields["nomen"] else None,
        removed=_values(fields["removed"]),
        added=_values(fields["added"]),
    )


def _values(values: list[dict[str, str]]) -> list[Value]:
    return [Value(**value) for value in values]
