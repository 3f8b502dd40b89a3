"""What matching needs of an authority record beyond the model: its subfields, and whether it is safe to link to."""

import re
from collections.abc import Container

from frsad.formats.marc.records import Field
from frsad.rdf.terms import Term

# A whole field on one line, such as "1001 $aPeĭko, Nikolaĭ,$d1916-1995". The Library of Congress publishes these too.
MARC_KEY: Term = "<http://id.loc.gov/ontologies/bflc/marcKey>"
PRIVATE = "<urn:frsad:matching:"  # these are never written out
THESAURUS, NUMBER, DOUBT = (f"{PRIVATE}{name}>" for name in ("thesaurus", "number", "doubt"))


def key_of(field: Field, codes: Container[str]) -> str:
    subfields = (f"${code}{value.replace('$', '{dollar}')}" for code, value in field.subfields if code in codes)
    return f"{field.tag}{field.indicator1 or ' '}{field.indicator2 or ' '}{''.join(subfields)}"


def field_of(key: str) -> Field:
    subfields = [(code, value.replace("{dollar}", "$").strip()) for code, value in re.findall(r"\$(.)([^$]*)", key[5:])]
    return Field(key[:3], "", key[3:4], key[4:5], subfields)
