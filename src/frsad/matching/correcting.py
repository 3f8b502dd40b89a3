"""Takes one heading to its authorized form: the longest known start is corrected, and the rest is kept."""

from collections.abc import Sequence

from frsad.formats.marc import naco
from frsad.formats.marc.links import HeadingUse
from frsad.formats.marc.successors import Successor
from frsad.matching import codes, comparing
from frsad.matching.choosing import Chooser, EntryChoice
from frsad.matching.cited import IdentifierCheck
from frsad.matching.files import AuthorityFiles
from frsad.matching.policy import Policy, Ruling
from frsad.matching.questions import NOT_GIVEN, Candidate, Decision, OutcomeName, Sought, listed
from frsad.matching.subdivisions import Subdivisions
from frsad.model.entries.entry import AuthorityEntry, Spelling, Usage
from frsad.model.headings import BODY, NAME_KINDS, PLACE, SUBDIVISIONS, TITLE, UNCODED_SUBDIVISION, Heading, plain

NO_CODES = "the authority data gives no subfield codes for its authorized form"
_DECIDED = "you have decided so"
_MOST_STEPS = 10


class _InDoubtError(Exception):
    """A start of the heading needs a person."""

    def __init__(self, note: str, candidates: Sequence[Candidate], length: int, authorized: str = "") -> None:
        self.note = note
        self.candidates = candidates
        self.length = length
        self.authorized = authorized


class Correction:
    def __init__(
        self, sought: Sought, files: AuthorityFiles, chooser: Chooser, subdivisions: Subdivisions, policy: Policy
    ) -> None:
        self._sought = sought
        self._files = files
        self._chooser = chooser
        self._subdivisions = subdivisions
        self._policy = policy
        self._heading = sought.heading  # as it is by now
        self._known = 0  # how many of its elements are settled
        self._authorized: Spelling | None = None  # the name that those elements are
        self._ruling: Ruling | None = None
        self._passed: list[AuthorityEntry] = []  # every record that it has led through
        self._gone: EntryChoice | None = None  # its longest start whose record is deleted without a successor
        self._reason = ""
        self._notes: list[str] = []

    def decide(self) -> Decision:
        try:
            for _ in range(_MOST_STEPS):
                before = self._heading
                self._apply_policy()
                if self._ruling and self._ruling.keeps:
                    return Decision(outcome="kept", note=_DECIDED)
                self._settle_longest_start()
                if self._heading == before:
                    self._check_subdivisions()
                if self._heading == before:
                    break
        except _InDoubtError as doubt:
            part = self._part(doubt.length)
            if self._heading == self._sought.heading:
                return Decision(
                    outcome="ambiguous",
                    authorized=doubt.authorized,
                    candidates=doubt.candidates,
                    part=part,
                    note=doubt.note,
                )
            self._notes.append(f"once corrected, it needs a decision: {doubt.note}")
        return self._conclude() if self._known else self._unmatched()

    def _part(self, length: int) -> str:
        return self._heading.start(length).unclosed().text if length < len(self._heading.elements) else ""

    def _apply_policy(self) -> None:
        found = None if self._ruling else self._policy.ruling_for(self._heading, self._sought)
        if not found:
            return
        self._ruling, length = found
        if self._ruling.replacement:
            self._use_text(self._ruling.replacement, length, _DECIDED, is_given=True)
        elif self._ruling.identifier:
            entry = self._files.identified(self._ruling.identifier)
            heirs = self._chooser.heirs(entry) if entry else []
            heir = heirs[0] if len(heirs) == 1 else None
            language = self._sought.language or self._sought.record_language or "en"
            authorized = self._chooser.heading_of(heir, language) if isinstance(heir, AuthorityEntry) else None
            if authorized is None:
                raise _InDoubtError("the record that you chose has no single heading now", listed(heirs), length)
            self._use(authorized, length, _DECIDED)

    def _settle_longest_start(self) -> None:
        for length in self._heading.start_lengths():
            if length <= self._known:
                return
            choice = self._chooser.choose(self._heading, length)
            if choice is None or (self._ruling and not self._agrees_with_ruling(choice)):
                continue
            self._passed += choice.replaces
            if choice.is_gone:  # a heading may outlive its record, as long as its main heading has one
                self._gone = self._gone or choice
                continue
            if choice.authorized:
                self._use(choice.authorized, length, choice.reason)
            elif choice.successor:
                self._use_successor(choice.successor, length, choice.reason)
            else:
                raise _InDoubtError(choice.doubt, choice.candidates, length)
            return

    def _agrees_with_ruling(self, choice: EntryChoice) -> bool:
        """Tell whether a longer heading still begins with what the library has decided on."""
        decided = self._heading.start(self._known).key
        return choice.authorized is not None and choice.authorized.heading.key.startswith(decided + " ")

    def _use(self, authorized: Spelling, length: int, reason: str) -> None:
        """Put an authorized form in the place of the heading's start."""
        old = self._heading.start(length)
        new = authorized.heading
        if not new.kind and authorized.kinds and old.kind not in authorized.kinds:
            new = new._replace(kind=authorized.kinds[0])
        if new.kind == PLACE and old.kind == BODY and self._stays_a_body(length):
            new = new._replace(kind=BODY, indicator="1")
        in_place = self._for_the_field(new, old, authorized.entry)
        if in_place is None:
            raise _InDoubtError(NO_CODES, [authorized.entry], length, new.text)
        if not self._goes_with_rest(in_place, length):
            raise _InDoubtError("the rest does not fit its authorized form", [authorized.entry], length, new.text)
        self._replace(in_place, length, reason)
        self._authorized = authorized
        self._passed.append(authorized.entry)

    def _stays_a_body(self, length: int) -> bool:
        """Tell whether a place is used here as its government."""
        return self._sought.usage is not Usage.SUBJECT or length < self._heading.main_length

    def _for_the_field(self, new: Heading, old: Heading, entry: AuthorityEntry | None) -> Heading | None:
        """Return the new start as it is to be written, which is the old one if that is right already."""
        if old.kind == TITLE and old.without_article().key == new.key != old.key:  # its article may stay
            return old
        if self._sought.usage is None:
            return old if plain(old.text) == plain(new.text) else new
        coded = codes.with_codes(new, old, self._codes_of_subdivisions(new, entry))
        if coded is None:
            return old if new.key == old.key else None
        if len(old.elements) < len(self._heading.elements) and (old.elements[-1][0], coded.elements[-1][0]) == (
            "x",
            "v",
        ):
            # A form, such as Periodicals, is rightly a topic when more follows it.
            coded = coded._replace(elements=(*coded.elements[:-1], ("x", coded.elements[-1][1])))
        if coded.indicator not in "0123456789" and coded.kind == old.kind:
            coded = coded._replace(indicator=old.indicator)
        has_indicator = old.kind in (*NAME_KINDS, TITLE)
        is_right = coded.kind == old.kind and (coded.indicator == old.indicator or not has_indicator)
        return old if is_right and coded.is_written_like(old) and not self._has_stray_stop(old, coded) else coded

    def _has_stray_stop(self, old: Heading, new: Heading) -> bool:
        """Tell whether a full stop stands before a subdivision, where the authorized form has none."""
        following = self._heading.elements[1:]
        return any(
            code in SUBDIVISIONS and own.endswith(".") and not theirs.endswith(".")
            for (_, own), (_, theirs), (code, _) in zip(old.elements, new.elements, following, strict=False)
        )

    def _codes_of_subdivisions(self, heading: Heading, entry: AuthorityEntry | None) -> dict[str, str]:
        if entry is None or not self._subdivisions.are_given:
            return {}
        texts = [text for code, text in heading.elements if code == UNCODED_SUBDIVISION]
        found = {naco.normalised(text): self._subdivisions.code_of(text, entry.thesaurus) for text in texts}
        return {key: code for key, code in found.items() if code}

    def _goes_with_rest(self, new: Heading, length: int) -> bool:
        """Tell whether the rest means the same after the new start. $b is a person's number, but a body's unit."""
        old = self._heading.start(length)
        rest = self._heading.elements[length:]
        if not rest or rest[0][0] in SUBDIVISIONS:
            return True
        if new.main_length < len(new.elements) or new.has_title != old.has_title:
            return False
        return new.kind == old.kind or old.has_title or (rest[0][0] == "t" and new.kind in NAME_KINDS)

    def _replace(self, new: Heading, length: int, reason: str) -> None:
        if new != self._heading.start(length):
            self._heading = self._heading.with_start(new, length)
            self._reason = self._reason or reason
        self._known = len(new.elements)

    def _use_successor(self, successor: Successor, length: int, reason: str) -> None:
        """Use a successor that has no record here. Only the record of its main heading tells what kind it is."""
        if successor.heading and self._use_text(Heading.from_text(successor.heading), length, reason, is_given=False):
            return
        name = successor.heading or self._heading.start(length).unclosed().text
        number = f" {successor.identifier}" if successor.identifier else ""
        note = f"it has been replaced by “{name}”{number}, which has no record in the authority files"
        raise _InDoubtError(note, [successor], length, name)

    def _use_text(self, new: Heading, length: int, reason: str, *, is_given: bool) -> bool:
        """Put a heading that came as text in the place of the start, and tell whether that could be done."""
        old = self._heading.start(length)
        known = self._established_start(new)
        if not known:
            new = new._replace(kind=new.kind or old.kind)
        if known:
            authorized, known_length = known
            if known_length == len(new.elements):
                self._use(authorized, length, reason)
                return True
            new = new.with_start(authorized.heading, known_length)
        elif not is_given:
            return False
        in_place = self._for_the_field(new, old, known[0].entry if known else None)
        if in_place is None or not self._goes_with_rest(in_place, length):
            if is_given:
                note = "your decision needs its subfield codes, as in $aCats$xBehavior"
                raise _InDoubtError(note, [], length, new.text)
            return False
        self._replace(in_place, length, reason)
        self._authorized = known[0] if known else None
        self._passed += [known[0].entry] if known else []
        return True

    def _established_start(self, heading: Heading) -> tuple[Spelling, int] | None:
        """Find the longest start of a heading that is one record's authorized form, of whatever kind."""
        for length in heading.start_lengths():
            start = heading.start(length)
            found = [
                one
                for one in self._files.spellings(start.key)
                if one.use is HeadingUse.ESTABLISHED
                and not one.is_subdivision
                and (not start.kind or not one.kinds or start.kind in one.kinds)
                and self._may_serve(one.entry)
                and comparing.is_same(start, one)
            ]
            found = [one for one in found if self._heading.kind in one.kinds] or found
            if len({one.entry for one in found}) == 1:
                return found[0], length
        return None

    def _may_serve(self, entry: AuthorityEntry) -> bool:
        if self._ruling and self._ruling.new_thesaurus:
            return self._ruling.new_thesaurus in entry.thesaurus.codes
        return self._chooser.governs(entry)

    def _check_subdivisions(self) -> None:
        first = max(self._known, self._heading.main_length)
        if not (self._authorized and self._subdivisions.are_given) or first == len(self._heading.elements):
            return
        checked = self._subdivisions.check(self._heading, first, self._authorized.entry.thesaurus)
        elements = (*self._heading.elements[:first], *checked.elements)
        if self._sought.usage is None and plain(Heading(elements).text) == plain(Heading(self._heading.elements).text):
            elements = self._heading.elements
        if elements != self._heading.elements:
            self._heading = self._heading._replace(elements=elements)
            self._reason = self._reason or "a subdivision is not in its authorized form"
        else:
            self._notes += [f"“{text}” is not an established subdivision" for text in checked.unknown]

    def _conclude(self) -> Decision:
        entry = self._authorized.entry if self._authorized else None
        authorized = self._authorized.heading if self._authorized else None
        is_whole = authorized is not None and authorized.key in (self._heading.key, self._heading.without_article().key)
        has_changed = self._heading != self._sought.heading
        outcome: OutcomeName = "partial" if entry else "kept"
        if has_changed:
            outcome = "updated"
        elif is_whole:
            outcome = "linked"
        if self._gone and not is_whole:
            self._notes.append("the record for the whole heading has been deleted")
        decision = Decision(
            outcome=outcome,
            heading=self._heading if has_changed else None,
            entry=entry,
            authorized=authorized.text if authorized else "",
            is_whole=is_whole,
            reason=self._reason,
            note="; ".join(self._notes) or (_DECIDED if self._ruling else ""),
            thesaurus=self._new_thesaurus(entry),
        )
        if not self._chooser.cited:
            return decision
        parts = {self._heading.start(length).key for length in self._heading.start_lengths()[1:]}
        parts.update(self._subdivisions.keys_in(self._heading))
        check = IdentifierCheck(self._chooser, self._passed, parts, is_ruled=self._ruling is not None)
        return check.applied_to(decision, self._sought)

    def _new_thesaurus(self, entry: AuthorityEntry | None) -> str | None:
        """Return the code that the field must name from now on, if the library has chosen another thesaurus's term."""
        if self._ruling and self._ruling.new_thesaurus:
            return self._ruling.new_thesaurus
        if entry and self._ruling and self._sought.usage is Usage.SUBJECT and not self._chooser.governs(entry):
            return next(iter(entry.thesaurus.codes), "")
        return None

    def _unmatched(self) -> Decision:
        """List what a person might have meant: the whole heading if possible, and else its main heading."""
        if self._gone:
            return Decision(outcome="unmatched", candidates=self._gone.candidates, note=self._gone.doubt)
        heading = self._heading
        whole = len(heading.elements)
        same_words = list(filter(self._chooser.is_wanted, self._files.spellings(heading.key)))
        cited = [entry for entry in self._chooser.cited.values() if entry and self._chooser.governs(entry)]
        found = [*cited, *(one.entry for one in same_words)]
        if self._sought.thesaurus and self._sought.thesaurus not in self._files.codes:
            return Decision(outcome="unmatched", candidates=listed(found), note=NOT_GIVEN)
        main = heading.main_length or 1
        main_stem = comparing.unqualified(heading.text)
        self._files.expect([main_stem])
        self._files.expect_near([heading.key, heading.start(main).key, main_stem])
        reordered = self._chooser.reordered(heading, whole)
        found += [*reordered, *self._chooser.namesakes(heading, whole)]
        if not found:
            found = [*self._chooser.reordered(heading, main), *self._chooser.namesakes(heading, main)]
            return Decision(outcome="unmatched", candidates=listed(found), part=self._part(main))
        note = ""
        if cited:
            note = "its identifier is that of another heading"
        elif same_words and not any(self._chooser.accepts(one, heading, whole) for one in same_words):
            note = "it is a heading of another kind, language or thesaurus"
        elif reordered:
            note = "a heading has its words in another order"
        return Decision(outcome="unmatched", candidates=listed(found), note=note)
