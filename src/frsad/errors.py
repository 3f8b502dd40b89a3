"""The one family of errors that frsad raises."""

from frsad.messages import excerpt, printable


class FrsadError(Exception):
    """Something that the user can mend, told in a message fit to print."""

    def __reduce__(self) -> tuple[object, ...]:
        """So that it can come back from another process, whatever its constructor takes."""
        return Exception.__new__, (type(self), *self.args), self.__dict__


class InputError(FrsadError):
    """A file that cannot be read, with the place, the cause and a hint."""

    def __init__(
        self,
        file: str,
        cause: str,
        *,
        line: int | None = None,
        column: int | None = None,
        source_line: str | None = None,
        hint: str | None = None,
    ) -> None:
        self.file, self.cause, self.line, self.column, self.hint = file, cause, line, column, hint
        place = ":".join(str(part) for part in (file, line, column if line else None) if part)
        parts = [printable(f"{place}: {cause}")]
        if line and source_line is not None:
            parts += excerpt(line, source_line, column)
        if hint:
            parts.append(f"hint: {printable(hint)}")
        super().__init__("\n".join(parts))


class OutputError(FrsadError):
    """A result that cannot be written where, or in the form that, it was asked for."""


class NoMatchError(FrsadError):
    """A term that names no thema or several, or needs that no nomen meets."""


class LimitError(FrsadError):
    """Work that would pass one of the stated limits."""
