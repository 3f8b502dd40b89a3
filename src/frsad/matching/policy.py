"""A library's standing decisions about headings."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace

from frsad.formats.marc import naco
from frsad.matching.questions import Sought
from frsad.model.headings import Heading


@dataclass(frozen=True, slots=True, kw_only=True)
class Ruling:
    """One decision. It gives an ``identifier`` or a ``replacement``; with neither, the heading is kept as it is."""

    heading: Heading  # it holds for every heading that starts so
    part: Heading | None = None  # the start that is replaced, if that is less than the heading
    kind: str = ""  # "" for any
    thesaurus: str | None = None  # None for any
    identifier: str = ""
    replacement: Heading | None = None
    new_thesaurus: str = ""  # the code that the field is to name

    @property
    def keeps(self) -> bool:
        return not self.identifier and self.replacement is None

    @property
    def scope(self) -> tuple[object, ...]:
        return _parts(self.heading), self.kind, self.thesaurus


class Policy:
    def __init__(self, rulings: Iterable[Ruling] = ()) -> None:
        self.rulings = list(rulings)
        # The library's own term stays, even if the authority file has it as a variant.
        own_terms = [
            replace(ruling, heading=ruling.replacement, part=None, kind=ruling.replacement.kind or ruling.kind)
            for ruling in self.rulings
            if ruling.replacement
        ]
        self._by_heading: dict[tuple[str, ...], list[Ruling]] = defaultdict(list)
        most_specific_first = sorted(self.rulings, key=lambda ruling: (not ruling.kind, ruling.thesaurus is None))
        for ruling in (*most_specific_first, *own_terms):
            self._by_heading[_parts(ruling.heading)].append(ruling)

    def ruling_for(self, heading: Heading, sought: Sought) -> tuple[Ruling, int] | None:
        """Find the decision on the longest start of a heading, and the number of elements that it replaces."""
        if not self.rulings:
            return None
        lengths = heading.start_lengths()
        for length in lengths:
            for ruling in self._by_heading.get(_parts(heading.start(length)), ()):
                is_of_kind = not ruling.kind or not heading.kind or ruling.kind == heading.kind
                if is_of_kind and ruling.thesaurus in (None, sought.thesaurus):
                    part = ruling.part.key if ruling.part else None
                    return ruling, next((shorter for shorter in lengths if heading.start(shorter).key == part), length)
        return None


def _parts(heading: Heading) -> tuple[str, ...]:
    subdivisions = heading.elements[heading.main_length :]
    return heading.start(heading.main_length).key, *(naco.normalised(text) for _, text in subdivisions)
