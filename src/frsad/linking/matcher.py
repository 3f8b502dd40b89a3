"""Decides what a heading stands for, or that it cannot be decided."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

from frsad.formats.marc import keys, schemes
from frsad.formats.marc.links import HeadingUse
from frsad.formats.marc.naco import DELIMITER
from frsad.linking import comparing
from frsad.linking.entries import Authorized, Spelling, spellings_of, themas_of
from frsad.model.reading import Reading
from frsad.rdf.terms import split_iri

OutcomeName: TypeAlias = Literal["linked", "updated", "partial", "ambiguous", "unmatched"]
_MOST_CANDIDATES = 10
_KEPT_BY_NACO = frozenset(("lcsh", "lcshac", "lcgft", "lcmpt", "lcdgt", "fast"))


@dataclass(slots=True)
class Sought:
    text: str
    accepts: Callable[[Spelling], bool] = lambda _: True  # as to thesaurus and kind
    language: str = ""
    coded: str = ""  # its subfields, each after a delimiter and its code
    cited: Sequence[str] = ()  # the identifiers that it has already
    name: str = ""  # of a name and title, the name alone


@dataclass(frozen=True, slots=True)
class Decision:
    outcome: OutcomeName
    heading: Spelling | None = None  # the authorized form
    candidates: Sequence[Authorized] = ()
    note: str = ""
    stale: Sequence[str] = ()  # those of its identifiers that the new one replaces
    is_cited: bool = False  # it has its identifier already

    @property
    def acts(self) -> bool:
        return self.outcome in ("linked", "updated")

    def declined(self, note: str) -> "Decision":
        return Decision("ambiguous", None, [self.heading.thema] if self.heading else self.candidates, note)


class Matcher:
    def __init__(self, reading: Reading, thesauri: Mapping[str, str]) -> None:
        themas = themas_of(reading, thesauri)
        self._by_key: dict[str, list[Spelling]] = {}
        for spelling in spellings_of(reading, themas):
            self._by_key.setdefault(comparing.key_of(spelling.text), []).append(spelling)
        self._by_key.pop("", None)
        self.themas = {thema.iri: thema for thema in themas.values()}
        self.thesauri = {thema.thesaurus for thema in themas.values()}
        self._numbers = {thema.number.replace(" ", ""): thema for thema in themas.values() if thema.number}
        self._neighbourhood = comparing.Neighbourhood(self._by_key)

    def __bool__(self) -> bool:
        return bool(self._by_key)

    def decide(self, sought: Sought) -> Decision:
        key = comparing.key_of(sought.text)
        if decision := self._whole(sought, key):
            return decision
        return self._start(sought, key) or self._unmatched(sought, key)

    def identified(self, identifier: str) -> Authorized | None:
        """By an IRI or a control number."""
        text = schemes.identifier(identifier)
        return self.themas.get(text[1:-1]) or self._numbers.get(identifier.replace(" ", ""))

    def _whole(self, sought: Sought, key: str) -> Decision | None:
        if not (found := [one for one in self._by_key.get(key, ()) if sought.accepts(one) and _fits(sought, one)]):
            return None
        cited = {text: self.identified(text) for text in sought.cited}
        best = _best(sought, [one for one in found if one.thema in cited.values()] or found)
        heirs = [_heirs(one.thema) for one in best]
        # A variant that was once a heading leads where that heading does.
        retired = [one.thema for one in found if one.use is HeadingUse.RETIRED and best[0].use is HeadingUse.VARIANT]
        heirs += (_heirs(thema) for thema in retired if thema.successors)
        themas = list(dict.fromkeys(heir for some in heirs for heir in some))
        candidates = _listed([*filter(None, themas)] or [one.thema for one in best])
        if doubt := next((t.doubt for t in (*(one.thema for one in best), *retired, *candidates) if t.doubt), ""):
            return Decision("ambiguous", None, candidates, doubt)
        if len(themas) > 1:
            is_split = best[0].use is HeadingUse.RETIRED
            return Decision(
                "ambiguous", None, candidates, "it has been split" if is_split else "several have this name"
            )
        if (thema := themas[0]) is None:
            return Decision("unmatched", None, candidates, "it is deprecated, and no successor is known")
        if (heading := best[0] if best[0].use is HeadingUse.ESTABLISHED else _heading(thema, best[0])) is None:
            return Decision("ambiguous", None, candidates, "it has no single authorized form in this language")
        stale = [text for text, other in cited.items() if other and other is not thema and _heirs(other) == [thema]]
        for text, other in cited.items():
            namespace = split_iri(schemes.identifier(text)[1:-1])[0]
            is_ours = _are_of_one_thesaurus(other, thema) if other else namespace == split_iri(thema.iri)[0]
            if is_ours and other is not thema and text not in stale:
                return Decision("ambiguous", None, _listed([thema, other]), f"it is linked to {text} already")
        outcome: OutcomeName = "linked" if heading is best[0] else "updated"
        return Decision(outcome, heading, stale=stale, is_cited=thema in cited.values())

    def _start(self, sought: Sought, key: str) -> Decision | None:
        """The longest start of a subdivided heading that is known."""
        parts, pieces = comparing.parts_of(sought.text), key.split("|")
        starts = [("--".join(parts[:end]), "|".join(pieces[:end]), parts[end:]) for end in range(len(parts) - 1, 0, -1)]
        for text, start, rest in [*starts, *[(sought.name, comparing.key_of(sought.name), [])] * bool(sought.name)]:
            if start not in self._by_key or not (main := self._whole(replace(sought, text=text, cited=()), start)):
                continue
            if not main.heading:
                return main
            if main.outcome == "updated" and rest:
                again = replace(sought, text="--".join([main.heading.text, *rest]), coded="")
                if (whole := self._whole(again, comparing.key_of(again.text))) and whole.acts:
                    return replace(whole, outcome="updated")
            note = "its main heading is not the authorized form" * (main.outcome == "updated")
            return Decision("partial", main.heading, note=note)
        return None

    def _unmatched(self, sought: Sought, key: str) -> Decision:
        cited = list(filter(None, map(self.identified, sought.cited)))
        same = self._by_key.get(key, [])
        near = [found for own in {key, key.partition("|")[0]} for found in self._neighbourhood.near(own)]
        base = comparing.unqualified(sought.text) if near else ""
        close = [
            one
            for other, is_slip in sorted(near)
            for one in self._by_key[other]
            if sought.accepts(one) and (is_slip or comparing.unqualified(one.text) == base)
        ]
        note = "its identifier is that of another heading" if cited else ""
        if same and not any(map(sought.accepts, same)):
            note = "it is a heading of another kind or thesaurus"
        return Decision("unmatched", None, _listed([*cited, *(one.thema for one in (*same, *close))]), note)


def _fits(sought: Sought, spelling: Spelling) -> bool:
    tag, language = spelling.language, sought.language
    if language and tag not in ("", "und") and tag.partition("-")[0] != language.partition("-")[0]:
        return False
    if comparing.is_alike(sought.text, spelling.text):
        return True
    if spelling.use is not HeadingUse.ESTABLISHED and spelling.text.isupper() and spelling.text.isalpha():
        return False  # an acronym, such as SEE, is not the word that it spells
    first = sought.coded.partition(DELIMITER + "a")[2].partition(DELIMITER)[0]
    theirs = keys.field_of(spelling.marc_key).get("a") or ""
    by_naco = not _KEPT_BY_NACO.isdisjoint(spelling.thema.thesaurus.codes)
    return comparing.is_same(sought.text, first, spelling.text, theirs, by_naco)


def _best(sought: Sought, found: list[Spelling]) -> list[Spelling]:
    """A heading outranks a variant in its own vocabulary and language, and the very spelling outranks another."""
    if len(found) == 1:
        return found
    alike = [one for one in found if comparing.is_alike(sought.text, one.text)]

    def is_outranked(one: Spelling) -> bool:
        return any(
            other.use < one.use and (other in alike or one not in alike or other.thema is one.thema)
            for other in found
            if other.thema is one.thema or _is_rival(one, other)
        )

    best = [one for one in found if not is_outranked(one)]
    if all(one.use == best[0].use and _is_rival(one, best[0]) for one in best):
        best = [one for one in best if one in alike] or best
        best = [one for one in best if _codes(one) == sought.coded.rstrip(" .")] or best
    return sorted(best, key=lambda one: one.use)


def _is_rival(one: Spelling, other: Spelling) -> bool:
    return len({one.language, other.language} - {"", "und"}) < 2 and _are_of_one_thesaurus(one.thema, other.thema)


def _are_of_one_thesaurus(one: Authorized, other: Authorized) -> bool:
    ours, theirs = one.thesaurus, other.thesaurus
    return ours == theirs or (ours.is_public and theirs.is_public and not ours.codes.isdisjoint(theirs.codes))


def _codes(spelling: Spelling) -> str | None:
    subfields = keys.field_of(spelling.marc_key).subfields
    return "".join(DELIMITER + code + value for code, value in subfields).rstrip(" .") or None


def _heirs(thema: Authorized) -> list[Authorized | None]:
    """Itself, or those in use that have taken its place. None stands for a line that ends nowhere."""
    reached: list[Authorized | None] = [thema]
    for one in reached:
        if one and one.is_retired:
            is_split = one.doubt and len(one.successors) == 1
            reached += (
                s for s in (*one.successors, *[None] * bool(is_split or not one.successors)) if s not in reached
            )
    return [one for one in reached if not (one and one.is_retired)] or [None]


def _heading(thema: Authorized, variant: Spelling) -> Spelling | None:
    """In the variant's language, or in the only one that there is."""
    for tag in (variant.language, variant.language.partition("-")[0], None):
        if texts := {one.text: one for one in reversed(thema.headings) if tag in (None, one.language)}:
            return next(iter(texts.values())) if len(texts) == 1 else None
    return None


def _listed(themas: Iterable[Authorized | None]) -> list[Authorized]:
    return list(dict.fromkeys(filter(None, themas)))[:_MOST_CANDIDATES]
