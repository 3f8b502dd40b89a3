"""The lines that pass the parser by come out as it would have written them."""

import random

import pyoxigraph
import pytest

from frsad.formats.plain_lines import rewritten
from support import seeds

XSD = "http://www.w3.org/2001/XMLSchema#"
NODES = ["<http://a.example/b>", "<https://a-1.example/b/c:d;e#f>", "_:b1", "_:00af", "_:A"]
VALUES = [*NODES, '"a b"', '"ü \\"é\\" \\\\ \\n"@de', '""', f'"1"^^<{XSD}integer>', f'"a"^^<{XSD}string>', '"a"@en-GB']
SLIPS = [
    *" \t\r\n\0\x0b\x7f\x85\ufeff\ufffe\uffff\U0001f600\"<>#%[]{}|\\^`@._:-/?'Aé",
    "\\u00e9",
    "\\t",
    " <urn:g>",
    "",
]


def parsed(text, syntax=pyoxigraph.RdfFormat.N_QUADS):
    return pyoxigraph.serialize(pyoxigraph.parse(text, syntax), format=pyoxigraph.RdfFormat.N_QUADS)


def outcome(read, *arguments):
    try:
        return read(*arguments)
    except SyntaxError:
        return "refused"


@seeds(range(6), quick=1)
@pytest.mark.parametrize("syntax", [pyoxigraph.RdfFormat.N_TRIPLES, pyoxigraph.RdfFormat.N_QUADS], ids=["nt", "nq"])
def test_a_slip_anywhere_gives_what_the_parser_gives(seed, syntax):
    chance = random.Random(seed)

    def line():
        statement = f"{chance.choice(NODES)} {chance.choice(NODES[:2])} {chance.choice(VALUES)} .\n"
        return chance.choice([statement] * 6 + ["\n", f"# {statement}"])

    for _ in range(10_000):
        text = "".join(line() for _ in range(3))
        for at in chance.choices(range(len(text)), k=chance.randrange(3)):
            text = text[:at] + chance.choice(SLIPS) + text[at + chance.randrange(2) :]
        ours = outcome(rewritten, text.encode(), lambda lines: parsed(lines, syntax))
        assert ours == outcome(parsed, text.encode(), syntax), text


def test_only_the_other_lines_are_parsed():
    plain, other = b'_:a <http://a.example/b> "c"@en .\n', b'_:a <urn:b> "\\u0063"@EN .\n'
    given = []
    written = rewritten(plain + b"# note\n\n" + other + plain, lambda lines: given.append(lines) or parsed(lines))
    assert (given, written) == ([other], plain + b'_:a <urn:b> "c"@en .\n' + plain)
