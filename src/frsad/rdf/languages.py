"""Language tags and script codes (BCP 47, ISO 639, ISO 15924)."""

import re
import unicodedata
from collections import Counter
from functools import cache

from frsad.rdf.folding import fold
from frsad.rdf.terms import Literal, Term, conventional_case, is_iri, is_literal, split_iri

# The languages in which the name of a language or a script is known.
_NAMING_LANGUAGES = ("en", "de", "fr", "es", "it", "pt", "nl", "sv", "fi", "ru", "ar", "zh")
# Scripts that are written with the characters of others.
_WRITTEN_WITH = {"Hani": {"Hans", "Hant"}, "Jpan": {"Hani", "Hira", "Kana", "Hrkt"}, "Kore": {"Hang", "Hani"}}


@cache
def correction(tag: str) -> str | None:
    """Checks a language tag.

    ``None`` for a valid tag; otherwise the tag that was probably meant, or an empty string.
    """
    if tag in _NAMING_LANGUAGES:  # the registry takes a twentieth of a second to load
        return None
    import langcodes

    if not langcodes.tag_is_valid(tag):
        return ""
    # The library also accepts ISO 639-2 codes such as ger, which BCP 47 does not register beside de.
    first = tag.partition("-")[0]
    standard = langcodes.Language.get(first).language or first if len(first) == 3 else first
    return langcodes.standardize_tag(tag) if len(standard) < len(first) else None


def code_in(value: Term) -> str:
    """The string of a literal, or the end of an IRI, which is where authorities put their codes."""
    if is_literal(value):
        return Literal.of(value).text.strip()
    return split_iri(value[1:-1].rstrip("/"))[1] if is_iri(value) else ""


@cache
def tag_for(text: str) -> str | None:
    """The tag for a language that is given by a tag, an ISO 639 code or a name."""
    import langcodes

    if re.match(r"[A-Za-z]{2,3}(-|$)", text) and langcodes.tag_is_valid(text):
        return langcodes.standardize_tag(text) if len(text) == 3 else conventional_case(text)
    return named(text)


def named(name: str) -> str | None:
    return _by_name("languages").get(fold(name))


def has_name(tag: str) -> bool:
    return tag in _by_name("languages").values()


@cache
def language_of(text: str) -> str | None:
    """The language, or its macrolanguage, for a tag, a code or a name."""
    import langcodes

    language = (tag := tag_for(text)) and langcodes.Language.get(tag).prefer_macrolanguage().language
    return None if language in ("zxx", "mul", "mis") else {"nb": "no", "nn": "no"}.get(language or "", language)


@cache
def _by_name(kind: str) -> dict[str, str]:
    """The codes of ``languages`` or ``scripts`` by their names in the Unicode CLDR, folded. English names prevail."""
    from babel import Locale

    names = (item for locale in reversed(_NAMING_LANGUAGES) for item in getattr(Locale(locale), kind).items())
    return {fold(name): code.replace("_", "-") for code, name in names}


def script_in(tag: str) -> str | None:
    match = re.match(r"[A-Za-z]{2,3}-([A-Za-z]{4})(-|$)", tag)
    return match[1].title() if match else None


@cache
def script_code(text: str) -> str | None:
    """The ISO 15924 code for a script that is given by that code or by a name."""
    import langcodes

    if len(text) == 4 and text.isalpha() and langcodes.tag_is_valid(f"und-{text}"):
        return text.title()
    return _scripts_by_words().get(_words(text))


@cache
def _scripts_by_words() -> dict[frozenset[str], str]:
    """Also by the name of a language in one script, such as "Simplified Chinese", and by the longer names of Han."""
    languages = {name: script for name, tag in _by_name("languages").items() if (script := script_in(tag))}
    han = {"Han": "Hani", "Chinese": "Hani", "Han simplified": "Hans", "Han traditional": "Hant"}
    return {_words(name): code for name, code in (languages | han | _by_name("scripts")).items()}


def _words(name: str) -> frozenset[str]:
    """A name's words in any order, so that "Chinese (Simplified)" is known too."""
    return frozenset(fold(name).split()) - {"script", "alphabet", "variant", "characters"}


def script_of(text: str) -> str | None:
    """The script that most of the letters are in. Unicode's name for a letter starts with that of its script."""
    letters = Counter(unicodedata.name(character, "").partition(" ")[0] for character in text if character.isalpha())
    return next(("Hani" if word == "CJK" else script_code(word) for word, _ in letters.most_common(1)), None)


def share_script(one: str, other: str) -> bool:
    return one == other or one in _WRITTEN_WITH.get(other, ()) or other in _WRITTEN_WITH.get(one, ())
