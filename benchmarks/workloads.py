"""Synthetic inputs: an ordinary authority file of any size, and shapes of data that are hard on a reasoner."""

import random
import re
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

PREFIXES = """\
@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
@prefix xl: <http://www.w3.org/2008/05/skos-xl#> .
@prefix frsad: <http://iflastandards.info/ns/fr/frsad/> .
@prefix rdaw: <http://rdaregistry.info/Elements/w/> .
@prefix : <https://vocab.example/s/> .
:scheme a skos:ConceptScheme ; skos:prefLabel "Synthetic"@en .
"""
_TOPS, _FAN = 20, 8


def authority(themas: int) -> Iterator[str]:
    """Fifteen triples for each thema: two nomens, a note, a parent, and a work with three subjects."""
    chance = random.Random(1)
    for n in range(themas):
        position = f"skos:broader :t{(n - _TOPS) // _FAN}" if n >= _TOPS else "skos:topConceptOf :scheme"
        yield f":t{n} a skos:Concept ; skos:inScheme :scheme ; xl:prefLabel :n{n}a ; xl:altLabel :n{n}b ;"
        yield f' skos:scopeNote "Note on topic {n}"@en ; {position} .\n'
        yield from (f':n{n}{x} a xl:Label ; xl:literalForm "Topic {n} {x}"@en ; frsad:P3004 :scheme .\n' for x in "ab")
        first, second = chance.randrange(themas), chance.randrange(themas)
        yield f":w{n} rdaw:P10256 :t{first}, :t{second} ; rdaw:P10140 :v{n} .\n"


LABELS = {
    "variants": 'skos:altLabel "Name {n}"@en',
    "nomens": 'xl:altLabel [ xl:literalForm "Name {n}"@en ]',
    "preferred nomens": '<https://w3id.org/frsad/ext/hasPreferredNomen> [ xl:literalForm "Name {n}"@en ]',
    "a language each": 'skos:prefLabel "Name {n}"@en-x-{n}',
}


def one_term(label: str, count: int) -> Iterator[str]:
    yield ':t a skos:Concept ; skos:prefLabel "Term"@en . :u a skos:Concept ; skos:broader :t .\n'
    yield from (f":t {label.format(n=n)} .\n" for n in range(count))


def worded(source: Path, count: int) -> Iterator[str]:
    """Terms with two names and a note, whose words are drawn from the strings of a Turtle file."""
    chance = random.Random(1)
    words = re.findall(r"[^\W\d_]+", " ".join(re.findall(r'"([^"\n]*)"@', source.read_text(encoding="utf-8"))))
    for n in range(count):
        preferred, variant, note = (" ".join(chance.choices(words, k=size)) for size in (3, 2, 8))
        parent = f"skos:broader :t{(n - _TOPS) // _FAN} ;" * (n >= _TOPS)
        yield f':t{n} a skos:Concept ; {parent} skos:prefLabel "{preferred}"@en ; skos:altLabel "{variant}"@en ;'
        yield f' skos:scopeNote "{note}"@en .\n'


def _concepts(links: Callable[[int], str], label: str = "Term {}") -> Callable[[int], Iterator[str]]:
    def lines(count: int) -> Iterator[str]:
        for n in range(count):
            yield f":t{n} skos:inScheme :scheme ; a skos:Concept ; "
            yield f'skos:prefLabel "{label.format(n)}"@en ; {links(n)} .\n'

    return lines


def _in_clusters(predicate: str) -> Callable[[int], str]:
    return lambda n: f"{predicate} :t{n - 1}" if n % 100 else ""


def _layer_above(n: int) -> str:
    """Layers of twenty, each term under every term of the layer above, five layers to a hierarchy."""
    start = n // 20 * 20
    return "skos:broader " + ", ".join(f":t{parent}" for parent in range(start - 20, start)) if start % 100 else ""


# Each with the size at which it is inferred.
AWKWARD: dict[str, tuple[Callable[[int], Iterator[str]], int]] = {
    "chain": (_concepts(lambda n: f"skos:broader :t{n - 1}" if n else ""), 1_000),
    "one parent": (_concepts(lambda n: "skos:broader :t0" if n else ""), 100_000),
    "dense polyhierarchy": (_concepts(_layer_above), 5_000),
    "sameAs clusters of 100": (_concepts(_in_clusters("<http://www.w3.org/2002/07/owl#sameAs>"), "Term"), 2_000),
    "exactMatch clusters of 100": (_concepts(_in_clusters("skos:exactMatch")), 5_000),
    "one cycle": (_concepts(lambda n: f"skos:broader :t{n - 1} ; skos:narrower :t0" if n else ""), 500),
    "one shared label": (_concepts(lambda _: "", "Other"), 20_000),
}


def _spaces(count: int) -> Iterator[str]:
    yield f':t a skos:Concept ; skos:prefLabel "a{" " * count}b\\u0007"@en .\n'


def _successors(count: int) -> Iterator[str]:
    """One chain of deprecated terms, with a link to each from a term in use."""
    retired = "<http://www.w3.org/2002/07/owl#deprecated> true ; <http://purl.org/dc/terms/isReplacedBy>"
    yield from _concepts(lambda n: f"{retired} :t{n - 1}" if n else "")(count)
    yield from (f':u{n} a skos:Concept ; skos:prefLabel "Other {n}"@en ; skos:related :t{n} .\n' for n in range(count))


def _in_tree(links: str) -> Callable[[int], Iterator[str]]:
    return _concepts(lambda n: f"skos:broader :t{(n - 1) // _FAN} ; {links}" if n else "")


# Faults that recur all through a file, each with the smaller of the two sizes at which it is validated.
FAULTY: dict[str, tuple[Callable[[int], Iterator[str]], int]] = {
    "one sameAs hub": (
        _in_tree("<http://www.w3.org/2002/07/owl#sameAs> <https://hub.example/unknown>"),
        1_000,
    ),
    "one shared variant": (_in_tree('skos:altLabel "General"@en'), 5_000),
    "a chain of successors": (_successors, 5_000),
    "spaces in a label": (_spaces, 100_000),
    "padded labels on one term": (partial(one_term, 'skos:altLabel " Name {n}"@en'), 1_500),
    "labels in two roles on one term": (partial(one_term, 'skos:altLabel "{n}"@en ; skos:hiddenLabel "{n}"@en'), 1_500),
    "all terms matched with their parent": (
        _concepts(lambda n: "skos:broader :t0 ; skos:closeMatch :t0" if n else ""),
        1_500,
    ),
}


def same_heading(count: int) -> Iterator[str]:
    """MarcEdit's text. Each record names as its broader term the heading that all have."""
    for n in range(count):
        yield f"=LDR  00000nz  a2200000n  4500\n=001  r{n}\n=150  \\\\$aGeneral\n=550  \\\\$wg$aGeneral\n\n"


def marc_copies(source: Path, copies: int) -> Iterator[bytes]:
    """Real records again and again. Each copy has its own numbers and headings, and links to its own headings."""
    import pymarc

    with source.open("rb") as stream:
        originals = [record.as_marc() for record in pymarc.MARCReader(stream)]
    for copy in range(copies):
        for number, raw in enumerate(originals):
            record = pymarc.Record(raw)
            record["001"].data = record["010"]["a"] = f"sh{2100 + copy}{number:06}"
            for field in record.fields:
                if field.tag[0] in "145":
                    field.subfields = [pymarc.Subfield(c, f"{v} {copy}" if c == "a" else v) for c, v in field.subfields]
            yield record.as_marc()


def thesaurus_copies(source: Path, triples: int) -> Iterator[bytes]:
    """STW again and again as N-Triples, each copy with its own IRIs and strings, and with mappings added."""
    import pyoxigraph

    text = pyoxigraph.serialize(pyoxigraph.parse(path=source), format=pyoxigraph.RdfFormat.N_TRIPLES)
    mapping = (
        b"<http://zbw.eu/stw/descriptor/%s> <http://www.w3.org/2004/02/skos/core#exactMatch> <urn:other:\0:%s> .\n"
    )
    text += b"".join(mapping % (n, n) for n in sorted(set(re.findall(rb"stw/descriptor/([\w-]+)>", text))))
    text = re.sub(rb'"@(?=[a-z]+ [.]\n)', b' \0"@', text.replace(b"<http://zbw.eu/stw", b"<http://zbw.eu/stw\0"))
    for copy in range(round(triples / text.count(b"\n"))):
        yield text.replace(b"\0", b"%d" % copy)
