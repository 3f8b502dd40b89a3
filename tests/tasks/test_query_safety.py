"""A query fetches nothing, and can be stopped. Each address here is that of the test's own server."""

import json
import random
import signal
import subprocess
import threading
import time
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, HTTPServer

import pyoxigraph
import pytest

import frsad as library
from frsad import InputError
from frsad.tasks.sparql.engine import SparqlEngine
from frsad.tasks.sparql.queries import SparqlQuery
from support import COMMAND, swept


@pytest.fixture
def server(monkeypatch):
    """An endpoint that answers every query with one empty solution, and counts its requests."""
    monkeypatch.setenv("no_proxy", "127.0.0.1")

    class Endpoint(BaseHTTPRequestHandler):
        def do_POST(self):
            self.server.requests += 1
            self.rfile.read(int(self.headers.get("Content-Length", 0)))
            body = json.dumps({"head": {"vars": []}, "results": {"bindings": [{}]}}).encode()
            self.send_response(200)
            self.send_header("Content-Type", "application/sparql-results+json")
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            self.wfile.write(body)

        do_GET = do_POST

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Endpoint) as endpoint:
        endpoint.requests = 0
        endpoint.url = f"http://127.0.0.1:{endpoint.server_port}/"
        threading.Thread(target=endpoint.serve_forever, args=(0.01,), daemon=True).start()
        yield endpoint
        endpoint.shutdown()


def engine_for(server):
    return SparqlEngine(server.url, {"": server.url})


SERVICES = [
    "SELECT * { SERVICE <URL> { ?s ?p ?o } }",
    "select*{sErViCe<URL>{}}",
    "ASK { SERVICE SILENT <URL> {} }",
    "ASK { SERVICESILENT<URL>{} }",
    "ASK { SERVICE # why\n :x {} }",
    "ASK { SERVICE:x{} }",
    "PREFIX SERVICE: <URL> ASK { SERVICE:x {} }",
    "ASK { OPTIONAL { ?s ?p trueSERVICE:x{} } }",
    "PREFIX trueserqice: <URL> ASK { OPTIONAL { ?s ?p trueservice:x{} } }",
    "ASK { OPTIONAL { ?s ?p 1.SERVICE<URL>{} } }",
    "ASK { VALUES ?e { <URL> } SERVICE ?e {} }",
    "ASK { FILTER NOT EXISTS { { SELECT * { {} UNION { SERVICE <URL> {} } } } } }",
    "SELECT (EXISTS { SERVICE <URL> {} } AS ?x) {}",
    "CONSTRUCT { ?s ?p ?o } { BIND('#' AS ?a) SERVICE <URL> {} }",
    "ASK { # comment\rSERVICE <URL> {} }",
    r"ASK { \u0053ER\U00000056ICE <URL> {} }",
]


@pytest.mark.parametrize("query", SERVICES)
def test_service_is_refused(server, query):
    query = query.replace("URL", server.url)
    with pytest.raises(InputError, match=r"query:\d+:\d+: SERVICE is refused"):
        SparqlQuery(query).check(engine_for(server))
    with pytest.raises(SyntaxError):
        engine_for(server).run(query, pyoxigraph.Store())
    assert server.requests == 0


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("ASK { SERVICE <URL> {} }", "SERVICE is refused"),
        ("ASK { FILTER(1<2)SERVICE#>\n<URL>{} }", "query:"),
        ("load silent <URL> INTO GRAPH :g", "LOAD is refused"),
        ("PREFIX x: <URL> INSERT DATA {} ; LOAD x:a", "INSERT is refused"),
        ("ASK {} ; LOAD <URL>", "unexpected “;”"),
        ("SELECT * FROM <URL> { ?s ?p ?o }", "query:1:15: the input has no graph"),
        ("SELECT * FROM NAMED <URL> { GRAPH ?g {} }", "frsad fetches nothing"),
    ],
)
def test_the_command_fetches_nothing(frsad, turtle, server, query, message):
    outcome = frsad("query", query.replace("URL", server.url), turtle(":a :p :b ."), "--no-inference")
    assert (outcome.status, outcome.out, server.requests) == (2, "", 0)
    assert message in outcome.err


def test_the_words_are_fine_where_they_are_no_keywords(turtle, server):
    file = turtle(f'@prefix service: <{server.url}> . service:load :SERVICE "SERVICE <x> {{}}"@service .')
    query = f"""# SERVICE and LOAD
        PREFIX load: <{server.url}>
        SELECT ?service ?load {{
            ?service :SERVICE ?load, '''SERVICE <x> {{}}'''@service . load:load ?p [] . service:load ?p ?load
            OPTIONAL {{ _:service <{server.url}SERVICE> "LOAD" }} OPTIONAL {{ GRAPH service:g {{}} }}
        }}"""
    [row] = library.query(file, query, inference=False)
    assert (str(row.service), str(row.load), server.requests) == (f"{server.url}load", "SERVICE <x> {}", 0)
    assert len(library.query(file, f"DESCRIBE <{server.url}x>", inference=False)) == server.requests == 0


def test_whatever_makes_the_bare_engine_call_out_is_refused(server):
    choose = random.Random(1).choice
    before = ["", "FILTER(1<2)", "BIND('a' AS ?a)", "{}", "OPTIONAL{?s ?p true}", "#", "#\n", "VALUES?x{'''", "."]
    calls = 0
    for _ in range(150):
        keyword = choose(["SERVICE", "service ", "Service#>\n", "SERVICE SILENT", "serviceSilent "])
        clause = keyword + choose([":x", f"<{server.url}>", "<x>"]) + "{?s ?p ?o}"
        query = f"ASK{{{choose(before)}{clause}{choose(['', '.', chr(39) * 3 + '}'])}\n}}"
        with suppress(SyntaxError):
            engine_for(server).run(query, pyoxigraph.Store())
        assert server.requests == calls, query
        with suppress(SyntaxError):
            pyoxigraph.Store().query(query, base_iri=server.url, prefixes={"": server.url})
        calls = server.requests
    assert calls > 20  # so the server would have noticed


@pytest.mark.slow
@pytest.mark.parametrize("selected", ["(COUNT(*) AS ?n)", *swept("?a")])
def test_ctrl_c_ends_a_query_that_would_run_for_days(turtle, tmp_path, selected):
    file = turtle("".join(f":n{number} :p {number} ." for number in range(1000)))
    query = f"SELECT {selected} {{ ?a :p ?b . ?c :p ?d . ?e :p ?f . ?g :p ?h FILTER(?b + ?d + ?f + ?h < 0) }}"
    with subprocess.Popen([*COMMAND, "query", query, file, "--no-inference", "-o", "out.csv"]) as process:
        try:
            time.sleep(2)
            process.send_signal(signal.SIGINT)
            assert process.wait(10) == 128 + signal.SIGINT
        finally:
            process.kill()
    assert not (tmp_path / "out.csv").exists()
