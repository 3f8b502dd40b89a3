import pymarc
import pytest

import frsad as library
from marc_records import authorities, record, shown

AUTHORITIES = [
    "001 sh85000001\n150 __ $aCats\n450 __ $aHouse cats\n450 __ $aFelines\n450 __ $aPets (Cats)",
    "001 sh85000002\n150 __ $aFelidae\n450 __ $aFelines\n450 __ $aCats\n680 __ $iThe family, wild and tame",
    "001 sh85000003\n150 __ $aCats$xBehavior\n450 __ $aCat behavior",
    "001 sh85000004\n151 __ $aNile River\n451 __ $aBahr al-Nil\n450 __ $aNile (River)\n781 _0 $zNile River",
    "001 sh85000005\n150 __ $aEducation, Higher",
    "001 sh85000006\n150 __ $aCafés\n450 __ $aCoffee shops",
    "001 gf2014026001\n155 __ $aFiction",
    "001 n79000001\n100 1_ $aTwain, Mark,$d1835-1910\n400 0_ $aSnodgrass,$d1835-1910\n400 1_ $aClemens, Samuel",
    "001 n79000002\n100 1_ $aPeĭko, Nikolaĭ,$d1916-\n400 1_ $aPeiko, N.,$d1916-",
    "001 n79000003\n151 __ $aSmyrna (Del.)\n451 __ $aDuck Creek (Del.)\n781 _0 $zDelaware$zSmyrna",
    "001 n79000004\n130 _0 $aArabian nights\n430 _0 $aThousand and one nights",
    "001 n79000005\n110 2_ $aPortland State University\n410 2_ $aPSU\n410 2_ $aPortland State College",
    "001 n79000006\n111 2_ $aCongress on Cats\n411 2_ $aFeline Congress\n410 2_ $aCat Congress Society",
    "001 n79000007\n100 1_ $aTwain, Mark,$d1835-1910.$tTom Sawyer\n"
    "400 1_ $aTwain, Mark,$d1835-1910.$tAdventures of Tom",
    "001 n79000008\n100 1_ $aSaffarzadah, Tahirah\n400 1_ $aSaffarzadeh, Tahereh\n400 1_ $aSaffarzadah, T.",
    "001 n79000009\n110 1_ $aUnited States.$bArmy",
    "d 001 sh85000007\n150 __ $aMousers\n682 __ $iCovered by$aCats",
    "s 001 sh85000008\n150 __ $aPets and pests\n682 __ $iReplaced by$aCats$iand$aPests",
    "x 001 sh85000009\n150 __ $aGone",
    "d 001 sh85000010\n150 __ $aCats$vJuvenile humor",
    "d 001 sh85000011\n150 __ $aTwain (Writer)\n682 __ $iCovered by a name heading$0(DLC)n 79000001",
    "d 001 sh85000012\n150 __ $aTwain in art\n682 __ $iReplaced by$aTwain, Mark, 1835-1910--In art,$ia heading",
    "d 001 sh85000013\n150 __ $aMidas\n682 __ $iCovered by an identical name heading$0(DLC)nb2018009986",
    "001 sh99000001\n180 __ $xIn art",
    "001 sh99000002\n180 __ $xDiseases\n480 __ $xIllnesses",
    "001 sh99000003\n185 __ $vFiction\n485 __ $vStories",
]


@pytest.fixture
def authority():
    return authorities(*AUTHORITIES, name="authority.mrc")


@pytest.fixture(scope="session")
def lc(tmp_path_factory):
    """The same records, open for linking."""
    with library.Linker(authorities(*AUTHORITIES, name=tmp_path_factory.mktemp("lc") / "lc.mrc")) as linker:
        yield linker


@pytest.fixture
def linked():
    """Links the fields of one record. Returns what is said of the last heading, and the fields if any has changed."""

    def link(fields, authority, **options):
        made = record(f"001 b1\n{fields}", "a")
        before = made.as_marc()
        if isinstance(authority, library.Linker):
            headings = authority.link(made)
        else:
            with library.Linker(authority, **options) as linker:
                headings = linker.link(made)
        new = pymarc.Record(made.as_marc()).fields[1:]
        return headings[-1] if headings else None, None if made.as_marc() == before else "\n".join(map(shown, new))

    return link
