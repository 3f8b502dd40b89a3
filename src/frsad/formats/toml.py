"""A TOML file, with errors that point at a key's line."""

import re
import tomllib

from frsad.errors import InputError
from frsad.formats.decoding import plain_text
from frsad.formats.unpacking import unpacked
from frsad.runtime.scratch import scratch_folder


class TomlFile:
    def __init__(self, file: str) -> None:
        self.file = file
        with scratch_folder() as scratch:
            try:
                text = plain_text(unpacked(file, file, scratch).path, file, scratch, None).read_text(encoding="utf-8")
            except InputError as error:
                hint = "save it as UTF-8" if error.line else None
                raise InputError(file, error.cause, line=error.line, hint=hint) from None
        self._lines = text.split("\n")
        try:
            self.table = tomllib.loads(text)
        except (tomllib.TOMLDecodeError, RecursionError) as error:
            cause, _, place = str(error).partition(" (at ")
            line, column = [*map(int, re.findall(r"\d+", place)), None, None][:2]
            source_line = self._lines[line - 1] if line else None
            raise InputError(
                file, f"not valid TOML: {cause}", line=line, column=column, source_line=source_line
            ) from None

    def error(self, key: str, cause: str, hint: str | None = None, under: str | None = None) -> InputError:
        """An error at the line of a key. ``under`` names the table in which to look for the key."""
        line = self._line_of(key, self._line_of(under, 1) or 1 if under else 1)
        return InputError(self.file, cause, line=line, source_line=(line and self._lines[line - 1]) or None, hint=hint)

    def _line_of(self, key: str, start: int) -> int | None:
        pattern = re.compile(rf"""\s*\[*\s*([\w-]+\.)*["']?{re.escape(key)}["']?\s*[=\].]""")
        return next(
            (number for number, text in enumerate(self._lines[start - 1 :], start) if pattern.match(text)), None
        )
