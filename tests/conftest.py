"""Fixtures: the command run in this process, small Turtle files, and what the machine may lack."""

import json
import os
import signal
from dataclasses import dataclass
from functools import partial

import duckdb
import jinja2
import pytest
from hypothesis import HealthCheck, settings

from frsad.cli import cli
from frsad.cli.exits import status_of
from support import CORPUS, EX, HEADER, graph_of, require

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=40, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture(autouse=True, scope="session")
def hearing_signals():
    """A background job ignores Ctrl-C, and nohup a hang-up. The commands that tests stop would inherit that."""
    signal.signal(signal.SIGINT, signal.default_int_handler)
    if hasattr(signal, "SIGHUP"):
        signal.signal(signal.SIGHUP, signal.SIG_DFL)


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("FRSAD_DEBUG", "1")


@pytest.fixture(autouse=True, scope="session")
def without_repeated_work(tmp_path_factory):
    """Compile each template once, and give each database one thread, since the tests keep every core busy already."""
    cache = jinja2.FileSystemBytecodeCache(tmp_path_factory.mktemp("templates"))
    connect = duckdb.connect
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(jinja2, "Environment", partial(jinja2.Environment, bytecode_cache=cache))
        if "PYTEST_XDIST_WORKER" in os.environ and "ALL_SEEDS" not in os.environ:
            patch.setattr(
                duckdb,
                "connect",
                lambda *a, config=None, **k: connect(*a, config={**(config or {}), "threads": 1}, **k),
            )
        yield


@pytest.fixture
def frsad(capfd):
    def run(*arguments):
        capfd.readouterr()
        status = status_of(cli, [str(argument) for argument in arguments])
        return Outcome(status, *capfd.readouterr())

    return run


@pytest.fixture
def turtle(tmp_path):
    """Writes Turtle under the usual prefixes, which take up line 1, and returns the file's name."""

    def write(body, name="data.ttl"):
        (tmp_path / name).write_text(f"{HEADER}\n{body}", encoding="utf-8")
        return name

    return write


@pytest.fixture
def findings(frsad, turtle):
    def validate(body, *options, rule=None):
        outcome = frsad("validate", turtle(body), "--format", "json", *options)
        assert outcome.status in (0, 1), outcome.err
        return [finding for finding in outcome.json["findings"] if rule in (None, finding["rule"])]

    return validate


@pytest.fixture
def inferred(frsad, turtle):
    def infer(body, *options):
        outcome = frsad("infer", turtle(body), "--to", "nt", *options)
        assert outcome.status == 0, outcome.err
        return graph_of(outcome.out)

    return infer


@pytest.fixture(scope="session")
def corpus():
    require(CORPUS.is_dir(), "the corpus is not at ../shared/corpus")
    return CORPUS


@pytest.fixture
def converted(frsad):
    def convert(*arguments):
        outcome = frsad("convert", *arguments, "--to", "nt", "--namespace", EX)
        assert outcome.status == 0, outcome.err
        return graph_of(outcome.out)

    return convert


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    first_cases = {}
    for item in items:
        engine = getattr(item, "callspec", None) and item.callspec.params.get("engine")
        if "corpus" in item.fixturenames or engine == "reference":
            item.add_marker(pytest.mark.slow)
        is_costly = item.get_closest_marker("first_case_quick") or {"frsad", "turtle"} & set(item.fixturenames)
        if (
            is_costly
            and not item.get_closest_marker("slow")
            and first_cases.setdefault(item.function, item) is not item
        ):
            item.add_marker(pytest.mark.slow)
