"""One set of tests for the preview, Apache and nginx, each started here on loopback."""

import http.client
import os
import random
import re
import shutil
import socket
import subprocess
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urljoin, urlsplit

import pytest
import rdflib

from sites import previewed, publish
from support import COMMAND, EX, HEADER, require

pytestmark = pytest.mark.slow

NAMES = [
    "iron",
    "iron/oxide",
    "Title",
    "title",
    "é",
    "a%20b",
    "a:b",
    "a%3Fb",
    "v1.2",
    "a$b;%7D%22",
    "x%0D%0ASet-Cookie:y",
    "index",
    "404",
    "title.ttl",
    "AC%2FDC",
    "%C3%A0%2fb",
    "c:%2Fd",
    "e//f",
    "Place/a",
    "place/b",
    "More/c",
    # Each of these ends in an extension that means something to Apache.
    *(f"cs.{extension}" for extension in ("var", "gz", "fr", "utf16", "shtml", "png")),
]
OWN_FILES = {"guide.pdf": "application/pdf", "terms.csv": "text/csv", "robots.txt": "text/plain", "a.png": "image/png"}
DATA = f"<{EX[:-1]}> a skos:ConceptScheme . " + "".join(
    f'<{EX}{name}> a skos:Concept ; skos:prefLabel "x"@en .' for name in NAMES
)
OTHER = "https://other.example/"
TYPES = {
    "html": "text/html",
    "ttl": "text/turtle",
    "jsonld": "application/ld+json",
    "rdf": "application/rdf+xml",
    "nt": "application/n-triples",
}
SERVERS = ["serve", "apache2", "nginx"]
SEARCH = os.pathsep.join([os.environ["PATH"], "/usr/sbin"])
APACHE = """
{modules}
ServerName localhost
Listen 127.0.0.1:{port}
PidFile {folder}/{port}.pid
ErrorLog {folder}/error.log
TypesConfig /etc/mime.types
AddHandler type-map var
AddEncoding gzip .gz
AddLanguage fr .fr
AddCharset UTF-16 .utf16
AddOutputFilter INCLUDES .shtml
AllowEncodedSlashes {slashes}
DocumentRoot {folder}/root
<Directory {folder}/root>
    AllowOverride All
    Require all granted
</Directory>
"""
NGINX = """
daemon off; pid {folder}/{port}.pid; events {{}}
http {{
    access_log off;
    include /etc/nginx/mime.types;
    default_type application/octet-stream;
    {temporary}
    include {folder}/root/v/_site/nginx-http.conf;
    server {{ listen 127.0.0.1:{port}; root {folder}/root; include {folder}/root/v/_site/nginx-server.conf; }}
}}
"""


def command_for(server, folder, port, slashes):
    if server == "serve":
        return [*COMMAND, "serve", folder / "root" / "v", "--port", str(port)]
    program = shutil.which(server, path=SEARCH)
    require(program, f"{server} is not installed")
    config = folder / "server.conf"
    if server == "nginx":
        temporary = "".join(
            f"{kind}_temp_path {folder};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
        )
        config.write_text(NGINX.format(folder=folder, port=port, temporary=temporary))
        return [program, "-c", config, "-e", folder / "error.log"]
    names = ("mpm_event", "authz_core", "rewrite", "headers", "setenvif", "mime", "dir", "negotiation", "include")
    modules = "".join(f"LoadModule {name}_module /usr/lib/apache2/modules/mod_{name}.so\n" for name in names)
    user = "User www-data\nGroup www-data" if os.geteuid() == 0 else ""
    config.write_text(APACHE.format(folder=folder, port=port, modules=modules + user, slashes=slashes))
    return [program, "-f", config, "-DFOREGROUND"]


@contextmanager
def running(command, port):
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, start_new_session=True) as process:
        try:
            for _ in range(200):
                assert process.poll() is None, process.stderr.read()
                with socket.socket() as probe:
                    if probe.connect_ex(("127.0.0.1", port)) == 0:
                        break
                time.sleep(0.05)
            yield
        finally:
            process.terminate()


@contextmanager
def published(data, *options):
    # Not under pytest's folder, which a server's own user cannot enter.
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        folder.chmod(0o755)
        (folder / "data.ttl").write_text(f"{HEADER} {data}", encoding="utf-8")
        publish(folder / "root" / "v", folder / "data.ttl", *options)
        yield folder


@contextmanager
def served(server, folder, slashes="NoDecode"):
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
    with running(command_for(server, folder, port, slashes), port):
        yield f"http://127.0.0.1:{port}"


@pytest.fixture(scope="module")
def folder():
    with published(f"{DATA} <{OTHER}b> a owl:Class .", "--folder", f"more={OTHER}") as folder:
        for name in OWN_FILES:
            (folder / "root" / "v" / name).write_text("mine")
        yield folder


@pytest.fixture(scope="module", params=SERVERS)
def server(request, folder):
    with served(request.param, folder) as address:
        yield address


def get(server, path, accept=None, method="GET", **headers):
    connection = http.client.HTTPConnection(urlsplit(server).netloc, timeout=10)
    connection.request(method, path, headers=headers | ({} if accept is None else {"Accept": accept}))
    response = connection.getresponse()
    response.text = response.read().decode()
    connection.close()
    response.target = urljoin(server + path, response.headers["Location"] or "").removeprefix(server)
    return response


@pytest.mark.parametrize(
    ("accept", "extension"),
    [
        *((media_type, extension) for extension, media_type in TYPES.items()),
        (None, "html"),
        ("", "html"),
        ("*/*", "html"),
        ("text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8", "html"),
        ("text/html;q=0.5, text/turtle", "ttl"),
        ("text/turtle;q=0.85, application/rdf+xml;q=0.851, text/html;q=0.1", "rdf"),
        ("application/n-triples, text/turtle;q=1.0", "ttl"),
        ("text/html;q=0, */*", "ttl"),
        ("text/*;q=0.2, application/*;q=0.3", "jsonld"),
        ('application/ld+json;profile="http://www.w3.org/ns/json-ld#compacted";q=0.9, text/html;q=0.8', "jsonld"),
        ("application/json", "jsonld"),
        ("application/json;q=0.9, text/html;q=0.8", "jsonld"),
        ("application/json, text/plain, */*", "jsonld"),
        ("*/* , Application/JSON", "jsonld"),
        ("application/json;q=0.5, */*", "html"),
        ("text/turtle, application/json", "ttl"),
        ("application/json-seq, */*", "html"),
        ("TEXT/Turtle ; charset=utf-8", "ttl"),
    ],
)
def test_a_term_redirects_to_the_best_format(server, accept, extension):
    response = get(server, "/v/iron", accept)
    assert (response.status, response.target) == (303, f"/v/iron.{extension}")
    assert (response.headers["Vary"], response.headers["Access-Control-Allow-Origin"]) == ("Accept", "*")


@pytest.mark.parametrize(
    ("path", "target"),
    [
        ("/v/iron?lang=fr", "/v/iron.html?lang=fr"),
        ("/v/?a=1&lang=pt-BR&b=2", "/v/index.html?lang=pt-BR"),
        ("/v/iron?slang=fr", "/v/iron.html"),
        ("/v/iron?lang=fr%0D%0ASet-Cookie:a", "/v/iron.html"),
    ],
)
def test_a_redirect_keeps_the_language_and_no_other_part_of_the_query(server, path, target):
    assert get(server, path).target == target


def test_random_headers_are_negotiated_as_rfc_9110_says(server):
    chance = random.Random(1)
    for _ in range(150):
        ranges = chance.sample([*TYPES.values(), "text/*", "application/*", "*/*", "image/png"], chance.randint(1, 4))
        weights = {
            name: chance.choice(["0", "0.0", "0.05", "0.5", "0.50", "0.501", "0.9", "1", "1.000", None])
            for name in ranges
        }
        accept = ", ".join(name + (f";q={weight}" if weight else "") for name, weight in weights.items())
        quality = {
            extension: next((float(weights[r] or 1) for r in (t, t.split("/")[0] + "/*", "*/*") if r in weights), 0)
            for extension, t in TYPES.items()
        }
        best = max(quality, key=quality.get)
        response = get(server, "/v/iron", accept)
        assert (response.status, response.target) == (
            (303, f"/v/iron.{best}") if quality[best] else (406, "/v/iron")
        ), accept


@pytest.mark.parametrize("extension", TYPES)
def test_a_file_has_its_media_type_and_cors(server, extension):
    response = get(server, f"/v/iron.{extension}", "image/png")
    assert (response.status, response.headers.get_content_type()) == (200, TYPES[extension])
    assert response.headers["Access-Control-Allow-Origin"] == "*"


@pytest.mark.parametrize("name", NAMES)
def test_rdflib_gets_each_term_from_its_url(server, name):
    path = name.replace("é", "%C3%A9")
    assert set(rdflib.Graph().parse(f"{server}/v/{path}").subjects()) == {rdflib.URIRef(EX + name)}
    assert get(server, f"/v/{path}").headers["Set-Cookie"] is None


@pytest.mark.parametrize("name", NAMES)
def test_each_terms_page_is_plain_html_whose_links_lead_on(server, name):
    address = get(server, "/v/" + name.replace("é", "%C3%A9"), "text/html").target
    page = get(server, address)
    assert (page.status, page.headers["Content-Type"]) == (200, "text/html; charset=utf-8")
    assert (page.headers["Content-Encoding"], page.headers["Content-Language"]) == (None, None)
    assert int(page.headers["Content-Length"]) == len(page.text.encode())
    turtle = re.search(r'type="text/turtle" href="([^"]*)"', page.text)[1]
    assert get(server, urljoin(address, turtle)).status == 200


@pytest.mark.parametrize(("name", "media_type"), OWN_FILES.items())
def test_the_publishers_own_files_have_their_media_types(server, name, media_type):
    response = get(server, f"/v/{name}")
    assert (response.text, response.headers.get_content_type()) == ("mine", media_type)


@pytest.mark.parametrize("extension", ["ttl", "jsonld", "rdf", "nt"])
def test_a_file_is_found_under_the_terms_own_name_though_it_has_another(server, extension):
    response = get(server, f"/v/place/b.{extension}?lang=fr", "image/png")
    assert (response.status, response.target.endswith(f".{extension}?lang=fr")) == (303, True)
    assert set(rdflib.Graph().parse(server + response.target).subjects()) == {rdflib.URIRef(EX + "place/b")}


def test_apache_may_also_decode_slashes(folder):
    with served("apache2", folder, slashes="On") as server:
        for name in ("AC%2FDC", "%C3%A0%2fb", "c:%2Fd"):
            assert set(rdflib.Graph().parse(f"{server}/v/{name}").subjects()) == {rdflib.URIRef(EX + name)}


@pytest.mark.parametrize("program", ["apache2", "nginx"])
def test_a_site_without_aliases_is_served(program):
    with published(":iron a skos:Concept .") as folder, served(program, folder) as server:
        assert [get(server, path).target for path in ("/v/iron", "/v/")] == ["/v/iron.html", "/v/index.html"]
        assert get(server, "/v/tin").status == 404


@pytest.fixture(scope="module")
def after_three_builds():
    """Every term of the first build is gone but one, and that has moved out of its folder."""
    kept = f"<{EX[:-1]}> a skos:ConceptScheme . <{OTHER}b> a owl:Class ; rdfs:label 'B' . :steel a skos:Concept ."
    with published(f"{DATA} {kept}", "--folder", f"more={OTHER}") as folder:
        for data in (f"{kept} :steel dcterms:replaces :iron .", f"{kept} :tin a skos:Concept ."):
            (folder / "data.ttl").write_text(f"{HEADER} {data}", encoding="utf-8")
            publish(folder / "root" / "v", folder / "data.ttl")
        yield folder


@pytest.mark.parametrize("program", SERVERS)
def test_every_address_that_was_served_still_answers(program, after_three_builds):
    with served(program, after_three_builds) as server:
        for name in NAMES:
            if name != "title.ttl":  # an address that is also a file of another term
                graph = rdflib.Graph().parse(f"{server}/v/{name}")
                assert graph.value(rdflib.URIRef(EX + name), rdflib.OWL.deprecated).toPython() is True
        page = get(server, get(server, "/v/iron").target)
        assert (page.status, 'href="steel.html"' in page.text, "no longer used" in page.text) == (200, True, True)
        assert set(rdflib.Graph().parse(f"{server}/v/more/b").subjects()) == {rdflib.URIRef(OTHER + "b")}
        assert get(server, "/v/more/").status == 303
        assert get(server, "/v/_site/changes.atom").headers["Content-Type"].startswith("application/atom+xml")


def test_a_request_reads_few_rules_however_many_aliases_there_are():
    names = [f"n:{number}" for number in range(1000)]
    with published("".join(f"<{EX}{name}> a skos:Concept ." for name in names), "--formats", "html") as folder:
        assert max(len(file.read_text().splitlines()) for file in folder.rglob(".htaccess")) < 100
        for program in ("apache2", "nginx"):
            with served(program, folder) as server:
                for name in names[::20]:
                    assert f">{EX}{name}<" in get(server, get(server, f"/v/{name}").target).text


@pytest.mark.parametrize("path", ["/v", "/v/"])
def test_the_scheme_and_the_namespace_resolve(server, path):
    assert get(server, path).target == "/v/index.html"
    assert len(set(rdflib.Graph().parse(server + path).subjects())) == len(NAMES) + 2


@pytest.mark.parametrize(
    "path",
    ["/v/tin", "/v/tin.ttl", "/v/iron/", "/v/iron/tin", "/v/_site", "/v/IRON", "/v/.frsad-site.json", "/v/a:b.pdf"],
)
@pytest.mark.parametrize("accept", ["text/turtle", "image/png"])
def test_what_is_not_there_is_404(server, path, accept):
    response = get(server, path, accept)
    assert (response.status, "Not found" in response.text) == (404, True)


@pytest.mark.parametrize(("path", "stem"), [("more", "more/index"), ("more/", "more/index"), ("more/b", "more/b")])
def test_a_further_namespace_resolves_in_its_folder(server, path, stem):
    assert get(server, f"/v/{path}", "text/turtle").target == f"/v/{stem}.ttl"


def test_head_and_preflight(server):
    assert get(server, "/v/iron", method="HEAD").status == 303
    response = get(server, "/v/iron", method="OPTIONS")
    assert (response.status, response.headers["Access-Control-Allow-Headers"]) == (204, "Accept")


@pytest.mark.parametrize("path", ["/v/../../data.ttl", "/v/%2e%2e/%2e%2e/data.ttl", "/v/iron%00"])
def test_nothing_outside_the_site_is_served(server, path):
    assert get(server, path).status in (400, 404)


def test_the_preview_also_answers_at_the_root(example_site):
    with previewed(example_site) as url:
        assert get(url, "/iron", "text/turtle").target == "/iron.ttl"


def test_the_preview_answers_only_pages_of_this_machine(example_site):
    asked = [{"Origin": "http://localhost:3000"}, {"Origin": "https://other.example"}, {"Host": "other.example"}]
    with previewed(example_site) as url:
        assert [get(url, "/iron.ttl", **headers).status for headers in asked] == [200, 403, 403]


def test_serving_a_folder_that_is_no_site(frsad):
    assert "is not a site" in frsad("serve", ".").err
