import json
from pathlib import Path

import pymarc
import pytest

from marc_records import iso2709, record

FIXED = "008 860211i| anannbabn          |a ana      "
AUTHORITIES = [
    "001 sh85000001\n150 __ $aCats\n450 __ $aHouse cats\n450 __ $aFelines\n450 __ $aPets (Cats)",
    "001 sh85000002\n150 __ $aFelidae\n450 __ $aFelines\n450 __ $aCats",
    "001 sh85000003\n150 __ $aCats$xBehavior\n450 __ $aCat behavior",
    "001 sh85000004\n151 __ $aNile River\n450 __ $aNile (River)",
    "001 sh85000005\n150 __ $aEducation, Higher",
    "001 sh85000006\n150 __ $aCafés\n450 __ $aCoffee shops",
    "001 gf2014026001\n155 __ $aFiction",
    "001 n79000001\n100 1_ $aTwain, Mark,$d1835-1910\n400 0_ $aSnodgrass",
    "001 n79000002\n100 1_ $aPeĭko, Nikolaĭ,$d1916-\n400 1_ $aPeiko, N.",
    "001 n79000003\n151 __ $aSmyrna (Del.)\n451 __ $aDuck Creek (Del.)",
    "001 n79000004\n130 _0 $aArabian nights\n430 _0 $aThousand and one nights",
]
RETIRED = {
    "d": "001 sh85000007\n150 __ $aMousers\n682 __ $iCovered by$aCats",
    "s": "001 sh85000008\n150 __ $aPets and pests\n682 __ $iReplaced by$aCats$iand$aPests",
    "x": "001 sh85000009\n150 __ $aGone",
}


@pytest.fixture
def authority():
    records = [record(f"{FIXED}\n{text}", "z") for text in (*AUTHORITIES, *RETIRED.values())]
    for status, made in zip(RETIRED, records[len(AUTHORITIES) :], strict=True):
        made.leader.record_status = status
    return iso2709(*records, name="authority.mrc")


@pytest.fixture
def linked(frsad):
    """Links one field, and returns what the report says of it and what it has become."""

    def link(field, *arguments):
        iso2709(record(f"001 b1\n245 10 $aTitle\n{field}", "a"), name="books.mrc")
        outcome = frsad("link", "books.mrc", "-o", "out.mrc", "--report", "report.json", "--authority", *arguments)
        assert outcome.status == 0, outcome.err
        [heading], new = json.loads(Path("report.json").read_text())["headings"], Path("out.mrc").read_bytes()
        if new == Path("books.mrc").read_bytes():
            return heading, None
        last = pymarc.Record(new).fields[-1]
        subfields = "".join(f"${code}{value}" for code, value in last.subfields)
        return heading, f"{last.tag} {''.join(last.indicators).replace(' ', '_')} {subfields}"

    return link
