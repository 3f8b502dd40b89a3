"""What docs/model.md names is there: each term, command, option and rule."""

import re

import pytest
import rdflib
from rdflib import DC, DCTERMS, OWL, RDF, RDFS

from frsad.cli import cli
from frsad.rdf.prefixes import PREFIXES
from frsad.runtime import bundle
from frsad.validation.profiles import rule_book
from support import ROOT

PAGE = (ROOT / "docs" / "model.md").read_text(encoding="utf-8")
# The section on differences names published terms that the bundle leaves out on purpose.
SKIPPED = r"(?ms)^```.*?^```|^## Differences from the published vocabularies$.*?(?=^## |\Z)"
CODE = re.findall(r"`([^`]+)`", re.sub(SKIPPED, "", PAGE))
UNBUNDLED = {"rdf": RDF, "rdfs": RDFS, "owl": OWL, "dc": DC, "dcterms": DCTERMS}


def options_of(command):
    return {name for parameter in command.params for name in (*parameter.opts, *parameter.secondary_opts)}


@pytest.fixture(scope="module")
def described():
    graph = rdflib.Graph()
    for path in bundle.turtle_files(bundle.ONTOLOGY):
        graph.parse(path)
    return set(map(str, graph.subjects()))


def test_every_curie_is_a_term(described):
    def exists(prefix, name):
        if prefix in UNBUNDLED:
            return name in UNBUNDLED[prefix]
        return prefix in PREFIXES and PREFIXES[prefix] + name in described

    curies = {curie for code in CODE for curie in re.findall(r"\b([a-z]+):(\w+)", code)}
    assert curies
    assert sorted(":".join(curie) for curie in curies if not exists(*curie)) == []


def test_every_command_exists():
    named = {found[1] for code in CODE if (found := re.match(r"frsad (\w\S*)", code))}
    assert named
    assert named - cli.commands.keys() == set()


def test_every_option_belongs_to_its_command():
    """An option that stands without a command may be any command's."""

    def exists(option, code):
        commands = [command for name, command in cli.commands.items() if name in code.split()[:2]]
        return any(option in options_of(command) for command in commands or cli.commands.values())

    named = [(option, code) for code in CODE for option in re.findall(r"(?<!\S)--[\w-]+", code)]
    assert named
    assert [pair for pair in named if not exists(*pair)] == []


def test_every_rule_exists_and_links_to_its_own_entry():
    links = re.findall(r"\[([^]]+)\]\(rules\.md#([^)]+)\)", PAGE)
    assert links
    assert [(text, anchor) for text, anchor in links if text != anchor] == []
    assert sorted({anchor for _, anchor in links} - {rule.id for rule in rule_book().rules()}) == []
