"""The benchmark: run.py [all | SECTION...]. By default it runs the usual sections. It exits 1 if a target is missed."""

import os
import shutil
import signal
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import count, cycle
from pathlib import Path
from urllib.parse import urlsplit

import sparql_joins
from alignments import align_large, align_quality, align_speed
from authority_work import fix, link
from measuring import CORPUS, PATIENCE, TOOLS, Bench, Measure
from national_names import link_national
from scale import limit, national, nemo, real_limit
from workloads import AWKWARD, FAULTY, LABELS, authority, marc_copies, one_term, same_heading, worded

STW = CORPUS / "skos" / "stw-skos.ttl"
TRIVIAL = "<a:S> <http://www.w3.org/ns/shacl#targetNode> <a:x> ; <http://www.w3.org/ns/shacl#minLength> 1 ."


def both(bench, file, label, runs=1):
    return (
        bench.frsad(f"frsad infer, {label}", "infer", file, output="out.nt", runs=runs),
        bench.frsad(f"frsad validate, {label}", "validate", file, output="out.txt", runs=runs),
    )


def small(bench):
    """100 triples"""
    file, shape = bench.input("small", authority(7)), bench.input("shape", [TRIVIAL])
    times = bench.in_turn(
        21,
        ours=lambda: bench.frsad("frsad validate", "validate", file, output="out.txt"),
        theirs=lambda: bench.run("pyshacl with one trivial shape", [TOOLS / "pyshacl", "-s", shape, file]),
    )
    bench.ratio("validate against pyshacl", times["ours"], times["theirs"], most=2)


def reference(bench):
    """30,000 triples, against owlrl and pyshacl"""
    file = bench.input("reference", authority(2_000))
    infer, validate = both(bench, file, "30,000", 5)
    bench.ratio("infer is faster than owlrl by", bench.peer("owlrl", file, "30,000"), infer, least=50)
    command = [TOOLS / "frsad", "validate", file, "--engine", "reference", "-o", "out.txt"]
    slow = bench.run("frsad validate --engine reference", command, patience=PATIENCE)
    bench.ratio("validate is faster than the reference engine by", slow, validate, least=30)
    bench.ratio("validate is faster than pyshacl without inference by", bench.peer("pyshacl", file, "30,000"), validate)


def medium(bench):
    """300,000 triples, against the parsers and reasonable"""
    file = bench.input("medium", authority(20_000))
    infer, validate = both(bench, file, "300,000", 3)
    bench.peer("parser", file, "300,000", 3)
    parsing = bench.peer("rdflib", file, "only parsing 300,000", 3)
    bench.ratio("infer against rdflib's parsing", infer, parsing, most=0.5)
    bench.ratio("validate against rdflib's parsing", validate, parsing, most=0.5)
    bench.ratio("infer is faster than reasonable by", bench.peer("reasonable", file, "300,000"), infer, least=2)


def large(bench):
    """1 and 10 million triples"""
    files = {"1 million": bench.input("one", authority(66_667)), "10 million": bench.input("ten", authority(666_667))}
    for name, output in (("infer", "out.nt"), ("validate", "out.txt")):
        runs = (partial(bench.frsad, f"frsad {name}, {size}", name, files[size], output=output) for size in files)
        larger = bench.growth(f"{name}, 10 million against 1 million", *runs, most=13)
        bench.check(f"{name}, peak at 10 million", larger.gigabytes, "GB", most=6)
    file = files["10 million"]
    listed = bench.frsad("frsad validate, with 666,667 findings in JSON", "validate", file, output="out.json")
    bench.check("a full report's peak against a short one's", listed.gigabytes / larger.gigabytes, "×", most=1.5)


def awkward(bench):
    """Awkward shapes, and how validation grows on them"""
    for name, (lines, size) in AWKWARD.items():
        both(bench, bench.input("awkward", lines(size)), f"{name}, {size:,} terms")
        sizes = (2_000, 8_000) if "sameAs" in name else (10_000, 40_000)
        files = {f"frsad validate, {name}, {n:,} terms": bench.input(f"awkward{n}", lines(n)) for n in sizes}
        runs = (partial(bench.frsad, label, "validate", file, output="out.txt") for label, file in files.items())
        bench.growth(f"{name}, at four times the size", *runs, most=5)


def faulty(bench):
    """Faults that recur, at ten times the size"""

    def growth(name, command, files):
        runs = (partial(bench.frsad, f"frsad {command}, {name}, {n:,}", command, file) for n, file in files.items())
        bench.check(f"{name}, peak", bench.growth(f"{name}, at ten times the size", *runs, most=10).gigabytes, "GB")

    for name, (lines, size) in FAULTY.items():
        growth(name, "validate", {n: bench.input(f"faulty{n}", lines(n)) for n in (size, 10 * size)})
    hub, size = FAULTY["one sameAs hub"]
    growth("counting one sameAs hub", "stats", {n: bench.input(f"faulty{n}", hub(n)) for n in (size, 10 * size)})
    records = {n: bench.folder / f"{n}.mrk" for n in (5_000, 50_000)}
    for n, file in records.items():
        file.write_text("".join(same_heading(n)))
    growth("one MARC heading", "convert", records)


def stopping(bench):
    """How long a command takes to end after Ctrl-C or SIGTERM"""
    large, chain = bench.input("large", authority(100_000)), bench.input("chain", AWKWARD["chain"][0](6_000))
    commands = {
        "validate": ["validate", large],
        "infer to a store": ["infer", large, "-o", "out.frsad"],
        "infer on a chain": ["infer", chain, "-o", "out.nt"],
        "the reference engine": ["validate", chain, "--engine", "reference"],
        "convert to a workbook": ["convert", large, "-o", "out.xlsx"],
        "fix": ["fix", large, "-o", "out.ttl"],
        "publish": ["publish", large, "-o", "site"],
    }
    for label, arguments in commands.items():
        moments = zip((0.5, 2, 5, 15, 40), cycle((signal.SIGINT, signal.SIGTERM)))
        delays = [bench.seconds_to_stop([TOOLS / "frsad", *arguments], *moment) for moment in moments]
        bench.check(f"{label}, the longest of five", max(delays), "s", most=2)


def real(bench):
    """Real vocabularies"""
    for name in ("stw-skos.ttl", "ateco-2007.ttl", "subdivisions-new.ttl"):
        infer, validate = both(bench, CORPUS / "skos" / name, name, 3)
        parsing = bench.peer("rdflib", CORPUS / "skos" / name, f"only parsing {name}", 3)
        bench.ratio("infer against rdflib's parsing", infer, parsing)
        bench.ratio("validate against rdflib's parsing", validate, parsing)


def stw_site(bench):
    """Publishing STW"""
    folders = (f"stw{n}" for n in count())  # nothing is removed in between, as in large_site
    times = bench.in_turn(
        5,
        ours=lambda: bench.frsad("frsad publish", "publish", STW, output=next(folders), keep=True),
        theirs=lambda: bench.peer("rdflib", STW, "only parsing"),
    )
    bench.ratio("publish against rdflib's parsing", times["ours"], times["theirs"], most=2.5)


def editing(bench):
    """One edit on STW, and publishing it over its own site"""
    times = bench.in_turn(
        5,
        ours=lambda: bench.frsad(
            "frsad edit rename", "edit", "rename", STW, "Monetary policy", "Money", output="o.ttl"
        ),
        theirs=lambda: bench.frsad("frsad validate", "validate", STW, output="out.txt"),
    )
    bench.ratio("one edit against validate", times["ours"], times["theirs"], most=3)
    first, second = (
        bench.frsad(f"frsad publish, {label}", "publish", STW, output="again", keep=True) for label in ("new", "again")
    )
    bench.ratio("a later build against the first", second, first)


def many_labels(bench):
    """Publishing one term with 10,000 and 40,000 labels"""
    for kind, label in LABELS.items():
        files = {f"{kind}, {n:,}": bench.input(f"labels{n}", one_term(label, n)) for n in (10_000, 40_000)}
        runs = (partial(bench.frsad, title, "publish", file, output="site") for title, file in files.items())
        bench.growth(f"{kind}, at four times the size", *runs, most=5)


def large_site(bench):
    """Publishing 20,000 and 200,000 themas, with their nomens and works, in all formats"""
    # Nothing is removed in between, since a file system may be slow to reuse what has just been freed.
    smaller, larger = (
        bench.frsad(f"frsad publish, {size:,}", "publish", bench.input("site", authority(size)), output=name, keep=True)
        for size, name in ((20_000, "smaller"), (200_000, "site"))
    )
    bench.ratio("200,000 against 20,000", larger, smaller, most=13)
    bench.check("the same in processor time, without the kernel's", larger.own_seconds / smaller.own_seconds, "×")
    bench.check("peak at 200,000", larger.gigabytes, "GB", most=4)
    visits = {
        "a first search, for a word in every name": ("index.html", "topic"),
        "a first search, for one name": ("index.html", "topic 123456 b"),
        "a first view of the tree, opened to a leaf": ("t199999.html", ""),
    }
    downloads(bench, visits)
    bench.remove("smaller")
    bench.remove("site")


def large_search(bench):
    """Searching 200,000 terms whose names and notes are made of STW's words"""
    file = bench.input("words", worded(STW, 200_000))
    bench.frsad("frsad publish", "publish", file, "--formats", "html", output="site", keep=True)
    visits = {
        "a first search, for the start of a common word": ("index.html", "econ"),
        "for the inside of a few words": ("index.html", "ductivity"),
        "for the inside of many words": ("index.html", "wirtschaft"),
        "for two words that are never together": ("index.html", "ung xylo"),
        "for an IRI": ("index.html", "https://vocab.example/s/t123456"),
        "the page of results, with notes": ("_site/search.html?q=ductivity&notes=1", ""),
    }
    downloads(bench, visits)
    bench.remove("site")


def downloads(bench, visits):
    """All that Chromium loads, uncompressed, from an empty cache and with the page itself."""
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=shutil.which("chromium"), args=["--disable-background-networking"]
        )
        for label, (path, words) in visits.items():
            page, urls = browser.new_page(), set()
            page.on("request", lambda request, urls=urls: urls.add(request.url))
            page.goto(f"{(bench.folder / 'site').as_uri()}/{path}")
            if words:
                page.fill("input[type=search]", words)
            page.wait_for_selector("[role=status]:not(:empty), .sidebar [aria-current]")
            size = sum(Path(urlsplit(url).path).stat().st_size for url in urls)
            bench.check(label, size / 1000, "KB", most=300)


def saved(bench):
    """Finding a name in saved stores of 2,000 and 200,000 themas"""
    for size in (2_000, 200_000):
        bench.frsad(
            f"saving {size:,}", "infer", bench.input("saved", authority(size)), output=f"{size}.frsad", keep=True
        )
    for label, words in (("a name", "Topic 1234 b"), ("a word in every name", "topic"), ("a slip", "Tpoic 1234 b")):
        runs = (
            partial(bench.frsad, f"frsad find, {label}, {n:,}", "find", words, f"{n}.frsad") for n in (2_000, 200_000)
        )
        bench.growth(f"{label}, 200,000 against 2,000", *runs, most=2, rounds=9)


def plugin(bench):
    """SPARQL joins over 5,000 themas: the plugin against an in-memory graph with the same closure"""
    with ProcessPoolExecutor(1) as apart:  # or every later process would inherit its peak
        times = apart.submit(sparql_joins.seconds, bench.input("plugin", authority(5_000))).result()
    for label, (ours, theirs) in times.items():
        print(f"  {label:58} {ours:9.2f} s against {theirs:.2f} s")
        bench.ratio(label, Measure(ours, 0), Measure(theirs, 0), most=3)


def plugin_adds(bench):
    """Asking for a skos:broader link and then adding it: the plugin against rdflib's Memory store"""
    with ProcessPoolExecutor(1) as apart:
        cases = ("Memory", 2_000), ("FRSAD", 2_000), ("FRSAD", 8_000), ("FRSAD", 32_000)
        times = [Measure(apart.submit(sparql_joins.ask_then_add, *case).result(), 0) for case in cases]
    for (store, links), measure in zip(cases, times, strict=True):
        print(f"  {f'{store}, {links:,} links':58} {measure.seconds:9.3f} s")
    bench.ratio("2,000 links against Memory", times[1], times[0], most=100)
    bench.ratio("8,000 against 2,000", times[2], times[1], most=5)
    bench.ratio("32,000 against 8,000", times[3], times[2], most=5)


def writers(bench):
    """The two Turtle writers on 300,000 triples: a named graph takes the output to the one in Python"""
    plain = bench.input("writers", authority(20_000))
    named = bench.input("named", ["<a:graph> {\n", *authority(20_000), "}\n"]).rename(bench.folder / "named.trig")
    in_sql = bench.frsad("frsad infer, to Turtle", "infer", plain, output="out.ttl", runs=3)
    in_python = bench.frsad("frsad infer, to TriG", "infer", named, output="out.trig", runs=3)
    bench.ratio("the writer in Python against the one in SQL", in_python, in_sql)


def _convert_marc(bench, copies, most=0):
    file, label = bench.folder / "records.mrc", f"{5_000 * copies:,} records"
    with file.open("wb") as stream:
        stream.writelines(marc_copies(CORPUS / "marc" / "lcsh-5000.mrc", copies))
    times = bench.in_turn(
        3,
        ours=partial(bench.frsad, f"frsad convert, {label}", "convert", file, output="out.ttl"),
        theirs=partial(bench.peer, "pymarc", file, label),
    )
    bench.ratio(f"{label}, against pymarc's reading", times["ours"], times["theirs"], most=most)
    return times["ours"]


def marc(bench):
    """Converting LCSH records to Turtle"""
    smaller, larger = _convert_marc(bench, 10), _convert_marc(bench, 40, most=3)
    bench.ratio("at four times the size", larger, smaller, most=5)


USUAL = (small, stw_site, real, fix, editing, marc, limit, align_quality, align_speed)
# The short ones come first, so that a miss shows early and no large one has left the disk busy.
ON_REQUEST = (
    *(plugin, plugin_adds, many_labels, saved, real_limit, nemo, medium, reference, awkward, faulty, stopping),
    *(writers, link, align_large, large, link_national, national, large_search, large_site),
)
SECTIONS = {section.__name__: section for section in (*USUAL, *ON_REQUEST)}
NEED_CORPUS = (
    real,
    stw_site,
    large_search,
    marc,
    fix,
    editing,
    link,
    real_limit,
    align_quality,
    align_speed,
    align_large,
)


def main(names):
    if names == ["all"]:
        names = list(SECTIONS)
    if not SECTIONS.keys() >= set(names):
        return f"The sections are: {', '.join(SECTIONS)}"
    print(f"{os.cpu_count()} cores, Python {sys.version.split()[0]}")
    with tempfile.TemporaryDirectory(prefix="frsad-bench-") as folder:
        bench = Bench(Path(folder))
        for section in [SECTIONS[name] for name in names] or USUAL:
            print(f"\n{section.__doc__}")
            if section in NEED_CORPUS and not CORPUS.is_dir():
                print("  skipped: the corpus is not at ../shared/corpus")
            else:
                section(bench)
    return f"\nMissed: {'; '.join(bench.missed)}" if bench.missed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
