"""Which identifier a catalogue gets for an authority record."""

from collections.abc import Iterable
from dataclasses import dataclass

from frsad.errors import FrsadError
from frsad.formats.recorder import DEFAULT_NAMESPACE
from frsad.matching.questions import Decision
from frsad.model.entries.entry import AuthorityEntry
from frsad.rdf import relative_iris

NOT_UNIQUE = "it gets no identifier, since its record has no number of its own; --namespace gives each record an IRI"


@dataclass(frozen=True, slots=True)
class Identifiers:
    style: str | None  # the value of --identifier
    namespace: str | None  # as the user gave it

    @property
    def code(self) -> str:
        return "9" if self.style == "koha" else "0"

    def of(self, entry: AuthorityEntry) -> str:
        """Return the identifier to write, or "" if the record has none that tells it from all others."""
        if self.style in (None, "uri") and not self._is_made_up(entry):
            return entry.iri if entry.has_unique_iri else ""
        if self.style == "uri" or not entry.has_unique_number:
            return ""
        return entry.number.rpartition(")")[2] if self.style == "koha" else entry.number

    def is_there(self, decision: Decision) -> bool:
        """Tell whether the field has its identifier already, in the form that was asked for."""
        if self.style is None:
            return bool(decision.cited_as)
        wanted = self.of(decision.entry) if decision.entry else ""
        return any(_form_of(text) == _form_of(wanted) for text in decision.cited_as)

    def _is_made_up(self, entry: AuthorityEntry) -> bool:
        return entry.iri.startswith(DEFAULT_NAMESPACE) and self.namespace != DEFAULT_NAMESPACE

    def check(self, entries: Iterable[AuthorityEntry]) -> None:
        """Refuse authority data that cannot give this form. An identifier must mean something outside this run."""
        for entry in entries:
            if self.style == "koha" and not (entry.record and entry.number):
                raise FrsadError(
                    f"$9 is the 001 of one of Koha's own records, and {entry.iri} has none\n"
                    "hint: load the vocabulary into Koha, export its authority records, and link to those"
                )
            if self.style == "number" and not entry.number:
                raise FrsadError(f"{entry.iri} has no control number\nhint: write its URI, with --identifier uri")
            if entry.iri.startswith(relative_iris.SCHEME):
                raise FrsadError(
                    f"the authority data has relative IRIs, such as <{relative_iris.as_written(entry.iri)}>, "
                    "which have no place in a catalogue\nhint: say where it is published, with --base"
                )
            if self._is_made_up(entry) and (self.style == "uri" or not entry.number):
                raise FrsadError(
                    f"the authority data has no IRIs of its own, and {entry.iri} has no place in a catalogue\n"
                    "hint: say where its terms belong, with --namespace"
                )


def _form_of(identifier: str) -> str:
    if identifier.startswith(("http", "urn:", "(uri)")):
        return "URI"
    return "number with agency" if identifier.startswith("(") else "bare number"
