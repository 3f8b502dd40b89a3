"""Gives the exported files to the programs that they are for. Each test skips if its program is not installed.

``annif`` and ``jskos-validate`` (from the package jskos-cli) are looked for on the path. Lucene 8 is looked for where
Debian's liblucene8-java puts it, or in the folder LUCENE_JARS.
"""

import csv
import os
import shutil
import subprocess
from pathlib import Path

import pytest

import frsad
from support import EXAMPLES

pytestmark = pytest.mark.sweep

REAL = {
    "stw": "skos/stw-skos.ttl",
    "unesco": "skos/unesco-thesaurus.nt.gz",
    "coar": "releases/coar-new.ttl.gz",
    "lcsh": "marc/lcsh-5000.mrc",
    "names": "marc/lc-names-100.mrc",
    "ateco": "skos/ateco-2007.ttl",
}
AWKWARD = r"""
:a a skos:Concept ; skos:prefLabel "#1, \"first\"\n=> one"@en, "أول"@ar ; skos:notation "1\t2" ;
    skos:altLabel "back\\slash\\"@en, "***"@en, " "@en, "a\u0000b\u2028c"@en, "x"@zh-Hant-TW, "½", "none" ;
    dcterms:created "2001-02-03T04:05:06.7", "yesterday" ; dcterms:modified "2001-02-03+01:00"^^xsd:date ;
    skos:definition "<p>A &amp; b</p>"^^rdf:HTML, "" ; skos:broadMatch <urn:x:1>, [] ; skos:related [] .
<https://example.org/v/é> a skos:Concept ; skos:prefLabel "second"@en ; skos:broader :a .
:c a skos:Concept ; owl:deprecated true ; skos:prefLabel "old, split"@en ;
    dcterms:isReplacedBy :a, <https://example.org/v/é> .
"""
# Parses a file as Solr and Elasticsearch do, and prints what a query then expands to.
EXPAND = """
import java.nio.file.*;
import org.apache.lucene.analysis.*;
import org.apache.lucene.analysis.core.*;
import org.apache.lucene.analysis.standard.*;
import org.apache.lucene.analysis.synonym.*;
import org.apache.lucene.analysis.tokenattributes.*;

class Expand {
    public static void main(String[] arguments) throws Exception {
        SynonymMap map = null;
        Analyzer[] analyzers = {new StandardAnalyzer(), new WhitespaceAnalyzer(), new KeywordAnalyzer()};
        for (Analyzer analyzer : analyzers) {
            SolrSynonymParser parser = new SolrSynonymParser(true, true, analyzer);
            parser.parse(Files.newBufferedReader(Path.of(arguments[0])));
            map = parser.build();
        }
        TokenStream tokens = new SynonymGraphFilter(new KeywordAnalyzer().tokenStream("", arguments[1]), map, false);
        tokens.reset();
        while (tokens.incrementToken()) System.out.println(tokens.getAttribute(CharTermAttribute.class));
    }
}
"""


@pytest.fixture(params=["awkward", "examples", *REAL])
def data(request, corpus, turtle):
    if request.param in REAL:
        return corpus / REAL[request.param]
    return turtle(AWKWARD) if request.param == "awkward" else EXAMPLES


def run(program, *arguments):
    if not shutil.which(program):
        pytest.skip(f"{program} is not installed")
    done = subprocess.run([program, *map(str, arguments)], capture_output=True, encoding="utf-8")
    assert done.returncode == 0, (done.stdout + done.stderr)[-3000:]
    return done.stdout


def rows(file):
    with Path(file).open(encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream))


def test_annif_loads_every_subject_as_it_is_written(data):
    frsad.convert(data, "subjects.csv", to="annif")
    written = rows("subjects.csv")
    language = list(written[0])[-1].removeprefix("label_")
    frsad.convert(data, "subjects.tsv", to="annif-tsv", language=language)
    projects = (f"[{name}]\nlanguage={language}\nbackend=dummy\nvocab={name}\n" for name in ("many", "one"))
    Path("projects.cfg").write_text("".join(projects))
    run("annif", "load-vocab", "many", "subjects.csv")
    run("annif", "load-vocab", "one", "subjects.tsv", "--language", language)
    assert rows("data/vocabs/many/subjects.csv") == written
    kept = ("uri", "notation", f"label_{language}")
    assert rows("data/vocabs/one/subjects.csv") == [{key: row[key] for key in kept} for row in written]


def expansion(query):
    folder = Path(os.environ.get("LUCENE_JARS", "/usr/share/java"))
    jars = [*folder.glob("lucene-core-8*.jar"), *folder.glob("lucene-analyzers-common-8*.jar")]
    if not jars:
        pytest.skip("Lucene is not installed")
    Path("Expand.java").write_text(EXPAND)
    path = os.pathsep.join(map(str, jars))
    return set(run("java", "-Dfile.encoding=UTF-8", "-cp", path, "Expand.java", "synonyms.txt", query).splitlines())


def test_lucene_parses_every_rule(data):
    frsad.convert(data, "synonyms.txt", to="synonyms")
    with Path("synonyms.txt").open("a", encoding="utf-8") as stream:
        stream.write("last-rule, its-synonym\n")
    assert expansion("last-rule") == {"last-rule", "its-synonym"}


def test_lucene_gets_each_name_whole(turtle):
    frsad.convert(turtle(AWKWARD), "synonyms.txt", to="synonyms", language="en")
    first = '#1, "first" => one'
    assert expansion(first) == {first, "back\\slash\\", "a b c", "none"}
    assert expansion("old, split") == {"old, split", first, "second"}


def test_jskos_is_valid(data):
    frsad.convert(data, "all.ndjson")
    lines = Path("all.ndjson").read_text(encoding="utf-8").split("\n")
    for kind, mark in (("scheme", '#ConceptScheme"'), ("concept", '"inScheme"'), ("mapping", '"fromScheme"')):
        Path("part.ndjson").write_text("".join(f"{line}\n" for line in lines if mark in line), encoding="utf-8")
        if Path("part.ndjson").stat().st_size:
            assert "not ok" not in run("jskos-validate", "--verbose", kind, "part.ndjson")
