"""How large a site is, and what the build says of that."""

import re
from pathlib import Path

import pytest

from frsad.site.hosting import size

TERMS = "".join(f':c{number} a skos:Concept ; skos:prefLabel "C{number}"@en .' for number in range(40))
UNITS = {"kB": 10**3, "MB": 10**6, "GB": 10**9}


def bytes_in(folder):
    return sum(path.stat().st_size for path in Path(folder).rglob("*") if path.is_file())


def stated(pattern, text):
    number, unit = re.search(pattern + r" ([\d.]+) (\w+)", text).groups()
    return float(number) * UNITS[unit]


def test_the_build_says_how_large_the_site_is(frsad, turtle):
    outcome = frsad("publish", turtle(TERMS), "-o", "site")
    assert stated("note: the site takes", outcome.err) == pytest.approx(bytes_in("site"), rel=0.01)
    assert "GitHub" not in outcome.err


@pytest.mark.parametrize("formats", ["turtle", "html"])
def test_past_the_limit_it_names_the_formats_that_fit(frsad, turtle, monkeypatch, formats):
    frsad("publish", turtle(TERMS), "-o", "whole")
    frsad("publish", "data.ttl", "-o", "less", "--formats", formats)
    rdf = [path for path in Path("whole").iterdir() if path.suffix in (".ttl", ".jsonld", ".rdf", ".nt")]
    left_out = sum(path.stat().st_size for path in rdf if not Path("less", path.name).exists())
    monkeypatch.setattr(size, "GITHUB_PAGES_LIMIT", (bytes_in("whole") - left_out) * 1.01)
    outcome = frsad("publish", "data.ttl", "-o", "site")
    assert (outcome.status, "warning: the site takes" in outcome.err) == (0, True)
    estimate = stated(f"with --formats {formats} it would take at most", outcome.err)
    assert bytes_in("less") <= estimate <= bytes_in("less") * 1.2


def test_it_says_when_no_choice_of_formats_would_fit(frsad, turtle, monkeypatch):
    monkeypatch.setattr(size, "GITHUB_PAGES_LIMIT", 1000)
    assert "even its pages alone need another host" in frsad("publish", turtle(TERMS), "-o", "site").err


@pytest.mark.parametrize(
    ("count", "words"), [(81_400, "81.4 kB"), (999_999, "1 MB"), (78_040_000, "78 MB"), (1_254_000_000, "1.25 GB")]
)
def test_sizes_are_in_decimal_units(count, words):
    assert size.in_words(count) == words


@pytest.mark.parametrize(
    ("details", "is_shown"),
    [
        ('frsad:P3013 frsadx:Accepted ; frsadx:partList ( "Iron" "History" )', False),
        ('frsad:P3013 frsadx:Provisional ; frsadx:partList ( "Iron" "History" )', True),
        ('frsadx:partList ( :iron "History" )', True),
        ('frsadx:partList ( "Iron--" "History" )', True),
        ('frsad:P3013 frsadx:Accepted ; dcterms:source "A book"', True),
    ],
)
def test_a_page_has_names_in_detail_only_if_they_add_to_the_heading(site, details, is_shown):
    folder = site(f':a a skos:Concept ; skosxl:prefLabel [ skosxl:literalForm "Iron--History" ; {details} ] .')
    assert ("Names in detail" in (folder / "a.html").read_text(encoding="utf-8")) is is_shown


@pytest.mark.sweep
def test_five_thousand_lcsh_records_take_less_than_80_mb(frsad, corpus):
    frsad("publish", corpus / "marc" / "lcsh-5000.mrc", "-o", "site")
    assert bytes_in("site") < 80_000_000
    assert [len(list(Path("site").glob(f"sh*.{end}"))) for end in ("html", "ttl", "jsonld", "rdf", "nt")] == [5000] * 5
