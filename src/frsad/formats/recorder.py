"""Collects the statements that a record or a row is turned into, and remembers where each came from."""

import re
import unicodedata
from array import array
from bisect import bisect_right
from collections.abc import Callable, Collection, Iterator, Mapping
from pathlib import Path
from urllib.parse import quote

import pyoxigraph

from frsad.formats import long_terms
from frsad.rdf.documents import Document
from frsad.rdf.terms import Term, quoted
from frsad.runtime.job import ReadOptions
from frsad.runtime.monitor import Monitor
from frsad.runtime.scratch import scratch_file

DEFAULT_NAMESPACE = "https://example.org/vocabulary/"
_NOT_IN_NAMES = re.compile(r"[^\w.~-]+|^\.+$")
_MINOR_BITS = 20  # the two numbers of a place are packed into one


class Recorder:
    """Collects statements, each with its place in the source.

    A place is two numbers, such as a row and a column. Recorders that will be joined need different ``names``.
    """

    def __init__(self, scratch: Path, name: str = "n") -> None:
        self._quads = scratch_file(scratch, ".nq")
        self._name = name
        self._pending: list[str] = []
        self._written = 0
        self._blanks = 0
        self._places = array("q")
        self._starts = array("q")  # the ordinal of the first statement from each place

    def at(self, major: int, minor: int = 0) -> None:
        """Record that the next statements come from this place."""
        if len(self._pending) > 20_000:
            self.flush()
        self._starts.append(self._written + len(self._pending))
        self._places.append(major << _MINOR_BITS | minor)

    def add(self, subject: Term, predicate: Term, value: Term) -> None:
        self._pending.append(f"{subject} {predicate} {value} .\n")

    def blank(self) -> Term:
        self._blanks += 1
        return f"_:{self._name}{self._blanks}"

    def extend(self, other: "Recorder") -> None:
        """Take over all that the other has recorded."""
        self.flush()
        other.flush()
        with self._quads.open("ab") as output:
            output.write(other._quads.read_bytes())
        other._quads.unlink()
        self._starts.extend([self._written + start for start in other._starts])
        self._places += other._places
        self._written += other._written

    def document(
        self,
        name: str,
        prefixes: Mapping[str, str],
        describe: Callable[[int, int], tuple[int, str]],
        text: Path | None = None,
    ) -> Document:
        """Finish the recording. ``describe`` turns a place into a line and words."""

        def locate(ordinals: Collection[int]) -> Iterator[tuple[int, int, str]]:
            for ordinal in ordinals:
                place = self._places[bisect_right(self._starts, ordinal) - 1]
                major, minor = divmod(place, 1 << _MINOR_BITS)
                line, part = describe(major, minor)
                yield ordinal, line, part

        self.flush()
        document = Document(name, self._quads, prefixes, locate, text)
        long_terms.check(document)
        return document

    def flush(self) -> None:
        with self._quads.open("ab") as output:
            output.write("".join(self._pending).encode("utf-8", "replace"))
        self._written += len(self._pending)
        self._pending = []


class Minter:
    """Gives IRIs to what has none, and warns once if the user has not said in which namespace."""

    def __init__(self, options: ReadOptions, monitor: Monitor) -> None:
        self._namespace = options.namespace or options.site_url
        self._monitor = monitor
        self.has_guessed = False

    @property
    def namespace(self) -> str:
        if self._namespace is None:
            self._namespace = DEFAULT_NAMESPACE
            self.has_guessed = True
            self._monitor.warn(f"terms without an IRI are put in {DEFAULT_NAMESPACE}; give your own with --namespace")
        return self._namespace

    @property
    def prefixes(self) -> dict[str, str]:
        return {"": self._namespace} if self._namespace else {}

    def iri(self, *names: str) -> Term:
        """Return the IRI for a path of names. Different names get different IRIs, once their accents are normalized."""
        path = "/".join(_NOT_IN_NAMES.sub(_percent_encode, unicodedata.normalize("NFC", name)) for name in names)
        return f"<{self.namespace}{path}>"


def _percent_encode(match: re.Match[str]) -> str:
    return quote(match[0], safe="", errors="replace").replace(".", "%2E")


def literal(text: str, language: str = "") -> Term:
    """Return a literal with its tag in lower case, as the parser would give it."""
    return f"{quoted(text)}@{language.lower()}" if language else quoted(text)


def iri(text: str) -> Term | None:
    """Return the text as a term, or ``None`` if it is not a valid IRI."""
    try:
        return str(pyoxigraph.NamedNode(text))
    except ValueError:
        return None
