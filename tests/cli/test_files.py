"""No run loses a file: not its inputs, and not what it replaces."""

import os
import subprocess
import threading
from pathlib import Path

import click
import pytest

import frsad as library
from frsad.cli import all_commands, cli
from frsad.cli.paths import INPUT, OUTPUT, Assignment
from frsad.runtime.output import destination
from support import COMMAND, EX, EXAMPLES, HEADER, graph_of, triples

pytestmark = pytest.mark.slow

DATA = f'{HEADER}\n# A comment.\n:a a skos:Concept ; skos:prefLabel "A"@en ; skos:broader :b .\n'


def kind_of(parameter):
    return parameter.type.value_type if isinstance(parameter.type, Assignment) else parameter.type


def files_in(folder="."):
    return {path.as_posix(): path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


PARAMETERS = [(name, parameter) for name, command in all_commands().items() for parameter in command.params]
PAIRS = [
    pytest.param(name, read, written, id=f"{name} {read.opts[-1]} {written.opts[-1]}")
    for name, read in PARAMETERS
    for other, written in PARAMETERS
    if name == other and kind_of(read) is INPUT and written.type is OUTPUT
]


def test_every_option_that_names_a_file_says_whether_it_is_read_or_written():
    for name, parameter in PARAMETERS:
        shown = parameter.make_metavar(click.Context(cli))
        if isinstance(kind_of(parameter), click.Path | click.File) or "FILE" in shown or "DIR" in shown:
            assert kind_of(parameter) in (INPUT, OUTPUT), f"{name} {parameter.name}"
    assert len(PAIRS) > 40


@pytest.mark.parametrize(("command", "read", "written"), PAIRS)
def test_no_option_overwrites_the_file_of_another(frsad, command, read, written):
    Path("data.ttl").write_text(DATA)
    content = {"config": "repair = true\n", "baseline": '{"frsad-baseline": 1, "findings": []}'}.get(read.name, DATA)
    writes_sheet = command in ("stats", "query", "edit sheet") or (command, written.name) == ("align", "report")
    file = named = output = "precious.csv" if writes_sheet else "precious.ttl"
    if command == "publish":  # the file is one that the last build wrote
        frsad("publish", "data.ttl", "-o", output := "site")
        file, named = ("site/404.html", "site") if read.name == "templates" else ("site/index.ttl",) * 2
    if read.name == "pages":
        Path("pages").mkdir()
        Path(named := "pages", "index.md").symlink_to(Path(file).absolute())
    Path(file).write_text(content)
    arguments = [p for p in all_commands()[command].params if isinstance(p, click.Argument)]
    line = [named if argument is read else "data.ttl" for argument in arguments]
    if command == "query":
        line[0] = "SELECT * { ?s ?p ?o }"
    if read not in arguments:
        line += [read.opts[-1], f"urn:x={named}" if isinstance(read.type, Assignment) else named]
    line += ["--authority", "data.ttl"] * (command == "link")
    line += {"edit move": ["--under", "b"], "edit merge": ["--into", "b"]}.get(command, [])
    outcome = frsad(*command.split(), *line, written.opts[-1], f"./{output}")
    if (command, read.name) == ("infer", "files"):
        assert (outcome.status, Path("precious.ttl.orig").read_text()) == (0, content)
    elif (command, read.name, written.name) == ("align", "decisions", "report"):  # only a sheet of decisions is renewed
        assert (outcome.status, Path(file).read_text()) == (2, content)
    elif (read.name, written.name) == ("baseline", "write_baseline"):  # renews it
        assert outcome.status == 0
    else:
        assert (outcome.status, "is an input" in outcome.err, Path(file).read_text()) == (2, True, content)


@pytest.mark.parametrize("link", [Path.symlink_to, Path.hardlink_to])
def test_an_input_is_known_under_any_name(frsad, turtle, link):
    link(Path("other.ttl"), turtle(":a :b :c ."))
    assert "is an input" in frsad("convert", "data.ttl", "-o", "other.ttl").err


def test_the_library_guards_what_it_reads(turtle):
    data, own = turtle(":a owl:imports <urn:x> ."), turtle(":b :c :d .", "own.ttl")
    library.publish(EXAMPLES, "site")
    before = files_in()
    for call in (
        lambda: library.infer(data, own, ontology=own),
        lambda: library.infer(data, own, map={"urn:x": own}),
        lambda: library.publish("site/index.ttl", "site"),
        lambda: library.publish(EXAMPLES, "site", logo="site/_site/assets/icon.svg"),
    ):
        with pytest.raises(library.OutputError, match="is an input"):
            call()
    assert files_in() == before
    library.infer(data, data)
    assert Path("data.ttl.orig").read_bytes() == before["data.ttl"]


@pytest.mark.parametrize("redirection", ["- -o data.ttl < data.ttl", "data.ttl >> data.ttl"])
def test_the_standard_streams_are_guarded_too(redirection):
    Path("data.ttl").write_text(DATA)
    done = subprocess.run(f"{' '.join(COMMAND)} convert {redirection}", shell=True, capture_output=True, text=True)
    assert (done.returncode, "is an input" in done.stderr, Path("data.ttl").read_text()) == (2, True, DATA)


def test_infer_in_place_keeps_each_original_and_says_so(frsad):
    Path("a.ttl").write_text(DATA)
    assert "the original is kept as a.ttl.orig" in frsad("infer", "a.ttl", "-o", "a.ttl").err
    assert triples(":b skos:narrower :a .") <= graph_of(frsad("convert", "a.ttl", "--to", "nt").out)
    assert "kept as a.ttl.orig2" in frsad("infer", "a.ttl", "-o", "a.ttl").err
    assert Path("a.ttl.orig").read_text() == DATA
    assert frsad("infer", "a.ttl", "-o", "a.ttl", "--only-new").status == 2


def test_a_baseline_replaces_only_a_baseline(frsad):
    for name in "ab":
        Path(f"{name}.ttl").write_text(DATA)
    outcome = frsad("validate", "--write-baseline", "a.ttl", "b.ttl")
    assert (outcome.status, "a.ttl is not a baseline" in outcome.err, Path("a.ttl").read_text()) == (2, True, DATA)
    for name in ("known.json", "known.json.gz") * 2:
        assert frsad("validate", "--write-baseline", name, "a.ttl").status == 0
        assert frsad("validate", "--baseline", name, "a.ttl", "--fail-on", "info").status == 0


@pytest.mark.parametrize("command", ["validate", "infer", "convert", "migrate", "access-points"])
def test_an_output_that_a_pattern_filled_in_is_kept(frsad, command):
    """As the shell hands over ``-o *.ttl``."""
    for name in "ab":
        Path(f"{name}.ttl").write_text(DATA)
    assert "kept as a.ttl.orig" in frsad(command, "-o", "a.ttl", "b.ttl").err
    assert Path("a.ttl.orig").read_text() == DATA
    assert "kept as" not in frsad(command, "b.ttl", "-o", "a.ttl").err


@pytest.mark.parametrize("output", ["out.ttl", "out.frsad", "site/index.html"])
def test_a_replaced_file_keeps_its_mode_and_group(frsad, turtle, output):
    line = ["publish" if "/" in output else "infer", turtle(":a a skos:Concept ."), "-o", output.partition("/")[0]]
    frsad(*line)
    group = 4321 if os.geteuid() == 0 else max(os.getgroups(), default=os.getgid())
    os.chown(output, -1, group)
    Path(output).chmod(0o640)
    before = Path(output).stat()
    assert frsad(*line).status == 0
    after = Path(output).stat()
    assert (after.st_mode, after.st_gid, after.st_ino == before.st_ino) == (before.st_mode, group, False)


def test_writers_of_one_file_take_turns_and_clear_what_a_killed_one_left():
    Path(".out.partial/new").mkdir(parents=True)
    inside, overlaps = [], []

    def write(letter):
        for _ in range(5):
            with destination("out") as stream:
                inside.append(letter)
                stream.writelines([letter * 100] * 2000)
                overlaps.append(len(inside))
                inside.remove(letter)

    threads = [threading.Thread(target=write, args=(letter,)) for letter in (b"a", b"b", b"c")]
    [thread.start() for thread in threads]
    [thread.join() for thread in threads]
    assert (overlaps, len(set(Path("out").read_bytes()))) == ([1] * 15, 1)
    assert [path.name for path in Path().iterdir()] == ["out"]


@pytest.mark.parametrize("output", ["a?b.frsad", "q?x/a.frsad", "it's [1]*#%.frsad"])
def test_a_saved_store_may_have_any_name(frsad, turtle, output):
    assert frsad("infer", turtle(':a skos:prefLabel "Iron" .'), "-o", output).status == 0
    assert frsad("find", "iron", output).out.startswith("Iron")


def test_a_store_is_refused_where_duckdb_can_write_in_neither_folder(frsad, turtle, monkeypatch):
    (folder := Path("q?x").absolute()).mkdir()
    monkeypatch.setattr("tempfile.tempdir", str(folder))
    result = frsad("infer", turtle(':a skos:prefLabel "Iron" .'), "-o", "q?x/a.frsad")
    assert (result.status, list(folder.iterdir())) == (2, [])
    assert 'q?x/a.frsad: cannot be written: its path and that of the working files both hold a "?"' in result.err


@pytest.mark.parametrize(
    "line",
    [
        "validate loop",
        "validate data.ttl --shapes loop",
        "validate data.ttl --baseline loop",
        "validate data.ttl --write-baseline loop",
        "validate data.ttl --config loop",
        "infer data.ttl -o loop",
        "infer data.ttl -o loop/a.frsad",
        "infer data.ttl -o data.ttl/a.ttl",
        f"infer data.ttl -o {'x' * 300}.ttl",
        "infer data.ttl -o . --to frsad",
        "publish data.ttl -o loop",
        "publish data.ttl -o site --templates loop",
        "publish data.ttl -o site --logo loop",
        "serve loop",
    ],
    ids=lambda line: line[:50],
)
def test_a_path_that_leads_nowhere_is_a_plain_error(frsad, turtle, line):
    turtle(":a a skos:Concept .")
    Path("loop").symlink_to("loop")
    outcome = frsad(*line.split())
    assert (outcome.status, outcome.err[:6], sorted(os.listdir())) == (2, "error:", ["data.ttl", "loop"])  # noqa: PTH208


@pytest.mark.parametrize(
    ("line", "status", "message"),
    [
        ("convert big.ttl --to csv | head -c 1", 0, ""),
        ("convert big.ttl --to xlsx -o - | head -c 1", 0, ""),
        ("validate big.ttl --all 2>&1 | head -c 1", 0, ""),
        ("convert big.ttl >&-", 2, "standard output is closed"),
        ("validate big.ttl >&-", 2, "standard output is closed"),
        ("convert big.ttl -o out.nt >&- 2>&- && test -s out.nt", 0, ""),
        ("convert - <&-", 2, "<stdin>: is closed"),
        ("convert big.ttl --to nt -o /dev/stdout >> log && grep -q earlier log", 0, ""),
    ],
)
def test_closed_streams(turtle, line, status, message):
    turtle("".join(f':t{n} skos:prefLabel "Term {n}" .' for n in range(5000)), "big.ttl")
    Path("log").write_text("earlier\n")
    done = subprocess.run(f"{' '.join(COMMAND)} {line}", shell=True, capture_output=True, errors="replace")
    assert (done.returncode, message in done.stderr, done.stderr.count("\n")) == (status, True, bool(message))


def test_patterns_are_expanded_where_the_shell_has_not_done_it(frsad, turtle):
    Path("[in]/sub").mkdir(parents=True)
    files = [turtle(f":{name} a skos:Concept .", f"[in]/{name}.ttl") for name in ("a", "b", "c")]
    turtle(":S sh:targetClass skos:Concept ; sh:nodeKind sh:Literal .", "[in]/sub/s.ttl")
    report = frsad("validate", "[in]/*.ttl", "--shapes", "**/s.tt?", "--format", "json").json
    assert report["files"] == files
    assert [f["focus"] for f in report["findings"] if f["rule"] == "S"] == [EX + name for name in "abc"]
    assert "is an input" in frsad("convert", "[in]/*.ttl", "-o", "[in]/b.ttl").err
    assert "matches 3 files" in frsad("diff", "[in]/*.ttl", "[in]/a.ttl").err
    assert "none*.ttl: no such file" in frsad("validate", "none*.ttl").err
