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
# The keys of a template, each with the type of its value and that type in words.
_KEYS: dict[str, tuple[Any, str]] = {
    "pattern": (str | list, "text in quotes, or a list of patterns to try in turn"),
    "for": (str, "text in quotes"),
    "property": (str, "text in quotes"),
    "scheme": (str, "text in quotes"),
    "language": (str, "text in quotes"),
    "rules": (str, "text in quotes"),
    "qualifiers": (list, "a list of patterns"),
    "unique": (bool, "true or false"),
}


@dataclass(frozen=True, slots=True)
class Template:
    name: str
    patterns: tuple[Layout, ...]  # the first that fits is used
    qualifiers: tuple[Layout, ...]  # added in turn to access points that clash
    applies_to: Term | None  # a class
    property: Term  # links an entity to its access point
    scheme: Term | None
    language: str | None
    rules: str  # stated of each access point as frsadx:usesRules
    is_unique: bool


@dataclass(frozen=True, slots=True)
class Templates:
    elements: Mapping[str, tuple[Term, ...]]  # the first property that an entity has is the element
    by_name: Mapping[str, Template]


def load_templates(file: str | None, prefixes: Prefixes) -> Templates:
    """Read the user's templates, which may use the bundled elements. Without a file, read the bundled templates."""
    bundled = _TemplateReader(TomlFile(str(BUNDLED)), Prefixes(), {}).read()
    if file is None:
        return bundled
    return _TemplateReader(TomlFile(file), prefixes, bundled.elements).read()


class _TemplateReader:
    """Reads one file. Its methods take ``key`` and ``under``, the key's table, to give the line of an error."""

    def __init__(self, file: TomlFile, prefixes: Prefixes, elements: Mapping[str, tuple[Term, ...]]) -> None:
        self._file = file
        self._elements = dict(elements)
        for key in file.table:
            self._check_known(key, ("prefixes", "elements", "templates"), "a table of this file", key=key)
        self._namespaces = prefixes.namespaces | self._table("prefixes")

    def read(self) -> Templates:
        for name, value in self._table("elements").items():
            self._elements[name] = tuple(self._read_iri(text, key=name, under="elements") for text in _as_list(value))
        templates = {name: self._read_template(name, table) for name, table in self._table("templates").items()}
        if not templates:
            raise self._file.error("templates", "has no template", "start one with [templates.person]")
        dependencies = {}
        for name, template in templates.items():
            slots = patterns.slots(template.patterns + template.qualifiers)
            dependencies[name] = [slot.template for slot in slots if slot.template]
        for cycle in cycles(dependencies):
            raise self._file.error(cycle[0], f"the template {cycle[0]} depends on itself")
        return Templates(self._elements, templates)

    def _table(self, key: str) -> dict[str, Any]:
        table = self._file.table.get(key, {})
        if not isinstance(table, dict):
            raise self._file.error(key, f"{key} must be a table, [{key}]")
        return table

    def _read_template(self, name: str, table: object) -> Template:
        error = self._file.error
        if not isinstance(table, dict):
            raise error(name, f"a template must be a table, [templates.{name}]")
        for key, value in table.items():
            self._check_known(key, _KEYS, "a key of a template", key=key, under=name)
            value_type, type_in_words = _KEYS[key]
            if not isinstance(value, value_type):
                raise error(key, f"{key} must be {type_in_words}", under=name)
        pattern_texts = _as_list(table.get("pattern", []))
        if not pattern_texts:
            raise error(name, f"the template {name} has no pattern")
        try:
            language = option_checks.language_tag(table["language"]) if "language" in table else None
        except FrsadError as fault:
            raise error("language", str(fault), under=name) from None
        iris = {
            key: self._read_iri(table[key], key=key, under=name)
            for key in ("for", "property", "scheme")
            if key in table
        }
        qualifier_texts = table.get("qualifiers", ())
        default_rules = f"{name}: " + " or ".join(map(str, pattern_texts))
        return Template(
            name=name,
            patterns=tuple(self._read_pattern(text, key="pattern", under=name) for text in pattern_texts),
            qualifiers=tuple(self._read_pattern(text, key="qualifiers", under=name) for text in qualifier_texts),
            applies_to=iris.get("for"),
            property=iris.get("property", term("frsad:P2003")),
            scheme=iris.get("scheme"),
            language=language,
            rules=table.get("rules", default_rules),
            is_unique=table.get("unique", True),
        )

    def _read_pattern(self, text: object, *, key: str, under: str) -> Layout:
        try:
            pattern = patterns.parse(str(text))
        except ValueError as fault:
            raise self._file.error(key, f"“{text}” {fault}", under=under) from None
        for slot in patterns.slots(pattern):
            self._check_known(slot.element, self._elements, "an element", key=key, under=under)
            if slot.template is not None:
                templates = self._table("templates")
                self._check_known(slot.template, templates, "a template of this file", key=key, under=under)
        return pattern

    def _read_iri(self, text: object, *, key: str, under: str) -> Term:
        """Read a whole IRI or a CURIE."""
        prefix, colon, name = str(text).strip("<>").partition(":")
        is_whole_iri = name.startswith("//") or prefix in ("urn", "info", "tag")
        if not colon or not (is_whole_iri or prefix in self._namespaces):
            hint = "write a whole IRI, or use a prefix of the data or of [prefixes]"
            raise self._file.error(key, f"{text} is not an IRI or a known CURIE", hint, under)
        iri = f"{prefix}:{name}" if is_whole_iri else f"{self._namespaces[prefix]}{name}"
        try:
            return f"<{option_checks.absolute_iri(iri)}>"
        except FrsadError as fault:
            raise self._file.error(key, str(fault), under=under) from None

    def _check_known(self, name: str, known: Collection[str], what: str, *, key: str, under: str | None = None) -> None:
        if name not in known:
            near = difflib.get_close_matches(name.lower(), known, 1)
            hint = f"did you mean {near[0]}?" if near else f"choose from {', '.join(known)}"
            raise self._file.error(key, f"{name} is not {what}", hint, under)


def _as_list(value: object) -> list[object]:
    return value if isinstance(value, list) else [value]
