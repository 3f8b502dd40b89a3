"""Reads the Decision column of a report as the library's policy."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import replace

from frsad.formats import review_sheets
from frsad.formats.marc import keys, schemes
from frsad.formats.review_sheets import DECISION, DecidedRow
from frsad.linking.reports import CANDIDATES, COLUMNS, HEADING, PART
from frsad.linking.tags import FILING_IN_SECOND_INDICATOR, KINDS
from frsad.matching.matcher import Matcher
from frsad.matching.policy import Policy, Ruling
from frsad.model.headings import Heading
from frsad.runtime.job import Job

_KEEP = ("keep", "keep as it is", "keep as is", "no", "n", "reject")
_ACCEPT = ("yes", "y", "ok", "x", "accept")
_CANDIDATE = re.compile(r"(?m)<([a-z][a-z+.-]*:[^\s<>]+)>\r?$")
_IDENTIFIER = re.compile(r"(?:https?://|urn:)\S+|\([\w-]+\)\S.*")
_FIELD = re.compile(r"(?:=?(?P<tag>\d{3}) +(?P<indicators>[\d_#\\ ]{2})? *)?(?P<subfields>\$a.+)", re.DOTALL)
_HINT = "write a candidate's number, an IRI, a heading, or keep"


def read_rows(file: str, job: Job) -> list[DecidedRow]:
    return review_sheets.decided_rows(file, job, COLUMNS, key=HEADING)


def policy_of(rows: Sequence[DecidedRow], matcher: Matcher) -> Policy:
    """Check each decision against the authority data, and against the other rows."""
    known_texts = matcher.spelled_so(row[DECISION] for row in rows)
    rulings = [_ruling(row, row[DECISION] in known_texts) for row in rows]
    entries = matcher.identify_all(ruling.identifier for ruling in rulings if ruling.identifier)
    first_with_scope: dict[object, tuple[DecidedRow, Ruling]] = {}
    for row, ruling in zip(rows, rulings, strict=True):
        if ruling.identifier and entries[ruling.identifier] is None:
            hint = "add the file that has its record, or write the heading"
            raise row.error(f"{ruling.identifier} is not in the authority data", hint)
        earlier_row, earlier = first_with_scope.setdefault(ruling.scope, (row, ruling))
        if (earlier.identifier, earlier.replacement) != (ruling.identifier, ruling.replacement):
            raise row.error(f"{earlier_row.place} decides otherwise on “{row[HEADING]}”", "empty one of the two")
    return Policy(rulings)


def _ruling(row: DecidedRow, is_known_text: bool) -> Ruling:
    heading = Heading.from_text(row[HEADING])
    if not heading.key:
        raise row.error("its row has no heading")
    if row["Field"] == "880":
        raise row.error("frsad does not change an 880", "correct it in your catalogue, and empty this cell")
    tag, code, word = (unicodedata.normalize("NFKC", row[column]) for column in ("Field", "Thesaurus", DECISION))
    is_from_report = bool(row["Outcome"])  # there, an empty cell says that the field names no thesaurus
    ruling = Ruling(
        heading=heading,
        part=Heading.from_text(row[PART]) if row[PART] else None,
        kind="" if tag in ("240", "689") else KINDS.get(tag, ""),
        thesaurus=schemes.source(code)[0] or ("" if is_from_report else None),
    )
    word = " ".join(word.casefold().rstrip(".!").split())
    decision = " ".join(row[DECISION].split())
    if word in _KEEP:
        return ruling
    if identifier := _chosen_identifier(row, decision, word):
        return replace(ruling, identifier=identifier)
    if coded := _FIELD.fullmatch(row[DECISION]):
        replacement, new_thesaurus = _coded_heading(coded)
    else:
        replacement = Heading.from_text(decision).unclosed()
        new_thesaurus = ""
        if not replacement.key or (decision[0].islower() and not is_known_text):
            raise row.error(f"“{decision}” is no decision", f"{_HINT}; a heading in lower case needs $a before it")
    has_subdivisions = replacement.main_length < len(replacement.elements)
    part = None if has_subdivisions else ruling.part
    return replace(ruling, replacement=replacement, part=part, new_thesaurus=new_thesaurus)


def _chosen_identifier(row: DecidedRow, decision: str, word: str) -> str:
    """Return the identifier that a decision gives, itself or by a candidate's number. Return "" if it gives none."""
    candidates = _CANDIDATE.findall(row[CANDIDATES])
    number = re.fullmatch(r"(?:accept |#)?(\d{1,2})(?:\.0)?", word)
    if number and 1 <= int(number[1]) <= len(candidates):
        return str(candidates[int(number[1]) - 1])
    if number:
        raise row.error(f"the row has no candidate {number[1]}", _HINT)
    if word in _ACCEPT and len(candidates) == 1:
        return str(candidates[0])
    if word in _ACCEPT:
        raise row.error(f"“{decision}” needs one candidate, and the row has {len(candidates)}", _HINT)
    if pasted := _CANDIDATE.findall(decision):  # a line of the column Candidates
        return str(pasted[0])
    return decision if _IDENTIFIER.fullmatch(decision) else ""


def _coded_heading(typed: re.Match[str]) -> tuple[Heading, str]:
    """Read a heading that is typed as a field, and return it with the thesaurus that it names."""
    indicators = re.sub(r"\D", " ", typed["indicators"] or "  ")
    tag = typed["tag"] or "   "
    field = keys.field_of(f"{tag}{indicators}{typed['subfields']}")
    subfields = [(code, value) for code, value in field.subfields if code.isalpha()]
    indicator = indicators[1] if tag in FILING_IN_SECOND_INDICATOR else indicators[0]
    heading = Heading.from_subfields(subfields, KINDS.get(tag, ""), indicator, is_punctuated=True).unclosed()
    by_indicator = schemes.BY_INDICATOR.get(indicators[1]) if tag.startswith("6") else None
    return heading, schemes.source(by_indicator or field.get("2") or "")[0]
