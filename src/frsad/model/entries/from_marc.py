"""Makes an entry of a MARC authority record."""

from frsad.formats.marc import authorities, fields, keys, relationships, schemes
from frsad.formats.marc.kept import KeptRecord
from frsad.formats.marc.records import AUTHORITY, Field, Record
from frsad.formats.marc.successors import Successor, successors_in
from frsad.messages import clip
from frsad.model.entries.entry import AuthorityEntry, Usage, number_keys, thesaurus_of
from frsad.model.headings import SUBDIVISION_KINDS, Heading
from frsad.rdf.prefixes import term

_REPLACED_BY = term("dcterms:isReplacedBy")


def entry_of(kept: KeptRecord, record: Record | None = None) -> AuthorityEntry | None:
    """Return ``None`` for a record of another type."""
    record = record or kept.record()
    if record.leader[6] != AUTHORITY:
        return None
    iri = kept.node[1:-1]
    fixed = record.control("008")
    number = record.control("001").strip()
    agency = record.control("003").strip()
    entry = AuthorityEntry(
        iri,
        kept.node,
        thesaurus_of(iri, [kept.facts.get("thesaurus", "")]),
        is_retired=record.is_deleted or fixed[9:10] in ("b", "c"),
        doubt=_doubt(record),
        barred_from=[usage for usage, code in zip(Usage, fixed[14:17], strict=False) if code == "b"],
        number=f"({agency}){number}" if agency and number else number,
        record=kept,
    )
    _add_names(entry, record, kept)
    entry.kinds = tuple(one.heading.kind for one in entry.headings[:1])
    if entry.is_retired:
        entry.successors = _successors(entry, record, kept)
    if Usage.SUBJECT in entry.barred_from:
        entry.later_names = [_named_in(field) for field in record.fields if _leads_to_later_name(field)]
    return entry


def _doubt(record: Record) -> str:
    fixed = record.control("008")
    if record.leader[5] == "s":
        return "it has been split"
    if fixed[9:10] in authorities.UNUSABLE and fixed[9] != "g":
        return "it is only a reference"
    return "several persons have this name" if fixed[32:33] == "b" else ""


def _add_names(entry: AuthorityEntry, record: Record, kept: KeptRecord) -> None:
    language = kept.facts.get("language", "")
    own_thesaurus = kept.facts.get("thesaurus", "")
    kind_of_record = record.control("008")[9:10]

    def add(field: Field, language: str, is_authorized: bool) -> None:
        heading = Heading.from_authority_field(field, record.is_punctuated)
        if not heading.elements:
            return
        if stated := fields.stated_in(field).language:
            language = fields.language_tag(stated) or language
        elif entry.headings and fields.is_latin(heading.text) != fields.is_latin(entry.headings[0].heading.text):
            language = language if is_authorized else "und"
        is_subdivision = heading.kind in SUBDIVISION_KINDS or kind_of_record == "d"
        if kind_of_record == "g" and not is_subdivision:  # a reference, whose subdivision is in 78X
            entry.doubt = "it is only a reference"
        entry.add(heading, language, is_authorized=is_authorized, is_subdivision=is_subdivision)

    main = record.heading_field
    if main:
        add(main, language, is_authorized=True)
    for field in record.fields:
        is_other_script = field.tag == "880"
        if is_other_script:
            field = fields.as_linked_field(field)[0]
        if field.tag[0] == "4" or (field.tag[0] == "1" and is_other_script):
            add(field, language, is_authorized=False)
        elif field.tag.startswith("78") and authorities.thesaurus_of(field)[0] in ("", *entry.thesaurus.codes):
            add(field, language, is_authorized=not is_other_script)
        elif field.tag[0] == "7" and authorities.is_translation(field, kept.node, own_thesaurus):
            other = fields.language_tag(fields.stated_in(field).language) or authorities.thesaurus_of(field)[1]
            add(field, other, is_authorized=other not in ("", language))
    for key in kept.facts.get("former", ()):
        if main is None or key != keys.key_of(main):
            add(keys.field_of(key), language, is_authorized=False)


def _successors(entry: AuthorityEntry, record: Record, kept: KeptRecord) -> list[Successor]:
    found = [one for field in record.get_fields("682", "260", "664") for one in successors_in(field)]
    for field in record.fields:
        is_own_thesaurus = field.tag[0] == "7" and authorities.thesaurus_of(field)[0] in entry.thesaurus.codes
        if is_own_thesaurus and field.tag[1] != "8":
            if not authorities.is_translation(field, kept.node, kept.facts.get("thesaurus", "")):
                found.append(_named_in(field))
        elif _leads_to_later_name(field):
            found.append(_named_in(field))
    return found


def _leads_to_later_name(field: Field) -> bool:
    return field.tag[0] == "5" and _REPLACED_BY in relationships.of_tracing(field)[0]


def _named_in(field: Field) -> Successor:
    return Successor(fields.heading(field).text, (field.get("0") or "").strip())


def identifiers_of(entry: AuthorityEntry, record: Record) -> list[str]:
    """Return all that a $0 may cite the record by, with its cancelled numbers."""
    cancelled = (value for field in record.get_fields("010", "016", "035") for value in field.get_subfields("z"))
    return [entry.node, *number_keys(entry.number), *map(schemes.identifier, cancelled)]


def context_of(record: Record) -> list[str]:
    """Return a few public facts that tell the record from its homonyms."""
    facts = [authorities.type_of_thema(record)]
    for field in record.fields:
        control = field.get("w") or ""
        if field.tag[0] == "5" and control.startswith("g") and control[3:4] != "a":
            facts.append(f"under {fields.heading(field).text}")
    for tag, codes in (("372", "a"), ("374", "a"), ("677", "a"), ("680", "ai"), ("678", "ab"), ("670", "a")):
        if first := record.get(tag):
            facts.append(clip(fields.clean(" ".join(first.get_subfields(*codes))), 100))
    return [fact for fact in facts if fact][:4]
