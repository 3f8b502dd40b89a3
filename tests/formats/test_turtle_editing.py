"""An edit changes the statements concerned and nothing else."""

import random
import subprocess
from pathlib import Path

import pyoxigraph
import pytest

from frsad.formats.turtle.checking import is_graph
from frsad.formats.turtle.editor import TurtleEditor
from support import EX, HEADER, seeds

BOTH = ":x skos:related :y . :y skos:related :x .\n"
LAYOUTS = {
    "middle value": (":a skos:related :b, :a, :c . # why\n", ":a skos:related :b, :c . # why\n"),
    "last value": (":a skos:related :b,\n    :a ;\n  a :C .\n", ":a skos:related :b ;\n  a :C .\n"),
    "last predicate": (":a a :C ; # kind\n  # links\n  skos:related :a .\n", ":a a :C . # kind\n  # links\n"),
    "open style": (":a\n  a :C ;\n  skos:related :a ;\n.\n", ":a\n  a :C ;\n.\n"),
    "signs first": (":a a :C\n  ; skos:related :a\n  ; :p 1\n  .\n", ":a a :C\n  ; :p 1\n  .\n"),
    "whole statement": ("# top\n:a skos:related :a .\n:b a :C .", "# top\n:b a :C ."),
    "repeated": (":a skos:related :a ; a :C .\n:a skos:related :a .\n", ":a a :C .\n"),
    "quotes": (":a skos:prefLabel ' A\\'s'@EN-gb .", ":a skos:prefLabel 'A\\'s'@EN-gb ."),
    "long string": (':a skos:note """"a"\n#\\u0001b""" .', ':a skos:note """"a"\n#b""" .'),
    "escapes": (':a skos:prefLabel "\\u00E9 " .', ':a skos:prefLabel "\\u00E9" .'),
    "one more value": (
        f"@base <{EX}> .\n{BOTH}<a> skos:related :b .\n:b a :C ;\n\tskos:related :x .\n:x skos:related :b .",
        f"@base <{EX}> .\n{BOTH}<a> skos:related :b .\n:b a :C ;\n\tskos:related :x, <a> .\n:x skos:related :b .",
    ),
    "one more predicate": (
        f"{BOTH}:a skos:related :b .\n:b a skos:Concept ;\n\t:p 1 .",
        f"{BOTH}:a skos:related :b .\n:b a skos:Concept ;\n\tskos:related :a ;\n\t:p 1 .",
    ),
    "one more line": (
        f"{BOTH}:a skos:related :b .\n:b a :C .\n",
        f"{BOTH}:a skos:related :b .\n:b a :C .\n:b skos:related :a .\n",
    ),
}


@pytest.mark.parametrize("case", LAYOUTS)
def test_layout(frsad, turtle, case):
    before, after = LAYOUTS[case]
    assert frsad("fix", turtle(before)).out == f"{HEADER}\n{after}"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "windows-1252"])
def test_the_encoding_and_line_ends_stay(frsad, encoding):
    before, after = (f'{HEADER}\n# é\n{text}\n:z skos:note """a\nb""" .\n' for text in LAYOUTS["one more predicate"])
    Path("data.ttl").write_bytes(before.replace("\n", "\r\n").encode(encoding))
    assert frsad("fix", "data.ttl", "--in-place", "--encoding", "windows-1252").status == 0
    assert Path("data.ttl").read_bytes() == after.replace("\n", "\r\n").encode(encoding)


def random_turtle(rng):
    def gap():
        return rng.choice([" ", " ", " ", "\n  ", "\t", " # a ; comment .\n"])

    def value(depth):
        if depth < 2 and rng.random() < 0.15:
            return rng.choice([f"[{gap()}{said(depth + 1)}{gap()}]", f"({gap()}{value(depth + 1)} 1 )", "[]"])
        n = rng.randrange(99)
        return rng.choice([f":v.{n}", f"<r#{n}>", f'"{n} ;#"@en', f'"""{n}\n."""', f"{n}.5", f'"{n}"^^:t', f"{n}"])

    def said(depth):
        sizes = [rng.randint(1, 3) for _ in range(rng.randint(1, 3))]
        lists = (f"{gap()},{gap()}".join(value(depth) for _ in range(size)) for size in sizes)
        signs = rng.choice([";", f"{gap()};", "; ;"])
        return f"{signs}{gap()}".join(f":p{rng.randrange(3)}{gap()}{one}" for one in lists) + rng.choice(["", "", " ;"])

    subjects = (rng.choice([f":s{rng.randrange(4)}", "_:n", "[]", "[ :q 1 ]"]) for _ in range(5))
    return "PREFIX : <a:>\n" + "".join(f"{s}{gap()}{said(0)}{gap()}.{rng.choice([' ', chr(10)])}" for s in subjects)


def random_fates(rng, stated):
    for position, (s, p, o, _) in enumerate(stated):
        choices = [None, None, (s, p, '"new"@de', "")] * (o[0] != "_") + [(s, "<a:moved>", o, "")] * (s[0] == "<")
        if choices and p.startswith("<a:p") and rng.random() < 0.4:
            yield position, rng.choice(choices)


@seeds(range(8), quick=2)
def test_any_edit_gives_the_intended_graph_and_a_diff_that_git_applies(seed):
    rng = random.Random(seed)
    for _ in range(50):
        text = random_turtle(rng)
        quads = pyoxigraph.parse(text, pyoxigraph.RdfFormat.TURTLE, base_iri=EX)
        stated = [(*map(str, quad.triple), "") for quad in quads]
        fates = dict(random_fates(rng, stated))
        added = [(f"<a:s{rng.randrange(5)}>", f"<a:p{rng.randrange(4)}>", f"<a:new{n}>", "") for n in range(3)]
        editor = TurtleEditor(text, EX, stated, is_ntriples=False)
        new = editor.source.spliced(splices := editor.splices(fates, added))
        intended = [*filter(None, (fates.get(n, old) for n, old in enumerate(stated))), *added]
        assert is_graph(new, EX, intended), f"{text}\n\n{new}"
        assert not is_graph(new, EX, intended[:-1])
        Path("a.ttl").write_text(text)
        subprocess.run(["git", "apply", "-p0"], input=editor.source.diff(splices, "a.ttl").encode(), check=True)
        assert Path("a.ttl").read_text() == new
