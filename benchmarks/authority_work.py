"""The sections on ``fix`` and ``link``."""

import random
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from measuring import CORPUS
from workloads import marc_copies

AS_SKOSIFY = (
    "preferred-per-language,hierarchy-cycle,redundant-broader,missing-language-tag=en,orphan-concept,padded-note"
)


def fix(bench):
    """Fixing STW, with all of Skosify's repairs"""
    file = CORPUS / "skos" / "stw-skos.ttl"
    times = bench.in_turn(
        3,
        ours=lambda: bench.frsad("frsad fix", "fix", file, "--rule", AS_SKOSIFY, output="out.ttl"),
        theirs=lambda: bench.peer("skosify", file, "STW"),
    )
    bench.ratio("fix against Skosify", times["ours"], times["theirs"], most=1)


def link(bench):
    """Linking 200,000 records against 200,000 themas"""
    themas, books = bench.folder / "themas.mrc", bench.folder / "books.mrc"
    with ProcessPoolExecutor(1) as apart:  # or every later process would inherit its peak
        apart.submit(_write, themas, books).result()
    arguments = "link", books, "--authority", themas, "--report", "report.json"
    times = bench.in_turn(
        3,
        ours=lambda: bench.frsad("frsad link", *arguments, output="out.mrc"),
        theirs=lambda: bench.peer("pymarc_copy", books, "reading and writing"),
    )
    bench.ratio("link against pymarc", times["ours"], times["theirs"], most=5)
    bench.check("peak of link", times["ours"].gigabytes, "GB", most=2)


def _write(themas: Path, books: Path) -> None:
    with themas.open("wb") as stream:
        stream.writelines(marc_copies(CORPUS / "marc" / "lcsh-5000.mrc", 40))
    with books.open("wb") as stream:
        stream.writelines(_catalogue(themas, 200_000))


def _catalogue(themas: Path, size: int) -> Iterator[bytes]:
    """Short records, each with an unknown author and three subjects: as they are, subdivided further, or misspelt."""
    from pymarc import Field, Indicators, MARCReader, Record, Subfield

    with themas.open("rb") as stream:
        names = [field for record in MARCReader(stream) for field in record.get_fields("150", "151", "450", "451")]
    rng = random.Random(1)
    for number in range(size):
        record = Record(leader="00000nam a2200000 a 4500")
        record.add_field(Field("001", data=f"b{number}"), Field("008", data="200101s2020    nyu           000 0 eng d"))
        for tag, values in {
            "020": {"a": f"978{number:010}"},
            "100": {"a": f"Author {rng.randrange(size)},", "d": "1950-"},
            "245": {"a": f"Title {number} :", "b": "a study /", "c": "by its author."},
            "264": {"a": "New York :", "b": "Publisher,", "c": "2020."},
            "300": {"a": "200 pages ;", "c": "24 cm"},
        }.items():
            record.add_field(Field(tag, Indicators("1", " "), [Subfield(*item) for item in values.items()]))
        for name in rng.choices(names, k=3):
            subfields, chance = [one for one in name.subfields if one.code != "w"], rng.random()
            if chance < 0.2:
                subfields.append(Subfield("v", "Almanacs."))
            elif chance < 0.3:
                subfields[0] = Subfield("a", "X" + subfields[0].value)
            record.add_field(Field("6" + name.tag[1:], Indicators(" ", "0"), subfields))
        yield record.as_marc()
