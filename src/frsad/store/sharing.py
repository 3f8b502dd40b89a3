"""Runs pieces of work on a store side by side. Much of a short query runs on one core, and leaves the other idle."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from typing import TypeVar

from frsad.store.database import Store

Item = TypeVar("Item")
Result = TypeVar("Result")

_AT_ONCE = 2  # each takes its share of the memory limit


def side_by_side(store: Store, task: Callable[[Store, Item], Result], items: Sequence[Item]) -> Iterator[Result]:
    """The results in order. Each task gets a connection of its own, and with it its own temporary tables."""

    def run(item: Item) -> Result:
        with store.cursor() as twin:
            return task(twin, item)

    if len(items) < 2:
        yield from map(run, items)
        return
    pool = ThreadPoolExecutor(_AT_ONCE)
    try:
        pending = deque(pool.submit(run, item) for item in items[: _AT_ONCE + 1])
        for following in range(_AT_ONCE + 1, len(items) + _AT_ONCE + 1):
            yield pending.popleft().result()
            pending.extend(pool.submit(run, item) for item in items[following : following + 1])
    finally:
        pool.shutdown(cancel_futures=True)


@contextmanager
def in_background(store: Store, task: Callable[[Store], Result]) -> Iterator[Callable[[], Result]]:
    """Runs a task beside the block. What this yields waits for its result."""
    with store.cursor() as twin, ThreadPoolExecutor(1) as pool:
        running = pool.submit(task, twin)
        try:
            yield running.result
        finally:
            while wait([running], timeout=0.01).not_done:  # the block has failed
                twin.connection.interrupt()
