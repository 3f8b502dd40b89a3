"""Language tags and script codes (BCP 47, ISO 639, ISO 15924)."""

import re
from functools import cache

from frsad.rdf.terms import Literal, Term, is_iri, is_literal, split_iri


@cache
def correction(tag: str) -> str | None:
    """``None`` for a valid tag; otherwise the tag that was probably meant, or an empty string."""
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
    return split_iri(value[1:-1])[1] if is_iri(value) else ""


@cache
def language_of(code: str) -> str | None:
    """The language, or its macrolanguage, for a tag or an ISO 639 code."""
    import langcodes

    if not re.match(r"[A-Za-z]{2,3}(-|$)", code) or not langcodes.tag_is_valid(code):
        return None
    language = langcodes.Language.get(code).prefer_macrolanguage().language
    return None if language in ("zxx", "mul", "mis") else {"nb": "no", "nn": "no"}.get(language or "", language)


def script_in(tag: str) -> str | None:
    match = re.match(r"[A-Za-z]{2,3}-([A-Za-z]{4})(-|$)", tag)
    return match[1].title() if match else None


@cache
def script_code(code: str) -> str | None:
    import langcodes

    return code.title() if len(code) == 4 and code.isalpha() and langcodes.tag_is_valid(f"und-{code}") else None
