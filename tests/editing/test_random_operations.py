"""Random operations leave a file valid, with its comments, and ``diff`` names each as what it was."""

import gzip
import random
import re
import shutil
from pathlib import Path

import pytest

import frsad as library
from support import ROOT


def violations(file):
    return library.validate(file).counts["violation"]


def comments(file):
    return sorted(re.findall(r"(?m)(?:^|\s)(# .*)", Path(file).read_text("utf-8")))


def apply_random_operations(file, steps, seed):
    rng = random.Random(seed)
    first_comments = comments(file)
    first_violations = violations(file)
    with library.Authority(file) as authority:
        found = [match.thema for match in authority.find(type="skos:Concept", limit=300)]
        iris = [thema.iri for thema in found if thema.is_own and not thema.is_deprecated]
    done = set()
    for step in range(steps):
        one, other = rng.sample(iris, 2)
        event, function, arguments, keywords = [
            ("added", library.add, [f"New {step}"], {"under": one}),
            ("renamed", library.rename, [one, f"Renamed {step}"], {}),
            ("moved", library.move, [one], {"under": other}),
            ("merged", library.merge, [one], {"into": other}),
            ("split", library.split, [one, [f"Left {step}", f"Right {step}"]], {}),
            ("deprecated", library.deprecate, [one], {"successor": other}),
        ][step % 6]
        shutil.copy(file, "before.ttl")
        try:
            repairs = function(file, *arguments, in_place=True, **keywords)
        except library.FrsadError:
            assert Path(file).read_bytes() == Path("before.ttl").read_bytes()
            continue
        if repairs.changes:
            assert_named(event, one, library.diff("before.ttl", file).changes)
            done.add(event)
            if event in ("merged", "split", "deprecated"):
                iris.remove(one)
    assert len(done) == 6
    assert violations(file) <= first_violations
    assert comments(file) == first_comments


def assert_named(event, iri, changes):
    # A merge also moves the narrower terms and changes the terms that it links to. A split adds terms.
    consequences = {"merged": ("moved", "changed"), "split": ("added",)}.get(event, ())
    [change] = [change for change in changes if change["change"] not in consequences]
    assert change["change"] == event
    assert iri == (change["after"][0]["iri"] if event == "added" else change["iri"])


@pytest.mark.slow
def test_on_the_examples():
    apply_random_operations(shutil.copy(ROOT / "examples/topics.ttl", "topics.ttl"), 12, seed=1)


@pytest.mark.sweep
@pytest.mark.parametrize("name", ["releases/coar-new.ttl.gz", "skos/stw-skos.ttl"])
def test_on_a_real_vocabulary(corpus, name):
    content = (corpus / name).read_bytes()
    Path("data.ttl").write_bytes(gzip.decompress(content) if name.endswith("gz") else content)
    apply_random_operations("data.ttl", 12, seed=2)
