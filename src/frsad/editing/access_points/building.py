"""Fills the templates for every entity, and keeps the results apart where they must be unique."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, partial

from frsad.editing.access_points import patterns
from frsad.editing.access_points.patterns import Layout, Slot, Wording
from frsad.editing.access_points.templates import Template, Templates
from frsad.model.answers.roles import Role
from frsad.model.loaded import LoadedGraph
from frsad.model.names import Name, Names, choose
from frsad.rdf.folding import fold
from frsad.rdf.prefixes import RDA, terms
from frsad.rdf.terms import Literal, Term, is_iri, is_literal


@dataclass(frozen=True, slots=True)
class Clash:
    template: str
    text: str
    entities: tuple[Term, ...]


class AccessPoints:
    def __init__(self, graph: LoadedGraph, templates: Templates) -> None:
        self._graph, self._templates, self._names = graph, templates, Names(graph)
        self._built: dict[str, dict[Term, Wording]] = {}
        self.new: dict[str, dict[Term, Wording]] = {}  # by template, those that are not established already
        self.fitted: set[Term] = set()
        self.differences: list[tuple[Term, str, str]] = []  # an entity, its established heading, and the template's
        self._gives_heading = cache(self._find_gives_heading)
        self.clashes: list[Clash] = []
        self.choices: dict[tuple[Term, str], str] = {}  # the value taken, where an entity's element has several

    def built(self, name: str) -> Mapping[Term, Wording]:
        """The access points of one template, by entity. Those that still clash are left out.

        An established one stands in the place of what the template would give.
        """
        if name not in self._built:
            template = self._templates.by_name[name]
            found = {node: wording for node in self._entities(template) if (wording := self._base(template, node))}
            self.fitted.update(found)
            established = {node: own for node in found if (own := self._established(template, node))}
            for node, wordings in established.items():
                self._compare(template, node, found.pop(node), wordings)
            if template.is_unique:
                self._separate(template, found)
            self.new[name] = found
            self._built[name] = found | {node: wordings[0] for node, wordings in established.items()}
        return self._built[name]

    def _base(self, template: Template, entity: Term) -> Wording | None:
        return next(filter(None, (self._fill(template, pattern, entity) for pattern in template.patterns)), None)

    def headings(self, entity: Term, template: Template | None = None) -> list[Name]:
        """Its authorized access points and preferred labels. A preferred name is only an element of one."""
        implies, own = self._graph.semantics.implies, template.property if template else "frsadx:hasAuthorizedNomen"
        return [
            name
            for name in self._names.of(entity)
            if name.text
            and (name.role is Role.AUTHORIZED or implies(name.predicate, f"skos:prefLabel skosxl:prefLabel {own}"))
        ]

    def _find_gives_heading(self, predicate: Term) -> bool:
        """By the ontologies' own statements, since the data need not use the property yet."""
        above = [predicate]
        for known in above:
            above += (parent for parent in self._graph.known(known, "rdfs:subPropertyOf") if parent not in above)
        return not {*terms("frsadx:hasPreferredNomen skos:prefLabel")}.isdisjoint(above)

    def _established(self, template: Template, entity: Term) -> list[Wording]:
        """The headings that the template's result would rival, those in its language first."""
        graph, language = self._graph, template.language
        if not self._gives_heading(template.property):
            return []

        def is_rival(name: Name) -> bool:
            schemes = (name.nomen and graph.values(name.nomen, "frsad:P3004")) or graph.schemes(entity)
            return template.scheme in (None, *schemes) and (not language or name.language in ("", language))

        names = sorted(
            filter(is_rival, self.headings(entity, template)), key=lambda name: name.language[:2] not in ("", "en")
        )
        return [
            Wording(
                name.text, (name.nomen if name.nomen and is_iri(name.nomen) else Literal(name.text, name.tag).term,)
            )
            for name in names
        ]

    def _compare(self, template: Template, entity: Term, base: Wording, established: list[Wording]) -> None:
        """Notes a difference, unless the template gives an established heading with some of its qualifiers."""
        candidates, choices = [base], self.choices
        self.choices = {}
        for extra in filter(None, (self._fill(template, qualifier, entity) for qualifier in template.qualifiers[:8])):
            candidates += [candidate + extra for candidate in candidates]
        self.choices = choices  # a qualifier that is only tried is not used
        texts = {unicodedata.normalize("NFC", wording.text) for wording in established}
        if not any(unicodedata.normalize("NFC", candidate.text) in texts for candidate in candidates):
            self.differences.append((entity, established[0].text, base.text))

    def schemes(self, template: Template, entity: Term) -> list[Term]:
        return [template.scheme] if template.scheme else self._graph.schemes(entity)

    def _entities(self, template: Template) -> Iterator[Term]:
        graph = self._graph
        return (n for n in graph.described if not template.applies_to or template.applies_to in graph.classes(n))

    def _fill(self, template: Template, pattern: Layout, entity: Term) -> Wording | None:
        return patterns.fill(pattern, partial(self._values, entity, template.language or "en"))

    def _separate(self, template: Template, found: dict[Term, Wording]) -> None:
        """Each qualifier in turn goes on the entities that clash, unless it is the same for them all."""
        taken = self._taken(template, found)
        for qualifier in template.qualifiers:
            added: dict[Term, Wording] = {}
            for group in self._groups(template, taken | found):
                extras = {node: self._fill(template, qualifier, node) if node in found else None for node in group}
                if len({extra and fold(extra.text) for extra in extras.values()}) > 1:
                    added |= {node: extra for node, extra in extras.items() if extra}
            for node, extra in added.items():
                found[node] += extra
        everything = taken | found
        for group in self._groups(template, everything):
            if not found.keys().isdisjoint(group):
                self.clashes.append(Clash(template.name, everything[group[0]].text, tuple(group)))
        for node in (node for clash in self.clashes if clash.template == template.name for node in clash.entities):
            found.pop(node, None)

    def _taken(self, template: Template, found: Mapping[Term, Wording]) -> dict[Term, Wording]:
        """The headings of the other entities."""
        others = (node for node in self._graph.described if node not in found) if found else ()
        stated = ((node, value) for node in others for value in self._graph.values(node, template.property))
        taken = {node: phrase for node, value in stated for phrase in self._spellings(value).values()}
        return taken | {
            node: own[0] for node in self.fitted - found.keys() if (own := self._established(template, node))
        }

    def _groups(self, template: Template, phrases: Mapping[Term, Wording]) -> list[list[Term]]:
        """Headings are compared as a catalogue does, blind to case, accents and punctuation."""
        groups: dict[tuple[Term, str], list[Term]] = defaultdict(list)
        for node, phrase in sorted(phrases.items(), key=lambda item: item[0]):
            for scheme in self.schemes(template, node) or [""]:
                groups[scheme, fold(phrase.text)].append(node)
        return [list(group) for group in dict.fromkeys(tuple(group) for group in groups.values() if len(group) > 1)]

    def _values(self, entity: Term, language: str, slot: Slot) -> Sequence[Wording]:
        graph = self._graph
        found = (self._stated(entity, name) for name in self._templates.elements[slot.element])
        values = next(filter(None, found), [])
        if members := len(values) == 1 and not is_literal(values[0]) and graph.members(values[0]):
            phrases = [phrase for member in members for phrase in self._in_language([member], language, slot)]
        else:
            phrases = sorted(self._in_language(values, language, slot), key=lambda phrase: phrase.text)
        if slot.is_year:
            phrases = list(map(_year, phrases))
        if slot.joiner is None and len({phrase.text for phrase in phrases}) > 1:
            self.choices[entity, slot.element] = phrases[0].text
        return phrases[:1] if slot.joiner is None else phrases

    def _stated(self, entity: Term, predicate: Term) -> list[Term]:
        """RDA's object and datatype twins count too, whether or not the ontology has that element."""
        twin = re.fullmatch(rf"(<{RDA}\w/)(P\d+>)", predicate)
        spellings = [predicate, *(f"{twin[1]}{kind}/{twin[2]}" for kind in ("object", "datatype") if twin)]
        return list(dict.fromkeys(value for name in spellings for value in self._graph.values(entity, name)))

    def _in_language(self, values: Sequence[Term], language: str, slot: Slot) -> list[Wording]:
        """Strings and nomens in several languages are one value; each entity is a value of its own."""
        named = self.built(slot.template) if slot.template else {}
        phrases: list[Wording] = []
        strings: dict[str, list[Wording]] = defaultdict(list)
        for value in values:
            if value in named:
                phrases.append(named[value])
            elif spellings := self._spellings(value):
                for tag, phrase in spellings.items():
                    strings[tag].append(phrase)
            elif not is_literal(value) and (labels := self._names.labels(value)):
                tag = choose(labels, language)
                phrases.append(Wording(labels[tag], (Literal(labels[tag], tag).term,)))
        return phrases + (strings[choose(dict.fromkeys(strings, ""), language)] if strings else [])

    def _spellings(self, value: Term) -> dict[str, Wording]:
        """A string or a nomen by its language; nothing for any other value."""
        forms = [Literal.of(value)] if is_literal(value) else self._names.forms(value)
        # A blank node could not be referred to from another file.
        return {
            form.language: Wording(" ".join(form.text.split()), (value if is_iri(value) else form.term,))
            for form in forms
            if form.text.strip()
        }


def _year(date: Wording) -> Wording:
    """The year of an ISO date; any other wording, such as "approximately 1500", stays as it is."""
    match = re.fullmatch(r"(-?)0*(\d+)-\d\d(-\d\d(T.*)?)?(Z|[+-]\d\d:\d\d)?", date.text)
    return Wording(match[1] + match[2], date.parts) if match else date
