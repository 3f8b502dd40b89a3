"""Hostile sizes and unkind surroundings, with the real process under caps on memory, time and file size."""

import gzip
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from support import COMMAND, EXAMPLES

pytestmark = pytest.mark.slow

resource = pytest.importorskip("resource")

RDF = '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:e="a:">{}</rdf:RDF>'
VALUE = RDF.format("<rdf:Description><e:p>{}</e:p></rdf:Description>")
LAUGHS = '<!ENTITY e0 "ha">' + "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))
CHAIN = "".join(f"<a:{n}> <http://www.w3.org/2004/02/skos/core#broader> <a:{n + 1}> .\n" for n in range(30_000))
HOSTILE = {
    "laughs.rdf": lambda: (f"<!DOCTYPE r [{LAUGHS}]>" + VALUE.format("&e12;")).encode(),
    "quadratic.rdf": lambda: (f'<!DOCTYPE r [<!ENTITY e "{"x" * 60_000}">]>' + VALUE.format("&e;" * 100_000)).encode(),
    "deep.rdf": lambda: RDF.format("<e:C><e:p>" * 100_000 + "</e:p></e:C>" * 100_000).encode(),
    "deep.jsonld": lambda: b'{"a:p":' * 100_000 + b"1" + b"}" * 100_000,
    "fairly-deep.jsonld": lambda: b'{"a:p":' * 500 + b"1" + b"}" * 500,
    "bomb.ttl.gz": lambda: gzip.compress(b" " * (1 << 24)) * 500,
    "long.ttl": lambda: b'<a:a> <a:b> "' + b"x" * (40 << 20) + b'" .',
    "chain.nt": CHAIN.encode,
    "cluster.nt": lambda: CHAIN.replace("2004/02/skos/core#broader", "2002/07/owl#sameAs").encode(),
}


@pytest.fixture
def scratch(tmp_path):
    (tmp_path / "scratch").mkdir()
    return tmp_path / "scratch"


def start(scratch, *arguments, file_size=None, **options):
    def cap():
        resource.setrlimit(resource.RLIMIT_DATA, (4 << 30,) * 2)
        resource.setrlimit(resource.RLIMIT_CPU, (90,) * 2)
        if file_size:
            resource.setrlimit(resource.RLIMIT_FSIZE, (file_size,) * 2)

    environment = {**os.environ, "TMPDIR": str(scratch), "FRSAD_DEBUG": ""}
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
    return subprocess.Popen([*COMMAND, *map(str, arguments)], preexec_fn=cap, env=environment, text=True, **streams)


def finish(process, scratch):
    error = process.communicate(timeout=120)[1]
    assert "Traceback" not in error
    assert "fault in frsad" not in error
    assert list(scratch.iterdir()) == []
    assert list(Path().glob(".*partial")) == []
    return process.returncode, error


@pytest.mark.parametrize("name", HOSTILE)
def test_input_past_a_limit_is_refused(scratch, name):
    Path(name).write_bytes(HOSTILE[name]())
    status, error = finish(start(scratch, "infer", name, "-o", "out.nt"), scratch)
    assert (status, "limit" in error, Path("out.nt").exists()) == (2, True, False)


def test_validation_needs_no_closure_of_a_deep_chain(scratch):
    Path("chain.nt").write_text(CHAIN)
    assert finish(start(scratch, "validate", "chain.nt", "--max-derived", "1000"), scratch) == (0, "")


def test_deeply_nested_turtle_is_read(frsad):
    Path("deep.ttl").write_text("<a:a> <a:p> " + "[ <a:p> " * 20_000 + "1" + "]" * 20_000 + ".")
    assert frsad("infer", "deep.ttl").out.count("<a:p>") == 20_001


def test_the_store_spills_under_a_memory_limit_and_cleans_up(scratch):
    Path("chain.nt").write_text("".join(CHAIN.splitlines(keepends=True)[:600]))
    for output, limit in (("roomy.nt", "3GB"), ("tight.nt", "120MB")):
        assert finish(start(scratch, "infer", "chain.nt", "-o", output, "--memory-limit", limit), scratch) == (0, "")
    assert Path("tight.nt").read_bytes() == Path("roomy.nt").read_bytes()
    status, error = finish(start(scratch, "infer", "chain.nt", "--memory-limit", "2MB"), scratch)
    assert (status, "raise --memory-limit" in error) == (2, True)


@pytest.mark.parametrize("size", [1000, 3_000_000])
def test_running_out_of_room_keeps_the_earlier_output(scratch, size):
    Path("chain.nt").write_text("".join(CHAIN.splitlines(keepends=True)[:400]))
    Path("out.nt").write_text("earlier")
    status, error = finish(start(scratch, "infer", "chain.nt", "-o", "out.nt", file_size=size), scratch)
    assert (status, "too large" in error, Path("out.nt").read_text()) == (2, True, "earlier")


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
@pytest.mark.parametrize("command", ["infer", "validate"])
def test_a_full_disk_under_standard_output(scratch, command):
    with Path("/dev/full").open("w") as full:
        status, error = finish(start(scratch, command, *EXAMPLES, stdout=full), scratch)
    assert (status, "no space left" in error) == (2, True)


def test_a_closed_pipe_ends_quietly(scratch):
    process = start(scratch, "infer", *EXAMPLES, "--to", "nt")
    process.stdout.close()
    process.stdout = None
    assert finish(process, scratch) == (141, "")


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_run_keeps_the_earlier_output(scratch, number):
    Path("chain.nt").write_text("".join(CHAIN.splitlines(keepends=True)[:3000]))
    Path("out.nt").write_text("earlier")
    process = start(scratch, "infer", "chain.nt", "-o", "out.nt")
    while process.poll() is None and not list(Path().glob(".*partial")):
        time.sleep(0.02)
    time.sleep(0.5)
    process.send_signal(number)
    assert finish(process, scratch)[0] == 128 + number
    assert Path("out.nt").read_text() == "earlier"
