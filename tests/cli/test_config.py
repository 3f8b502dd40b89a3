"""frsad.toml, and the command line as a whole."""

import subprocess
import sys
from pathlib import Path

import pytest

UNTAGGED = ':a skos:prefLabel "a" .'


def test_options_come_from_the_file_and_flags_win(frsad, turtle):
    file = turtle(UNTAGGED)
    Path("frsad.toml").write_text(
        '[validate]\nformat = "json"\n[validate.severity]\nmissing-language-tag = "violation"'
    )
    assert frsad("validate", file).json["conforms"] is False
    assert frsad("validate", file, "--format", "text").out.startswith("violation[missing-language-tag]")


def test_paths_are_relative_to_the_file_and_top_level_keys_are_shared(frsad, turtle):
    Path("project").mkdir()
    turtle(":a :p :b .", "project/data.ttl")
    turtle(":p rdfs:domain :C .", "project/o.ttl")
    text = 'files = ["data.ttl"]\r\nontology = "o.ttl"\r\nbuiltin = false\r\n[infer]\r\nonly-new = true\r\n'
    Path("project/frsad.toml").write_bytes(text.encode("utf-16"))
    assert frsad("infer", "--config", "project/frsad.toml").out.endswith("\n:a\n    a :C .\n")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\n[validate]\nigonre = []", "frsad.toml:3: igonre is not an option of validate"),
        ("[valdiate]", "did you mean validate?"),
        ('[validate]\nprofile = "skos"', "frsad.toml:2: profile: 'skos' is not one of"),
        ("[validate]\nseverity = 3", "frsad.toml:2: severity must be a table"),
        ("[validate]\nprofile = ['rda']", "takes a single value"),
        ('output = "x"', "output is not an option at the top"),
        ("\nprofile = rda", "frsad.toml:2:11: not valid TOML"),
    ],
)
def test_a_faulty_file_is_refused_with_its_line(frsad, turtle, text, message):
    Path("frsad.toml").write_text(text)
    outcome = frsad("validate", turtle(UNTAGGED))
    assert (outcome.status, message in outcome.err) == (2, True)


@pytest.mark.parametrize(
    "arguments",
    [
        "validate",
        "infer data.ttl --to pdf",
        "infer data.ttl -o out.pdf",
        "infer data.ttl --memory-limit lots",
        "infer data.ttl --encoding rot13",
        "nothing",
    ],
)
def test_bad_usage_exits_2(frsad, turtle, arguments):
    turtle(UNTAGGED)
    outcome = frsad(*arguments.split())
    assert (outcome.status, outcome.out, "rror:" in outcome.err) == (2, "", True)


def test_help_imports_no_engine():
    done = subprocess.run([sys.executable, "-X", "importtime", "-m", "frsad", "--help"], capture_output=True, text=True)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "validate" in done.stdout
    assert "click" in imported
    assert imported.isdisjoint({"duckdb", "rdflib", "pyoxigraph", "owlrl", "pyshacl", "shacl", "jinja2", "rich"})
