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
        text = _read_text(file)
        self._lines = text.split("\n")
        try:
            self.table = tomllib.loads(text)
        except (tomllib.TOMLDecodeError, RecursionError) as error:
            raise self._syntax_error(str(error)) from None

    def error(self, key: str, cause: str, hint: str | None = None, under: str | None = None) -> InputError:
        """Return an error at the line of a key. ``under`` names the table in which to look for the key."""
        table_line = self._line_of(under, start=1) if under else None
        line = self._line_of(key, start=table_line or 1)
        source_line = self._lines[line - 1] if line else None
        return InputError(self.file, cause, line=line, source_line=source_line, hint=hint)

    def _syntax_error(self, message: str) -> InputError:
        reason, _, place = message.partition(" (at ")
        cause = f"not valid TOML: {reason}"
        position = re.match(r"line (\d+), column (\d+)", place)
        if position is None:
            return InputError(self.file, cause)
        line, column = map(int, position.groups())
        return InputError(self.file, cause, line=line, column=column, source_line=self._lines[line - 1])

    def _line_of(self, key: str, start: int) -> int | None:
        pattern = re.compile(rf"""\s*\[*\s*([\w-]+\.)*["']?{re.escape(key)}["']?\s*[=\].]""")
        for number, text in enumerate(self._lines[start - 1 :], start):
            if pattern.match(text):
                return number
        return None


def _read_text(file: str) -> str:
    with scratch_folder() as scratch:
        try:
            content = unpacked(file, file, scratch)
            return plain_text(content.path, file, scratch, None).read_text(encoding="utf-8")
        except InputError as error:
            # The usual hint names --encoding, which does not apply to TOML.
            hint = "save it as UTF-8" if error.line else None
            raise InputError(file, error.cause, line=error.line, hint=hint) from None
