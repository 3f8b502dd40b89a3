"""Settles which of several records with one number counts."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from pathlib import Path

from frsad.formats.marc import fields, kept, keys, naco
from frsad.formats.marc.kept import KeptRecord
from frsad.formats.marc.records import AUTHORITY, CLASSIFICATION, Record
from frsad.rdf.terms import Term

_SUFFIX = re.compile(r"~\d+>$")  # of the IRI of a record whose number another record had first


class Kinship(Enum):
    """How two records with one IRI are related."""

    VERSIONS = auto()  # of one record
    STRANGERS = auto()  # different records that happen to have one number
    UNNUMBERED = auto()  # nothing says that one replaces the other, so their statements are merged


def kinship(earlier: KeptRecord, later: KeptRecord) -> Kinship:
    one = earlier.record()
    other = later.record()
    if other.leader[6] == CLASSIFICATION:  # its IRI is made of the class number
        is_same = one.control("001").strip() == other.control("001").strip() != ""
        return Kinship.VERSIONS if is_same else Kinship.UNNUMBERED
    if not later.facts.get("is_minted"):
        return Kinship.VERSIONS if earlier.node == later.node else Kinship.STRANGERS
    if not other.get_fields("001", "010", "016", "035"):
        return Kinship.UNNUMBERED
    agencies = {record.control("003").strip() for record in (one, other)}
    if "" not in agencies:
        return Kinship.VERSIONS if len(agencies) == 1 else Kinship.STRANGERS
    return Kinship.VERSIONS if _look_like_versions(one, other) else Kinship.STRANGERS


def _look_like_versions(earlier: Record, later: Record) -> bool:
    """Judge two records whose number names no agency. Every library system has a record 1."""
    later_names = _names(later)
    if not later_names or not later_names.isdisjoint(_names(earlier)):
        return True
    code = later.subfield("040", "f")
    if code != earlier.subfield("040", "f"):
        return False
    if code not in ("", "local"):
        return True
    is_revised = later.leader[5] != "n"
    entered = later.control("008")[:6]
    return is_revised and entered == earlier.control("008")[:6]


def _names(record: Record) -> set[str]:
    if record.leader[6] == AUTHORITY:
        texts = [fields.heading(field).text for field in record.fields if field.tag[0] in "14"]
    else:
        texts = [record.subfield("245", "a")]
    return set(filter(None, map(naco.normalised, texts)))


def is_newer(one: KeptRecord, earlier_in_input: KeptRecord) -> bool:
    """Compare two versions by their 005. If that does not tell, the one that comes later in the input is newer."""
    stamp, other_stamp = (version.record().control("005").strip() for version in (one, earlier_in_input))
    return not (stamp and other_stamp) or stamp >= other_stamp


def superseding(new: KeptRecord, old: KeptRecord) -> KeptRecord:
    """Return the new version, which remembers the headings of the old one, since catalogues still have them."""
    facts = new.facts.copy()
    if old.record().leader[6] == AUTHORITY:
        current = _heading_keys(new.record())
        known = [*old.facts.get("former", ()), *_heading_keys(old.record()), *facts.get("former", ())]
        facts["former"] = [key for key in dict.fromkeys(known) if key not in current]
    return replace(new, facts=facts)


def _heading_keys(record: Record) -> list[str]:
    return [keys.key_of(field) for field in record.fields if field.tag.startswith(("1", "78"))]


@dataclass(slots=True)
class Settlement:
    """What became of the records whose IRI is repeated. A place is the index of a file and the number of a record."""

    superseded: list[tuple[int, int]] = field(default_factory=list)
    renamed: list[tuple[int, int]] = field(default_factory=list)  # they got an IRI of their own
    revised: dict[tuple[int, int], KeptRecord] = field(default_factory=dict)


def settle(files: Sequence[Path], repeated: Collection[Term], is_update: bool) -> Settlement:
    """Rewrite files of kept records, so that only the latest version of each record is left.

    In an update, the user has said that a number means the record that has it already.
    """
    groups: dict[Term, list[tuple[int, KeptRecord]]] = defaultdict(list)
    for index, path in enumerate(files):
        for line in kept.lines_of(path):
            node = _SUFFIX.sub(">", kept.node_in(line))
            if node in repeated:
                groups[node].append((index, KeptRecord.from_line(line)))
    settlement = Settlement()
    for node, group in groups.items():
        _settle_group(node, group, is_update, settlement)
    dropped = set(settlement.superseded)
    for index in {index for index, _ in (*dropped, *settlement.revised)}:
        _rewrite(files[index], index, dropped, settlement)
    return settlement


def _settle_group(node: Term, group: list[tuple[int, KeptRecord]], is_update: bool, settlement: Settlement) -> None:
    latest: list[tuple[int, KeptRecord]] = []  # the latest version of each distinct record
    for index, record in group:
        kinships = [kinship(other, record) for _, other in latest]
        is_new_to_file = bool(latest) and latest[0][0] != index and record.node == node
        if Kinship.VERSIONS in kinships:
            place = kinships.index(Kinship.VERSIONS)
        elif is_update and is_new_to_file and kinships[0] is Kinship.STRANGERS and not record.record().control("003"):
            place = 0
        else:
            if Kinship.STRANGERS in kinships and record.node == node:
                record = replace(record, node=f"{node[:-1]}~{len(latest) + 1}>")
                settlement.renamed.append((index, record.number))
            latest.append((index, record))
            continue
        old_index, old = latest[place]
        if is_newer(record, old):
            latest[place] = index, replace(superseding(record, old), node=old.node)
            settlement.superseded.append((old_index, old.number))
        else:
            latest[place] = old_index, superseding(old, record)
            settlement.superseded.append((index, record.number))
    settlement.revised.update({(index, record.number): record for index, record in latest})


def _rewrite(path: Path, index: int, dropped: Collection[tuple[int, int]], settlement: Settlement) -> None:
    draft = path.with_suffix(".new")
    with draft.open("wb") as stream:
        for line in kept.lines_of(path):
            place = index, int(line.partition(b"\t")[0])
            if place not in dropped:
                stream.write(settlement.revised[place].as_line() if place in settlement.revised else line)
    draft.replace(path)
