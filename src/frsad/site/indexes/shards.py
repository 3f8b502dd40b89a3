"""Cuts an index into small files, so that a search loads only the few that can hold its words."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain
from math import isqrt
from os.path import commonprefix

from frsad.site.pages.scripts import data_file

# Ends a key that is to follow the same key without it, and precede any longer one.
SECOND = "\x01"


class Shards:
    """Entries, which are JSON, in the order of their keys. Shards grow with the index, to keep ``firsts`` short too."""

    def __init__(self, name: str, filing: Mapping[str, Sequence[str]], smallest: int) -> None:
        self._name, self._filing = name, filing
        self.size = max(smallest, 3 * isqrt(sum(map(len, chain.from_iterable(filing.values())))))
        self._has_astral_keys = bool(re.search("[\U00010000-\U0010ffff]", "".join(filing)))
        self.firsts: list[str] = []  # just enough of each shard's first key to tell it from the key before

    def files(self) -> Iterator[tuple[str, str]]:
        """Fills ``firsts`` as it goes."""
        shard: list[str] = []
        size, last = 0, ""
        for key in sorted(self._filing, key=_as_in_a_browser if self._has_astral_keys else None):
            for entry in self._filing[key]:
                if not shard:
                    self.firsts.append(key[: len(commonprefix([last, key])) + 1].rstrip(SECOND))  # noqa: RUF071
                shard.append(entry)
                size += len(entry) if entry.isascii() else len(entry.encode())
                if size >= self.size:
                    yield self._file(shard)
                    shard, size, last = [], 0, key
        if shard:
            yield self._file(shard)

    def _file(self, shard: list[str]) -> tuple[str, str]:
        return data_file(f"{self._name}{len(self.firsts) - 1}", f"[{','.join(dict.fromkeys(shard))}]")


def _as_in_a_browser(key: str) -> bytes:
    """JavaScript compares in UTF-16, which differs only for characters beyond U+FFFF."""
    return key.encode("utf-16-be")
