"""The user task *select*: which of a thema's nomens to use, and why."""

import datetime
from collections.abc import Iterable, Iterator
from dataclasses import replace

from frsad.errors import FrsadError, NoMatchError
from frsad.model.answers.roles import Role
from frsad.model.catalogue import Catalogue
from frsad.model.names import Name
from frsad.model.themas import Thema
from frsad.rdf.periods import period
from frsad.rdf.terms import Term, is_literal
from frsad.tasks.nomen_facts import Kinship, NomenFacts
from frsad.tasks.options import Needs
from frsad.tasks.results import Selection

_ROLES = {
    Role.AUTHORIZED: "it is the authorized form",
    Role.PREFERRED: "it is a preferred nomen",
    Role.OTHER: "it is a name of the thema",
    Role.VARIANT: "it is a variant nomen",
    Role.IDENTIFIER: "it is an identifier",
    Role.PART: "it is only a part of a name, but there is no other",
}


class Selector:
    def __init__(self, catalogue: Catalogue, needs: Needs, asked_as: Name | None) -> None:
        """``asked_as`` is the name by which the thema was asked for; its language decides where none is needed."""
        self._catalogue, self._graph, self._needs, self._asked = catalogue, catalogue.graph, needs, asked_as
        when = period(needs.date or datetime.date.today().isoformat())
        if when is None:
            raise FrsadError(f"{needs.date} is not a date; write one such as 1967, 1967-05 or 1967-05-11")
        self._when = when

    def select(self, start: Term) -> Selection:
        catalogue = self._catalogue
        node, reasons = self._current(start)
        objections = []
        for owner in (node, *(self._counterparts(node) if self._needs.scheme else ())):
            judged = [(facts, self._objection(facts)) for facts in self._candidates(owner)]
            if usable := [facts for facts, objection in judged if objection is None]:
                best = min(usable, key=self._rank)
                if owner != node:
                    reasons.append(f"it names the counterpart of {self._quoted([node])} in that scheme")
                reasons += self._merits(best)
                reasons += (f"“{facts.name.text}” {why}" for facts, why in judged if why and facts.name == self._asked)
                reasons += (
                    f"beware that “{facts.name.text}” is valid for “{text}”, which is not understood as a date"
                    for facts in usable
                    for text in facts.unread_periods
                )
                caption = catalogue.label(owner) if self._wants_class_number(best) else None
                nomen = catalogue.nomen(owner, best.name)
                return Selection(
                    Thema(catalogue, owner), nomen, tuple(reasons), None if caption == nomen.text else caption
                )
            objections += [f"\n  “{facts.name.text}” {objection}" for facts, objection in judged]
        raise NoMatchError(f"no nomen of {self._quoted([node])} fits{':' * bool(objections)}{''.join(objections[:20])}")

    def _quoted(self, nodes: Iterable[Term]) -> str:
        return " and ".join(f"“{self._catalogue.label(node)}”" for node in nodes)

    def _current(self, node: Term) -> tuple[Term, list[str]]:
        """Follows *replaced by* from a deprecated thema."""
        reasons, seen = [], {node}
        while self._graph.is_deprecated(node):
            successors = [successor for successor in self._graph.successors(node) if successor not in seen]
            if not successors:
                reasons.append(f"beware that {self._quoted([node])} is deprecated, and has no successor")
                break
            if len(successors) > 1:
                raise NoMatchError(f"{self._quoted([node])} was split; choose between {self._quoted(successors)}")
            reasons.append(f"{self._quoted([node])} is deprecated, and replaced by {self._quoted(successors)}")
            seen.add(node := successors[0])
        return node, reasons

    def _counterparts(self, node: Term) -> list[Term]:
        close = (other for other in self._graph.values(node, "skos:closeMatch") if not is_literal(other))
        return list(dict.fromkeys([*self._catalogue.same_things(node), *close]))

    def _candidates(self, node: Term) -> list[NomenFacts]:
        """A nomen that has replaced one of the thema's is a candidate even if it was never linked itself."""
        names = self._catalogue.names
        found = [name for name in names.of(node) if name.role is not Role.HIDDEN and name.text]
        found = found or [Name(text, tag, Role.OTHER, "") for tag, text in names.labels(node).items()]
        candidates = [NomenFacts(self._catalogue, node, name) for name in found]
        for facts in candidates:  # the list grows along a chain of replacements
            for successor in facts.successors:
                if all(successor != other.name.nomen for other in candidates):
                    candidates += (
                        replace(facts, name=Name(form.text, form.language, facts.name.role, "", successor))
                        for form in names.forms(successor)
                    )
        return candidates

    def _objection(self, facts: NomenFacts) -> str | None:
        needs = self._needs
        if needs.scheme and not facts.has("scheme", needs.scheme):
            return f"is not in the scheme {needs.scheme}"
        if needs.language and facts.kinship(needs.language) is Kinship.FOREIGN:
            return f"is not in the language {needs.language}"
        if needs.script and not facts.is_in_script(needs.script):
            return f"is not in the script {needs.script}"
        periods, replaced = facts.periods, facts.successors and f"is replaced by {self._quoted(facts.successors)}"
        if periods and not any(found.overlaps(self._when) for found in periods.values()):
            return f"is valid only for {' and '.join(periods)}" + (f", and {replaced}" if replaced else "")
        # What is obsolete today was still the one to use within its own time.
        if periods and needs.date:
            return None
        return replaced or ("is obsolete" if facts.is_obsolete else None)

    def _wants_class_number(self, facts: NomenFacts) -> bool:
        """In a classification one assigns the notation, unless a need that only words can meet asks for the caption."""
        needs = self._needs
        return bool(needs.scheme) and not (needs.language or needs.script or needs.audience) and facts.is_class_number

    def _rank(self, facts: NomenFacts) -> tuple[object, ...]:
        """Lowest is best."""
        needs, role = self._needs, facts.name.role
        asked_in = self._asked.language if self._asked and self._asked.language != "zxx" else ""
        kinship = facts.kinship(needs.language or asked_in or "en")
        is_for_audience = needs.audience and facts.has("audience", needs.audience)
        is_of_the_date = bool(needs.date and facts.periods)
        is_second_best = role.broad is not Role.PREFERRED and not is_of_the_date
        # Access points are seldom tagged, and stand in every language.
        is_universal = role is Role.AUTHORIZED and kinship is Kinship.NONE
        return (
            facts.is_proposed,
            bool(needs.script) and not facts.is_exactly_in_script(needs.script or ""),
            0 if is_for_audience else 2 if facts.values("audience") else 1,
            not self._wants_class_number(facts),
            role in (Role.IDENTIFIER, Role.PART),
            # With no need for a language, a preferred name in any beats a variant in the likely one.
            kinship
            if needs.language
            else (is_second_best, Kinship.SISTER if is_universal else max(kinship, Kinship.SISTER)),
            not is_of_the_date,
            role,
            facts.is_provisional,
            facts.is_of_another_scheme,
            kinship,
            facts.name.text,
        )

    def _merits(self, facts: NomenFacts) -> Iterator[str]:
        needs = self._needs
        is_number = self._wants_class_number(facts)
        yield "it is the notation of the class; --language gives the caption" if is_number else _ROLES[facts.name.role]
        if needs.audience and facts.has("audience", needs.audience):
            yield f"its audience is {needs.audience}"
        elif needs.audience:
            yield f"no usable nomen is meant for {needs.audience} in particular"
        if needs.language and facts.kinship(needs.language) is Kinship.NONE:
            yield "it is in no particular language"
        elif needs.language:
            yield f"its language is {facts.name.language or needs.language}"
        if needs.script and facts.is_exactly_in_script(needs.script):
            yield f"its script is {needs.script}"
        elif needs.script:
            yield f"no nomen is known to be in {needs.script} itself, but this one has the same kind of letters"
        if needs.scheme:
            yield f"its scheme is {needs.scheme}"
        yield from (f"it is valid for {text}" for text, found in facts.periods.items() if found.overlaps(self._when))
        yield from (f"its status is {self._catalogue.label(value)}" for value in facts.values("status"))
