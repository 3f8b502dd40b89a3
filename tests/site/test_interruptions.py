"""Builds that are killed, and builds that run at the same time."""

import json
import os
import random
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import chdir
from pathlib import Path

import pytest

import frsad as library
from support import COMMAND, HEADER

pytestmark = pytest.mark.slow

# Stops itself just before the n-th time that it renames, removes or makes something in the folder.
DYING = """
import os, sys
from frsad.cli import main
left, number = int(sys.argv.pop(1)), int(sys.argv.pop(1))
def watch(event, arguments):
    global left
    if event in ("os.rename", "os.remove", "os.rmdir", "os.mkdir") and "www" in str(arguments[0]):
        left -= 1
        if not left:
            os.kill(os.getpid(), number)
sys.addaudithook(watch)
main()
"""


def tree(folder):
    return {
        path.relative_to(folder).as_posix(): path.is_file() and path.read_bytes() for path in Path(folder).rglob("*")
    }


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """Three releases that share only some terms: the name, text and site of each."""
    releases = []
    with chdir(tmp_path_factory.mktemp("releases")):
        for number in range(3):
            names = [f"t{n}" for n in range(3 * number, 3 * number + 6)] + [f"in{number}\\/t"]
            text = HEADER + "".join(f':{name} a skos:Concept ; skos:prefLabel "Term {number}"@en .' for name in names)
            Path(file := f"{number}.ttl").write_text(text)
            library.publish(file, f"fresh{number}")
            releases.append((file, text, tree(f"fresh{number}")))
    return releases


@pytest.fixture
def releases(built, tmp_path, monkeypatch):
    """Writes each release into the test's folder, and returns its site by its name."""
    (tmp_path / "scratch").mkdir()
    monkeypatch.setenv("TMPDIR", str(tmp_path / "scratch"))
    Path("www").mkdir()
    for file, text, _ in built:
        Path(file).write_text(text)
    return {file: site for file, _, site in built}


def published_terms():
    manifest = Path("www/site/.frsad-site.json")
    return set(json.loads(manifest.read_text())["terms"]) if manifest.exists() else set()


def is_whole(fresh):
    """The site has just the files that it lists, and the RDF of a fresh build. Its pages differ, by their history."""
    site = {name: data for name, data in tree("www/site").items() if data is not False and ".partial" not in name}
    manifest = json.loads(site.get(".frsad-site.json") or '{"files": ["none"], "terms": {}}')
    of_terms = {f"{stem}.{extension}" for stem in manifest["terms"].values() for extension in manifest["extensions"]}
    rdf = [name for name in fresh if name.endswith((".nt", ".ttl")) and not name.startswith(("index.", "void."))]
    return site.keys() == {*manifest["files"], *of_terms} and all(site.get(name) == fresh[name] for name in rdf)


def rebuilt_whole(file, releases):
    before = published_terms()
    library.publish(file, "www/site")
    is_tidy = os.listdir("www") == ["site"] and not Path("www/site/.frsad.partial").exists()  # noqa: PTH208
    return is_whole(releases[file]) and is_tidy and before <= published_terms()


def test_a_site_killed_at_any_moment_is_rebuilt_whole(releases):
    chance, files, kills, mixed = random.Random(1), list(releases), 0, 0
    while kills < (50 if os.environ.get("ALL_SEEDS") else 6):
        if chance.random() < 0.15:
            subprocess.run(["rm", "-rf", "www/site"], check=True)
        dying = [sys.executable, "-c", DYING, str(chance.randrange(1, 220)), str(signal.SIGKILL.value)]
        is_timed = chance.random() < 0.2
        with subprocess.Popen(
            [*(COMMAND if is_timed else dying), "publish", chance.choice(files), "-o", "www/site"]
        ) as run:
            if is_timed:
                time.sleep(chance.random())
                run.kill()
        kills += run.returncode == -signal.SIGKILL
        mixed += bool(published_terms()) and not any(map(is_whole, releases.values()))
        if chance.random() < 0.8:  # otherwise the next build, which should repair it, is killed too
            assert rebuilt_whole(chance.choice(files), releases)
    assert rebuilt_whole(files[0], releases)
    assert mixed >= kills // 5


@pytest.mark.parametrize("number", [signal.SIGHUP, signal.SIGKILL])
def test_a_stop_in_the_middle_of_the_move(releases, number):
    library.publish("0.ttl", "www/site")
    done = subprocess.run([sys.executable, "-c", DYING, "70", str(number.value), "publish", "1.ttl", "-o", "www/site"])
    assert done.returncode in (128 + number, -number)
    assert is_whole(releases["1.ttl"]) == (number == signal.SIGHUP)
    assert rebuilt_whole("2.ttl", releases)


def test_builds_into_one_folder_take_turns(releases):
    for _ in ("a new folder", "an old one"):
        runs = [subprocess.Popen([*COMMAND, "publish", file, "-o", "www/site"]) for file in releases]
        assert [run.wait() for run in runs] == [0, 0, 0]
        assert any(map(is_whole, releases.values()))
        assert os.listdir("www") == ["site"]  # noqa: PTH208


def test_threads_publish_to_sibling_folders(releases):
    with ThreadPoolExecutor(3) as pool:
        list(pool.map(lambda file: library.publish(file, f"www/{file}"), releases))
    assert {file: tree(f"www/{file}") for file in os.listdir("www")} == releases  # noqa: PTH208
