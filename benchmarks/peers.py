"""The other tools, each as a whole process: peers.py TOOL INPUT OUTPUT"""

import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ONTOLOGY = sorted((ROOT / "ontology").glob("*.ttl"))


def _graph(*files: str | Path):
    import rdflib

    graph = rdflib.Graph()
    for file in files:
        graph.parse(file)
    return graph


def parser(file: str, output: str) -> None:
    import pyoxigraph

    if file.endswith(".nt.gz"):  # a pipe, since reading through Python's gzip would flatter the ratios
        unpacking = subprocess.Popen(["gzip", "-dc", file], stdout=subprocess.PIPE)
        triples = pyoxigraph.parse(path=f"/dev/fd/{unpacking.stdout.fileno()}", format=pyoxigraph.RdfFormat.N_TRIPLES)
    else:
        triples = pyoxigraph.parse(path=file)
    pyoxigraph.serialize(triples, output, pyoxigraph.RdfFormat.N_TRIPLES)


def rdflib(file: str, _output: str) -> None:
    _graph(file)


def owlrl(file: str, output: str) -> None:
    import owlrl

    graph = _graph(file, *ONTOLOGY)
    owlrl.DeductiveClosure(owlrl.OWLRL_Semantics).expand(graph)
    graph.serialize(output, "nt", encoding="utf-8")


def reasonable(file: str, output: str) -> None:
    import reasonable

    reasoner = reasonable.PyReasoner()
    for path in (file, *ONTOLOGY):
        reasoner.load_file(str(path))
    with Path(output).open("w", encoding="utf-8") as lines:
        lines.writelines(f"{s.n3()} {p.n3()} {o.n3()} .\n" for s, p, o in reasoner.reason())


def nemo(file: str, _output: str) -> None:
    """Reasons, and writes nothing."""
    from nemo_rules import reasoned

    reasoned(file)


def frsad(file: str, _output: str) -> None:
    """Does as much as ``nemo``: it holds every triple that ``infer`` would write, and writes none."""
    from frsad.inference.inferring import entailed
    from frsad.inference.workspace import open_store
    from frsad.runtime.job import Job
    from frsad.store.database import between
    from frsad.store.sharing import side_by_side

    with open_store(job := Job(files=[file])) as store:
        new = entailed(job, store, only_new=True)
        store.run("CREATE TABLE inferred (s INTEGER, p INTEGER, o INTEGER)")
        inserts = [f"INSERT INTO inferred {new(between('s', subjects))}" for subjects in store.slices()]
        print(sum(side_by_side(store, lambda twin, sql: twin.run(sql), inserts)))


def pyshacl(file: str, output: str) -> None:
    """Without inference, so most shapes have less to look at than they do in frsad."""
    import pyshacl
    from rdflib import Graph

    from frsad.validation.profiles import shapes_text

    shapes = Graph().parse(data=shapes_text("frsad"))
    Path(output).write_text(pyshacl.validate(_graph(file), shacl_graph=shapes)[2], encoding="utf-8")


def pymarc(file: str, _output: str) -> None:
    import pymarc

    with Path(file).open("rb") as stream:
        for _ in pymarc.MARCReader(stream):
            pass


def pymarc_copy(file: str, output: str) -> None:
    import pymarc

    with Path(file).open("rb") as stream, Path(output).open("wb") as copy:
        for record in pymarc.MARCReader(stream):
            copy.write(record.as_marc())


def skosify(file: str, output: str) -> None:
    import skosify

    skosify.skosify(file, break_cycles=True, eliminate_redundancy=True, default_language="en").serialize(output)


if __name__ == "__main__":
    globals()[sys.argv[1]](*sys.argv[2:])
