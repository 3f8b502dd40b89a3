"""Messages, progress and colour. The last two appear only on a terminal."""

import os
import re
import sys
import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import TYPE_CHECKING, TextIO

import click

from frsad.errors import InputError
from frsad.messages import printable
from frsad.runtime.monitor import Monitor, current_monitor

if TYPE_CHECKING:
    from rich.progress import Progress

_QUICK_SECONDS = 0.7
_SHARE = re.compile(r"\((\d+)%\)$")  # with which a step says how far it is
_COLOURS = {"violation": "red", "warning": "yellow", "info": "blue", "good": "green", "place": "cyan"}


class Terminal(Monitor):
    def __init__(self) -> None:
        self.has_skipped = False
        self._summary: list[str] = []
        self._description = ""
        self._progress: Progress | None = None
        self._timer: threading.Timer | None = None
        self._lock = threading.Lock()

    def step(self, description: str) -> None:
        self._description = printable(description)
        if progress := self._progress:
            share = _SHARE.search(description)
            done = int(share[1]) if share else 0
            progress.update(progress.task_ids[0], description=self._description, completed=done)

    def warn(self, message: str) -> None:
        self._print_message("warning", "yellow", printable(message))

    def note(self, message: str) -> None:
        self._print_message("note", "blue", printable(message))

    def sum_up(self, message: str) -> None:
        self._summary += message.split("\n")

    def print_summary(self) -> None:
        """Print the summary, which is held back until the command has printed its results."""
        for line in self._summary:
            click.echo(printable(line), err=True)

    def paint(self, text: str, role: str) -> str:
        if not is_terminal(sys.stdout) or os.environ.get("NO_COLOR"):
            return text
        if role == "quiet":
            return click.style(text, dim=True)
        return click.style(text, _COLOURS[role], bold=role != "place")

    def skipped(self, fault: InputError) -> None:
        self.has_skipped = True
        self._print_message("error", "red", str(fault))

    def _print_message(self, kind: str, colour: str, text: str) -> None:
        with self._lock:
            if self._progress:
                self._progress.console.print(f"{kind}: {text}", markup=False, highlight=False, soft_wrap=True)
            else:
                click.echo(f"{click.style(f'{kind}:', fg=colour, bold=True)} {text}", err=True)

    @contextmanager
    def progress(self) -> Iterator[None]:
        """Show what is going on, once the job has proved not to be a quick one."""
        if is_terminal(sys.stderr):
            self._timer = threading.Timer(_QUICK_SECONDS, self._start_progress)
            self._timer.daemon = True
            self._timer.start()
        try:
            yield
        finally:
            self._stop_progress()

    def uses_standard_output(self) -> None:
        """Stop showing progress if the results go to the same terminal, so that it is not drawn over them."""
        if is_terminal(sys.stdout):
            self._stop_progress()

    def _stop_progress(self) -> None:
        if self._timer:
            self._timer.cancel()
            self._timer.join()
        if self._progress:
            self._progress.stop()
            self._progress = None

    def _start_progress(self) -> None:
        from rich.console import Console
        from rich.progress import BarColumn, Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

        columns = SpinnerColumn(), BarColumn(20), TextColumn("{task.description}", markup=False), TimeElapsedColumn()
        progress = Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False)
        progress.add_task(self._description, total=101)
        with self._lock:
            progress.start()
            self._progress = progress


def is_terminal(stream: TextIO | None) -> bool:
    """Tell whether the stream is a terminal. A stream that was closed when the process began is ``None``."""
    return stream is not None and stream.isatty()


def progress() -> AbstractContextManager[None]:
    """Show the progress of the jobs in a block."""
    monitor = current_monitor()
    assert isinstance(monitor, Terminal)
    return monitor.progress()
