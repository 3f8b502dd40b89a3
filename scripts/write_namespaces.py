"""Writes src/frsad/namespaces.py from the labels in the bundled ontology."""

import re
from collections import Counter
from pathlib import Path

import rdflib

from frsad.rdf.prefixes import PREFIXES
from frsad.runtime import bundle

TARGET = Path(__file__).resolve().parent.parent / "src" / "frsad" / "namespaces.py"
NUMBERED = {
    "frsad": "IFLA's FRSAD.",
    "frad": "IFLA's FRAD.",
    "frbrer": "IFLA's FRBR.",
    "lrmer": "IFLA's Library Reference Model.",
    "rdac": "RDA's classes.",
    **{
        f"rda{entity[0]}": f"RDA's {entity} elements."
        for entity in ("agent", "expression", "item", "manifestation", "nomen", "place", "timespan", "work")
    },
    "rdax": "RDA's elements for any entity.",
}
NAMED = {"frsadx": "This project's extension terms.", "skosxl": "W3C's SKOS-XL.", "isothes": "ISO 25964's terms."}
HEAD = '''\
"""rdflib namespaces with readable names: ``RDAW.hasSubject`` is ``RDAW.P10256``. Written by `make generated`."""

from rdflib import Namespace, URIRef
from rdflib.namespace import DefinedNamespace

from frsad.rdf.numbered import NumberedNamespace
'''


def readable(number: str, label: str) -> str:
    name = "".join(word[0].upper() + word[1:] for word in re.findall(r"[A-Za-z0-9]+", label))
    return name if re.fullmatch(r"[CE]\d+", number) else name[0].lower() + name[1:]


def module() -> str:
    ontology = rdflib.Graph()
    for file in bundle.turtle_files(bundle.ONTOLOGY):
        ontology.parse(file)
    labels = sorted((str(term), str(label)) for term, label in ontology.subject_objects(rdflib.RDFS.label))
    exported = "".join(f'    "{prefix.upper()}",\n' for prefix in sorted(NUMBERED | NAMED))
    parts = [f"{HEAD}\n__all__ = [\n{exported}]\n"]
    for prefix, description in (NUMBERED | NAMED).items():
        namespace = PREFIXES[prefix]
        terms = {name: label for iri, label in labels if (name := iri.removeprefix(namespace)).isalnum()}
        if prefix in NAMED:
            base, lines = "DefinedNamespace", ["_fail = True", *(f"{name}: URIRef" for name in terms)]
        else:
            names = {number: readable(number, label) for number, label in terms.items()}
            # Where terms share a label, each keeps its number.
            uses = Counter(names.values())
            base = "NumberedNamespace"
            lines = [f"{name if uses[name] == 1 else f'{name}_{n}'} = _NS.{n}" for n, name in names.items()]
        body = "".join(f"    {line}\n" for line in [f'_NS = Namespace("{namespace}")', *lines])
        parts.append(f'class {prefix.upper()}({base}):\n    """{description}"""\n\n{body}')
    return "\n\n".join(parts)


if __name__ == "__main__":
    TARGET.write_text(module(), encoding="utf-8")
