"""The options of ``align``."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from frsad.runtime import option_checks as checks
from frsad.runtime.options import OptionKind, option

if TYPE_CHECKING:
    from frsad.rdf.documents import Input


@dataclass(frozen=True, slots=True, kw_only=True)
class AlignOptions:
    to: str | None = option(
        "An RDF syntax, sssom, csv or xlsx. By default it follows the output file's extension; .tsv is SSSOM.",
        metavar="FORMAT",
    )
    report: str | None = option(
        "List the candidates for review here, as .xlsx, .csv or .json.", OptionKind.OUTPUT, metavar="FILE"
    )
    decisions: str | None = option("Apply the Decision column of this report.", OptionKind.INPUT, metavar="FILE")
    mappings: "Sequence[Input]" = option(
        "Respect the mappings in this file, as SKOS or SSSOM.", OptionKind.DATA, metavar="FILE", many=True
    )
    language: str = option(
        "The language in which terms are named. By default it is the commonest that both have.",
        metavar="TAG",
        default="",
        check=checks.language_tag,
    )
    target_namespace: str | None = option(
        "For the target's records and rows that have no IRI, if --namespace is for the source's.",
        metavar="IRI",
        check=checks.namespace,
    )
    set_id: str | None = option("The IRI of the mapping set, for SSSOM.", metavar="IRI", check=checks.absolute_iri)
    set_license: str | None = option(
        "The licence of the mapping set, for SSSOM.", metavar="IRI", check=checks.absolute_iri
    )
