"""Runs pieces of work on a store side by side. Much of a short query runs on one core, and leaves the other idle."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from typing import TypeVar

from frsad.store.database import Store

Item = TypeVar("Item")
Result = TypeVar("Result")

_THREADS = 2  # each takes its share of the memory limit


def side_by_side(store: Store, task: Callable[[Store, Item], Result], items: Sequence[Item]) -> Iterator[Result]:
    """Run the task on each item in parallel, and yield the results in order.

    Each run gets a connection of its own, and with it its own temporary tables.
    """

    def run(item: Item) -> Result:
        with store.cursor() as cursor:
            return task(cursor, item)

    if len(items) < 2:
        yield from map(run, items)
        return
    pool = ThreadPoolExecutor(_THREADS)
    try:
        pending: deque[Future[Result]] = deque()
        for item in items:
            pending.append(pool.submit(run, item))
            if len(pending) > _THREADS:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        pool.shutdown(cancel_futures=True)


@contextmanager
def in_background(store: Store, task: Callable[[Store], Result]) -> Iterator[Callable[[], Result]]:
    """Run a task while the ``with`` block runs. Yield a function that waits for the task's result."""
    with store.cursor() as cursor, ThreadPoolExecutor(1) as pool:
        running = pool.submit(task, cursor)
        try:
            yield running.result
        finally:
            while wait([running], timeout=0.01).not_done:  # the block has failed
                cursor.connection.interrupt()
