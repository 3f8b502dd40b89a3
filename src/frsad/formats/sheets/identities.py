"""Which rows are one term, and the IRI of each. Rows never become one term in silence."""

import hashlib
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Sequence

from frsad.formats.recorder import Minter
from frsad.formats.sheets import cells
from frsad.formats.sheets.columns import IN_SCHEME, TOP_TERM, UPWARD, Use
from frsad.formats.sheets.entries import SheetEntry
from frsad.rdf.folding import fold
from frsad.rdf.prefixes import terms
from frsad.rdf.terms import Term

# Captions that mean something only under their parent.
_GENERIC = re.compile(
    r"(general(ities|ites|ita|idades|ia|e)?|other|misc(ellaneous|ellanea)?|various|unspecified|unknown"
    r"|not elsewhere \w+|autre|divers(es?)?|allgemein(es?)?"
    r"|sonstige|andere|verschiedenes|otr[oa]|varios|altr[oie]|vari[ae]?)s?\.?"
)
# Rows about one term may differ in these, and do not in those.
_PLACES = frozenset((*UPWARD, TOP_TERM, IN_SCHEME))
_SINGLE = frozenset(terms("skos:prefLabel skos:definition skos:scopeNote frsad:P3001"))
_Name = tuple[str, ...]


def give_iris(entries: Sequence[SheetEntry], minter: Minter, same_label: str | None) -> None:
    """From the identifier or notation, or else from the label. An entry that has an IRI already keeps it."""
    entries = [entry for entry in entries if not entry.node]
    _from_keys([entry for entry in entries if entry.key], minter)
    by_label: dict[str, list[SheetEntry]] = defaultdict(list)
    for entry in entries:
        by_label[entry.label].append(entry)
    groups = [group for group in by_label.values() if not all(entry.key for entry in group)]
    is_polyhierarchy = _repeats_branches(entries)
    unnamed: dict[_Name, list[SheetEntry]] = defaultdict(list)
    merged: list[list[SheetEntry]] = []
    divided: list[list[SheetEntry]] = []
    for group in groups:
        is_tree = all(entry.is_nested for entry in group)
        is_own_parent = any(entry.parent and entry.parent.label == entry.label for entry in group)
        are_many = bool(_GENERIC.fullmatch(fold(group[0].label))) or is_own_parent or (is_tree and not is_polyhierarchy)
        senses = _senses(group, same_label == "many") if same_label == "many" or (are_many and not same_label) else {}
        if len(senses) > 1:
            divided.append(group)
        else:
            senses = {(group[0].label,): group}
            if not same_label:
                _refuse_homonyms(group)
            if len({entry.path if entry.is_nested else id(entry) for entry in group}) > 1:
                merged.append(group)
        for name, sense in senses.items():
            nodes = {entry.node for entry in sense if entry.key}
            for entry in (entry for entry in sense if not entry.key):
                if len(nodes) == 1:
                    (entry.node,) = nodes
                else:
                    unnamed[name].append(entry)
    _from_names(unnamed, {entry.node for entry in entries}, minter)
    if not same_label:
        _tell(merged, "one term; --same-label many makes a term of each, and --same-label one confirms this")
        _tell(divided, "different terms; --same-label one makes them one, and --same-label many confirms this")


def _refuse_homonyms(group: list[SheetEntry]) -> None:
    """Rows with one label that say different things may be two terms, or two lines about one."""
    first_in_column: dict[tuple[object, ...], SheetEntry] = {}
    for entry in group:
        table = entry.table
        language = [entry.row[n] for n in table.having(Use.LANGUAGE)]
        for index in entry.columns:
            column = table.columns[index]
            if column.use is not Use.PROPERTY or column.predicate in _PLACES or not entry.row[index]:
                continue
            earlier = first_in_column.setdefault((table, index, *language), entry)
            may_be_listed = column.predicate not in _SINGLE and earlier.path == entry.path
            if earlier.row[index] != entry.row[index] and not may_be_listed and not (earlier.key and entry.key):
                where, one = (table.grid.cell(earlier.row, n) for n in (earlier.named_in, index))
                other = table.grid.cell(entry.row, index)
                cause = f"has “{entry.label}”, as {where} does, but {one} and {other} differ"
                hint = "--same-label many makes them two terms, and --same-label one makes them one"
                raise table.error(entry.row, entry.named_in, cause, hint)


def _from_keys(entries: Sequence[SheetEntry], minter: Minter) -> None:
    """Where one row has both an IRI and another identifier, a row with the latter alone is about the same term."""
    aliases: dict[str, set[Term]] = defaultdict(set)
    for entry in entries:
        if node := cells.resource(entry.key, entry.table.namespaces):
            entry.node = node
            for text in identifiers_of(entry):
                aliases[text].add(node)
    for entry in (entry for entry in entries if not entry.node):
        if re.match(r"<?https?://", entry.key):
            cause = f"has “{entry.key}”, which is not a valid IRI"
            raise entry.table.error(entry.row, entry.named_in, cause, "write a space as %20")
        prefix = re.match(r"([A-Za-z][\w-]*):\w", entry.key)
        if prefix and entry.table.header[entry.named_in].upper() in ("IRI", "URI"):
            cause = f"has “{entry.key}”, but the prefix {prefix[1]}: is not declared"
            hint = f"add a row PREFIX, {prefix[1]}, https://… above the header, or write the whole IRI in <brackets>"
            raise entry.table.error(entry.row, entry.named_in, cause, hint)
        known = aliases.get(entry.key, set())
        entry.node = next(iter(known)) if len(known) == 1 else minter.iri(entry.key)


def identifiers_of(entry: SheetEntry) -> list[str]:
    columns = entry.table.columns
    return [entry.row[n] for n in entry.columns if columns[n].use is Use.ID and entry.row[n]]


def _senses(group: list[SheetEntry], by_row: bool) -> dict[_Name, list[SheetEntry]]:
    """Entries with one label, by what lies above them."""
    senses: dict[_Name, list[SheetEntry]] = defaultdict(list)
    seen = Counter[_Name]()
    for entry in group:
        seen[entry.path] += by_row and not entry.is_nested
        senses[(*entry.path, str(seen[entry.path])) if seen[entry.path] > 1 else entry.path].append(entry)
    return senses


def _repeats_branches(entries: Sequence[SheetEntry]) -> bool:
    """A polyhierarchy that is written out as a tree has the same children under each place of a term."""
    children: dict[_Name, set[str]] = defaultdict(set)
    for entry in entries:
        if entry.parent and not _GENERIC.fullmatch(fold(entry.parent.label)):
            children[entry.parent.path].add(entry.label)
    branches: dict[str, list[set[str]]] = defaultdict(list)
    for path, labels in children.items():
        branches[path[-1]].append(labels)
    verdicts = [all(other == first for other in others) for first, *others in branches.values() if others]
    return 2 * sum(verdicts) > len(verdicts)


def _from_names(unnamed: dict[_Name, list[SheetEntry]], taken: set[Term], minter: Minter) -> None:
    """The plainest label gets the plain name, whatever the order of the rows."""
    for name in sorted(unnamed, key=lambda name: (sum(map(len, name)), name)):
        node = minter.iri(plain := "--".join(map(slug, name)))
        if node in taken:
            digest = hashlib.sha256("\n".join(name).encode(errors="replace")).hexdigest()
            node = minter.iri(f"{plain}-{digest[:6]}")
        taken.add(node)
        for entry in unnamed[name]:
            entry.node = node


def _tell(groups: list[list[SheetEntry]], outcome: str) -> None:
    if groups:
        first, *others = groups[0]
        later = next((entry for entry in others if entry.path != first.path), others[0])
        more = f", and {len(groups) - 1:,} more labels are repeated" * (len(groups) > 1)
        where = first.table.grid.cell(first.row, first.named_in)
        message = f"“{first.label}” is also in {where}{more}. Rows with one label are read as {outcome}"
        later.table.warn(later.row, later.named_in, message)


def slug(label: str) -> str:
    text = unicodedata.normalize("NFC", label).lower()
    return "-".join("".join(c if unicodedata.category(c)[0] in "LMN" else " " for c in text).split()) or "term"
