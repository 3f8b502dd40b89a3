"""Inference whose result is an rdflib graph."""

import rdflib

from frsad.inference.inferring import entailed
from frsad.inference.workspace import open_store
from frsad.runtime.job import Job
from frsad.store.export import decode_ids
from frsad.store.rdflib_graphs import Nodes


def inferred_graph(job: Job, only_new: bool) -> rdflib.Graph:
    """Stated triples go back into their named graphs, and inferred ones into the default graph."""
    with open_store(job) as store:
        triples, nodes = entailed(job, store, only_new)("true"), Nodes(store, job.files)
        named = f"FROM {store.data} WHERE graph IS NOT NULL"
        if only_new or not store.rows(f"{named} LIMIT 1"):
            result = default = rdflib.Graph()
        else:
            result = dataset = rdflib.Dataset()
            default = dataset.default_graph
            dataset.addN((s, p, o, dataset.get_context(name)) for s, p, o, name in nodes.quads(named))
            unnamed = f"SELECT s, p, o FROM {store.data} WHERE graph IS NULL"
            triples = f"({triples}) EXCEPT SELECT s, p, o {named} UNION {unnamed}"
        default.addN((nodes[s], nodes[p], nodes[o], default) for s, p, o in store.stream(decode_ids(triples)))
        for prefix, namespace in store.prefixes().namespaces.items():
            result.bind(prefix, namespace, replace=True)
        return result
