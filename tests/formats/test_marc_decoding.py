"""The short cut through regular ISO 2709 records gives what pymarc gives, or stands aside."""

import random

import pytest

from frsad.formats.marc import iso2709
from marc_records import record

SAMPLE = record("""
    001 n 79021164
    008 790418n| azannaabn
    100 1_ $aDvořák, Antonín,$d1841-1904
    400 1_ $aドヴォルザーク$0(X)1
    670 __ $aA source$b$bwith an empty subfield
""").as_marc()
BYTES = b"\x1d\x1e\x1f\x1b\n 0019az\xc3\xa9\xff"


def plain(found):
    return found.leader[5:], [(f.tag, f.data, f.indicator1, f.indicator2, list(f.subfields)) for f in found.fields]


@pytest.fixture
def agreeing(monkeypatch):
    """Counts the records that the short cut takes, each of which pymarc must read alike."""
    regular = iso2709.regular
    monkeypatch.setattr(iso2709, "regular", lambda _: None)

    def count(records):
        taken = [(raw, found) for raw in records if (found := regular(raw))]
        for raw, found in taken:
            theirs = iso2709.decoded(raw, None)
            assert not isinstance(theirs, iso2709.Damage), (raw, theirs)
            assert plain(found) == plain(theirs[0]), raw
        return len(taken)

    return count


def mutated(chance):
    raw = bytearray(SAMPLE)
    for _ in range(chance.randint(1, 3)):
        place = chance.randrange(len(raw) - 1)
        raw[place : place + chance.choice((0, 1, 1, 1, 1, 2))] = chance.choices(BYTES, k=chance.choice((0, 1, 1, 1, 1)))
    return bytes(raw)


def test_on_mutated_records(agreeing):
    chance = random.Random(1)
    assert 2_000 < agreeing(mutated(chance) for _ in range(20_000)) < 18_000


def test_on_real_records(agreeing, corpus):
    files = sorted((corpus / "marc").rglob("*.mrc"))
    assert agreeing(raw for file in files for raw in iso2709.records(file)) > 5_000
