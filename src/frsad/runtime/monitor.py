"""How a long job tells its caller what is going on. The library itself prints nothing."""

from frsad.errors import InputError


class Monitor:
    """Ignores everything; a caller that wants to hear overrides the methods."""

    def step(self, description: str) -> None:
        """The job has moved on to a new piece of work."""

    def warn(self, message: str) -> None:
        """The job goes on, but the user should know this."""

    def note(self, message: str) -> None:
        """Nothing is wrong, but the user may want to know this."""

    def skipped(self, fault: InputError) -> None:
        """A record is lost. Only a caller that can show both the loss and a result lets the job go on."""
        raise InputError(
            fault.file, fault.cause, line=fault.line, hint=fault.hint or "repair=True reads the other records"
        )


class Logged(Monitor):
    """For programs: warnings go to the logger ``frsad``, which is silent until logging is set up."""

    def __init__(self) -> None:
        import logging

        self._logger = logging.getLogger("frsad")
        if not self._logger.handlers:
            self._logger.addHandler(logging.NullHandler())

    def warn(self, message: str) -> None:
        self._logger.warning("%s", message)

    def note(self, message: str) -> None:
        self._logger.info("%s", message)


SILENT = Monitor()
