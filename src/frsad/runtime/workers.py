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

_MIN_ITEMS = 3  # fewer are not worth a fork
_MAX_WORKERS = 4  # each worker ends up with its own copy of what it touches
_worker_task: list[Callable[[Any], Any]] = []  # holds the task in a worker, and is empty in the parent


@contextmanager
def parallel_map(task: Callable[[Item], Result], items: Iterable[Item], ahead: int = 8) -> Iterator[Iterator[Result]]:
    """Run the task on each item, and give the results in order. Work starts at once, on ``ahead`` items."""
    items = iter(items)
    first = list(islice(items, max(ahead, _MIN_ITEMS)))
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else 1
    if cores < 2 or len(first) < _MIN_ITEMS or not _may_fork():
        yield map(partial(_run_and_collect_garbage, task), chain(first, items))
        return
    pool = ProcessPoolExecutor(
        max_workers=min(cores, _MAX_WORKERS),
        mp_context=multiprocessing.get_context("fork"),
        initializer=_start_worker,
        initargs=(task,),
    )
    try:
        # Python warns of forking beside other threads. Ours are idle by now, and a worker takes none of their locks.
        # Nor may it collect our garbage, such as a database whose threads it does not have.
        with warnings.catch_warnings(action="ignore", category=DeprecationWarning), without_cycle_collection():
            pending = deque(pool.submit(_run_in_worker, item) for item in first)
        yield _in_order(pool, pending, items)
    except BrokenProcessPool:
        raise LimitError("a worker process was killed, perhaps because memory ran out") from None
    finally:
        pool.shutdown(cancel_futures=True)


def _may_fork() -> bool:
    """Tell whether forking is safe. It is not while the caller has other threads, whose locks a worker inherits."""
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
        pending.extend(pool.submit(_run_in_worker, item) for item in islice(items, 1))
        yield pending.popleft().result()


def _start_worker(task: Callable[[Any], Any]) -> None:
    """Set up a worker. It leaves stopping and cleaning up to the parent."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    for number in (signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, signal.SIG_DFL)
    gc.freeze()  # or the collector would touch, and so copy, all that was inherited
    threading.Thread(target=_end_with_parent, daemon=True).start()
    _worker_task.append(task)


def _end_with_parent() -> None:
    """Exit when the parent does. One that is killed outright cannot stop its workers, which would keep their memory."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _run_in_worker(item: object) -> Any:
    return _run_and_collect_garbage(_worker_task[0], item)


def _run_and_collect_garbage(task: Callable[[Item], Result], item: Item) -> Result:
    """Run one task and collect its garbage. The collector may be off, but each task leaves some cycles behind."""
    result = task(item)
    gc.collect(0)
    return result
