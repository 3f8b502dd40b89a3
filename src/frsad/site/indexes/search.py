"""The search index, which ``site-templates/assets/search.js`` reads. It has four parts.

- Names, each filed under the text from each of its words to its end.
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
from frsad.site.indexes.shards import SECOND, Shards
from frsad.site.markup import plain_text
from frsad.site.namespaces import ELEMENTS
from frsad.site.pages import wording
from frsad.site.pages.scripts import data_file, to_json
from frsad.site.vocabulary import Vocabulary

KEY, INNER_KEY, SHORTEST_INNER = 24, 5, 3  # characters
_NAME_SHARD, _SMALL_SHARD = 30_000, 10_000  # bytes at the least
_WORDS = 30  # of a name
_LONGEST_WORD = 80
_SHARED_NAMES = 30  # a local name that more IRIs share, such as "this", tells none apart
# How much one step of a search may load. A small site can afford to look everywhere at once.
_BUDGET, _SMALL_BUDGET, _SMALL_SITE = 130_000, 600_000, 30_000
_TWO_UNSPACED = re.compile(folding.UNSPACED * 2)
_DIGIT = re.compile("[0-9]")

Names = Mapping[Term, list[tuple[str, str, Role]]]


class _Numbering(dict[str, int]):
    def __missing__(self, key: str) -> int:
        return self.setdefault(key, len(self))


class SearchIndex:
    """A record is [text, language, role, heading, context, notation, href, schemes, types, deprecated, CURIE]."""

    def __init__(self, vocabulary: Vocabulary, names: Names) -> None:
        self._vocabulary, self._graph, self._names = vocabulary, vocabulary.graph, names
        self._schemes, self._types = _Numbering(), _Numbering()
        self._kinds: dict[str, object] = {}

    def files(self) -> Iterator[tuple[str, str]]:
        vocabulary = self._vocabulary
        endings = {node: self._ending(node) for node in self._names}
        filing, words = self._file_names(endings)
        names, inner = Shards("search/", filing, _NAME_SHARD), _inner("search/inner/", words)
        yield from names.files()
        yield from inner.files()
        filing.clear()
        iris = yield from self._iri_files(endings)
        has_notes = yield from self._note_files(endings)
        budget = _BUDGET if len(self._names) > _SMALL_SITE else _SMALL_BUDGET
        schemes = [vocabulary.link(scheme).label for scheme in self._schemes]
        directory = {
            "firsts": names.firsts,
            "inner": inner.firsts,
            "iris": iris,
            "hasNotes": has_notes,
            "key": KEY,
            "innerKey": INNER_KEY,
            "shortestInner": SHORTEST_INNER,
            # In small shards. One of names counts for several.
            "budget": max(budget, 2 * names.size + inner.size) // inner.size,
            "weight": names.size / inner.size,
            "schemes": [label.text for label in schemes],
            "schemeLabels": [label.by_language() for label in schemes],
            "types": list(self._types),
            "typeLabels": [self._kinds[name] for name in self._types],
            "languages": sorted({language for found in self._names.values() for _, language, _ in found if language}),
            "replacements": folding.REPLACEMENTS,
            "wordStart": folding.WORD_START,
            "unspaced": folding.UNSPACED,
        }
        yield data_file("search/directory", to_json(directory))

    def _ending(self, node: Term) -> str:
        """What all of a term's records have in common."""
        vocabulary, graph = self._vocabulary, self._graph
        link, kind = vocabulary.link(node), graph.kind(node)
        kinds: dict[str, object] = {kind.value: wording.KINDS[kind]}
        for value in graph.values(node, "frsad:P3001"):
            text = vocabulary.plain(value)
            kinds.setdefault(text, {"": text} if is_literal(value) else vocabulary.link(value).label.by_language())
        self._kinds |= kinds
        schemes, types = [self._schemes[s] for s in graph.schemes(node)], [self._types[name] for name in kinds]
        curie = vocabulary.curie(node) if kind in ELEMENTS else link.hint
        return to_json([link.notation, link.href, schemes, types, int(link.is_deprecated), *[curie] * bool(curie)])[1:]

    def _file_names(self, endings: Mapping[Term, str]) -> tuple[dict[str, list[str]], set[str]]:
        vocabulary = self._vocabulary
        filing: dict[str, list[str]] = defaultdict(list)
        words: set[str] = set()
        for node, names in self._names.items():
            preferred = {language: text for text, language, role in names if role is Role.PREFERRED}
            parent = next(iter(vocabulary.hierarchy.parents(node)), None)
            context = vocabulary.link(parent).label.by_language() if parent else {"": ""}
            middles: dict[tuple[str, Role], str] = {}
            for text, language, role in names:
                if (middle := middles.get((language, role))) is None:
                    reading = language if language not in ("", "zxx") else vocabulary.language
                    leads_to = "" if role is Role.PREFERRED else preferred[choose(preferred, reading)]
                    own = [language, role.word[0], leads_to, context[choose(context, reading)][:80]]
                    middle = middles[language, role] = to_json(own)[1:-1]
                record, folded = f"[{encode_basestring(text)},{middle},{endings[node]}", folding.fold(text)
                for start in folding.word_starts(folded)[:_WORDS]:
                    filing[folded[start : start + KEY] + SECOND * (start > 0)].append(record)
                words.update(_words(folded)[:_WORDS])
        return filing, words

    def _iri_files(self, endings: Mapping[Term, str]) -> Generator[tuple[str, str], None, int]:
        """Each entry is [IRI, labels, record]. Returns the number of shards."""
        vocabulary, graph = self._vocabulary, self._graph
        nodes = vocabulary.terms
        if any(not graph.predicates.isdisjoint(side) for side in graph.implying("skosxl:hiddenLabel")):
            nodes = [node for node in nodes if not graph.subjects(node, "skosxl:hiddenLabel")]
        keys = [folding.fold(unquote(local_name(node))) for node in nodes]
        uses, count = Counter(keys), len(nodes) // 50 | 1
        shards: list[list[str]] = [[] for _ in range(count)]
        for node, key in zip(nodes, keys, strict=True):
            if uses[key] > _SHARED_NAMES:
                key = folding.fold(unquote(bare(node).partition(":")[2]))
            label = vocabulary.link(node).label
            start = to_json([bare(node), label.by_language(), [vocabulary.curie(node), "", "i", label.text, ""]])
            shards[_hash(key) % count].append(f"{start[:-2]},{endings.get(node) or self._ending(node)}]")
        for number, entries in enumerate(shards):
            yield data_file(f"search/iris/{number}", f"[{','.join(entries)}]")
        return count

    def _note_files(self, endings: Mapping[Term, str]) -> Generator[tuple[str, str], None, bool]:
        """Returns whether there are any."""
        places: dict[str, list[int]] = defaultdict(list)
        shard: list[str] = []
        number = size = 0
        for node, names in self._names.items():
            literals = [Literal.of(value) for _, value in self._graph.rows(NOTE, node) if is_literal(value)]
            preferred = {language: text for text, language, role in names if role is Role.PREFERRED} if literals else {}
            for literal in literals:
                if size >= _SMALL_SHARD:
                    yield data_file(f"search/notes/{number}", f"[{','.join(shard)}]")
                    shard, number, size = [], number + 1, 0
                text, language = " ".join(plain_text(literal).split()), literal.language
                name = preferred[choose(preferred, language or self._vocabulary.language)]
                shard.append(f"{to_json([text, language, 'n', name, ''])[:-1]},{endings[node]}")
                size += len(shard[-1].encode())
                for word in _words(folding.fold(text)):
                    if number not in places[word][-1:]:
                        places[word].append(number)
        if not places:
            return False
        yield data_file(f"search/notes/{number}", f"[{','.join(shard)}]")
        filing = {
            word: [to_json([word, found[start : start + 500]]) for start in range(0, len(found), 500)]
            for word, found in places.items()
        }
        words, inner = Shards("search/notes/words/", filing, _SMALL_SHARD), _inner("search/notes/inner/", places)
        yield from words.files()
        yield from inner.files()
        yield data_file("search/notes/directory", to_json({"firsts": words.firsts, "inner": inner.firsts}))
        return True


def _words(folded: str) -> list[str]:
    """In a script without spaces a word starts at every character, and two of them are enough to file it by."""
    if folded.isascii():
        return folded.split()
    words = (folded[start : start + _LONGEST_WORD].partition(" ")[0] for start in folding.word_starts(folded))
    return [word[:2] if _TWO_UNSPACED.match(word) else word for word in words]


def _inner(name: str, words: Iterable[str]) -> Shards:
    """Nobody looks for the inside of a number."""
    filing: dict[str, list[str]] = defaultdict(list)
    for word in sorted(words):
        starts: Iterable[int] = range(1, min(len(word), _LONGEST_WORD) - SHORTEST_INNER + 1)
        if not word.isalpha():
            starts = [start for start in starts if not _DIGIT.search(word, start, start + SHORTEST_INNER)]
        entry = f'"{word}"' if word.isalpha() else to_json(word)
        for start in starts:
            filing[word[start : start + INNER_KEY]].append(entry)
    return Shards(name, filing, _SMALL_SHARD)


def _hash(key: str) -> int:
    """One that a script can repeat in a line."""
    return int.from_bytes(key.encode()) % 2_147_483_647
