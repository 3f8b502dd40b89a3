"""Chooses the entry that a heading, or the start of one, stands for."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from frsad.formats.marc import schemes
from frsad.formats.marc.links import HeadingUse
from frsad.formats.marc.successors import Successor
from frsad.matching import comparing
from frsad.matching.files import AuthorityFiles
from frsad.matching.questions import Candidate, Sought, listed
from frsad.matching.word_orders import other_orders
from frsad.model.entries.entry import AuthorityEntry, Spelling, Usage, is_in_language, is_same_language
from frsad.model.headings import BODY, MEETING, PERSON, PLACE, SUBDIVISIONS, TITLE, Heading

_NAME_FILES = (schemes.NAMES, schemes.GND)
_SUBJECTS_ONLY = {"fast", "lcshac", "lcgft", "mesh"}


@dataclass(frozen=True, slots=True, kw_only=True)
class EntryChoice:
    """It has an ``authorized`` form, or a ``successor`` without a record, or else a ``doubt``."""

    authorized: Spelling | None = None
    successor: Successor | None = None
    replaces: Sequence[AuthorityEntry] = ()  # the deleted records that have led here
    reason: str = ""  # why the heading differs from the authorized form
    doubt: str = ""
    candidates: Sequence[Candidate] = ()
    is_gone: bool = False  # it is deleted, and has no successor


class Chooser:
    """Works for one sought heading, which may be corrected step by step."""

    def __init__(self, files: AuthorityFiles, sought: Sought, is_wanted: Callable[[Spelling], bool] | None) -> None:
        self._files = files
        self._sought = sought
        self.is_wanted = is_wanted or (lambda _: True)
        texts = (*sought.cited, *sought.cited_by_parts)
        self.cited = {text: files.identified(text) for text in texts}
        self._cited_entries = [entry for entry in self.cited.values() if entry]
        self._cited_name_files = {known[0] for known in map(schemes.known, texts) if known and known[0] in _NAME_FILES}

    def governs(self, entry: AuthorityEntry) -> bool:
        """Tell whether the entry is of a file that has a say over this field."""
        sought = self._sought
        if sought.usage is None:
            return True
        if sought.thesaurus not in ("", "local"):
            return sought.thesaurus in entry.thesaurus.codes
        if sought.usage is Usage.SUBJECT or sought.thesaurus:
            return not entry.thesaurus.is_public
        if self._files.has_name_file:
            return entry.governs_names
        known = schemes.known(entry.iri)
        scheme = known[0] if known else None
        if scheme is schemes.LCSH or not _SUBJECTS_ONLY.isdisjoint(entry.thesaurus.codes):
            return False
        if self._cited_name_files and scheme not in self._cited_name_files and entry not in self._cited_entries:
            return False  # the name is under another file's control
        return bool(entry.kinds) or scheme is schemes.NAMES or any(one.heading.kind for one in entry.headings)

    def accepts(self, spelling: Spelling, heading: Heading, length: int) -> bool:
        """Tell whether a name is of the right file, kind and language for this start of the heading."""
        if not self.is_wanted(spelling):
            return False
        if spelling.is_subdivision and self._sought.usage is not None:
            return False
        kinds = [heading.kind, *self._sought.other_kinds]
        is_subject_of_its_own = self._sought.usage is Usage.SUBJECT and length >= heading.main_length
        if heading.kind == BODY and heading.indicator == "1" and length == 1 and not is_subject_of_its_own:
            kinds.append(PLACE)  # a jurisdiction
        if heading.kind and spelling.kinds and not any(kind in spelling.kinds for kind in kinds):
            return False
        return is_in_language(spelling.language, self._sought.language) and self.governs(spelling.entry)

    def names_like(self, heading: Heading, length: int) -> list[Spelling]:
        """Return the acceptable names that are the same as this start of the heading."""
        start = heading.start(length)
        for form in (start, start.without_article()) if start.kind == TITLE else (start,):
            spellings = self._files.spellings(form.key)
            found = [one for one in spellings if self.accepts(one, heading, length) and comparing.is_same(form, one)]
            if found:
                return [one for one in found if not one.is_subdivision] or found
        return []

    def choose(self, heading: Heading, length: int) -> EntryChoice | None:
        """Return ``None`` if no file knows this start of the heading."""
        start = heading.start(length)
        found = self.names_like(heading, length)
        cited = [one for one in found if one.entry in self._cited_entries]
        is_certain = cited or any(one.use is HeadingUse.ESTABLISHED for one in found)
        if not is_certain and (near := self._cited_and_near(heading, length)):
            return self._follow([near], [], reason="its identifier is that of this heading")
        if not found:
            return None
        found = cited or found
        # Only a name that stands on its own is subject to the limits of its use.
        rest = heading.elements[length:]
        usage = self._sought.usage if not rest or rest[0][0] in SUBDIVISIONS else None
        usable = [one for one in found if usage not in one.entry.barred_from]
        if not usable:
            return self._barred(found[0].entry, usage)
        in_language = [one for one in usable if is_in_language(one.language, self._sought.record_language)]
        best = _best(start, in_language or usable)
        # A variant that was once a heading leads where that heading does.
        is_variant = best[0].use is HeadingUse.VARIANT
        retired = [one.entry for one in usable if is_variant and one.use is HeadingUse.RETIRED and one.entry.successors]
        choice = self._follow(best, retired)
        if choice.authorized and not cited and (doubt := self._doubt_about(start, best[0], choice.authorized)):
            return EntryChoice(
                doubt=doubt, candidates=listed([choice.authorized.entry, *self.namesakes(heading, length)])
            )
        if choice.authorized and usage in choice.authorized.entry.barred_from:
            return self._barred(choice.authorized.entry, usage)
        return choice

    def _cited_and_near(self, heading: Heading, length: int) -> Spelling | None:
        """Find the heading of a record that the field cites, if the text could be an earlier form of it."""
        start = heading.start(length)
        for entry in self._cited_entries:
            heirs = [heir for heir in self.heirs(entry) if isinstance(heir, AuthorityEntry)]
            for spelling in (*entry.headings, *(one for heir in heirs for one in heir.headings)):
                if self.accepts(spelling, heading, length) and comparing.is_near(start, spelling.heading):
                    return spelling
        return None

    def _barred(self, entry: AuthorityEntry, usage: Usage | None) -> EntryChoice:
        later = [self._resolved(name, entry) for name in entry.later_names]
        return EntryChoice(
            doubt=f"its record says that it is not to be used as {usage}", candidates=listed(later or [entry])
        )

    def _follow(self, best: list[Spelling], retired: list[AuthorityEntry], reason: str = "") -> EntryChoice:
        """Go from the names that match to the one authorized form that they lead to."""
        entries = list(dict.fromkeys([*(one.entry for one in best), *retired]))
        heirs = list(dict.fromkeys(heir for entry in entries for heir in self.heirs(entry)))
        candidates = listed(heirs) or listed(entries)
        doubts = [one.doubt for one in (*entries, *candidates) if isinstance(one, AuthorityEntry) and one.doubt]
        if doubts:
            return EntryChoice(doubt=doubts[0], candidates=candidates)
        if len(heirs) > 1:
            is_split = best[0].use is HeadingUse.RETIRED
            return EntryChoice(
                doubt="it has been split" if is_split else "several have this name", candidates=candidates
            )
        heir = heirs[0]
        replaces = [entry for entry in entries if entry.is_retired]
        if heir is None:
            doubt = "it has been deleted, and no successor is known"
            return EntryChoice(doubt=doubt, candidates=candidates, replaces=replaces, is_gone=True)
        if best[0].use is HeadingUse.RETIRED:
            reason = "it has been replaced"
        elif best[0].use is HeadingUse.VARIANT:
            reason = "it is a variant"
        if isinstance(heir, Successor):
            return EntryChoice(successor=heir, replaces=replaces, reason=reason, candidates=candidates)
        authorized = best[0] if best[0].use is HeadingUse.ESTABLISHED else self.heading_of(heir, best[0].language)
        if authorized is None:
            return EntryChoice(doubt="it has no single authorized form in this language", candidates=candidates)
        return EntryChoice(authorized=authorized, replaces=replaces, reason=reason or "it is written otherwise")

    def heading_of(self, entry: AuthorityEntry, language: str) -> Spelling | None:
        """Return the entry's authorized form in this language, in the catalogue's, or in the only one that it has."""
        headings = [one for one in entry.headings if not one.is_subdivision] or entry.headings
        usual = self._sought.language or self._sought.record_language
        for found in (
            [one for one in headings if one.language == language],
            [one for one in headings if is_same_language(one.language, language)],
            [one for one in headings if usual and is_same_language(one.language, usual)],
            headings,
        ):
            if found:
                return found[0] if len({one.heading.text for one in found}) == 1 else None
        return None

    def heirs(self, entry: AuthorityEntry) -> list[Candidate | None]:
        """Return the entry itself, or what has taken its place. ``None`` stands for a line that ends nowhere."""
        if not entry.is_retired:
            return [entry]
        reached: list[Candidate | None] = [entry]
        for one in reached:
            if isinstance(one, AuthorityEntry) and one.is_retired:
                self._files.expect_identifiers([name.identifier for name in one.successors if name.identifier])
                following: list[Candidate | None] = [self._resolved(name, one) for name in one.successors]
                if not following or (one.doubt and len(following) == 1):  # only one side of a split is known
                    following.append(None)
                reached += [heir for heir in dict.fromkeys(following) if heir not in reached]
        return [one for one in reached if not (isinstance(one, AuthorityEntry) and one.is_retired)] or [None]

    def _resolved(self, name: Successor, source: AuthorityEntry) -> Candidate:
        """Find the record of a heading that another record names."""
        if name.identifier:
            found = self._files.identified(name.identifier)
            if found or schemes.identifier(name.identifier).startswith("<"):
                return found or name
        heading = Heading.from_text(name.heading)
        bearers = {
            one.entry
            for one in self._files.spellings(heading.key)
            if one in one.entry.headings
            and not one.is_subdivision
            and one.entry is not source
            and one.entry.thesaurus.is_same(source.thesaurus)
            and comparing.is_same(heading, one)
        }
        bearers = {entry for entry in bearers if not entry.is_retired} or bearers
        return bearers.pop() if len(bearers) == 1 else name

    def _doubt_about(self, start: Heading, matched: Spelling, authorized: Spelling) -> str:
        """Say why a match that nothing but its words supports is not sure enough to act on."""
        sought = self._sought
        entry = authorized.entry
        is_rewritten = matched is not authorized
        if not is_in_language(authorized.language, sought.record_language) and not entry.governs_names:
            is_translated = any(is_same_language(one.language, sought.record_language) for one in entry.headings)
            if is_translated and (is_rewritten or not sought.thesaurus):
                return "it matches only in another language than the record's; --language says which to use"
            if is_rewritten and sought.usage is not Usage.SUBJECT and not sought.thesaurus:
                return "the file is kept in another language than the record; --names says that it governs"
        if matched.use is not HeadingUse.VARIANT or start.main_length < len(start.elements):
            return ""
        kind = start.kind or next(iter(matched.kinds), "")
        text = start.unclosed().text
        if kind in (PERSON, BODY, MEETING, TITLE) and comparing.is_initialism(text):
            return "an initialism may stand for many"
        is_undated = kind == PERSON and start.indicator != "3" and not start.has_title and not re.search(r"\d", text)
        if is_undated and not self._is_respelt(start, authorized):
            return "a name without dates may be another person's"
        return ""

    def _is_respelt(self, name: Heading, authorized: Spelling) -> bool:
        """Tell whether an undated name is another spelling of an undated heading, and no one else has it with dates."""
        text = name.unclosed().text
        new = authorized.heading.text
        surname, _, forenames = text.partition(",")
        has_forename = re.search(r"[^\W\d]{2}", forenames)
        is_similar = comparing.resembles(text, new) or comparing.resembles(surname, new.partition(",")[0])
        is_turned = sorted(name.key.split()) == sorted(authorized.heading.key.split())
        if re.search(r"\d", new) or not (is_turned or (has_forename and is_similar)):
            return False
        return all(entry is authorized.entry for entry in self.namesakes(name, len(name.elements)))

    def namesakes(self, heading: Heading, length: int) -> list[AuthorityEntry]:
        """Return the entries whose names are one slip from this start, or differ in their dates or qualifier."""
        start = heading.start(length).unclosed()
        key = start.key
        stem = comparing.unqualified(start.text)
        self._files.expect([stem])
        self._files.expect_near([key, stem])
        slips = [other for other in self._files.near(key) if abs(len(other) - len(key)) < 2]
        found = [one for other in slips for one in self._files.spellings(other)]
        if length <= heading.main_length:
            longer = [one for other in (stem, *self._files.near(stem)) for one in self._files.spellings(other)]
            found += [
                one
                for one in longer
                if comparing.unqualified(one.heading.text) == stem
                and one.heading.main_length == len(one.heading.elements)
                and (start.has_title or not one.heading.has_title)
            ]
        return list(dict.fromkeys(one.entry for one in found if self.accepts(one, heading, length)))

    def reordered(self, heading: Heading, length: int) -> list[AuthorityEntry]:
        """Return the entries that have the words of this start in another order."""
        keys = other_orders(heading.start(length).key)
        self._files.expect(keys)
        found = [one for key in keys for one in self._files.spellings(key)]
        return list(dict.fromkeys(one.entry for one in found if self.accepts(one, heading, length)))


def _best(sought: Heading, found: list[Spelling]) -> list[Spelling]:
    """Keep the best names: a heading outranks a variant in its own vocabulary, and the very spelling any other."""
    if len(found) == 1:
        return found
    alike = [one for one in found if comparing.is_alike(sought, one.heading)]

    def is_outranked(one: Spelling) -> bool:
        return any(
            other.use < one.use and (other in alike or one not in alike or other.entry is one.entry)
            for other in found
            if other.entry is one.entry or _is_rival(one, other)
        )

    best = [one for one in found if not is_outranked(one)]
    if all(one.use == best[0].use and _is_rival(one, best[0]) for one in best):
        best = [one for one in best if one in alike] or best
        best = [one for one in best if one.heading.is_written_like(sought)] or best
    return sorted(best, key=lambda one: one.use)


def _is_rival(one: Spelling, other: Spelling) -> bool:
    languages = {one.language, other.language} - {"", "und"}
    return len(languages) < 2 and one.entry.thesaurus.is_same(other.entry.thesaurus)
