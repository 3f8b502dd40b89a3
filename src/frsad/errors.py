"""The one family of errors that frsad raises."""

from frsad.messages import excerpt, printable


class FrsadError(Exception):
    """A problem that the user can put right. Its message is ready to print."""

    def __reduce__(self) -> tuple[object, ...]:
        """Let the error be pickled whatever its constructor takes, so that it can come back from a worker."""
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
        self.file = file
        self.cause = cause
        self.line = line
        self.column = column
        self.hint = hint
        place = ":".join(str(part) for part in (file, line, column if line else None) if part)
        parts = [printable(f"{place}: {cause}")]
        if line and source_line is not None:
            parts += excerpt(line, source_line, column)
        if hint:
            parts.append(f"hint: {printable(hint)}")
        super().__init__("\n".join(parts))


class OutputError(FrsadError):
    """A result cannot be written to the place or in the format that was asked for."""


class NoMatchError(FrsadError):
    """A term matches no thema or more than one, or no nomen meets the stated needs."""


class LimitError(FrsadError):
    """The work would exceed one of the documented limits."""
