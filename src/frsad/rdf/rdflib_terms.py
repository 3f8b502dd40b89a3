"""Converts between frsad's terms and rdflib's, without normalising any literal."""

import logging

import rdflib
from rdflib.term import Node

from frsad.rdf.terms import Literal, Term, is_blank, is_iri

_LOG = logging.getLogger("rdflib.term")


def to_node(term: Term) -> Node:
    if is_iri(term):
        return rdflib.URIRef(term[1:-1])
    if is_blank(term):
        return rdflib.BNode(term[2:])
    literal = Literal.of(term)
    if not literal.datatype:
        return rdflib.Literal(literal.text, lang=literal.language.partition("--")[0] or None)
    # rdflib logs a traceback for an ill-typed literal; to frsad that is a finding.
    was_disabled = _LOG.disabled
    _LOG.disabled = True
    try:
        return rdflib.Literal(literal.text, datatype=rdflib.URIRef(literal.datatype), normalize=False)
    finally:
        _LOG.disabled = was_disabled


def to_term(node: Node) -> Term:
    if isinstance(node, rdflib.Literal):
        return Literal(str(node), node.language or "", str(node.datatype or "")).term
    return f"_:{node}" if isinstance(node, rdflib.BNode) else f"<{node}>"
