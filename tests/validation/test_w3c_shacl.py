"""The W3C SHACL test suite, run through the whole of ``validate``."""

from pathlib import Path
from urllib.parse import urlparse
from urllib.request import url2pathname

import pyoxigraph
import pytest

from frsad.errors import FrsadError
from frsad.inference.workspace import open_store
from frsad.rdf.index import Index
from frsad.rdf.terms import Literal, is_blank, is_literal
from frsad.runtime.job import Job
from frsad.runtime.monitor import Monitor
from frsad.validation.criteria import Criteria
from frsad.validation.validator import Validation
from support import CORPUS

SUITE = CORPUS / "w3c" / "shacl"
MF, SHT = "<http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#", "<http://www.w3.org/ns/shacl-test#"
CASES = sorted(
    path.relative_to(SUITE).as_posix()
    for path in SUITE.rglob("*.ttl")
    if path.name != "manifest.ttl" and "sht:Validate" in path.read_text(encoding="utf-8")
)


class Notes(Monitor):
    def __init__(self):
        self.messages = []

    def note(self, message):
        self.messages.append(message)


def comparable(node):
    return node and ("_" if is_blank(node) else Literal.of(node).term if is_literal(node) else node)


def load(case):
    path = SUITE / case
    graph = Index(tuple(map(str, quad.triple)) for quad in pyoxigraph.parse(path=path, base_iri=path.as_uri()))
    objects = {p: o for _, p, o in graph}
    data, shapes = (
        Path(url2pathname(urlparse(objects[f"{SHT}{name}>"][1:-1]).path)) for name in ("dataGraph", "shapesGraph")
    )
    report = objects[f"{MF}result>"]
    if report == f"{SHT}Failure>":
        return data, shapes, None
    expected = set()
    for result in graph.objects(report, "sh:result"):
        focus, path, value, component = (
            graph.value(result, f"sh:{name}")
            for name in ("focusNode", "resultPath", "value", "sourceConstraintComponent")
        )
        value = None if value == focus and not path else value
        expected.add((comparable(focus), comparable(path), comparable(value), component[1:-1]))
    return data, shapes, expected


def outcome(data, shapes, monitor):
    try:
        job = Job([data], builtin=False, monitor=monitor)
        with open_store(job) as store:
            report = Validation(job, Criteria(shapes=[shapes]), store).report()
    except FrsadError:
        return None
    return {
        (comparable(f.focus), comparable(f.path), comparable(f.value), f.component)
        for f in report.findings
        if f.component
    }


def test_the_suite_is_whole(corpus):
    assert sum(case.startswith("core/") for case in CASES) == 98
    assert sum(case.startswith("sparql/") for case in CASES) == 23


@pytest.mark.slow
@pytest.mark.parametrize("case", CASES)
def test_case(case):
    data, shapes, expected = load(case)
    monitor = Notes()
    assert outcome(data, shapes, monitor) == expected
    assert not (case.startswith("core/") and any("pyshacl" in message for message in monitor.messages))
