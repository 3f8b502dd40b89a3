"""Makes MARC 21 authority records of a vocabulary's terms. docs/marc.md lists the fields."""

import re
import textwrap
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache

from frsad.formats.marc import fields, schemes, writing
from frsad.formats.marc.records import Field, Record
from frsad.model.answers.links import ASSOCIATION, CHILD, MAPPING, PARENT
from frsad.model.answers.naming import IS_HEADING, NAMING
from frsad.model.answers.notes import NOTE
from frsad.model.answers.resources import THEMAS, own
from frsad.model.answers.roles import Role
from frsad.model.catalogue import Catalogue
from frsad.model.entries.from_statements import EntryReader
from frsad.model.headings import BODY, MEETING, NAME_KINDS, PERSON, PLACE, TITLE, TOPIC, UNCODED_START, Heading
from frsad.model.names import Name, choose, local_name
from frsad.rdf.prefixes import term
from frsad.rdf.terms import Term, bare, is_iri, is_literal, text_and_tag
from frsad.runtime.job import MarcOptions

_AT_ONCE = 2_000  # terms
_LONGEST_NOTE = 2_400  # characters, so that a field stays under 9,999 bytes
# The field and subfield for each kind of note. The first that fits counts.
_NOTES = (
    ("frsadx:nonpublicNote", "667", "a"),
    ("skos:editorialNote", "667", "a"),
    ("skos:definition", "677", "a"),
    ("skos:example", "681", "i"),
    ("skos:historyNote", "688", "a"),
    ("skos:changeNote", "688", "a"),
)
_MAPPINGS = ("skos:exactMatch", "skos:closeMatch", "skos:broadMatch", "skos:narrowMatch", "skos:relatedMatch")
_THESAURUS_CODES = {code: letter for letter, code in schemes.BY_FIXED_FIELD.items()}
_LIFE = re.compile(r"(.+,) (\d{3,4}\??-(?:\d{3,4}\??)?|-\d{3,4}\??)")


class RecordBuilder:
    def __init__(self, catalogue: Catalogue, options: MarcOptions) -> None:
        self._catalogue = catalogue
        self._graph = catalogue.graph
        self._reader = EntryReader(catalogue)
        self._agency = options.agency
        self.language = (options.language or self._commonest_language()).lower()
        self._shared_names = self._local_names_of_several()
        self.uncoded = 0  # the headings whose subdivisions had to stay in one subfield

    def _commonest_language(self) -> str:
        """Return the language that most terms have a heading in. Of several, English comes first."""
        reading = self._graph.reading
        counts = reading.store.rows(f"""
            SELECT lower(coalesce(nullif(regexp_extract(text, '"@([^"]+)$', 1), ''), language)) AS tag,
                   count(DISTINCT s)
            FROM {reading[NAMING]} SEMI JOIN {own(reading, *THEMAS)} USING (s) JOIN term ON id = o
            WHERE {IS_HEADING} GROUP BY tag ORDER BY 2 DESC, tag <> 'en', tag LIMIT 1
        """)
        return str(counts[0][0]) if counts else ""

    def _local_names_of_several(self) -> set[str]:
        reading = self._graph.reading
        iris = reading.store.column(f"SELECT text FROM {own(reading, *THEMAS)} JOIN term ON id = s")
        return {name for name, count in Counter(map(local_name, iris)).items() if count > 1}

    def records(self, nodes: Sequence[Term]) -> Iterator[Record]:
        """Yield a record for each term that has a name."""
        for first in range(0, len(nodes), _AT_ONCE):
            batch = nodes[first : first + _AT_ONCE]
            self._graph.expect(batch)
            linked = [other for node in batch for other in self._linked_from(node)]
            nomens = [name.nomen for node in batch for name in self._catalogue.names.of(node) if name.nomen]
            self._graph.expect([*batch, *linked, *nomens])
            for node in batch:
                if main := self._main_name(node):
                    yield self._record(node, main)

    def _linked_from(self, node: Term) -> list[Term]:
        relations = (PARENT, CHILD, ASSOCIATION, MAPPING)
        return [*self._graph.successors(node), *(end for one in relations for end in self._graph.ends(one, node))]

    def _main_name(self, node: Term) -> Name | None:
        """Return the name for the 1XX: the best one in the language of the records, or else in another."""
        names = [name for name in self._catalogue.names.of(node) if fields.clean(name.text)]
        best = [name for name in names if name.role is names[0].role and name.role <= Role.OTHER]
        if best:
            tag = choose({name.language.lower(): name.text for name in best}, self.language)
            return next(name for name in best if name.language.lower() == tag)
        labels = self._catalogue.names.labels(node)
        tag = choose(labels, self.language) if labels else ""
        return Name(labels[tag], tag, Role.TITLE, "") if labels and fields.clean(labels[tag]) else None

    def _record(self, node: Term, main: Name) -> Record:
        heading = self._heading(node, main)
        if "--" in heading.elements[0][1]:
            self.uncoded += 1
        thesaurus = self._reader.thesaurus_of(node).codes[:1]
        code = thesaurus[0] if thesaurus else ""
        references = [*self._references(node, main), *self._see_also(node)]
        data_fields = [
            *self._numbers(node, code),
            self._field("1", heading, main.language),
            *references,
            *self._notes(node),
            *self._translations(node, main, code),
            *self._mappings(node),
        ]
        control_fields = self._control_fields(node, heading, code, has_references=bool(references))
        leader = f"00000{self._status(node)}z  a2200000n  4500"
        record = Record(leader, [*control_fields, *sorted(data_fields, key=lambda field: field.tag)])
        if len(references) > 200 and not _fits_iso2709(record):  # each narrower term's record has the link too
            return Record(leader, [field for field in record.fields if field.get("w") != "h"])
        return record

    def _status(self, node: Term) -> str:
        if not self._graph.is_deprecated(node):
            return "n"
        return {0: "d", 1: "x"}.get(len(self._graph.successors(node)), "s")

    def _control_fields(self, node: Term, heading: Heading, code: str, *, has_references: bool) -> Iterator[Field]:
        agency, _, number = schemes.control_number(bare(node)).removeprefix("(").rpartition(")")
        if not number:
            agency = self._agency or ""
            number = bare(node) if local_name(node) in self._shared_names else local_name(node)
        yield Field("001", number)
        if agency:
            yield Field("003", agency)
        modified = self._date(node, "dcterms:modified")
        if modified:
            yield Field("005", f"{modified}000000.0")
        is_name = heading.kind in (*NAME_KINDS, TITLE, PLACE)
        is_person = heading.kind == PERSON and heading.indicator != "3"
        positions = (
            (self._date(node, "dcterms:created") or modified or "00000000")[2:],  # 00-05: date entered
            "|| a",  # 06-09: no attempt to code subdivision or romanization; an established heading
            "|" if is_name else "n",  # 10: descriptive cataloguing rules
            _THESAURUS_CODES.get(code, "z" if code else "|"),  # 11
            "nn",  # 12-13: not a series
            "aab" if is_name else "bab",  # 14-16: use as a main or added entry, a subject, a series
            "n" + " " * 10 + "|",  # 17-28: not a subdivision; type of government agency
            "a" if has_references else "n",  # 29: reference evaluation
            " a",  # 30-31: the record can be used
            "a" if is_person else "n",  # 32: a differentiated name
            "a     d",  # 33-39: fully established, not modified, from another source than a national agency
        )
        yield Field("008", "".join(positions))

    def _date(self, node: Term, curie: str) -> str:
        """Return the latest such date as YYYYMMDD, or "" if there is none."""
        texts = [text_and_tag(value)[0] for value in self._graph.values(node, curie) if is_literal(value)]
        return max((text[:10].replace("-", "") for text in texts if re.match(r"\d{4}-\d\d-\d\d", text)), default="")

    def _numbers(self, node: Term, code: str) -> Iterator[Field]:
        number = schemes.control_number(bare(node))
        if number.startswith("(DLC)"):
            yield _data_field("010", "  ", ("a", number.removeprefix("(DLC)")))
        yield _data_field("024", "7 ", ("a", bare(node)), ("2", "uri"))
        own_code = "" if code in _THESAURUS_CODES else code
        language = _marc_language(self.language.partition("-")[0])
        source = _data_field("040", "  ", ("a", self._agency), ("b", language), ("c", self._agency), ("f", own_code))
        if source.subfields:
            yield source
        for name in self._catalogue.names.of(node):
            if name.role is Role.IDENTIFIER and self._graph.implies(name.predicate, "skos:notation"):
                yield _data_field("065", "  ", ("a", name.text), ("2", code or "local"))

    def _heading(self, node: Term, name: Name) -> Heading:
        """Return a name with its subfields. Without codes from the data, all but a life's dates go into $a."""
        heading = self._reader.heading_of(node, name)
        if heading.elements[0][0] != UNCODED_START:
            return heading
        kinds = self._reader.kinds_of(node)
        kind = kinds[0] if kinds else TOPIC
        text = fields.clean(name.text)
        if kind == "80":
            return Heading((("x", text),), kind)
        life = _LIFE.fullmatch(text) if kind == PERSON else None
        elements = (("a", life[1]), ("d", life[2])) if life else (("a", text),)
        inverted = "1" if "," in elements[0][1].rstrip(",") else "0"
        return Heading(elements, kind, {PERSON: inverted, BODY: "2", MEETING: "2", TITLE: "0"}.get(kind, " "))

    def _field(self, group: str, heading: Heading, language: str, control: str = "", is_needed: bool = False) -> Field:
        """Make a field of a heading. $7 gives its language, unless that is the record's and it is not needed."""
        indicators = f" {heading.indicator}" if heading.kind == TITLE else f"{heading.indicator} "
        subfields = [("w", control), *heading.elements, self._language_subfield(language, is_needed)]
        return _data_field(group + heading.kind, indicators, *subfields)

    def _language_subfield(self, language: str, is_needed: bool = False) -> tuple[str, str]:
        if not language or (language.lower() == self.language and "-" not in language and not is_needed):
            return "7", ""
        return "7", f"(dpeloe){_marc_language(language) or language}"

    def _other_names(self, node: Term, main: Name) -> Iterator[tuple[Name, bool]]:
        """Yield each name but the main one, and whether it is the heading in another language."""
        languages = {main.language.lower()}
        seen = {(main.text, main.language.lower())}
        names = self._catalogue.names.of(node)
        if main.role is Role.TITLE:  # then its titles in other languages are headings too, but its variants are not
            known = {(name.text, name.language) for name in names}
            labels = self._catalogue.names.labels(node).items()
            names = [*(Name(text, tag, Role.PREFERRED, "") for tag, text in labels if (text, tag) not in known), *names]
        for name in names:
            language = name.language.lower()
            if (
                name.role in (Role.IDENTIFIER, Role.PART)
                or not fields.clean(name.text)
                or (name.text, language) in seen
            ):
                continue
            seen.add((name.text, language))
            is_translation = name.role.broad is Role.PREFERRED and language not in languages and bool(language)
            if is_translation:
                languages.add(language)
            yield name, is_translation

    def _references(self, node: Term, main: Name) -> Iterator[Field]:
        for name, is_translation in self._other_names(node, main):
            if is_translation:
                continue
            statuses = self._graph.values(name.nomen, "frsad:P3013") if name.nomen else []
            was_heading = any(status.endswith("Obsolete>") for status in statuses)
            is_acronym = self._graph.implies(name.predicate, "madsrdf:hasAcronymVariant")
            control = "".join(
                ("d" if is_acronym else "n", "n", "e" if was_heading else "n", "a" if name.role is Role.HIDDEN else "n")
            )
            # A reference in another script would be taken to be in another language.
            is_other_script = fields.is_latin(name.text) != fields.is_latin(main.text)
            yield self._field("4", self._heading(node, name), name.language, control.rstrip("n"), is_other_script)

    def _translations(self, node: Term, main: Name, code: str) -> Iterator[Field]:
        for name, is_translation in self._other_names(node, main):
            if is_translation:
                field = self._field("7", self._heading(node, name), name.language)
                subfields = [*field.subfields, ("0", bare(node)), *([("2", code)] if code else [])]
                yield replace(field, indicator2="7" if code else "4", subfields=subfields)

    def _link(self, group: str, target: Term, control: str = "") -> Field:
        """Make a field that leads to another term: by its heading, if it has one, and by its IRI."""
        name = self._main_name(target)
        heading = self._heading(target, name) if name else Heading((), TOPIC)
        field = self._field(group, heading, "", control)
        return replace(field, subfields=[*field.subfields, *([("0", bare(target))] if is_iri(target) else [])])

    def _see_also(self, node: Term) -> Iterator[Field]:
        for relation, control in ((PARENT, "g"), (CHILD, "h"), (ASSOCIATION, "")):
            for target in self._graph.ends(relation, node):
                if is_iri(target) or self._main_name(target):
                    yield self._link("5", target, control)

    def _mappings(self, node: Term) -> Iterator[Field]:
        for target, predicate in self._graph.rows(MAPPING, node):
            curie = next((curie for curie in _MAPPINGS if self._graph.implies(predicate, curie)), "skos:relatedMatch")
            if is_iri(target):
                field = self._link("7", target)
                known = schemes.known(bare(target))
                source = [("2", known[0].thesaurus)] if known else []
                subfields = [("4", bare(term(curie))), *field.subfields, *source]
                yield replace(field, indicator2="7" if known else "4", subfields=subfields)

    def _notes(self, node: Term) -> Iterator[Field]:
        graph = self._graph
        notes = [("670", "a", source) for source in graph.values(node, "dcterms:source")]
        for predicate, value in graph.rows(NOTE, node):
            tag, code = next(
                ((tag, code) for curie, tag, code in _NOTES if graph.implies(predicate, curie)), ("680", "i")
            )
            notes.append((tag, code, value))
        for tag, code, value in dict.fromkeys(notes):
            text, language = text_and_tag(value) if is_literal(value) else (self._resource_in_words(value), "")
            for piece in textwrap.wrap(fields.clean(text), _LONGEST_NOTE, break_on_hyphens=False):
                yield _data_field(tag, "  ", (code, piece), self._language_subfield(language))
        if graph.is_deprecated(node) and (successors := graph.successors(node)):
            subfields = [("i", "Replaced by")]
            for successor in successors:
                name = self._main_name(successor)
                subfields += [("a", name.text if name else ""), ("0", bare(successor) if is_iri(successor) else "")]
            yield _data_field("682", "  ", *subfields)

    def _resource_in_words(self, node: Term) -> str:
        return bare(node) if is_iri(node) else next(iter(self._catalogue.names.labels(node).values()), "")


def _data_field(tag: str, indicators: str, *subfields: tuple[str, str | None]) -> Field:
    """Make a field of the subfields that have a value. MARC has no room for control characters."""
    cleaned = [(code, fields.clean(re.sub(r"[\0-\x1f]", " ", value or ""))) for code, value in subfields]
    return Field(tag, "", indicators[0], indicators[1], [subfield for subfield in cleaned if subfield[1]])


def _fits_iso2709(record: Record) -> bool:
    try:
        writing.as_iso2709(record)
    except OverflowError:
        return False
    return True


@cache
def _marc_language(tag: str) -> str:
    """Return the MARC code for a language, or "" if the tag says more than a code can."""
    import langcodes

    try:
        return langcodes.Language.get(tag).to_alpha3(variant="B") if tag.isalpha() else ""
    except (LookupError, ValueError):
        return ""
