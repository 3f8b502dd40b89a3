"""The rdflib parsers ``marc`` and ``marcxml``."""

import shutil
from typing import Any, ClassVar

from rdflib import Graph
from rdflib.parser import InputSource, Parser

from frsad.errors import InputError
from frsad.formats.recorder import Minter
from frsad.formats.unpacking import unpacked
from frsad.rdf.prefixes import PREFIXES
from frsad.runtime.job import ReadOptions
from frsad.runtime.monitor import Logged
from frsad.runtime.options import parse
from frsad.runtime.scratch import scratch_file, scratch_folder

_OPTIONS = ("namespace", "input_language", "encoding", "repair")


class _FaultCollector(Logged):
    """Keeps the faults of damaged records, so that the other records are read first."""

    def __init__(self) -> None:
        super().__init__()
        self.faults: list[InputError] = []

    def skipped(self, fault: InputError) -> None:
        self.faults.append(fault)


class MarcParser(Parser):
    """Reads MARC. ``Graph.parse`` passes on ``namespace``, ``input_language``, ``encoding`` and ``repair``.

    A damaged record raises ``InputError``, but only after the others have been added.
    """

    is_xml: ClassVar[bool] = False

    def parse(self, source: InputSource, sink: Graph, **options: Any) -> None:
        from frsad.formats.marc.reading import MarcRun
        from frsad.rdf.rdflib_terms import to_node

        read_options = parse(ReadOptions, {name: options.get(name) for name in _OPTIONS})
        stream: Any = source.getByteStream()
        monitor = _FaultCollector()
        name = str(getattr(stream, "name", None) or source.getPublicId() or "<data>")
        with scratch_folder() as scratch:
            copy = scratch_file(scratch)
            with copy.open("wb") as output:
                shutil.copyfileobj(stream, output)
            run = MarcRun(scratch, read_options, monitor, Minter(read_options, monitor))
            content = unpacked(str(copy), name, scratch)
            finish = run.add(content.path, name, "xml" if self.is_xml else "iso2709")
            document = finish()
            # Blank nodes of two parses must stay apart.
            scope = scratch.name.encode().hex()
            for triple in document.triples():
                s, p, o = (to_node(node + scope if node[0] == "_" else node) for node in triple)
                sink.add((s, p, o))
        prefixes = {prefix: PREFIXES[prefix] for prefix in ("skosxl", "frsad", "frsadx")}
        prefixes.update(document.prefixes)
        for prefix, namespace in prefixes.items():
            sink.bind(prefix, namespace, override=False)
        for fault in monitor.faults:
            Logged().skipped(fault)


class MarcXmlParser(MarcParser):
    is_xml = True
