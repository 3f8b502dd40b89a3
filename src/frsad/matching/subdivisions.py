"""Checks subdivisions against the records that establish them: 18X, and the 781 of a place."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from frsad.formats.marc.links import HeadingUse
from frsad.matching import comparing
from frsad.matching.files import AuthorityFiles
from frsad.model.entries.entry import AuthorityEntry, Spelling, Thesaurus
from frsad.model.headings import PLACE, SUBDIVISIONS, UNCODED_SUBDIVISION, Element, Heading


@dataclass(slots=True)
class Checked:
    elements: list[Element] = field(default_factory=list)  # the subdivisions as they should be
    entries: list[AuthorityEntry] = field(default_factory=list)  # the records that they have
    unknown: list[str] = field(default_factory=list)


class Subdivisions:
    def __init__(self, files: AuthorityFiles) -> None:
        self._files = files
        forms = [one for entry in files.samples for one in entry.headings if one.is_subdivision and one.heading.kind]
        self.are_given = bool(forms)
        # Periods and places are made up as they are needed, but topics and forms are listed.
        self._listing = [one.entry.thesaurus for one in forms if one.heading.kind in ("80", "85")]

    def keys_in(self, heading: Heading) -> Iterator[str]:
        """Yield the key of each run of subdivisions."""
        elements = heading.elements
        for first in range(heading.main_length, len(elements)):
            for end in range(first + 1, len(elements) + 1):
                yield Heading(elements[first:end]).key

    def check(self, heading: Heading, first: int, thesaurus: Thesaurus) -> Checked:
        """Check the subdivisions from the element ``first`` on, taking the longest known run each time."""
        self._files.expect(self.keys_in(heading))
        elements = heading.elements
        checked = Checked()
        while first < len(elements):
            end, form = self._longest_known(elements, first, thesaurus)
            run = Heading(elements[first:end])
            if form:
                checked.elements += _in_form(run, form.heading, is_last=end == len(elements))
                checked.entries.append(form.entry)
            else:
                checked.elements += run.elements
                if run.elements[0][0] in "vx" and any(map(thesaurus.is_same, self._listing)):
                    checked.unknown.append(run.unclosed().text)
            first = end
        return checked

    def code_of(self, text: str, thesaurus: Thesaurus) -> str | None:
        """Return the subfield code of a subdivision, if its records agree on one."""
        forms = self._forms(Heading(((UNCODED_SUBDIVISION, text),)), thesaurus)
        codes = {form.heading.elements[0][0] for form in forms}
        return codes.pop() if len(codes) == 1 else None

    def _longest_known(
        self, elements: tuple[Element, ...], first: int, thesaurus: Thesaurus
    ) -> tuple[int, Spelling | None]:
        """Return where the longest known run ends, and its authorized form."""
        code = elements[first][0]
        if code not in SUBDIVISIONS or (code == "z" and first and elements[first - 1][0] == "z"):
            return first + 1, None  # Athens after Ohio is not Athens
        for end in range(len(elements), first, -1):
            run = Heading(elements[first:end])
            forms = self._forms(run, thesaurus)
            with_same_code = [form for form in forms if form.heading.elements[0][0] == code]
            forms = with_same_code or [form for form in forms if "z" not in (code, form.heading.elements[0][0])]
            is_before_place = code == "z" and end < len(elements) and elements[end][0] == "z"
            if len({form.heading for form in forms}) == 1 and not (
                is_before_place and len(forms[0].heading.elements) > 1
            ):
                return end, forms[0]
        return first + 1, None

    def _forms(self, run: Heading, thesaurus: Thesaurus) -> list[Spelling]:
        """Return the subdivisions that a run is, or else those that it is a variant of."""
        names = [
            one
            for one in self._files.spellings(run.key)
            if (one.is_subdivision or one.heading.kind == PLACE)
            and one.use is not HeadingUse.RETIRED
            and one.entry.thesaurus.is_same(thesaurus)
            and len(one.heading.elements) == len(run.elements)
            and comparing.is_same(run, one)
        ]
        names = [one for one in names if one.use is HeadingUse.ESTABLISHED] or names
        forms = [[one for one in name.entry.headings if one.is_subdivision and one.heading.is_coded] for name in names]
        # A place that has no 781 may well be meant as it stands.
        if not all(forms) and not any(one.is_subdivision for one in names):
            return []
        return [form for some in forms for form in some]


def _in_form(run: Heading, form: Heading, is_last: bool) -> tuple[Element, ...]:
    """Return the run as its record has it. A form, such as Periodicals, is rightly a topic when more follows it."""
    if not is_last and run.elements[-1][0] == "x" and form.elements[-1][0] == "v":
        form = Heading((*form.elements[:-1], ("x", form.elements[-1][1])))
    return run.elements if run.is_written_like(form) else form.elements
