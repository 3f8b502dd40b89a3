"""The output folder, violations, and the user's own look."""

import json
import os
import subprocess
from pathlib import Path

import pytest

from sites import Page
from support import CASES, COMMAND, EX, EXAMPLES

pytestmark = pytest.mark.slow

A = ':a a skos:Concept ; skos:prefLabel "A"@en .\n'
B = f'<{EX}sub/b> a skos:Concept ; skos:prefLabel "B"@en .\n'


def contents(folder="site"):
    return {
        path.relative_to(folder).as_posix(): path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()
    }


@pytest.fixture
def build(frsad, turtle):
    return lambda body, *options: frsad("publish", turtle(body), "-o", "site", *options)


def test_a_rebuild_removes_stale_pages_and_keeps_other_files(build):
    build(A)
    fresh = contents()
    build(A + B)
    Path("site/CNAME").write_text("example.org")
    Path("site/_site/mine.txt").write_text("mine")
    build(A, "--forget", f"{EX}sub/b")
    Path("site/_site/history.json").unlink()
    build(A)
    assert contents() == {**fresh, "CNAME": b"example.org", "_site/mine.txt": b"mine"}
    assert not Path("site/sub").exists()


@pytest.mark.parametrize("obstacle", ["index.html", "sub/b.ttl"])
def test_a_file_that_frsad_did_not_write_is_never_replaced(build, obstacle):
    Path("site/sub").mkdir(parents=True)
    Path("site", obstacle).write_text("mine")
    outcome = build(A + B)
    assert (outcome.status, "frsad did not write it" in outcome.err, contents()) == (2, True, {obstacle: b"mine"})


def test_nothing_is_written_through_a_link(build):
    build(A)
    Path("elsewhere").mkdir()
    Path("site/sub").symlink_to(Path("elsewhere").resolve())
    assert (build(A + B).status, contents("elsewhere")) == (2, {})


@pytest.mark.parametrize(
    "fields",
    [
        '"files": ["../x"]',
        '"files": ["a/.././../x"]',
        '"files": "x"',
        '"terms": {"a:a": ""}, "extensions": ["./x"]',
        '"terms": {"a:a": "."}, "extensions": ["/x"]',
    ],
)
def test_a_manifest_cannot_be_made_to_delete_outside_the_site(build, fields):
    build(A)
    Path("x").write_text("keep")
    Path("site/.frsad-site.json").write_text(f'{{"frsad-site": 1, {fields}}}')
    assert ("is damaged" in build(A).err, Path("x").exists()) == (True, True)


def test_a_file_that_differs_only_in_case_from_an_old_one_is_the_users(build):
    build(A + A.replace(":a", ":Thes"))
    if Path("site/thes.ttl").exists():
        pytest.skip("this file system ignores case")
    Path("site/thes.ttl").write_text("mine")
    assert "frsad did not write it" in build(A + A.replace(":a", ":thes"), "--forget", ":Thes").err
    assert Path("site/thes.ttl").read_text() == "mine"


def folder_names():
    return [path.as_posix() for path in Path("site").rglob("*") if path.is_dir()]


def test_no_two_folders_differ_only_in_case(frsad, turtle):
    others = turtle(
        "<https://ex.org/Place/Old/c> a skos:Concept . <https://ex.org/Place/old/d> a skos:Concept ."
        "<https://ex.org/More/e> a skos:Concept . <https://more.example/f> a skos:Concept ."
        "<https://far.example/A/g> a skos:Concept . <https://far.example/a/h> a skos:Concept ."
    )
    options = ["--namespace", "https://ex.org/", "--folder", "more=https://more.example/"]
    assert frsad("publish", CASES / "site" / "folder-case.ttl", others, *options, "-o", "site").status == 0
    assert len({name.casefold() for name in folder_names()}) == len(folder_names())
    pages = "".join(page.read_text(encoding="utf-8") for page in Path("site").rglob("*.html"))
    for iri in ("ex.org/Place/a", "ex.org/place/b", "ex.org/Place/old/d", "ex.org/More/e", "far.example/a/h"):
        assert f"<code>https://{iri}</code>" in pages


def test_a_site_with_folders_that_differ_in_case_is_rebuilt_without_them(frsad):
    terms = {f"https://ex.org/{stem}": stem for stem in ("Place/a", "place/b")}
    for stem in terms.values():
        Path("site", stem).parent.mkdir(parents=True, exist_ok=True)
        Path("site", stem + ".html").write_text("old")
    Path("site/.frsad-site.json").write_text(json.dumps({"frsad-site": 1, "extensions": ["html"], "terms": terms}))
    outcome = frsad("publish", CASES / "site" / "folder-case.ttl", "--namespace", "https://ex.org/", "-o", "site")
    assert (outcome.status, "no longer in the data" in outcome.err) == (0, False)
    assert [name for name in folder_names() if name.casefold() == "site/place"] == ["site/Place"]
    stem = json.loads(Path("site/_site/aliases.json").read_text())["place/b"]
    assert "https://ex.org/place/b" in Page(f"site/{stem}.html").text


def test_the_build_names_the_setting_that_apache_needs_for_an_encoded_slash(build):
    assert "AllowEncodedSlashes" not in build(A).err
    assert f"such as {EX}a%2fb, Apache needs AllowEncodedSlashes" in build(f"{A} <{EX}a%2fb> a skos:Concept .").err


def test_of_two_iris_that_differ_in_the_encoding_of_a_slash_the_plain_one_has_the_plain_address(build):
    build(f"{A} <{EX}a%2Fb> a skos:Concept . <{EX}a/b> a skos:Concept .")
    assert f"<code>{EX}a/b</code>" in Page("site/a/b.html").source


def test_a_link_in_the_place_of_a_page_is_the_users(build):
    build(A)
    Path("site/a.html").unlink()
    Path("site/a.html").symlink_to("index.html")
    assert (build(A).status, Path("site/a.html").is_symlink()) == (2, True)


def test_the_first_manifest_format_still_opens(build):
    Path("site").mkdir()
    Path("site/old.html").write_text("old")
    fields = {"mount": "/", "extensions": ["html"], "terms": {f"{EX}old": "old"}, "aliases": {}}
    Path("site/.frsad-site.json").write_text(json.dumps({"frsad-site": 1, **fields, "files": [".frsad-site.json"]}))
    assert f"no longer in the data: {EX}old" in build(A).err
    assert "This term is no longer used." in Page("site/old.html").text


@pytest.mark.parametrize(
    ("body", "options", "status", "message"),
    [
        (A + ":a :b", (), 2, "data.ttl:3"),
        (A + ':a skos:prefLabel "Other"@en .', ("--strict",), 1, "violation[preferred-per-language]"),
        (A + f":a <{EX}123> 1 .", (), 2, "--formats"),
        (A, ("--templates", "templates"), 2, "term.html:2: faulty template"),
        (A, ("--logo", "missing.png"), 2, "missing.png: no such file"),
        (A, ("--namespace", "https://other.example/"), 2, "nothing in the namespace"),
        (A, ("--accent", "red;}body{"), 2, "write a colour"),
        ("", (), 2, "could not be read whole"),
        ("", ("--repair",), 2, "nothing to publish"),
    ],
)
def test_a_failed_build_leaves_the_old_site_whole(build, body, options, status, message):
    build(A + B)
    before = contents()
    Path("templates").mkdir()
    Path("templates/term.html").write_text("\n{{ page.nothing }}")
    outcome = build(body, *options)
    assert (outcome.status, message in outcome.err) == (status, True)
    assert contents() == before


def test_a_failure_while_moving_in_is_undone(build, monkeypatch):
    build(A + B)
    before, replace = contents(), Path.replace

    def failing(source, target):
        if source.parts[-2:] == ("new", "index.nt"):
            raise OSError(28, "No space left on device")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", failing)
    assert (build(A.replace('"A"', '"New"')).status, contents()) == (2, before)


def test_violations_are_summarised_but_do_not_stop_the_build(build):
    outcome = build(A + ':a skos:prefLabel "Other"@en .')
    assert (outcome.status, "1 violation (1 preferred-per-language)" in outcome.err) == (0, True)


def test_single_templates_and_assets_can_be_replaced_and_the_look_set_in_the_config(build):
    Path("look/assets").mkdir(parents=True)
    Path("look/base.html").write_text('{% extends "frsad/base.html" %}{% block footer %}Our own footer{% endblock %}')
    Path("look/assets/site.css").write_text("body {}")
    Path("logo.SVG").write_text("<svg/>")
    Path("frsad.toml").write_text(
        '[publish]\ntitle = "T & T"\nlogo = "logo.SVG"\naccent = "#804000"\ntemplates = "look"'
    )
    build(A)
    page, files = Page("site/a.html"), contents()
    assert ("T & T" in page.text, page.text.endswith("Our own footer"), "_site/logo.svg" in page.references) == (
        True,
    ) * 3
    assert (files["_site/assets/site.css"], files["_site/logo.svg"]) == (b"body {}", b"<svg/>")
    assert b"--accent: #804000" in files["_site/assets/colours.css"]


def test_the_same_input_gives_the_same_bytes(turtle):
    many = turtle(
        "".join(
            f"<https://example.org/authority/c{n}> skos:broader <https://example.org/authority/c{n // 9}> ."
            for n in range(1, 800)
        )
    )
    for seed in "12":
        subprocess.run(
            [*COMMAND, "publish", *EXAMPLES, many, "-o", seed], check=True, env={**os.environ, "PYTHONHASHSEED": seed}
        )
    assert contents("1") == contents("2")
