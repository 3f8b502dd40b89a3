"""The vocabulary that is being edited, and the habits of its file."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property

from frsad.editing.repairs.context import TYPE, Context
from frsad.errors import FrsadError
from frsad.model.answers.links import PARENT
from frsad.model.answers.naming import IS_HEADING, NAMING
from frsad.model.answers.resources import Kind, own
from frsad.model.answers.status import OUT_OF_USE
from frsad.model.catalogue import Catalogue
from frsad.model.names import local_name
from frsad.model.reading import Reading
from frsad.model.stored import StoredGraph
from frsad.rdf.prefixes import terms
from frsad.rdf.terms import XSD, Statement, Term, is_iri, is_literal, text_and_tag
from frsad.tasks.terms import Terms

BROADER, NARROWER, TOP_OF, HAS_TOP = terms("skos:broader skos:narrower skos:topConceptOf skos:hasTopConcept")
_REPLACED_BY, _REPLACES, _DEPRECATED = terms("dcterms:isReplacedBy dcterms:replaces owl:deprecated")


class EditedVocabulary(Context):
    def __init__(self, reading: Reading, stated: Sequence[Statement]) -> None:
        super().__init__(reading, (), {})
        self.stated = stated
        self.catalogue = Catalogue(StoredGraph(reading))
        self._terms = Terms(self.catalogue)
        self._counts = Counter(statement[1] for statement in stated)

    def term(self, text: str, *, may_be_retired: bool = False) -> Term:
        """Return the vocabulary's own term that a name, a CURIE or an IRI means."""
        node = self._terms.one(text).node
        graph = self.catalogue.graph
        if not graph.is_own(node) or not is_iri(node) or graph.kind(node) in (Kind.SCHEME, Kind.COLLECTION):
            raise FrsadError(f"{self.shown(node)} is not one of this vocabulary's own terms")
        if node in self.retired and not may_be_retired:
            successors = " and ".join(map(self.shown, graph.successors(node)))
            raise FrsadError(f"{self.shown(node)} is deprecated" + (f"; use {successors}" if successors else ""))
        return node

    def branch(self, text: str) -> Term:
        """Return the term, the collection or the scheme that a name, a CURIE or an IRI means."""
        return self._terms.one(text).node

    def shown(self, node: Term) -> str:
        return f"“{self.catalogue.label(node, self.language)}” ({self.catalogue.prefixes.shown(node)})"

    def parents(self, node: Term) -> list[Term]:
        return self.catalogue.hierarchy.parents(node)

    def ancestors(self, node: Term) -> set[Term]:
        return {parent for _, parent, _ in self.steps_above([node], self.reading[PARENT])}

    @cached_property
    def live_labels(self) -> dict[Term, list[Term]]:
        """The preferred labels of each own concept that is in use."""
        labels: dict[Term, list[Term]] = {}
        for node, label in self.rows(f"""
            SELECT s, o FROM {self.reading[NAMING]} SEMI JOIN {own(self.reading, Kind.CONCEPT)} USING (s)
            WHERE {IS_HEADING} AND o > 0
        """):
            if is_iri(node) and node not in self.retired:
                labels.setdefault(node, []).append(label)
        return labels

    @cached_property
    def language(self) -> str:
        """The language that most preferred labels are in. Of several, English comes first."""
        counts = Counter(text_and_tag(label)[1] for labels in self.live_labels.values() for label in labels)
        return min(counts, key=lambda tag: (-counts[tag], tag != "en", tag), default="")

    def sides(self, forward: Term, backward: Term, default: Sequence[Term]) -> list[Term]:
        """Return which of two reciprocal properties the file states. One that is far rarer than the other is a slip."""
        most = max(self._counts[forward], self._counts[backward])
        return [side for side in (forward, backward) if 2 * self._counts[side] > most] or list(default)

    def hierarchy_links(self, child: Term, parent: Term, graph: Term) -> list[Statement]:
        both = {BROADER: (child, BROADER, parent, graph), NARROWER: (parent, NARROWER, child, graph)}
        return [both[side] for side in self.sides(BROADER, NARROWER, [BROADER])]

    def top_links(self, node: Term, scheme: Term, graph: Term) -> list[Statement]:
        both = {TOP_OF: (node, TOP_OF, scheme, graph), HAS_TOP: (scheme, HAS_TOP, node, graph)}
        return [both[side] for side in self.sides(TOP_OF, HAS_TOP, [])]

    def successor_links(self, old: Term, new: Term, graph: Term) -> list[Statement]:
        forward = self._commonest_under("dcterms:isReplacedBy") or _REPLACED_BY
        both = {forward: (old, forward, new, graph), _REPLACES: (new, _REPLACES, old, graph)}
        return [both[side] for side in self.sides(forward, _REPLACES, [forward])]

    def _commonest_under(self, curie: str) -> Term | None:
        used = Counter(statement[1] for statement in self._about_retired if self.implies(statement[1], curie))
        return used.most_common(1)[0][0] if used else None

    @cached_property
    def _about_retired(self) -> list[Statement]:
        concepts = {node for node in self.retired if is_iri(node)} - set(self._nomens)
        return [statement for statement in self.stated if statement[0] in concepts]

    @cached_property
    def _nomens(self) -> list[Term]:
        return [node for (node,) in self.rows(f"SELECT s FROM {own(self.reading, Kind.NOMEN)}")]

    def _most_retired_have(self, is_such: Sequence[Statement]) -> bool:
        return 2 * len({statement[0] for statement in is_such}) > len({one[0] for one in self._about_retired})

    @cached_property
    def status_marks(self) -> list[tuple[Term, Term]]:
        """The properties and values by which most of the file's deprecated terms say that they are."""
        retired_classes = self.reading.semantics.below("frsadx:Retired")
        marks: dict[tuple[Term, Term], list[Statement]] = {}
        for statement in self._about_retired:
            _, predicate, value, _ = statement
            word = (text_and_tag(value)[0] if is_literal(value) else local_name(value)).lower()
            if (
                (predicate == _DEPRECATED and word in ("true", "1"))
                or (predicate == TYPE and value in retired_classes)
                or (self.implies(predicate, "frsadx:hasStatus") and word in OUT_OF_USE)
            ):
                marks.setdefault((predicate, value), []).append(statement)
        usual = [mark for mark, statements in marks.items() if self._most_retired_have(statements)]
        return usual or list(marks)[:1] or [(_DEPRECATED, f'"true"^^<{XSD}boolean>')]

    def retired_terms_keep(self, curies: str) -> bool:
        """Tell whether the file's deprecated terms still have such statements. They do if it has none."""
        kept = [statement for statement in self._about_retired if self.implies(statement[1], curies)]
        return not self._about_retired or self._most_retired_have(kept)

    def date_model(self, predicate: Term) -> Term | None:
        """Return a value that shows how the file writes this date, or ``None`` if its concepts seldom have one."""
        values = [value for node, own, value, _ in self.stated if own == predicate and node in self.live_labels]
        return max(values) if values and 10 * len(values) >= len(self.live_labels) else None
