import pytest

import frsad as library

OURS = "https://ours.example/"
THEIRS = "https://theirs.example/"


def concepts(prefix, lines):
    """A concept to a line: its local name, its English label, and after a semicolon any more Turtle about it."""
    body = [f"@prefix a: <{OURS}> . @prefix b: <{THEIRS}> . @prefix hub: <https://hub.example/> ."]
    for line in filter(None, map(str.strip, lines.splitlines())):
        start, _, rest = line.partition(";")
        name, _, label = start.strip().partition(" ")
        named = f'skos:prefLabel "{label}"@en ;' if label else ""
        body.append(f"{prefix}:{name} a skos:Concept ; {named} {rest} .")
    return "\n".join(body)


class Aligned:
    def __init__(self, pairs):
        self.pairs = pairs
        self.sure = {f"{_local(p.source)} {p.match} {_local(p.target)}" for p in pairs if p.outcome == "mapped"}

    def candidates(self, name):
        return [_local(p.target) for p in self.pairs if p.source == OURS + name and p.outcome == "candidate"]

    def first(self, name):
        return next(pair for pair in self.pairs if pair.source == OURS + name)


def _local(iri):
    return iri.rpartition("/")[2]


@pytest.fixture
def vocabularies(turtle):
    def write(source, target):
        return turtle(concepts("a", source), "ours.ttl"), turtle(concepts("b", target), "theirs.ttl")

    return write


@pytest.fixture
def aligned(vocabularies):
    def align(source, target, *arguments, **keywords):
        return Aligned(library.align(*vocabularies(source, target), *arguments, **keywords))

    return align
