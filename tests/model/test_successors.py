"""A successor that only a change note names."""

import pytest

from frsad import Authority
from support import EX, local


def test_a_change_note_titled_use_instead_gives_the_successor(turtle):
    notes = {
        f'[ dcterms:title "Use instead"@en ; rdfs:comment "{EX}b" ; dcterms:creator :c ]': ["b"],
        '[ dc:title "use instead" ; rdf:value :b, :c ]': ["b", "c"],
        f'"Use instead: {EX}b."': ["b"],
        f'"USE INSTEAD Bees ({EX}b), or\\n<{EX}c>"': ["b", "c"],
        f'"Use instead {EX}b" ; dcterms:isReplacedBy :c': ["c"],
        f'[ dcterms:title "Moved" ; rdfs:comment "{EX}b" ]': [],
        f'"Do not use instead of {EX}b"': [],
    }
    body = "".join(f":t{n} owl:deprecated true ; skos:changeNote {note} ." for n, note in enumerate(notes))
    body += f':b skos:prefLabel "Bees" . :c skos:prefLabel "Cats" ; skos:changeNote "Use instead {EX}b" .'
    data = Authority(turtle(body))
    assert [[local(new.iri) for new in data.thema(f":t{n}").replaced_by] for n in range(7)] == list(notes.values())
    assert data.thema(":c").replaced_by == []
    assert data.select(":t0").nomen.text == "Bees"


@pytest.mark.slow
@pytest.mark.parametrize("command", ["validate", "fix"])
def test_other_commands_take_a_circle_of_such_notes(frsad, turtle, command):
    file = turtle(f"""
        :a a skos:Concept ; owl:deprecated true ; skos:changeNote "Use instead {EX}b" .
        :b a skos:Concept ; owl:deprecated true ; skos:changeNote "Use instead {EX}a" .
        :c a skos:Concept ; skos:prefLabel "C"@en ; skos:related :a .
    """)
    outcome = frsad(command, file, *(["--diff"] if command == "fix" else []))
    assert outcome.status in (0, 1), outcome.err
