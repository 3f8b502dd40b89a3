"""Damaged input replaces no earlier output, and a run that is stopped leaves nothing for long."""

import errno
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path
from types import SimpleNamespace

import pytest

from frsad.formats.limits import TERM_BYTES
from frsad.formats.recorder import Recorder
from marc_records import iso2709, record
from support import COMMAND, EX

RECORDS = [record(f"001 t{n}\n150 __ $aTopic {n}") for n in range(6)]


def contents(path):
    return {file: file.read_bytes() for file in [Path(path), *Path(path).rglob("*")] if file.is_file()}


@pytest.mark.parametrize(
    "command",
    [
        ["convert", "-o", "out.ttl"],
        ["infer", "-o", "out.frsad"],
        ["publish", "-o", "site"],
        ["validate", "--write-baseline", "baseline.json"],
        ["link", "books.csv", "-o", "out.csv", "--authority"],
    ],
    ids=lambda command: command[0],
)
def test_a_truncated_file_replaces_nothing_unless_repair_is_given(frsad, command):
    Path("books.csv").write_text("Subject\nTopic 5")
    output = next(word for word in command if word.startswith(("out.", "site", "baseline")))
    file = Path(iso2709(*RECORDS, record("001 x\n150 __ $aPadded\n550 __ $aNowhere\n450 __ $aPadded")))
    assert frsad(*command, file, "--namespace", EX).status == 0
    whole = contents(output)
    file.write_bytes(file.read_bytes()[:250])
    refused = frsad(*command, file, "--namespace", EX)
    assert (refused.status, "--repair" in refused.err, contents(output) == whole) == (2, True, True)
    assert frsad(*command, file, "--namespace", EX, "--repair").status == 0
    assert contents(output) != whole


def test_a_new_file_gets_the_sound_records_but_a_strict_site_is_not_built(frsad):
    file = iso2709(*RECORDS, RECORDS[0].as_marc()[:40])
    assert (frsad("convert", file, "-o", "out.ttl").status, "Topic 5" in Path("out.ttl").read_text()) == (1, True)
    assert (frsad("publish", file, "--strict", "-o", "site").status, Path("site").exists()) == (2, False)


def test_an_empty_file_replaces_nothing(frsad):
    Path("empty.ttl").touch()
    Path("out.ttl").write_text("# earlier")
    assert (frsad("convert", "empty.ttl", "-o", "out.ttl").status, Path("out.ttl").read_text()) == (2, "# earlier")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.mrk", "=LDR  00000nz  a2200000n  4500\n=150  \\\\$a{}"),
        ("a.csv", "label\n{}"),
        (
            "a.xml",
            "<record><leader>00000nz  a2200000n  4500</leader>"
            '<datafield tag="150"><subfield code="a">{}</subfield></datafield></record>',
        ),
    ],
    ids=["mrk", "csv", "marcxml"],
)
def test_the_limit_on_a_term_holds_for_records_and_rows(frsad, name, text):
    Path(name).write_text(text.format("x" * (TERM_BYTES + 1000)))
    outcome = frsad("convert", name, "-o", "out.nt")
    assert (outcome.status, "a term of over 16 MiB" in outcome.err) == (2, True)


@pytest.mark.parametrize("error", [OSError(errno.ENOSPC, "No space"), OSError("No space (os error 28)")])
def test_a_full_temporary_folder_is_not_blamed_on_the_output(frsad, monkeypatch, error):
    def fail(_):
        raise error

    monkeypatch.setattr(Recorder, "flush", fail)
    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=0))
    outcome = frsad("convert", iso2709(*RECORDS), "-o", "out.ttl")
    assert (outcome.status, "TMPDIR" in outcome.err, "out.ttl" in outcome.err) == (2, True, False)


@pytest.mark.slow
def test_the_next_run_removes_a_killed_ones_working_files_but_not_a_live_ones(turtle, tmp_path, monkeypatch):
    (scratch := tmp_path / "scratch" / "frsad-mine").mkdir(parents=True)
    monkeypatch.setenv("TMPDIR", str(scratch := scratch.parent))
    with subprocess.Popen([*COMMAND, "validate", "-"], stdin=subprocess.PIPE) as waiting:
        while not list(scratch.glob("*/tmp*")):
            time.sleep(0.05)
        subprocess.run([*COMMAND, "convert", turtle(":a :b :c .")], check=True, capture_output=True)
        assert list(scratch.glob("*/tmp*"))
        waiting.kill()
    subprocess.run([*COMMAND, "convert", "data.ttl"], check=True, capture_output=True)
    assert [path.name for path in scratch.iterdir()] == ["frsad-mine"]


# Stands for a query that never comes back to Python: the main thread waits in C, and no signal reaches it.
STUCK = """
import ctypes, signal
from frsad.runtime import scratch, stopping
stopping.end_process_on_signal()
signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT, signal.SIGTERM])
with scratch.scratch_folder() as folder:
    print(folder, flush=True)
    ctypes.CDLL(None).sleep(200)
"""


@pytest.mark.slow
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_a_run_whose_main_thread_is_stuck(number):
    with subprocess.Popen([sys.executable, "-c", STUCK], stdout=subprocess.PIPE, text=True) as process:
        folder = Path(process.stdout.readline().strip())
        process.send_signal(number)
        assert (process.wait(), folder.exists()) == (128 + number, False)
