"""Opens authority data for matching."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import replace

from frsad.errors import FrsadError, InputError
from frsad.inference.workspace import open_store
from frsad.matching.files import AuthorityFile, AuthorityFiles
from frsad.model.answers.resources import guess_in_words
from frsad.model.entries.lookup import EntryLookup
from frsad.model.opening import reading_of
from frsad.model.reading import Reading
from frsad.rdf.documents import Input
from frsad.runtime.job import Job
from frsad.store.saved import is_saved


@contextmanager
def open_files(job: Job, name_files: Sequence[Input] = (), thesauri: Iterable[str] = ()) -> Iterator[AuthorityFiles]:
    """Open the job's files, and those that govern names. ``thesauri`` are the values of ``--thesaurus``.

    Each saved store is opened by itself, so that it is not indexed again for the sake of the other files.
    """
    job = replace(job, read_options=replace(job.read_options, only_records=True))
    other_files = [file for file in job.files if file not in name_files]
    with ExitStack() as stack:
        opened = []
        for files, governs_names in ((other_files, False), (name_files, True)):
            for group in _groups(files):
                store = stack.enter_context(open_store(replace(job, files=group)))
                opened.append(AuthorityFile(lookup_in(job, reading_of(job, store), group), governs_names))
        yield _with_codes(opened, thesauri)


def _groups(files: Sequence[Input]) -> list[list[Input]]:
    stores = [file for file in dict.fromkeys(files) if is_saved(file)]
    others = [file for file in files if file not in stores]
    return [group for group in (*([file] for file in stores), others) if group]


def lookup_in(job: Job, reading: Reading, files: Sequence[Input]) -> EntryLookup:
    lookup = EntryLookup(reading, job.monitor)
    if not lookup.samples:
        names = ", ".join(str(file) for file in files if not callable(file)) or "the graph"
        raise InputError(names, "holds no term with an IRI and a name")
    if not reading.store.saved and (guess := guess_in_words(reading)):
        job.monitor.note(guess)
    return lookup


def _with_codes(opened: list[AuthorityFile], thesauri: Iterable[str]) -> AuthorityFiles:
    codes = {code.lower(): start for code, _, start in (text.partition("=") for text in thesauri)}
    files = AuthorityFiles(opened, codes)
    for code, start in codes.items():
        if code not in files.codes:
            raise FrsadError(f"--thesaurus {code}: no scheme or namespace of the authority data starts with {start}")
    return files
