"""Renders pages with Jinja, preferring the user's templates to the bundled ones."""

import re
import traceback
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache, lru_cache
from pathlib import Path

import jinja2
from markupsafe import Markup

from frsad.errors import InputError
from frsad.runtime import bundle, guard
from frsad.site.languages import primary
from frsad.site.pages.models import Site
from frsad.site.translations import Translator, message

# HTML has no way to write these, not even as references.
_NOT_IN_HTML = re.compile("[\x00-\x08\x0b\x0e-\x1f\x7f-\x9f\ufdd0-\ufdef\ufffe\uffff]")
_C0_CONTROL_BYTES = bytes({*range(32), 127} - set(b"\t\n\f\r"))
_C1_CONTROL_BYTES = re.compile(b"\xc2[\x80-\x9f]")
_NONCHARACTER_FIRST_BYTE = b"\xef"


class Renderer:
    """Renders templates. A user's template can extend the one that it replaces, as ``frsad/NAME``."""

    def __init__(self, folders: Sequence[Path]) -> None:
        if not folders[0].is_dir():
            raise InputError(str(folders[0]), "is not a folder of templates")
        self._folders = folders
        bundled = jinja2.PrefixLoader({"frsad": jinja2.FileSystemLoader(bundle.TEMPLATES)})
        self._environment = jinja2.Environment(
            loader=jinja2.ChoiceLoader([jinja2.FileSystemLoader(folders, encoding="utf-8-sig"), bundled]),
            autoescape=jinja2.select_autoescape(["html"]),
            undefined=jinja2.StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
            keep_trailing_newline=True,
            auto_reload=False,
        )
        for path in self.assets().values():
            guard.reads(path)
        for name in bundled.list_templates():
            guard.reads(folders[0] / name.removeprefix("frsad/"))

    def set_globals(self, site: Site, translator: Translator) -> None:
        """Set the values, functions and tests that every template sees."""
        self._environment.globals.update(
            site=site,
            message=message,
            gettext=translator.gettext,
            say=translator.say,
            named=cache(translator.aria_label),
            language_name=translator.language_name,
            cached=_cached,
            each=_each,
        )
        not_foreign = ("", "zxx", "und", primary(site.language))
        self._environment.tests["foreign"] = lambda tag: primary(tag) not in not_foreign

    def render(self, name: str, **values: object) -> bytes:
        with self._faults_as_input_errors(name):
            text = self._environment.get_template(name).render(values)
        data = text.encode()
        if _may_have_forbidden_characters(data):
            return _NOT_IN_HTML.sub("\ufffd", text).encode()
        return data

    def assets(self) -> dict[str, Path]:
        """Map the name of each file under ``assets/`` to the file to copy."""
        return {
            path.relative_to(folder).as_posix(): path
            for folder in reversed(self._folders)
            for path in sorted((folder / "assets").rglob("*"))
            if path.is_file()
        }

    @contextmanager
    def _faults_as_input_errors(self, name: str) -> Iterator[None]:
        """Report a fault in a template with the file and line where it is."""
        try:
            yield
        except jinja2.TemplateSyntaxError as error:
            raise InputError(error.filename or name, f"faulty template: {error.message}", line=error.lineno) from None
        except (jinja2.TemplateError, TypeError, ValueError, ArithmeticError, RecursionError) as error:
            cause = f"faulty template: {error}"
            for frame in reversed(traceback.extract_tb(error.__traceback__)):
                if frame.filename.startswith(str(self._folders[0])):
                    raise InputError(frame.filename, cause, line=frame.lineno) from None
            raise InputError(name, cause) from None


def _may_have_forbidden_characters(data: bytes) -> bool:
    # A page seldom has one, and searching bytes is many times faster than searching characters.
    return (
        len(data.translate(None, _C0_CONTROL_BYTES)) < len(data)
        or _NONCHARACTER_FIRST_BYTE in data
        or _C1_CONTROL_BYTES.search(data) is not None
    )


def _cached(macro: Callable[..., str]) -> Callable[..., str]:
    """Return a version of a macro that renders each set of arguments only once."""
    # Without the lambda, the cache would copy the attribute by which a macro asks Jinja for an extra argument.
    return lru_cache(1 << 15)(lambda *arguments: macro(*arguments))


def _each(macro: Callable[..., str], root: str, items: Iterable[object]) -> Markup:
    """Call a macro for each item. This is several times faster than a loop in a template."""
    return Markup("".join([macro(root, item) for item in items]))
