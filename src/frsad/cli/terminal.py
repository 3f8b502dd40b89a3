"""Messages, progress and colour. The last two appear only on a terminal."""

import os
import sys
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, TextIO

import click

from frsad.errors import InputError
from frsad.messages import printable
from frsad.runtime.monitor import Monitor
from frsad.runtime.output import destination

if TYPE_CHECKING:
    from rich.progress import Progress

_QUICK_SECONDS = 0.7
_STYLES = {"violation": "red", "warning": "yellow", "info": "blue", "good": "green", "place": "cyan"}


class Terminal(Monitor):
    def __init__(self) -> None:
        self.has_skipped = False
        self._description = ""
        self._progress: Progress | None = None
        self._lock = threading.Lock()

    def step(self, description: str) -> None:
        self._description = printable(description)
        if progress := self._progress:
            progress.update(progress.task_ids[0], description=self._description)

    def warn(self, message: str) -> None:
        self._say("warning", "yellow", printable(message))

    def note(self, message: str) -> None:
        self._say("note", "blue", printable(message))

    def skipped(self, fault: InputError) -> None:
        self.has_skipped = True
        self._say("error", "red", str(fault))

    def _say(self, kind: str, colour: str, text: str) -> None:
        with self._lock:
            if self._progress:
                self._progress.console.print(f"{kind}: {text}", markup=False, highlight=False, soft_wrap=True)
            else:
                click.echo(f"{click.style(f'{kind}:', fg=colour, bold=True)} {text}", err=True)

    @contextmanager
    def progress(self) -> Iterator[None]:
        """Shows what is going on, once the job has proved not to be a quick one."""
        if not is_terminal(sys.stderr):
            yield
            return
        timer = threading.Timer(_QUICK_SECONDS, self._start)
        timer.daemon = True
        timer.start()
        try:
            yield
        finally:
            timer.cancel()
            timer.join()
            if self._progress:
                self._progress.stop()
                self._progress = None

    def _start(self) -> None:
        from rich.console import Console
        from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

        columns = SpinnerColumn(), TextColumn("{task.description}", markup=False), TimeElapsedColumn()
        progress = Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False)
        progress.add_task(self._description, total=None)
        with self._lock:
            progress.start()
            self._progress = progress


def is_terminal(stream: TextIO | None) -> bool:
    """A stream that was closed when the process began is ``None``."""
    return stream is not None and stream.isatty()


def has_colour(output: str | None) -> bool:
    return output in (None, "-") and is_terminal(sys.stdout) and not os.environ.get("NO_COLOR")


def paint(text: str, role: str) -> str:
    return click.style(text, dim=True) if role == "quiet" else click.style(text, _STYLES[role], bold=role != "place")


def emit(text: str | Iterable[str], output: str | None = None) -> None:
    """Results are UTF-8, whatever the locale."""
    with destination(output, Terminal()) as stream:
        stream.writelines(piece.encode("utf-8", "replace") for piece in ([text] if isinstance(text, str) else text))
