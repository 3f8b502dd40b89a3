"""Cuts an index into small files, so that a search loads only the few that can hold its words."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain
from math import isqrt
from os.path import commonprefix

from frsad.site.pages.data_files import data_file

# A key that ends in this sorts after the same key without it, and before any longer one.
SORT_SECOND = "\x01"


class Shards:
    """Holds entries, which are JSON, in the order of their keys.

    Shards grow with the index, which keeps ``first_keys`` short too.
    """

    def __init__(self, name: str, entries: Mapping[str, Sequence[str]], min_size: int) -> None:
        self._name = name
        self._entries = entries
        total = sum(map(len, chain.from_iterable(entries.values())))
        self.size = max(min_size, 3 * isqrt(total))
        self._has_astral_keys = bool(re.search("[\U00010000-\U0010ffff]", "".join(entries)))
        self.first_keys: list[str] = []  # just enough of each shard's first key to tell it from the key before

    def files(self) -> Iterator[tuple[str, str]]:
        """Yield each shard's file, and fill ``first_keys`` on the way."""
        shard: list[str] = []
        size = 0
        previous_key = ""
        for key in sorted(self._entries, key=_utf16 if self._has_astral_keys else None):
            for entry in self._entries[key]:
                if not shard:
                    shared = len(commonprefix([previous_key, key]))  # noqa: RUF071 (not paths)
                    self.first_keys.append(key[: shared + 1].rstrip(SORT_SECOND))
                shard.append(entry)
                size += len(entry) if entry.isascii() else len(entry.encode())
                if size >= self.size:
                    yield self._file(shard)
                    shard = []
                    size = 0
                    previous_key = key
        if shard:
            yield self._file(shard)

    def _file(self, shard: list[str]) -> tuple[str, str]:
        return shard_file(f"{self._name}{len(self.first_keys) - 1}", dict.fromkeys(shard))


def shard_file(name: str, entries: Iterable[str]) -> tuple[str, str]:
    return data_file(name, f"[{','.join(entries)}]")


def _utf16(key: str) -> bytes:
    """Return a sort key for JavaScript's order, which differs from Python's only beyond U+FFFF."""
    return key.encode("utf-16-be")
