"""Inference whose result is an rdflib graph."""

import rdflib

from frsad.inference.inferring import entailed
from frsad.inference.workspace import open_store
from frsad.runtime.job import Job
from frsad.store.export import decode_ids
from frsad.store.rdflib_graphs import Nodes


def inferred_graph(job: Job, only_new: bool) -> rdflib.Graph:
    """Return what follows from the job's input, and unless ``only_new`` the input too.

    Stated triples go back into their named graphs, and inferred ones into the default graph.
    """
    with open_store(job) as store:
        select = entailed(job, store, only_new)
        triples = select("true")
        nodes = Nodes(store, job.files)
        named = f"FROM {store.data} WHERE graph IS NOT NULL"
        if only_new or not store.rows(f"{named} LIMIT 1"):
            result = rdflib.Graph()
            default_graph = result
        else:
            dataset = rdflib.Dataset()
            dataset.addN((s, p, o, dataset.get_context(name)) for s, p, o, name in nodes.quads(named))
            result = dataset
            default_graph = dataset.default_graph
            unnamed = f"SELECT s, p, o FROM {store.data} WHERE graph IS NULL"
            triples = f"({triples}) EXCEPT SELECT s, p, o {named} UNION {unnamed}"
        rows = store.stream(decode_ids(triples))
        default_graph.addN((nodes[s], nodes[p], nodes[o], default_graph) for s, p, o in rows)
        for prefix, namespace in store.prefixes().namespaces.items():
            result.bind(prefix, namespace, replace=True)
        return result
