"""How a long job tells its caller what is going on. The library itself prints nothing."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from frsad.errors import InputError


class Monitor:
    """Receives a job's progress and messages. This base class ignores them; a subclass overrides what it wants."""

    def step(self, description: str) -> None:
        """The job has moved on to a new piece of work."""

    def warn(self, message: str) -> None:
        """The job goes on, but the user should know this."""

    def note(self, message: str) -> None:
        """Nothing is wrong, but the user may want to know this."""

    def sum_up(self, message: str) -> None:
        """The job is done, and this says what it did."""

    def uses_standard_output(self) -> None:
        """From now on, results go to standard output."""

    def paint(self, text: str, role: str) -> str:
        """Colour a part of a report that goes to standard output."""
        return text

    def skipped(self, fault: InputError) -> None:
        """A record could not be read.

        This stops the job. Only a monitor that can show both the loss and a result overrides it to let the job go on.
        """
        raise InputError(
            fault.file, fault.cause, line=fault.line, hint=fault.hint or "repair=True reads the other records"
        )


class Logged(Monitor):
    """The monitor for programs. Messages go to the logger ``frsad``, which is silent until logging is set up."""

    def __init__(self) -> None:
        import logging

        self._logger = logging.getLogger("frsad")
        if not self._logger.handlers:
            self._logger.addHandler(logging.NullHandler())

    def warn(self, message: str) -> None:
        self._logger.warning("%s", message)

    def note(self, message: str) -> None:
        self._logger.info("%s", message)

    def sum_up(self, message: str) -> None:
        self._logger.info("%s", message)


SILENT = Monitor()
_CURRENT: ContextVar[Monitor | None] = ContextVar("monitor", default=None)


def current_monitor() -> Monitor:
    return _CURRENT.get() or Logged()


@contextmanager
def reporting_to(monitor: Monitor) -> Iterator[None]:
    """Make the jobs that start in this block report to the monitor, and not to the logger."""
    token = _CURRENT.set(monitor)
    try:
        yield
    finally:
        _CURRENT.reset(token)
