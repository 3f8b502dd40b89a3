"""How the process ends: with a message and a status, never with a traceback."""

import gc
import os
import sys
from contextlib import suppress
from typing import NoReturn

import click

from frsad.errors import FrsadError, NoMatchError
from frsad.messages import printable
from frsad.runtime import guard, stopping

FAILS = 1  # the command ran, and its answer is no
UNUSABLE = 2  # the command could not do its work
_BROKEN_PIPE = 128 + 13  # what a shell reports for SIGPIPE


def status_of(command: click.Command, arguments: list[str] | None = None) -> int:
    """Run the command, print any error, and return the exit status."""
    if arguments is None:
        arguments = sys.argv[1:]
    try:
        with guard.run(), command.make_context("frsad", arguments) as context:
            command.invoke(context)
        if sys.stdout:
            sys.stdout.flush()
    except click.exceptions.Exit as exit_:
        return exit_.exit_code
    except click.ClickException as error:
        error.show()
        return UNUSABLE
    except BrokenPipeError:
        return _BROKEN_PIPE
    except NoMatchError as error:
        click.echo("\n".join(map(printable, str(error).split("\n"))), err=True)
        return FAILS
    except FrsadError as error:
        return _report_failure(str(error))
    except OSError as error:
        cause = (error.strerror or str(error)).lower()
        return _report_failure(printable(f"{error.filename or 'cannot write'}: {cause}"))
    except MemoryError:
        return _report_failure("out of memory; a lower --memory-limit makes the store use the disk sooner")
    except Exception as error:
        if os.environ.get("FRSAD_DEBUG"):
            raise
        cause = printable(str(error).partition("\n")[0])
        return _report_failure(
            f"a fault in frsad itself: {type(error).__name__}: {cause}\nhint: FRSAD_DEBUG=1 shows where"
        )
    return 0


def _report_failure(message: str) -> int:
    with suppress(OSError):  # standard error may be the pipe that has closed
        click.echo(f"{click.style('error:', fg='red', bold=True)} {message}", err=True)
    return UNUSABLE


def _fill_closed_descriptors() -> None:
    """Open the null device for each standard stream that is closed.

    The next file opened would take a closed stream's number, and with it whatever a library prints.
    """
    while (descriptor := os.open(os.devnull, os.O_RDWR)) <= guard.STANDARD_ERROR:
        pass
    os.close(descriptor)


def run(command: click.Command) -> NoReturn:
    _fill_closed_descriptors()
    stopping.end_process_on_signal()
    gc.set_threshold(500_000)  # at the default, the collector goes through each import's objects many times
    status = status_of(command)
    for stream in filter(None, (sys.stdout, sys.stderr)):
        with suppress(OSError):
            stream.flush()
    # All files are closed and removed by now. An ordinary exit would wait for a SHACL run that cannot be cancelled,
    # and would complain again about a closed pipe.
    os._exit(status)
