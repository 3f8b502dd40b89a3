"""A user's query: where it comes from, and what is wrong with it."""

import difflib
import os
import re
import unicodedata
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import pyoxigraph

from frsad.errors import InputError
from frsad.formats import limits
from frsad.formats.decoding import plain_text
from frsad.formats.unpacking import unpacked
from frsad.messages import clip
from frsad.rdf.terms import Term
from frsad.runtime.scratch import scratch_folder
from frsad.tasks.sparql.engine import SparqlEngine
from frsad.tasks.sparql.tokens import QueryToken, tokenize

FORMS = ("SELECT", "ASK", "CONSTRUCT", "DESCRIBE")
_UPDATES = ("LOAD", "INSERT", "DELETE", "CLEAR", "DROP", "CREATE", "ADD", "MOVE", "COPY", "WITH")
_MOST_STEPS = 3_000  # the engine recurses on each, and a full stack would end the process
_ESCAPE = re.compile(r"\\(?:u|U0000)00([0-7][0-9A-Fa-f])")
# Among the things that the parser expected, a whole sentence tells of a rule that is broken.
_SENTENCE = re.compile(r"(?:^|expected (?:one of )?|, )((?:[A-Z][a-z]+|SELECT \*|A) [A-Za-z]+ [A-Za-z][^,\n]*)")


@dataclass(frozen=True)
class SparqlQuery:
    text: str
    name: str = "query"  # for messages

    @staticmethod
    def read(query: str | os.PathLike[str], encoding: str | None) -> "SparqlQuery":
        """Take a query as it is given, or from the file that it names."""
        given = os.fspath(query)
        is_sparql = re.search(r"(?i)[{<\n]|^\s*(select|ask|construct|describe|prefix|load|clear|drop)\s", given)
        if isinstance(query, str) and is_sparql and not os.path.exists(given):  # noqa: PTH110 (never raises)
            if re.search("[\ud800-\udfff]", given):
                raise InputError("query", "is not valid UTF-8", hint="put it in a file, and name its --encoding")
            return SparqlQuery(given)
        name = "standard input" if given == "-" else given
        with scratch_folder() as scratch:
            path = plain_text(unpacked(given, name, scratch).path, name, scratch, encoding)
            return SparqlQuery(path.read_text(encoding="utf-8"), name)

    @cached_property
    def tokens(self) -> list[QueryToken]:
        return tokenize(self.text)

    @property
    def form(self) -> QueryToken | None:
        """Return the keyword that ends the prologue, such as SELECT."""
        return next((token for token in self.tokens if token.keyword.startswith(FORMS)), None)

    def error(self, offset: int, cause: str, hint: str | None = None) -> InputError:
        before = self.text[:offset].split("\n")
        source_line = self.text.split("\n")[len(before) - 1]
        return InputError(
            self.name, cause, line=len(before), column=len(before[-1]) + 1, source_line=source_line, hint=hint
        )

    def check(self, engine: SparqlEngine) -> None:
        """Raise ``InputError``, with the place, unless this is a query that may be run."""
        if not self.tokens:
            raise InputError(self.name, "holds no query")
        self._check_size()
        fault = engine.fault(self.text)
        if fault is None:
            return
        # The parser's own place lies some way past the fault. The true one is the first token that it cannot take.
        index = bisect_left(self.tokens, True, key=lambda token: not engine.can_go_on(self.text[: token.end]))
        if index < len(self.tokens):
            raise self._unexpected(index, engine)
        if sentence := _SENTENCE.search(fault):
            raise self.error((self.form or self.tokens[0]).start, _lower_first(sentence[1]))
        raise self.error(self.tokens[-1].end, "the query ends too soon", "a closing }, ) or > may be missing")

    def resolve(self, tokens: Sequence[QueryToken], engine: SparqlEngine) -> list[Term] | None:
        """Return the IRI that each token stands for, or ``None`` if the engine reads one as something else."""
        if self.form is None:
            return None
        listed = " ".join(token.text for token in tokens)
        query = f"{self.text[: self.form.start]} SELECT ?iri {{ VALUES ?iri {{ {listed} }} }}"
        try:
            solutions = engine.run(query, pyoxigraph.Store())
        except SyntaxError:
            return None
        assert isinstance(solutions, pyoxigraph.QuerySolutions)
        iris = [str(solution[0]) for solution in solutions]
        return iris if len(iris) == len(tokens) else None

    def _check_size(self) -> None:
        depth = 0
        steps = 0
        for token in self.tokens:
            if token.text in ("{", "(", "[", "<<", "<<(", "{|"):
                depth += 1
            elif token.text in ("}", ")", "]", ">>", ")>>", "|}"):
                depth -= 1
            elif token.kind == "variable" or (token.kind == "sign" and token.text not in (",", "^^")):
                steps += 1
            if token.text == "{":
                steps += 1
            if depth > limits.NESTING:
                raise self.error(token.start, f"brackets are nested over {limits.NESTING} deep")
            if steps > _MOST_STEPS:
                cause = f"the query has over {_MOST_STEPS:,} variables, operators and groups"
                raise self.error(token.start, cause, "list many values with VALUES, which has no limit")

    def _unexpected(self, index: int, engine: SparqlEngine) -> InputError:
        token = self.tokens[index]
        if service := self._service_at(index):
            hint = "download the other data, and give it as one more FILE"
            return self.error(service.start, "SERVICE is refused, because frsad fetches nothing", hint)
        if token.keyword in _UPDATES:
            cause = f"{token.keyword} is refused, because a query neither fetches nor changes data"
            return self.error(token.start, cause, f"a query is one of {', '.join(FORMS)}")
        if odd := re.search(r"[^\S \t\r\n]|[“”‘’„«»\u200b-\u200f\ufeff]", token.text if token.kind != "string" else ""):
            name = unicodedata.name(odd[0], "control character").lower()
            return self.error(token.start + odd.start(), f"unexpected {name}", "type a plain space or quote there")
        prefix = token.text.partition(":")[0]
        known = {*engine.prefixes, *re.findall(r"(?i)\bprefix\s+(\S*?):", self.text[: token.start])}
        if token.is_prefixed_name and prefix not in known:
            similar = difflib.get_close_matches(prefix.lower(), sorted(known), 1)
            hint = f"did you mean {similar[0]}:?" if similar else f"start the query with PREFIX {prefix}: <…>"
            return self.error(token.start, f"the prefix {prefix}: is not declared", hint)
        if token.text in ("'", '"'):
            return self.error(token.start, "this string is not closed")
        if token.kind == "iri" and engine.can_go_on(self.text[: token.start] + "<a:b>"):
            return self.error(token.start, f"{clip(token.text)} is not a valid IRI")
        if sentence := _SENTENCE.search(engine.fault(self.text[: token.end]) or ""):
            return self.error(token.start, _lower_first(sentence[1]))
        if token.text == "}":
            hint = "the group before it is incomplete, or breaks a rule, as BIND does with a variable that is in use"
            return self.error(token.start, "unexpected “}”", hint)
        return self.error(token.start, f"unexpected “{clip(token.text, 40)}”")

    def _service_at(self, index: int) -> QueryToken | None:
        """Return the keyword SERVICE, if that is where the parser stopped. It may be joined to its neighbours."""
        token = self.tokens[index]
        if token.text == "{" and index:  # in SERVICE:x {}, the keyword has passed for a prefix
            token = self.tokens[index - 1]
        word = _ESCAPE.sub(lambda match: chr(int(match[1], 16)), token.text).upper()
        is_keyword = re.fullmatch(r"(TRUE|FALSE)?\.?SERVICE(SILENT)?", word)
        is_followed_by_group = self.text[token.end :].lstrip().startswith("{")
        is_joined = re.match(r"(TRUE|FALSE)?\.?SERVICE.*:", word) and is_followed_by_group
        return token if is_keyword or is_joined else None


def _lower_first(sentence: str) -> str:
    return sentence if sentence.startswith("SELECT") else sentence[0].lower() + sentence[1:]
