"""Declares the options that say what to check."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from frsad.runtime.option_checks import split_at_commas
from frsad.runtime.options import OptionKind, option

if TYPE_CHECKING:
    from frsad.rdf.documents import Input

_FRSAD_FILES = ("general", "subjects", "nomens", "labels", "hierarchy", "mappings", "documentation", "resources")
# The files in shapes/ that make up each profile.
PROFILES = {
    "frsad": _FRSAD_FILES,
    "rda": (*_FRSAD_FILES, "rda"),
    "ontology": ("general", "ontology"),
}
SEVERITIES = ("violation", "warning", "info")


@dataclass(frozen=True, slots=True, kw_only=True)
class ProfileOption:
    profile: str = option("Which bundled rules.", choices=PROFILES, default="frsad")


@dataclass(frozen=True, slots=True, kw_only=True)
class Criteria(ProfileOption):
    shapes: "Sequence[Input]" = option("Check these SHACL shapes too.", OptionKind.DATA, metavar="FILE", many=True)
    shapes_inference: str = option(
        "Whether your shapes see only what is stated, or also what follows.", choices=("none", "owlrl"), default="owlrl"
    )
    ignore: Sequence[str] = option("Leave this rule out.", metavar="RULE", many=True, check=split_at_commas)
    severities: Mapping[str, str] = option(
        "Regrade a rule.", name="severity", metavar="RULE=SEVERITY", choices=SEVERITIES, table=True
    )
    baseline: str | None = option("Count only findings that this file does not hold.", OptionKind.INPUT, metavar="FILE")
