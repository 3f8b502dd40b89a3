"""Decides whether rows with the same label and no identifier are one term. That is never decided in silence."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import TypeAlias

from frsad.formats.sheets.columns import Use
from frsad.formats.sheets.entries import SheetEntry
from frsad.formats.sheets.properties import IN_SCHEME, TOP_TERM, UPWARD
from frsad.messages import counted
from frsad.rdf.folding import fold
from frsad.rdf.prefixes import terms

QualifiedLabel: TypeAlias = tuple[str, ...]  # a label, with whatever tells its term from others with that label
Senses: TypeAlias = dict[QualifiedLabel, list[SheetEntry]]

# These captions mean something only under their parent.
_GENERIC_CAPTION = re.compile(
    r"(general(ities|ites|ita|idades|ia|e)?|other|misc(ellaneous|ellanea)?|various|unspecified|unknown"
    r"|not elsewhere \w+|autre|divers(es?)?|allgemein(es?)?"
    r"|sonstige|andere|verschiedenes|otr[oa]|varios|altr[oie]|vari[ae]?)s?\.?"
)
# Rows about one term may always differ in these properties.
_POSITIONS = frozenset((*UPWARD, TOP_TERM, IN_SCHEME))
# Rows about one term never differ in these.
_SINGLE_VALUED = frozenset(terms("skos:prefLabel skos:definition skos:scopeNote frsad:P3001"))


def find_senses(entries: Sequence[SheetEntry], same_label: str | None) -> list[Senses]:
    """Divide the entries of each label into terms, unless all of them have keys. ``same_label`` is the option."""
    by_label: dict[str, list[SheetEntry]] = defaultdict(list)
    for entry in entries:
        by_label[entry.label].append(entry)
    is_polyhierarchy = _repeats_branches(entries)
    all_senses = []
    merged = []
    divided = []
    for label, group in by_label.items():
        if all(entry.key for entry in group):
            continue
        senses: Senses = {}
        if same_label == "many":
            senses = _divide_by_path(group, number_repeats=True)
        elif not same_label and _look_like_homonyms(group, is_polyhierarchy):
            senses = _divide_by_path(group, number_repeats=False)
        if len(senses) > 1:
            divided.append(group)
        else:
            senses = {(label,): group}
            if not same_label:
                _refuse_disagreement(group)
            if _is_in_several_places(group):
                merged.append(group)
        all_senses.append(senses)
    if not same_label:
        _warn(merged, "one term; --same-label many makes a term of each, and --same-label one confirms this")
        _warn(divided, "different terms; --same-label one makes them one, and --same-label many confirms this")
    return all_senses


def _is_generic(label: str) -> bool:
    return bool(_GENERIC_CAPTION.fullmatch(fold(label)))


def _look_like_homonyms(group: list[SheetEntry], is_polyhierarchy: bool) -> bool:
    if _is_generic(group[0].label):
        return True
    if any(entry.parent and entry.parent.label == entry.label for entry in group):
        return True
    return not is_polyhierarchy and all(entry.is_nested for entry in group)


def _repeats_branches(entries: Sequence[SheetEntry]) -> bool:
    """Recognise a polyhierarchy written out as a tree: most repeated parents have the same children in each place."""
    children_by_path: dict[tuple[str, ...], set[str]] = defaultdict(set)
    for entry in entries:
        if entry.parent and not _is_generic(entry.parent.label):
            children_by_path[entry.parent.path].add(entry.label)
    branches_by_label: dict[str, list[set[str]]] = defaultdict(list)
    for path, children in children_by_path.items():
        branches_by_label[path[-1]].append(children)
    repeated = [branches for branches in branches_by_label.values() if len(branches) > 1]
    identical = [branches for branches in repeated if branches.count(branches[0]) == len(branches)]
    return len(identical) > len(repeated) / 2


def _divide_by_path(group: list[SheetEntry], number_repeats: bool) -> Senses:
    """Divide entries by what lies above them. ``number_repeats`` also divides rows that are in the same place."""
    senses: Senses = defaultdict(list)
    rows_by_path = Counter[tuple[str, ...]]()
    for entry in group:
        if number_repeats and not entry.is_nested:
            rows_by_path[entry.path] += 1
        name = entry.path
        if rows_by_path[entry.path] > 1:
            name += (str(rows_by_path[entry.path]),)
        senses[name].append(entry)
    return senses


def _is_in_several_places(group: list[SheetEntry]) -> bool:
    """Tell whether a label is really repeated. In a tree of levels, the same path is the same place."""
    if len(group) == 1:
        return False
    return not all(entry.is_nested and entry.path == group[0].path for entry in group)


def _refuse_disagreement(group: list[SheetEntry]) -> None:
    """Raise if rows with one label say different things, since they may be two terms or two rows about one."""
    first_in_column: dict[tuple[object, ...], SheetEntry] = {}
    for entry in group:
        table = entry.table
        languages = [entry.row[index] for index in table.columns_used_as(Use.LANGUAGE)]
        for index in entry.columns:
            column = table.columns[index]
            if column.use is not Use.PROPERTY or column.predicate in _POSITIONS or not entry.row[index]:
                continue
            earlier = first_in_column.setdefault((table, index, *languages), entry)
            if earlier.row[index] == entry.row[index] or (earlier.key and entry.key):
                continue
            if column.predicate not in _SINGLE_VALUED and earlier.path == entry.path:
                continue  # the rows list several values, such as one synonym each
            differing = f"{table.grid.address(earlier.row, index)} and {table.grid.address(entry.row, index)}"
            raise entry.error(
                f"has “{entry.label}”, as {earlier.address} does, but {differing} differ",
                hint="--same-label many makes them two terms, and --same-label one makes them one",
            )


def _warn(groups: list[list[SheetEntry]], outcome: str) -> None:
    if not groups:
        return
    first, *others = groups[0]
    repeat = next((entry for entry in others if entry.path != first.path), others[0])
    message = f"“{first.label}” is also in {first.address}"
    if len(groups) > 1:
        message += f", and the file repeats {counted(len(groups) - 1, 'more label')}"
    repeat.warn(f"{message}. Rows with the same label are read as {outcome}")
