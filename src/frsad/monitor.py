"""How a long job tells its caller what is going on. The library itself prints nothing."""


class Monitor:
    """Ignores everything; a caller that wants to hear overrides the methods."""

    def step(self, description: str) -> None:
        """The job has moved on to a new piece of work."""

    def warn(self, message: str) -> None:
        """The job goes on, but the user should know this."""


SILENT = Monitor()
