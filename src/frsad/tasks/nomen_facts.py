"""What *select* needs to know of one name: its attributes with the scheme's defaults, in forms that can be compared."""

import unicodedata
from collections import Counter
from dataclasses import dataclass
from enum import IntEnum

from frsad.model.catalogue import Catalogue
from frsad.model.names import Name
from frsad.rdf import languages
from frsad.rdf.folding import fold
from frsad.rdf.periods import Period, period
from frsad.rdf.terms import Term

_OUT_OF_USE = {"obsolete", "deprecated", "withdrawn", "superseded", "retired", "cancelled"}
_NOT_YET = {"proposed", "candidate", "provisional", "preliminary", "draft"}
# Each ISO 15924 code, with the word that Unicode's names for its letters begin with.
_SCRIPTS = """latn latin, cyrl cyrillic, grek greek, arab arabic, hebr hebrew, hani cjk, hang hangul, hira hiragana,
    kana katakana, deva devanagari, beng bengali, thai thai, armn armenian, geor georgian, taml tamil, ethi ethiopic"""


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
    def successors(self) -> list[Term]:
        graph, nomen = self.catalogue.graph, self.name.nomen
        found = [*graph.values(nomen, "frsadx:isReplacedBy"), *graph.successors(nomen)] if nomen else []
        return list(dict.fromkeys(found))

    @property
    def is_obsolete(self) -> bool:
        is_deprecated = self.name.nomen is not None and self.catalogue.graph.is_deprecated(self.name.nomen)
        return is_deprecated or not self.spellings("status").isdisjoint(_OUT_OF_USE)

    @property
    def is_proposed(self) -> bool:
        return not self.spellings("status").isdisjoint(_NOT_YET)

    @property
    def is_of_another_scheme(self) -> bool:
        return set(self.values("scheme")).isdisjoint(self.catalogue.graph.values(self.owner, "skos:inScheme"))

    def kinship(self, wanted: str) -> Kinship:
        tag = (self.name.language or next(map(languages.code_in, self.values("language")), "")).lower()
        wanted = wanted.lower()
        if tag in ("", "zxx", "und"):
            return Kinship.NONE
        if f"{wanted}-".startswith(f"{tag}-"):
            return Kinship.SAME if tag == wanted else Kinship.PARENT
        if tag.partition("-")[0] == wanted.partition("-")[0]:
            return Kinship.SISTER
        is_same_by_another_code = (languages.language_of(tag) or tag) == languages.language_of(wanted)
        return Kinship.SISTER if is_same_by_another_code else Kinship.FOREIGN

    def is_in_script(self, script: str) -> bool:
        """As stated, as tagged, or as most of its letters are."""
        letters = Counter(unicodedata.name(c, "").partition(" ")[0].lower() for c in self.name.text if c.isalpha())
        own = {*self.spellings("script"), fold(languages.script_in(self.name.language) or "")}
        own.update(word for word, _ in letters.most_common(1))
        synonyms = (pair.split() for pair in _SCRIPTS.split(","))
        return not own.isdisjoint(next((pair for pair in synonyms if fold(script) in pair), [fold(script)]))
