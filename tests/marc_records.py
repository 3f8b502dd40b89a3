"""MARC records written the way cataloguers read them."""

from pathlib import Path

import pymarc

LEADERS = {"z": "00000nz  a2200000n  4500", "w": "00000nw  a2200000n  4500", "a": "00000nam a2200000 a 4500"}


def record(text, kind="z"):
    """A field to a line: ``001 sh85000001`` or ``150 __ $aCats$xBehavior``."""
    made = pymarc.Record(leader=LEADERS[kind])
    for line in filter(None, map(str.strip, text.splitlines())):
        tag, rest = line[:3], line[4:]
        if tag < "010":
            made.add_field(pymarc.Field(tag, data=rest))
        else:
            subfields = [pymarc.Subfield(part[0], part[1:]) for part in rest[3:].split("$")[1:]]
            made.add_field(pymarc.Field(tag, pymarc.Indicators(*rest[:2].replace("_", " ")), subfields))
    return made


def iso2709(*records, name="records.mrc"):
    Path(name).write_bytes(b"".join(r if isinstance(r, bytes) else r.as_marc() for r in records))
    return name


def xml(made):
    return pymarc.record_to_xml(made, namespace=True).decode()


def marcxml(
    *records, name="records.xml", around='<collection xmlns="http://www.loc.gov/MARC21/slim">\n{}</collection>'
):
    Path(name).write_text(around.format("".join(xml(made) + "\n" for made in records)), encoding="utf-8")
    return name


def shown(field):
    if field.is_control_field():
        return f"{field.tag} {field.data}"
    subfields = "".join(f"${code}{value}" for code, value in field.subfields)
    return f"{field.tag} {''.join(field.indicators).replace(' ', '_')} {subfields}"


def authorities(*texts, name="records.mrc"):
    """Writes authority records. A letter before a record's text is its status. LC's names may be used anywhere."""
    made = []
    for text in texts:
        status, text = text.split(" ", 1) if text[1] == " " else ("n", text)
        uses = "aaa" if text.startswith("001 n") else "bab"
        made.append(record(text if "\n008 " in text else f"008 860211i| anann{uses}n          |a ana      \n{text}"))
        made[-1].leader.record_status = status
    return iso2709(*made, name=name)
