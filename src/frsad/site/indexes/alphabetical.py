"""The A–Z index of each language."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby
from operator import itemgetter

from frsad.model.answers.roles import Role
from frsad.model.names import choose
from frsad.rdf.terms import Term
from frsad.site import collation
from frsad.site.collation import DIGITS
from frsad.site.languages import direction
from frsad.site.pages.listings import page_path, paged
from frsad.site.pages.models import Choice, Entry, Label, Link, ListPage, Text
from frsad.site.vocabulary import Vocabulary

# A script with more initials than this is filed in ranges.
_LETTERS = 80

_Name = tuple[str, str, Role, Term]


def first_pages(vocabulary: Vocabulary) -> dict[str, str]:
    languages = sorted({tag.partition("-")[0] for tag in vocabulary.languages})
    return {language: page_path(f"a-z/{language}/index", 0) for language in languages}


class Indexes:
    def __init__(self, vocabulary: Vocabulary, names: dict[Term, list[tuple[str, str, Role]]]) -> None:
        """A name without a language is filed in the site's own."""
        self._vocabulary = vocabulary
        self._link = lru_cache(1 << 15)(self._make_link)
        self.first_pages = first_pages(vocabulary)
        self._names: dict[str, list[_Name]] = {language: [] for language in self.first_pages}
        own = self._names[vocabulary.language.partition("-")[0]]
        self._headings: dict[Term, dict[str, str]] = {}
        for node, found in names.items():
            self._headings[node] = {tag: text for text, tag, role in found if role is Role.PREFERRED}
            for text, tag, role in found:
                if role not in (Role.HIDDEN, Role.IDENTIFIER):
                    self._names.get(tag.partition("-")[0], own).append((text, tag, role, node))

    def pages(self) -> Iterator[ListPage]:
        for language, names in sorted(self._names.items()):
            letters = self._filed(language, names) or [(DIGITS, [])]
            stems = [f"a-z/{language}/{f'{number + 1}' if number else 'index'}" for number in range(len(letters))]
            languages = [Choice(tag, href, tag == language, tag) for tag, href in self.first_pages.items()]
            for stem, (letter, filed) in zip(stems, letters, strict=True):
                choices = [
                    Choice(name, page_path(s, 0), s == stem) for s, (name, _) in zip(stems, letters, strict=True)
                ]
                for page in paged(stem, f"A–Z: {letter}", [self._entry(name, language) for name in filed]):
                    page.heading = self._vocabulary.words.heading("A–Z").label
                    page.languages, page.letters = languages if len(languages) > 1 else (), choices
                    page.direction = direction(language)
                    yield page

    @staticmethod
    def _filed(language: str, names: list[_Name]) -> list[tuple[str, list[_Name]]]:
        texts = [name[0] for name in names]
        keys = collation.sort_keys(texts, language)
        ordered = sorted(zip(keys, collation.letters(texts, keys, language), names, strict=True))
        letters = [(letter, [name for _, _, name in run]) for letter, run in groupby(ordered, itemgetter(1))]
        if len(letters) <= _LETTERS:
            return letters
        size = -(-len(letters) // (_LETTERS // 2))
        ranges = (letters[start : start + size] for start in range(0, len(letters), size))
        return [(f"{run[0][0]}–{run[-1][0]}", [name for _, filed in run for name in filed]) for run in ranges]

    def _entry(self, name: _Name, language: str) -> Entry:
        """One line of the index. An index is in one language, so its labels do not follow the language switch."""
        text, tag, role, node = name
        if role is Role.PREFERRED:
            return Entry(self._link(node, tag, text))
        chosen = choose(self._headings[node], tag or language)
        return Entry(self._link(node, chosen, self._headings[node][chosen]), Text(text, tag))

    def _make_link(self, node: Term, tag: str, text: str) -> Link:
        return self._vocabulary.link(node).called(Label(text, tag))
