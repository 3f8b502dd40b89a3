"""What *select* needs to know of one name: its attributes with the scheme's defaults, in forms that can be compared."""

import re
from dataclasses import dataclass
from enum import IntEnum

from frsad.model.answers.status import OUT_OF_USE
from frsad.model.catalogue import Catalogue
from frsad.model.names import Name
from frsad.rdf import languages
from frsad.rdf.folding import fold
from frsad.rdf.periods import Period, period
from frsad.rdf.terms import Term

_NOT_YET = {"proposed", "candidate", "draft"}
_NOT_FINAL = {"provisional", "preliminary"}  # but in use meanwhile, as MARC's levels of establishment are


class Kinship(IntEnum):
    """Of a name's language to the one that is wanted."""

    SAME = 0
    PARENT = 1
    SISTER = 2
    NONE = 3  # the name is in no language
    FOREIGN = 4


@dataclass(frozen=True, slots=True)
class NomenFacts:
    catalogue: Catalogue
    owner: Term
    name: Name

    def values(self, attribute: str) -> list[Term]:
        return self.catalogue.attribute(self.owner, self.name, attribute)

    def spellings(self, attribute: str) -> set[str]:
        return {text for value in self.values(attribute) for text in self.catalogue.spellings(value)}

    def has(self, attribute: str, wanted: str) -> bool:
        return fold(wanted) in self.spellings(attribute)

    @property
    def periods(self) -> dict[str, Period]:
        return {text: found for text in map(self.catalogue.label, self.values("validity")) if (found := period(text))}

    @property
    def unread_periods(self) -> list[str]:
        return [text for text in map(self.catalogue.label, self.values("validity")) if period(text) is None]

    @property
    def is_class_number(self) -> bool:
        """A notation, unless it is a long run of digits as the number of a record is."""
        is_notation = self.catalogue.graph.implies(self.name.predicate, "skos:notation")
        return is_notation and not re.search(r"(?<![\d.])\d{5}", self.name.text)

    @property
    def successors(self) -> list[Term]:
        graph, nomen = self.catalogue.graph, self.name.nomen
        found = [*graph.values(nomen, "frsadx:isReplacedBy"), *graph.successors(nomen)] if nomen else []
        return list(dict.fromkeys(found))

    @property
    def is_obsolete(self) -> bool:
        is_deprecated = self.name.nomen is not None and self.catalogue.graph.is_deprecated(self.name.nomen)
        return is_deprecated or not self.spellings("status").isdisjoint(OUT_OF_USE)

    @property
    def is_proposed(self) -> bool:
        return not self.spellings("status").isdisjoint(_NOT_YET)

    @property
    def is_provisional(self) -> bool:
        return not self.spellings("status").isdisjoint(_NOT_FINAL)

    @property
    def is_of_another_scheme(self) -> bool:
        return set(self.values("scheme")).isdisjoint(self.catalogue.graph.schemes(self.owner))

    def kinship(self, wanted: str) -> Kinship:
        tag, wanted = self.name.language.lower(), (languages.tag_for(wanted) or wanted).lower()
        if tag in ("", "zxx", "und"):
            return Kinship.NONE
        if f"{wanted}-".startswith(f"{tag}-"):
            return Kinship.SAME if tag == wanted else Kinship.PARENT
        if tag.partition("-")[0] == wanted.partition("-")[0]:
            return Kinship.SISTER
        is_same_by_another_code = (languages.language_of(tag) or tag) == languages.language_of(wanted)
        return Kinship.SISTER if is_same_by_another_code else Kinship.FOREIGN

    def is_in_script(self, script: str) -> bool:
        """Whether it is in that script or in one that shares its letters, as Hans does with Hani."""
        if (wanted := _code_for(script)) is None:
            return self.has("script", script)
        return any(languages.share_script(code, wanted) for code in self._scripts)

    def is_exactly_in_script(self, script: str) -> bool:
        return _code_for(script) in self._scripts or self.has("script", script)

    @property
    def _scripts(self) -> set[str]:
        """As stated, as tagged, or as most of its letters are."""
        stated = (
            text for value in self.values("script") for text in (languages.code_in(value), self.catalogue.label(value))
        )
        known = set(filter(None, [*map(languages.script_code, stated), languages.script_in(self.name.language)]))
        return known or set(filter(None, [languages.script_of(self.name.text)]))


def _code_for(script: str) -> str | None:
    return languages.script_code(languages.code_in(f"<{script}>") if "/" in script else script)
