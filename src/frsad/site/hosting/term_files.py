"""The RDF that a term's address gives: its statements, with its nomens and blank nodes."""

from collections.abc import Iterable, Iterator

from frsad.formats import writers
from frsad.formats.syntaxes import JSONLD, TURTLE, Syntax
from frsad.rdf.terms import Term, Triple, is_blank, is_literal
from frsad.site.vocabulary import Vocabulary

# A page embeds its JSON-LD up to this many triples, and beyond that only the term's types and strings.
_EMBEDDED = 300


def description(vocabulary: Vocabulary, nodes: Iterable[Term]) -> list[Triple]:
    """Blank nodes are numbered afresh, so that a term's files change only when the term does."""
    graph = vocabulary.graph
    queue = list(dict.fromkeys(nodes))
    seen = set(queue)
    triples: list[Triple] = []
    for subject in queue:
        own = [(subject, predicate, value) for predicate, values in graph.outgoing(subject).items() for value in values]
        triples += own
        nomens = (nomen for nomen in graph.values(subject, "frsad:P2003") if not is_literal(nomen))
        for part in (*nomens, *(value for _, _, value in own if is_blank(value))):
            if part not in seen:
                seen.add(part)
                queue.append(part)
    labels = {node: f"_:b{number}" for number, node in enumerate(filter(is_blank, queue), 1)}
    return [(labels.get(s, s), p, labels.get(o, o)) for s, p, o in triples] if labels else triples


def texts(vocabulary: Vocabulary, triples: list[Triple], syntaxes: Iterable[Syntax]) -> Iterator[tuple[Syntax, str]]:
    prefixes = vocabulary.prefixes.used_in(triples)
    descriptions = list(writers.describe(triples))
    for syntax in syntaxes:
        nested = writers.nestable(triples) if syntax is TURTLE else {}
        yield syntax, "".join(writers.serialize(descriptions, syntax, prefixes, nested))


def dumps(vocabulary: Vocabulary) -> Iterator[tuple[Syntax, Iterator[str]]]:
    """The whole input in each format."""
    graph = vocabulary.graph

    def triples() -> Iterator[Triple]:
        return ((s, p, o) for s in graph.described for p, values in graph.outgoing(s).items() for o in values)

    prefixes = vocabulary.prefixes.used_in(triples())
    for syntax in vocabulary.settings.formats:
        descriptions = (writers.Description(subject, graph.outgoing(subject)) for subject in graph.described)
        yield (
            syntax,
            writers.serialize(descriptions, syntax, prefixes, writers.nestable(triples()) if syntax is TURTLE else {}),
        )


def embedded(vocabulary: Vocabulary, node: Term, triples: list[Triple], jsonld: str | None) -> str:
    """JSON-LD that is safe inside a script element."""
    if len(triples) > _EMBEDDED:
        triples = [t for t in triples if t[0] == node and (is_literal(t[2]) or t[1].endswith("#type>"))][:_EMBEDDED]
        jsonld = None
    if jsonld is None:
        [(_, jsonld)] = texts(vocabulary, triples, [JSONLD])
    return "".join(line.lstrip(" ") for line in jsonld.split("\n")).replace("<", "\\u003c")
