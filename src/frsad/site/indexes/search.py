"""The search index.

Each name is filed under the text from each of its words to its end. The filing is cut into small shards, and a
directory gives the first key of each, so that a search loads only the few that can hold its words.
"""

from collections.abc import Iterator
from math import isqrt

from frsad.model.answers.roles import Role
from frsad.model.names import choose
from frsad.rdf import folding
from frsad.rdf.terms import Term
from frsad.site.pages.scripts import data_file, to_json
from frsad.site.vocabulary import Vocabulary

KEY = 24  # characters
_SHARD = 30_000  # bytes at the least; shards grow with the index, to keep the directory small too
_WORDS = 30


class _Numbering(dict[object, int]):
    def __missing__(self, key: object) -> int:
        return self.setdefault(key, len(self))


def search_files(vocabulary: Vocabulary, names: dict[Term, list[tuple[str, str, Role]]]) -> Iterator[tuple[str, str]]:
    schemes, types = _Numbering(), _Numbering()
    filing: list[tuple[bytes, bytes]] = []
    for node, found in names.items():
        for text, record in _records(vocabulary, node, found, schemes, types):
            folded = folding.fold(text)
            # The script compares in UTF-16 order. A name's own start comes before the same words inside one.
            keys = {folded[start : start + KEY]: start for start in reversed(folding.word_starts(folded)[:_WORDS])}
            filing += [
                (key.encode("utf-16-be") + (b"\0\0\0\1" if start else b"\0\0\0\0"), record)
                for key, start in keys.items()
            ]
    filing.sort()
    limit = max(_SHARD, 3 * isqrt(sum(len(record) for _, record in filing)))
    firsts: list[str] = []
    shard: dict[bytes, None] = {}
    size = 0
    for index, (key, record) in enumerate(filing):
        if not shard:
            firsts.append(key[:-4].decode("utf-16-be"))
        shard[record] = None
        size += len(record)
        if size >= limit or index == len(filing) - 1:
            yield data_file(f"search/{len(firsts) - 1}", f"[{b','.join(shard).decode()}]")
            shard, size = {}, 0
    directory = {
        "firsts": firsts,
        "key": KEY,
        "schemes": [vocabulary.link(str(scheme)).label.text for scheme in schemes],
        "types": list(types),
        "languages": sorted({language for found in names.values() for _, language, _ in found if language}),
        "replacements": folding.REPLACEMENTS,
        "wordStart": folding.WORD_START,
    }
    yield data_file("search/directory", to_json(directory))


def _records(
    vocabulary: Vocabulary, node: Term, names: list[tuple[str, str, Role]], schemes: _Numbering, types: _Numbering
) -> Iterator[tuple[str, bytes]]:
    """Each name as [text, language, role, preferred name, context, notation, href, schemes, types, deprecated]."""
    graph, link = vocabulary.graph, vocabulary.link(node)
    preferred = {language: text for text, language, role in names if role is Role.PREFERRED}
    parent = next(iter(vocabulary.hierarchy.parents(node)), None)
    above = vocabulary.link(parent).label if parent else None
    context = above.by_language() if above else {}
    kinds = [graph.kind(node).value, *(vocabulary.plain(value) for value in graph.values(node, "frsad:P3001"))]
    shared = [
        link.notation,
        link.href,
        [schemes[scheme] for scheme in graph.schemes(node)],
        [types[kind] for kind in dict.fromkeys(kinds)],
        int(link.is_deprecated),
    ]
    ending = to_json(shared)[1:]
    for text, language, role in names:
        reading = language if language not in ("", "zxx") else vocabulary.language
        leads_to = "" if role is Role.PREFERRED else preferred[choose(preferred, reading)]
        own = [text, language, role.word[0], leads_to, context[choose(context, reading)][:80] if context else ""]
        yield text, f"{to_json(own)[:-1]},{ending}".encode()
