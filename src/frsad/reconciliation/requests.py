"""Reads the queries of a request, and refuses what the API's schemas do."""

import json
from dataclasses import dataclass
from typing import Any

from frsad.errors import FrsadError
from frsad.messages import clip

MOST_QUERIES = 200
MOST_IDS = 1_000
MOST_PROPERTIES = 50
MOST_RESULTS = 100
LONGEST_TEXT = 1_000


class BadRequestError(FrsadError):
    def __init__(self, message: str, status: str = "400 Bad Request") -> None:
        super().__init__(message)
        self.status = status


@dataclass(frozen=True, slots=True)
class EntityQuery:
    text: str
    types: list[str]
    needs_all_types: bool
    properties: list[tuple[str, list[str]]]
    limit: int


def _parsed(text: str, name: str) -> dict[str, Any]:
    try:
        value = json.loads(text)
        json.dumps(value, ensure_ascii=False, allow_nan=False).encode()
    except (ValueError, RecursionError) as error:
        raise BadRequestError(f"{name} is not valid JSON: {error}") from None
    _expect(isinstance(value, dict), f"{name} must be an object")
    return dict(value)


def _expect(holds: object, otherwise: str) -> None:
    if not holds:
        raise BadRequestError(otherwise)


def _at_most(items: Any, most: int, what: str) -> None:
    if len(items) > most:
        raise BadRequestError(f"a request may have at most {most:,} {what}", "413 Content Too Large")


def _strings(value: object) -> bool:
    return isinstance(value, list) and all(isinstance(one, str) for one in value)


def batch(text: str) -> dict[str, EntityQuery]:
    queries = _parsed(text, "queries")
    _at_most(queries, MOST_QUERIES, "queries")
    return {key: _query(clip(key, 40), query) for key, query in queries.items()}


def _query(key: str, query: Any) -> EntityQuery:
    _expect(isinstance(query, dict), f"{key} must be an object")
    unknown = query.keys() - {"query", "type", "limit", "properties", "type_strict"}
    _expect(not unknown, f"{key} has the unknown field {clip(min(unknown, default=''), 40)}")
    text = query.get("query", "")
    limit = query.get("limit", 10)
    properties = query.get("properties", [])
    types = query.get("type", [])
    if isinstance(types, str):
        types = [types]
    _expect(isinstance(text, str) and _strings(types), f"the query and the types of {key} must be strings")
    _expect(type(limit) in (int, float) and limit >= 0, f"the limit of {key} must be a number")
    _expect(query.get("type_strict", "any") in ("any", "should", "all"), "type_strict must be any, should or all")
    _expect(isinstance(properties, list) and ("query" in query or properties), f"{key} needs a query or properties")
    _at_most([*properties, *types], MOST_PROPERTIES, "properties and types in a query")
    pairs = [_property(key, one) for one in properties]
    types = list(filter(None, types))
    return EntityQuery(
        text[:LONGEST_TEXT], types, query.get("type_strict") == "all", pairs, int(min(limit, MOST_RESULTS))
    )


def _property(key: str, given: Any) -> tuple[str, list[str]]:
    _expect(isinstance(given, dict) and isinstance(given.get("pid"), str) and "v" in given, f"{key} needs pid and v")
    values = given["v"] if isinstance(given["v"], list) else [given["v"]]
    values = [value.get("id") if isinstance(value, dict) else value for value in values]
    _expect(all(isinstance(value, str | int | float) for value in values), f"{key} has a value that is none")
    _at_most(values, MOST_PROPERTIES, "values for a property")
    return given["pid"], [json.dumps(value) if not isinstance(value, str) else value for value in values]


def extension(text: str) -> tuple[list[str], dict[str, dict[str, Any]]]:
    """Return the entities, and each property with its settings."""
    query = _parsed(text, "extend")
    ids: Any = query.get("ids")
    properties: Any = query.get("properties")
    _expect(_strings(ids) and isinstance(properties, list), "extend needs ids and properties")
    _at_most(ids, MOST_IDS, "ids")
    _at_most(properties, MOST_PROPERTIES, "properties")
    for one in properties:
        is_sound = (
            isinstance(one, dict) and isinstance(one.get("id"), str) and isinstance(one.get("settings", {}), dict)
        )
        _expect(is_sound, "a property needs an id, and its settings must be an object")
    return ids, {one["id"]: one.get("settings", {}) for one in properties}
