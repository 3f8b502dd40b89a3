"""What the tasks need to know of one name: its attributes with the scheme's defaults, in forms that can be compared."""

import re
from dataclasses import dataclass
from enum import IntEnum

from frsad.model.answers.roles import Role
from frsad.model.answers.status import OUT_OF_USE
from frsad.model.catalogue import Catalogue
from frsad.model.graph import TYPE
from frsad.model.names import Name
from frsad.rdf import languages
from frsad.rdf.folding import fold
from frsad.rdf.periods import Period, period
from frsad.rdf.prefixes import PREFIXES, term
from frsad.rdf.terms import Term, bare
from frsad.tasks.terms import Terms

_PROPOSED = {"proposed", "candidate", "draft"}
_PROVISIONAL = {"provisional", "preliminary"}  # but in use meanwhile, as MARC's levels of establishment are
# The links between nomens that tell the form of the nomen that has them.
FORM_LINKS = {
    "frsadx:isAbbreviationOf": ("abbreviation",),
    "frsadx:isAcronymFor": ("acronym", "abbreviation"),
    "frsadx:hasAbbreviation": ("full name",),
    "frsadx:hasAcronym": ("full name",),
}
_TYPES_BY_ROLE = {
    Role.AUTHORIZED: ("authorized", "preferred", "controlled name"),
    Role.PREFERRED: ("preferred",),
    Role.VARIANT: ("variant",),
    Role.IDENTIFIER: ("identifier",),
    Role.HIDDEN: ("hidden",),
}
_TYPES_BY_CLASS = {term("frad:C1001"): "controlled name", term("frad:C1006"): "name", term("frad:C1009"): "identifier"}
# The values that a name can have without stating them.
IMPLIED_KINDS = {
    "type": ("authorized", "controlled name", "hidden", "identifier", "name", "preferred", "variant"),
    "representation": ("alphanumeric",),
    "form": ("abbreviation", "acronym", "full name"),
    "status": ("accepted", "obsolete", "proposed"),
}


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

    def is_of_kind(self, attribute: str, wanted: str) -> bool:
        """Tell whether the name has that value for the attribute, or a narrower one, or shows it in another way."""
        if any(fold(wanted) in self.catalogue.kind_spellings(value) for value in self._stated(attribute)):
            return True
        return kind_named(wanted) in self._implied(attribute)

    def _stated(self, attribute: str) -> list[Term]:
        if attribute == "status" and self.name.nomen:
            graph = self.catalogue.graph
            own = [*graph.values(self.name.nomen, "frsad:P3013"), *graph.values(self.name.nomen, "frsadx:hasStatus")]
            if own:
                return own
        return self.values(attribute)

    def _implied(self, attribute: str) -> set[str]:
        graph = self.catalogue.graph
        name = self.name
        kinds: set[str] = set()
        if attribute == "type":
            kinds.update(_TYPES_BY_ROLE.get(name.role, ()))
            classes = graph.outgoing(name.nomen).get(TYPE, ()) if name.nomen else ()
            kinds.update(_TYPES_BY_CLASS[found] for found in classes if found in _TYPES_BY_CLASS)
            is_descriptor = graph.semantics.implies(name.predicate, "skos:prefLabel skosxl:prefLabel")
            if is_descriptor and not self.values("type"):
                kinds.add("controlled name")
        elif attribute == "representation" and not self.values(attribute):
            kinds.add("alphanumeric")
        elif attribute == "form":
            for curie, forms in FORM_LINKS.items():
                if name.nomen and graph.values(name.nomen, curie):
                    kinds.update(forms)
            if "gnd#abbreviatedName" in name.predicate:  # the GND has one such property for each kind of entity
                kinds.add("abbreviation")
        elif attribute == "status":
            kinds.update(self._implied_status)
        return kinds

    @property
    def _implied_status(self) -> tuple[str, ...]:
        if self.is_obsolete or self.successors:
            return ("obsolete",)
        if self.is_proposed:
            return ("proposed",)
        if self._stated("status"):
            return ()
        return ("obsolete",) if self.catalogue.graph.is_deprecated(self.owner) else ("accepted",)

    def has_part(self, wanted: str) -> bool:
        """Tell whether one of the name's parts is called so. The part may be given by its IRI."""
        node = Terms(self.catalogue).by_iri(wanted)
        texts = [bare(node), self.catalogue.label(node)] if node else [wanted]
        return not self.catalogue.part_spellings(self.owner, self.name).isdisjoint(map(fold, texts))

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
        return is_deprecated or not self._status_words.isdisjoint(OUT_OF_USE)

    @property
    def is_proposed(self) -> bool:
        return not self._status_words.isdisjoint(_PROPOSED)

    @property
    def _status_words(self) -> set[str]:
        return {text for value in self._stated("status") for text in self.catalogue.spellings(value)}

    @property
    def is_provisional(self) -> bool:
        return not self._status_words.isdisjoint(_PROVISIONAL)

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
        wanted = script_code_in(script)
        if wanted is None:
            return self.has("script", script)
        return any(languages.share_script(code, wanted) for code in self._scripts)

    def is_exactly_in_script(self, script: str) -> bool:
        return script_code_in(script) in self._scripts or self.has("script", script)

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


def kind_named(wanted: str) -> str:
    """Return the words for a user's value, which may be one of frsad's own, such as frsadx:ControlledName."""
    name = wanted.strip("<>").removeprefix(PREFIXES["frsadx"]).removeprefix("frsadx:")
    return fold(re.sub("(?<=[a-z])(?=[A-Z])", " ", name))


def script_code_in(script: str) -> str | None:
    """Return the code of a script that is given by its code, its name or an IRI."""
    return languages.script_code(languages.code_in(f"<{script}>") if "/" in script else script)
