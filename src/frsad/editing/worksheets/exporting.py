"""Writes a vocabulary as a sheet for a person: one row to a term, with labels in the place of IRIs."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from frsad.editing.worksheets import cell_text, fields, stamps
from frsad.editing.worksheets.contents import SheetContents
from frsad.editing.worksheets.fields import SheetField
from frsad.editing.worksheets.term_names import TermNames, iri_text
from frsad.errors import FrsadError
from frsad.model.answers.links import PARENT
from frsad.model.answers.schemes import MEMBERSHIP
from frsad.model.names import choose
from frsad.rdf.algorithms import adjacency
from frsad.rdf.folding import fold
from frsad.rdf.terms import Term

_ALWAYS_SHOWN = (fields.LABEL, fields.BROADER, fields.RELATED, fields.SYNONYMS, fields.DEFINITION)
_TRANSLATED = (fields.LABEL, fields.TITLE, fields.SYNONYMS, fields.DEFINITION, fields.SCOPE_NOTE)
_CONTEXT = (*_TRANSLATED, fields.OTHER_NAMES, fields.NOTATION, fields.BROADER)


class SheetExport:
    """``under`` are the tops of the branches. ``show`` and ``translate`` are language tags."""

    def __init__(
        self, contents: SheetContents, under: Sequence[Term], show: Sequence[str], translate: Sequence[str]
    ) -> None:
        self._contents = contents
        self._vocabulary = contents.vocabulary
        self._show = show
        self._translate = translate
        self._language = show[0] if show else contents.language
        self._names = TermNames(contents, self._language)
        if not contents.in_use:
            raise FrsadError("the file has no terms of its own that are in use\nhint: name their namespace with --own")
        for tag in show:
            if not any(_is_in(used, [tag]) for used in contents.tags):
                raise FrsadError(f"the file has nothing in the language {tag}")
        nodes = self._in_branches(under) if under else contents.in_use
        contents.load(nodes)
        self.terms = [node for node in self._in_order(nodes) if not translate or self._lacks_a_label(node)]

    def rows(self, *, is_workbook: bool) -> Iterator[list[str]]:
        """Yield the header and the rows. The last column has the stamps."""
        columns = self._columns()
        headings = [column.heading(self._contents.language) for column in columns]
        yield [stamps.id_heading(self._vocabulary.stated), *headings, stamps.HEADING]
        in_sheet = set(self.terms)
        for node in self.terms:
            cells = {column: self._texts(node, column, in_sheet) for column in columns}
            texts = [
                cell_text.joined(filter(None, cell.values()), column.aspect, is_workbook=is_workbook)
                for column, cell in cells.items()
            ]
            yield [iri_text(node), *texts, stamps.stamp_of(node, cells)]

    def _texts(self, node: Term, column: SheetField, in_sheet: set[Term]) -> dict[str, str]:
        """Map a cell's values to their texts. A link between two rows has a text in only one of them."""
        values = self._contents.cell(node, column)
        if not column.aspect.is_link:
            return {text: text for text in values}
        texts = {}
        for other in values:
            is_elsewhere = column.aspect.is_mutual and other in in_sheet and other < node
            texts[other] = "" if is_elsewhere else self._names.shown(other, column.aspect)
        return dict(sorted(texts.items(), key=lambda pair: (fold(pair[1]), pair)))

    def _columns(self) -> list[SheetField]:
        used = {column for node in self.terms for column in self._contents.row(node)}
        if self._translate:
            shown = {*(self._show or [self._language]), *map(self._source_language, self.terms)}
            columns = {
                column
                for column in used
                if column.aspect in _CONTEXT and (_is_in(column.language, shown) or not column.language)
            }
            aspects = {fields.LABEL, fields.SYNONYMS, *(column.aspect for column in columns)} & set(_TRANSLATED)
            columns |= {SheetField(aspect, tag) for aspect in aspects for tag in self._translate}
        else:
            columns = {one for one in used if not self._show or not one.language or _is_in(one.language, self._show)}
            columns |= {SheetField(one, self._language if one.has_language else "") for one in _ALWAYS_SHOWN}

        def position(column: SheetField) -> tuple[object, ...]:
            is_target = column.language in self._translate
            return fields.ASPECTS.index(column.aspect), is_target, column.language != self._language, column.language

        return sorted(columns, key=position)

    def _label_languages(self, node: Term) -> list[str]:
        """Return the languages of a term's preferred labels, or else of its titles."""
        columns = self._contents.row(node)
        labels = [tag for aspect, tag in columns if aspect is fields.LABEL]
        return labels or [tag for aspect, tag in columns if aspect is fields.TITLE]

    def _lacks_a_label(self, node: Term) -> bool:
        tags = self._label_languages(node)
        return not all(any(_is_in(tag, [wanted]) for tag in tags) for wanted in self._translate)

    def _source_language(self, node: Term) -> str:
        """Return the language to translate a term from, which is another if it has no label in the usual one."""
        return choose(dict.fromkeys(self._label_languages(node) or [self._language], ""), self._language)

    def _in_branches(self, tops: Sequence[Term]) -> list[Term]:
        """Return the terms with all below them. Below a scheme or a collection are its members."""
        reading = self._vocabulary.reading
        below = adjacency(
            self._vocabulary.rows(f"""
                SELECT o, s FROM {reading[PARENT]} UNION SELECT scheme, s FROM {reading[MEMBERSHIP]} WHERE scheme > 0
                UNION FROM {reading.pairs("skos:member isothes:subGroup")}
            """)
        )
        reached = set(tops)
        pending = list(tops)
        while pending:
            found = set(below.get(pending.pop(), ())) - reached
            reached |= found
            pending += found
        return [node for node in self._contents.in_use if node in reached]

    def _in_order(self, nodes: list[Term]) -> list[Term]:
        """Put each term after its first broader term, and siblings by notation and label."""

        def name(node: Term) -> tuple[object, ...]:
            notation = min(self._contents.cell(node, SheetField(fields.NOTATION)), default="")
            return not notation, notation, fold(self._names.label(node)), node

        by_name = sorted(nodes, key=name)
        chosen = set(nodes)
        children = defaultdict(list)
        for node in by_name:
            parents = chosen.intersection(self._contents.cell(node, SheetField(fields.BROADER)))
            for parent in parents or [""]:
                children[parent].append(node)
        ordered: dict[Term, None] = {}
        pending = [*children[""], *by_name][::-1]  # terms on a cycle are below no top term
        while pending:
            node = pending.pop()
            if node not in ordered:
                ordered[node] = None
                pending += reversed(children[node])
        return list(ordered)


def _is_in(tag: str, languages: Sequence[str] | set[str]) -> bool:
    """Tell whether the tag is one of these or narrower, as fr-CA is than fr (RFC 4647 §3.3.1)."""
    return any(tag == language or tag.startswith(f"{language}-") for language in languages)
