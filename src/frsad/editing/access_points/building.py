"""Fills the templates for every entity, and keeps the results apart where they must be unique."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, partial
from typing import NamedTuple

from frsad.editing.access_points import patterns
from frsad.editing.access_points.patterns import Layout, Slot, Wording
from frsad.editing.access_points.templates import Template, Templates
from frsad.model.answers.roles import Role
from frsad.model.loaded import LoadedGraph
from frsad.model.names import Name, Names, choose
from frsad.rdf.folding import fold
from frsad.rdf.prefixes import RDA, terms
from frsad.rdf.terms import Literal, Term, is_iri, is_literal

_HEADING_PROPERTIES = terms("frsadx:hasPreferredNomen skos:prefLabel")
_MAX_QUALIFIERS_COMPARED = 8  # every combination of them is tried
_RDA_ELEMENT = re.compile(rf"(?P<namespace><{RDA}\w/)(?P<number>P\d+>)")
_ISO_DATE = re.compile(r"(?P<sign>-?)0*(?P<year>\d+)-\d\d(-\d\d(T.*)?)?(Z|[+-]\d\d:\d\d)?")


@dataclass(frozen=True, slots=True)
class Clash:
    """Entities that a template would give the same access point, even with all its qualifiers."""

    template: str
    text: str
    entities: tuple[Term, ...]


class HeadingMismatch(NamedTuple):
    """An entity whose established heading is not what the template gives."""

    entity: Term
    established: str
    from_template: str


class AccessPointBuilder:
    """Builds the access points of each template once, and notes what the user should be warned of."""

    def __init__(self, graph: LoadedGraph, templates: Templates) -> None:
        self._graph = graph
        self._templates = templates
        self._names = Names(graph)
        self._built: dict[str, dict[Term, Wording]] = {}
        self._is_heading_property = cache(self._lies_under_heading_property)
        self.new: dict[str, dict[Term, Wording]] = {}  # by template, the access points that are not established yet
        self.fitted: set[Term] = set()  # the entities that some template fits
        self.mismatches: list[HeadingMismatch] = []
        self.clashes: list[Clash] = []
        self.chosen_values: dict[tuple[Term, str], str] = {}  # by entity and element, where that has several values

    def build(self, template_name: str) -> Mapping[Term, Wording]:
        """Return the access points of one template, by entity. Those that still clash are left out.

        An established one stands in the place of what the template would give.
        """
        if template_name in self._built:
            return self._built[template_name]
        template = self._templates.by_name[template_name]
        new: dict[Term, Wording] = {}
        for entity in self._entities(template):
            if wording := self._fill_first_pattern(template, entity):
                new[entity] = wording
        self.fitted.update(new)

        established: dict[Term, Wording] = {}
        for entity in list(new):
            if headings := self._established_headings(template, entity):
                self._note_mismatch(template, entity, new.pop(entity), headings)
                established[entity] = headings[0]

        if template.is_unique:
            taken = self._headings_of_others(template, new)
            self._add_qualifiers(template, new, taken)
            self._remove_clashes(template, new, taken)
        self.new[template_name] = new
        self._built[template_name] = new | established
        return self._built[template_name]

    def headings(self, entity: Term, template: Template | None = None) -> list[Name]:
        """Return the entity's authorized access points and preferred labels.

        A preferred name is no heading, but only an element of one.
        """
        implies = self._graph.semantics.implies
        template_property = template.property if template else "frsadx:hasAuthorizedNomen"
        properties = f"skos:prefLabel skosxl:prefLabel {template_property}"
        return [
            name
            for name in self._names.of(entity)
            if name.text and (name.role is Role.AUTHORIZED or implies(name.predicate, properties))
        ]

    def schemes(self, template: Template, entity: Term) -> list[Term]:
        """Return the schemes that the template's access point for this entity is in."""
        return [template.scheme] if template.scheme else self._graph.schemes(entity)

    def _entities(self, template: Template) -> Iterator[Term]:
        for node in self._graph.described:
            if not template.applies_to or template.applies_to in self._graph.classes(node):
                yield node

    # ---- Established headings

    def _lies_under_heading_property(self, predicate: Term) -> bool:
        """Follow the ontologies' own statements upward, since the data need not use the property yet."""
        superproperties = [predicate]
        for current in superproperties:  # the list grows
            for parent in self._graph.known(current, "rdfs:subPropertyOf"):
                if parent not in superproperties:
                    superproperties.append(parent)
        return any(heading_property in superproperties for heading_property in _HEADING_PROPERTIES)

    def _established_headings(self, template: Template, entity: Term) -> list[Wording]:
        """Return the headings that the template's result would rival, the English and untagged ones first."""
        if not self._is_heading_property(template.property):
            return []
        rivals = [name for name in self.headings(entity, template) if self._is_rival(template, entity, name)]
        rivals.sort(key=lambda name: name.language[:2] not in ("", "en"))
        wordings = []
        for name in rivals:
            part = name.nomen if name.nomen and is_iri(name.nomen) else Literal(name.text, name.tag).term
            wordings.append(Wording(name.text, (part,)))
        return wordings

    def _is_rival(self, template: Template, entity: Term, heading: Name) -> bool:
        """Tell whether a heading is in the template's language and scheme, as far as the template names them."""
        if template.language and heading.language not in ("", template.language):
            return False
        if template.scheme is None:
            return True
        nomen_schemes = self._graph.values(heading.nomen, "frsad:P3004") if heading.nomen else []
        return template.scheme in (nomen_schemes or self._graph.schemes(entity))

    def _note_mismatch(self, template: Template, entity: Term, base: Wording, established: list[Wording]) -> None:
        """Note a mismatch, unless the template gives an established heading with some of its qualifiers."""
        # A qualifier is only tried here and not used, so the values chosen for it are not worth a warning.
        chosen_values = self.chosen_values
        self.chosen_values = {}
        candidates = [base]
        for qualifier in template.qualifiers[:_MAX_QUALIFIERS_COMPARED]:
            if addition := self._fill(template, qualifier, entity):
                candidates += [candidate + addition for candidate in candidates]
        self.chosen_values = chosen_values

        texts = {unicodedata.normalize("NFC", wording.text) for wording in established}
        if not any(unicodedata.normalize("NFC", candidate.text) in texts for candidate in candidates):
            self.mismatches.append(HeadingMismatch(entity, established[0].text, base.text))

    # ---- Keeping access points unique

    def _headings_of_others(self, template: Template, new: Mapping[Term, Wording]) -> dict[Term, Wording]:
        """Return the headings that are taken by the entities which get no new access point."""
        taken: dict[Term, Wording] = {}
        if not new:
            return taken
        for entity in self._graph.described:
            if entity in new:
                continue
            for value in self._graph.values(entity, template.property):
                for wording in self._wordings_by_language(value).values():
                    taken[entity] = wording
        for entity in self.fitted - new.keys():
            if headings := self._established_headings(template, entity):
                taken[entity] = headings[0]
        return taken

    def _add_qualifiers(self, template: Template, new: dict[Term, Wording], taken: dict[Term, Wording]) -> None:
        """Add each qualifier in turn to the new access points that clash, unless it is the same for them all."""
        for qualifier in template.qualifiers:
            additions: dict[Term, Wording] = {}
            for group in self._clashing_groups(template, taken | new):
                qualified = {}
                for entity in group:
                    addition = self._fill(template, qualifier, entity) if entity in new else None
                    if addition:
                        qualified[entity] = addition
                texts = {fold(addition.text) for addition in qualified.values()}
                is_same_for_all = len(qualified) == len(group) and len(texts) == 1
                if not is_same_for_all:
                    additions |= qualified
            for entity, addition in additions.items():
                new[entity] += addition

    def _remove_clashes(self, template: Template, new: dict[Term, Wording], taken: dict[Term, Wording]) -> None:
        """Take the access points that still clash out of ``new``, and note the clashes."""
        headings = taken | new
        groups = [group for group in self._clashing_groups(template, headings) if not new.keys().isdisjoint(group)]
        for group in groups:
            self.clashes.append(Clash(template.name, headings[group[0]].text, group))
            for entity in group:
                new.pop(entity, None)

    def _clashing_groups(self, template: Template, headings: Mapping[Term, Wording]) -> list[tuple[Term, ...]]:
        """Group the entities that have the same heading in a scheme.

        Headings are compared as a catalogue does, blind to case, accents and punctuation.
        """
        groups: dict[tuple[Term, str], list[Term]] = defaultdict(list)
        for entity in sorted(headings):
            for scheme in self.schemes(template, entity) or [""]:
                groups[scheme, fold(headings[entity].text)].append(entity)
        return list(dict.fromkeys(tuple(group) for group in groups.values() if len(group) > 1))

    # ---- Filling patterns

    def _fill_first_pattern(self, template: Template, entity: Term) -> Wording | None:
        """Fill the first of the template's patterns that fits the entity."""
        for pattern in template.patterns:
            if wording := self._fill(template, pattern, entity):
                return wording
        return None

    def _fill(self, template: Template, pattern: Layout, entity: Term) -> Wording | None:
        return patterns.fill(pattern, partial(self._slot_values, entity, template.language or "en"))

    def _slot_values(self, entity: Term, language: str, slot: Slot) -> Sequence[Wording]:
        """Return what goes into a slot. The members of a list keep their order, and other values are sorted."""
        values: list[Term] = []
        for predicate in self._templates.elements[slot.element]:
            values = self._property_values(entity, predicate)
            if values:
                break
        may_be_list = len(values) == 1 and not is_literal(values[0])
        members = self._graph.members(values[0]) if may_be_list else None
        if members:
            wordings = [wording for member in members for wording in self._in_language([member], language, slot)]
        else:
            wordings = sorted(self._in_language(values, language, slot), key=lambda wording: wording.text)
        if slot.is_year:
            wordings = [_year(wording) for wording in wordings]
        if slot.joiner is not None:
            return wordings
        if len({wording.text for wording in wordings}) > 1:
            self.chosen_values[entity, slot.element] = wordings[0].text
        return wordings[:1]

    def _property_values(self, entity: Term, predicate: Term) -> list[Term]:
        """Return the entity's values. RDA's object and datatype twins count too, even if the ontology lacks them."""
        predicates = [predicate]
        if element := _RDA_ELEMENT.fullmatch(predicate):
            predicates += [f"{element['namespace']}{twin}/{element['number']}" for twin in ("object", "datatype")]
        return list(dict.fromkeys(value for name in predicates for value in self._graph.values(entity, name)))

    def _in_language(self, values: Sequence[Term], language: str, slot: Slot) -> list[Wording]:
        """Put values into words, in the language that is nearest to the wanted one.

        Strings and nomens in several languages are one value; each entity is a value of its own.
        """
        access_points = self.build(slot.template) if slot.template else {}
        wordings: list[Wording] = []
        strings_by_language: dict[str, list[Wording]] = defaultdict(list)
        for value in values:
            if value in access_points:
                wordings.append(access_points[value])
            elif by_language := self._wordings_by_language(value):
                for tag, wording in by_language.items():
                    strings_by_language[tag].append(wording)
            elif not is_literal(value):
                labels = self._names.labels(value)
                if labels:
                    tag = choose(labels, language)
                    wordings.append(Wording(labels[tag], (Literal(labels[tag], tag).term,)))
        if strings_by_language:
            tag = choose(dict.fromkeys(strings_by_language, ""), language)
            wordings += strings_by_language[tag]
        return wordings

    def _wordings_by_language(self, value: Term) -> dict[str, Wording]:
        """Return the text of a string or a nomen, by its language. Any other value has none."""
        forms = [Literal.of(value)] if is_literal(value) else self._names.forms(value)
        wordings = {}
        for form in forms:
            if form.text.strip():
                part = value if is_iri(value) else form.term  # another file could not refer to a blank node
                wordings[form.language] = Wording(" ".join(form.text.split()), (part,))
        return wordings


def _year(date: Wording) -> Wording:
    """Return the year of an ISO date. Any other wording, such as "approximately 1500", stays as it is."""
    match = _ISO_DATE.fullmatch(date.text)
    return Wording(match["sign"] + match["year"], date.parts) if match else date
