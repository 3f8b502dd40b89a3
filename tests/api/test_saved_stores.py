"""``infer -o FILE.frsad``, and every command on the result."""

import gzip
import shutil
import subprocess
import time
from contextlib import chdir
from pathlib import Path

import duckdb
import pytest

import frsad as library
from frsad.cli import cli
from frsad.cli.exits import status_of
from support import COMMAND, EXAMPLES, HEADER, ROOT, graph_of, triples

pytestmark = pytest.mark.slow

DATA = """:a skos:broader :b ; skos:prefLabel "Colour"@en-GB, "two\\nlines"@de .
:b skos:broader :a ; :list ( 1 [ :p "x" ] ) ."""


@pytest.fixture(scope="module")
def originals(tmp_path_factory):
    with chdir(folder := tmp_path_factory.mktemp("saved")):
        Path("data.ttl").write_text(f"{HEADER}\n{DATA}", encoding="utf-8")
        assert status_of(cli, ["infer", "data.ttl", "-o", "data.frsad"]) == 0
    return folder


@pytest.fixture
def saved(originals, tmp_path):
    """A copy of the store, with its source beside it."""
    shutil.copytree(originals, tmp_path, dirs_exist_ok=True)
    return Path("data.frsad")


@pytest.mark.parametrize(
    "command",
    [
        ["infer"],
        ["infer", "--only-new", "--to", "nt"],
        ["infer", "--engine", "reference"],
        ["infer", "--no-builtin"],
        ["validate", "--format", "json"],
        ["explain", "--triple", ":b skos:narrower :a"],
        ["identify", "colour"],
        ["access-points"],
    ],
    ids=" ".join,
)
def test_a_command_gives_what_it_gives_on_the_source(frsad, saved, command):
    expected = frsad(*command, "data.ttl")
    Path("data.ttl").unlink()
    assert frsad(*command, saved) == expected


def test_a_site_is_the_same(frsad, saved):
    sites = []
    for source in ("data.ttl", saved):
        site = Path(f"site-{source}")
        assert frsad("publish", source, "-o", site).status == 0
        sites.append({path.relative_to(site): path.read_bytes() for path in site.rglob("*") if path.is_file()})
    assert sites[0] == sites[1]


def test_it_mixes_with_other_files_and_can_be_saved_over_itself(frsad, turtle, saved):
    more = turtle(':a skos:prefLabel "Colour"@en-gb . :c skos:broader [] .', "more.ttl")
    expected = frsad("infer", "data.ttl", more, "--to", "nt").out
    assert frsad("infer", saved, more, "--to", "nt").out == expected
    assert frsad("infer", saved, more, "-o", saved).status == frsad("infer", saved, "-o", saved).status == 0
    assert frsad("infer", saved, "--to", "nt").out == expected


def test_asserted_and_inferred_are_apart(frsad, turtle):
    frsad("infer", turtle(":a skos:broader :b ."), "-o", "s.frsad")
    new = graph_of(frsad("infer", "s.frsad", "--only-new", "--to", "nt").out)
    assert triples(":b skos:narrower :a .") <= new
    assert new.isdisjoint(triples(":a skos:broader :b ."))


def changed(file, sql):
    with duckdb.connect(file) as connection:
        connection.execute(sql)


def flip_every_block(file):
    content = bytearray(file.read_bytes())
    for offset in range(20_000, len(content), 100_000):
        content[offset] ^= 0xFF
    file.write_bytes(content)


@pytest.mark.parametrize(
    ("harm", "message"),
    [
        (lambda file: changed(file, "UPDATE frsad SET version = 3"), "format 3, from a newer frsad"),
        (lambda file: changed(file, "DROP TABLE frsad"), "not a saved store"),
        (lambda file: changed(file, "UPDATE frsad SET about = '{}'"), "damaged"),
        (lambda file: changed(file, "DROP TABLE name"), "damaged"),
        (lambda file: changed(file, "DROP TABLE name; CREATE VIEW name AS SELECT 1"), "damaged"),
        (lambda file: file.write_bytes(file.read_bytes()[: file.stat().st_size // 2]), "damaged"),
        (lambda file: file.write_bytes(b""), "damaged"),
        (lambda file: file.write_bytes(b"\0" * 64 + file.read_bytes()[64:]), "damaged"),
        (flip_every_block, "damaged"),
    ],
)
def test_a_newer_or_damaged_store_is_a_clear_error(frsad, saved, harm, message):
    harm(saved)
    outcome = frsad("find", "colour", saved)
    assert (outcome.status, outcome.out) == (2, "")
    assert outcome.err.startswith("error: data.frsad: ")
    assert message in outcome.err


def test_a_killed_write_leaves_the_old_store_whole(frsad, turtle, saved):
    before = saved.read_bytes()
    large = turtle("".join(f':t{n} skos:prefLabel "T {n}" ; skos:related :t0 .' for n in range(30_000)), "large.ttl")
    with subprocess.Popen([*COMMAND, "infer", large, "-o", saved], env={"TMPDIR": str(Path.cwd())}) as process:
        while process.poll() is None and not any(Path().glob(".data.frsad.partial/new")):
            time.sleep(0.002)
        process.kill()
    assert process.returncode == -9
    assert saved.read_bytes() == before


def test_readers_share_it_even_while_it_is_replaced(frsad, turtle, saved):
    saved.chmod(0o444)
    with library.Authority(saved) as one, library.Authority(saved) as other:
        assert subprocess.run([*COMMAND, "find", "colour", saved], capture_output=True).returncode == 0
        library.infer(EXAMPLES, saved)
        assert one.thema("colour") == other.thema(":a")
        assert library.Authority(saved).find("steel")


def test_format_1_opens_whole(frsad):
    """The file is what the first release of the format made of DATA. It must never be made again."""
    Path("old.frsad").write_bytes(gzip.decompress((ROOT / "tests/released/0.2.0/format-1.frsad.gz").read_bytes()))
    Path("data.ttl").write_text(f"{HEADER}\n{DATA}", encoding="utf-8")
    for command in (["infer"], ["validate", "--format", "json"], ["identify", "colour"]):
        assert frsad(*command, "old.frsad").out == frsad(*command, "data.ttl").out


def test_a_store_from_another_release_is_indexed_anew(frsad, saved):
    changed(
        saved, 'UPDATE frsad SET about = replace(about, \'"fingerprint": "\', \'"fingerprint": "x\'); DELETE FROM name'
    )
    outcome = frsad("find", "colour", saved)
    assert outcome.out.startswith("Colour")
    assert "save it again" in outcome.err
