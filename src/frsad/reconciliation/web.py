"""The service over HTTP."""

import json
import re
from collections.abc import Mapping
from urllib.parse import parse_qsl
from wsgiref.types import StartResponse, WSGIEnvironment
from wsgiref.util import application_uri

from frsad.reconciliation import requests
from frsad.reconciliation.requests import BadRequestError
from frsad.reconciliation.service import Json, ReconciliationService
from frsad.runtime.local_access import Access
from frsad.runtime.serving import MOST_BYTES

_FORBIDDEN = "403 Forbidden"
_HEADERS = [
    ("Vary", "Origin"),
    ("Access-Control-Allow-Methods", "GET, POST, OPTIONS"),
    ("Access-Control-Allow-Headers", "Content-Type"),
    ("Content-Security-Policy", "default-src 'none'; style-src 'unsafe-inline'"),
    ("X-Content-Type-Options", "nosniff"),
]


def application(
    service: ReconciliationService, access: Access, environment: WSGIEnvironment, start: StartResponse
) -> list[bytes]:
    status, kind, given = "200 OK", "application/json", dict[str, str]()
    headers = list(_HEADERS)
    try:
        asked = _parameters(environment)
        _check_asker(access, environment, is_script="callback" in asked)
        given = asked
        if origin := environment.get("HTTP_ORIGIN"):  # OpenRefine asks from the browser too
            headers.append(("Access-Control-Allow-Origin", origin))
        answer = {} if environment["REQUEST_METHOD"] == "OPTIONS" else _answer(service, environment, given)
    except BadRequestError as error:
        status, answer = error.status, {"status": "error", "message": str(error)}
    if isinstance(answer, str):
        kind, body = "text/html", answer
    elif re.fullmatch(r"[\w$.]{1,200}", callback := given.get("callback", ""), re.ASCII):
        kind, body = "text/javascript", f"/**/{callback}({json.dumps(answer)})"
    else:
        body = json.dumps(answer, ensure_ascii=False)
    content = body.encode(errors="replace")
    start(status, [("Content-Type", f"{kind}; charset=utf-8"), ("Content-Length", str(len(content))), *headers])
    return [] if environment["REQUEST_METHOD"] == "HEAD" else [content]


def _check_asker(access: Access, environment: WSGIEnvironment, is_script: bool) -> None:
    """OpenRefine asks for some answers as scripts (JSONP), which any page could read that does not say who it is."""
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
        if not re.fullmatch(r"[0-9]{0,6}", text := given.get(name, "")):
            raise BadRequestError(f"{name} must be a whole number")
        return int(text or 0)

    match environment.get("PATH_INFO", "").strip("/").replace("//", "/").split("/"):
        case [""] if "queries" in given:
            return service.reconciled(requests.batch(given["queries"]))
        case [""] if "extend" in given:
            return service.extended(*requests.extension(given["extend"]))
        case [""]:
            return service.manifest(application_uri(environment).rstrip("/"))
        case ["suggest", "entity" | "type" | "property" as kind]:
            prefix = given.get("prefix", "")[: requests.LONGEST_TEXT]
            return service.suggested(kind, prefix, number("cursor"), given.get("type", ""))
        case ["properties"]:
            return service.proposed(given.get("type", ""), number("limit"))
        case ["preview" | "view"] if page := service.preview(given.get("id", "")):
            return page
    raise BadRequestError("there is nothing at this address", "404 Not Found")
