"""Finds the pairs of terms that have the same name in some form, or similar names."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache, partial
from itertools import chain, product
from typing import NamedTuple, TypeVar

from frsad.aligning.evidence import PairEvidence, SharedName, SimilarName
from frsad.aligning.terms import NameUse, Pair, TermName, TermSet
from frsad.matching.name_forms import Likeness, NameForm, likeness
from frsad.matching.similar_names import similar_names
from frsad.rdf.algorithms import adjacency
from frsad.rdf.folding import fold
from frsad.runtime.job import Job
from frsad.store.database import empty_store

_MOST_PAIRS = 2_500  # for one name; a classification may have a thousand classes called "Other"
_CONTEXT_LEVELS = 3
_SIMILAR_NAMES = 12  # for each name, which leaves five terms after those that are listed twice
_VERY_MANY = 50_000  # names
_FAR_MORE = 5  # times
_LEAST_SIMILARITY = 0.15
_WORTH_A_LOOK = 0.5  # the similarity from which two names may be one slip or one word apart
_REPORT_EVERY = 10_000  # terms
_FIRM = (Likeness.SAME, Likeness.TURNED, Likeness.FORM)

Key = TypeVar("Key")


class _Bearer(NamedTuple):
    iri: str
    name: TermName
    form: NameForm


class NameFinder:
    """Adds what it finds to ``evidence``."""

    def __init__(self, job: Job, source: TermSet, target: TermSet, evidence: dict[Pair, PairEvidence]) -> None:
        self._job = job
        self._source = source
        self._target = target
        self._evidence = evidence
        languages = source.languages + target.languages
        # Names that have no language are taken to be in the commonest one.
        self._usual_language = next((tag for tag, _ in languages.most_common() if tag), "en")
        self._capitals_count = not (source.is_in_capitals or target.is_in_capitals)
        self._form = lru_cache(1 << 16)(self._form_of)

    def _form_of(self, name: TermName) -> NameForm:
        return NameForm.of(name.text, name.language, self._usual_language)

    def add_shared_names(self) -> None:
        crowds = []
        for sources, targets in self._bearers_by_key():
            if len(sources) * len(targets) <= _MOST_PAIRS:
                for one, other in product(sources, targets):
                    self._compare(one, other)
            else:
                crowds.append((sources, targets))
        namesakes = adjacency(self._evidence) if crowds else {}
        for sources, targets in crowds:
            self._compare_crowd(sources, targets, namesakes)

    def _bearers_by_key(self) -> Iterator[tuple[list[_Bearer], list[_Bearer]]]:
        """Yield the source's and the target's names under each key that both have.

        Only the smaller vocabulary is indexed. The other passes by, and few of its names are kept.
        """
        smaller, larger = sorted((self._source, self._target), key=lambda terms: len(terms.names))
        index = _grouped(self._keyed(smaller, larger))
        hits = _grouped((key, bearer) for key, bearer in self._keyed(larger, smaller) if key in index)
        for key in sorted(hits):
            yield (index[key], hits[key]) if smaller is self._source else (hits[key], index[key])

    def _keyed(self, terms: TermSet, others: TermSet) -> Iterator[tuple[str, _Bearer]]:
        for number, (iri, names) in enumerate(terms.names.items()):
            if number % _REPORT_EVERY == 0:
                self._job.monitor.step(f"Comparing the names in {terms.file} ({number / len(terms.names):.0%})")
            for name in names:
                if name.use is NameUse.PREFERRED or _is_shared(name, others):
                    bearer = _Bearer(iri, name, self._form_of(name))
                    yield from ((key, bearer) for key in bearer.form.keys if key)

    def _compare_crowd(
        self, sources: list[_Bearer], targets: list[_Bearer], namesakes: Mapping[str, Sequence[str]]
    ) -> None:
        """Compare only those of very many namesakes that have the same qualifier, or parents with the same name."""
        source_groups = _grouped((bearer.form.qualifier, bearer) for bearer in sources)
        target_groups = _grouped((bearer.form.qualifier, bearer) for bearer in targets)
        by_parent = _grouped((parent, one) for one in targets for parent in self._target.parents.get(one.iri, ()))
        for qualifier, group in source_groups.items():
            alike = target_groups.get(qualifier, [])
            is_small = 0 < len(group) * len(alike) <= _MOST_PAIRS
            for one in group:
                parents = (other for own in self._source.parents.get(one.iri, ()) for other in namesakes.get(own, ()))
                cousins = [other for parent in parents for other in by_parent.get(parent, ())]
                for other in alike if is_small else cousins or (alike or targets)[:5]:
                    if self._compare(one, other) and not is_small:
                        self._evidence[one.iri, other.iri].is_crowded = True

    def _compare(self, one: _Bearer, other: _Bearer) -> bool:
        found = likeness(one.form, other.form, self._capitals_count)
        if found is None:
            return False
        shared = SharedName(one.name, other.name, found)
        if shared.crosses_languages and shared.use is not NameUse.PREFERRED:
            return False
        if found in (Likeness.QUALIFIED, Likeness.HOMOGRAPH):
            shared = shared._replace(fits_context=self._qualifiers_fit(one, other))
        self._evidence[one.iri, other.iri].add_name(shared)
        return True

    def _qualifiers_fit(self, one: _Bearer, other: _Bearer) -> bool:
        """Tell whether each qualifier stands in the name of a term above the other, as "Mercury" under "Planets"."""
        unqualified = one.form._replace(qualifier=()), other.form._replace(qualifier=())
        if likeness(*unqualified, self._capitals_count) not in _FIRM:
            return False
        return all(
            set(qualifier) <= self._words_above(terms, iri)
            for qualifier, terms, iri in (
                (one.form.qualifier, self._target, other.iri),
                (other.form.qualifier, self._source, one.iri),
            )
        )

    def _words_above(self, terms: TermSet, iri: str) -> set[str]:
        names = chain.from_iterable(terms.names[above] for above in terms.ancestors(iri, _CONTEXT_LEVELS))
        return {word for name in names if name.use is NameUse.PREFERRED for word in self._form(name).words}

    def add_similar_names(self, iris: Collection[str]) -> None:
        """Find candidates for these terms of the source."""
        sought = [(iri, name) for iri in iris for name in _searched(self._source.names[iri], self._target)]
        known = [(iri, name) for iri, names in self._target.names.items() for name in _searched(names, self._source)]
        sought_texts = [fold(name.text) for _, name in sought]
        known_texts = [fold(name.text) for _, name in known]
        with empty_store(self._job.memory_limit) as store:
            search = partial(similar_names, store, most=_SIMILAR_NAMES, monitor=self._job.monitor)
            found: Iterator[tuple[int, int, float]]
            if len(sought) > max(_VERY_MANY, _FAR_MORE * len(known)):
                # Most of so large a source can have no counterpart, so each name of the target chooses instead.
                found = ((place, other, alike) for other, place, alike in search(known_texts, sought_texts))
            else:
                found = search(sought_texts, known_texts)
            for place, other_place, similarity in found:
                if similarity >= _LEAST_SIMILARITY:
                    self._add_similar(*sought[place], *known[other_place], similarity)

    def _add_similar(self, iri: str, name: TermName, other_iri: str, other: TermName, similarity: float) -> None:
        evidence = self._evidence[iri, other_iri]
        if similarity >= _WORTH_A_LOOK and not evidence.names:
            one = _Bearer(iri, name, self._form(name))
            two = _Bearer(other_iri, other, self._form(other))
            if not self._compare(one, two) and self._adds_parents_name(one, two):
                evidence.add_name(SharedName(name, other, Likeness.FORM, fits_context=True))
        if max(name.use, other.use) is NameUse.VARIANT:
            similarity *= 0.8
        if not evidence.similar or similarity > evidence.similar.similarity:
            evidence.similar = SimilarName(name, other, similarity)

    def _adds_parents_name(self, one: _Bearer, other: _Bearer) -> bool:
        """Tell whether one name is the other with its parent's, as "Gothic style" is "Gothic" under "Styles"."""
        for short, long, terms in ((one, other, self._source), (other, one, self._target)):
            length = len(short.form.words)
            if long.form.words[:length] == short.form.words and long.form.qualifier == short.form.qualifier:
                above = (name for parent in terms.parents.get(short.iri, ()) for name in terms.names[parent])
                rest = long.form.words[length:]
                return any(self._form(name).words == rest for name in above if name.use is NameUse.PREFERRED)
        return False


def _grouped(keyed: Iterable[tuple[Key, _Bearer]]) -> dict[Key, list[_Bearer]]:
    groups = defaultdict(list)
    for key, bearer in keyed:
        groups[key].append(bearer)
    return dict(groups)


def _is_shared(name: TermName, others: TermSet) -> bool:
    return not name.language or name.language in others.languages or "" in others.languages


def _searched(names: Sequence[TermName], others: TermSet) -> list[TermName]:
    """Return a term's names in the languages that the other vocabulary has, or else its preferred ones."""
    shared = [name for name in names if _is_shared(name, others)]
    return shared or [name for name in names if name.use is NameUse.PREFERRED]
