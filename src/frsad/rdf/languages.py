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
_NO_SINGLE_LANGUAGE = ("zxx", "mul", "mis")  # no linguistic content, several languages, uncoded


@cache
def correction(tag: str) -> str | None:
    """Check a language tag.

    Return ``None`` if it is valid; otherwise the tag that was probably meant, or "" if there is no guess.
    """
    if tag in _NAMING_LANGUAGES:  # the registry takes a twentieth of a second to load
        return None
    import langcodes

    if not langcodes.tag_is_valid(tag):
        return ""
    # The library also accepts ISO 639-2 codes such as ger, which BCP 47 does not register beside de.
    code = tag.partition("-")[0]
    if len(code) != 3:
        return None
    registered = langcodes.Language.get(code).language or code
    return langcodes.standardize_tag(tag) if len(registered) < len(code) else None


def code_in(value: Term) -> str:
    """Return the string of a literal, or the end of an IRI, which is where authorities put their codes."""
    if is_literal(value):
        return Literal.of(value).text.strip()
    return split_iri(value[1:-1].rstrip("/"))[1] if is_iri(value) else ""


@cache
def tag_for(text: str) -> str | None:
    """Return the tag for a language that is given by a tag, an ISO 639 code or a name."""
    import langcodes

    if re.match(r"[A-Za-z]{2,3}(-|$)", text) and langcodes.tag_is_valid(text):
        return langcodes.standardize_tag(text) if len(text) == 3 else conventional_case(text)
    return named(text)


def named(name: str) -> str | None:
    """Return the tag of the language that has this name, such as "German" or "Deutsch"."""
    return _by_name("languages").get(fold(name))


def has_name(tag: str) -> bool:
    return tag in _by_name("languages").values()


@cache
def language_of(text: str) -> str | None:
    """Return the language, or its macrolanguage, for a tag, a code or a name."""
    import langcodes

    tag = tag_for(text)
    if tag is None:
        return None
    language = langcodes.Language.get(tag).prefer_macrolanguage().language
    if language in _NO_SINGLE_LANGUAGE:
        return None
    return "no" if language in ("nb", "nn") else language


@cache
def _by_name(kind: str) -> dict[str, str]:
    """Map the folded names of ``languages`` or ``scripts`` in the Unicode CLDR to their codes. English names win."""
    from babel import Locale

    codes = {}
    for locale in reversed(_NAMING_LANGUAGES):
        for code, name in getattr(Locale(locale), kind).items():
            codes[fold(name)] = code.replace("_", "-")
    return codes


def script_in(tag: str) -> str | None:
    """Return the script that a language tag names, such as ``Hant`` in ``zh-Hant-TW``."""
    match = re.match(r"[A-Za-z]{2,3}-([A-Za-z]{4})(-|$)", tag)
    return match[1].title() if match else None


@cache
def script_code(text: str) -> str | None:
    """Return the ISO 15924 code for a script that is given by that code or by a name."""
    import langcodes

    if len(text) == 4 and text.isalpha() and langcodes.tag_is_valid(f"und-{text}"):
        return text.title()
    return _scripts_by_words().get(_words(text))


@cache
def _scripts_by_words() -> dict[frozenset[str], str]:
    """Map the words of each script's name to its code.

    The name of a language in one script, such as "Simplified Chinese", counts too, and so do the longer names of Han.
    """
    scripts = {}
    for name, tag in _by_name("languages").items():
        if script := script_in(tag):
            scripts[name] = script
    scripts |= {"Han": "Hani", "Chinese": "Hani", "Han simplified": "Hans", "Han traditional": "Hant"}
    scripts |= _by_name("scripts")
    return {_words(name): code for name, code in scripts.items()}


def _words(name: str) -> frozenset[str]:
    """Return a name's words as a set, so that "Chinese (Simplified)" matches "Simplified Chinese"."""
    return frozenset(fold(name).split()) - {"script", "alphabet", "variant", "characters"}


def script_of(text: str) -> str | None:
    """Return the script of most of the letters. Unicode's name for a letter starts with that of its script."""
    letters = Counter(unicodedata.name(character, "").partition(" ")[0] for character in text if character.isalpha())
    if not letters:
        return None
    script_name, _ = letters.most_common(1)[0]
    return "Hani" if script_name == "CJK" else script_code(script_name)


def share_script(one: str, other: str) -> bool:
    return one == other or one in _WRITTEN_WITH.get(other, ()) or other in _WRITTEN_WITH.get(one, ())
