"""Work that is spread over the cores: its order, and what happens when a process dies."""

import gc
import os
import signal
import subprocess
import sys

import pytest

from frsad.errors import LimitError
from frsad.runtime import workers
from frsad.store.database import empty_store
from frsad.store.sharing import in_background

pytestmark = pytest.mark.skipif(
    sys.platform != "linux" or len(os.sched_getaffinity(0)) < 2, reason="workers need Linux and two cores"
)


def test_results_come_in_order_from_other_processes():
    with workers.parallel_map(lambda number: (number, os.getpid()), range(50)) as results:
        numbers, processes = zip(*results, strict=True)
    assert numbers == tuple(range(50))
    assert os.getpid() not in processes
    assert gc.isenabled()


def test_a_killed_worker_is_an_error_and_no_wait():
    with (
        pytest.raises(LimitError, match="a worker process was killed"),
        workers.parallel_map(lambda _: os.kill(os.getpid(), signal.SIGKILL), range(50)) as results,
    ):
        list(results)


def test_workers_end_with_a_killed_parent():
    """They hold its standard output, so the pipe closes only when the last has gone."""
    script = "import os\nfrom frsad.runtime import workers\n"
    script += "with workers.parallel_map(abs, range(50)) as results:\n    next(results)\n    os.kill(os.getpid(), 9)"
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, start_new_session=True) as parent:
        try:
            parent.communicate(timeout=30)
        except subprocess.TimeoutExpired:
            os.killpg(parent.pid, signal.SIGKILL)
            raise
    assert parent.returncode == -signal.SIGKILL


def test_a_task_on_the_side_is_stopped_when_its_block_fails():
    def endless(store):
        while True:
            store.run("SELECT count(*) FROM range(1_000_000_000_000)")

    with empty_store() as store:
        with pytest.raises(KeyError), in_background(store, endless):
            raise KeyError
        assert store.value("SELECT 1") == 1
