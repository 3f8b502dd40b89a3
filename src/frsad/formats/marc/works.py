"""A bibliographic record as a work with its subjects and genres."""

import hashlib

from frsad.formats.marc import fields, schemes
from frsad.formats.marc.conversion import ADMINISTRATIVE, IDENTIFIER, SUBJECT, TYPE, Conversion
from frsad.formats.marc.fields import Heading
from frsad.formats.marc.links import Fallback, identifiers_in
from frsad.formats.marc.records import Field, Record
from frsad.formats.recorder import literal
from frsad.rdf.prefixes import terms
from frsad.rdf.terms import Term

_WORK, _PREFERRED_TITLE, _TITLE, _CREATOR, _GENRE = terms("rdac:C10001 rdaw:P10223 rdaw:P10088 rdaw:P10065 rdaw:P10004")
_SUBJECTS = frozenset(("600", "610", "611", "630", "647", "648", "650", "651", "654", "656", "657", "662", "688"))
_LOCAL = {"690": "50", "691": "51"}
_TITLES = {"130": "anp", "240": "anp", "245": "abknp"}


def convert(to: Conversion, record: Record) -> None:
    number = fields.control(record, "001").strip()
    name = number.replace(" ", "") or hashlib.sha256(record.text().encode(errors="replace")).hexdigest()[:12]
    node = to.minter.iri("work", name)
    to.prefixes["work"] = f"{to.minter.namespace}work/"
    to.register.enter(node, to.number)
    to.at()
    to.add(node, TYPE, _WORK)
    if number:
        to.add(node, IDENTIFIER, literal(number))
    is_punctuated, has_uniform_title = record.leader[18] not in "cn", bool(record.get_fields("130", "240"))
    for field in record.fields:
        tag = field.tag
        if tag in ADMINISTRATIVE:
            continue
        to.at(field)
        if tag in _TITLES and (
            title := fields.unterminated(fields.clean(" ".join(field.get_subfields(*_TITLES[tag]))))
        ):
            to.add(node, _TITLE if tag == "245" and has_uniform_title else _PREFERRED_TITLE, literal(title))
        elif tag == "653":
            for text in map(fields.clean, field.get_subfields("a")):
                to.add(node, _GENRE if field.indicator2 == "6" else SUBJECT, literal(fields.unterminated(text)))
        elif not _link(to, node, field, is_punctuated):
            to.unmapped[tag] += 1


def _link(to: Conversion, work: Term, field: Field, is_punctuated: bool) -> bool:
    """A 655 says what the work is, never what it is about."""
    tag = field.tag
    if tag in ("100", "110", "111"):
        predicate, thesaurus = _CREATOR, None
    elif tag in _SUBJECTS or tag in _LOCAL or tag == "655":
        predicate = _GENRE if tag == "655" else SUBJECT
        source = field.get("2")
        thesaurus = source.strip(" .").lower() if source else schemes.BY_INDICATOR.get(field.indicator2)
    else:
        return False
    parts, identifiers = fields.heading(field, is_punctuated).parts, identifiers_in(field)
    heading = Heading([*parts[:-1], *map(fields.unterminated, parts[-1:])], _LOCAL.get(tag, tag[1:]))
    if parts or identifiers:
        language = next((scheme.language for scheme in schemes.KNOWN if scheme.thesaurus == thesaurus), "")
        to.link(work, (predicate,), heading, language, thesaurus, identifiers, Fallback.STRING)
        to.counts["6XX"] += predicate != _CREATOR
    return bool(parts or identifiers)
