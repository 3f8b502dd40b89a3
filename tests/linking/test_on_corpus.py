"""Real catalogues, the Library of Congress's real records and changes, and a catalogue whose right links are known."""

import csv
import gzip
import json
import random
import re
import shutil
import subprocess
import unicodedata
from collections import Counter, defaultdict
from pathlib import Path

import pymarc
import pytest

import frsad as library
from marc_records import authorities
from support import require

FILES = {"lcsh-5000.mrc": "subjects", "lc-names-100.mrc": "names"}


def records_in(path):
    return list(pymarc.MARCReader(Path(path).read_bytes()))


def letters(subfields):
    """Coarser than any matching, so that what is unique by this is unique."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", "".join(value for _, value in subfields))).upper()


def heading_of(field):
    return [(code, value) for code, value in field.subfields if code.isalpha() and code not in "wi"]


def established_and_variant(corpus):
    for file, folder in FILES.items():
        for record in records_in(corpus / "marc" / file):
            iri = f"http://id.loc.gov/authorities/{folder}/{record['010']['a'].replace(' ', '')}"
            yield iri, [field for field in record.fields if field.tag[0] in "14"]


def write_catalogue(fields):
    """A record for each tag, second indicator and subfields."""
    with Path("books.mrc").open("wb") as stream:
        for number, (tag, indicator, subfields) in enumerate(fields):
            record = pymarc.Record(leader="00000nam a2200000 a 4500")
            field = pymarc.Field(tag, pymarc.Indicators("2", indicator), [pymarc.Subfield(*one) for one in subfields])
            record.add_field(pymarc.Field("001", data=str(number)), field)
            stream.write(record.as_marc())
    return "books.mrc"


def needs_a_person(field):
    """A reference from a name without dates, or from an initialism."""
    text = " ".join(value for _, value in heading_of(field))
    is_undated = field.tag == "400" and not re.search(r"\d", text)
    return is_undated or (field.tag in ("410", "411", "430") and re.fullmatch(r"[^a-z ]+", text))


def cases(corpus, rng):
    """A tag, a second indicator, subfields, the right IRI if there is one, and the authorized subfields."""
    names, bearers = [], defaultdict(set)
    for iri, fields in established_and_variant(corpus):
        names += ((iri, field, heading_of(fields[0])) for field in fields)
        for field in fields:
            bearers[letters(heading_of(field))].add(iri)
    for iri, field, authorized in names:
        own, tag = heading_of(field), "6" + field.tag[1:]
        *start, (code, last) = own
        if len(bearers[letters(own)]) == 1 and not needs_a_person(field):
            yield tag, "0", own, iri, authorized
            yield tag, "0", [*start, (code, last + ".")], iri, authorized
            yield tag, "0", [(code, value.rstrip(".,").upper()) for code, value in own], iri, authorized
            yield tag, "0", [(code, unicodedata.normalize("NFC", value)) for code, value in own], iri, authorized
            if "/names/" in iri and tag != "651":
                yield "7" + tag[1:], " ", own, iri, authorized
            yield "651" if tag == "650" else "650", "0", own, None, None
        yield tag, rng.choice("12456"), own, None, None
        yield tag, "7", [*own, ("2", "fast")], None, None
        place = rng.randrange(len(last))
        for near in ([*start, (code, last[:place] + "q" + last[place:])], [*own, ("v", "Almanacs")], start):
            if near and letters(near) not in bearers:
                yield tag, "0", near, None, None


def dumped(file):
    require(shutil.which("yaz-marcdump"), "yaz is not installed")
    done = subprocess.run(["yaz-marcdump", file], capture_output=True, check=True)
    assert not done.stderr
    assert not re.search(rb"(?m)^(\(|<!--)", done.stdout)  # how it complains of a record
    return [line for line in done.stdout.splitlines() if re.match(rb"\d{3} ", line)]


def link(frsad, corpus, file):
    authorities = (corpus / "marc" / name for name in FILES)
    assert frsad("link", file, "--authority", *authorities, "-o", "out.mrc", "--report", "report.json").status == 0
    return json.loads(Path("report.json").read_text())["headings"]


@pytest.mark.sweep
def test_no_link_is_wrong_and_nearly_all_are_found(frsad, corpus):
    made = list(cases(corpus, random.Random(1)))
    write_catalogue(case[:3] for case in made)
    headings, counts = link(frsad, corpus, "books.mrc"), Counter()
    headings_by_iri = {iri: letters(heading_of(fields[0])) for iri, fields in established_and_variant(corpus)}
    for (_, _, subfields, iri, authorized), heading, new in zip(made, headings, records_in("out.mrc"), strict=True):
        field = new.fields[1]
        assert field.get("0") in (None, iri), subfields
        given = [subfield for subfield in subfields if subfield[0] != "2"]
        if field.get("0"):
            assert heading["outcome"] in ("linked", "updated")
            assert letters(heading_of(field)) == letters(authorized)
        elif heading["outcome"] == "updated":  # its start is a variant, and its end stays
            assert letters(heading_of(field)).startswith(headings_by_iri[heading["thema"]])
            assert letters(heading_of(field)[-1:]) == letters(given[-1:])
        else:
            assert (heading["outcome"] != "linked", letters(heading_of(field))) == (True, letters(given))
        counts.update(decidable=bool(iri), found=bool(field.get("0")))
    print(len(made), counts)
    assert counts["found"] >= 0.99 * counts["decidable"] > 20_000
    assert len(dumped("out.mrc")) == 2 * len(made)


def test_cornell_comes_back_with_only_the_reported_fields_changed(frsad, corpus):
    file = corpus / "marc" / "CornellFOLIOExemplars_Bibs.mrc"
    acted = [one for one in link(frsad, corpus, file) if one["outcome"] in ("linked", "updated")]
    lines = zip(dumped(file), dumped("out.mrc"), strict=True)
    changed = [(old, new) for old, new in lines if old != new and not old.startswith(b"005")]
    assert [new.removeprefix(old).decode() for old, new in changed] == [f" $0 {one['thema']}" for one in acted]
    pairs = zip(*(Path(name).read_bytes().split(b"\x1d") for name in (file, "out.mrc")), strict=True)
    numbers = [pymarc.Record(old + b"\x1d")["001"].data for old, new in pairs if old != new]
    assert numbers == [one["record"] for one in acted] != []


def test_a_saved_store_links_every_reference_as_its_marc_does(corpus):
    references = [field for _, fields in established_and_variant(corpus) for field in fields[1:]]
    books = write_catalogue(("6" + field.tag[1:], "0", heading_of(field)) for field in references)
    files = [corpus / "marc" / name for name in FILES]
    library.convert(files, "lc.frsad")
    headings = library.link(books, files, "from-marc.mrc")
    assert library.link(books, "lc.frsad", "from-store.mrc") == headings
    assert Path("from-store.mrc").read_bytes() == Path("from-marc.mrc").read_bytes()
    assert len(headings) == 1_463
    assert (
        sum(heading.outcome == "updated" for heading in headings) >= sum(not needs_a_person(f) for f in references) - 9
    )


def as_subfields(heading):
    main, *subdivisions = re.split("--(?!-)", heading)
    return [("a", main), *(("x", text) for text in subdivisions)]


def as_text(subfields):
    return "".join(f"${code}{value}" for code, value in subfields)


@pytest.mark.parametrize("form", ["references", "versions", "skos"])
def test_no_main_heading_of_2024_is_left_and_a_second_run_changes_nothing(corpus, form):
    """LC's changes, as records that refer from the old heading, as two versions of each record, and as a sheet."""
    with (corpus / "catalogues/lcsh-changes.csv").open(encoding="utf-8") as stream:
        changes = [(iri, old, new) for iri, old, new in list(csv.reader(stream))[1:] if new]
    texts = [
        (f"001 {iri.rpartition('/')[2]}", as_text(as_subfields(old)), as_text(as_subfields(new)))
        for iri, old, new in changes
    ]
    if form == "references":
        files = authorities(*(f"{number}\n150 __ {new}\n450 __ {old}" for number, old, new in texts))
    elif form == "versions":
        files = authorities(*(f"{row[0]}\n150 __ {row[year]}" for year in (1, 2) for row in texts))
    else:
        files = "lcsh.csv"
        with Path(files).open("w", encoding="utf-8", newline="") as stream:
            csv.writer(stream).writerows([("IRI", "hiddenLabel@en", "prefLabel@en"), *changes])
    endings = [[], [("z", "Ohio"), ("v", "Maps.")]]
    books = write_catalogue(("650", "0", [*as_subfields(old), *ending]) for _, old, _ in changes for ending in endings)
    headings = library.link(books, files, "once.mrc")
    found = [heading_of(record["650"]) for record in records_in("once.mrc")]
    expected = [[*as_subfields(new), *ending] for _, _, new in changes for ending in endings]
    compared = None
    if form == "skos":  # it gives no codes, so a heading that gains a subdivision is left for review
        compared = 1
        pairs = [(old, new) for _, old, new in changes for _ in endings]
        gaining = [place for place, (old, new) in enumerate(pairs) if new.count("--") > old.count("--")]
        assert {headings[place].outcome for place in gaining} == {"ambiguous"}
        for place in gaining:
            expected[place] = as_subfields(pairs[place][0])
    assert [as_text(one[:compared]).rstrip(".") for one in found] == [
        as_text(one[:compared]).rstrip(".") for one in expected
    ]
    library.link("once.mrc", files, "twice.mrc")
    assert Path("twice.mrc").read_bytes() == Path("once.mrc").read_bytes()


def test_each_of_lcs_deleted_headings_is_reported_with_its_successor(corpus):
    file = corpus / "catalogues/lc-deletes.mrc"
    deleted = [record for record in records_in(file) if record.leader[5] == "d"]
    headings = library.link(write_catalogue(("650", "0", heading_of(record["150"])) for record in deleted), file)
    for record, heading in zip(deleted, headings, strict=True):
        note = record["682"]
        assert heading.authorized == note.get("a", record["150"]["a"]).rstrip(",")
        numbers = [iri.rpartition("/")[2] for iri in heading.candidates]
        assert numbers == [number.removeprefix("(DLC)") for number in note.get_subfields("0")]
    assert len(deleted) == 8


@pytest.mark.parametrize("whole_file", [False, pytest.param(True, marks=pytest.mark.sweep)])
def test_the_cataloguers_own_links_come_back(corpus, whole_file):
    """The records of the US Government Publishing Office, without their $0, against LCSH."""
    records = [record for file in sorted(corpus.glob("catalogues/gpo-*.mrc")) for record in records_in(file)]
    fields = [field for record in records for field in record.fields if field.tag[0] == "6" and field.indicator2 == "0"]
    own = [
        [value.rpartition("/")[2] for value in field.get_subfields("0") if "/subjects/" in value] for field in fields
    ]
    with gzip.open(corpus / "catalogues/lcsh-2026.csv.gz", "rt", encoding="utf-8") as stream:
        lcsh = {iri.rpartition("/")[2]: (iri, heading) for iri, _, heading in list(csv.reader(stream))[1:]}
    # Only the headings that begin with the same letters as one of the catalogue's could match it.
    starts = {letters(field.subfields)[:10] for field in fields} | {
        letters(field.subfields[:1])[:10] for field in fields
    }
    rows = [row for row in lcsh.values() if whole_file or letters([("a", row[1])])[:10] in starts]
    with Path("lcsh.csv").open("w", encoding="utf-8", newline="") as stream:
        csv.writer(stream).writerows([("IRI", "prefLabel@en"), *rows])
    books = write_catalogue((field.tag, "0", heading_of(field)) for field in fields if field.tag != "653")
    library.link(books, "lcsh.csv", "out.mrc")
    counts = Counter()
    given = [(field, numbers) for field, numbers in zip(fields, own, strict=True) if field.tag != "653"]
    for (field, numbers), record in zip(given, records_in("out.mrc"), strict=True):
        found = [value.rpartition("/")[2] for value in record.fields[1].get_subfields("0")]
        assert [letters([("a", lcsh[number][1])]) for number in found] in ([], [letters(heading_of(field))])
        is_for_whole = numbers and letters([("a", lcsh.get(numbers[0], "  ")[1])]) == letters(heading_of(field))
        counts.update(
            own=bool(numbers),
            same=bool(numbers) and found == numbers,
            other=bool(is_for_whole and found not in ([], numbers)),
        )
    print(counts)
    assert counts["same"] >= 0.98 * counts["own"] > 300
    assert not counts["other"]
