"""The reconciliation service, as a process on loopback."""

import http.client
import json
import os
import re
import shutil
import signal
import socket
import subprocess
import time
from contextlib import contextmanager, suppress
from urllib.parse import urlencode

import jsonschema
import pytest
import referencing
from referencing.jsonschema import DRAFT7

from marc_records import authorities
from support import CASES, COMMAND, EX, HEADER, require

SKOS = "http://www.w3.org/2004/02/skos/core#"
DATA = """
    :zoo a skos:ConceptScheme ; dcterms:title "Zoo"@en . :sky a skos:ConceptScheme ; dcterms:title "Sky"@en .
    :animals skos:inScheme :zoo ; a skos:Concept ; skos:prefLabel "Animals"@en ; skos:narrower :bears, :crab .
    :bears skos:inScheme :zoo ; skos:prefLabel "Bears"@en, "Bären"@de ; skos:altLabel "Bruins"@en ; skos:notation "B1" ;
        skos:definition "<script>alert(1)</script>"@en .
    :crab skos:inScheme :zoo ; skos:prefLabel "Cancer"@en .
    :sign a skos:Concept, :Constellation ; skos:inScheme :sky ; skos:prefLabel "Cancer"@en .
"""


def ask(port, path="/", method="GET", body=None, headers=None, **fields):
    form = urlencode({name: value if isinstance(value, str) else json.dumps(value) for name, value in fields.items()})
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=120)
    if method == "POST":
        connection.request(method, path, body or form, headers or {"Content-Type": "application/x-www-form-urlencoded"})
    else:
        connection.request(method, f"{path}?{form}", headers=headers or {})
    with connection.getresponse() as response:
        response.text = response.read().decode()
    connection.close()
    return response


def answer(port, path="/", method="GET", **fields):
    response = ask(port, path, method, **fields)
    assert response.status == 200, response.text
    return json.loads(response.text)


@contextmanager
def serving(file, *options):
    with subprocess.Popen(
        [*COMMAND, "reconcile", file, "--port", "0", *options], stderr=subprocess.PIPE, text=True
    ) as process:
        try:
            yield next(int(found[1]) for line in process.stderr if (found := re.search(r"//127.0.0.1:(\d+)/", line)))
        finally:
            process.terminate()
            assert "Traceback" not in process.stderr.read()


@pytest.fixture(scope="module")
def port(tmp_path_factory):
    (file := tmp_path_factory.mktemp("service") / "zoo.ttl").write_text(HEADER + DATA, encoding="utf-8")
    with serving(file) as number:
        yield number


@pytest.mark.parametrize(
    ("query", "results"),
    [
        ({"query": "bears."}, [("bears", True)]),
        ({"query": "Bruins"}, [("bears", True)]),
        ({"query": "Baren"}, [("bears", False)]),
        ({"query": "Beras"}, [("bears", False)]),
        ({"query": "Bears--Alaska"}, [("bears", False)]),
        ({"query": "Cancer"}, [("crab", False), ("sign", False)]),
        ({"query": "Cancer", "limit": 1}, [("crab", False)]),
        ({"query": "Cancer", "type": f"{EX}Constellation"}, [("sign", True)]),
        ({"query": "Cancer", "type": f"{EX}zoo"}, [("crab", True)]),
        ({"query": "Cancer", "type": [f"{EX}zoo", f"{EX}Constellation"], "type_strict": "all"}, []),
        ({"query": "Cancer", "properties": [{"pid": "scheme", "v": "Sky"}]}, [("sign", True)]),
        ({"query": "Bears", "type": "nothing"}, []),
        ({"query": "Bears", "properties": [{"pid": f"{SKOS}broader", "v": {"id": f"{EX}animals"}}]}, [("bears", True)]),
        ({"query": "Bears", "properties": [{"pid": f"{SKOS}broader", "v": "Plants"}]}, [("bears", False)]),
        ({"properties": [{"pid": "skos:notation", "v": "B1"}]}, [("bears", False)]),
        ({"query": "'); DROP TABLE term; --\0"}, []),
        ({"query": ""}, []),
    ],
)
def test_queries(port, query, results):
    found = answer(port, method="POST", queries={"q": query})["q"]["result"]
    assert [(one["id"].removeprefix(EX), one["match"]) for one in found] == results


def test_suggestions_preview_and_extension(port):
    assert [one["name"] for one in answer(port, "/suggest/entity", prefix="brui")["result"]] == ["Bears"]
    assert answer(port, "/suggest/entity", prefix="brui", cursor="1")["result"] == []
    assert answer(port, "/suggest/type", prefix="sky")["result"] == [{"id": f"{EX}sky", "name": "Sky"}]
    assert f"{SKOS}notation" in [one["id"] for one in answer(port, "/suggest/property", prefix="nota")["result"]]
    assert "&lt;script&gt;" in ask(port, "/preview", id=f"{EX}bears").text
    properties = [{"id": f"{SKOS}prefLabel", "settings": {"language": "de"}}, {"id": f"{SKOS}broader"}]
    assert answer(port, extend={"ids": [f"{EX}bears", "x"], "properties": properties})["rows"] == {
        f"{EX}bears": {
            f"{SKOS}prefLabel": [{"str": "Bären"}],
            f"{SKOS}broader": [{"id": f"{EX}animals", "name": "Animals"}],
        },
        "x": {f"{SKOS}prefLabel": [], f"{SKOS}broader": []},
    }
    page = {"Referer": "http://127.0.0.1:3333/"}
    assert ask(port, headers=page, callback="f").text.startswith("/**/f({")
    assert ask(port, headers=page, callback="alert(1)//").text.startswith("{")


@pytest.mark.parametrize("origin", ["http://127.0.0.1:3333", "http://localhost:3333", "http://[::1]:3334"])
def test_openrefine_on_this_machine_may_ask_from_the_browser(port, origin):
    response = ask(port, headers={"Origin": origin})
    assert (response.status, response.headers["Access-Control-Allow-Origin"]) == (200, origin)


@pytest.mark.parametrize(
    ("headers", "fields"),
    [
        ({"Origin": "https://pages.example"}, {}),
        ({"Origin": "null"}, {}),
        ({"Origin": "http://127.0.0.1.pages.example"}, {}),
        ({"Origin": "http://localhost@pages.example"}, {}),
        ({"Host": "pages.example"}, {}),
        ({"Host": "pages.example:8000", "Origin": "http://pages.example:8000"}, {}),
        ({"Referer": "https://pages.example/"}, {"callback": "f"}),
        ({}, {"callback": "f"}),
        ({"Sec-Fetch-Mode": "no-cors"}, {}),
    ],
)
def test_no_other_page_gets_an_answer(port, headers, fields):
    response = ask(port, "/suggest/entity", headers=headers, prefix="bears", **fields)
    assert (response.status, response.headers["Access-Control-Allow-Origin"]) == (403, None)
    assert "Bears" not in response.text
    assert response.text.startswith("{")


def test_another_openrefine_and_another_name_can_be_allowed(turtle):
    with serving(turtle(DATA), "--allow-origin", "https://refine.example", "--allow-host", "names.example") as port:
        assert ask(port, headers={"Origin": "https://refine.example", "Host": "names.example"}).status == 200
        assert ask(port, headers={"Origin": "https://refine.example.pages.example"}).status == 403


@pytest.mark.parametrize("is_saved", [False, True])
def test_nothing_private_is_served(frsad, is_saved):
    file = CASES / "site" / "private.mrk"
    if is_saved:
        assert frsad("convert", file, "--namespace", EX, "-o", "names.frsad").status == 0
        file = "names.frsad"
    with serving(file, "--namespace", EX, "--withhold", "skos:historyNote") as port:
        offered = answer(port, "/properties")["properties"]
        hidden = [{"id": f"{SKOS}{name}"} for name in ("hiddenLabel", "editorialNote", "note", "historyNote")]
        responses = [
            ask(port, extend={"ids": [f"{EX}n1"], "properties": offered + hidden}),
            ask(port, "/preview", id=f"{EX}n1"),
            ask(port, "/suggest/entity", prefix="former"),
            ask(port, queries={"q": {"query": "SECRET400, Former name"}}),
        ]
    assert all("Doe, Jane" in response.text for response in responses)
    assert set(re.findall(r"SECRET\w+", "".join(response.text for response in responses))) == {"SECRET670"}


def test_bad_requests_are_refused(port):
    assert ask(port, queries="{").status == ask(port, queries='{"q": {"query": "\\ud800"}}').status == 400
    assert ask(port, queries={"q": {"query": 1}}).status == ask(port, extend={"ids": 1}).status == 400
    assert ask(port, method="POST", queries={str(n): {"query": "a"} for n in range(201)}).status == 413
    assert ask(port, method="POST", body="x", headers={"Content-Length": str(2 << 20)}).status == 413
    assert (ask(port, method="PUT").status, ask(port, "/preview", id="x").status) == (405, 404)


def test_a_port_that_is_taken_is_named(frsad, turtle, port):
    assert f"port {port}: address already in use" in frsad("reconcile", turtle(DATA), "--port", port).err


def test_responses_pass_the_schemas(corpus, port):
    folder = corpus / "reconciliation"
    schemas = {path.stem: json.loads(path.read_text()) for path in (folder / "schemas").glob("*.json")}
    registry = referencing.Registry().with_resource(schemas["type"]["$id"], DRAFT7.create_resource(schemas["type"]))
    proposed = answer(port, "/properties")
    responses = [
        ("manifest", answer(port)),
        ("reconciliation-result-batch", answer(port, queries={"a": {"query": "Cancer"}, "b": {"query": "Bears"}})),
        ("suggest-entities-response", answer(port, "/suggest/entity", prefix="b")),
        ("suggest-types-response", answer(port, "/suggest/type", prefix="")),
        ("suggest-properties-response", answer(port, "/suggest/property", prefix="")),
        ("data-extension-property-proposal", proposed),
        ("data-extension-response", answer(port, extend={"ids": [f"{EX}bears"], "properties": proposed["properties"]})),
    ]
    for path in (folder / "examples").glob("*/*/*.json"):
        response = ask(port, method="POST", queries=path.read_text())
        assert response.status == (200 if path.parent.name == "valid" else 400), path
        responses += [("reconciliation-result-batch", json.loads(response.text))] * (response.status == 200)
    assert len(responses) == 11
    for name, response in responses:
        jsonschema.Draft7Validator(schemas[name], registry=registry).validate(response)


@contextmanager
def openrefine(folder):
    require(shutil.which("openrefine"), "openrefine is not installed")
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    command = [
        "openrefine",
        "-i",
        "127.0.0.1",
        "-p",
        str(port),
        "-d",
        folder,
        "-m",
        "512M",
        "-x",
        "refine.headless=true",
    ]
    with (folder / "log").open("w") as log:
        process = subprocess.Popen(
            command, stdout=log, stderr=log, env=os.environ | {"HOME": str(folder)}, start_new_session=True
        )
    try:
        for _ in range(240):
            with suppress(OSError):
                ask(port, "/command/core/get-version")
                break
            time.sleep(0.5)
        yield port
    finally:
        os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def test_openrefine_reconciles_a_column_against_stw(corpus, tmp_path):
    with serving(corpus / "skos" / "stw-skos.ttl") as ours, openrefine(tmp_path) as theirs:
        token = answer(theirs, "/command/core/get-csrf-token")["token"]
        parts = {
            '"project-file"; filename="a.csv"': "Term,N\nArbitrage,1\nOrder picking,2\nArbitarge,3\n",
            '"format"': "text/line-based/*sv",
        }
        body = "".join(
            f"--B\r\nContent-Disposition: form-data; name={name}\r\n\r\n{text}\r\n" for name, text in parts.items()
        )
        upload = f"/command/core/create-project-from-upload?csrf_token={token}"
        made = ask(theirs, upload, "POST", body + "--B--\r\n", {"Content-Type": "multipart/form-data; boundary=B"})
        project = made.headers["Location"].rpartition("=")[2]

        def command(name, **fields):
            done = answer(theirs, f"/command/core/{name}?csrf_token={token}&project={project}", "POST", **fields)
            assert done["code"] in ("ok", "pending"), done
            for _ in range(240):
                if not answer(theirs, "/command/core/get-processes", project=project)["processes"]:
                    return done
                time.sleep(0.25)
            pytest.fail(f"{name} did not end")

        address, manifest = f"http://127.0.0.1:{ours}/", answer(ours)
        spaces = {name: manifest[name] for name in ("identifierSpace", "schemaSpace")}
        types = command("guess-types-of-column", columnName="Term", service=address)["types"]
        [descriptor] = (one for one in types if one["id"].endswith("Descriptor"))
        config = {
            "mode": "standard-service",
            "service": address,
            "type": descriptor,
            "autoMatch": True,
            "columnDetails": [],
        }
        command("reconcile", columnName="Term", config=config | spaces, engine={"facets": []})
        wanted = {"properties": [{"id": f"{SKOS}prefLabel", "name": "German", "settings": {"language": "de"}}]}
        extension = {"baseColumnName": "Term", "columnInsertIndex": "2", "endpoint": address, "extension": wanted}
        command("extend-data", engine={"facets": []}, **extension, **spaces)
        table = answer(theirs, "/command/core/get-rows", project=project)
    recons = [table["pool"]["recons"][row["cells"][0]["r"]] for row in table["rows"]]
    stw = "http://zbw.eu/stw/descriptor/"
    assert [(one.get("m") or {}).get("id") for one in recons] == [f"{stw}10001-6", f"{stw}10002-4", None]
    assert recons[2]["c"][0]["id"] == f"{stw}10001-6"
    assert table["rows"][1]["cells"][2]["v"] == "Auftragsabwicklung"


def best(port, query, **more):
    found = answer(port, queries={"q": {"query": query, **more}})["q"]["result"]
    return [(one["id"].rpartition("/")[2], one["score"]) for one in found[:1]]


@pytest.mark.slow
def test_a_year_agrees_with_a_day_in_it_and_a_mapped_iri_finds_its_term():
    cases = CASES / "reconcile"
    with serving(cases / "year.mrk") as port:
        results = answer(port, queries=(cases / "year.json").read_text())
        assert [results[key]["result"][0]["match"] for key in ("right", "wrong")] == [True, False]
    with serving(cases / "viaf.mrk") as port:
        for iri in ("http://viaf.org/viaf/900000001", "https://viaf.org/viaf/900000001/"):
            assert best(port, iri) == [("p1", 95)]
        assert best(port, "http://viaf.org/viaf/900000002") == []


@pytest.mark.slow
def test_a_withheld_name_of_a_marc_record_is_not_matched():
    with serving(authorities("001 1\n150 __ $aCats\n450 __ $aSecret"), "--withhold", "skos:altLabel") as port:
        assert (best(port, "Cats"), best(port, "Secret")) == ([("1", 100)], [])
