"""The authority files of a run, seen as one."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from frsad.formats.marc import schemes, versions
from frsad.formats.marc.kept import KeptRecord
from frsad.formats.marc.links import HeadingUse
from frsad.formats.marc.versions import Kinship
from frsad.model.entries import from_marc
from frsad.model.entries.entry import AuthorityEntry, Spelling, Thesaurus, is_same_language, number_keys
from frsad.model.entries.lookup import EntryLookup
from frsad.rdf.terms import Term

_MOST_HELD = 500_000  # keys; past this, what has been loaded is dropped


class NotLoadedError(Exception):
    """The answer has not been fetched yet. It has been noted, and the next ``load`` fetches it with all others."""


@dataclass(frozen=True, slots=True)
class AuthorityFile:
    lookup: EntryLookup
    governs_names: bool = False


class AuthorityFiles:
    """Answers from what it has loaded. One query for many headings costs little more than a query for one."""

    def __init__(self, files: Sequence[AuthorityFile], codes: Mapping[str, str]) -> None:
        """``codes`` maps the code of a thesaurus to the start of its IRIs, as the user has given them."""
        self.files = files
        self._codes = codes
        self._entries: dict[
            Term, list[AuthorityEntry]
        ] = {}  # nearly always one, unless two files use one IRI for two things
        self._spellings: dict[str, list[Spelling]] = {}
        self._identified: dict[str, list[AuthorityEntry]] = {}
        self._near: dict[str, list[str]] = {}
        self._wanted_keys: set[str] = set()
        self._wanted_identifiers: set[str] = set()
        self._wanted_near: set[str] = set()
        sample_nodes = [_usual_form(node) for file in files for node in file.lookup.samples]
        self._load_entries(sample_nodes)
        self.samples = [entry for node in dict.fromkeys(sample_nodes) for entry in self._entries[node]]
        self.codes = {code for entry in self.samples for code in entry.thesaurus.codes}  # by which fields may name them
        if not all(entry.thesaurus.is_public for entry in self.samples):
            self.codes.add("local")
        self.has_several_thesauri = len({entry.thesaurus.codes[:1] for entry in self.samples}) > 1
        self.has_name_file = any(file.governs_names for file in files)

    def spellings(self, key: str) -> list[Spelling]:
        """Return the names that have a key."""
        if key not in self._spellings:
            self._wanted_keys.add(key)
            raise NotLoadedError
        return self._spellings[key]

    def identified(self, text: str) -> AuthorityEntry | None:
        """Return the entry that an IRI or a control number stands for, if there is just one."""
        identifier = _identifier(text)
        if identifier not in self._identified:
            self._wanted_identifiers.add(identifier)
            raise NotLoadedError
        found = self._identified[identifier]
        found = [entry for entry in found if entry.is_known_by(identifier)] or found
        return found[0] if len(found) == 1 else None

    def near(self, key: str) -> list[str]:
        """Return some keys that differ from this one by a slip, or that have further words."""
        if key not in self._near:
            self._wanted_near.add(key)
            raise NotLoadedError
        return self._near[key]

    def expect(self, keys: Iterable[str]) -> None:
        """Have the next ``load`` fetch the names with these keys too."""
        self._wanted_keys.update([key for key in keys if key not in self._spellings])

    def expect_identifiers(self, texts: Iterable[str]) -> None:
        self._wanted_identifiers.update([one for one in map(_identifier, texts) if one not in self._identified])

    def expect_near(self, keys: Iterable[str]) -> None:
        self._wanted_near.update([key for key in keys if key not in self._near])

    def load(self) -> None:
        self._load_near()
        keys = self._wanted_keys
        identifiers = self._wanted_identifiers
        nodes = self._nodes_with(keys | identifiers)
        for identifier in identifiers:
            if identifier.startswith("<"):
                nodes[identifier].append(identifier)
        self._load_entries(node for found in nodes.values() for node in found)
        for key in keys:
            self._spellings[key] = [one for entry in self._at(nodes[key]) for one in entry.spellings if key in one.keys]
        for identifier in identifiers:
            self._identified[identifier] = self._at(nodes[identifier])
        keys.clear()
        identifiers.clear()

    def free_memory(self) -> None:
        """Drop what has been loaded, if it is much. Entries from before and after must not be compared."""
        if len(self._spellings) > _MOST_HELD:
            for held in (self._entries, self._spellings, self._identified, self._near):
                held.clear()

    def _at(self, nodes: list[Term]) -> list[AuthorityEntry]:
        return [entry for node in dict.fromkeys(nodes) for entry in self._entries[node]]

    def _nodes_with(self, keys: Collection[str]) -> dict[str, list[Term]]:
        nodes: dict[str, list[Term]] = defaultdict(list)
        for file in self.files if keys else ():
            for key, found in file.lookup.nodes_with(keys).items():
                nodes[key] += map(_usual_form, found)
        return nodes

    def _load_near(self) -> None:
        keys = self._wanted_near
        self._near.update({key: [] for key in keys})
        for file in self.files if keys else ():
            for key, other in (*file.lookup.keys_one_slip_from(keys), *file.lookup.keys_that_go_on_from(keys)):
                self._near[key].append(other)
        self.expect(other for key in keys for other in self._near[key])
        keys.clear()

    def _load_entries(self, nodes: Iterable[Term]) -> None:
        missing = {node for node in nodes if node not in self._entries}
        records: dict[Term, list[KeptRecord]] = defaultdict(list)
        described: dict[Term, list[AuthorityEntry]] = defaultdict(list)
        governing: set[Term] = set()
        for file in self.files if missing else ():
            kept = file.lookup.records_of(missing)
            entries = file.lookup.described_in_statements(missing, {record.node for record in kept})
            for record in kept:
                records[record.node].append(record)
            for entry in entries:
                described[entry.node].append(entry)
            if file.governs_names:
                governing.update(record.node for record in kept)
                governing.update(entry.node for entry in entries if entry.is_own)
        for node in missing:
            self._entries[node] = entries = _merged(records.get(node, []), described.get(node, []))
            for entry in entries:
                entry.governs_names = node in governing
                entry.has_unique_iri = entry.has_unique_number = len(entries) == 1
                entry.thesaurus = self._with_given_codes(entry.thesaurus)
        self._check_numbers([entry for node in missing for entry in self._entries[node]])

    def _check_numbers(self, entries: list[AuthorityEntry]) -> None:
        """Mark the entries whose number names no agency, and is another record's too."""
        bare = {entry: number_keys(entry.number)[0] for entry in entries if entry.number and entry.number[0] != "("}
        bearers = self._nodes_with(set(bare.values()))
        for entry, key in bare.items():
            if len(set(bearers[key])) > 1:
                entry.has_unique_number = False

    def _with_given_codes(self, thesaurus: Thesaurus) -> Thesaurus:
        given = [code for code, start in self._codes.items() if any(iri.startswith(start) for iri in thesaurus.homes)]
        return replace(thesaurus, codes=(*thesaurus.codes, *given)) if given else thesaurus


def _identifier(text: str) -> str:
    return " ".join(schemes.identifier(text).split())


def _usual_form(node: Term) -> Term:
    known = schemes.known(node[1:-1]) if node.startswith("<https:") else None
    return known[1] if known else node


def _merged(records: list[KeptRecord], described: list[AuthorityEntry]) -> list[AuthorityEntry]:
    """Make one entry of all that the files say about an IRI, unless it stands for different records in them."""
    entries: list[AuthorityEntry] = []
    for record in _latest_versions(records):
        entry = from_marc.entry_of(record)
        if entry and entries and not entry.number:
            _add_names(entries[0], entry)
        elif entry:
            entries.append(entry)
    for entry in sorted(described, key=lambda entry: not entry.is_own):
        if entries:
            _add_names(entries[0], entry)
        elif entry.is_own:
            entries.append(entry)
    return entries


def _latest_versions(records: list[KeptRecord]) -> list[KeptRecord]:
    latest: list[KeptRecord] = []
    for record in records:
        for place, old in enumerate(latest):
            if versions.kinship(old, record) is Kinship.VERSIONS:
                newer, older = (record, old) if versions.is_newer(record, old) else (old, record)
                latest[place] = versions.superseding(newer, older)
                break
        else:
            latest.append(record)
    return latest


def _add_names(entry: AuthorityEntry, other: AuthorityEntry) -> None:
    """Add the names that another description has. Its heading is a variant if this one knows it as such."""
    if other.is_retired and not entry.is_retired:
        entry.is_retired = True
        entry.successors = other.successors
        for spelling in entry.spellings:
            spelling.use = HeadingUse.RETIRED
    known = {(spelling.heading.key, spelling.language.partition("-")[0]) for spelling in entry.spellings}
    known |= {(key, "") for key, _ in known}
    for spelling in other.spellings:
        key = spelling.heading.key
        if (key, spelling.language.partition("-")[0]) in known or (entry.record and (key, "") in known):
            continue
        is_new_language = not any(is_same_language(one.language, spelling.language) for one in entry.headings)
        is_authorized = spelling in other.headings and (other.is_own or (is_new_language and bool(spelling.language)))
        entry.add(spelling.heading, spelling.language, is_authorized=is_authorized)
