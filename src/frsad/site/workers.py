"""Spreads the writing of pages over the machine's cores."""

import gc
import multiprocessing
import os
import signal
import sys
import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from functools import partial

from frsad.errors import LimitError

# Takes a range of terms, and returns the names of any further files that it wrote for them.
Task = Callable[[range], list[str]]

_CHUNK = 250
_MOST = 4  # each worker ends up with its own copy of what it touches
_task: list[Task] = []


@contextmanager
def in_chunks(task: Task, count: int) -> Iterator[Iterator[tuple[float, list[str]]]]:
    """Yields the share done and the files written, chunk by chunk. The caller may do other work before it asks.

    Workers inherit the vocabulary by forking, which is safe only on Linux. Elsewhere the chunks run here.
    """
    chunks = [range(start, min(start + _CHUNK, count)) for start in range(0, count, _CHUNK)]
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else 1
    if min(cores, len(chunks) - 1) < 2 or multiprocessing.current_process().daemon:
        yield _with_shares(map(partial(_tidily, task), chunks), chunks)
        return
    pool = ProcessPoolExecutor(min(cores, _MOST), multiprocessing.get_context("fork"), _start, (task,))
    try:
        # Python warns of forking beside other threads. Ours are idle by now, and a worker takes none of their locks.
        with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
            results = pool.map(_run, chunks)
        yield _with_shares(results, chunks)
    except BrokenProcessPool:
        raise LimitError("a process that was writing pages was killed, perhaps for want of memory") from None
    finally:
        pool.shutdown(cancel_futures=True)


def _with_shares(results: Iterator[list[str]], chunks: Sequence[range]) -> Iterator[tuple[float, list[str]]]:
    return ((done / len(chunks), files) for done, files in enumerate(results, 1))


def _start(task: Task) -> None:
    """Stopping and cleaning up are the parent's business."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    for number in (signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, signal.SIG_DFL)
    gc.freeze()  # or the collector would touch, and so copy, all that was inherited
    _task.append(task)


def _run(chunk: range) -> list[str]:
    return _tidily(_task[0], chunk)


def _tidily(task: Task, chunk: range) -> list[str]:
    """The collector is off during a build, but each page leaves some cycles behind."""
    files = task(chunk)
    gc.collect(0)
    return files
