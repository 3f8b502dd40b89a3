"""Makes JSON-LD self-contained: remote contexts come from local files or not at all."""

import json
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any
from urllib.parse import urljoin

from frsad.errors import InputError
from frsad.formats import limits, long_terms
from frsad.formats.decoding import plain_text
from frsad.formats.unpacking import unpacked
from frsad.runtime.scratch import scratch_file


def prepare(path: Path, name: str, scratch: Path, contexts: Mapping[str, str], stand_ins: dict[bytes, bytes]) -> Path:
    """Return the file itself, or a copy with its remote contexts inlined and its longest strings shortened.

    ``contexts`` maps URLs to local files. ``stand_ins`` receives what must be put back in the parsed statements.
    """
    inliner = _Inliner(name, path, scratch, contexts, stand_ins)
    document = _load(path, name)
    inliner.visit(document, 0)
    if not (inliner.changed or stand_ins):
        return path
    copy = scratch_file(scratch)
    copy.write_text(json.dumps(document), encoding="utf-8")
    return copy


def _load(path: Path, name: str) -> Any:
    text = path.read_text(encoding="utf-8")
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        source_line = text.split("\n")[error.lineno - 1]
        cause = f"not valid JSON: {error.msg.removesuffix(' at').lower()}"
        raise InputError(name, cause, line=error.lineno, column=error.colno, source_line=source_line) from None
    except RecursionError:
        raise _too_deep(name) from None
    except ValueError:
        raise InputError(name, "holds a number with thousands of digits", hint="write it as a string") from None


def _too_deep(name: str) -> InputError:
    return InputError(name, f"objects, arrays or contexts nest past the limit of {limits.NESTING} levels")


class _Inliner:
    def __init__(
        self, name: str, path: Path, scratch: Path, contexts: Mapping[str, str], stand_ins: dict[bytes, bytes]
    ) -> None:
        self._name = name
        self._path = path
        self._scratch = scratch
        self._contexts = contexts
        self._stand_ins = stand_ins
        self.changed = False

    def visit(self, node: Any, depth: int) -> None:
        if depth >= limits.NESTING:
            raise _too_deep(self._name)
        if not isinstance(node, dict | list):
            return
        children: Iterable[tuple[Any, Any]] = node.items() if isinstance(node, dict) else enumerate(node)
        for key, child in children:
            if key == "@context":
                node[key] = self._inline_context(child, "", depth + 1)
            elif isinstance(child, dict | list):
                self.visit(child, depth + 1)
            else:
                node[key] = long_terms.shorten(child, self._stand_ins)

    def _inline_context(self, context: Any, base: str, depth: int) -> Any:
        if depth >= limits.NESTING:
            raise _too_deep(self._name)
        if isinstance(context, str):
            url = urljoin(base, context)
            return self._inline_context(self._local_copy(url), url, depth + 1)
        if isinstance(context, list):
            flattened = []
            for part in context:
                inlined = self._inline_context(part, base, depth + 1)
                flattened += inlined if isinstance(inlined, list) else [inlined]
            return flattened
        if isinstance(context, dict):
            if isinstance(context.get("@import"), str):
                imported = self._inline_context(context.pop("@import"), base, depth + 1)
                context = _with_import(context, imported)
            self.visit(context, depth)
        return context

    def _local_copy(self, url: str) -> Any:
        file = self._contexts.get(url)
        if file is None:
            raise self._missing_context(url)
        content = unpacked(file, file, self._scratch)
        document = _load(plain_text(content.path, file, self._scratch, None), file)
        if not isinstance(document, dict) or "@context" not in document:
            raise InputError(file, 'is not a JSON-LD context: it has no "@context" at the top')
        self.changed = True
        return document["@context"]

    def _missing_context(self, url: str) -> InputError:
        cause = f"needs the remote context {url}, and frsad fetches nothing"
        hint = f"save a copy, then add --map {url}=FILE"
        for number, line in enumerate(self._path.read_text(encoding="utf-8").split("\n"), 1):
            if url in line:
                return InputError(self._name, cause, line=number, source_line=line, hint=hint)
        return InputError(self._name, cause, hint=hint)


def _with_import(context: dict[str, Any], imported: Any) -> Any:
    """Return a context together with the one that it imports. Its own terms win."""
    if isinstance(imported, dict):
        return {**imported, **context}
    return [*(imported or ()), context]
