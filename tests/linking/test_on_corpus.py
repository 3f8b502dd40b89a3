"""A catalogue made from the Library of Congress's records, whose right links are known by construction."""

import json
import random
import re
import shutil
import subprocess
import unicodedata
from collections import Counter, defaultdict
from pathlib import Path

import pymarc

from support import require

FILES = {"lcsh-5000.mrc": "subjects", "lc-names-100.mrc": "names"}


def records_in(path):
    return list(pymarc.MARCReader(Path(path).read_bytes()))


def letters(subfields):
    """Coarser than any matching, so that what is unique by this is unique."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", "".join(value for _, value in subfields))).upper()


def heading_of(field):
    return [(code, value) for code, value in field.subfields if code.isalpha() and code not in "wi"]


def cases(corpus, rng):
    """A tag, a second indicator, subfields, the right IRI if there is one, and the authorized subfields."""
    names, bearers = [], defaultdict(set)
    for file, folder in FILES.items():
        for record in records_in(corpus / "marc" / file):
            iri = f"http://id.loc.gov/authorities/{folder}/{record['010']['a'].replace(' ', '')}"
            fields = [field for field in record.fields if field.tag[0] in "14"]
            names += ((iri, field, heading_of(fields[0])) for field in fields)
            for field in fields:
                bearers[letters(heading_of(field))].add(iri)
    for iri, field, authorized in names:
        own, tag = heading_of(field), "6" + field.tag[1:]
        *start, (code, last) = own
        if len(bearers[letters(own)]) == 1:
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


def test_no_link_is_wrong_and_nearly_all_are_found(frsad, corpus):
    made = list(cases(corpus, random.Random(1)))
    with Path("books.mrc").open("wb") as stream:
        for number, (tag, indicator, subfields, _, _) in enumerate(made):
            record = pymarc.Record(leader="00000nam a2200000 a 4500")
            field = pymarc.Field(tag, pymarc.Indicators("2", indicator), [pymarc.Subfield(*one) for one in subfields])
            record.add_field(pymarc.Field("001", data=str(number)), field)
            stream.write(record.as_marc())
    headings, counts = link(frsad, corpus, "books.mrc"), Counter()
    for (_, _, subfields, iri, authorized), heading, new in zip(made, headings, records_in("out.mrc"), strict=True):
        field = new.fields[1]
        assert field.get("0") in (None, iri), subfields
        assert bool(field.get("0")) == (heading["outcome"] in ("linked", "updated"))
        assert letters(heading_of(field)) == letters(
            authorized if field.get("0") else [s for s in subfields if s[0] != "2"]
        )
        counts.update(decidable=bool(iri), found=bool(field.get("0")))
    print(len(made), counts)
    assert counts["found"] >= 0.99 * counts["decidable"] > 20_000
    assert len(dumped("out.mrc")) == 2 * len(made)


def test_cornell_comes_back_with_only_the_reported_fields_changed(frsad, corpus):
    file = corpus / "marc" / "CornellFOLIOExemplars_Bibs.mrc"
    acted = [one for one in link(frsad, corpus, file) if one["outcome"] in ("linked", "updated")]
    changed = [(old, new) for old, new in zip(dumped(file), dumped("out.mrc"), strict=True) if old != new]
    assert [new.removeprefix(old).decode() for old, new in changed] == [f" $0 {one['thema']}" for one in acted]
    pairs = zip(*(Path(name).read_bytes().split(b"\x1d") for name in (file, "out.mrc")), strict=True)
    numbers = [pymarc.Record(old + b"\x1d")["001"].data for old, new in pairs if old != new]
    assert numbers == [one["record"] for one in acted] != []
