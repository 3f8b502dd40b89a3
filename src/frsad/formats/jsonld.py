"""Makes JSON-LD self-contained: remote contexts come from local files or not at all."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any
from urllib.parse import urljoin

from frsad.errors import InputError
from frsad.formats import limits, long_terms
from frsad.formats.decoding import plain_text
from frsad.formats.unpacking import unpacked
from frsad.runtime.scratch import scratch_file


def prepared(path: Path, name: str, scratch: Path, contexts: Mapping[str, str], stand_ins: dict[bytes, bytes]) -> Path:
    """The file itself, or a copy with its remote contexts written in and its longest strings put aside."""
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
        self._name, self._path, self._scratch, self._contexts = name, path, scratch, contexts
        self._stand_ins, self.changed = stand_ins, False

    def visit(self, node: Any, depth: int) -> None:
        if depth >= limits.NESTING:
            raise _too_deep(self._name)
        for key, child in node.items() if isinstance(node, dict) else enumerate(node if isinstance(node, list) else ()):
            if key == "@context":
                node[key] = self._context(child, "", depth + 1)
            elif isinstance(child, dict | list):
                self.visit(child, depth + 1)
            else:
                node[key] = long_terms.shortened(child, self._stand_ins)

    def _context(self, context: Any, base: str, depth: int) -> Any:
        if depth >= limits.NESTING:
            raise _too_deep(self._name)
        if isinstance(context, str):
            url = urljoin(base, context)
            return self._context(self._local(url), url, depth + 1)
        if isinstance(context, list):
            parts = [self._context(part, base, depth + 1) for part in context]
            return [piece for part in parts for piece in (part if isinstance(part, list) else [part])]
        if isinstance(context, dict):
            if isinstance(context.get("@import"), str):
                imported = self._context(context.pop("@import"), base, depth + 1)
                context = {**imported, **context} if isinstance(imported, dict) else [*(imported or ()), context]
            self.visit(context, depth)
        return context

    def _local(self, url: str) -> Any:
        file = self._contexts.get(url)
        if file is None:
            lines = self._path.read_text(encoding="utf-8").split("\n")
            number, text = next(((n, line) for n, line in enumerate(lines, 1) if url in line), (None, None))
            raise InputError(
                self._name,
                f"needs the remote context {url}, and frsad fetches nothing",
                line=number,
                source_line=text,
                hint=f"save a copy, then add --map {url}=FILE",
            )
        document = _load(plain_text(unpacked(file, file, self._scratch).path, file, self._scratch, None), file)
        if not isinstance(document, dict) or "@context" not in document:
            raise InputError(file, 'is not a JSON-LD context: it has no "@context" at the top')
        self.changed = True
        return document["@context"]
