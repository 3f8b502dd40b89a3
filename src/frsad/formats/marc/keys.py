"""A whole field on one line, as in "1001 $aPeĭko, Nikolaĭ,$d1916-1995". The Library of Congress publishes these."""

import re

from frsad.formats.marc.records import Field
from frsad.rdf.terms import Term

MARC_KEY: Term = "<http://id.loc.gov/ontologies/bflc/marcKey>"


def key_of(field: Field) -> str:
    subfields = (f"${code}{value.replace('$', '{dollar}')}" for code, value in field.subfields)
    return f"{field.tag}{field.indicator1 or ' '}{field.indicator2 or ' '}{''.join(subfields)}"


def field_of(key: str) -> Field:
    subfields = [(code, value.replace("{dollar}", "$").strip()) for code, value in re.findall(r"\$(.)([^$]*)", key[5:])]
    return Field(key[:3], "", key[3:4], key[4:5], subfields)
