"""Translates a site's own words, such as "Used for", with gettext catalogues."""

import codecs
import io
import re
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path

from babel import Locale, UnknownLocaleError
from babel.messages.pofile import PoFileError, read_po
from markupsafe import Markup, escape

from frsad.errors import InputError
from frsad.rdf.terms import conventional_case
from frsad.runtime import guard
from frsad.site.languages import nearest, primary
from frsad.site.pages.data_files import data_file, to_json
from frsad.site.pages.models import Label, Link

_SOURCE_LANGUAGE = "en"
# gettext's customary message for telling who translated. It has no text of its own.
_CREDITS = "translator-credits"
_LANGUAGE_TAG = re.compile(r"[A-Za-z]{2,3}([-_][A-Za-z0-9]{2,8})*")
_PLACEHOLDER = re.compile(r"\{\w+\}")


def message(text: str) -> str:
    """Mark a text for the catalogues. A template translates it."""
    return text


class Translator:
    """Translates with each folder's ``translations/TAG.po``. An earlier folder corrects a later one."""

    def __init__(self, folders: Sequence[Path], language: str) -> None:
        self._files = _find_catalogues(folders)
        self.languages = sorted(self._files)
        self.language = nearest(language, self.languages) or _SOURCE_LANGUAGE
        self._texts = self._catalogue(self.language)
        self.say = cache(self._say)
        self.heading = cache(self._heading)
        self.language_name = cache(self._language_name)

    def gettext(self, text: str) -> str:
        return self._texts.get(text, text)

    def _say(self, text: str, count: int | None = None) -> Markup:
        """Return the translation as HTML that the language switch can find."""
        if not any(map(str.isalpha, text)):
            return escape(text)
        if count is None:
            before, words, after = text.partition(text.strip())
            return before + Markup(Label(self.gettext(words), self.language, message=words)) + after
        translated = self.gettext(text).replace("{count}", self._format_number(count))
        return Markup('<span data-say="{}" data-count="{}">{}</span>').format(text, count, translated)

    def aria_label(self, text: str) -> Markup:
        """Return the attributes that give an element its name for screen readers."""
        return Markup('aria-label="{}" data-name="{}"').format(self.gettext(text), text)

    def label(self, text: str) -> Label:
        return self.heading(text).label

    def _heading(self, text: str) -> Link:
        """Return the text as the heading of a row or a tree, which is a link that leads nowhere."""
        return Link(Label(self.gettext(text), self.language, message=text))

    def _format_number(self, value: int) -> str:
        if self.language == _SOURCE_LANGUAGE:
            return f"{value:,}"
        from babel.numbers import format_decimal

        return format_decimal(value, locale=_locale(self.language))

    def _language_name(self, tag: str) -> str:
        names = _locale(self.language).languages
        language, _, subtags = tag.partition("-")
        if language not in names:
            return tag
        return f"{names[language]} ({subtags})" if subtags else str(names[language])

    def files(self) -> Iterator[tuple[str, str]]:
        """Yield each language's catalogue as a file for the language switch."""
        for language in self.languages:
            yield data_file(f"words/{language}", to_json(self._catalogue(language)))

    def _catalogue(self, language: str) -> dict[str, str]:
        """Return a language's translations. A regional catalogue need hold only what differs from its language's."""
        texts = {_CREDITS: ""}
        for tag in dict.fromkeys((primary(language), language)):
            for path in self._files.get(tag, ()):
                texts |= _read_catalogue(path)
        return texts


def _find_catalogues(folders: Sequence[Path]) -> dict[str, list[Path]]:
    """Map each language to its files, in the order in which to apply them."""
    files: dict[str, list[Path]] = {_SOURCE_LANGUAGE: []}
    for folder in reversed(folders):
        for path in sorted(folder.glob("translations/*.po")):
            if not _LANGUAGE_TAG.fullmatch(path.stem):
                raise InputError(str(path), "is not named for a language", hint="name it like fr.po or pt-BR.po")
            guard.reads(path)
            files.setdefault(conventional_case(path.stem.replace("_", "-")), []).append(path)
    return files


@cache
def _locale(tag: str) -> Locale:
    try:
        return Locale.parse(tag, sep="-")
    except (UnknownLocaleError, ValueError):
        return Locale(_SOURCE_LANGUAGE)


def _read_catalogue(path: Path) -> dict[str, str]:
    try:
        catalogue = read_po(io.BytesIO(path.read_bytes().removeprefix(codecs.BOM_UTF8)), abort_invalid=True)
    except PoFileError as error:
        raise InputError(str(path), "is not a valid gettext catalogue", line=error.lineno + 1) from None
    except OSError as error:
        raise InputError(str(path), (error.strerror or "unreadable").lower()) from None
    except (ValueError, LookupError) as error:
        raise InputError(str(path), f"cannot be read: {error}", hint="save it as UTF-8") from None
    texts = {}
    for entry in catalogue:
        if not isinstance(entry.id, str) or not isinstance(entry.string, str):  # it has plural forms
            continue
        if not entry.id or not entry.string:
            continue
        if set(_PLACEHOLDER.findall(entry.id)) != set(_PLACEHOLDER.findall(entry.string)):
            cause = f'the translation of "{entry.id}" must have the same {{placeholders}}'
            raise InputError(str(path), cause, line=entry.lineno)
        if not entry.fuzzy:
            texts[entry.id] = entry.string
    return texts
