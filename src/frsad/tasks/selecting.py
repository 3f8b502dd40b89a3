"""The user task *select*: which of a thema's nomens to use, and why."""

import datetime
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from frsad.errors import NoMatchError
from frsad.model.answers.naming import EQUIVALENT_NOMEN
from frsad.model.answers.roles import Role
from frsad.model.answers.status import OUT_OF_USE
from frsad.model.catalogue import Catalogue
from frsad.model.names import Name
from frsad.model.themas import Thema
from frsad.rdf.terms import Term, is_literal
from frsad.tasks.nomen_criteria import AUDIENCE, DATE, LANGUAGE, PART, SCRIPT, STATUS, asked_for, period_of
from frsad.tasks.nomen_facts import LanguageMatch, NomenFacts, kind_named
from frsad.tasks.options import Needs
from frsad.tasks.results import Selection

_ROLE_REASONS = {
    Role.AUTHORIZED: "it is the authorized form",
    Role.PREFERRED: "it is a preferred nomen",
    Role.OTHER: "it is a name of the thema",
    Role.VARIANT: "it is a variant nomen",
    Role.IDENTIFIER: "it is an identifier",
    Role.PART: "it is only a part of a name, but there is no other",
}
_REJECTIONS_SHOWN = 20


@dataclass(frozen=True, slots=True)
class _Rejection:
    name: Name
    objection: str

    def __str__(self) -> str:
        return f"“{self.name.text}” {self.objection}"


class Selector:
    """Chooses a nomen.

    ``asked_as`` is the name by which the thema was asked for. Its language is preferred if the needs name none.
    """

    def __init__(self, catalogue: Catalogue, needs: Needs, asked_as: Name | None) -> None:
        self._catalogue = catalogue
        self._graph = catalogue.graph
        self._needs = needs
        self._asked_as = asked_as
        self._when = period_of(needs.date or datetime.date.today().isoformat())
        # An audience is only a preference, and the date has objections of its own.
        self._required = list(asked_for(needs, AUDIENCE, DATE))
        self._wants_obsolete = kind_named(needs.status or "") in OUT_OF_USE

    def select(self, start: Term) -> Selection:
        node, reasons = (start, []) if self._wants_obsolete else self._follow_replacements(start)
        owners = [node]
        if self._needs.scheme:
            owners += self._counterparts(node)
        all_rejected = []
        for owner in owners:
            usable, rejected = self._screen(owner)
            if usable:
                if owner != node:
                    reasons.append(f"it names the counterpart of {self._quoted([node])} in that scheme")
                best = min(usable, key=self._rank)
                reasons += self._reasons_for(best)
                reasons += self._caveats(usable, rejected)
                return self._selection(best, reasons)
            all_rejected += rejected
        message = f"no nomen of {self._quoted([node])} fits"
        if all_rejected:
            message += ":" + "".join(f"\n  {rejection}" for rejection in all_rejected[:_REJECTIONS_SHOWN])
        raise NoMatchError(message)

    def _screen(self, owner: Term) -> tuple[list[NomenFacts], list[_Rejection]]:
        """Sort a thema's names into those that meet the needs and those that do not."""
        usable = []
        rejected = []
        for facts in self._candidates(owner):
            if objection := self._objection(facts):
                rejected.append(_Rejection(facts.name, objection))
            else:
                usable.append(facts)
        return usable, rejected

    def _caveats(self, usable: Iterable[NomenFacts], rejected: Iterable[_Rejection]) -> Iterator[str]:
        """Say why the name that the user gave will not do, and which dates could not be checked."""
        for rejection in rejected:
            if rejection.name == self._asked_as:
                yield str(rejection)
        for facts in usable:
            for text in facts.unparsed_periods:
                yield f"beware that “{facts.name.text}” is valid for “{text}”, which is not understood as a date"

    def _selection(self, best: NomenFacts, reasons: Iterable[str]) -> Selection:
        nomen = self._catalogue.nomen(best.owner, best.name)
        caption = self._catalogue.label(best.owner) if self._wants_class_number(best) else None
        if caption == nomen.text:
            caption = None
        return Selection(Thema(self._catalogue, best.owner), nomen, tuple(reasons), caption)

    def _quoted(self, nodes: Iterable[Term]) -> str:
        return " and ".join(f"“{self._catalogue.label(node)}”" for node in nodes)

    def _follow_replacements(self, node: Term) -> tuple[Term, list[str]]:
        """Follow *replaced by* from a deprecated thema. Return the thema reached, and a reason for each step."""
        reasons = []
        seen = {node}
        while self._graph.is_deprecated(node):
            successors = [successor for successor in self._graph.successors(node) if successor not in seen]
            if not successors:
                reasons.append(f"beware that {self._quoted([node])} is deprecated, and has no successor")
                break
            if len(successors) > 1:
                raise NoMatchError(f"{self._quoted([node])} was split; choose between {self._quoted(successors)}")
            reasons.append(f"{self._quoted([node])} is deprecated, and replaced by {self._quoted(successors)}")
            node = successors[0]
            seen.add(node)
        return node, reasons

    def _counterparts(self, node: Term) -> list[Term]:
        close = (other for other in self._graph.values(node, "skos:closeMatch") if not is_literal(other))
        return list(dict.fromkeys([*self._catalogue.same_things(node), *close]))

    def _candidates(self, node: Term) -> list[NomenFacts]:
        """Return a thema's names, with the successors and equivalents of its nomens that were never linked to it."""
        names = self._catalogue.names
        found = [name for name in names.of(node) if name.role is not Role.HIDDEN and name.text]
        if not found:
            found = [Name(text, tag, Role.OTHER, "") for tag, text in names.labels(node).items()]
        candidates = [NomenFacts(self._catalogue, node, name) for name in found]
        for facts in candidates:  # the list grows along a chain of replacements
            for successor in facts.successors:
                if all(successor != other.name.nomen for other in candidates):
                    candidates += (
                        replace(facts, name=Name(form.text, form.language, facts.name.role, "", successor))
                        for form in names.forms(successor)
                    )
        return candidates + self._equivalents(node, candidates)

    def _equivalents(self, node: Term, candidates: list[NomenFacts]) -> list[NomenFacts]:
        nomens = list(dict.fromkeys(facts.name.nomen for facts in candidates if facts.name.nomen))
        found = []
        for nomen in nomens:  # the list grows along a chain of equivalents
            for other in self._graph.values(nomen, "lrmer:R15"):
                if other not in nomens and node in self._graph.ends(EQUIVALENT_NOMEN, other):
                    nomens.append(other)
                    found += self._catalogue.names.as_variant(other)
        return [NomenFacts(self._catalogue, node, name) for name in found]

    def _objection(self, facts: NomenFacts) -> str | None:
        """Return the reason why a name does not meet the needs, or ``None`` if it does."""
        needs = self._needs
        for criterion, wanted in self._required:
            if not criterion.holds(facts, wanted):
                return criterion.objection(wanted)
        if self._wants_obsolete and not needs.date:
            return None
        periods = facts.periods
        successors = facts.successors
        if periods and not any(found.overlaps(self._when) for found in periods.values()):
            objection = f"is valid only for {' and '.join(periods)}"
            if successors:
                objection += f", and is replaced by {self._quoted(successors)}"
            return objection
        # What is obsolete today was still the one to use within its own time.
        if (periods and needs.date) or self._wants_obsolete:
            return None
        if successors:
            return f"is replaced by {self._quoted(successors)}"
        return "is obsolete" if facts.is_obsolete else None

    def _wants_class_number(self, facts: NomenFacts) -> bool:
        """Tell whether this is a notation to assign. A need that only words can meet asks for the caption instead."""
        needs = self._needs
        return bool(needs.scheme) and not (needs.language or needs.script or needs.audience) and facts.is_class_number

    def _rank(self, facts: NomenFacts) -> tuple[object, ...]:
        """Return a name's sort key. The lowest is best, and earlier items outweigh later ones."""
        needs = self._needs
        role = facts.name.role
        language_match = facts.language_match(self._preferred_language())
        is_of_the_date = bool(needs.date and facts.periods)
        is_in_exact_script = not needs.script or facts.is_exactly_in_script(needs.script)
        return (
            facts.is_proposed,
            not is_in_exact_script,
            self._audience_rank(facts),
            not self._wants_class_number(facts),
            role in (Role.IDENTIFIER, Role.PART),
            self._language_rank(role, language_match, is_of_the_date),
            not is_of_the_date,
            role,
            facts.is_provisional,
            facts.is_of_another_scheme,
            language_match,
            facts.name.text,
        )

    def _preferred_language(self) -> str:
        if self._needs.language:
            return self._needs.language
        if self._asked_as and self._asked_as.language not in ("", "zxx"):
            return self._asked_as.language
        return "en"

    def _audience_rank(self, facts: NomenFacts) -> int:
        """Put a name for the wanted audience first, then one for everybody, then one for another audience."""
        if self._needs.audience and AUDIENCE.holds(facts, self._needs.audience):
            return 0
        return 2 if facts.values("audience") else 1

    def _language_rank(self, role: Role, match: LanguageMatch, is_of_the_date: bool) -> tuple[int, ...]:
        if self._needs.language:
            return (match,)
        # With no need for a language, a preferred name in any language beats a variant in the likely one.
        is_variant = role.broad is not Role.PREFERRED and not is_of_the_date
        # Access points are seldom tagged, and stand in every language.
        if role is Role.AUTHORIZED and match is LanguageMatch.NONE:
            return is_variant, LanguageMatch.SIBLING
        return is_variant, max(match, LanguageMatch.SIBLING)

    def _reasons_for(self, facts: NomenFacts) -> Iterator[str]:
        needs = self._needs
        if self._wants_class_number(facts):
            yield "it is the notation of the class; --language gives the caption"
        else:
            yield _ROLE_REASONS[facts.name.role]
        if needs.audience and AUDIENCE.holds(facts, needs.audience):
            yield f"its audience is {needs.audience}"
        elif needs.audience:
            yield f"no usable nomen is meant for {needs.audience} in particular"
        if needs.language and facts.language_match(needs.language) is LanguageMatch.NONE:
            yield "it is in no particular language"
        elif needs.language:
            yield f"its language is {facts.name.language or needs.language}"
        if needs.script and facts.is_exactly_in_script(needs.script):
            yield f"its script is {needs.script}"
        elif needs.script:
            yield f"no nomen is known to be in {needs.script} itself, but this one has the same kind of letters"
        for criterion, wanted in self._required:
            if criterion is PART:
                yield f"it has the part {wanted}"
            elif criterion not in (LANGUAGE, SCRIPT) and not (criterion is STATUS and facts.values("status")):
                yield f"its {criterion.noun} is {wanted}"
        for text, validity in facts.periods.items():
            if validity.overlaps(self._when):
                yield f"it is valid for {text}"
        for status in facts.values("status"):
            yield f"its status is {self._catalogue.label(status)}"
