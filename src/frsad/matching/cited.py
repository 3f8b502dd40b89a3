"""Checks a decision against the identifiers that a field has already."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from frsad.formats.marc import schemes
from frsad.matching.choosing import Chooser
from frsad.matching.questions import Decision, Sought, listed
from frsad.model.entries.entry import AuthorityEntry
from frsad.rdf.terms import split_iri


@dataclass(frozen=True, slots=True)
class IdentifierCheck:
    chooser: Chooser
    passed: Sequence[AuthorityEntry]  # every record that the heading has led through
    part_keys: Collection[str]  # of the corrected heading's starts and subdivisions
    is_ruled: bool  # the library has decided on the heading

    def applied_to(self, decision: Decision, sought: Sought) -> Decision:
        """Sort the identifiers into those that are right and those that go. One that contradicts needs a person."""
        cited_as = []
        stale = []
        is_acted_on = decision.heading is not None or decision.is_whole
        for text, other in self.chooser.cited.items():
            stands_for_whole = text in sought.cited
            if other is not None and other is decision.entry:
                is_cancelled = not other.is_known_by(schemes.identifier(text))
                if is_cancelled and decision.is_whole:
                    stale.append(text)
                elif stands_for_whole:
                    cited_as.append(text)
            elif not self._is_of_this_thesaurus(text, other):
                continue
            elif other and self._is_for_a_part(other):
                if decision.is_whole and stands_for_whole:
                    stale.append(text)
            elif self.is_ruled or (other and self._has_led_to(other, decision.entry)):
                if is_acted_on:
                    stale.append(text)
            elif stands_for_whole and (other or decision.is_whole):
                candidates = listed([decision.entry if decision.is_whole else None, other])
                return Decision(outcome="ambiguous", candidates=candidates, note=f"it is linked to {text} already")
        return replace(decision, cited_as=cited_as, stale=stale)

    def _is_of_this_thesaurus(self, text: str, other: AuthorityEntry | None) -> bool:
        if other:
            is_overruled = self.is_ruled and self.chooser.governs(other)
            return is_overruled or any(entry.thesaurus.is_same(other.thesaurus) for entry in self.passed)
        namespace = split_iri(schemes.identifier(text)[1:-1])[0]
        agency = text.partition(")")[0] + ")"
        return any(
            namespace == split_iri(entry.node[1:-1])[0] or (text.startswith("(") and entry.number.startswith(agency))
            for entry in self.passed
        )

    def _is_for_a_part(self, entry: AuthorityEntry) -> bool:
        return not entry.is_retired and any(one.heading.key in self.part_keys for one in entry.headings)

    def _has_led_to(self, old: AuthorityEntry, new: AuthorityEntry | None) -> bool:
        return old in self.passed or self.chooser.heirs(old) == [new]
