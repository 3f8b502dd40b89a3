"""Builds the search index, which ``site-templates/assets/search.js`` reads. It has four parts.

- Names, each filed under the text from each of its words to its end, also with its apostrophes and initials closed up.
- Words, each filed under what follows each of its letters. A search for the inside of a word first finds the words.
- IRIs, filed by a hash of their local name.
- Notes, in the order of their terms, with an index from each word to the shards that have it, and words as above.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Generator, Iterable, Iterator, Mapping
from json.encoder import encode_basestring
from urllib.parse import unquote

from frsad.model.answers.notes import NOTE
from frsad.model.answers.roles import Role
from frsad.model.names import choose, local_name
from frsad.rdf import folding
from frsad.rdf.terms import Literal, Term, bare, is_literal
from frsad.site.indexes.shards import SORT_SECOND, Shards, shard_file
from frsad.site.markup import plain_text
from frsad.site.namespaces import ELEMENTS
from frsad.site.pages import wording
from frsad.site.pages.data_files import data_file, to_json
from frsad.site.pages.models import Label
from frsad.site.vocabulary import SearchNames, Vocabulary

# In characters.
_KEY_LENGTH = 24
_INNER_KEY_LENGTH = 5
_SHORTEST_INNER = 3
_LONGEST_WORD = 80
_CONTEXT_LENGTH = 80
# The least size of a shard, in bytes.
_NAME_SHARD = 30_000
_SMALL_SHARD = 10_000
# How many bytes one step of a search may load. A small site can afford to look everywhere at once.
_BUDGET = 130_000
_SMALL_SITE_BUDGET = 600_000
_SMALL_SITE_TERMS = 30_000

_MAX_WORDS_PER_NAME = 30
_MAX_IRIS_PER_LOCAL_NAME = 30  # a local name that more IRIs share, such as "this", tells none apart
_IRIS_PER_SHARD = 50
_SHARD_NUMBERS_PER_ENTRY = 500
_TWO_UNSPACED = re.compile(folding.UNSPACED * 2)
_DIGIT = re.compile("[0-9]")
_MAX_NUMBER_PREFIXES = 8
_PREFIXED_NUMBER = re.compile("([a-z]{1,10})[0-9]{4,}")
# search.js has the same two.
_APOSTROPHE = re.compile("['’]")
_AFTER_INITIAL = re.compile(r"(?<![^ ])([^\W\d]) (?=[^\W\d](?: |$))")

_Files = Iterator[tuple[str, str]]


class _Numbering(dict[str, int]):
    """Gives each new key the next number."""

    def __missing__(self, key: str) -> int:
        return self.setdefault(key, len(self))


class SearchIndex:
    """Writes the files of the index.

    A record is [text, language, role, heading, context, notation, href, schemes, types, deprecated, CURIE, shard].
    The last two may be left out. The shard is that of IRIs in which the term has its labels in all languages.

    From the notation on, all of a term's records are the same. That tail is encoded once, and joined on as text.
    """

    def __init__(self, vocabulary: Vocabulary, names: SearchNames) -> None:
        self._vocabulary = vocabulary
        self._graph = vocabulary.graph
        self._names = names
        self._schemes = _Numbering()
        self._types = _Numbering()
        self._type_labels: dict[str, object] = {}
        gone = (node for node, term in vocabulary.gone.items() if term.labels)
        self._local_names = {
            node: folding.fold(unquote(local_name(node))) for node in (*self._terms_without_hidden_labels(), *gone)
        }
        self._iri_shard_count = (len(self._local_names) // _IRIS_PER_SHARD) | 1  # an odd number spreads hashes better
        self._iri_shards = self._assign_iri_shards()
        self._tails = {node: self._tail(node) for node in names}

    def files(self) -> _Files:
        records, words = self._name_records()
        names = Shards("search/", records, _NAME_SHARD)
        inner = _inner_shards("search/inner/", words)
        yield from names.files()
        yield from inner.files()
        records.clear()  # to free the memory
        yield from self._iri_files()
        has_notes = yield from self._note_files()
        yield data_file("search/directory", to_json(self._directory(names, inner, has_notes)))

    def _directory(self, names: Shards, inner: Shards, has_notes: bool) -> dict[str, object]:
        """Return what the script must know before it can search."""
        budget = _BUDGET if len(self._names) > _SMALL_SITE_TERMS else _SMALL_SITE_BUDGET
        schemes = [self._vocabulary.link(scheme).label for scheme in self._schemes]
        languages = {language for node_names in self._names.values() for _, language, _ in node_names}
        return {
            "firsts": names.first_keys,
            "inner": inner.first_keys,
            "iris": self._iri_shard_count,
            "numberPrefixes": self._number_prefixes(),
            "hasNotes": has_notes,
            "key": _KEY_LENGTH,
            "innerKey": _INNER_KEY_LENGTH,
            "shortestInner": _SHORTEST_INNER,
            # The budget is counted in small shards, and a shard of names weighs as much as several.
            "budget": max(budget, 2 * names.size + inner.size) // inner.size,
            "weight": names.size / inner.size,
            "schemes": [label.text for label in schemes],
            "schemeLabels": [label.by_language() for label in schemes],
            "types": list(self._types),
            "typeLabels": [self._type_labels[name] for name in self._types],
            "languages": sorted(languages - {""}),
            "replacements": folding.REPLACEMENTS,
            "wordStart": folding.WORD_START,
            "unspaced": folding.UNSPACED,
        }

    def _number_prefixes(self) -> list[str]:
        """Return the commonest letters before the number of an identifier, such as "sh", which a reader may omit."""
        identifiers = list(self._local_names.values())
        for names in self._names.values():
            identifiers += [text.lower() for text, _, role in names if role is Role.IDENTIFIER]
        counts = Counter(match[1] for match in map(_PREFIXED_NUMBER.fullmatch, identifiers) if match)
        return [prefix for prefix, _ in counts.most_common(_MAX_NUMBER_PREFIXES)]

    def _assign_iri_shards(self) -> dict[Term, int]:
        uses = Counter(self._local_names.values())
        shards = {}
        for node, key in self._local_names.items():
            if uses[key] > _MAX_IRIS_PER_LOCAL_NAME:
                key = folding.fold(unquote(bare(node).partition(":")[2]))
            shards[node] = _hash(key) % self._iri_shard_count
        return shards

    def _tail(self, node: Term) -> str:
        """Return the end of the term's records, with the closing bracket."""
        link = self._vocabulary.link(node)
        gone = self._vocabulary.gone.get(node)
        kind = gone.kind if gone else self._graph.kind(node)
        type_labels: dict[str, object] = {kind.value: wording.KINDS[kind]}
        for value in self._graph.values(node, "frsad:P3001"):
            label = Label(Literal.of(value).text, "") if is_literal(value) else self._vocabulary.link(value).label
            type_labels.setdefault(label.text, label.by_language())
        self._type_labels |= type_labels
        schemes = [self._schemes[scheme] for scheme in self._graph.schemes(node)]
        types = [self._types[name] for name in type_labels]
        fields = [link.notation, link.href, schemes, types, int(link.is_deprecated)]
        curie = self._vocabulary.curie(node) if kind in ELEMENTS else link.hint
        if link.label.translations and node in self._iri_shards:
            fields += [curie, self._iri_shards[node]]
        elif curie:
            fields.append(curie)
        return to_json(fields).removeprefix("[")

    def _name_records(self) -> tuple[dict[str, list[str]], set[str]]:
        """Return the records of all names by key, and the words in those names."""
        vocabulary = self._vocabulary
        records: dict[str, list[str]] = defaultdict(list)
        words: set[str] = set()
        for node, names in self._names.items():
            headings = _headings(names)
            parents = vocabulary.hierarchy.parents(node)
            contexts: Mapping[str, str] = {"": ""}
            if parents:
                contexts = vocabulary.link(min(parents, key=self._graph.is_deprecated)).label.by_language()
            middles: dict[tuple[str, Role], str] = {}  # the fields between the text and the tail
            for text, language, role in names:
                middle = middles.get((language, role))
                if middle is None:
                    shown_in = vocabulary.language if language in ("", "zxx") else language
                    heading = "" if role is Role.PREFERRED else headings[choose(headings, shown_in)]
                    context = contexts[choose(contexts, shown_in)][:_CONTEXT_LENGTH]
                    middle = to_json([language, role.word[0], heading, context])[1:-1]
                    middles[language, role] = middle
                record = f"[{encode_basestring(text)},{middle},{self._tails[node]}"
                folded = folding.fold(text)
                keys = _keys(folded)
                if "." in text or "'" in text or "’" in text:
                    keys += [key for key in _keys(_closed_up(text)) if key not in keys]
                for key in keys:
                    records[key].append(record)
                words.update(_words(folded)[:_MAX_WORDS_PER_NAME])
        return records, words

    def _iri_files(self) -> _Files:
        """Yield the shards of IRIs. Each entry is [IRI, labels, record]."""
        vocabulary = self._vocabulary
        shards: list[list[str]] = [[] for _ in range(self._iri_shard_count)]
        for node, number in self._iri_shards.items():
            label = vocabulary.link(node).label
            head = to_json([bare(node), label.by_language(), [vocabulary.curie(node), "", "i", label.text, ""]])
            tail = self._tails.get(node) or self._tail(node)
            shards[number].append(f"{head.removesuffix(']]')},{tail}]")
        for number, entries in enumerate(shards):
            yield shard_file(f"search/iris/{number}", entries)

    def _terms_without_hidden_labels(self) -> list[Term]:
        """Return all terms but the SKOS-XL labels that are hidden."""
        graph = self._graph
        if all(graph.predicates.isdisjoint(predicates) for predicates in graph.implying("skosxl:hiddenLabel")):
            return self._vocabulary.terms
        return [node for node in self._vocabulary.terms if not graph.subjects(node, "skosxl:hiddenLabel")]

    def _note_files(self) -> Generator[tuple[str, str], None, bool]:
        """Yield the shards of notes and the index of their words. Return whether there are any."""
        shards_by_word: dict[str, list[int]] = defaultdict(list)
        shard: list[str] = []
        number = 0
        size = 0
        for text, record in self._note_records():
            if size >= _SMALL_SHARD:
                yield shard_file(f"search/notes/{number}", shard)
                shard = []
                number += 1
                size = 0
            shard.append(record)
            size += len(record.encode())
            for word in _words(folding.fold(text)):
                numbers = shards_by_word[word]
                if not numbers or numbers[-1] != number:
                    numbers.append(number)
        if not shards_by_word:
            return False
        yield shard_file(f"search/notes/{number}", shard)
        yield from _note_word_files(shards_by_word)
        return True

    def _note_records(self) -> Iterator[tuple[str, str]]:
        """Yield the text and the record of each note."""
        for node, names in self._names.items():
            literals = [Literal.of(value) for _, value in self._graph.rows(NOTE, node) if is_literal(value)]
            if not literals:
                continue
            headings = _headings(names)
            for literal in literals:
                text = " ".join(plain_text(literal).split())
                heading = headings[choose(headings, literal.language or self._vocabulary.language)]
                head = to_json([text, literal.language, "n", heading, ""])
                yield text, f"{head.removesuffix(']')},{self._tails[node]}"


def _keys(folded: str) -> list[str]:
    starts = folding.word_starts(folded)[:_MAX_WORDS_PER_NAME]
    return [folded[start : start + _KEY_LENGTH] + (SORT_SECOND if start else "") for start in starts]


def _closed_up(text: str) -> str:
    """Fold a name as many would type it: "Children's" as "childrens", and "O.C." as "oc"."""
    return _AFTER_INITIAL.sub(r"\1", folding.fold(_APOSTROPHE.sub("", text)))


def _headings(names: Iterable[tuple[str, str, Role]]) -> dict[str, str]:
    return {language: text for text, language, role in names if role is Role.PREFERRED}


def _note_word_files(shards_by_word: Mapping[str, list[int]]) -> _Files:
    step = _SHARD_NUMBERS_PER_ENTRY
    entries = {}
    for word, numbers in shards_by_word.items():
        entries[word] = [to_json([word, numbers[start : start + step]]) for start in range(0, len(numbers), step)]
    words = Shards("search/notes/words/", entries, _SMALL_SHARD)
    inner = _inner_shards("search/notes/inner/", shards_by_word)
    yield from words.files()
    yield from inner.files()
    yield data_file("search/notes/directory", to_json({"firsts": words.first_keys, "inner": inner.first_keys}))


def _words(folded: str) -> list[str]:
    """Split a text into words. In a script without spaces, every pair of characters counts as one."""
    if folded.isascii():
        return folded.split()
    words = (folded[start : start + _LONGEST_WORD].partition(" ")[0] for start in folding.word_starts(folded))
    return [word[:2] if _TWO_UNSPACED.match(word) else word for word in words]


def _inner_shards(name: str, words: Iterable[str]) -> Shards:
    """File each word under what follows each of its letters, so that a search can find its inside."""
    entries: dict[str, list[str]] = defaultdict(list)
    for word in sorted(words):
        starts: Iterable[int] = range(1, min(len(word), _LONGEST_WORD) - _SHORTEST_INNER + 1)
        if word.isalpha():
            entry = f'"{word}"'
        else:
            entry = to_json(word)
            # Nobody looks for the inside of a number.
            starts = [start for start in starts if not _DIGIT.search(word, start, start + _SHORTEST_INNER)]
        for start in starts:
            entries[word[start : start + _INNER_KEY_LENGTH]].append(entry)
    return Shards(name, entries, _SMALL_SHARD)


def _hash(key: str) -> int:
    """Return a hash that search.js can compute too."""
    return int.from_bytes(key.encode()) % 2_147_483_647
