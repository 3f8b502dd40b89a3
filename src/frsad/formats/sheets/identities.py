"""Gives each entry its IRI. Users store these IRIs, so the way in which they are made must not change."""

import hashlib
import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence

from frsad.formats.recorder import Minter
from frsad.formats.sheets import cells
from frsad.formats.sheets.columns import Use
from frsad.formats.sheets.entries import SheetEntry
from frsad.formats.sheets.homonyms import QualifiedLabel, Senses, find_senses
from frsad.rdf.terms import Term


def assign_iris(entries: Sequence[SheetEntry], minter: Minter, same_label: str | None) -> None:
    """Make each entry's IRI from its key, or else from its label. An entry that has an IRI already keeps it."""
    entries = [entry for entry in entries if not entry.node]
    _assign_from_keys([entry for entry in entries if entry.key], minter)
    without_iri: Senses = defaultdict(list)
    for senses in find_senses(entries, same_label):
        for name, sense in senses.items():
            keyless = [entry for entry in sense if not entry.key]
            keyed_nodes = {entry.node for entry in sense if entry.key}
            if len(keyed_nodes) == 1:
                node = keyed_nodes.pop()
                for entry in keyless:
                    entry.node = node
            elif keyless:
                without_iri[name] += keyless
    _assign_from_labels(without_iri, {entry.node for entry in entries}, minter)


def _assign_from_keys(entries: Sequence[SheetEntry], minter: Minter) -> None:
    # If one row has both an IRI and another identifier, a row with only that identifier is about the same term.
    iris_by_identifier: dict[str, set[Term]] = defaultdict(set)
    for entry in entries:
        if node := cells.parse_resource(entry.key, entry.table.namespaces):
            entry.node = node
            for identifier in _identifiers(entry):
                iris_by_identifier[identifier].add(node)
    for entry in entries:
        if entry.node:
            continue
        _refuse_faulty_iri(entry)
        iris = iris_by_identifier.get(entry.key, ())
        entry.node = next(iter(iris)) if len(iris) == 1 else minter.iri(entry.key)


def _identifiers(entry: SheetEntry) -> list[str]:
    columns = entry.table.columns
    return [entry.row[index] for index in entry.columns if columns[index].use is Use.ID and entry.row[index]]


def _refuse_faulty_iri(entry: SheetEntry) -> None:
    """Raise if a key that could not be read as an IRI was meant as one."""
    if re.match(r"<?https?://", entry.key):
        raise entry.error(f"has “{entry.key}”, which is not a valid IRI", hint="write a space as %20")
    curie = re.match(r"([A-Za-z][\w-]*):\w", entry.key)
    if curie and entry.table.header[entry.naming_column].upper() in ("IRI", "URI"):
        prefix = curie[1]
        raise entry.error(
            f"has “{entry.key}”, but the prefix {prefix}: is not declared",
            hint=f"add a row PREFIX, {prefix}, https://… above the header, or write the whole IRI in <brackets>",
        )


def _assign_from_labels(senses: Senses, taken: set[Term], minter: Minter) -> None:
    """Mint an IRI for each name. Of names with the same slug, the shortest gets it, whatever the order of the rows."""

    def shortest_first(name: QualifiedLabel) -> tuple[int, QualifiedLabel]:
        return sum(map(len, name)), name

    for name in sorted(senses, key=shortest_first):
        local_name = "--".join(map(slug, name))
        node = minter.iri(local_name)
        if node in taken:
            digest = hashlib.sha256("\n".join(name).encode(errors="replace")).hexdigest()
            node = minter.iri(f"{local_name}-{digest[:6]}")
        taken.add(node)
        for entry in senses[name]:
            entry.node = node


def slug(label: str) -> str:
    """Join the label's runs of letters, marks and digits with hyphens, in lower case."""
    text = unicodedata.normalize("NFC", label).lower()
    spaced = "".join(character if unicodedata.category(character)[0] in "LMN" else " " for character in text)
    return "-".join(spaced.split()) or "term"
