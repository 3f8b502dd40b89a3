"""The service over HTTP."""

import json
import re
from collections.abc import Mapping
from urllib.parse import parse_qsl, unquote
from wsgiref.types import StartResponse, WSGIEnvironment
from wsgiref.util import application_uri

from frsad.reconciliation import requests
from frsad.reconciliation.pages import SCRIPT_HASH
from frsad.reconciliation.requests import BadRequestError
from frsad.reconciliation.service import Json, ReconciliationService
from frsad.runtime.local_access import Access
from frsad.runtime.serving import MOST_BYTES

_FORBIDDEN = "403 Forbidden"
_HEADERS = [
    ("Vary", "Origin, Accept"),
    ("Access-Control-Allow-Methods", "GET, POST, OPTIONS"),
    ("Access-Control-Allow-Headers", "Content-Type"),
    ("Content-Security-Policy", f"default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-{SCRIPT_HASH}'"),
    ("X-Content-Type-Options", "nosniff"),
]


def application(
    service: ReconciliationService, access: Access, environment: WSGIEnvironment, start: StartResponse
) -> list[bytes]:
    status = "200 OK"
    callback = ""
    headers = list(_HEADERS)
    try:
        given = _parameters(environment)
        _check_asker(access, environment, is_script="callback" in given)
        callback = given.get("callback", "")
        if origin := environment.get("HTTP_ORIGIN"):  # OpenRefine asks from the browser too
            headers.append(("Access-Control-Allow-Origin", origin))
        answer = {} if environment["REQUEST_METHOD"] == "OPTIONS" else _answer(service, environment, given)
    except BadRequestError as error:
        status = error.status
        answer = {"status": "error", "message": str(error)}
    media_type, body = _serialized(answer, callback)
    content = body.encode(errors="replace")
    start(status, [("Content-Type", f"{media_type}; charset=utf-8"), ("Content-Length", str(len(content))), *headers])
    return [] if environment["REQUEST_METHOD"] == "HEAD" else [content]


def _serialized(answer: Json | str, callback: str) -> tuple[str, str]:
    if isinstance(answer, str):
        return "text/html", answer
    if re.fullmatch(r"[\w$.]{1,200}", callback, re.ASCII):
        return "text/javascript", f"/**/{callback}({json.dumps(answer)})"
    return "application/json", json.dumps(answer, ensure_ascii=False)


def _check_asker(access: Access, environment: WSGIEnvironment, is_script: bool) -> None:
    """Refuse other sites. OpenRefine asks for some answers as scripts (JSONP), which any page could read."""
    page = environment.get("HTTP_ORIGIN") or environment.get("HTTP_REFERER")
    if not access.allows_host(environment.get("HTTP_HOST", "")):
        raise BadRequestError("the service does not answer to this name; --allow-host adds one", _FORBIDDEN)
    is_own_page = page and page.split("/")[2:3] == [environment.get("HTTP_HOST")]
    if page and not (is_own_page or access.allows_page(page)):
        raise BadRequestError("the service does not answer this page; --allow-origin adds one", _FORBIDDEN)
    if not page and (is_script or environment.get("HTTP_SEC_FETCH_MODE") == "no-cors"):
        raise BadRequestError("the request does not say which page it comes from", _FORBIDDEN)


def _parameters(environment: WSGIEnvironment) -> dict[str, str]:
    if environment["REQUEST_METHOD"] not in ("GET", "HEAD", "POST", "OPTIONS"):
        raise BadRequestError("the service only reads", "405 Method Not Allowed")
    body = environment["wsgi.input"].read(MOST_BYTES).decode(errors="replace")
    if body and not environment.get("CONTENT_TYPE", "").startswith("application/x-www-form-urlencoded"):
        raise BadRequestError("send a form with the field queries or extend", "415 Unsupported Media Type")
    return dict(parse_qsl(f"{environment.get('QUERY_STRING', '')}&{body}", keep_blank_values=True))


def _answer(service: ReconciliationService, environment: WSGIEnvironment, given: Mapping[str, str]) -> Json | str:
    def number(name: str) -> int:
        text = given.get(name, "")
        if not re.fullmatch(r"[0-9]{0,6}", text):
            raise BadRequestError(f"{name} must be a whole number")
        return int(text or 0)

    match environment.get("PATH_INFO", "").strip("/").replace("//", "/").split("/"):
        case [""] if "queries" in given:
            return service.reconciled(requests.batch(given["queries"]))
        case [""] if "extend" in given:
            return service.extended(*requests.extension(given["extend"]))
        case [""]:
            address = application_uri(environment).rstrip("/")
            accepted = environment.get("HTTP_ACCEPT", "")
            is_for_a_person = "text/html" in accepted and "json" not in accepted and "callback" not in given
            return service.pages.front(address) if is_for_a_person else service.manifest(address)
        case ["suggest", "entity" | "type" | "property" as kind]:
            prefix = given.get("prefix", "")[: requests.LONGEST_TEXT]
            return service.suggested(kind, prefix, number("cursor"), given.get("type", ""))
        case ["properties"]:
            return service.proposed(given.get("type", ""), number("limit"))
        case ["preview" | "view" as kind]:
            # OpenRefine leaves the & and + of an IRI unescaped, and other clients escape them.
            unescaped = unquote(environment.get("QUERY_STRING", "").removeprefix("id="))
            if page := service.pages.term([unescaped, given.get("id", "")], is_preview=kind == "preview"):
                return page
    raise BadRequestError("there is nothing at this address", "404 Not Found")
