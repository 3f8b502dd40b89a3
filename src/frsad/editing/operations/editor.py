"""The operations. Each gives changes, written as the file is written."""

import datetime
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cache

from frsad.editing.changes import Change
from frsad.editing.operations import names
from frsad.editing.operations.handing_on import HandOver
from frsad.editing.operations.identifiers import NameSeries
from frsad.editing.operations.vocabulary import EditedVocabulary
from frsad.editing.repairs.context import TYPE
from frsad.errors import FrsadError
from frsad.model.names import local_name
from frsad.rdf.prefixes import term, terms
from frsad.rdf.terms import Literal, Statement, Term, is_iri, is_literal, split_iri, text_and_tag

_CREATED, _MODIFIED, _CONCEPT = terms("dcterms:created dcterms:modified skos:Concept")


class Editor:
    def __init__(self, vocabulary: EditedVocabulary, now: datetime.datetime) -> None:
        self._vocabulary = vocabulary
        self._statements = vocabulary.statements
        self._now = now
        self._series: dict[str, NameSeries] = {}  # by namespace
        self._date_model = cache(vocabulary.date_model)
        self.new_terms: list[Term] = []
        self.origins: dict[Term, str] = {}  # where in a sheet each term was edited, to explain a refusal

    def add(self, label: Literal, parents: Sequence[Term], model: Term | None = None) -> Iterator[Change]:
        """Add a term with the classes, schemes and kind of IRI of a model, which by default is one of its siblings."""
        vocabulary = self._vocabulary
        model = model or self.sibling_under(parents)
        node = self._new_iri(model, label)
        self.new_terms.append(node)
        pattern = self._statements.of(model)
        graph = pattern[0][3]
        statements: list[Statement] = [(node, TYPE, value, graph) for _, own, value, _ in pattern if own == TYPE]
        statements = statements or [(node, TYPE, _CONCEPT, graph)]
        for as_nomen in names.naming_styles(vocabulary, model):
            statements += names.adding_name(vocabulary, node, label, names.PREFERRED, as_nomen=as_nomen, graph=graph)
        for _, predicate, value, _ in pattern:
            if is_literal(value) and vocabulary.implies(predicate, "dcterms:identifier skos:notation"):
                old = Literal.of(value)
                if old.text == local_name(model):  # it repeats the IRI, so the new one is known
                    statements.append((node, predicate, Literal(local_name(node), "", old.datatype).term, graph))
        schemes = vocabulary.catalogue.graph.schemes(model)
        if self._statements.links(model, "skos:inScheme"):
            statements += ((node, term("skos:inScheme"), scheme, graph) for scheme in schemes)
        for parent in parents:
            statements += vocabulary.hierarchy_links(node, parent, graph)
        if not parents:
            statements += (link for scheme in schemes for link in vocabulary.top_links(node, scheme, graph))
        for predicate in (_CREATED, _MODIFIED):
            if date := self._date(predicate):
                statements.append((node, predicate, date, graph))
        yield from (Change(None, statement, cause=pattern[0]) for statement in statements)

    def sibling_under(self, parents: Sequence[Term]) -> Term:
        """Choose a term in use that is like most of those beside the new one."""
        vocabulary = self._vocabulary
        live = vocabulary.live_labels
        siblings = [child for parent in parents for child in vocabulary.catalogue.hierarchy.children(parent)]
        candidates = [node for node in siblings if node in live] or list(parents) or list(live)
        if not candidates:
            raise FrsadError("the file has no concept to take as a model\nhint: write the first one yourself")
        namespace = Counter(map(_namespace, candidates)).most_common(1)[0][0]
        candidates = [node for node in candidates if _namespace(node) == namespace]
        if not parents:
            schemes = vocabulary.schemes_of(candidates)
            if len({tuple(found) for found in schemes.values()}) > 1:
                raise FrsadError("the file has several schemes\nhint: say where the term belongs, with --under")
        return candidates[0]

    def _new_iri(self, model: Term, label: Literal) -> Term:
        namespace = _namespace(model)
        if namespace not in self._series:
            self._series[namespace] = self._series_in(namespace, model)
        return f"{namespace}{self._series[namespace].next(label.text)}>"

    def _series_in(self, namespace: str, model: Term) -> NameSeries:
        labels = {
            node[len(namespace) : -1]: [text_and_tag(text)[0] for text in texts]
            for node, texts in self._vocabulary.live_labels.items()
            if _namespace(node) == namespace
        }
        mentioned = self._vocabulary.reading.store.column("SELECT text FROM term WHERE starts_with(text, ?)", namespace)
        taken = [node[len(namespace) : -1] for node in mentioned]
        return NameSeries(labels or {local_name(model): []}, taken)

    def rename(self, node: Term, label: Literal) -> Iterator[Change]:
        changes = list(names.renaming(self._vocabulary, node, label, self._now.date()))
        yield from changes
        if changes:
            yield from self._touch(node)

    def move(self, node: Term, parent: Term, old_parent: Term | None) -> Iterator[Change]:
        """Put a term under another, in the place of the parent that it has."""
        vocabulary = self._vocabulary
        parents = vocabulary.parents(node)
        if node == parent or node in vocabulary.ancestors(parent):
            raise FrsadError(f"{vocabulary.shown(node)} cannot go under itself, or under one of its narrower terms")
        if old_parent and old_parent not in parents:
            raise FrsadError(f"{vocabulary.shown(node)} is not under {vocabulary.shown(old_parent)}")
        if old_parent == parent or (parent in parents and not old_parent):
            return
        if not old_parent and len(parents) > 1:
            listed = " and ".join(map(vocabulary.shown, parents))
            raise FrsadError(f"{vocabulary.shown(node)} is under {listed}\nhint: say which it leaves, with --from")
        old_parent = old_parent or next(iter(parents), None)
        if old_parent:
            for link in self._statements.between(node, "skos:broader", old_parent):
                yield from HandOver(vocabulary, old_parent, parent).repointing(link)
        else:
            first = self._statements.of(node)[0]
            yield from _adding(vocabulary.hierarchy_links(node, parent, first[3]), first)
        yield from self.leave_the_top(node)
        yield from self._touch(node)

    def merge(self, node: Term, target: Term) -> Iterator[Change]:
        """Hand all that a term has on to another, and deprecate it."""
        vocabulary = self._vocabulary
        if node == target:
            raise FrsadError(f"{vocabulary.shown(node)} cannot be merged into itself")
        is_above = node in vocabulary.ancestors(target)
        if is_above and node not in vocabulary.parents(target):
            raise FrsadError(
                f"{vocabulary.shown(target)} lies several steps below {vocabulary.shown(node)}\n"
                "hint: move it up first, or merge the other way"
            )
        yield from HandOver(vocabulary, node, target).changes()
        if is_above:  # it takes the place of its parent
            first = self._statements.of(target)[0]
            for parent in vocabulary.parents(node):
                yield from _adding(vocabulary.hierarchy_links(target, parent, first[3]), first)
            for scheme, _ in self._statements.links(node, "skos:topConceptOf"):
                if len(vocabulary.parents(target)) == 1:
                    yield from _adding(vocabulary.top_links(target, scheme, first[3]), first)
        yield from self._retire(node, [target])
        yield from self._touch(target)

    def split(self, node: Term, labels: Sequence[Literal]) -> Iterator[Change]:
        """Put new terms in the place of one, and list what only an editor can share out among them."""
        if len(set(labels)) < 2:
            raise FrsadError("a split needs at least two different labels")
        for label in dict.fromkeys(labels):
            yield from self.add(label, self._vocabulary.parents(node), model=node)
        yield from self._retire(node, self.new_terms)
        yield from HandOver.left_behind(self._vocabulary, node, "choose the new term that it belongs to", with_own=True)

    def deprecate(self, node: Term, successors: Sequence[Term]) -> Iterator[Change]:
        if node in successors:
            raise FrsadError(f"{self._vocabulary.shown(node)} cannot be its own successor")
        yield from self._retire(node, successors)
        yield from HandOver.left_behind(self._vocabulary, node, "it leads to the deprecated term", with_own=False)

    def _retire(self, node: Term, successors: Sequence[Term]) -> Iterator[Change]:
        """Mark a term as the file marks its deprecated ones."""
        vocabulary = self._vocabulary
        own = self._statements.of(node)
        graph = own[0][3]
        for successor in successors:
            yield from _adding(vocabulary.successor_links(node, successor, graph), own[0])
        if node in vocabulary.retired:
            return
        for predicate, value in vocabulary.status_marks:
            old = next((one for one in own if one[1] == predicate != TYPE), None)  # such as the status "published"
            yield Change(old, (node, predicate, value, graph), cause=own[0])
        yield from self.leave_the_top(node)
        if not vocabulary.retired_terms_keep("skos:broader skos:topConceptOf"):
            yield from self._removing(node, "skos:broader")
        if not vocabulary.retired_terms_keep("skos:prefLabel skosxl:prefLabel") and vocabulary.retired_terms_keep(
            "rdfs:label"
        ):
            yield from names.as_plain_titles(vocabulary, node)
        yield from self._touch(node)

    def leave_the_top(self, node: Term) -> Iterator[Change]:
        """Take a term off its schemes' top concepts, and keep it in those schemes."""
        return self._removing(node, "skos:topConceptOf", keeps_scheme=True)

    def _removing(self, node: Term, curie: str, keeps_scheme: bool = False) -> Iterator[Change]:
        """Remove a term's links of one kind, from both ends. A mapping is no such link."""
        for other, link in self._statements.links(node, curie):
            if not self._vocabulary.implies(link[1], "skos:mappingRelation"):
                yield from self._vocabulary.removing(link)
            if keeps_scheme and is_iri(other):
                yield Change(None, (node, term("skos:inScheme"), other, link[3]), cause=link)

    def _touch(self, node: Term) -> Iterator[Change]:
        """Set the date on which a term was last changed, if the file keeps such dates."""
        date = self._date(_MODIFIED)
        if date is None:
            return
        own = self._statements.of(node)
        dates = [statement for statement in own if statement[1] == _MODIFIED]
        if len(dates) == 1 and dates[0][2] != date:
            yield Change(dates[0], (node, _MODIFIED, date, dates[0][3]))
        else:  # several dates are a history, which is kept
            yield Change(None, (node, _MODIFIED, date, own[0][3]), cause=own[0])

    def _date(self, predicate: Term) -> Term | None:
        model = self._date_model(predicate)
        if model is None or not is_literal(model):
            return None
        form = Literal.of(model)
        text = self._now.strftime("%Y-%m-%dT%H:%M:%SZ" if "T" in form.text else "%Y-%m-%d")
        return Literal(text[:4] if len(form.text) == 4 else text, form.language, form.datatype).term


def _adding(statements: Iterable[Statement], cause: Statement) -> Iterator[Change]:
    return (Change(None, statement, cause=cause) for statement in statements)


def _namespace(node: Term) -> str:
    """Return the start of an IRI as a term, with its opening bracket."""
    return split_iri(node[:-1].rstrip("/"))[0]
