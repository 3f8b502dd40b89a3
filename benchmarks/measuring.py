"""Runs whole processes, and prints their time, their peak memory, and the ratios between them."""

import os
import shutil
import signal
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from workloads import PREFIXES

HERE = Path(__file__).resolve().parent
CORPUS = HERE.parent.parent / "shared" / "corpus"
TOOLS = Path(sys.executable).parent
# A peer is stopped after this many seconds, and its ratio given as a bound.
PATIENCE = float(os.environ.get("PATIENCE", 90))
# A shared machine's speed drifts, so a ratio of times within a fifth of its target is met.
NOISE = 0.2


@dataclass(frozen=True)
class Measure:
    seconds: float
    gigabytes: float
    was_stopped: bool = False
    own_seconds: float = 0  # of processor time outside the kernel, with that of workers
    scratch_gigabytes: float = 0
    rounds: tuple[float, ...] = ()  # the seconds of each, if it took turns with others


Run = Callable[[], Measure]


class Bench:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.missed: list[str] = []

    def input(self, name: str, lines: Iterable[str]) -> Path:
        path = self.folder / f"{name}.ttl"
        with path.open("w", encoding="utf-8") as file:
            file.write(PREFIXES)
            file.writelines(lines)
        return path

    def frsad(
        self, label: str, *arguments: object, output: str | None = None, runs: int = 1, keep: bool = False
    ) -> Measure:
        target = ["-o", self.folder / output] if output else []
        return self.run(label, [TOOLS / "frsad", *arguments, *target], runs, None if keep else output)

    def peer(self, tool: str, file: Path, label: str, runs: int = 1) -> Measure:
        command = [sys.executable, HERE / "peers.py", tool, file, self.folder / "peer.out"]
        return self.run(f"{tool}, {label}", command, runs, "peer.out", PATIENCE)

    def run(
        self, label: str, command: list, runs: int = 1, output: str | None = None, patience: float = 3600
    ) -> Measure:
        """The median time of the runs, and the highest peak."""
        measures = []
        for _ in range(runs):
            measures.append(_measure([str(part) for part in command], self.folder, patience))
            self.remove(output)
        measure = Measure(
            statistics.median(m.seconds for m in measures),
            max(m.gigabytes for m in measures),
            measures[0].was_stopped,
            statistics.median(m.own_seconds for m in measures),
            max(m.scratch_gigabytes for m in measures),
        )
        print(
            f"  {label:58} {'>' if measure.was_stopped else ' '}{measure.seconds:8.2f} s {measure.gigabytes:6.2f} GB",
            flush=True,
        )
        return measure

    @staticmethod
    def in_turn(rounds: int, **runs: Run) -> dict[str, Measure]:
        """The median time and highest peak of each. They take turns, since a machine's speed drifts over minutes."""
        measures = zip(*([run() for run in runs.values()] for _ in range(rounds)), strict=True)
        return {
            name: replace(
                sorted(some, key=lambda m: m.seconds)[rounds // 2],
                gigabytes=max(m.gigabytes for m in some),
                rounds=tuple(m.seconds for m in some),
            )
            for name, some in zip(runs, measures, strict=True)
        }

    def growth(self, label: str, smaller: Run, larger: Run, most: float, rounds: int = 3) -> Measure:
        """Checks the time of the larger run against that of the smaller, in turns, and returns the larger."""
        medians = self.in_turn(rounds, smaller=smaller, larger=larger)
        self.ratio(label, medians["larger"], medians["smaller"], most=most)
        return medians["larger"]

    def seconds_to_stop(self, command: list, after: float, stop: signal.Signals) -> float:
        """From the signal, which is sent after so many seconds, to the end of the process. 0 if that came first."""
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        listen = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)  # a shell's background job ignores it
        environment = os.environ | {"TMPDIR": str(self.folder)}
        with subprocess.Popen(command, cwd=self.folder, env=environment, preexec_fn=listen, **quiet) as process:
            with suppress(subprocess.TimeoutExpired):
                process.wait(after)
                return 0
            start = time.perf_counter()
            process.send_signal(stop)
        return time.perf_counter() - start

    def remove(self, output: str | None) -> None:
        if output and (self.folder / output).is_dir():
            # A file system may wait for the disk at each of a site's millions of files.
            with ThreadPoolExecutor(8) as pool:
                for parent, _, names in os.walk(self.folder / output):
                    list(pool.map(partial(_unlink, parent), (names[n::8] for n in range(8))))
            shutil.rmtree(self.folder / output)
        elif output:
            (self.folder / output).unlink(missing_ok=True)

    def ratio(self, label: str, slower: Measure, faster: Measure, **target: float) -> None:
        """Checks one time against another. If they took turns, the ratio is the median of the rounds' ratios."""
        ratios = [one / other for one, other in zip(slower.rounds, faster.rounds, strict=False)]
        value = statistics.median(ratios or [slower.seconds / faster.seconds])
        self.check(label, value, "×", sign=">" if slower.was_stopped else "", noise=NOISE, **target)

    def check(
        self,
        label: str,
        value: float,
        unit: str,
        *,
        sign: str = "",
        least: float = 0,
        most: float = 0,
        noise: float = 0,
    ) -> None:
        """Prints a figure. It meets its target if it misses it by no more than the share ``noise``."""
        verdict = ""
        if least or most:
            target = f"at least {least}" if least else f"at most {most}"
            shortfall = 1 - value / least if least else value / most - 1
            if shortfall <= 0:
                verdict = f"({target}): met"
            elif shortfall <= noise:
                verdict = f"({target}): met, within noise"
            else:
                verdict = f"({target}): MISSED"
                self.missed.append(label)
        print(f"= {label:58} {sign + format(value, '.2f'):>9} {unit} {verdict}", flush=True)


def _measure(command: list[str], folder: Path, patience: float) -> Measure:
    (scratch := folder / "scratch").mkdir(exist_ok=True)
    with (folder / "messages").open("w+") as messages:
        start = time.perf_counter()
        environment = os.environ | {"TMPDIR": str(scratch)}
        process = subprocess.Popen(command, cwd=folder, env=environment, stdout=subprocess.DEVNULL, stderr=messages)
        shared, used, was_stopped = 0, 0, False
        with ThreadPoolExecutor(1) as pool:
            ending = pool.submit(lambda: (*os.wait4(process.pid, 0), time.perf_counter() - start))
            while wait([ending], timeout=1).not_done:
                shared = max(shared, _family_kilobytes(process.pid))
                used = max(used, _bytes_in(scratch))
                if was_stopped := time.perf_counter() - start > patience:
                    os.kill(process.pid, signal.SIGKILL)  # Popen.kill would reap it, and lose its usage
        _, status, usage, seconds = ending.result()
        process.returncode = os.waitstatus_to_exitcode(status)
        messages.seek(0)
        complaint = messages.read()
    if not was_stopped and (process.returncode not in (0, 1) or "Traceback" in complaint):
        sys.exit(f"{' '.join(command)} failed:\n{complaint}")
    return Measure(seconds, max(shared, usage.ru_maxrss) * 1024 / 1e9, was_stopped, usage.ru_utime, used / 1e9)


def _unlink(folder: str, names: list[str]) -> None:
    for name in names:
        Path(folder, name).unlink()


def _bytes_in(folder: Path) -> int:
    total = 0
    for parent, _, names in os.walk(folder):
        for name in names:
            with suppress(OSError):
                total += Path(parent, name).stat().st_blocks * 512
    return total


def _family_kilobytes(pid: int) -> int:
    """A process together with its workers, counting shared pages once. Only Linux tells."""
    total = 0
    with suppress(OSError, IndexError):
        workers = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
        for member in [pid, *workers] if workers else []:
            total += int(Path(f"/proc/{member}/smaps_rollup").read_text().split("Pss:")[1].split()[0])
    return total
