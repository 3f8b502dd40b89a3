"""Builds the A–Z index of each language."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import groupby
from math import ceil
from operator import itemgetter
from typing import NamedTuple

from frsad.messages import clip
from frsad.model.answers.roles import Role
from frsad.model.names import choose
from frsad.rdf.terms import Term
from frsad.site import collation
from frsad.site.languages import direction, primary
from frsad.site.pages.listings import PAGE_SIZE, page_path, paginate
from frsad.site.pages.models import Choice, Entry, Label, Link, ListPage, Text
from frsad.site.vocabulary import SearchNames, Vocabulary

# A script with more initials than this is filed in ranges.
_MAX_LETTERS = 80
_GUIDE_LENGTH = 20  # characters
_WORD_END = re.compile(r"\b(?=[\s,(]|--|—)")

_Name = tuple[str, str, Role, Term]  # text, language, role and term; a plain tuple, since there may be millions


class _Letter(NamedTuple):
    title: str
    names: list[_Name]


def first_pages(vocabulary: Vocabulary) -> dict[str, str]:
    """Map each language to the first page of its index."""
    languages = sorted(set(map(primary, vocabulary.languages)))
    return {language: page_path(_stem(language, 0)) for language in languages}


def _stem(language: str, letter_number: int) -> str:
    if letter_number == 0:
        return f"a-z/{language}/index"
    return f"a-z/{language}/{letter_number + 1}"


class AlphabeticalIndex:
    """Files each name under its language, and a name without one under the site's own."""

    def __init__(self, vocabulary: Vocabulary, names: SearchNames) -> None:
        self._vocabulary = vocabulary
        self._link = lru_cache(1 << 15)(self._make_link)
        self._first_pages = first_pages(vocabulary)
        self._names: dict[str, list[_Name]] = {language: [] for language in self._first_pages}
        self._headings: dict[Term, dict[str, str]] = {}
        own = self._names[primary(vocabulary.language)]
        for node, node_names in names.items():
            self._headings[node] = {tag: text for text, tag, role in node_names if role is Role.PREFERRED}
            for text, tag, role in node_names:
                if role not in (Role.HIDDEN, Role.IDENTIFIER):
                    self._names.get(primary(tag), own).append((text, tag, role, node))

    def pages(self) -> Iterator[ListPage]:
        for language in self._names:
            yield from self._pages_in(language)

    def _pages_in(self, language: str) -> Iterator[ListPage]:
        title = self._vocabulary.translator.label("A–Z")
        letters = _by_letter(self._names[language], language) or [_Letter(collation.DIGITS, [])]
        language_choices = [
            Choice(tag, href, is_current=tag == language, language=tag) for tag, href in self._first_pages.items()
        ]
        for current, letter in enumerate(letters):
            letter_choices = [
                Choice(other.title, page_path(_stem(language, number)), is_current=number == current)
                for number, other in enumerate(letters)
            ]
            entries = [self._entry(name, language) for name in letter.names]
            ranges = _word_ranges([text for text, _, _, _ in letter.names])
            for page in paginate(_stem(language, current), title, entries, names=ranges):
                page.letter = letter.title
                page.letters = letter_choices
                page.direction = direction(language)
                if len(language_choices) > 1:
                    page.languages = language_choices
                yield page

    def _entry(self, name: _Name, language: str) -> Entry:
        """Return one line of an index. An index is in one language, so its labels do not follow the language switch."""
        text, tag, role, node = name
        if role is Role.PREFERRED:
            return Entry(self._link(node, tag, text))
        chosen = choose(self._headings[node], tag or language)
        return Entry(self._link(node, chosen, self._headings[node][chosen]), variant=Text(text, tag))

    def _make_link(self, node: Term, tag: str, text: str) -> Link:
        return self._vocabulary.link(node).with_label(Label(text, tag))


def _word_ranges(texts: Sequence[str]) -> list[str]:
    """Name each page of a letter by its first and last words, as a dictionary does."""
    ranges = []
    for start in range(0, len(texts), PAGE_SIZE):
        end = min(start + PAGE_SIZE, len(texts))
        before = texts[start - 1] if start > 0 else ""
        after = texts[end] if end < len(texts) else ""
        ranges.append(f"{_guide_words(texts[start], before)} – {_guide_words(texts[end - 1], after)}")
    return ranges


def _guide_words(text: str, neighbour: str) -> str:
    """Return as many of a name's first words as tell it from its neighbour on the other page."""
    starts = (text[: match.start()] for match in _WORD_END.finditer(text))
    distinct = next((start for start in starts if not neighbour.casefold().startswith(start.casefold())), text)
    return clip(distinct, _GUIDE_LENGTH)


def _by_letter(names: list[_Name], language: str) -> list[_Letter]:
    texts = [text for text, _, _, _ in names]
    keys = collation.sort_keys(texts, language)
    ordered = sorted(zip(keys, collation.letters(texts, keys, language), names, strict=True))
    letters = [_Letter(title, [name for _, _, name in group]) for title, group in groupby(ordered, itemgetter(1))]
    if len(letters) <= _MAX_LETTERS:
        return letters
    size = ceil(len(letters) / (_MAX_LETTERS // 2))
    return [_merge(letters[start : start + size]) for start in range(0, len(letters), size)]


def _merge(letters: list[_Letter]) -> _Letter:
    names = [name for letter in letters for name in letter.names]
    return _Letter(f"{letters[0].title}–{letters[-1].title}", names)
