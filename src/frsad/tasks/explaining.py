"""Proofs in words: why a triple holds, or why the input is inconsistent."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import pyoxigraph

from frsad.errors import FrsadError
from frsad.inference.engines import Inference
from frsad.inference.proofs import Proof, Step
from frsad.inference.relevance import Demand
from frsad.inference.workspace import open_store
from frsad.messages import clip, counted, printable
from frsad.model.captions import Captions
from frsad.model.opening import reading_of
from frsad.model.stored import StoredGraph
from frsad.rdf.prefixes import Prefixes
from frsad.rdf.terms import Literal, Term, Triple, is_literal
from frsad.runtime.job import Job
from frsad.store.database import Purpose
from frsad.store.places import places, source_at

_CONFLICTS_SHOWN = 10
_QUOTED_OR_BARE_IRI = re.compile(r'(?P<quoted>"(?:[^"\\]|\\.)*"|<[^>]*>)|(?<!\S)(?P<bare>https?://\S+)')


@dataclass(frozen=True, slots=True)
class Explanation:
    passes: bool  # the triple follows, or the input is consistent
    text: str


def explain_triple(job: Job, text: str) -> Explanation:
    with open_store(job) as store:
        triple = parse_triple(text, store.prefixes())
        s, p, o = map(store.id, triple)
        is_known = all((s, p, o))
        closure = Inference(store, job).of_data(Demand([(s, p, o)] if is_known else []))
        proof = Proof(closure)
        graph = StoredGraph(reading_of(job, store, closure))
        if is_known and proof.of_triple((s, p, o)):
            return Explanation(passes=True, text="".join(_ProofText(graph, proof.steps).lines()))
        captions = Captions(graph, triple)
        lines = ["This does not follow: " + " ".join(_term_with_label(node, captions) for node in triple)]
        for node in triple:
            if not store.id(node):
                lines.append(f"{captions(node)} occurs nowhere in the input or the ontology.")
        return Explanation(passes=False, text="".join(printable(line) + "\n" for line in lines))


def explain_inconsistencies(job: Job, show_all: bool = False) -> Explanation:
    with open_store(job) as store:
        closure = Inference(store, job).of_data(Demand())
        conflicts = closure.conflicts
        if not conflicts:
            text = "The input is consistent under OWL 2 RL. To ask why a triple holds, add --triple.\n"
            return Explanation(passes=True, text=text)
        shown = conflicts if show_all else conflicts[:_CONFLICTS_SHOWN]
        graph = StoredGraph(reading_of(job, store, closure))
        paragraphs = []
        for conflict in shown:
            assert conflict.match is not None
            proof = Proof(closure)
            premises = proof.of_match(conflict.match)
            writer = _ProofText(graph, proof.steps)
            nodes = [store.text(number) for number in conflict.terms]
            wording = conflict.wording.format(*map(Captions(graph, nodes), nodes))
            paragraphs.append("".join([*writer.lines(premises), *writer.conclusion(wording, conflict.rule, premises)]))
        total = counted(len(conflicts), "inconsistency", "inconsistencies")
        if len(shown) < len(conflicts):
            total += f"; these are the first {len(shown)}, and --all shows the rest"
        return Explanation(passes=False, text="\n".join([*paragraphs, f"{total}.\n"]))


def parse_triple(text: str, prefixes: Prefixes) -> Triple:
    """Parse one triple in Turtle, in which an http IRI may go without its brackets."""
    turtle = _QUOTED_OR_BARE_IRI.sub(lambda match: match["quoted"] or f"<{match['bare']}>", text.strip())
    header = "".join(
        f"@prefix {name}: <{iri}> . "
        for name, iri in prefixes.namespaces.items()
        if re.fullmatch(r"([^\W\d_][\w-]*)?", name)
    )
    try:
        [quad] = pyoxigraph.parse(f"{header}{turtle.removesuffix(' .')} .", pyoxigraph.RdfFormat.TURTLE)
    except (SyntaxError, ValueError) as error:
        cause = error.msg.partition(": ")[2] if isinstance(error, SyntaxError) else "it is not exactly one triple"
        raise FrsadError(f"--triple must be 'SUBJECT PREDICATE OBJECT' in Turtle: {cause}") from None
    value = str(quad.object)
    if is_literal(value):
        value = Literal.of(value).term
    return str(quad.subject), str(quad.predicate), value


def _term_with_label(node: Term, captions: Captions) -> str:
    """Return the term with its label after it, so that the three parts of a triple stay easy to see."""
    short = captions(node) if is_literal(node) else captions.prefixes.shown(node)
    label = captions.labels.get(node)
    if label is None or node.startswith("<http://www.w3.org/"):
        return short
    return f"{short} ({clip(label, 50)})"


class _ProofText:
    """Numbers the steps. An axiom that an ontology states is not a step, but is cited where it is used."""

    def __init__(self, graph: StoredGraph, steps: Sequence[Step]) -> None:
        store = graph.store
        self._steps = steps
        self._texts = store.texts(number for step in steps for number in step.triple)
        self._captions = Captions(graph, self._texts.values())
        self._places = places(store, (step.position for step in steps if step.position is not None))
        self._axioms = {
            index
            for index, step in enumerate(steps)
            if step.position is not None and source_at(store, step.position).role is not Purpose.DATA
        }
        self._numbers: dict[int, int] = {}

    def lines(self, premises: Sequence[int] = ()) -> Iterator[str]:
        for index, step in enumerate(self._steps):
            is_conclusion = not premises and index == len(self._steps) - 1
            if index in self._axioms and not is_conclusion:
                continue
            self._numbers[index] = len(self._numbers) + 1
            yield f"{self._numbers[index]:>3}. {self._triple(step)}\n"
            if step.position is None:
                yield from self._reason(step.rule or "", step.premises)
            else:
                yield f"       stated at {self._place(step)}\n"

    def conclusion(self, wording: str, rule: str, premises: Sequence[int]) -> Iterator[str]:
        yield f"Inconsistent: {printable(wording)}\n"
        yield from self._reason(rule, premises)

    def _reason(self, rule: str, premises: Sequence[int]) -> Iterator[str]:
        numbers = " and ".join(str(self._numbers[index]) for index in premises if index in self._numbers)
        yield f"       by {rule} from {numbers}\n" if numbers else f"       by {rule}\n"
        axioms = [self._steps[index] for index in premises if index not in self._numbers]
        for axiom in axioms:
            yield f"       as {self._triple(axiom)}, at {self._place(axiom)}\n"

    def _place(self, step: Step) -> str:
        return printable(str(self._places[step.position or 0]))

    def _triple(self, step: Step) -> str:
        return printable(" ".join(_term_with_label(self._texts[number], self._captions) for number in step.triple))
