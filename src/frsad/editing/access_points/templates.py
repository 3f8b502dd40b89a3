"""Reads and checks a file of templates."""

import difflib
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from frsad.editing.access_points import patterns
from frsad.editing.access_points.patterns import Layout
from frsad.errors import FrsadError
from frsad.formats.toml import TomlFile
from frsad.rdf.algorithms import cycles
from frsad.rdf.prefixes import Prefixes, term
from frsad.rdf.terms import Term
from frsad.runtime import option_checks

BUNDLED = Path(__file__).with_name("templates.toml")
_KEYS: dict[str, tuple[Any, str]] = {
    "pattern": (str | list, "text in quotes, or a list of patterns to try in turn"),
    **dict.fromkeys(("for", "property", "scheme", "language", "rules"), (str, "text in quotes")),
    "qualifiers": (list, "a list of patterns"),
    "unique": (bool, "true or false"),
}


@dataclass(frozen=True, slots=True)
class Template:
    name: str
    patterns: tuple[Layout, ...]  # the first that fits is used
    qualifiers: tuple[Layout, ...]
    applies_to: Term | None
    property: Term
    scheme: Term | None
    language: str | None
    rules: str
    is_unique: bool


@dataclass(frozen=True, slots=True)
class Templates:
    elements: Mapping[str, tuple[Term, ...]]  # the first property that an entity has is the element
    by_name: Mapping[str, Template]


def load(file: str | None, prefixes: Prefixes) -> Templates:
    bundled = _Reader(TomlFile(str(BUNDLED)), Prefixes(), {}).read()
    return bundled if file is None else _Reader(TomlFile(file), prefixes, bundled.elements).read()


class _Reader:
    def __init__(self, file: TomlFile, prefixes: Prefixes, elements: Mapping[str, tuple[Term, ...]]) -> None:
        self._file, self._elements = file, dict(elements)
        for key in file.table:
            self._check(key, ("prefixes", "elements", "templates"), "a table of this file", key)
        self._namespaces = prefixes.namespaces | self._table("prefixes")

    def read(self) -> Templates:
        for name, value in self._table("elements").items():
            properties = value if isinstance(value, list) else [value]
            self._elements[name] = tuple(self._iri(text, name, "elements") for text in properties)
        templates = {name: self._template(name, table) for name, table in self._table("templates").items()}
        if not templates:
            raise self._file.error("templates", "has no template", "start one with [templates.person]")
        uses = {
            name: [slot.template for slot in patterns.slots((*found.patterns, *found.qualifiers)) if slot.template]
            for name, found in templates.items()
        }
        for cycle in cycles(uses):
            raise self._file.error(cycle[0], f"the template {cycle[0]} depends on itself")
        return Templates(self._elements, templates)

    def _table(self, key: str) -> dict[str, Any]:
        if not isinstance(table := self._file.table.get(key, {}), dict):
            raise self._file.error(key, f"{key} must be a table, [{key}]")
        return table

    def _template(self, name: str, table: object) -> Template:
        error = self._file.error
        if not isinstance(table, dict):
            raise error(name, f"a template must be a table, [templates.{name}]")
        for key, value in table.items():
            self._check(key, _KEYS, "a key of a template", key, name)
            if not isinstance(value, _KEYS[key][0]):
                raise error(key, f"{key} must be {_KEYS[key][1]}", under=name)
        if table.get("pattern", []) == []:
            raise error(name, f"the template {name} has no pattern")
        try:
            language = option_checks.language_tag(table["language"]) if "language" in table else None
        except FrsadError as fault:
            raise error("language", str(fault), under=name) from None
        texts = table["pattern"] if isinstance(table["pattern"], list) else [table["pattern"]]
        iris = {key: self._iri(table[key], key, name) for key in ("for", "property", "scheme") if key in table}
        return Template(
            name,
            tuple(self._pattern(text, "pattern", name) for text in texts),
            tuple(self._pattern(text, "qualifiers", name) for text in table.get("qualifiers", ())),
            iris.get("for"),
            iris.get("property", term("frsad:P2003")),
            iris.get("scheme"),
            language,
            table.get("rules", f"{name}: {' or '.join(map(str, texts))}"),
            table.get("unique", True),
        )

    def _pattern(self, text: object, key: str, template: str) -> Layout:
        try:
            pattern = patterns.parse(str(text))
        except ValueError as fault:
            raise self._file.error(key, f"“{text}” {fault}", under=template) from None
        for slot in patterns.slots(pattern):
            self._check(slot.element, self._elements, "an element", key, template)
            if slot.template is not None:
                self._check(slot.template, self._table("templates"), "a template of this file", key, template)
        return pattern

    def _iri(self, text: object, key: str, under: str) -> Term:
        prefix, colon, name = str(text).strip("<>").partition(":")
        is_whole = name.startswith("//") or prefix in ("urn", "info", "tag")
        try:
            if colon and (is_whole or prefix in self._namespaces):
                start = f"{prefix}:" if is_whole else self._namespaces[prefix]
                return f"<{option_checks.absolute_iri(f'{start}{name}')}>"
        except FrsadError as fault:
            raise self._file.error(key, str(fault), under=under) from None
        hint = "write a whole IRI, or use a prefix of the data or of [prefixes]"
        raise self._file.error(key, f"{text} is not an IRI or a known CURIE", hint, under)

    def _check(self, name: str, known: Collection[str], what: str, key: str, under: str | None = None) -> None:
        if name not in known:
            near = difflib.get_close_matches(name.lower(), known, 1)
            hint = f"did you mean {near[0]}?" if near else f"there are {', '.join(known)}"
            raise self._file.error(key, f"{name} is not {what}", hint, under)
