"""Jinja, with the user's templates in front of the bundled ones."""

import re
import traceback
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from pathlib import Path

import jinja2

from frsad.errors import InputError
from frsad.runtime import bundle, guard
from frsad.site.languages import primary
from frsad.site.pages import engine
from frsad.site.pages.models import Site
from frsad.site.words import Interface, message

# HTML has no way to write these, not even as references.
_NOT_IN_HTML = re.compile("[\x00-\x08\x0b\x0e-\x1f\x7f-\x9f\ufdd0-\ufdef\ufffe\uffff]")
_C0, _C1 = bytes({*range(32), 127} - set(b"\t\n\f\r")), re.compile(b"\xc2[\x80-\x9f]")


class Renderer:
    def __init__(self, folders: Sequence[Path]) -> None:
        """A user's template can extend the one that it replaces, as ``frsad/NAME``."""
        if not folders[0].is_dir():
            raise InputError(str(folders[0]), "is not a folder of templates")
        self._folders = folders
        bundled = jinja2.PrefixLoader({"frsad": jinja2.FileSystemLoader(bundle.TEMPLATES)})
        self.environment = engine.Environment(
            loader=jinja2.ChoiceLoader([jinja2.FileSystemLoader(self._folders, encoding="utf-8-sig"), bundled]),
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
            guard.reads(self._folders[0] / name.removeprefix("frsad/"))

    def provide(self, site: Site, words: Interface) -> None:
        """Sets what every template sees."""
        self.environment.globals.update(
            site=site,
            message=message,
            gettext=words.gettext,
            say=words.say,
            named=cache(words.named),
            language_name=words.language_name,
        )

        readable = ("", "zxx", "und", primary(site.language))
        self.environment.tests["foreign"] = lambda tag: primary(tag) not in readable

    def render(self, name: str, **values: object) -> bytes:
        with self._located(name):
            text = self.environment.get_template(name).render(values)
        data = text.encode()
        # A page seldom has one, and to look for their bytes is many times faster than to look for them.
        is_suspect = len(data.translate(None, _C0)) < len(data) or b"\xef" in data or _C1.search(data)
        return _NOT_IN_HTML.sub("\ufffd", text).encode() if is_suspect else data

    def assets(self) -> dict[str, Path]:
        """The files under ``assets/``, which are copied as they are."""
        return {
            path.relative_to(folder).as_posix(): path
            for folder in reversed(self._folders)
            for path in sorted((folder / "assets").rglob("*"))
            if path.is_file()
        }

    @contextmanager
    def _located(self, name: str) -> Iterator[None]:
        try:
            yield
        except jinja2.TemplateSyntaxError as error:
            raise InputError(error.filename or name, f"faulty template: {error.message}", line=error.lineno) from None
        except (jinja2.TemplateError, TypeError, ValueError, ArithmeticError, RecursionError) as error:
            frames = traceback.extract_tb(error.__traceback__)
            own = [frame for frame in frames if frame.filename.startswith(str(self._folders[0]))]
            file, line = (own[-1].filename, own[-1].lineno) if own else (name, None)
            raise InputError(file, f"faulty template: {error}", line=line) from None
