"""Which triples a query can match. In any doubt, the answer is more of them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from frsad.rdf.prefixes import term, terms
from frsad.rdf.terms import Term
from frsad.store.database import Selection, Store, among
from frsad.tasks.sparql.engine import SparqlEngine
from frsad.tasks.sparql.queries import SparqlQuery
from frsad.tasks.sparql.tokens import QueryToken

_TYPE = term("rdf:type")
_LIST_PROPERTIES = terms("rdf:first rdf:rest")  # for a list in brackets
_A = re.compile(r"a([\d.-].*|true.*|false.*)?")  # the engine needs no space after it


@dataclass(frozen=True, slots=True)
class QueryReach:
    iris: frozenset[Term]  # all that the query names. Its predicates are among them.
    has_any_class: bool  # or else only the classes that it names
    # A path such as skos:broader* joins each node of the data to itself, whatever triple that node is in.
    has_empty_path: bool
    has_any_node: bool  # or else each such path starts or ends at an IRI that the query names

    def narrow(self, store: Store, selection: Selection) -> Selection:
        """Select the triples that can match, and one for each further node that an empty path may need."""
        named = store.ids(self.iris).values()
        is_wanted = f"{among('p', store.ids({*self.iris, *_LIST_PROPERTIES} - {_TYPE}).values())}"
        if _TYPE in self.iris:
            is_wanted += f" OR p = {store.id(_TYPE)} AND {'true' if self.has_any_class else among('o', named)}"
        is_needed = "true" if self.has_any_node else among("node", named)

        def select(condition: str) -> str:
            if not self.has_empty_path:
                return f"FROM ({selection(condition)}) WHERE {is_wanted}"
            return f"""
                WITH triple AS MATERIALIZED (SELECT *, {is_wanted} AS is_wanted FROM ({selection(condition)}))
                SELECT s, p, o FROM triple WHERE is_wanted UNION SELECT unnest(min({{s: s, p: p, o: o}}))
                FROM (SELECT unnest([s, o]) AS node, * FROM triple) WHERE {is_needed}
                GROUP BY node HAVING NOT bool_or(is_wanted)
            """

        return select


def reach_of(query: SparqlQuery, engine: SparqlEngine) -> QueryReach | None:
    """Return what the query can match, or ``None`` if that may be any triple."""
    if query.form is None:
        return None
    tokens = query.tokens[query.tokens.index(query.form) :]
    if any(_may_match_any_predicate(token, query, engine) for token in tokens):
        return None
    iri_tokens = [token for token in tokens if token.is_iri]
    iris = query.resolve(iri_tokens, engine)
    if iris is None:
        return None
    meanings = dict(zip(iri_tokens, iris, strict=True))
    meanings |= {token: _TYPE for token in tokens if _A.fullmatch(token.text)}
    types = [index for index, token in enumerate(tokens) if meanings.get(token) == _TYPE]
    repeats = [index for index in range(2, len(tokens)) if _may_repeat_step(tokens, index)]
    return QueryReach(
        iris=frozenset(meanings.values()),
        has_any_class=any(tokens[index - 1].text == "^" or not _has_named_objects(tokens, index) for index in types),
        has_empty_path=bool(repeats),
        has_any_node=not all(
            _has_named_objects(tokens, index) or _has_named_subject(tokens, index) for index in repeats
        ),
    )


def _may_match_any_predicate(token: QueryToken, query: SparqlQuery, engine: SparqlEngine) -> bool:
    if token.keyword.startswith("DESCRIBE"):
        return True
    if token.kind == "iri":  # what looks like a relative IRI may be a comparison, which puts other tokens in doubt too
        return not re.match(r"<[\w+.-]+:", token.text)
    # The keyword "a" is valid only where a predicate stands.
    return (token.kind == "variable" or token.text == "!") and engine.can_go_on(query.text[: token.start] + " a")


def _may_repeat_step(tokens: Sequence[QueryToken], index: int) -> bool:
    before = tokens[index - 1]
    return tokens[index].text in ("*", "?") and (before.is_iri or before.text in ("a", ")"))


def _has_named_objects(tokens: Sequence[QueryToken], index: int) -> bool:
    """Tell whether the token ends a path whose objects are all IRIs."""
    for position in range(index + 1, len(tokens) - 1, 2):
        if not tokens[position].is_iri:
            return False
        if tokens[position + 1].text != ",":
            return True
    return False


def _has_named_subject(tokens: Sequence[QueryToken], index: int) -> bool:
    """Tell whether the token follows a subject and a first step that are both IRIs, as in ``:a skos:broader*``."""
    return tokens[index - 2].is_iri and tokens[index - 1].is_iri and tokens[index - 3].text != "^^"
