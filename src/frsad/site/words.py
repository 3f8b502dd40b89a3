"""A site's own words in each language, from gettext catalogues."""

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
from frsad.site.languages import nearest
from frsad.site.pages.models import Label, Link
from frsad.site.pages.scripts import data_file, to_json

SOURCE = "en"
# gettext's customary message for telling who translated. It has no text of its own.
CREDITS = "translator-credits"
_PLACEHOLDER = re.compile(r"\{\w+\}")


def message(text: str) -> str:
    """Marks a text for the catalogues. A template translates it."""
    return text


class Interface:
    def __init__(self, folders: Sequence[Path], language: str) -> None:
        """Each folder may have ``translations/TAG.po``. An earlier folder corrects a later one."""
        self._files: dict[str, list[Path]] = {SOURCE: []}
        for path in (path for folder in reversed(folders) for path in sorted(folder.glob("translations/*.po"))):
            if not re.fullmatch(r"[A-Za-z]{2,3}([-_][A-Za-z0-9]{2,8})*", path.stem):
                raise InputError(str(path), "is not named for a language", hint="name it like fr.po or pt-BR.po")
            guard.reads(path)
            self._files.setdefault(conventional_case(path.stem.replace("_", "-")), []).append(path)
        self.languages = sorted(self._files)
        self.language = nearest(language, self.languages) or SOURCE
        self._texts = self._catalogue(self.language)
        self.say, self.heading, self.language_name = cache(self._say), cache(self._heading), cache(self._language_name)

    def gettext(self, text: str) -> str:
        return self._texts.get(text, text)

    def _say(self, text: str, count: int | None = None) -> Markup:
        """The translation, marked so that the language switch finds it."""
        if not any(map(str.isalpha, text)):
            return escape(text)
        if count is None:
            before, words, after = text.partition(text.strip())
            return Markup('{}<span data-say="{}">{}</span>{}').format(before, words, self.gettext(words), after)
        translated = self.gettext(text).replace("{count}", self.number(count))
        return Markup('<span data-say="{}" data-count="{}">{}</span>').format(text, count, translated)

    def named(self, text: str) -> Markup:
        """The attributes that give an element its name for screen readers."""
        return Markup('aria-label="{}" data-name="{}"').format(self.gettext(text), text)

    def _heading(self, text: str) -> Link:
        return Link(Label(self.gettext(text), self.language, message=text))

    def number(self, value: int) -> str:
        from babel.numbers import format_decimal

        return f"{value:,}" if self.language == SOURCE else format_decimal(value, locale=_locale(self.language))

    def _language_name(self, tag: str) -> str:
        names = _locale(self.language).languages
        first, _, rest = tag.partition("-")
        return str(names[first] + f" ({rest})" * bool(rest)) if first in names else tag

    def files(self) -> Iterator[tuple[str, str]]:
        return (data_file(f"words/{language}", to_json(self._catalogue(language))) for language in self.languages)

    def _catalogue(self, language: str) -> dict[str, str]:
        """A regional catalogue need hold only what differs from its language's."""
        texts = {CREDITS: ""}
        for tag in dict.fromkeys((language.partition("-")[0], language)):
            for path in self._files.get(tag, ()):
                texts |= _read(path)
        return texts


@cache
def _locale(tag: str) -> Locale:
    try:
        return Locale.parse(tag, sep="-")
    except (UnknownLocaleError, ValueError):
        return Locale(SOURCE)


def _read(path: Path) -> dict[str, str]:
    try:
        catalogue = read_po(io.BytesIO(path.read_bytes().removeprefix(b"\xef\xbb\xbf")), abort_invalid=True)
    except PoFileError as error:
        raise InputError(str(path), "is not a sound gettext catalogue", line=error.lineno + 1) from None
    except OSError as error:
        raise InputError(str(path), (error.strerror or "unreadable").lower()) from None
    except (ValueError, LookupError) as error:
        raise InputError(str(path), f"cannot be read: {error}", hint="save it as UTF-8") from None
    texts = {}
    for entry in catalogue:
        if isinstance(entry.id, str) and isinstance(entry.string, str) and entry.id and entry.string:
            if set(_PLACEHOLDER.findall(entry.id)) != set(_PLACEHOLDER.findall(entry.string)):
                cause = f'the translation of "{entry.id}" must have the same {{placeholders}}'
                raise InputError(str(path), cause, line=entry.lineno)
            if not entry.fuzzy:
                texts[entry.id] = entry.string
    return texts
