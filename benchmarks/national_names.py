"""Linking against a saved store of two million names."""

import random
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from frsad.formats.marc.iso2709 import assembled

NAMES = 2_000_000
_SYLLABLES = [consonant + vowel for consonant in "bdfghklmnprstvz" for vowel in ("a", "e", "i", "o", "u", "ar", "en")]


def link_national(bench):
    """Linking against two million name records in a saved store"""
    write_names(bench.folder / "names.mrc")
    bench.frsad("frsad convert to a saved store", "convert", "names.mrc", output="names.frsad", keep=True)
    link_against(bench, bench.folder / "names.frsad")


def link_against(bench, store: Path):
    for size in (1, 10_000):
        (bench.folder / f"{size}.mrc").write_bytes(b"".join(_catalogue(size)))
    link = partial(bench.frsad, "frsad link", "link", "--report", "report.csv", "--authority", store, output="out.mrc")
    times = bench.in_turn(
        5, link=partial(link, "1.mrc"), find=partial(bench.frsad, "frsad find", "find", _person(NAMES // 2)[0], store)
    )
    bench.ratio("one record against find", times["link"], times["find"], most=4)
    bench.check("peak for 10,000 records", link("10000.mrc").gigabytes, "GB", most=2)


def write_names(path: Path) -> None:
    with path.open("wb") as stream:
        for number in range(NAMES):
            name, variant, dates = _person(number)
            fields = {
                "001": f"n{2_000_000_000 + number}",
                "008": "200101n| azannaabn          |a aaa      ",
                "100": f"1 $a{name},$d{dates}",
                "400": f"1 $a{variant},$d{dates}",
                "670": f"  $aA work by {name}",
            }
            stream.write(_record("00000nz  a2200000n  4500", fields.items()))


def _person(number: int) -> tuple[str, str, str]:
    """A name, its variant and its dates. The same number gives the same person."""
    rng = random.Random(number)
    surname, forename = ("".join(rng.choices(_SYLLABLES, k=length)).title() for length in (3, 2))
    born = rng.randrange(1700, 1990)
    return f"{surname}, {forename}", f"{surname}, {forename[0]}.", f"{born}-{born + 70 if born < 1940 else ''}"


def _catalogue(size: int) -> Iterator[bytes]:
    """Records with five names each: two authorized, a variant, one without its dates, and one that has no record."""
    rng = random.Random(1)
    for number in range(size):
        first, second, third, fourth = (_person(rng.randrange(NAMES)) for _ in range(4))
        unknown = _person(NAMES + number)
        fields = [
            ("001", f"b{number}"),
            ("100", f"1 $a{first[0]},$d{first[2]}"),
            ("245", f"10$aTitle {number}"),
            ("600", f"10$a{second[0]},$d{second[2]}$xInfluence."),
            ("700", f"1 $a{third[1]},$d{third[2]}"),
            ("700", f"1 $a{fourth[0]}."),
            ("700", f"1 $a{unknown[0]},$d{unknown[2]}"),
        ]
        yield _record("00000nam a2200000 a 4500", fields)


def _record(leader: str, fields) -> bytes:
    return assembled(leader.encode(), [(tag.encode(), text.replace("$", "\x1f").encode()) for tag, text in fields])
