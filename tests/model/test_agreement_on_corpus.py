"""On real files, validation, the user tasks and the site read the same vocabulary."""

import json
import re
from pathlib import Path
from urllib.parse import unquote

import pytest

import frsad
from support import CORPUS, EX

CONTEXT = "http://metadataregistry.org/uri/schema/Contexts/elements_langmap.jsonld"
GROUPS = "skos/* mads/* ontologies/* sheets/* marc/*.* rda/examples/* rda/2014/* rda/2026/nt/* ifla/*"
# Three are not valid Turtle, and two need a context that the corpus lacks.
UNREADABLE = (
    *("mop-iaml.ttl", "exRSCFullTextVolume2Unc.ttl", "exRSCFullTextVolume3Unc.ttl"),
    *("lrmer.jsonld", "frsad_frsadusertask.jsonld"),
)
INPUTS = {
    f"{file.parent.name}/{file.name}": [file]
    for group in GROUPS.split()
    for file in sorted(CORPUS.glob(group))
    if file.name not in UNREADABLE
} | {"marc/mixed": sorted(CORPUS.glob("marc/mixed/*"))}
FACTS = """{{ [page.iri, page.kind, page.label.text, page.is_deprecated,
    page.schemes | map(attribute="href") | list] | tojson }}"""


def on_the_site(files, options):
    """What each term's page receives: its name in English, whether it is deprecated, and its schemes."""
    Path("templates").mkdir()
    Path("templates/term.html").write_text(FACTS)
    frsad.publish(files, "site", templates="templates", formats=["ntriples"], language="en", **options)
    stems = json.loads(Path("site/.frsad-site.json").read_text(encoding="utf-8"))["terms"]
    iris = {f"{stem}.html": iri for iri, stem in stems.items()}
    pages = (page.read_text(encoding="utf-8") for page in Path("site").rglob("*.html"))
    return {
        iri: (name, is_deprecated, sorted(iris.get(unquote(href), href).rstrip("/#") for href in schemes))
        for iri, kind, name, is_deprecated, schemes in (json.loads(text) for text in pages if text.startswith("["))
        if kind not in ("nomen", "resource")
    }


def identified(files, options, iris):
    """The same for each own term. To ask ``identify`` for thousands of terms one by one would take minutes."""
    with frsad.Authority(files, **options) as authority:
        catalogue, nodes = authority._catalogue, [f"<{iri}>" for iri in iris]
        catalogue.graph.expect(nodes)
        return {
            thema.iri: (thema.label, thema.is_deprecated, sorted(scheme.iri.rstrip("/#") for scheme in thema.schemes))
            for thema in (frsad.Thema(catalogue, node) for node in nodes)
            if thema.is_own
        }


@pytest.mark.parametrize("name", INPUTS)
@pytest.mark.sweep
def test_they_agree_on_the_own_terms_and_on_each_ones_name_status_and_scheme(corpus, name):
    files = INPUTS[name]
    options = {"repair": True, "map": {CONTEXT: corpus / "rda/2026/elements_langmap.jsonld"}}
    try:
        report = frsad.validate(files, **options)
    except frsad.InputError:  # records or rows without IRIs
        report = frsad.validate(files, **(options := options | {"namespace": EX}))
    pages = on_the_site(files, options)
    own = identified(files, options, pages)
    assert [(iri, facts, pages[iri]) for iri, facts in own.items() if facts != pages[iri]][:3] == []
    assert len(own) == json.loads(report.render("json"))["terms"]
    for finding in report.findings:
        if (quoted := re.match("“(.*?)” \\(", finding.message)) and finding.focus in own:
            assert own[finding.focus][0].split()[0].startswith(quoted[1].split()[0].removesuffix("…"))
