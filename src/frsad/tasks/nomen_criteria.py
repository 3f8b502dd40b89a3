"""What *find* and *select* can ask of a nomen: one entry for each row of the FRSAD report's table 6.2 that they mark.

Equivalence needs no entry, since both tasks always follow it.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from frsad.errors import FrsadError
from frsad.rdf.periods import Period, period
from frsad.tasks.nomen_facts import FORM_LINKS, LanguageMatch, NomenFacts
from frsad.tasks.options import Filters, Needs


@dataclass(frozen=True, slots=True)
class NomenCriterion:
    option: str  # its field in ``Filters`` and ``Needs``
    attribute: str  # its key in ``ATTRIBUTES``
    noun: str  # for messages
    test: Callable[[NomenFacts, str], bool] | None = None  # by default, that the nomen is of that kind
    failure: str = "does not have the {noun} {wanted}"
    evidence: str = ""  # the properties of a nomen, beside the attribute's own, that the test looks at

    def holds(self, facts: NomenFacts, wanted: str) -> bool:
        return self.test(facts, wanted) if self.test else facts.is_of_kind(self.attribute, wanted)

    def objection(self, wanted: str) -> str:
        return self.failure.format(noun=self.noun, wanted=wanted)


def period_of(date: str) -> Period:
    found = period(date)
    if found is None:
        raise FrsadError(f"{date} is not a date; write one such as 1967, 1967-05 or 1967-05-11")
    return found


def _is_in_scheme(facts: NomenFacts, scheme: str) -> bool:
    return facts.has("scheme", scheme)


def _is_in_language(facts: NomenFacts, language: str) -> bool:
    return facts.language_match(language) is not LanguageMatch.FOREIGN


def _is_valid_at(facts: NomenFacts, date: str) -> bool:
    """Tell whether the name was one to use then. Without a time of validity it was, unless it is out of use."""
    if periods := facts.periods:
        return any(found.overlaps(period_of(date)) for found in periods.values())
    return not (facts.is_obsolete or facts.successors)


_IS_NOT_IN = "is not in the {noun} {wanted}"
_USE = "frsad:P3013 frsadx:hasStatus frsadx:isReplacedBy"

NOMEN_TYPE = NomenCriterion("nomen_type", "type", "type of nomen", evidence="rdf:type")
SCHEME = NomenCriterion("scheme", "scheme", "scheme", _is_in_scheme, _IS_NOT_IN)
REPRESENTATION = NomenCriterion("representation", "representation", "representation")
LANGUAGE = NomenCriterion("language", "language", "language", _is_in_language, _IS_NOT_IN)
SCRIPT = NomenCriterion("script", "script", "script", NomenFacts.is_in_script, _IS_NOT_IN)
CONVERSION = NomenCriterion("conversion", "conversion", "script conversion")
FORM = NomenCriterion("form", "form", "form", evidence=" ".join(FORM_LINKS))
DATE = NomenCriterion("date", "validity", "time of validity", _is_valid_at, evidence=_USE)
AUDIENCE = NomenCriterion("audience", "audience", "audience")
STATUS = NomenCriterion("status", "status", "status", evidence=_USE)
PART = NomenCriterion("part", "part", "part", NomenFacts.has_part)

CRITERIA = (NOMEN_TYPE, SCHEME, REPRESENTATION, LANGUAGE, SCRIPT, CONVERSION, FORM, DATE, AUDIENCE, STATUS, PART)


def asked_for(options: Filters | Needs, *left_out: NomenCriterion) -> Iterator[tuple[NomenCriterion, str]]:
    """Yield each criterion that the options set, with the value that is wanted."""
    for criterion in CRITERIA:
        wanted = getattr(options, criterion.option)
        if wanted and criterion not in left_out:
            yield criterion, wanted
