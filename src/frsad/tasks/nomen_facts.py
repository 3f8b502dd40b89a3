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

_PROPOSED = {"proposed", "candidate", "draft"}
_PROVISIONAL = {"provisional", "preliminary"}  # but in use meanwhile, as MARC's levels of establishment are


class LanguageMatch(IntEnum):
    """Says how close a name's language is to the one that is wanted."""

    SAME = 0
    PARENT = 1  # de, where de-AT is wanted
    SIBLING = 2  # de-CH, where de-AT or de is wanted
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
        """Map the text of each period of validity that can be parsed to that period."""
        parsed = {text: period(text) for text in self._validity_texts}
        return {text: found for text, found in parsed.items() if found}

    @property
    def unparsed_periods(self) -> list[str]:
        return [text for text in self._validity_texts if period(text) is None]

    @property
    def _validity_texts(self) -> list[str]:
        return [self.catalogue.label(value) for value in self.values("validity")]

    @property
    def is_class_number(self) -> bool:
        """Tell whether the name is a notation. One with a long run of digits is taken for a record number."""
        is_notation = self.catalogue.graph.implies(self.name.predicate, "skos:notation")
        return is_notation and not re.search(r"(?<![\d.])\d{5}", self.name.text)

    @property
    def successors(self) -> list[Term]:
        nomen = self.name.nomen
        if not nomen:
            return []
        graph = self.catalogue.graph
        return list(dict.fromkeys([*graph.values(nomen, "frsadx:isReplacedBy"), *graph.successors(nomen)]))

    @property
    def is_obsolete(self) -> bool:
        is_deprecated = self.name.nomen is not None and self.catalogue.graph.is_deprecated(self.name.nomen)
        return is_deprecated or not self.spellings("status").isdisjoint(OUT_OF_USE)

    @property
    def is_proposed(self) -> bool:
        return not self.spellings("status").isdisjoint(_PROPOSED)

    @property
    def is_provisional(self) -> bool:
        return not self.spellings("status").isdisjoint(_PROVISIONAL)

    @property
    def is_of_another_scheme(self) -> bool:
        return set(self.values("scheme")).isdisjoint(self.catalogue.graph.schemes(self.owner))

    def language_match(self, wanted: str) -> LanguageMatch:
        tag = self.name.language.lower()
        wanted = (languages.tag_for(wanted) or wanted).lower()
        if tag in ("", "zxx", "und"):
            return LanguageMatch.NONE
        if f"{wanted}-".startswith(f"{tag}-"):
            return LanguageMatch.SAME if tag == wanted else LanguageMatch.PARENT
        if tag.partition("-")[0] == wanted.partition("-")[0]:
            return LanguageMatch.SIBLING
        is_same_by_another_code = (languages.language_of(tag) or tag) == languages.language_of(wanted)
        return LanguageMatch.SIBLING if is_same_by_another_code else LanguageMatch.FOREIGN

    def is_in_script(self, script: str) -> bool:
        """Tell whether the name is in that script or in one that shares its letters, as Hans does with Hani."""
        wanted = _script_code(script)
        if wanted is None:
            return self.has("script", script)
        return any(languages.share_script(code, wanted) for code in self._scripts)

    def is_exactly_in_script(self, script: str) -> bool:
        return _script_code(script) in self._scripts or self.has("script", script)

    @property
    def _scripts(self) -> set[str]:
        """Return the codes of the scripts that are stated or tagged, or else of the script of most of the letters."""
        codes: list[str | None] = [languages.script_in(self.name.language)]
        for value in self.values("script"):
            codes.append(languages.script_code(languages.code_in(value)))
            codes.append(languages.script_code(self.catalogue.label(value)))
        if not any(codes):
            codes = [languages.script_of(self.name.text)]
        return {code for code in codes if code}


def _script_code(script: str) -> str | None:
    """Return the code of a script that is given by its code, its name or an IRI."""
    return languages.script_code(languages.code_in(f"<{script}>") if "/" in script else script)
