"""Takes a name apart, so that it can be found in another word order or number, and without its qualifier."""

import re
import unicodedata
from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

from frsad.matching.comparing import LONGEST_ACRONYM, is_initialism
from frsad.matching.grammar import Grammar, base_form, grammar_of
from frsad.rdf.folding import fold

# What follows in brackets, or a person's dates.
_QUALIFIER = re.compile(r"\s+(?:\(([^()]*)\)|<([^<>]*)>|\[([^\[\]]*)\])|（([^（）]*)）|,\s+(\d{3,4}\??-[\d?]*)")
_SHARP = re.compile(r"(?<=\w)#")  # folding would make C of C#
_SHORTEST_FOR_SLIP = 10  # letters: shorter words one letter apart are mostly two words, as planning and planting
_FIRM_START = 4  # letters that a slip leaves alone, since there micro- differs from macro-


class Likeness(IntEnum):
    """How alike two names are, best first."""

    SAME = 0  # but for case, punctuation and accents that one lacks
    TURNED = 1  # the very words, in an order that keeps the sense
    FORM = 2  # another number or spelling too
    SLIP = 3
    QUALIFIED = 4  # one of them has a qualifier
    REORDERED = 5  # in a way that may change the sense, as in "school music" and "music schools"
    HOMOGRAPH = 6  # their qualifiers or accents differ, or only one is an acronym


class NameForm(NamedTuple):
    text: str
    language: str  # without region or script, and "" if it is not known
    letters: str  # folded, without its qualifier and without spaces
    words: tuple[str, ...]  # base forms, in their natural order
    qualifier: tuple[str, ...]
    is_list: bool  # its words are joined by "and", so that their order does not matter

    @staticmethod
    def of(text: str, language: str, usual_language: str = "en") -> "NameForm":
        """Take a name apart. One without a language is read by the rules of ``usual_language``."""
        rules = language or usual_language
        grammar = grammar_of(rules)
        main, qualifier = _split_qualifier(text)
        if "#" in main or "&" in main:
            main = _SHARP.sub("♯", main).replace("&", f" {grammar.conjunction or '&'} ")
        words = fold(main).split()
        letters = "".join(words)
        is_list = grammar.conjunction in words[1:-1] and grammar.genitive not in words
        if main.count(", ") == 1 and not is_list:
            words = fold(_uninverted(main)).split()
        bases = tuple([base_form(word, rules) for word in _meaningful(words, grammar)])
        qualifying = tuple([base_form(word, rules) for word in fold(qualifier).split()]) if qualifier else ()
        return NameForm(text, language, letters, bases, qualifying, is_list)

    @property
    def keys(self) -> set[str]:
        """Two names that have no key in common are at best a slip apart."""
        return {self.letters, "".join(self.words), "".join(sorted(self.words))}


def _split_qualifier(text: str) -> tuple[str, str]:
    """Return a name without its qualifiers, and those. The name's own initials in brackets qualify nothing."""
    found = _QUALIFIER.findall(text)
    if not found:
        return text, ""
    main = _QUALIFIER.sub("", text)
    qualifier = " ".join(map("".join, found))
    initials = "".join(word[0] for word in fold(main).split())
    return main, "" if is_initialism(qualifier) and fold(qualifier) == initials else qualifier


def _uninverted(text: str) -> str:
    """Turn "Education, Higher--History" into "Higher Education History"."""
    return " ".join(" ".join(reversed(part.split(", "))) for part in text.split("--"))


def _meaningful(words: list[str], grammar: Grammar) -> list[str]:
    """Drop the small words. A last word always counts, as in "vitamina E"."""
    if len(words) < 2:
        return words
    kept = [word for word in words[:-1] if word not in grammar.fillers and word != grammar.conjunction]
    kept.append(words[-1])
    if grammar.genitive in kept[1:-1]:
        place = kept.index(grammar.genitive, 1)
        return kept[place + 1 :] + kept[:place]
    return kept


def likeness(one: NameForm, other: NameForm, capitals_count: bool = True) -> Likeness | None:
    """Compare two names. Return ``None`` if they are not the same name in any form.

    Capitals mark an acronym, unless they do not count because a whole vocabulary is typed in them.
    """
    found = _likeness_of_words(one, other)
    if found is None:
        return None
    if capitals_count and _is_acronym(one) != _is_acronym(other):
        return Likeness.HOMOGRAPH
    if found is Likeness.SAME and _have_other_accents(one, other):
        return Likeness.HOMOGRAPH
    if sorted(one.qualifier) == sorted(other.qualifier):
        return found
    if one.qualifier and other.qualifier:
        return Likeness.HOMOGRAPH
    return max(found, Likeness.QUALIFIED)


def _likeness_of_words(one: NameForm, other: NameForm) -> Likeness | None:
    if _numbers(one) != _numbers(other):  # 1.10 is not 11.0
        return None
    if one.letters == other.letters:
        return Likeness.SAME
    has_same_words = sorted(one.words) == sorted(other.words)
    if "".join(one.words) == "".join(other.words) or (has_same_words and one.is_list and other.is_list):
        return Likeness.TURNED if _words_as_written(one) == _words_as_written(other) else Likeness.FORM
    if has_same_words:
        return Likeness.REORDERED
    return Likeness.SLIP if _is_slip(one.words, other.words) else None


def _words_as_written(name: NameForm) -> list[str]:
    conjunction = grammar_of(name.language or "en").conjunction
    return sorted(word for word in fold(_split_qualifier(name.text)[0]).split() if word != conjunction)


def _numbers(name: NameForm) -> list[str]:
    return sorted(filter(str.isdigit, name.words))


def _is_acronym(name: NameForm) -> bool:
    """Tell AIDS from aids. A longer name in capitals is only typed so."""
    return 1 < len(name.letters) <= LONGEST_ACRONYM and is_initialism(_split_qualifier(name.text)[0])


def _have_other_accents(one: NameForm, other: NameForm) -> bool:
    """Tell pâte from pâté. A name without any accent may have lost them."""
    if one.text.isascii() or other.text.isascii():
        return False
    accents = [
        [sign for sign in unicodedata.normalize("NFD", main) if unicodedata.category(sign) == "Mn"]
        for main, _ in map(_split_qualifier, (one.text, other.text))
    ]
    return all(accents) and accents[0] != accents[1]


def _is_slip(words: Sequence[str], other_words: Sequence[str]) -> bool:
    """Tell whether the only difference is one letter that a long word has or lacks, away from its ends.

    A letter that is changed makes another word too often, as in "Mauritania" and "Mauretania".
    """
    if len(words) != len(other_words):
        return False
    differing = [pair for pair in zip(words, other_words, strict=True) if pair[0] != pair[1]]
    if len(differing) != 1:
        return False
    shorter, longer = sorted(differing[0], key=len)
    if len(longer) < _SHORTEST_FOR_SLIP or len(longer) != len(shorter) + 1 or not longer.isalpha():
        return False
    return any(longer[:place] + longer[place + 1 :] == shorter for place in range(_FIRM_START, len(shorter) - 1))
