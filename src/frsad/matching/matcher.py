"""Decides what headings stand for, or that it cannot be decided."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from typing import TypeVar

from frsad.formats.marc.links import HeadingUse
from frsad.matching.choosing import Chooser
from frsad.matching.correcting import Correction
from frsad.matching.files import AuthorityFiles, NotLoadedError
from frsad.matching.policy import Policy
from frsad.matching.questions import Decision, Sought
from frsad.matching.subdivisions import Subdivisions
from frsad.model.entries.entry import AuthorityEntry, Spelling
from frsad.model.headings import TITLE, Heading, plain
from frsad.runtime.monitor import SILENT, Monitor

Question = TypeVar("Question")
Answer = TypeVar("Answer")

_AT_ONCE = 20_000  # headings


class Matcher:
    def __init__(self, files: AuthorityFiles, policy: Policy | None = None) -> None:
        self.files = files
        self._policy = policy or Policy()
        self._subdivisions = Subdivisions(files)

    def decide_all(
        self,
        headings: Iterable[Sought],
        monitor: Monitor = SILENT,
        is_wanted: Callable[[Spelling], bool] | None = None,
    ) -> dict[Sought, Decision]:
        """Decide on many headings. ``is_wanted`` narrows the names that count."""

        def decide(sought: Sought) -> Decision:
            chooser = Chooser(self.files, sought, is_wanted)
            return Correction(sought, self.files, chooser, self._subdivisions, self._policy).decide()

        decisions: dict[Sought, Decision] = {}
        distinct = dict.fromkeys(headings)
        for batch in _batches(distinct):
            monitor.step(f"Matching headings ({len(decisions) / len(distinct):.0%})")
            self.files.free_memory()
            for sought in batch:
                self._expect(sought.heading)
                self.files.expect_identifiers((*sought.cited, *sought.cited_by_parts))
            decisions |= self._answer_all(batch, decide)
        return decisions

    def identify_all(self, identifiers: Iterable[str]) -> dict[str, AuthorityEntry | None]:
        return self._answer_all(list(identifiers), self.files.identified)

    def spelled_so(self, texts: Iterable[str]) -> set[str]:
        """Return the texts that are, to the letter, a name of some entry."""

        def is_name(text: str) -> bool:
            heading = Heading.from_text(text)
            names = self.files.spellings(heading.key)
            return any(plain(one.heading.text).casefold() == plain(heading.text).casefold() for one in names)

        return {text for text, is_known in self._answer_all(list(texts), is_name).items() if is_known}

    def entries_used(self, decisions: dict[Sought, Decision]) -> Iterator[AuthorityEntry]:
        """Yield the entries of the headings that are matched, with those of their starts and their subdivisions."""

        def used_by(sought: Sought) -> list[AuthorityEntry]:
            decision = decisions[sought]
            heading = decision.heading or sought.heading
            self._expect(heading)
            chooser = Chooser(self.files, sought, None)
            found = [decision.entry] if decision.entry else []
            for length in heading.start_lengths()[1:]:
                found += [one.entry for one in chooser.names_like(heading, length) if one.use is HeadingUse.ESTABLISHED]
            if found and self._subdivisions.are_given:
                found += self._subdivisions.check(heading, heading.main_length, found[0].thesaurus).entries
            return found

        for batch in _batches(sought for sought, decision in decisions.items() if decision.entry):
            for entries in self._answer_all(batch, used_by).values():
                yield from entries

    def _expect(self, heading: Heading) -> None:
        forms = (heading, heading.without_article()) if heading.kind == TITLE else (heading,)
        keys = [form.start(length).key for form in forms for length in heading.start_lengths()]
        if self._subdivisions.are_given:
            keys += self._subdivisions.keys_in(heading)
        self.files.expect(keys)

    def _answer_all(
        self, questions: Sequence[Question], answer: Callable[[Question], Answer]
    ) -> dict[Question, Answer]:
        """Try each question. Load together all that they turn out to need, and try again those that lacked it."""
        answers = {}
        while questions:
            self.files.load()
            waiting = []
            for question in questions:
                try:
                    answers[question] = answer(question)
                except NotLoadedError:
                    waiting.append(question)
            questions = waiting
        return answers


def _batches(headings: Iterable[Sought]) -> Iterator[list[Sought]]:
    remaining = iter(headings)
    while batch := list(islice(remaining, _AT_ONCE)):
        yield batch
