"""The one way to the SPARQL engine. No query with SERVICE gets through, so the engine never opens a connection.

A search for the keyword would not do, since the engine also takes ``trueSERVICE:x{}``. So the engine's own parser is
asked first about a copy in which every "service" is misspelt. A string, an IRI, a comment or a name is as valid with
another letter in it, and the keyword is not. LOAD and the other updates are no part of the grammar of queries.
"""

import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, TypeAlias

import pyoxigraph

EngineResult: TypeAlias = pyoxigraph.QuerySolutions | pyoxigraph.QueryBoolean | pyoxigraph.QueryTriples

# Longer than any keyword, since the parser reports a failure as far ahead as it has looked for one.
# The line break ends a string that is left open.
_PADDING = "\n" + " " * 40


@dataclass(frozen=True, slots=True)
class SparqlEngine:
    base: str
    prefixes: Mapping[str, str]

    def run(
        self,
        query: str,
        dataset: pyoxigraph.Store,
        functions: dict[pyoxigraph.NamedNode, Callable[..., Any]] | None = None,
    ) -> EngineResult:
        """Evaluate a query. Raise ``SyntaxError`` if it is not valid, or has SERVICE."""
        if fault := self.fault(query):
            raise SyntaxError(fault)
        return dataset.query(query, base_iri=self.base, prefixes=dict(self.prefixes), custom_functions=functions)

    def fault(self, query: str) -> str | None:
        """Return the parser's message, or ``None`` if the query is valid and has no SERVICE."""
        # Two names must not become one, so the misspelling is one that is not there yet.
        taken = " ".join([query, *self.prefixes])
        letter = next((letter for letter in "qxzjkwy" if not _spellings(letter).search(taken)), None)
        if letter is None:
            return "The query cannot be checked for SERVICE"
        prefixes = {_misspelt(prefix, letter): namespace for prefix, namespace in self.prefixes.items()}
        try:
            with suppress(RuntimeError):  # the query was parsed, and calls an unknown function
                pyoxigraph.Store().query(_misspelt(query, letter) + _PADDING, base_iri=self.base, prefixes=prefixes)
        except SyntaxError as error:
            return str(error)
        return None

    def can_go_on(self, start: str) -> bool:
        """Tell whether the parser finds nothing wrong with the start of a query, except that it ends."""
        fault = self.fault(start)
        lines = (start + _PADDING).split("\n")
        return fault is None or fault.startswith(f"error at {len(lines)}:{len(lines[-1]) + 1}:")


def _spellings(letter: str) -> re.Pattern[str]:
    """Match "ser?ice" with this letter in its middle, in any case and with any escapes (SPARQL 1.1 §19.2)."""
    groups = (rf"({one}|\\u0+(?:{ord(one):x}|{ord(one.upper()):x}))" for one in f"ser{letter}ice")
    return re.compile("".join(groups), re.IGNORECASE | re.ASCII)


def _misspelt(text: str, letter: str) -> str:
    """Put the letter for the v of each "service". The text keeps its length and its letter case."""

    def replace(match: re.Match[str]) -> str:
        old = match[4]
        if len(old) == 1:
            new = letter if old == "v" else letter.upper()
        else:
            new = f"{old[:-2]}{ord(letter if old.endswith('76') else letter.upper()):x}"
        return "".join([*match.group(1, 2, 3), new, *match.group(5, 6, 7)])

    return _spellings("v").sub(replace, text)
