"""The sections that hold frsad against the physical limit: pyoxigraph parsing the file and writing N-Triples."""

import gzip
from functools import partial
from statistics import median

from measuring import CORPUS, NOISE
from workloads import authority, thesaurus_copies

_PER_THEMA = 15


def _runs(bench, file, keep=None):
    return {
        "validate": partial(bench.frsad, "frsad validate", "validate", file, output="out.txt"),
        "infer to a saved store": partial(
            bench.frsad, "frsad infer, saved", "infer", file, output=keep or "o.frsad", keep=bool(keep)
        ),
    }


def _against_limit(bench, file):
    medians = bench.in_turn(
        3,
        limit=partial(bench.peer, "parser", file, "the limit"),
        **_runs(bench, file),
        **{"infer to N-Triples": partial(bench.frsad, "frsad infer, N-Triples", "infer", file, output="out.nt")},
    )
    for name, most in (("validate", 3), ("infer to a saved store", 3), ("infer to N-Triples", 5)):
        bench.ratio(f"{name} against the limit", medians[name], medians["limit"], most=most)


def limit(bench):
    """3 million generated triples as Turtle, against the limit"""
    _against_limit(bench, bench.input("limit", authority(3_000_000 // _PER_THEMA)))


def nemo(bench):
    """3 million generated triples, against Nemo"""
    file = bench.input("limit", authority(3_000_000 // _PER_THEMA))
    medians = bench.in_turn(
        3, **{tool: partial(bench.peer, tool, file, "writing nothing") for tool in ("frsad", "nemo")}
    )
    bench.ratio("faster than Nemo, when neither writes", medians["nemo"], medians["frsad"], least=3)


def real_limit(bench):
    """3 million triples of STW's shape as gzipped N-Triples, against the limit"""
    with gzip.open(file := bench.folder / "copies.nt.gz", "wb", 1) as stream:
        stream.writelines(thesaurus_copies(CORPUS / "skos" / "stw-skos.ttl", 3_000_000))
    _against_limit(bench, file)


def national(bench):
    """100 million generated triples, once, against 3 million before and after"""
    smaller = _runs(bench, bench.input("limit", authority(3_000_000 // _PER_THEMA)))
    larger = _runs(bench, bench.input("national", authority(100_000_000 // _PER_THEMA)), keep="national.frsad")
    for name, short in smaller.items():
        before, measure, after = [short() for _ in range(3)], larger[name](), [short() for _ in range(3)]
        usual = median(run.seconds for run in before + after)
        bench.check(f"{name}, cost for each triple", measure.seconds / usual * 0.03, "×", most=1.5, noise=NOISE)
        bench.check(f"{name}, memory", measure.gigabytes, "GB", most=6)
        bench.check(f"{name}, scratch", measure.scratch_gigabytes, "GB", most=25)
    bench.check("the saved store", (bench.folder / "national.frsad").stat().st_size / 1e9, "GB")
    bench.frsad("saving 2,000 themas", "infer", bench.input("national", authority(2_000)), output="s.frsad", keep=True)
    runs = (partial(bench.frsad, f"frsad find, {f}", "find", "Topic 1234 b", f) for f in ("s.frsad", "national.frsad"))
    bench.growth("find against a store of 2,000 themas", *runs, most=3, rounds=5)
    bench.remove("national.frsad")
