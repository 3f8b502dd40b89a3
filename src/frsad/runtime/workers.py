"""Spreads work over the machine's cores.

Workers inherit what the task needs by forking, which is safe only on Linux. Elsewhere the work is done in turn.
"""

import gc
import multiprocessing
import os
import signal
import sys
import threading
import warnings
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from functools import partial
from itertools import chain, islice
from typing import Any, TypeVar

from frsad.errors import LimitError

Item = TypeVar("Item")
Result = TypeVar("Result")

_MOST = 4  # each worker ends up with its own copy of what it touches
_task: list[Callable[[Any], Any]] = []


@contextmanager
def parallel_map(task: Callable[[Item], Result], items: Iterable[Item], ahead: int = 8) -> Iterator[Iterator[Result]]:
    """Yields the results in order. Work starts at once, on as many items as ``ahead`` allows."""
    items = iter(items)
    first = list(islice(items, max(ahead, 3)))
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else 1
    if min(cores, len(first) - 1) < 2 or not _may_fork():
        yield map(partial(_run_and_clean_up, task), chain(first, items))
        return
    pool = ProcessPoolExecutor(min(cores, _MOST), multiprocessing.get_context("fork"), _start, (task,))
    try:
        # Python warns of forking beside other threads. Ours are idle by now, and a worker takes none of their locks.
        # Nor may it collect our garbage, such as a database whose threads it does not have.
        with warnings.catch_warnings(action="ignore", category=DeprecationWarning), without_cycle_collection():
            pending = deque(pool.submit(_run, item) for item in first)
        yield _in_order(pool, pending, items)
    except BrokenProcessPool:
        raise LimitError("a worker process was killed, perhaps for want of memory") from None
    finally:
        pool.shutdown(cancel_futures=True)


def _may_fork() -> bool:
    """Not while another of the caller's threads is at work: a worker would inherit the locks that it holds."""
    others = (thread for thread in threading.enumerate() if thread is not threading.current_thread())
    return not multiprocessing.current_process().daemon and all(thread.daemon for thread in others)


@contextmanager
def without_cycle_collection() -> Iterator[None]:
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _in_order(pool: ProcessPoolExecutor, pending: deque[Future[Any]], items: Iterator[object]) -> Iterator[Any]:
    while pending:
        pending.extend(pool.submit(_run, item) for item in islice(items, 1))
        yield pending.popleft().result()


def _start(task: Callable[[Any], Any]) -> None:
    """Stopping and cleaning up are the parent's business."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    for number in (signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, signal.SIG_DFL)
    gc.freeze()  # or the collector would touch, and so copy, all that was inherited
    threading.Thread(target=_end_with_parent, daemon=True).start()
    _task.append(task)


def _end_with_parent() -> None:
    """A parent that is killed outright cannot stop its workers, which would keep their memory for ever."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _run(item: object) -> Any:
    return _run_and_clean_up(_task[0], item)


def _run_and_clean_up(task: Callable[[Item], Result], item: Item) -> Result:
    """Runs one task, then collects its garbage. The collector may be off, but each task leaves some cycles behind."""
    result = task(item)
    gc.collect(0)
    return result
