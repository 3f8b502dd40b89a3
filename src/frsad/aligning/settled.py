"""What needs no proposal: the mappings that exist, and the decisions of a person."""

from collections.abc import Sequence
from typing import NamedTuple

from frsad.aligning.by_codes import address
from frsad.aligning.decisions import PairDecision
from frsad.aligning.terms import MatchKind, Pair, StatedLink, TermSet
from frsad.messages import counted
from frsad.runtime.monitor import Monitor

DECIDED = "decided in review"


class _ToWrite(NamedTuple):
    match: MatchKind
    reason: str
    justification: str


class Settled:
    """A decision outweighs a mapping that exists, and both outweigh any evidence."""

    def __init__(
        self,
        source: TermSet,
        target: TermSet,
        links: Sequence[StatedLink],
        decisions: Sequence[PairDecision],
        monitor: Monitor,
    ) -> None:
        self.links = [*source.links, *target.links, *links]
        self.mappings: dict[Pair, MatchKind] = {}
        self.to_write: dict[Pair, _ToWrite] = {}  # those of the mappings that no input states
        self.reviewed: set[str] = set()  # the source's terms that a person has mapped, in whatever way
        self.closed = source.names.keys() & target.names.keys()  # the source's terms that need no further equivalent
        self._source = source
        self._target = target
        self._monitor = monitor
        self._rejected: set[Pair] = set()
        self._outdated: list[tuple[Pair, MatchKind]] = []
        self._addresses: dict[str, str] | None = None
        for link in self.links:
            self._add_link(link)
        for decision in decisions:
            self._add_decision(decision)
        self._hand_on_outdated()
        self.closed.update(iri for (iri, _), match in self.mappings.items() if match.is_equivalence)

    def is_open(self, pair: Pair) -> bool:
        """Tell whether a pair may be proposed."""
        is_known = pair in self.mappings or pair in self._rejected
        return not is_known and pair[0] not in self.closed and pair[1] not in self._source.names

    def _own_spelling(self, iri: str) -> str:
        """Return an IRI as its vocabulary has it. A link to it may differ, as with http for https."""
        if iri in self._source or iri in self._target:
            return iri
        if self._addresses is None:
            iris = (one for terms in (self._source, self._target) for one in (*terms.names, *terms.successors))
            self._addresses = {one.partition("://")[2].rstrip("/"): one for one in iris if "://" in one}
        return self._addresses.get(address(iri).partition("://")[2], iri)

    def _oriented(self, link: StatedLink) -> tuple[Pair, MatchKind | None] | None:
        """Read a link from the source to the target, if it joins the two."""
        subject = self._own_spelling(link.subject)
        other = self._own_spelling(link.object)
        if subject in self._source and other in self._target:
            return (subject, other), link.match
        if other in self._source and subject in self._target:
            return (other, subject), link.match.inverse if link.match else None
        return None

    def _is_current(self, pair: Pair) -> bool:
        return pair[0] in self._source.names and pair[1] in self._target.names

    def _add_link(self, link: StatedLink) -> None:
        oriented = self._oriented(link)
        if oriented is None:
            return
        pair, match = oriented
        if match is None:
            self._rejected.add(pair)
        elif not self._is_current(pair):
            self._outdated.append((pair, match))
        elif match is MatchKind.EXACT or pair not in self.mappings:
            self.mappings[pair] = match

    def _add_decision(self, decision: PairDecision) -> None:
        row, link = decision
        if not link.object:  # "no" in the row of a term without candidates
            self.closed.add(self._own_spelling(link.subject))
            return
        oriented = self._oriented(link)
        if oriented is None and link.match:
            is_source_known = self._own_spelling(link.subject) in self._source
            iri, terms = (link.object, self._target) if is_source_known else (link.subject, self._source)
            raise row.error(f"{iri} is not a term of {terms.file}", "correct the IRI, or empty this cell")
        if oriented is None:
            return
        pair, match = oriented
        stated = self.mappings.get(pair)
        if stated and stated is not match and pair not in self.to_write:
            self._monitor.warn(f"{row.file}: {row.place}: the input has these two as {stated.curie}; remove it there")
        if match is None:
            self._rejected.add(pair)
            self.mappings.pop(pair, None)
        elif self._is_current(pair):
            self.mappings[pair] = match
            self.to_write[pair] = _ToWrite(match, DECIDED, "ManualMappingCuration")
            self.reviewed.add(pair[0])
        else:
            self._outdated.append((pair, match))

    def _hand_on_outdated(self) -> None:
        """Move each mapping of a deprecated term to its one successor, which may be wider and so is not exact."""
        lost = set()
        mapped = {iri for (iri, _), match in self.mappings.items() if match.is_equivalence}
        for old, match in self._outdated:
            sources = self._source.in_use(old[0])
            targets = self._target.in_use(old[1])
            if old in self._rejected:
                continue
            if len(sources) != 1 or len(targets) != 1:
                lost.add(old)
                continue
            pair = sources[0], targets[0]
            if pair not in self.mappings and pair not in self._rejected and pair[0] not in mapped:
                self.mappings[pair] = MatchKind.CLOSE if match is MatchKind.EXACT else match
                retired = " and ".join(iri for iri in old if iri not in pair)
                reason = f"takes over the mapping of {retired}, which is deprecated"
                self.to_write[pair] = _ToWrite(self.mappings[pair], reason, "MappingChaining")
        if lost:
            first = " to ".join(min(lost))
            self._monitor.warn(
                f"a deprecated term with no single successor is in {counted(len(lost), 'mapping')}, such as {first}"
            )
